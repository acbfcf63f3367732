//! What the libraries export, and linking them beside others.

use std::collections::BTreeSet;
use std::ffi::OsStr;
use std::fs;
use std::path::Path;

use crate::support::*;

/// The names of the functions that the headers declare.
fn declared() -> BTreeSet<String> {
    let read = |name| fs::read_to_string(format!("{ROOT}/include/{name}")).unwrap();
    let headers = read("ipasir.h") + &read("neuroglue.h");
    let starts = headers.lines().filter(|line| line.starts_with(char::is_lowercase));
    let names = starts.filter_map(|line| line.split_once('(')?.0.rsplit([' ', '*']).next());
    names.map(String::from).collect()
}

fn global_symbols(flag: &str, library: &Path) -> BTreeSet<String> {
    let listing = quietly(command("nm").args([flag, "-P", "--defined-only"]).arg(library));
    listing.lines().filter_map(|line| Some(line.split_once(' ')?.0.into())).collect()
}

#[test]
fn the_shared_library_exports_only_the_api() {
    assert_eq!(global_symbols("-D", &LIBRARIES.join("libneuroglue.so")), declared());
}

#[test]
fn the_sealed_archive_exports_only_the_api() {
    assert_eq!(global_symbols("-g", &SEALED_ARCHIVE), declared());
}

#[test]
fn both_archives_give_right_answers() {
    let (program, plain) = (BUILD.join("static"), LIBRARIES.join("libneuroglue.a"));
    // As docs/c-api.md says, only cargo's own archive needs the flag.
    for (archive, flags) in [(&*SEALED_ARCHIVE, &[][..]), (&plain, &["-Wl,-z,noexecstack"])] {
        quietly(compiler("histories", &program).arg(archive).args(flags).args(SYSTEM_LIBRARIES));
        assert_eq!(quietly(command(&program).arg("agree_with_brute_force")), "");
        let segments = quietly(command("readelf").arg("-lW").arg(&program));
        assert!(segments.lines().any(|line| line.contains("GNU_STACK") && line.contains(" RW ")));
    }
}

#[test]
fn our_own_names_reach_us_in_any_link_order() {
    let built = |name| BUILD.join(name);
    let (object, rival, shared_rival) = (built("rival.o"), built("rival.a"), built("rival.so"));
    let (neighbour, program) = (built("neighbour.a"), built("beside"));
    let include = format!("-I{ROOT}/include");
    quietly(command("cc").args(["-fPIC", "-c", &include, &source("rival.c"), "-o"]).arg(&object));
    quietly(command("ar").arg("rcs").arg(&rival).arg(&object));
    quietly(command("cc").arg("-shared").arg(&object).arg("-o").arg(&shared_rival));
    // LTO gives it a copy of the standard library whose names clash with an unsealed archive's.
    let flags = ["--edition=2024", "--crate-type=staticlib", "-Clto", "-Copt-level=1", "-o"];
    quietly(command("rustc").args(flags).arg(&neighbour).arg(source("neighbour.rs")));

    let (shared, sealed) = (OsStr::new("-lneuroglue"), SEALED_ARCHIVE.as_os_str());
    let (rival, shared_rival) = (rival.as_os_str(), shared_rival.as_os_str());
    let neighbour = neighbour.as_os_str();
    for (libraries, owner_of_ipasir) in [
        ([shared, shared_rival, neighbour], "neuroglue"),
        ([neighbour, shared_rival, shared], "rival"),
        ([neighbour, rival, sealed], "rival"),
        ([sealed, rival, neighbour], "rival"),
    ] {
        quietly(compiler("beside", &program).args(libraries).args(SYSTEM_LIBRARIES));
        assert!(succeed(&mut command(&program)).stdout.starts_with(owner_of_ipasir));
    }
}
