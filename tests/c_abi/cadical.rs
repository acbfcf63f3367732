//! The handwritten headers: CaDiCaL's two interfaces, and our own C++ class.
//!
//! `tests/clients/run headers` runs the same clients against a real CaDiCaL.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::support::*;

/// A strict compiler for the language of this file, which finds our headers.
fn compiler_for(file: impl AsRef<Path>) -> Command {
    let is_c = file.as_ref().extension().is_some_and(|extension| extension == "c");
    let mut compiler = command(if is_c { "cc" } else { "c++" });
    compiler.arg(if is_c { "-std=c99" } else { "-std=c++11" });
    compiler.args(["-Wall", "-Wextra", "-pedantic", "-Wshadow", "-Wconversion"]);
    compiler.args([format!("-I{ROOT}/include/cadical"), format!("-I{ROOT}/include")]);
    compiler.arg("-L").arg(&*LIBRARIES).arg(file.as_ref());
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

/// The names in the row of the manual's table that starts with `interface`, in its last column.
fn lacking(interface: &str) -> Vec<String> {
    let manual = fs::read_to_string(format!("{ROOT}/docs/cadical.md")).unwrap();
    let row = manual.lines().find(|line| line.starts_with(&format!("| Lacking {interface}")));
    row.unwrap().split('`').skip(1).step_by(2).map(String::from).collect()
}

/// Compiles one function for each name, of which each must fail, and one that must not.
fn assert_each_fails(file: &str, header: &str, names: &[String], using: impl Fn(&str) -> String) {
    assert!(!names.is_empty());
    let uses = names.iter().map(String::as_str).chain(["solve"]).enumerate();
    let functions: String =
        uses.map(|(index, name)| format!("void f{index}(void) {{ {}; }}\n", using(name))).collect();
    let path = BUILD.join(file);
    fs::write(&path, format!("#include <{header}>\n{functions}")).unwrap();
    let ran = run(compiler_for(&path).arg("-fsyntax-only"));
    for (name, line) in names.iter().zip(2..) {
        let is_error = |said: &str| said.contains("error") && said.contains(name);
        assert!(ran.stderr.lines().any(is_error), "{name} on line {line}:\n{}", ran.stderr);
    }
    assert!(!ran.stderr.contains(&format!("{file}:{}:", names.len() + 2)), "{}", ran.stderr);
}

#[test]
fn what_is_lacking_fails_at_compile_time() {
    assert_each_fails("lacking.c", "ccadical.h", &lacking("in C |"), |name| {
        format!("ccadical_{name}(NULL)")
    });
    assert_each_fails("lacking.cpp", "cadical.hpp", &lacking("in C++ |"), |name| {
        match name.starts_with(char::is_uppercase) {
            true => format!("(void)sizeof(CaDiCaL::{name} *)"),
            false => format!("(void)&CaDiCaL::Solver::{name}"),
        }
    });
}

#[test]
fn our_own_class_owns_its_handle() {
    let mut valgrind = command("valgrind");
    valgrind.args(["--quiet", "--leak-check=full", "--error-exitcode=1"]);
    assert_eq!(quietly(valgrind.arg(build(source("raii.cpp")))), "");
}
