//! Limits on the work for one pattern. Steps are repeatable; the clock is only a guard.

use crate::base::error::Error;
use crate::base::observer::Observer;
use crate::base::options::MATCH_STEPS;
use crate::motifs::code::NullModel;
use std::time::{Duration, Instant};

/// How one pattern is matched and scored.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct MatchOptions {
    /// The most candidate triples to try. By default 25 for each triple of the graph, and at least 5 million.
    pub steps: Option<u64>,
    /// The clock that guards the steps. By default 5 s for each million triples of the graph, and at least 5 s.
    pub timeout: Option<Duration>,
    /// When to run dual simulation.
    pub pruning: Pruning,
    /// What the pattern is scored against.
    pub null: NullModel,
    /// For [`score`](crate::score()): a pattern with a term that the graph lacks is a row with no matches, not an error.
    pub allow_absent: bool,
    pub(crate) thresholds: Thresholds,
}

/// The sizes at which work is done in another, cheaper way. Tests lower them, to reach those ways on small graphs.
#[derive(Clone, Copy, Debug)]
pub struct Thresholds {
    /// All matches are listed for refining if there are at most this many, and a few more for each instance.
    pub listed: usize,
    /// Instances that cover more triples are left as the matcher picked them, and no chain keeps them. That bounds
    /// time and memory.
    pub refined: usize,
    /// A graph with more than twice as many triples is searched through a sample of this size.
    pub sample: usize,
    /// The size of graph, in triples, above which only the best of a family is refined, since each takes long.
    pub large: usize,
    /// A matching whose links have this many candidates is shared among threads.
    pub shared: usize,
}

impl Thresholds {
    const USUAL: Self = Self { listed: 30_000, refined: 1_000_000, sample: 100_000, large: 2_000_000, shared: 200_000 };
}

impl Default for Thresholds {
    fn default() -> Self {
        Self::USUAL
    }
}

/// When the matcher prunes candidates by dual simulation. This changes the work that it takes, not the matches.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Pruning {
    /// Once backtracking has spent several times what the simulation would cost.
    #[default]
    WhenStuck,
    /// Before every match.
    Always,
    /// Not at all.
    Never,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Budget {
    pub steps: u64,
    pub timeout: Duration,
    pub pruning: Pruning,
    /// Steps that each triple of a picked instance earns back, so that the budget only limits work that is in vain.
    pub reward: u64,
    /// The stride at which the candidates for the first triple are tried. Above 1, the matches are a sample.
    pub thinning: usize,
    pub thresholds: Thresholds,
}

impl MatchOptions {
    /// Says whether the options make sense.
    ///
    /// # Errors
    /// If they allow no step.
    pub fn check(&self) -> Result<(), Error> {
        if self.steps == Some(0) {
            return Err(Error::Options(format!("{MATCH_STEPS} must be at least 1")));
        }
        Ok(())
    }

    /// The budget for numbers that are reported, in a graph of this size.
    pub(crate) fn budget(&self, triples: usize) -> Budget {
        let millions = triples.div_ceil(1_000_000).max(1) as u64;
        Budget {
            steps: self.steps.unwrap_or((25 * triples as u64).max(5_000_000)),
            timeout: self.timeout.unwrap_or(Duration::from_secs(5 * millions)),
            pruning: self.pruning,
            reward: 0,
            thinning: 1,
            thresholds: self.thresholds,
        }
    }
}

impl Budget {
    pub const UNLIMITED: Self = Self {
        steps: u64::MAX,
        timeout: Duration::MAX,
        pruning: Pruning::WhenStuck,
        reward: 0,
        thinning: 1,
        thresholds: Thresholds::USUAL,
    };

    pub const LEAST_FOR_STEERING: u64 = 5_000;

    /// For instances that only steer a search: about `passes` times over the store in vain, and more while it finds some.
    pub fn steering(self, triples: usize, passes: u64) -> Self {
        Self { reward: 3 * passes, ..self.at_most(Self::LEAST_FOR_STEERING + passes * triples as u64) }
    }

    /// For a sample that starts from one in `thinning` of the candidates, with that part of the steps.
    pub fn thinned(self, thinning: usize) -> Self {
        Self { thinning, steps: self.steps / thinning as u64, ..self }
    }

    pub fn on_one_thread(self) -> Self {
        Self { thresholds: Thresholds { shared: usize::MAX, ..self.thresholds }, ..self }
    }

    pub fn at_most(self, steps: u64) -> Self {
        Self { steps: self.steps.min(steps), ..self }
    }
}

/// Why a matching ended, from best to worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Ending {
    Complete,
    OutOfSteps,
    OutOfTime,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Outcome {
    pub ending: Ending,
    pub steps: u64,
}

impl Outcome {
    /// With the steps of an earlier try.
    pub fn after(self, steps: u64) -> Self {
        Self { steps: self.steps + steps, ..self }
    }

    pub fn is_complete(self) -> bool {
        self.ending == Ending::Complete
    }
}

/// Counts steps against a budget.
pub(super) struct Meter<'a> {
    observer: &'a dyn Observer,
    pub steps: u64,
    pub limit: u64,
    /// Steps that do not count against the limit.
    pub earned: u64,
    timeout: Duration,
    /// Set at the first look at the clock, which most matchings never reach.
    started: Option<Instant>,
    next_check: u64,
    pub ending: Ending,
}

impl<'a> Meter<'a> {
    const CLOCK_INTERVAL: u64 = 1 << 14;
    /// After an interrupt a matching still gets this long, so that the best so far can be scored in full.
    const GRACE: Duration = Duration::from_millis(500);

    pub fn new(budget: &Budget, observer: &'a dyn Observer) -> Self {
        let (limit, timeout) = (budget.steps, budget.timeout);
        Self { observer, steps: 0, limit, earned: 0, timeout, started: None, next_check: 0, ending: Ending::Complete }
    }

    pub fn outcome(&self) -> Outcome {
        Outcome { ending: self.ending, steps: self.steps }
    }

    /// Goes on from here, up to another limit.
    pub fn extend_to(&mut self, limit: u64) {
        (self.limit, self.next_check, self.ending) = (limit, 0, Ending::Complete);
    }

    /// Returns whether the budget allows them.
    #[inline]
    pub fn spend(&mut self, steps: u64) -> bool {
        self.steps += steps;
        self.steps <= self.next_check || self.check()
    }

    fn is_late(&mut self) -> bool {
        let elapsed = self.started.get_or_insert_with(Instant::now).elapsed();
        elapsed > self.timeout || (elapsed > Self::GRACE && self.observer.interrupted())
    }

    #[cold]
    fn check(&mut self) -> bool {
        let limit = self.limit.saturating_add(self.earned);
        if self.steps > limit {
            self.ending = Ending::OutOfSteps;
        } else if self.next_check > 0 && self.is_late() {
            self.ending = Ending::OutOfTime;
        } else {
            self.next_check = limit.min(self.steps + Self::CLOCK_INTERVAL);
        }
        self.ending == Ending::Complete
    }
}
