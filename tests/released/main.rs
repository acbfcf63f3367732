//! What was written against release 0.1.0, or stored with it, works with today's build.
//!
//! Nothing here counts the search's work, and no case is ever taken out. The Python side is in
//! `test_released.py` of `train/tests` and `bench/tests`.
#![cfg(target_os = "linux")]

mod files;
mod flags;
mod options;
mod programs;
#[allow(dead_code)]
#[path = "../c_abi/support.rs"]
mod support;

use std::fs;
use std::path::Path;

use support::{ROOT, Ran, command, quietly, run};
use tempfile::TempDir;

/// A scratch copy of `stored/`, with `one.cnf`, which has one model, and `none.cnf`.
struct Folder(TempDir);

impl Folder {
    fn new() -> Self {
        let folder = Self(TempDir::new().unwrap());
        let stored = format!("{ROOT}/tests/released/stored/.");
        quietly(command("cp").args(["-R", &stored]).arg(folder.path()));
        folder.write("one.cnf", "p cnf 3 3\n1 -2 0\n2 3 0\n-1 0\n");
        folder.write("none.cnf", "p cnf 2 4\n1 2 0\n1 -2 0\n-1 2 0\n-1 -2 0\n");
        folder
    }

    fn path(&self) -> &Path {
        self.0.path()
    }

    fn write(&self, name: &str, text: &str) {
        fs::write(self.path().join(name), text).unwrap();
    }

    fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path().join(name)).unwrap()
    }

    fn text(&self, name: &str) -> String {
        String::from_utf8(self.read(name)).unwrap()
    }

    /// Runs a line of shell, in which `neuroglue` is today's command.
    fn shell(&self, line: &str) -> Ran {
        let script = format!("neuroglue() {{ \"$0\" \"$@\"; }}; {line}");
        let mut sh = command("sh");
        run(sh.args(["-c", &script, env!("CARGO_BIN_EXE_neuroglue")]).current_dir(self.path()))
    }

    /// The output of a line that must exit with `code` and give no warning.
    #[track_caller]
    fn output(&self, line: &str, code: i32) -> String {
        let ran = self.shell(line);
        assert_eq!((ran.code, &*ran.stderr), (Some(code), ""), "{line}\n{}", ran.stdout);
        ran.stdout
    }
}
