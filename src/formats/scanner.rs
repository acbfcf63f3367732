//! Words, numbers and line ends of a text file, read through a buffer of fixed size.

use std::io::Read;

use super::Diagnostic;
use super::encoding::{Decoder, MIN_ROOM};
use crate::memory::List;

const BUFFER_BYTES: usize = 64 << 10;
const _: () = assert!(BUFFER_BYTES >= MIN_ROOM);

/// No keyword or number is longer, so an endless word is refused at once.
const LONGEST_WORD: usize = 64;

/// DOS's end-of-file mark.
pub(super) const CTRL_Z: u8 = 0x1A;

/// A run of bytes between blanks, cut at [`LONGEST_WORD`].
pub(super) struct Word {
    bytes: [u8; LONGEST_WORD],
    len: usize,
}

impl Word {
    pub(super) fn bytes(&self) -> &[u8] {
        &self.bytes[..self.len]
    }

    /// Whether this is `keyword`, in either case.
    pub(super) fn is(&self, keyword: &str) -> bool {
        self.bytes().eq_ignore_ascii_case(keyword.as_bytes())
    }

    /// The word without its first byte.
    pub(super) fn tail(&self) -> Self {
        let mut bytes = self.bytes;
        bytes.rotate_left(1);
        // One that was cut must stay too long for a number.
        bytes[LONGEST_WORD - 1] = b'0';
        Self {
            bytes,
            len: if self.len == LONGEST_WORD { self.len } else { self.len.saturating_sub(1) },
        }
    }

    /// The word as a message shows it.
    pub(super) fn quoted(&self) -> String {
        match self.len {
            0 => "the end of the line".into(),
            _ => format!("'{}'", String::from_utf8_lossy(self.bytes()).escape_debug()),
        }
    }

    /// The word as a count, or why it is none. `what` names the count.
    pub(super) fn count(&self, what: &str, limit: u64) -> Result<u64, String> {
        let digits = self.bytes().strip_prefix(b"+").unwrap_or(self.bytes());
        self.magnitude(digits, what, limit)
    }

    /// The word as a literal or 0, or why it is neither.
    pub(super) fn literal(&self) -> Result<i32, String> {
        let (sign, digits) = match self.bytes() {
            [b'-', digits @ ..] => (-1, digits),
            [b'+', digits @ ..] | digits => (1, digits),
        };
        match self.magnitude(digits, "a literal", i32::MAX as u64)? {
            0 if sign < 0 => Err(format!("expected a literal, found {}", self.quoted())),
            variable => Ok(sign * variable as i32),
        }
    }

    /// The word as any argument of a C call, or why it is none.
    pub(super) fn argument(&self) -> Result<i32, String> {
        if self.is("-2147483648") { Ok(i32::MIN) } else { self.literal() }
    }

    fn magnitude(&self, digits: &[u8], what: &str, limit: u64) -> Result<u64, String> {
        if digits.is_empty() || !digits.iter().all(u8::is_ascii_digit) {
            let is_fraction = digits.first().is_some_and(|&b| b.is_ascii_digit() || b == b'.')
                && str::from_utf8(digits).is_ok_and(|text| text.parse::<f64>().is_ok());
            let remark = match () {
                () if digits.contains(&0) => ": this is not a text file",
                () if is_fraction => ", which is not written as an integer",
                () => "",
            };
            return Err(format!("expected {what}, found {}{remark}", self.quoted()));
        }
        let append = |sum: u64, digit: &u8| sum.checked_mul(10)?.checked_add((digit - b'0').into());
        digits
            .iter()
            .try_fold(0, append)
            .filter(|&value| value <= limit && self.len < LONGEST_WORD)
            .ok_or_else(|| {
                format!("{} is too large for {what}: the limit is {limit}", self.quoted())
            })
    }
}

/// A cursor in a text file that knows its line. LF, CRLF and CR each end one.
pub(super) struct Scanner<R> {
    decoder: Decoder<R>,
    file: String,
    buffer: List<u8>,
    /// The unread bytes are `buffer[next..end]`.
    next: usize,
    end: usize,
    /// A terminal would go on after its end of input, so the first end is final.
    exhausted: bool,
    line: u64,
    at_line_start: bool,
}

impl<R: Read> Scanner<R> {
    pub(super) fn new(source: R, file: &str) -> Self {
        Self {
            decoder: Decoder::new(source),
            file: file.into(),
            buffer: List::filled(BUFFER_BYTES, 0),
            next: 0,
            end: 0,
            exhausted: false,
            line: 1,
            at_line_start: true,
        }
    }

    pub(super) fn line(&self) -> u64 {
        self.line
    }

    pub(super) fn file(&self) -> &str {
        &self.file
    }

    /// Whether no word has been read on this line yet.
    pub(super) fn at_line_start(&self) -> bool {
        self.at_line_start
    }

    /// A diagnostic about the current line.
    pub(super) fn here(&self, cause: impl Into<String>) -> Diagnostic {
        self.at(self.line, cause)
    }

    /// A diagnostic about an earlier line.
    pub(super) fn at(&self, line: u64, cause: impl Into<String>) -> Diagnostic {
        Diagnostic { file: self.file.clone(), line, cause: cause.into() }
    }

    /// The next byte, unless the file has ended.
    #[inline]
    pub(super) fn peek(&mut self) -> Result<Option<u8>, Diagnostic> {
        if self.next == self.end && !self.refill()? {
            return Ok(None);
        }
        Ok(Some(self.buffer[self.next]))
    }

    /// Steps over the byte that [`Self::peek`] gave, which must not end a line.
    #[inline]
    pub(super) fn advance(&mut self) {
        self.next += 1;
    }

    #[cold]
    fn refill(&mut self) -> Result<bool, Diagnostic> {
        if !self.exhausted {
            let read = self.decoder.read(&mut self.buffer);
            self.end = read.map_err(|error| self.here(format!("cannot read: {error}")))?;
            self.next = 0;
            self.exhausted = self.end == 0;
        }
        Ok(!self.exhausted)
    }

    /// Skips blanks, and returns the byte after them unless the line or the file ends there.
    pub(super) fn skip_blanks(&mut self) -> Result<Option<u8>, Diagnostic> {
        while self.peek()?.is_some_and(is_blank) {
            self.advance();
        }
        Ok(self.peek()?.filter(|&byte| !is_line_end(byte)))
    }

    /// Skips blanks and line ends, and returns the byte after them unless the file ends there.
    pub(super) fn skip_whitespace(&mut self) -> Result<Option<u8>, Diagnostic> {
        loop {
            if let Some(byte) = self.skip_blanks()? {
                return Ok(Some(byte));
            }
            let Some(line_end) = self.peek()? else { return Ok(None) };
            self.advance();
            if line_end == b'\r' && self.peek()? == Some(b'\n') {
                self.advance();
            }
            self.line += 1;
            self.at_line_start = true;
        }
    }

    /// Skips to the end of the line.
    pub(super) fn skip_rest_of_line(&mut self) -> Result<(), Diagnostic> {
        self.at_line_start = false;
        while self.peek()?.is_some_and(|byte| !is_line_end(byte)) {
            self.advance();
        }
        Ok(())
    }

    /// The next word on this line, which is empty if there is none.
    pub(super) fn word(&mut self) -> Result<Word, Diagnostic> {
        let mut word = Word { bytes: [0; LONGEST_WORD], len: 0 };
        self.skip_blanks()?;
        self.at_line_start = false;
        while word.len < LONGEST_WORD
            && let Some(byte) = self.peek()?
            && !(is_blank(byte) || is_line_end(byte) || byte == CTRL_Z)
        {
            word.bytes[word.len] = byte;
            word.len += 1;
            self.advance();
        }
        Ok(word)
    }

    /// The fast path: appends literals while they are short, buffered and plainly written, and
    /// returns whether it came to their closing 0. Whatever else it meets is left unread.
    #[inline]
    pub(super) fn plain_literals(&mut self, literals: &mut List<i32>) -> bool {
        let text = &self.buffer[..self.end];
        let (mut next, mut line, mut at_line_start) = (self.next, self.line, self.at_line_start);
        let mut closed = false;
        while let Some(window) = text[next..].first_chunk() {
            // The one separator before a word is taken with it, so that `line` stays the word's.
            let Some((literal, length)) = plain_literal(window) else { break };
            line += u64::from(window[0] == b'\n');
            at_line_start = false;
            next += length;
            if literal == 0 {
                closed = true;
                break;
            }
            literals.push(literal);
        }
        (self.next, self.line, self.at_line_start) = (next, line, at_line_start);
        closed
    }
}

/// Reads a space or a line feed, then a literal of up to 8 digits, all at once and with no branch
/// on its sign or length. Returns it with the bytes used.
#[inline]
fn plain_literal(window: &[u8; 11]) -> Option<(i32, usize)> {
    const EACH_BYTE: u64 = 0x0101_0101_0101_0101;
    let negative = window[1] == b'-';
    let start = 1 + usize::from(negative);
    let bytes = u64::from_le_bytes(*window[start..].first_chunk()?) ^ (EACH_BYTE * 0x30);
    // A digit is now 0 to 9. Anything more has its top bit set, or gets it by the addition.
    let non_digits = (bytes.wrapping_add(EACH_BYTE * 0x76) | bytes) & (EACH_BYTE * 0x80);
    let digits = non_digits.trailing_zeros() as usize / 8;
    let separated = |byte: u8| (byte == b' ') | (byte == b'\n');
    let after = window[start + digits];
    if digits == 0 || !(separated(window[0]) & (separated(after) | (after == b'\r'))) {
        return None;
    }
    // Neighbouring digits merge into pairs, then fours, then the whole.
    let mut value = bytes << (64 - 8 * digits);
    value = (value * 10 + (value >> 8)) & 0x00FF_00FF_00FF_00FF;
    value = (value * 100 + (value >> 16)) & 0x0000_FFFF_0000_FFFF;
    let variable = (value.wrapping_mul(10_000) + (value >> 32)) as i32;
    if negative & (variable == 0) {
        return None;
    }
    Some((if negative { -variable } else { variable }, start + digits))
}

fn is_blank(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t' | 0x0B | 0x0C)
}

fn is_line_end(byte: u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}
