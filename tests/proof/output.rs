//! Proof files that cannot be written.

use std::io::ErrorKind;
use std::process::Command;

use neuroglue::proof::{Format, Output, Proof, ProofError};

/// Writes lemmas until the output fails, and returns how.
fn failure_of(format: Format, output: Output) -> ErrorKind {
    let mut proof = Proof::new();
    proof.write_to(format, output).unwrap();
    proof.input(&[1, 2]);
    (0..100_000).for_each(|_| proof.derived(&[1, 2]));
    let noticed = proof.error().cloned().expect("the failure shows before the flush");
    assert_eq!(proof.flush(), Err(noticed.clone()));
    let ProofError::Write(error) = noticed else { panic!("{noticed}") };
    error.kind
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error() {
    use Format::*;
    for format in [Drat, BinaryDrat, Lrat, BinaryLrat, Lidrup] {
        let full = || Output::create("/dev/full").unwrap();
        assert_eq!(failure_of(format, full()), ErrorKind::StorageFull);
        let mut short = Proof::new();
        short.write_to(format, full()).unwrap();
        short.input(&[]);
        short.derived(&[]);
        assert!(short.flush().unwrap_err().to_string().starts_with("cannot write /dev/full: "));
    }
}

#[cfg(unix)]
#[test]
#[allow(unsafe_code)]
fn a_closed_pipe_or_a_size_limit_does_not_kill_the_host() {
    const NAME: &str = "a_closed_pipe_or_a_size_limit_does_not_kill_the_host";
    // Signal actions and limits belong to the process, so the host is a process of its own.
    if std::env::var_os(NAME).is_none() {
        let mut host = Command::new(std::env::current_exe().unwrap());
        let output =
            host.args(["--exact", &format!("output::{NAME}")]).env(NAME, "1").output().unwrap();
        assert!(String::from_utf8_lossy(&output.stdout).contains("1 passed"), "{output:?}");
        return;
    }
    // SAFETY: the arguments are valid. Rust ignores SIGPIPE, and a C host does not.
    unsafe {
        libc::signal(libc::SIGPIPE, libc::SIG_DFL);
        libc::setrlimit(libc::RLIMIT_FSIZE, &libc::rlimit { rlim_cur: 1000, rlim_max: 1000 });
    }
    let (_, closed) = std::io::pipe().unwrap();
    assert_eq!(failure_of(Format::Drat, Output::new(closed, "pipe")), ErrorKind::BrokenPipe);
    let limited = Output::new(tempfile::tempfile().unwrap(), "file");
    assert_eq!(failure_of(Format::Drat, limited), ErrorKind::FileTooLarge);
}
