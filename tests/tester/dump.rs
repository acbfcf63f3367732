//! Reads back the DIMACS that a solver writes, and the clauses that it shows.

use std::io::{self, Write};
use std::sync::{Arc, Mutex};

use neuroglue::Solver;
use neuroglue::formats::Diagnostic;
use neuroglue::formats::dimacs::{Item, Reader};
use neuroglue::proof::Output;
use rustc_hash::FxHashMap;

use crate::history::{Fault, Kind};
use crate::judge::reference::Reference;
use crate::judge::{FIRST_LINK, Oracle};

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
    let clauses = read(&text).map_err(|cause| Kind::WrongDump.because(cause))?;
    let header = format!("p cnf {} {}\n", solver.written_variables()?, clauses.len());
    Kind::WrongDump.unless(text.starts_with(&header), || format!("it lacks {header:?}"))?;
    Ok(in_order(clauses, solver))
}

/// Sorts the clauses, and moves the variables that link XORs to where the judge knows them.
fn in_order(mut clauses: Vec<Vec<i32>>, solver: &Solver) -> Vec<Vec<i32>> {
    let links = clauses.iter_mut().flatten().filter(|literal| literal.abs() > solver.variables());
    links.for_each(|link| *link += link.signum() * FIRST_LINK);
    clauses.sort_unstable();
    clauses
}

fn read(text: &str) -> Result<Vec<Vec<i32>>, Diagnostic> {
    let (mut reader, mut clauses) =
        (Reader::new(text.as_bytes(), "the dump").strict(true), Vec::new());
    while let Some(Item::Clause(clause)) = reader.next_item()? {
        clauses.push(clause.to_vec());
    }
    Ok(clauses)
}

/// The clauses and the witnesses, sorted. Going backward through the witnesses must extend a model
/// of the clauses to one of both.
pub fn visited(solver: &mut Solver) -> Result<Vec<Vec<i32>>, Fault> {
    let (mut clauses, mut witnesses) = (Vec::new(), Vec::new());
    let keep = |list: &mut Vec<Vec<i32>>, clause: &[i32]| {
        list.push(clause.to_vec());
        true
    };
    solver.visit_clauses(|clause| keep(&mut clauses, clause))?;
    solver.visit_witnesses(true, |clause| keep(&mut witnesses, clause))?;
    let (size, long) = (solver.size()?, clauses.iter().filter(|clause| clause.len() > 1).count());
    let is_as_given = solver.statistics().factored > 0;
    Kind::WrongDump.unless(size.irredundant >= long as u64 || is_as_given, || {
        format!("{long} clauses, and {size:?}")
    })?;

    let mut numbers = FxHashMap::default();
    let mut dense = |clause: &Vec<i32>| -> Vec<i32> {
        let number = |literal: &i32| {
            let next = numbers.len() as i32 + 1;
            *numbers.entry(literal.abs()).or_insert(next) * literal.signum()
        };
        clause.iter().map(number).collect()
    };
    let all: Vec<_> = clauses.iter().chain(&witnesses).map(&mut dense).collect();
    let mut reference = Reference::default();
    all[..clauses.len()].iter().for_each(|clause| reference.add_clause(clause));
    if reference.is_satisfiable(&[]) {
        let mut model = reference.model(numbers.len() as i32);
        let holds = |model: &[i32], clause: &[i32]| {
            clause.iter().any(|it| model[it.unsigned_abs() as usize - 1] == *it)
        };
        for witness in &all[clauses.len()..] {
            if !holds(&model, witness) {
                model[witness[0].unsigned_abs() as usize - 1] = witness[0];
            }
        }
        Kind::WrongDump.unless(all.iter().all(|clause| holds(&model, clause)), || {
            "the witnesses extend no model".into()
        })?;
    }
    clauses.append(&mut witnesses);
    Ok(in_order(clauses, solver))
}
