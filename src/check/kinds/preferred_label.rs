//! Two `skos:prefLabel`s in one language. SKOS forbids that, since a program could not tell which one to show.

use super::kind::Kind;
use crate::check::context::Context;
use crate::check::standing::Standing;
use crate::check::violation::{Examination, Violation};
use crate::graph::{Edge, NodeId};
use crate::result::Rule;
use crate::sort::Arrange;
use crate::term;
use crate::ties::Step;

const PREFERRED: &str = "<http://www.w3.org/2004/02/skos/core#prefLabel>";

pub(super) struct PreferredLabel;

impl Kind for PreferredLabel {
    fn standing(&self) -> Standing {
        Standing::Standard
    }

    fn examine(&self, context: &Context<'_>, _rule: &Rule) -> Examination {
        let Some(relation) = context.graph.find_relation(PREFERRED) else { return Examination::default() };
        let step = Step { relation, is_inverse: false };
        let nodes = step.holders(context.store);
        let violations = nodes.iter().filter_map(|&node| violation(context, node, step.edges(context.store, node)));
        Examination::new(nodes.len(), violations.collect())
    }
}

/// SKOS does not say so of labels without a language.
fn violation(context: &Context<'_>, node: NodeId, labels: &[Edge]) -> Option<Violation> {
    let tag = |edge: &Edge| term::language(context.graph.node(edge.node));
    let mut tagged: Vec<(&str, usize)> =
        labels.iter().enumerate().filter_map(|(at, edge)| Some((tag(edge)?, at))).collect();
    tagged.arrange();
    let rivals = tagged.chunk_by(|(a, _), (b, _)| a == b).find(|rivals| rivals.len() > 1)?;
    let (language, _) = rivals[0];
    // A label that the node also has in another role is the likelier to be its real one.
    let uses = |edge: &&Edge| context.store.between(node, edge.node).len();
    let surplus = rivals.iter().rev().map(|&(_, at)| &labels[at]).min_by_key(uses)?;
    let names: Vec<String> = rivals.iter().take(3).map(|&(_, at)| context.name(labels[at].node)).collect();
    let text = format!("{} preferred labels are in the language {language}: {}", rivals.len(), names.join(", "));
    let too_many = tagged.len() - tagged.chunk_by(|(a, _), (b, _)| a == b).count();
    Some(
        Violation::of(context.link(surplus.triple), text)
            .exceeding(surplus.relation, too_many)
            .grouped(language.to_owned()),
    )
}
