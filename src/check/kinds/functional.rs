//! Two values of a property that is declared functional. Two literals make the graph inconsistent, and two nodes make a
//! reasoner take them for one.

use super::kind::Kind;
use crate::check::context::Context;
use crate::check::standing::Standing;
use crate::check::violation::{Examination, Violation};
use crate::graph::{Direction, Edge, NodeId, RelationId};
use crate::result::Rule;
use crate::term::{self, canonical_value};
use crate::ties::Step;

const SHARE: f64 = 0.95;
/// The plausibility of two nodes, which may be meant as two names of one thing.
const NODES: f64 = 0.7;

pub(super) struct Functional;

impl Kind for Functional {
    fn standing(&self) -> Standing {
        Standing::Fixed(SHARE)
    }

    fn examine(&self, context: &Context<'_>, _rule: &Rule) -> Examination {
        let properties = context.declared.axioms.members("owl:FunctionalProperty");
        let relations = properties.iter().filter_map(|&node| context.graph.find_relation(context.graph.node(node)));
        let (mut cases, mut violations) = (0, Vec::new());
        for relation in relations {
            let subjects = Step { relation, is_inverse: false }.holders(context.store);
            cases += subjects.len();
            violations.extend(subjects.into_iter().filter_map(|subject| violation(context, subject, relation)));
        }
        Examination::new(cases, violations)
    }
}

fn violation(context: &Context<'_>, subject: NodeId, relation: RelationId) -> Option<Violation> {
    let (first, others) = context.store.edges_with(subject, Direction::Out, relation).split_first()?;
    let other: &Edge = others.iter().rfind(|other| !are_the_same(context, first.node, other.node))?;
    let [name, a, b] = [subject, first.node, other.node].map(|node| context.name(node));
    let text = format!("{name} has both {a} and {b} for {}, which is declared functional", context.quoted(relation));
    let plausibility = if term::is_literal(context.graph.node(other.node)) { 1.0 } else { NODES };
    Some(
        Violation::of(context.link(other.triple), text)
            .exceeding(relation, others.len())
            .grouped(relation.0.to_string())
            .weighed(plausibility),
    )
}

/// Two spellings of a value, or two nodes that are said to be one.
fn are_the_same(context: &Context<'_>, a: NodeId, b: NodeId) -> bool {
    let [value, other] = [a, b].map(|node| canonical_value(context.graph.node(node)));
    let is_same_as = |from: NodeId, to: NodeId| context.declared.axioms.values(from, "owl:sameAs").contains(&to);
    value.is_some() && value == other || is_same_as(a, b) || is_same_as(b, a)
}
