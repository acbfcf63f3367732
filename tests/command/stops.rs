//! Time limits, signals, and output that nobody takes.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, Command};

use crate::support::{Folder, Run, SATISFIABLE, endless, run};

/// Reads standard output until a line that begins so, and leaves the rest.
fn await_line(child: &mut Child, start: &str) {
    let output = BufReader::with_capacity(1, child.stdout.as_mut().unwrap());
    assert!(output.lines().any(|line| line.unwrap().starts_with(start)), "no line '{start}'");
}

fn signal(child: &Child, name: &str) {
    let kill = format!("kill -{name} {}", child.id());
    assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
}

/// Waits with standard input still open.
fn finish(mut child: Child) -> Run {
    let _input = child.stdin.take();
    child.wait_with_output().unwrap().into()
}

#[test]
fn the_time_limit_ends_the_search() {
    assert_eq!(run("-q -t 0.1 f", endless()), Run::clean(0, "s UNKNOWN\n"));
}

#[test]
fn the_time_limit_ends_reading_from_a_silent_or_endless_source() {
    let folder = Folder::with("f", "");
    let mut silent = folder.command("-q -t 0.1").spawn().unwrap();
    let _ = silent.stdin.as_ref().unwrap().write_all(b"p cnf 2 2\n1 2 0\n");
    let _input = silent.stdin.take();
    assert_eq!(finish(silent), Run::clean(0, "s UNKNOWN\n"));

    let flooded = folder.command("-q -t 0.1").spawn().unwrap();
    while flooded.stdin.as_ref().unwrap().write_all(&b"c comment\n".repeat(1000)).is_ok() {}
    assert_eq!(finish(flooded), Run::clean(0, "s UNKNOWN\n"));
}

#[test]
fn a_signal_gives_statistics_and_no_answer() {
    let folder = Folder::with("f", endless());
    // The first waits for a progress line, the last for input.
    for (name, arguments, line) in
        [("INT", "f", "c seconds"), ("TERM", "f", "c read"), ("INT", "-", "c neuroglue")]
    {
        let mut child = folder.command(&format!("-t 600 {arguments}")).spawn().unwrap();
        await_line(&mut child, line);
        signal(&child, name);
        let run = finish(child);
        assert_eq!((run.status, run.answers(), &*run.err), (Some(0), vec!["UNKNOWN"], ""));
        assert!(run.statistic("conflicts") > 0.0 || line != "c seconds");
        assert_eq!(run.statistic("solves"), f64::from(arguments == "f"));
    }
}

#[test]
fn a_model_cut_short_by_a_signal_does_not_pass_for_a_whole_one() {
    let folder = Folder::with("f", "p cnf 100000000 0\n");
    let mut child = folder.command("f").spawn().unwrap();
    await_line(&mut child, "v ");
    signal(&child, "INT");
    child.stdout.take().unwrap().take(1 << 20).read_to_end(&mut Vec::new()).unwrap();
    assert_eq!(finish(child).status, None);
}

#[test]
fn a_reader_that_has_left_ends_the_command_quietly() {
    for (formula, line, status) in [("p cnf 2147483647 0\n", "s ", 10), (&endless(), "c read", 0)] {
        let folder = Folder::with("f", formula);
        let mut child = folder.command("f").spawn().unwrap();
        await_line(&mut child, line);
        drop(child.stdout.take());
        assert_eq!(finish(child), Run::clean(status, ""));
    }
}

#[cfg(target_os = "linux")]
#[test]
fn an_answer_that_cannot_be_printed_is_an_error() {
    let folder = Folder::with("f", SATISFIABLE);
    let full = std::fs::File::create("/dev/full").unwrap();
    Run::of(folder.command("-q f").stdout(full)).assert_error("cannot write standard output: ");
}
