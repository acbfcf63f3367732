//! Flags, options and the environment.

use neuroglue::options::Spec;

use crate::formulas::pigeons;
use crate::support::{Folder, ITS_ANSWER, Run, SATISFIABLE, dimacs, endless, run};

#[test]
fn help_lists_every_option_and_the_manual_every_flag() {
    let help = run("--help", "");
    assert_eq!((help.status, &*help.err), (Some(0), ""));
    Spec::all().for_each(|spec| assert!(help.out.contains(&format!(" --{}=", spec.name))));

    let flags = help.out.split("\n\n").find(|part| part.starts_with("Options:")).unwrap();
    for flag in flags.split([' ', ',', '=', '[']).filter(|word| word.starts_with("--")) {
        assert!(include_str!("../../docs/command.md").contains(flag), "{flag}");
    }
    let version = format!("neuroglue {}\n", env!("CARGO_PKG_VERSION"));
    assert_eq!(run("--version", ""), Run::clean(0, &version));
}

#[test]
fn what_scripts_pass_to_other_solvers_is_taken() {
    let folder = Folder::with("f", SATISFIABLE);
    for flags in [
        "-q -t 60",
        "--quiet=true --time=60 --sat",
        "-q --unsat --no-binary --lrat",
        "-q --binary=false --witness=1",
        "-q --no-inprocess --check --refocus-interval=1e3 -t inf --",
        "-q --no-on-the_fly --no-walk-effort --refocus_max-edges=9 --conflicts=-1",
    ] {
        assert_eq!(folder.run(&format!("{flags} f")), Run::clean(10, ITS_ANSWER), "{flags}");
    }
    assert_eq!(folder.run("f -q"), Run::clean(10, ITS_ANSWER));
}

#[test]
fn of_two_settings_the_later_wins() {
    let folder = Folder::with("f", SATISFIABLE);
    for flags in ["--no-quiet -q", "-q -n --witness", "-q --stats --no-stats", "-q -t 0 -t 600"] {
        assert_eq!(folder.run(&format!("{flags} f")), Run::clean(10, ITS_ANSWER), "{flags}");
    }
    let folder = Folder::with("f", dimacs(&pigeons(6)));
    assert_eq!(folder.run("--conflicts=-1 --no-conflicts f").status, Some(0));
    assert_eq!(folder.run("--no-conflicts --conflicts=-1 f").status, Some(20));
}

#[test]
fn a_flag_that_only_prints_ignores_what_follows() {
    for flag in ["-h", "-V", "--manual", "--completions zsh"] {
        let alone = run(flag, "");
        assert!(alone.status == Some(0) && !alone.out.is_empty(), "{flag}");
        assert_eq!(run(&format!("f p q {flag} --predict --replay --stat"), ""), alone, "{flag}");
    }
}

#[test]
fn a_bad_argument_is_named() {
    let folder = Folder::with("f", SATISFIABLE);
    for (arguments, cause) in [
        ("--temprature=1 f", "did you mean '--temperature'?"),
        ("--stat f", "did you mean '--stats'?"),
        ("-x f", "unknown option '-x'"),
        ("--kappa=0 f", "option 'kappa' takes a finite number above 0, not '0'"),
        ("--seed 3 f", "'--seed=<VALUE>'"),
        ("--predict=1 f", "unexpected value '1' for '--predict'"),
        ("--binary=maybe f", "invalid value 'maybe' for '--binary"),
        ("f -t", "a value is required for '--time <SECONDS>'"),
        ("-t f", "'f' for '--time <SECONDS>': expected a number of seconds"),
        ("-t -1 f", "a number of seconds"),
        ("-t nan f", "a number of seconds"),
        ("--glue-counts= f", "a value is required for '--glue-counts <OUT>'"),
        ("--total-conflicts=0 f", "a count above 0"),
        ("--snapshot-at=5 f", "need '--snapshots=OUT'"),
        ("--kappa=0 --kappa=1 f", "not '0'"),
        ("--stat --help", "unknown option '--stat'"),
        ("--lrat --lidrup f p", "exclude each other"),
        ("--lidrup --binary f p", "text only"),
        ("--predict --replay f", "exclude each other"),
        ("f p q", "one file too many: 'q'"),
        ("--predict f p", "one file too many: 'p'"),
    ] {
        folder.run(arguments).assert_error(cause);
    }
}

#[cfg(feature = "net")]
#[test]
fn a_bad_model_file_is_named() {
    run("--model=absent.onnx f", SATISFIABLE).assert_error("absent.onnx");
}

#[cfg(feature = "net")]
#[test]
fn the_options_before_print_model_choose_the_model() {
    let folder = Folder::with("f", "");
    let printed = |flags| folder.command(flags).output().unwrap().stdout;
    assert!(printed("--preset=paper --print-model") == include_bytes!("../../models/paper.onnx"));
    assert!(printed("--print-model --kappa=0") == include_bytes!("../../models/embedded.onnx"));
}

#[test]
fn arguments_win_over_the_environment_whose_bad_settings_are_left_out() {
    let folder = Folder::with("f", endless());
    let run = |flags| {
        Run::of(folder.command(flags).env("NEUROGLUE_OPTIONS", "kapa=1, conflicts=300, junk"))
    };
    let (inherited, overridden) = (run("--stats f"), run("--stats --conflicts=20 f"));
    assert!((300.0..400.0).contains(&inherited.statistic("conflicts")));
    assert!((20.0..100.0).contains(&overridden.statistic("conflicts")));
    let warnings: Vec<_> = inherited.err.lines().collect();
    assert!(matches!(warnings[..], [a, b] if a.contains("'kappa'") && b.contains("'junk'")));
}

#[test]
fn sat_and_unsat_choose_a_mode_unless_one_is_given() {
    let folder = Folder::with("f", dimacs(&pigeons(6)));
    let ticks = |flags| folder.run(&format!("--stats {flags} f")).statistic("ticks");
    let (stable, focused) = (ticks("--mode=stable"), ticks("--mode=focused"));
    assert_ne!(stable, focused);
    assert_eq!([ticks("--sat"), ticks("--unsat")], [stable, focused]);
    assert_eq!(ticks("--mode=focused --sat"), focused);
}
