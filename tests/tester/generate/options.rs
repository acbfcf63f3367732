//! Random options, drawn by their domains and the endings of their names, so that a new option
//! needs nothing here. Schedules are made so short that every technique runs on tiny formulas.

use fastrand::Rng;
use neuroglue::options::{Domain, Preset, Spec};

use super::random::Dice;

/// These make a technique run out of ticks midway on a tiny formula.
const SLIGHT_EFFORTS: [f64; 3] = [0.3, 1.0, 3.0];

/// The options that end a solve early. -1 lifts them.
pub fn limits() -> impl Iterator<Item = &'static Spec> {
    Spec::all().filter(|spec| is_limit(spec))
}

fn is_limit(spec: &Spec) -> bool {
    matches!(spec.domain, Domain::Whole { min: -1, .. })
}

/// A value for an option, or `None` to leave it alone. `upset` is the chance that one which is no
/// schedule leaves its default.
pub fn draw(random: &mut Rng, spec: &Spec, upset: f64) -> Option<String> {
    let number = match spec.name {
        // A full arena is an error, and the clock would make a history unrepeatable.
        "arena_limit" | "memory_limit" | "model" => return None,
        "exact_stops" => 1.0,
        "threads" => random.pick(&[1.0, 2.0, 2.0, 2.0, 2.0, 3.0, 3.0, 4.0, 5.0, 6.0, 7.0, 8.0]),
        "thread_delay" => random.pick(&[0.0, 0.0, 0.0, 30.0, 1000.0]),
        // The client knows what it can promise.
        "largest_variable" => return None,
        "miter_size" if random.bool() => 0.0,
        "frame_size" => random.pick(&[1.0, 1.0, 2.0, 4.0, 32.0]),
        "factor_saving" => random.pick(&[1.0, 1.0, 1.0, 2.0, 8.0]),
        "refocus_warmup" => 0.0,
        "seed" => return Some(random.u64(..).to_string()),
        "check" => f64::from(random.bool()),
        "guard" => f64::from(random.chance(0.3)),
        "inprocess" => f64::from(random.chance(0.93)),
        "refocus" => return Some(refocus(random, spec).into()),
        "poll_interval" => random.pick(&[0.0, 0.0, 1.0, 7.0, 50.0, 400.0, 20_000.0]),
        // Unlike the other techniques, local search spends all that it is given.
        "walk_effort" => random.pick(&[0.0, 0.05, 0.3, 1.0]),
        // At full effort it would take most of the time, and leave the others little to find.
        "sweep_effort" if random.chance(0.4) => 0.0,
        _ if is_limit(spec) => return None,
        name => match name.rsplit('_').next() {
            Some("interval") if random.chance(0.9) => random.skewed(1, 100) as f64,
            Some("effort") if random.chance(0.3) => random.pick(&SLIGHT_EFFORTS),
            Some("effort") if random.chance(0.9) => random.pick(&[0.0, 30.0, 1e9]),
            Some("delay" | "budget") if random.chance(0.9) => 0.0,
            _ if random.chance(upset) => return by_domain(random, spec),
            _ => return None,
        },
    };
    Some(within(spec.domain, number))
}

/// The net gets half of the histories, if it is built in.
fn refocus(random: &mut Rng, spec: &Spec) -> &'static str {
    let Domain::Choice(words) = spec.domain else { unreachable!("refocus is a choice") };
    let others: Vec<&str> = words.iter().copied().filter(|&word| word != "neural").collect();
    if cfg!(feature = "net") && random.bool() { "neural" } else { random.pick(&others) }
}

fn by_domain(random: &mut Rng, spec: &Spec) -> Option<String> {
    if let Domain::Choice(words) = spec.domain {
        return Some(random.pick(words).into());
    }
    let default: f64 = spec.default_under(Preset::Default).parse().ok()?;
    let number = match spec.domain {
        Domain::Flag => 1.0 - default,
        _ if random.chance(0.15) => 0.0,
        _ if random.chance(0.05) => f64::MAX,
        Domain::Whole { .. } if random.bool() => random.skewed(1, 8) as f64,
        Domain::Whole { .. } => random.skewed(1, 2 * default as usize + 8) as f64,
        Domain::Real { min, max } => min + random.f64() * (max.min(2.0 * default + 1.0) - min),
        _ => default * 10f64.powi(random.i32(-6..4)),
    };
    Some(within(spec.domain, number))
}

/// The value of the domain that is nearest to `number`, as text.
fn within(domain: Domain, number: f64) -> String {
    match domain {
        Domain::Flag => u8::from(number > 0.0).to_string(),
        Domain::Whole { min, max } => (number as i128).clamp(min, max).to_string(),
        Domain::Real { min, max } => format!("{:?}", number.clamp(min, max)),
        _ => format!("{:?}", number.max(f64::MIN_POSITIVE)),
    }
}
