//! The maps between the user's numbering, the stable one and the dense one.
//!
//! A variable that is fixed or removed gives up its dense number, and keeps four bytes here. When
//! it is named again it is announced, and admitted anew.

use super::literal::{Lit, Var};
use super::stable::{Owner, StableLit, UserNumbers};
use super::table::Table;
use crate::memory::{Exhausted, List, Map, give_up};

/// A stable number below `TABLE_FLOOR + TABLE_FACTOR * variables seen` may take a table entry.
const TABLE_FACTOR: usize = 4;
const TABLE_FLOOR: usize = 256;

/// Sorting this many variables, or scanning this many entries, takes a few milliseconds.
const MAX_SORTED: usize = 1 << 16;
const MAX_SCANNED: usize = 1 << 21;

/// An entry below these tags is a dense variable.
const UNSEEN: u32 = 1 << 28;
const FIXED: u32 = 2 << 28;
const REMOVED: u32 = 3 << 28;
const ANNOUNCED: u32 = 1 << 31;
const PAYLOAD: u32 = UNSEEN - 1;

/// Where a variable is.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Place {
    Dense(Var),
    Unseen,
    Fixed(bool),
    /// In this record of the removed variables.
    Removed(u32),
}

/// Memory follows the variables in use, not the largest number.
#[derive(Debug, Clone, Default)]
pub struct Numbering {
    users: UserNumbers,
    /// The entries of small stable numbers.
    table: List<u32>,
    /// Those of the others.
    sparse: Map<u32, u32>,
    stable: Table<Var, u32>,
    /// Stable numbers that wait for a dense one.
    announced: List<u32>,
    seen: usize,
    /// Of the user's variables.
    largest: i32,
    links: i32,
}

impl Numbering {
    /// Gives the variables of the user's `literals` dense numbers, in order.
    pub fn of(literals: impl Iterator<Item = i32>) -> Self {
        let mut numbering = Self::default();
        literals.for_each(|literal| _ = numbering.name(literal));
        numbering.sort_announced();
        while numbering.admit().is_some() {}
        numbering
    }

    /// Takes in a literal of the user, or the 0 that closes a clause, and announces it.
    #[inline]
    pub fn name(&mut self, literal: i32) -> StableLit {
        let lit = self.users.get_or_hand_out(literal);
        self.announce(lit);
        lit
    }

    /// As [`Self::name`], where that is a matter of one look and changes nothing.
    #[inline(always)]
    pub fn name_known(&self, literal: i32) -> Option<StableLit> {
        let lit = StableLit::of_small(literal)?;
        let entry = *self.table.get(lit.variable() as usize)?;
        (literal == 0 || !(UNSEEN..ANNOUNCED).contains(&entry)).then_some(lit)
    }

    /// Announces a new variable that joins two pieces of an XOR constraint.
    pub fn add_link(&mut self) -> StableLit {
        self.links += 1;
        let lit = StableLit::new(self.users.hand_out(Owner::Link(self.links)), true);
        self.announce(lit);
        lit
    }

    /// For a worker, which hands out no number itself: learns those of its lead.
    pub fn follow(&mut self, lead: &Self) {
        self.users.follow(&lead.users);
        (self.largest, self.links) = (lead.largest, lead.links);
    }

    /// Gives a new variable of variable addition the next dense number at once.
    pub(in crate::kernel) fn add_factor(&mut self) -> Var {
        self.refuse_if_full();
        let (variable, var) = (self.users.hand_out(Owner::Factor), Var(self.stable.len() as u32));
        self.stable.push(variable);
        self.set_entry(variable, var.0);
        var
    }

    fn refuse_if_full(&self) {
        if self.stable.len() + self.announced.len() >= Var::LIMIT {
            give_up(Exhausted::Arena);
        }
    }

    /// Notes that a literal will need a dense number. [`StableLit::END`] needs none.
    #[inline]
    pub fn announce(&mut self, lit: StableLit) {
        if lit != StableLit::END {
            let entry = self.entry(lit.variable());
            if (UNSEEN..ANNOUNCED).contains(&entry) {
                self.announce_new(lit.variable(), entry);
            }
        }
    }

    #[inline(never)]
    fn announce_new(&mut self, variable: u32, entry: u32) {
        self.refuse_if_full();
        self.seen += usize::from(entry == UNSEEN);
        self.largest = self.largest.max(self.user(StableLit::new(variable, true)).unwrap_or(0));
        let wanted = (variable as usize + 1).next_power_of_two();
        if wanted > self.table.len() && wanted <= TABLE_FLOOR + TABLE_FACTOR * self.seen {
            self.widen(wanted);
        }
        self.announced.push(variable);
        self.set_entry(variable, entry | ANNOUNCED);
    }

    #[cold]
    fn widen(&mut self, len: usize) {
        self.table.resize(len, UNSEEN);
        self.sparse.retain(|&variable, &mut entry| {
            self.table.get_mut(variable as usize).map(|place| *place = entry).is_none()
        });
        if self.sparse.is_empty() {
            self.sparse = Map::default();
        }
    }

    /// How many variables have a dense number.
    pub fn admitted_count(&self) -> usize {
        self.stable.len()
    }

    /// How many variables wait for one.
    #[inline]
    pub(in crate::kernel) fn announced_count(&self) -> usize {
        self.announced.len()
    }

    /// Where one of those is now.
    #[inline]
    pub(in crate::kernel) fn place_of_announced(&self, index: usize) -> Option<Place> {
        self.announced.get(index).map(|&variable| self.place(StableLit::new(variable, true)))
    }

    /// Orders admission by the user's numbers, since encoders keep related variables close.
    /// Where that would keep a stop waiting, the order of their first use serves.
    pub(in crate::kernel) fn sort_announced(&mut self) {
        let largest = self.largest as u32;
        if self.announced.len() <= MAX_SORTED && self.sparse.is_empty() {
            self.announced.sort_unstable_by(|first, second| second.cmp(first));
        } else if self.announced.len() <= MAX_SORTED {
            let user = |variable| self.users.user(StableLit::new(variable, true));
            self.announced.sort_unstable_by_key(|&variable| {
                std::cmp::Reverse(user(variable).map_or(u32::MAX, i32::unsigned_abs))
            });
        } else if self.sparse.is_empty() && largest as usize <= MAX_SCANNED {
            let is_announced = |variable: &u32| self.table[*variable as usize] >= ANNOUNCED;
            self.announced.clear();
            self.announced.extend((1..=largest).rev().filter(is_announced));
        } else {
            self.announced.reverse();
        }
    }

    /// Gives one announced variable its dense number. Returns that, and where the variable was.
    #[inline]
    pub(in crate::kernel) fn admit(&mut self) -> Option<(Var, Place)> {
        let variable = self.announced.pop()?;
        let (var, place) =
            (Var(self.stable.len() as u32), self.place(StableLit::new(variable, true)));
        self.stable.push(variable);
        self.set_entry(variable, var.0);
        Some((var, place))
    }

    #[inline]
    pub fn place(&self, lit: StableLit) -> Place {
        let entry = self.entry(lit.variable());
        match entry & !(ANNOUNCED | PAYLOAD) {
            0 => Place::Dense(Var(entry)),
            FIXED => Place::Fixed(entry & 1 == 1),
            REMOVED => Place::Removed(entry & PAYLOAD),
            _ => Place::Unseen,
        }
    }

    /// Where the variable of a user's literal is.
    #[inline]
    pub fn place_of_user(&self, literal: i32) -> Place {
        self.users.get(literal).map_or(Place::Unseen, |lit| self.place(lit))
    }

    /// The dense literal, if the user's has one.
    #[inline]
    pub fn dense_of_user(&self, literal: i32) -> Option<Lit> {
        self.dense(self.users.get(literal)?)
    }

    /// The dense literal of one that is known to have been admitted.
    #[inline]
    pub fn admitted(&self, lit: StableLit) -> Lit {
        self.dense(lit).expect("every announced variable has been admitted")
    }

    #[inline]
    pub fn stable(&self, lit: Lit) -> StableLit {
        StableLit::new(self.stable[lit.var()], lit.is_positive())
    }

    /// The user's literal, unless the variable is the solver's own.
    #[inline]
    pub fn user(&self, lit: StableLit) -> Option<i32> {
        self.users.user(lit)
    }

    #[inline]
    pub fn user_of_dense(&self, lit: Lit) -> Option<i32> {
        self.user(self.stable(lit))
    }

    #[inline]
    pub fn owner(&self, lit: StableLit) -> Owner {
        self.users.owner(lit)
    }

    /// The stable literal, unless the user has never named its variable.
    #[inline]
    pub fn stable_of_user(&self, literal: i32) -> Option<StableLit> {
        self.users.get(literal)
    }

    /// How a formula that is handed out writes a literal, with the links above `largest`.
    #[inline]
    pub fn written(&self, lit: StableLit, largest: i32) -> Option<i32> {
        match self.owner(lit) {
            Owner::User(variable) => Some(lit.signed(variable)),
            Owner::Link(count) => Some(lit.signed(largest + count)),
            Owner::Factor => None,
        }
    }

    /// How many variables join the pieces of XOR constraints.
    pub fn links(&self) -> i32 {
        self.links
    }

    /// No stable number is larger.
    pub fn last_stable(&self) -> i32 {
        self.users.last()
    }

    /// The largest variable that the user has named.
    pub fn largest(&self) -> i32 {
        self.largest
    }

    /// The positive literal of every variable that has ever been announced.
    pub fn seen(&self) -> impl Iterator<Item = StableLit> {
        let small = (0..).zip(&self.table).filter(|&(_, &entry)| entry != UNSEEN);
        let all = small.map(|(variable, _)| variable).chain(self.sparse.keys().copied());
        all.map(|variable| StableLit::new(variable, true))
    }

    /// Every variable that the user has named.
    pub fn user_variables(&self) -> impl Iterator<Item = i32> {
        self.seen().filter_map(|lit| self.user(lit))
    }

    pub(super) fn retire_fixed(&mut self, var: Var, value: bool) {
        self.set_entry(self.stable[var], FIXED | u32::from(value));
    }

    pub(super) fn retire_removed(&mut self, var: Var, record: u32) {
        self.set_entry(self.stable[var], REMOVED | record);
    }

    #[inline]
    pub(super) fn move_variable(&mut self, old: Var, new: Var) {
        self.stable[new] = self.stable[old];
        self.set_entry(self.stable[new], new.0);
    }

    pub(super) fn truncate(&mut self, variables: usize) {
        self.stable.truncate(variables);
    }

    #[inline]
    pub fn dense(&self, lit: StableLit) -> Option<Lit> {
        let entry = self.entry(lit.variable());
        (entry < UNSEEN).then(|| Var(entry).with_value(lit.is_positive()))
    }

    #[inline]
    fn entry(&self, variable: u32) -> u32 {
        /// Out of line, or every caller would save the registers that hashing needs.
        #[inline(never)]
        fn sparse_entry(sparse: &Map<u32, u32>, variable: u32) -> u32 {
            *sparse.get(&variable).unwrap_or(&UNSEEN)
        }
        let small = self.table.get(variable as usize).copied();
        small.unwrap_or_else(|| sparse_entry(&self.sparse, variable))
    }

    #[inline]
    fn set_entry(&mut self, variable: u32, entry: u32) {
        if let Some(place) = self.table.get_mut(variable as usize) {
            *place = entry;
        } else {
            self.sparse.insert(variable, entry);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_numbers_in_any_order_map_back() {
        let mut random = fastrand::Rng::with_seed(7);
        let mut numbering = Numbering::default();
        let mut seen = vec![i32::MAX, 1 << 30, (1 << 30) - 1];
        for _ in 0..20 {
            seen.extend((0..500).map(|_| random.i32(1..=20_000)));
            seen.iter().for_each(|&variable| _ = numbering.name(-variable));
            numbering.sort_announced();
            while numbering.admit().is_some() {}
            for &variable in &seen {
                let lit = numbering.dense_of_user(-variable).unwrap();
                assert_eq!(numbering.user_of_dense(lit), Some(-variable));
            }
        }
        assert_eq!(numbering.dense_of_user(20_001), None);
        assert!(numbering.table.len() <= TABLE_FLOOR + TABLE_FACTOR * seen.len());
    }

    #[test]
    fn no_number_of_the_user_reaches_a_variable_of_the_solver() {
        let mut numbering = Numbering::default();
        let own = numbering.add_link();
        let same_number = own.variable() as i32;
        assert_eq!(numbering.place_of_user(same_number), Place::Unseen);
        let named = numbering.name(same_number);
        while numbering.admit().is_some() {}
        assert_ne!(numbering.admitted(own), numbering.admitted(named));
        assert_eq!([own, !named].map(|lit| numbering.user(lit)), [None, Some(-same_number)]);
        assert_eq!(numbering.user_variables().collect::<Vec<_>>(), [same_number]);
    }
}
