//! One member's end of the exchange.

use std::sync::Arc;
use std::time::Duration;

use super::board::Board;
use super::packet::{Link, Packet};
use crate::memory::{List, grow, set_thrift, shared};

/// The gap between two meetings grows to this part of the time so far, up to this many ticks. A tick
/// does not take equally long in all members, and a long solve can afford the slack to even that out.
const GAP_SHARE: u64 = 128;
const LONGEST_GAP: u64 = 1 << 20;
/// How many gaps the horizon lies behind.
const GAPS_BEHIND: u64 = 4;
/// Packets come and go between a member's freed tables, so the allocator seldom merges those and uses
/// them again. A solve of this many ticks can afford to give their pages back.
const THRIFT_DELAY: u64 = 1 << 24;

/// What a member does while it waits for the others.
pub struct Rest {
    /// How long it may sleep before it asks its host again.
    pub patience: Duration,
    /// Returns whether it has had something to do in place of sleeping.
    pub occupation: Box<dyn Fn() -> bool + Send>,
}

/// What has come of a meeting.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Meeting {
    /// The search goes on. There may be packets to take.
    Held,
    /// A member has called the solve off.
    Last,
    /// One of the others is behind: rest, and try again.
    Early,
}

pub struct Port {
    board: Arc<Board>,
    seat: usize,
    /// Where it reads each member's packets. At its own seat, where it writes.
    links: Vec<Arc<Link>>,
    /// By their stamps and senders, which is the same order in every run.
    arrived: Vec<(u64, usize, Arc<Packet>)>,
    rest: Rest,
    /// The member's ticks at time 0.
    origin: u64,
    shortest_gap: u64,
    /// The latest time that it has told the others.
    told: u64,
    /// The stamp of its last packet.
    sent: u64,
    horizon: u64,
}

impl Port {
    /// The board of a solve, and a port for each of its members.
    pub fn all(members: usize, shortest_gap: u64) -> (Arc<Board>, impl Iterator<Item = Self>) {
        let board = shared(Board::new(members));
        let links: List<_> = (0..members).map(|_| shared(Link::default())).collect();
        let ports = (0..members).map({
            let board = board.clone();
            move |seat| Self {
                board: board.clone(),
                seat,
                links: links.clone().into_vec(),
                arrived: Vec::new(),
                rest: Rest { patience: Duration::MAX, occupation: Box::new(|| false) },
                origin: 0,
                shortest_gap,
                told: 0,
                sent: 0,
                horizon: 0,
            }
        });
        (board, ports)
    }

    /// Starts its time.
    pub fn open(&mut self, ticks: u64, rest: Rest) {
        (self.origin, self.rest) = (ticks, rest);
    }

    pub fn place(&self) -> (Arc<Board>, usize) {
        (self.board.clone(), self.seat)
    }

    pub fn shortest_gap(&self) -> u64 {
        self.shortest_gap
    }

    fn gap(&self, time: u64) -> u64 {
        (time / GAP_SHARE).min(LONGEST_GAP).max(self.shortest_gap)
    }

    /// Whether a meeting is due. If so, it tells the others how far this member has come.
    pub fn convene(&mut self, ticks: u64) -> bool {
        let now = ticks - self.origin;
        let is_due = now >= self.told + self.gap(self.told);
        if is_due {
            self.told = now;
            self.horizon = self.horizon.max(now.saturating_sub(GAPS_BEHIND * self.gap(now)));
            self.board.advance(self.seat, now);
            set_thrift(now > THRIFT_DELAY);
        }
        is_due
    }

    /// Holds the meeting that has been convened, if the others are far enough.
    pub fn meet(&mut self) -> Meeting {
        if self.board.is_abandoned() || self.board.is_orphaned() {
            return Meeting::Held;
        }
        // In this order: whoever calls the solve off does so before moving on.
        let is_ready = self.board.have_all_reached(self.horizon);
        if self.board.is_off_by(self.horizon) {
            Meeting::Last
        } else if is_ready {
            self.collect(self.horizon);
            Meeting::Held
        } else {
            Meeting::Early
        }
    }

    /// Waits a while for the others to reach the horizon.
    pub fn rest(&self) {
        let Self { board, horizon, .. } = self;
        self.rest_until(|| {
            board.have_all_reached(*horizon) || board.is_off_by(*horizon) || board.is_abandoned()
        });
    }

    /// Waits a while for `is_over`, which may read only the board.
    pub fn rest_until(&self, is_over: impl Fn() -> bool) {
        if !(self.rest.occupation)() {
            self.board.sleep(self.rest.patience, is_over);
        }
    }

    fn stamp(&self, ticks: u64) -> u64 {
        (ticks - self.origin).max(self.told.max(self.sent) + 1)
    }

    /// An empty one goes too, or the stamps would depend on whether there is a proof.
    pub fn send(&mut self, ticks: u64, packet: Packet) {
        self.sent = self.stamp(ticks);
        self.links[self.seat] = self.links[self.seat].append(self.sent, packet);
    }

    /// Sends no more, and perhaps has the others stop too. Returns its time.
    pub fn leave(&mut self, ticks: u64, calls_off: bool) -> u64 {
        let time = self.stamp(ticks);
        if calls_off {
            self.board.call_off(time);
        }
        self.board.leave(self.seat);
        set_thrift(false);
        time
    }

    /// Also reads the packets beyond the horizon. All members must have left.
    pub fn collect_all(&mut self) {
        self.collect(Board::GONE);
    }

    /// The packets that have arrived since the last call. Each comes after all that its sender had read.
    pub fn take_packets(&mut self) -> impl Iterator<Item = Arc<Packet>> {
        self.arrived.drain(..).map(|(_, _, packet)| packet)
    }

    fn collect(&mut self, horizon: u64) {
        let before = self.arrived.len();
        for (sender, link) in self.links.iter_mut().enumerate() {
            while let Some(entry) = link.entry().filter(|entry| entry.stamp <= horizon) {
                if self.arrived.len() == self.arrived.capacity() {
                    grow(|| self.arrived.try_reserve(1));
                }
                self.arrived.push((entry.stamp, sender, entry.packet.clone()));
                *link = entry.next.clone();
            }
        }
        self.arrived[before..].sort_unstable_by_key(|&(stamp, sender, _)| (stamp, sender));
    }
}
