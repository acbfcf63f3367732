//! Scratch marks of conflict analysis, on trail positions and on levels.

use crate::memory::List;

/// Trail positions that wait to be resolved, the latest first.
///
/// Walking down the trail in bits touches a word for 64 literals, where marks on variables would
/// cost a cache line for each.
#[derive(Debug, Default)]
pub struct Frontier {
    words: List<u64>,
    /// No word above this one has a bit set.
    top: usize,
    len: usize,
}

impl Frontier {
    #[inline]
    pub fn cover(&mut self, positions: usize) {
        if self.words.len() * 64 < positions {
            self.words.resize(positions.div_ceil(64), 0);
        }
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.len
    }

    #[inline]
    pub fn insert(&mut self, position: u32) {
        let (index, bit) = (position as usize / 64, 1 << (position % 64));
        let word = &mut self.words[index];
        self.len += usize::from(*word & bit == 0);
        *word |= bit;
        self.top = self.top.max(index);
    }

    /// Removes the latest position. The frontier must not be empty.
    #[inline]
    pub fn pop(&mut self) -> usize {
        while self.words[self.top] == 0 {
            self.top -= 1;
        }
        let word = &mut self.words[self.top];
        let bit = word.ilog2();
        *word ^= 1 << bit;
        let position = self.top * 64 + bit as usize;
        self.len -= 1;
        if self.len == 0 {
            self.top = 0;
        }
        position
    }

    #[inline]
    pub fn clear(&mut self) {
        while self.len > 0 {
            self.pop();
        }
    }
}

/// Counts distinct decision levels.
#[derive(Debug, Default)]
pub struct LevelCounter {
    stamps: List<u64>,
    stamp: u64,
}

impl LevelCounter {
    /// Counts the levels above `floor`, and one more if any is at or below it, up to `limit`.
    #[inline]
    pub fn count(&mut self, levels: impl Iterator<Item = u32>, floor: u32, limit: u32) -> u32 {
        self.stamp += 1;
        let mut count = 0;
        for level in levels.filter(|&level| level > 0) {
            let stamp = &mut self.stamps[level.max(floor) as usize];
            count += u32::from(*stamp != self.stamp);
            *stamp = self.stamp;
            if count >= limit {
                break;
            }
        }
        count
    }

    #[inline]
    pub fn cover(&mut self, level: u32) {
        if self.stamps.len() <= level as usize {
            self.stamps.resize(level as usize + 1, 0);
        }
    }
}
