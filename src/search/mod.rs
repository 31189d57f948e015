//! Looks for motifs, and ranks them.

mod context;
mod finalists;
mod guided;
mod options;
mod overlap;
mod paper;

pub(crate) use context::{Context, Scored};
pub(crate) use guided::{Effort, default_work, explore};
pub use options::{Rank, Scope, SearchOptions, Strategy};

use crate::pattern::{Named, Pattern};
use crate::result::{Report, Run};
use crate::score::Scorers;
use crate::term::{has_blank, scan};
use crate::{Error, Graph, Observer, Query};
use std::time::Instant;

/// What a strategy hands over.
#[derive(Default)]
pub(crate) struct Findings {
    /// The best patterns, best first.
    pub kept: Vec<Scored>,
    /// Groups of patterns that seem to cover the same triples. The groups and their members are best first.
    pub families: Vec<Vec<Scored>>,
    pub run: Run,
    /// In the matcher's steps. Only the guided search counts it.
    pub work: u64,
}

/// Finds motifs and ranks them. After an interrupt the result holds the best so far.
///
/// # Errors
/// If the options are impossible, a start is no valid pattern, or a result to resume is about another graph.
pub fn search(graph: &Graph, options: &SearchOptions, observer: &dyn Observer) -> Result<Report, Error> {
    let [report] = search_and_rank(graph, options, [options.rank], observer)?;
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
    let mut report = Report::new("search", graph);
    let starts: Vec<Named> =
        options.starts.iter().map(|query| Named::resolve(query, graph)).collect::<Result<_, _>>()?;
    report.record("start", starts.iter().map(|named| crate::term::join(&named.triples)).collect::<Vec<_>>());
    let mut given =
        finalists::Given { starts: starts.into_iter().map(|named| named.pattern).collect(), resumed: Vec::new() };
    for (name, earlier) in &options.resume {
        given.resumed.extend(resumed_patterns(graph, &report, name, earlier, observer)?);
    }

    let context = Context::new(graph, &options.scope, observer);
    match given.resumed.extract_if(.., |pattern| !context.allows(pattern)).count() {
        0 => {}
        count => {
            observer.warn(&format!("--max-triples or --fixed-predicates leaves out {count} of the resumed patterns"))
        }
    }
    options.idle().for_each(|warning| observer.warn(warning));
    let scorers = Scorers::new(graph.store(), observer);
    let beginnings = [&given.starts[..], &given.resumed].concat();
    let findings = match (options.chain_length(), options.strategy) {
        (Some(0), _) => Findings::default(),
        (_, Strategy::Paper) => paper::anneal(&context, &scorers, &beginnings, options),
        (iterations, Strategy::Guided) => {
            let effort = Effort { chains: options.chains(), alpha: options.alpha, iterations, share: 1.0, stream: 0 };
            explore(&context, &scorers, &beginnings, &effort)
        }
    };
    Ok(ranks.map(|rank| {
        let (options, mut report) = (SearchOptions { rank, ..options.clone() }, report.clone());
        options.record(&mut report);
        let (motifs, refined) = finalists::select(&context, &scorers, &findings, &given, &options);
        report.run = findings.run.clone();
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
