//! Turning logits into lasting weights on the variables' bumps.

use crate::kernel::{Clock, Order, Stopped, Var, Variables};
use crate::net::Prediction;
use crate::options::{Refocus, Values};

/// At a temperature of 4, a logit that is 2 above the mean leans by tanh(1).
const USUAL_TEMPERATURE: f64 = 4.0;
const USUAL_DEVIATION: f64 = 2.0;
/// Logits that deviate less are equal but for rounding.
const LEAST_DEVIATION: f64 = 1e-4;
/// How many logits are handled between two polls.
const STEP: usize = 1 << 12;

/// Gives each variable the weight (1 + κ)^(lean / 2), where the lean runs from -1 to 1 with its
/// logit, and notes its predicted phase.
pub fn weigh(
    variables: &mut Variables,
    order: &mut Order,
    options: &Values,
    advised: &[Var],
    Prediction { logits, phases }: &Prediction,
    clock: &mut Clock,
) -> Result<(), Stopped> {
    let (mut sum, mut squares) = (0.0, 0.0);
    for part in logits.chunks(STEP) {
        sum += part.iter().map(|&logit| f64::from(logit)).sum::<f64>();
        squares += part.iter().map(|&logit| f64::from(logit).powi(2)).sum::<f64>();
        clock.spend(part.len() / 4)?;
    }
    let count = logits.len().max(1) as f64;
    let mean = sum / count;
    // The scale of a net's logits says how sure it is. That of a baseline's means nothing.
    let deviation = match options.refocus {
        Refocus::Neural => USUAL_DEVIATION,
        _ => (squares / count - mean * mean).max(0.0).sqrt().max(LEAST_DEVIATION),
    };
    let (sharpness, strength) = (options.temperature / USUAL_TEMPERATURE, options.kappa.ln_1p());

    order.weights_mut().cover(variables.count());
    for (index, (&var, &logit)) in advised.iter().zip(logits.iter()).enumerate() {
        let lean = ((f64::from(logit) - mean) / deviation * sharpness).tanh();
        order.weights_mut().set(var, (lean * strength / 2.0).exp() as f32);
        variables[var].predicted_phase = phases.get(index).map(|&odds| odds > 0.0);
        clock.spend(3)?;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::kernel::{Kernel, Mode};
    use crate::options::Options;

    fn weighed(logits: &[f32], temperature: f64, kappa: f64) -> Kernel {
        let mut options = (*Options::default()).clone();
        (options.refocus, options.temperature, options.kappa) = (Refocus::Glue, temperature, kappa);
        let mut kernel = Kernel::over(1..=logits.len() as i32);
        let variables: Vec<Var> = (0..logits.len() as u32).map(Var).collect();
        let prediction =
            Prediction { logits: logits.iter().copied().collect(), ..Prediction::default() };
        Clock::unstoppable(&mut Default::default(), |clock| {
            weigh(
                &mut kernel.variables,
                &mut kernel.order,
                &options,
                &variables,
                &prediction,
                clock,
            )
        });
        kernel.order.weights_mut().heed(true);
        kernel
    }

    fn factors(logits: [f32; 2], temperature: f64, kappa: f64) -> [f32; 2] {
        let kernel = weighed(&logits, temperature, kappa);
        [0, 1].map(|var| kernel.order.weights().factor(Var(var)))
    }

    #[test]
    fn temperature_sets_the_sharpness_and_kappa_the_spread() {
        assert_eq!(factors([3.0, 5.0], 1000.0, 3.0), [0.5, 2.0]);
        let usual = factors([3.0, 5.0], 4.0, 3.0)[1];
        assert!((usual - 2_f32.powf(1_f32.tanh())).abs() < 1e-6);
        assert_eq!(factors([3.0, 5.0], 0.0, 3.0), [1.0, 1.0]);
        assert_eq!(factors([3.0, 3.0], f64::MAX, 3.0), [1.0, 1.0]);
        assert_eq!(factors([f32::MIN, f32::MAX], f64::MAX, f64::MAX), [1.0 / 256.0, 128.0]);
    }

    #[test]
    fn of_one_conflict_the_heavier_variables_come_first_in_both_modes_while_heeded() {
        for mode in [Mode::Focused, Mode::Stable] {
            for (is_heeded, first) in [(true, Var(0)), (false, Var(2))] {
                let mut kernel = weighed(&[1.0, 0.0, -1.0], 4.0, 7.0);
                kernel.order.weights_mut().heed(is_heeded);
                let Kernel { assignment, order, .. } = &mut kernel;
                Clock::unstoppable(&mut Default::default(), |clock| {
                    order.enter_mode(mode, assignment, clock)
                });
                order.bump(&[Var(0), Var(1), Var(2)], 0.95);
                order.move_to_front([]);
                assert_eq!(order.next(assignment), Some(first), "{mode:?}");
            }
        }
    }
}
