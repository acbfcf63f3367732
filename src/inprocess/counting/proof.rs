//! Proving that a crowd does not fit, after Cook (SIGACT News 1976).
//!
//! Each step takes one pigeon and one of its holes away. Whoever sat in that hole moves to where
//! that pigeon sat, and new variables say who sits where then. In the end a pigeon has no hole left.
//! That takes about n^4 / 8 lemmas for n pigeons that may sit anywhere.

use super::loft::Loft;
use crate::inprocess::aside::{Aside, Progress};
use crate::kernel::Lit;
use crate::memory::List;

/// Between steps, the proof has for each pigeon that it sits somewhere or one of the escapes is
/// true, and for each two sitters of a hole that one of them is false.
struct Seating {
    /// The holes of each pigeon that is left.
    choices: List<Option<List<u32>>>,
    /// For each hole, its pigeons with the literal that says they sit there.
    sitters: List<List<(u32, i32)>>,
    escapes: List<i32>,
}

/// Leaves the clause of the `escapes`.
pub fn prove(aside: &mut Aside, loft: &Loft, crowd: &[u32], escapes: &[Lit]) -> Progress {
    let mut seating = Seating {
        choices: List::new(),
        sitters: List::filled(loft.holes as usize, List::new()),
        escapes: escapes.iter().map(|&lit| aside.name(lit)).collect(),
    };
    seating.start(aside, loft, crowd)?;
    loop {
        // The fewer choices it has, the fewer new variables it takes.
        let left =
            (0..).zip(&seating.choices).filter_map(|(at, it)| Some((it.as_ref()?.len(), at)));
        let (choices, pigeon) = left.min().expect("the holes run out first");
        if choices == 0 {
            return Ok(());
        }
        seating.remove(aside, pigeon)?;
        let sitters = seating.sitters.iter().flatten().map(|sitter| sitter.1);
        aside.thin_out(sitters.chain(seating.escapes.iter().copied()));
    }
}

impl Seating {
    /// Gives each pigeon one literal in each of its holes.
    fn start(&mut self, aside: &mut Aside, loft: &Loft, crowd: &[u32]) -> Progress {
        let mut groups = List::filled(self.sitters.len(), List::<List<i32>>::new());
        for (index, &pigeon) in (0..).zip(crowd) {
            let mut seats: List<(u32, i32)> = (loft.seats(pigeon).iter())
                .filter_map(|seat| Some((seat.hole?, aside.name(seat.lit))))
                .collect();
            seats.sort_unstable();
            let mut choices = List::new();
            for seats in seats.chunk_by(|first, second| first.0 == second.0) {
                let (hole, group) =
                    (seats[0].0 as usize, List::from_iter(seats.iter().map(|it| it.1)));
                let sits = any_of(aside, &group);
                for (&(_, other), others) in self.sitters[hole].iter().zip(&groups[hole]) {
                    if group.len() > 1 {
                        group.iter().try_for_each(|&one| aside.keep(&[-one, -other]))?;
                    }
                    if group.len() > 1 || others.len() > 1 {
                        aside.keep(&[-sits, -other])?;
                    }
                }
                self.sitters[hole].push((index, sits));
                groups[hole].push(group);
                choices.push(hole as u32);
            }
            self.choices.push(Some(choices));
            self.state_choices(aside, index)?;
        }
        Ok(())
    }

    fn remove(&mut self, aside: &mut Aside, leaver: u32) -> Progress {
        let choices = self.choices[leaver as usize].take().expect("the pigeon is left");
        let closed = choices.iter().min_by_key(|&&hole| self.sitters[hole as usize].len());
        let closed = *closed.expect("the pigeon has a hole");
        self.unseat(leaver, closed);
        let movers = std::mem::take(&mut self.sitters[closed as usize]);
        for &hole in choices.iter().filter(|&&hole| hole != closed) {
            let freed = self.unseat(leaver, hole).expect("the hole is among its choices");
            let stays: List<_> = movers.iter().map(|mover| self.unseat(mover.0, hole)).collect();
            let unmoved = self.sitters[hole as usize].len();
            for (&(mover, moves), stays) in movers.iter().zip(stays) {
                let sits = aside.fresh();
                if let Some(stays) = stays {
                    let if_so = [sits, -stays, 0, sits, -moves, -freed, 0];
                    let only_if = [-sits, stays, moves, 0, -sits, stays, freed, 0];
                    aside.define(&List::from_iter(if_so.into_iter().chain(only_if)));
                } else {
                    aside.define(&[sits, -moves, -freed, 0, -sits, moves, 0, -sits, freed, 0]);
                    self.choices[mover as usize].iter_mut().for_each(|holes| holes.push(hole));
                }
                for (index, &(_, other)) in self.sitters[hole as usize].iter().enumerate() {
                    let case = stays.filter(|_| index >= unmoved).map(|it| [-sits, -other, -it]);
                    case.iter().try_for_each(|case| aside.state(case))?;
                    aside.keep(&[-sits, -other])?;
                    case.iter().for_each(|case| aside.retract(case));
                }
                self.sitters[hole as usize].push((mover, sits));
            }
        }
        for &(mover, _) in &movers {
            let choices = self.choices[mover as usize].iter_mut();
            choices.for_each(|holes| holes.retain(|&hole| hole != closed));
            self.state_choices(aside, mover)?;
        }
        Ok(())
    }

    /// Returns the pigeon's literal in that hole, if it had one.
    fn unseat(&mut self, pigeon: u32, hole: u32) -> Option<i32> {
        let sitters = &mut self.sitters[hole as usize];
        let place = sitters.iter().position(|sitter| sitter.0 == pigeon)?;
        Some(sitters.swap_remove(place).1)
    }

    fn state_choices(&self, aside: &mut Aside, pigeon: u32) -> Progress {
        let holes = self.choices[pigeon as usize].iter().flatten();
        let sitters = holes.flat_map(|&hole| &self.sitters[hole as usize]);
        let seats = sitters.filter(|sitter| sitter.0 == pigeon).map(|sitter| sitter.1);
        aside.keep(&List::from_iter(seats.chain(self.escapes.iter().copied())))
    }
}

/// A literal that is true if any of these is.
fn any_of(aside: &mut Aside, literals: &[i32]) -> i32 {
    if let &[only] = literals {
        return only;
    }
    let any = aside.fresh();
    let mut clauses: List<i32> = literals.iter().flat_map(|&one| [any, -one, 0]).collect();
    clauses.extend([-any].iter().chain(literals).chain(&[0]).copied());
    aside.define(&clauses);
    any
}
