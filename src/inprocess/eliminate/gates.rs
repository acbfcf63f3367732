//! Finding the clauses that define a variable as a gate's output. Only they need resolving against
//! the others (Eén and Biere, SAT 2005).

use crate::inprocess::subsumption::Marks;
use crate::kernel::{Arena, ClauseRef, Lit};

/// The longest clause of an XOR gate.
const MAX_XOR_LENGTH: usize = 6;
/// The searches for if-then-else and XOR gates are quadratic, so they stop at this many clauses.
const MAX_QUADRATIC: usize = 24;

/// The clauses with one literal of the variable.
pub struct Side<'a> {
    pub pivot: Lit,
    pub clauses: &'a mut [ClauseRef],
    /// How many of them, at the front, belong to the gate.
    pub in_gate: usize,
}

impl Side<'_> {
    fn take(&mut self, index: usize) {
        if index >= self.in_gate {
            self.clauses.swap(self.in_gate, index);
            self.in_gate += 1;
        }
    }

    fn take_clause(&mut self, clause: ClauseRef) {
        if let Some(index) = self.clauses.iter().position(|&other| other == clause) {
            self.take(index);
        }
    }

    /// Each clause of three literals, with the two besides the pivot.
    fn ternaries(&self, arena: &Arena) -> impl Iterator<Item = (ClauseRef, [Lit; 2])> + Clone {
        self.clauses.iter().filter_map(move |&clause| match *arena.literals(clause) {
            [a, b, c] if a == self.pivot => Some((clause, [b, c])),
            [a, b, c] if b == self.pivot => Some((clause, [a, c])),
            [a, b, _] => Some((clause, [a, b])),
            _ => None,
        })
    }
}

/// Moves the clauses of a gate to the front of both sides. Returns whether there is one.
pub fn find_gate(arena: &Arena, marks: &mut Marks, [positive, negative]: &mut [Side; 2]) -> bool {
    find_and(arena, marks, positive, negative)
        || find_and(arena, marks, negative, positive)
        || (positive.clauses.len().max(negative.clauses.len()) <= MAX_QUADRATIC
            && (find_if_then_else(arena, positive, negative)
                || find_xor(arena, marks, positive, negative)))
}

/// The pivot of `long` as a conjunction. With one input, that is an equivalence.
fn find_and(arena: &Arena, marks: &mut Marks, long: &mut Side, binary: &mut Side) -> bool {
    let pivot = binary.pivot;
    let input = |clause: ClauseRef| match *arena.literals(clause) {
        [first, second] => Some(if first == pivot { second } else { first }),
        _ => None,
    };
    let mut has_inputs = false;
    for lit in binary.clauses.iter().filter_map(|&clause| input(clause)) {
        marks.set(&[lit], true);
        has_inputs = true;
    }
    if !has_inputs {
        return false;
    }
    let is_base = |&(_, &clause): &(usize, &ClauseRef)| {
        arena.literals(clause).iter().all(|&lit| lit == long.pivot || marks.has(!lit))
    };
    let bases = long.clauses.iter().enumerate().filter(is_base);
    let base = bases.min_by_key(|&(_, &clause)| arena.len(clause)).map(|(index, _)| index);
    binary
        .clauses
        .iter()
        .filter_map(|&clause| input(clause))
        .for_each(|lit| marks.set(&[lit], false));
    let Some(base) = base else { return false };

    long.take(base);
    let base = arena.literals(long.clauses[0]);
    marks.set(base, true);
    for index in 0..binary.clauses.len() {
        if input(binary.clauses[index]).is_some_and(|lit| marks.has(!lit)) {
            binary.take(index);
        }
    }
    marks.set(base, false);
    true
}

fn find_if_then_else(arena: &Arena, positive: &mut Side, negative: &mut Side) -> bool {
    // Unless `guard` holds, the pivot is the negation of `branch`.
    let half = |guard: Lit, branch: Lit| {
        let mut mirrors = negative.ternaries(arena);
        mirrors
            .find(|(_, pair)| pair.contains(&guard) && pair.contains(&!branch))
            .map(|found| found.0)
    };
    let oriented =
        positive.ternaries(arena).flat_map(|(clause, [a, b])| [(clause, a, b), (clause, b, a)]);
    let gate = oriented.clone().filter(|(_, guard, _)| guard.is_positive()).find_map(
        |(first, guard, then)| {
            let mut others = oriented.clone().filter(|&(_, other_guard, _)| other_guard == !guard);
            others.find_map(|(second, _, otherwise)| {
                Some([first, second, half(guard, then)?, half(!guard, otherwise)?])
            })
        },
    );
    drop(oriented);
    let Some(gate) = gate else { return false };
    gate[..2].iter().for_each(|&clause| positive.take_clause(clause));
    gate[2..].iter().for_each(|&clause| negative.take_clause(clause));
    true
}

fn find_xor(arena: &Arena, marks: &mut Marks, positive: &mut Side, negative: &mut Side) -> bool {
    let room = positive.clauses.len().min(negative.clauses.len());
    for index in 0..positive.clauses.len() {
        let base = arena.literals(positive.clauses[index]);
        // With three literals it is an if-then-else too.
        if !(4..=MAX_XOR_LENGTH).contains(&base.len()) || room < 1 << (base.len() - 2) {
            continue;
        }
        marks.set(base, true);
        // By which of the base's literals they negate.
        let mut found = [None; 1 << MAX_XOR_LENGTH];
        for &clause in positive.clauses[index..].iter().chain(negative.clauses.iter()) {
            let literals = arena.literals(clause);
            if literals.len() == base.len()
                && literals.iter().all(|&lit| marks.has(lit) || marks.has(!lit))
            {
                let negated =
                    |bits: usize, lit: &Lit| 2 * bits + usize::from(!literals.contains(lit));
                let pattern = base.iter().fold(0, negated);
                found[pattern] = Some(clause).filter(|_| pattern.count_ones() % 2 == 0);
            }
        }
        marks.set(base, false);
        if found.iter().flatten().count() == 1 << (base.len() - 1) {
            for &clause in found.iter().flatten() {
                positive.take_clause(clause);
                negative.take_clause(clause);
            }
            return true;
        }
    }
    false
}
