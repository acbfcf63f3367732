//! Exponential moving averages.

/// An average over roughly the last `WINDOW` samples, corrected for its start at zero as Adam's
/// moments are (Kingma and Ba, ICLR 2015).
#[derive(Debug, Clone, Default)]
pub struct Average<const WINDOW: u32> {
    sum: f64,
    weight: f64,
}

impl<const WINDOW: u32> Average<WINDOW> {
    const RATE: f64 = 1.0 / WINDOW as f64;

    #[inline]
    pub fn update(&mut self, sample: f64) {
        // The floor keeps a run of zeros from reaching the slow denormal numbers.
        self.sum = (self.sum + Self::RATE * (sample - self.sum)).max(1e-100);
        self.weight += Self::RATE * (1.0 - self.weight);
    }

    #[inline]
    pub fn value(&self) -> f64 {
        if self.weight == 0.0 { 0.0 } else { self.sum / self.weight }
    }
}

/// The glue of the latest learned clauses, against that of a long past.
#[derive(Debug, Clone, Default)]
pub struct GlueAverages {
    fast: Average<33>,
    slow: Average<100_000>,
    rise: f64,
}

impl GlueAverages {
    #[inline]
    pub fn update(&mut self, glue: u32) {
        self.fast.update(f64::from(glue));
        self.slow.update(f64::from(glue));
        self.rise = self.fast.value() / self.slow.value();
    }

    /// The fast average over the slow one.
    #[inline]
    pub fn rise(&self) -> f64 {
        self.rise
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_average_is_right_from_its_first_sample() {
        let mut average = Average::<100_000>::default();
        average.update(8.0);
        assert!((average.value() - 8.0).abs() < 1e-9);
        average.update(4.0);
        assert!((average.value() - 6.0).abs() < 1e-4);
    }
}
