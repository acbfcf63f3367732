//! Finding the backbone and the equivalences of one environment: each model refutes some
//! candidates, and what no model refutes is proved.

use crate::inprocess::environment::Environment;
use crate::kernel::{Lit, Table, Value, Var};
use crate::memory::List;

/// What holds in an environment, over its own variables.
#[derive(Debug, Default)]
pub struct Findings {
    pub units: List<Lit>,
    /// No variable is second in one pair and in any other.
    pub equivalences: List<[Lit; 2]>,
}

/// Literals that have had the same value in every model so far, class by class.
#[derive(Debug, Default)]
pub struct Candidates {
    /// Each with its class. Class 0 has always been true.
    members: List<(u32, Lit)>,
    classes: u32,
    pinned: Table<Var, bool>,
    pub findings: Findings,
}

impl Candidates {
    /// Works until nothing is left to ask, or the environment has spent `tick_limit`.
    pub fn settle(
        &mut self,
        environment: &mut Environment,
        tick_limit: u64,
        random: &mut fastrand::Rng,
    ) {
        self.findings.units.clear();
        self.findings.equivalences.clear();
        self.members.clear();
        if environment.solve(&[], random) != Some(true) {
            return;
        }
        let assignment = &environment.local.assignment;
        let as_true = |var: Var| (0, var.with_value(assignment.is_true(var.positive())));
        self.members.extend(Var::all(assignment.variables()).map(as_true));
        self.classes = 1;
        self.refine(environment);

        // From the back, so that the literals nearest the centre are left to represent.
        while let Some(&(class, lit)) = self.members.last() {
            let first = self.members[self.members.partition_point(|member| member.0 < class)].1;
            let mut ask = |assumptions: &[Lit]| environment.solve(assumptions, random);
            let can_differ = match class {
                0 => ask(&[!lit]),
                _ if first == lit => None,
                _ => match ask(&[first, !lit]) {
                    Some(false) => ask(&[!first, lit]),
                    other => other,
                },
            };
            match can_differ {
                Some(true) => self.refine(environment),
                Some(false) if class == 0 => self.findings.units.push(lit),
                Some(false) => self.findings.equivalences.push([first, lit]),
                None => {}
            }
            if can_differ != Some(true) {
                self.members.pop();
            }
            if environment.work.ticks > tick_limit {
                break;
            }
        }
    }

    /// Splits each class by the model on the trail.
    fn refine(&mut self, environment: &mut Environment) {
        environment.find_pinned(&mut self.pinned);
        self.members.retain(|member| self.pinned[member.1.var()]);
        let assignment = &environment.local.assignment;
        for class in self.members.chunk_by_mut(|first, second| first.0 == second.0) {
            for member in
                class.iter_mut().filter(|member| assignment.value(member.1) == Value::False)
            {
                member.0 = self.classes;
            }
            self.classes += 1;
        }
        self.members.sort_unstable();
        environment.work.ticks += self.members.len() as u64;
    }
}
