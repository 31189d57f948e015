//! Tells which faults a change is to blame for.
//!
//! The earlier version is held to the very rules of the new one. An exception that it has too is no fault of the change,
//! even if it took the new data to learn the rule.

use super::context::Context;
use super::evidence::Exception;
use super::explain::Fault;
use super::judged::Judged;
use super::outcome::Outcome;
use super::violation::{Need, Violation};
use super::{forms, kinds};
use crate::diff::Pairing;
use crate::graph::{Graph, NodeId, RelationId};
use crate::parallel;
use crate::result::Rule;
use crate::ties::distinct;
use foldhash::HashMap;

/// What makes a violation of one rule the same in two versions.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Identity {
    node: NodeId,
    relation: Option<RelationId>,
    other: Option<NodeId>,
}

impl Identity {
    /// With its size. A node that has too many values is one violation, whichever of them is doubted.
    fn of(context: &Context<'_>, violation: &Violation) -> (Self, usize) {
        let node = violation.case.node;
        if let Some(extent) = violation.extent {
            return (Self { node, relation: Some(extent.relation), other: None }, extent.amount);
        }
        let relation = violation.accusation().map(|accusation| context.store.triple(accusation.triple).relation);
        (Self { node, relation, other: violation.case.other }, shortfall(context, violation))
    }

    fn in_old(self, pairing: &Pairing<'_>) -> Option<Self> {
        let relation = if let Some(relation) = self.relation { Some(pairing.old_relation(relation)?) } else { None };
        let other = if let Some(other) = self.other { Some(pairing.old_node(other)?) } else { None };
        Some(Self { node: pairing.old_node(self.node)?, relation, other })
    }
}

/// How many values a node has too few, or 1 for a violation that is not about their number.
fn shortfall(context: &Context<'_>, violation: &Violation) -> usize {
    match violation.choices().map(|choices| choices.need) {
        Some(Need::Edges { step, wanted }) => {
            wanted.saturating_sub(step.edges(context.store, violation.case.node).len())
        }
        _ => 1,
    }
}

/// For each fault, whether the change from `old` made it, or made it worse.
pub(super) fn are_new(outcome: Outcome<'_>, old: &Graph, faults: &[Fault]) -> Vec<bool> {
    let Outcome { context, rules, .. } = outcome;
    let judged = Judged::new(old, &context.options.reference_graphs());
    let old_context = Context::new(&judged, rules, context.options, context.observer);
    let pairing = Pairing::new(judged.graph(), context.graph);

    let broken = distinct(faults.iter().flat_map(|fault| outcome.exceptions(fault)).map(|it| it.rule).collect());
    let earlier = parallel::map(&broken, |&place| (place, violations(&old_context, &rules[place])));
    let earlier: HashMap<usize, HashMap<Identity, usize>> = earlier.into_iter().collect();

    let is_new = |exception: &Exception| {
        if is_statistical(&rules[exception.rule]) {
            let accused = exception.violation.accusation().map(|it| context.store.triple(it.triple));
            return accused.is_none_or(|triple| !pairing.is_unchanged(triple));
        }
        let (identity, size) = Identity::of(context, &exception.violation);
        // A diff may take a blank node to have moved. For its new owner, though, the fault is new.
        let had_it =
            |old: &Identity| pairing.old_node(context.owner(identity.node)) == Some(old_context.owner(old.node));
        let size_before = identity.in_old(&pairing).filter(had_it).and_then(|old| earlier[&exception.rule].get(&old));
        size_before.is_none_or(|&before| size > before)
    };
    // An excusable exception that is new must not bring an old fault back up.
    let is_blamed = |fault: &Fault| {
        let has_serious = outcome.exceptions(fault).any(|it| !it.violation.is_expected());
        outcome.exceptions(fault).any(|it| !(has_serious && it.violation.is_expected()) && is_new(it))
    };
    faults.iter().map(is_blamed).collect()
}

fn is_statistical(rule: &Rule) -> bool {
    kinds::of(rule).is_some_and(|kind| kind.is_statistical())
}

fn violations(context: &Context<'_>, rule: &Rule) -> HashMap<Identity, usize> {
    let is_worth_it =
        !is_statistical(rule) && context.store.len() > 0 && forms::excessive_steps(context, rule).is_none();
    let Some(kind) = kinds::of(rule).filter(|_| is_worth_it) else { return HashMap::default() };
    kind.examine(context, rule).violations.iter().map(|violation| Identity::of(context, violation)).collect()
}
