//! Bytes to terms: files and folders, compression, encodings and formats.

mod archive;
mod blanks;
mod blocks;
mod collection;
mod columns;
mod compression;
mod document;
mod encoding;
mod folder;
mod format;
mod hdt;
mod lines;
mod masks;
mod options;
mod sink;
mod splitter;
mod stream;
mod table;
mod turtle;

pub use columns::{ColumnPicks, Columns};
pub use folder::input_files;
pub use format::InputFormat;
pub use options::LoadOptions;

use crate::graph::{Builder, Graph, Origin};
use crate::pattern::{Named, Query};
use crate::{Error, Observer, term};
use sink::Sink;
use std::io::Read;
use std::path::Path;
use stream::Stream;

/// The most bytes of a line, or of a term where lines do not matter.
const MAX_TERM_BYTES: usize = 64 << 20;
/// The deepest nesting of brackets, elements or objects.
const MAX_DEPTH: usize = 4096;

/// Loads a graph from a file, from all graph files in a folder or archive, or with `-` from standard input.
///
/// # Errors
/// If the input cannot be read, is corrupt, has a syntax error or is past a limit.
pub fn load(path: impl AsRef<Path>, options: &LoadOptions, observer: &dyn Observer) -> Result<Graph, Error> {
    load_all(&[path], options, observer)
}

/// Loads the union of several inputs, as if they lay in one folder.
///
/// # Errors
/// As [`load`].
pub fn load_all(inputs: &[impl AsRef<Path>], options: &LoadOptions, observer: &dyn Observer) -> Result<Graph, Error> {
    load_paths(&inputs.iter().map(AsRef::as_ref).collect::<Vec<_>>(), options, observer)
}

fn load_paths(inputs: &[&Path], options: &LoadOptions, observer: &dyn Observer) -> Result<Graph, Error> {
    let mut sink = Sink::new(options, observer)?;
    collection::read(inputs, &mut sink)?;
    let (builder, origin) =
        sink.finish(inputs.iter().map(|input| input.display().to_string()).collect::<Vec<_>>().join(", "));
    observer.progress(&crate::Progress { stage: "Indexing", fraction: None, detail: "" });
    let graph = ignore_predicates(builder.finish(origin), options, observer);
    match graph.origin().irregularities.duplicates {
        0 => {}
        1 => observer.warn("1 duplicate triple was counted once"),
        count => observer.warn(&format!("{count} duplicate triples were counted once")),
    }
    Ok(graph)
}

/// What a file turned out to hold.
enum Content {
    Triples,
    /// Triples whose terms other files name.
    Numbered(table::Numbered),
    /// Ids and their names.
    Names(Vec<(String, String)>),
    /// No graph. This is the error if nothing else was given.
    Other(Error),
}

/// Done after loading, so that a predicate may be named with any prefix that motive shows for the graph.
fn ignore_predicates(graph: Graph, options: &LoadOptions, observer: &dyn Observer) -> Graph {
    let mut ignored = Vec::new();
    for name in &options.ignore_predicates {
        let resolve = |term: &str| Named::resolve(&Query::new("--ignore-predicate", format!("?s {term} ?o")), &graph);
        let plain = graph.find_relation(&format!("<{name}>")).or_else(|| graph.find_relation(&table::bare_key(name)));
        let found = plain.map(Ok).unwrap_or_else(|| {
            let named = resolve(&if name.contains("://") && !name.starts_with('<') {
                format!("<{name}>")
            } else {
                name.clone()
            })?;
            match named.pattern.predicates()[..] {
                [crate::pattern::Predicate::Constant(relation)] => Ok(relation),
                _ => Err(crate::SyntaxError::at("", 0, "it is no IRI", "Give an IRI or a prefixed name.")),
            }
        });
        match found {
            Ok(relation) => ignored.push(relation),
            Err(error) => {
                let name = term::excerpt(name, 200);
                observer
                    .warn(&format!("--ignore-predicate {name} ignores nothing: {}. {}", error.problem, error.remedy));
            }
        }
    }
    if ignored.is_empty() {
        return graph;
    }
    let mut builder = Builder::default();
    for triple in graph.store().triples().iter().filter(|triple| !ignored.contains(&triple.relation)) {
        builder.add(graph.node(triple.subject), graph.relation(triple.relation), graph.node(triple.object));
    }
    let mut origin: Origin = graph.origin().clone();
    origin.irregularities.ignored = (graph.store().len() - builder.len()) as u64;
    drop(graph);
    builder.finish(origin)
}

/// Reads patterns, one a line, from a file or with `-` from standard input. It may be compressed and encoded as a
/// graph file may. Blank lines and comments are passed over, and `PREFIX` lines hold for the lines below.
///
/// # Errors
/// If the file cannot be read or decoded.
pub fn read_patterns(path: impl AsRef<Path>, encoding: Option<&str>) -> Result<Vec<Query>, Error> {
    let path = path.as_ref();
    Ok(Query::from_lines(&stream::display_name(path), &read_text(path, encoding)?))
}

pub(crate) fn read_text(path: &Path, encoding: Option<&str>) -> Result<String, Error> {
    const MAX_BYTES: u64 = 1 << 30;
    let mut stream = encoding::decode(Stream::open(path, None)?.uncompressed()?, encoding)?;
    let mut bytes = Vec::new();
    (&mut stream).take(MAX_BYTES).read_to_end(&mut bytes).map_err(|cause| stream.failure(cause))?;
    if bytes.len() as u64 == MAX_BYTES {
        return Err(Error::unusable(stream.name(), "it has 1 GiB of text or more, which is the limit", "Split it."));
    }
    Ok(blocks::into_text(bytes).map_err(|error| error.within(stream.name(), 0))?)
}

#[cfg(test)]
mod tests;
