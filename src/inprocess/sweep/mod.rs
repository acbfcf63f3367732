//! SAT sweeping: proving literals fixed or equivalent within the clauses around each variable
//! (Biere, Fazekas, Fleury and Froleyks, FMCAD 2024).

mod candidates;
mod environment;

use candidates::{Candidates, Findings};
use environment::{Environment, Reach};

use super::budget::Meter;
use super::classes::Classes;
use super::occurrences::Occurrences;
use super::substitute::substitute;
use crate::kernel::{Heap, Kernel, Lit, Stopped, Var, variables};
use crate::memory::List;

/// One environment takes no more ticks than this, so that a stop need not wait for it.
const MAX_ENVIRONMENT_TICKS: u64 = 300_000;
/// Sweeping pays if it finds something in one of this many environments.
const ENVIRONMENTS_A_FINDING: u64 = 1000;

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
        meter: &mut Meter,
    ) -> Result<bool, Stopped> {
        let before = kernel.statistics.swept;
        let scale = self.passes.min(3);
        let reach =
            Reach { depth: (2 + scale).min(3), variables: 256 << scale, clauses: 1024 << scale };
        let mut occurrences = Occurrences::new(kernel, meter.poller)?;
        let mut schedule = Heap::empty(kernel, meter.poller)?;
        for var in variables(kernel.variables()) {
            let counts = [true, false].map(|value| occurrences.count(var.with_value(value)));
            if !kernel.traits[var].swept && !counts.contains(&0) {
                schedule.set_score(var, -((counts[0] + counts[1]) as f64));
                schedule.insert(var);
            }
            meter.spend(kernel, 1)?;
        }

        let mut classes = Classes::new(kernel);
        let (mut environment, mut candidates) = (Environment::new(kernel), Candidates::default());
        // One equivalence often uncovers the next, so its representative comes next.
        let mut promising: List<Var> = List::new();
        let mut environments = 0;
        while !meter.is_spent(kernel) {
            let Some(centre) = promising.pop().or_else(|| schedule.pop()) else {
                self.passes += 1;
                kernel.traits.iter_mut().for_each(|traits| traits.swept = false);
                break;
            };
            if std::mem::replace(&mut kernel.traits[centre].swept, true)
                || !(classes.is_representative(centre) && kernel.trail.is_unset(centre))
            {
                continue;
            }
            environments += 1;
            environment.surround(kernel, &occurrences, &classes, centre, reach);
            candidates.settle(&mut environment, MAX_ENVIRONMENT_TICKS, random);
            let findings = &candidates.findings;
            for [representative, replaced] in
                adopt(kernel, &mut occurrences, &environment, findings)
            {
                occurrences.propagate(kernel, meter.poller)?;
                let [representative, replaced] =
                    [representative, replaced].map(|lit| classes.find(lit));
                if let Some(kept) =
                    replace(kernel, &mut occurrences, &mut classes, representative, replaced)
                {
                    kernel.traits[kept].swept = false;
                    promising.push(kept);
                }
            }
            occurrences.propagate(kernel, meter.poller)?;
            occurrences.fresh.clear();
            meter.spend(kernel, environment.local.statistics.ticks as usize)?;
        }
        drop(occurrences);
        substitute(kernel, &mut classes, meter.poller)?;
        Ok(ENVIRONMENTS_A_FINDING * (kernel.statistics.swept - before) > environments)
    }
}

/// Adds the findings to the formula as clauses. Returns the equivalences, over its variables.
fn adopt(
    kernel: &mut Kernel,
    occurrences: &mut Occurrences,
    environment: &Environment,
    findings: &Findings,
) -> List<[Lit; 2]> {
    let mut equivalences = List::new();
    let is_refuted = environment.local.is_refuted();
    if findings.units.is_empty() && findings.equivalences.is_empty() && !is_refuted {
        return equivalences;
    }
    environment.lemmas.iter().for_each(|lemma| kernel.log.derived(&kernel.numbering, lemma));
    if is_refuted {
        kernel.refute();
        return equivalences;
    }
    for &unit in &findings.units {
        kernel.derive_unit(environment.outer(unit));
        kernel.statistics.swept += 1;
    }
    for pair in &findings.equivalences {
        let [first, second] = pair.map(|lit| environment.outer(lit));
        if !(kernel.traits[first.var()].is_kept() && kernel.traits[second.var()].is_kept()) {
            occurrences.derive(kernel, &[first, !second]);
            occurrences.derive(kernel, &[!first, second]);
            kernel.statistics.swept += 1;
            equivalences.push([first, second]);
        }
    }
    // A checker may count a unit as gone when one of its copies is deleted.
    let long_lemmas = environment.lemmas.iter().filter(|lemma| lemma.len() > 1);
    long_lemmas.for_each(|lemma| kernel.log.deleted(&kernel.numbering, lemma));
    equivalences
}

/// Rewrites the clauses of one of two equivalent literals, but for those that say so.
/// Returns the variable that stays.
fn replace(
    kernel: &mut Kernel,
    occurrences: &mut Occurrences,
    classes: &mut Classes,
    mut kept: Lit,
    mut replaced: Lit,
) -> Option<Var> {
    if kernel.traits[replaced.var()].is_kept() {
        (kept, replaced) = (replaced, kept);
    }
    if kernel.is_refuted()
        || kept.var() == replaced.var()
        || kernel.traits[replaced.var()].is_kept()
        || !(kernel.trail.is_unset(kept.var()) && kernel.trail.is_unset(replaced.var()))
    {
        return None;
    }
    classes.merge(replaced, kept);
    let mut rewritten = List::new();
    for (old, new) in [(replaced, kept), (!replaced, !kept)] {
        for occurrence in List::from(occurrences.live(kernel, old)) {
            let literals = kernel.arena.literals(occurrence.clause);
            kernel.statistics.ticks += literals.len() as u64;
            let is_tautology = literals.contains(&!new);
            if is_tautology && literals.len() == 2 {
                continue;
            }
            if !is_tautology {
                rewritten.clear();
                rewritten.extend(
                    literals.iter().copied().filter(|&lit| lit != old && lit != new).chain([new]),
                );
                occurrences.derive(kernel, &rewritten);
            }
            occurrences.delete(kernel, occurrence.clause);
        }
    }
    Some(kept.var())
}
