//! Builds the clients once, and runs them.

use std::fs::{self, File};
use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::sync::LazyLock;

static FOLDER: LazyLock<PathBuf> = LazyLock::new(|| {
    let test = std::env::current_exe().unwrap();
    let folder = test.with_file_name("aiger-clients");
    fs::create_dir_all(&folder).unwrap();
    // Some test runners give each test a process of its own.
    let lock = File::create(folder.join("lock")).unwrap();
    lock.lock().unwrap();
    let made = Command::new("make")
        .args(["-s", "-j2", "-C", concat!(env!("CARGO_MANIFEST_DIR"), "/c-examples/aiger")])
        .arg("CXXFLAGS=-O0 -Werror -D_GLIBCXX_ASSERTIONS")
        .arg(format!("BUILD={}", folder.display()))
        .arg(format!("IPASIR_LIBS={}", test.with_file_name("libneuroglue.so").display()))
        .output()
        .unwrap();
    assert!(made.status.success(), "{}", String::from_utf8_lossy(&made.stderr));
    folder
});

#[derive(Debug)]
pub struct Outcome {
    pub code: i32,
    pub answer: String,
    pub messages: String,
}

/// Runs a program with its options, such as `bmc --depth=3`, on `file` as standard input.
pub fn run(command: &str, file: impl AsRef<[u8]>) -> Outcome {
    let mut words = command.split(' ');
    let mut child = Command::new(FOLDER.join(words.next().unwrap()))
        .args(words)
        .arg("-")
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    // A program that refuses its options reads nothing.
    let _ = child.stdin.take().unwrap().write_all(file.as_ref());
    let output = child.wait_with_output().unwrap();
    Outcome {
        code: output.status.code().expect("no signal ends a client"),
        answer: String::from_utf8(output.stdout).unwrap(),
        messages: String::from_utf8(output.stderr).unwrap(),
    }
}

#[track_caller]
pub fn assert_refused(command: &str, file: impl AsRef<[u8]>, message: &str) {
    let outcome = run(command, file);
    assert_eq!((outcome.code, outcome.answer.as_str()), (1, ""), "{outcome:?}");
    assert!(outcome.messages.contains(message), "expected {message:?}: {outcome:?}");
}
