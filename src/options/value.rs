//! Reading and showing the values of options.

use std::fmt;

/// The values that an option takes.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Domain {
    /// `0` or `1`; also `false`, `true`, `off`, `on`, `no` and `yes`.
    Flag,
    /// A whole number within these bounds. `1e6` is one.
    Whole { min: i128, max: i128 },
    /// A number within these bounds.
    Real { min: f64, max: f64 },
    /// A finite number above 0.
    Positive,
    /// One of these words.
    Choice(&'static [&'static str]),
    /// The path of a file.
    Path,
}

impl fmt::Display for Domain {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Flag => write!(out, "0 or 1"),
            Self::Whole { min, max } => write!(out, "a whole number from {min} to {max}"),
            Self::Real { min, max: f64::MAX } => write!(out, "a finite number of at least {min}"),
            Self::Real { min, max } => write!(out, "a number from {min} to {max}"),
            Self::Positive => write!(out, "a finite number above 0"),
            Self::Choice(words) => write!(out, "one of {}", words.join(", ")),
            Self::Path => write!(out, "a path"),
        }
    }
}

pub(super) trait OptionValue: Sized {
    /// The value, if the text is one within the domain.
    fn read(domain: Domain, text: &str) -> Option<Self>;

    fn show(&self) -> String;
}

impl OptionValue for bool {
    fn read(_: Domain, text: &str) -> Option<Self> {
        let is_any = |words: [&str; 4]| words.iter().any(|word| word.eq_ignore_ascii_case(text));
        let is_true = is_any(["1", "true", "on", "yes"]);
        (is_true || is_any(["0", "false", "off", "no"])).then_some(is_true)
    }

    fn show(&self) -> String {
        u8::from(*self).to_string()
    }
}

impl OptionValue for f64 {
    fn read(domain: Domain, text: &str) -> Option<Self> {
        text.parse().ok().filter(|value| match domain {
            Domain::Real { min, max } => (min..=max).contains(value),
            _ => *value > 0.0 && value.is_finite(),
        })
    }

    fn show(&self) -> String {
        self.to_string()
    }
}

macro_rules! whole_values {
    ($($type:ty),+) => {$(
        impl OptionValue for $type {
            fn read(domain: Domain, text: &str) -> Option<Self> {
                read_whole(domain, text)?.try_into().ok()
            }

            fn show(&self) -> String {
                self.to_string()
            }
        }
    )+};
}
whole_values!(u64, i64);

fn read_whole(domain: Domain, text: &str) -> Option<i128> {
    let Domain::Whole { min, max } = domain else { return None };
    let with_exponent = || text.parse::<f64>().ok().filter(|value| value.fract() == 0.0);
    let value = text.parse().ok().or_else(|| with_exponent().map(|value| value as i128))?;
    (min..=max).contains(&value).then_some(value)
}

/// Declares enums whose values are words.
macro_rules! choices {
    ($($(#[$doc:meta])* $name:ident { $($variant:ident = $word:literal),+ })+) => {$(
        $(#[$doc])*
        #[derive(Debug, Clone, Copy, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum $name {
            $(#[doc = concat!("`", $word, "`")] $variant,)+
        }

        impl $name {
            const DOMAIN: Domain = Domain::Choice(&[$($word),+]);
        }

        impl OptionValue for $name {
            fn read(_: Domain, text: &str) -> Option<Self> {
                $(if text.eq_ignore_ascii_case($word) {
                    return Some(Self::$variant);
                })+
                None
            }

            fn show(&self) -> String {
                match self {
                    $(Self::$variant => $word.into(),)+
                }
            }
        }
    )+};
}
pub(super) use choices;
