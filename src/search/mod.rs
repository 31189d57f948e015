//! Looks for motifs, and ranks them.

mod context;
mod cover;
mod finalists;
mod glue;
mod guided;
mod list;
mod options;
mod paper;
mod ranking;

pub(crate) use context::{Context, Scored, VARIABLE_GAIN};
pub(crate) use guided::{Effort, anneal, default_work, explore, few_seeds};
pub use options::{Rank, Scope, SearchOptions, Strategy};

use crate::pattern::{Named, Pattern};
use crate::result::{Report, Run};
use crate::score::Scorers;
use crate::term::{has_blank, scan};
use crate::{Error, Graph, Observer, Query};
use cover::{Above, Cover};
use finalists::Treatment;
use std::time::{Duration, Instant};

/// A pattern that compresses, with its quick score and its footprint.
#[derive(Clone)]
pub(crate) struct Candidate {
    pub scored: Scored,
    cover: Cover,
    /// The number of triples that it covers.
    pub covered: usize,
}

/// What a strategy hands over.
#[derive(Clone, Default)]
pub(crate) struct Findings {
    /// The best patterns, best first.
    pub kept: Vec<Scored>,
    /// Groups of patterns that seem to cover the same triples. The groups and their members are best first.
    pub families: Vec<Vec<Candidate>>,
    pub run: Run,
    /// In the matcher's steps. Only the guided search counts it.
    pub work: u64,
}

impl Findings {
    /// The best of each family: first those that would have a row, then the others.
    pub fn in_list_order(&self, max_overlap: f64) -> impl Iterator<Item = &Candidate> {
        let mut above = Above::new(max_overlap);
        let (rows, others): (Vec<_>, Vec<_>) =
            self.families.iter().map(|family| &family[0]).partition(|leader| above.offer(&leader.cover));
        rows.into_iter().chain(others)
    }

    pub fn add_work_of(&mut self, other: &Self) {
        self.work += other.work;
        self.run.iterations += other.run.iterations;
        self.run.patterns_scored += other.run.patterns_scored;
        self.run.cut_short |= other.run.cut_short;
        self.run.out_of_steps |= other.run.out_of_steps;
    }
}

/// Patterns that the user supplied. All are refined, and starts are shown even if they do not compress.
struct Given {
    starts: Vec<Pattern>,
    resumed: Vec<Pattern>,
}

impl Given {
    fn treated(&self, resumed: Treatment) -> Vec<(&Pattern, Treatment)> {
        let starts = self.starts.iter().map(|pattern| (pattern, Treatment::Start));
        starts.chain(self.resumed.iter().map(|pattern| (pattern, resumed))).collect()
    }
}

/// Finds motifs and ranks them. After an interrupt the result holds the best so far.
///
/// # Errors
/// If the options are impossible, a start is no valid pattern, or a result to resume is about another graph.
pub fn search(graph: &Graph, options: &SearchOptions, observer: &dyn Observer) -> Result<Report, Error> {
    let [report] =
        crate::score::on_few_threads(graph.store(), || search_and_rank(graph, options, [options.rank], observer))?;
    Ok(report)
}

/// One search, reported once for each ranking.
pub(crate) fn search_and_rank<const N: usize>(
    graph: &Graph,
    options: &SearchOptions,
    ranks: [Rank; N],
    observer: &dyn Observer,
) -> Result<[Report; N], Error> {
    let started = Instant::now();
    options.check()?;
    graph.require_triples()?;
    // The clock starts before the graph is described, since that takes time too.
    let context = Context::new(graph, &options.scope, observer);
    let mut report = Report::new("search", graph);
    let starts: Vec<Named> =
        options.starts.iter().map(|query| Named::resolve(query, graph)).collect::<Result<_, _>>()?;
    report.record("start", starts.iter().map(|named| crate::term::join(&named.triples)).collect::<Vec<_>>());
    let mut given = Given { starts: starts.into_iter().map(|named| named.pattern).collect(), resumed: Vec::new() };
    for (name, earlier) in &options.resume {
        given.resumed.extend(resumed_patterns(graph, &report, name, earlier, observer)?);
    }

    match given.resumed.extract_if(.., |pattern| !context.lists(pattern)).count() {
        0 => {}
        count => {
            observer.warn(&format!("a limit on size or --fixed-predicates leaves out {count} of the resumed patterns"))
        }
    }
    options.idle().for_each(|warning| observer.warn(warning));
    let scorers = Scorers::new(graph.store(), observer);
    let beginnings = [&given.starts[..], &given.resumed].concat();
    // Refining and counting take about this long, but never more than a part of the time.
    let finishing = Duration::from_secs_f64(0.2 + 5e-6 * graph.store().len() as f64);
    let searching = context.lasting(context.time_left().map(|left| left - finishing.min(left.mul_f64(0.3))));
    let fills = |rank: Rank| rank == Rank::Score && options.folding().is_some();
    let (chains, iterations) = (options.chains(), options.chain_length());
    let work = default_work(graph.store().len());
    let effort = Effort { chains, alpha: options.alpha, max_overlap: options.max_overlap, iterations, work, stream: 0 };
    let findings = match (iterations, options.strategy) {
        (Some(0), _) => Findings::default(),
        (_, Strategy::Paper) => paper::anneal(&searching, &scorers, &beginnings, options),
        (_, Strategy::Guided) => explore(
            &searching.for_share(if ranks.into_iter().any(fills) { 0.6 } else { 1.0 }),
            &scorers,
            &beginnings,
            &effort,
        ),
    };
    let context = if iterations == Some(0) { context.lasting(None) } else { context };
    Ok(ranks.map(|rank| {
        let (options, mut report, mut findings) =
            (SearchOptions { rank, ..options.clone() }, report.clone(), findings.clone());
        options.record(&mut report);
        let (motifs, refined) = match fills(rank) {
            true => (list::fill([&searching, &context], &scorers, &mut findings, &given, &options, &effort), 0),
            false => ranking::rank(&context, &scorers, &findings.kept, &given, &options),
        };
        report.run = findings.run;
        report.run.cut_short |= context.is_overdue();
        report.run.patterns_scored += refined;
        report.run.positive =
            report.run.positive.max(motifs.iter().filter(|motif| motif.log_factor > 0.0).count() as u64);
        report.run.cut_short |= observer.interrupted();
        scorers.record_limits(&mut report.run);
        report.finish(graph, motifs, started);
        report
    }))
}

/// The motifs and variants of an earlier result.
fn resumed_patterns(
    graph: &Graph,
    now: &Report,
    name: &str,
    earlier: &Report,
    observer: &dyn Observer,
) -> Result<Vec<Pattern>, Error> {
    if earlier.graph.fingerprint != now.graph.fingerprint {
        let [source, fingerprint] =
            [&earlier.graph.source, &earlier.graph.fingerprint].map(|text| crate::term::excerpt(text, 200));
        let problem = format!(
            "this result is about another graph: {source}, with fingerprint {fingerprint} and not {}",
            now.graph.fingerprint
        );
        return Err(Error::unusable(
            name,
            problem,
            "Search that graph with the same loading options, or leave out this --resume.",
        ));
    }
    let mut patterns = Vec::new();
    for motif in &earlier.motifs {
        let variants = motif.variants.iter().flatten().map(|variant| (&variant.pattern, &variant.triples));
        for (text, triples) in [(&motif.pattern, &motif.triples)].into_iter().chain(variants) {
            let is_lost =
                |term: &String| scan(term).is_some_and(|(key, _)| has_blank(&key) && graph.find_node(&key).is_none());
            match Named::resolve(&Query::new(format!("{name}, motif {}", motif.rank), text), graph) {
                Ok(named) => patterns.push(named.pattern),
                // The same graph may have been saved with other labels.
                Err(error) if triples.iter().flatten().any(is_lost) => {
                    observer.warn(&format!("{}: left out: {}", error.file, error.problem))
                }
                Err(error) => return Err(error.into()),
            }
        }
    }
    Ok(patterns)
}
