//! The `neuroglue` command: a thin client of [`neuroglue::Solver`].

mod arguments;
mod files;
mod foreign;
mod formula;
mod grammar;
mod help;
mod input;
mod monitor;
mod packing;
mod printer;
mod proof_file;
mod replay;
mod session;
mod simplified;
mod snapshots;
mod stop;
mod variables;

use std::ffi::OsString;
use std::panic::catch_unwind;
use std::process::ExitCode;

use arguments::{Arguments, Task};
use neuroglue::Answer;
use neuroglue::memory::Exhausted;
use printer::{Printer, complain};
use session::Session;

/// Every error ends the command in the same way, so only its message matters.
type Result<T, E = Box<dyn std::error::Error>> = std::result::Result<T, E>;

fn run(words: &[OsString]) -> Result<Answer> {
    let arguments = Arguments::parse(words)?;
    let work = match arguments.task {
        Task::Help => return print(&help::usage()),
        Task::Version => return print(&format!("{}\n", help::VERSION)),
        Task::Copyright => return print(include_str!("../../../LICENSE")),
        Task::Ranges => return print(&help::ranges()),
        Task::Manual => return print(&help::manual()?),
        Task::Completions(shell) => return print(&help::completions(shell)?),
        Task::PrintModel => return session::print_model(&arguments),
        Task::Solve if arguments.cubes => formula::solve_cubes,
        Task::Solve if arguments.cube_depth.is_some() => formula::generate_cubes,
        Task::Solve => formula::solve,
        Task::Predict => formula::predict,
        Task::Replay => replay::replay,
    };
    Session::run(arguments, work)
}

fn print(text: &str) -> Result<Answer> {
    let mut printer = Printer::new(false);
    printer.text(text);
    printer.finish()?;
    Ok(Answer::Unknown)
}

/// Runs the command, and returns its exit status. The Python package calls this too.
pub(crate) fn status(words: &[OsString]) -> u8 {
    match catch_unwind(|| run(words)) {
        Ok(Ok(answer)) => return answer as u8,
        Ok(Err(error)) => complain("error", error),
        Err(payload) if payload.is::<Exhausted>() => complain("error", neuroglue::Error::Memory),
        // The panic has printed its own message.
        Err(_) => {}
    }
    1
}

fn main() -> ExitCode {
    status(&Vec::from_iter(std::env::args_os())).into()
}
