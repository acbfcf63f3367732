//! A streaming reader of DIMACS CNF, and of its incremental form `p inccnf`.
//!
//! It reads files as people really save them, but never guesses at a meaning: what could be
//! misread is an error with its line. It holds one clause at a time, whatever the header claims.
//!
//! ```
//! use neuroglue::formats::dimacs::{Entry, Reader};
//!
//! let mut reader = Reader::new("p cnf 2 1\n1 -2 0\n".as_bytes(), "example.cnf");
//! assert_eq!(reader.next_entry()?, Some(Entry::Clause(&[1, -2])));
//! assert_eq!(reader.next_entry()?, None);
//! assert!(reader.warnings().is_empty());
//! # Ok::<(), neuroglue::formats::Diagnostic>(())
//! ```

mod header;
#[cfg(test)]
mod tests;

use std::io::Read;

pub use header::Header;

use super::Diagnostic;
use super::packed::SUFFIXES;
use super::scanner::{CTRL_Z, Scanner, Word};
use crate::memory::List;

/// The most literals in one clause or query.
pub const MAX_CLAUSE_LENGTH: usize = 1 << 26;

/// One step of a file. Later versions may add kinds of lines.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Entry<'a> {
    /// A clause as written, without its closing 0.
    Clause(&'a [i32]),
    /// An `a` line of a `p inccnf` file: solve the clauses so far under these assumptions.
    Query(&'a [i32]),
    /// An `x` line, as CryptoMiniSat reads them: an odd number of these literals is true.
    Xor(&'a [i32]),
}

/// What the literals under way belong to.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Line {
    Clause,
    Query,
    Xor,
}

/// A view of an [`Entry`] that will never gain a case.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Item<'a> {
    /// See [`Entry::Clause`].
    Clause(&'a [i32]),
    /// See [`Entry::Query`].
    Query(&'a [i32]),
}

/// Reads a formula one clause at a time.
pub struct Reader<R> {
    scanner: Scanner<R>,
    strict: bool,
    header: Option<Header>,
    header_line: u64,
    /// The clause or query being read.
    literals: List<i32>,
    line: Line,
    /// The line of the last literal or `a`, for an error that only the end of the file reveals.
    last_line: u64,
    clauses: u64,
    largest_variable: u32,
    started: bool,
    ended: bool,
    /// At most one of each kind.
    warnings: Vec<Diagnostic>,
}

impl<R: Read> Reader<R> {
    /// A reader of `source`, which needs no buffer of its own. Messages call it `file`.
    pub fn new(source: R, file: &str) -> Self {
        Self {
            scanner: Scanner::new(source, file),
            strict: false,
            header: None,
            header_line: 0,
            literals: List::new(),
            line: Line::Clause,
            last_line: 1,
            clauses: 0,
            largest_variable: 0,
            started: false,
            ended: false,
            warnings: Vec::new(),
        }
    }

    /// Sets whether what is otherwise a warning is an error.
    pub fn strict(self, strict: bool) -> Self {
        Self { strict, ..self }
    }

    /// The header, once the first entry has been asked for, if the file has one.
    pub fn header(&self) -> Option<Header> {
        self.header
    }

    /// The largest variable declared or used so far.
    pub fn variables(&self) -> u32 {
        match self.header {
            Some(Header::Cnf { variables, .. }) => variables.max(self.largest_variable),
            _ => self.largest_variable,
        }
    }

    /// How many clauses and XOR constraints have been read.
    pub fn clauses(&self) -> u64 {
        self.clauses
    }

    /// What was wrong but could be read anyway. Complete once the entries have ended.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// The next entry, or `None` at the end. After an error, read no further.
    #[inline]
    pub fn next_entry(&mut self) -> Result<Option<Entry<'_>>, Diagnostic> {
        Ok(self.advance()?.map(|line| match line {
            Line::Clause => Entry::Clause(&self.literals),
            Line::Query => Entry::Query(&self.literals),
            Line::Xor => Entry::Xor(&self.literals),
        }))
    }

    /// The same, as an [`Item`]. A line that is neither a clause nor a query is an error here.
    #[inline]
    pub fn next_item(&mut self) -> Result<Option<Item<'_>>, Diagnostic> {
        match self.advance()? {
            None => Ok(None),
            Some(Line::Clause) => Ok(Some(Item::Clause(&self.literals))),
            Some(Line::Query) => Ok(Some(Item::Query(&self.literals))),
            Some(Line::Xor) => Err(self.at_entry("XOR lines are not supported here")),
        }
    }

    /// A diagnostic about the last line of the latest entry.
    pub fn at_entry(&self, cause: impl Into<String>) -> Diagnostic {
        self.scanner.at(self.last_line, cause)
    }

    #[inline]
    fn advance(&mut self) -> Result<Option<Line>, Diagnostic> {
        self.literals.clear();
        self.line = Line::Clause;
        if !self.started {
            self.read_preamble()?;
        }
        if !self.read_literals()? {
            return Ok(None);
        }
        let largest =
            self.literals.iter().fold(0, |most, literal| literal.unsigned_abs().max(most));
        if largest > self.largest_variable {
            self.raise_largest_variable(largest)?;
        }
        self.clauses += u64::from(self.line != Line::Query);
        Ok(Some(self.line))
    }

    /// Reads the first comments and the header.
    fn read_preamble(&mut self) -> Result<(), Diagnostic> {
        self.started = true;
        loop {
            match self.scanner.skip_whitespace()? {
                Some(b'c' | b'C') => self.scanner.skip_rest_of_line()?,
                Some(b'p' | b'P') => {
                    self.header_line = self.scanner.line();
                    let flaw;
                    (self.header, flaw) = header::read(&mut self.scanner)?;
                    return flaw.map_or(Ok(()), |flaw| self.warn(self.header_line, flaw.into()));
                }
                None | Some(CTRL_Z) => {
                    return Err(self
                        .scanner
                        .here("the file is empty: it has no header and no clause"));
                }
                Some(_) => {
                    return match foreign_name(self.scanner.file()) {
                        Some(cause) => Err(self.scanner.here(cause)),
                        None => {
                            self.warn(self.scanner.line(), "the header 'p cnf' is missing".into())
                        }
                    };
                }
            }
        }
    }

    /// Reads up to the next closing 0, and returns whether there was an entry.
    #[inline]
    fn read_literals(&mut self) -> Result<bool, Diagnostic> {
        while !self.ended {
            let before = self.literals.len();
            let mut closed = self.scanner.plain_literals(&mut self.literals);
            if closed || self.literals.len() > before {
                self.last_line = self.scanner.line();
            }
            closed = closed || self.read_other()?;
            if self.literals.len() > MAX_CLAUSE_LENGTH {
                let cause = format!("a clause may have at most {MAX_CLAUSE_LENGTH} literals");
                return Err(self.scanner.here(cause));
            }
            if closed {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Reads one thing that the fast path left, and returns whether it closed an entry.
    fn read_other(&mut self) -> Result<bool, Diagnostic> {
        let first = self.scanner.skip_whitespace()?;
        let at_line_start = self.scanner.at_line_start();
        match first {
            None | Some(CTRL_Z) => return self.finish(),
            Some(b'%') if at_line_start => return self.finish(),
            Some(b'c' | b'C') if at_line_start || !self.is_open() => {
                self.scanner.skip_rest_of_line()?;
                return Ok(false);
            }
            Some(_) => {}
        }
        let mut word = self.scanner.word()?;
        // Inside a clause only a bare 'c' starts a comment, lest a stray word hide literals.
        if word.is("c") {
            self.scanner.skip_rest_of_line()?;
            return Ok(false);
        }
        if word.is("a") && self.header == Some(Header::Incremental) {
            if self.is_open() {
                return Err(self.scanner.at(self.last_line, "the 0 before an 'a' line is missing"));
            }
            self.line = Line::Query;
            self.last_line = self.scanner.line();
            return Ok(false);
        }
        if matches!(word.bytes(), [b'x' | b'X'] | [b'x' | b'X', b'-' | b'+' | b'0'..=b'9', ..]) {
            if self.is_open() {
                return Err(self.scanner.at(self.last_line, "the 0 before an 'x' line is missing"));
            }
            (self.line, self.last_line, word) = (Line::Xor, self.scanner.line(), word.tail());
            if word.bytes().is_empty() {
                return Ok(false);
            }
        }
        let literal = word.literal().map_err(|cause| {
            let foreign = foreign_line(&word).filter(|_| at_line_start);
            self.scanner.here(foreign.map_or(cause, String::from))
        })?;
        self.last_line = self.scanner.line();
        if literal != 0 {
            self.literals.push(literal);
        }
        Ok(literal == 0)
    }

    fn is_open(&self) -> bool {
        self.line != Line::Clause || !self.literals.is_empty()
    }

    /// Handles the end of the formula, and returns whether that closed an entry.
    fn finish(&mut self) -> Result<bool, Diagnostic> {
        self.ended = true;
        let open = self.is_open();
        // A last line with no line end is whole only if a clause ends it.
        let is_clause_line = self.clauses > 0 && self.scanner.line() == self.last_line;
        let is_cut = open || !(self.scanner.at_line_start() || is_clause_line);
        self.skip_trailer()?;
        let found = self.clauses + u64::from(open);
        if let Some(Header::Cnf { clauses, .. }) = self.header
            && is_cut
            && found < clauses
        {
            let cause = format!(
                "the file is cut short: its last line is incomplete, and it has {found} of {clauses} clauses"
            );
            return Err(self
                .scanner
                .at(if open { self.last_line } else { self.scanner.line() }, cause));
        }
        if open {
            self.warn(self.last_line, "the last 0 is missing: is the file cut short?".into())?;
        }
        if let Some(Header::Cnf { clauses, .. }) = self.header
            && clauses != found
        {
            let cause = format!("the header's clause count is {clauses}, but the file has {found}");
            self.warn(self.header_line, cause)?;
        }
        Ok(open)
    }

    /// Skips SATLIB's `%` and `0`, and Ctrl-Z. Clauses after them must not be dropped unseen.
    fn skip_trailer(&mut self) -> Result<(), Diagnostic> {
        let mark_line = self.scanner.line();
        loop {
            match self.scanner.skip_whitespace()? {
                None => return Ok(()),
                Some(b'%' | b'0' | CTRL_Z) => self.scanner.advance(),
                Some(b'c' | b'C') => self.scanner.skip_rest_of_line()?,
                Some(_) => {
                    let word = self.scanner.word()?.quoted();
                    return Err(self.scanner.here(format!(
                        "found {word} after the '%' or Ctrl-Z that ends the formula on line \
                         {mark_line}; comments start with 'c'"
                    )));
                }
            }
        }
    }

    fn raise_largest_variable(&mut self, variable: u32) -> Result<(), Diagnostic> {
        let before = std::mem::replace(&mut self.largest_variable, variable);
        match self.header {
            Some(Header::Cnf { variables, .. }) if before <= variables && variables < variable => {
                let cause =
                    format!("variable {variable} exceeds the header's count of {variables}");
                self.warn(self.last_line, cause)
            }
            _ => Ok(()),
        }
    }

    fn warn(&mut self, line: u64, cause: String) -> Result<(), Diagnostic> {
        let warning = self.scanner.at(line, cause);
        if self.strict {
            return Err(warning);
        }
        self.warnings.push(warning);
        Ok(())
    }
}

/// Some formats have no header, and lines that would pass for clauses. Only the name tells.
fn foreign_name(file: &str) -> Option<&'static str> {
    let (name, is_packing) = (file.to_ascii_lowercase(), |it: &&str| SUFFIXES.contains(it));
    match name.rsplit('.').find(|suffix| !is_packing(suffix)).filter(|_| name.contains('.'))? {
        "wcnf" | "mcnf" => Some("this is WCNF (MaxSAT), which is not supported"),
        "drat" | "drup" | "lrat" => Some("this is a proof, not a formula"),
        _ => None,
    }
}

/// Names what a line is, if its first word shows that it does not belong among clauses.
fn foreign_line(word: &Word) -> Option<&'static str> {
    Some(match word.bytes().to_ascii_lowercase()[..] {
        [b'p'] => "a header must come once, before the first clause",
        [b'h'] => "an 'h' line is a hard clause of WCNF (MaxSAT), which is not supported",
        [b'e'] => "an 'e' line is a quantifier of QDIMACS, which is not supported",
        [b'a'] => {
            "an 'a' line is a quantifier of QDIMACS, which is not supported, or a query, which \
             needs the header 'p inccnf'"
        }
        _ => return None,
    })
}
