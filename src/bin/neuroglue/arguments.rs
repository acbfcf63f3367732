//! What the command line asks for. Solver options stay text, for the solver to judge.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::path::PathBuf;
use std::time::Duration;

use clap::error::{ContextKind, ErrorKind};
use clap::{ArgMatches, Id};
use clap_complete::Shell;
use neuroglue::options::Spec;
use neuroglue::proof::Format;

use super::Result;
use super::foreign::Translation;
use super::grammar::{self, NEGATION};
use super::snapshots::Times;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Task {
    #[default]
    Solve,
    Predict,
    Replay,
    PrintModel,
    Help,
    Version,
    Copyright,
    Ranges,
    Manual,
    Completions(Shell),
}

impl Task {
    fn of(matches: &ArgMatches) -> Result<Self> {
        let mut task = Self::Solve;
        for name in given(matches) {
            task = match (name, task) {
                ("help", _) => Self::Help,
                ("version", _) => Self::Version,
                ("copyright", _) => Self::Copyright,
                ("range", _) => Self::Ranges,
                ("manual", _) => Self::Manual,
                ("completions", _) => match matches.get_one::<String>(name) {
                    Some(shell) => Self::Completions(shell.parse()?),
                    None => continue,
                },
                ("predict", Self::Solve) => Self::Predict,
                ("replay", Self::Solve) => Self::Replay,
                ("print-model", Self::Solve) => Self::PrintModel,
                ("predict" | "replay" | "print-model", _) => {
                    return Err(
                        "'--predict', '--replay' and '--print-model' exclude each other".into()
                    );
                }
                _ => continue,
            };
            if task.only_prints() {
                break;
            }
        }
        Ok(task)
    }

    fn only_prints(self) -> bool {
        !matches!(self, Self::Solve | Self::Predict | Self::Replay)
    }
}

#[derive(Debug, Default)]
pub struct Arguments {
    pub task: Task,
    /// `None` is standard input.
    pub input: Option<PathBuf>,
    pub proof: Option<(PathBuf, Format)>,
    pub result: Option<PathBuf>,
    pub simplified: Option<PathBuf>,
    pub extension: Option<PathBuf>,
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
    pub force: bool,
    pub cubes: bool,
    pub cube_depth: Option<u32>,
    pub no_status: bool,
    pub partial: bool,
    pub rounds: u32,
    /// Flags of other solvers that have no meaning here.
    pub ignored: Vec<String>,
}

impl Arguments {
    /// The first word is the command's own name.
    pub fn parse(words: &[OsString]) -> Result<Self> {
        let Translation { words, ignored, proof_format: foreign_format, .. } =
            Translation::of(words);
        let matches = &recognise(&words)?;
        let (task, options) = (Task::of(matches)?, options(matches));
        if task.only_prints() {
            return Ok(Self { task, options, ..Self::default() });
        }
        let mut files =
            by_place::<PathBuf>(matches, ["files", "replay"]).into_values().map(|(_, path)| path);
        let input = files.next().filter(|path| path != "-");
        let proof = if task == Task::Predict { None } else { files.next() };
        if let Some(extra) = files.next() {
            return Err(format!("one file too many: '{}'", extra.display()).into());
        }
        if let (Some(flag), Some(_)) = (foreign_format, &proof) {
            return Err(format!("'{flag}': a proof is written in DRAT, LRAT or LIDRUP").into());
        }
        let format = proof_format(matches, proof.as_ref().is_some_and(|path| path != "-"))?;
        let (cubes, cube_depth) =
            (switch(matches, "cubes") == Some(true), last(matches, "generate-cubes"));
        if cube_depth.is_some() && (cubes || task != Task::Solve) {
            return Err("'--generate-cubes' excludes '--cubes', '--predict' and '--replay'".into());
        }
        Ok(Self {
            task,
            input,
            proof: proof.map(|path| (path, format)),
            result: last(matches, "result"),
            simplified: last(matches, "simplified"),
            extension: last(matches, "extension"),
            glue_counts: last(matches, "glue-counts"),
            snapshots: last(matches, "snapshots"),
            snapshot_times: snapshot_times(matches, task)?,
            options,
            time_limit: last(matches, "time"),
            total_conflicts: last(matches, "total-conflicts"),
            quiet: switch(matches, "quiet") == Some(true),
            no_model: switch(matches, "witness") == Some(false),
            stats: switch(matches, "stats") == Some(true),
            strict: switch(matches, "strict") == Some(true),
            force: switch(matches, "force") == Some(true),
            cubes,
            cube_depth,
            no_status: switch(matches, "status") == Some(false),
            partial: switch(matches, "partial") == Some(true),
            rounds: last(matches, "preprocess-rounds").unwrap_or(0),
            ignored,
        })
    }
}

fn recognise(words: &[OsString]) -> Result<ArgMatches> {
    grammar::command().try_get_matches_from(words).or_else(|error| {
        // A mistake after `--help` and its like does not keep them from printing.
        let before = grammar::command().ignore_errors(true).try_get_matches_from(words)?;
        if Task::of(&before)?.only_prints() { Ok(before) } else { Err(one_line(&error).into()) }
    })
}

/// Every error of the command is one line.
fn one_line(error: &clap::Error) -> String {
    match (error.kind(), error.get(ContextKind::InvalidArg), error.get(ContextKind::SuggestedArg)) {
        (ErrorKind::UnknownArgument, Some(flag), Some(nearest)) => {
            format!("unknown option '{flag}': did you mean '{nearest}'?")
        }
        (ErrorKind::UnknownArgument, Some(flag), None) => {
            format!("unknown option '{flag}': see '--help'")
        }
        _ => error.to_string().split_whitespace().skip(1).collect::<Vec<_>>().join(" "),
    }
}

fn options(matches: &ArgMatches) -> Vec<(&'static str, String)> {
    let option = |flag: &str| {
        let name = flag.strip_prefix(NEGATION).unwrap_or(flag);
        Spec::all().map(|spec| spec.name).find(|&known| known == name)
    };
    let mut settings = by_place(matches, given(matches).filter(|flag| option(flag).is_some()));
    // Like each flag that only prints, it ignores what follows.
    let end = matches.index_of("print-model").unwrap_or(usize::MAX);
    settings.retain(|&place, _| place < end);
    let settings = settings.into_values().filter_map(|(flag, value)| Some((option(flag)?, value)));
    let mode = given(matches).find_map(|flag| match flag {
        "sat" => Some(("mode", "stable".into())),
        "unsat" => Some(("mode", "focused".into())),
        _ => None,
    });
    // First in line, so that `--mode` wins wherever it stands.
    mode.into_iter().chain(settings).collect()
}

/// Binary unless the proof shares standard output with the answer.
fn proof_format(matches: &ArgMatches, to_file: bool) -> Result<Format> {
    let [lidrup, lrat, binary] = ["lidrup", "lrat", "binary"].map(|name| switch(matches, name));
    match (lidrup == Some(true), lrat == Some(true), binary.unwrap_or(to_file)) {
        (true, true, _) => Err("'--lrat' and '--lidrup' exclude each other".into()),
        (true, ..) if binary == Some(true) => {
            Err("LIDRUP proofs are written as text only: leave out '--binary'".into())
        }
        (true, ..) => Ok(Format::Lidrup),
        (_, true, true) => Ok(Format::BinaryLrat),
        (_, true, false) => Ok(Format::Lrat),
        (_, false, true) => Ok(Format::BinaryDrat),
        (_, false, false) => Ok(Format::Drat),
    }
}

fn snapshot_times(matches: &ArgMatches, task: Task) -> Result<Times> {
    let listed = matches.get_many::<u64>("snapshot-at").unwrap_or_default().copied();
    let every = last(matches, "snapshot-every");
    let mut times = Times { listed: listed.collect(), every };
    if !matches.contains_id("snapshots") && (!times.listed.is_empty() || every.is_some()) {
        return Err("'--snapshot-at' and '--snapshot-every' need '--snapshots=OUT'".into());
    }
    if task == Task::Predict {
        times.listed.insert(0);
    }
    Ok(times)
}

/// The flags that were given, in the order in which each first came.
fn given(matches: &ArgMatches) -> impl Iterator<Item = &str> {
    matches.ids().map(Id::as_str)
}

/// Every value of these flags, with its flag, by its place on the command line.
fn by_place<'a, T: Clone + Send + Sync + 'static>(
    matches: &ArgMatches,
    flags: impl IntoIterator<Item = &'a str>,
) -> BTreeMap<usize, (&'a str, T)> {
    let mut found = BTreeMap::new();
    for flag in flags {
        let places = matches.indices_of(flag).into_iter().flatten();
        let values = matches.get_many::<T>(flag).into_iter().flatten();
        found.extend(places.zip(values.map(|value| (flag, value.clone()))));
    }
    found
}

fn last<T: Clone + Send + Sync + 'static>(matches: &ArgMatches, flag: &str) -> Option<T> {
    matches.get_many(flag)?.next_back().cloned()
}

fn switch(matches: &ArgMatches, name: &str) -> Option<bool> {
    by_place(matches, [name, &format!("{NEGATION}{name}")]).pop_last().map(|(_, (_, on))| on)
}
