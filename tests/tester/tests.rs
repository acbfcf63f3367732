//! The quick batch, and tests of the tester itself.

use neuroglue::Answer;

use crate::campaign::Campaign;
use crate::history::{Hint, History, Kind, Reply, Step};
use crate::judge::Judge;
use crate::judge::reference::Reference;
use crate::trial::{Outcome, Trial};
use crate::{generate, shrink, trace};

#[test]
fn a_quick_batch_has_no_fault_and_runs_every_technique() {
    let (totals, faults) = Campaign { count: 6000, ..Campaign::default() }.run();
    println!("{totals}");
    assert_eq!(faults, 0);
    let idle = totals.statistics.iter().filter(|total| total.histories == 0);
    let idle: Vec<&str> = idle.map(|total| total.name).collect();
    let retired = ["backbones", "failed_literals", "transitive"];
    // Its schedule is fixed and too slow for a history. `refocus=occurrence` runs the same code.
    let out_of_reach = ["weighing_ticks"];
    assert_eq!(
        idle,
        [&retired[..], &out_of_reach].concat(),
        "the statistics that no history counted"
    );
    let counts = [&totals.answers[..], &totals.hard_solves, &totals.extensions].concat();
    assert!(counts.iter().all(|&count| count >= 20));
}

fn solves(outcome: &Outcome) -> Vec<&Reply> {
    outcome.replies.iter().filter(|reply| matches!(reply, Reply::Solved(_))).collect()
}

#[test]
fn a_trace_repeats_the_search_of_its_history() {
    let file = tempfile::NamedTempFile::new().unwrap();
    for seed in 0..150 {
        let first = generate::run(seed, None);
        // A trace has a propagator's clauses in place of the propagator.
        if first.history.steps.iter().any(|step| matches!(step, Step::Connect(_))) {
            continue;
        }
        trace::write(file.path(), "two\nlines", &first.history.steps, &first.returned).unwrap();
        let history = History { steps: trace::read(file.path()).unwrap(), ..History::default() };
        assert_eq!(solves(&Trial::replay(&history, None)), solves(&first), "seed {seed}");
    }
}

type Lie = fn(&mut Reply, &mut Vec<Vec<i32>>);

/// What the judge finds when a lie changes each reply and its learned clauses.
fn verdict(outcome: &Outcome, lie: Lie) -> Option<Kind> {
    let mut judge = Judge::new(Box::new(Reference::default()));
    let mut pairs = outcome.history.steps.iter().zip(outcome.replies.iter().cloned());
    let verdict = pairs.try_for_each(|(step, mut reply)| {
        let mut learned = Vec::new();
        lie(&mut reply, &mut learned);
        judge.judge(step, &reply, &learned)
    });
    verdict.and_then(|()| judge.close_model()).err().map(|fault| fault.kind)
}

const DROP_FROM_CORE: Lie = |reply, _| {
    if let Reply::Solved(solved) = reply {
        solved.core.pop();
    }
};

#[test]
fn the_judge_sees_through_each_kind_of_lie() {
    let lies: [(Kind, Lie); _] = [
        (Kind::WrongRefutation, DROP_FROM_CORE),
        (Kind::WrongRefutation, |reply, _| {
            if let Reply::Solved(solved) = reply {
                solved.answer = Answer::Unsatisfiable;
            }
        }),
        (Kind::WrongModel, |reply, _| match reply {
            Reply::Values(values) if values.len() > 20 => values[0] = values[0].map(|value| !value),
            _ => {}
        }),
        (Kind::WrongReading, |reply, _| {
            if let Reply::Failed(flags) = reply {
                flags.fill(false);
            }
        }),
        (Kind::WrongLearnedClause, |_, learned| learned.push(vec![1, 2])),
        (Kind::WrongRefutation, |reply, _| {
            if let Reply::Solved(solved) = reply {
                solved.constraint_failed = false;
            }
        }),
        (Kind::WrongFixed, |reply, _| {
            if let Reply::Inspected { facts, .. } = reply {
                facts.iter_mut().for_each(|fact| fact.fixed = fact.fixed.map(|value| !value));
            }
        }),
        (Kind::HintIgnored, |reply, _| {
            if let Reply::Inspected { facts, .. } = reply {
                facts.iter_mut().for_each(|fact| fact.removed = true);
            }
        }),
        (Kind::WrongDump, |reply, _| {
            if let Reply::Dumped(clauses) = reply {
                clauses.pop();
            }
        }),
        (Kind::WrongDump, |reply, _| {
            if let Reply::Dumped(clauses) = reply {
                clauses.push(Vec::new());
            }
        }),
    ];
    let outcomes: Vec<Outcome> = (0..600).map(|seed| generate::run(seed, None)).collect();
    for (kind, lie) in lies {
        let caught = outcomes.iter().filter(|outcome| verdict(outcome, lie) == Some(kind)).count();
        assert!(caught >= 5, "{kind:?} was caught {caught} times");
    }
}

#[test]
fn the_judge_holds_a_model_to_the_constraint_and_the_phases() {
    const NEGATE: Lie = |reply, _| {
        if let Reply::Values(values) = reply {
            values[0] = values[0].map(|value| !value);
        }
    };
    for (kind, wish) in [
        (Kind::WrongModel, Step::Constrain(vec![-1])),
        (Kind::HintIgnored, Step::Hint(Hint::Phase, vec![-1, 2])),
    ] {
        let steps = vec![
            Step::Clause(vec![1, 2]),
            wish,
            Step::Solve { stop_at: None },
            Step::Values(vec![1]),
        ];
        let outcome = Trial::replay(&History { steps, ..History::default() }, None);
        assert_eq!((verdict(&outcome, |_, _| ()), verdict(&outcome, NEGATE)), (None, Some(kind)));
    }
}

#[test]
fn a_fault_shrinks_to_a_few_steps() {
    let fails = |history: &History| {
        verdict(&Trial::replay(history, None), DROP_FROM_CORE) == Some(Kind::WrongRefutation)
    };
    let mut histories = (0..).map(|seed| generate::run(seed, None).history);
    let long =
        histories.find(|history| (100..200).contains(&history.steps.len()) && fails(history));
    let shrunk = shrink::shrink(long.unwrap(), fails);
    assert!(fails(&shrunk));
    assert!(shrunk.steps.len() <= 8, "{shrunk:?}");
    assert_eq!(shrunk.steps.last(), Some(&Step::Solve { stop_at: None }));
}

/// A worker's answer reaches the lead in the middle of a simplification, and past its limit.
#[test]
fn the_listener_has_heard_all_when_a_limit_ends_a_solve_on_threads() {
    let option =
        |name: &str, value: u64| Step::Option { name: name.into(), value: value.to_string() };
    let clauses = |text: &str| -> Vec<Step> {
        let literals = |clause: &str| clause.split(' ').map(|it| it.parse().unwrap()).collect();
        text.split(", ").map(|clause| Step::Clause(literals(clause))).collect()
    };
    let solve =
        |assumptions: &[i32]| vec![Step::Assume(assumptions.into()), Step::Solve { stop_at: None }];
    let unset = ["thread_delay", "inprocess_delay", "substitute", "subsume_effort"];
    for interval in 1..100 {
        let steps = [
            unset.map(|name| option(name, 0)).into(),
            vec![option("threads", 2), option("share_interval", interval), Step::Listen(true)],
            clauses("3 8, 6 1 9, 6 -1 -9"),
            solve(&[-5]),
            solve(&[2, -4]),
            clauses(
                "-8 9 10, 8 -9 -10, -8 -9 10, 8 9 -10, -3 -10 -11, 3 10 11, 9 10 12, -9 -10 12",
            ),
            clauses("-9 10 -12, 9 -10 -12, 9 10 -13, -9 -10 -13, -14 13, 7 12 11"),
            solve(&[]),
            clauses("14, 7 -15 6"),
            vec![option("ticks", 9)],
            solve(&[]),
        ];
        let outcome = Trial::replay(&History { steps: steps.concat(), ..History::default() }, None);
        assert_eq!(outcome.fault.map(|fault| fault.kind), None, "interval {interval}");
    }
}
