//! Finding equivalent literals as the strongly connected components of the binary implications
//! (Tarjan, 1972), with a stack of its own in place of recursion.

use super::classes::Classes;
use crate::kernel::{
    Assignment, Clauses, Clock, Lit, Source, Stopped, Table, Variables, ticks_for_words,
};
use crate::memory::List;

const UNVISITED: u32 = 0;
const FINISHED: u32 = u32::MAX;

/// A literal whose implications are being followed.
#[derive(Clone, Copy)]
struct Visit {
    lit: Lit,
    number: u32,
    next_watch: usize,
}

/// The classes of a connected formula, without the variables that must stay. A literal that equals
/// its own negation refutes the formula.
pub fn decompose(
    variables: &Variables,
    clauses: &mut Clauses,
    assignment: &mut Assignment,
    clock: &mut Clock,
) -> Result<Classes, Stopped> {
    let mut classes = Classes::new(clauses.variables());
    // For each literal, the lowest number that it is known to reach.
    let mut reach: Table<Lit, u32> = clock.table(clauses.variables(), UNVISITED)?;
    let (mut path, mut open, mut visited) = (List::<Visit>::new(), List::new(), 0);
    for root in Lit::all(clauses.variables()) {
        let mut entering = Some(root).filter(|&lit| reach[lit] == UNVISITED);
        while entering.is_some() || !path.is_empty() {
            if let Some(lit) = entering.take().filter(|lit| assignment.is_unset(lit.var())) {
                visited += 1;
                reach[lit] = visited;
                open.push(lit);
                path.push(Visit { lit, number: visited, next_watch: 0 });
                let ticks = 1 + ticks_for_words(8 * clauses.watches().of(!lit).len());
                clock.spend(ticks)?;
            }
            let Some(visit) = path.last_mut() else { break };
            for watch in &clauses.watches().of(!visit.lit)[visit.next_watch..] {
                if watch.is_binary() && assignment.is_unset(watch.blocker.var()) {
                    if reach[watch.blocker] == UNVISITED {
                        entering = Some(watch.blocker);
                        break;
                    }
                    reach[visit.lit] = reach[visit.lit].min(reach[watch.blocker]);
                }
                visit.next_watch += 1;
            }
            if entering.is_some() {
                continue;
            }
            if reach[visit.lit] == visit.number {
                let start = open.iter().rposition(|&lit| lit == visit.lit).unwrap_or_default();
                let is_mirror = reach[!visit.lit] == FINISHED;
                open[start..].iter().for_each(|&lit| reach[lit] = FINISHED);
                if !is_mirror && reach[!visit.lit] == FINISHED {
                    clauses.add(assignment, &[visit.lit], Source::Derived);
                    clauses.refute();
                    return Ok(classes);
                }
                if !is_mirror {
                    merge_component(variables, &mut classes, &open[start..]);
                }
                open.truncate(start);
            }
            path.pop();
        }
    }
    Ok(classes)
}

fn merge_component(variables: &Variables, classes: &mut Classes, component: &[Lit]) {
    let is_kept = |lit: Lit| variables[lit.var()].is_kept();
    if let Some(&first) = component.iter().min_by_key(|&&lit| (!is_kept(lit), lit)) {
        for &lit in component.iter().filter(|&&lit| lit != first && !is_kept(lit)) {
            classes.merge(lit, first);
        }
    }
}
