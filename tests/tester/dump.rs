//! Reads back the DIMACS that a solver writes.

use std::io::{self, Write};
use std::sync::{Arc, Mutex};

use neuroglue::Solver;
use neuroglue::proof::Output;

use crate::history::{Fault, Kind};

#[derive(Clone, Default)]
struct Buffer(Arc<Mutex<Vec<u8>>>);

impl Write for Buffer {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.lock().unwrap().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// The clauses, sorted, since a clone may write them in another order.
pub fn clauses(solver: &mut Solver) -> Result<Vec<Vec<i32>>, Fault> {
    let buffer = Buffer::default();
    solver.write_dimacs(Output::new(buffer.clone(), "memory"))?;
    let text = String::from_utf8_lossy(&buffer.0.lock().unwrap()).into_owned();
    let clause = |line: &str| -> Option<Vec<i32>> {
        let literal = |word: &str| word.parse().ok().filter(|&literal| literal != 0);
        line.strip_suffix('0')?.split_terminator(' ').map(literal).collect()
    };
    let clauses: Option<Vec<_>> = text.lines().skip(1).map(clause).collect();
    let mut clauses = clauses.ok_or_else(|| Kind::WrongDump.because("a line is no clause"))?;
    let header = format!("p cnf {} {}\n", solver.variables(), clauses.len());
    Kind::WrongDump.unless(text.starts_with(&header), || format!("it lacks {header:?}"))?;
    clauses.sort_unstable();
    Ok(clauses)
}
