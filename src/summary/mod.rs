//! A small set of motifs that compress a graph together, each claiming its part.

mod build;
mod export;
mod pool;
mod refill;
mod set;

use crate::describe::describe_instances;
use crate::pattern::{Named, Pattern};
use crate::result::{Motif, Report, Totals};
use crate::score::{Scorers, in_order};
use crate::search::{Context, Scope};
use crate::{Error, Graph, Observer, Progress};
use foldhash::HashMap;
use rayon::prelude::*;
use set::{Member, MotifSet};
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Instant;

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
    let started = Instant::now();
    options.check()?;
    graph.require_triples()?;
    let context = Context::new(graph, &options.scope, observer);
    let mut report = Report::new("summarize", graph);
    let mut builder = build::Builder::new(&context.for_share(0.6), options.max_motifs);
    let mut alone = Alone { context, scorers: Scorers::new(graph.store(), observer), rows: HashMap::default() };
    let mut searching = context;
    if context.time_left().is_some() {
        // Scoring the first set's members on their own shows how much time to keep back for the last set's.
        let begun = Instant::now();
        alone.score(builder.set.members());
        searching = context
            .lasting(context.time_left().map(|left| left.saturating_sub(begun.elapsed().mul_f64(1.3) + left / 20)));
    }
    builder.improve(&searching);

    let mut members = builder.set.members().to_vec();
    members.sort_by(|a, b| b.gain.total_cmp(&a.gain));
    alone.score(&members);
    members.retain(|member| alone.rows.contains_key(&member.pattern));
    let (set, gains) = MotifSet::by_gain(graph.store(), members);
    if let Some(folder) = &options.export {
        export::write(folder, graph, &set)?;
    }
    // A row's log-factor and frequency are those that `score` gives; its instances are those that it has in the set.
    let rows = set.members().par_iter().zip(gains).with_max_len(1).map(|(member, gain)| {
        let mut motif = alone.rows[&member.pattern].clone();
        let complete = member.complete && motif.complete;
        describe_instances(&mut motif, graph, &Named::new(&member.pattern, graph), &member.instances, complete);
        Motif { gain: Some(gain), frequency: motif.frequency.max(motif.instances), ..motif }
    });
    let motifs: Vec<Motif> = rows.collect();

    options.scope.record(&mut report);
    report.record("max_motifs", options.max_motifs);
    report.run = builder.done.run;
    report.run.positive = motifs.iter().filter(|motif| motif.log_factor > 0.0).count() as u64;
    report.run.cut_short |= observer.interrupted();
    alone.scorers.record_limits(&mut report.run);
    report.summary = Some(Totals {
        log_factor: set.log_factor(),
        covered_triples: motifs.iter().map(|motif| motif.covered_triples).sum(),
    });
    report.finish(graph, motifs, started);
    Ok(report)
}

/// The rows that patterns have on their own.
struct Alone<'a> {
    context: Context<'a>,
    scorers: Scorers<'a>,
    rows: HashMap<Pattern, Motif>,
}

impl Alone<'_> {
    /// Past the deadline, only the very first is still scored.
    fn score(&mut self, members: &[Arc<Member>]) {
        let Self { context, scorers, rows } = self;
        context.observer.progress(&Progress { stage: "Counting", fraction: None, detail: "" });
        let score = |member: &Arc<Member>| {
            let (pattern, is_first) = (&member.pattern, Arc::ptr_eq(member, &members[0]));
            (!rows.contains_key(pattern) && (is_first || !context.is_overdue())).then(|| {
                scorers.with(|scorer| {
                    let choice = scorer.refine(pattern, &context.budget());
                    let frequency = scorer.frequency(pattern, &choice, &context.counting_budget());
                    (pattern.clone(), choice.describe(context.graph, &Named::new(pattern, context.graph), frequency))
                })
            })
        };
        let scored = in_order(members, scorers.store(), score);
        rows.extend(scored.into_iter().flatten());
    }
}

#[cfg(test)]
mod tests;
