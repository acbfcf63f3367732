//! Where formulas come from, and how they may be packed or damaged.

use std::io::{Cursor, Read, Write};

use neuroglue::formats::packed::Unpacked;

use crate::formulas::pigeons;
use crate::support::{Folder, ITS_ANSWER, Run, SATISFIABLE, dimacs, run};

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

fn zstd(text: &[u8]) -> Vec<u8> {
    ruzstd::encoding::compress_to_vec(text, ruzstd::encoding::CompressionLevel::Fastest)
}

fn xz(text: &[u8]) -> Vec<u8> {
    let options = lzma_rust2::XzOptions::with_preset(0);
    let mut writer = lzma_rust2::XzWriter::new(Vec::new(), options).unwrap();
    writer.write_all(text).unwrap();
    writer.finish().unwrap()
}

fn archives() -> [(&'static str, Vec<u8>); 4] {
    let text = SATISFIABLE.as_bytes();
    [("gzip", gzip(text)), ("bzip2", bzip2(text)), ("xz", XZ.to_vec()), ("zstd", zstd(text))]
}

#[test]
fn archives_are_recognised_by_content_in_files_and_pipes() {
    let (start, end) = SATISFIABLE.as_bytes().split_at(25);
    let wide: Vec<u8> = SATISFIABLE.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let mut contents = Vec::from(archives().map(|(_, bytes)| bytes));
    contents.extend([gzip, bzip2, xz, zstd].map(|pack| [pack(start), pack(end)].concat()));
    contents.push([&xz(b"").repeat(20_000), XZ].concat());
    let index_frame = b"\x5e\x2a\x4d\x18\x02\0\0\0ab";
    contents.push([index_frame, &zstd(SATISFIABLE.as_bytes())[..], index_frame].concat());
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
    folder.pipe("", b"PK\x03\x04\0\0").assert_error("this is a zip file");
    folder.pipe("", "").assert_error("the file is empty");
    assert_eq!(folder.pipe("-q", "p cnf 0 0\n"), Run::clean(10, "s SATISFIABLE\nv 0\n"));
    folder.write("soft.WCNF.gz", gzip(b"3 1 0\n5 -1 0\n"));
    folder.run("soft.WCNF.gz").assert_error("this is WCNF");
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

/// Gives one byte a read, so that padding and checksums lie across reads.
struct Trickle(Cursor<Vec<u8>>);

impl Read for Trickle {
    fn read(&mut self, out: &mut [u8]) -> std::io::Result<usize> {
        self.0.read(&mut out[..1])
    }
}

#[test]
fn an_archive_may_arrive_a_byte_at_a_time() {
    for length in 0..SATISFIABLE.len() {
        let text = &SATISFIABLE.as_bytes()[..length];
        for pack in [gzip, bzip2, xz, zstd] {
            assert_eq!(all_of(Unpacked::new(Box::new(Trickle(Cursor::new(pack(text)))))), text);
        }
    }
}

#[test]
#[cfg(target_os = "linux")]
fn an_archive_that_needs_more_memory_than_is_allowed_is_an_error() {
    // The header of legacy LZMA names the dictionary, here one of 3 GiB.
    let options = lzma_rust2::LzmaOptions::with_preset(0);
    let mut writer = lzma_rust2::LzmaWriter::new_use_header(Vec::new(), &options, None).unwrap();
    (0..200).for_each(|_| writer.write_all(&[b' '; 1 << 20]).unwrap());
    let mut archive = writer.finish().unwrap();
    archive[1..5].copy_from_slice(&(3_u32 << 30).to_le_bytes());
    let folder = Folder::with("f", archive);
    let mut limited = std::process::Command::new("sh");
    limited.args(["-c", "ulimit -v 150000; exec \"$0\" f", env!("CARGO_BIN_EXE_neuroglue")]);
    Run::of(limited.current_dir(&folder.0)).assert_error("needs more memory");
}

#[test]
fn a_proof_replaces_only_a_proof() {
    let folder = Folder::with("f", dimacs(&pigeons(5)));
    let wide: Vec<u8> = "a note\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
    for kept in [SATISFIABLE.as_bytes(), b"1 -2 0\n2 0\n", b"a note\n", b"d 1 0\nnote\n", &wide, XZ]
    {
        folder.write("b.txt", kept);
        folder.run("f b.txt").assert_error("will not overwrite b.txt without '--force'");
        assert_eq!(folder.read("b.txt"), kept);
    }
    folder.run("-f f f").assert_error("it is the input");
    for flags in ["--force", "--no-binary", "--lrat", "--lrat --no-binary", "--lidrup", ""] {
        let run = folder.run(&format!("-q {flags} f b.txt"));
        assert_eq!(run, Run::clean(20, "s UNSATISFIABLE\n"), "{flags}");
    }
}

#[test]
fn a_proof_is_packed_as_its_name_says() {
    let folder = Folder::with("f", dimacs(&pigeons(7)));
    folder.run("f p.drat");
    let starts: [&[u8]; 5] = [b"\x1f\x8b", b"BZh", b"\xfd7zXZ", b"]\0", b"\x28\xb5\x2f\xfd"];
    for (suffix, start) in ["gz", "bz2", "xz", "lzma", "zst"].into_iter().zip(starts) {
        let name = format!("p.drat.{suffix}");
        // The second run replaces the first one's archive.
        (0..2).for_each(|_| assert_eq!(folder.run(&format!("f {name}")).status, Some(20)));
        let archive = folder.read(&name);
        assert!(archive.starts_with(start), "{name}");
        assert!(all_of(Unpacked::new(Box::new(Cursor::new(archive)))) == folder.read("p.drat"));
    }
    folder.run("f p.7z").assert_error("cannot write p.7z: use gzip");
}
