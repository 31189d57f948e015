//! All graph files under a folder, as one graph.

use super::sink::Sink;
use super::stream::{Meter, Stream, display_name};
use super::{InputFormat, format, read_stream};
use crate::Error;
use std::path::{Path, PathBuf};

pub(super) fn read(folder: &Path, sink: &mut Sink<'_>) -> Result<(), Error> {
    let mut paths = Vec::new();
    collect(folder, &mut paths, &mut Vec::new())?;
    let (files, mut left_out): (Vec<PathBuf>, Vec<PathBuf>) = paths.into_iter().partition(|path| {
        let name = path.file_name().unwrap_or_default().to_string_lossy().to_ascii_lowercase();
        let is_prose = ["readme", "license", "licence"].iter().any(|word| name.split('.').next() == Some(word));
        let is_known = |extension: String| extension == "json" || extension.parse::<InputFormat>().is_ok();
        !is_prose && (sink.options.format.is_some() || format::extension(path).is_none_or(is_known))
    });
    let size = files.iter().filter_map(|path| path.metadata().ok()).map(|metadata| metadata.len()).sum();
    let meter = Meter::new(sink.observer, Some(size));
    let mut read = 0;
    for path in &files {
        sink.begin_file(path, (files.len() > 1).then_some(read + 1));
        let mut stream = Stream::open(path, Some(&meter))?;
        let extension = format::extension(path);
        let other_json = extension.as_deref() == Some("json")
            && !super::document::has_keywords(&String::from_utf8_lossy(stream.head()?));
        if !other_json && read_stream(stream, path, sink, extension.is_none() && sink.options.format.is_none())? {
            read += 1;
        } else {
            left_out.push(path.clone());
        }
    }
    if !left_out.is_empty() {
        let names: Vec<String> = left_out.iter().take(5).map(|path| display_name(path)).collect();
        let more = if left_out.len() > names.len() {
            format!(" and {} more", left_out.len() - names.len())
        } else {
            String::new()
        };
        sink.observer.warn(&format!("not read, as they do not look like graph files: {}{more}", names.join(", ")));
    }
    if read == 0 {
        let remedy = "Give the files an extension such as .nt or .ttl, or pass --input-format.";
        return Err(Error::unusable(&display_name(folder), "the folder has no graph files", remedy));
    }
    Ok(())
}

/// Files by name, but for hidden ones. `entered` keeps a link from leading into a folder twice.
fn collect(folder: &Path, files: &mut Vec<PathBuf>, entered: &mut Vec<PathBuf>) -> Result<(), Error> {
    let real = folder.canonicalize().map_err(Error::reading(folder))?;
    if entered.contains(&real) {
        return Ok(());
    }
    entered.push(real);
    let entries = folder.read_dir().and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
    let mut paths: Vec<PathBuf> = entries.map_err(Error::reading(folder))?;
    paths.retain(|path| !path.file_name().unwrap_or_default().to_string_lossy().starts_with('.'));
    paths.sort();
    for path in paths {
        if path.is_dir() {
            collect(&path, files, entered)?;
        } else {
            files.push(path);
        }
    }
    Ok(())
}
