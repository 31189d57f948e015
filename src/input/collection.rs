//! Reads files, folders and archives as one graph.

use super::archive::Archive;
use super::sink::{Part, Sink};
use super::stream::{Meter, Stream, display_name};
use super::table::{self, ID_FILES, Numbered};
use super::{Content, InputFormat, document, encoding, folder, format, glossary, hdt, index, lines, turtle};
use crate::{Error, Observer};
use rayon::prelude::*;
use std::collections::VecDeque;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

/// How deep archives may lie within archives.
const MOST_NESTED: usize = 3;
/// How many names a warning lists.
const LISTED: usize = 8;
/// A file of up to this size is read beside others, so many at a time for each thread.
const SMALL_BYTES: u64 = 4 << 20;
const FILES_AHEAD: usize = 8;

struct ReadAhead {
    part: Part,
    warnings: Vec<String>,
}

/// Holds warnings back until their turn.
#[derive(Default)]
struct Warnings(Mutex<Vec<String>>);

impl Observer for Warnings {
    fn warn(&self, message: &str) {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).push(message.to_owned());
    }
}

pub(super) struct Collection<'a, 'b> {
    sink: &'a mut Sink<'b>,
    /// Whether blank nodes need the number of their file.
    several: bool,
    graph_files: usize,
    numbered: Vec<Numbered>,
    /// The ids and names in each file that has no triples.
    names: Vec<(PathBuf, Vec<(String, String)>)>,
    left_out: Vec<String>,
}

pub(super) fn read(inputs: &[&Path], sink: &mut Sink<'_>) -> Result<(), Error> {
    let files = folder::list(inputs)?;
    let is_alone = files.len() == 1 && inputs.iter().all(|input| !input.is_dir());
    let (files, left_out): (Vec<PathBuf>, Vec<PathBuf>) = files.into_iter().partition(|file| {
        is_alone || !(folder::is_left_out(file, sink.options) || folder::is_stray_index(file, inputs))
    });
    let sizes = files
        .iter()
        .map(|file| file.metadata().ok().filter(|metadata| metadata.is_file()).map(|metadata| metadata.len()));
    let meter = Meter::new(sink.observer, sizes.sum());
    let mut collection = Collection::new(sink, files.len() > 1);
    collection.left_out.extend(left_out.iter().map(|file| display_name(file)));
    let mut ahead = VecDeque::new();
    for (place, file) in files.iter().enumerate() {
        if ahead.is_empty() && !is_alone {
            ahead = collection.read_ahead(&files[place..], &meter);
        }
        match ahead.pop_front() {
            Some(Some(read)) => {
                collection.take(file, read)?;
                continue;
            }
            // The files after it were numbered as if it were a graph.
            Some(None) => ahead.clear(),
            None => {}
        }
        // Opening a pipe or a socket that merely lies in a folder could wait for ever.
        if file.exists() && !file.is_file() && !inputs.contains(&file.as_path()) {
            collection.left_out.push(display_name(file));
        } else if is_alone {
            collection.file(file, Stream::open(file, Some(&meter))?, false, 0)?;
        } else {
            collection.member(file, Stream::open(file, Some(&meter))?, 0)?;
        }
    }
    collection.finish(inputs)
}

impl<'a, 'b> Collection<'a, 'b> {
    pub fn new(sink: &'a mut Sink<'b>, several: bool) -> Self {
        Self { sink, several, graph_files: 0, numbered: Vec::new(), names: Vec::new(), left_out: Vec::new() }
    }

    /// Reads the small graph files at the start of a list in parallel, since each alone would keep one thread busy. One
    /// that brings anything but triples, such as an error, gives `None` and is left to be read in its turn.
    fn read_ahead(&self, files: &[PathBuf], meter: &Meter<'_>) -> VecDeque<Option<ReadAhead>> {
        let is_small_graph = |file: &&PathBuf| {
            format::by_extension(file).is_some()
                && file.metadata().is_ok_and(|it| it.is_file() && it.len() <= SMALL_BYTES)
        };
        let batch: Vec<&PathBuf> =
            files.iter().take(FILES_AHEAD * rayon::current_num_threads()).take_while(is_small_graph).collect();
        let read = |(place, file): (usize, &PathBuf)| {
            let warnings = Warnings::default();
            let mut sink = self.sink.sibling(&warnings);
            let mut own =
                Collection { graph_files: self.graph_files + place, ..Collection::new(&mut sink, self.several) };
            own.member(file, Stream::open(file, Some(meter)).ok()?, 0).ok()?;
            let is_one_graph = own.graph_files == self.graph_files + place + 1 && own.several == self.several;
            (is_one_graph && own.numbered.len() + own.names.len() + own.left_out.len() + sink.names.len() == 0)
                .then_some(())?;
            Some(ReadAhead { part: sink.into_part()?, warnings: warnings.0.into_inner().ok()? })
        };
        batch.into_par_iter().enumerate().map(read).collect()
    }

    fn take(&mut self, file: &Path, ReadAhead { part, warnings }: ReadAhead) -> Result<(), Error> {
        self.graph_files += 1;
        self.sink.begin_file(file, None);
        warnings.iter().for_each(|warning| self.sink.observer.warn(warning));
        self.sink.add_part(part)
    }

    /// One file among others. If its name does not promise a graph, it is read only if it would load on its own.
    fn member(&mut self, path: &Path, stream: Stream<'_>, depth: usize) -> Result<(), Error> {
        if folder::is_left_out(path, self.sink.options) {
            self.left_out.push(display_name(path));
            return Ok(());
        }
        let extension = format::extension(path);
        let is_known = |extension: &String| {
            ["json", "zip", "tar", "tgz", index::EXTENSION].contains(&extension.as_str())
                || extension.parse::<InputFormat>().is_ok()
        };
        if self.sink.options.format.is_some() || extension.as_ref().is_some_and(is_known) {
            return self.file(path, stream, true, depth);
        }
        let (graph_files, trial) = (self.graph_files, self.sink.begin_trial());
        match self.file(path, stream, true, depth) {
            Err(error @ Error::Read { .. }) => return Err(error),
            // The parts of a dump often have no extension, and a mistake in one must not lose it.
            Err(error) if extension.is_none() && self.sink.is_reading_rdf(&trial) => return Err(error),
            Ok(()) if !self.sink.skipped_most(&trial) => return self.sink.keep(trial),
            Ok(()) => self.left_out.push(display_name(path)),
            Err(error) => {
                let cause = error.to_string();
                self.sink
                    .observer
                    .warn(&format!("not read, as it does not load on its own: {}", cause.lines().next().unwrap_or("")));
            }
        }
        self.sink.undo(trial);
        self.graph_files = graph_files;
        Ok(())
    }

    pub fn file(&mut self, path: &Path, stream: Stream<'_>, among_others: bool, depth: usize) -> Result<(), Error> {
        let mut stream = stream.uncompressed()?;
        if let Some(archive) = Archive::of(stream.head()?) {
            if depth == MOST_NESTED {
                return Err(Error::unusable(
                    stream.name(),
                    "archives are nested too deep here",
                    "Unpack the outer ones.",
                ));
            }
            self.several = true;
            return archive.visit(stream, path, &mut |path, stream| self.member(path, stream, depth + 1));
        }
        self.sink.begin_file(path, self.several.then_some(self.graph_files + 1));
        if stream.head()?.starts_with(crate::graph::MAGIC)
            || format::extension(path).is_some_and(|it| it == index::EXTENSION)
        {
            self.graph_files += 1;
            return index::read(stream, !self.several, self.sink);
        } else if among_others && folder::is_plain_json(path, &mut stream)? {
            self.left_out.push(display_name(path));
            return Ok(());
        }
        match read_stream(stream, path, among_others, self.sink)? {
            Content::Triples => self.graph_files += 1,
            Content::Numbered(numbered) => self.numbered.push(numbered),
            Content::Names(pairs) if pairs.is_empty() => self.left_out.push(display_name(path)),
            Content::Names(pairs) => self.names.push((path.to_owned(), pairs)),
            Content::Other(_) if among_others => self.left_out.push(display_name(path)),
            Content::Other(error) => return Err(error),
        }
        Ok(())
    }

    fn finish(mut self, inputs: &[&Path]) -> Result<(), Error> {
        let side_files: Vec<String> = self.names.iter().map(|(path, _)| display_name(path)).collect();
        for (files, why) in [
            (&side_files, "they list ids, names or nodes and not triples"),
            (&self.left_out, "they do not look like graph files"),
        ] {
            let more = files.len().checked_sub(LISTED + 1).map(|more| format!(" and {} more", more + 1));
            if !files.is_empty() {
                let listed = files[..files.len().min(LISTED)].join(", ");
                self.sink.observer.warn(&format!("left out, as {why}: {listed}{}", more.unwrap_or_default()));
            }
        }
        if self.graph_files + self.numbered.len() == 0 {
            let remedy = "Give the files an extension such as .nt or .ttl, or pass --input-format. Given alone, a file says why it does not load.";
            let names: Vec<String> = inputs.iter().map(|input| display_name(input)).collect();
            return Err(Error::unusable(&names.join(", "), "there are no graph files here", remedy));
        }
        // OpenKE's id files give its numbers their terms, and those need no label.
        for (_, pairs) in self.names.iter().filter(|(path, _)| !ID_FILES.contains(&format::stem(path).as_str())) {
            glossary::add_pairs(&mut self.sink.names, pairs);
        }
        for numbered in std::mem::take(&mut self.numbered) {
            let find = |names: &[(PathBuf, _)], stem: &str| {
                names.iter().position(|(path, _)| path.parent() == Some(&numbered.folder) && format::stem(path) == stem)
            };
            for (stem, path) in ID_FILES.into_iter().zip(folder::id_files(&numbered.folder)) {
                if let Some(path) = path.filter(|_| find(&self.names, stem).is_none() && inputs != [Path::new("-")]) {
                    let pairs = table::pairs(&super::read_text(&path, self.sink.options.encoding.as_deref())?);
                    self.names.push((path, pairs));
                }
            }
            let names = ID_FILES.map(|stem| find(&self.names, stem).map(|place| &self.names[place].1[..]));
            numbered.add_to(self.sink, names)?;
        }
        Ok(())
    }
}

/// Reads one file that is no archive and no longer compressed.
fn read_stream(mut stream: Stream<'_>, path: &Path, among_others: bool, sink: &mut Sink<'_>) -> Result<Content, Error> {
    let named = sink.options.format.or_else(|| format::by_extension(path));
    let format = if named == Some(InputFormat::Hdt) || (named.is_none() && stream.head()?.starts_with(b"$HDT")) {
        InputFormat::Hdt
    } else {
        stream = encoding::decode(stream, sink.options.encoding.as_deref())?;
        let head = stream.head()?;
        named.unwrap_or_else(|| format::by_content(&String::from_utf8_lossy(head)))
    };
    sink.formats.push(format);
    match format {
        InputFormat::NTriples => lines::read(stream, false, sink)?,
        InputFormat::NQuads => lines::read(stream, true, sink)?,
        InputFormat::Turtle | InputFormat::TriG | InputFormat::N3 => turtle::read(stream, format, sink)?,
        InputFormat::Hdt => hdt::read(stream, sink)?,
        InputFormat::RdfXml => return document::read_xml(stream, sink),
        InputFormat::JsonLd => return document::read_json(stream, sink),
        InputFormat::Table => return table::read(stream, path, among_others, sink),
    }
    Ok(Content::Triples)
}
