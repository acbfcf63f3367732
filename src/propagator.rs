//! External propagators (Fazekas et al., "IPASIR-UP: User Propagators for CDCL", SAT 2023).

use crate::Error;
use crate::memory::List;

/// A part of the formula that lives in the host, and takes part in the search.
///
/// It is told the values of the variables that [`Solver::observe`](crate::Solver::observe) has
/// named, and may speak of no others. docs/propagators.md has the rules.
///
/// ```
/// use neuroglue::{Answer, Control, Lemma, Propagator, Solver};
///
/// /// No two observed variables are true.
/// #[derive(Default)]
/// struct AtMostOne {
///     objection: Option<[i32; 2]>,
///     lent: [i32; 2],
/// }
///
/// impl Propagator for AtMostOne {
///     fn check_model(&mut self, model: &[i32], _: &mut Control) -> bool {
///         let mut chosen = model.iter().filter(|&&literal| literal > 0);
///         self.objection = chosen.next().zip(chosen.next()).map(|(a, b)| [-a, -b]);
///         self.objection.is_none()
///     }
///
///     fn next_lemma(&mut self, _: &mut Control) -> Option<Lemma<'_>> {
///         self.lent = self.objection.take()?;
///         Some(Lemma::kept(&self.lent))
///     }
/// }
///
/// let mut solver = Solver::new();
/// solver.add_clause(&[1, 2])?;
/// solver.add_clause(&[2, 3])?;
/// (1..=3).try_for_each(|variable| solver.observe(variable))?;
/// assert_eq!(solver.solve_with_propagator(&mut AtMostOne::default())?, Answer::Satisfiable);
/// assert_eq!([1, 2, 3].map(|it| solver.value(it)), [false, true, false].map(Some));
/// # Ok::<(), neuroglue::Error>(())
/// ```
pub trait Propagator {
    /// Whether it only checks models, and gives lemmas after rejecting one. Read once a solve.
    fn is_lazy(&self) -> bool {
        false
    }

    /// These literals have become true, in this order. One that is true at the root may come again.
    fn assigned(&mut self, _literals: &[i32], _control: &mut Control) {}

    /// A decision level opens. The root is level 0.
    fn new_level(&mut self, _control: &mut Control) {}

    /// All that was assigned since the level after this one opened is undone.
    fn backtrack(&mut self, _level: usize, _control: &mut Control) {}

    /// A literal that the assignment implies.
    fn propagate(&mut self, _control: &mut Control) -> Option<i32> {
        None
    }

    /// The reason for a literal from [`Self::propagate`]: a clause that holds it, and whose other
    /// literals were false by then.
    fn explain(&mut self, _literal: i32, _control: &mut Control) -> Lemma<'_> {
        Lemma::kept(&[])
    }

    /// A clause to add, whatever its literals' values.
    fn next_lemma(&mut self, _control: &mut Control) -> Option<Lemma<'_>> {
        None
    }

    /// The literal to decide next. `None`, or one with a value, leaves the choice to the solver.
    fn decide(&mut self, _control: &mut Control) -> Option<i32> {
        None
    }

    /// Whether a model will do. It gets the true literal of each observed variable, by rising
    /// variable. A rejection needs a lemma, a new observed variable or a forced backtrack.
    fn check_model(&mut self, model: &[i32], control: &mut Control) -> bool;
}

/// A clause from a [`Propagator`].
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Lemma<'a> {
    /// With no closing 0.
    pub literals: &'a [i32],
    /// Whether the solver may drop it, as it does a learned clause.
    pub is_forgettable: bool,
}

impl<'a> Lemma<'a> {
    /// One that joins the formula for good.
    pub fn kept(literals: &'a [i32]) -> Self {
        Self { literals, is_forgettable: false }
    }

    /// One that the propagator would give again if it were needed.
    pub fn forgettable(literals: &'a [i32]) -> Self {
        Self { literals, is_forgettable: true }
    }
}

/// How a propagator broke the rules. The solve ends without an answer, and the solver stays usable.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Breach {
    /// It gave 0 or `i32::MIN` for a literal.
    #[error("the propagator gave {0}, which is not a literal")]
    BadLiteral(i32),
    /// It named this variable. A lemma that did so still joins the formula.
    #[error("the propagator used variable {0}, which is not observed")]
    Unobserved(i32),
    /// The reason for this literal lacks it.
    #[error("the propagator's reason for {0} does not propagate: it lacks that literal")]
    ReasonLacksLiteral(i32),
    /// A reason has a literal that was not false when the propagator implied the other.
    #[error(
        "the propagator's reason for {implied} does not propagate: {other} was not false by then"
    )]
    ReasonNotFalse {
        /// The literal to explain.
        implied: i32,
        /// The one that should have been false.
        other: i32,
    },
    /// The search would find the same model again.
    #[error("the propagator rejected a model with nothing new: no clause, variable or backtrack")]
    BareRejection,
    /// It gave the same true literals or the same clauses without end.
    #[error(
        "the propagator repeats itself with nothing new: the same literals or clauses, without end"
    )]
    Stalled,
}

/// What the solver knows of a variable during a callback.
pub(crate) trait View {
    fn is_decision(&self, literal: i32) -> bool;
    fn fixed(&self, literal: i32) -> Option<bool>;
}

#[derive(Debug, Clone, Copy)]
pub(crate) enum Request {
    Observe(i32),
    Unobserve(i32),
    Phase(i32),
    Unphase(i32),
    Backtrack(usize),
}

/// What has been asked for, and waits until the search can change.
#[derive(Debug, Clone, Default)]
pub(crate) struct Requests {
    pub waiting: List<Request>,
    /// The largest variable that the user has named, these requests included.
    pub largest: i32,
}

impl Requests {
    pub fn push(&mut self, request: Request) {
        self.waiting.push(request);
        if let Request::Observe(literal) | Request::Phase(literal) = request {
            self.largest = self.largest.max(literal.abs());
        }
    }
}

/// The solver as a callback may use it. What it is asked to do takes effect after the callback
/// has returned, so callbacks never nest.
pub struct Control<'a> {
    pub(crate) view: &'a dyn View,
    pub(crate) requests: &'a mut Requests,
    pub(crate) may_backtrack: bool,
}

impl Control<'_> {
    /// As [`Solver::observe`](crate::Solver::observe). If the variable has a value, the search
    /// backtracks, so that the propagator is told of it in its turn.
    pub fn observe(&mut self, literal: i32) -> Result<(), Error> {
        self.request(Request::Observe, literal)
    }

    /// As [`Solver::unobserve`](crate::Solver::unobserve). The search backtracks to free the variable.
    pub fn unobserve(&mut self, literal: i32) -> Result<(), Error> {
        self.request(Request::Unobserve, literal)
    }

    /// As [`Solver::phase`](crate::Solver::phase).
    pub fn phase(&mut self, literal: i32) -> Result<(), Error> {
        self.request(Request::Phase, literal)
    }

    /// As [`Solver::unphase`](crate::Solver::unphase).
    pub fn unphase(&mut self, literal: i32) -> Result<(), Error> {
        self.request(Request::Unphase, literal)
    }

    /// Makes the search return to a level, if it is above that. Only [`Propagator::decide`] and
    /// [`Propagator::check_model`] may ask: elsewhere this does nothing, and returns false.
    pub fn force_backtrack(&mut self, level: usize) -> bool {
        if self.may_backtrack {
            self.requests.push(Request::Backtrack(level));
        }
        self.may_backtrack
    }

    /// As [`Solver::is_decision`](crate::Solver::is_decision).
    pub fn is_decision(&self, literal: i32) -> bool {
        self.view.is_decision(literal)
    }

    /// As [`Solver::fixed`](crate::Solver::fixed).
    pub fn fixed(&self, literal: i32) -> Option<bool> {
        self.view.fixed(literal)
    }

    /// As [`Solver::variables`](crate::Solver::variables).
    pub fn variables(&self) -> i32 {
        self.requests.largest
    }

    fn request(&mut self, request: fn(i32) -> Request, literal: i32) -> Result<(), Error> {
        Error::unless_literal(literal).map(|()| self.requests.push(request(literal)))
    }
}
