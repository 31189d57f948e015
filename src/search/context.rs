//! What every part of a search needs: which patterns are allowed, and when to stop.

use super::Scope;
use super::glue::largest_record;
use crate::graph::{Graph, NodeId, RelationId, Store};
use crate::matcher::{Budget, Instances};
use crate::pattern::{Named, Node, Pattern, Predicate};
use crate::score::{Choice, Scorer};
use crate::term::has_blank;
use crate::{Observer, Progress};
use std::time::{Duration, Instant};

/// The share of a score that a relation variable must add, to be worth what it costs a reader.
pub(crate) const VARIABLE_GAIN: f64 = 0.02;

/// A pattern with its quick score.
#[derive(Clone)]
pub(crate) struct Scored {
    pub pattern: Pattern,
    pub log_factor: f64,
}

impl Scored {
    /// Best first, with ties broken so that the order never depends on how the list was made.
    pub fn order(&self, other: &Self) -> std::cmp::Ordering {
        other.log_factor.total_cmp(&self.log_factor).then_with(|| self.pattern.cmp(&other.pattern))
    }
}

/// Sorts best first, and keeps at most `most` distinct patterns.
pub(super) fn keep_best(list: &mut Vec<Scored>, most: usize) {
    list.sort_by(Scored::order);
    list.dedup_by(|a, b| a.pattern == b.pattern);
    list.truncate(most);
}

#[derive(Clone, Copy)]
pub(crate) struct Context<'a> {
    pub graph: &'a Graph,
    pub scope: &'a Scope,
    pub observer: &'a dyn Observer,
    pub fixed_predicates: bool,
    /// When the search began, and how long it may take.
    clock: Option<(Instant, Duration)>,
}

impl<'a> Context<'a> {
    pub fn new(graph: &'a Graph, scope: &'a Scope, observer: &'a dyn Observer) -> Self {
        Self { graph, scope, observer, fixed_predicates: scope.fixed_predicates, clock: None }.lasting(scope.time)
    }

    /// The same, with a clock that starts now.
    pub fn lasting(self, time: Option<Duration>) -> Self {
        Self { clock: time.map(|time| (Instant::now(), time)), ..self }
    }

    /// The same, with this share of the time that is left.
    pub fn for_share(self, share: f64) -> Self {
        self.lasting(self.time_left().map(|left| left.mul_f64(share)))
    }

    pub fn observed_by(self, observer: &'a dyn Observer) -> Self {
        Self { observer, ..self }
    }

    pub fn time_left(&self) -> Option<Duration> {
        self.clock.map(|(started, time)| time.saturating_sub(started.elapsed()))
    }

    /// The same, for patterns whose predicates are all fixed.
    pub fn with_fixed_predicates(self) -> Self {
        Self { fixed_predicates: true, ..self }
    }

    /// The part of the time that is used, if there is a clock.
    pub fn time_used(&self) -> Option<f64> {
        self.clock.map(|(started, time)| started.elapsed().as_secs_f64() / time.as_secs_f64().max(1e-9))
    }

    /// Whether this share of the time is gone, or an interrupt has taken the rest.
    pub fn has_used(&self, share: f64) -> bool {
        self.observer.interrupted() || self.time_used().is_some_and(|used| used >= share)
    }

    /// Whether the time is gone. Unlike `must_stop`, an interrupt does not count: the best so far is still to be scored.
    pub fn is_overdue(&self) -> bool {
        self.time_used().is_some_and(|used| used >= 1.0)
    }

    pub fn must_stop(&self) -> bool {
        self.has_used(1.0)
    }

    pub fn allows(&self, pattern: &Pattern) -> bool {
        pattern.len() <= self.scope.max_triples && !(self.fixed_predicates && pattern.relation_variables() > 0)
    }

    /// A search may pass through patterns that are too small to be listed.
    pub fn lists(&self, pattern: &Pattern) -> bool {
        self.allows(pattern) && pattern.len() >= self.scope.min_triples
    }

    /// The budget for numbers that are reported.
    pub fn budget(&self) -> Budget {
        self.scope.matching.budget(self.graph.store().len())
    }

    /// A count that the deadline ends is still a true lower bound.
    pub fn counting_budget(&self) -> Budget {
        let budget = self.budget();
        Budget { timeout: self.time_left().map_or(budget.timeout, |left| left.min(budget.timeout)), ..budget }
    }

    /// The budget for the guided search's quick scores.
    pub fn steering_budget(&self, store: &Store) -> Budget {
        self.budget().steering(store.len(), 2)
    }

    /// A blank node's label means nothing outside its file, so the guided search names none.
    pub fn may_name(&self, node: NodeId) -> bool {
        !has_blank(self.graph.node(node))
    }

    /// The pattern in which each variable that has one value in all instances is that constant, if there is any.
    fn with_constants(&self, pattern: &Pattern, instances: &Instances) -> Option<Pattern> {
        let first = (instances.len() > 0).then(|| instances.values(0))?;
        let nodes = usize::from(pattern.node_variables());
        let is_fixed = |column: usize| {
            instances.column(column).all(|value| value == first[column])
                && (column >= nodes || self.may_name(NodeId(first[column])))
        };
        let fixed: Vec<Option<u32>> =
            (0..pattern.width()).map(|column| is_fixed(column).then_some(first[column])).collect();
        fixed.iter().any(Option::is_some).then_some(())?;
        pattern.substitute(
            |node| match node {
                Node::Variable(variable) => fixed[usize::from(variable)].map_or(node, |id| Node::Constant(NodeId(id))),
                Node::Constant(_) => node,
            },
            |predicate| match predicate {
                Predicate::Variable(variable) => {
                    fixed[pattern.relation_column(variable)].map_or(predicate, |id| Predicate::Constant(RelationId(id)))
                }
                Predicate::Constant(_) => predicate,
            },
        )
    }

    /// A plainer pattern that should stand in for this one: its largest record, or the same with constants.
    pub fn plainer(&self, pattern: &Pattern, instances: &Instances) -> Option<Pattern> {
        self.with_constants(pattern, instances).or_else(|| largest_record(pattern, instances, self.graph.store()))
    }

    /// Refines a pattern, or the plainest one that it leads to. A relation variable stays only if it pays.
    pub fn refine_plainest(&self, scorer: &mut Scorer<'_>, pattern: &Pattern) -> (Pattern, Choice) {
        let choice = scorer.refine(pattern, &self.budget());
        if let Some(plainer) = self.plainer(pattern, &choice.instances) {
            return self.refine_plainest(scorer, &plainer);
        }
        let least = choice.log_factor - VARIABLE_GAIN * choice.log_factor.abs();
        for variable in 0..pattern.relation_variables() {
            let mut values: Vec<u32> = choice.instances.column(pattern.relation_column(variable)).collect();
            values.sort_unstable();
            let usual = values.chunk_by(|a, b| a == b).find(|run| 5 * run.len() >= 4 * values.len());
            let fixed = usual.and_then(|run| {
                pattern.replace_predicate(Predicate::Variable(variable), Predicate::Constant(RelationId(run[0])))
            });
            if let Some(found) =
                fixed.map(|fixed| self.refine_plainest(scorer, &fixed)).filter(|found| found.1.log_factor >= least)
            {
                return found;
            }
        }
        (pattern.clone(), choice)
    }

    pub fn show_progress(&self, fraction: f64, best: Option<&Scored>) {
        let detail = best.filter(|best| best.log_factor > 0.0).map_or_else(
            || "no motif yet".to_owned(),
            |best| format!("best so far: {}", Named::new(&best.pattern, self.graph).short(self.graph)),
        );
        self.observer.progress(&Progress { stage: "Searching", fraction: Some(fraction.min(1.0)), detail: &detail });
    }
}
