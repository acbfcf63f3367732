//! XOR constraints from the user. Each becomes clauses, in which the parity technique finds it.

use smallvec::SmallVec;

use super::engine::Engine;
use super::{Error, Solver};
use crate::kernel::StableLit;
use crate::memory::List;

/// A longer XOR is cut into pieces of this many variables, since it takes 2^(n-1) clauses.
const PIECE: usize = 4;

impl Solver {
    /// Adds the constraint that an odd number of these literals is true. So it cannot hold with
    /// none, and a literal that is there twice cancels out.
    ///
    /// No format of proofs has such an input, so it is refused by a solver that writes one.
    pub fn add_xor(&mut self, literals: &[i32]) -> Result<(), Error> {
        literals.iter().try_for_each(|&literal| Error::unless_literal(literal))?;
        if self.has_open_clause() {
            return Err(Error::OpenClause);
        }
        if self.engine.proof().is_shown() {
            return Err(Error::XorWithProof);
        }
        self.guarded(|engine, _, _| engine.add_xor(literals))
    }

    /// Refuses a proof after an XOR constraint.
    pub(crate) fn unless_xors(&self) -> Result<(), Error> {
        if self.engine.has_xors { Err(Error::XorWithProof) } else { Ok(()) }
    }
}

impl Engine {
    fn add_xor(&mut self, literals: &[i32]) {
        self.has_xors = true;
        let is_odd = literals.iter().filter(|&&literal| literal < 0).count() % 2 == 0;
        let mut variables: List<i32> = literals.iter().map(|literal| literal.abs()).collect();
        variables.sort_unstable();
        let mut piece = SmallVec::<[StableLit; PIECE]>::new();
        for repeats in variables.chunk_by(|first, second| first == second) {
            let term = self.kernel.variables.numbering_mut().name(repeats[0]);
            if repeats.len() % 2 == 0 {
                continue;
            }
            if piece.len() == PIECE {
                let link = self.kernel.variables.numbering_mut().add_link();
                let displaced = std::mem::replace(&mut piece[PIECE - 1], link);
                self.queue_parity(&piece, false);
                piece = SmallVec::from_slice(&[link, displaced]);
            }
            piece.push(term);
        }
        self.queue_parity(&piece, is_odd);
    }

    /// A clause against each assignment of the other parity.
    fn queue_parity(&mut self, piece: &[StableLit], is_odd: bool) {
        for truths in (0..1_u32 << piece.len()).filter(|it| (it.count_ones() % 2 == 1) != is_odd) {
            for (place, &lit) in piece.iter().enumerate() {
                self.queue.push(if truths >> place & 1 == 1 { !lit } else { lit });
            }
            self.queue.push(StableLit::END);
        }
    }
}
