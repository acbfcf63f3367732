//! The command's own flags, in each spelling that the release took.

use crate::Folder;

const MODEL: &str = "s SATISFIABLE\nv -1 -2 3 0\n";

/// Lists of arguments with `|` between them, and the exit status and whole output of each.
const ANSWERS: &[(&str, i32, &str)] = &[
    ("-q one.cnf | one.cnf --quiet | --quiet=yes one.cnf | -q -q one.cnf", 10, MODEL),
    ("-q <one.cnf | -q - <one.cnf | -q -- one.cnf | --no-quiet -q one.cnf", 10, MODEL),
    ("-q -n one.cnf | -q --no-witness one.cnf | -q --witness=0 one.cnf", 10, "s SATISFIABLE\n"),
    ("-q -n --witness one.cnf | -q --stats --no-stats one.cnf | -q --stats=0 one.cnf", 10, MODEL),
    ("-q -t 600 one.cnf | -q -t=600 one.cnf | -q --time 6e2 one.cnf", 10, MODEL),
    ("-q --time=0 --time=600.5 one.cnf | -q --strict one.cnf", 10, MODEL),
    ("-q --sat one.cnf | -q --unsat one.cnf | -q --mode=both --sat --unsat one.cnf", 10, MODEL),
    ("-q --no-lrat --lidrup=0 --no-strict one.cnf | -q --lrat --binary one.cnf", 10, MODEL),
    ("-q none.cnf | -q none.cnf proof", 20, "s UNSATISFIABLE\n"),
    ("-q -t 0 hard/a.cnf.gz | -q --total-conflicts=1 hard/a.cnf.gz", 0, "s UNKNOWN\n"),
    ("-q --total-conflicts 1 hard/a.cnf.gz", 0, "s UNKNOWN\n"),
    (
        "-q --replay ipasir.trace | -q --replay=ipasir.trace | ipasir.trace --replay -q \
        | -q --replay <ipasir.trace | -q --replay ipasir.trace proof",
        0,
        "s SATISFIABLE\ns UNSATISFIABLE\ns UNKNOWN\n",
    ),
];

/// As `ANSWERS`, with a part of the output.
const TEXTS: &[(&str, i32, &str)] = &[
    ("-h | --help", 0, "--glue-counts"),
    ("-V | --version", 0, concat!("neuroglue ", env!("CARGO_PKG_VERSION"), "\n")),
    ("--manual", 0, ".TH "),
    ("--completions=bash | --completions bash | --completions=fish", 0, "complete "),
    ("--completions=zsh", 0, "#compdef neuroglue"),
    ("--stats one.cnf | -q --stats=true one.cnf", 10, "\nc solves: 1\n"),
];

const ERRORS: &str = "--no-such-flag one.cnf | --seed=x one.cnf | -t soon one.cnf | absent.cnf \
    | --strict headless.cnf | --lrat --lidrup none.cnf proof | one.cnf proof extra | one.cnf none.cnf";

#[test]
fn each_spelling_gives_the_same_answer() {
    let folder = Folder::new();
    for &(spellings, code, answer) in ANSWERS {
        for arguments in spellings.split('|') {
            let output = folder.output(&format!("neuroglue {arguments}"), code);
            assert_eq!(output, answer, "{arguments}");
        }
    }
}

#[test]
fn each_text_is_printed() {
    let folder = Folder::new();
    for &(spellings, code, part) in TEXTS {
        for arguments in spellings.split('|') {
            let output = folder.output(&format!("neuroglue {arguments}"), code);
            assert!(output.contains(part), "{arguments} gives {output}");
        }
    }
}

#[test]
fn an_error_has_status_one() {
    let folder = Folder::new();
    folder.write("headless.cnf", "1 0\n");
    assert_eq!(folder.shell("neuroglue headless.cnf").code, Some(10));
    for arguments in ERRORS.split('|') {
        let ran = folder.shell(&format!("neuroglue {arguments}"));
        assert!(ran.code == Some(1) && !ran.stderr.is_empty(), "{arguments}: {:?}", ran.code);
    }
}

#[test]
fn flags_choose_the_format_of_the_proof() {
    let folder = Folder::new();
    let proof = |flags| {
        folder.output(&format!("neuroglue {flags} none.cnf proof"), 20);
        folder.read("proof")
    };
    let is_binary = |bytes: &[u8]| bytes.starts_with(b"a") && bytes.ends_with(&[0]);
    let text = |flags| String::from_utf8(proof(flags)).unwrap();

    assert!(is_binary(&proof("")) && proof("") == proof("--binary=true"));
    assert!(is_binary(&proof("--lrat")) && proof("--lrat") != proof(""));
    for flags in ["--no-binary", "--binary=false"] {
        assert!(text(flags).lines().any(|line| line == "0"), "{flags}");
    }
    assert!(text("--lrat --no-binary").lines().any(|line| line.split(' ').nth(1) == Some("0")));
    assert!(text("--lidrup").lines().any(|line| line == "s UNSATISFIABLE"));
    assert!(folder.output("neuroglue -q none.cnf -", 20).lines().any(|line| line == "0"));
}

#[test]
fn flags_write_counts_and_snapshots() {
    for joint in ["=", " "] {
        let folder = Folder::new();
        let flags = "--glue-counts=counts --snapshots=taken --snapshot-at=3 --snapshot-at=7 \
            --snapshot-every=50";
        let flags = flags.replace('=', joint);
        folder.output(&format!("neuroglue {flags} --refocus=off easy/unsat.cnf.gz"), 20);

        let counts = folder.text("counts");
        let is_pair = |line: &str| line.split(' ').flat_map(str::parse::<u32>).count() == 2;
        assert!(!counts.is_empty() && counts.lines().all(is_pair), "{counts}");
        let snapshots = String::from_utf8_lossy(&folder.read("taken")).into_owned();
        assert!(snapshots.starts_with("neuroglue-snapshots ") && snapshots.contains("ending "));
        assert!(snapshots.matches("snapshot ").count() >= 2);
    }
}

#[test]
#[cfg(feature = "net")]
fn the_printed_model_is_the_embedded_one() {
    let folder = Folder::new();
    folder.output("neuroglue --print-model >printed.onnx", 0);
    let predict = |flags| folder.output(&format!("neuroglue --predict {flags} probe.cnf"), 0);
    assert_eq!(predict("--model=printed.onnx"), predict(""));
}
