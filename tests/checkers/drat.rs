//! A forward checker of DRAT that shares no code with the crate. It takes only lemmas that follow
//! by unit propagation or are blocked, and honours every deletion, those of reasons included.

use std::collections::HashMap;

#[derive(Default)]
struct Database {
    /// Sorted, without repeats. `None` once deleted.
    clauses: Vec<Option<Vec<i32>>>,
    copies: HashMap<Vec<i32>, Vec<usize>>,
    /// The clauses that hold each literal, by [`slot`].
    occurrences: Vec<Vec<usize>>,
    /// Those of fewer than two literals.
    short: Vec<usize>,
}

fn slot(literal: i32) -> usize {
    2 * literal.unsigned_abs() as usize + usize::from(literal < 0)
}

impl Database {
    fn normal(&mut self, clause: &[i32]) -> Vec<i32> {
        let mut clause = clause.to_vec();
        clause.sort_unstable();
        clause.dedup();
        let slots = clause.iter().map(|&literal| (slot(literal) | 1) + 1).max().unwrap_or(0);
        self.occurrences.resize(slots.max(self.occurrences.len()), Vec::new());
        clause
    }

    fn add(&mut self, clause: Vec<i32>) {
        let index = self.clauses.len();
        clause.iter().for_each(|&literal| self.occurrences[slot(literal)].push(index));
        self.short.extend((clause.len() < 2).then_some(index));
        self.copies.entry(clause.clone()).or_default().push(index);
        self.clauses.push(Some(clause));
    }

    fn delete(&mut self, clause: &[i32]) -> Option<()> {
        let index = self.copies.get_mut(clause)?.pop()?;
        clause.iter().for_each(|&literal| self.occurrences[slot(literal)].retain(|&i| i != index));
        self.clauses[index] = None;
        Some(())
    }

    /// Whether every resolvent on the first literal is a tautology.
    fn is_blocked(&self, lemma: &[i32]) -> bool {
        let Some((&pivot, rest)) = lemma.split_first() else { return false };
        let mut against = self.occurrences[slot(-pivot)].iter().flat_map(|&it| &self.clauses[it]);
        against.all(|other| rest.iter().any(|literal| other.contains(&-literal)))
    }

    fn implies(&self, lemma: &[i32]) -> bool {
        let mut is_false = vec![false; self.occurrences.len()];
        let mut pending = std::collections::VecDeque::from([&self.short]);
        for &literal in lemma {
            if is_false[slot(-literal)] {
                return true;
            }
            is_false[slot(literal)] = true;
            pending.push_back(&self.occurrences[slot(literal)]);
        }
        while let Some(indices) = pending.pop_front() {
            for clause in indices.iter().filter_map(|&index| self.clauses[index].as_ref()) {
                let mut open = clause.iter().filter(|&&literal| !is_false[slot(literal)]);
                match (open.next(), open.next()) {
                    (None, _) => return true,
                    (Some(&unit), None) if !is_false[slot(-unit)] => {
                        is_false[slot(-unit)] = true;
                        pending.push_back(&self.occurrences[slot(-unit)]);
                    }
                    _ => {}
                }
            }
        }
        false
    }
}

/// Each step: whether it deletes, and its clause.
fn steps(proof: &[u8], binary: bool) -> Result<Vec<(bool, Vec<i32>)>, String> {
    let terminator = if binary { 0 } else { b'\n' };
    let records = proof.strip_suffix(&[terminator]).ok_or("the proof is cut short")?;
    let step = |record: &[u8]| match (binary, record) {
        (true, [kind @ (b'a' | b'd'), bytes @ ..]) => {
            let codes = bytes.split_inclusive(|byte| *byte < 0x80).map(|bytes| {
                bytes.iter().rev().fold(0, |code, byte| code << 7 | i64::from(byte & 0x7F))
            });
            let literals = codes.map(|code| ((code >> 1) * (1 - 2 * (code & 1))) as i32);
            Some((*kind == b'd', literals.collect()))
        }
        (true, _) => None,
        (false, _) => {
            let line = str::from_utf8(record).ok()?;
            let words = line.trim_start_matches("d ").split(' ');
            let mut clause = words.map(|word| word.parse().ok()).collect::<Option<Vec<i32>>>()?;
            (clause.pop() == Some(0)).then_some((line.starts_with('d'), clause))
        }
    };
    let malformed = |record: &[u8]| format!("malformed step '{}'", record.escape_ascii());
    let records = records.split(|&byte| byte == terminator);
    records.map(|record| step(record).ok_or_else(|| malformed(record))).collect()
}

/// Accepts a proof only if every step holds and the last is the empty clause. Returns how many
/// clauses it deleted.
pub fn check_drat(formula: &[Vec<i32>], proof: &[u8], binary: bool) -> Result<usize, String> {
    let mut database = Database::default();
    for clause in formula {
        let clause = database.normal(clause);
        database.add(clause);
    }
    let steps = steps(proof, binary)?;
    for (deletes, written) in &steps {
        let clause = database.normal(written);
        if *deletes {
            database.delete(&clause).ok_or(format!("{clause:?} is not there to delete"))?;
        } else if database.is_blocked(written) || database.implies(&clause) {
            database.add(clause);
        } else {
            return Err(format!("{clause:?} does not follow"));
        }
    }
    match steps.last() {
        Some((false, clause)) if clause.is_empty() => Ok(steps.iter().filter(|s| s.0).count()),
        _ => Err("the proof does not end in the empty clause".into()),
    }
}
