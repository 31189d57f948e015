//! A ring in a hierarchy: a concept that is broader than itself, by way of others. A walk to the top never ends.

use super::kind::Kind;
use crate::check::context::{Context, Link, SINGLE};
use crate::check::standing::Standing;
use crate::check::tally::Tally;
use crate::check::violation::{EXPECTED, Examination, Violation};
use crate::graph::{Direction, NodeId, RelationId};
use crate::result::Rule;
use crate::rule::{is_reflexive, plain_name};
use crate::sort::Arrange;
use crate::ties::{Step, distinct};
use petgraph::graphmap::DiGraphMap;

/// The names of relations that are hierarchies whatever their shape, in lower case and without `is`, `has` and `_`.
const NAMES: &str = "broader narrower broadertransitive narrowertransitive subclassof subpropertyof partof part parent \
    parentof child childof suborganizationof parenttaxon hypernym hyponym";
/// Another relation is one if its nodes have so many times more links one way than the other. Links that fall at random,
/// one from each node, come to two, and nearly always have a ring.
const FAN: f32 = 2.5;
/// Many rings mostly mean that the relation is no strict hierarchy.
const SYSTEMATIC: f64 = 0.3;
/// If more nodes than this are their own parents, that is how the graph marks a top.
const MOST_LOOPS: usize = 3;
/// So many nodes of a ring are named.
const NAMED: usize = 4;

pub(super) struct Ring;

impl Kind for Ring {
    fn standing(&self) -> Standing {
        Standing::Learned { systematic: SYSTEMATIC }
    }

    fn learn(&self, context: &Context<'_>) -> Vec<Rule> {
        let mut hierarchies = context.each("hierarchies", &context.frequent_relations(), |&it| {
            if is_hierarchy(context, it) { vec![it] } else { Vec::new() }
        });
        // Of a hierarchy that is stated both ways, the way up is enough.
        hierarchies
            .arrange_by_key(|&it| context.store.fan_out(it, Direction::Out) > context.store.fan_out(it, Direction::In));
        let mut kept: Vec<RelationId> = Vec::new();
        for relation in hierarchies {
            let is_mirrored_by = |&other: &RelationId| {
                context.links(relation).all(|link| !context.store.exactly(link.object, other, link.subject).is_empty())
            };
            if !kept.iter().any(is_mirrored_by) {
                kept.push(relation);
            }
        }
        kept.into_iter().map(|relation| context.scoped(Rule::default(), None, relation)).collect()
    }

    fn examine(&self, context: &Context<'_>, rule: &Rule) -> Examination {
        let links = context.in_scope(rule);
        let rings = rings(context, &links);
        let loops = rings.iter().filter(|ring| ring.len() == 1).count();
        let weighed = |ring: &Vec<Link>| {
            let is_convention = ring.len() == 1 && loops > MOST_LOOPS;
            Some(violation(context, ring)?.weighed(if is_convention { EXPECTED } else { 1.0 }))
        };
        Examination::new(links.len(), rings.iter().filter_map(weighed).collect())
    }
}

fn is_hierarchy(context: &Context<'_>, relation: RelationId) -> bool {
    let onward = Step { relation, is_inverse: false };
    let chained = context.links(relation).filter(|link| !onward.edges(context.store, link.object).is_empty()).count();
    let [up, down] = Direction::BOTH.map(|direction| context.store.fan_out(relation, direction));
    let name = plain_name(context.graph.relation(relation));
    let is_named = NAMES.split(' ').any(|known| known == name);
    let is_shaped =
        up.min(down) < SINGLE && up.max(down) >= FAN * up.min(down) && chained as u64 >= context.options.min_support;
    if chained == 0 || !(is_named || is_shaped) {
        return false;
    }
    let links: Vec<Link> = context.links(relation).collect();
    Tally::of(links.len(), rings(context, &links).iter().map(Vec::len).sum()).meets(context.options)
}

/// For each set of nodes that all lead to each other, the links within it.
fn rings(context: &Context<'_>, links: &[Link]) -> Vec<Vec<Link>> {
    let Some(first) = links.first() else { return Vec::new() };
    let is_reflexive = is_reflexive(context.graph.relation(first.relation));
    let mut graph: DiGraphMap<NodeId, Link> = DiGraphMap::new();
    for &link in links.iter().filter(|link| link.subject != link.object || !is_reflexive) {
        graph.add_edge(link.subject, link.object, link);
    }
    let mut rings = Vec::new();
    for nodes in petgraph::algo::kosaraju_scc(&graph).into_iter().map(distinct) {
        let edges = nodes.iter().flat_map(|&node| graph.edges(node));
        let inside: Vec<Link> =
            edges.map(|(_, _, &link)| link).filter(|link| nodes.binary_search(&link.object).is_ok()).collect();
        if !inside.is_empty() {
            rings.push(inside);
        }
    }
    rings
}

/// The link to doubt is one from a node that has another way up, and else that from the node with most below it.
fn violation(context: &Context<'_>, ring: &[Link]) -> Option<Violation> {
    let count =
        |link: &Link, direction: Direction| context.store.edges_with(link.subject, direction, link.relation).len();
    let link = *ring.iter().max_by_key(|link| (count(link, Direction::Out) > 1, count(link, Direction::In)))?;
    let nodes = distinct(ring.iter().map(|link| link.subject).collect());
    let names: Vec<String> = nodes.iter().take(NAMED).map(|&node| context.name(node)).collect();
    let more = if nodes.len() > NAMED { format!(" and {} more", nodes.len() - NAMED) } else { String::new() };
    let text =
        format!("Following {} leads in a ring through {}{more}", context.quoted(link.relation), names.join(", "));
    Some(Violation::of(link, text))
}
