//! SAT sweeping: proving literals fixed or equivalent within the clauses around each variable
//! (Biere, Fazekas, Fleury and Froleyks, FMCAD 2024).

mod candidates;

use candidates::{Candidates, Findings};

use super::budget::is_spent;
use super::classes::Classes;
use super::environment::{Environment, Reach};
use super::occurrences::Occurrences;
use super::substitute::substitute;
use crate::kernel::{
    Assignment, Clauses, Clock, Heap, Kernel, Lit, Source, Stopped, Var, Variables,
};
use crate::memory::List;

/// One environment takes no more ticks than this, so that a stop need not wait for it.
const MAX_ENVIRONMENT_TICKS: u64 = 300_000;
/// Sweeping pays if it finds something in one of this many environments.
const ENVIRONMENTS_A_FINDING: u64 = 1000;
/// Each finding wins this many ticks. In a miter the next one costs less than that, so a run goes on
/// to the outputs. Elsewhere findings are dearer, and do less for the search.
const PRIZE: u64 = 15_000;

#[derive(Debug, Clone, Default)]
pub struct Sweeping {
    /// Each pass over all variables reaches further than the last.
    passes: u32,
}

impl Sweeping {
    /// Disconnects the formula, and takes the variables in the fewest clauses first.
    pub fn run(
        &mut self,
        kernel: &mut Kernel,
        random: &mut fastrand::Rng,
        winnings: &mut u64,
        clock: &mut Clock,
    ) -> Result<bool, Stopped> {
        let before = clock.statistics.swept;
        let scale = self.passes.min(3);
        let reach =
            Reach { depth: (2 + scale).min(3), variables: 256 << scale, clauses: 1024 << scale };
        kernel.disconnect(clock)?;
        let Kernel { variables, assignment, clauses, .. } = kernel;
        let mut occurrences = Occurrences::new(clauses, assignment, clock)?;
        let mut schedule = Heap::empty(clauses.variables(), clock)?;
        for var in Var::all(clauses.variables()) {
            let counts = [true, false].map(|value| occurrences.count(var.with_value(value)));
            if !variables[var].swept && !counts.contains(&0) {
                schedule.set_score(var, -((counts[0] + counts[1]) as f64));
                schedule.insert(var);
            }
            clock.spend(1)?;
        }

        let mut classes = Classes::new(clauses.variables());
        let (mut environment, mut candidates) =
            (Environment::new(clauses.variables()), Candidates::default());
        // One equivalence often uncovers the next, so its representative comes next.
        let mut promising: List<Var> = List::new();
        let mut environments = 0;
        while !is_spent(clauses, clock) {
            let Some(centre) = promising.pop().or_else(|| schedule.pop()) else {
                self.passes += 1;
                variables.all_traits_mut().for_each(|traits| traits.swept = false);
                break;
            };
            if std::mem::replace(&mut variables[centre].swept, true)
                || !(classes.is_representative(centre) && assignment.is_unset(centre))
            {
                continue;
            }
            environments += 1;
            let alike =
                environment.surround(clauses.arena(), &occurrences, &classes, centre, reach, clock);
            alike.iter().for_each(|&var| variables[var].swept = true);
            candidates.settle(&mut environment, MAX_ENVIRONMENT_TICKS, random);
            let findings = &candidates.findings;
            for pair in adopt(
                variables,
                clauses,
                assignment,
                &mut occurrences,
                &environment,
                findings,
                clock,
            ) {
                occurrences.propagate(clauses, assignment, clock)?;
                let pair = pair.map(|lit| classes.find(lit));
                if let Some(kept) = replace(
                    variables,
                    clauses,
                    assignment,
                    &mut occurrences,
                    &mut classes,
                    pair,
                    clock,
                ) {
                    variables[kept].swept = false;
                    promising.push(kept);
                }
            }
            occurrences.propagate(clauses, assignment, clock)?;
            occurrences.fresh.clear();
            let won = PRIZE * (clock.statistics.swept - before);
            clock.extend_deadline(won - std::mem::replace(winnings, won));
            clock.spend(environment.work.ticks as usize)?;
        }
        drop(occurrences);
        substitute(kernel, &mut classes, clock)?;
        Ok(ENVIRONMENTS_A_FINDING * (clock.statistics.swept - before) > environments)
    }
}

/// Adds the findings to the formula as clauses. Returns the equivalences, over its variables.
fn adopt(
    variables: &Variables,
    clauses: &mut Clauses,
    assignment: &mut Assignment,
    occurrences: &mut Occurrences,
    environment: &Environment,
    findings: &Findings,
    clock: &mut Clock,
) -> List<[Lit; 2]> {
    let mut equivalences = List::new();
    let is_refuted = environment.local.clauses.is_refuted();
    if findings.units.is_empty() && findings.equivalences.is_empty() && !is_refuted {
        return equivalences;
    }
    environment.with_lemmas(clauses, |clauses| {
        if is_refuted {
            return clauses.refute();
        }
        for &unit in &findings.units {
            clauses.add(assignment, &[environment.outer(unit)], Source::Derived);
            clock.statistics.swept += 1;
        }
        for pair in &findings.equivalences {
            let [first, second] = pair.map(|lit| environment.outer(lit));
            if !(variables[first.var()].is_kept() && variables[second.var()].is_kept()) {
                occurrences.derive(clauses, assignment, &[first, !second], clock);
                occurrences.derive(clauses, assignment, &[!first, second], clock);
                clock.statistics.swept += 1;
                equivalences.push([first, second]);
            }
        }
    });
    equivalences
}

/// Rewrites the clauses of one of two equivalent literals, but for those that say so.
/// Returns the variable that stays.
fn replace(
    variables: &Variables,
    clauses: &mut Clauses,
    assignment: &mut Assignment,
    occurrences: &mut Occurrences,
    classes: &mut Classes,
    [mut kept, mut replaced]: [Lit; 2],
    clock: &mut Clock,
) -> Option<Var> {
    if variables[replaced.var()].is_kept() {
        (kept, replaced) = (replaced, kept);
    }
    if clauses.is_refuted()
        || kept.var() == replaced.var()
        || variables[replaced.var()].is_kept()
        || !(assignment.is_unset(kept.var()) && assignment.is_unset(replaced.var()))
    {
        return None;
    }
    classes.merge(replaced, kept);
    let mut rewritten = List::new();
    for (old, new) in [(replaced, kept), (!replaced, !kept)] {
        for occurrence in List::from(occurrences.live(clauses.arena(), old, clock)) {
            let literals = clauses.arena().literals(occurrence.clause);
            clock.count(literals.len());
            let is_tautology = literals.contains(&!new);
            if is_tautology && literals.len() == 2 {
                continue;
            }
            if !is_tautology {
                rewritten.clear();
                rewritten.extend(
                    literals.iter().copied().filter(|&lit| lit != old && lit != new).chain([new]),
                );
                occurrences.derive(clauses, assignment, &rewritten, clock);
            }
            occurrences.delete(clauses, occurrence.clause);
        }
    }
    Some(kept.var())
}
