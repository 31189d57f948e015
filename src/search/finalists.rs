//! Patterns with their true scores, and the rows that they become.

use super::cover::{Above, Cover};
use super::{Context, Scored};
use crate::Progress;
use crate::pattern::{Named, Pattern};
use crate::result::{Motif, Variant};
use crate::score::{Scorer, Scorers, in_order};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, PoisonError};

/// A pattern with the refined choice of its instances.
pub(super) struct Finalist {
    pub scored: Scored,
    /// Its frequency is only a lower bound until `count` has run.
    pub motif: Motif,
    counted: bool,
    pub cover: Cover,
    pub footprint: Cover,
    /// The user asked for it, so it has a row whatever it scores.
    pub is_start: bool,
}

/// What to make of a pattern.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Treatment {
    Start,
    AsItIs,
    /// A plainer pattern may stand in for it.
    Plainest,
}

/// A finalist's place, and those of the finalists that are folded under it.
pub(super) type Row = (usize, Vec<usize>);

impl Finalist {
    fn new(
        context: &Context<'_>,
        scorer: &mut Scorer<'_>,
        pattern: &Pattern,
        treatment: Treatment,
        folds: bool,
    ) -> Self {
        let (pattern, choice) = match treatment {
            Treatment::Plainest => context.refine_plainest(scorer, pattern),
            _ => (pattern.clone(), scorer.refine(pattern, &context.budget())),
        };
        let frequency = choice.matches.map_or((choice.instances.len() as u64, false), |matches| (matches, true));
        let cover = |kind: fn(&Pattern, &[u32], usize) -> Cover| {
            folds.then(|| kind(&pattern, choice.instances.covered(), scorer.store().len()))
        };
        Self {
            motif: choice.describe(context.graph, &Named::new(&pattern, context.graph), frequency),
            counted: frequency.1,
            cover: cover(Cover::exact).unwrap_or_default(),
            footprint: cover(Cover::footprint).unwrap_or_default(),
            is_start: treatment == Treatment::Start,
            scored: Scored { pattern, log_factor: choice.log_factor },
        }
    }

    /// Past the deadline the number of instances has to do as a lower bound.
    pub fn count(&mut self, context: &Context<'_>, scorers: &Scorers<'_>) {
        if !std::mem::replace(&mut self.counted, true) && !context.is_overdue() {
            let (count, exact) = scorers.with(|scorer| scorer.count(&self.scored.pattern, &context.counting_budget()));
            (self.motif.frequency, self.motif.frequency_exact) = (count.max(self.motif.instances), exact);
        }
    }
}

/// Refines patterns, the first ones first. Past the deadline only the very first and the user's are still refined.
pub(super) fn refine(
    context: &Context<'_>,
    scorers: &Scorers<'_>,
    patterns: &[(&Pattern, Treatment)],
    is_first: bool,
    folds: bool,
) -> Vec<Finalist> {
    let next = AtomicUsize::new(0);
    let refine = |&(pattern, treatment): &(&Pattern, Treatment)| {
        let fraction = Some(next.fetch_add(1, Ordering::Relaxed) as f64 / patterns.len() as f64);
        context.observer.progress(&Progress { stage: "Refining", fraction, detail: "" });
        let is_due = (is_first && pattern == patterns[0].0) || treatment == Treatment::Start || !context.is_overdue();
        is_due.then(|| scorers.with(|scorer| Finalist::new(context, scorer, pattern, treatment, folds)))
    };
    in_order(patterns, scorers.store(), refine).into_iter().flatten().collect()
}

/// The first `top` rows and the user's starts. What is not new is folded under the row above it that it overlaps most.
pub(super) fn fold(finalists: &[Finalist], top: usize, max_overlap: Option<f64>) -> Vec<Row> {
    let (mut rows, mut above) = (Vec::<Row>::new(), max_overlap.map(Above::new));
    for (place, finalist) in finalists.iter().enumerate() {
        let is_new = above.as_ref().is_none_or(|above| above.admits(&finalist.cover));
        if finalist.is_start || (is_new && rows.len() < top) {
            above.iter_mut().for_each(|above| above.add(&finalist.cover));
            rows.push((place, Vec::new()));
        } else if !is_new {
            let comparable =
                rows.iter_mut().rev().filter(|row| finalists[row.0].cover.is_fixed || !finalist.cover.is_fixed);
            comparable
                .max_by_key(|row| finalists[row.0].cover.shared(&finalist.cover))
                .into_iter()
                .for_each(|row| row.1.push(place));
        }
    }
    rows
}

/// Counts the matches of the rows, and writes them out.
pub(super) fn into_motifs(
    context: &Context<'_>,
    scorers: &Scorers<'_>,
    mut finalists: Vec<Finalist>,
    rows: &[Row],
) -> Vec<Motif> {
    context.observer.progress(&Progress { stage: "Counting", fraction: None, detail: "" });
    let shown = finalists.iter_mut().enumerate().filter(|(place, _)| rows.iter().any(|row| row.0 == *place));
    let mut shown: Vec<&mut Finalist> = shown.map(|(_, finalist)| finalist).collect();
    // Large patterns take longest, but under a deadline the first rows matter most.
    if context.time_left().is_none() {
        shown.sort_by_key(|finalist| std::cmp::Reverse(finalist.scored.pattern.len()));
    }
    let shown: Vec<Mutex<&mut Finalist>> = shown.into_iter().map(Mutex::new).collect();
    in_order(&shown, scorers.store(), |it| it.lock().unwrap_or_else(PoisonError::into_inner).count(context, scorers));
    let variant = |&place: &usize| {
        let Motif { pattern, triples, log_factor, .. } = &finalists[place].motif;
        Variant { pattern: pattern.clone(), triples: triples.clone(), log_factor: *log_factor }
    };
    rows.iter()
        .map(|(leader, folded)| Motif {
            variants: Some(folded.iter().map(variant).collect()),
            ..finalists[*leader].motif.clone()
        })
        .collect()
}
