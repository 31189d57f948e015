//! Which files the inputs stand for.

use super::stream::Stream;
use super::table::ID_FILES;
use super::{LoadOptions, document, format};
use crate::Error;
use foldhash::HashSet;
use std::path::{Path, PathBuf};

/// The files under some files and folders, in order, each once.
pub(super) fn list(inputs: &[&Path]) -> Result<Vec<PathBuf>, Error> {
    let mut files = Vec::new();
    for &input in inputs {
        if input.is_dir() {
            collect(input, &mut files, &mut Vec::new())?;
        } else {
            if input != Path::new("-") {
                input.metadata().map_err(Error::reading(input))?;
            }
            files.push(input.to_owned());
        }
    }
    let mut seen = HashSet::default();
    files.retain(|file| seen.insert(file.canonicalize().unwrap_or_else(|_| file.clone())));
    Ok(files)
}

/// OpenKE's id files in a folder, where it has them.
pub(super) fn id_files(folder: &Path) -> [Option<PathBuf>; 2] {
    let endings = || {
        [""].into_iter().map(str::to_owned).chain(["gz", "bz2", "xz", "zst"].map(|extension| format!(".{extension}")))
    };
    ID_FILES.map(|stem| endings().map(|ending| folder.join(format!("{stem}.txt{ending}"))).find(|path| path.is_file()))
}

/// Whether a file among others is left out for its name: prose, code, pictures, motive's own reports, and what
/// benchmarks keep beside their splits, such as false triples.
pub(super) fn is_left_out(path: &Path, options: &LoadOptions) -> bool {
    const STEMS: [&str; 13] = [
        "readme",
        "license",
        "licence",
        "changelog",
        "notice",
        "citation",
        "makefile",
        "type_constrain",
        "test2id_all",
        "1-1",
        "1-n",
        "n-1",
        "n-n",
    ];
    const EXTENSIONS: [&str; 22] = [
        "md", "rst", "pdf", "html", "htm", "tex", "dot", "gv", "svg", "png", "jpg", "rq", "sparql", "py", "sh",
        "ipynb", "log", "yml", "yaml", "toml", "md5", "sha256",
    ];
    let (stem, extension) = (format::stem(path), format::extension(path).unwrap_or_default());
    let is_negative = |split: &str| {
        stem.strip_prefix(split).is_some_and(|rest| rest.trim_start_matches(['_', '-']).starts_with("neg"))
    };
    STEMS.contains(&stem.as_str())
        || ["train", "valid", "dev", "test"].into_iter().any(is_negative)
        || (options.format.is_none() && EXTENSIONS.contains(&extension.as_str()))
}

/// An index that merely lies in a folder is most likely that folder's own.
pub(super) fn is_stray_index(path: &Path, inputs: &[&Path]) -> bool {
    !inputs.contains(&path) && format::extension(path).is_some_and(|extension| extension == super::index::EXTENSION)
}

/// Whether a file is JSON that does not start as JSON-LD does, such as a result of motive.
pub(super) fn is_plain_json(path: &Path, stream: &mut Stream<'_>) -> Result<bool, Error> {
    let is_json =
        format::extension(path).is_some_and(|extension| ["json", "jsonl", "ndjson"].contains(&extension.as_str()));
    Ok(is_json && !document::has_keywords(&String::from_utf8_lossy(stream.head()?).replace('\0', "")))
}

/// The files that [`load_all`](crate::load_all) may read, so that a caller can make sure not to write over one.
///
/// # Errors
/// If an input or a folder under it cannot be listed.
pub fn input_files(inputs: &[impl AsRef<Path>], options: &LoadOptions) -> Result<Vec<PathBuf>, Error> {
    let inputs: Vec<&Path> = inputs.iter().map(AsRef::as_ref).collect();
    let is_result = |path: &Path| {
        path.is_file()
            && Stream::open(path, None)
                .and_then(Stream::uncompressed)
                .and_then(|mut stream| is_plain_json(path, &mut stream))
                .unwrap_or(false)
    };
    let is_json = |path: &Path| format::extension(path).is_some_and(|extension| extension.contains("json"));
    let mut files = list(&inputs)?;
    files.retain(|file| {
        inputs.contains(&file.as_path())
            || !(is_left_out(file, options) || is_stray_index(file, &inputs) || (is_json(file) && is_result(file)))
    });
    for &input in inputs.iter().filter(|input| !input.is_dir()) {
        if let Some(folder) = input.parent().filter(|_| format::stem(input).ends_with("2id")) {
            files.extend(id_files(folder).into_iter().flatten());
        }
    }
    files.extend(options.contexts.iter().map(|(_, file)| file.clone()));
    files.extend(list(&options.labels.iter().map(PathBuf::as_path).collect::<Vec<_>>())?);
    Ok(files)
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
