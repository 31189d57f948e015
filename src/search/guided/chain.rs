//! One annealing chain.

use super::archive::Archive;
use super::minhash::MinHash;
use super::moves::Moves;
use crate::pattern::Pattern;
use crate::random::{Rng, RngExt};
use crate::score::Scorer;
use crate::search::{Context, Scored};

/// A move that loses this share of the score is `e` times less likely to be taken: at the start, and at the end.
const HOT: f64 = 0.06;
const COLD: f64 = 0.015;
/// Keeps the temperature above zero where scores are: about what naming a pattern costs.
const SCALE_BITS: f64 = 300.0;

/// The work of drawing a move, in the matcher's steps.
const PROPOSAL_WORK: u64 = 1_500;

/// A pattern that has been matched.
pub(super) struct Evaluation {
    pub asked: Pattern,
    /// The same, but for variables that turned out to be constants.
    pub scored: Scored,
    /// Of the triples that it covers, if it compresses.
    pub minhash: Option<MinHash>,
    pub work: u64,
}

impl Evaluation {
    /// Leaves the instances of `scored` in the scorer.
    pub fn new(context: &Context<'_>, scorer: &mut Scorer<'_>, asked: &Pattern) -> Self {
        let budget = context.steering_budget(scorer.store());
        let (mut pattern, mut work) = (asked.clone(), 0);
        loop {
            let quick = scorer.quick(&pattern, &budget);
            work += quick.work;
            // With one instance everything is constant, and there would be nothing left to grow from.
            match context.with_constants(&pattern, scorer.instances()).filter(|_| scorer.instances().len() > 1) {
                Some(narrower) => pattern = narrower,
                None => {
                    let minhash = (quick.log_factor > 0.0).then(|| MinHash::new(scorer.instances().covered()));
                    return Self {
                        asked: asked.clone(),
                        scored: Scored { pattern, log_factor: quick.log_factor },
                        minhash,
                        work,
                    };
                }
            }
        }
    }
}

/// What all chains see during an epoch.
pub(super) struct EpochContext<'a> {
    pub context: &'a Context<'a>,
    pub archive: &'a Archive,
    pub alpha: f64,
    /// From 0 to 1.
    pub cooled: f64,
}

/// What a chain did in an epoch.
#[derive(Default)]
pub(super) struct Epoch {
    pub evaluations: Vec<Evaluation>,
    pub iterations: u64,
    pub work: u64,
    /// Whether it is worth going on: it has beaten its own best, and is not merely nearing what the archive has.
    pub improved: bool,
}

struct Position {
    scored: Scored,
    minhash: Option<MinHash>,
    moves: Moves,
}

pub(super) struct Chain {
    rng: Rng,
    start: Pattern,
    position: Option<Position>,
    best: f64,
}

impl Chain {
    pub fn new(start: Pattern, rng: Rng) -> Self {
        Self { rng, start, position: None, best: f64::NEG_INFINITY }
    }

    pub fn run(&mut self, shared: &EpochContext<'_>, scorer: &mut Scorer<'_>, iterations: u64) -> Epoch {
        let (context, archive) = (shared.context, shared.archive);
        let mut epoch = Epoch::default();
        let mut position = self.position.take().unwrap_or_else(|| {
            let evaluation = Evaluation::new(context, scorer, &self.start);
            epoch.work += evaluation.work;
            self.best = evaluation.scored.log_factor;
            let position = self.settle(context, scorer, &evaluation, &mut epoch);
            epoch.evaluations.push(evaluation);
            position
        });
        while epoch.iterations < iterations && !context.must_stop() {
            epoch.iterations += 1;
            epoch.work += PROPOSAL_WORK;
            let current = position.scored.log_factor;
            let threshold = self.threshold(shared, current);
            let known = |pattern: &Pattern| {
                let own =
                    || epoch.evaluations.iter().find(|done| done.asked == *pattern).map(|done| done.scored.log_factor);
                archive.score_of(pattern).or_else(own)
            };
            // What is known is worth matching again only to move there, and then only for a chain that is exploring.
            let worth_trying =
                |pattern: &Pattern| known(pattern).is_none_or(|score| score > threshold && score < current);
            let Some(proposal) = position.moves.propose(context, &position.scored.pattern, worth_trying, &mut self.rng)
            else {
                continue;
            };
            let evaluation = Evaluation::new(context, scorer, &proposal);
            epoch.work += evaluation.work;
            let score = evaluation.scored.log_factor;
            if score > threshold && evaluation.scored.pattern != position.scored.pattern {
                let family = |minhash: &Option<MinHash>| archive.family_of(minhash.as_ref()?);
                let entered = family(&evaluation.minhash).filter(|&(_, leader)| leader > score);
                // The near-copies of a better motif are left to the chains that set out from it.
                if entered.is_none() || entered == family(&position.minhash) {
                    epoch.improved |=
                        score > self.best && (entered.is_none() || score > self.best + 0.02 * self.best.abs());
                    self.best = self.best.max(score);
                    position = self.settle(context, scorer, &evaluation, &mut epoch);
                }
            }
            epoch.evaluations.push(evaluation);
        }
        self.position = Some(position);
        epoch
    }

    /// The score that the next move must beat: Metropolis's rule, with the random draw made first.
    fn threshold(&mut self, shared: &EpochContext<'_>, current: f64) -> f64 {
        let temperature = (HOT + (COLD - HOT) * shared.cooled) * (current.abs() + SCALE_BITS);
        let draw = 1.0 - self.rng.random::<f64>();
        current + (temperature * (draw / shared.alpha).ln()).min(0.0)
    }

    /// `evaluation` must be the scorer's last.
    fn settle(
        &mut self,
        context: &Context<'_>,
        scorer: &mut Scorer<'_>,
        evaluation: &Evaluation,
        epoch: &mut Epoch,
    ) -> Position {
        let moves = Moves::new(context, scorer, &evaluation.scored, &mut self.rng, &mut epoch.work);
        Position { scored: evaluation.scored.clone(), minhash: evaluation.minhash.clone(), moves }
    }
}
