//! The safe side of the calls that steer a solver, each recorded once it has taken effect.

use super::callbacks::{Fixed, Tracer};
use super::failure::Failure;
use super::handle::Inner;
use super::propagation::NeurogluePropagator;
use crate::{Call, Error, Limit, Size, Solver};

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

    pub fn connect_propagator(
        &mut self,
        propagator: Option<NeurogluePropagator>,
    ) -> Result<(), Failure> {
        let had_one = std::mem::replace(&mut self.callbacks.propagator, propagator).is_some();
        if had_one || propagator.is_none() {
            self.request(Call::DisconnectPropagator)
        } else {
            Ok(())
        }
    }

    pub fn set_listener(&mut self, listener: Option<Fixed>) -> Result<(), Failure> {
        self.callbacks.fixed = None;
        self.reading()?.report_fixed(listener.is_some())?;
        self.callbacks.fixed = listener;
        Ok(())
    }

    pub fn set_tracer(&mut self, tracer: Option<Tracer>) -> Result<(), Failure> {
        if tracer.is_some() && self.callbacks.tracer.is_none() {
            self.solver.report_proof()?;
        }
        self.callbacks.tracer = tracer;
        Ok(())
    }

    /// The solver, for a call that reads its formula. That finishes stopped work, which moves the
    /// next solve's polls, so the trace must know.
    pub fn reading(&mut self) -> Result<&mut Solver, Failure> {
        self.request(Call::WriteDimacs).map(|()| &mut self.solver)
    }

    pub fn size(&mut self, name: &str) -> Result<u64, Failure> {
        let Size { variables, irredundant, redundant } = self.reading()?.size()?;
        let sizes =
            [("variables", variables), ("irredundant", irredundant), ("redundant", redundant)];
        let size = sizes.iter().find(|size| size.0 == name).map(|size| size.1);
        size.ok_or_else(|| Failure::unknown("size", name, sizes.iter().map(|size| size.0)))
    }

    pub fn reserve(&mut self, largest: i32) -> Result<(), Failure> {
        if largest < 0 {
            return Err(Failure::Negative("largest"));
        }
        self.request(Call::Reserve(largest))
    }

    /// `clauses` and `xors` are each closed by a 0.
    pub fn add_formula(
        &mut self,
        clauses: &[i32],
        xors: &[i32],
        variables: i32,
    ) -> Result<(), Failure> {
        if self.solver.has_open_clause() {
            return Err(Error::OpenClause.into());
        }
        // First, since they may be refused.
        for closed in xors.split_inclusive(|&literal| literal == 0) {
            self.request(Call::AddXor(&closed[..closed.len() - 1]))?;
        }
        clauses.iter().try_for_each(|&literal| self.request(Call::Add(literal)))?;
        self.reserve(variables)
    }

    pub fn write_dimacs(&mut self, path: &[u8]) -> Result<(), Failure> {
        let output = self.create_file(path)?;
        Ok(self.reading()?.write_dimacs(output)?)
    }
}
