//! Finding majority gates and full adders, in the encodings that propagate best and that CBMC uses
//! (Brain, Hadarean, Kroening and Martins, VMCAI 2016).
//!
//! Both are made of trios: three literals that two clauses keep from being all equal. Where each two
//! of three literals make a trio with one centre, that is the opposite of their majority. Four such
//! literals that are not all equal themselves are an adder's inputs and its negated sum.

use smallvec::SmallVec;

use crate::kernel::Lit;
use crate::memory::Map;

/// An adder needs three.
const MAX_PARTNERS: usize = 4;

type Partners = SmallVec<[Lit; MAX_PARTNERS]>;

#[derive(Default)]
pub struct Trios {
    /// For a positive centre and a literal, those that complete a trio.
    partners: Map<[Lit; 2], Partners>,
}

impl Trios {
    /// Takes in a trio. Shows each centre whose majority it completes, with the three literals.
    pub fn note(&mut self, trio: [Lit; 3], mut found: impl FnMut(Lit, [Lit; 3])) {
        for place in 0..3 {
            let is_negated = !trio[place].is_positive();
            let [centre, first, second] =
                [0, 1, 2].map(|step| trio[(place + step) % 3].negated_if(is_negated));
            for third in self.shared_by(centre, &[first, second]) {
                found(centre, [first, second, third]);
            }
            for (member, partner) in [(first, second), (second, first)] {
                let partners = self.partners.entry([centre, member]).or_default();
                if partners.len() < MAX_PARTNERS {
                    partners.push(partner);
                }
            }
        }
    }

    /// The literals of other variables that make a trio with the centre and each of `members`.
    pub fn shared_by(&self, centre: Lit, members: &[Lit]) -> Partners {
        let of = |member: Lit| self.partners.get(&[centre, member]).map_or(&[][..], |it| it);
        let is_shared = |lit: &Lit| members[1..].iter().all(|&member| of(member).contains(lit));
        of(members[0]).iter().copied().filter(is_shared).collect()
    }
}
