//! Runs many histories, and turns each fault into a short trace.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use crate::history::{Fault, History};
use crate::judge::peer::Library;
use crate::shrink::shrink;
use crate::totals::Totals;
use crate::trial::Trial;
use crate::{generate, trace, watchdog};

/// Shrinking settles for what it has after this long.
const SHRINK_TIME: Duration = Duration::from_secs(15);

pub struct Campaign {
    pub first_seed: u64,
    pub step: u64,
    pub count: u64,
    pub time: Duration,
    pub max_faults: usize,
    pub peer: Option<Library>,
    /// Where traces go.
    pub folder: PathBuf,
}

impl Default for Campaign {
    fn default() -> Self {
        Self {
            first_seed: 0,
            step: 1,
            count: 10_000,
            time: Duration::MAX,
            max_faults: 1,
            peer: None,
            folder: [env!("CARGO_MANIFEST_DIR"), "target", "tester"].iter().collect(),
        }
    }
}

impl Campaign {
    /// Returns what was covered and the number of faults, each of which it has printed.
    pub fn run(&self) -> (Totals, usize) {
        let (started, mut totals, mut faults) = (Instant::now(), Totals::default(), 0);
        for seed in
            (0..self.count).map(|index| self.first_seed.wrapping_add(index.wrapping_mul(self.step)))
        {
            watchdog::note_seed(seed);
            let outcome = generate::run(seed, self.peer);
            totals.add(&outcome);
            if let Some(fault) = outcome.fault {
                self.report(&format!("seed-{seed}"), outcome.history, &fault);
                faults += 1;
            }
            if faults >= self.max_faults || started.elapsed() >= self.time {
                break;
            }
        }
        (totals, faults)
    }

    /// Prints a fault, and writes its shrunk history to a trace of this name.
    pub fn report(&self, name: &str, history: History, fault: &Fault) {
        println!("{name}: {fault}");
        let (started, length) = (Instant::now(), history.steps.len());
        let is_same = |other: Fault| other.kind == fault.kind;
        let shrunk = watchdog::quietly(|| {
            shrink(history, |candidate| {
                started.elapsed() < SHRINK_TIME
                    && Trial::replay(candidate, self.peer).fault.is_some_and(is_same)
            })
        });
        let outcome = Trial::replay(&shrunk, self.peer);
        let fault = outcome.fault.as_ref().unwrap_or(fault);
        let note = format!("{fault}\n{:?}\n{:?}", shrunk.observers, shrunk.steps);
        let path = self.folder.join(format!("{name}.trace"));
        // If the folder cannot be made, writing says so.
        _ = std::fs::create_dir_all(&self.folder);
        println!("  shrunk from {length} steps to {}: {fault}", shrunk.steps.len());
        match trace::write(&path, &note, &shrunk.steps, &outcome.returned) {
            Ok(()) => println!("  {}", path.display()),
            Err(error) => println!("  {error}"),
        }
    }
}
