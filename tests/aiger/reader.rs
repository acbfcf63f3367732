//! What the AIGER reader takes, and how it refuses the rest.

use std::fmt::Write;

use crate::checkers::COUNTER;
use crate::programs::{assert_refused, run};

#[test]
fn text_as_people_save_it_means_the_same() {
    let expected = run("bmc", COUNTER).answer;
    assert!(expected.starts_with("1\nb0\n"));
    for file in [
        COUNTER.replace('\n', "\r\n"),
        COUNTER.replace('\n', "\r"),
        COUNTER.replace('\n', " \n\n").replace(' ', " \t"),
        COUNTER.trim_end().to_owned(),
        format!("\u{feff}{COUNTER}"),
        format!("{COUNTER}i0 enable\nl1 high bit\nb0 full\nc\n1 2 3\n"),
    ] {
        assert_eq!(run("bmc", &file).answer, expected, "{file:?}");
    }
}

#[test]
fn outputs_are_bad_only_without_other_properties() {
    assert_eq!(run("ic3", "aag 0 0 0 2 0\n0\n1\n").answer, "1\nb1\n\n\n.\n");
    assert_eq!(run("ic3", "aag 0 0 0 1 0 2\n1\n0\n0\n").answer, "0\nb0\n.\n0\nb1\n.\n");
    assert_eq!(run("ic3", "aag 1 1 0 0 0 1 0 1 1\n2\n3\n2\n2\n3\n2\n").answer, "1\nb0\n\n0\n.\n");
}

#[test]
fn a_latch_may_reset_to_another_signal() {
    for checker in ["bmc --depth=3", "ic3"] {
        // Two latches keep their values, and the second starts as the first's negation.
        let both_true = run(checker, "aag 3 0 2 1 1\n2 2 2\n4 4 3\n6\n6 2 4\n");
        assert_eq!(both_true.code, if checker == "ic3" { 20 } else { 0 });
        let only_second = run(checker, "aag 3 0 2 1 1\n2 2 2\n4 4 3\n6\n6 3 4\n");
        assert_eq!(only_second.answer, "1\nb0\n01\n\n.\n");
        // A latch keeps the first input, and differs from it only in a later step.
        let differs = run(checker, b"aig 3 1 1 1 1\n4 2\n6\n\x02\x01");
        assert_eq!(differs.answer, "1\nb0\n1\n1\n0\n.\n");
    }
}

#[test]
fn binary_differences_may_take_several_bytes() {
    // Gate 202 is the first input and not the second: 202 - 197 = 5, and 5 - 3 = 2.
    let answer = run("bmc", b"aig 101 100 0 1 1\n202\n\xc5\x01\x03").answer;
    assert_eq!(answer, format!("1\nb0\n\n1{}\n.\n", "0".repeat(99)));
}

#[test]
fn a_long_chain_needs_no_recursion() {
    let gates = 100_000;
    let mut file = format!("aag {} 1 0 1 {gates}\n2\n{}\n", gates + 1, 2 * (gates + 1));
    for gate in (2..=gates + 1).rev() {
        writeln!(file, "{} {} 2", 2 * gate, 2 * gate - 2).unwrap();
    }
    assert_eq!(run("ic3", file).answer, "1\nb0\n\n1\n.\n");
}

#[test]
fn a_bad_file_gets_its_line_and_cause() {
    let cases: &[(&[u8], &str)] = &[
        (b"", "-:1: expected the AIGER header 'aag' or 'aig', found the end of the file"),
        (b"p cnf 1 1\n", "-:1: expected the AIGER header 'aag' or 'aig', found 'p'"),
        (b"\x1f\x8b\x08", "the file is compressed"),
        (b"\xff\xfea\0", "the file is UTF-16"),
        (b"aag 1 1 0 1\n", "-:1: expected a count of gates, found the end of the line"),
        (b"aag 1 2 0 1 0\n", "-:1: the header has 1 variables for 2"),
        (b"aig 2 1 0 1 0\n", "-:1: the header has 2 variables for 1"),
        (b"aig 99999999999999999999 1 0 1 0\n", "of at most 2147483647"),
        (b"aig 180000000 90000000 90000000 1 0\n", "-:1: more than 100000000"),
        (b"aag 1 1 0 1 0\n2\n", "-:3: expected an output, found the end of the file"),
        (b"aag 1 1 0 1 0\n2\n4\n", "-:3: expected an output of at most 3, found '4'"),
        (b"aag 1 1 0 1 0\n2\n-2\n", "-:3: expected an output, found '-2'"),
        (b"aag 1 1 0 1 0\n2\n2 3\n", "-:3: expected the end of the line, found '3'"),
        (b"aag 1 1 0 1 0\n3\n2\n", "-:2: cannot define the constant or negated literal 3"),
        (b"aag 2 2 0 1 0\n2\n2\n2\n", "-:3: the literal 2 is defined twice"),
        (b"aag 2 1 0 1 0\n2\n5\n", "-:3: the literal 5 is never defined"),
        (b"aag 2 0 0 1 2\n2\n2 1 4\n4 3 1\n", "-:4: this gate depends on itself"),
        (b"aag 2 1 1 1 0\n2\n4 2 6\n4\n", "-:3: expected a reset value of at most 5"),
        (b"aag 2 1 0 1 0\n2\n2\n4 2 2\n", "-:4: expected a symbol or a comment"),
        (b"aag 1 1 0 0 0\n2\n", "nothing to check"),
        (b"aag 1 1 0 1 0 0 0 1\n2\n2\n1\n2\n", "liveness is not supported"),
        (b"aig 2 1 0 1 1\n4\n\x02", "binary gate 1 of 1: the file ends early"),
        (b"aig 2 1 0 1 1\n4\n\x00\x02", "binary gate 1 of 1: it is its own operand"),
        (b"aig 2 1 0 1 1\n4\n\x02\x03", "binary gate 1 of 1: an operand is out of range"),
        (b"aig 2 1 0 1 1\n4\n\x80\x80\x80\x80\x80\x80", "an operand is out of range"),
    ];
    for (file, message) in cases {
        assert_refused("bmc", file, message);
    }
}
