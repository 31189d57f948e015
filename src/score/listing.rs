//! Instances and matches as W3C SPARQL results TSV.

use super::base::Base;
use super::scorer::Scorers;
use crate::graph::{Graph, TripleId};
use crate::matcher::{Budget, MatchOptions, Matcher, Plan};
use crate::pattern::{Named, Query};
use crate::{Error, Observer};
use std::io::{self, Write};
use std::ops::ControlFlow;

/// Which matches to list.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Listing {
    /// Those behind the pattern's score.
    Instances,
    /// Every one. Only a budget that the options spell out limits this.
    AllMatches,
}

/// Writes matches of a pattern as W3C SPARQL results TSV, with its variables as typed. Returns whether the list is
/// whole, which it is unless the budget or an interrupt ended it.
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
    graph.require_triples()?;
    let named = Named::resolve(pattern, graph)?;
    let written = match listing {
        Listing::Instances => write_chosen(graph, &named, options, observer, out),
        Listing::AllMatches => write_all(graph, &named, options, observer, out),
    };
    match written {
        Ok(is_complete) => Ok(is_complete && !observer.interrupted()),
        Err(cause) => Err(Error::Write { file: "the list of instances".to_owned(), cause }),
    }
}

/// Returns whether the budget sufficed.
fn write_chosen(
    graph: &Graph,
    named: &Named,
    options: &MatchOptions,
    observer: &dyn Observer,
    out: &mut dyn Write,
) -> io::Result<bool> {
    write_header(named, out)?;
    let store = graph.store();
    let mut scorer = Scorers::alone(Base::new(store, options.null), observer);
    let choice = scorer.refine(&named.pattern, &options.budget(store.len()));
    for row in 0..choice.instances.len() {
        if observer.interrupted() {
            break;
        }
        write_row(graph, named, choice.instances.values(row), out)?;
    }
    Ok(choice.complete)
}

/// Returns whether the budget sufficed.
fn write_all(
    graph: &Graph,
    named: &Named,
    options: &MatchOptions,
    observer: &dyn Observer,
    out: &mut dyn Write,
) -> io::Result<bool> {
    write_header(named, out)?;
    let budget = Budget {
        steps: options.steps.unwrap_or(Budget::UNLIMITED.steps),
        timeout: options.timeout.unwrap_or(Budget::UNLIMITED.timeout),
        pruning: options.pruning,
        ..Budget::UNLIMITED
    };
    let plan = Plan::new(&named.pattern, graph.store());
    let mut written = Ok(());
    let outcome = Matcher::new(graph.store(), observer).each_match(&plan, &budget, |values: &[u32], _: &[TripleId]| {
        written = write_row(graph, named, values, out);
        if written.is_err() || observer.interrupted() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    });
    written?;
    Ok(outcome.is_complete())
}

pub(crate) fn write_header(named: &Named, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "{}", named.variables.iter().map(|(name, _)| name.as_str()).collect::<Vec<_>>().join("\t"))
}

pub(crate) fn write_row(graph: &Graph, named: &Named, values: &[u32], out: &mut dyn Write) -> io::Result<()> {
    let terms: Vec<String> =
        named.variables.iter().map(|&(_, column)| named.term(graph, column, values[column])).collect();
    writeln!(out, "{}", terms.join("\t"))
}
