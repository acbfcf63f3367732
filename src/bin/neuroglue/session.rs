//! What solving, predicting and replaying share: the set-up before and the reports after.

use std::io::IsTerminal;

use neuroglue::{Answer, Solver};

use crate::arguments::{Arguments, Task};
use crate::input::Input;
use crate::monitor::Monitor;
use crate::printer::{Printer, complain};
use crate::snapshots::Recorder;
use crate::stop::Stop;
use crate::{Result, files, help};

pub struct Session {
    pub arguments: Arguments,
    /// Never freed: the system takes the memory back faster.
    pub solver: &'static mut Solver,
    pub monitor: Monitor,
}

impl Session {
    pub fn run(
        arguments: Arguments,
        work: fn(&mut Self, Input) -> Result<Answer>,
    ) -> Result<Answer> {
        let stop = Stop::new(arguments.time_limit);
        let solver = Box::leak(Box::new(configured_solver(&arguments)?));
        let input_path = arguments.input.as_deref();
        let input = Input::open(input_path, &stop)?;
        let create = |path| files::create(path, input_path);
        if let Some((path, format)) = &arguments.proof {
            solver.trace_proof(*format, create(path)?)?;
        }
        let glue_counts = arguments.glue_counts.as_deref().map(create).transpose()?;
        let snapshots = arguments.snapshots.as_deref().map(create).transpose()?;
        stop.catch_signals()?;

        let mut printer = Printer::new(arguments.quiet || arguments.task == Task::Predict);
        printer.comment(help::VERSION);
        if input_path.is_none() && std::io::stdin().is_terminal() {
            printer.comment("reading standard input (see --help)");
        }
        printer.flush();

        let mut monitor = Monitor::new(printer, stop, arguments.total_conflicts);
        monitor.snapshots =
            snapshots.map(|output| Recorder::new(output, arguments.snapshot_times.clone()));
        let mut session = Self { arguments, solver, monitor };
        let outcome = work(&mut session, input);
        let printed = session.finish_printing(outcome.is_ok());
        let written = glue_counts.map(|output| files::write_glue_counts(session.solver, output));
        let recorded = session.monitor.snapshots.map(|recorder| recorder.finish(session.solver));
        let answer = outcome?;
        recorded.transpose()?;
        printed.and(written.transpose()).map(|_| answer)
    }

    fn finish_printing(&mut self, succeeded: bool) -> Result<()> {
        let Monitor { printer, stop, .. } = &mut self.monitor;
        let interrupted = stop.is_signalled() && !self.arguments.quiet;
        if succeeded && (self.arguments.stats || interrupted) {
            printer.statistics(self.solver.statistics());
        }
        printer.finish()
    }
}

pub fn print_model(arguments: &Arguments) -> Result<Answer> {
    if std::io::stdout().is_terminal() {
        return Err("a model file is not text: send the output to a file".into());
    }
    let mut output = files::create("-".as_ref(), None)?;
    output.bytes(configured_solver(arguments)?.embedded_model_file()?);
    output.flush()?;
    Ok(Answer::Unknown)
}

fn configured_solver(arguments: &Arguments) -> Result<Solver> {
    let mut solver = Solver::new();
    solver.apply_environment(|setting| {
        if let Err(error) = setting {
            complain("warning", error);
        }
    });
    for (name, value) in &arguments.options {
        solver.set_option(name, value)?;
    }
    Ok(solver)
}
