//! Telling an old proof, which a new one may replace, from any other file.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};
use std::path::Path;

use neuroglue::formats::packed::Unpacked;

use super::files::suffix;

/// This much of a file must have the form of a proof.
const SAMPLE_BYTES: u64 = 64 << 10;
const SUFFIXES: [&str; 4] = ["drat", "drup", "proof", "rup"];

pub fn holds_proof(path: &Path) -> io::Result<bool> {
    let (mut source, mut start) = (Unpacked::new(Box::new(File::open(path)?)), Vec::new());
    source.by_ref().take(SAMPLE_BYTES).read_to_end(&mut start)?;
    if start.is_empty() || start.starts_with(b"p lidrup") {
        return Ok(true);
    }
    if start.contains(&0) {
        return Ok(is_binary_proof(&start, 1) || is_binary_proof(&start, 2));
    }
    // Lemmas alone look just like a formula without its header, so only the name can vouch for them.
    let mut is_proof = SUFFIXES.contains(&suffix(path).as_str());
    let (mut lines, mut line, mut seen) = (BufReader::new(start.chain(source)), Vec::new(), 0);
    while !(is_proof && seen >= SAMPLE_BYTES) && lines.read_until(b'\n', &mut line)? > 0 {
        let Some(is_no_clause) = judge_line(&line) else { return Ok(false) };
        is_proof |= is_no_clause;
        seen += line.len() as u64;
        line.clear();
    }
    Ok(is_proof)
}

/// Each step is `a` or `d`, and lists that end with a 0: one, or for LRAT's lemmas two.
fn is_binary_proof(bytes: &[u8], lists_a_lemma: usize) -> bool {
    let mut lists = bytes.split_inclusive(|&byte| byte == 0);
    while let Some(list) = lists.next() {
        match list[0] {
            b'a' => lists.by_ref().take(lists_a_lemma - 1).for_each(drop),
            b'd' => {}
            _ => return false,
        }
    }
    true
}

/// `None` unless it is a line of DRAT or LRAT, or the start of one. Else whether only a proof would
/// have it: a deletion, the empty clause, or hints.
fn judge_line(line: &[u8]) -> Option<bool> {
    let words: Vec<_> = str::from_utf8(line).ok()?.split_ascii_whitespace().collect();
    let is_number = |word: &str| word.bytes().all(|byte| byte.is_ascii_digit() || byte == b'-');
    let is_known = |(place, word): (usize, &&str)| is_number(word) || (place < 2 && *word == "d");
    let is_whole = words.last() == Some(&"0");
    let zeros = words.iter().filter(|&&word| word == "0").count();
    (words.iter().enumerate().all(is_known) && (is_whole || !line.ends_with(b"\n")))
        .then_some(is_whole && (words.contains(&"d") || words.len() == 1 || zeros == 2))
}
