//! The file of `--snapshots`: the net's inputs during a run, and how the run ended.
//!
//! docs/training.md describes the format.

use std::collections::BTreeSet;

use neuroglue::formats::output::{Output, WriteError};
use neuroglue::net::Features;
use neuroglue::{Snapshot, Solver};

const FIRST_LINE: &str = "neuroglue-snapshots 1";

/// After how many conflicts snapshots are taken.
#[derive(Debug, Clone, Default)]
pub struct Times {
    pub listed: BTreeSet<u64>,
    pub every: Option<u64>,
}

pub struct Recorder {
    output: Output,
    times: Times,
    /// Every time before this has been served.
    served: u64,
    failure: Option<WriteError>,
}

impl Recorder {
    pub fn new(mut output: Output, times: Times) -> Self {
        output.bytes(format!("{FIRST_LINE}\n{}\n", Features::names()).as_bytes());
        Self { output, times, served: 0, failure: None }
    }

    pub fn has_failed(&self) -> bool {
        self.failure.is_some()
    }

    pub fn next_time(&mut self, earliest: u64) -> u64 {
        self.served = self.served.max(earliest);
        let listed = self.times.listed.range(self.served..).next().copied();
        let multiple =
            self.times.every.and_then(|gap| self.served.max(1).checked_next_multiple_of(gap));
        listed.into_iter().chain(multiple).min().unwrap_or(u64::MAX)
    }

    pub fn record(&mut self, snapshot: &Snapshot) {
        let Snapshot { graph, variables, .. } = *snapshot;
        let features = graph.features().expect("a snapshot has features");
        self.output.bytes(format!("snapshot {}\n", snapshot.conflicts).as_bytes());
        self.array("variables", "i4", variables.iter().map(|&it| it as u32));
        self.array("glue_counts", "u4", snapshot.glue_counts.iter().copied());
        self.array("lengths", "u4", graph.clauses().map(|clause| clause.len() as u32));
        self.array("literals", "u4", graph.literals_from(0).iter().copied());
        self.floats("variable_features", features.variables.as_flattened());
        self.floats("clause_features", features.clauses.as_flattened());
        if let Some(prediction) = snapshot.prediction {
            self.floats("logits", &prediction.logits);
            self.floats("phases", &prediction.phases);
        }
    }

    pub fn finish(mut self, solver: &mut Solver) -> Result<(), WriteError> {
        let counts: Vec<(i32, u32)> = solver.glue_counts().collect();
        self.output.bytes(format!("ending {}\n", solver.statistics().conflicts).as_bytes());
        self.array("counted", "i4", counts.iter().map(|&(variable, _)| variable as u32));
        self.array("glue_counts", "u4", counts.iter().map(|&(_, count)| count));
        self.array("literals", "i4", solver.best_literals().iter().map(|&it| it as u32));
        self.failure.map_or_else(|| self.output.flush(), Err)
    }

    fn floats(&mut self, name: &str, values: &[f32]) {
        self.array(name, "f4", values.iter().map(|value| value.to_bits()));
    }

    fn array(&mut self, name: &str, kind: &str, words: impl ExactSizeIterator<Item = u32>) {
        self.output.bytes(format!("{name} {kind} {}\n", words.len()).as_bytes());
        for word in words {
            if self.has_failed() {
                return;
            }
            self.output.bytes(&word.to_le_bytes());
            self.failure = self.output.flush_if_full().err();
        }
    }
}
