//! From files to a graph, or to patterns.

use crate::graph::{Builder, Graph, Origin};
use crate::input::{self, LoadOptions};
use crate::pattern::{Named, Query};
use crate::{Error, Observer, term};
use std::path::Path;

impl Graph {
    /// The graph of triples that are already parsed. Results call it `name`.
    ///
    /// ```
    /// use motive::oxrdf::{Literal, NamedNode, Triple};
    ///
    /// let iri = |name: &str| NamedNode::new(format!("http://example.org/{name}"));
    /// let triple = Triple::new(iri("book")?, iri("year")?, Literal::from(2001));
    /// assert_eq!(motive::Graph::from_triples("books", [triple])?.info().nodes, 2);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If the graph is past a limit.
    pub fn from_triples(
        name: &str,
        triples: impl IntoIterator<Item = impl Into<oxrdf::Triple>>,
    ) -> Result<Self, Error> {
        input::collect(name, triples.into_iter().map(Into::into)).map(|(builder, origin)| builder.finish(origin))
    }
}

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
    let (builder, origin) = input::read(inputs, options, observer)?;
    observer.progress(&crate::Progress { stage: "Indexing", fraction: None, detail: "" });
    let graph = ignore_predicates(builder.finish(origin), options, observer);
    match graph.origin().duplicates {
        0 => {}
        1 => observer.warn("1 duplicate triple was counted once"),
        count => observer.warn(&format!("{count} duplicate triples were counted once")),
    }
    Ok(graph)
}

/// Done after loading, so that a predicate may be named with any prefix that motive shows for the graph.
fn ignore_predicates(graph: Graph, options: &LoadOptions, observer: &dyn Observer) -> Graph {
    let mut ignored = Vec::new();
    for name in &options.ignore_predicates {
        let resolve = |term: &str| Named::resolve(&Query::new("--ignore-predicate", format!("?s {term} ?o")), &graph);
        let plain = graph.find_relation(&format!("<{name}>")).or_else(|| graph.find_relation(&input::bare_key(name)));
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
    for triple in graph.store().triples().filter(|triple| !ignored.contains(&triple.relation)) {
        builder.add(graph.node(triple.subject), graph.relation(triple.relation), graph.node(triple.object));
    }
    let mut origin: Origin = graph.origin().clone();
    origin.ignored = (graph.store().len() - builder.len()) as u64;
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
    Ok(Query::from_lines(&input::display_name(path), &input::read_text(path, encoding)?))
}
