//! Judges what the solver says of its formula, as opposed to its answers.

use rustc_hash::FxHashSet;

use super::reference::Reference;
use super::{FIRST_LINK, Judge, Oracle, negated};
use crate::history::{Fact, Fault, Kind};

impl Judge {
    pub(super) fn judge_fact(&mut self, literal: i32, fact: Fact) -> Result<(), Fault> {
        self.hints.judge(self.dense_or_unseen(literal), fact)?;
        let Some(is_true) = fact.fixed else { return Ok(()) };
        let unit = if is_true { literal } else { -literal };
        Kind::WrongFixed.unless(self.is_implied(&[unit]), || format!("{unit} is not implied"))
    }

    /// Each formula must imply every clause that only the other has.
    pub(super) fn judge_dump(&mut self, dump: &[Vec<i32>]) -> Result<(), Fault> {
        if self.has_xors {
            return self.judge_linked_dump(dump);
        }
        let given: FxHashSet<Vec<i32>> = self.clauses.iter().cloned().map(as_set).collect();
        let (mut dumped, mut reference) = (FxHashSet::default(), Reference::default());
        for clause in dump {
            let dense = as_set(clause.iter().map(|&lit| self.dense_or_unseen(lit)).collect());
            Kind::WrongDump.unless(given.contains(&dense) || self.is_implied(clause), || {
                format!("{clause:?} is not implied")
            })?;
            reference.add_clause(&dense);
            dumped.insert(dense);
        }
        let is_lost = |clause: &&Vec<i32>| reference.is_satisfiable(&negated(clause));
        let lost = given.difference(&dumped).filter(is_lost).count();
        Kind::WrongDump.unless(lost == 0, || format!("{lost} clauses are lost"))
    }

    /// The links have no meaning to the judge. So of the clauses with one, it knows only whether one
    /// model of its own extends to them.
    fn judge_linked_dump(&mut self, dump: &[Vec<i32>]) -> Result<(), Fault> {
        let (mut given, mut dumped) = (Reference::default(), Reference::default());
        self.clauses.iter().for_each(|clause| given.add_clause(clause));
        let count = self.dense.len() as i32;
        for clause in dump {
            let is_link = |lit: &i32| lit.abs() >= FIRST_LINK;
            let dense = |lit: &i32| match is_link(lit) {
                true => lit + lit.signum() * (count - FIRST_LINK),
                false => self.dense_or_unseen(*lit),
            };
            let dense = as_set(clause.iter().map(dense).collect());
            let may_stand = clause.iter().any(is_link) || !given.is_satisfiable(&negated(&dense));
            Kind::WrongDump.unless(may_stand, || format!("{clause:?} is not implied"))?;
            dumped.add_clause(&dense);
        }
        let lost = self.clauses.iter().filter(|it| dumped.is_satisfiable(&negated(it))).count();
        Kind::WrongDump.unless(lost == 0, || format!("{lost} clauses are lost"))?;
        let keeps_model = !given.is_satisfiable(&[]) || dumped.is_satisfiable(&given.model(count));
        Kind::WrongDump.unless(keeps_model, || "a model is lost".into())
    }
}

fn as_set(mut clause: Vec<i32>) -> Vec<i32> {
    clause.sort_unstable();
    clause.dedup();
    clause
}
