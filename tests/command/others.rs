//! What scripts that were written for CaDiCaL and Kissat ask for.

use crate::formulas::pigeons;
use crate::support::{Folder, ITS_ANSWER, Run, SATISFIABLE, dimacs, run};

#[test]
fn their_flags_are_taken_and_those_with_no_meaning_are_named() {
    let folder = Folder::with("f", SATISFIABLE);
    let meant = "-f --force --plain --default --basic --relaxed --elim=false --no-eliminate \
        --stable=2 --decay=50 --shrink=3 --reluctantint=2^10 --verbose=0 -P2";
    assert_eq!(folder.run(&format!("-q {meant} f")), Run::clean(10, ITS_ANSWER));
    for flag in ["--no-colors", "-L2", "-O3", "-r solution", "--tumble=0", "--arena", "--frat=1"] {
        let comment = format!("c ignoring '{flag}', which has no meaning here\n");
        assert!(folder.run(&format!("{flag} f")).out.contains(&comment), "{flag}");
    }
    for flag in ["-v", "--verbose", "-s", "--statistics"] {
        assert_eq!(folder.run(&format!("{flag} f")).statistic("solves"), 1.0);
    }
    for flag in ["--banner", "--build", "--compiler", "--copyright", "--id", "--range"] {
        let printed = folder.run(flag);
        assert!(printed.status == Some(0) && !printed.out.is_empty(), "{flag}");
    }
    folder.run("--frat=1 f proof").assert_error("a proof is written in DRAT, LRAT or LIDRUP");
    folder.run("--elimm=0 f").assert_error("unknown option '--elimm'");
    folder.run("-c many f").assert_error("many");
}

#[test]
fn their_limits_and_configurations_reach_the_search() {
    let folder = Folder::with("f", dimacs(&pigeons(8)));
    let statistic = |flags, name| folder.run(&format!("-s {flags} f")).statistic(name);
    assert_eq!([statistic("-c 7", "conflicts"), statistic("-d 5", "decisions")], [7.0, 5.0]);
    assert_eq!(statistic("-c 9000 --plain", "simplifications"), 0.0);
    assert!(statistic("-c 9000 --plain --default", "simplifications") > 0.0);
    assert_eq!(statistic("-c 0 -P3", "simplifications"), 3.0);
}

#[test]
fn the_answer_can_go_to_a_file_and_be_cut_down() {
    let folder = Folder::with("f", "p cnf 9 2\n2 0\n-7 0\n");
    assert_eq!(folder.run("-q --partial --no-status f"), Run::clean(10, "v 2 -7 0\n"));
    assert_eq!(folder.run("-q --partial -w out f"), Run::clean(10, ""));
    assert_eq!(folder.read("out"), b"s SATISFIABLE\nv 2 -7 0\n");
}

#[test]
fn a_model_of_the_simplified_formula_extends_to_one_of_the_original() {
    let mut formula = pigeons(6);
    formula.remove(0);
    let folder = Folder::with("f", dimacs(&formula));
    folder.run("-P1 -c 0 --no-lucky -o small.cnf -e extension f");
    let mut model = folder.run("--strict small.cnf").model();
    let extension = String::from_utf8(folder.read("extension")).unwrap();
    assert!(extension.lines().count() > 10);
    for line in extension.lines() {
        let numbers: Vec<i32> = line.split(' ').map(|word| word.parse().unwrap()).collect();
        let [clause @ .., 0, witness, 0] = &numbers[..] else { panic!("{line}") };
        if !clause.iter().any(|literal| model.contains(literal)) {
            model[witness.unsigned_abs() as usize - 1] = *witness;
        }
    }
    assert!(formula.iter().all(|clause| clause.iter().any(|literal| model.contains(literal))));
}

#[test]
fn generated_cubes_can_be_conquered() {
    let formula = dimacs(&pigeons(5));
    let cubes = run("-q --generate-cubes=3 f", &formula);
    assert_eq!((cubes.status, cubes.out.matches("a ").count()), (Some(0), 8));
    let whole = format!("p inccnf\n{}{}", formula.split_once('\n').unwrap().1, cubes.out);
    assert_eq!(run("-q --cubes f", &whole), Run::clean(20, "s UNSATISFIABLE\n"));
    assert_eq!(run("-q --generate-cubes 30 f", &formula), Run::clean(20, "s UNSATISFIABLE\n"));
    run("-q --generate-cubes=3 f", &whole).assert_error("cannot be split");
    run("--cubes --generate-cubes=3 f", &formula).assert_error("excludes");
}

#[test]
fn cubes_end_at_the_first_model() {
    let cubes = "p inccnf\n1 2 0\na -1 -2 0\na -1 0\na -2 -1 0\n";
    assert_eq!(run("-q f", cubes).status, Some(20));
    assert_eq!(run("-q --cubes f", cubes), Run::clean(10, "s SATISFIABLE\nv -1 2 0\n"));
    // A clause counts wherever it stands.
    assert_eq!(run("-q --cubes f", format!("{cubes}-2 0\n")), Run::clean(20, "s UNSATISFIABLE\n"));
}

#[test]
fn the_banner_names_the_model() {
    let banner = |flags| run(flags, SATISFIABLE).out.lines().nth(1).unwrap().to_owned();
    assert_eq!(banner("--refocus=off f"), "c model: none, with refocus=off");
    if cfg!(feature = "net") {
        assert_eq!(banner("f"), "c model: embedded");
        let folder = Folder::with("f", SATISFIABLE);
        folder.write("m.onnx", include_bytes!("../../models/paper.onnx"));
        assert!(folder.run("--model=m.onnx f").out.contains("\nc model: 'm.onnx'\n"));
    }
}
