//! What the libraries export, and linking them beside others.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use crate::support::*;

/// The names of the functions that a C file declares.
fn functions_in(path: &str) -> BTreeSet<String> {
    let text = fs::read_to_string(path).unwrap();
    let starts = text.lines().filter(|line| line.starts_with(char::is_alphabetic));
    let names = starts.filter_map(|line| line.split_once('(')?.0.rsplit([' ', '*']).next());
    names.map(String::from).collect()
}

fn declared_in(header: &str) -> BTreeSet<String> {
    functions_in(&format!("{ROOT}/include/{header}"))
}

fn declared() -> BTreeSet<String> {
    &declared_in("ipasir.h") | &declared_in("neuroglue.h")
}

fn global_symbols(library: &Path) -> BTreeSet<String> {
    let table = if library.extension() == Some("a".as_ref()) { "-g" } else { "-D" };
    let listing = quietly(command("nm").args([table, "-P", "--defined-only"]).arg(library));
    let symbols = listing.lines().filter(|line| !line.ends_with(':'));
    symbols.filter_map(|line| Some(line.split_once(' ')?.0.into())).collect()
}

#[test]
fn the_abi_is_the_pinned_one() {
    let (pinned, include) = (source("abi.c"), format!("-I{ROOT}/include"));
    assert_eq!(functions_in(&pinned), declared(), "each function needs a line in {pinned}");
    quietly(command("cc").args(["-std=c11", "-fsyntax-only", &include, &pinned]));
}

#[test]
fn each_library_exports_only_the_api() {
    let cargos = LIBRARIES.join("libneuroglue.so");
    for library in [cargos, MADE.join("libneuroglue.so"), MADE.join("libneuroglue.a")] {
        assert_eq!(global_symbols(&library), declared(), "{library:?}");
    }
    for name in ["libcadical.a", "libcadical-neuroglue.so.0"] {
        assert_eq!(global_symbols(&MADE.join(name)), declared_in("neuroglue.h"), "{name}");
    }
}

#[test]
#[cfg(feature = "net")]
fn sealing_drops_tracts_operators_and_keeps_its_kernels() {
    let symbols = |library: &Path| quietly(command("nm").arg("--format=just-symbols").arg(library));
    let (whole, sealed) = (LIBRARIES.join("libneuroglue.so"), MADE.join("libneuroglue.so"));
    let (whole, sealed) = (symbols(&whole), symbols(&sealed));
    assert!(whole.contains("rustfft") && !sealed.contains("rustfft"));
    // The assembly routines are the only symbols whose names Rust has not mangled.
    let kernels = |symbols: &str| -> BTreeSet<String> {
        let plain = symbols.lines().filter(|name| !name.starts_with(['_', '.']));
        plain.filter(|name| name.contains("_mmm_f32_")).map(String::from).collect()
    };
    assert!(!kernels(&whole).is_empty());
    assert_eq!(kernels(&sealed), kernels(&whole));
}

#[test]
fn both_archives_give_right_answers() {
    let (program, plain) = (BUILD.join("static"), LIBRARIES.join("libneuroglue.a"));
    // As docs/linking.md says, only cargo's own archive needs the flag.
    for (archive, flags) in [(&*SEALED_ARCHIVE, &[][..]), (&plain, &["-Wl,-z,noexecstack"])] {
        quietly(compiler("histories", &program).arg(archive).args(flags).args(SYSTEM_LIBRARIES));
        assert_eq!(quietly(command(&program).arg("agree_with_brute_force")), "");
        let segments = quietly(command("readelf").arg("-lW").arg(&program));
        assert!(segments.lines().any(|line| line.contains("GNU_STACK") && line.contains(" RW ")));
    }
}

#[test]
#[cfg(target_env = "gnu")]
fn loading_and_unloading_loses_nothing() {
    let (program, plugin) = (BUILD.join("unload"), BUILD.join("plugin.so"));
    quietly(compiler("unload", &program).arg("-ldl"));
    let lost = |library: &Path| -> i64 {
        // Blocks in the allocator's own cache would count as in use.
        let tunables = ("GLIBC_TUNABLES", "glibc.malloc.tcache_count=0");
        quietly(command(&program).arg(library).envs([tunables])).parse().unwrap()
    };
    for library in [LIBRARIES.join("libneuroglue.so"), MADE.join("libneuroglue.so")] {
        assert_eq!(lost(&library), 0, "{library:?}");
    }
    let mut cc = command("cc");
    cc.args(["-shared", "-Wl,--undefined=ipasir_init", "-o"]).arg(&plugin).arg(&*SEALED_ARCHIVE);
    quietly(cc.args(SYSTEM_LIBRARIES));
    // All that is left is tract's description of one kernel.
    assert!(lost(&plugin) < 1000, "{} bytes a round", lost(&plugin));
}

/// Builds `librival.a` in a folder, and returns its path.
pub fn static_rival(folder: &Path) -> PathBuf {
    let (object, archive) = (folder.join("rival.o"), folder.join("librival.a"));
    let include = format!("-I{ROOT}/include");
    quietly(command("cc").args(["-fPIC", "-c", &include, &source("rival.c"), "-o"]).arg(&object));
    quietly(command("ar").arg("rcs").arg(&archive).arg(&object));
    archive
}

#[test]
fn our_own_names_reach_us_in_any_link_order() {
    let built = |name| BUILD.join(name);
    let (rival, shared_rival) = (static_rival(&BUILD), built("rival.so"));
    let (neighbour, program) = (built("neighbour.a"), built("beside"));
    quietly(command("cc").arg("-shared").arg(built("rival.o")).arg("-o").arg(&shared_rival));
    // LTO gives it a copy of the standard library whose names clash with an unsealed archive's.
    let flags = ["--edition=2024", "--crate-type=staticlib", "-Clto", "-Copt-level=1", "-o"];
    quietly(command("rustc").args(flags).arg(&neighbour).arg(source("neighbour.rs")));

    let (shared, sealed) = (&MADE.join("libneuroglue.so"), &*SEALED_ARCHIVE);
    let as_cadical = &MADE.join("libcadical.a");
    for (libraries, owner_of_ipasir) in [
        ([shared, &shared_rival, &neighbour], "neuroglue"),
        ([&neighbour, &shared_rival, shared], "rival"),
        ([&neighbour, &rival, shared], "rival"),
        ([&neighbour, &shared_rival, sealed], "rival"),
        ([&neighbour, &rival, sealed], "rival"),
        ([sealed, &rival, &neighbour], "rival"),
        ([as_cadical, &shared_rival, &neighbour], "rival"),
    ] {
        quietly(compiler("beside", &program).args(libraries).args(SYSTEM_LIBRARIES));
        let ran = succeed(command(&program).env("LD_LIBRARY_PATH", &*MADE));
        assert!(ran.stdout.starts_with(owner_of_ipasir), "{libraries:?}");
    }
}
