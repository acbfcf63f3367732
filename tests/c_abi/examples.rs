//! The C examples build without warnings, give right answers, and run clean under valgrind.

use std::fs;
use std::path::PathBuf;
use std::sync::LazyLock;

use crate::support::{BUILD, LIBRARIES, ROOT, Ran, command, quietly, run};

static EXAMPLES: LazyLock<PathBuf> = LazyLock::new(|| {
    let folder = BUILD.join("examples");
    make(&folder, "all");
    folder
});

fn make(folder: &std::path::Path, target: &str) -> String {
    let mut make = command("make");
    make.args(["-s", "-C", &format!("{ROOT}/c-examples"), target]);
    quietly(make.env("BUILD", folder).env("LIBDIR", &*LIBRARIES))
}

/// Runs an example, which must exit with `code`, free what it took and touch nothing else.
#[track_caller]
fn under_valgrind(example: &str, arguments: &[&str], code: i32) -> String {
    let mut valgrind = command("valgrind");
    valgrind.args(["-q", "--error-exitcode=99", "--leak-check=full"]);
    // The embedded net stays loaded, and tract holds it by pointers into the middle of blocks.
    valgrind
        .args(["--errors-for-leak-kinds=definite,indirect", "--show-leak-kinds=definite,indirect"]);
    let ran = run(valgrind.arg(EXAMPLES.join(example)).args(arguments));
    assert_eq!((ran.code, &*ran.stderr), (Some(code), ""), "{}", ran.stdout);
    ran.stdout
}

/// Writes the formula that says that `number` is a product, and returns its path.
fn factoring(bits: &str, number: &str) -> String {
    let path = BUILD.join(format!("{number}.cnf"));
    fs::write(&path, quietly(command(EXAMPLES.join("factoring")).args([bits, number]))).unwrap();
    path.to_str().unwrap().into()
}

fn literals(output: &str, prefix: &str) -> Vec<i32> {
    let words = output.lines().filter_map(|line| line.strip_prefix(prefix)?.split(' ').into());
    words.flatten().map(|word| word.parse().unwrap()).collect()
}

#[test]
fn minimal_finds_the_model_and_the_failed_assumption() {
    let output = under_valgrind("minimal", &[], 0);
    assert!(output.contains("2 is true") && output.contains("failed(-2) = 1, failed(3) = 0"));
}

#[test]
fn solve_dimacs_factors_a_number_while_refocusing() {
    let (formula, model) = (factoring("9", "186623"), format!("{ROOT}/models/embedded.onnx"));
    let advice = if cfg!(feature = "net") { ["-m", &model] } else { ["-o", "refocus=occurrence"] };
    let rest = ["-t", "2", "-k", "100", "-o", "refocus_interval=1", &formula];
    let output = under_valgrind("solve_dimacs", &[&advice[..], &rest].concat(), 10);
    let number = |bits: &[i32]| bits.iter().rfold(0, |high, &bit| 2 * high + u32::from(bit > 0));
    let model = literals(&output, "v ");
    assert_eq!(number(&model[..9]) * number(&model[9..18]), 186_623);
    assert!(output.contains("conflicts: refocus"), "{output}");
}

#[test]
fn solve_dimacs_names_what_is_wrong() {
    let path = BUILD.join("bad.cnf");
    for (text, flags, cause) in [
        ("p cnf 2 1\n1 x 0\n", &[][..], "bad.cnf:2: expected a number"),
        ("c\n\n2147483648 0\n", &[], "bad.cnf:3: expected a number"),
        ("1 2", &[], "lacks its 0"),
        ("", &["-t", "warm"], "temperature"),
        ("", &["-o", "kapa=1"], "kappa"),
        ("", &["-o", "kappa"], "usage"),
        ("1 2 3 0", &["-o", "arena_limit=0"], "arena_limit"),
    ] {
        fs::write(&path, text).unwrap();
        let Ran { code, stderr, .. } =
            run(command(EXAMPLES.join("solve_dimacs")).args(flags).arg(&path));
        assert!(code == Some(1) && stderr.contains(cause), "{stderr} lacks {cause}");
    }
}

#[test]
fn backbone_finds_the_bits_that_both_factors_share() {
    let output = under_valgrind("backbone", &[&factoring("4", "143")], 10);
    let mut of_factors = literals(&output, "b ");
    of_factors.retain(|literal| (1..=8).contains(&literal.abs()));
    // 11 and 13 are 1011 and 1101, and may come in either order.
    assert_eq!(of_factors, [1, 4, 5, 8]);
}

#[test]
fn the_knight_visits_every_square_in_one_cycle() {
    let output = under_valgrind("knights_tour", &["10"], 10);
    let steps = output.split_whitespace().map(|step| step.parse::<i32>().unwrap());
    let mut tour: Vec<(i32, i32)> = steps.zip(0..).collect();
    tour.sort_unstable();
    assert!(tour.iter().map(|visit| visit.0).eq(1..=100), "{output}");
    for (&(_, from), &(_, to)) in tour.iter().zip(tour.iter().cycle().skip(1)) {
        assert_eq!(((from / 10 - to / 10) * (from % 10 - to % 10)).abs(), 2, "{output}");
    }
    // The clauses alone have a model here: four cycles of four squares.
    assert_eq!(under_valgrind("knights_tour", &["4"], 20), "There is no closed tour.\n");
}

#[test]
fn queens_counts_every_placement() {
    assert_eq!(under_valgrind("queens", &["7"], 0), "40 ways to place 7 queens\n");
}

#[test]
fn the_bundled_formula_is_what_its_generator_writes() {
    let bundled = fs::read(format!("{ROOT}/c-examples/formulas/prime.cnf")).unwrap();
    assert!(bundled == fs::read(factoring("17", "5153960797")).unwrap());
}

#[test]
#[cfg(feature = "net")]
fn the_demo_shows_the_net_refocusing() {
    let output = make(&EXAMPLES, "demo");
    assert!(output.contains("conflicts: refocus") && output.ends_with("s UNSATISFIABLE\n"));
}
