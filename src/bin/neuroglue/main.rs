//! The `neuroglue` command.

use std::error::Error;
use std::fs::File;
use std::io::{BufWriter, Write};
use std::process::ExitCode;

use neuroglue::formats::dimacs::{Item, Reader};
use neuroglue::{Answer, Solver};

fn run() -> Result<Answer, Box<dyn Error>> {
    let mut solver = Solver::new();
    let (mut path, mut stats) = (None, false);
    for argument in std::env::args().skip(1) {
        match argument.strip_prefix("--").map(|option| option.split_once('=').ok_or(option)) {
            Some(Ok((name, value))) => solver.set_option(name, value)?,
            Some(Err("stats")) => stats = true,
            Some(Err(_)) => return Err(format!("unknown argument '{argument}'").into()),
            None => path = Some(argument),
        }
    }
    let path = path.ok_or("no file given")?;
    let mut reader = Reader::new(File::open(&path)?, &path);
    while let Some(Item::Clause(clause)) = reader.next_item()? {
        solver.add_clause(clause)?;
    }
    let answer = solver.solve()?;
    let mut out = BufWriter::new(std::io::stdout().lock());
    match answer {
        Answer::Unknown => writeln!(out, "s UNKNOWN")?,
        Answer::Unsatisfiable => writeln!(out, "s UNSATISFIABLE")?,
        Answer::Satisfiable => {
            writeln!(out, "s SATISFIABLE")?;
            for variable in 1..=reader.variables() as i32 {
                let is_true = solver.value(variable) == Some(true);
                writeln!(out, "v {}", if is_true { variable } else { -variable })?;
            }
            writeln!(out, "v 0")?;
        }
    }
    for (name, value) in solver.statistics().named().filter(|_| stats) {
        writeln!(out, "c {name}: {value}")?;
    }
    out.flush()?;
    Ok(answer)
}

fn main() -> ExitCode {
    run().map_or_else(
        |error| {
            eprintln!("neuroglue: {error}");
            ExitCode::FAILURE
        },
        |answer| ExitCode::from(answer as u8),
    )
}
