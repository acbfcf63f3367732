//! Options by name, and presets.

#[doc(hidden)]
pub mod cadical;
mod table;
mod value;

use std::ops::Deref;

use table::TABLE;
pub use table::{Advice, Modes, Preset, Refocus, Spec, Values};
pub use value::Domain;

/// The most characters of the user's text that a message repeats.
const EXCERPT_LENGTH: usize = 64;

/// The solver keeps this one itself, as a loaded model.
const MODEL: Spec = Spec {
    name: "model",
    help: "The model file of the net, or `embedded`. It is loaded and checked when set.",
    domain: Domain::Path,
    parse: |_, _| Some(()),
    show: |_| "embedded".into(),
    copy: |_, _| (),
};

impl Spec {
    /// Every option.
    pub fn all() -> impl Iterator<Item = &'static Self> + Clone {
        let (before, after) = TABLE.split_at(position("temperature").unwrap_or_default());
        before.iter().chain([&MODEL]).chain(after)
    }

    /// The default under a preset, as text.
    pub fn default_under(&self, preset: Preset) -> String {
        (self.show)(&Values::of(preset))
    }
}

/// Why an option was refused.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum OptionError {
    #[error("unknown option '{name}': did you mean '{nearest}'?")]
    Unknown { name: String, nearest: &'static str },
    #[error("option '{name}' takes {domain}, not '{value}'")]
    BadValue { name: &'static str, value: String, domain: Domain },
}

/// The values of all options, and which of them the user has set.
#[derive(Debug, Clone)]
pub struct Options {
    values: Values,
    chosen: [bool; TABLE.len()],
}

impl Default for Options {
    fn default() -> Self {
        Self { values: Values::DEFAULT, chosen: [false; _] }
    }
}

impl Deref for Options {
    type Target = Values;

    #[inline]
    fn deref(&self) -> &Values {
        &self.values
    }
}

impl Options {
    pub(crate) fn set(&mut self, name: &str, value: &str) -> Result<(), OptionError> {
        let index = position(name).ok_or_else(|| OptionError::Unknown {
            name: excerpt(name),
            nearest: nearest(name, Spec::all().map(|spec| spec.name)),
        })?;
        let Spec { name, domain, parse, .. } = TABLE[index];
        parse(&mut self.values, value.trim()).ok_or_else(|| OptionError::BadValue {
            name,
            value: excerpt(value),
            domain,
        })?;
        self.chosen[index] = true;

        let mut defaults = Values::of(self.preset);
        if self.is_chosen("refocus_interval") {
            (defaults.refocus_budget, defaults.guard) = (0.0, false);
        }
        for (spec, _) in TABLE.iter().zip(self.chosen).filter(|(_, chosen)| !chosen) {
            (spec.copy)(&mut self.values, &defaults);
        }
        Ok(())
    }

    /// Whether the user has set the option, even if to its default.
    pub(crate) fn is_chosen(&self, name: &str) -> bool {
        position(name).is_some_and(|index| self.chosen[index])
    }

    /// The value of an option other than `model`, as text.
    pub fn get(&self, name: &str) -> Option<String> {
        position(name).map(|index| (TABLE[index].show)(&self.values))
    }
}

/// A hyphen may stand for an underscore, as command lines like it.
fn position(name: &str) -> Option<usize> {
    let spelled = || name.bytes().map(|byte| if byte == b'-' { b'_' } else { byte });
    TABLE.iter().position(|spec| spec.name.bytes().eq(spelled()))
}

/// The start of a text that may be very long.
pub(crate) fn excerpt(text: &str) -> String {
    text.chars().take(EXCERPT_LENGTH).collect()
}

/// The candidate that `name` is most likely a misspelling of.
pub(crate) fn nearest(name: &str, candidates: impl Iterator<Item = &'static str>) -> &'static str {
    let name = excerpt(name).to_ascii_lowercase();
    let likeness = |candidate: &str| strsim::jaro_winkler(&name, candidate);
    candidates.max_by(|a, b| likeness(a).total_cmp(&likeness(b))).unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn with(settings: &[(&str, &str)]) -> Options {
        let mut options = Options::default();
        settings.iter().for_each(|(name, value)| options.set(name, value).unwrap());
        options
    }

    #[test]
    fn a_preset_leaves_alone_what_was_set_before_or_after() {
        for settings in
            [[("kappa", "7"), ("preset", "paper")], [("preset", "paper"), ("kappa", "7")]]
        {
            let options = with(&settings);
            assert_eq!((options.kappa, options.refocus_warmup), (7.0, 15.0));
            assert_eq!((options.mode, options.refocus_interval), (Modes::Stable, 50_000));
        }
        assert_eq!(*with(&[("preset", "paper"), ("preset", "default")]), Values::DEFAULT);
    }

    #[test]
    fn an_interval_set_by_hand_lifts_the_budget_unless_that_was_set_too() {
        assert!(Options::default().refocus_budget > 0.0);
        assert_eq!(with(&[("refocus_interval", "10")]).refocus_budget, 0.0);
        assert_eq!(
            with(&[("refocus_budget", "0.5"), ("refocus-interval", "1e3")]).refocus_budget,
            0.5
        );
    }

    #[test]
    fn an_unknown_name_suggests_the_nearest() {
        for (name, meant) in [("temprature", "temperature"), ("Kapa", "kappa"), ("modell", "model")]
        {
            let message = Options::default().set(name, "1").unwrap_err().to_string();
            assert_eq!(message, format!("unknown option '{name}': did you mean '{meant}'?"));
        }
    }

    #[test]
    fn a_bad_value_changes_nothing() {
        let bad = [
            ("temperature", "-1"),
            ("temperature", "nan"),
            ("kappa", "0"),
            ("kappa", "inf"),
            ("seed", "1.5"),
            ("seed", "1e30"),
            ("refocus", "of"),
            ("refocus_interval", "0"),
            ("inprocess", ""),
        ];
        for (name, value) in bad {
            let mut options = Options::default();
            assert!(
                matches!(options.set(name, value), Err(OptionError::BadValue { .. })),
                "{name}"
            );
            assert_eq!(*options, Values::DEFAULT);
        }
    }

    #[test]
    fn every_default_lies_in_its_domain() {
        for preset in [Preset::Default, Preset::Paper] {
            let mut options = Options::default();
            TABLE
                .iter()
                .for_each(|spec| options.set(spec.name, &spec.default_under(preset)).unwrap());
            assert_eq!(*options, Values::of(preset));
        }
    }

    #[test]
    fn fuzzed_values_are_refused_or_read_back() {
        let mut random = fastrand::Rng::with_seed(3);
        let pieces =
            ["1", "0", "9", "-", "+", ".", "e", "inf", "nan", " ", "é", "\0", "on", "paper"];
        let mut accepted = 0;
        for _ in 0..20_000 {
            let text: String =
                (0..random.usize(..6)).map(|_| random.choice(pieces).unwrap()).collect();
            let name = random.choice(TABLE).unwrap().name;
            let mut options = Options::default();
            assert!(options.set(&text, "1").is_err());
            if options.set(name, &text).is_ok() {
                accepted += 1;
                assert_eq!(*with(&[(name, &options.get(name).unwrap())]), *options);
            }
        }
        assert!(accepted > 100);
    }
}
