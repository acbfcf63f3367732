//! What a run of histories has covered.

use std::fmt;

use neuroglue::Answer;

use crate::history::{Reply, Step};
use crate::trial::Outcome;

#[derive(Default)]
pub struct Totals {
    pub histories: u64,
    /// Solves that were satisfiable, unsatisfiable, and cut short.
    pub answers: [u64; 3],
    /// Solves of at least 10 conflicts, and of at least 100.
    pub hard_solves: [u64; 2],
    /// Failed constraints, fixed literals, dumps, clones, flips and hidden clauses that were judged.
    pub extensions: [u64; 6],
    pub statistics: Vec<Total>,
}

pub struct Total {
    pub name: &'static str,
    pub sum: f64,
    /// In how many histories it was not zero.
    pub histories: u64,
}

impl Totals {
    pub fn add(&mut self, outcome: &Outcome) {
        self.histories += 1;
        let mut conflicts_before = 0;
        for (step, reply) in outcome.history.steps.iter().zip(&outcome.replies) {
            let [constraints, fixed, dumps, clones, flips, hidden] = &mut self.extensions;
            match reply {
                Reply::Solved(solved) => *constraints += u64::from(solved.constraint_failed),
                Reply::Inspected { facts, .. } => {
                    *fixed += facts.iter().filter_map(|fact| fact.fixed).count() as u64
                }
                Reply::Dumped(_) | Reply::Visited { .. } => *dumps += 1,
                Reply::Flipped(true) => *flips += 1,
                _ if matches!(step, Step::Hide(_)) => *hidden += 1,
                _ => *clones += u64::from(*step == Step::Clone),
            }
            let Reply::Solved(solved) = reply else { continue };
            self.answers[match solved.answer {
                Answer::Satisfiable => 0,
                Answer::Unsatisfiable => 1,
                Answer::Unknown => 2,
            }] += 1;
            for (count, least) in self.hard_solves.iter_mut().zip([10, 100]) {
                *count += u64::from(solved.conflicts - conflicts_before >= least);
            }
            conflicts_before = solved.conflicts;
        }
        for (index, (name, value)) in outcome.statistics.named().enumerate() {
            if index == self.statistics.len() {
                self.statistics.push(Total { name, sum: 0.0, histories: 0 });
            }
            self.statistics[index].sum += value;
            self.statistics[index].histories += u64::from(value != 0.0);
        }
    }
}

impl fmt::Display for Totals {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(out, "{:<28}{:>16}{:>14}", "statistic", "sum", "in histories")?;
        for Total { name, sum, histories } in &self.statistics {
            writeln!(out, "{name:<28}{sum:>16.0}{histories:>14}")?;
        }
        let ([sat, unsat, unknown], [tens, hundreds]) = (self.answers, self.hard_solves);
        writeln!(out, "solves: {sat} satisfiable, {unsat} unsatisfiable, {unknown} cut short")?;
        let [constraints, fixed, dumps, clones, flips, hidden] = self.extensions;
        writeln!(
            out,
            "{constraints} failed constraints, {fixed} fixed, {dumps} dumps, {clones} clones, \
             {flips} flips, {hidden} hidden clauses"
        )?;
        write!(out, "solves of 10 conflicts or more: {tens}; of 100 or more: {hundreds}")
    }
}
