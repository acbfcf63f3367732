//! Noticing a propagator that goes round in a circle, by Brent's method (BIT 1980).

/// How often one answer may come back while nothing changes.
const MAX_REPEATS: u64 = 100_000;

/// The answers since the search last moved.
#[derive(Debug, Clone, Copy, Default)]
pub struct Stall {
    answers: u64,
    /// The answer at the last power of two, and how often it has come since.
    marked: u64,
    repeats: u64,
}

impl Stall {
    /// Notes the hash of an answer that changed nothing. Returns whether to give up.
    #[inline]
    pub fn note(&mut self, hash: u64) -> bool {
        self.answers += 1;
        self.repeats += u64::from(hash == self.marked);
        if self.answers.is_power_of_two() {
            (self.marked, self.repeats) = (hash, 0);
        }
        self.repeats >= MAX_REPEATS
    }

    /// Whether to poll the host, since callbacks may take far longer than their ticks say.
    #[inline]
    pub fn is_poll_due(&self) -> bool {
        self.answers % 64 == 63
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_circle_is_noticed_and_a_long_stream_is_not() {
        for period in [1, 2, 7] {
            let mut stall = Stall::default();
            assert!((0..5_000_000).any(|count| stall.note(count % period)), "{period}");
        }
        let mut stall = Stall::default();
        assert!(!(0..5_000_000).any(|count| stall.note(count)));
    }
}
