//! Handing the current formula out: as DIMACS, or clause by clause.

use std::iter::once;

use super::engine::{Engine, is_open};
use super::{Error, Solver};
use crate::external::Sight;
use crate::kernel::{ClauseRef, Clauses, Clock, Kind, Lit, Numbering, Place, StableLit};
use crate::memory::List;
use crate::proof::{Output, closed_clauses};

impl Solver {
    /// Writes a formula with the same models as the closed clauses so far: the units, the
    /// simplified clauses, those of removed variables, and those added since the last solve.
    /// Learned clauses and assumptions are left out. The last answer stays readable.
    ///
    /// The clauses of XOR constraints may have variables above [`Self::variables`], which the
    /// others decide. What variable addition has replaced is written as it was before.
    pub fn write_dimacs(&mut self, mut output: Output) -> Result<(), Error> {
        let variables = self.written_variables()?;
        self.finish_rebuild()?;
        self.reading(|engine| {
            let mut count = 0;
            visit_all(engine, |_| count += 1);
            output.bytes(format!("p cnf {variables} {count}\n").as_bytes());
            let mut outcome = Ok(());
            visit_all(engine, |clause| {
                if outcome.is_ok() {
                    output.decimal_list(clause);
                    output.bytes(b"\n");
                    outcome = output.flush_if_full();
                }
            });
            Ok(outcome.and_then(|()| output.flush())?)
        })?
    }

    /// The largest variable that a formula which is written or visited may have.
    pub fn written_variables(&self) -> Result<i32, Error> {
        self.engine.written_variables()
    }

    /// Shows `visit` the simplified formula, clause by clause, until it returns false. Returns
    /// whether it saw them all. It first takes in the clauses that wait, as [`Self::propagate`] does.
    ///
    /// Of the fixed variables, only those that are frozen or observed have their unit here. With
    /// the clauses of [`Self::visit_witnesses`], the formula has the models of the user's.
    pub fn visit_clauses(&mut self, mut visit: impl FnMut(&[i32]) -> bool) -> Result<bool, Error> {
        self.ready_for_visit()?;
        self.reading(|engine| {
            if engine.kernel.clauses.is_refuted() {
                return visit(&[]);
            }
            let mut goes_on = units(engine, true).all(|unit| visit(&[unit]));
            let (mut rest, mut writer) = (List::new(), Writer::of(engine));
            let mut visit_open = |clause: &[StableLit]| {
                if goes_on && clause.iter().all(|&lit| fixed(engine, lit) != Some(true)) {
                    rest.clear();
                    rest.extend(clause.iter().copied().filter(|&lit| fixed(engine, lit).is_none()));
                    goes_on = writer.write(&rest).is_none_or(&mut visit);
                }
            };
            if engine.kernel.clauses.originals().is_some() {
                visit_removed(engine, &mut visit_open);
            }
            visit_irredundant(engine, &mut visit_open);
            goes_on
        })
    }

    /// As [`Self::visit_clauses`], for the clauses that simplification has set aside, in that order
    /// or `backward`. To extend a model of the simplified formula, go backward, and make the first
    /// literal of each false clause true.
    pub fn visit_witnesses(
        &mut self,
        backward: bool,
        mut visit: impl FnMut(&[i32]) -> bool,
    ) -> Result<bool, Error> {
        self.ready_for_visit()?;
        self.reading(|engine| {
            if engine.kernel.clauses.is_refuted() {
                return true;
            }
            let (mut all, mut writer) = (List::new(), Writer::of(engine));
            // Their order means nothing without the added variables, so they count as clauses then.
            if engine.kernel.clauses.originals().is_none() {
                visit_removed(engine, |clause| {
                    all.extend(writer.write(clause).into_iter().flatten().copied().chain([0]));
                });
            }
            all.extend(units(engine, false).flat_map(|unit| [unit, 0]));
            let mut all = closed_clauses(&all);
            if backward { all.rev().all(visit) } else { all.all(&mut visit) }
        })
    }

    pub(crate) fn has_open_clause(&self) -> bool {
        is_open(self.engine.queue.waiting())
    }

    fn ready_for_visit(&mut self) -> Result<(), Error> {
        if self.has_open_clause() {
            return Err(Error::OpenClause);
        }
        self.written_variables()?;
        self.propagate().and_then(|_| self.finish_rebuild())
    }

    #[inline]
    pub(super) fn finish_rebuild(&mut self) -> Result<(), Error> {
        self.guarded(|engine, _, statistics| {
            Clock::unstoppable(statistics, |clock| engine.finish_rebuild(clock))
        })
    }
}

impl Engine {
    pub(super) fn written_variables(&self) -> Result<i32, Error> {
        let links = self.kernel.variables.numbering().links();
        self.variables().checked_add(links).ok_or(Error::NoSpareVariables)
    }
}

/// Turns clauses into the numbers that are handed out.
struct Writer<'a> {
    numbering: &'a Numbering,
    largest: i32,
    written: List<i32>,
}

impl<'a> Writer<'a> {
    fn of(engine: &'a Engine) -> Self {
        let numbering = engine.kernel.variables.numbering();
        Self { numbering, largest: engine.variables(), written: List::new() }
    }

    /// `None` for a clause with a variable of variable addition, which the originals make needless.
    fn write(&mut self, clause: &[StableLit]) -> Option<&[i32]> {
        self.written.clear();
        self.written
            .extend(clause.iter().map_while(|&it| self.numbering.written(it, self.largest)));
        (self.written.len() == clause.len()).then_some(&self.written)
    }
}

fn visit_all(engine: &Engine, mut visit: impl FnMut(&[i32])) {
    if engine.kernel.clauses.is_refuted() {
        return visit(&[]);
    }
    let mut writer = Writer::of(engine);
    let mut visit = |clause: &[StableLit]| writer.write(clause).into_iter().for_each(&mut visit);
    fixed_literals(engine).for_each(|unit| visit(&[unit]));
    visit_removed(engine, &mut visit);
    visit_irredundant(engine, &mut visit);
    engine.queue.clauses().for_each(visit);
}

fn fixed(engine: &Engine, lit: StableLit) -> Option<bool> {
    Sight::of(&engine.kernel)
        .fixed_at(engine.kernel.variables.numbering().place(lit), lit.is_positive())
}

fn fixed_literals(engine: &Engine) -> impl Iterator<Item = StableLit> {
    let seen = engine.kernel.variables.numbering().seen();
    seen.filter_map(|lit| Some(if fixed(engine, lit)? { lit } else { !lit }))
}

/// The fixed literals of the variables that the user keeps, or of the others.
fn units(engine: &Engine, of_kept: bool) -> impl Iterator<Item = i32> {
    let (numbering, largest) = (engine.kernel.variables.numbering(), engine.variables());
    let written = fixed_literals(engine).filter_map(move |lit| numbering.written(lit, largest));
    written.filter(move |&unit| {
        let is_observed = engine.search.link.as_ref().is_some_and(|link| link.observes(unit));
        (engine.hints.is_frozen(unit) || is_observed) == of_kept
    })
}

/// The clauses of removed variables, in the order of removal, each with that variable first.
pub(super) fn visit_removed(engine: &Engine, mut visit: impl FnMut(&[StableLit])) {
    let (numbering, models) = (engine.kernel.variables.numbering(), &engine.kernel.models);
    let removed = numbering.seen().filter_map(|lit| match numbering.place(lit) {
        Place::Removed(record) => Some((lit, record)),
        _ => None,
    });
    let (mut removed, mut clause) = (List::from_iter(removed), List::new());
    removed.sort_unstable_by_key(|&(_, record)| models.removal_order(record));
    for (positive, record) in removed {
        for lit in [positive, !positive] {
            for others in models.removed_clauses(record, lit.is_positive()) {
                clause.clear();
                clause.extend(once(lit).chain(others.iter().copied()));
                visit(&clause);
            }
        }
    }
}

fn visit_irredundant(engine: &Engine, mut visit: impl FnMut(&[StableLit])) {
    let (numbering, mut stable) = (engine.kernel.variables.numbering(), List::new());
    match engine.kernel.clauses.originals() {
        Some(originals) => originals.for_each(visit),
        None => visit_dense(&engine.kernel.clauses, Kind::Irredundant, |clause| {
            stable.clear();
            stable.extend(clause.iter().map(|&lit| numbering.stable(lit)));
            visit(&stable);
        }),
    }
}

/// The clauses of one kind in a connected formula.
pub(super) fn visit_dense(clauses: &Clauses, kind: Kind, mut visit: impl FnMut(&[Lit])) {
    let is_redundant = kind == Kind::Redundant;
    for lit in Lit::all(clauses.variables()) {
        for watch in clauses.watches().of(lit) {
            if watch.is_binary()
                && watch.is_redundant_binary() == is_redundant
                && lit < watch.blocker
            {
                visit(&[lit, watch.blocker]);
            }
        }
    }
    let mut cursor = ClauseRef::default();
    while let Some(clause) = clauses.arena().next_live(&mut cursor) {
        if clauses.arena().is_redundant(clause) == is_redundant {
            visit(clauses.arena().literals(clause));
        }
    }
}
