use std::io::{self, Read};

use super::*;

const CLEAN: &str = "c a formula\np cnf 4 3\n1 -2 0\n2 3 -4 0\n-1 0\n";

#[derive(Debug, Default, PartialEq, Eq)]
struct Parsed {
    clauses: Vec<Vec<i32>>,
    /// Each with the number of clauses before it.
    queries: Vec<(usize, Vec<i32>)>,
    xors: Vec<Vec<i32>>,
    variables: u32,
    warnings: Vec<String>,
}

fn parse_as(source: impl Read, strict: bool) -> Result<Parsed, String> {
    let mut reader = Reader::new(source, "f").strict(strict);
    let mut parsed = Parsed::default();
    while let Some(entry) = reader.next_entry().map_err(|error| error.to_string())? {
        match entry {
            Entry::Clause(clause) => parsed.clauses.push(clause.to_vec()),
            Entry::Xor(literals) => parsed.xors.push(literals.to_vec()),
            Entry::Query(query) => parsed.queries.push((parsed.clauses.len(), query.to_vec())),
        }
    }
    parsed.variables = reader.variables();
    parsed.warnings = reader.warnings().iter().map(Diagnostic::to_string).collect();
    Ok(parsed)
}

/// Gives one byte a read, which keeps the scanner off its fast path.
struct Trickle<'a>(&'a [u8]);

impl Read for Trickle<'_> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        self.0.read(&mut out[..1])
    }
}

/// Parses on the fast path and off it, which must agree.
fn parse(text: impl AsRef<[u8]>) -> Result<Parsed, String> {
    let text = text.as_ref();
    let parsed = parse_as(text, false);
    assert_eq!(parsed, parse_as(Trickle(text), false), "{}", text.escape_ascii());
    parsed
}

#[test]
fn a_clean_file_gives_its_clauses() {
    let clauses = vec![vec![1, -2], vec![2, 3, -4], vec![-1]];
    assert_eq!(parse(CLEAN), Ok(Parsed { clauses, variables: 4, ..Parsed::default() }));
}

#[test]
fn xor_lines_count_as_clauses_and_are_no_items() {
    let text = "p cnf 4 5\nx1 -2 0\n1 0\nx -3\n4 0 X-4 0\nx0\n";
    let (clauses, xors) = (vec![vec![1]], vec![vec![1, -2], vec![-3, 4], vec![-4], vec![]]);
    assert_eq!(parse(text), Ok(Parsed { clauses, xors, variables: 4, ..Parsed::default() }));
    let refusal = Reader::new(text.as_bytes(), "f").next_item().unwrap_err();
    assert!(refusal.line == 2 && refusal.cause.contains("XOR"), "{refusal}");
}

#[test]
fn files_as_people_save_them_read_as_the_clean_one() {
    let marked = format!("\u{FEFF}c \u{e9}\u{1F600}\n{CLEAN}");
    let mut spellings: Vec<Vec<u8>> = [
        CLEAN.replace('\n', "\r\n"),
        CLEAN.replace('\n', "\r"),
        CLEAN.replace('\n', " \n\n  "),
        CLEAN.replace(' ', "\t"),
        CLEAN.replace('\n', " c remark 1 0\n"),
        CLEAN.replace("3 -4", "3\ncomment 7\n-4 c 8\n"),
        CLEAN.replace("0\n", "0 "),
        CLEAN.replace("\n2 3", "\n+2 003"),
        CLEAN.to_uppercase(),
        CLEAN.trim_end().into(),
        format!("{}\x1a", CLEAN.trim_end()),
        format!("{CLEAN}\x1a\x1a\r\n"),
        format!("{CLEAN}%\n0\n\n"),
        marked.clone(),
    ]
    .map(String::into_bytes)
    .into();
    spellings.push([b"c Andr\xe9\x85\n", CLEAN.as_bytes()].concat());
    for text in [&marked, CLEAN] {
        spellings.push(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
        spellings.push(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
        spellings.push(text.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect());
        spellings.push(text.chars().flat_map(|c| u32::from(c).to_be_bytes()).collect());
    }
    for text in spellings {
        assert_eq!(parse(&text), parse(CLEAN), "{}", text.escape_ascii());
        assert_eq!(parse_as(&text[..], true), parse(CLEAN), "{}", text.escape_ascii());
    }
}

#[test]
fn sloppy_files_warn_and_strict_refuses_them() {
    for (text, warning) in [
        ("c\n1 0\n-1 0\n", "f:2: the header 'p cnf' is missing"),
        ("p cnf 1 1\n1 0\n-1 0\n", "f:1: the header's clause count is 1, but the file has 2"),
        ("c\np cnf 1 3\n1 0\n-1 0\n", "f:2: the header's clause count is 3, but the file has 2"),
        ("p cnf 1 3\n1 0\n-1 0", "f:1: the header's clause count is 3, but the file has 2"),
        ("p cnf 1 2 1\n1 0\n-1 0\n", "f:1: the header has a third number, which is ignored"),
        ("p cnf\n1 0\n-1 0\n", "f:1: the header has no counts"),
        ("p cnf 0 2\n1 0\n-1 0\n", "f:2: variable 1 exceeds the header's count of 0"),
        ("p cnf 1 2\n1 0\n-1\n\nc\n", "f:3: the last 0 is missing: is the file cut short?"),
    ] {
        let parsed = parse(text).unwrap();
        assert_eq!(parsed.clauses, [[1], [-1]]);
        assert_eq!(parsed.warnings, [warning]);
        assert_eq!(parse_as(text.as_bytes(), true), Err(warning.into()));
    }
}

#[test]
fn errors_give_the_line_and_the_cause() {
    for (text, line, cause) in [
        ("p cnf 2 1\r\n\r\n1 two 0\r\n", 3, "expected a literal, found 'two'"),
        ("p cnf 2 1\r\r1 cat 2 0\r", 3, "found 'cat'"),
        ("p cnf 2 1\n1.5 0\n", 2, "not written as an integer"),
        ("p cnf 2 1\n1-2 0          \n", 2, "found '1-2'"),
        ("p cnf 2 1\n1 - 2 0        \n", 2, "found '-'"),
        ("p cnf 2 1\n1 -0           \n", 2, "found '-0'"),
        ("p cnf 2 1\n2147483648 0\n", 2, "the limit is 2147483647"),
        ("p cnf 2 1\n-2147483648 0\n", 2, "the limit is 2147483647"),
        ("p cnf 2 1\n18446744073709551617 0\n", 2, "too large"),
        ("p cnf 2147483648 1\n", 1, "too large for the number of variables"),
        ("p cnf -1 1\n", 1, "expected the number of variables"),
        ("p cnf 2\n1 0\n", 1, "the number of clauses, found the end of the line"),
        ("p cnf 2 1 1 0\n", 1, "expected the end of the header"),
        ("p cnf", 1, "expected the number of variables"),
        ("", 1, "the file is empty"),
        ("c only this\n\n", 3, "the file is empty"),
        (
            "p cnf 2 4\n1 2 0\n-1 2 0\n1 -2",
            4,
            "cut short: its last line is incomplete, and it has 3 of 4",
        ),
        ("p cnf 2 4\n1 2 0\n1 -2 \n\n", 3, "cut short"),
        ("p cnf 2 4\n1 2 0\nc the second ha", 3, "cut short"),
        ("p cnf 200 85", 1, "cut short"),
        ("p cnf 2 1\np cnf 2 1\n", 2, "a header must come once"),
        ("p dnf 2 1\n", 1, "found 'dnf'"),
        ("p wcnf 2 1 9\n9 1 0\n", 1, "WCNF"),
        ("3 1 0\nh 1 2 0\n", 2, "WCNF"),
        ("p cnf 2 1\ne 1 0\n", 2, "QDIMACS"),
        ("p cnf 2 1\na 1 0\n", 2, "QDIMACS"),
        ("p cnf 2 2\n1\nx1 2 0\n", 2, "the 0 before an 'x' line is missing"),
        ("p cnf 2 1\nxor 1 2 0\n", 2, "found 'xor'"),
        ("p cnf 2 1\nx99999999999 0\n", 2, "too large"),
        ("p cnf 2 2\n1 0\n%\n2 0\n", 4, "ends the formula on line 3"),
        ("p inccnf\n1 2\na 1 0\n", 2, "the 0 before an 'a' line is missing"),
        ("\x7fELF\x02\x01\0\0", 1, "not a text file"),
    ] {
        let error = parse(text).unwrap_err();
        assert!(error.starts_with(&format!("f:{line}: ")) && error.contains(cause), "{error}");
    }
}

#[test]
fn queries_stand_between_clauses() {
    let parsed = parse("p inccnf\n1 2 0\na -1 0\n0\nA 0\na 5 -2 0\n").unwrap();
    assert_eq!(parsed.clauses, [vec![1, 2], vec![]]);
    assert_eq!(parsed.queries, [(1, vec![-1]), (2, vec![]), (2, vec![5, -2])]);
    assert_eq!((parsed.variables, parsed.warnings.len()), (5, 0));
}

#[test]
fn items_show_clauses_and_queries_and_refuse_other_lines() {
    let mut reader = Reader::new(&b"p inccnf\n1 2 0\na -1 0\nx 1 2 0\n"[..], "f");
    assert_eq!(reader.next_item(), Ok(Some(Item::Clause(&[1, 2]))));
    assert_eq!(reader.next_item(), Ok(Some(Item::Query(&[-1]))));
    assert_eq!(reader.next_item().unwrap_err().line, 4);
}

#[test]
fn a_huge_header_allocates_nothing() {
    let mut reader = Reader::new(&b"p cnf 2147483647 18446744073709551615\n1 0\n"[..], "f");
    crate::memory::fail_growth_after(Some(1));
    assert_eq!(reader.next_entry(), Ok(Some(Entry::Clause(&[1]))));
    assert_eq!(reader.next_entry(), Ok(None));
    assert!(reader.literals.capacity() < 100);
    assert_eq!(reader.variables(), i32::MAX as u32);
}

#[test]
fn endless_words_and_clauses_are_refused() {
    struct Ones;
    impl Read for Ones {
        fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
            let pairs = out.chunks_exact_mut(2).map(|pair| pair.copy_from_slice(b"1 ")).count();
            Ok(2 * pairs)
        }
    }
    assert!(parse_as(io::repeat(b'0'), false).unwrap_err().contains("too large"));
    assert!(parse_as(io::repeat(0), false).unwrap_err().contains("not a text file"));
    assert!(parse_as(Ones, false).unwrap_err().contains("at most 67108864 literals"));
}

#[test]
fn a_failed_read_is_an_error_and_not_an_end() {
    struct Broken;
    impl Read for Broken {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            Err(io::Error::other("cut archive"))
        }
    }
    let error = parse_as(CLEAN.as_bytes().chain(Broken), false);
    assert_eq!(error, Err("f:6: cannot read: cut archive".into()));
    assert!(parse(b"\xff\xfe1\0 \x000").unwrap_err().contains("middle of a character"));
}

fn random_formula(rng: &mut fastrand::Rng, clauses: usize) -> (Vec<Vec<i32>>, String) {
    let mut text = format!("p cnf {} {clauses}\n", i32::MAX);
    let mut formula = vec![Vec::new(); clauses];
    for clause in &mut formula {
        for _ in 0..rng.usize(0..6) {
            let variable = (rng.i32(1..) >> rng.u32(0..31)).max(1);
            clause.push(if rng.bool() { variable } else { -variable });
        }
        for literal in clause.iter().chain([&0]) {
            text += &literal.to_string();
            text += rng.choice([" ", " ", " ", "\n", "\n", "\r\n", "\t", "  ", "\nc 1\n"]).unwrap();
        }
    }
    (formula, text)
}

#[test]
fn random_formulas_read_back_across_buffer_ends() {
    let (formula, text) = random_formula(&mut fastrand::Rng::with_seed(1), 20_000);
    assert_eq!(parse(&text).unwrap().clauses, formula);
    let wide: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(parse(wide).unwrap().clauses, formula);
}

#[test]
fn damaged_files_give_legal_literals_or_a_located_error() {
    let (mut accepted, mut refused) = (0, 0);
    for seed in 0..4000 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut text = random_formula(&mut rng, 4).1.into_bytes();
        for _ in 0..rng.usize(1..4) {
            let at = rng.usize(..text.len());
            match rng.u8(0..4) {
                0 => text[at] = rng.u8(..),
                1 => text.insert(at, *rng.choice(b"09-+ \r\ncpa%\x1a\0:/").unwrap()),
                2 if text.len() > 1 => drop(text.remove(at)),
                _ => text.truncate(at + 1),
            }
        }
        match parse(&text) {
            Ok(parsed) => {
                let legal = 1..=parsed.variables;
                assert!(parsed.clauses.concat().iter().all(|l| legal.contains(&l.unsigned_abs())));
                accepted += 1;
            }
            Err(error) => {
                let line: usize = error.split(':').nth(1).unwrap().parse().unwrap();
                assert!(line <= text.split(|byte| b"\r\n".contains(byte)).count(), "{error}");
                refused += 1;
            }
        }
    }
    assert!(accepted > 400 && refused > 400, "{accepted} accepted, {refused} refused");
}
