//! Fails each growth in turn, in short histories that together run every technique.

use std::collections::BTreeMap;

use neuroglue::Error;
use neuroglue::memory::fail_growth_after;

use crate::generate;
use crate::history::{History, Observers, Step};
use crate::judge::Judge;
use crate::judge::reference::Reference;
use crate::player::Player;
use crate::trial::Outcome;

/// For each statistic, the cheapest history in which it counts.
fn cheapest_histories() -> BTreeMap<u64, History> {
    let mut cheapest = BTreeMap::new();
    for seed in 0..600 {
        let outcome = generate::run(seed, None);
        let cost = outcome.statistics.ticks + 50 * outcome.history.steps.len() as u64;
        for (name, _) in outcome.statistics.named().filter(|&(_, value)| value != 0.0) {
            let best = cheapest.entry(name).or_insert((cost, seed));
            *best = (cost, seed).min(*best);
        }
    }
    let history = |seed| {
        let Outcome { mut history, statistics, .. } = generate::run(seed, None);
        let has_xors = history.steps.iter().any(|step| matches!(step, Step::Xor(_)));
        if statistics.parities + statistics.counted + statistics.factored == 0 && !has_xors {
            history.observers = Observers::ALL;
        }
        // These fail without poisoning.
        history
            .steps
            .retain(|step| !matches!(step, Step::Clone | Step::Dump | Step::Visit | Step::Look));
        history
    };
    cheapest.values().map(|&(_, seed)| (seed, history(seed))).collect()
}

/// Returns whether the failure struck. It must either poison the solver or change no answer.
fn survives(history: &History, growths: u64) -> bool {
    let mut player = Player::new(history.observers);
    let mut replies = Vec::new();
    fail_growth_after(Some(growths));
    let played =
        history.steps.iter().try_for_each(|step| player.play(step).map(|r| replies.push(r)));
    let has_struck = fail_growth_after(None).is_none();
    if let Err(fault) = played {
        let solver = &mut player.solver;
        assert!(matches!(solver.solve(), Err(Error::Memory)), "growth {growths}: {fault}");
        assert!(matches!(solver.add(1), Err(Error::Memory)));
        assert_eq!((solver.value(1), solver.failed_assumptions()), (None, &[][..]));
    } else {
        let mut judge = Judge::new(Box::new(Reference::default()));
        let mut pairs = history.steps.iter().zip(&replies);
        let verdict = pairs.try_for_each(|(step, reply)| judge.judge(step, reply, &[]));
        if let Err(fault) = verdict.and_then(|()| judge.close_model()) {
            panic!("growth {growths}: {fault}");
        }
    }
    has_struck
}

#[test]
fn every_growth_can_fail_softly() {
    // On this thread, the growths of workers fail in turn too.
    neuroglue::refuse_threads_after(Some(0));
    for (seed, history) in cheapest_histories() {
        println!("seed {seed}");
        let growths = (0..).take_while(|&growths| survives(&history, growths)).count();
        println!("  {growths} growths");
        assert!(growths > 10);
    }
}

#[test]
fn a_clone_without_memory_leaves_the_original_whole() {
    for seed in 0..40 {
        let Outcome { history, replies, .. } = generate::run(seed, None);
        let mut player = Player::new(history.observers);
        let mut refusals = 0;
        for (step, expected) in history.steps.iter().zip(&replies) {
            assert_eq!(&player.play(step).unwrap(), expected, "seed {seed}");
            if matches!(step, Step::Solve { .. }) {
                for growths in 0.. {
                    fail_growth_after(Some(growths));
                    let clone = player.solver.try_clone();
                    if fail_growth_after(None).is_some() {
                        break;
                    }
                    assert!(matches!(clone, Err(Error::Memory)), "seed {seed}, growth {growths}");
                    refusals += 1;
                }
            }
        }
        assert!(refusals > 0 || player.solver.statistics().conflicts == 0, "seed {seed}");
    }
}
