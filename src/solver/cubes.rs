//! Splitting a query into cubes, for cube and conquer (Heule, Kullmann, Wieringa and Biere, HVC 2011).
//!
//! It is made of ordinary calls, so a trace records it and a proof covers it.

use super::engine::is_open;
use super::{Answer, Call, Error, Outcome, Reply, Solver};
use crate::Host;
use crate::memory::List;

/// What [`Solver::generate_cubes`] has made of a query.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Cubes {
    answer: Answer,
    /// Each cube is closed by a 0.
    literals: Vec<i32>,
}

impl Cubes {
    /// `Unknown`, unless splitting has settled the query. Then there is no cube, and the model or the
    /// failed assumptions can be read as after a solve.
    pub fn answer(&self) -> Answer {
        self.answer
    }

    /// Each cube's literals, without the assumptions. Neighbours share their first ones.
    pub fn iter(&self) -> impl Iterator<Item = &[i32]> {
        self.literals.split_inclusive(|&it| it == 0).map(|closed| &closed[..closed.len() - 1])
    }

    pub(crate) fn into_closed(self) -> Vec<i32> {
        self.literals
    }
}

/// The assumptions and the constraint that waited for the next solve.
pub(crate) struct Splitter {
    assumptions: List<i32>,
    constraint: List<i32>,
}

/// A literal of the cube at hand.
struct Branch {
    literal: i32,
    is_second: bool,
    /// How many literals the cubes had when its first side began.
    start: usize,
}

impl Solver {
    /// Splits the query into cubes of up to `depth` literals. They exclude each other, and every model
    /// extends one. A proof gets a lemma against each part that is left out.
    ///
    /// It takes the place of a solve, as [`Self::simplify`] does. After a stop, the cubes are coarser.
    pub fn generate_cubes(&mut self, depth: u32, host: &mut dyn Host) -> Result<Cubes, Error> {
        let splitter = self.splitter()?;
        let split =
            std::panic::AssertUnwindSafe(|| splitter.split(depth, |call| self.apply(call, host)));
        std::panic::catch_unwind(split).unwrap_or_else(|payload| Err(Error::from_unwind(&*payload)))
    }

    pub(crate) fn splitter(&self) -> Result<Splitter, Error> {
        if self.has_open_clause() || is_open(&self.engine.constraint) {
            return Err(Error::OpenClause);
        }
        self.reading(|engine| {
            let numbering = engine.kernel.variables.numbering();
            let constraint = engine.constraint.iter().filter_map(|&lit| numbering.user(lit));
            Splitter { assumptions: self.assumptions().collect(), constraint: constraint.collect() }
        })
    }
}

impl Splitter {
    /// `apply` makes each call on the solver.
    pub(crate) fn split(
        &self,
        depth: u32,
        mut apply: impl FnMut(Call) -> Result<Reply, Error>,
    ) -> Result<Cubes, Error> {
        let (mut path, mut cubes) = (List::<Branch>::new(), List::new());
        let (mut call, mut is_stopped) = (Call::Simplify(0), false);
        apply(Call::ResetAssumptions)?;
        loop {
            let outcome =
                if is_stopped { Outcome::Unknown } else { self.ask(&path, call, &mut apply)? };
            is_stopped |= matches!(outcome, Outcome::Stopped { .. });
            match outcome.answer() {
                Answer::Satisfiable => {
                    return Ok(Cubes { answer: Answer::Satisfiable, literals: Vec::new() });
                }
                Answer::Unsatisfiable => {}
                Answer::Unknown => {
                    let may_split =
                        !is_stopped && call != Call::Solve && path.len() < depth as usize;
                    let literal = if may_split { apply(Call::Lookahead)?.number() } else { 0 };
                    if literal != 0 {
                        path.push(Branch { literal, is_second: false, start: cubes.len() });
                        continue;
                    }
                    cubes.extend(path.iter().map(|branch| branch.literal).chain([0]));
                }
            }
            let Some(next) = advance(&mut path, cubes.len()) else { break };
            call = next;
        }
        let answer = if cubes.is_empty() { Answer::Unsatisfiable } else { Answer::Unknown };
        Ok(Cubes { answer, literals: cubes.into_vec() })
    }

    fn ask(
        &self,
        path: &[Branch],
        call: Call,
        apply: &mut impl FnMut(Call) -> Result<Reply, Error>,
    ) -> Result<Outcome, Error> {
        let assumed = self.assumptions.iter().chain(path.iter().map(|branch| &branch.literal));
        let constrained = self.constraint.iter().map(|&it| Call::Constrain(it));
        for call in assumed.map(|&it| Call::Assume(it)).chain(constrained) {
            apply(call)?;
        }
        Ok(if let Reply::Outcome(outcome) = apply(call)? { outcome } else { Outcome::Unknown })
    }
}

/// Moves on to the next cube, and returns the call to make under it. Where both sides of a split
/// have been refuted, a solve soon shows the same of the cube above them, with its core and its lemma.
fn advance(path: &mut List<Branch>, literals: usize) -> Option<Call<'static>> {
    loop {
        let Branch { literal, is_second, start } = path.pop()?;
        if !is_second {
            path.push(Branch { literal: -literal, is_second: true, start });
            return Some(Call::Simplify(0));
        }
        if start == literals {
            return Some(Call::Solve);
        }
    }
}
