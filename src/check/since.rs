//! Tells which faults a change is to blame for.
//!
//! The earlier version is held to the very rules of the new one. An exception that it has too is no fault of the change,
//! even if it took the new data to learn the rule. Nor is one that has only had its text changed.

use super::context::Context;
use super::evidence::Exception;
use super::explain::Fault;
use super::judged::Judged;
use super::outcome::Outcome;
use super::violation::{Need, Violation};
use super::{forms, kinds};
use crate::base::{parallel, term};
use crate::diff::Pairing;
use crate::rdf::graph::{Graph, NodeId, RelationId};
use crate::rdf::ties::distinct;
use crate::report::result::Rule;
use crate::report::rule::RuleKind;
use foldhash::HashMap;

/// What makes a violation of one rule the same in two versions.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Identity {
    node: NodeId,
    relation: Option<RelationId>,
    other: Option<NodeId>,
    language: Option<String>,
}

impl Identity {
    /// With its size. A node that has too many values is one violation, whichever of them is doubted.
    fn of(context: &Context<'_>, violation: &Violation) -> (Self, usize) {
        let (node, other) = (violation.case.node, violation.case.other);
        if let Some(extent) = violation.extent {
            let value = other.filter(|_| extent.is_of_one_language);
            let language = value.and_then(|value| term::language(context.graph.node(value))).map(str::to_owned);
            return (Self { node, relation: Some(extent.relation), other: None, language }, extent.amount);
        }
        let relation = violation.accusation().map(|accusation| context.store.triple(accusation.triple).relation);
        (Self { node, relation, other, language: None }, shortfall(context, violation))
    }

    /// The subject and the predicate of a fault that stays the same under another value: one in a text, or in the subject.
    fn place(&self, context: &Context<'_>, rule: &Rule) -> Option<Self> {
        let is_in_text = term::is_literal(context.graph.node(self.other?));
        let is_in_subject = rule.kind == RuleKind::Domain.name();
        if self.relation.is_some() && (is_in_text || is_in_subject) {
            Some(Self { other: None, ..self.clone() })
        } else {
            None
        }
    }

    fn in_old(&self, pairing: &Pairing<'_>) -> Option<Self> {
        let relation = if let Some(relation) = self.relation { Some(pairing.old_relation(relation)?) } else { None };
        let other = if let Some(other) = self.other { Some(pairing.old_node(other)?) } else { None };
        Some(Self { node: pairing.old_node(self.node)?, relation, other, language: self.language.clone() })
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

/// The violations of one rule in one version.
#[derive(Default)]
struct Census {
    sizes: HashMap<Identity, usize>,
    /// The number of violations at each [place](Identity::place).
    counts: HashMap<Identity, usize>,
}

impl Census {
    fn add(&mut self, context: &Context<'_>, rule: &Rule, violation: &Violation) {
        let (identity, size) = Identity::of(context, violation);
        if let Some(place) = identity.place(context, rule) {
            *self.counts.entry(place).or_default() += 1;
        }
        self.sizes.insert(identity, size);
    }

    fn take(context: &Context<'_>, rule: &Rule) -> Self {
        let mut census = Self::default();
        let is_worth_it =
            !is_statistical(rule) && context.store.len() > 0 && forms::excessive_steps(context, rule).is_none();
        if let Some(kind) = kinds::of(rule).filter(|_| is_worth_it) {
            for violation in &(kind.examine)(context, rule).violations {
                census.add(context, rule, violation);
            }
        }
        census
    }
}

/// For each fault, whether the change from `old` made it, or made it worse.
pub(super) fn are_new(outcome: Outcome<'_>, old: &Graph, faults: &[Fault]) -> Vec<bool> {
    let Outcome { context, rules, evidence } = outcome;
    let judged = Judged::new(old, &context.options.earlier_reference_graphs());
    let pairing = Pairing::through_replaced_predicates(judged.graph(), context.graph);
    let old_rules: Vec<Rule> =
        rules.iter().map(|it| in_old_names(it, context.graph, judged.graph(), &pairing)).collect();
    let old_context = Context::new(&judged, &old_rules, context.options, context.observer);

    let broken = distinct(faults.iter().flat_map(|fault| outcome.exceptions(fault)).map(|it| it.rule).collect());
    let earlier = parallel::map(&broken, |&place| (place, Census::take(&old_context, &old_rules[place])));
    let earlier: HashMap<usize, Census> = earlier.into_iter().collect();
    let mut now: HashMap<usize, Census> = HashMap::default();
    for exception in &evidence.exceptions {
        now.entry(exception.rule).or_default().add(context, &rules[exception.rule], &exception.violation);
    }

    let is_new = |exception: &Exception| {
        let (rule, earlier, now) = (&rules[exception.rule], &earlier[&exception.rule], &now[&exception.rule]);
        if is_statistical(rule) {
            let accused = exception.violation.accusation().map(|it| context.store.triple(it.triple));
            let is_on_names =
                matches!(RuleKind::of(rule), Some(RuleKind::LookAlike | RuleKind::Namespace | RuleKind::MisspeltLabel));
            return accused
                .and_then(|it| pairing.old_triple(it))
                .is_none_or(|old| is_on_names && !pairing.keeps_names(old));
        }
        let (identity, size) = Identity::of(context, &exception.violation);
        // A diff may take a blank node to have moved. For its new owner, though, the fault is new.
        let old_owner = pairing.old_node(context.owners.of(identity.node));
        let in_old =
            |new: &Identity| new.in_old(&pairing).filter(|old| old_owner == Some(old_context.owners.of(old.node)));
        let size_before = in_old(&identity).and_then(|old| earlier.sizes.get(&old));
        let is_reworded = identity.place(context, rule).is_some_and(|place| {
            let count_before = in_old(&place).and_then(|old| earlier.counts.get(&old));
            count_before.is_some_and(|&before| now.counts[&place] <= before)
        });
        size_before.map_or(!is_reworded, |&before| size > before)
    };
    // An excusable exception that is new must not bring an old fault back up.
    let is_blamed = |fault: &Fault| {
        let has_serious = outcome.exceptions(fault).any(|it| !it.violation.is_expected());
        outcome.exceptions(fault).any(|it| !(has_serious && it.violation.is_expected()) && is_new(it))
    };
    faults.iter().map(is_blamed).collect()
}

/// The rule with the names that its classes, values and predicates had before they were renamed.
fn in_old_names(rule: &Rule, new: &Graph, old: &Graph, pairing: &Pairing<'_>) -> Rule {
    let mut rule = rule.clone();
    for term in rule.condition.iter_mut().chain(&mut rule.conclusion).flatten().chain(&mut rule.terms) {
        let as_relation = new.find_relation(term).and_then(|it| pairing.old_relation(it)).map(|it| old.relation(it));
        let as_node = new.find_node(term).and_then(|it| pairing.old_node(it)).map(|it| old.node(it));
        if let Some(name) = as_relation.or(as_node) {
            name.clone_into(term);
        }
    }
    rule
}

fn is_statistical(rule: &Rule) -> bool {
    kinds::of(rule).is_some_and(|kind| kind.is_statistical)
}
