//! A model-based tester of the solver's API, after Artho, Biere and Seidl, "Model-based testing for
//! verification back-ends" (TAP 2013). docs/testing.md describes it.

mod campaign;
mod dump;
mod events;
#[cfg(test)]
mod exhaustion;
mod generate;
mod history;
mod host;
mod judge;
mod player;
mod shrink;
#[cfg(test)]
mod tests;
mod theory;
mod totals;
mod trace;
mod trial;
mod watchdog;

use std::error::Error;
use std::path::Path;
use std::process::ExitCode;
use std::time::{Duration, Instant};

use campaign::Campaign;
use history::{History, Observers};
use judge::peer::Library;
use trial::Trial;

const USAGE: &str = "\
usage: tester [--name=value]... [TRACE]...
Plays random histories, or else the traces, and shrinks each one that shows a fault.
  --count=N     how many histories (10000)
  --seed=N      the seed of the first (0)
  --step=N      how far apart the seeds are (1)
  --seconds=N   stop after this long
  --faults=N    stop after this many faults (1)
  --peer=PATH   judge by this IPASIR shared library, such as libcadical.so
  --output=DIR  where traces go (target/tester)";

fn main() -> ExitCode {
    match run() {
        Ok(faults) => ExitCode::from(u8::from(faults > 0)),
        Err(error) => {
            eprintln!("tester: {error}\n{USAGE}");
            ExitCode::from(2)
        }
    }
}

/// Returns the number of faults.
fn run() -> Result<usize, Box<dyn Error>> {
    let (mut campaign, mut traces) = (Campaign::default(), Vec::new());
    for argument in std::env::args().skip(1) {
        let (name, value) = argument.split_once('=').unwrap_or((&argument, ""));
        let number = || value.parse::<u64>().map_err(|_| format!("{name} takes a whole number"));
        match name {
            "--count" => campaign.count = number()?,
            "--seed" => campaign.first_seed = number()?,
            "--step" => campaign.step = number()?,
            "--seconds" => campaign.time = Duration::from_secs(number()?),
            "--faults" => campaign.max_faults = number()?.max(1) as usize,
            "--peer" => campaign.peer = Some(Library::load(value)?),
            "--output" => campaign.folder = value.into(),
            "--help" | "-h" => {
                println!("{USAGE}");
                return Ok(0);
            }
            _ if name.starts_with('-') => return Err(format!("unknown argument '{name}'").into()),
            _ => traces.push(argument),
        }
    }
    if !traces.is_empty() {
        return traces.iter().map(|path| rerun(&campaign, path.as_ref()).map(usize::from)).sum();
    }
    watchdog::install();
    let started = Instant::now();
    let (totals, faults) = campaign.run();
    let (count, seed, time) = (totals.histories, campaign.first_seed, started.elapsed());
    println!("{totals}\n{count} histories from seed {seed} in {time:.1?}, {faults} with a fault");
    Ok(faults)
}

/// Returns whether a trace shows a fault. Traces do not say what watched the search.
fn rerun(campaign: &Campaign, path: &Path) -> Result<bool, Box<dyn Error>> {
    let steps = trace::read(path)?;
    for observers in [Observers::default(), Observers::most_for(&steps)] {
        let outcome = Trial::replay(&History { observers, steps: steps.clone() }, campaign.peer);
        if let Some(fault) = outcome.fault {
            let stem = path.file_stem().unwrap_or_default().to_string_lossy();
            campaign.report(&format!("{stem}-shrunk"), outcome.history, &fault);
            return Ok(true);
        }
    }
    println!("{}: no fault", path.display());
    Ok(false)
}
