//! The bytes of a file, uncompressed.

use crate::{Error, Observer, Progress};
use std::io::{self, BufReader, Read};
use std::path::Path;
use std::sync::atomic::{AtomicU64, Ordering};

/// How much of a file is looked at to tell its kind.
pub(super) const HEAD_BYTES: usize = 1 << 16;
const MOST_LAYERS: usize = 3;

/// Reports how much of the input has been read.
pub(super) struct Meter<'a> {
    observer: &'a dyn Observer,
    total: Option<u64>,
    read: AtomicU64,
}

impl<'a> Meter<'a> {
    pub fn new(observer: &'a dyn Observer, total: Option<u64>) -> Self {
        Self { observer, total, read: AtomicU64::new(0) }
    }
}

struct Metered<'a, R>(R, &'a Meter<'a>);

impl<R: Read> Read for Metered<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let (length, meter) = (self.0.read(buffer)?, self.1);
        let before = meter.read.fetch_add(length as u64, Ordering::Relaxed);
        let read = before + length as u64;
        if read >> 20 != before >> 20 {
            let fraction = meter.total.map(|total| read as f64 / total.max(read) as f64);
            meter.observer.progress(&Progress { stage: "Loading", fraction, detail: &format!("{} MiB", read >> 20) });
        }
        Ok(length)
    }
}

pub(super) fn display_name(path: &Path) -> String {
    if path == Path::new("-") {
        "standard input".to_owned()
    } else {
        crate::term::printable(&path.display().to_string())
    }
}

type Source<'a> = Box<dyn Read + Send + 'a>;

/// A reader whose start can be looked at first.
pub(super) struct Stream<'a> {
    name: String,
    compression: Option<&'static str>,
    head: io::Cursor<Vec<u8>>,
    rest: Source<'a>,
}

impl<'a> Stream<'a> {
    pub fn open(path: &Path, meter: Option<&'a Meter<'a>>) -> Result<Self, Error> {
        let mut rest: Source<'a> = match path == Path::new("-") {
            true => Box::new(io::stdin()),
            false => Box::new(std::fs::File::open(path).map_err(Error::reading(path))?),
        };
        if let Some(meter) = meter {
            rest = Box::new(Metered(rest, meter));
        }
        Self::new(display_name(path), rest).uncompressed()
    }

    pub fn new(name: String, rest: Source<'a>) -> Self {
        Self { name, compression: None, head: io::Cursor::default(), rest }
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    /// The first bytes. Only for use before reading.
    pub fn head(&mut self) -> Result<&[u8], Error> {
        let missing = HEAD_BYTES - self.head.get_ref().len();
        let filled = (&mut self.rest).take(missing as u64).read_to_end(self.head.get_mut());
        filled.map_err(|cause| self.failure(cause))?;
        Ok(self.head.get_ref())
    }

    /// Puts a decoder on top.
    pub fn layer(self, decoder: impl FnOnce(BufReader<Self>) -> io::Result<Source<'a>>) -> Result<Self, Error> {
        let (name, compression) = (self.name.clone(), self.compression);
        let rest = decoder(BufReader::with_capacity(HEAD_BYTES, self))
            .map_err(|cause| Error::Read { file: name.clone(), cause })?;
        Ok(Self { compression, ..Self::new(name, rest) })
    }

    /// Drops the first bytes of the head.
    pub fn skip(&mut self, bytes: usize) {
        self.head.get_mut().drain(..bytes);
    }

    fn uncompressed(mut self) -> Result<Self, Error> {
        for _ in 0..MOST_LAYERS {
            let (compression, layered) = match self.head()? {
                [0x1f, 0x8b, ..] => ("gzip", self.layer(|raw| Ok(Box::new(flate2::bufread::MultiGzDecoder::new(raw))))),
                [b'B', b'Z', b'h', b'1'..=b'9', 0x31, 0x41, ..] | [b'B', b'Z', b'h', b'1'..=b'9', 0x17, 0x72, ..] => {
                    ("bzip2", self.layer(|raw| Ok(Box::new(bzip2::bufread::MultiBzDecoder::new(raw)))))
                }
                [0xfd, b'7', b'z', b'X', b'Z', ..] => {
                    ("xz", self.layer(|raw| Ok(Box::new(liblzma::bufread::XzDecoder::new_multi_decoder(raw)))))
                }
                [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => (
                    "zstd",
                    self.layer(|raw| {
                        let mut decoder = zstd::Decoder::with_buffer(raw)?;
                        // Large dumps are often packed with `--long`.
                        decoder.window_log_max(if usize::BITS < 64 { 30 } else { 31 })?;
                        Ok(Box::new(decoder))
                    }),
                ),
                head if head.starts_with(b"PK\x03\x04")
                    || matches!(head.get(257..263), Some(b"ustar\0" | b"ustar ")) =>
                {
                    let remedy = "Unpack it and give the folder; save a workbook as CSV.";
                    return Err(Error::unusable(
                        &self.name,
                        "this is a zip or tar archive, which motive does not read",
                        remedy,
                    ));
                }
                _ => break,
            };
            self = Self { compression: Some(compression), ..layered? };
        }
        Ok(self)
    }

    /// What an error of reading means.
    pub fn failure(&self, cause: io::Error) -> Error {
        match self.compression {
            Some(kind) if cause.raw_os_error().is_none() => {
                let problem = format!("the {kind} archive is truncated or corrupt ({cause})");
                Error::unusable(&self.name, problem, "Download or compress it again.")
            }
            _ => Error::Read { file: self.name.clone(), cause },
        }
    }
}

impl Read for Stream<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self.head.read(buffer)? {
            0 => self.rest.read(buffer),
            length => Ok(length),
        }
    }
}
