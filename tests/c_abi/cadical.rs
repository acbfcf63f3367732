//! The handwritten headers: CaDiCaL's two interfaces, and our own C++ class.
//!
//! `tests/clients/run headers` runs the same clients against a real CaDiCaL.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

use crate::support::*;

/// A strict compiler for the language of this file.
fn strict_compiler(file: impl AsRef<Path>) -> Command {
    let is_c = file.as_ref().extension().is_some_and(|extension| extension == "c");
    let mut compiler = command(if is_c { "cc" } else { "c++" });
    compiler.arg(if is_c { "-std=c99" } else { "-std=c++11" });
    compiler.args(["-Wall", "-Wextra", "-pedantic", "-Wshadow", "-Wconversion"]).arg(file.as_ref());
    compiler
}

/// One that finds the headers and the library of the source tree.
fn compiler_for(file: impl AsRef<Path>) -> Command {
    let mut compiler = strict_compiler(file);
    compiler.args([format!("-I{ROOT}/include/cadical"), format!("-I{ROOT}/include")]);
    compiler.arg("-L").arg(&*LIBRARIES);
    compiler
}

fn build(file: impl AsRef<Path>) -> PathBuf {
    let program = BUILD.join(file.as_ref().file_name().unwrap()).with_added_extension("out");
    quietly(compiler_for(file).arg("-lneuroglue").arg("-o").arg(&program));
    program
}

fn run_in_a_folder(program: &Path) -> Ran {
    let folder = tempfile::tempdir().unwrap();
    succeed(command(program).current_dir(folder.path()))
}

#[test]
fn clients_see_what_cadical_would_show_and_call_only_our_own_names() {
    for client in ["cadical/client.c", "cadical/client.cpp"] {
        let program = build(source(client));
        let ran = run_in_a_folder(&program);
        assert_said(&ran, &[]);
        assert!(ran.stdout.starts_with("neuroglue_") && ran.stdout.lines().count() == 1);

        let symbols = quietly(command("nm").args(["--extern-only", "--demangle"]).arg(&program));
        let unversioned = symbols.replace("CaDiCaL::NeuroGlue::", "");
        assert!(symbols.contains("U neuroglue_solve"));
        for foreign in ["ipasir_", "ccadical_", "CaDiCaL::"] {
            assert!(!unversioned.contains(foreign), "{client} has a symbol with {foreign}");
        }
    }
}

#[test]
fn no_error_looks_like_an_answer() {
    let ran = run_in_a_folder(&build(source("cadical/errors.cpp")));
    assert_said(&ran, &["arena_limit"]);
    assert!(ran.stdout.starts_with("> solves: 1\n") && ran.stdout.contains("> process seconds"));
}

#[test]
fn another_cadical_in_the_program_keeps_its_names() {
    let (other, program) = (BUILD.join("other_cadical.o"), BUILD.join("beside_cadical"));
    let (both, rival) = (source("cadical/beside.cpp"), source("cadical/rival"));
    quietly(command("c++").args(["-c", "-I", &rival, &both, "-o"]).arg(&other));
    let mut link = compiler_for(&both);
    link.arg("-fno-exceptions").arg(&other).arg(format!("{rival}/rival.cpp"));
    quietly(link.args(["-lneuroglue", "-o"]).arg(&program));
    let printed = quietly(&mut command(&program));
    let solvers: Vec<_> = printed.split_whitespace().map(|name| &name[..5]).collect();
    assert_eq!(solvers, ["neuro", "neuro", "rival", "rival"]);
}

#[test]
fn the_rest_of_the_interface_works_beside_a_real_cadical() {
    for client in ["cadical/members.cpp", "cadical/partners.cpp"] {
        let ran = run_in_a_folder(&build(source(client)));
        assert_said(&ran, &[]);
        assert!(ran.stdout.starts_with("neuroglue_"));
    }
}

#[test]
fn val_may_follow_the_rule_of_release_2_0() {
    let program = BUILD.join("val");
    for (flag, printed) in [
        ("-O0", "-3"),
        ("-DNEUROGLUE_CADICAL_2_0_VAL", "3"),
        ("-DCPROVER_SOLVERS_SAT_SATCHECK_CADICAL_H", "3"),
    ] {
        quietly(
            compiler_for(source("cadical/val.cpp")).args([flag, "-lneuroglue", "-o"]).arg(&program),
        );
        assert_eq!(quietly(&mut command(&program)), printed);
    }
}

static INSTALLED: LazyLock<PathBuf> = LazyLock::new(|| {
    let prefix = BUILD.join("for_cadical");
    let mut make = command("make");
    make.args(["-s", "-C", ROOT, "install"]).env("BUILD", &*MADE).env("FROM", &*CARGO_OUTPUT);
    quietly(make.env("PREFIX", &prefix));
    prefix.join("lib/neuroglue")
});

/// Builds a program on nothing but an installed prefix, and returns what it prints.
fn run_on(prefix: &Path, file: &str, flags: &[&str]) -> String {
    let program = prefix.join(Path::new(file).file_name().unwrap()).with_added_extension("out");
    let mut compiler = strict_compiler(file);
    compiler.current_dir(prefix).arg(format!("-Wl,-rpath,{}/lib", prefix.display()));
    quietly(compiler.args(flags).arg("-o").arg(&program));
    let folder = tempfile::tempdir().unwrap();
    quietly(command(program).current_dir(folder.path()))
}

fn assert_replaces_cadical(release: &str, version: &str) {
    let prefix = INSTALLED.join(format!("cadical-{release}"));
    let shared = ["-Iinclude", "-Llib", "-lcadical"];
    let as_a_checkout =
        [&["-DDECLARES_FOR_ITSELF", "-Isrc", "build/libcadical.a"][..], &SYSTEM_LIBRARIES].concat();
    let run = |name: &str, flags| run_on(&prefix, &source(&format!("cadical/{name}")), flags);
    assert_eq!(fs::read_to_string(prefix.join("VERSION")).unwrap(), version);
    assert_eq!(run("members.cpp", &as_a_checkout), version);
    assert_eq!(run("partners.cpp", &shared), version);
    assert!(run("client.c", &shared).starts_with("neuroglue_"));
    assert!(run("bindings.c", &as_a_checkout).starts_with("10 neuroglue_"));

    let symbols = quietly(
        command("nm").args(["-DP", "--defined-only"]).arg(prefix.join("lib/libcadical.so")),
    );
    let count = |start| symbols.lines().filter(|line| line.starts_with(start)).count();
    assert_eq!((count("ccadical_"), count("ipasir_")), (32, 10));
    assert_eq!(symbols.lines().count(), 42 + count("neuroglue_"));
}

#[test]
fn one_prefix_replaces_release_2_1() {
    assert_replaces_cadical("2.1", "2.1.3\n");
}

#[test]
fn one_prefix_replaces_release_3_0() {
    assert_replaces_cadical("3.0", "3.0.0\n");
}

#[test]
fn the_benchmarks_propagator_answers_in_each_style() {
    let program = build(format!("{ROOT}/bench/smt/hidden.cpp"));
    let formula = BUILD.join("hidden.cnf");
    // The first and the fourth clause are hidden.
    for (last, answer) in [("-1 -2", "unsat\n"), ("-1 -3", "sat\n")] {
        fs::write(&formula, format!("p cnf 3 4\n1 2 0\n1 -2 0\n-1 2 0\n{last} 0\n")).unwrap();
        for style in ["kept", "forgettable", "clauses", "lazy"] {
            assert_eq!(quietly(command(&program).arg(style).arg(&formula)), answer);
        }
    }
}

#[test]
fn our_own_class_owns_its_handle() {
    let mut valgrind = command("valgrind");
    valgrind.args(["--quiet", "--leak-check=full", "--error-exitcode=1"]);
    assert_eq!(quietly(valgrind.arg(build(source("raii.cpp")))), "");
}
