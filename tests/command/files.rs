//! Where formulas come from, and how they may be packed or damaged.

use std::io::Read;

use crate::support::{Folder, ITS_ANSWER, Run, SATISFIABLE, run};

const XZ: &[u8] = include_bytes!("satisfiable.cnf.xz");

fn all_of(mut source: impl Read) -> Vec<u8> {
    let mut bytes = Vec::new();
    source.read_to_end(&mut bytes).unwrap();
    bytes
}

fn gzip(text: &[u8]) -> Vec<u8> {
    all_of(flate2::read::GzEncoder::new(text, Default::default()))
}

fn bzip2(text: &[u8]) -> Vec<u8> {
    all_of(bzip2::read::BzEncoder::new(text, bzip2::Compression::fast()))
}

fn archives() -> [(&'static str, Vec<u8>); 3] {
    let text = SATISFIABLE.as_bytes();
    [("gzip", gzip(text)), ("bzip2", bzip2(text)), ("xz", XZ.to_vec())]
}

#[test]
fn archives_are_recognised_by_content_in_files_and_pipes() {
    let (start, end) = SATISFIABLE.as_bytes().split_at(25);
    let wide: Vec<u8> = SATISFIABLE.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let mut contents = Vec::from(archives().map(|(_, bytes)| bytes));
    contents.extend([gzip, bzip2].map(|pack| [pack(start), pack(end)].concat()));
    contents.extend([SATISFIABLE.into(), gzip(&wide), [XZ, &[0; 4]].concat()]);
    for content in contents {
        let folder = Folder::with("misnamed.gz", &content);
        let runs = [
            folder.run("-q misnamed.gz"),
            folder.pipe("-q", &content),
            folder.pipe("-q -", &content),
        ];
        runs.into_iter().for_each(|run| assert_eq!(run, Run::clean(10, ITS_ANSWER)));
    }
    // The second stream is read too, or its header would go unnoticed.
    run("f", [XZ, XZ].concat()).assert_error("f:7: a header must come once");
}

#[test]
fn an_archive_cut_anywhere_is_an_error() {
    for (kind, archive) in archives() {
        for length in 1..archive.len() {
            let run = run("f", &archive[..length]);
            run.assert_error("error: f:");
            if length >= 6 {
                run.assert_error(&format!("the {kind} archive is damaged or cut short"));
            }
        }
    }
    run("f", [XZ, &XZ[..20]].concat()).assert_error("cut short");
}

#[test]
fn a_damaged_archive_is_an_error_or_reads_as_before() {
    let rng = &mut fastrand::Rng::with_seed(1);
    for (_, archive) in archives() {
        for position in 1..archive.len() {
            let mut damaged = archive.clone();
            damaged[position] ^= rng.u8(1..);
            let run = run("-q f", damaged);
            if run != Run::clean(10, ITS_ANSWER) {
                run.assert_error("error: f:");
            }
        }
    }
}

#[test]
fn sloppy_files_get_a_warning_or_with_strict_an_error() {
    let folder = Folder::with("f", "p cnf 1 1\n1 0\n-1 0\n");
    let cause = "f:1: the header's clause count is 1, but the file has 2";
    let err = format!("neuroglue: warning: {cause}\n");
    assert_eq!(folder.run("-q f"), Run { err, ..Run::clean(20, "s UNSATISFIABLE\n") });
    folder.run("--strict f").assert_error(cause);
    assert_eq!(run("-q --strict f", format!("{SATISFIABLE}%\n0\n")), Run::clean(10, ITS_ANSWER));
}

#[test]
fn what_is_no_formula_is_refused_with_its_place() {
    let folder = Folder::with("f", "p cnf 2 1\n1 two 0\n");
    folder.run("f").assert_error("f:2: expected a literal, found 'two'");
    folder.pipe("", "p wcnf 1 1 2\n").assert_error("<stdin>:1: this is WCNF");
    folder.pipe("", b"\x28\xb5\x2f\xfd\0\0").assert_error("this is a zstd file");
    folder.run("absent.cnf").assert_error("cannot read absent.cnf: ");
    folder.run(".").assert_error("cannot read .: is a directory");
}

#[test]
fn a_huge_header_costs_nothing() {
    let run = run("-n f", "p cnf 2147483647 9999999999999\n2147483647 0\n");
    assert_eq!((run.status, run.answers()), (Some(10), vec!["SATISFIABLE"]));
}

#[test]
fn no_formula_is_overwritten() {
    let folder = Folder::with("f", SATISFIABLE);
    folder.write("second.CNF.xz", XZ);
    folder.run("f ./f").assert_error("will not overwrite ./f: it is the input");
    folder.run("--glue-counts=f f").assert_error("it is the input");
    folder.run("f second.CNF.xz").assert_error("it looks like a formula");
    folder.run("absent f").assert_error("cannot read absent");
    if cfg!(target_os = "linux") {
        let input = std::fs::File::open(folder.0.path().join("f")).unwrap();
        Run::of(folder.command("- f").stdin(input)).assert_error("it is the input");
    }
    assert_eq!((folder.read("f"), folder.read("second.CNF.xz")), (SATISFIABLE.into(), XZ.into()));
}
