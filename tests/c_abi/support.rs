//! Finding the libraries, compiling C programs against them, and running those.

use std::collections::HashMap;
use std::os::unix::fs::symlink;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::{LazyLock, Mutex};
use std::{env, fs};

pub const ROOT: &str = env!("CARGO_MANIFEST_DIR");
/// What a static link needs on glibc before 2.34.
pub const SYSTEM_LIBRARIES: [&str; 3] = ["-lpthread", "-ldl", "-lm"];

/// Cargo builds both libraries beside the test's executable.
pub static LIBRARIES: LazyLock<PathBuf> =
    LazyLock::new(|| env::current_exe().unwrap().parent().unwrap().into());

/// Where compiled programs go. Each run starts with it empty.
pub static BUILD: LazyLock<PathBuf> = LazyLock::new(|| {
    let folder = LIBRARIES.with_file_name("c_abi");
    let _ = fs::remove_dir_all(&folder);
    fs::create_dir_all(&folder).unwrap();
    folder
});

/// The archive and the command in one folder, as `cargo build` leaves them.
pub static CARGO_OUTPUT: LazyLock<PathBuf> = LazyLock::new(|| {
    let folder = BUILD.join("cargo output");
    fs::create_dir(&folder).unwrap();
    symlink(LIBRARIES.join("libneuroglue.a"), folder.join("libneuroglue.a")).unwrap();
    symlink(env!("CARGO_BIN_EXE_neuroglue"), folder.join("neuroglue")).unwrap();
    folder
});

/// What `make` builds from cargo's output.
pub static MADE: LazyLock<PathBuf> = LazyLock::new(|| {
    let folder = BUILD.join("made here");
    quietly(command("make").args(["-C", ROOT]).env("BUILD", &folder).env("FROM", &*CARGO_OUTPUT));
    folder
});

pub static SEALED_ARCHIVE: LazyLock<PathBuf> = LazyLock::new(|| MADE.join("libneuroglue.a"));

pub struct Ran {
    pub code: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

/// A command that finds the library under test, and none of the user's settings.
pub fn command(program: impl AsRef<Path>) -> Command {
    let mut command = Command::new(program.as_ref());
    command.env("LD_LIBRARY_PATH", &*LIBRARIES);
    for variable in ["NEUROGLUE_OPTIONS", "NEUROGLUE_MODEL", "NEUROGLUE_TRACE", "MAKEFLAGS"] {
        command.env_remove(variable);
    }
    for variable in ["PREFIX", "LIBDIR", "DESTDIR", "BUILD", "FROM", "CARGO", "CARGO_FLAGS"] {
        command.env_remove(variable);
    }
    command
}

pub fn run(command: &mut Command) -> Ran {
    let output = command.output().unwrap_or_else(|error| panic!("{command:?}: {error}"));
    let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
    Ran { code: output.status.code(), stdout: text(&output.stdout), stderr: text(&output.stderr) }
}

#[track_caller]
pub fn succeed(command: &mut Command) -> Ran {
    let ran = run(command);
    assert_eq!(ran.code, Some(0), "{command:?}\n{}{}", ran.stdout, ran.stderr);
    ran
}

/// Returns the standard output of a command that must succeed without a warning.
#[track_caller]
pub fn quietly(command: &mut Command) -> String {
    let ran = succeed(command);
    assert_eq!(ran.stderr, "", "{command:?}");
    ran.stdout
}

pub fn source(name: &str) -> String {
    format!("{ROOT}/tests/c_abi/programs/{name}")
}

/// The command that compiles a test program, as far as its libraries.
pub fn compiler(name: &str, output: &Path) -> Command {
    let mut cc = command(env::var_os("CC").unwrap_or("cc".into()));
    cc.args(["-std=c99", "-O1", "-Wall", "-Wextra", "-pedantic", "-pthread"]);
    if cfg!(feature = "net") {
        cc.args(["-DWITH_NET", &format!("-DMODEL_FILE=\"{ROOT}/models/embedded.onnx\"")]);
    }
    cc.arg(format!("-I{ROOT}/include")).arg("-L").arg(&*LIBRARIES);
    cc.arg(source(&format!("{name}.c"))).arg("-o").arg(output);
    cc
}

/// A test program linked against the shared library, compiled at its first use.
pub fn program(name: &'static str) -> Command {
    static COMPILED: LazyLock<Mutex<HashMap<&str, PathBuf>>> = LazyLock::new(Mutex::default);
    let mut compiled = COMPILED.lock().unwrap_or_else(|poisoned| poisoned.into_inner());
    let path = compiled.entry(name).or_insert_with(|| {
        let path = BUILD.join(name);
        quietly(compiler(name, &path).args(["-lneuroglue", "-lm"]));
        path
    });
    let Some(emulator) = env::var_os("RUNNER") else { return command(path) };
    let mut emulated = command(emulator);
    emulated.arg(path);
    emulated
}

/// Checks that the library said just one line for each of `texts`, in order.
#[track_caller]
pub fn assert_said(ran: &Ran, texts: &[&str]) {
    assert_eq!(ran.stderr.lines().count(), texts.len(), "{}", ran.stderr);
    for (line, text) in ran.stderr.lines().zip(texts) {
        assert!(line.starts_with("neuroglue: ") && line.contains(text), "{line} lacks {text}");
    }
}
