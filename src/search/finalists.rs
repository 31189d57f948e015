//! From a strategy's quick scores to the rows of a result: refine, fold near-duplicates, rank and count.

use super::overlap::{Overlap, SizeAndSaving};
use super::{Context, Findings, Rank, Scored, SearchOptions, Strategy};
use crate::Progress;
use crate::bitset::BitSet;
use crate::pattern::{Named, Pattern};
use crate::result::{Motif, Variant};
use crate::score::{Scorer, Scorers};
use foldhash::HashSet;
use rayon::prelude::*;
use std::cmp::Reverse;
use std::sync::atomic::{AtomicUsize, Ordering};

/// Patterns that the user supplied. All are refined, and starts are shown even if they do not compress.
pub(super) struct Given {
    pub starts: Vec<Pattern>,
    pub resumed: Vec<Pattern>,
}

impl Given {
    fn contains(&self, pattern: &Pattern) -> bool {
        self.starts.contains(pattern) || self.resumed.contains(pattern)
    }
}

struct Finalist {
    scored: Scored,
    /// Its frequency is only a lower bound until `count` has run.
    motif: Motif,
    counted: bool,
    covered: BitSet,
}

/// The rows, and the number of patterns that were refined for them.
pub(super) fn select(
    context: &Context<'_>,
    scorers: &Scorers<'_>,
    findings: &Findings,
    given: &Given,
    options: &SearchOptions,
) -> (Vec<Motif>, u64) {
    let guided = options.strategy == Strategy::Guided;
    let folds = guided && !options.keep_variants;
    let mut groups: Vec<&[Scored]> = match folds && options.rank == Rank::Score {
        true => findings.families.iter().map(Vec::as_slice).collect(),
        false => findings.kept.chunks(1).collect(),
    };
    groups.retain(|group| !guided || group[0].log_factor > 0.0);
    if options.rank == Rank::Frequency {
        sort_by_frequency(context, scorers, &mut groups);
    }

    let mut seen: HashSet<&Pattern> = HashSet::default();
    let mut batch: Vec<&Pattern> = given.starts.iter().chain(&given.resumed).collect();
    let mut finalists: Vec<Finalist> = Vec::new();
    let mut waiting = groups.into_iter();
    let mut rows = Vec::new();
    while rows.len() < options.top && (waiting.len() > 0 || !batch.is_empty()) {
        // Refining can lift a score by a fifth, so more patterns are refined than there are rows.
        let hurried = context.observer.interrupted() || scorers.store().len() > context.budget().thresholds.large;
        let missing = options.top - rows.len();
        let wanted = if hurried { missing } else { missing.saturating_add(missing / 4 + 3) };
        for (place, group) in waiting.by_ref().take(wanted).enumerate() {
            let members = if hurried || place >= missing { &group[..1] } else { group };
            batch.extend(members.iter().map(|member| &member.pattern));
        }
        batch.retain(|&pattern| seen.insert(pattern));
        let done = AtomicUsize::new(0);
        finalists.par_extend(batch.par_iter().with_max_len(1).filter_map(|&pattern| {
            let place = done.fetch_add(1, Ordering::Relaxed);
            context.observer.progress(&Progress {
                stage: "Refining",
                fraction: Some(place as f64 / batch.len() as f64),
                detail: "",
            });
            let is_start = given.starts.contains(pattern);
            let mut finalist =
                scorers.with(|scorer| Finalist::new(context, scorer, pattern, guided && !is_start, folds));
            if options.rank == Rank::Frequency {
                finalist.count(context, scorers);
            }
            (!guided || is_start || finalist.scored.log_factor > 0.0).then_some(finalist)
        }));
        batch.clear();
        finalists.sort_by(|a, b| a.scored.order(&b.scored));
        finalists.dedup_by(|a, b| a.scored.pattern == b.scored.pattern);
        if options.rank == Rank::Frequency {
            finalists.sort_by_key(|finalist| Reverse(finalist.motif.frequency));
        }
        rows = fold(&finalists, folds, given);
    }

    let mut places = 0..;
    rows.retain(|&(leader, _)| {
        places.next() < Some(options.top) || given.starts.contains(&finalists[leader].scored.pattern)
    });
    context.observer.progress(&Progress { stage: "Counting", fraction: None, detail: "" });
    let shown = finalists
        .par_iter_mut()
        .enumerate()
        .with_max_len(1)
        .filter(|(i, _)| rows.iter().any(|(leader, _)| leader == i));
    shown.for_each(|(_, finalist)| finalist.count(context, scorers));
    let motifs = rows.iter().map(|(leader, variants)| {
        let variant = |&i: &usize| {
            let Motif { pattern, triples, log_factor, .. } = &finalists[i].motif;
            Variant { pattern: pattern.clone(), triples: triples.clone(), log_factor: *log_factor }
        };
        Motif { variants: Some(variants.iter().map(variant).collect()), ..finalists[*leader].motif.clone() }
    });
    (motifs.collect(), seen.len() as u64)
}

/// Counts for a few passes over the graph, which is enough to tell the most frequent.
fn sort_by_frequency(context: &Context<'_>, scorers: &Scorers<'_>, groups: &mut Vec<&[Scored]>) {
    context.observer.progress(&Progress { stage: "Counting", fraction: None, detail: "" });
    let budget = context.budget().at_most(20_000 + 2 * scorers.store().len() as u64);
    let count = |pattern: &Pattern| match context.observer.interrupted() {
        true => 0,
        false => scorers.with(|scorer| scorer.count(pattern, &budget).0),
    };
    let mut counted: Vec<(u64, &[Scored])> =
        groups.par_iter().map(|&group| (count(&group[0].pattern), group)).collect();
    counted.sort_by_key(|&(count, _)| Reverse(count));
    *groups = counted.into_iter().map(|(_, group)| group).collect();
}

/// Each row's finalist, and those that are its variants. `finalists` are best first. A restatement gets no row,
/// unless the user gave it.
fn fold(finalists: &[Finalist], folds: bool, given: &Given) -> Vec<(usize, Vec<usize>)> {
    let mut rows: Vec<(usize, Vec<usize>)> = Vec::new();
    for (i, finalist) in finalists.iter().enumerate() {
        let overlap = |leader: usize| {
            let leader = &finalists[leader];
            let [lesser, better] =
                [finalist, leader].map(|one| SizeAndSaving::new(&one.scored, one.motif.covered_triples as usize));
            if folds { Overlap::of(finalist.covered.compare(&leader.covered), lesser, better) } else { Overlap::Other }
        };
        if given.starts.contains(&finalist.scored.pattern) {
            rows.push((i, Vec::new()));
        } else if let Some((_, variants)) = rows.iter_mut().find(|row| overlap(row.0) == Overlap::Variant) {
            variants.push(i);
        } else if given.contains(&finalist.scored.pattern) || rows.iter().all(|row| overlap(row.0) == Overlap::Other) {
            rows.push((i, Vec::new()));
        }
    }
    rows
}

impl Finalist {
    fn new(
        context: &Context<'_>,
        scorer: &mut Scorer<'_>,
        pattern: &Pattern,
        fixes_constants: bool,
        folds: bool,
    ) -> Self {
        let (pattern, choice) = match fixes_constants {
            true => context.refine_with_constants(scorer, pattern),
            false => (pattern.clone(), scorer.refine(pattern, &context.budget())),
        };
        let frequency = choice.matches.map_or((choice.instances.len() as u64, false), |matches| (matches, true));
        Self {
            motif: choice.describe(context.graph, &Named::new(&pattern, context.graph), frequency),
            counted: frequency.1,
            covered: if folds {
                BitSet::of(scorer.store().len(), choice.instances.covered())
            } else {
                BitSet::default()
            },
            scored: Scored { pattern, log_factor: choice.log_factor },
        }
    }

    fn count(&mut self, context: &Context<'_>, scorers: &Scorers<'_>) {
        if !std::mem::replace(&mut self.counted, true) {
            let (count, exact) = scorers.with(|scorer| scorer.count(&self.scored.pattern, &context.budget()));
            (self.motif.frequency, self.motif.frequency_exact) = (count.max(self.motif.instances), exact);
        }
    }
}
