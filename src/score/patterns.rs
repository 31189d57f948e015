//! Scores the patterns that a user gives.

use super::base::Base;
use super::scorer::Scorers;
use super::workers::{in_order, on_few_threads};
use crate::graph::Graph;
use crate::implication::implications;
use crate::matcher::{Budget, MatchOptions};
use crate::pattern::{Named, Query};
use crate::result::{Motif, Report};
use crate::{Error, Observer, Progress};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Instant;

/// Scores patterns, in the order given. After an interrupt the result holds those that were done.
///
/// # Errors
/// If a pattern is invalid or names a term that the graph lacks. Then none is scored.
pub fn score(
    graph: &Graph,
    patterns: &[Query],
    options: &MatchOptions,
    observer: &dyn Observer,
) -> Result<Report, Error> {
    let started = Instant::now();
    graph.require_triples()?;
    let mut named = Vec::new();
    for query in patterns {
        named.push(Named::resolve(query, graph)?);
    }
    let budget = options.budget(graph.store().len());
    let scorers = Scorers::new(Base::new(graph.store(), options.null), observer);
    let motifs = on_few_threads(graph.store().len(), || rows(graph, &named, &scorers, &budget, observer));

    let mut report = Report::new("score", graph);
    scorers.record_null(&mut report);
    report.record_budget(&budget);
    report.run.patterns_scored = motifs.len() as u64;
    report.run.positive = motifs.iter().filter(|motif| motif.log_factor > 0.0).count() as u64;
    report.run.cut_short = motifs.len() < named.len();
    scorers.record_limits(&mut report.run);
    report.finish(graph, motifs, started);
    Ok(report)
}

/// A row for each pattern that was begun before an interrupt.
fn rows(
    graph: &Graph,
    patterns: &[Named],
    scorers: &Scorers<'_>,
    budget: &Budget,
    observer: &dyn Observer,
) -> Vec<Motif> {
    let begun = AtomicUsize::new(0);
    in_order(patterns, graph.store(), |named| {
        let fraction = begun.fetch_add(1, Ordering::Relaxed) as f64 / patterns.len() as f64;
        observer.progress(&Progress { stage: "Scoring", fraction: Some(fraction), detail: "" });
        if observer.interrupted() {
            return None;
        }
        let mut scorer = scorers.lend();
        let choice = scorer.refine(&named.pattern, budget);
        let frequency = scorer.frequency(&named.pattern, &choice, budget);
        let shuffled_log_factor = scorer.shuffled_log_factor(&named.pattern, budget);
        let implications = implications(graph, named, budget, observer);
        Some(Motif { shuffled_log_factor, implications, ..choice.describe(graph, named, frequency) })
    })
}
