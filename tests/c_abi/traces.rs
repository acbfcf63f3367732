//! What `NEUROGLUE_TRACE` leaves on disk.

use std::fs;
use std::path::Path;

use crate::checkers::check_lidrup;
use crate::support::{Ran, assert_said, command, program, quietly, succeed};

fn record(case: &str, path: &Path) -> Ran {
    succeed(program("traces").arg(case).env("NEUROGLUE_TRACE", path))
}

/// The files of a folder by name, each without the first line of a trace.
fn traces_in(folder: &Path) -> Vec<(String, String)> {
    let read = |entry: fs::DirEntry| {
        let text = fs::read_to_string(entry.path()).unwrap();
        let calls = text.strip_prefix("neuroglue-trace 1\n").expect("a trace");
        (entry.file_name().into_string().unwrap(), calls.into())
    };
    let mut traces: Vec<_> = fs::read_dir(folder).unwrap().map(Result::unwrap).map(read).collect();
    traces.sort();
    traces
}

fn traces_of(case: &str) -> Vec<String> {
    let folder = tempfile::tempdir().unwrap();
    assert_said(&record(case, &folder.path().join("t")), &[]);
    traces_in(folder.path()).into_iter().map(|(_, calls)| calls).collect()
}

#[test]
fn every_call_that_took_effect_is_recorded() {
    let expected = "option seed 7\noption kappa 2.5\noption model embedded\nadd 1 -2 0\n\
        assume 2\nsolve 10\nval -1 1\nassume 2 -1\nsolve 20\nfailed 1 1\nsolve 0 1\nadd 3";
    assert_eq!(traces_of("every_call"), [expected]);
}

#[test]
fn extensions_are_replayed_and_a_clone_has_a_whole_trace() {
    let past = "add 1 0\nfreeze 2\nfrozen 2 1\nmelt -2\nphase -3\nunphase 3\nlimit ticks\n\
        limit conflicts 9\nconstrain -1 0\nsimplify 2 20\nconstraint_failed 1\nfixed -1 -1\n\
        reserve 8\nvariables 8\nwrite_dimacs\nadd -1";
    let endings = [" 2 0\nsolve 10\n", "\nclone\nadd 0\nsimplify 1 0 1\nsolve 20\n"];
    let folder = tempfile::tempdir().unwrap();
    assert_said(&record("extensions_and_a_clone", &folder.path().join("t")), &[]);
    let (names, traces): (Vec<_>, Vec<_>) = traces_in(folder.path()).into_iter().unzip();
    assert_eq!(traces, endings.map(|ending| format!("{past}{ending}")));
    for name in names {
        let mut replay = command(env!("CARGO_BIN_EXE_neuroglue"));
        let replayed = quietly(replay.arg("--replay").arg(folder.path().join(name)));
        assert!(replayed.contains("c 0 results differ"), "{replayed}");
    }
}

#[test]
fn a_run_with_a_propagator_replays_without_it_and_has_a_proof() {
    let folder = tempfile::tempdir().unwrap();
    let mut case = program("propagators");
    succeed(
        case.arg("a_propagator_completes_the_formula")
            .current_dir(&folder)
            .env("NEUROGLUE_TRACE", "t"),
    );
    let mut replay = command(env!("CARGO_BIN_EXE_neuroglue"));
    let replayed = quietly(replay.args(["--replay", "-q", "t"]).current_dir(&folder));
    assert_eq!(replayed, "s UNSATISFIABLE\ns SATISFIABLE\n");
    let proof = fs::read_to_string(folder.path().join("lidrup")).unwrap();
    assert_eq!(check_lidrup(&proof).unwrap().answers, [(vec![31], 20), (vec![], 10)]);
}

#[test]
fn a_replay_repeats_the_search_with_its_stops() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("t");
    let counted = record("stopped_search", &path).stdout;
    assert_eq!(counted, quietly(program("traces").arg("stopped_search")), "without recording");
    let mut replay = command(env!("CARGO_BIN_EXE_neuroglue"));
    let replayed = quietly(replay.args(["--stats", "--replay"]).arg(path));
    assert!(replayed.contains(&counted) && replayed.contains("c 0 results differ"), "{replayed}");
}

#[test]
fn a_host_may_be_killed_or_exit_without_releasing() {
    assert_eq!(traces_of("crash_and_exit"), ["add 1 0\nsolve", "assume 2\nsolve 10\n"]);
}

#[test]
fn each_thread_has_its_own_file() {
    let mut traces = traces_of("threads");
    traces.sort();
    let expected = (1..=8).map(|number| format!("assume {number}\nsolve 10\n").repeat(50));
    assert_eq!(traces, expected.collect::<Vec<_>>());
}

#[test]
fn each_side_of_a_fork_has_a_whole_trace() {
    let endings = ["assume 4\nsolve 10\n", "assume 2\nsolve 20\n", "assume 3\nsolve 10\n"];
    let expected = endings.map(|ending| format!("assume 1\nsolve 10\nadd -2 0\n{ending}"));
    assert_eq!(traces_of("forks"), expected);
}

#[test]
fn an_empty_file_is_used_and_no_other_is_overwritten() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("t");
    fs::write(&path, "").unwrap();
    record("every_call", &path);
    record("every_call", &path);
    let [(first, calls), (second, again)] = &traces_in(folder.path())[..] else { panic!() };
    assert_eq!((&**first, &**second, calls), ("t", "t.1", again));
}

#[test]
fn a_trace_that_cannot_be_written_is_said_once_and_spares_the_solver() {
    let folder = tempfile::tempdir().unwrap();
    assert_said(&record("two_handles", &folder.path().join("no/folder")), &["no/folder"]);
    assert_said(&record("two_handles_with_small_files", &folder.path().join("t")), &["too large"]);
}
