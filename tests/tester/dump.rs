//! Reads back the DIMACS that a solver writes.

use std::io::{self, Write};
use std::sync::{Arc, Mutex};

use neuroglue::Solver;
use neuroglue::formats::Diagnostic;
use neuroglue::formats::dimacs::{Item, Reader};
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
    let mut clauses = read(&text).map_err(|cause| Kind::WrongDump.because(cause))?;
    let header = format!("p cnf {} {}\n", solver.variables(), clauses.len());
    Kind::WrongDump.unless(text.starts_with(&header), || format!("it lacks {header:?}"))?;
    clauses.sort_unstable();
    Ok(clauses)
}

fn read(text: &str) -> Result<Vec<Vec<i32>>, Diagnostic> {
    let (mut reader, mut clauses) =
        (Reader::new(text.as_bytes(), "the dump").strict(true), Vec::new());
    while let Some(Item::Clause(clause)) = reader.next_item()? {
        clauses.push(clause.to_vec());
    }
    Ok(clauses)
}
