//! Lists a pattern's instances or matches as a table.

use crate::base::error::Error;
use crate::base::observer::Observer;
use crate::base::options::{MATCH_STEPS, MATCH_TIMEOUT};
use crate::base::term::{self, Suffix};
use crate::motifs::matcher::MatchOptions;
use crate::motifs::score::Listing;
use crate::rdf::graph::Graph;
use crate::rdf::input::LoadOptions;
use crate::rdf::pattern::{Named, OpenLink, Query};
use crate::report::output::csv_lines;
use std::io::Write;
use std::ops::ControlFlow;
use std::path::Path;

/// The number of rows that are written together, and whose labels are looked up together.
const BATCH: usize = 256;

/// How a list of instances is written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum InstanceFormat {
    /// W3C SPARQL results TSV, which keeps every term exact.
    #[default]
    Tsv,
    /// For a spreadsheet: IRIs without brackets, and of a literal only its text.
    Csv,
}

/// The options of [`list_instances`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct InstanceOptions {
    /// Which matches to list.
    pub listing: Listing,
    /// A triple over the pattern's variables. With one, the list has all matches for which it is not in the graph. A
    /// variable that the pattern lacks stands for any term.
    pub lacking: Option<Query>,
    /// The most rows.
    pub limit: Option<u64>,
    /// How to write them.
    pub format: InstanceFormat,
    /// Follow each variable's column by one of labels.
    pub with_labels: bool,
    /// The null model, and limits on the matching.
    pub matching: MatchOptions,
}

impl InstanceFormat {
    /// The one for a file, by its extension.
    pub fn of_path(path: &Path) -> Self {
        if path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("csv")) {
            Self::Csv
        } else {
            Self::Tsv
        }
    }
}

impl InstanceOptions {
    /// What [`out_of_budget`](Self::out_of_budget) gives for the command.
    pub const OUT_OF_BUDGET: &str =
        "the budget ran out, so the list is not complete; raise --match-steps or --match-timeout";

    /// The warning for a list that is not whole, though nothing interrupted it.
    pub fn out_of_budget() -> String {
        format!("the budget ran out, so the list is not complete; raise {MATCH_STEPS} or {MATCH_TIMEOUT}")
    }

    /// CSV is for people, so it has labels whenever the graph was loaded with options on those.
    pub fn set_format(&mut self, format: InstanceFormat, load: &LoadOptions) {
        self.format = format;
        self.with_labels |= format == InstanceFormat::Csv && load.names_labels();
    }
}

/// Writes matches of a pattern, with its variables as typed. Returns whether the list has all that was asked for, which
/// it has unless the budget or an interrupt ended it.
///
/// ```
/// use motive::{InstanceOptions, LoadOptions, Query};
///
/// let graph = motive::load("data/library.nt", &LoadOptions::default(), &())?;
/// let mut options = InstanceOptions::default();
/// options.limit = Some(2);
/// let mut table = Vec::new();
/// motive::list_instances(&graph, &Query::new("hunch", "?book ex:author ?who"), &options, &(), &mut table)?;
/// assert_eq!(String::from_utf8_lossy(&table).lines().count(), 3);
/// # Ok::<(), motive::Error>(())
/// ```
///
/// # Errors
/// If the pattern or the lacking triple is invalid, or `out` fails.
pub fn list_instances(
    graph: &Graph,
    pattern: &Query,
    options: &InstanceOptions,
    observer: &dyn Observer,
    out: &mut dyn Write,
) -> Result<bool, Error> {
    let mut written = Ok(());
    let is_whole = visit_instances(graph, pattern, options, observer, &mut |rows| {
        written = match options.format {
            InstanceFormat::Tsv => rows.iter().try_for_each(|row| writeln!(out, "{}", row.join("\t"))),
            InstanceFormat::Csv => out.write_all(csv_lines(&mut rows.into_iter()).as_bytes()),
        };
        if written.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    })?;
    written.map_err(|cause| Error::Write { file: "the list of instances".to_owned(), cause })?;
    Ok(is_whole)
}

/// Like [`list_instances`], but hands the cells to `visit`, some rows at a time, until it breaks. The header comes first,
/// and alone.
///
/// # Errors
/// If the pattern or the lacking triple is invalid.
pub fn visit_instances(
    graph: &Graph,
    pattern: &Query,
    options: &InstanceOptions,
    observer: &dyn Observer,
    visit: &mut dyn FnMut(Vec<Vec<String>>) -> ControlFlow<()>,
) -> Result<bool, Error> {
    graph.require_triples()?;
    let named = Named::resolve(pattern, graph)?;
    pattern.warn_of_passed_over(graph.prefixes(), observer);
    let lacking = options.lacking.as_ref().map(|triple| OpenLink::resolve(triple, &named, graph)).transpose()?;
    let listing = if lacking.is_some() { Listing::AllMatches } else { options.listing };

    let mut table = Table { graph, named: &named, options, visit, waiting: Vec::new(), is_closed: false };
    table.hand_over(vec![table.header()]);
    let mut rows_left = options.limit.unwrap_or(u64::MAX);
    if rows_left == 0 || table.is_closed {
        return Ok(rows_left == 0);
    }
    let is_whole = listing.visit(graph.store(), &named.pattern, &options.matching, observer, &mut |values| {
        if lacking.is_none_or(|link| !link.is_in(graph.store(), &named.pattern, values)) {
            table.add(values);
            rows_left -= 1;
        }
        let is_over = rows_left == 0 || table.is_closed || observer.interrupted();
        if is_over { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    });
    table.hand_over_waiting();
    Ok((is_whole || rows_left == 0) && !table.is_closed && !observer.interrupted())
}

/// [`list_instances`] as W3C SPARQL results TSV, with no limit.
///
/// # Errors
/// If the pattern is invalid, or `out` fails.
pub fn write_instances(
    graph: &Graph,
    pattern: &Query,
    listing: Listing,
    options: &MatchOptions,
    observer: &dyn Observer,
    out: &mut dyn Write,
) -> Result<bool, Error> {
    let options = InstanceOptions { listing, matching: *options, ..InstanceOptions::default() };
    list_instances(graph, pattern, &options, observer, out)
}

struct Table<'a> {
    graph: &'a Graph,
    named: &'a Named,
    options: &'a InstanceOptions,
    visit: &'a mut dyn FnMut(Vec<Vec<String>>) -> ControlFlow<()>,
    /// The terms of the rows that are not handed over yet.
    waiting: Vec<Vec<String>>,
    /// Whether the visitor wants no more.
    is_closed: bool,
}

impl Table<'_> {
    fn header(&self) -> Vec<String> {
        let mut header = Vec::new();
        for (variable, _) in &self.named.variables {
            header.push(variable.clone());
            if self.options.with_labels {
                let mut name = format!("{variable}_label");
                while self.named.variables.iter().any(|(other, _)| *other == name) {
                    name.push('_');
                }
                header.push(name);
            }
        }
        header
    }

    fn add(&mut self, values: &[u32]) {
        self.waiting.push(self.named.terms(self.graph, values));
        if self.waiting.len() == BATCH {
            self.hand_over_waiting();
        }
    }

    fn hand_over_waiting(&mut self) {
        let mut rows = std::mem::take(&mut self.waiting);
        if self.options.with_labels {
            let labels = self.graph.labels(rows.iter().flatten());
            let with_label =
                |term: &String| [term.clone(), labels.get(term).map(|text| literal(text)).unwrap_or_default()];
            rows = rows.iter().map(|row| row.iter().flat_map(with_label).collect()).collect();
        }
        self.hand_over(rows);
    }

    /// The cells are terms, variables or empty.
    fn hand_over(&mut self, mut rows: Vec<Vec<String>>) {
        if self.is_closed || rows.is_empty() {
            return;
        }
        if self.options.format == InstanceFormat::Csv {
            for cell in rows.iter_mut().flatten() {
                *cell = as_plain_text(cell);
            }
        }
        self.is_closed = (self.visit)(rows).is_break();
    }
}

fn literal(text: &str) -> String {
    let mut key = String::new();
    term::push_literal(&mut key, text, Suffix::None);
    term::to_ntriples(&key)
}

/// A cell without the syntax of its kind. A node that came from a table is as it was there.
fn as_plain_text(cell: &str) -> String {
    let Some((key, _)) = term::scan(cell) else { return cell.trim_start_matches('?').to_owned() };
    if let Some(iri) = term::as_iri(&key) {
        return iri.strip_prefix(term::TABLE).map_or_else(|| iri.to_owned(), term::percent_decoded);
    }
    term::split_literal(&key).map_or(cell, |(text, _)| text).to_owned()
}
