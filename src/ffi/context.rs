//! What a propagator's or a listener's calls on its own handle reach.

use super::failure::{Failure, caught};
use super::recorder::Recorder;
use crate::{Call, Control, Error, Reply};

/// It lives on the stack of one callback.
pub struct Context<'a, 'control> {
    pub control: &'a mut Control<'control>,
    pub recorder: &'a mut Recorder,
    /// A request found no memory. The host may never notice, so the solve must not go on.
    pub has_lost_request: bool,
}

impl<'control> Context<'_, 'control> {
    /// Makes one of the calls that a callback may make.
    pub fn apply(&mut self, call: Call) -> Result<Reply, Failure> {
        let (request, literal): (fn(&mut _, i32) -> _, _) = match call {
            Call::Observe(literal) => (Control::observe, literal),
            Call::Unobserve(literal) => (Control::unobserve, literal),
            Call::Phase(literal) => (Control::phase, literal),
            Call::Unphase(literal) => (Control::unphase, literal),
            Call::Variables => return Ok(Reply::Number(self.control.variables())),
            Call::Fixed(literal) => {
                let sign =
                    self.control.fixed(literal).map_or(0, |is_true| if is_true { 1 } else { -1 });
                return Ok(Reply::Number(sign));
            }
            _ => return Err(Failure::Busy),
        };
        self.request(|control| Ok(request(control, literal)?))?;
        self.recorder.record(call, Reply::Nothing);
        Ok(Reply::Nothing)
    }

    pub fn force_backtrack(&mut self, level: usize) -> Result<(), Failure> {
        self.request(|control| {
            control.force_backtrack(level).then_some(()).ok_or(Failure::Misplaced)
        })
    }

    /// No unwind may pass through the host's callback.
    fn request(
        &mut self,
        work: impl FnOnce(&mut Control<'control>) -> Result<(), Failure>,
    ) -> Result<(), Failure> {
        let outcome = caught(|| work(self.control));
        self.has_lost_request |= matches!(outcome, Err(Failure::Solver(Error::Memory)));
        outcome
    }
}
