//! Breaking ties by the number of paths of three steps between two variables, where a step is a
//! shared clause (Haberlandt, Green and Heule, SAT 2023). So the new variables follow the
//! structure of the problem, however its file was shuffled.

use crate::inprocess::occurrences::Occurrences;
use crate::kernel::{Arena, Clock, Stopped, Table, Var, ticks_for_words};
use crate::memory::List;

/// Nearness to one variable, the origin.
pub struct Nearness {
    /// The paths of one step and of two from the origin.
    paths: Table<Var, [u32; 2]>,
    reached: List<Var>,
}

impl Nearness {
    pub fn new(variables: usize, clock: &mut Clock) -> Result<Self, Stopped> {
        Ok(Self { paths: clock.table(variables, [0; 2])?, reached: List::new() })
    }

    pub fn grow(&mut self, variables: usize) {
        self.paths.resize(variables, [0; 2]);
    }

    /// Makes a variable the origin. Past the clock's deadline, paths are left out.
    pub fn start(
        &mut self,
        origin: Var,
        arena: &Arena,
        occurrences: &Occurrences,
        clock: &mut Clock,
    ) -> Result<(), Stopped> {
        while let Some(var) = self.reached.pop() {
            self.paths[var] = [0; 2];
        }
        visit_neighbours(origin, arena, occurrences, clock, |var| self.add(var, 0, 1))?;
        for index in 0..self.reached.len() {
            let between = self.reached[index];
            let paths = self.paths[between][0];
            visit_neighbours(between, arena, occurrences, clock, |var| self.add(var, 1, paths))?;
        }
        Ok(())
    }

    pub fn of(
        &self,
        var: Var,
        arena: &Arena,
        occurrences: &Occurrences,
        clock: &mut Clock,
    ) -> Result<u64, Stopped> {
        let mut paths = 0;
        visit_neighbours(var, arena, occurrences, clock, |it| {
            paths += u64::from(self.paths[it][1])
        })?;
        Ok(paths)
    }

    fn add(&mut self, var: Var, steps_before: usize, paths: u32) {
        if self.paths[var] == [0; 2] {
            self.reached.push(var);
        }
        let count = &mut self.paths[var][steps_before];
        *count = count.saturating_add(paths);
    }
}

/// Shows each other variable once for each clause that it shares with `var`.
fn visit_neighbours(
    var: Var,
    arena: &Arena,
    occurrences: &Occurrences,
    clock: &mut Clock,
    mut visit: impl FnMut(Var),
) -> Result<(), Stopped> {
    let all = occurrences.of(var.positive()).iter().chain(occurrences.of(!var.positive()));
    for clause in all.map(|it| it.clause).filter(|&it| !arena.is_garbage(it)) {
        if clock.ticks() > clock.deadline() {
            break;
        }
        let variables = arena.literals(clause).iter().map(|lit| lit.var());
        variables.filter(|&other| other != var).for_each(&mut visit);
        clock.spend(ticks_for_words(4 * arena.len(clause)))?;
    }
    Ok(())
}
