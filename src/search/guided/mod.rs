//! The guided search: simulated annealing from seeds that the graph suggests, with moves that the code favours.
//!
//! Chains run side by side for an epoch, reading an archive that does not change meanwhile. Then their findings are
//! merged in a fixed order and idle chains get new starts. So threads cannot change the result.

mod archive;
mod chain;
mod minhash;
mod moves;
mod seeds;
mod survey;

use super::context::keep_best;
use super::{Context, Findings, Scored};
use crate::graph::Store;
use crate::pattern::Pattern;
use crate::random::{mix, seeded};
use crate::result::Run;
use crate::score::Scorers;
use archive::Archive;
use chain::{Chain, EpochContext, Evaluation};
use rayon::prelude::*;

/// The iterations of a chain in one epoch.
const EPOCH: u64 = 24;

pub(crate) struct Effort {
    pub chains: usize,
    pub alpha: f64,
    /// Of each chain. Without it, the clock ends the search, or else `share` of the default amount of work.
    pub iterations: Option<u64>,
    pub share: f64,
    /// Tells apart several searches that have one seed.
    pub stream: u64,
}

/// Searches the store of `scorers`. If that is large, the scores that come back are estimates from a sample.
pub(crate) fn explore(context: &Context<'_>, scorers: &Scorers<'_>, starts: &[Pattern], effort: &Effort) -> Findings {
    let (store, seed) = (scorers.store(), mix(context.scope.seed, effort.stream));
    let size = context.budget().thresholds.sample;
    if store.len() <= 2 * size {
        return anneal(context, scorers, starts, effort, seed);
    }
    context.observer.progress(&crate::Progress { stage: "Sampling", fraction: None, detail: "" });
    let sample = store.sample(size, &mut seeded(seed, 0));
    let sample_scorers = scorers.for_sample(&sample);
    let mut findings = anneal(context, &sample_scorers, starts, effort, seed);
    sample_scorers.record_limits(&mut findings.run);
    if !context.observer.interrupted() {
        correct(context, scorers, &sample, &mut findings, effort.share, seed);
    }
    findings
}

/// Scores the best of a sample's findings on the whole store, along with rare cycles, which a sample breaks.
fn correct(
    context: &Context<'_>,
    scorers: &Scorers<'_>,
    sample: &Store,
    findings: &mut Findings,
    share: f64,
    seed: u64,
) {
    const RESCORED: f64 = 32.0;
    const CYCLES_OF_EACH_LENGTH: usize = 2;
    let store = scorers.store();
    context.observer.progress(&crate::Progress {
        stage: "Checking",
        fraction: None,
        detail: "the sample's motifs on the whole graph",
    });
    let scale = store.len() as f64 / sample.len() as f64;
    findings.families.iter_mut().flatten().chain(&mut findings.kept).for_each(|scored| scored.log_factor *= scale);
    let cycles = seeds::cycles(&context.lasting(None), store, CYCLES_OF_EACH_LENGTH, &mut seeded(seed, 1))
        .into_iter()
        .flatten()
        .filter(|pattern| context.allows(pattern));
    let mut checked: Vec<Vec<Scored>> =
        findings.families.drain(..((RESCORED * share.sqrt()) as usize).min(findings.families.len())).collect();
    checked.extend(cycles.map(|pattern| vec![Scored { pattern, log_factor: 0.0 }]));
    let budget = context.steering_budget(store);
    checked.par_iter_mut().with_max_len(1).filter(|_| !context.observer.interrupted()).for_each(|family| {
        family[0].log_factor = scorers.with(|scorer| scorer.quick(&family[0].pattern, &budget)).log_factor;
    });
    checked.sort_by(|a, b| a[0].order(&b[0]));
    findings.kept.retain(|scored| checked.iter().all(|family| family[0].pattern != scored.pattern));
    findings.kept.extend(checked.iter().map(|family| family[0].clone()));
    keep_best(&mut findings.kept, usize::MAX);
    findings.families.splice(..0, checked);
}

/// The steps after which a search ends by default. A small graph has few patterns worth trying, and in a large one each
/// takes long, so this grows with the graph, but more slowly.
pub(crate) fn default_work(triples: usize) -> f64 {
    (4_000.0 * triples as f64).min(4e7 + 1_800.0 * triples as f64).max(2e6)
}

fn anneal(context: &Context<'_>, scorers: &Scorers<'_>, starts: &[Pattern], effort: &Effort, seed: u64) -> Findings {
    let store = scorers.store();
    let mut rng = seeded(seed, 2);
    let mut archive = Archive::default();
    let mut run = Run::default();
    let mut work = 0;

    let mut seeds = starts.to_vec();
    seeds.extend(seeds::seeds(context, store, &mut rng));
    // Seeds leave the chains some of the time. With none at all a few are still scored, to have something to report.
    let evaluate = |(place, pattern): (usize, &Pattern)| {
        (place < 8 || !context.has_used(0.4)).then(|| scorers.with(|scorer| Evaluation::new(context, scorer, pattern)))
    };
    let evaluations: Vec<Evaluation> = seeds.par_iter().enumerate().with_max_len(1).filter_map(evaluate).collect();
    let mut waiting: Vec<Scored> = evaluations.iter().map(|evaluation| evaluation.scored.clone()).collect();
    waiting[starts.len().min(evaluations.len())..].sort_by(Scored::order);
    let mut waiting = waiting.into_iter().map(|scored| scored.pattern);
    run.patterns_scored += evaluations.len() as u64;
    let seeding: u64 = evaluations.iter().map(|evaluation| evaluation.work).sum();
    archive.absorb(context, evaluations);

    let allowance = effort.share * default_work(store.len());
    let mut chains: Vec<Option<Chain>> = (0..effort.chains).map(|_| None).collect();
    let mut done = 0;
    loop {
        let by_effort = match (effort.iterations, context.time_used()) {
            (Some(iterations), _) => done as f64 / iterations as f64,
            (None, Some(_)) => 0.0,
            (None, None) => work as f64 / allowance,
        };
        let fraction = by_effort.max(context.time_used().unwrap_or(0.0));
        context.show_progress(fraction, archive.best());
        if by_effort >= 1.0 || context.must_stop() {
            run.cut_short = context.must_stop();
            break;
        }
        for (number, slot) in chains.iter_mut().enumerate().filter(|(_, slot)| slot.is_none()) {
            // Every other chain works through the seeds while they last; the rest go back to what has done well.
            let seed_pattern =
                if (number as u64 + done / EPOCH).is_multiple_of(2) || done == 0 { waiting.next() } else { None };
            let start = seed_pattern.or_else(|| archive.revisit(&mut rng)).or_else(|| waiting.next());
            let start = start.unwrap_or_else(|| seeds::random_triple(store, &mut rng));
            *slot = Some(Chain::new(start, seeded(mix(seed, done), 3 + number as u64)));
        }
        // A brief search has brief epochs, so that its chains still learn from each other.
        let length = effort
            .iterations
            .map_or(if effort.share < 0.1 { EPOCH / 3 } else { EPOCH }, |iterations| EPOCH.min(iterations - done));
        let shared = EpochContext { context, archive: &archive, alpha: effort.alpha, cooled: fraction };
        let running = chains.par_iter_mut().with_max_len(1).flatten();
        let epochs: Vec<chain::Epoch> =
            running.map(|chain| scorers.with(|scorer| chain.run(&shared, scorer, length))).collect();
        done += length;
        let mut evaluations = Vec::new();
        for (slot, epoch) in chains.iter_mut().zip(epochs) {
            run.iterations += epoch.iterations;
            work += epoch.work;
            evaluations.extend(epoch.evaluations);
            slot.take_if(|_| !epoch.improved);
        }
        run.patterns_scored += evaluations.len() as u64;
        archive.absorb(context, evaluations);
    }
    archive.into_findings(run, work + seeding)
}
