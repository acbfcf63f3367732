//! The clause-literal graph of the formula under the current assignment.

use std::ops::ControlFlow;

use super::features::Describer;
use crate::kernel::{
    Kernel, Kind, Lit, Origin, Poller, Stopped, Table, Var, ticks_for_words, variables,
};
use crate::memory::List;
use crate::net::ClauseGraph;

/// A graph over the unassigned variables.
pub struct ResidualGraph {
    pub graph: ClauseGraph,
    /// Which variable each of the graph's stands for.
    pub variables: List<Var>,
}

/// The irredundant clauses, then learned ones while they fit.
/// There is no graph if the irredundant ones alone have more than `max_edges` literals.
pub fn build(
    kernel: &mut Kernel,
    max_edges: usize,
    with_features: bool,
    poller: &mut Poller,
) -> Result<Option<ResidualGraph>, Stopped> {
    let mut unassigned = List::new();
    let mut nodes: Table<Var, u32> = Table::default();
    for var in variables(kernel.variables()) {
        nodes.resize(var.0 as usize + 1, unassigned.len() as u32);
        if kernel.trail.is_unset(var) {
            unassigned.push(var);
        }
        if var.0 % 1024 == 0 {
            poller.spend(&mut kernel.statistics, ticks_for_words(2048))?;
        }
    }

    let mut graph = ClauseGraph::new(unassigned.len());
    let describer =
        with_features.then(|| Describer::new(unassigned.len(), &mut kernel.statistics, poller));
    let mut describer = describer.transpose()?;
    let mut row = List::new();
    let mut add = |clause: &[Lit], origin: Origin| {
        if graph.edges() + clause.len() > max_edges {
            return ControlFlow::Break(());
        }
        row.clear();
        row.extend(clause.iter().map(|lit| 2 * nodes[lit.var()] + u32::from(!lit.is_positive())));
        graph.add_clause(&row);
        if let Some(describer) = &mut describer {
            describer.add_clause(&row, origin);
        }
        ControlFlow::Continue(())
    };
    if kernel.visit_residual_with_origins(Kind::Irredundant, poller, &mut add)?.is_break() {
        return Ok(None);
    }
    let _ = kernel.visit_residual_with_origins(Kind::Redundant, poller, &mut add)?;
    if let Some(describer) = describer {
        // A copy counts the ticks, since the describer reads the whole kernel.
        let mut statistics = kernel.statistics.clone();
        let features = describer.finish(Some((kernel, &unassigned)), &mut statistics, poller);
        kernel.statistics = statistics;
        graph.set_features(features?);
    }
    Ok(Some(ResidualGraph { graph, variables: unassigned }))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::kernel::Flags;

    /// The rows under the decision that variable 1 is false, as the user's literals.
    fn rows(max_edges: usize) -> Option<Vec<Vec<i32>>> {
        let mut kernel = Kernel::with_variables(6);
        let (given, learned) = (Flags::IRREDUNDANT, Flags::learned(2));
        let clauses: [(&[i32], Flags); 5] = [
            (&[-4, 5, 6], learned),
            (&[2, 3, 1], given),
            (&[-1, 4, 5], given),
            (&[-2, 6], given),
            (&[3, -5], learned),
        ];
        for (clause, flags) in clauses {
            let clause: Vec<Lit> =
                clause.iter().flat_map(|&l| kernel.numbering.internal(l)).collect();
            kernel.store(&clause, flags);
        }
        kernel.trail.decide(kernel.numbering.internal(-1).unwrap());
        let residual =
            build(&mut kernel, max_edges, false, &mut Poller::new(&mut (), 0)).unwrap()?;
        assert_eq!(residual.variables.len(), 5);
        let external = |&node: &u32| {
            kernel
                .numbering
                .external(residual.variables[node as usize / 2].with_value(node % 2 == 0))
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
