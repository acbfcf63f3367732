//! The safe side of the calls that steer a solver, each recorded once it has taken effect.

use super::failure::Failure;
use super::handle::Inner;
use crate::{Call, Limit, Reply};

impl Inner {
    pub fn request(&mut self, call: Call) -> Result<(), Failure> {
        let reply = self.solver.apply(call, &mut ())?;
        self.recorder.record(call, reply);
        Ok(())
    }

    pub fn limit(&mut self, name: &str, value: i64) -> Result<(), Failure> {
        let names = Limit::ALL.iter().map(|limit| limit.name());
        let limit = Limit::ALL.iter().find(|limit| limit.name() == name);
        let &limit = limit.ok_or_else(|| Failure::unknown("limit", name, names))?;
        self.request(Call::Limit(limit, value.try_into().ok()))
    }

    /// Returns whether the clauses are known to have no model.
    pub fn propagate(&mut self) -> Result<bool, Failure> {
        // Where it does nothing, the trace need not know.
        if let reply @ Reply::Flag(true) = self.solver.apply(Call::Propagate, &mut ())? {
            self.recorder.record(Call::Propagate, reply);
        }
        Ok(self.solver.is_refuted())
    }

    pub fn reserve(&mut self, largest: i32) -> Result<(), Failure> {
        if largest < 0 {
            return Err(Failure::Negative("largest"));
        }
        self.request(Call::Reserve(largest))
    }

    pub fn write_dimacs(&mut self, path: &[u8]) -> Result<(), Failure> {
        let output = self.create_file(path)?;
        // Also if writing fails: it finishes stopped work, which moves the next solve's polls.
        self.recorder.record(Call::WriteDimacs, Reply::Nothing);
        Ok(self.solver.write_dimacs(output)?)
    }
}
