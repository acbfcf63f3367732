//! The command's side of a running solve: when to stop, and progress lines.

use std::time::Duration;

use neuroglue::{Host, Snapshot, Statistics};

use super::printer::Printer;
use super::snapshots::Recorder;
use super::stop::Stop;

/// The gaps between progress lines double from the first to the longest.
const FIRST_GAP: Duration = Duration::from_secs(1);
const LONGEST_GAP: Duration = Duration::from_secs(16);

/// A statistic, and how many decimals it shows.
const COLUMNS: [(&str, usize); 6] = [
    ("conflicts", 0),
    ("decisions", 0),
    ("propagations", 0),
    ("restarts", 0),
    ("average_glue", 2),
    ("refocuses", 0),
];

pub struct Monitor {
    pub printer: Printer,
    pub stop: Stop,
    pub snapshots: Option<Recorder>,
    total_conflicts: u64,
    is_spent: bool,
    next_line: Duration,
}

impl Monitor {
    pub fn new(printer: Printer, stop: Stop, total_conflicts: Option<u64>) -> Self {
        let total_conflicts = total_conflicts.unwrap_or(u64::MAX);
        Self {
            printer,
            stop,
            snapshots: None,
            total_conflicts,
            is_spent: false,
            next_line: FIRST_GAP,
        }
    }

    /// Whether further work is unwanted.
    pub fn is_done(&self) -> bool {
        self.stop.is_due() || self.cannot_go_on()
    }

    fn cannot_go_on(&self) -> bool {
        self.is_spent
            || self.printer.has_failed()
            || self.snapshots.as_ref().is_some_and(Recorder::has_failed)
    }

    fn print_progress(&mut self, elapsed: Duration, statistics: &Statistics) {
        if self.next_line == FIRST_GAP {
            let titles = COLUMNS.map(|(name, _)| format!("{name:>12}"));
            self.printer.comment(format_args!("seconds {}", titles.join(" ")));
        }
        let cells = COLUMNS.map(|(name, decimals)| {
            format!("{:12.decimals$}", statistics.get(name).unwrap_or_default())
        });
        self.printer.comment(format_args!("{:7.1} {}", elapsed.as_secs_f64(), cells.join(" ")));
        self.printer.flush();
        self.next_line = elapsed + elapsed.min(LONGEST_GAP);
    }
}

impl Host for Monitor {
    fn should_stop(&mut self, statistics: &Statistics) -> bool {
        let elapsed = self.stop.elapsed();
        if elapsed >= self.next_line {
            self.print_progress(elapsed, statistics);
        }
        self.is_spent = statistics.conflicts >= self.total_conflicts;
        self.stop.is_due_at(elapsed) || self.cannot_go_on()
    }

    fn next_snapshot(&mut self, earliest: u64) -> u64 {
        self.snapshots.as_mut().map_or(u64::MAX, |recorder| recorder.next_time(earliest))
    }

    fn snapshot(&mut self, snapshot: &Snapshot) {
        if let Some(recorder) = &mut self.snapshots {
            recorder.record(snapshot);
        }
    }
}
