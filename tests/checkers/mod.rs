//! Small, strict checkers of LRAT and LIDRUP that share no code with the crate.

use std::collections::{HashMap, HashSet};

type Clause = Vec<i64>;
type Verdict<T = ()> = Result<T, String>;

fn ensure(condition: bool, complaint: impl FnOnce() -> String) -> Verdict {
    if condition { Ok(()) } else { Err(complaint()) }
}

fn widen(literals: &[i32]) -> Clause {
    literals.iter().map(|&literal| literal.into()).collect()
}

/// The numbers up to the next 0.
fn list(numbers: &mut impl Iterator<Item = i64>) -> Verdict<Vec<i64>> {
    let mut list = Vec::new();
    loop {
        match numbers.next().ok_or("a list is cut short")? {
            0 => return Ok(list),
            number => list.push(number),
        }
    }
}

fn decimals(text: &str) -> impl Iterator<Item = i64> {
    text.split_whitespace().map(|word| word.parse().unwrap())
}

/// The clauses in force, by number.
#[derive(Default)]
struct Database {
    clauses: HashMap<i64, Clause>,
    last_id: i64,
    /// The numbers of the clauses that have had each literal.
    occurrences: HashMap<i64, Vec<i64>>,
    takes_blocked: bool,
}

impl Database {
    fn add(&mut self, id: i64, clause: Clause) -> Verdict {
        ensure(id > self.last_id, || format!("clause number {id} does not increase"))?;
        self.last_id = id;
        clause.iter().for_each(|&literal| self.occurrences.entry(literal).or_default().push(id));
        self.clauses.insert(id, clause);
        Ok(())
    }

    fn remove(&mut self, id: i64) -> Verdict<Clause> {
        self.clauses.remove(&id).ok_or(format!("clause {id} is not there to remove"))
    }

    /// Each hint must be unit, and the last one false.
    fn refute(&self, assumed: impl Iterator<Item = i64>, hints: &[i64]) -> Verdict {
        let mut truths: HashSet<i64> = assumed.collect();
        if truths.iter().any(|literal| truths.contains(&-literal)) {
            return Ok(());
        }
        for (index, hint) in hints.iter().enumerate() {
            let clause = self.clauses.get(hint).ok_or(format!("hint {hint} is not there"))?;
            let open: HashSet<_> = clause.iter().filter(|&l| !truths.contains(&-l)).collect();
            match Vec::from_iter(open)[..] {
                [] if index + 1 == hints.len() => return Ok(()),
                [&unit] if truths.insert(unit) => {}
                _ => return Err(format!("hint {hint} of {hints:?} is not unit")),
            }
        }
        Err(format!("the hints {hints:?} end in no conflict"))
    }

    /// The hints must name, negated, each clause against the first literal, and every resolvent
    /// must be a tautology.
    fn is_blocked(&self, clause: &[i64], hints: &[i64]) -> bool {
        let Some((pivot, rest)) = clause.split_first() else { return false };
        let against = self.occurrences.get(&-pivot).into_iter().flatten();
        let against: Vec<_> = against.filter(|id| self.clauses.contains_key(id)).collect();
        against.iter().map(|&id| -id).eq(hints.iter().copied())
            && against.iter().all(|id| rest.iter().any(|it| self.clauses[id].contains(&-it)))
    }

    fn lemma(&mut self, numbers: &mut impl Iterator<Item = i64>) -> Verdict<Clause> {
        let id = numbers.next().ok_or("a lemma has no number")?;
        let clause = list(numbers)?;
        let hints = list(numbers)?;
        if !(self.takes_blocked && self.is_blocked(&clause, &hints)) {
            self.refute(clause.iter().map(|literal| -literal), &hints)?;
        }
        self.add(id, clause.clone())?;
        Ok(clause)
    }
}

/// One number of a binary proof.
fn binary_number(bytes: &mut impl Iterator<Item = u8>) -> Option<i64> {
    let mut code = 0;
    for shift in (0..63).step_by(7) {
        let byte = bytes.next()?;
        code |= i64::from(byte & 0x7F) << shift;
        if byte < 0x80 {
            break;
        }
    }
    Some(if code & 1 == 0 { code >> 1 } else { -(code >> 1) })
}

/// Accepts an LRAT proof only if every step holds and the last lemma is the empty clause.
pub fn check_lrat(formula: &[Vec<i32>], proof: &[u8], binary: bool) -> Verdict {
    let mut database = Database { takes_blocked: true, ..Database::default() };
    for (id, clause) in (1..).zip(formula) {
        database.add(id, widen(clause))?;
    }
    let mut last_lemma = None;
    let mut step = |deletes: bool, mut numbers: &mut dyn Iterator<Item = i64>| {
        if deletes {
            return list(&mut numbers)?
                .into_iter()
                .try_for_each(|id| database.remove(id).map(drop));
        }
        database.lemma(&mut numbers).map(|clause| last_lemma = Some(clause))
    };
    if binary {
        let mut bytes = proof.iter().copied();
        while let Some(kind) = bytes.next() {
            ensure(b"ad".contains(&kind), || format!("a step begins with byte {kind}"))?;
            step(kind == b'd', &mut std::iter::from_fn(|| binary_number(&mut bytes)))?;
        }
    } else {
        for line in str::from_utf8(proof).unwrap().lines() {
            let deleted = line.split_once(" d ").map(|(_, ids)| ids);
            step(deleted.is_some(), &mut decimals(deleted.unwrap_or(line)))?;
        }
    }
    ensure(last_lemma == Some(vec![]), || "the proof does not end in the empty clause".into())
}

/// What a LIDRUP proof certifies.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Dialogue {
    pub inputs: Vec<Vec<i32>>,
    /// The assumptions of each query, with its answer as IPASIR gives it.
    pub answers: Vec<(Vec<i32>, i32)>,
}

/// Accepts a LIDRUP proof only if every step and every answer holds.
pub fn check_lidrup(proof: &str) -> Verdict<Dialogue> {
    let narrow = |literals: &[i64]| literals.iter().map(|&l| l as i32).collect::<Vec<_>>();
    let mut dialogue = Dialogue::default();
    let mut database = Database::default();
    let mut weakened = HashMap::new();
    let mut query: Option<Clause> = None;
    let mut lines = proof.lines();
    ensure(lines.next() == Some("p lidrup"), || "the header is missing".into())?;
    while let Some(line) = lines.next() {
        let (kind, rest) = line.split_once(' ').ok_or("a line is cut short")?;
        let numbers = &mut decimals(rest);
        match kind {
            // A propagator adds its clauses in the middle of a query.
            "i" => {
                let (id, clause) = (numbers.next().unwrap(), list(numbers)?);
                dialogue.inputs.push(narrow(&clause));
                database.add(id, clause)?;
            }
            "q" if query.is_none() => query = Some(list(numbers)?),
            "l" => drop(database.lemma(numbers)?),
            "d" | "w" => {
                for id in list(numbers)? {
                    let clause = database.remove(id)?;
                    weakened.extend((kind == "w").then_some((id, clause)));
                }
            }
            "r" => {
                for id in list(numbers)? {
                    let clause = weakened.remove(&id).ok_or(format!("{id} is not weakened"))?;
                    database.clauses.insert(id, clause);
                }
            }
            "s" => {
                let assumed = query.take().ok_or("an answer has no query")?;
                let mut evidence = |kind| {
                    let rest = lines.next().and_then(|line| line.strip_prefix(kind));
                    rest.map(decimals).ok_or(format!("'{line}' lacks its evidence"))
                };
                let answer = match rest {
                    "SATISFIABLE" => {
                        check_model(&list(&mut evidence("m ")?)?, &assumed, &dialogue.inputs)?;
                        10
                    }
                    "UNSATISFIABLE" => {
                        let numbers = &mut evidence("u ")?;
                        let core = list(numbers)?;
                        let is_subset = core.iter().all(|literal| assumed.contains(literal));
                        ensure(is_subset, || format!("{core:?} was not assumed"))?;
                        database.refute(core.into_iter(), &list(numbers)?)?;
                        20
                    }
                    "UNKNOWN" => 0,
                    _ => return Err(format!("unexpected line '{line}'")),
                };
                dialogue.answers.push((narrow(&assumed), answer));
            }
            _ => return Err(format!("unexpected line '{line}'")),
        }
    }
    ensure(query.is_none(), || "the last query has no answer".into()).map(|()| dialogue)
}

fn check_model(model: &[i64], assumed: &[i64], inputs: &[Vec<i32>]) -> Verdict {
    let truths: HashSet<i64> = model.iter().copied().collect();
    let holds = model.iter().all(|literal| !truths.contains(&-literal))
        && assumed.iter().all(|literal| truths.contains(literal))
        && inputs.iter().all(|clause| widen(clause).iter().any(|l| truths.contains(l)));
    ensure(holds, || format!("{model:?} is no model"))
}
