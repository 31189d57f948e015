//! Builds a set of motifs: greedy additions, then drops and swaps while they shorten the code.
//!
//! The motif that gains most often takes triples that a sharper motif would have paid more for. So besides the plain
//! greedy set, others are built in which a motif must first pay a price for each triple that it covers.

use super::set::{LEAST_GAIN, Member, MotifSet};
use crate::code;
use crate::pattern::Pattern;
use crate::random::{Rng, RngExt, SliceRandom, seeded};
use crate::result::Run;
use crate::score::{Baseline, Scorers};
use crate::search::{Context, Effort, default_work, explore};
use crate::{Observer, Progress};
use rayon::prelude::*;
use std::sync::Arc;

/// Shares of a default search's work: for the very first motif, for the rest of the plain set, for a motif of a priced
/// set, for a swap, and for the whole summary.
const FIRST_EFFORT: f64 = 0.4;
const PLAIN_EFFORT: f64 = 0.12;
const PRICED_EFFORT: f64 = 0.04;
const SWAP_EFFORT: f64 = 0.03;
const TOTAL_EFFORT: f64 = 2.2;
/// By the last motif that a set has room for, the price has fallen to this share.
const LAST_PRICE: f64 = 0.05;
/// The best patterns of a search that are refined, and those that the next search starts from.
const REFINED: usize = 4;
const REMEMBERED: usize = 16;

/// Hides the progress of a single search, and stops it when the summary must.
struct Inner<'a>(Context<'a>);

impl Observer for Inner<'_> {
    fn interrupted(&self) -> bool {
        self.0.must_stop()
    }
}

pub(super) struct Builder<'a> {
    context: Context<'a>,
    max_motifs: usize,
    best: MotifSet<'a>,
    /// The runners-up of the last search.
    remembered: Vec<Pattern>,
    rng: Rng,
    work: u64,
    run: Run,
}

pub(super) fn build(context: Context<'_>, max_motifs: usize) -> (MotifSet<'_>, Run) {
    let empty = MotifSet::new(context.graph.store(), Vec::new());
    let rng = seeded(context.scope.seed, u64::MAX);
    let mut builder =
        Builder { context, max_motifs, best: empty.clone(), remembered: Vec::new(), rng, work: 0, run: Run::default() };
    builder.attempt(empty.clone(), PLAIN_EFFORT, 0.0);
    if !builder.best.members().is_empty() {
        // What a triple is worth on average is the first price to try, and how that goes suggests the second.
        let worth = builder.best.saving() / builder.best.covered() as f64;
        let pays = builder.attempt(empty.clone(), PRICED_EFFORT, worth);
        let mut price = worth * if pays { 1.5 } else { 0.4 };
        while builder.used() < 1.0 {
            builder.attempt(empty.clone(), PRICED_EFFORT, price);
            while builder.swap_each(worth) {}
            price = worth * builder.rng.random_range(0.0..if pays { 2.0 } else { 0.6 });
        }
    }
    builder.run.cut_short |= context.must_stop();
    (builder.best.by_gain().unwrap_or(builder.best), builder.run)
}

impl<'a> Builder<'a> {
    /// The part of the time, or else of the work, that is spent.
    fn used(&self) -> f64 {
        let by_work = || self.work as f64 / (TOTAL_EFFORT * default_work(self.best.store().len()));
        if self.context.must_stop() { 1.0 } else { self.context.time_used().unwrap_or_else(by_work) }
    }

    /// Drops each member in turn, now and then with another, and fills the gap afresh. Returns whether that helped.
    fn swap_each(&mut self, worth: f64) -> bool {
        let before = self.best.saving();
        let mut members = self.best.members().to_vec();
        members.shuffle(&mut self.rng);
        for member in members {
            let Some(place) = self.best.members().iter().position(|other| Arc::ptr_eq(other, &member)) else {
                continue;
            };
            if self.used() >= 1.0 {
                return false;
            }
            let (other, price) = match self.rng.random_bool(0.5) {
                true => (self.rng.random_range(0..self.best.members().len()), worth * self.rng.random::<f64>()),
                false => (place, 0.0),
            };
            self.attempt(self.best.only(|kept| kept != place && kept != other), SWAP_EFFORT, price);
        }
        self.best.saving() >= before + LEAST_GAIN
    }

    /// Adds motifs to `set` while one gains enough, and keeps the outcome if it is the best so far. Returns whether it is.
    fn attempt(&mut self, mut set: MotifSet<'a>, share: f64, mut price: f64) -> bool {
        let decay = LAST_PRICE.powf(1.0 / (self.max_motifs - set.members().len()).min(40) as f64);
        let before = self.best.saving();
        // Even with no time at all there is one addition, so that there is something to report.
        while set.members().len() < self.max_motifs && (self.work == 0 || !self.context.must_stop()) {
            if set.members().len() + 1 == self.max_motifs {
                price = 0.0;
            }
            let larger = self
                .best_addition(&set, if self.work == 0 { FIRST_EFFORT } else { share }, price)
                .map(|member| set.with(member));
            match larger.filter(|larger| larger.saving() >= set.saving() + LEAST_GAIN) {
                Some(larger) => (set, price) = (larger, price * decay),
                None if price > 0.0 => price = if price > 1.0 { price / 2.0 } else { 0.0 },
                None => break,
            }
            self.show(if set.saving() > before { &set } else { &self.best });
        }
        if set.saving() > before + 0.01
            && let Some(tidy) = set.gains_enough().then(|| set.clone()).or_else(|| set.by_gain())
        {
            self.best = tidy;
        }
        self.best.saving() > before
    }

    fn show(&self, set: &MotifSet<'_>) {
        let (motifs, share) = (set.members().len(), 100.0 * set.covered() as f64 / set.store().len() as f64);
        let detail = format!("best so far: {motifs} motifs that cover {share:.0}% of the triples");
        self.context.observer.progress(&Progress {
            stage: "Searching",
            fraction: Some(self.used().min(1.0)),
            detail: &detail,
        });
    }

    /// Searches afresh on the triples that `set` leaves.
    fn best_addition(&mut self, set: &MotifSet<'a>, share: f64, price: f64) -> Option<Member> {
        self.work += set.store().len() as u64;
        let uncovered = Some(set.uncovered()).filter(|uncovered| !uncovered.is_empty())?;
        let store = set.store().subset(&uncovered);
        let bits = code::dimensions_bits(store.node_count(), store.len(), store.relation_count())
            + code::template_bits(store.degrees());
        let scorers = Scorers::against(&store, Baseline { bits, price }, self.context.observer);
        let inner = Inner(self.context);
        let context = Context::new(self.context.graph, self.context.scope, &inner).lasting(None);

        let mut starts = std::mem::take(&mut self.remembered);
        let is_absent = |member: &&Arc<Member>| set.members().iter().all(|other| !Arc::ptr_eq(other, member));
        starts.extend(self.best.members().iter().filter(is_absent).map(|member| member.pattern.clone()));
        let effort = Effort { chains: 6, alpha: 0.5, iterations: None, share, stream: self.rng.random() };
        let findings = explore(&context, &scorers, &starts, &effort);
        // Indexing the remainder and refining take about as long as a few steps for each triple.
        self.work += findings.work + (store.node_range() + 8 * store.len()) as u64;
        self.run.iterations += findings.run.iterations;
        self.run.patterns_scored += findings.run.patterns_scored;
        self.remembered = findings.families.iter().take(REMEMBERED).map(|family| family[0].pattern.clone()).collect();

        let variant = findings.families.first().and_then(|family| family.get(1)).map(|scored| &scored.pattern);
        let candidates: Vec<&Pattern> = self.remembered.iter().take(REFINED - 1).chain(variant).collect();
        let refine = |pattern: &&Pattern| scorers.with(|scorer| context.refine_with_constants(scorer, pattern));
        let refined: Vec<_> = candidates.par_iter().with_max_len(1).map(refine).collect();
        scorers.record_limits(&mut self.run);
        let (pattern, mut choice) = refined.into_iter().max_by(|a, b| a.1.log_factor.total_cmp(&b.1.log_factor))?;
        choice.instances.renumber_triples(&uncovered);
        Some(Member {
            pattern,
            instances: choice.instances,
            own_bits: choice.bits.pattern + choice.bits.instances,
            complete: choice.complete,
        })
    }
}
