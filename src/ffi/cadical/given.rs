//! The options of CaDiCaL's that a handle has been given.

use super::counterparts::{COUNTERPARTS, Counterpart, Rule, value_of};
use super::names::{ALL, PREPROCESSING, words};
use crate::ffi::failure::Failure;
use crate::ffi::handle::Inner;
use crate::memory::List;

#[derive(Clone, Default)]
pub struct Given(List<(&'static str, i32)>);

impl Given {
    pub fn set(&mut self, inner: &mut Inner, name: &str, value: i32) -> Result<(), Failure> {
        let known = words(ALL).find(|&known| known == name);
        let name = known.ok_or_else(|| Failure::unknown("option of CaDiCaL", name, words(ALL)))?;
        self.pass_on(inner, name, Some(value))?;
        self.0.retain(|given| given.0 != name);
        self.0.push((name, value));
        Ok(())
    }

    /// `inner` is `None` inside a callback.
    pub fn get(&self, inner: Option<&Inner>, name: &str) -> i32 {
        let row = COUNTERPARTS.iter().find(|row| row.0 == name);
        // Ours may have been set in another way, such as by the environment.
        let shared = row.filter(|row| row.3 == Rule::Same).zip(inner).and_then(|(row, inner)| {
            let number: u64 = inner.solver.options().get(row.2)?.parse().ok()?;
            Some(number as i32 & i32::MAX)
        });
        let usual = || row.map_or(i32::from(name == "binary"), |row| row.1);
        shared.or_else(|| self.find(name)).unwrap_or_else(usual)
    }

    pub fn configure(&mut self, inner: &mut Inner, name: &str) -> Result<(), Failure> {
        let settings: &[_] = match name {
            "default" => return self.forget(inner),
            "plain" => return words(PREPROCESSING).try_for_each(|name| self.set(inner, name, 0)),
            "sat" => &[("elimeffort", 10), ("stabilizeonly", 1), ("subsumeeffort", 60)],
            "unsat" => &[("stabilize", 0), ("walk", 0)],
            _ => {
                let known = ["default", "plain", "sat", "unsat"].into_iter();
                return Err(Failure::unknown("configuration", name, known));
            }
        };
        settings.iter().try_for_each(|&(name, value)| self.set(inner, name, value))
    }

    fn forget(&mut self, inner: &mut Inner) -> Result<(), Failure> {
        while let Some(&(name, _)) = self.0.last() {
            self.pass_on(inner, name, None)?;
            self.0.pop();
        }
        Ok(())
    }

    /// Sets the counterparts of `name` as they are when it has this value, or none.
    fn pass_on(&self, inner: &mut Inner, name: &str, value: Option<i32>) -> Result<(), Failure> {
        for &Counterpart(_, _, ours, _) in COUNTERPARTS.iter().filter(|row| row.0 == name) {
            let given = |other: &str| if other == name { value } else { self.find(other) };
            inner.set_option(ours, &value_of(ours, inner.solver.options().preset, given))?;
        }
        Ok(())
    }

    fn find(&self, name: &str) -> Option<i32> {
        self.0.iter().find(|given| given.0 == name).map(|given| given.1)
    }
}
