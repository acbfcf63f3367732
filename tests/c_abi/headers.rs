//! The committed headers are those that the sources give, and suit strict compilers.

use std::path::Path;
use std::process::Command;
use std::{env, fs};

const HEADERS: [&str; 2] = ["ipasir.h", "neuroglue.h"];
const INCLUDE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/include");

#[test]
fn the_committed_headers_are_current() {
    for name in HEADERS {
        let generated = fs::read_to_string(Path::new(env!("OUT_DIR")).join(name)).unwrap();
        let path = Path::new(INCLUDE).join(name);
        if env::var_os("NEUROGLUE_REFRESH_HEADERS").is_some() {
            fs::write(&path, &generated).unwrap();
        }
        let is_current = fs::read_to_string(path).unwrap() == generated;
        assert!(is_current, "include/{name} has drifted: run scripts/refresh-headers.sh");
    }
}

#[test]
fn each_header_compiles_alone_as_c89_and_cpp11() {
    for name in HEADERS.into_iter().chain(["cadical/ccadical.h"]) {
        for (compiler, language) in
            [("cc", "-xc -std=c89 -Wstrict-prototypes"), ("c++", "-xc++ -std=c++11")]
        {
            let status = Command::new(compiler)
                .args(language.split(' '))
                .args(["-Wall", "-Wextra", "-pedantic", "-Werror", "-fsyntax-only", "-I", INCLUDE])
                .arg(Path::new(INCLUDE).join(name))
                .status();
            assert!(status.unwrap().success(), "{name} with {language}");
        }
    }
}

#[test]
fn every_ipasir_function_takes_the_programs_own_prefix() {
    let header = Path::new(INCLUDE).join("ipasir.h");
    let output = Command::new("cc").args(["-E", "-DIPASIR_API=MARKED"]).arg(header).output();
    assert_eq!(String::from_utf8(output.unwrap().stdout).unwrap().matches("MARKED").count(), 10);
}
