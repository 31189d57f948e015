//! The guided search: simulated annealing from seeds that the graph suggests, with moves that the code favours.
//!
//! Chains run side by side for an epoch, reading an archive that does not change meanwhile. Then their findings are
//! merged in a fixed order and idle chains get new starts. So threads cannot change the result.

mod archive;
mod chain;
mod grow;
mod moves;
mod seeds;
mod survey;

pub(super) use chain::Evaluation;
pub(crate) use seeds::few_seeds;

use super::{Context, Findings, Scored};
use crate::bitset::BitSet;
use crate::pattern::Pattern;
use crate::random::{mix, seeded};
use crate::result::Run;
use crate::score::{Scorers, in_order};
use archive::Archive;
use chain::{Chain, EpochContext};
use std::sync::{Mutex, PoisonError};

/// The most iterations of a chain in one epoch. A chain that does as many in vain starts again.
const EPOCH: u64 = 24;
/// A chain's share of the work is cut into this many epochs. Chains overrun it, so there are fewer, but at least these.
const EPOCHS: f64 = 32.0;
const LEAST_EPOCHS: f64 = 12.0;
/// About the work of looking around a first pattern.
const SETTING_OUT: u64 = 40_000;
/// The list has improved if its worth has risen by this share.
const IMPROVEMENT: f64 = 0.002;
/// The share of the default work that is done before a search may end for lack of improvement.
const LEAST_SHARE: f64 = 0.3;

#[derive(Clone, Copy)]
pub(crate) struct Effort {
    pub chains: usize,
    pub alpha: f64,
    pub max_overlap: f64,
    /// Of each chain. Without it, the clock ends the search, or else it ends when it has ceased to improve.
    pub iterations: Option<u64>,
    /// The most steps, where neither iterations nor a clock are given.
    pub work: f64,
    /// Tells apart several searches that have one seed.
    pub stream: u64,
}

/// The most steps of a default search. A small graph has few patterns worth trying, and in a large one each takes long,
/// so this grows with the graph, but more slowly.
pub(crate) fn default_work(triples: usize) -> f64 {
    let triples = triples as f64;
    (1_200.0 * triples).min(2e7 + 560.0 * triples).min(1.8e8 + 100.0 * triples).min(3e8 + 10.0 * triples).max(2e6)
}

/// Searches the store of `scorers`. A large one is first searched through a sample. What that finds goes on growing in
/// the whole store, beside the seeds that a sample misses: rare relations, values and cycles.
pub(crate) fn explore(context: &Context<'_>, scorers: &Scorers<'_>, starts: &[Pattern], effort: &Effort) -> Findings {
    const SAMPLE_SHARE: f64 = 0.45;
    let (store, size) = (scorers.store(), context.budget().thresholds.sample);
    let rng = |stream: u64| seeded(mix(context.scope.seed, effort.stream), stream);
    if store.len() <= 2 * size {
        return anneal(context, scorers, starts, seeds::seeds(context, store, &mut rng(0)), effort);
    }
    let part = |share: f64| Effort { work: share * effort.work, stream: effort.stream + 1, ..*effort };
    let sampled = explore_sample(
        &context.for_share(SAMPLE_SHARE),
        scorers,
        &BitSet::new(store.len()),
        starts,
        &part(SAMPLE_SHARE),
    );
    let mut carried = starts.to_vec();
    let (scale, mut left) = (store.len() as f64 / size as f64, 0.2 * effort.work);
    for candidate in sampled.in_list_order(effort.max_overlap).take(effort.chains / 2) {
        carried.extend((left > 0.0).then(|| candidate.scored.pattern.clone()));
        left -= 3.0 * scale * candidate.covered as f64;
    }
    let seeds =
        if context.must_stop() { Vec::new() } else { seeds::rare(context, store, 0.1 * effort.work, &mut rng(1)) };
    let mut findings = anneal(context, scorers, &carried, seeds, &part(1.0 - SAMPLE_SHARE));
    findings.add_work_of(&sampled);
    findings
}

/// Searches a sample of the triples that are not `covered`. The scores that come back are the sample's.
pub(crate) fn explore_sample(
    context: &Context<'_>,
    scorers: &Scorers<'_>,
    covered: &BitSet,
    starts: &[Pattern],
    effort: &Effort,
) -> Findings {
    context.observer.progress(&crate::Progress { stage: "Sampling", fraction: None, detail: "" });
    let mut rng = seeded(mix(context.scope.seed, effort.stream), 2);
    let sample = scorers.store().sample(context.budget().thresholds.sample, covered, &mut rng);
    let sample_scorers = scorers.for_sample(&sample);
    let mut findings = anneal(context, &sample_scorers, starts, seeds::seeds(context, &sample, &mut rng), effort);
    sample_scorers.record_limits(&mut findings.run);
    findings
}

/// Anneals from `starts` in their order, and then from the best of `seeds`.
pub(crate) fn anneal(
    context: &Context<'_>,
    scorers: &Scorers<'_>,
    starts: &[Pattern],
    seeds: Vec<Pattern>,
    effort: &Effort,
) -> Findings {
    let (store, seed) = (scorers.store(), mix(context.scope.seed, effort.stream));
    let (mut rng, mut archive, mut run) = (seeded(seed, 3), Archive::default(), Run::default());

    // Seeds leave the chains some of the time. With none at all one is still scored, to have something to report.
    let all: Vec<(usize, &Pattern)> = starts.iter().chain(&seeds).enumerate().collect();
    let evaluate = |&(place, pattern): &(usize, &Pattern)| {
        (place < 1 || !context.has_used(0.4)).then(|| scorers.with(|scorer| Evaluation::new(context, scorer, pattern)))
    };
    let evaluations: Vec<Evaluation> = in_order(&all, store, evaluate).into_iter().flatten().collect();
    let mut waiting: Vec<Scored> = evaluations.iter().map(|evaluation| evaluation.scored.clone()).collect();
    waiting[starts.len().min(evaluations.len())..].sort_by(Scored::order);
    let mut waiting = waiting.into_iter().map(|scored| scored.pattern);
    run.patterns_scored += evaluations.len() as u64;
    let seeding: u64 = evaluations.iter().map(|evaluation| evaluation.work).sum();
    archive.absorb(context, evaluations, effort.max_overlap);

    let mut chains: Vec<Option<Chain>> = Vec::new();
    // The work of a chain's last epoch, on average.
    let mut piece = (seeding / all.len().max(1) as u64 + SETTING_OUT) as f64;
    let (mut work, mut improved_at, mut worth) = (0, 0.0, 0.0);
    for epoch in 0u64.. {
        let by_work = work as f64 / effort.work;
        if archive.worth() > (1.0 + IMPROVEMENT) * worth {
            (improved_at, worth) = (by_work, archive.worth());
        }
        let by_effort = match (effort.iterations, context.time_used()) {
            (Some(iterations), _) => (epoch * EPOCH) as f64 / iterations as f64,
            (None, Some(_)) => 0.0,
            (None, None) if by_work > (2.0 * improved_at).max(LEAST_SHARE) && waiting.len() == 0 => 1.0,
            (None, None) => by_work,
        };
        let fraction = by_effort.max(context.time_used().unwrap_or(0.0));
        context.show_progress(fraction, archive.best());
        if by_effort >= 1.0 || context.must_stop() {
            run.cut_short = context.must_stop();
            break;
        }

        // Where one iteration takes long, fewer chains run, so that there are still enough epochs.
        let allowed = effort.work * context.time_used().map_or(1.0, |used| (by_work / used.max(0.05)).max(0.1));
        let count = if effort.iterations.is_some() {
            effort.chains
        } else {
            ((allowed / LEAST_EPOCHS / piece) as usize).max(2).min(effort.chains)
        };
        chains.sort_by_key(Option::is_none);
        chains.resize_with(count, || None);
        // Half of the idle chains work through the seeds while they last; the rest go back to what has done well.
        let idle = chains.iter().filter(|chain| chain.is_none()).count();
        let revisits = if epoch == 0 { 0 } else { (idle + (epoch % 2) as usize) / 2 };
        let mut revisited = archive.revisit(revisits.max(idle.saturating_sub(waiting.len())), &mut rng).into_iter();
        for (number, slot) in chains.iter_mut().enumerate().filter(|(_, slot)| slot.is_none()) {
            let own = seeded(mix(seed, epoch), 4 + number as u64);
            *slot = Some(match revisited.next() {
                Some((candidate, moves)) => Chain::resuming(candidate, moves, own),
                None => Chain::new(waiting.next().unwrap_or_else(|| seeds::random_triple(store, &mut rng)), own),
            });
        }
        let quantum = (allowed.min(effort.work) / EPOCHS / count as f64).max(1.0) as u64;
        let (iterations, most_work) =
            effort.iterations.map_or((EPOCH, quantum), |all| (EPOCH.min(all - epoch * EPOCH), u64::MAX));
        let shared = EpochContext {
            context,
            archive: &archive,
            alpha: effort.alpha,
            cooled: fraction,
            iterations,
            work: most_work,
        };
        chains.sort_by_key(|chain| std::cmp::Reverse(chain.as_ref().map(Chain::weight)));
        let slots: Vec<Mutex<&mut Option<Chain>>> = chains.iter_mut().map(Mutex::new).collect();
        let run_chain = |slot: &Mutex<&mut Option<Chain>>| {
            let mut slot = slot.lock().unwrap_or_else(PoisonError::into_inner);
            let chain = slot.as_mut().filter(|_| !context.must_stop())?;
            let done = scorers.with(|scorer| chain.run(&shared, scorer));
            slot.take_if(|chain| {
                chain.stalled.0 >= EPOCH || (chain.stalled.0 >= 2 && chain.stalled.1 / 3 >= most_work)
            });
            Some(done)
        };
        let epochs: Vec<chain::Epoch> = in_order(&slots, store, run_chain).into_iter().flatten().collect();
        piece = epochs.iter().map(|epoch| epoch.work).sum::<u64>() as f64 / count as f64;
        run.iterations += epochs.iter().map(|epoch| epoch.iterations).sum::<u64>();
        work += epochs.iter().map(|epoch| epoch.work).sum::<u64>();
        let evaluations: Vec<Evaluation> = epochs.into_iter().flat_map(|epoch| epoch.evaluations).collect();
        run.patterns_scored += evaluations.len() as u64;
        archive.absorb(context, evaluations, effort.max_overlap);
    }
    let (kept, families) = archive.into_parts();
    Findings { run: Run { positive: kept.len() as u64, ..run }, kept, families, work: work + seeding }
}
