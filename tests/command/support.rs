//! Running the command in a scratch folder, and reading what it printed.

use std::fs;
use std::io::Write;
use std::process::{Command, Output, Stdio};

use tempfile::TempDir;

use crate::formulas::random;

pub const SATISFIABLE: &str = "c one model\np cnf 3 3\n1 -2 0\n2 3 0\n-1 0\n";
pub const ITS_ANSWER: &str = "s SATISFIABLE\nv -1 -2 3 0\n";

pub fn dimacs(formula: &[Vec<i32>]) -> String {
    let variables = formula.iter().flatten().map(|literal| literal.abs()).max().unwrap_or(0);
    let mut text = format!("p cnf {variables} {}\n", formula.len());
    for clause in formula {
        text.extend(clause.iter().map(|literal| format!("{literal} ")));
        text.push_str("0\n");
    }
    text
}

/// A formula that no solver finishes.
pub fn endless() -> String {
    dimacs(&random(1, 800, 4000))
}

pub struct Folder(pub TempDir);

impl Folder {
    pub fn with(name: &str, content: impl AsRef<[u8]>) -> Self {
        let folder = Self(TempDir::new().unwrap());
        folder.write(name, content);
        folder
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::write(self.0.path().join(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.0.path().join(name)).unwrap()
    }

    /// The command with these blank-separated arguments, and all three streams piped.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_neuroglue"));
        command.args(arguments.split_whitespace()).current_dir(&self.0);
        command.env_remove("NEUROGLUE_OPTIONS").env_remove("NEUROGLUE_MODEL");
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    pub fn run(&self, arguments: &str) -> Run {
        Run::of(&mut self.command(arguments))
    }

    pub fn pipe(&self, arguments: &str, input: impl AsRef<[u8]>) -> Run {
        let mut child = self.command(arguments).spawn().unwrap();
        // The command may refuse its input before it has all of it.
        let _ = child.stdin.take().unwrap().write_all(input.as_ref());
        child.wait_with_output().unwrap().into()
    }
}

/// Runs the command with the content in the file `f`.
pub fn run(arguments: &str, content: impl AsRef<[u8]>) -> Run {
    Folder::with("f", content).run(arguments)
}

#[derive(Debug, PartialEq)]
pub struct Run {
    /// `None` after a signal.
    pub status: Option<i32>,
    pub out: String,
    pub err: String,
}

impl From<Output> for Run {
    fn from(output: Output) -> Self {
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self { status: output.status.code(), out: text(output.stdout), err: text(output.stderr) }
    }
}

impl Run {
    pub fn of(command: &mut Command) -> Self {
        command.output().unwrap().into()
    }

    /// A run that said nothing on standard error.
    pub fn clean(status: i32, out: &str) -> Self {
        Self { status: Some(status), out: out.into(), err: String::new() }
    }

    pub fn answers(&self) -> Vec<&str> {
        self.out.lines().filter_map(|line| line.strip_prefix("s ")).collect()
    }

    /// The numbers of the `v` lines, closing 0 included.
    pub fn model(&self) -> Vec<i32> {
        let lines = self.out.lines().filter_map(|line| line.strip_prefix("v "));
        lines.flat_map(|line| line.split(' ')).map(|word| word.parse().unwrap()).collect()
    }

    #[track_caller]
    pub fn statistic(&self, name: &str) -> f64 {
        let prefix = format!("c {name}: ");
        let value = self.out.lines().find_map(|line| line.strip_prefix(&prefix));
        value.unwrap_or_else(|| panic!("no {name} in {self:?}")).parse().unwrap()
    }

    /// Asserts that there is no answer, and one line of error that holds `cause`.
    #[track_caller]
    pub fn assert_error(&self, cause: &str) {
        assert_eq!((self.status, self.answers()), (Some(1), vec![]), "{self:?}");
        let is_one_line =
            self.err.starts_with("neuroglue: error: ") && self.err.lines().count() == 1;
        assert!(is_one_line && self.err.contains(cause), "no '{cause}' in {self:?}");
    }
}
