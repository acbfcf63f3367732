//! What solving, predicting and replaying share: the set-up before and the reports after.

use std::io::IsTerminal;
use std::path::PathBuf;

use neuroglue::options::{Preset, Refocus};
use neuroglue::{Answer, Solver};

use super::arguments::{Arguments, Task};
use super::files::{Files, write_glue_counts};
use super::input::Input;
use super::monitor::Monitor;
use super::printer::{Printer, complain};
use super::snapshots::Recorder;
use super::stop::Stop;
use super::{Result, help, simplified};

pub struct Session {
    pub arguments: Arguments,
    /// Never freed: the system takes the memory back faster.
    pub solver: &'static mut Solver,
    pub monitor: Monitor,
    /// Where answers go, if not to the monitor's printer.
    pub result: Option<Printer>,
}

impl Session {
    pub fn run(
        arguments: Arguments,
        work: fn(&mut Self, Input) -> Result<Answer>,
    ) -> Result<Answer> {
        let stop = Stop::new(arguments.time_limit);
        let (solver, model) = configured_solver(&arguments)?;
        let solver = Box::leak(Box::new(solver));
        let input_path = arguments.input.as_deref();
        let input = Input::open(input_path, &stop)?;
        let mut files = Files::new(&arguments);
        if let Some((path, format)) = &arguments.proof {
            solver.trace_proof(*format, files.create_proof(path)?)?;
        }
        let create =
            |path: &Option<PathBuf>| path.as_deref().map(|it| files.create(it)).transpose();
        let (glue_counts, snapshots) =
            (create(&arguments.glue_counts)?, create(&arguments.snapshots)?);
        let result = create(&arguments.result)?.map(|output| Printer::to(output, true));
        let mut create =
            |path: &Option<PathBuf>| path.as_deref().map(|it| files.create_formula(it)).transpose();
        let (formula, extension) = (create(&arguments.simplified)?, create(&arguments.extension)?);
        stop.catch_signals()?;

        let mut printer = Printer::new(arguments.quiet || arguments.task == Task::Predict);
        printer.comment(help::VERSION);
        printer.comment(describe_model(solver, model));
        for flag in &arguments.ignored {
            printer.comment(format_args!(
                "ignoring '{}', which has no meaning here",
                flag.escape_debug()
            ));
        }
        if input_path.is_none() && std::io::stdin().is_terminal() {
            printer.comment("reading standard input (see --help)");
        }
        printer.flush();

        let mut monitor = Monitor::new(printer, stop, arguments.total_conflicts);
        monitor.snapshots =
            snapshots.map(|output| Recorder::new(output, arguments.snapshot_times.clone()));
        let mut session = Self { arguments, solver, monitor, result };
        let outcome = work(&mut session, input);
        let printed = session.finish_printing(outcome.is_ok());
        let written = glue_counts.map(|output| write_glue_counts(session.solver, output));
        let recorded = session.monitor.snapshots.map(|recorder| recorder.finish(session.solver));
        let outcome = outcome.and_then(|answer| {
            formula.map(|output| simplified::write_formula(session.solver, output)).transpose()?;
            extension
                .map(|output| simplified::write_extension(session.solver, output))
                .transpose()?;
            Ok(answer)
        });
        let packed = files.finish();
        let answer = outcome?;
        recorded.transpose()?;
        printed.and(written.transpose()).and(packed).map(|()| answer)
    }

    fn finish_printing(&mut self, succeeded: bool) -> Result<()> {
        let Monitor { printer, stop, .. } = &mut self.monitor;
        let interrupted = stop.is_signalled() && !self.arguments.quiet;
        if succeeded && (self.arguments.stats || interrupted) {
            printer.statistics(self.solver.statistics());
        }
        printer.finish().and(self.result.as_mut().map_or(Ok(()), Printer::finish))
    }
}

pub fn print_model(arguments: &Arguments) -> Result<Answer> {
    if std::io::stdout().is_terminal() {
        return Err("a model file is not text: send the output to a file".into());
    }
    let mut output = Files::new(arguments).create("-".as_ref())?;
    output.bytes(configured_solver(arguments)?.0.embedded_model_file()?);
    output.flush()?;
    Ok(Answer::Unknown)
}

/// Also returns the file of its model, unless that is embedded.
fn configured_solver(arguments: &Arguments) -> Result<(Solver, Option<String>)> {
    let (mut solver, mut model) = (Solver::new(), None);
    let mut note = |name: &str, value: &str| {
        if name == "model" {
            model = (value != "embedded").then(|| value.to_owned());
        }
    };
    solver.apply_environment(|setting| match setting {
        Ok((name, value)) => note(name, value),
        Err(error) => complain("warning", error),
    });
    for (name, value) in &arguments.options {
        solver.set_option(name, value)?;
        note(name, value);
    }
    Ok((solver, model))
}

fn describe_model(solver: &Solver, file: Option<String>) -> String {
    let options = solver.options();
    match (options.refocus, file, options.preset) {
        (Refocus::Neural, Some(file), _) => format!("model: '{}'", file.escape_debug()),
        (Refocus::Neural, None, Preset::Paper) => "model: embedded, of the paper's kind".into(),
        (Refocus::Neural, None, _) => "model: embedded".into(),
        _ => format!("model: none, with refocus={}", options.get("refocus").unwrap_or_default()),
    }
}
