//! Lists a pattern's instances or matches as a table.

use crate::graph::Graph;
use crate::matcher::MatchOptions;
use crate::output::csv_lines;
use crate::pattern::{Named, Query};
use crate::score::Listing;
use crate::term::{self, Suffix};
use crate::{Error, Observer};
use std::io::{self, Write};
use std::ops::ControlFlow;

/// So many rows are written together, and their labels looked up.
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
    /// A triple over the pattern's variables. With one, the list has all matches for which it is not in the graph.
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
    graph.require_triples()?;
    let named = Named::resolve(pattern, graph)?;
    let lacking = options.lacking.as_ref().map(|triple| named.resolve_link(triple, graph)).transpose()?;
    let listing = if lacking.is_some() { Listing::AllMatches } else { options.listing };
    let failed = |cause: io::Error| Error::Write { file: "the list of instances".to_owned(), cause };

    let mut table = Table { graph, named: &named, options, out, waiting: Vec::new() };
    table.write_header().map_err(failed)?;
    let mut rows_left = options.limit.unwrap_or(u64::MAX);
    if rows_left == 0 {
        return Ok(true);
    }
    let mut written = Ok(());
    let is_whole = listing.visit(graph.store(), &named.pattern, &options.matching, observer, &mut |values| {
        if lacking.is_none_or(|link| !graph.store().contains(named.pattern.triple_in(link, values))) {
            written = table.add(values);
            rows_left -= 1;
        }
        let is_over = rows_left == 0 || written.is_err() || observer.interrupted();
        if is_over { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    });
    written.and_then(|()| table.write_waiting()).map_err(failed)?;
    Ok((is_whole || rows_left == 0) && !observer.interrupted())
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
    out: &'a mut dyn Write,
    /// The terms of the rows that are not written yet.
    waiting: Vec<Vec<String>>,
}

impl Table<'_> {
    fn write_header(&mut self) -> io::Result<()> {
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
        self.write(vec![header])
    }

    fn add(&mut self, values: &[u32]) -> io::Result<()> {
        self.waiting.push(self.named.terms(self.graph, values));
        if self.waiting.len() == BATCH { self.write_waiting() } else { Ok(()) }
    }

    fn write_waiting(&mut self) -> io::Result<()> {
        let mut rows = std::mem::take(&mut self.waiting);
        if self.options.with_labels {
            let labels = self.graph.labels(rows.iter().flatten());
            let with_label =
                |term: &String| [term.clone(), labels.get(term).map(|text| literal(text)).unwrap_or_default()];
            rows = rows.iter().map(|row| row.iter().flat_map(with_label).collect()).collect();
        }
        self.write(rows)
    }

    /// The cells are terms, variables or empty.
    fn write(&mut self, rows: Vec<Vec<String>>) -> io::Result<()> {
        match self.options.format {
            InstanceFormat::Tsv => rows.iter().try_for_each(|row| writeln!(self.out, "{}", row.join("\t"))),
            InstanceFormat::Csv => {
                let rows = rows.iter().map(|row| row.iter().map(|cell| as_plain_text(cell)).collect());
                self.out.write_all(csv_lines(rows).as_bytes())
            }
        }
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
