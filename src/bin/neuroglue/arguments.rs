//! The command line, parsed. Solver options stay text, for the solver to judge.

use std::ffi::OsString;
use std::path::PathBuf;
use std::time::Duration;

use neuroglue::options::{Domain, Spec};
use neuroglue::proof::Format;

use crate::Result;
use crate::completions::Shell;
use crate::help::flag_names;
use crate::snapshots::Times;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Task {
    #[default]
    Solve,
    Predict,
    Replay,
    PrintModel,
    Help,
    Version,
    Manual,
    Completions(Shell),
}

#[derive(Debug, Default)]
pub struct Arguments {
    pub task: Task,
    /// `None` is standard input.
    pub input: Option<PathBuf>,
    pub proof: Option<PathBuf>,
    pub glue_counts: Option<PathBuf>,
    pub snapshots: Option<PathBuf>,
    pub snapshot_times: Times,
    /// Options of the solver, in the order in which to set them.
    pub options: Vec<(&'static str, String)>,
    pub time_limit: Option<Duration>,
    pub total_conflicts: Option<u64>,
    pub quiet: bool,
    pub no_model: bool,
    pub stats: bool,
    pub strict: bool,
    lrat: bool,
    lidrup: bool,
    binary: Option<bool>,
    files: Vec<PathBuf>,
}

impl Arguments {
    pub fn parse(mut words: impl Iterator<Item = OsString>) -> Result<Self> {
        let mut arguments = Self::default();
        while let Some(word) = words.next() {
            if word == "--" {
                arguments.files.extend(words.by_ref().map(PathBuf::from));
            } else if word == "-" || !word.as_encoded_bytes().starts_with(b"-") {
                arguments.files.push(word.into());
            } else {
                let flag = word.to_str().ok_or_else(|| format!("{word:?} is not valid UTF-8"))?;
                arguments.take_flag(flag, &mut words)?;
            }
            if !matches!(arguments.task, Task::Solve | Task::Predict | Task::Replay) {
                return Ok(arguments);
            }
        }
        arguments.assign_files()?;
        arguments.check_proof_flags()?;
        arguments.check_snapshot_flags()?;
        Ok(arguments)
    }

    /// Binary unless the proof shares standard output with the answer.
    pub fn proof_format(&self) -> Format {
        let to_file = self.proof.as_ref().is_some_and(|path| path != "-");
        match (self.lidrup, self.lrat, self.binary.unwrap_or(to_file)) {
            (true, ..) => Format::Lidrup,
            (_, true, true) => Format::BinaryLrat,
            (_, true, false) => Format::Lrat,
            (_, false, true) => Format::BinaryDrat,
            (_, false, false) => Format::Drat,
        }
    }

    fn take_flag(&mut self, flag: &str, rest: &mut impl Iterator<Item = OsString>) -> Result<()> {
        let (name, value) = match flag.split_once('=') {
            Some((name, value)) => (name, Some(value)),
            None => (flag, None),
        };
        let mut required = |what: &str| {
            let value = value.map(OsString::from).or_else(|| rest.next());
            value.filter(|value| !value.is_empty()).ok_or_else(|| format!("'{name}' needs {what}"))
        };
        match (name, value) {
            ("-h" | "--help", None) => self.task = Task::Help,
            ("-V" | "--version", None) => self.task = Task::Version,
            ("--manual", None) => self.task = Task::Manual,
            ("--completions", _) => {
                self.task = Task::Completions(Shell::named(&required("a shell")?)?);
            }
            ("-q", None) => self.quiet = true,
            ("-n", None) => self.no_model = true,
            ("--predict", None) => self.choose(Task::Predict)?,
            ("--print-model", None) => self.choose(Task::PrintModel)?,
            ("--replay", _) => {
                self.choose(Task::Replay)?;
                self.files.extend(value.map(PathBuf::from));
            }
            ("-t" | "--time", _) => self.time_limit = Some(seconds(&required("seconds")?)?),
            ("--glue-counts", _) => self.glue_counts = Some(required("a file")?.into()),
            ("--snapshots", _) => self.snapshots = Some(required("a file")?.into()),
            ("--snapshot-at", _) => {
                self.snapshot_times.listed.insert(conflicts(name, &required("conflicts")?)?);
            }
            ("--snapshot-every", _) => {
                self.snapshot_times.every = Some(conflicts(name, &required("conflicts")?)?);
            }
            ("--total-conflicts", _) => {
                self.total_conflicts = Some(conflicts(name, &required("conflicts")?)?);
            }
            // First in line, so that `--mode` wins wherever it stands.
            ("--sat", None) => self.options.insert(0, ("mode", "stable".into())),
            ("--unsat", None) => self.options.insert(0, ("mode", "focused".into())),
            _ => self.take_setting(name, value)?,
        }
        Ok(())
    }

    /// Takes `--name`, `--no-name` or `--name=value`, for a switch or an option of the solver.
    fn take_setting(&mut self, flag: &str, value: Option<&str>) -> Result<()> {
        let (name, value) = match (flag.strip_prefix("--no-"), value) {
            (Some(name), None) => (name, Some("0")),
            _ => (flag.strip_prefix("--").unwrap_or(flag), value),
        };
        let switch = || truth(flag, value);
        match name {
            "quiet" => self.quiet = switch()?,
            "witness" => self.no_model = !switch()?,
            "stats" => self.stats = switch()?,
            "strict" => self.strict = switch()?,
            "lrat" => self.lrat = switch()?,
            "lidrup" => self.lidrup = switch()?,
            "binary" => self.binary = Some(switch()?),
            _ => {
                let spec = Spec::all().find(|spec| spec.name == name.replace('-', "_"));
                let spec = spec.ok_or_else(|| unknown(flag))?;
                let value = value.or((spec.domain == Domain::Flag).then_some("1"));
                let lacks_value = || format!("write '{flag}=VALUE', with {}", spec.domain);
                self.options.push((spec.name, value.ok_or_else(lacks_value)?.into()));
            }
        }
        Ok(())
    }

    fn choose(&mut self, task: Task) -> Result<()> {
        if ![Task::Solve, task].contains(&self.task) {
            return Err("'--predict', '--replay' and '--print-model' exclude each other".into());
        }
        self.task = task;
        Ok(())
    }

    fn assign_files(&mut self) -> Result<()> {
        let mut files = self.files.drain(..);
        self.input = files.next().filter(|path| path != "-");
        if self.task != Task::Predict {
            self.proof = files.next();
        }
        match files.next() {
            Some(extra) => Err(format!("one file too many: '{}'", extra.display()).into()),
            None => Ok(()),
        }
    }

    fn check_snapshot_flags(&mut self) -> Result<()> {
        let Times { listed, every } = &mut self.snapshot_times;
        if self.snapshots.is_none() && (!listed.is_empty() || every.is_some()) {
            return Err("'--snapshot-at' and '--snapshot-every' need '--snapshots=OUT'".into());
        }
        if self.task == Task::Predict {
            listed.insert(0);
        }
        Ok(())
    }

    fn check_proof_flags(&self) -> Result<()> {
        if self.lrat && self.lidrup {
            return Err("'--lrat' and '--lidrup' exclude each other".into());
        }
        if self.lidrup && self.binary == Some(true) {
            return Err("LIDRUP proofs are written as text only: leave out '--binary'".into());
        }
        Ok(())
    }
}

fn truth(flag: &str, value: Option<&str>) -> Result<bool> {
    match value.unwrap_or("1").to_ascii_lowercase().as_str() {
        "1" | "true" | "on" | "yes" => Ok(true),
        "0" | "false" | "off" | "no" => Ok(false),
        other => Err(format!("'{flag}' takes true or false, not '{other}'").into()),
    }
}

fn seconds(text: &OsString) -> Result<Duration> {
    let number = text.to_str().and_then(|text| text.parse::<f64>().ok());
    match number.filter(|seconds| *seconds >= 0.0) {
        Some(seconds) => Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX)),
        None => Err(format!("'-t' takes a number of seconds, not '{}'", text.display()).into()),
    }
}

fn conflicts(flag: &str, text: &OsString) -> Result<u64> {
    let number = text.to_str().and_then(|text| text.parse().ok()).filter(|&count| count > 0);
    Ok(number.ok_or_else(|| format!("'{flag}' takes a count above 0, not '{}'", text.display()))?)
}

fn unknown(flag: &str) -> String {
    let name: String = flag.trim_start_matches('-').chars().take(64).collect();
    let likeness = |known: &str| strsim::jaro_winkler(&name.to_ascii_lowercase(), known);
    let known = flag_names().chain(Spec::all().map(|spec| spec.name));
    match known.max_by(|a, b| likeness(a).total_cmp(&likeness(b))) {
        Some(nearest) if nearest == name && flag.starts_with("--") => {
            format!("'{flag}' takes no value")
        }
        Some(nearest) if name.len() > 1 => {
            format!("unknown option '{flag}': did you mean '--{nearest}'?")
        }
        _ => format!("unknown option '{flag}': see '--help'"),
    }
}
