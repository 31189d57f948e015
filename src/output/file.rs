//! Output files that are replaced whole or not at all.

use crate::Error;
use std::fs;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use tempfile::NamedTempFile;

/// A place that was writable when it was checked. What is there stays until new content is complete.
#[derive(Clone, Debug)]
pub struct OutputFile {
    path: PathBuf,
}

impl OutputFile {
    /// Tries the place without changing it, so that a caller can fail before its long work.
    ///
    /// # Errors
    /// If the place is a folder, is read-only, or is in a folder that is missing or closed.
    pub fn check(path: impl Into<PathBuf>) -> Result<Self, Error> {
        let file = Self { path: path.into() };
        let tried = match file.path.metadata() {
            Ok(metadata) if metadata.is_dir() => Err(io::Error::other("it is a folder")),
            Ok(metadata) if !metadata.is_file() => Ok(()),
            Ok(_) => fs::OpenOptions::new().append(true).open(&file.path).and_then(|_| file.draft().map(drop)),
            Err(error) if error.kind() != io::ErrorKind::NotFound => Err(error),
            Err(_)
                if file.path.as_os_str().to_string_lossy().ends_with(std::path::is_separator)
                    || file.path.file_name().is_none() =>
            {
                Err(io::Error::other("it names no file"))
            }
            Err(_) => file.draft().map(drop),
        };
        tried.map_err(Error::writing(&file.path))?;
        Ok(file)
    }

    /// A file in a folder that is made if it is missing.
    pub(crate) fn within(folder: &Path, name: &str) -> Result<Self, Error> {
        fs::create_dir_all(folder).map_err(Error::writing(folder))?;
        Self::check(folder.join(name))
    }

    /// Where the path leads, so that a link stays a link.
    fn target(&self) -> PathBuf {
        self.path.canonicalize().unwrap_or_else(|_| self.path.clone())
    }

    fn draft(&self) -> io::Result<NamedTempFile> {
        let target = self.target();
        let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        // Opened as any new file is, so that it gets the usual permissions.
        let draft = tempfile::Builder::new().prefix(".motive-").make_in(folder, |path| fs::File::create_new(path))?;
        if let Ok(metadata) = target.metadata() {
            draft.as_file().set_permissions(metadata.permissions())?;
        }
        Ok(draft)
    }

    /// Replaces the file by `text`.
    ///
    /// # Errors
    /// If writing fails. Then the old file is still there.
    pub fn write(&self, text: &str) -> Result<(), Error> {
        self.write_with(|out| out.write_all(text.as_bytes()).map_err(Error::writing(&self.path)))
    }

    /// Replaces the file by what `content` writes. A device or pipe is written to directly.
    ///
    /// # Errors
    /// If `content` or writing fails. Then the old file is still there.
    pub fn write_with<T>(&self, content: impl FnOnce(&mut dyn Write) -> Result<T, Error>) -> Result<T, Error> {
        let failed = Error::writing(&self.path);
        let fill = |file: &fs::File| {
            let mut out = BufWriter::new(file);
            let value = content(&mut out)
                .map_err(|error| if let Error::Write { cause, .. } = error { failed(cause) } else { error })?;
            out.flush().map(|()| value).map_err(&failed)
        };
        if self.path.metadata().is_ok_and(|metadata| !metadata.is_file()) {
            return fill(&fs::OpenOptions::new().write(true).open(&self.path).map_err(&failed)?);
        }
        let draft = self.draft().map_err(&failed)?;
        let value = fill(draft.as_file())?;
        draft.as_file().sync_all().map_err(&failed)?;
        draft.persist(self.target()).map_err(|error| failed(error.error))?;
        Ok(value)
    }
}
