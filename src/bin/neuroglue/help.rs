//! The text of `--help` and `--version`.

use neuroglue::options::{Preset, Spec};

pub const VERSION: &str = concat!("neuroglue ", env!("CARGO_PKG_VERSION"));

const WIDTH: usize = 100;
const HELP_COLUMN: usize = 32;

const INTRODUCTION: &str = "\
usage: neuroglue [--name=value]... [FILE [PROOF]]
       neuroglue [--name=value]... --predict [FILE]
       neuroglue [--name=value]... --replay [TRACE [PROOF]]

Solves the DIMACS formula in FILE, which may be packed with gzip, bzip2 or xz. With no FILE, or
with '-', it reads standard input. The exit status is 10 for satisfiable, 20 for unsatisfiable,
0 for unknown and 1 for an error.
";

const FLAGS: &[(&str, &str)] = &[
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
    ("--replay", "Play back calls that NEUROGLUE_TRACE recorded, and check the answers."),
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

pub fn usage() -> String {
    let mut text = format!("{INTRODUCTION}\nFlags:\n");
    text.extend(FLAGS.iter().map(|(spelling, help)| entry(spelling, help)));
    text.push_str("\nOptions of the solver, with their defaults:\n");
    text.extend(Spec::all().map(|spec| {
        let spelling = format!("--{}={}", spec.name, spec.default_under(Preset::Default));
        entry(&spelling, &format!("{} Takes {}.", spec.help, spec.domain))
    }));
    text.push_str("\nEnvironment:\n");
    text.extend(ENVIRONMENT.iter().map(|(name, help)| entry(name, help)));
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
