//! Text as editors save it, turned into bytes in which ASCII means ASCII.
//!
//! UTF-16 and UTF-32 become UTF-8, and a byte order mark is dropped. Anything else passes through
//! unchanged, since UTF-8 and Latin-1 differ only inside comments.

use std::io::{self, ErrorKind, Read};

/// The least room that [`Decoder::read`] needs.
pub(super) const MIN_ROOM: usize = 8;

/// How one code unit is stored.
#[derive(Debug, Clone, Copy)]
struct Unit {
    bytes: usize,
    big_endian: bool,
}

/// Recognises the encoding of a source by its first bytes, and decodes it.
pub(super) struct Decoder<R> {
    source: R,
    /// `None` until the first read.
    unit: Option<Unit>,
    /// Bytes read and not yet decoded: the start of the file, or part of a code unit.
    held: Vec<u8>,
}

impl<R: Read> Decoder<R> {
    pub(super) fn new(source: R) -> Self {
        Self { source, unit: None, held: Vec::new() }
    }

    /// Decodes some bytes into `out`, and returns how many: 0 only at the end.
    pub(super) fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        debug_assert!(out.len() >= MIN_ROOM);
        let unit = match self.unit {
            Some(unit) => unit,
            None => self.recognise()?,
        };
        if unit.bytes > 1 {
            return self.read_wide(unit, out);
        }
        if self.held.is_empty() {
            return read_patiently(&mut self.source, out);
        }
        let count = self.held.len();
        out[..count].copy_from_slice(&self.held);
        self.held.clear();
        Ok(count)
    }

    fn recognise(&mut self) -> io::Result<Unit> {
        self.source.by_ref().take(4).read_to_end(&mut self.held)?;
        // Without a mark, the zero bytes around the first character give a wide encoding away.
        let (bytes, big_endian, mark) = match self.held[..] {
            [0xEF, 0xBB, 0xBF, ..] => (1, false, 3),
            [0xFF, 0xFE, 0, 0] => (4, false, 4),
            [0, 0, 0xFE, 0xFF] => (4, true, 4),
            [0xFF, 0xFE, ..] => (2, false, 2),
            [0xFE, 0xFF, ..] => (2, true, 2),
            [1..0x80, 0, 0, 0] => (4, false, 0),
            [0, 0, 0, 1..0x80] => (4, true, 0),
            [1..0x80, 0, ..] => (2, false, 0),
            [0, 1..0x80, ..] => (2, true, 0),
            _ => (1, false, 0),
        };
        self.held.drain(..mark);
        Ok(*self.unit.insert(Unit { bytes, big_endian }))
    }

    fn read_wide(&mut self, unit: Unit, out: &mut [u8]) -> io::Result<usize> {
        while self.held.len() < unit.bytes {
            let mut block = [0; 4096];
            match read_patiently(&mut self.source, &mut block)? {
                0 if self.held.is_empty() => return Ok(0),
                0 => return Err(io::Error::other("the file ends in the middle of a character")),
                count => self.held.extend_from_slice(&block[..count]),
            }
        }
        let (mut used, mut written) = (0, 0);
        for bytes in self.held.chunks_exact(unit.bytes).take(out.len() / 4) {
            let append = |code: u32, byte: &u8| code << 8 | u32::from(*byte);
            let code = match unit.big_endian {
                true => bytes.iter().fold(0, append),
                false => bytes.iter().rev().fold(0, append),
            };
            // Surrogate pairs are not joined: they mean nothing outside comments.
            let character = char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER);
            written += character.encode_utf8(&mut out[written..]).len();
            used += unit.bytes;
        }
        self.held.drain(..used);
        Ok(written)
    }
}

/// One read, tried again if a signal interrupts it.
fn read_patiently(source: &mut impl Read, out: &mut [u8]) -> io::Result<usize> {
    loop {
        match source.read(out) {
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            result => return result,
        }
    }
}
