//! Histories as trace files, which `neuroglue --replay` plays.

use std::error::Error;
use std::fs::File;
use std::path::Path;

use neuroglue::formats::output::{Output, WriteError};
use neuroglue::formats::trace::{Reader, Writer};
use neuroglue::{Call, Outcome, Reply};

use crate::history::{Hint, Step};

/// Writes the steps with the replies that their calls got, right or wrong, under a comment.
pub fn write(path: &Path, note: &str, steps: &[Step], replies: &[Reply]) -> Result<(), WriteError> {
    let mut output = Output::create(path)?;
    note.lines().for_each(|line| output.bytes(format!("# {line}\n").as_bytes()));
    let mut writer = Writer::new(output);
    let calls =
        steps.iter().flat_map(|step| step.calls().into_iter().map(move |call| (step, call)));
    for (index, (step, call)) in calls.enumerate() {
        let unanswered = match (call, step.stop_at()) {
            (Call::Solve | Call::Simplify(_), None) => Reply::Outcome(Outcome::Unfinished),
            (Call::Solve | Call::Simplify(_), Some(poll)) => {
                Reply::Outcome(Outcome::Stopped { poll })
            }
            (
                Call::Value(_)
                | Call::Failed(_)
                | Call::ConstraintFailed
                | Call::Fixed(_)
                | Call::Frozen(_)
                | Call::Flip(_)
                | Call::Flippable(_)
                | Call::Lookahead
                | Call::Variables,
                _,
            ) => Reply::Number(0),
            _ => Reply::Nothing,
        };
        writer.record_entry((call, replies.get(index).copied().unwrap_or(unanswered)))?;
    }
    writer.flush()
}

/// Reads the calls, and leaves the recorded results aside.
pub fn read(path: &Path) -> Result<Vec<Step>, Box<dyn Error>> {
    let name = path.display().to_string();
    let file = File::open(path).map_err(|error| format!("cannot read {name}: {error}"))?;
    let mut reader = Reader::new(file, &name)?;
    let (mut steps, mut clause, mut constraint) = (Vec::new(), Vec::new(), Vec::new());
    while let Some((call, reply)) = reader.next_entry()? {
        steps.push(match call {
            Call::Add(0) => Step::Clause(std::mem::take(&mut clause)),
            Call::Add(literal) if literal != i32::MIN => {
                clause.push(literal);
                continue;
            }
            Call::Assume(literal) if is_literal(literal) => Step::Assume(vec![literal]),
            Call::Solve => Step::Solve { stop_at: stop_of(reply) },
            Call::Simplify(rounds) => Step::Simplify { rounds, stop_at: stop_of(reply) },
            Call::Constrain(0) => Step::Constrain(std::mem::take(&mut constraint)),
            Call::Constrain(literal) if literal != i32::MIN => {
                constraint.push(literal);
                continue;
            }
            // Each solve is asked for it anyway.
            Call::ConstraintFailed => continue,
            Call::Limit(limit, most) => Step::Limit(limit, most),
            Call::Phase(literal) => Step::Hint(Hint::Phase, vec![literal]),
            Call::Unphase(literal) => Step::Hint(Hint::Unphase, vec![literal]),
            Call::Freeze(literal) => Step::Hint(Hint::Freeze, vec![literal]),
            Call::Melt(literal) => Step::Hint(Hint::Melt, vec![literal]),
            Call::Propagate => Step::Propagate,
            Call::Reserve(largest) => Step::Reserve(largest),
            Call::Fixed(literal) | Call::Frozen(literal) if is_literal(literal) => {
                Step::Inspect(vec![literal])
            }
            Call::Variables => Step::Inspect(Vec::new()),
            Call::WriteDimacs => Step::Dump,
            Call::Clone => Step::Clone,
            Call::Observe(literal) if is_literal(literal) => Step::Observe(true, vec![literal]),
            Call::Unobserve(literal) if is_literal(literal) => Step::Observe(false, vec![literal]),
            Call::DisconnectPropagator | Call::UnobserveAll => Step::Connect(None),
            Call::Report => Step::Report,
            // The tester resets both at once.
            Call::ResetAssumptions => Step::Reset,
            Call::ResetConstraint if steps.last() == Some(&Step::Reset) => continue,
            Call::Flip(literal) if is_literal(literal) => Step::Flip(literal),
            Call::Lookahead => Step::Look,
            Call::AddXor(literals) => Step::Xor(literals.to_vec()),
            Call::Flippable(_) | Call::Forgettable => continue,
            Call::Value(literal) if is_literal(literal) => Step::Values(vec![literal]),
            Call::Failed(literal) if is_literal(literal) => Step::Failed(vec![literal]),
            Call::SetOption { name, value } => {
                Step::Option { name: name.into(), value: value.into() }
            }
            _ => return Err(reader.at_call("the tester cannot judge this call").into()),
        });
    }
    Ok(steps)
}

fn stop_of(reply: Reply) -> Option<u64> {
    if let Reply::Outcome(Outcome::Stopped { poll }) = reply { Some(poll) } else { None }
}

fn is_literal(number: i32) -> bool {
    number != 0 && number != i32::MIN
}
