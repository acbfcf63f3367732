//! Proof files from the command line.

use crate::checkers::{check_lidrup, check_lrat};
use crate::drat::check_drat;
use crate::formulas::{parity_miter, pigeons};
use crate::support::{Folder, Run, dimacs};

#[test]
fn each_flag_gives_its_format() {
    let formula = parity_miter(1, 8);
    let folder = Folder::with("f", dimacs(&formula));
    let proof = |flags| {
        assert_eq!(folder.run(&format!("-q {flags} f p")), Run::clean(20, "s UNSATISFIABLE\n"));
        folder.read("p")
    };
    check_drat(&formula, &proof(""), true).unwrap();
    check_drat(&formula, &proof("--check --no-binary"), false).unwrap();
    check_lrat(&formula, &proof("--lrat"), true).unwrap();
    check_lrat(&formula, &proof("--lrat --binary=false"), false).unwrap();

    let shared = folder.run("-q f -").out;
    let text = shared.strip_suffix("s UNSATISFIABLE\n").unwrap();
    check_drat(&formula, text.as_bytes(), false).unwrap();
}

#[test]
fn a_plain_formula_lets_its_proof_define_variables() {
    for (formula, flags, statistic) in [
        (pigeons(10), "", "counted"),
        (parity_miter(1, 40), "--structure-delay=0 --parity-effort=100", "parities"),
        (pigeons(8), "--counting-effort=0", "factored"),
    ] {
        let folder = Folder::with("f", dimacs(&formula));
        let run = folder.run(&format!("-q --stats {flags} f drat"));
        assert!(run.status == Some(20) && run.statistic(statistic) > 0.0, "{run:?}");
        check_drat(&formula, &folder.read("drat"), true).unwrap();
        assert_eq!(folder.run(&format!("--lrat {flags} f lrat")).status, Some(20));
        check_lrat(&formula, &folder.read("lrat"), true).unwrap();
    }
}

#[test]
fn the_proof_of_several_threads_checks() {
    let team = "--threads=3 --thread-delay=0 --share-interval=100 --inprocess-interval=20 --inprocess-delay=1";
    for (formula, flags) in [
        (parity_miter(1, 8), "--parity-effort=0"),
        (pigeons(5), "--counting-effort=0 --structure-delay=0 --factor-saving=1"),
    ] {
        let folder = Folder::with("f", dimacs(&formula));
        let run = folder.run(&format!("-q --stats {team} {flags} f drat"));
        assert!(run.status == Some(20) && run.statistic("imported") > 0.0, "{run:?}");
        check_drat(&formula, &folder.read("drat"), true).unwrap();
        assert_eq!(folder.run(&format!("--lrat {team} {flags} f lrat")).status, Some(20));
        check_lrat(&formula, &folder.read("lrat"), true).unwrap();
    }
}

#[test]
fn xor_lines_are_solved_but_have_no_proof() {
    let folder = Folder::with("f", "p cnf 6 3\nx1 2 3 4 5 -6 0\nx 1 2 3 4 5 0\n-2 0\n");
    let model = folder.run("--check f").model();
    assert_eq!(model[..5].iter().filter(|&&literal| literal > 0).count() % 2, 1);
    assert_eq!((model[1], &model[5..]), (-2, &[6, 0][..]));
    folder.run("f p").assert_error("f:2: a proof has no way to state an XOR");
}

#[test]
fn lrat_numbers_follow_the_clauses_and_not_the_header() {
    let formula = pigeons(3);
    let text = dimacs(&formula).replacen(&format!(" {}\n", formula.len()), " 2\n", 1);
    let folder = Folder::with("f", text);
    assert_eq!(folder.run("--lrat f p").status, Some(20));
    check_lrat(&formula, &folder.read("p"), true).unwrap();
}

#[test]
fn lidrup_certifies_each_query() {
    let folder = Folder::with("f", "p inccnf\n1 2 0\na -1 0\na -1 -2 0\n-1 0\n-2 0\na 0\n");
    assert_eq!(folder.run("--lidrup f p").status, Some(20));
    let dialogue = check_lidrup(str::from_utf8(&folder.read("p")).unwrap()).unwrap();
    assert_eq!(dialogue.inputs, [vec![1, 2], vec![-1], vec![-2]]);
    assert_eq!(dialogue.answers, [(vec![-1], 10), (vec![-1, -2], 20), (vec![], 20)]);
}

#[test]
fn there_is_no_answer_without_its_proof() {
    let folder = Folder::with("f", dimacs(&pigeons(4)));
    folder.run("f absent/p").assert_error("cannot write absent/p: ");
    if cfg!(target_os = "linux") {
        folder.run("f /dev/full").assert_error("cannot write /dev/full: ");
    }
    let closed = std::io::pipe().unwrap().1;
    Run::of(folder.command("-q f -").stdout(closed)).assert_error("cannot write standard output");
}
