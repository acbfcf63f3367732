//! The entrance at every level, and faults of a caller that must never reach propagation.

use super::*;
use crate::Statistics;
use crate::kernel::assignment::ClauseRef;
use crate::kernel::clock::Clock;

fn lit(number: i32) -> Lit {
    Var(number.unsigned_abs() - 1).with_value(number > 0)
}

/// Five variables, with these decisions made.
fn decided(decisions: &[i32]) -> (Clauses, Assignment) {
    let (mut clauses, mut assignment) = (Clauses::default(), Assignment::default());
    clauses.grow(5);
    assignment.grow(5);
    decisions.iter().for_each(|&number| assignment.decide(lit(number)));
    (clauses, assignment)
}

fn propagate(clauses: &mut Clauses, assignment: &mut Assignment) -> Option<Conflict> {
    Clock::unstoppable(&mut Statistics::default(), |clock| clauses.propagate(assignment, clock))
}

#[test]
fn a_clause_enters_at_the_highest_level_at_which_it_is_neither_false_nor_late() {
    for (clause, level, implied) in [
        (&[-1, 4, 5][..], 3, None),
        (&[1, -2, -3], 3, None),
        (&[-1, 4], 1, Some((4, 1))),
        (&[-1, -2, 3], 2, Some((3, 2))),
        (&[-1, -3], 1, Some((-3, 1))),
        (&[4], 3, Some((4, 0))),
        (&[-2], 1, Some((-2, 0))),
    ] {
        for source in [Source::Given, Source::Derived, Source::Learned { glue: 2 }] {
            let (mut clauses, mut assignment) = decided(&[1, 2, 3]);
            let mut literals: Vec<Lit> = clause.iter().copied().map(lit).collect();
            assert_eq!(choose_watches(&assignment, &mut literals), level, "{clause:?}");
            assignment.retract(level);
            clauses.add(&mut assignment, &literals, source);
            let news = assignment.trail().get(level as usize);
            let news = news.map(|&lit| (lit, assignment.level_of(lit)));
            assert_eq!(news, implied.map(|(number, level)| (lit(number), level)), "{clause:?}");
        }
    }
}

#[test]
#[should_panic(expected = "out of range")]
fn a_literal_without_a_variable_is_refused() {
    let (mut clauses, mut assignment) = decided(&[]);
    clauses.add(&mut assignment, &[1, 2, 6].map(lit), Source::Learned { glue: 2 });
}

#[test]
#[should_panic(expected = "no clause starts here")]
fn a_stale_place_cannot_spoil_a_clause() {
    let (mut clauses, mut assignment) = decided(&[]);
    clauses.add(&mut assignment, &[1, 2, 3].map(lit), Source::Given);
    clauses.set_vivified(ClauseRef(5), true);
}

#[test]
#[should_panic(expected = "an assignment of its own variables")]
fn the_assignment_of_another_formula_is_refused() {
    propagate(&mut decided(&[]).0, &mut Assignment::default());
}

#[test]
#[should_panic(expected = "only a connected formula")]
fn a_formula_off_its_watches_is_not_propagated() {
    let (mut clauses, mut assignment) = decided(&[]);
    clauses.start_disconnecting(&assignment);
    propagate(&mut clauses, &mut assignment);
}

#[test]
#[should_panic(expected = "a rebuild is unfinished")]
fn no_clause_enters_during_a_rebuild() {
    let (mut clauses, mut assignment) = decided(&[]);
    clauses.start_disconnecting(&assignment);
    clauses.add(&mut assignment, &[1, 2].map(lit), Source::Given);
}

#[test]
#[should_panic(expected = "assigned once")]
fn the_trail_cannot_outgrow_its_variables() {
    decided(&[1, -1]);
}
