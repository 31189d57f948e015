//! Instances and matches as W3C SPARQL results TSV.

use super::Scorers;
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
    let store = graph.store();
    let mut write = || {
        write_header(&named, out)?;
        if listing == Listing::Instances {
            let choice = Scorers::new(store, observer)
                .with(|scorer| scorer.refine(&named.pattern, &options.budget(store.len())));
            let mut rows = (0..choice.instances.len()).take_while(|_| !observer.interrupted());
            rows.try_for_each(|row| write_row(graph, &named, choice.instances.values(row), out))?;
            return Ok(choice.complete && !observer.interrupted());
        }
        let mut budget = Budget { pruning: options.pruning, ..Budget::UNLIMITED };
        (budget.steps, budget.timeout) =
            (options.steps.unwrap_or(budget.steps), options.timeout.unwrap_or(budget.timeout));
        let mut written = Ok(());
        let outcome = Matcher::new(store, observer).each_match(
            &Plan::new(&named.pattern, store),
            &budget,
            |values: &[u32], _: &[TripleId]| {
                written = write_row(graph, &named, values, out);
                if written.is_err() || observer.interrupted() {
                    ControlFlow::Break(())
                } else {
                    ControlFlow::Continue(())
                }
            },
        );
        written.map(|()| outcome.is_complete() && !observer.interrupted())
    };
    write().map_err(|cause| Error::Write { file: "the list of instances".to_owned(), cause })
}

pub(crate) fn write_header(named: &Named, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "{}", named.variables.iter().map(|(name, _)| name.as_str()).collect::<Vec<_>>().join("\t"))
}

pub(crate) fn write_row(graph: &Graph, named: &Named, values: &[u32], out: &mut dyn Write) -> io::Result<()> {
    let terms: Vec<String> =
        named.variables.iter().map(|&(_, column)| named.term(graph, column, values[column])).collect();
    writeln!(out, "{}", terms.join("\t"))
}
