//! Which of our options each of CaDiCaL's stands for.

use Rule::{IfOff, IfOn, Percent, Same, Scaled};

use crate::options::{Domain, Preset, Spec};

/// An interval that no solve reaches.
const NEVER: &str = "1e12";

#[derive(Clone, Copy, PartialEq)]
pub enum Rule {
    Same,
    /// Ours is as many times its default as theirs is, since the two count in other units.
    Scaled,
    /// Ours is a factor, where theirs is the percentage above 1.
    Percent,
    IfOff(&'static str),
    IfOn(&'static str),
}

/// Their name, their default, our name, and how ours follows.
pub struct Counterpart(pub &'static str, pub i32, pub &'static str, pub Rule);

/// Of two rows for one option of ours, the later wins. So the switches come last.
pub const COUNTERPARTS: &[Counterpart] = &[
    Counterpart("bumpreason", 1, "bump_reasons", Same),
    Counterpart("check", 0, "check", Same),
    Counterpart("chronolevelim", 100, "chrono_levels", Scaled),
    Counterpart("elimboundmax", 16, "eliminate_growth", Same),
    Counterpart("forcephase", 0, "force_phase", Same),
    Counterpart("inprocessing", 1, "inprocess", Same),
    Counterpart("lucky", 1, "lucky", Same),
    Counterpart("otfs", 1, "on_the_fly", Same),
    Counterpart("phase", 1, "phase", Same),
    Counterpart("restartreusetrail", 1, "reuse_trail", Same),
    Counterpart("seed", 0, "seed", Same),
    Counterpart("elimclslim", 100, "eliminate_length", Scaled),
    Counterpart("elimeffort", 1000, "eliminate_effort", Scaled),
    Counterpart("elimint", 2000, "eliminate_interval", Scaled),
    Counterpart("elimreleff", 1000, "eliminate_effort", Scaled),
    Counterpart("factoreffort", 50, "factor_effort", Scaled),
    Counterpart("factorsize", 5, "factor_length", Scaled),
    Counterpart("inprobeint", 100, "inprocess_interval", Scaled),
    Counterpart("probeint", 5000, "inprocess_interval", Scaled),
    Counterpart("randecint", 500, "random_interval", Scaled),
    Counterpart("reducetarget", 75, "reduce_share", Scaled),
    Counterpart("reluctantint", 1024, "restart_interval", Scaled),
    Counterpart("rephaseint", 1000, "rephase_interval", Scaled),
    Counterpart("restartmargin", 10, "restart_margin", Percent),
    Counterpart("restartmarginfocused", 10, "restart_margin", Percent),
    Counterpart("scorefactor", 950, "decay", Scaled),
    Counterpart("stabilizeinit", 1000, "mode_interval", Scaled),
    Counterpart("subsumeeffort", 1000, "subsume_effort", Scaled),
    Counterpart("subsumereleff", 1000, "subsume_effort", Scaled),
    Counterpart("sweepeffort", 100, "sweep_effort", Scaled),
    Counterpart("vivifyeffort", 50, "vivify_effort", Scaled),
    Counterpart("vivifyreleff", 20, "vivify_effort", Scaled),
    Counterpart("walkeffort", 80, "walk_effort", Scaled),
    Counterpart("walkreleff", 20, "walk_effort", Scaled),
    Counterpart("chrono", 1, "chrono_levels", IfOff("0")),
    Counterpart("congruence", 1, "congruence_effort", IfOff("0")),
    Counterpart("decompose", 1, "substitute", IfOff("0")),
    Counterpart("elim", 1, "eliminate_effort", IfOff("0")),
    Counterpart("elimsubst", 1, "eliminate_gates", IfOff("0")),
    Counterpart("factor", 1, "factor_effort", IfOff("0")),
    Counterpart("inprobing", 1, "congruence_effort", IfOff("0")),
    Counterpart("inprobing", 1, "counting_effort", IfOff("0")),
    Counterpart("inprobing", 1, "parity_effort", IfOff("0")),
    Counterpart("inprobing", 1, "substitute", IfOff("0")),
    Counterpart("inprobing", 1, "sweep_effort", IfOff("0")),
    Counterpart("inprobing", 1, "vivify_effort", IfOff("0")),
    Counterpart("randec", 0, "random_interval", IfOff(NEVER)),
    Counterpart("reduce", 1, "reduce_interval", IfOff(NEVER)),
    Counterpart("reluctant", 1, "restart_interval", IfOff(NEVER)),
    Counterpart("rephase", 1, "rephase_interval", IfOff(NEVER)),
    Counterpart("restart", 1, "restart_interval", IfOff(NEVER)),
    Counterpart("restart", 1, "restart_margin", IfOff("10")),
    Counterpart("shrink", 3, "shrink", IfOff("0")),
    Counterpart("stabilizeonly", 0, "mode", IfOn("stable")),
    Counterpart("stabilize", 1, "mode", IfOff("focused")),
    Counterpart("subsume", 1, "subsume_effort", IfOff("0")),
    Counterpart("sweep", 1, "sweep_effort", IfOff("0")),
    Counterpart("vivify", 1, "vivify_effort", IfOff("0")),
    Counterpart("vivifyirred", 1, "vivify_originals", IfOff("0")),
    Counterpart("walk", 1, "walk_effort", IfOff("0")),
];

/// The value for our option `ours`, when `given` tells those of CaDiCaL's that have been set.
pub fn value_of(ours: &str, preset: Preset, given: impl Fn(&str) -> Option<i32>) -> String {
    let spec = Spec::all().find(|spec| spec.name == ours).expect("a counterpart is an option");
    let default = spec.default_under(preset);
    let rows = COUNTERPARTS.iter().rev().filter(|row| row.2 == ours);
    let mut values = rows.filter_map(|&Counterpart(name, usual, _, rule)| {
        let value = f64::from(given(name)?);
        let number = match rule {
            IfOff(text) => return (value <= 0.0).then(|| text.into()),
            IfOn(text) => return (value > 0.0).then(|| text.into()),
            Same => value,
            Scaled => default.parse::<f64>().ok()? * value / f64::from(usual),
            Percent => 1.0 + value / 100.0,
        };
        Some(nearest_within(spec.domain, number).to_string())
    });
    values.next().unwrap_or_else(|| default.clone())
}

fn nearest_within(domain: Domain, number: f64) -> f64 {
    match domain {
        Domain::Whole { min, max } => number.round().clamp(min as f64, max as f64),
        Domain::Real { min, max } => number.clamp(min, max),
        _ => number.clamp(0.0, 1.0),
    }
}

#[cfg(test)]
mod tests {
    use super::super::names;
    use super::*;
    use crate::Solver;

    #[test]
    fn any_value_of_theirs_gives_one_that_ours_takes() {
        for &Counterpart(name, _, ours, _) in COUNTERPARTS {
            assert!(names::words(names::ALL).any(|known| known == name), "{name}");
            for value in [i32::MIN, -1, 0, 1, 7, i32::MAX] {
                let text = value_of(ours, Preset::Default, |it| (it == name).then_some(value));
                Solver::new().set_option(ours, &text).unwrap();
            }
        }
    }

    #[test]
    fn a_switch_overrules_an_effort() {
        let effort = |elim| {
            let given = [("elim", elim), ("elimeffort", 2000)];
            let given = |name: &str| given.iter().find(|it| it.0 == name).map(|it| it.1);
            value_of("eliminate_effort", Preset::Default, given)
        };
        assert_eq!([effort(0), effort(1)], ["0", "0.2"]);
    }
}
