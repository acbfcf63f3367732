//! Variables by falling score.

use crate::kernel::clock::{Clock, Stopped};
use crate::kernel::variables::{Table, Var};
use crate::memory::List;

const ABSENT: u32 = u32::MAX;

/// The score is repeated here, so that sifting reads nothing but the heap.
#[derive(Debug, Clone, Copy)]
struct Node {
    score: f64,
    var: Var,
}

/// A binary max-heap that can hold each variable once. A variable keeps its score while outside.
#[derive(Debug, Clone, Default)]
pub struct Heap {
    nodes: List<Node>,
    positions: Table<Var, u32>,
    scores: Table<Var, f64>,
}

impl Heap {
    /// With a place for each variable.
    pub fn empty(variables: usize, clock: &mut Clock) -> Result<Self, Stopped> {
        let (positions, scores) = (clock.table(variables, ABSENT)?, clock.table(variables, 0.0)?);
        Ok(Self { nodes: List::new(), positions, scores })
    }

    pub fn expect(&mut self, count: usize) {
        self.nodes.reserve(count - self.nodes.len());
        self.positions.expect(count);
        self.scores.expect(count);
    }

    pub fn resize(&mut self, variables: usize) {
        self.positions.resize(variables, ABSENT);
        self.scores.resize(variables, 0.0);
    }

    /// Takes every variable out.
    pub fn clear(&mut self) {
        self.nodes.clear();
        self.positions.fill(ABSENT);
    }

    #[inline]
    pub fn score(&self, var: Var) -> f64 {
        self.scores[var]
    }

    #[inline]
    pub fn set_score(&mut self, var: Var, score: f64) {
        let old = std::mem::replace(&mut self.scores[var], score);
        let position = self.positions[var];
        if position == ABSENT {
        } else if score >= old {
            self.sift_up(position as usize, Node { score, var });
        } else {
            self.sift_down(position as usize, Node { score, var });
        }
    }

    /// Multiplies every score by a positive factor.
    pub fn scale(&mut self, factor: f64) {
        self.scores.iter_mut().for_each(|score| *score *= factor);
        self.nodes.iter_mut().for_each(|node| node.score *= factor);
    }

    /// Adds `var` unless it is there.
    #[inline]
    pub fn insert(&mut self, var: Var) {
        if self.positions[var] == ABSENT {
            let node = Node { score: self.scores[var], var };
            self.nodes.push(node);
            self.sift_up(self.nodes.len() - 1, node);
        }
    }

    #[inline]
    pub fn peek(&self) -> Option<Var> {
        self.nodes.first().map(|node| node.var)
    }

    #[inline]
    pub fn pop(&mut self) -> Option<Var> {
        let top = self.peek()?;
        self.positions[top] = ABSENT;
        let last = self.nodes.pop()?;
        if last.var != top {
            self.sift_down(0, last);
        }
        Some(top)
    }

    #[inline]
    fn place(&mut self, position: usize, node: Node) {
        self.nodes[position] = node;
        self.positions[node.var] = position as u32;
    }

    #[inline]
    fn sift_up(&mut self, mut position: usize, node: Node) {
        while position > 0 {
            let above = (position - 1) / 2;
            let parent = self.nodes[above];
            if parent.score >= node.score {
                break;
            }
            self.place(position, parent);
            position = above;
        }
        self.place(position, node);
    }

    #[inline]
    fn sift_down(&mut self, mut position: usize, node: Node) {
        let len = self.nodes.len();
        while 2 * position + 1 < len {
            let left = 2 * position + 1;
            let right = (left + 1).min(len - 1);
            let below = left + usize::from(self.nodes[right].score > self.nodes[left].score);
            let child = self.nodes[below];
            if child.score <= node.score {
                break;
            }
            self.place(position, child);
            position = below;
        }
        self.place(position, node);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn variables_leave_by_falling_score() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut heap = Heap::default();
        heap.resize(100);
        Var::all(100).for_each(|var| heap.insert(var));
        for _ in 0..1000 {
            heap.set_score(Var(random.u32(..100)), random.f64());
        }
        heap.scale(0.5);
        let order: Vec<Var> = std::iter::from_fn(|| heap.pop()).collect();
        assert_eq!(order.len(), 100);
        assert!(order.windows(2).all(|pair| heap.score(pair[0]) >= heap.score(pair[1])));
    }
}
