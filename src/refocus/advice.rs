//! Turning logits into the order of decisions.

use crate::kernel::{Kernel, Mode, Poller, Stopped, Var};
use crate::memory::List;
use crate::options::Values;

/// Focused mode moves one variable in this many to the front.
const FRONT_FRACTION: usize = 4;

/// Replaces the scores of `variables` in stable mode, or moves the best to the front of the queue.
pub fn follow(
    kernel: &mut Kernel,
    options: &Values,
    variables: &[Var],
    logits: &[f32],
    poller: &mut Poller,
) -> Result<(), Stopped> {
    let scores = scores(logits, options.temperature, options.kappa);
    if kernel.order.mode() == Mode::Stable {
        for (&var, &score) in variables.iter().zip(&scores) {
            kernel.order.replace_score(var, score);
            poller.spend(&mut kernel.statistics, 2)?;
        }
        return Ok(());
    }
    let front = front(variables, logits, &scores);
    front.iter().for_each(|&(_, var)| kernel.order.queue.move_to_front(var));
    kernel.order.queue.rewind();
    poller.spend(&mut kernel.statistics, variables.len())
}

/// `kappa` × the number of variables × softmax(`temperature` × logits), in bumps.
fn scores(logits: &[f32], temperature: f64, kappa: f64) -> List<f64> {
    let highest = f64::from(logits.iter().copied().fold(f32::MIN, f32::max));
    let weight = |&logit: &f32| (temperature * (f64::from(logit) - highest)).exp();
    let mut scores: List<f64> = logits.iter().map(weight).collect();
    let mean = scores.iter().sum::<f64>() / scores.len() as f64;
    scores.iter_mut().for_each(|score| *score = *score / mean * kappa);
    scores
}

/// The top quarter by rising logit. The queue has no scores, so temperature and κ act by leaving
/// out a variable whose score is below one bump, or no higher than the lowest.
fn front(variables: &[Var], logits: &[f32], scores: &[f64]) -> List<(f32, Var)> {
    let lowest = scores.iter().copied().fold(f64::INFINITY, f64::min);
    let mut front: List<(f32, Var)> = (0..variables.len())
        .filter(|&index| scores[index] >= 1.0 && scores[index] > lowest)
        .map(|index| (logits[index], variables[index]))
        .collect();
    let falling = |a: &(f32, Var), b: &(f32, Var)| b.0.total_cmp(&a.0).then(b.1.cmp(&a.1));
    let count = variables.len().div_ceil(FRONT_FRACTION);
    if count < front.len() {
        front.select_nth_unstable_by(count, falling);
        front.truncate(count);
    }
    front.sort_unstable_by(|a, b| falling(b, a));
    front
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::options::Options;

    const LOGITS: [f32; 8] = [0.1, 0.9, 0.3, 0.2, 1.0, 0.0, 0.5, 0.4];

    /// The order of decisions after the advice, on variables that were bumped many times before.
    fn decisions(mode: Mode, settings: &[(&str, &str)]) -> Vec<u32> {
        let mut options = Options::default();
        settings.iter().for_each(|(name, value)| options.set(name, value).unwrap());
        let mut kernel = Kernel::with_variables(8);
        kernel.order.set_mode(mode, &kernel.trail);
        (0..1000).for_each(|_| kernel.order.bump(&[Var(7)], 0.95));
        let variables: Vec<Var> = (0..8).map(Var).collect();
        follow(&mut kernel, &options, &variables, &LOGITS, &mut Poller::new(&mut (), 0)).unwrap();
        // One more bump must not outrank the advice.
        kernel.order.bump(&[Var(7)][..usize::from(mode == Mode::Stable)], 0.95);
        std::iter::from_fn(|| {
            let var = kernel.order.next(&kernel.trail)?;
            kernel.trail.decide(var.positive());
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
