//! Answers, models, statistics and labels.

use std::io::{BufRead, BufReader, Write};

use neuroglue::Statistics;

use crate::formulas::{pigeons, random};
use crate::support::{Folder, ITS_ANSWER, Run, SATISFIABLE, dimacs, endless, run};

#[test]
fn the_three_answers_have_their_lines_and_statuses() {
    assert_eq!(run("-q f", SATISFIABLE), Run::clean(10, ITS_ANSWER));
    assert_eq!(run("-q -n f", SATISFIABLE), Run::clean(10, "s SATISFIABLE\n"));
    assert_eq!(run("-q f", "p cnf 0 0\n"), Run::clean(10, "s SATISFIABLE\nv 0\n"));
    assert_eq!(run("--quiet f", dimacs(&pigeons(4))), Run::clean(20, "s UNSATISFIABLE\n"));
    assert_eq!(run("-q --conflicts=10 f", endless()), Run::clean(0, "s UNKNOWN\n"));
}

#[test]
fn a_model_covers_every_declared_variable_in_short_lines() {
    let formula = random(1, 150, 450);
    let run = run("--stats f", dimacs(&formula).replacen("p cnf 150", "p cnf 200", 1));
    let model = run.model();
    assert!(model.iter().map(|literal| literal.abs()).eq((1..=200).chain([0])));
    assert!(formula.iter().all(|clause| clause.iter().any(|literal| model.contains(literal))));
    let is_legal = |line: &str| ["c ", "s ", "v "].contains(&&line[..2]) && line.len() <= 78;
    assert!(run.out.lines().all(is_legal), "{run:?}");
}

#[test]
fn one_huge_variable_does_not_bring_all_the_smaller_ones_along() {
    assert_eq!(run("f", "2147483647 -3 0\n3 0\n").model(), [-1, -2, 3, i32::MAX, 0]);
}

#[test]
fn stats_prints_each_statistic_after_the_answer() {
    let run = run("-q --stats --conflicts=50 f", endless());
    assert!(run.out.starts_with("s UNKNOWN\n"));
    Statistics::default().named().for_each(|(name, _)| assert!(run.statistic(name) >= 0.0));
    assert!(run.statistic("solves") == 1.0 && run.statistic("conflicts") >= 50.0);
}

#[test]
fn each_query_gets_an_answer_and_the_last_gives_the_status() {
    let run = run("f", "p inccnf\n1 2 0\na -1 0\na -1 3 -2 0\n-2 0\n3 0\na 0\n");
    let printed = "s SATISFIABLE\nv -1 2 0\ns UNSATISFIABLE\nc failed assumptions -1 -2 0\n\
                   s SATISFIABLE\nv 1 -2 3 0\n";
    assert!(run.out.ends_with(printed) && run.status == Some(10) && run.err.is_empty(), "{run:?}");
}

#[test]
fn clauses_that_no_query_covers_are_solved_or_pointed_out() {
    assert_eq!(run("-q f", "p inccnf\n1 0\n-1 0\n"), Run::clean(20, "s UNSATISFIABLE\n"));
    assert!(run("f", "p inccnf\n1 0\na 0\n-1 0\n").err.contains("after the last 'a' line"));
}

#[test]
fn a_query_through_a_pipe_is_answered_before_the_next_is_sent() {
    let folder = Folder::with("f", "");
    let mut child = folder.command("-q -n -t 60").spawn().unwrap();
    let mut questions = child.stdin.take().unwrap();
    let mut answers = BufReader::new(child.stdout.take().unwrap()).lines();
    for (text, answer) in [("p inccnf\n1 0\na 1 0\n", "SATISFIABLE"), ("a -1 0\n", "UNSATISFIABLE")]
    {
        questions.write_all(text.as_bytes()).unwrap();
        assert_eq!(answers.next().unwrap().unwrap(), format!("s {answer}"));
    }
    drop(questions);
    assert_eq!(child.wait().unwrap().code(), Some(20));
}

#[test]
fn glue_counts_are_written_in_order_whatever_the_outcome() {
    let folder = Folder::with("f", dimacs(&random(4, 100, 520)));
    assert_eq!(folder.run("--glue-counts=counts f").status, Some(20));
    let text = String::from_utf8(folder.read("counts")).unwrap();
    let pairs = text.lines().map(|line| line.split_once(' ').unwrap());
    let counts: Vec<(i32, u32)> =
        pairs.map(|(v, count)| (v.parse().unwrap(), count.parse().unwrap())).collect();
    assert!(counts.len() > 5 && counts.is_sorted_by(|a, b| a.0 < b.0));
    assert!(counts.iter().all(|&(variable, count)| (1..=100).contains(&variable) && count > 0));

    folder.write("f", dimacs(&random(4, 200, 1100)));
    let limited = folder.run("--glue-counts counts --conflicts=2000 f");
    assert_eq!(limited.status, Some(0));
    assert!(![&b""[..], text.as_bytes()].contains(&&folder.read("counts")[..]));
}

#[cfg(feature = "net")]
#[test]
fn predict_gives_the_logit_of_each_variable_as_the_library_does() {
    let formula = random(2, 30, 100);
    let mut solver = neuroglue::Solver::new();
    formula.iter().for_each(|clause| solver.add_clause(clause).unwrap());
    let prediction = solver.predict(&mut ()).unwrap();
    let lines: String = (1..=32).map(|v| format!("{v} {}\n", prediction.logit(v))).collect();

    let folder = Folder::with("f", dimacs(&formula).replacen("p cnf 30", "p cnf 32", 1));
    assert_eq!(folder.run("--predict f"), Run::clean(0, &lines));
    assert!(folder.run("--predict --stats f").statistic("refocus_seconds") > 0.0);
}
