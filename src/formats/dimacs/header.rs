//! The `p` line.

use std::io::Read;

use crate::formats::Diagnostic;
use crate::formats::scanner::{CTRL_Z, Scanner};

/// What a file says of itself. Nothing is allocated on its word.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Header {
    /// `p cnf VARIABLES CLAUSES`.
    Cnf {
        /// The largest variable, at most 2^31-1.
        variables: u32,
        /// How many clauses follow.
        clauses: u64,
    },
    /// `p inccnf`: queries stand between the clauses.
    Incremental,
}

/// Reads a header, from its `p` to the end of its line. Also returns what is amiss with it.
pub(super) fn read(
    scanner: &mut Scanner<impl Read>,
) -> Result<(Option<Header>, Option<&'static str>), Diagnostic> {
    let first = scanner.word()?;
    if !first.is("p") {
        return Err(scanner.here(format!("expected 'p cnf', found {}", first.quoted())));
    }
    let format = scanner.word()?;
    let is_digit = |byte: Option<u8>| byte.is_some_and(|byte| byte.is_ascii_digit());
    let mut flaw = None;
    let header = if format.is("cnf") {
        // At the very end of a file, it may have lost its counts to a cut.
        if scanner.skip_blanks()?.is_none() && scanner.peek()?.is_some() {
            return Ok((None, Some("the header has no counts")));
        }
        let variables = count(scanner, "the number of variables", i32::MAX as u64)? as u32;
        let clauses = count(scanner, "the number of clauses", u64::MAX)?;
        if is_digit(scanner.skip_blanks()?) {
            count(scanner, "a count", u64::MAX)?;
            flaw = Some("the header has a third number, which is ignored");
        }
        Header::Cnf { variables, clauses }
    } else if format.is("inccnf") {
        // Some writers add counts here, which mean nothing for a growing formula.
        for _ in 0..2 {
            if is_digit(scanner.skip_blanks()?) {
                count(scanner, "a count", u64::MAX)?;
            }
        }
        Header::Incremental
    } else if format.is("wcnf") {
        return Err(scanner.here("this is WCNF (MaxSAT), which is not supported"));
    } else {
        let cause = format!("expected 'cnf' or 'inccnf' after 'p', found {}", format.quoted());
        return Err(scanner.here(cause));
    };
    match scanner.skip_blanks()? {
        None | Some(b'c' | b'C' | CTRL_Z) => Ok((Some(header), flaw)),
        Some(_) => {
            let extra = scanner.word()?.quoted();
            Err(scanner.here(format!("expected the end of the header, found {extra}")))
        }
    }
}

fn count(scanner: &mut Scanner<impl Read>, what: &str, limit: u64) -> Result<u64, Diagnostic> {
    scanner.word()?.count(what, limit).map_err(|cause| scanner.here(cause))
}
