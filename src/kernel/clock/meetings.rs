//! The clock of a member of a team. Meetings are held at polls, so that long work keeps nobody waiting.

use std::time::Instant;

use super::Clock;
use crate::kernel::exchange::{Meeting, Port};

impl Clock<'_> {
    /// From now on, a poll also stops once another member has called the solve off.
    pub fn attach(&mut self, port: Box<Port>) {
        let interval = self.interval.min(port.shortest_gap());
        self.team = Some((port, std::mem::replace(&mut self.interval, interval)));
        self.next_poll = self.next_poll.min(self.ticks() + interval);
    }

    pub fn detach(&mut self) -> Box<Port> {
        let (port, interval) = self.team.take().expect("a port is attached");
        self.interval = interval;
        port
    }

    /// Whether clauses may wait to be sent or imported.
    #[inline]
    pub fn is_trade_due(&self) -> bool {
        self.is_trade_due
    }

    #[inline]
    pub fn call_for_trade(&mut self) {
        self.is_trade_due = true;
    }

    /// Returns the port, if there is one.
    pub fn start_trade(&mut self) -> Option<&mut Port> {
        self.is_trade_due = false;
        self.team.as_mut().map(|(port, _)| &mut **port)
    }

    /// Counts the time of a wait for other members.
    pub fn waiting(&mut self, wait: impl FnOnce()) {
        let started = Instant::now();
        wait();
        self.statistics.waiting_seconds += started.elapsed().as_secs_f64();
    }

    /// Holds a meeting, if one is due. Returns whether the solve has been called off.
    pub(super) fn meet(&mut self) -> bool {
        let Some((mut port, interval)) = self.team.take() else { return false };
        let mut meeting = Meeting::Held;
        if port.convene(self.ticks()) {
            self.is_trade_due = true;
            meeting = port.meet();
            while meeting == Meeting::Early && !self.is_interrupted() {
                self.waiting(|| port.rest());
                meeting = port.meet();
            }
        }
        self.team = Some((port, interval));
        meeting == Meeting::Last
    }
}
