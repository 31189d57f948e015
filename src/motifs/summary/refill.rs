//! One independent piece of a summary's work: drop some members, and fill the gap greedily.
//!
//! The motif that gains most often takes triples that a sharper motif would have paid more for. So a motif may first
//! have to pay a price for each triple that it covers, which falls as the gap fills.

use super::member::Member;
use super::pool::{Pool, Sighting};
use super::set::{self, MotifSet};
use super::tuning::refill::{
    CEILING_MARGIN, FROM_DROPPED, FROM_POOL, FULL_CHAINS, FULL_SHARE, FULL_TIME_SHARE, GAIN_MARGIN, LAST_PRICE_SHARE,
    LEAST_FULL_WORK, LEAST_PRICE, MOST_PRICE_STEPS, NODES_PER_STEP, POOLED_FROM_FULL, POOLED_FROM_QUICK, QUICK_CHAINS,
    QUICK_WORK, QUICK_WORK_PER_TRIPLE, RUNNERS_UP, RUNNERS_UP_IF_THOROUGH, WORK_PER_POOLED,
};
use super::tuning::{LEAST_GAIN, work_factor};
use crate::base::bitset::BitSet;
use crate::base::random::{Rng, RngExt, seeded};
use crate::base::sort::Arrange;
use crate::motifs::score::{Base, Choice, Scorers};
use crate::motifs::search::{
    Context, DEFAULT_ALPHA, DEFAULT_MAX_OVERLAP, Effort, Findings, Refined, Spent, anneal, default_work, explore,
    few_seeds, refine_plainest,
};
use crate::rdf::graph::{Store, TripleId};
use crate::rdf::pattern::Pattern;
use foldhash::HashMap;
use std::sync::Arc;

pub(super) struct Refill {
    pub dropped: Vec<Arc<Member>>,
    /// At the start, in bits for each triple.
    pub price: f64,
    /// Whether to search afresh now and then, and not only from the pool.
    pub is_thorough: bool,
    pub stream: u64,
}

#[derive(Default)]
pub(super) struct Outcome {
    pub dropped: Vec<Arc<Member>>,
    pub added: Vec<Arc<Member>>,
    /// Of the set with this change alone.
    pub log_factor: f64,
    pub sightings: Vec<Sighting>,
    pub spent: Spent,
}

impl Refill {
    /// The number of triples that it has to work on.
    pub fn size(&self, set: &MotifSet<'_>) -> usize {
        let freed: usize = self.dropped.iter().map(|member| member.triples().len()).sum();
        set.store().len() - set.covered_count() + freed
    }

    pub fn run(&self, context: &Context<'_>, set: &MotifSet<'_>, pool: &Pool, max_motifs: usize) -> Outcome {
        let mut own_bits = self.own_bits_of_those_that_stay(set);
        let room = max_motifs - own_bits.len();
        let price_decay = LAST_PRICE_SHARE.powf(1.0 / room.min(MOST_PRICE_STEPS) as f64);
        let mut gap = Gap::new(set, &self.dropped);
        let mut filler = Filler::new(context, self, pool);

        while own_bits.len() < max_motifs && gap.store.len() > 0 {
            // Even with no time at all there is one addition, so that there is something to report.
            let is_very_first = set.members().is_empty() && own_bits.is_empty();
            if context.must_stop() && !is_very_first {
                break;
            }
            // The last motif has no successor to leave triples to.
            if own_bits.len() + 1 == max_motifs {
                filler.price = 0.0;
            }
            if let Some(found) = filler.next_motif(set.base().of(&gap.store)) {
                let member = gap.claim(found);
                own_bits.push(member.own_bits);
                filler.outcome.added.push(Arc::new(member));
                filler.price *= price_decay;
            } else if filler.price > 0.0 {
                filler.lower_price();
            } else {
                break;
            }
        }
        let log_factor = set::log_factor(set.base(), &own_bits, set.base().of(&gap.store).histograms());
        Outcome { dropped: self.dropped.clone(), log_factor, ..filler.outcome }
    }

    fn own_bits_of_those_that_stay(&self, set: &MotifSet<'_>) -> Vec<f64> {
        let stays = |member: &&Arc<Member>| self.dropped.iter().all(|dropped| !Arc::ptr_eq(dropped, member));
        set.members().iter().filter(stays).map(|member| member.own_bits).collect()
    }
}

/// The triples that no member covers.
struct Gap {
    store: Store,
    /// The number that each has in the whole graph.
    numbers: Vec<TripleId>,
}

/// A motif for a gap, with instances that are numbered as there.
struct Found {
    pattern: Pattern,
    choice: Choice,
    /// Before the price.
    gain: f64,
}

impl Gap {
    fn new(set: &MotifSet<'_>, dropped: &[Arc<Member>]) -> Self {
        let mut covered = set.covered().clone();
        for member in dropped {
            covered.remove_all(member.triples());
        }
        let (store, numbers) = set.store().without(&covered);
        Self { store, numbers }
    }

    /// Takes a motif's triples out of the gap, and makes it a member.
    fn claim(&mut self, Found { pattern, mut choice, gain }: Found) -> Member {
        let (smaller, kept) = self.store.without(&BitSet::of(self.store.len(), choice.instances.covered()));
        choice.instances.renumber_triples(&self.numbers);
        self.store = smaller;
        self.numbers = kept.iter().map(|&id| self.numbers[id as usize]).collect();
        Member::new(pattern, choice, gain)
    }
}

/// Finds one motif after another for a shrinking gap.
struct Filler<'a> {
    context: &'a Context<'a>,
    refill: &'a Refill,
    pool: &'a Pool,
    rng: Rng,
    price: f64,
    /// The most that patterns which have been tried can still score.
    ceilings: HashMap<Pattern, f64>,
    /// Those of the last search.
    runners_up: Vec<Pattern>,
    /// The size of the gap at the last full search.
    fully_searched_at: usize,
    outcome: Outcome,
}

impl<'a> Filler<'a> {
    fn new(context: &'a Context<'a>, refill: &'a Refill, pool: &'a Pool) -> Self {
        Self {
            context,
            refill,
            pool,
            rng: seeded(context.scope.seed, refill.stream),
            price: refill.price,
            ceilings: HashMap::default(),
            runners_up: Vec::new(),
            fully_searched_at: usize::MAX,
            outcome: Outcome::default(),
        }
    }

    fn lower_price(&mut self) {
        self.price = if self.price > LEAST_PRICE { self.price / 2.0 } else { 0.0 };
        self.ceilings.clear();
    }

    /// The best motif for the gap at the current price, if it gains enough.
    fn next_motif(&mut self, gap: Base<'_>) -> Option<Found> {
        let scorers = Scorers::of_rest(gap, self.price, self.context.observer);
        let findings = self.search(&scorers);
        let best = findings.kept.first().map(|best| refine_plainest(self.context, &mut scorers.lend(), &best.pattern));
        scorers.record_limits(&mut self.outcome.spent.run);

        let Refined { pattern, choice } = best?;
        let gain = choice.log_factor + self.price * choice.instances.covered().len() as f64;
        if gain < GAIN_MARGIN * LEAST_GAIN || !self.context.lists(&pattern) {
            return None;
        }
        self.outcome.spent.work += choice.work;
        self.ceilings.insert(pattern.clone(), 0.0);
        Some(Found { pattern, choice, gain })
    }

    /// A full search if one is due, and otherwise a quick one around known patterns.
    fn search(&mut self, scorers: &Scorers<'_>) -> Findings {
        let gap = scorers.store();
        let guesses = self.pool.promising(self.context, gap, self.price, &self.ceilings, &mut self.rng);
        let mut starts: Vec<Pattern> = guesses.iter().take(FROM_POOL).map(|guess| guess.pattern.clone()).collect();
        starts.extend(self.dropped_worth_trying());
        starts.append(&mut self.runners_up);
        let stream = self.rng.random();

        let is_full = self.refill.is_thorough && gap.len() <= self.fully_searched_at / 2;
        let findings = if is_full {
            self.fully_searched_at = gap.len();
            let share = FULL_SHARE * work_factor(self.context.graph.triple_count());
            let work = (share * default_work(gap.len())).max(LEAST_FULL_WORK);
            explore(&self.context.for_share(FULL_TIME_SHARE), scorers, &starts, &effort(FULL_CHAINS, work, stream))
        } else {
            starts.extend(few_seeds(self.context, gap, &mut self.rng));
            starts.arrange_by(Pattern::cmp);
            starts.dedup();
            let likely_triples = guesses.first().map_or(0.0, |guess| guess.triples);
            let work = QUICK_WORK + QUICK_WORK_PER_TRIPLE * likely_triples;
            anneal(&self.context.lasting(None), scorers, &[], starts.clone(), &effort(QUICK_CHAINS, work, stream))
        };

        self.outcome.spent.add(&findings.spent);
        self.outcome.spent.work +=
            (gap.len() + gap.node_range() / NODES_PER_STEP + WORK_PER_POOLED * self.pool.len()) as u64;
        self.note_leaders(&findings, gap, if is_full { POOLED_FROM_FULL } else { POOLED_FROM_QUICK });
        self.note_ceilings(&findings, starts);
        findings
    }

    fn dropped_worth_trying(&self) -> impl Iterator<Item = Pattern> {
        let patterns = self.refill.dropped.iter().map(|member| &member.pattern);
        let may_score = |pattern: &&Pattern| self.ceilings.get(*pattern).is_none_or(|&bits| bits > 0.0);
        patterns.filter(may_score).take(FROM_DROPPED).cloned()
    }

    /// The best findings go to the pool, and the runners-up to the next search.
    fn note_leaders(&mut self, findings: &Findings, gap: &Store, pooled: usize) {
        let leaders = findings.in_list_order(DEFAULT_MAX_OVERLAP);
        for leader in leaders.iter().take(pooled) {
            self.outcome.sightings.push(Sighting::new(leader, gap, self.price));
        }
        let runners_up = if self.refill.is_thorough { RUNNERS_UP_IF_THOROUGH } else { RUNNERS_UP };
        self.runners_up = leaders.iter().skip(1).take(runners_up).map(|leader| leader.scored.pattern.clone()).collect();
    }

    fn note_ceilings(&mut self, findings: &Findings, tried: Vec<Pattern>) {
        for pattern in tried {
            let kept = findings.kept.iter().find(|kept| kept.pattern == pattern);
            self.ceilings.insert(pattern, CEILING_MARGIN * kept.map_or(0.0, |kept| kept.log_factor));
        }
    }
}

fn effort(chains: usize, work: f64, stream: u64) -> Effort {
    Effort {
        chains,
        alpha: DEFAULT_ALPHA,
        max_overlap: DEFAULT_MAX_OVERLAP,
        iterations: None,
        work,
        most_covered: usize::MAX,
        stream,
    }
}
