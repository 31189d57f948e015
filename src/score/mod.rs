//! From a pattern to its instances to their bits.

mod listing;
mod polish;
mod pool;
mod refine;
mod tally;
mod workers;

pub use listing::{Listing, write_instances};
pub(crate) use listing::{write_header, write_row};
pub(crate) use refine::Choice;
pub(crate) use tally::degree;
pub(crate) use workers::{in_order, on_few_threads};

use crate::code::{self, null_bits};
use crate::graph::{Graph, Store};
use crate::matcher::{Budget, Ending, Instances, MatchOptions, Matcher, Outcome, Plan};
use crate::pattern::{Named, Pattern, Query};
use crate::result::{Bits, Report, Run};
use crate::{Error, Observer, Progress};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, PoisonError};
use tally::Tally;

/// An idle scorer gives back the room for instances that cover more triples.
const KEPT_TRIPLES: usize = 1 << 20;

/// Scores patterns, in the order given. After an interrupt the result holds those that were done.
///
/// # Errors
/// If a pattern is invalid or names a term that the graph lacks. Then none is scored.
pub fn score(
    graph: &Graph,
    patterns: &[Query],
    options: &MatchOptions,
    observer: &dyn Observer,
) -> Result<Report, Error> {
    let started = std::time::Instant::now();
    graph.require_triples()?;
    let named = patterns.iter().map(|query| Named::resolve(query, graph)).collect::<Result<Vec<_>, _>>()?;
    let budget = options.budget(graph.store().len());
    let scorers = Scorers::new(graph.store(), observer);
    let done = AtomicUsize::new(0);
    let rows = in_order(&named, graph.store(), |named| {
        let fraction = Some(done.fetch_add(1, Ordering::Relaxed) as f64 / patterns.len() as f64);
        observer.progress(&Progress { stage: "Scoring", fraction, detail: "" });
        (!observer.interrupted()).then(|| {
            scorers.with(|scorer| {
                let choice = scorer.refine(&named.pattern, &budget);
                choice.describe(graph, named, scorer.frequency(&named.pattern, &choice, &budget))
            })
        })
    });
    let motifs: Vec<_> = rows.into_iter().flatten().collect();
    let mut report = Report::new("score", graph);
    report.record_budget(&budget);
    report.run.patterns_scored = motifs.len() as u64;
    report.run.positive = motifs.iter().filter(|motif| motif.log_factor > 0.0).count() as u64;
    report.run.cut_short = motifs.len() < named.len();
    scorers.record_limits(&mut report.run);
    report.finish(graph, motifs, started);
    Ok(report)
}

/// What a motif code has to beat. Only against the null model, and at no price, is a score a log-factor to report.
#[derive(Clone, Copy)]
pub(crate) struct Baseline {
    /// The length of another code for the store.
    pub bits: f64,
    /// What each covered triple would have been worth to other motifs.
    pub price: f64,
}

/// Scores patterns in one store, and owns the scratch space for that.
pub(crate) struct Scorer<'a> {
    store: &'a Store,
    matcher: Matcher<'a>,
    tally: Tally,
    baseline: Baseline,
    /// The instances of the last call of `pick`.
    instances: Instances,
    /// The steps of all its matchings.
    steps: u64,
    timed_out: bool,
    /// Whether the full budget, and not the smaller one for steering, has ended a choice of instances.
    out_of_steps: bool,
}

/// The true score of the first instances that the matcher meets: cheap, and good enough to steer by.
#[derive(Clone, Copy)]
pub(crate) struct Quick {
    pub log_factor: f64,
    /// The steps that it took, and their like for the scoring.
    pub work: u64,
}

impl<'a> Scorer<'a> {
    pub fn store(&self) -> &'a Store {
        self.store
    }

    pub fn price(&self) -> f64 {
        self.baseline.price
    }

    pub fn quick(&mut self, pattern: &Pattern, budget: &Budget) -> Quick {
        let steps = self.pick(pattern, budget);
        let quick = self.weigh(pattern);
        Quick { work: steps + quick.work, ..quick }
    }

    /// Takes the first instances that the matcher meets. Returns the steps that it took.
    pub fn pick(&mut self, pattern: &Pattern, budget: &Budget) -> u64 {
        self.instances.reset(pattern);
        let plan = Plan::new(pattern, self.store);
        // A pattern with few candidates has less reason to wander in dead ends.
        let least = Budget::LEAST_FOR_STEERING;
        let budget =
            if budget.reward > 0 { budget.at_most(least + budget.reward * plan.candidates * 2 / 3) } else { *budget };
        let outcome = self.matcher.pick(&plan, &budget, &mut self.instances);
        self.out_of_steps |= outcome.ending == Ending::OutOfSteps && budget.steps < least;
        self.note(outcome).steps
    }

    /// Scores the instances that were picked last.
    pub fn weigh(&mut self, pattern: &Pattern) -> Quick {
        let bits = self.tally.bits(self.store, pattern, &self.instances);
        Quick {
            log_factor: self.worth(bits, &self.instances),
            work: (self.instances.len() * pattern.width()) as u64 / 2,
        }
    }

    fn worth(&self, bits: Bits, instances: &Instances) -> f64 {
        self.baseline.bits - bits.total() - self.baseline.price * instances.covered().len() as f64
    }

    pub fn instances(&self) -> &Instances {
        &self.instances
    }

    pub fn bits(&mut self, pattern: &Pattern, instances: &Instances) -> Bits {
        self.tally.bits(self.store, pattern, instances)
    }

    /// The number of matches, and whether that is exact.
    pub fn count(&mut self, pattern: &Pattern, budget: &Budget) -> (u64, bool) {
        let (count, outcome) = self.matcher.count(pattern, budget);
        (count, self.note(outcome).is_complete())
    }

    /// Like `count`, but it uses what choosing the instances has shown.
    pub fn frequency(&mut self, pattern: &Pattern, choice: &Choice, budget: &Budget) -> (u64, bool) {
        let (count, exact) = choice.matches.map_or_else(|| self.count(pattern, budget), |matches| (matches, true));
        (count.max(choice.instances.len() as u64), exact)
    }

    fn note(&mut self, outcome: Outcome) -> Outcome {
        self.steps += outcome.steps;
        self.timed_out |= outcome.ending == Ending::OutOfTime;
        outcome
    }
}

/// Lends scorers to threads, so that scratch space is made once for each.
pub(crate) struct Scorers<'a> {
    store: &'a Store,
    baseline: Baseline,
    observer: &'a dyn Observer,
    idle: Mutex<Vec<Scorer<'a>>>,
}

impl<'a> Scorers<'a> {
    /// Scores against the null model.
    pub fn new(store: &'a Store, observer: &'a dyn Observer) -> Self {
        Self::against(store, Baseline { bits: null_bits(store.degrees()), price: 0.0 }, observer)
    }

    pub fn against(store: &'a Store, baseline: Baseline, observer: &'a dyn Observer) -> Self {
        Self { store, baseline, observer, idle: Mutex::default() }
    }

    pub fn store(&self) -> &'a Store {
        self.store
    }

    /// The same for a part of the store, against the code that has no motif for it.
    pub fn of_rest(store: &'a Store, price: f64, observer: &'a dyn Observer) -> Self {
        let bits = code::dimensions_bits(store.node_count(), store.len(), store.relation_count())
            + code::template_bits(store.degrees());
        Self::against(store, Baseline { bits, price }, observer)
    }

    /// Scores in a sample of the store, against its null model and at the same price.
    pub fn for_sample<'b>(&'b self, sample: &'b Store) -> Scorers<'b> {
        Scorers::against(sample, Baseline { bits: null_bits(sample.degrees()), ..self.baseline }, self.observer)
    }

    pub fn with<T>(&self, work: impl FnOnce(&mut Scorer<'a>) -> T) -> T {
        let idle = || self.idle.lock().unwrap_or_else(PoisonError::into_inner);
        let spare = idle().pop();
        let mut scorer = spare.unwrap_or_else(|| Scorer {
            store: self.store,
            matcher: Matcher::new(self.store, self.observer),
            tally: Tally::new(self.store),
            baseline: self.baseline,
            instances: Instances::default(),
            steps: 0,
            timed_out: false,
            out_of_steps: false,
        });
        let result = work(&mut scorer);
        if scorer.instances.covered().len() > KEPT_TRIPLES {
            scorer.instances = Instances::default();
        }
        idle().push(scorer);
        result
    }

    /// Notes in `run` whether the clock or the step budget has ended any matching.
    pub fn record_limits(&self, run: &mut Run) {
        for scorer in self.idle.lock().unwrap_or_else(PoisonError::into_inner).iter() {
            run.cut_short |= scorer.timed_out;
            run.out_of_steps |= scorer.out_of_steps;
        }
    }
}

#[cfg(test)]
mod tests;
