//! One independent piece of a summary's work: drop some members, and fill the gap greedily.
//!
//! The motif that gains most often takes triples that a sharper motif would have paid more for. So a motif may first
//! have to pay a price for each triple that it covers, which falls as the gap fills.

use super::pool::{Pool, Yield, record};
use super::set::{self, LEAST_GAIN, Member, MotifSet};
use crate::bitset::BitSet;
use crate::pattern::Pattern;
use crate::random::{RngExt, seeded};
use crate::score::Scorers;
use crate::search::{Context, Effort, Findings, anneal, default_work, explore, few_seeds};
use foldhash::HashMap;
use std::sync::Arc;

/// By the last motif that there is room for, the price has fallen to this share.
const LAST_PRICE: f64 = 0.05;
/// The patterns of the pool that are tried for each addition.
const TRIED: usize = 6;
/// The steps of annealing for an addition: a few, and some for each triple that it may cover.
const LEAST_WORK: f64 = 60_000.0;
const WORK_PER_TRIPLE: f64 = 15.0;
/// The share of a default search that is spent whenever a thorough refill has halved the triples that are left.
const THOROUGH_SHARE: f64 = 0.15;
const LEAST_THOROUGH_WORK: f64 = 1e6;

pub(super) struct Refill {
    pub dropped: Vec<Arc<Member>>,
    pub price: f64,
    /// Whether to search afresh now and then, and not only from the pool.
    pub is_thorough: bool,
    pub stream: u64,
}

#[derive(Default)]
pub(super) struct Outcome {
    pub added: Vec<Arc<Member>>,
    /// Of the set with this change alone.
    pub log_factor: f64,
    pub met: Vec<(Pattern, Yield)>,
    /// Only its work counts.
    pub done: Findings,
}

impl Refill {
    /// The number of triples that it has to work on.
    pub fn size(&self, set: &MotifSet<'_>) -> usize {
        let covered =
            |members: &[Arc<Member>]| members.iter().map(|member| member.instances.covered().len()).sum::<usize>();
        set.store().len() - covered(set.members()) + covered(&self.dropped)
    }

    pub fn run(&self, context: &Context<'_>, set: &MotifSet<'_>, pool: &Pool, max_motifs: usize) -> Outcome {
        let (mut outcome, mut rng) = (Outcome::default(), seeded(context.scope.seed, self.stream));
        let mut covered = set.covered().clone();
        self.dropped.iter().for_each(|member| covered.remove_all(member.instances.covered()));
        let stays = |member: &&Arc<Member>| self.dropped.iter().all(|other| !Arc::ptr_eq(other, member));
        let mut own_bits: Vec<f64> = set.members().iter().filter(stays).map(|member| member.own_bits).collect();
        let (mut rest, mut numbers) = set.store().without(&covered);

        let (mut price, decay) = (self.price, LAST_PRICE.powf(1.0 / (max_motifs - own_bits.len()).min(40) as f64));
        let (mut limits, mut remembered) = (HashMap::default(), Vec::new());
        let mut explored = usize::MAX;
        // Even with no time at all there is one addition, so that there is something to report.
        while own_bits.len() < max_motifs
            && rest.len() > 0
            && (!context.must_stop() || (set.members().is_empty() && own_bits.is_empty()))
        {
            if own_bits.len() + 1 == max_motifs {
                price = 0.0;
            }
            let scorers = Scorers::of_rest(&rest, price, context.observer);
            let (mut starts, triples) = pool.promising(context, &rest, price, &limits, TRIED, &mut rng);
            let earlier = self
                .dropped
                .iter()
                .map(|member| &member.pattern)
                .filter(|pattern| limits.get(*pattern).is_none_or(|&bits| bits > 0.0));
            starts.extend(earlier.take(4).cloned().chain(remembered.drain(..)));
            let work = LEAST_WORK + WORK_PER_TRIPLE * triples;
            let mut effort =
                Effort { chains: 2, alpha: 0.5, max_overlap: 0.5, iterations: None, work, stream: rng.random() };
            let is_exploring = self.is_thorough && rest.len() <= explored / 2;
            let found = if is_exploring {
                (explored, effort.chains, effort.work) =
                    (rest.len(), 32, (THOROUGH_SHARE * default_work(rest.len())).max(LEAST_THOROUGH_WORK));
                explore(&context.for_share(0.15), &scorers, &starts, &effort)
            } else {
                starts.extend(few_seeds(context, &rest, &mut rng));
                starts.sort_unstable();
                starts.dedup();
                anneal(&context.lasting(None), &scorers, &[], starts.clone(), &effort)
            };
            outcome.done.add_work_of(&found);
            outcome.done.work += (rest.len() + rest.node_range() / 2 + 20 * pool.len()) as u64;
            let leaders = found.in_list_order(0.5).take(if is_exploring { 200 } else { 3 });
            outcome.met.extend(leaders.map(|leader| record(leader, &rest, price)));
            remembered.extend(
                found
                    .in_list_order(0.5)
                    .skip(1)
                    .take(if self.is_thorough { 8 } else { 2 })
                    .map(|leader| leader.scored.pattern.clone()),
            );
            // What a pattern scores can only fall as triples go, but it may rise as the price does.
            let score = |pattern: &Pattern| {
                found.kept.iter().find(|kept| kept.pattern == *pattern).map_or(0.0, |kept| kept.log_factor)
            };
            limits.extend(starts.iter().map(|pattern| (pattern.clone(), 1.2 * score(pattern))));

            let best =
                found.kept.first().map(|best| scorers.with(|scorer| context.refine_plainest(scorer, &best.pattern)));
            scorers.record_limits(&mut outcome.done.run);
            let gain =
                |choice: &crate::score::Choice| choice.log_factor + price * choice.instances.covered().len() as f64;
            match best.filter(|(pattern, choice)| gain(choice) >= 2.0 * LEAST_GAIN && context.lists(pattern)) {
                Some((pattern, mut choice)) => {
                    let (gain, taken) = (gain(&choice), BitSet::of(rest.len(), choice.instances.covered()));
                    outcome.done.work += choice.work;
                    choice.instances.renumber_triples(&numbers);
                    limits.insert(pattern.clone(), 0.0);
                    let member = Member::new(pattern, choice, gain);
                    own_bits.push(member.own_bits);
                    outcome.added.push(Arc::new(member));
                    drop(scorers);
                    let (smaller, kept) = rest.without(&taken);
                    (rest, numbers, price) =
                        (smaller, kept.iter().map(|&id| numbers[id as usize]).collect(), price * decay);
                }
                None if price > 0.0 => {
                    price = if price > 2.0 { price / 2.0 } else { 0.0 };
                    limits.clear();
                }
                None => break,
            }
        }
        outcome.log_factor = set::log_factor(set.store(), &own_bits, rest.degrees());
        outcome
    }
}
