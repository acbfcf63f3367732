//! The release's options and statistics, by every way in. Defaults may change.

use neuroglue::Solver;

use crate::Folder;

const FLAGS: &str = "inprocess check refocus_phases guard refocus_trigger phase bump_reasons \
    shrink on_the_fly reuse_trail lucky substitute eliminate_gates";

/// Names, and the values that each takes: all of its words, or the ends of its range.
const OPTIONS: &[(&str, &str)] = &[
    (FLAGS, "0 1"),
    ("preset", "default paper"),
    ("refocus", "off random occurrence glue"),
    #[cfg(feature = "net")]
    ("refocus", "neural"),
    ("advice", "weights scores"),
    ("mode", "both focused stable"),
    ("seed", "0 18446744073709551615"),
    ("conflicts decisions ticks", "-1 9223372036854775807"),
    ("temperature refocus_warmup", "0 1e300"),
    ("kappa", "1e-300 1e300"),
    (
        "refocus_interval guard_interval mode_interval random_interval restart_interval \
        reduce_interval rephase_interval inprocess_interval eliminate_interval",
        "1 1099511627776",
    ),
    ("chrono_levels hard_delay poll_interval", "0 1099511627776"),
    (
        "mend_effort walk_effort tidy_effort eliminate_effort subsume_effort congruence_effort \
        sweep_effort vivify_effort backbone_effort probe_effort transitive_effort",
        "0 1000",
    ),
    ("refocus_growth", "0 64"),
    ("refocus_budget vivify_originals", "0 1"),
    ("refocus_max_edges", "1 4294967295"),
    ("decay", "0.5 0.999"),
    ("restart_margin", "0 10"),
    ("reduce_share", "0.1 1"),
    ("inprocess_delay", "0 1e6"),
    ("eliminate_growth", "0 1024"),
    ("eliminate_length", "1 1000"),
    ("arena_limit", "0 8589934592"),
];

const STATISTICS: &str = "solves conflicts decisions propagations ticks search_ticks restarts glr \
    average_glue average_length reductions rephases flips mode_switches variables_added \
    simplifications simplify_ticks eliminated eliminated_gates substituted restored subsumed \
    strengthened on_the_fly vivified congruent swept backbones failed_literals transitive lucky \
    mended refocuses refocuses_skipped refocus_seconds refocus_edges refocus_ticks guard_trials \
    guard_objections";

fn settings() -> impl Iterator<Item = (&'static str, &'static str)> {
    OPTIONS.iter().flat_map(|(names, values)| {
        names.split(' ').flat_map(|name| values.split(' ').map(move |value| (name, value)))
    })
}

#[test]
fn each_value_is_taken_and_reads_back() {
    for (name, value) in settings() {
        let mut solver = Solver::new();
        solver.set_option(name, value).unwrap();
        let shown = solver.options().get(name).unwrap();
        let is_same_number = value.parse::<f64>().is_ok_and(|number| shown.parse() == Ok(number));
        assert!(shown == value || is_same_number, "{name}={value} reads as {shown}");
    }
}

#[test]
fn each_value_is_taken_from_the_command_line_and_the_environment() {
    let folder = Folder::new();
    let has_room = |setting: &_| *setting != ("arena_limit", "0");
    for (name, value) in settings().filter(has_room).chain([("model", "embedded")]) {
        let hyphened = name.replace('_', "-");
        let line = format!(
            "NEUROGLUE_OPTIONS={name}={value},{hyphened}={value} \
            neuroglue -q --{name}={value} --{hyphened}={value} one.cnf"
        );
        assert_eq!(folder.output(&line, 10), "s SATISFIABLE\nv -1 -2 3 0\n", "{line}");
    }
}

#[test]
fn a_flag_has_every_spelling() {
    let folder = Folder::new();
    folder.write("free.cnf", "p cnf 2 1\n1 -2 0\n");
    let on = ["", "=1", "=true", "=on", "=YES"].map(|end| format!("--no-phase --phase{end}"));
    let off = ["--no-phase", "--phase=0", "--phase=False", "--phase=off", "--phase=no"];
    for (on, off) in on.iter().zip(off) {
        let solve = |flags| folder.output(&format!("neuroglue --lucky=0 {flags} free.cnf"), 10);
        assert!(solve(&**on).ends_with("v 1 2 0\n") && solve(off).ends_with("v -1 -2 0\n"), "{on}");
    }
    for name in FLAGS.split(' ') {
        let hyphened = name.replace('_', "-");
        folder.output(&format!("neuroglue --no-{name} --no-{hyphened} --{name} one.cnf"), 10);
    }
}

#[test]
fn arguments_win_over_the_environment() {
    let folder = Folder::new();
    let line = "NEUROGLUE_OPTIONS=' seed = 3, conflicts=0,' neuroglue -q easy/unsat.cnf.gz";
    assert_eq!(folder.output(line, 0), "s UNKNOWN\n");
    assert_eq!(folder.output(&format!("{line} --conflicts=-1"), 20), "s UNSATISFIABLE\n");
}

#[test]
fn each_statistic_keeps_its_name() {
    let printed = Folder::new().output("neuroglue --stats one.cnf", 10);
    for name in STATISTICS.split(' ') {
        assert!(Solver::new().statistics().get(name).is_some(), "{name}");
        assert!(printed.contains(&format!("\nc {name}: ")), "{name} is not in {printed}");
    }
}
