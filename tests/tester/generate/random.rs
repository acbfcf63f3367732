//! The draws that the generators share.

pub trait Dice {
    fn chance(&mut self, probability: f64) -> bool;
    fn pick<T: Copy>(&mut self, items: &[T]) -> T;
    /// From `low` to `high`, with each doubling about as likely as the next.
    fn skewed(&mut self, low: usize, high: usize) -> usize;
    /// The literal or its negation.
    fn signed(&mut self, literal: i32) -> i32;
    /// Up to `count` literals of either sign, from different places of the pool.
    fn literals(&mut self, pool: &[i32], count: usize) -> Vec<i32>;
}

impl Dice for fastrand::Rng {
    fn chance(&mut self, probability: f64) -> bool {
        self.f64() < probability
    }

    fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.usize(..items.len())]
    }

    fn skewed(&mut self, low: usize, high: usize) -> usize {
        let span = (high - low + 2) as f64;
        (low + span.powf(self.f64()) as usize - 1).min(high)
    }

    fn signed(&mut self, literal: i32) -> i32 {
        if self.bool() { literal } else { -literal }
    }

    fn literals(&mut self, pool: &[i32], count: usize) -> Vec<i32> {
        let mut places = Vec::new();
        while places.len() < count.min(pool.len()) {
            let place = self.usize(..pool.len());
            if !places.contains(&place) {
                places.push(place);
            }
        }
        places.into_iter().map(|place| self.signed(pool[place])).collect()
    }
}
