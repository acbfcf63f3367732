//! Reading a file whether it is plain or packed by gzip, bzip2, xz, LZMA or zstd.

use std::io::{self, BufReader, Cursor, ErrorKind, Read};

use super::zstd::Frames;

/// What the names of such files usually end with.
pub const SUFFIXES: [&str; 6] = ["gz", "bz2", "xz", "lzma", "zst", "zstd"];

const BLOCK_BYTES: usize = 64 << 10;

/// The bytes of a source, unpacked if its first ones call for that.
pub struct Unpacked {
    source: Box<dyn Read>,
    /// `None` until the first bytes have been seen.
    packing: Option<Packing>,
}

#[derive(Clone, Copy)]
enum Packing {
    Plain,
    Packed(&'static str),
}

impl Unpacked {
    /// It reads nothing yet.
    pub fn new(source: Box<dyn Read>) -> Self {
        Self { source, packing: None }
    }

    fn unpack(&mut self) -> io::Result<Packing> {
        let mut start = Vec::new();
        self.source.by_ref().take(6).read_to_end(&mut start)?;
        let rest = std::mem::replace(&mut self.source, Box::new(io::empty()));
        let whole = Cursor::new(start.clone()).chain(rest);
        let buffered = |whole| BufReader::with_capacity(BLOCK_BYTES, whole);
        let unsupported = |kind| {
            Err(io::Error::other(format!(
                "this is a {kind} file: use gzip, bzip2, xz, zstd or none"
            )))
        };
        let (source, packing): (Box<dyn Read>, _) = match start[..] {
            [0x1F, 0x8B, ..] => {
                (Box::new(flate2::bufread::MultiGzDecoder::new(buffered(whole))), Some("gzip"))
            }
            [b'B', b'Z', b'h', ..] => {
                (Box::new(bzip2::bufread::MultiBzDecoder::new(buffered(whole))), Some("bzip2"))
            }
            [0xFD, b'7', b'z', b'X', ..] => {
                (Box::new(lzma_rust2::XzReader::new(buffered(whole), true)), Some("xz"))
            }
            [0x28, 0xB5, 0x2F, 0xFD, ..] | [0x50..=0x5F, 0x2A, 0x4D, 0x18, ..] => {
                (Box::new(Frames::new(buffered(whole))), Some("zstd"))
            }
            [0x5D, 0, ..] => {
                let reader = lzma_rust2::LzmaReader::new_mem_limit(buffered(whole), u32::MAX, None);
                (Box::new(reader.map_err(|error| described(error, "LZMA"))?), Some("LZMA"))
            }
            [b'P', b'K', 3, 4, ..] => return unsupported("zip"),
            [b'7', b'z', 0xBC, 0xAF, ..] => return unsupported("7z"),
            _ => (Box::new(whole), None),
        };
        self.source = source;
        Ok(*self.packing.insert(packing.map_or(Packing::Plain, Packing::Packed)))
    }
}

impl Read for Unpacked {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let packing = self.packing.map_or_else(|| self.unpack(), Ok)?;
        self.source.read(out).map_err(|error| match packing {
            Packing::Packed(kind) => described(error, kind),
            Packing::Plain => error,
        })
    }
}

fn described(error: io::Error, kind: &str) -> io::Error {
    io::Error::other(match error.kind() {
        _ if error.raw_os_error().is_some() => return error,
        ErrorKind::OutOfMemory => format!("the {kind} archive needs more memory than there is"),
        _ => format!("the {kind} archive is damaged or cut short ({error})"),
    })
}
