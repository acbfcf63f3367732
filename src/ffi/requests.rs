//! The safe side of the calls that steer a solver, each recorded once it has taken effect.

use super::failure::Failure;
use super::handle::Inner;
use crate::formats::trace::Call;
use crate::{Error, Limit, Solver};

impl Inner {
    pub fn limit(&mut self, name: &str, value: i64) -> Result<(), Failure> {
        let names = Limit::ALL.iter().map(|limit| limit.name());
        let limit = Limit::ALL.iter().find(|limit| limit.name() == name);
        let &limit = limit.ok_or_else(|| Failure::unknown("limit", name, names))?;
        let most = value.try_into().ok();
        self.solver.limit(limit, most);
        self.recorder.record(Call::Limit { limit, most });
        Ok(())
    }

    pub fn hint(
        &mut self,
        give: fn(&mut Solver, i32) -> Result<(), Error>,
        as_recorded: fn(i32) -> Call<'static>,
        literal: i32,
    ) -> Result<(), Failure> {
        give(&mut self.solver, literal)?;
        self.recorder.record(as_recorded(literal));
        Ok(())
    }

    /// Returns whether the clauses are known to have no model.
    pub fn propagate(&mut self) -> Result<bool, Failure> {
        if self.solver.propagate()? {
            self.recorder.record(Call::Propagate);
        }
        Ok(self.solver.is_refuted())
    }

    pub fn reserve(&mut self, largest: i32) -> Result<(), Failure> {
        if largest < 0 {
            return Err(Failure::Negative("largest"));
        }
        self.solver.reserve(largest);
        self.recorder.record(Call::Reserve(largest));
        Ok(())
    }

    pub fn write_dimacs(&mut self, path: &[u8]) -> Result<(), Failure> {
        let output = self.create_file(path)?;
        // Also if writing fails: it finishes stopped work, which moves the next solve's polls.
        self.recorder.record(Call::WriteDimacs);
        Ok(self.solver.write_dimacs(output)?)
    }
}
