//! Sparse Gaussian elimination. The cheapest variables go first, which keeps rows short and sums
//! rows of like length, so that a chain of n XORs costs about n log n.

use super::rows::Rows;
use crate::kernel::{Clock, Lists, Stopped, Table, Var, ticks_for_words};
use crate::memory::List;

/// Elimination ends when its rows hold this many literals, which is 256 MB.
const MAX_SIZE: usize = 1 << 26;

pub struct Echelon {
    /// The rows of at most two variables, or else one that cannot hold.
    pub short: List<u32>,
    /// If elimination came to its end with no contradiction: rows that say all that the given
    /// ones do, each with a variable that no later one has.
    pub pivots: Option<List<(Var, u32)>>,
}

/// The live rows that a variable is in.
#[derive(Debug, Clone, Copy, Default)]
struct Load {
    rows: u32,
    literals: u32,
}

struct System<'a> {
    rows: &'a mut Rows,
    is_live: List<bool>,
    /// Under the positive literal, with rows that are no longer live.
    occurrences: Lists<u32>,
    loads: Table<Var, Load>,
    pivots: List<(Var, u32)>,
    short: List<u32>,
    contradiction: Option<u32>,
}

/// Stops early at the clock's deadline.
pub fn eliminate(rows: &mut Rows, variables: usize, clock: &mut Clock) -> Result<Echelon, Stopped> {
    let given = rows.count();
    let mut system = System {
        rows,
        is_live: List::new(),
        occurrences: Lists::empty(variables, clock)?,
        loads: clock.table(variables, Load::default())?,
        pivots: List::new(),
        short: List::new(),
        contradiction: None,
    };
    (0..given).try_for_each(|row| clock.spend(system.enter(row)))?;
    (0..given).try_for_each(|row| clock.spend(system.set_aside_if_useless(row)))?;
    let is_complete = system.go_forward(clock)?;
    if is_complete {
        system.go_backward(clock)?;
    }
    let System { short, pivots, contradiction, .. } = system;
    Ok(match contradiction {
        Some(row) => Echelon { short: List::filled(1, row), pivots: None },
        None => Echelon { short, pivots: is_complete.then_some(pivots) },
    })
}

impl System<'_> {
    /// Returns whether it came so far that no two rows share a variable.
    fn go_forward(&mut self, clock: &mut Clock) -> Result<bool, Stopped> {
        let mut open: List<Var> =
            Var::all(self.loads.len()).filter(|&var| self.loads[var].rows > 0).collect();
        let mut most_cost = 6;
        while open.iter().any(|&var| self.loads[var].rows > 1) {
            for &var in &open {
                let Load { rows, literals } = self.loads[var];
                if rows > 1 && u64::from(rows - 1) * u64::from(literals) <= most_cost {
                    self.eliminate(var, clock)?;
                    if self.contradiction.is_some() || self.is_spent(clock) {
                        return Ok(false);
                    }
                }
            }
            open.retain(|&var| self.loads[var].rows > 0);
            clock.spend(ticks_for_words(4 * open.len()))?;
            most_cost = most_cost.saturating_add(most_cost / 4);
        }
        for row in 0..self.rows.count() {
            if self.is_live[row as usize] {
                clock.spend(self.set_aside(self.rows.literals(row)[0].var(), row))?;
            }
        }
        Ok(true)
    }

    /// Puts what is known of later pivots into the rows before them, where that leaves them short.
    fn go_backward(&mut self, clock: &mut Clock) -> Result<(), Stopped> {
        let mut solved: Table<Var, Option<u32>> = clock.table(self.loads.len(), None)?;
        for &(pivot, row) in self.pivots.iter().rev() {
            let length = self.rows.literals(row).len();
            clock.spend(ticks_for_words(4 * length))?;
            let literals = self.rows.literals(row).iter();
            if literals.filter(|lit| solved[lit.var()].is_none()).count() > 2 {
                continue;
            }
            let mut reduced = row;
            for index in 0..length {
                if let Some(known) = solved[self.rows.literals(row)[index].var()] {
                    reduced = self.rows.sum(reduced, known);
                    clock.spend(ticks_for_words(2 * length))?;
                }
            }
            if self.rows.literals(reduced).len() <= 2 {
                solved[pivot] = Some(reduced);
                self.short.extend((reduced != row).then_some(reduced));
            }
            if self.is_spent(clock) {
                break;
            }
        }
        Ok(())
    }

    fn is_spent(&self, clock: &Clock) -> bool {
        clock.ticks() > clock.deadline() || self.rows.size() > MAX_SIZE
    }

    /// Adds the shortest row of the variable to its others.
    fn eliminate(&mut self, var: Var, clock: &mut Clock) -> Result<(), Stopped> {
        let listed = self.occurrences.of(var.positive());
        clock.count(ticks_for_words(4 * listed.len()));
        let live: List<u32> =
            listed.iter().copied().filter(|&row| self.is_live[row as usize]).collect();
        let shortest = live.iter().copied().min_by_key(|&row| self.rows.literals(row).len());
        let shortest = shortest.expect("the variable is in a row");
        clock.count(self.set_aside(var, shortest));
        let first_sum = self.rows.count();
        for &row in live.iter().filter(|&&row| row != shortest) {
            let sum = self.rows.sum(row, shortest);
            clock.spend(self.leave(row) + self.enter(sum))?;
        }
        (first_sum..self.rows.count())
            .try_for_each(|sum| clock.spend(self.set_aside_if_useless(sum)))
    }

    /// With three variables that no other row has, it is part of no short sum. Returns the ticks.
    fn set_aside_if_useless(&mut self, row: u32) -> usize {
        let literals = self.rows.literals(row);
        let ticks = ticks_for_words(2 * literals.len());
        let third = literals.iter().filter(|lit| self.loads[lit.var()].rows == 1).nth(2);
        ticks + third.copied().map_or(0, |lit| self.set_aside(lit.var(), row))
    }

    fn set_aside(&mut self, pivot: Var, row: u32) -> usize {
        self.pivots.push((pivot, row));
        self.leave(row)
    }

    /// Takes the next row in. Returns the ticks.
    fn enter(&mut self, row: u32) -> usize {
        let literals = self.rows.literals(row);
        self.is_live.push(!literals.is_empty());
        match literals.len() {
            0 if self.rows.is_odd(row) => self.contradiction = Some(row),
            1 | 2 => self.short.push(row),
            _ => {}
        }
        for lit in literals {
            self.occurrences.push(lit.var().positive(), row);
            let load = &mut self.loads[lit.var()];
            (load.rows, load.literals) = (load.rows + 1, load.literals + literals.len() as u32);
        }
        1 + literals.len() / 2
    }

    /// Returns the ticks.
    fn leave(&mut self, row: u32) -> usize {
        let literals = self.rows.literals(row);
        self.is_live[row as usize] = false;
        for lit in literals {
            let load = &mut self.loads[lit.var()];
            (load.rows, load.literals) = (load.rows - 1, load.literals - literals.len() as u32);
        }
        1 + literals.len() / 4
    }
}
