//! How the members of a team pass clauses to each other, in a way that repeats exactly.
//!
//! Each member has a time of its own: its ticks since the team set to work. What it sends is
//! stamped with that time. At a *meeting* it reads all that the others sent up to a *horizon*, some
//! way before its own time, and waits only if one of them has not come that far (after Nabeshima
//! and Inoue, "Reproducible efficient parallel SAT solving", SAT 2020). The news that one has an
//! answer travels in the same way, so where each member stops depends on ticks alone too.

mod board;
mod packet;
mod port;

pub use board::Board;
pub use packet::{Head, Packet};
pub use port::{Meeting, Port, Rest};
