//! One annealing chain.

use super::archive::Archive;
use super::moves::Moves;
use crate::pattern::Pattern;
use crate::random::{Rng, RngExt};
use crate::score::Scorer;
use crate::search::context::VARIABLE_GAIN;
use crate::search::cover::Cover;
use crate::search::{Candidate, Context, Scored};
use std::sync::Arc;

/// A move that loses this share of the score is `e` times less likely to be taken: at the start, and at the end.
const HOT: f64 = 0.06;
const COLD: f64 = 0.015;
/// Keeps the temperature above zero where scores are: about what naming a pattern costs.
const SCALE_BITS: f64 = 300.0;
/// The work of drawing a move, in the matcher's steps, for each triple of the pattern and once more.
const PROPOSAL_WORK: u64 = 250;

/// A pattern that has been matched.
pub(crate) struct Evaluation {
    pub(super) asked: Pattern,
    /// The same, or a plainer pattern that stands in for it. Relation variables lower its score a little.
    pub scored: Scored,
    /// Its footprint, if it compresses.
    pub(super) cover: Option<Cover>,
    pub(super) covered: usize,
    /// If a chain has moved there.
    pub(super) moves: Option<Arc<Moves>>,
    pub work: u64,
}

impl Evaluation {
    /// Leaves the instances of `scored` in the scorer.
    pub fn new(context: &Context<'_>, scorer: &mut Scorer<'_>, asked: &Pattern) -> Self {
        let budget = context.steering_budget(scorer.store());
        let (mut pattern, mut work) = (asked.clone(), 0);
        loop {
            work += scorer.pick(&pattern, &budget);
            // With one instance everything is constant, and there would be nothing left to grow from.
            match (scorer.instances().len() > 1).then(|| context.plainer(&pattern, scorer.instances())).flatten() {
                Some(plainer) => pattern = plainer,
                None => break,
            }
        }
        let quick = scorer.weigh(&pattern);
        let variables = f64::from(pattern.relation_variables());
        let log_factor = quick.log_factor - VARIABLE_GAIN * variables.sqrt() * quick.log_factor.abs();
        let covered = scorer.instances().covered();
        let cover = (log_factor > 0.0).then(|| Cover::footprint(&pattern, covered, scorer.store().len()));
        Self {
            asked: asked.clone(),
            scored: Scored { pattern, log_factor },
            cover,
            covered: covered.len(),
            moves: None,
            work: work + quick.work,
        }
    }

    pub fn candidate(&self) -> Option<Candidate> {
        Some(Candidate { scored: self.scored.clone(), cover: self.cover.clone()?, covered: self.covered })
    }
}

/// What all chains see during an epoch.
pub(super) struct EpochContext<'a> {
    pub context: &'a Context<'a>,
    pub archive: &'a Archive,
    pub alpha: f64,
    /// From 0 to 1.
    pub cooled: f64,
    /// The most iterations and work of a chain in the epoch.
    pub iterations: u64,
    pub work: u64,
}

/// What a chain did in an epoch.
#[derive(Default)]
pub(super) struct Epoch {
    pub evaluations: Vec<Evaluation>,
    pub iterations: u64,
    pub work: u64,
}

struct Position {
    scored: Scored,
    cover: Option<Cover>,
    moves: Arc<Moves>,
}

pub(super) struct Chain {
    rng: Rng,
    start: Pattern,
    position: Option<Position>,
    best: f64,
    /// The iterations and the work since it last beat its own best, without merely nearing what the archive has.
    pub stalled: (u64, u64),
}

impl Chain {
    pub fn new(start: Pattern, rng: Rng) -> Self {
        Self { rng, start, position: None, best: f64::NEG_INFINITY, stalled: (0, 0) }
    }

    /// Begins where another chain has been, without matching that pattern again.
    pub fn resuming(Candidate { scored, cover, .. }: Candidate, moves: Option<Arc<Moves>>, rng: Rng) -> Self {
        let (start, best) = (scored.pattern.clone(), scored.log_factor);
        Self {
            position: moves.map(|moves| Position { scored, cover: Some(cover), moves }),
            best,
            ..Self::new(start, rng)
        }
    }

    /// A guess at how long an iteration takes, against those of other chains.
    pub fn weight(&self) -> u64 {
        self.position.as_ref().map_or(u64::MAX, |position| position.scored.log_factor as u64)
    }

    pub fn run(&mut self, shared: &EpochContext<'_>, scorer: &mut Scorer<'_>) -> Epoch {
        let (context, archive) = (shared.context, shared.archive);
        let mut epoch = Epoch::default();
        let mut position = self.position.take().unwrap_or_else(|| {
            let mut evaluation = Evaluation::new(context, scorer, &self.start);
            epoch.work += evaluation.work;
            self.best = evaluation.scored.log_factor;
            let position = self.settle(context, scorer, &mut evaluation, &mut epoch);
            epoch.evaluations.push(evaluation);
            position
        });
        while epoch.iterations < shared.iterations && epoch.work < shared.work && !context.must_stop() {
            let before = epoch.work;
            epoch.iterations += 1;
            epoch.work += PROPOSAL_WORK * (1 + position.scored.pattern.len() as u64);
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
            let mut improved = false;
            if let Some(proposal) =
                position.moves.propose(context, &position.scored.pattern, worth_trying, &mut self.rng)
            {
                let mut evaluation = Evaluation::new(context, scorer, &proposal);
                epoch.work += evaluation.work;
                let score = evaluation.scored.log_factor;
                if score > threshold && evaluation.scored.pattern != position.scored.pattern {
                    let family = |cover: &Option<Cover>| archive.family_of(cover.as_ref()?);
                    let entered = family(&evaluation.cover).filter(|&(_, leader)| leader > score);
                    // The near-copies of a better motif are left to the chains that set out from it.
                    if entered.is_none() || entered == family(&position.cover) {
                        improved =
                            score > self.best && (entered.is_none() || score > self.best + 0.02 * self.best.abs());
                        self.best = self.best.max(score);
                        position = self.settle(context, scorer, &mut evaluation, &mut epoch);
                    }
                }
                epoch.evaluations.push(evaluation);
            }
            self.stalled = if improved { (0, 0) } else { (self.stalled.0 + 1, self.stalled.1 + epoch.work - before) };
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
        scorer: &Scorer<'_>,
        evaluation: &mut Evaluation,
        epoch: &mut Epoch,
    ) -> Position {
        let moves = Arc::new(Moves::new(
            context,
            scorer,
            &evaluation.scored,
            evaluation.scored.log_factor >= self.best,
            &mut self.rng,
            &mut epoch.work,
        ));
        evaluation.moves = Some(Arc::clone(&moves));
        Position { scored: evaluation.scored.clone(), cover: evaluation.cover.clone(), moves }
    }
}
