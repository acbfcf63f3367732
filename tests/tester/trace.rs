//! Histories as trace files, which `neuroglue --replay` plays.

use std::error::Error;
use std::fs::File;
use std::path::Path;

use neuroglue::Answer;
use neuroglue::formats::output::{Output, WriteError};
use neuroglue::formats::trace::{Call, Outcome, Reader, Writer};

use crate::history::{Reply, Step};

/// Writes the steps with the replies that they got, right or wrong, under a comment.
pub fn write(path: &Path, note: &str, steps: &[Step], replies: &[Reply]) -> Result<(), WriteError> {
    let mut output = Output::create(path)?;
    note.lines().for_each(|line| output.bytes(format!("# {line}\n").as_bytes()));
    let mut writer = Writer::new(output);
    for (index, step) in steps.iter().enumerate() {
        calls(step, replies.get(index)).into_iter().try_for_each(|call| writer.record(call))?;
    }
    writer.flush()
}

fn calls<'a>(step: &'a Step, reply: Option<&Reply>) -> Vec<Call<'a>> {
    match step {
        Step::Option { name, value } => vec![Call::SetOption { name, value }],
        Step::Clause(literals) => literals.iter().copied().chain([0]).map(Call::Add).collect(),
        Step::Assume(literals) => literals.iter().copied().map(Call::Assume).collect(),
        Step::Solve { stop_at } => vec![Call::Solve(outcome(*stop_at, reply))],
        Step::Values(literals) => {
            let call = |(index, &literal): (usize, &i32)| {
                let value = if let Some(Reply::Values(all)) = reply { all[index] } else { None };
                let value = value.map_or(0, |is_true| if is_true { literal } else { -literal });
                Call::Val { literal, value }
            };
            literals.iter().enumerate().map(call).collect()
        }
        Step::Failed(literals) => {
            let call = |(index, &literal): (usize, &i32)| {
                let failed = matches!(reply, Some(Reply::Failed(all)) if all[index]);
                Call::Failed { literal, failed }
            };
            literals.iter().enumerate().map(call).collect()
        }
    }
}

fn outcome(stop_at: Option<u64>, reply: Option<&Reply>) -> Outcome {
    let solved = if let Some(Reply::Solved(solved)) = reply { Some(solved) } else { None };
    match (stop_at, solved.map(|solved| solved.answer)) {
        (Some(poll), _) if solved.is_none_or(|solved| solved.was_stopped) => {
            Outcome::Stopped { poll }
        }
        (_, Some(Answer::Satisfiable)) => Outcome::Satisfiable,
        (_, Some(Answer::Unsatisfiable)) => Outcome::Unsatisfiable,
        (_, Some(Answer::Unknown)) => Outcome::Unknown,
        (_, None) => Outcome::Unfinished,
    }
}

/// Reads the calls, and leaves the recorded results aside.
pub fn read(path: &Path) -> Result<Vec<Step>, Box<dyn Error>> {
    let name = path.display().to_string();
    let file = File::open(path).map_err(|error| format!("cannot read {name}: {error}"))?;
    let mut reader = Reader::new(file, &name)?;
    let (mut steps, mut clause) = (Vec::new(), Vec::new());
    while let Some(call) = reader.next_call()? {
        steps.push(match call {
            Call::Add(0) => Step::Clause(std::mem::take(&mut clause)),
            Call::Add(literal) if literal != i32::MIN => {
                clause.push(literal);
                continue;
            }
            Call::Assume(literal) if is_literal(literal) => Step::Assume(vec![literal]),
            Call::Solve(Outcome::Stopped { poll }) => Step::Solve { stop_at: Some(poll) },
            Call::Solve(_) => Step::Solve { stop_at: None },
            Call::Val { literal, .. } if is_literal(literal) => Step::Values(vec![literal]),
            Call::Failed { literal, .. } if is_literal(literal) => Step::Failed(vec![literal]),
            Call::SetOption { name, value } => {
                Step::Option { name: name.into(), value: value.into() }
            }
            _ => return Err(reader.at_call("the tester cannot judge this call").into()),
        });
    }
    Ok(steps)
}

fn is_literal(number: i32) -> bool {
    number != 0 && number != i32::MIN
}
