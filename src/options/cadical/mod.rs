//! CaDiCaL's options, for the programs and scripts that set them.

mod counterparts;
pub(crate) mod names;

use counterparts::{COUNTERPARTS, Counterpart, Rule, value_of};
use names::{ALL, PREPROCESSING, words};

use super::{Options, Preset};
use crate::memory::List;

/// The names that [`Given::configuration`] knows.
pub const CONFIGURATIONS: [&str; 4] = ["default", "plain", "sat", "unsat"];

/// The names of all its options.
pub fn options() -> impl Iterator<Item = &'static str> {
    words(ALL)
}

/// Whether any option of ours follows this one.
pub fn has_counterpart(name: &str) -> bool {
    COUNTERPARTS.iter().any(|row| row.0 == name)
}

/// Those that have been given.
#[derive(Clone, Default)]
pub struct Given(List<(&'static str, i32)>);

impl Given {
    /// Gives an option a value, or takes that back. `apply` gets each option of ours that follows it.
    pub fn set<E>(
        &mut self,
        (name, value): (&'static str, Option<i32>),
        preset: Preset,
        mut apply: impl FnMut(&'static str, &str) -> Result<(), E>,
    ) -> Result<(), E> {
        for &Counterpart(_, _, ours, _) in COUNTERPARTS.iter().filter(|row| row.0 == name) {
            let given = |other: &str| if other == name { value } else { self.find(other) };
            apply(ours, &value_of(ours, preset, given))?;
        }
        self.0.retain(|given| given.0 != name);
        self.0.extend(value.map(|value| (name, value)));
        Ok(())
    }

    /// An option's value, or 0 for any other name.
    pub fn get(&self, ours: Option<&Options>, name: &str) -> i32 {
        let row = COUNTERPARTS.iter().find(|row| row.0 == name);
        // Ours may have been set in another way, such as by the environment.
        let shared = row.filter(|row| row.3 == Rule::Same).zip(ours).and_then(|(row, ours)| {
            let number: u64 = ours.get(row.2)?.parse().ok()?;
            Some(number as i32 & i32::MAX)
        });
        let usual = || row.map_or(i32::from(name == "binary"), |row| row.1);
        shared.or_else(|| self.find(name)).unwrap_or_else(usual)
    }

    /// What a configuration sets, if there is one of that name.
    pub fn configuration(&self, name: &str) -> Option<List<(&'static str, Option<i32>)>> {
        let of = |settings: &[(&'static str, i32)]| {
            settings.iter().map(|it| (it.0, Some(it.1))).collect()
        };
        Some(match name {
            "default" => self.0.iter().rev().map(|given| (given.0, None)).collect(),
            "plain" => words(PREPROCESSING).map(|name| (name, Some(0))).collect(),
            "sat" => of(&[("elimeffort", 10), ("stabilizeonly", 1), ("subsumeeffort", 60)]),
            "unsat" => of(&[("stabilize", 0), ("walk", 0)]),
            _ => return None,
        })
    }

    fn find(&self, name: &str) -> Option<i32> {
        self.0.iter().find(|given| given.0 == name).map(|given| given.1)
    }
}
