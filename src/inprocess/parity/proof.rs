//! Proving sums of rows, after Philipp and Rebola-Pardo (JELIA 2016).
//!
//! A row gets a chain: a variable for the parity of each prefix, from the empty one on. It is
//! proved by a unit on the last. The chains of a sum and its two terms are walked side by side.

use super::rows::{Origin, Rows};
use crate::inprocess::aside::{Aside, Progress};
use crate::kernel::Lit;
use crate::memory::List;

/// Leaves clauses from which each of the `wanted` rows follows by unit propagation.
pub fn prove(aside: &mut Aside, rows: &Rows, wanted: &[u32]) -> Progress {
    let mut is_needed = List::filled(rows.count() as usize, false);
    wanted.iter().for_each(|&row| is_needed[row as usize] = true);
    for row in (0..rows.count()).rev() {
        if let (true, Origin::Sum(first, second)) = (is_needed[row as usize], rows.origin(row)) {
            (is_needed[first as usize], is_needed[second as usize]) = (true, true);
        }
    }
    let (mut links, mut starts) = (List::new(), List::with_capacity(is_needed.len()));
    for row in 0..rows.count() {
        starts.push(links.len());
        if !is_needed[row as usize] {
            continue;
        }
        let literals = rows.literals(row);
        let last = define_chain(aside, literals, &mut links);
        let claim = if rows.is_odd(row) { last } else { -last };
        match rows.origin(row) {
            Origin::Clauses => by_all_cases(aside, &literals[1..], &mut List::filled(1, claim))?,
            Origin::ExactlyOne => {
                for &lit in literals {
                    aside.keep(&[claim, aside.name(!lit)])?;
                }
                aside.state(&[claim])?;
            }
            Origin::Sum(first, second) => {
                let chain = |row: u32| Chain {
                    literals: rows.literals(row),
                    links: &links[starts[row as usize]..],
                };
                walk(aside, [first, second, row].map(chain))?;
                aside.state(&[claim])?;
            }
        }
    }
    Ok(())
}

/// What is left of a row, and its links from the parity of what is not.
struct Chain<'a> {
    literals: &'a [Lit],
    links: &'a [i32],
}

/// Appends the row's links, and returns the last.
fn define_chain(aside: &mut Aside, literals: &[Lit], links: &mut List<i32>) -> i32 {
    let mut last = aside.fresh();
    aside.define(&[-last, 0]);
    links.push(last);
    for lit in literals {
        let (next, term) = (aside.fresh(), aside.name(lit.var().positive()));
        let clauses = [
            [next, -last, term, 0],
            [next, last, -term, 0],
            [-next, last, term, 0],
            [-next, -last, -term, 0],
        ];
        aside.define(clauses.as_flattened());
        links.push(next);
        last = next;
    }
    last
}

/// States a clause that follows under each assignment of a few variables.
fn by_all_cases(aside: &mut Aside, splits: &[Lit], clause: &mut List<i32>) -> Progress {
    if let [split, rest @ ..] = splits {
        for case in [*split, !*split] {
            clause.push(aside.name(case));
            by_all_cases(aside, rest, clause)?;
            clause.pop();
        }
    }
    aside.keep(clause)
}

/// Proves, variable by variable, that an even number of the three current links is true.
fn walk(aside: &mut Aside, mut chains: [Chain; 3]) -> Progress {
    let even = |[a, b, c]: [i32; 3]| [[-a, b, c], [a, -b, c], [a, b, -c], [-a, -b, -c]];
    let (mut earlier, mut clause) = (None, List::new());
    let next = |chains: &[Chain; 3]| {
        chains.iter().filter_map(|chain| Some(chain.literals.first()?.var())).min()
    };
    while let Some(var) = next(&chains) {
        for chain in &mut chains {
            if chain.literals.first().is_some_and(|lit| lit.var() == var) {
                (chain.literals, chain.links) = (&chain.literals[1..], &chain.links[1..]);
            }
        }
        let lemmas = even(chains.each_ref().map(|chain| chain.links[0]));
        for lemma in &lemmas {
            clause.clear();
            clause.extend_from_slice(lemma);
            aside.state_by_cases(&mut clause, aside.name(var.positive()))?;
        }
        earlier.replace(lemmas).iter().flatten().for_each(|lemma| aside.retract(lemma));
    }
    earlier.iter().flatten().for_each(|lemma| aside.retract_later(lemma));
    Ok(())
}
