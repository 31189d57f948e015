//! The rows of a search that takes its kept patterns as they come: the paper's, or one by frequency or without folding.

use super::finalists::{self, Finalist, Treatment};
use super::{Context, Given, Rank, Scored, SearchOptions, Strategy};
use crate::Progress;
use crate::pattern::Pattern;
use crate::result::Motif;
use crate::score::Scorers;
use foldhash::HashSet;
use rayon::prelude::*;
use std::cmp::Reverse;

/// However many rows are still missing, at most this many times `top` patterns are refined for them.
const MOST_TRIES: usize = 10;

/// The rows, and the number of patterns that were refined for them.
pub(super) fn rank(
    context: &Context<'_>,
    scorers: &Scorers<'_>,
    kept: &[Scored],
    given: &Given,
    options: &SearchOptions,
) -> (Vec<Motif>, u64) {
    let (guided, by_frequency) = (options.strategy == Strategy::Guided, options.rank == Rank::Frequency);
    let (treatment, max_overlap) = (if guided { Treatment::Plainest } else { Treatment::AsItIs }, options.folding());
    let mut waiting: Vec<&Pattern> =
        kept.iter().map(|scored| &scored.pattern).filter(|pattern| context.lists(pattern)).collect();
    if by_frequency {
        sort_by_frequency(&context.for_share(0.5), scorers, &mut waiting);
    }
    waiting.truncate(options.top.saturating_mul(MOST_TRIES).max(100));

    let (mut seen, mut waiting) = (HashSet::default(), waiting.into_iter());
    let mut batch = given.treated(treatment);
    let (mut finalists, mut rows) = (Vec::<Finalist>::new(), Vec::new());
    while rows.len() < options.top && (waiting.len() > 0 || !batch.is_empty()) {
        // Refining can lift a score by a fifth, so more patterns are refined than there are rows.
        let hurried = context.observer.interrupted() || scorers.store().len() > context.budget().thresholds.large;
        let missing = options.top - rows.len();
        let wanted = match (hurried, guided && by_frequency) {
            (true, _) => missing,
            // The rough count of a large pattern is only a lower bound.
            (_, true) => waiting.len(),
            _ => missing.saturating_add(missing / 4 + 3),
        };
        batch.extend(waiting.by_ref().take(wanted).map(|pattern| (pattern, treatment)));
        batch.retain(|&(pattern, _)| seen.insert(pattern));
        let mut refined = finalists::refine(
            context,
            scorers,
            &std::mem::take(&mut batch),
            finalists.is_empty(),
            max_overlap.is_some(),
        );
        refined.retain(|finalist| {
            !guided
                || finalist.is_start
                || (finalist.scored.log_factor > 0.0 && context.lists(&finalist.scored.pattern))
        });
        refined
            .par_iter_mut()
            .with_max_len(1)
            .filter(|_| by_frequency)
            .for_each(|finalist| finalist.count(context, scorers));
        finalists.extend(refined);
        finalists.sort_by(|a, b| a.scored.order(&b.scored));
        finalists.dedup_by(|a, b| a.scored.pattern == b.scored.pattern);
        if by_frequency {
            finalists.sort_by_key(|finalist| Reverse(finalist.motif.frequency));
        }
        rows = finalists::fold(&finalists, options.top, max_overlap);
    }
    (finalists::into_motifs(context, scorers, finalists, &rows), seen.len() as u64)
}

/// Counts for a few passes over the graph, which is enough to tell the most frequent.
fn sort_by_frequency(context: &Context<'_>, scorers: &Scorers<'_>, patterns: &mut Vec<&Pattern>) {
    context.observer.progress(&Progress { stage: "Counting", fraction: None, detail: "" });
    let budget = context.budget().at_most(20_000 + 2 * scorers.store().len() as u64);
    let count = |pattern: &Pattern| {
        if context.must_stop() { 0 } else { scorers.with(|scorer| scorer.count(pattern, &budget).0) }
    };
    let mut counted: Vec<(u64, &Pattern)> = patterns.par_iter().map(|&pattern| (count(pattern), pattern)).collect();
    counted.sort_by_key(|&(count, _)| Reverse(count));
    *patterns = counted.into_iter().map(|(_, pattern)| pattern).collect();
}
