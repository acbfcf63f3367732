//! The net's input.

use super::Features;
use crate::memory::List;

/// A clause-literal graph in compressed rows, one row a clause.
///
/// The variables are numbered from 0. Literal `2 * v` is variable `v`, and `2 * v + 1` its negation.
#[derive(Debug, Default)]
pub struct ClauseGraph {
    variables: usize,
    row_ends: List<u32>,
    literals: List<u32>,
    features: Option<Features>,
}

impl ClauseGraph {
    /// The most edges that a graph can hold.
    pub const MAX_EDGES: usize = u32::MAX as usize;

    /// A graph over `variables` variables, with no clauses yet.
    pub fn new(variables: usize) -> Self {
        Self { variables, ..Self::default() }
    }

    /// Makes room for this many more edges, in clauses of two literals or more.
    pub(crate) fn reserve(&mut self, edges: usize) {
        self.literals.reserve(edges);
        self.row_ends.reserve(edges / 2);
    }

    /// Adds a clause.
    ///
    /// # Panics
    /// If a literal is out of range, or the graph would pass [`Self::MAX_EDGES`].
    pub fn add_clause(&mut self, literals: &[u32]) {
        assert!(literals.iter().all(|&literal| (literal as usize) < 2 * self.variables));
        let end = u32::try_from(self.edges() + literals.len()).expect("too many edges");
        self.literals.extend_from_slice(literals);
        self.row_ends.push(end);
    }

    /// Gives the finished graph its features.
    ///
    /// # Panics
    /// Unless there is a row for each variable and for each clause.
    pub fn set_features(&mut self, features: Features) {
        assert_eq!(features.variables.len(), self.variables);
        assert_eq!(features.clauses.len(), self.clause_count());
        self.features = Some(features);
    }

    /// The features, if they were set after the last clause was added.
    pub fn features(&self) -> Option<&Features> {
        self.features.as_ref().filter(|features| features.clauses.len() == self.clause_count())
    }

    /// The number of variables.
    pub fn variables(&self) -> usize {
        self.variables
    }

    /// The number of clauses.
    pub fn clause_count(&self) -> usize {
        self.row_ends.len()
    }

    /// The number of literal occurrences.
    pub fn edges(&self) -> usize {
        self.literals.len()
    }

    /// The literals of one clause.
    pub fn clause(&self, index: usize) -> &[u32] {
        &self.literals[self.row_start(index)..self.row_ends[index] as usize]
    }

    /// The literals of this clause and of all later ones, end to end.
    pub fn literals_from(&self, index: usize) -> &[u32] {
        &self.literals[self.row_start(index)..]
    }

    fn row_start(&self, index: usize) -> usize {
        index.checked_sub(1).map_or(0, |previous| self.row_ends[previous] as usize)
    }

    /// Every clause, in the order added.
    pub fn clauses(&self) -> impl ExactSizeIterator<Item = &[u32]> {
        (0..self.clause_count()).map(|index| self.clause(index))
    }
}
