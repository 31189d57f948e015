//! Finds the graph patterns that compress an RDF knowledge graph, by Bloem's motif code.
//!
//! [`load`] a graph, then [`score`] patterns, [`search`] for them or [`summarize`] the graph. Each gives a
//! [`Report`](result::Report), which a [`Format`] renders. Work runs on the current rayon thread pool.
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

mod bitset;
mod code;
mod error;
pub mod experiment;
mod graph;
mod input;
mod matcher;
mod observer;
mod output;
mod pattern;
mod random;
pub mod result;
mod score;
mod search;
mod stats;
mod summary;
mod term;
#[cfg(test)]
mod testing;

pub use error::{Error, SyntaxError};
pub use graph::Graph;
pub use input::{ColumnPicks, Columns, InputFormat, LoadOptions, input_files, load, load_all, read_patterns};
pub use matcher::{MatchOptions, Pruning};
pub use observer::{Observer, Progress};
pub use output::{Format, OutputFile, Style};
pub use pattern::Query;
pub use score::{Listing, score, write_instances};
pub use search::{Rank, Scope, SearchOptions, Strategy, search};
pub use stats::Stats;
pub use summary::{SummaryOptions, summarize};
