//! The clause-literal graph of the formula under the current assignment.

use std::ops::ControlFlow;

use super::features::Describer;
use crate::kernel::{Clock, Kernel, Kind, Lit, Origin, Stopped, Table, Var, ticks_for_words};
use crate::memory::List;
use crate::net::ClauseGraph;

/// A graph that takes clause after clause, with its features if they are wanted.
pub struct Builder {
    graph: ClauseGraph,
    describer: Option<Describer>,
    max_edges: usize,
    row: List<u32>,
}

impl Builder {
    pub fn new(
        variables: usize,
        max_edges: usize,
        with_features: bool,
        clock: &mut Clock,
    ) -> Result<Self, Stopped> {
        let describer = with_features.then(|| Describer::new(variables, clock)).transpose()?;
        Ok(Self { graph: ClauseGraph::new(variables), describer, max_edges, row: List::new() })
    }

    /// Spares the lists from doubling, which no stop can cut short.
    fn expect_edges(&mut self, edges: usize) {
        let edges = edges.min(self.max_edges);
        self.graph.reserve(edges);
        self.describer.iter_mut().for_each(|describer| describer.reserve(edges / 2));
    }

    /// Takes a clause in the graph's numbering, or breaks if it does not fit.
    #[inline]
    pub fn add(
        &mut self,
        clause: impl ExactSizeIterator<Item = u32>,
        origin: Origin,
    ) -> ControlFlow<()> {
        if self.graph.edges() + clause.len() > self.max_edges {
            return ControlFlow::Break(());
        }
        self.row.clear();
        self.row.extend(clause);
        self.graph.add_clause(&self.row);
        if let Some(describer) = &mut self.describer {
            describer.add_clause(&self.row, origin);
        }
        ControlFlow::Continue(())
    }

    /// `search` holds the state of the graph's variables, if there has been one.
    pub fn finish(
        mut self,
        search: Option<(&Kernel, &[Var])>,
        clock: &mut Clock,
    ) -> Result<ClauseGraph, Stopped> {
        if let Some(describer) = self.describer {
            self.graph.set_features(describer.finish(search, clock)?);
        }
        Ok(self.graph)
    }
}

/// A graph over the unassigned variables.
pub struct ResidualGraph {
    pub graph: ClauseGraph,
    /// Which variable each of the graph's stands for.
    pub variables: List<Var>,
}

/// The irredundant clauses, then learned ones while they fit.
/// There is no graph if the irredundant ones alone have more than `max_edges` literals.
pub fn build(
    kernel: &Kernel,
    max_edges: usize,
    with_features: bool,
    clock: &mut Clock,
) -> Result<Option<ResidualGraph>, Stopped> {
    let Kernel { assignment, clauses, .. } = kernel;
    let mut unassigned = List::with_capacity(assignment.variables() - assignment.trail().len());
    let mut nodes: Table<Var, u32> = Table::with_room(assignment.variables());
    for var in Var::all(assignment.variables()) {
        nodes.resize(var.0 as usize + 1, unassigned.len() as u32);
        if assignment.is_unset(var) {
            unassigned.push(var);
        }
        if var.0 % 1024 == 0 {
            clock.spend(ticks_for_words(2048))?;
        }
    }

    let mut builder = Builder::new(unassigned.len(), max_edges, with_features, clock)?;
    builder.expect_edges(clauses.irredundant_edges());
    let node = |lit: &Lit| 2 * nodes[lit.var()] + u32::from(!lit.is_positive());
    let mut add = |clause: &[Lit], origin| builder.add(clause.iter().map(node), origin);
    if clauses.visit_residual(assignment, Kind::Irredundant, clock, &mut add)?.is_break() {
        return Ok(None);
    }
    let _ = clauses.visit_residual(assignment, Kind::Redundant, clock, &mut add)?;
    let graph = builder.finish(Some((kernel, &unassigned)), clock)?;
    Ok(Some(ResidualGraph { graph, variables: unassigned }))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::kernel::Source;

    /// The rows under the decision that variable 1 is false, as the user's literals.
    fn rows(max_edges: usize) -> Option<Vec<Vec<i32>>> {
        let mut kernel = Kernel::over(1..=6);
        let numbering = kernel.variables.numbering();
        let (given, learned) = (Source::Given, Source::Learned { glue: 2 });
        let clauses: [(&[i32], Source); 5] = [
            (&[-4, 5, 6], learned),
            (&[2, 3, 1], given),
            (&[-1, 4, 5], given),
            (&[-2, 6], given),
            (&[3, -5], learned),
        ];
        for (clause, source) in clauses {
            let clause: Vec<Lit> =
                clause.iter().flat_map(|&l| numbering.dense_of_user(l)).collect();
            kernel.clauses.add(&mut kernel.assignment, &clause, source);
        }
        kernel.assignment.decide(numbering.dense_of_user(-1).unwrap());
        let residual = Clock::unstoppable(&mut Default::default(), |clock| {
            build(&kernel, max_edges, false, clock)
        })?;
        assert_eq!(residual.variables.len(), 5);
        let external = |&node: &u32| {
            numbering
                .user_of_dense(residual.variables[node as usize / 2].with_value(node % 2 == 0))
                .unwrap()
        };
        Some(residual.graph.clauses().map(|row| row.iter().map(external).collect()).collect())
    }

    #[test]
    fn learned_clauses_fill_what_the_simplified_originals_leave_of_the_cap() {
        let all = vec![vec![-2, 6], vec![2, 3], vec![3, -5], vec![-4, 5, 6]];
        assert_eq!(rows(9).unwrap(), all);
        assert_eq!(rows(8).unwrap(), all[..3]);
        assert_eq!(rows(4).unwrap(), all[..2]);
        assert_eq!(rows(3), None);
    }
}
