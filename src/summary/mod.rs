//! A small set of motifs that compress a graph together, each claiming its part.

mod build;
mod export;
mod set;

use crate::describe::describe_instances;
use crate::pattern::Named;
use crate::result::{Motif, Report, Totals};
use crate::score::Scorers;
use crate::search::{Context, Scope};
use crate::{Error, Graph, Observer, Progress};
use rayon::prelude::*;
use std::path::PathBuf;

/// The options of [`summarize`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SummaryOptions {
    /// The most motifs of the set.
    pub max_motifs: usize,
    /// A folder for `motif-01.tsv`, ..., `patterns.txt` and `residual.nt`.
    pub export: Option<PathBuf>,
    /// The patterns to consider, and the time, seed and budgets.
    pub scope: Scope,
}

impl Default for SummaryOptions {
    fn default() -> Self {
        Self { max_motifs: 25, export: None, scope: Scope::default() }
    }
}

impl SummaryOptions {
    /// Says whether the options make sense, and makes the export folder, so that a caller can fail early.
    ///
    /// # Errors
    /// If a number is out of its range, or the folder cannot be written.
    pub fn check(&self) -> Result<(), Error> {
        if self.max_motifs == 0 {
            return Err(Error::Options("--max-motifs must be at least 1".to_owned()));
        }
        self.scope.check()?;
        self.export.as_deref().map_or(Ok(()), export::check)
    }

    /// The files that the export may write or remove, so that a caller can make sure that none is an input.
    pub fn export_files(&self) -> Vec<PathBuf> {
        self.export.as_deref().map(|folder| export::files(folder, self.max_motifs)).unwrap_or_default()
    }
}

/// Finds a set of motifs that compress the graph together. After an interrupt the result holds the set so far.
///
/// # Errors
/// If the options are impossible, the graph is empty, or the export cannot be written.
pub fn summarize(graph: &Graph, options: &SummaryOptions, observer: &dyn Observer) -> Result<Report, Error> {
    let started = std::time::Instant::now();
    options.check()?;
    graph.require_triples()?;
    let context = Context::new(graph, &options.scope, observer);
    let (set, run) = build::build(context, options.max_motifs);
    if let Some(folder) = &options.export {
        export::write(folder, graph, &set)?;
    }

    observer.progress(&Progress { stage: "Counting", fraction: None, detail: "" });
    let (scorers, budget) = (Scorers::new(graph.store(), observer), context.budget());
    let rows = set.members().par_iter().zip(set.gains()).with_max_len(1).map(|(member, gain)| {
        // A row's log-factor and frequency are those that `score` gives; its instances are those that it has in the set.
        let named = Named::new(&member.pattern, graph);
        let mut motif = scorers.with(|scorer| {
            let alone = scorer.refine(&member.pattern, &budget);
            alone.describe(graph, &named, scorer.frequency(&member.pattern, &alone, &budget))
        });
        let complete = member.complete && motif.complete;
        describe_instances(&mut motif, graph, &named, &member.instances, complete);
        Motif { gain: Some(gain), frequency: motif.frequency.max(motif.instances), ..motif }
    });
    let motifs: Vec<Motif> = rows.collect();

    let mut report = Report::new("summarize", graph);
    options.scope.record(&mut report);
    report.record("max_motifs", options.max_motifs);
    report.run = run;
    report.run.positive = motifs.iter().filter(|motif| motif.log_factor > 0.0).count() as u64;
    report.run.cut_short |= observer.interrupted();
    scorers.record_limits(&mut report.run);
    report.summary = Some(Totals {
        log_factor: set.log_factor(),
        covered_triples: motifs.iter().map(|motif| motif.covered_triples).sum(),
    });
    report.finish(graph, motifs, started);
    Ok(report)
}

#[cfg(test)]
mod tests;
