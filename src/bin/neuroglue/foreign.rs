//! The flags of CaDiCaL 3.0 and Kissat 4.0, turned into ours before the command line is parsed.

use std::convert::Infallible;
use std::ffi::OsString;

use neuroglue::options::cadical::{self, Given};
use neuroglue::options::{Preset, Spec};

/// Kissat's name for an option of CaDiCaL's, and the factor between their units.
const KISSAT_TWINS: [(&str, &str, i32); 15] = [
    ("bumpreasons", "bumpreason", 1),
    ("chronolevels", "chronolevelim", 1),
    ("eliminate", "elim", 1),
    ("eliminatebound", "elimboundmax", 1),
    ("eliminateclslim", "elimclslim", 1),
    ("eliminateeffort", "elimeffort", 10),
    ("eliminateint", "elimint", 4),
    ("extract", "elimsubst", 1),
    ("forward", "subsume", 1),
    ("forwardeffort", "subsumeeffort", 10),
    ("modeinit", "stabilizeinit", 1),
    ("simplify", "inprocessing", 1),
    ("transitive", "transred", 1),
    ("transitiveeffort", "transredeffort", 5),
    ("vivifyirr", "vivifyirred", 1),
];

/// Its other options, apart from those that CaDiCaL names alike.
const KISSAT_OTHERS: &str = "\
    ands bigbigfraction bumpreasonslimit bumpreasonsrate congruenceands congruenceites \
    congruenceonce congruencexors definitioncores definitions definitionticks defraglim \
    defragsize eliminateinit eliminateocclim eliminaterounds emafast emaslow equivalences \
    factorhops factorstructural fastel fastelclslim fasteloccs fastelrounds fastelsub \
    flushproof focusedtiers ifthenelse incremental jumpreasons mineffort modeint phasesaving \
    preprocess preprocessbackbone preprocesscongruence preprocessfactor preprocessprobe \
    preprocessrounds preprocessweep probeinit promote reducehigh reducelow reluctantlim \
    reorder reorderinit reorderint reordermaxsize rephaseinit smallclauses substituteeffort \
    substituterounds tier1 tier1relative tier2 tier2relative transitivekeep tumble \
    vivifyfocusedtiers vivifysort walkinitially";

/// Those that ask for a format of proof which we do not write.
const PROOF_FORMATS: [&str; 3] = ["frat", "idrup", "veripb"];

/// A command line in our own flags.
#[derive(Default)]
pub struct Translation {
    pub words: Vec<OsString>,
    /// The flags that have no meaning here.
    pub ignored: Vec<String>,
    /// One of those that asks for a format of proof.
    pub proof_format: Option<String>,
    given: Given,
}

impl Translation {
    /// The first word is the command's own name.
    pub fn of(words: &[OsString]) -> Self {
        let (mut translation, mut words) = (Self::default(), words.iter().cloned());
        translation.words.extend(words.next());
        while let Some(word) = words.next() {
            match word.to_str().unwrap_or_default() {
                "--" => translation.words.extend([word].into_iter().chain(words.by_ref())),
                flag @ ("-c" | "-d" | "-r") => {
                    let value = words.next().unwrap_or_default().to_string_lossy().into_owned();
                    match flag {
                        "-c" => translation.say("conflicts", &value),
                        "-d" => translation.say("decisions", &value),
                        _ => translation.ignored.push(format!("-r {value}")),
                    }
                }
                flag if translation.take(flag).is_some() => {}
                _ => translation.words.push(word),
            }
        }
        translation
    }

    /// `None` if the word is no flag of theirs, or means the same to us.
    fn take(&mut self, flag: &str) -> Option<()> {
        match flag {
            "--default" | "--plain" => self.configure(&flag[2..]),
            "--basic" => {
                self.configure("plain");
                ["reduce", "restart"].into_iter().for_each(|name| self.set((name, Some(0))));
            }
            "--relaxed" => self.say("strict", "0"),
            "--banner" | "--build" | "--compiler" | "--id" => self.words.push("--version".into()),
            "--color" | "--colors" | "--no-color" | "--no-colors" => self.ignored.push(flag.into()),
            _ => match flag.strip_prefix("-L").or(flag.strip_prefix("-O")) {
                Some(level) => level
                    .bytes()
                    .all(|it| it.is_ascii_digit())
                    .then(|| self.ignored.push(flag.into()))?,
                None => self.take_option(flag)?,
            },
        }
        Some(())
    }

    fn take_option(&mut self, flag: &str) -> Option<()> {
        let setting = flag.strip_prefix("--")?;
        let (name, value) = match (setting.split_once('='), setting.strip_prefix("no-")) {
            (Some((name, text)), _) => (name, number(text)?),
            (None, Some(name)) => (name, 0),
            (None, None) => (setting, 1),
        };
        let twin = KISSAT_TWINS.iter().find(|twin| twin.0 == name);
        let (name, value) = twin.map_or((name, value), |it| (it.1, value.saturating_mul(it.2)));
        let theirs = cadical::options().find(|&known| known == name);
        match (name, value) {
            ("decay", 1..=200) if setting.contains('=') => {
                self.say("decay", &(1.0 - f64::from(value) / 1000.0).to_string())
            }
            ("shrink", 2..=3) => self.say("shrink", "1"),
            ("stable", 0..=2) => self.say("mode", ["focused", "both", "stable"][value as usize]),
            ("statistics" | "verbose", _) => self.say("stats", if value > 0 { "1" } else { "0" }),
            ("binary" | "lidrup" | "lrat" | "quiet" | "stats", _) => return None,
            _ if Spec::all().any(|spec| spec.name == name) => return None,
            _ if cadical::has_counterpart(name) => self.set((theirs?, Some(value))),
            _ if theirs.is_some() || KISSAT_OTHERS.split(' ').any(|known| known == name) => {
                if value != 0 && PROOF_FORMATS.contains(&name) {
                    self.proof_format = Some(flag.into());
                }
                self.ignored.push(flag.into());
            }
            _ => return None,
        }
        Some(())
    }

    fn configure(&mut self, name: &str) {
        self.given.configuration(name).into_iter().flatten().for_each(|setting| self.set(setting));
    }

    fn set(&mut self, setting: (&'static str, Option<i32>)) {
        let Ok(()) = self.given.set::<Infallible>(setting, Preset::Default, |name, value| {
            self.words.push(format!("--{name}={value}").into());
            Ok(())
        });
    }

    fn say(&mut self, name: &str, value: &str) {
        self.words.push(format!("--{name}={value}").into());
    }
}

/// A value as either solver takes it: `true`, `false`, `12`, `1e3` or `2^10`.
fn number(text: &str) -> Option<i32> {
    let number = match (text, text.split_once('^')) {
        ("true", _) => 1.0,
        ("false", _) => 0.0,
        (_, Some((base, power))) => base.parse::<f64>().ok()?.powi(power.parse().ok()?),
        _ => text.parse().ok()?,
    };
    (number.fract() == 0.0).then_some(number as i32)
}
