use std::fs;

use super::*;
use crate::Limit;
use crate::formats::output::Output;

fn write(calls: &[Call]) -> Vec<u8> {
    let file = tempfile::NamedTempFile::new().unwrap();
    let mut writer = Writer::new(Output::create(&file).unwrap());
    for &call in calls {
        match call {
            Call::Solve(_) => writer.begin_solve(None).unwrap(),
            Call::Simplify { rounds, .. } => writer.begin_solve(Some(rounds)).unwrap(),
            _ => {}
        }
        writer.record(call).unwrap();
    }
    drop(writer);
    fs::read(file).unwrap()
}

/// The calls in their debug form, since each borrows from the reader.
fn read(text: impl AsRef<[u8]>) -> Result<Vec<String>, String> {
    let mut reader = Reader::new(text.as_ref(), "t").map_err(|error| error.to_string())?;
    let mut calls = Vec::new();
    while let Some(call) = reader.next_call().map_err(|error| error.to_string())? {
        calls.push(format!("{call:?}"));
    }
    Ok(calls)
}

fn shown(calls: &[Call]) -> Result<Vec<String>, String> {
    Ok(calls.iter().map(|call| format!("{call:?}")).collect())
}

fn random_calls(rng: &mut fastrand::Rng, count: usize) -> Vec<Call<'static>> {
    use Outcome::*;
    let call = |_| {
        let literal = rng.choice([0, 1, -2, 30, i32::MAX, i32::MIN]).unwrap();
        let stopped = Stopped { poll: rng.u64(1..1 << 40) };
        let outcome = rng.choice([Satisfiable, Unsatisfiable, Unknown, stopped, Unfinished]);
        let value = rng.choice(["", "4", "#1", "my nets/100% caf\u{e9}\n.onnx"]).unwrap();
        match rng.u8(0..24) {
            0 => Call::Assume(literal),
            1 => Call::Solve(outcome.unwrap()),
            2 => Call::Val { literal, value: rng.i32(..) },
            3 => Call::Failed { literal, failed: rng.bool() },
            4 => Call::SetOption { name: "model", value },
            5 => Call::Constrain(literal),
            6 => Call::ConstraintFailed(rng.bool()),
            7 => Call::Limit {
                limit: *rng.choice(Limit::ALL).unwrap(),
                most: rng.choice([None, Some(0), Some(i64::MAX as u64)]).unwrap(),
            },
            8 => Call::Fixed { literal, sign: rng.i32(-1..=1) },
            9 => Call::Phase(literal),
            10 => Call::Unphase(literal),
            11 => Call::Freeze(literal),
            12 => Call::Melt(literal),
            13 => Call::Frozen { literal, frozen: rng.bool() },
            14 => Call::Simplify { rounds: rng.u32(..), outcome: outcome.unwrap() },
            15 => Call::Reserve(literal),
            16 => Call::Variables(literal),
            17 => Call::WriteDimacs,
            18 => Call::Clone,
            19 => Call::Propagate,
            _ => Call::Add(literal),
        }
    };
    (0..count).map(call).collect()
}

#[test]
fn version_one_reads_and_writes_as_documented() {
    let text = "neuroglue-trace 1\noption model a%20b\nadd 1 -2 0\nadd 3\nassume 2 4\nsolve 0 7\n\
                solve 20\nval -1 1\nfailed 2 1\n";
    let calls = [
        Call::SetOption { name: "model", value: "a b" },
        Call::Add(1),
        Call::Add(-2),
        Call::Add(0),
        Call::Add(3),
        Call::Assume(2),
        Call::Assume(4),
        Call::Solve(Outcome::Stopped { poll: 7 }),
        Call::Solve(Outcome::Unsatisfiable),
        Call::Val { literal: -1, value: 1 },
        Call::Failed { literal: 2, failed: true },
    ];
    assert_eq!(String::from_utf8(write(&calls)).unwrap(), text);
    assert_eq!(read(text), shown(&calls));
    assert_eq!(read(text.replace('\n', "\t# remark\r\n\r\n")), shown(&calls));
}

#[test]
fn a_solve_is_on_file_before_it_returns() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let mut writer = Writer::new(Output::create(&file).unwrap());
    writer.record(Call::Assume(5)).unwrap();
    writer.begin_solve(None).unwrap();
    let expected = [Call::Assume(5), Call::Solve(Outcome::Unfinished)];
    assert_eq!(read(fs::read(&file).unwrap()), shown(&expected));
}

#[test]
fn random_calls_read_back() {
    let calls = random_calls(&mut fastrand::Rng::with_seed(1), 30_000);
    assert_eq!(read(write(&calls)), shown(&calls));
}

#[test]
fn errors_give_the_line_and_the_cause() {
    assert!(read("p cnf 1 1\n").unwrap_err().starts_with("t:1: not a trace"));
    assert!(read("").unwrap_err().starts_with("t:1: not a trace"));
    assert!(read("neuroglue-trace 2\n").unwrap_err().starts_with("t:1: the trace has version 2"));
    for (line, cause) in [
        ("frobnicate 1", "unknown call 'frobnicate'"),
        ("add", "found the end of the line"),
        ("add 1 x", "found 'x'"),
        ("assume 2147483648", "too large"),
        ("solve 30", "expected 10, 20 or 0"),
        ("solve 10 3", "expected the end of the line"),
        ("val 1", "found the end of the line"),
        ("failed 1 2", "0 or 1"),
        ("limit time 5", "the name of a limit"),
        ("simplify", "a count of rounds"),
        ("option", "the name of an option"),
        ("option a b c", "expected the end of the line"),
        ("option a %4", "hexadecimal"),
        ("option a %FF", "not UTF-8"),
        (&format!("option a {}", "x".repeat(MAX_TEXT_BYTES + 1)), "at most"),
    ] {
        let error = read(format!("neuroglue-trace 1\nadd 1 0\n{line}\n")).unwrap_err();
        assert!(error.starts_with("t:3: ") && error.contains(cause), "{error}");
    }
}

#[test]
fn damaged_traces_give_calls_or_a_located_error() {
    let mut rng = fastrand::Rng::with_seed(2);
    let clean = write(&random_calls(&mut rng, 40));
    let mut refused = 0;
    for _ in 0..4000 {
        let mut text = clean.clone();
        let at = rng.usize(..text.len());
        match rng.u8(0..4) {
            0 => text[at] = rng.u8(..),
            1 => text.insert(at, *rng.choice(b"09- \r\n#%\x1a\0").unwrap()),
            2 => drop(text.remove(at)),
            _ => text.truncate(at),
        }
        if let Err(error) = read(&text) {
            // One changed byte spoils its own line, or the next if it ends this one.
            let line: usize = error.split(':').nth(1).unwrap().parse().unwrap();
            let damaged = clean[..at].split(|&byte| byte == b'\n').count();
            assert!(line == damaged || line == damaged + 1, "{error}");
            refused += 1;
        }
    }
    assert!((400..3600).contains(&refused), "{refused}");
}
