//! The release's C and C++ programs, on today's library.

use crate::Folder;
use crate::support::{LIBRARIES, ROOT};

/// A source, its arguments, its exit status and a part of its output. The clients check themselves.
const PROGRAMS: &[(&str, &str, i32, &str)] = &[
    ("c-examples/minimal.c", "", 0, "failed(-2) = 1, failed(3) = 0\n"),
    ("c-examples/backbone.c", "one.cnf", 10, "b -1\nb -2\nb 3\nb 0\n"),
    #[cfg(feature = "net")]
    ("c-examples/solve_dimacs.c", "-m state.onnx one.cnf", 10, "v -1 -2 3\n"),
    ("c-examples/solve_dimacs.c", "-t 2 -k 3 -o seed=1 one.cnf", 10, "v -1 -2 3\n"),
    ("c-examples/queens.cpp", "6", 0, "4 ways to place 6 queens\n"),
    ("tests/c_abi/programs/raii.cpp", "", 0, ""),
    ("tests/c_abi/programs/cadical/client.c", "", 0, "neuroglue_"),
    ("tests/c_abi/programs/cadical/client.cpp", "", 0, "neuroglue_"),
];

fn with_the_sources() -> Folder {
    let folder = Folder::new();
    folder.output(&format!("tar -xJf '{ROOT}/tests/released/source.tar.xz'"), 0);
    folder
}

fn link_flags() -> String {
    format!("-L'{}' -lneuroglue", LIBRARIES.display())
}

fn assert_programs_work(include: &str) {
    let folder = with_the_sources();
    let flags = format!("-Wall -Wextra -pedantic -I'{include}' -I'{include}/cadical'");
    for &(source, arguments, code, part) in PROGRAMS {
        let compiler = if source.ends_with(".c") { "cc -std=c99" } else { "c++ -std=c++11" };
        folder.output(&format!("{compiler} {flags} {source} {} -o program", link_flags()), 0);
        let output = folder.output(&format!("./program {arguments}"), code);
        assert!(output.contains(part), "{source} prints {output}");
    }
}

/// These stand for programs that were built before the library was upgraded.
#[test]
fn programs_work_with_the_released_headers() {
    assert_programs_work("include");
}

#[test]
fn programs_work_with_todays_headers() {
    assert_programs_work(&format!("{ROOT}/include"));
}

#[test]
fn the_model_checkers_work() {
    let folder = with_the_sources();
    let settings = format!("IPASIR_INCLUDE='{ROOT}/include' IPASIR_LIBS=\"{}\"", link_flags());
    let goals = "CXXFLAGS=-O0 BUILD=../.. ../../bmc ../../ic3";
    folder.output(&format!("make -s -C c-examples/aiger {settings} {goals}"), 0);
    folder.write("unsafe.aag", "aag 3 1 2 1 0\n2\n4 2\n6 4\n6\n");
    folder.write("safe.aag", "aag 1 0 1 1 0\n2 2\n2\n");
    for (line, code) in [("./bmc unsafe.aag", 10), ("./ic3 unsafe.aag", 10), ("./ic3 safe.aag", 20)]
    {
        assert_eq!(folder.shell(line).code, Some(code), "{line}");
    }
}

#[test]
fn each_function_and_constant_is_as_it_was() {
    let (folder, pinned) = (with_the_sources(), "tests/c_abi/programs/abi.c");
    folder.output(&format!("cc -std=c11 -fsyntax-only -I'{ROOT}/include' {pinned}"), 0);

    let declarations = folder.text(pinned);
    let names = declarations.lines().filter(|line| line.starts_with(char::is_alphabetic));
    let names = names.filter_map(|line| line.split_once('(')?.0.rsplit([' ', '*']).next());
    let uses: Vec<_> = names.map(|name| format!("(void *){name}")).collect();
    assert_eq!(uses.len(), 53);
    let table = format!("void *all[] = {{{}}};", uses.join(","));
    folder.write("uses.c", &format!("#include <neuroglue.h>\n{table}\nint main(void) {{}}\n"));
    folder.output(&format!("cc -I'{ROOT}/include' uses.c {} -o uses", link_flags()), 0);
}

#[test]
fn the_library_reads_its_environment() {
    let folder = with_the_sources();
    folder.output(&format!("cc -Iinclude c-examples/minimal.c {} -o minimal", link_flags()), 0);
    folder
        .output("NEUROGLUE_OPTIONS=seed=7 NEUROGLUE_MODEL=embedded NEUROGLUE_TRACE=t ./minimal", 0);
    let trace = folder.text("t");
    assert!(trace.contains("\noption seed 7\noption model embedded\n"), "{trace}");
    assert_eq!(folder.output("neuroglue -q --replay t", 0), "s SATISFIABLE\ns UNSATISFIABLE\n");
}
