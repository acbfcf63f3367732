//! Packing a file that the command writes, as its name says.

use std::fs::File;
use std::io::{self, Write};
use std::path::Path;
use std::sync::{Arc, Mutex, PoisonError};

use lzma_rust2::{LzmaOptions, LzmaWriter, XzOptions, XzWriter};
use ruzstd::encoding::{CompressionLevel, compress_to_vec};

/// Each is at a low level, so that it keeps up with the search.
enum Encoder {
    Gzip(flate2::write::GzEncoder<File>),
    Bzip2(bzip2::write::BzEncoder<File>),
    Xz(Box<XzWriter<File>>),
    Lzma(Box<LzmaWriter<File>>),
    /// Each write becomes a frame.
    Zstd(File),
}

/// An archive, which the solver writes to while the command keeps a clone to finish it with.
#[derive(Clone)]
pub struct Archive(Arc<Mutex<Option<Encoder>>>);

impl Archive {
    /// Creates the file, if its name ends with the suffix of a packing.
    pub fn create(path: &Path) -> io::Result<Option<Self>> {
        let suffix = path.extension().unwrap_or_default().to_ascii_lowercase();
        let file = || File::create(path);
        let encoder = match suffix.to_str().unwrap_or_default() {
            "gz" => {
                Encoder::Gzip(flate2::write::GzEncoder::new(file()?, flate2::Compression::new(3)))
            }
            "bz2" => {
                Encoder::Bzip2(bzip2::write::BzEncoder::new(file()?, bzip2::Compression::fast()))
            }
            "xz" => Encoder::Xz(XzWriter::new(file()?, XzOptions::with_preset(1))?.into()),
            "lzma" => Encoder::Lzma(
                LzmaWriter::new_use_header(file()?, &LzmaOptions::with_preset(1), None)?.into(),
            ),
            "zst" | "zstd" => {
                let mut encoder = Encoder::Zstd(file()?);
                // A file with no frame would be no archive.
                encoder.write_all(&[]).map(|()| encoder)?
            }
            "7z" | "zip" => {
                return Err(io::Error::other("use gzip, bzip2, xz, LZMA, zstd or none"));
            }
            _ => return Ok(None),
        };
        Ok(Some(Self(Arc::new(Mutex::new(Some(encoder))))))
    }

    pub fn finish(self) -> io::Result<()> {
        match self.0.lock().unwrap_or_else(PoisonError::into_inner).take() {
            Some(Encoder::Gzip(encoder)) => encoder.finish().map(drop),
            Some(Encoder::Bzip2(encoder)) => encoder.finish().map(drop),
            Some(Encoder::Xz(encoder)) => encoder.finish().map(drop),
            Some(Encoder::Lzma(encoder)) => encoder.finish().map(drop),
            Some(Encoder::Zstd(_)) | None => Ok(()),
        }
    }
}

impl Encoder {
    fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        match self {
            Self::Gzip(encoder) => encoder.write_all(bytes),
            Self::Bzip2(encoder) => encoder.write_all(bytes),
            Self::Xz(encoder) => encoder.write_all(bytes),
            Self::Lzma(encoder) => encoder.write_all(bytes),
            Self::Zstd(file) => file.write_all(&compress_to_vec(bytes, CompressionLevel::Fastest)),
        }
    }
}

impl Write for Archive {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let mut encoder = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        encoder.as_mut().ok_or(io::ErrorKind::BrokenPipe)?.write_all(bytes).map(|()| bytes.len())
    }

    /// An archive can be read only once it is finished.
    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
