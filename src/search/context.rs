//! What every part of a search needs: which patterns are allowed, and when to stop.

use super::Scope;
use crate::graph::{Graph, NodeId, RelationId, Store};
use crate::matcher::{Budget, Instances};
use crate::pattern::{Named, Node, Pattern, Predicate};
use crate::score::{Choice, Scorer};
use crate::term::has_blank;
use crate::{Observer, Progress};
use std::time::{Duration, Instant};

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
    /// When the search began, and how long it may take.
    clock: Option<(Instant, Duration)>,
}

impl<'a> Context<'a> {
    pub fn new(graph: &'a Graph, scope: &'a Scope, observer: &'a dyn Observer) -> Self {
        Self { graph, scope, observer, clock: None }.lasting(scope.time)
    }

    /// The same, with a clock that starts now.
    pub fn lasting(self, time: Option<Duration>) -> Self {
        Self { clock: time.map(|time| (Instant::now(), time)), ..self }
    }

    /// The part of the time that is used, if there is a clock.
    pub fn time_used(&self) -> Option<f64> {
        self.clock.map(|(started, time)| started.elapsed().as_secs_f64() / time.as_secs_f64().max(1e-9))
    }

    /// Whether this share of the time is gone, or an interrupt has taken the rest.
    pub fn has_used(&self, share: f64) -> bool {
        self.observer.interrupted() || self.time_used().is_some_and(|used| used >= share)
    }

    pub fn must_stop(&self) -> bool {
        self.has_used(1.0)
    }

    pub fn allows(&self, pattern: &Pattern) -> bool {
        pattern.len() <= self.scope.max_triples && !(self.scope.fixed_predicates && pattern.relation_variables() > 0)
    }

    /// The budget for numbers that are reported.
    pub fn budget(&self) -> Budget {
        self.scope.matching.budget(self.graph.store().len())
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
    pub fn with_constants(&self, pattern: &Pattern, instances: &Instances) -> Option<Pattern> {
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

    /// Refines, and does so again while that leaves a variable with one value.
    pub fn refine_with_constants(&self, scorer: &mut Scorer<'_>, pattern: &Pattern) -> (Pattern, Choice) {
        let choice = scorer.refine(pattern, &self.budget());
        match self.with_constants(pattern, &choice.instances) {
            Some(narrower) => self.refine_with_constants(scorer, &narrower),
            None => (pattern.clone(), choice),
        }
    }

    pub fn show_progress(&self, fraction: f64, best: Option<&Scored>) {
        let detail = best.filter(|best| best.log_factor > 0.0).map_or_else(
            || "no motif yet".to_owned(),
            |best| format!("best so far: {}", Named::new(&best.pattern, self.graph).short(self.graph)),
        );
        self.observer.progress(&Progress { stage: "Searching", fraction: Some(fraction.min(1.0)), detail: &detail });
    }
}
