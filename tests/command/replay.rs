//! Playing traces back.

use neuroglue::{Answer, Solver, Statistics};

use crate::formulas::random;
use crate::support::{Run, run};

fn replay(flags: &str, calls: &str) -> Run {
    run(&format!("{flags} --replay f"), format!("neuroglue-trace 1\n{calls}"))
}

fn additions(formula: &[Vec<i32>]) -> String {
    formula
        .iter()
        .map(|clause| format!("add {} {} {} 0\n", clause[0], clause[1], clause[2]))
        .collect()
}

#[test]
fn a_faithful_trace_prints_each_answer_and_the_time() {
    let run =
        replay("", "add 1 2 0\nassume -1\nsolve 10\nval 2 2\nassume -1 -2\nsolve 20\nfailed 1 1\n");
    assert_eq!((run.status, run.answers()), (Some(0), vec!["SATISFIABLE", "UNSATISFIABLE"]));
    assert!(run.out.contains("c replayed 2 solves in ") && run.out.contains("c 0 results differ"));
}

#[test]
fn another_model_is_no_fault() {
    let run = replay("", "add 1 2 0\nsolve 10\nval 1 1\nval 1 -1\nsolve 0 999\nval 1 0\n");
    assert!(run.status == Some(0) && run.out.contains("c 3 results differ"), "{run:?}");
}

#[test]
fn a_result_that_no_correct_run_gives_is_an_error_at_its_line() {
    for (calls, cause) in [
        ("solve 20", "f:3: 'solve' gives 10, but the trace recorded 20"),
        ("assume 2\nsolve 10\nval 2 -2", "f:5: 'val' gives 2, but the trace recorded -2"),
        ("solve 10\nval 2 0", "f:4: 'val' gives"),
        ("assume -1 -2\nsolve 20\nfailed 3 1", "f:5: 'failed' gives 0, but the trace recorded 1"),
        ("add 3\nsolve 10", "f:4: a clause is still open"),
        ("frobnicate", "f:3: unknown call"),
    ] {
        let run = replay("", &format!("add 1 2 0\n{calls}\n"));
        assert!(run.status == Some(1) && run.err.contains(cause), "{run:?}");
    }
    run("--replay=f", "p cnf 0 0\n").assert_error("f:1: not a trace");
}

#[test]
fn a_stop_comes_at_the_recorded_poll() {
    let formula = random(1, 800, 4000);
    let mut solver = Solver::new();
    solver.set_option("seed", "5").unwrap();
    formula.iter().for_each(|clause| solver.add_clause(clause).unwrap());
    for last_poll in [17, 1, 30] {
        let mut polls = 0;
        let answer = solver.solve_with(&mut |_: &Statistics| {
            polls += 1;
            polls == last_poll
        });
        assert_eq!(answer.unwrap(), Answer::Unknown);
    }
    let calls =
        format!("option seed 5\n{}solve 0 17\nsolve 0 1\nsolve 0 30\n", additions(&formula));
    assert_eq!(replay("--stats", &calls).statistic("ticks"), solver.statistics().ticks as f64);
}

#[test]
fn arguments_win_over_recorded_options_and_a_limit_ends_an_unfinished_solve() {
    let calls = format!("option conflicts 300\n{}solve\n", additions(&random(1, 800, 4000)));
    assert!((300.0..400.0).contains(&replay("--stats", &calls).statistic("conflicts")));
    assert!(replay("--stats --conflicts=20", &calls).statistic("conflicts") < 100.0);
    assert_eq!(replay("-q -t 0.1 --conflicts=-1", &calls), Run::clean(0, "s UNKNOWN\n"));
}

#[test]
fn a_hosts_misuse_is_repeated_with_one_warning() {
    let run = replay("-q", "option novel 1\nadd 1 -2147483648 2 0\nsolve 0\nval 1 0\nsolve 0\n");
    assert_eq!((run.status, run.answers()), (Some(0), vec!["UNKNOWN"; 2]));
    let warnings: Vec<_> = run.err.lines().collect();
    assert!(matches!(warnings[..], [a, b] if a.contains("f:2: unknown") && b.contains("f:3: -2")));
}
