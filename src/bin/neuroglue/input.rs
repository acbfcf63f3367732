//! The bytes of a formula or trace: from a file or a pipe, unpacked, and never past a stop.

use std::fs::File;
use std::io::{self, BufReader, Cursor, ErrorKind, Read};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{Receiver, RecvTimeoutError, SyncSender, sync_channel};
use std::time::Duration;

use crate::Result;
use crate::stop::Stop;

const BLOCK_BYTES: usize = 64 << 10;

/// How long a silent pipe may delay a stop.
const PATIENCE: Duration = Duration::from_millis(5);

/// A source that fails once the stop is due.
pub struct Input {
    pub name: String,
    source: Box<dyn Read>,
    /// `None` until the first bytes have been seen.
    packing: Option<Packing>,
    stop: Stop,
}

#[derive(Clone, Copy)]
enum Packing {
    Plain,
    Packed(&'static str),
}

impl Input {
    /// Opens a file, or standard input, and reads nothing yet.
    pub fn open(path: Option<&Path>, stop: &Stop) -> Result<Self> {
        let name = path.map_or("<stdin>".into(), |path| path.display().to_string());
        let source =
            open_raw(path, stop).map_err(|error| format!("cannot read {name}: {error}"))?;
        Ok(Self { name, source, packing: None, stop: stop.clone() })
    }

    fn unpack(&mut self) -> io::Result<Packing> {
        let mut start = Vec::new();
        self.source.by_ref().take(6).read_to_end(&mut start)?;
        let rest = std::mem::replace(&mut self.source, Box::new(io::empty()));
        let whole = Cursor::new(start.clone()).chain(rest);
        let buffered = |whole| BufReader::with_capacity(BLOCK_BYTES, whole);
        let unsupported = |kind| {
            Err(io::Error::other(format!("this is a {kind} file: use gzip, bzip2, xz or none")))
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
            [0x28, 0xB5, 0x2F, 0xFD, ..] => return unsupported("zstd"),
            [b'P', b'K', 3, 4, ..] => return unsupported("zip"),
            [b'7', b'z', 0xBC, 0xAF, ..] => return unsupported("7z"),
            [0x5D, 0, 0, ..] => return unsupported("raw LZMA"),
            _ => (Box::new(whole), None),
        };
        self.source = source;
        Ok(*self.packing.insert(packing.map_or(Packing::Plain, Packing::Packed)))
    }
}

impl Read for Input {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        if self.stop.is_due() {
            return Err(stopped());
        }
        let packing = self.packing.map_or_else(|| self.unpack(), Ok)?;
        self.source.read(out).map_err(|error| match packing {
            Packing::Packed(kind) if error.raw_os_error().is_none() => {
                io::Error::other(format!("the {kind} archive is damaged or cut short ({error})"))
            }
            _ => error,
        })
    }
}

fn open_raw(path: Option<&Path>, stop: &Stop) -> io::Result<Box<dyn Read>> {
    if let Some(path) = path {
        let kind = path.metadata()?.file_type();
        if kind.is_dir() {
            return Err(ErrorKind::IsADirectory.into());
        }
        if kind.is_file() {
            return Ok(Box::new(File::open(path)?));
        }
    }
    Ok(Box::new(Pipe::open(path.map(Path::to_path_buf), stop.clone())?))
}

fn stopped() -> io::Error {
    io::Error::other("stopped")
}

/// A source that may block for ever, so a thread of its own waits for it.
struct Pipe {
    blocks: Receiver<io::Result<Vec<u8>>>,
    block: Cursor<Vec<u8>>,
    stop: Stop,
}

impl Pipe {
    fn open(path: Option<PathBuf>, stop: Stop) -> io::Result<Self> {
        let (sender, blocks) = sync_channel(4);
        std::thread::Builder::new().spawn(move || {
            let outcome = match path {
                Some(path) => File::open(path).and_then(|file| forward(file, &sender)),
                None => forward(io::stdin(), &sender),
            };
            outcome.or_else(|error| sender.send(Err(error)))
        })?;
        Ok(Self { blocks, block: Cursor::default(), stop })
    }
}

/// Sends each block as it arrives.
fn forward(mut source: impl Read, sender: &SyncSender<io::Result<Vec<u8>>>) -> io::Result<()> {
    let mut buffer = vec![0; BLOCK_BYTES];
    loop {
        match source.read(&mut buffer) {
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            Err(error) => return Err(error),
            Ok(0) => return Ok(()),
            Ok(count) => sender.send(Ok(buffer[..count].to_vec())).map_err(|_| stopped())?,
        }
    }
}

impl Read for Pipe {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        while self.block.position() == self.block.get_ref().len() as u64 {
            match self.blocks.recv_timeout(PATIENCE) {
                Ok(block) => self.block = Cursor::new(block?),
                Err(RecvTimeoutError::Disconnected) => break,
                Err(RecvTimeoutError::Timeout) if self.stop.is_due() => return Err(stopped()),
                Err(RecvTimeoutError::Timeout) => {}
            }
        }
        self.block.read(out)
    }
}
