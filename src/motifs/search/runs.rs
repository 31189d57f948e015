//! Several searches as one: their lists are merged, and each row says how many of them found it.

use super::context::Context;
use super::options::SearchOptions;
use super::run::search_and_rank;
use crate::base::bitset::BitSet;
use crate::base::error::Error;
use crate::base::observer::{Observer, Progress};
use crate::base::sort::arranged_set;
use crate::motifs::score::{Base, Scorers, in_order, on_sharing_threads};
use crate::rdf::graph::Graph;
use crate::rdf::pattern::{Named, Pattern, Query};
use crate::report::result::{Report, is_nearly_all};
use std::time::Instant;

/// Finds motifs and ranks them. After an interrupt the result holds the best so far.
///
/// ```
/// use motive::{LoadOptions, SearchOptions};
///
/// let graph = motive::load("data/library.nt", &LoadOptions::default(), &())?;
/// let mut options = SearchOptions::default();
/// options.top = 3;
/// options.scope.fixed_predicates = true;
///
/// let report = motive::search(&graph, &options, &())?;
/// for motif in &report.motifs {
///     println!("{:.0} bits: {}", motif.log_factor, motif.title);
/// }
/// assert!(report.motifs[0].title.starts_with("Book"));
/// # Ok::<(), motive::Error>(())
/// ```
///
/// # Errors
/// If the options are impossible, a start is no valid pattern, or a result to resume is about another graph.
pub fn search(graph: &Graph, options: &SearchOptions, observer: &dyn Observer) -> Result<Report, Error> {
    on_sharing_threads(graph.store().len(), || {
        let started = Instant::now();
        let mut report = match options.runs {
            Some(runs) => search_and_merge(graph, options, runs, observer)?,
            None => search_once(graph, options, observer)?,
        };
        if options.runs.is_none() && options.resume.len() > 1 {
            count_finds(&mut report, &options.resume, &Context::new(graph, &options.scope, observer));
        }
        report.run.seconds = started.elapsed().as_secs_f64();
        Ok(report)
    })
}

fn search_once(graph: &Graph, options: &SearchOptions, observer: &dyn Observer) -> Result<Report, Error> {
    Ok(search_and_rank(graph, options, &[options.rank], observer)?.swap_remove(0))
}

/// Under a deadline the runs and their merge each get an equal part of what is left.
fn search_and_merge(
    graph: &Graph,
    options: &SearchOptions,
    runs: usize,
    observer: &dyn Observer,
) -> Result<Report, Error> {
    options.check()?;
    let context = Context::new(graph, &options.scope, observer);
    let mut results: Vec<(String, Report)> = Vec::new();
    for run in 0..runs {
        if run > 0 && observer.interrupted() {
            break;
        }
        let mut own = options.clone();
        own.scope.seed = options.scope.seed.wrapping_add(run as u64);
        own.scope.time = context.time_left().map(|left| left.div_f64((runs - run + 1) as f64));
        let observer = OneOfRuns { observer, warns: run == 0, label: format!("run {} of {runs}", run + 1) };
        results.push((format!("the run with seed {}", own.scope.seed), search_once(graph, &own, &observer)?));
    }

    let mut merging = SearchOptions { iterations: Some(0), resume: results, ..options.clone() };
    merging.scope.time = None;
    let mut merged = search_once(graph, &merging, &OneOfRuns { observer, warns: false, label: "merging".to_owned() })?;
    count_finds(&mut merged, &merging.resume, &context);
    // The result is told by what was asked for, and by the work of all runs.
    options.record(&mut merged);
    add_work(&mut merged, &merging.resume);
    merged.run.cut_short |= merging.resume.len() < runs;
    Ok(merged)
}

fn add_work(merged: &mut Report, results: &[(String, Report)]) {
    let first_row = merged.motifs.first().map(|motif| &motif.pattern);
    let run = &mut merged.run;
    for (_, result) in results {
        run.iterations += result.run.iterations;
        run.patterns_scored += result.run.patterns_scored;
        run.positive = run.positive.max(result.run.positive);
        run.cut_short |= result.run.cut_short;
        run.out_of_steps |= result.run.out_of_steps;
        run.left_to_chance = run.left_to_chance.max(result.run.left_to_chance);
        // The guarantees are for a first row.
        if result.motifs.first().map(|motif| &motif.pattern) == first_row {
            run.small_motifs_complete = run.small_motifs_complete.max(result.run.small_motifs_complete);
            run.neighbours_complete = run.neighbours_complete.max(result.run.neighbours_complete);
        }
    }
}

/// A row of the merged list, with the triples of its instances.
struct MergedRow {
    pattern: Pattern,
    log_factor: f64,
    triples: BitSet,
    triple_count: usize,
}

/// Sets `runs`, and each row's `found_in`.
fn count_finds(merged: &mut Report, results: &[(String, Report)], context: &Context<'_>) {
    context.show_stage("Comparing");
    let (graph, store) = (context.graph, context.graph.store());
    let scorers = Scorers::new(Base::new(store, context.scope.matching.null), context.observer);
    let refine = |pattern: &Pattern| scorers.lend().refine(pattern, &context.budget());
    let patterns_of = |report: &Report| -> Vec<Option<Pattern>> {
        report
            .motifs
            .iter()
            .map(|motif| Some(Named::resolve(&Query::new("", &motif.pattern), graph).ok()?.pattern))
            .collect()
    };
    let lists: Vec<Vec<Pattern>> =
        results.iter().map(|(_, result)| patterns_of(result).into_iter().flatten().collect()).collect();
    let own = patterns_of(merged);

    // A row that every run has listed needs no comparing.
    let mut doubtful: Vec<&Pattern> = own.iter().flatten().collect();
    doubtful.retain(|pattern| lists.iter().any(|list| !list.contains(pattern)));
    let rows = in_order(&doubtful, store, |&pattern| {
        let choice = refine(pattern);
        let covered = choice.instances.covered();
        let triples = BitSet::of(store.len(), covered);
        Some(MergedRow {
            pattern: pattern.clone(),
            log_factor: choice.log_factor,
            triples,
            triple_count: covered.len(),
        })
    });
    let listed: Vec<&Pattern> = if rows.is_empty() { Vec::new() } else { arranged_set(lists.iter().flatten()) };
    let stand_ins = in_order(&listed, store, |&other| {
        let choice = refine(other);
        let alike = rows.iter().filter(|row| row.is_matched_by(choice.log_factor, choice.instances.covered()));
        Some(alike.map(|row| (&row.pattern, other)).collect::<Vec<_>>())
    });
    let stand_ins = arranged_set(stand_ins.concat());

    for (motif, pattern) in merged.motifs.iter_mut().zip(&own) {
        let is_it = |other: &Pattern| {
            pattern.as_ref().is_some_and(|it| it == other || stand_ins.binary_search(&(it, other)).is_ok())
        };
        motif.found_in = Some(lists.iter().filter(|list| list.iter().any(is_it)).count() as u64);
    }
    merged.run.runs = Some(results.len() as u64);
}

impl MergedRow {
    /// Whether another row has nine tenths of its bits, and each has most of its triples in common with the other.
    fn is_matched_by(&self, log_factor: f64, triples: &[u32]) -> bool {
        if !is_nearly_all(log_factor as u64, self.log_factor as u64) {
            return false;
        }
        let shared = triples.iter().filter(|&&triple| self.triples.contains(triple)).count();
        2 * shared > triples.len().max(self.triple_count)
    }
}

/// Says which run the progress is of. Each would give the same warnings, so only one does.
struct OneOfRuns<'a> {
    observer: &'a dyn Observer,
    warns: bool,
    label: String,
}

impl Observer for OneOfRuns<'_> {
    fn progress(&self, progress: &Progress<'_>) {
        self.observer.progress(&Progress { detail: &format!("({}) {}", self.label, progress.detail), ..*progress });
    }

    fn warn(&self, message: &str) {
        if self.warns {
            self.observer.warn(message);
        }
    }

    fn interrupted(&self) -> bool {
        self.observer.interrupted()
    }

    fn abandoned(&self) -> bool {
        self.observer.abandoned()
    }
}
