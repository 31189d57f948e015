//! The flags that say where a graph comes from and how to read it.

use super::terminal::Terminal;
use motive::{Error, Graph, InputFormat, Inputs, LoadOptions, parse_delimiter};
use std::path::PathBuf;

/// For the commands whose only arguments are graphs.
#[derive(clap::Args)]
pub struct Graphs {
    /// Files, folders, archives or an index, read as one graph, or - for standard input
    #[arg(help_heading = None, required = true)]
    graph: Vec<PathBuf>,
    #[command(flatten)]
    flags: LoadFlags,
}

/// For the command whose graphs a file of settings may name.
#[derive(clap::Args)]
pub struct OptionalGraphs {
    /// Files, folders, archives or an index, read as one graph, or - for standard input [default: the inputs of motive.toml]
    #[arg(help_heading = None)]
    graph: Vec<PathBuf>,
    #[command(flatten)]
    flags: LoadFlags,
}

impl OptionalGraphs {
    pub fn is_named(&self) -> bool {
        !self.graph.is_empty()
    }

    pub fn source(&self) -> Source {
        self.flags.source(&self.graph)
    }
}

/// For the commands that take patterns after the graph.
#[derive(clap::Args)]
pub struct OneGraph {
    /// A file, a folder, an archive or an index, or - for standard input
    #[arg(help_heading = None)]
    graph: PathBuf,
    #[command(flatten)]
    flags: LoadFlags,
}

/// For the command that also reads endpoints.
#[derive(clap::Args)]
pub struct Sources {
    /// Files, folders, archives or an index, - for standard input, or the http(s) URL of a SPARQL endpoint
    #[arg(help_heading = None, required = true)]
    source: Vec<PathBuf>,
    #[command(flatten)]
    flags: LoadFlags,
}

/// For the command that compares two graphs, which are read with the same options.
#[derive(clap::Args)]
pub struct TwoVersions {
    /// The old version: a file, a folder, an archive or an index, or - for standard input
    #[arg(help_heading = None)]
    old: PathBuf,
    /// The new version
    #[arg(help_heading = None)]
    new: PathBuf,
    #[command(flatten)]
    flags: LoadFlags,
}

impl TwoVersions {
    pub fn sources(&self) -> [Source; 2] {
        [&self.old, &self.new].map(|path| self.flags.source(std::slice::from_ref(path)))
    }
}

impl Sources {
    pub fn source(&self) -> Source {
        self.flags.source(&self.source)
    }
}

impl Graphs {
    pub fn source(&self) -> Source {
        self.flags.source(&self.graph)
    }
}

impl OneGraph {
    pub fn source(&self) -> Source {
        self.flags.source(std::slice::from_ref(&self.graph))
    }
}

/// Where a graph comes from, and how to read it.
pub struct Source {
    pub paths: Vec<PathBuf>,
    pub options: LoadOptions,
}

impl Source {
    pub fn inputs(&self) -> Inputs {
        Inputs::new(self.paths.clone(), self.options.clone())
    }

    pub fn files(&self) -> Vec<PathBuf> {
        self.inputs().files()
    }

    pub fn load(&self, terminal: &Terminal) -> Result<Graph, Error> {
        self.load_ahead(terminal).inspect(|_| super::signals::begin_work())
    }

    /// A signal after this still ends the command at once.
    pub fn load_ahead(&self, terminal: &Terminal) -> Result<Graph, Error> {
        motive::load_all(&self.paths, &self.options, terminal)
    }
}

#[derive(clap::Args)]
#[command(next_help_heading = "Loading")]
struct LoadFlags {
    /// A further file, folder or archive, whose triples join the graph; repeatable
    #[arg(long, value_name = "GRAPH")]
    with: Vec<PathBuf>,
    /// ntriples, nquads, turtle, trig, n3, rdfxml, jsonld, hdt or table [default: by extension, else by content]
    #[arg(long, value_name = "FORMAT")]
    input_format: Option<InputFormat>,
    /// The encoding of text that is not UTF-8 and has no byte-order mark, such as latin1
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
    /// What relative IRIs resolve against, in a file that does not say
    #[arg(long, value_name = "IRI")]
    base: Option<String>,
    /// Refuse ill-formed IRIs and language tags
    #[arg(long)]
    strict: bool,
    /// Skip statements that have a syntax error, and count them
    #[arg(long)]
    skip_invalid: bool,
    /// Leave out the triples with this predicate, such as rdfs:label; repeatable
    #[arg(long, value_name = "IRI")]
    ignore_predicate: Vec<String>,
    /// What gives a node its class; repeatable [default: rdf:type, and Wikidata's P31]
    #[arg(long, value_name = "TERM")]
    type_predicate: Vec<String>,
    /// Declare a prefix for patterns and output; repeatable
    #[arg(long, value_name = "NAME=IRI", value_parser = prefix)]
    prefix: Vec<(String, String)>,
    /// Tables: whether the first row is a header [default: only if it obviously is]
    #[arg(long, value_name = "yes|no", hide_possible_values = true, value_parser = clap::builder::BoolishValueParser::new())]
    header: Option<bool>,
    /// Tables: tab, comma, semicolon, space or one character [default: whichever fits]
    #[arg(long, value_name = "NAME", value_parser = parse_delimiter)]
    delimiter: Option<char>,
    /// Tables: what each column holds, as head,tail,relation,skip or by header and number, as head=x_name,relation=1,tail=y_name [default: by the header, else by the cells]
    #[arg(long, value_name = "LIST", value_parser = columns)]
    columns: Option<String>,
    /// JSON-LD: a local copy of a remote context, since nothing is fetched; repeatable
    #[arg(long, value_name = "URL=FILE", value_parser = context)]
    context: Vec<(String, PathBuf)>,
    #[command(flatten)]
    labels: LabelFlags,
}

#[derive(clap::Args)]
pub struct LabelFlags {
    /// Names for terms, which add no triple: a table of id and name, or RDF; repeatable
    #[arg(long, value_name = "FILE")]
    labels: Vec<PathBuf>,
    /// The language of the labels to prefer [default: en]
    #[arg(long, value_name = "TAG")]
    language: Option<String>,
}

impl LabelFlags {
    pub fn options(&self) -> LoadOptions {
        let mut options = LoadOptions::default();
        options.labels = self.labels.clone();
        options.language = self.language.clone();
        options
    }
}

impl LoadFlags {
    fn source(&self, graphs: &[PathBuf]) -> Source {
        let mut options = self.labels.options();
        options.format = self.input_format;
        options.encoding = self.encoding.clone();
        options.base = self.base.clone();
        options.strict = self.strict;
        options.skip_invalid = self.skip_invalid;
        options.ignore_predicates = self.ignore_predicate.clone();
        options.type_predicates = self.type_predicate.clone();
        for (name, namespace) in &self.prefix {
            options.add_prefix(name, namespace);
        }
        options.header = self.header;
        options.delimiter = self.delimiter;
        if let Some(columns) = &self.columns {
            options.set_columns(columns).expect("the flag's parser has tried it");
        }
        options.contexts = self.context.clone();
        Source { paths: [graphs, &self.with].concat(), options }
    }
}

fn prefix(text: &str) -> Result<(String, String), &'static str> {
    let (name, iri) = text.split_once('=').ok_or("write it as NAME=IRI, such as ex=http://example.org/")?;
    Ok((name.to_owned(), iri.to_owned()))
}

fn columns(text: &str) -> Result<String, Error> {
    LoadOptions::default().set_columns(text).map(|()| text.to_owned())
}

fn context(text: &str) -> Result<(String, PathBuf), &'static str> {
    let (url, file) = text.rsplit_once('=').ok_or("write it as URL=FILE, such as https://schema.org=schema.jsonld")?;
    Ok((url.to_owned(), file.into()))
}
