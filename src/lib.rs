//! Finds the graph patterns that compress an RDF knowledge graph, by Bloem's motif code.
//!
//! [`load`](load()) a graph, then count its [`schema`](schema()), [`score`](score()) patterns, [`search`](search()) for them, [`summarize`] the graph or
//! [`check`](check()) it for errors; or [`diff`](diff()) two versions. Each gives a [`Report`](result::Report), which a [`Format`] renders. Work runs on the current rayon thread pool, such as that of [`Threads`].
//!
//! ```
//! use motive::{Format, LoadOptions, MatchOptions, Query, Style};
//!
//! let graph = motive::load("data/library.nt", &LoadOptions::default(), &())?;
//! let hunch = Query::new("hunch", "?book ex:author ?who . ?who ex:wrote ?book");
//! let report = motive::score(&graph, &[hunch], &MatchOptions::default(), &())?;
//! assert!(report.motifs[0].log_factor > 0.0);
//! assert!(Format::Table.render(&report, Style::default()).contains("ex:wrote"));
//! # Ok::<(), motive::Error>(())
//! ```

mod base;
mod check;
mod diff;
mod motifs;
mod rdf;
mod report;
mod request;
mod sample;
mod schema;

pub use base::error::{Error, SyntaxError};
pub use base::file::OutputFile;
pub use base::observer::{Observer, Progress};
pub use base::options::NamedOption;
pub use base::threads::Threads;
pub use check::config::Config;
pub use check::{CheckOptions, Suppression, check};
pub use diff::{DiffOptions, diff};
pub use motifs::code::NullModel;
pub use motifs::experiment;
#[doc(hidden)]
pub use motifs::for_tests;
pub use motifs::instances::{InstanceFormat, InstanceOptions, list_instances, visit_instances, write_instances};
pub use motifs::matcher::{MatchOptions, Pruning};
pub use motifs::score::{Listing, score};
pub use motifs::search::{Rank, Scope, SearchOptions, Strategy, search};
pub use motifs::summary::{SummaryOptions, summarize};
pub use oxrdf;
pub use rdf::graph::Graph;
pub use rdf::input::{
    ColumnPicks, Columns, InputFormat, LoadOptions, PathPattern, TableShape, TripleTable, input_files,
};
pub use rdf::load::{load, load_all, load_bytes, load_table};
pub use rdf::locate::Inputs;
pub use rdf::pattern::Query;
pub use report::output::{Format, Style};
pub use report::result;
pub use report::result::Stats;
pub use request::check_request::{CheckPlan, CheckRequest, Given, LoadedCheck, Verdict};
pub use request::destination::{OutputOptions, check_overwrites};
pub use request::saved::read_patterns;
pub use request::spelling::{Choice, Word, parse_delimiter, parse_duration};
pub use sample::{Sample, SampleOptions, Secret, sample, sample_so_far};
pub use schema::{SchemaOptions, schema};
