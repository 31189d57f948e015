//! Two `skos:prefLabel`s in one language. SKOS forbids that, since a program could not tell which one to show.

use super::kind::Kind;
use crate::base::sort::grouped;
use crate::base::term;
use crate::check::context::Context;
use crate::check::violation::{Examination, Extent, Standing, Violation};
use crate::rdf::graph::{Edge, NodeId};
use crate::rdf::ties::Step;
use crate::report::result::Rule;

const PREFERRED: &str = "<http://www.w3.org/2004/02/skos/core#prefLabel>";

pub(super) const KIND: Kind = Kind::new(Standing::Standard, examine);

fn examine(context: &Context<'_>, _rule: &Rule) -> Examination {
    let Some(relation) = context.graph.find_relation(PREFERRED) else { return Examination::default() };
    let step = Step { relation, is_inverse: false };
    let nodes = step.holders(context.store);
    let violations = nodes.iter().flat_map(|&node| violations(context, node, step.edges(context.store, node)));
    Examination::new(nodes.len(), violations.collect())
}

/// One for each language that has too many. SKOS does not say so of labels without a language.
fn violations(context: &Context<'_>, node: NodeId, labels: &[Edge]) -> Vec<Violation> {
    let mut tagged: Vec<(&str, &Edge)> = Vec::new();
    for label in labels {
        if let Some(language) = term::language(context.graph.node(label.node)) {
            tagged.push((language, label));
        }
    }
    let mut by_language = grouped(tagged);
    by_language.retain(|(_, rivals)| rivals.len() > 1);
    by_language.iter().filter_map(|(language, rivals)| violation(context, node, language, rivals)).collect()
}

fn violation(context: &Context<'_>, node: NodeId, language: &str, rivals: &[&Edge]) -> Option<Violation> {
    // A label that the node also has in another role is the likelier to be its real one.
    let surplus = rivals.iter().rev().min_by_key(|edge| context.store.between(node, edge.node).len())?;
    let names: Vec<String> = rivals.iter().take(3).map(|edge| context.name(edge.node)).collect();
    let text = format!("{} preferred labels are in the language {language}: {}", rivals.len(), names.join(", "));
    let mut violation = Violation::of(context.link(surplus.triple), text).grouped(language.to_owned());
    violation.extent = Some(Extent { relation: surplus.relation, amount: rivals.len() - 1, is_of_one_language: true });
    Some(violation)
}
