//! What a propagator is told, and what becomes of one that breaks the rules. The tester covers the
//! answers; these pin the order of calls, and faults that users have reported against CaDiCaL.

use std::collections::VecDeque;

use neuroglue::{Answer, Breach, Control, Error, Lemma, Limit, Propagator, Solver};

type Turn = Box<dyn FnMut(&[i32], &mut Control) -> i32>;

/// Does what it is given to do, and writes down what it is told.
#[derive(Default)]
struct Script {
    log: Vec<String>,
    levels: Vec<Vec<i32>>,
    /// Each gets the true literals. A model is accepted unless `check` gives 0.
    propagate: Option<Turn>,
    decide: Option<Turn>,
    check: Option<Turn>,
    reason: Vec<i32>,
    /// Each is given once its first item is true, or at once if that is 0.
    lemmas: VecDeque<(i32, Vec<i32>)>,
    repeats_lemmas: bool,
    lent: Vec<i32>,
}

impl Script {
    fn told(&mut self) -> String {
        std::mem::take(&mut self.log).join(" ")
    }
}

fn take_turn(turn: &mut Option<Turn>, literals: &[i32], control: &mut Control) -> Option<i32> {
    turn.as_mut().map(|turn| turn(literals, control)).filter(|&literal| literal != 0)
}

impl Propagator for Script {
    fn assigned(&mut self, literals: &[i32], control: &mut Control) {
        self.levels.resize(self.levels.len().max(1), Vec::new());
        self.levels.last_mut().unwrap().extend(literals);
        let show = |&it: &i32| format!("{it}{}", if control.is_decision(it) { "!" } else { "" });
        self.log.extend(literals.iter().map(show));
    }

    fn new_level(&mut self, _: &mut Control) {
        self.levels.resize(self.levels.len().max(1) + 1, Vec::new());
        self.log.push("|".into());
    }

    fn backtrack(&mut self, level: usize, _: &mut Control) {
        self.levels.truncate(level + 1);
        self.log.push(format!("<{level}"));
    }

    fn propagate(&mut self, control: &mut Control) -> Option<i32> {
        take_turn(&mut self.propagate, &self.levels.concat(), control)
    }

    fn explain(&mut self, literal: i32, _: &mut Control) -> Lemma<'_> {
        self.log.push(format!("why({literal})"));
        Lemma::kept(&self.reason)
    }

    fn next_lemma(&mut self, _: &mut Control) -> Option<Lemma<'_>> {
        let (trigger, lemma) = self.lemmas.front()?.clone();
        if trigger != 0 && !self.levels.concat().contains(&trigger) {
            return None;
        }
        if !self.repeats_lemmas {
            self.lemmas.pop_front();
        }
        self.lent = lemma;
        Some(Lemma::kept(&self.lent))
    }

    fn decide(&mut self, control: &mut Control) -> Option<i32> {
        take_turn(&mut self.decide, &self.levels.concat(), control)
    }

    fn check_model(&mut self, model: &[i32], control: &mut Control) -> bool {
        self.log.push(format!("{model:?}"));
        self.check.is_none() || take_turn(&mut self.check, model, control).is_some()
    }
}

fn observing(variables: i32, clauses: &[&[i32]]) -> Solver {
    let mut solver = Solver::new();
    solver.set_option("check", "1").unwrap();
    (1..=variables).for_each(|variable| solver.observe(variable).unwrap());
    clauses.iter().for_each(|clause| solver.add_clause(clause).unwrap());
    solver
}

fn solve(solver: &mut Solver, script: &mut Script, assumptions: &[i32]) -> Result<Answer, Error> {
    assumptions.iter().for_each(|&literal| solver.assume(literal).unwrap());
    solver.solve_with_propagator(script)
}

/// Implies `literal` once `trigger` is true.
fn implying(trigger: i32, literal: i32, reason: &[i32]) -> Script {
    let turn = move |trail: &[i32], _: &mut Control| {
        if trail.contains(&trigger) && !trail.contains(&literal) { literal } else { 0 }
    };
    Script { propagate: Some(Box::new(turn)), reason: reason.to_vec(), ..Script::default() }
}

/// cvc5/cvc5#10266, arminbiere/cadical#81
#[test]
fn each_assumption_has_its_level_in_order_and_no_trail_is_kept() {
    let (mut solver, mut script) = (observing(4, &[&[-3, 1], &[4]]), Script::default());
    for start in ["4", "<0"] {
        solver.constrain(-2).and(solver.constrain(0)).unwrap();
        assert_eq!(solve(&mut solver, &mut script, &[3, 3, 1, 4]).unwrap(), Answer::Satisfiable);
        assert_eq!(script.told(), format!("{start} | 3! 1 | | | -2! [1, -2, 3, 4]"));
    }
}

/// cvc5/cvc5#12701
#[test]
fn a_reason_is_fetched_only_when_needed_and_within_the_solve() {
    let (mut solver, mut script) = (observing(2, &[]), implying(1, 2, &[2, -1]));
    assert_eq!(solve(&mut solver, &mut script, &[1]).unwrap(), Answer::Satisfiable);
    assert_eq!(script.told(), "| 1! 2 [1, 2]");
    assert_eq!(solve(&mut solver, &mut script, &[1, -2]).unwrap(), Answer::Unsatisfiable);
    assert_eq!(script.told(), "<0 | 1! 2 why(2)");
    assert_eq!(solver.failed_assumptions(), [1, -2]);
}

/// arminbiere/cadical#79, cvc5/cvc5#12751
#[test]
fn a_reason_that_shrinks_to_a_unit_fixes_its_literal() {
    let (mut solver, mut script) = (observing(3, &[&[3]]), implying(1, 2, &[-3, 2]));
    assert_eq!(solve(&mut solver, &mut script, &[1, -2]).unwrap(), Answer::Unsatisfiable);
    assert_eq!((solver.failed_assumptions(), solver.fixed(2)), (&[-2][..], Some(true)));
    script.told();
    assert_eq!(solve(&mut solver, &mut script, &[-1]).unwrap(), Answer::Satisfiable);
    assert_eq!(script.told(), "<0 2 | -1! [-1, 2, 3]");
}

/// cvc5/cvc5#12055
#[test]
fn a_lemma_still_propagates_after_a_backtrack_frees_its_true_literal() {
    let mut solver = observing(4, &[&[-2, 3]]);
    let mut has_forced = false;
    let force = move |_: &[i32], control: &mut Control| {
        if std::mem::replace(&mut has_forced, true) {
            return -2;
        }
        control.force_backtrack(1);
        0
    };
    let mut script = Script { lemmas: [(3, vec![-1, 3])].into(), ..Script::default() };
    let mut decisions = [1, 2].into_iter();
    let mut force: Turn = Box::new(force);
    script.decide = Some(Box::new(move |trail, control| {
        decisions.next().unwrap_or_else(|| force(trail, control))
    }));
    assert_eq!(solve(&mut solver, &mut script, &[]).unwrap(), Answer::Satisfiable);
    assert_eq!(script.told(), "| 1! | 2! 3 <1 3 | -2! | 4! [1, -2, 3, 4]");
}

/// arminbiere/cadical#106, cvc5/cvc5#10242
#[test]
fn an_empty_model_is_checked_and_new_variables_resume_the_search() {
    for verdict in [0, 1] {
        let check = move |model: &[i32], control: &mut Control| {
            control.observe(7).unwrap();
            assert_eq!(control.variables(), 7);
            if model.is_empty() { verdict } else { 1 }
        };
        let mut script = Script { check: Some(Box::new(check)), ..Script::default() };
        assert_eq!(solve(&mut Solver::new(), &mut script, &[]).unwrap(), Answer::Satisfiable);
        assert_eq!(script.told(), "[] | 7! [7]");
    }
}

#[test]
fn a_limit_of_one_decision_leaves_that_decision_on_the_stack() {
    let (mut solver, mut script) = (observing(4, &[]), Script::default());
    solver.limit(Limit::Decisions, Some(1));
    assert_eq!(solve(&mut solver, &mut script, &[-1]).unwrap(), Answer::Unknown);
    assert_eq!(script.told(), "| -1! | 4!");
}

#[test]
fn a_removed_variable_comes_back_when_it_is_observed_during_a_solve() {
    let mut solver = observing(1, &[&[-1, 2], &[1, -2], &[2, 3, 4], &[-3, -4]]);
    solver.simplify(1, &mut ()).unwrap();
    assert!(solver.is_removed(2));
    let check = |_: &[i32], control: &mut Control| control.observe(2).map_or(0, |()| 1);
    let mut script = Script { check: Some(Box::new(check)), ..Script::default() };
    assert_eq!(solve(&mut solver, &mut script, &[-1]).unwrap(), Answer::Satisfiable);
    assert!(script.told().ends_with("[-1, -2]"));
}

#[test]
fn each_breach_is_named_and_leaves_the_solver_usable() {
    let always = |literal| Some(Box::new(move |_: &[i32], _: &mut Control| literal) as Turn);
    let giving = |lemma: &[i32], repeats_lemmas| Script {
        lemmas: [(0, lemma.to_vec())].into(),
        repeats_lemmas,
        ..Script::default()
    };
    let late = Breach::ReasonNotFalse { implied: 2, other: -3 };
    for (mut script, assumptions, breach) in [
        (implying(1, 2, &[-1]), &[1, -2][..], Breach::ReasonLacksLiteral(2)),
        (implying(1, 2, &[]), &[-2, 1], Breach::ReasonLacksLiteral(2)),
        (implying(1, 2, &[2, 1]), &[1, -2], Breach::ReasonNotFalse { implied: 2, other: 1 }),
        (implying(1, 2, &[2, -3]), &[1, 3, -2], late),
        (implying(1, 2, &[2, -3]), &[-2, 1], late),
        (implying(1, 2, &[2, -4]), &[4, 1, -2], Breach::Unobserved(4)),
        (implying(1, -4, &[]), &[1], Breach::Unobserved(4)),
        (implying(1, i32::MIN, &[]), &[1], Breach::BadLiteral(i32::MIN)),
        (Script { decide: always(9), ..Script::default() }, &[], Breach::Unobserved(9)),
        (Script { check: always(0), ..Script::default() }, &[], Breach::BareRejection),
        (Script { propagate: always(5), ..Script::default() }, &[], Breach::Stalled),
        (giving(&[1, 0], false), &[], Breach::BadLiteral(0)),
        (giving(&[1, -1], true), &[], Breach::Stalled),
    ] {
        let mut solver = observing(3, &[&[5], &[1, 2, 3, 4]]);
        solver.observe(5).unwrap();
        let outcome = solve(&mut solver, &mut script, assumptions);
        assert!(
            matches!(outcome, Err(Error::Breach(found)) if found == breach),
            "{outcome:?}, not {breach:?}"
        );
        assert_eq!((solver.value(1), solver.failed_assumptions()), (None, &[][..]));
        solver.disconnect_propagator().unwrap();
        assert_eq!(
            solve(&mut solver, &mut Script::default(), assumptions).unwrap(),
            Answer::Satisfiable
        );
    }
}

#[test]
fn a_lemma_with_an_unobserved_variable_is_not_lost() {
    let mut solver = observing(1, &[]);
    let mut script = Script { lemmas: [(0, vec![1, 2])].into(), ..Script::default() };
    assert!(matches!(
        solve(&mut solver, &mut script, &[]),
        Err(Error::Breach(Breach::Unobserved(2)))
    ));
    assert_eq!(solve(&mut solver, &mut script, &[-1, -2]).unwrap(), Answer::Unsatisfiable);
}

#[test]
fn rejecting_a_model_again_and_again_with_one_tautology_ends() {
    struct Stubborn(bool);

    impl Propagator for Stubborn {
        fn next_lemma(&mut self, _: &mut Control) -> Option<Lemma<'_>> {
            std::mem::take(&mut self.0).then_some(Lemma::forgettable(&[1, -1]))
        }

        fn check_model(&mut self, _: &[i32], _: &mut Control) -> bool {
            self.0 = true;
            false
        }
    }
    let outcome = observing(2, &[]).solve_with_propagator(&mut Stubborn(false));
    assert!(matches!(outcome, Err(Error::Breach(Breach::Stalled))), "{outcome:?}");
}

/// A chain through 5 implies the first clause, and eliminating 5 as a gate would break that chain.
#[test]
fn a_clause_of_observed_variables_still_propagates_after_simplification() {
    let clauses: [&[i32]; 6] = [&[1, 2], &[1, 5], &[-5, 2], &[-5, 3], &[-5, 4], &[5, -3, -4]];
    let (mut solver, mut script) = (observing(4, &clauses), Script::default());
    solver.freeze(5).unwrap();
    solver.simplify(1, &mut ()).unwrap();
    solver.melt(5).unwrap();
    solver.simplify(2, &mut ()).unwrap();
    assert_eq!(solver.statistics().eliminated_gates, 1);
    assert_eq!(solve(&mut solver, &mut script, &[-2]).unwrap(), Answer::Satisfiable);
    assert_eq!(script.levels[1], [-2, 1]);
}
