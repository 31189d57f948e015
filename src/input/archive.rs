//! The files in zip and tar archives. Nothing is unpacked to disk.

use super::compression::Compression;
use super::stream::{Stream, display_name};
use crate::Error;
use rawzip::{CompressionMethod, ZipArchive};
use std::io::{self, BufReader, Read};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};

/// Takes a file's path below the archive's, and its bytes.
pub(super) type Visit<'v> = &'v mut dyn FnMut(&Path, Stream<'_>) -> Result<(), Error>;

#[derive(Clone, Copy)]
pub(super) enum Archive {
    Zip,
    Tar,
}

impl Archive {
    pub fn of(head: &[u8]) -> Option<Self> {
        if head.starts_with(b"PK\x03\x04") || head.starts_with(b"PK\x05\x06") {
            return Some(Self::Zip);
        }
        matches!(head.get(257..263), Some(b"ustar\0" | b"ustar ")).then_some(Self::Tar)
    }

    /// Visits the files that are not hidden: those of a zip by name, those of a tar as they come.
    pub fn visit(self, stream: Stream<'_>, path: &Path, visit: Visit<'_>) -> Result<(), Error> {
        let mut visible = |name: &str, kind: &'static str, bytes: Box<dyn Read + Send + '_>| {
            let parts = name.split(['/', '\\']).filter(|part| !matches!(*part, "" | "." | ".."));
            if parts.clone().any(|part| part.starts_with('.') || part == "__MACOSX") {
                return Ok(());
            }
            let inner = path.join(parts.collect::<PathBuf>());
            visit(&inner, Stream::new(display_name(&inner), bytes).packed_in(kind))
        };
        match self {
            Self::Zip => zip(stream, path, &mut |name, bytes| visible(name, "zip", bytes)),
            Self::Tar => tar(stream, &mut |name, bytes| visible(name, "tar", bytes)),
        }
    }
}

type Member<'v> = &'v mut dyn FnMut(&str, Box<dyn Read + Send + '_>) -> Result<(), Error>;

fn corrupt(file: &str, kind: &str, cause: impl std::fmt::Display) -> Error {
    let problem =
        format!("the {kind} archive is truncated or corrupt ({})", crate::term::excerpt(&cause.to_string(), 200));
    Error::unusable(file, problem, "Download or pack it again.")
}

fn zip(mut stream: Stream<'_>, path: &Path, member: Member<'_>) -> Result<(), Error> {
    let name = stream.name().to_owned();
    // The list of a zip's files is at its end, so one that comes through a pipe or a decoder is first saved.
    let file = match path.is_file() && !stream.is_packed() && path != Path::new("-") {
        true => std::fs::File::open(path).map_err(Error::reading(path))?,
        false => {
            let mut file = tempfile::tempfile().map_err(Error::writing(&std::env::temp_dir()))?;
            io::copy(&mut stream, &mut file).map_err(|cause| stream.failure(cause))?;
            file
        }
    };
    let broken = |error: rawzip::Error| corrupt(&name, "zip", error);
    let mut buffer = vec![0; rawzip::MAX_CENTRAL_DIRECTORY_RECORD_SIZE];
    let archive = ZipArchive::from_file(file, &mut buffer).map_err(broken)?;
    let (mut records, mut files) = (archive.entries(&mut buffer), Vec::new());
    while let Some(record) = records.next_entry().map_err(broken)? {
        let inner = String::from_utf8_lossy(record.file_path().as_bytes()).into_owned();
        if record.flags().is_encrypted() {
            return Err(Error::unusable(&name, "the archive is encrypted", "Unpack it and give the folder."));
        } else if inner == "[Content_Types].xml" || inner == "META-INF/manifest.xml" {
            return Err(Error::unusable(&name, "this is a workbook or another office file", "Save the sheet as CSV."));
        }
        files.extend(
            (!record.is_dir() && !record.mode().is_symlink())
                .then(|| (inner, record.compression_method(), record.wayfinder())),
        );
    }
    files.sort_by(|a, b| Path::new(&a.0).cmp(Path::new(&b.0)));
    for (inner, method, place) in files {
        let entry = archive.get_entry(place).map_err(broken)?;
        let raw = Box::new(BufReader::new(entry.reader()));
        let through =
            |compression: Compression, raw| compression.decoder(raw).map_err(|cause| corrupt(&name, "zip", cause));
        let decoded: Box<dyn Read + Send> = match method {
            CompressionMethod::STORE => raw,
            CompressionMethod::DEFLATE => Box::new(flate2::bufread::DeflateDecoder::new(raw)),
            CompressionMethod::BZIP2 => Box::new(through(Compression::Bzip2, raw)?),
            CompressionMethod::XZ => Box::new(through(Compression::Xz, raw)?),
            CompressionMethod::ZSTD => Box::new(through(Compression::Zstd, raw)?),
            _ => {
                let problem =
                    format!("{} is packed by a method that motive does not read", crate::term::excerpt(&inner, 200));
                return Err(Error::unusable(&name, problem, "Unpack the archive and give the folder."));
            }
        };
        member(&inner, Box::new(entry.verifying_reader(decoded)))?;
    }
    Ok(())
}

/// The bytes of one file of a tar archive, from the thread that walks it.
struct Chunks {
    chunks: Receiver<io::Result<Vec<u8>>>,
    current: io::Cursor<Vec<u8>>,
}

impl Read for Chunks {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.current.position() == self.current.get_ref().len() as u64 {
            self.current = io::Cursor::new(self.chunks.recv().unwrap_or(Ok(Vec::new()))?);
        }
        self.current.read(buffer)
    }
}

/// The tar crate's entries cannot cross threads, which the readers need. So one thread walks the archive.
fn tar(stream: Stream<'_>, member: Member<'_>) -> Result<(), Error> {
    let name = stream.name().to_owned();
    std::thread::scope(|scope| {
        let (sender, files) = sync_channel(0);
        let walker = scope.spawn(move || walk_tar(stream, &sender));
        files.into_iter().try_for_each(|(inner, chunks): (String, Chunks)| member(&inner, Box::new(chunks)))?;
        walker
            .join()
            .unwrap_or_else(|_| Err(io::Error::other("its headers are inconsistent")))
            .map_err(|cause| corrupt(&name, "tar", cause))
    })
}

fn walk_tar(stream: Stream<'_>, files: &SyncSender<(String, Chunks)>) -> io::Result<()> {
    const CHUNK_BYTES: u64 = 1 << 20;
    let mut archive = tar::Archive::new(stream);
    for entry in archive.entries()? {
        let mut entry = entry?;
        let kind = entry.header().entry_type();
        if !kind.is_file() && !kind.is_gnu_sparse() {
            continue;
        }
        let (sender, chunks) = sync_channel(4);
        let inner = String::from_utf8_lossy(&entry.path_bytes()).into_owned();
        if files.send((inner, Chunks { chunks, current: io::Cursor::default() })).is_err() {
            return Ok(());
        }
        let mut left = entry.size();
        while left > 0 {
            let mut chunk = vec![0; left.min(CHUNK_BYTES) as usize];
            left -= chunk.len() as u64;
            if let Err(cause) = entry.read_exact(&mut chunk) {
                let _ = sender.send(Err(io::Error::other(cause.to_string())));
                return Err(cause);
            } else if sender.send(Ok(chunk)).is_err() {
                break;
            }
        }
    }
    // A whole archive ends in blocks of zeros, and a compressor around it has its checksum after them.
    match io::copy(&mut archive.into_inner(), &mut io::sink())? {
        0 => Err(io::Error::other("its end is missing")),
        _ => Ok(()),
    }
}
