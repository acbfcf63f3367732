//! Finding the AND, XOR, if-then-else and majority gates that the irredundant clauses encode.

use super::adders::Trios;
use super::gate::Operation;
use crate::inprocess::binaries::{find_binary, visit_opposites};
use crate::inprocess::budget::is_spent;
use crate::kernel::{Assignment, ClauseRef, Clauses, Clock, Lit, Stopped, Var};
use crate::memory::{List, Map};

const MAX_AND_LENGTH: usize = 64;
const MAX_XOR_LENGTH: usize = 5;
/// How many branches one output may pair up under one condition.
const MAX_BRANCHES: usize = 2;
const NO_VARIABLE: Var = Var(u32::MAX);

#[derive(Debug, Clone, Copy)]
pub struct Gate {
    pub operation: Operation,
    pub output: Lit,
    start: u32,
    len: u8,
}

/// Gates as the clauses give them, whose clauses propagate the output from the inputs.
#[derive(Debug, Default)]
pub struct Gates {
    pub all: List<Gate>,
    inputs: List<Lit>,
    /// Whether a long clause is no AND gate's.
    pub has_other_clauses: bool,
}

impl Gates {
    #[inline]
    pub fn inputs(&self, gate: Gate) -> &[Lit] {
        &self.inputs[gate.start as usize..][..gate.len as usize]
    }

    fn push(&mut self, operation: Operation, output: Lit, inputs: impl IntoIterator<Item = Lit>) {
        let Ok(start) =
            u32::try_from(self.inputs.len() + MAX_AND_LENGTH).map(|_| self.inputs.len())
        else {
            return;
        };
        self.inputs.extend(inputs);
        let len = (self.inputs.len() - start) as u8;
        self.all.push(Gate { operation, output, start: start as u32, len });
    }

    /// An odd number of the literals is true, so each is a function of the others.
    fn push_odd(&mut self, literals: &[Lit]) {
        for &lit in literals {
            self.push(Operation::Xor, !lit, literals.iter().copied().filter(|&other| other != lit));
        }
    }
}

#[derive(Default)]
struct Extractor {
    gates: Gates,
    /// For each set of variables, a bit for each pattern of signs that a clause over it has.
    patterns: Map<[Var; MAX_XOR_LENGTH], u32>,
    /// For an output and a condition, the literals that the output equals while that holds.
    branches: Map<(Var, Lit), [Option<Lit>; MAX_BRANCHES]>,
    trios: Trios,
    /// The centre and the inputs of each majority gate.
    majorities: List<(Lit, [Lit; 3])>,
}

/// Scans a connected formula that is propagated at the root.
pub fn extract(
    clauses: &Clauses,
    assignment: &Assignment,
    clock: &mut Clock,
) -> Result<Gates, Stopped> {
    let mut extractor = Extractor::default();
    // Growing a large table would keep a stop waiting.
    extractor.patterns.reserve(clauses.irredundant_edges() / 16);
    // Two copies of a circuit often start from inputs that are only said to be equal.
    visit_opposites(clauses, assignment, clock, |pair| extractor.gates.push_odd(&pair))?;
    let mut literals = List::new();
    let mut cursor = ClauseRef::default();
    while let Some(clause) =
        clauses.arena().next_live(&mut cursor).filter(|_| !is_spent(clauses, clock))
    {
        clock.spend(1)?;
        let given = clauses.arena().literals(clause);
        if clauses.arena().is_redundant(clause)
            || given.len() > MAX_AND_LENGTH
            || given.iter().any(|&lit| assignment.is_true(lit))
        {
            continue;
        }
        literals.clear();
        literals.extend(given.iter().copied().filter(|&lit| !assignment.is_false(lit)));
        if (literals.len() == 2 || !extractor.find_ands(clauses, &literals, clock))
            && literals.len() <= MAX_XOR_LENGTH
        {
            extractor.gates.has_other_clauses |= literals.len() > 2;
            literals.sort_unstable();
            extractor.note_pattern(&literals, clock);
        }
    }
    for (centre, inputs) in std::mem::take(&mut extractor.majorities) {
        extractor.find_sum(centre, inputs);
        clock.spend(4)?;
    }
    Ok(extractor.gates)
}

impl Extractor {
    /// Returns whether the clause is the long one of a given AND gate. With learned clauses, one
    /// of another gate may pass for that too.
    fn find_ands(&mut self, clauses: &Clauses, literals: &[Lit], clock: &mut Clock) -> bool {
        let mut is_given = false;
        for &output in literals {
            let inputs = literals.iter().filter(|&&lit| lit != output).map(|&lit| !lit);
            let learned = inputs.clone().try_fold(false, |learned, input| {
                Some(learned | find_binary(clauses, [!output, input], clock)?.is_redundant_binary())
            });
            if let Some(learned) = learned {
                is_given |= !learned;
                self.gates.push(Operation::And, output, inputs);
            }
        }
        is_given
    }

    /// Emits the gates that this clause, whose literals are sorted, is the last one of.
    fn note_pattern(&mut self, literals: &[Lit], clock: &mut Clock) {
        let (key, pattern) = pattern_of(literals);
        clock.count(3);
        let present = self.patterns.entry(key).or_default();
        if *present & 1 << pattern != 0 {
            return;
        }
        *present |= 1 << pattern;
        let present = *present;

        let mut even_changes =
            (0..1_u32 << literals.len()).filter(|bits| bits.count_ones() % 2 == 0);
        if present.count_ones() >= 1 << (literals.len() - 1)
            && even_changes.all(|change| present & 1 << (pattern ^ change) != 0)
        {
            // All literals false is ruled out, so an odd number of them is true.
            self.gates.push_odd(literals);
        } else if let &[first, second, third] = literals {
            if present & 1 << (pattern ^ 7) != 0 {
                self.trios.note([first, second, third], |centre, inputs| {
                    self.gates.push(Operation::Majority, !centre, inputs);
                    self.majorities.push((centre, inputs));
                });
                clock.count(9);
            }
            for guard in (0..3).filter(|guard| present & 1 << (pattern ^ 7 ^ 1 << guard) != 0) {
                let (first, second) = (literals[(guard + 1) % 3], literals[(guard + 2) % 3]);
                self.note_branch(!literals[guard], first, !second);
                self.note_branch(!literals[guard], second, !first);
            }
        }
    }

    /// Emits the sum of the adder that has this majority gate, if there is one. Of its four such
    /// gates, only that without its last literal does.
    fn find_sum(&mut self, centre: Lit, inputs: [Lit; 3]) {
        let fourths = self.trios.shared_by(centre, &inputs);
        for fourth in fourths.into_iter().filter(|&it| inputs.iter().all(|&input| input < it)) {
            let mut all = [inputs[0], inputs[1], inputs[2], fourth];
            all.sort_unstable();
            let (key, pattern) = pattern_of(&all);
            let both = 1 << pattern | 1 << (pattern ^ 15);
            if self.patterns.get(&key).is_some_and(|present| present & both == both) {
                self.gates.push_odd(&all);
            }
        }
    }

    /// While `condition` holds, `output` equals `branch`.
    fn note_branch(&mut self, condition: Lit, output: Lit, branch: Lit) {
        let (var, then) = (output.var(), branch.negated_if(!output.is_positive()));
        let others = self.branches.get(&(var, !condition)).copied().unwrap_or_default();
        for otherwise in others.into_iter().flatten().filter(|&otherwise| otherwise != !then) {
            self.gates.push(Operation::IfThenElse, var.positive(), [condition, then, otherwise]);
        }
        let known = self.branches.entry((var, condition)).or_default();
        if let Some(place) = known.iter_mut().find(|place| place.is_none()) {
            *place = Some(then);
        }
    }
}

/// The variables of sorted literals, and a bit for each that is negative.
#[inline]
fn pattern_of(literals: &[Lit]) -> ([Var; MAX_XOR_LENGTH], u32) {
    let key = std::array::from_fn(|index| literals.get(index).map_or(NO_VARIABLE, |lit| lit.var()));
    (key, literals.iter().rev().fold(0, |bits, lit| 2 * bits + u32::from(!lit.is_positive())))
}
