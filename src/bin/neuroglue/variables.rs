//! Which variables a model or a prediction lists.

use neuroglue::formats::dimacs::Header;
use rustc_hash::FxHashSet;

/// Up to here, and up to the header's count, unused variables are listed too.
const GAPLESS: u32 = 1 << 20;

/// The variables declared or used. One stray large number does not bring all below it along.
#[derive(Default)]
pub struct Variables {
    /// Those from 1 up to this.
    range: u32,
    beyond: FxHashSet<u32>,
    /// Whether only those that are used count.
    is_partial: bool,
}

impl Variables {
    pub fn new(is_partial: bool) -> Self {
        Self { is_partial, ..Self::default() }
    }

    pub fn declare(&mut self, header: Option<Header>) {
        if let Some(Header::Cnf { variables, .. }) = header
            && !self.is_partial
        {
            self.range = self.range.max(variables);
        }
    }

    #[inline]
    pub fn include(&mut self, literals: &[i32]) {
        for variable in literals.iter().map(|literal| literal.unsigned_abs()) {
            if variable <= self.range {
                continue;
            }
            if (variable <= GAPLESS && !self.is_partial) || variable == self.range + 1 {
                self.range = variable;
            } else {
                self.beyond.insert(variable);
            }
        }
    }

    pub fn ascending(&self) -> impl Iterator<Item = i32> {
        let mut beyond: Vec<_> = self.beyond.iter().copied().filter(|&v| v > self.range).collect();
        beyond.sort_unstable();
        (1..=self.range).chain(beyond).map(|variable| variable as i32)
    }
}
