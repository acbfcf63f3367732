//! Writing the simplified formula, and the clauses that extend its models, as CaDiCaL does.

use neuroglue::Solver;
use neuroglue::proof::Output;

use super::Result;

pub fn write_formula(solver: &mut Solver, mut output: Output) -> Result<()> {
    let mut count = 0_u64;
    solver.visit_clauses(|_| {
        count += 1;
        true
    })?;
    output.bytes(format!("p cnf {} {count}\n", solver.written_variables()?).as_bytes());
    solver.visit_clauses(|clause| write_line(&mut output, &[clause]))?;
    Ok(output.flush()?)
}

/// A line has a clause, and then the literal to make true if that is false. They apply in order.
pub fn write_extension(solver: &mut Solver, mut output: Output) -> Result<()> {
    solver.visit_witnesses(true, |clause| write_line(&mut output, &[clause, &clause[..1]]))?;
    Ok(output.flush()?)
}

/// Returns whether the file still takes lines.
fn write_line(output: &mut Output, lists: &[&[i32]]) -> bool {
    for (index, list) in lists.iter().enumerate() {
        output.decimal_list(list);
        output.bytes(if index + 1 < lists.len() { b" " } else { b"\n" });
    }
    output.flush_if_full().is_ok()
}
