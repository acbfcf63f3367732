//! Histories as trace files, which `neuroglue --replay` plays.

use std::error::Error;
use std::fs::File;
use std::path::Path;

use neuroglue::Answer;
use neuroglue::formats::output::{Output, WriteError};
use neuroglue::formats::trace::{Call, Outcome, Reader, Writer};

use crate::history::{Fact, Hint, Reply, Step};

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
        &Step::Solve { stop_at } => solve_calls(None, stop_at, reply),
        &Step::Simplify { rounds, stop_at } => solve_calls(Some(rounds), stop_at, reply),
        Step::Constrain(literals) => {
            literals.iter().copied().chain([0]).map(Call::Constrain).collect()
        }
        &Step::Limit(limit, most) => vec![Call::Limit { limit, most }],
        Step::Hint(hint, literals) => {
            let call = match hint {
                Hint::Phase => Call::Phase,
                Hint::Unphase => Call::Unphase,
                Hint::Freeze => Call::Freeze,
                Hint::Melt => Call::Melt,
            };
            literals.iter().copied().map(call).collect()
        }
        Step::Propagate => vec![Call::Propagate],
        &Step::Reserve(largest) => vec![Call::Reserve(largest)],
        Step::Inspect(literals) => {
            let Some(Reply::Inspected { variables, facts }) = reply else { return Vec::new() };
            let calls = |(&literal, &Fact { fixed, frozen, .. })| {
                let sign = fixed.map_or(0, |is_true| if is_true { 1 } else { -1 });
                [Call::Fixed { literal, sign }, Call::Frozen { literal, frozen }]
            };
            literals
                .iter()
                .zip(facts)
                .flat_map(calls)
                .chain([Call::Variables(*variables)])
                .collect()
        }
        Step::Dump => vec![Call::WriteDimacs],
        Step::Clone => vec![Call::Clone],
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

fn solve_calls<'a>(
    rounds: Option<u32>,
    stop_at: Option<u64>,
    reply: Option<&Reply>,
) -> Vec<Call<'a>> {
    let solved = if let Some(Reply::Solved(solved)) = reply { Some(solved) } else { None };
    let outcome = match (stop_at, solved.map(|solved| solved.answer)) {
        (Some(poll), _) if solved.is_none_or(|solved| solved.was_stopped) => {
            Outcome::Stopped { poll }
        }
        (_, Some(Answer::Satisfiable)) => Outcome::Satisfiable,
        (_, Some(Answer::Unsatisfiable)) => Outcome::Unsatisfiable,
        (_, Some(Answer::Unknown)) => Outcome::Unknown,
        (_, None) => Outcome::Unfinished,
    };
    let failed =
        solved.filter(|solved| solved.constraint_failed).map(|_| Call::ConstraintFailed(true));
    [Call::solve_or_simplify(rounds, outcome)].into_iter().chain(failed).collect()
}

/// Reads the calls, and leaves the recorded results aside.
pub fn read(path: &Path) -> Result<Vec<Step>, Box<dyn Error>> {
    let name = path.display().to_string();
    let file = File::open(path).map_err(|error| format!("cannot read {name}: {error}"))?;
    let mut reader = Reader::new(file, &name)?;
    let (mut steps, mut clause, mut constraint) = (Vec::new(), Vec::new(), Vec::new());
    while let Some(call) = reader.next_call()? {
        steps.push(match call {
            Call::Add(0) => Step::Clause(std::mem::take(&mut clause)),
            Call::Add(literal) if literal != i32::MIN => {
                clause.push(literal);
                continue;
            }
            Call::Assume(literal) if is_literal(literal) => Step::Assume(vec![literal]),
            Call::Solve(outcome) => Step::Solve { stop_at: stop_of(outcome) },
            Call::Simplify { rounds, outcome } => {
                Step::Simplify { rounds, stop_at: stop_of(outcome) }
            }
            Call::Constrain(0) => Step::Constrain(std::mem::take(&mut constraint)),
            Call::Constrain(literal) if literal != i32::MIN => {
                constraint.push(literal);
                continue;
            }
            // Each solve is asked for it anyway.
            Call::ConstraintFailed(_) => continue,
            Call::Limit { limit, most } => Step::Limit(limit, most),
            Call::Phase(literal) => Step::Hint(Hint::Phase, vec![literal]),
            Call::Unphase(literal) => Step::Hint(Hint::Unphase, vec![literal]),
            Call::Freeze(literal) => Step::Hint(Hint::Freeze, vec![literal]),
            Call::Melt(literal) => Step::Hint(Hint::Melt, vec![literal]),
            Call::Propagate => Step::Propagate,
            Call::Reserve(largest) => Step::Reserve(largest),
            Call::Fixed { literal, .. } | Call::Frozen { literal, .. } if is_literal(literal) => {
                Step::Inspect(vec![literal])
            }
            Call::Variables(_) => Step::Inspect(Vec::new()),
            Call::WriteDimacs => Step::Dump,
            Call::Clone => Step::Clone,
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

fn stop_of(outcome: Outcome) -> Option<u64> {
    if let Outcome::Stopped { poll } = outcome { Some(poll) } else { None }
}

fn is_literal(number: i32) -> bool {
    number != 0 && number != i32::MIN
}
