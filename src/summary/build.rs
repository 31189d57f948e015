//! Builds a set of motifs: greedily at first, then by many refills side by side, of which those that help are kept.
//!
//! A set with fixed predicates comes first, exactly as `--fixed-predicates` would make it. Only then are relation
//! variables tried, so the outcome cannot be worse than that set.

use super::pool::Pool;
use super::refill::{Outcome, Refill};
use super::set::{Member, MotifSet};
use crate::random::{IndexedRandom, Rng, RngExt, seeded};
use crate::search::{Context, Findings, VARIABLE_GAIN, default_work};
use crate::{Observer, Progress};
use rayon::prelude::*;
use std::sync::Arc;

/// The refills of a round. Fewer are made where they would take more than a share of all the work.
const ROUND: usize = 64;
const ROUND_SHARE: f64 = 0.12;
/// In default searches: the most work with fixed predicates, and then with variables.
const WORK: [f64; 2] = [2.3, 0.7];
/// At the end, what is left is searched so many more times if it is at most this share of the graph.
const LAST_LOOKS: (usize, f64) = (4, 0.05);
/// The share of a deadline that is for fixed predicates, if variables follow.
const FIXED_TIME: f64 = 0.6;
/// Prices of whole new sets, in units of what a triple is worth on average.
const PRICES: [f64; 4] = [1.0, 0.4, 1.5, 0.7];
/// A member is small if it gains less than this share of the whole.
const SMALL: f64 = 0.01;
/// A stage ends after so many rounds in vain.
const PATIENCE: usize = 3;

/// Hides the progress of a single search, and stops it when the summary must.
struct Quiet<'a>(Context<'a>);

impl Observer for Quiet<'_> {
    fn interrupted(&self) -> bool {
        self.0.must_stop()
    }
}

pub(super) struct Builder<'a> {
    max_motifs: usize,
    pub set: MotifSet<'a>,
    pool: Pool,
    rng: Rng,
    /// Only its work counts.
    pub done: Findings,
    /// The steps that a refill takes for each triple that it works on.
    pace: f64,
}

impl<'a> Builder<'a> {
    /// Makes the first set.
    pub fn new(context: &Context<'a>, max_motifs: usize) -> Self {
        let (set, rng) = (MotifSet::new(context.graph.store()), seeded(context.scope.seed, u64::MAX));
        let mut builder = Self { max_motifs, set, pool: Pool::default(), rng, done: Findings::default(), pace: 100.0 };
        builder.round(
            &context.with_fixed_predicates(),
            vec![Refill { dropped: Vec::new(), price: 0.0, is_thorough: true, stream: 0 }],
        );
        builder
    }

    pub fn improve(&mut self, context: &Context<'_>) {
        let work = WORK.map(|share| share * default_work(self.set.store().len()));
        self.stage(
            &context.for_share(if context.fixed_predicates { 1.0 } else { FIXED_TIME }).with_fixed_predicates(),
            work[0],
            false,
        );
        if !context.fixed_predicates {
            self.stage(&context.for_share(0.97), self.done.work as f64 + work[1], true);
            self.top_up(context);
        }
        self.done.run.cut_short |= context.must_stop();
    }

    /// Small motifs among the last triples are hard to find, but cheap to look for.
    fn top_up(&mut self, context: &Context<'_>) {
        let (left, all) = (self.set.store().len() - self.set.covered().count(), self.set.store().len());
        if self.set.members().len() < self.max_motifs
            && left > 0
            && left as f64 <= LAST_LOOKS.1 * all.min(200_000) as f64
        {
            let small = self.set.members().iter().filter(|member| member.gain < SMALL / 20.0 * self.set.saving());
            let dropped: Vec<_> = small.cloned().collect();
            let look =
                |_| Refill { dropped: dropped.clone(), price: 0.0, is_thorough: true, stream: self.rng.random() };
            let looks = (0..LAST_LOOKS.0).map(look).collect();
            self.round(context, looks);
        }
    }

    /// Goes on until the time is gone, or else until the total work is `most` or nothing helps.
    fn stage(&mut self, context: &Context<'_>, most: f64, is_new_ground: bool) {
        let (start, mut in_vain) = (self.done.work as f64, 0);
        for round in 0.. {
            let by_work = if in_vain >= PATIENCE { 1.0 } else { self.done.work as f64 / most };
            let used = context.time_used().unwrap_or(by_work);
            let covered = self.set.covered().count();
            if used >= 1.0 || context.must_stop() || (covered == 0 && !(is_new_ground && round == 0)) {
                return;
            }
            let share = 100.0 * covered as f64 / self.set.store().len() as f64;
            let detail =
                format!("best so far: {} motifs that cover {share:.0}% of the triples", self.set.members().len());
            context.observer.progress(&Progress { stage: "Searching", fraction: Some(used), detail: &detail });

            let (before, worth) = (self.set.saving(), self.set.saving() / covered.max(1) as f64);
            let anew = |builder: &mut Self, price: f64, is_thorough: bool| Refill {
                dropped: builder.set.members().to_vec(),
                price: price * worth,
                is_thorough,
                stream: builder.rng.random(),
            };
            let mut refills: Vec<Refill> = match (round, is_new_ground) {
                (0, true) => vec![anew(self, 0.7, true)],
                (0, false) => PRICES
                    .into_iter()
                    .take(((0.6 * most / start) as usize).max(2))
                    .map(|price| anew(self, price, false))
                    .collect(),
                _ => Vec::new(),
            };
            if round == 0 && !is_new_ground {
                // Where one member holds most of the graph, it is far cheaper to make only the others anew.
                let is_minor = |member: &Arc<Member>| 2 * member.instances.covered().len() <= covered;
                for price in PRICES.into_iter().filter(|_| !self.set.members().iter().all(is_minor)).collect::<Vec<_>>()
                {
                    let mut refill = anew(self, price, true);
                    refill.dropped.retain(is_minor);
                    refills.push(refill);
                }
            }
            let has_room = round > 0 && self.set.members().len() < self.max_motifs;
            for _ in 0..if share > 90.0 { 4 } else { 1 } * usize::from(has_room) {
                // There is room for small motifs, which the pool hardly knows.
                let mut refill = anew(self, 0.0, true);
                refill.dropped.retain(|member| member.gain < SMALL * before && self.rng.random_bool(0.7));
                refills.push(refill);
            }
            let closeness = self.closeness();
            let mut allowance = ROUND_SHARE * (most - start).max(most / 2.0);
            for _ in 0..if round > 0 { 4 * ROUND } else { 0 } {
                let refill = self.draw_refill(worth, &closeness);
                let work = self.pace * refill.size(&self.set) as f64;
                // Such a member seldom changes, and would take most of the work.
                if 2 * refill.dropped.iter().map(|it| it.instances.covered().len()).max().unwrap_or(0)
                    > self.set.store().len()
                    && round % 4 != 1
                    && self.set.members().len() > 1
                {
                    continue;
                }
                if refills.len() < 2 || (refills.len() < ROUND && work <= allowance) {
                    refills.push(refill);
                    allowance -= work;
                }
            }
            self.round(context, refills);
            in_vain = if self.set.saving() > before * 1.0001 { 0 } else { in_vain + 1 };
        }
    }

    /// Drops a member, with some that share its relations or nodes and now and then a weak one, to make room.
    fn draw_refill(&mut self, worth: f64, closeness: &[Vec<f64>]) -> Refill {
        let (members, rng) = (self.set.members(), &mut self.rng);
        let mut others: Vec<usize> = (0..members.len()).collect();
        let mut dropped = vec![others.swap_remove(rng.random_range(0..others.len()))];
        for _ in 0..*[0, 1, 1, 2, 2, 3, 4, 6].choose(rng).unwrap_or(&0) {
            let near = &closeness[*dropped.choose(rng).unwrap_or(&0)];
            let places: Vec<(usize, f64)> = others.iter().map(|&other| near[other]).enumerate().collect();
            dropped.extend(places.choose_weighted(rng, |place| place.1).ok().map(|place| others.swap_remove(place.0)));
        }
        if self.set.members().len() == self.max_motifs && !others.is_empty() && rng.random_bool(0.5) {
            others.sort_by(|&a, &b| members[a].gain.total_cmp(&members[b].gain));
            dropped.push(others.swap_remove(rng.random_range(0..others.len().min(4))));
        }
        let price = if rng.random_bool(0.25) { 0.0 } else { worth * rng.random_range(0.0..1.6) };
        let dropped = dropped.into_iter().map(|place| members[place].clone()).collect();
        Refill { dropped, price, is_thorough: false, stream: rng.random() }
    }

    /// For each two members, how many of a few relations and nodes of the first the second has too.
    fn closeness(&self) -> Vec<Vec<f64>> {
        let (store, members) = (self.set.store(), self.set.members());
        let between = |near: &Member, other: &Member| {
            let meets = |sequence: usize, own: usize| {
                let (own, theirs) = (&near.takings(store)[own], &other.takings(store)[sequence]);
                let sample = crate::random::spread(own.len(), 16);
                let is_shared = |&at: &usize| theirs.binary_search_by_key(&own[at].0, |entry| entry.0).is_ok();
                sample.clone().filter(is_shared).count() as f64 / sample.count() as f64
            };
            0.02 + meets(2, 2) + meets(0, 0) + 0.5 * (meets(0, 1) + meets(1, 0))
        };
        members.par_iter().map(|near| members.iter().map(|other| between(near, other)).collect()).collect()
    }

    fn round(&mut self, context: &Context<'_>, mut refills: Vec<Refill>) {
        let quiet = Quiet(*context);
        let inner = context.observed_by(&quiet);
        refills.sort_by_key(|refill| std::cmp::Reverse(refill.size(&self.set)));
        let size: usize = refills.iter().map(|refill| refill.size(&self.set)).sum();
        let run = |refill: &Refill| {
            (self.set.members().is_empty() || !context.must_stop())
                .then(|| refill.run(&inner, &self.set, &self.pool, self.max_motifs))
        };
        let outcomes = crate::score::in_order(&refills, self.set.store(), run);
        let mut outcomes: Vec<(&Refill, Outcome)> =
            refills.iter().zip(outcomes).filter_map(|(refill, outcome)| Some((refill, outcome?))).collect();
        let (before, saving) = (self.done.work, self.set.saving());
        outcomes.iter().for_each(|(_, outcome)| self.done.add_work_of(&outcome.done));
        self.pool.extend(outcomes.iter_mut().flat_map(|(_, outcome)| std::mem::take(&mut outcome.met)));
        if refills.iter().all(|refill| !refill.is_thorough) {
            self.pace = (self.done.work - before) as f64 / size as f64;
        }
        outcomes.retain(|(_, outcome)| outcome.log_factor > saving + 0.01);
        outcomes.sort_by(|a, b| b.1.log_factor.total_cmp(&a.1.log_factor));
        outcomes
            .par_iter()
            .flat_map(|(_, outcome)| &outcome.added)
            .for_each(|member| _ = member.takings(self.set.store()));
        for (refill, outcome) in &outcomes {
            self.merge(&refill.dropped, &outcome.added);
        }
    }

    /// Makes a change if it still fits the set and helps. Relation variables must gain more than next to nothing.
    fn merge(&mut self, dropped: &[Arc<Member>], added: &[Arc<Member>]) {
        let set = &mut self.set;
        if !dropped.iter().all(|member| set.has(member))
            || set.members().len() - dropped.len() + added.len() > self.max_motifs
        {
            return;
        }
        let blunt = |members: &[Arc<Member>]| {
            members
                .iter()
                .filter(|member| member.pattern.relation_variables() > 0)
                .map(|member| member.gain)
                .sum::<f64>()
        };
        let least = set.saving() + 0.01 + VARIABLE_GAIN * (blunt(added) - blunt(dropped)).max(0.0);
        dropped.iter().for_each(|member| set.remove(member));
        if added.iter().flat_map(|member| member.instances.covered()).all(|&triple| !set.covered().contains(triple)) {
            added.iter().for_each(|member| set.add(member));
            if set.saving() > least {
                return;
            }
            added.iter().for_each(|member| set.remove(member));
        }
        dropped.iter().for_each(|member| set.add(member));
    }
}
