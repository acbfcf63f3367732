//! Playing back the calls that a host made, and comparing the results with those it got.

use std::time::{Duration, Instant};

use neuroglue::formats::trace::{Entry, Reader};
use neuroglue::{Answer, Call, Error, Host, Outcome, Reply, Snapshot, Statistics};

use super::Result;
use super::input::Input;
use super::monitor::Monitor;
use super::printer::complain;
use super::session::Session;

/// How a result departs from the recorded one.
enum Departure {
    /// The call failed, as it may have for the host.
    Refused(Error),
    /// No two correct runs differ so.
    Fault(String),
}

/// The monitor, which also stops at the poll at which the host did.
struct RecordedHost<'a> {
    monitor: &'a mut Monitor,
    polls_left: u64,
}

impl Host for RecordedHost<'_> {
    fn should_stop(&mut self, statistics: &Statistics) -> bool {
        self.polls_left = self.polls_left.saturating_sub(1);
        self.monitor.should_stop(statistics) || self.polls_left == 0
    }

    fn should_stop_checking(&mut self, statistics: &Statistics) -> bool {
        self.monitor.should_stop(statistics)
    }

    fn next_snapshot(&mut self, earliest: u64) -> u64 {
        self.monitor.next_snapshot(earliest)
    }

    fn snapshot(&mut self, snapshot: &Snapshot) {
        self.monitor.snapshot(snapshot);
    }
}

#[derive(Default)]
struct Replay {
    assumptions: Vec<i32>,
    /// The variables that the last solve assumed, ascending.
    assumed: Vec<u32>,
    /// Whether the next solve has a constraint, and whether the last had one.
    has_constraint: bool,
    had_constraint: bool,
    /// Whether the last solve ended as recorded, so that what follows it is comparable.
    in_step: bool,
    /// Whether the host's solver may have dropped clauses that the trace adds.
    has_forgettable: bool,
    solves: u64,
    solving: Duration,
    /// Results that are as right as the recorded ones, such as another model.
    differences: u64,
}

/// Prints an `s` line for each solve. It is an error if a result contradicts the recorded one.
pub fn replay(session: &mut Session, input: Input) -> Result<Answer> {
    let mut replay = Replay::default();
    let played = replay.play(session, input);
    if played.is_err() && session.monitor.is_done() {
        session.monitor.printer.answer(Answer::Unknown);
    } else {
        played?;
    }
    let Replay { solves, solving, differences, .. } = replay;
    let (seconds, solving) = (session.monitor.stop.elapsed().as_secs_f64(), solving.as_secs_f64());
    let printer = &mut session.monitor.printer;
    printer.comment(format_args!(
        "replayed {solves} solves in {seconds:.3} seconds, {solving:.3} of them solving"
    ));
    printer.comment(format_args!("{differences} results differ from the recorded ones"));
    Ok(Answer::Unknown)
}

impl Replay {
    fn play(&mut self, session: &mut Session, input: Input) -> Result<()> {
        let name = input.name.clone();
        let mut reader = Reader::new(input, &name)?;
        let mut last_warning = String::new();
        while let Some(entry) = reader.next_entry()? {
            let is_solve = matches!(entry.1, Reply::Outcome(_));
            match self.make(entry, session) {
                Ok(()) => {}
                Err(Departure::Fault(cause)) => return Err(reader.at_call(cause).into()),
                // A poisoned solver gives the same error at every call.
                Err(Departure::Refused(error)) if error.to_string() == last_warning => {}
                Err(Departure::Refused(error)) => {
                    last_warning = error.to_string();
                    complain("warning", reader.at_call(&last_warning));
                }
            }
            if is_solve && session.monitor.is_done() {
                break;
            }
        }
        Ok(())
    }

    fn make(&mut self, (call, recorded): Entry, session: &mut Session) -> Result<(), Departure> {
        if let Reply::Outcome(outcome) = recorded {
            return self.solve(call, outcome, session);
        }
        let Session { arguments, solver, .. } = session;
        match call {
            Call::Assume(literal) => self.assumptions.push(literal),
            Call::Constrain(_) => self.has_constraint = true,
            Call::ResetAssumptions => self.assumptions.clear(),
            Call::ResetConstraint => self.has_constraint = false,
            Call::Forgettable => self.has_forgettable = true,
            // Even an assumption may be flipped.
            Call::Flip(_) => self.assumed.clear(),
            Call::SetOption { name, value } => {
                let name = name.replace('-', "_");
                if arguments.options.iter().any(|(given, _)| *given == name) {
                    return Ok(());
                }
                return solver.set_option(&name, value).map_err(Departure::Refused);
            }
            // A clone would drop the proof and the checks, and searches no differently.
            Call::Clone if arguments.proof.is_some() || solver.options().check => return Ok(()),
            _ => {}
        }
        let reply = solver.apply(call, &mut ()).map_err(refusal)?;
        if recorded == Reply::Nothing || reply == recorded {
            return Ok(());
        }
        let (result, recorded) = (reply.number(), recorded.number());
        let is_allowed = match call {
            Call::Value(literal) => recorded == -result && !self.was_assumed(literal),
            Call::Failed(literal) => self.was_assumed(literal),
            Call::ConstraintFailed => self.had_constraint,
            // Clauses without a model imply both signs.
            Call::Fixed(_) => true,
            // These depend on the model and on what has been simplified.
            Call::Flip(_) | Call::Flippable(_) | Call::Lookahead => true,
            _ => false,
        };
        if self.in_step && !is_allowed {
            return Err(contradiction(call.name(), result, recorded));
        }
        self.differences += 1;
        Ok(())
    }

    /// Makes a solve or a simplification.
    fn solve(
        &mut self,
        call: Call,
        outcome: Outcome,
        session: &mut Session,
    ) -> Result<(), Departure> {
        let recorded = outcome.answer();
        let last_poll = if let Outcome::Stopped { poll } = outcome { poll } else { u64::MAX };
        self.assumed.clear();
        self.assumed.extend(self.assumptions.drain(..).map(i32::unsigned_abs));
        self.assumed.sort_unstable();
        self.had_constraint = std::mem::take(&mut self.has_constraint);

        let started = Instant::now();
        let host = &mut RecordedHost { monitor: &mut session.monitor, polls_left: last_poll };
        let result = session.solver.apply(call, host);
        self.solving += started.elapsed();
        self.solves += 1;

        let answer = match result {
            Ok(Reply::Outcome(outcome)) => outcome.answer(),
            _ => Answer::Unknown,
        };
        session.monitor.printer.answer(answer);
        self.in_step = answer == recorded;
        result.map_err(|error| match recorded {
            Answer::Unknown => refusal(error),
            _ => Departure::Fault(error.to_string()),
        })?;
        let is_stricter = self.has_forgettable && answer == Answer::Unsatisfiable;
        if !self.in_step && !is_stricter && answer != Answer::Unknown && recorded != Answer::Unknown
        {
            return Err(contradiction("solve", answer as i32, recorded as i32));
        }
        self.differences += u64::from(!self.in_step && outcome != Outcome::Unfinished);
        Ok(())
    }

    fn was_assumed(&self, literal: i32) -> bool {
        self.assumed.binary_search(&literal.unsigned_abs()).is_ok()
    }
}

/// A host's misuse is part of its trace. Any other error is the replay's own.
fn refusal(error: Error) -> Departure {
    match error {
        Error::BadLiteral | Error::ZeroLiteral | Error::OpenClause => Departure::Refused(error),
        _ => Departure::Fault(error.to_string()),
    }
}

fn contradiction(call: &str, result: i32, recorded: i32) -> Departure {
    Departure::Fault(format!("'{call}' gives {result}, but the trace recorded {recorded}"))
}
