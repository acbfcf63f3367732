//! The paper's advice: logits replace the order of decisions.

use std::cmp::Ordering;

use crate::kernel::{Clock, Mode, Order, Stopped, Var};
use crate::memory::List;
use crate::options::Values;

/// Focused mode moves one variable in this many to the front.
const FRONT_FRACTION: usize = 4;
/// Sorting more would keep a stop waiting.
const MAX_FRONT: usize = 1 << 15;
/// How many logits are handled between two polls.
const STEP: usize = 1 << 12;

/// Replaces the scores of `variables` in stable mode, or moves the best to the front of the queue.
pub fn replace(
    order: &mut Order,
    options: &Values,
    variables: &[Var],
    logits: &[f32],
    clock: &mut Clock,
) -> Result<(), Stopped> {
    let softmax = Softmax::new(logits, options, clock)?;
    let advised = variables.iter().copied().zip(logits.iter().copied());
    if order.mode() == Mode::Stable {
        for (var, logit) in advised {
            order.replace_score(var, softmax.score(logit));
            clock.spend(4)?;
        }
        return Ok(());
    }

    // The queue has no scores, so temperature and κ act by leaving out a variable whose score is
    // below one bump, or no higher than the lowest.
    let lowest = softmax.score(softmax.lowest);
    let count = variables.len().div_ceil(FRONT_FRACTION).min(MAX_FRONT);
    let mut front = List::new();
    for (var, logit) in advised {
        let score = softmax.score(logit);
        if score >= 1.0 && score > lowest {
            front.push((logit, var));
        }
        if front.len() > 2 * count {
            keep_best(&mut front, count);
        }
        clock.spend(2)?;
    }
    keep_best(&mut front, count);
    front.sort_unstable_by(falling);
    order.move_to_front(front.iter().rev().map(|&(_, var)| var));
    Ok(())
}

fn falling(first: &(f32, Var), second: &(f32, Var)) -> Ordering {
    second.0.total_cmp(&first.0).then(second.1.cmp(&first.1))
}

fn keep_best(front: &mut List<(f32, Var)>, count: usize) {
    if count < front.len() {
        front.select_nth_unstable_by(count, falling);
        front.truncate(count);
    }
}

/// `kappa` × the number of variables × softmax(`temperature` × logits), in bumps.
struct Softmax {
    temperature: f64,
    kappa: f64,
    lowest: f32,
    highest: f32,
    mean_weight: f64,
}

impl Softmax {
    fn new(logits: &[f32], options: &Values, clock: &mut Clock) -> Result<Self, Stopped> {
        let &Values { temperature, kappa, .. } = options;
        let mut softmax =
            Self { temperature, kappa, lowest: f32::MAX, highest: f32::MIN, mean_weight: 0.0 };
        for part in logits.chunks(STEP) {
            softmax.lowest = part.iter().copied().fold(softmax.lowest, f32::min);
            softmax.highest = part.iter().copied().fold(softmax.highest, f32::max);
            clock.spend(part.len() / 4)?;
        }
        for part in logits.chunks(STEP) {
            let weights: f64 = part.iter().map(|&logit| softmax.weight(logit)).sum();
            softmax.mean_weight += weights / logits.len() as f64;
            clock.spend(part.len())?;
        }
        Ok(softmax)
    }

    fn weight(&self, logit: f32) -> f64 {
        (self.temperature * (f64::from(logit) - f64::from(self.highest))).exp()
    }

    fn score(&self, logit: f32) -> f64 {
        self.weight(logit) / self.mean_weight * self.kappa
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::kernel::Kernel;
    use crate::options::Options;

    const LOGITS: [f32; 8] = [0.1, 0.9, 0.3, 0.2, 1.0, 0.0, 0.5, 0.4];

    fn scores(logits: &[f32], temperature: f64, kappa: f64) -> Vec<f64> {
        let mut options = (*Options::default()).clone();
        (options.temperature, options.kappa) = (temperature, kappa);
        let softmax = Clock::unstoppable(&mut Default::default(), |clock| {
            Softmax::new(logits, &options, clock)
        });
        logits.iter().map(|&logit| softmax.score(logit)).collect()
    }

    /// The order of decisions after the advice, on variables that were bumped many times before.
    fn decisions(mode: Mode, settings: &[(&str, &str)]) -> Vec<u32> {
        let mut options = Options::default();
        options.set("preset", "paper").unwrap();
        settings.iter().for_each(|(name, value)| options.set(name, value).unwrap());
        let Kernel { assignment, order, .. } = &mut Kernel::over(1..=8);
        Clock::unstoppable(&mut Default::default(), |clock| {
            order.enter_mode(mode, assignment, clock)
        });
        (0..1000).for_each(|_| order.bump(&[Var(7)], 0.95));
        let variables: Vec<Var> = (0..8).map(Var).collect();
        Clock::unstoppable(&mut Default::default(), |clock| {
            replace(order, &options, &variables, &LOGITS, clock)
        });
        // One more bump must not outrank the advice.
        order.bump(&[Var(7)][..usize::from(mode == Mode::Stable)], 0.95);
        std::iter::from_fn(|| {
            let var = order.next(assignment)?;
            assignment.decide(var.positive());
            Some(var.0)
        })
        .collect()
    }

    #[test]
    fn stable_mode_decides_by_falling_logit() {
        assert_eq!(decisions(Mode::Stable, &[]), [4, 1, 6, 7, 2, 3, 0, 5]);
        assert_eq!(decisions(Mode::Stable, &[("kappa", "0.01")])[0], 7);
    }

    #[test]
    fn focused_mode_starts_with_the_top_quarter_unless_the_advice_is_flat_or_weak() {
        assert_eq!(decisions(Mode::Focused, &[]), [4, 1, 7, 6, 5, 3, 2, 0]);
        for setting in [("temperature", "0"), ("kappa", "0.01")] {
            assert_eq!(decisions(Mode::Focused, &[setting]), [7, 6, 5, 4, 3, 2, 1, 0]);
        }
    }

    #[test]
    fn scores_follow_the_formula_of_the_paper() {
        let scores = scores(&[0.0, 0.5], 4.0, 1e4);
        let low = 1e4 * 2.0 / (1.0 + 2.0_f64.exp());
        assert!((scores[0] - low).abs() < 1e-6 && (scores[1] - (2e4 - low)).abs() < 1e-6);
    }

    #[test]
    fn extreme_settings_give_no_nan() {
        let scores = scores(&[f32::MIN, 0.0, f32::MAX], f64::MAX, f64::MAX);
        assert_eq!(scores[..], [0.0, 0.0, f64::INFINITY]);
    }
}
