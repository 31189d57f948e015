//! The quick score by which the search steers.

use super::moves::Moves;
use super::tuning::chain::STEERING_PASSES;
use crate::pattern::Pattern;
use crate::score::Scorer;
use crate::search::context::Context;
use crate::search::cover::{Cover, Covering};
use crate::search::findings::{Candidate, Scored};
use crate::search::plain::plainer;
use crate::search::tuning::VARIABLE_GAIN;
use std::sync::Arc;

/// A pattern that has been matched.
pub(in crate::search) struct Evaluation {
    pub(super) asked: Pattern,
    /// The same, or a plainer pattern that stands in for it. Relation variables lower its score a little, and off the
    /// topic it has the lowest there is.
    pub scored: Scored,
    /// Only if it compresses.
    pub(super) footprint: Option<Cover>,
    /// The number of triples that it covers.
    pub(super) covered: usize,
    /// Only if a chain has moved there.
    pub(super) moves: Option<Arc<Moves>>,
    pub work: u64,
}

impl Evaluation {
    /// Leaves the instances of `scored` in the scorer.
    pub fn new(context: &Context<'_>, scorer: &mut Scorer<'_>, asked: &Pattern) -> Self {
        let triples = scorer.store().len();
        let budget = context.budget().steering(triples, STEERING_PASSES);
        let mut pattern = asked.clone();
        let mut work = scorer.pick(&pattern, &budget);
        // With one instance everything is constant, and there would be nothing left to grow from.
        while scorer.instances().len() > 1
            && let Some(plainer) = plainer(context, &pattern, scorer.instances())
        {
            pattern = plainer;
            work += scorer.pick(&pattern, &budget);
        }

        let quick = scorer.weigh(&pattern);
        let variables = f64::from(pattern.relation_variables());
        let mut log_factor = quick.log_factor - VARIABLE_GAIN * variables.sqrt() * quick.log_factor.abs();
        let instances = scorer.instances();
        if context.lens.topic.as_ref().is_some_and(|topic| !topic.seems_to_have(&pattern, instances)) {
            log_factor = f64::NEG_INFINITY;
        }
        let mut footprint = None;
        if log_factor > 0.0 {
            footprint = Some(Covering::new(context.lens, scorer.store(), &pattern, instances).footprint());
        }
        Self {
            asked: asked.clone(),
            scored: Scored { pattern, log_factor },
            footprint,
            covered: instances.covered().len(),
            moves: None,
            work: work + quick.work,
        }
    }

    /// `None` if it does not compress.
    pub fn candidate(&self) -> Option<Candidate> {
        Some(Candidate { scored: self.scored.clone(), footprint: self.footprint.clone()?, covered: self.covered })
    }
}
