//! Backbones and cores against the list of all models.

use fastrand::Rng;

use crate::programs::{Outcome, assert_refused, run};

const VARIABLES: i32 = 7;

fn holds(model: u32, literal: i32) -> bool {
    (model >> (literal.abs() - 1) & 1 == 1) == (literal > 0)
}

fn models<'a>(clauses: impl Iterator<Item = &'a Vec<i32>> + Clone) -> Vec<u32> {
    let satisfies = |model| clauses.clone().all(|clause| clause.iter().any(|&l| holds(model, l)));
    (0..1 << VARIABLES).filter(|&model| satisfies(model)).collect()
}

/// The numbers on the answer's second line, without its 0.
fn listed(outcome: &Outcome) -> Vec<i32> {
    let line = outcome.answer.lines().nth(1).unwrap().strip_suffix(" 0").unwrap();
    line.split(' ').skip(1).map(|word| word.parse().unwrap()).collect()
}

#[test]
fn backbones_are_exact_and_cores_minimal() {
    let mut satisfiable = 0;
    for seed in 0..100 {
        let mut rng = Rng::with_seed(seed);
        let mut clauses = vec![Vec::new(); rng.usize(12..36)];
        let mut file = format!("c seed {seed}\np cnf {VARIABLES} {}\n", clauses.len());
        for clause in &mut clauses {
            for _ in 0..rng.usize(2..4) {
                clause.push(rng.i32(1..=VARIABLES) * if rng.bool() { 1 } else { -1 });
                file += &format!("{} ", clause.last().unwrap());
            }
            file += "0\n";
        }
        let (backbone, core) = (run("backbone", &file), run("core", &file));
        let all = models(clauses.iter());
        let code = if all.is_empty() { 20 } else { 10 };
        assert_eq!((backbone.code, core.code), (code, code), "{file}");
        if all.is_empty() {
            let core = listed(&core);
            let without = |left_out: i32| {
                let kept = core.iter().filter(move |&&number| number != left_out);
                models(kept.map(|&number| &clauses[number as usize - 1]))
            };
            assert!(without(0).is_empty(), "{file}");
            assert!(core.iter().all(|&number| !without(number).is_empty()), "{file}");
        } else {
            let literals = (1..=VARIABLES).flat_map(|variable| [variable, -variable]);
            let expected = literals.filter(|&l| all.iter().all(|&model| holds(model, l)));
            assert_eq!(listed(&backbone), expected.collect::<Vec<_>>(), "{file}");
            satisfiable += 1;
        }
    }
    assert!((20..80).contains(&satisfiable));
}

#[test]
fn options_bound_the_work() {
    assert_eq!(listed(&run("backbone --variables=2", "p cnf 3 2\n-2 0\n3 0\n")), [-2]);
    let file = "p cnf 3 6\n2 0\n1 0\n2 3 0\n3 0\n-1 0\n-2 3 0\n";
    assert_eq!(listed(&run("core", file)), [2, 5]);
    assert_eq!(listed(&run("core --groups=3", file)), [1, 2, 5, 6]);
    assert_refused("core --groups=0", file, "at least 1");
}

#[test]
fn a_bad_formula_gets_its_line_and_cause() {
    assert_refused("core", "1 0\n", "-:1: expected the header 'p cnf'");
    assert_refused("core", "p cnf 1 1\n2 0\n", "-:2: expected a variable of at most 1");
    assert_refused("core", "p cnf 1 1\n- 1 0\n", "-:2: expected a variable right after '-'");
    assert_refused("backbone", "p cnf 1 1\n1", "-:2: the last clause lacks its 0");
    assert_refused("backbone", "p cnf 1 2\n1 0\n", "the header has 2 clauses, and the file 1");
}
