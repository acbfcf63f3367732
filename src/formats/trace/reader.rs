//! Reads calls back.

use std::io::Read;

use super::{Entry, MAGIC, MAX_TEXT_BYTES, Outcome, VERSION};
use crate::formats::Diagnostic;
use crate::formats::scanner::Scanner;
use crate::memory::List;
use crate::{Call, Limit, Reply};

type OfLiteral = fn(i32) -> Call<'static>;

/// The calls whose line may list many literals.
const LISTS: [OfLiteral; 9] = [
    Call::Add,
    Call::Assume,
    Call::Constrain,
    Call::Phase,
    Call::Unphase,
    Call::Freeze,
    Call::Melt,
    Call::Observe,
    Call::Unobserve,
];

/// Those whose line is one word.
const BARE: [Call; 9] = [
    Call::Propagate,
    Call::WriteDimacs,
    Call::Clone,
    Call::UnobserveAll,
    Call::DisconnectPropagator,
    Call::Report,
    Call::ResetAssumptions,
    Call::ResetConstraint,
    Call::Forgettable,
];

/// Reads a trace one call at a time.
pub struct Reader<R> {
    scanner: Scanner<R>,
    /// On a line that lists literals: the call that each further literal makes.
    repeated: Option<OfLiteral>,
    /// The name and the value of the latest option.
    texts: [List<u8>; 2],
    /// The literals of the latest XOR constraint.
    xor: List<i32>,
}

impl<R: Read> Reader<R> {
    /// Reads the first line of `source`, which needs no buffer of its own. Messages call it `file`.
    pub fn new(source: R, file: &str) -> Result<Self, Diagnostic> {
        let mut scanner = Scanner::new(source, file);
        skip_comments(&mut scanner)?;
        if !scanner.word()?.is(MAGIC) {
            return Err(scanner.here(format!("not a trace: it does not begin with '{MAGIC}'")));
        }
        let mut reader =
            Self { scanner, repeated: None, texts: Default::default(), xor: List::new() };
        let version = reader.count("a version", u64::MAX)?;
        if version != VERSION {
            let cause = format!("the trace has version {version}, and this build reads {VERSION}");
            return Err(reader.at_call(cause));
        }
        reader.expect_line_end()?;
        Ok(reader)
    }

    /// A diagnostic about the line of the latest call.
    pub fn at_call(&self, cause: impl Into<String>) -> Diagnostic {
        self.scanner.here(cause)
    }

    /// The next call with its reply, or `None` at the end. After an error, read no further.
    pub fn next_entry(&mut self) -> Result<Option<Entry<'_>>, Diagnostic> {
        self.next_without_texts()?.map(|entry| self.with_texts(entry)).transpose()
    }

    /// An option's texts and an XOR's literals are left for [`Self::with_texts`] to lend.
    pub(super) fn next_without_texts(&mut self) -> Result<Option<Entry<'static>>, Diagnostic> {
        if let Some(call) = self.repeated
            && self.line_goes_on()?
        {
            return Ok(Some((call(self.argument()?), Reply::Nothing)));
        }
        self.repeated = None;
        if !skip_comments(&mut self.scanner)? {
            return Ok(None);
        }
        let keyword = self.scanner.word()?;
        let is = |call: Call| keyword.is(call.name());
        let option = Call::SetOption { name: "", value: "" };
        let entry = if let Some(&call) = LISTS.iter().find(|call| is(call(0))) {
            self.repeated = Some(call);
            return Ok(Some((call(self.argument()?), Reply::Nothing)));
        } else if is(Call::Solve) {
            (Call::Solve, Reply::Outcome(self.outcome()?))
        } else if is(Call::Value(0)) {
            (Call::Value(self.argument()?), Reply::Number(self.argument()?))
        } else if is(Call::Failed(0)) {
            (Call::Failed(self.argument()?), self.flag()?)
        } else if is(Call::ConstraintFailed) {
            (Call::ConstraintFailed, self.flag()?)
        } else if is(Call::Limit(Limit::Ticks, None)) {
            (self.limit()?, Reply::Nothing)
        } else if is(Call::Fixed(0)) {
            (Call::Fixed(self.argument()?), Reply::Number(self.argument()?))
        } else if is(Call::Frozen(0)) {
            (Call::Frozen(self.argument()?), self.flag()?)
        } else if is(Call::Simplify(0)) {
            let rounds = self.count("a count of rounds", u32::MAX.into())? as u32;
            (Call::Simplify(rounds), Reply::Outcome(self.outcome()?))
        } else if is(Call::Reserve(0)) {
            (Call::Reserve(self.argument()?), Reply::Nothing)
        } else if is(Call::Variables) {
            (Call::Variables, Reply::Number(self.argument()?))
        } else if is(Call::Flip(0)) {
            (Call::Flip(self.argument()?), self.flag()?)
        } else if is(Call::Flippable(0)) {
            (Call::Flippable(self.argument()?), self.flag()?)
        } else if is(Call::Lookahead) {
            (Call::Lookahead, Reply::Number(self.argument()?))
        } else if is(Call::AddXor(&[])) {
            self.xor.clear();
            while let literal @ (..=-1 | 1..) = self.argument()? {
                self.xor.push(literal);
            }
            (Call::AddXor(&[]), Reply::Nothing)
        } else if is(option) {
            self.texts.iter_mut().try_for_each(|text| read_text(&mut self.scanner, text))?;
            (option, Reply::Nothing)
        } else if let Some(&call) = BARE.iter().find(|&&call| is(call)) {
            (call, Reply::Nothing)
        } else {
            let cause = format!("unknown call {}: is it from a newer release?", keyword.quoted());
            return Err(self.at_call(cause));
        };
        self.expect_line_end()?;
        Ok(Some(entry))
    }

    #[inline]
    pub(super) fn with_texts(&self, entry: Entry<'static>) -> Result<Entry<'_>, Diagnostic> {
        let reply = match entry {
            (Call::SetOption { .. }, reply) => reply,
            (Call::AddXor(_), reply) => return Ok((Call::AddXor(&self.xor), reply)),
            _ => return Ok(entry),
        };
        match self.texts.each_ref().map(|text| str::from_utf8(text)) {
            [Ok(""), _] => Err(self.at_call("expected the name of an option")),
            [Ok(name), Ok(value)] => Ok((Call::SetOption { name, value }, reply)),
            _ => Err(self.at_call("the option is not UTF-8")),
        }
    }

    fn outcome(&mut self) -> Result<Outcome, Diagnostic> {
        if !self.line_goes_on()? {
            return Ok(Outcome::Unfinished);
        }
        match self.count("10, 20 or 0", u64::MAX)? {
            10 => Ok(Outcome::Satisfiable),
            20 => Ok(Outcome::Unsatisfiable),
            0 if self.line_goes_on()? => {
                Ok(Outcome::Stopped { poll: self.count("a count of polls", i64::MAX as u64)? })
            }
            0 => Ok(Outcome::Unknown),
            other => Err(self.at_call(format!("expected 10, 20 or 0, found '{other}'"))),
        }
    }

    fn limit(&mut self) -> Result<Call<'static>, Diagnostic> {
        let name = self.scanner.word()?;
        let Some(&limit) = Limit::ALL.iter().find(|limit| name.is(limit.name())) else {
            let cause = format!("expected the name of a limit, found {}", name.quoted());
            return Err(self.at_call(cause));
        };
        let most = self.line_goes_on()?.then(|| self.count("a limit", i64::MAX as u64));
        Ok(Call::Limit(limit, most.transpose()?))
    }

    fn argument(&mut self) -> Result<i32, Diagnostic> {
        self.scanner.word()?.argument().map_err(|cause| self.at_call(cause))
    }

    fn flag(&mut self) -> Result<Reply, Diagnostic> {
        Ok(Reply::Flag(self.count("0 or 1", 1)? == 1))
    }

    fn count(&mut self, what: &str, limit: u64) -> Result<u64, Diagnostic> {
        self.scanner.word()?.count(what, limit).map_err(|cause| self.at_call(cause))
    }

    fn line_goes_on(&mut self) -> Result<bool, Diagnostic> {
        Ok(self.scanner.skip_blanks()?.is_some_and(|byte| byte != b'#'))
    }

    fn expect_line_end(&mut self) -> Result<(), Diagnostic> {
        if self.line_goes_on()? {
            let extra = self.scanner.word()?.quoted();
            return Err(self.at_call(format!("expected the end of the line, found {extra}")));
        }
        Ok(())
    }
}

/// Skips blank lines and comments, and returns whether anything follows them.
fn skip_comments(scanner: &mut Scanner<impl Read>) -> Result<bool, Diagnostic> {
    while scanner.skip_whitespace()? == Some(b'#') {
        scanner.skip_rest_of_line()?;
    }
    Ok(scanner.peek()?.is_some())
}

/// Reads one word, which may be long or absent, and undoes its escapes.
fn read_text(scanner: &mut Scanner<impl Read>, text: &mut List<u8>) -> Result<(), Diagnostic> {
    text.clear();
    scanner.skip_blanks()?;
    while let Some(mut byte) = scanner.peek()?.filter(|byte| !byte.is_ascii_whitespace()) {
        scanner.advance();
        if byte == b'%' {
            byte = hex_digit(scanner)? << 4 | hex_digit(scanner)?;
        }
        if text.len() == MAX_TEXT_BYTES {
            return Err(scanner.here(format!("an option may have at most {MAX_TEXT_BYTES} bytes")));
        }
        text.push(byte);
    }
    Ok(())
}

fn hex_digit(scanner: &mut Scanner<impl Read>) -> Result<u8, Diagnostic> {
    let digit = scanner.peek()?.and_then(|byte| char::from(byte).to_digit(16));
    let digit = digit.ok_or_else(|| scanner.here("expected two hexadecimal digits after '%'"))?;
    scanner.advance();
    Ok(digit as u8)
}
