//! The bytes of a formula or trace: from a file or a pipe, unpacked, and never past a stop.

use std::fs::File;
use std::io::{self, Cursor, ErrorKind, Read};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{Receiver, RecvTimeoutError, SyncSender, sync_channel};
use std::time::Duration;

use neuroglue::formats::packed::Unpacked;

use super::Result;
use super::stop::Stop;

const BLOCK_BYTES: usize = 64 << 10;

/// How long a silent pipe may delay a stop.
const PATIENCE: Duration = Duration::from_millis(5);

/// A source that fails once the stop is due.
pub struct Input {
    pub name: String,
    source: Unpacked,
    stop: Stop,
}

impl Input {
    /// Opens a file, or standard input, and reads nothing yet.
    pub fn open(path: Option<&Path>, stop: &Stop) -> Result<Self> {
        let name = path.map_or("<stdin>".into(), |path| path.display().to_string());
        let source =
            open_raw(path, stop).map_err(|error| format!("cannot read {name}: {error}"))?;
        Ok(Self { name, source: Unpacked::new(source), stop: stop.clone() })
    }
}

impl Read for Input {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        if self.stop.is_due() {
            return Err(stopped());
        }
        self.source.read(out)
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
