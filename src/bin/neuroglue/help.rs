//! The text of `--help` and `--version`, whose tables also feed the man page and the completions.

use neuroglue::options::{Preset, Spec};

pub const VERSION: &str = concat!("neuroglue ", env!("CARGO_PKG_VERSION"));

const WIDTH: usize = 100;
const HELP_COLUMN: usize = 32;

/// The ways to call the command, without its name.
pub const SYNOPSIS: [&str; 3] = [
    "[--name=value]... [FILE [PROOF]]",
    "[--name=value]... --predict [FILE]",
    "[--name=value]... --replay [TRACE [PROOF]]",
];

pub const DESCRIPTION: &str = "\
Solves the DIMACS formula in FILE, which may be packed with gzip, bzip2 or xz. With no FILE, or
with '-', it reads standard input. The exit status is 10 for satisfiable, 20 for unsatisfiable,
0 for unknown and 1 for an error.
";

pub const FLAGS: &[(&str, &str)] = &[
    ("-q, --quiet", "Print no comments before the answer."),
    ("-n, --no-witness", "Print no model."),
    ("-t, --time SECONDS", "Stop after this much wall-clock time, reading included."),
    ("--stats", "Print each statistic as 'c name: value'."),
    ("--strict", "Refuse a missing header, wrong counts and a missing last 0."),
    ("--sat", "Expect a model: the same as --mode=stable."),
    ("--unsat", "Expect none: the same as --mode=focused."),
    ("--lrat", "Write PROOF in LRAT instead of DRAT."),
    ("--lidrup", "Write PROOF in LIDRUP, which certifies each query."),
    ("--binary=BOOL, --no-binary", "Write DRAT or LRAT in binary, the default for a file."),
    ("--predict", "Print 'VARIABLE LOGIT' from the net for each variable, and do not solve."),
    ("--glue-counts=OUT", "Write 'VARIABLE COUNT' for each variable of a learned glue clause."),
    ("--snapshots=OUT", "Write the net's inputs, and how the run ended, for training."),
    ("--snapshot-at=N", "Take a snapshot after N conflicts. May be repeated."),
    ("--snapshot-every=N", "Take one after each multiple of N conflicts."),
    ("--total-conflicts=N", "Stop soon after N conflicts, counted over all solves."),
    ("--print-model", "Write the file of the embedded model to standard output."),
    ("--replay", "Play back calls that NEUROGLUE_TRACE recorded, and check the answers."),
    ("--manual", "Print the man page."),
    ("--completions=SHELL", "Print the completion script for bash, zsh or fish."),
    ("-h, --help", "Print this text."),
    ("-V, --version", "Print the version."),
];

const ENVIRONMENT: &[(&str, &str)] = &[
    ("NEUROGLUE_OPTIONS", "Options as 'name=value,name=value'. Arguments win."),
    ("NEUROGLUE_MODEL", "The model file of the net."),
];

/// The long names of the command's own flags.
pub fn flag_names() -> impl Iterator<Item = &'static str> {
    let words = FLAGS.iter().flat_map(|(spelling, _)| spelling.split([' ', ',', '=']));
    words.filter_map(|word| word.strip_prefix("--"))
}

/// Each section's title, and its terms with their help.
pub fn sections() -> [(&'static str, Vec<(String, String)>); 3] {
    let owned = |table: &[(&str, &str)]| {
        table.iter().map(|&(term, help)| (term.into(), help.into())).collect()
    };
    let options = Spec::all().map(|spec| {
        let spelling = format!("--{}={}", spec.name, spec.default_under(Preset::Default));
        (spelling, format!("{} Takes {}.", spec.help, spec.domain))
    });
    [
        ("Flags", owned(FLAGS)),
        ("Options of the solver, with their defaults", options.collect()),
        ("Environment", owned(ENVIRONMENT)),
    ]
}

pub fn usage() -> String {
    let calls = SYNOPSIS.join("\n       neuroglue ");
    let mut text = format!("usage: neuroglue {calls}\n\n{DESCRIPTION}");
    for (title, entries) in sections() {
        text += &format!("\n{title}:\n");
        text.extend(entries.iter().map(|(term, help)| entry(term, help)));
    }
    text
}

/// A term, and its help wrapped in a column beside it.
fn entry(term: &str, help: &str) -> String {
    let mut text = String::new();
    let mut line = format!("{:HELP_COLUMN$}", format!("  {term}"));
    for word in help.split_whitespace() {
        if line.len() + 1 + word.len() > WIDTH {
            text += &std::mem::replace(&mut line, " ".repeat(HELP_COLUMN));
            text.push('\n');
        }
        line.push(' ');
        line.push_str(word);
    }
    text + &line + "\n"
}
