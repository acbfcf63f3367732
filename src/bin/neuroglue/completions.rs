//! Completion scripts for shells, from the tables of flags and options.

use std::ffi::OsStr;

use neuroglue::options::{Domain, Spec};

use crate::Result;
use crate::help::FLAGS;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Shell {
    Bash,
    Zsh,
    Fish,
}

/// What follows a flag.
#[derive(Clone, Copy, PartialEq)]
enum Value {
    Nothing,
    Number,
    File,
    OneOf(&'static [&'static str]),
}

/// One spelling of a flag or an option.
struct Word {
    name: String,
    value: Value,
    summary: String,
}

impl Shell {
    const NAMES: &[&str] = &["bash", "zsh", "fish"];

    pub fn named(name: &OsStr) -> Result<Self> {
        let index = Self::NAMES.iter().position(|&known| name == known).ok_or_else(|| {
            let shells = Domain::Choice(Self::NAMES);
            format!("'--completions' takes {shells}, not '{}'", name.display())
        })?;
        Ok([Self::Bash, Self::Zsh, Self::Fish][index])
    }

    pub fn script(self) -> String {
        let words = words();
        match self {
            Self::Bash => bash(&words),
            Self::Zsh => {
                let specifications: String = words.iter().map(zsh).collect();
                format!("#compdef neuroglue\n_arguments -S \\\n{specifications}  '*:file:_files'\n")
            }
            Self::Fish => words.iter().map(fish).collect(),
        }
    }
}

impl Word {
    fn new(name: String, value: Value, help: &str) -> Self {
        let sentence = help.split(". ").next().unwrap_or(help).trim_end_matches('.');
        // Without these, the text needs no escape between any shell's single quotes.
        Self { name, value, summary: sentence.replace(['\'', '`', '\\', '[', ']'], "") }
    }

    /// Whether its value is joined on with `=`.
    fn is_joined(&self) -> bool {
        self.value != Value::Nothing && self.name.starts_with("--")
    }
}

fn words() -> Vec<Word> {
    let mut words = Vec::new();
    for (spellings, help) in FLAGS {
        for spelling in spellings.split(", ") {
            let (name, joined) = spelling.split_once('=').unwrap_or((spelling, ""));
            // A value after a space, as in `-t, --time SECONDS`, belongs to every spelling.
            let apart = spellings.rsplit(", ").next().and_then(|last| last.split_once(' '));
            let value = match apart.map_or(joined, |(_, placeholder)| placeholder) {
                "" => Value::Nothing,
                "BOOL" => Value::OneOf(&["false", "true"]),
                "SHELL" => Value::OneOf(Shell::NAMES),
                "OUT" => Value::File,
                _ => Value::Number,
            };
            words.push(Word::new(name.split(' ').next().unwrap_or(name).into(), value, help));
        }
    }
    words.extend(Spec::all().map(|spec| {
        let value = match spec.domain {
            Domain::Flag => Value::OneOf(&["0", "1"]),
            Domain::Choice(choices) => Value::OneOf(choices),
            Domain::Path => Value::File,
            _ => Value::Number,
        };
        Word::new(format!("--{}", spec.name), value, spec.help)
    }));
    words
}

fn bash(words: &[Word]) -> String {
    let spelled = |word: &Word| word.name.clone() + if word.is_joined() { "=" } else { "" };
    let names = words.iter().map(spelled).collect::<Vec<_>>().join(" ");
    let case = |word: &Word| match word.value {
        Value::Nothing => String::new(),
        Value::Number => format!("    {}) compopt +o default ;;\n", word.name),
        Value::File => format!("    {}) ;;\n", word.name),
        Value::OneOf(choices) => format!("    {}) choices='{}' ;;\n", word.name, choices.join(" ")),
    };
    let cases: String = words.iter().map(case).collect();
    // Bash splits `--name=value` into three words.
    format!(
        r#"_neuroglue() {{
  local word=$2 flag=$3 choices=
  [[ $flag == = ]] && flag=${{COMP_WORDS[COMP_CWORD - 2]}}
  case $flag in
{cases}    *) [[ $word == -* ]] && choices='{names}' ;;
  esac
  COMPREPLY=($(compgen -W "$choices" -- "$word"))
  [[ ${{COMPREPLY[0]-}} != *= ]] || compopt -o nospace
}}
complete -o default -F _neuroglue neuroglue
"#
    )
}

fn zsh(word: &Word) -> String {
    let joint = if word.is_joined() { "=-" } else { "" };
    let value = match word.value {
        Value::Nothing => String::new(),
        Value::Number => ":number: ".into(),
        Value::File => ":file:_files".into(),
        Value::OneOf(choices) => format!(":value:({})", choices.join(" ")),
    };
    format!("  '{}{joint}[{}]{value}' \\\n", word.name, word.summary)
}

fn fish(word: &Word) -> String {
    let kind = if word.name.starts_with("--") { "-l" } else { "-s" };
    let value = match word.value {
        Value::Nothing => String::new(),
        Value::Number => " -x".into(),
        Value::File => " -r".into(),
        Value::OneOf(choices) => format!(" -x -a '{}'", choices.join(" ")),
    };
    let name = word.name.trim_start_matches('-');
    format!("complete -c neuroglue {kind} {name}{value} -d '{}'\n", word.summary)
}
