//! A naive solver that drives the proof stream, and random clauses for it.

use fastrand::Rng;
use neuroglue::proof::Proof;

pub fn random_literal(rng: &mut Rng, variables: i32) -> i32 {
    // Every other variable is huge.
    let variable = rng.i32(1..=variables);
    let variable = if variable % 2 == 0 { i32::MAX - variable + 2 } else { variable };
    if rng.bool() { variable } else { -variable }
}

pub fn random_clause(rng: &mut Rng, variables: i32) -> Vec<i32> {
    let length = match rng.u32(0..400) {
        0 => 0,
        1..8 => 1,
        8..60 => 2,
        _ => rng.usize(3..6),
    };
    (0..length).map(|_| random_literal(rng, variables)).collect()
}

/// Extends `truths` by unit propagation, and returns whether that ends in a conflict.
pub fn conflicts(clauses: &[Vec<i32>], truths: &mut Vec<i32>) -> bool {
    if truths.iter().any(|literal| truths.contains(&-literal)) {
        return true;
    }
    loop {
        let before = truths.len();
        for clause in clauses {
            let mut open = clause.iter().filter(|&literal| !truths.contains(&-literal));
            let Some(&first) = open.next() else { return true };
            if open.all(|&literal| literal == first) && !truths.contains(&first) {
                truths.push(first);
            }
        }
        if truths.len() == before {
            return false;
        }
    }
}

pub fn negated(literals: &[i32]) -> Vec<i32> {
    literals.iter().map(|literal| -literal).collect()
}

/// DPLL that learns the negation of each refuted branch. Returns a model if there is one.
fn search(clauses: &mut Vec<Vec<i32>>, decisions: &[i32], proof: &mut Proof) -> Option<Vec<i32>> {
    let mut truths = decisions.to_vec();
    let mut lemmas = Vec::new();
    if !conflicts(clauses, &mut truths) {
        let is_free = |l: &&i32| !truths.contains(l) && !truths.contains(&-**l);
        let Some(&free) = clauses.iter().flatten().find(is_free) else { return Some(truths) };
        for branch in [free, -free] {
            let deeper = [decisions, &[branch]].concat();
            if let Some(model) = search(clauses, &deeper, proof) {
                return Some(model);
            }
            lemmas.push(negated(&deeper));
        }
    }
    proof.derived(&negated(decisions));
    clauses.push(negated(decisions));
    for lemma in lemmas {
        clauses.swap_remove(clauses.iter().position(|clause| *clause == lemma).unwrap());
        proof.deleted(&lemma);
    }
    None
}

/// Answers one query, after setting some clauses aside and bringing them back.
pub fn solve(
    clauses: &mut Vec<Vec<i32>>,
    assumed: &[i32],
    proof: &mut Proof,
    rng: &mut Rng,
) -> i32 {
    proof.query(assumed);
    rng.shuffle(clauses);
    let aside = &mut clauses[..];
    let count = rng.usize(..=aside.len().min(5));
    aside[..count].iter().for_each(|clause| proof.weakened(clause));
    for clause in &mut aside[..count] {
        rng.shuffle(clause);
        proof.restored(clause);
    }
    match search(clauses, assumed, proof) {
        Some(model) => {
            proof.satisfiable(model);
            10
        }
        None => {
            proof.unsatisfiable(assumed);
            20
        }
    }
}
