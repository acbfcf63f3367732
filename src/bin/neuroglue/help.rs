//! The texts about the command: its help, its man page and its completion scripts.

use clap::builder::PossibleValuesParser;
use clap::{Arg, Command, ValueHint};
use clap_complete::Shell;
use neuroglue::options::{Domain, Preset, Spec};

use super::{Result, grammar};

pub const VERSION: &str = concat!("neuroglue ", env!("CARGO_PKG_VERSION"));

const SYNOPSIS: &str = "\
neuroglue [--name=value]... [FILE [PROOF]]
       neuroglue [--name=value]... --predict [FILE]
       neuroglue [--name=value]... --replay [TRACE [PROOF]]";

const DESCRIPTION: &str = "\
Solves the DIMACS formula in FILE, which may be packed with gzip, bzip2, xz, LZMA or zstd. With \
no FILE, or with '-', it reads standard input. The exit status is 10 for satisfiable, 20 for unsatisfiable, \
0 for unknown and 1 for an error.

The environment variable NEUROGLUE_OPTIONS holds options as 'name=value,name=value', and \
NEUROGLUE_MODEL names the model file of the net. Arguments win over both.

The flags of CaDiCaL and Kissat work too, such as -c N and -d N for limits, and --plain. One that \
has no meaning here is named in a comment.";

/// clap's script for bash expects `--name value`, where ours must be `--name=value`.
const BASH_JOINS: &str = r#"
_neuroglue_joined() {
    local flag=$3
    [[ $flag != = ]] || flag=${COMP_WORDS[COMP_CWORD - 2]}
    _neuroglue "$1" "$2" "$flag"
    if [[ ${#COMPREPLY[@]} == 1 && " OPTIONS " == *" $COMPREPLY "* ]]; then
        COMPREPLY=("$COMPREPLY=")
        compopt -o nospace
    fi
}
complete -F _neuroglue_joined -o bashdefault -o default neuroglue
"#;

pub fn usage() -> String {
    described().about(DESCRIPTION).max_term_width(100).render_help().to_string()
}

pub fn ranges() -> String {
    let line = |spec: &Spec| {
        format!("{} {} ({})\n", spec.name, spec.default_under(Preset::Default), spec.domain)
    };
    Spec::all().map(line).collect()
}

pub fn manual() -> Result<String> {
    let command = described().about("solve a propositional formula").long_about(DESCRIPTION);
    let mut page = Vec::new();
    clap_mangen::Man::new(command).title("NEUROGLUE").source(VERSION).render(&mut page)?;
    // A hyphen at the end of a line would pass for part of an option's name.
    Ok(String::from_utf8(page)?.replacen("\n.SH", "\n.nr HY 0\n.nh\n.SH", 1))
}

pub fn completions(shell: Shell) -> Result<String> {
    let mut command = described().mut_args(|flag| {
        let help = flag.get_help().unwrap_or_default().to_string();
        flag.help(help.split(". ").next().unwrap_or(&help).trim_end_matches('.').to_owned())
    });
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut command, "neuroglue", &mut script);
    let mut script = String::from_utf8(script)?;
    if shell == Shell::Bash {
        let options: Vec<_> = Spec::all().map(|spec| format!("--{}", spec.name)).collect();
        script += &BASH_JOINS.replace("OPTIONS", &options.join(" "));
    }
    Ok(script)
}

/// The grammar as readers see it: only the usual spellings, and each with its help.
fn described() -> Command {
    let grammar = grammar::command();
    let listed = grammar.get_arguments().cloned().filter_map(|flag| {
        let name = flag.get_id().as_str();
        match Spec::all().find(|spec| spec.name == name) {
            Some(spec) => Some(option(flag, spec)),
            None if flag.get_help().is_none() => None,
            None if name == "binary" => Some(offering(flag, &["false", "true"])),
            // A shell would otherwise complete the next word as the value.
            None if flag.is_require_equals_set() => Some(without_value(flag)),
            None => Some(flag),
        }
    });
    let file = |name, help| Arg::new(name).value_hint(ValueHint::FilePath).help(help);
    Command::new("neuroglue")
        .disable_help_flag(true)
        .override_usage(SYNOPSIS)
        .arg(file("FILE", "The formula, or with --replay the trace."))
        .arg(file("PROOF", "Where to write a proof, or '-' for standard output."))
        .args(listed)
}

fn option(flag: Arg, spec: &Spec) -> Arg {
    let Spec { name, help, domain, .. } = spec;
    let default = spec.default_under(Preset::Default);
    let flag = flag
        .help(format!("{help} Takes {domain}. The default is --{name}={default}."))
        .help_heading("Options of the solver");
    match *domain {
        Domain::Flag => offering(flag, &["0", "1"]),
        Domain::Choice(words) => offering(flag, words),
        Domain::Path => flag.value_hint(ValueHint::FilePath),
        _ => flag.value_hint(ValueHint::Other),
    }
}

fn without_value(flag: Arg) -> Arg {
    flag.num_args(0).value_name(None).require_equals(false).value_parser(None)
}

fn offering(flag: Arg, words: &'static [&'static str]) -> Arg {
    flag.value_parser(PossibleValuesParser::new(words)).hide_possible_values(true)
}
