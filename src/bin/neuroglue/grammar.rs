//! The flags that the command takes, as clap parses them.

use std::path::PathBuf;
use std::time::Duration;

use clap::builder::{BoolishValueParser, IntoResettable, ValueParser};
use clap::{Arg, ArgAction, Command, ValueHint, value_parser};
use neuroglue::options::{Domain, Spec};

/// What turns a switch off, or sets an option of the solver to 0.
pub const NEGATION: &str = "no-";

/// Flags without help are not listed. The solver's options get theirs only when it is printed.
pub fn command() -> Command {
    let count = |name| valued(name, "N", conflicts).value_hint(ValueHint::Other);
    let output = |name| valued(name, "OUT", value_parser!(PathBuf));
    let flags = [
        switch("quiet").short('q').help("Print no comments before the answer."),
        negation("witness").short('n').help("Print no model."),
        valued("time", "SECONDS", seconds)
            .short('t')
            .value_hint(ValueHint::Other)
            .help("Stop after this much wall-clock time, reading included."),
        switch("stats")
            .short('s')
            .short_alias('v')
            .help("Print each statistic as 'c name: value'."),
        switch("strict").help("Refuse a missing header, wrong counts and a missing last 0."),
        switch("force")
            .short('f')
            .help("Replace whatever PROOF or OUT holds, unless it is the input."),
        switch("cubes").help("Take the 'a' lines as cubes, and stop at the first with a model."),
        valued("generate-cubes", "DEPTH", value_parser!(u32))
            .value_hint(ValueHint::Other)
            .help("Print cubes of up to DEPTH literals as 'a' lines, and do not solve."),
        negation("status").help("Print no 's' line."),
        switch("partial").help("Leave variables that occur nowhere out of the model."),
        output("result").short('w').help("Write the 's' and 'v' lines here instead."),
        output("simplified").short('o').help("Write the simplified formula, after solving."),
        output("extension").short('e').help("Write the clauses that extend its models."),
        valued("preprocess-rounds", "N", value_parser!(u32))
            .short('P')
            .value_hint(ValueHint::Other)
            .help("Simplify for N rounds before solving."),
        bare("sat").help("Expect a model: the same as --mode=stable."),
        bare("unsat").help("Expect none: the same as --mode=focused."),
        switch("lrat").help("Write PROOF in LRAT instead of DRAT."),
        switch("lidrup").help("Write PROOF in LIDRUP, which certifies each query."),
        switch("binary").help("Write DRAT or LRAT in binary, the default for a file."),
        negation("binary").help("Write DRAT or LRAT as text."),
        bare("predict").help("Print 'VARIABLE LOGIT' from the net, and do not solve."),
        output("glue-counts").help("Write 'VARIABLE COUNT' for the variables of glue clauses."),
        output("snapshots").help("Write the net's inputs, and how the run ended, for training."),
        count("snapshot-at").help("Take a snapshot after N conflicts. May be repeated."),
        count("snapshot-every").help("Take one after each multiple of N conflicts."),
        count("total-conflicts").help("Stop soon after N conflicts, counted over all solves."),
        bare("print-model").help("Write the file of the embedded model to standard output."),
        joined("replay", "TRACE")
            .num_args(0..=1)
            .value_parser(value_parser!(PathBuf))
            .help("Play back calls that NEUROGLUE_TRACE recorded, and check the answers."),
        bare("manual").help("Print the man page."),
        valued("completions", "SHELL", ["bash", "zsh", "fish"]).help("Print a completion script."),
        bare("help").short('h').help("Print this text."),
        bare("version").short('V').help("Print the version."),
        bare("copyright").help("Print the licence."),
        bare("range").help("List the solver's options, with their defaults and ranges."),
        switch("witness"),
        switch("status"),
    ];
    Command::new("neuroglue")
        .disable_help_flag(true)
        .arg(Arg::new("files").action(ArgAction::Append).value_parser(value_parser!(PathBuf)))
        .args(flags)
        .args(
            ["quiet", "stats", "strict", "lrat", "lidrup", "force", "cubes", "partial"]
                .map(negation),
        )
        .args(Spec::all().flat_map(option))
}

/// Every flag may be repeated, so that a script can override what it was given.
fn flag(name: &str) -> Arg {
    Arg::new(name.to_owned()).long(name.to_owned()).action(ArgAction::Append)
}

/// clap records the place of a flag only with a value.
fn bare(name: &str) -> Arg {
    flag(name).num_args(0).default_missing_value("1")
}

/// `--name VALUE` or `--name=VALUE`.
fn valued(name: &str, value: &'static str, parser: impl IntoResettable<ValueParser>) -> Arg {
    flag(name).value_name(value).value_parser(parser).allow_hyphen_values(true)
}

/// `--name=VALUE` only, so that the next word is never taken for the value.
fn joined(name: &str, value: &'static str) -> Arg {
    flag(name).value_name(value).require_equals(true)
}

fn boolean(name: &str) -> Arg {
    joined(name, "BOOL").num_args(0..=1).default_missing_value("1")
}

fn zero(name: &str) -> Arg {
    bare(&format!("{NEGATION}{name}")).default_missing_value("0")
}

/// `--name` or `--name=BOOL`.
fn switch(name: &str) -> Arg {
    boolean(name).value_parser(BoolishValueParser::new())
}

/// `--no-name`.
fn negation(name: &str) -> Arg {
    zero(name).value_parser(BoolishValueParser::new())
}

/// An option and its negation. The value stays text, for the solver to judge.
fn option(spec: &Spec) -> [Arg; 2] {
    let setting = match spec.domain {
        Domain::Flag => boolean(spec.name),
        _ => joined(spec.name, "VALUE"),
    };
    let aliases = &spellings(spec.name)[1..];
    let negated = aliases.iter().map(|alias| format!("{NEGATION}{alias}"));
    [setting.aliases(aliases), zero(spec.name).aliases(negated)]
}

/// The name as it is, and then with hyphens for any of its underscores.
fn spellings(name: &str) -> Vec<String> {
    let Some((first, rest)) = name.split_once('_') else { return vec![name.into()] };
    let join = |rest| ['_', '-'].map(|joint| format!("{first}{joint}{rest}"));
    spellings(rest).into_iter().flat_map(join).collect()
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let number = text.parse::<f64>().ok().filter(|seconds| *seconds >= 0.0);
    let seconds = number.ok_or("expected a number of seconds")?;
    Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
}

fn conflicts(text: &str) -> Result<u64, &'static str> {
    text.parse().ok().filter(|&count| count > 0).ok_or("expected a count above 0")
}
