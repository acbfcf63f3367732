//! The writers of hinted formats, as one.

use super::events::Journal;
use super::fault::Checked;
use super::lidrup::Lidrup;
use super::lrat::Lrat;
use super::step::Step;
use crate::formats::output::Output;

/// Every writer that needs numbers and hints.
#[derive(Default)]
pub(super) struct HintedWriters {
    pub(super) lrat: Vec<Lrat>,
    pub(super) lidrup: Vec<Lidrup>,
    pub(super) journal: Option<Journal>,
}

impl HintedWriters {
    pub(super) fn is_empty(&self) -> bool {
        self.lrat.is_empty() && self.lidrup.is_empty() && self.journal.is_none()
    }

    pub(super) fn write(&mut self, step: &Step) -> Checked {
        self.journal.iter_mut().for_each(|journal| journal.write(step));
        self.lrat.iter_mut().try_for_each(|writer| writer.write(step))?;
        self.lidrup.iter_mut().try_for_each(|writer| writer.write(step))
    }

    pub(super) fn outputs(&mut self) -> impl Iterator<Item = &mut Output> {
        self.lrat.iter_mut().map(Lrat::output).chain(self.lidrup.iter_mut().map(Lidrup::output))
    }
}
