//! Makes a failing history short, by delta debugging (Zeller and Hildebrandt, TSE 2002).

use rustc_hash::FxHashMap;

use crate::history::{History, Observers, Step};

/// Returns a history that `fails`, and from which no single step or literal can go.
pub fn shrink(history: History, fails: impl FnMut(&History) -> bool) -> History {
    let mut shrinker = Shrinker { best: history, fails };
    loop {
        let before = shrinker.best.clone();
        shrinker.attempt(|history| history.observers = Observers::default());
        shrinker.drop_runs(|history| Some(&mut history.steps));
        for index in 0..shrinker.best.steps.len() {
            shrinker.drop_runs(|history| history.steps[index].literals_mut());
            if matches!(shrinker.best.steps[index], Step::Solve { stop_at: Some(_) }) {
                shrinker.attempt(|history| history.steps[index] = Step::Solve { stop_at: None });
            }
        }
        shrinker.attempt(renumber);
        if shrinker.best == before {
            return before;
        }
    }
}

struct Shrinker<F> {
    best: History,
    fails: F,
}

impl<F: FnMut(&History) -> bool> Shrinker<F> {
    /// Keeps a change if the history still fails.
    fn attempt(&mut self, change: impl FnOnce(&mut History)) {
        let mut changed = self.best.clone();
        change(&mut changed);
        if changed != self.best && (self.fails)(&changed) {
            self.best = changed;
        }
    }

    /// Drops ever shorter runs of the items of a list, last first.
    fn drop_runs<T>(&mut self, list: impl Fn(&mut History) -> Option<&mut Vec<T>>) {
        let mut run = list(&mut self.best).map_or(0, |items| items.len());
        while run > 0 {
            let length = list(&mut self.best).map_or(0, |items| items.len());
            for start in (0..length).step_by(run).rev() {
                self.attempt(|history| {
                    if let Some(items) = list(history) {
                        items.drain(start..items.len().min(start + run));
                    }
                });
            }
            run /= 2;
        }
    }
}

/// Numbers the variables from 1 without gaps, in the order that they had.
fn renumber(history: &mut History) {
    let lists = history.steps.iter_mut().filter_map(|step| match step {
        Step::Flip(literal) => Some(std::slice::from_mut(literal)),
        _ => step.literals_mut().map(Vec::as_mut_slice),
    });
    let literals: Vec<&mut i32> = lists.flatten().collect();
    let mut variables: Vec<i32> = literals.iter().map(|literal| literal.abs()).collect();
    variables.sort_unstable();
    variables.dedup();
    let numbers: FxHashMap<i32, i32> = variables.into_iter().zip(1..).collect();
    for literal in literals {
        *literal = numbers[&literal.abs()] * literal.signum();
    }
}
