//! The checker's own dense numbering, so that memory follows the variables used.

use crate::memory::{List, Map};

/// Twice the dense variable, plus one if negative. So `literal ^ 1` is the negation.
pub(super) type Literal = u32;

/// The variable of a literal, as an index.
#[inline]
pub(super) fn variable(literal: Literal) -> usize {
    (literal >> 1) as usize
}

/// Maps the user's literals to dense ones and back.
#[derive(Default)]
pub(super) struct Numbering {
    /// The negative literal of each small variable, or 0. A map of millions would stall as it grew.
    small: List<Literal>,
    large: Map<u32, Literal>,
    external: List<i32>,
}

impl Numbering {
    pub(super) fn variables(&self) -> usize {
        self.external.len()
    }

    #[inline]
    pub(super) fn import(&mut self, literal: i32) -> Literal {
        let known = self.small.get(literal.unsigned_abs() as usize).filter(|&&it| it != 0);
        let negative = known.copied().unwrap_or_else(|| self.look_up(literal.unsigned_abs()));
        negative ^ u32::from(literal > 0)
    }

    fn look_up(&mut self, variable: u32) -> Literal {
        let known = self.large.get(&variable).copied();
        let negative = known.unwrap_or_else(|| {
            self.external.push(variable as i32);
            2 * self.external.len() as u32 - 1
        });
        let index = variable as usize;
        if index < 1024 + 8 * self.external.len() {
            self.small.resize(self.small.len().max(index + 1), 0);
            self.small[index] = negative;
        } else if known.is_none() {
            self.large.insert(variable, negative);
        }
        negative
    }

    pub(super) fn knows(&self, variable: u32) -> bool {
        self.small.get(variable as usize).is_some_and(|&it| it != 0)
            || self.large.contains_key(&variable)
    }

    /// From now on, this number means a new variable.
    pub(super) fn forget(&mut self, variable: u32) {
        self.small.get_mut(variable as usize).into_iter().for_each(|entry| *entry = 0);
        self.large.remove(&variable);
    }

    pub(super) fn export(&self, literal: Literal) -> i32 {
        let external = self.external[variable(literal)];
        if literal & 1 == 0 { external } else { -external }
    }
}

/// A set of literals that keeps their order, and empties in time proportional to its size.
#[derive(Default)]
pub(super) struct LiteralSet {
    members: List<Literal>,
    is_member: List<bool>,
}

impl LiteralSet {
    /// Becomes the set of the user's `literals`.
    pub(super) fn load(&mut self, literals: &[i32], numbering: &mut Numbering) {
        while let Some(member) = self.members.pop() {
            self.is_member[member as usize] = false;
        }
        for &literal in literals {
            let literal = numbering.import(literal);
            if self.is_member.len() <= literal as usize {
                self.is_member.resize(2 * numbering.variables(), false);
            }
            if !std::mem::replace(&mut self.is_member[literal as usize], true) {
                self.members.push(literal);
            }
        }
    }

    /// Replaces each member by its negation.
    pub(super) fn negate(&mut self) {
        self.members.iter().for_each(|&member| self.is_member[member as usize] = false);
        for member in &mut self.members {
            *member ^= 1;
            self.is_member[*member as usize] = true;
        }
    }

    #[inline]
    pub(super) fn contains(&self, literal: Literal) -> bool {
        self.is_member.get(literal as usize) == Some(&true)
    }

    pub(super) fn members(&self) -> &[Literal] {
        &self.members
    }

    /// A member whose negation is one too.
    pub(super) fn clash(&self) -> Option<Literal> {
        self.members.iter().copied().find(|&member| self.contains(member ^ 1))
    }
}
