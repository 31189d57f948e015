//! A ring in a hierarchy: a concept that is broader than itself, by way of others. A walk to the top never ends.

use super::cycles::{self, stations};
use super::kind::Kind;
use crate::base::sort::Arrange;
use crate::base::term::is_standard;
use crate::check::case_counts::CaseCounts;
use crate::check::context::{Context, Link, SINGLE};
use crate::check::violation::{EXPECTED, Examination, Standing, Violation};
use crate::rdf::graph::{Direction, RelationId};
use crate::rdf::ties::Step;
use crate::report::result::Rule;
use crate::report::rule::{is_reflexive, plain_name};

/// The names of relations that are hierarchies whatever their shape, in lower case and without `is`, `has` and `_`.
const NAMES: &str = "broader narrower broadertransitive narrowertransitive subclassof subpropertyof partof part parent \
    parentof child childof suborganizationof parenttaxon hypernym hyponym";
/// Another relation is one if its nodes have more links one way than the other, by this factor. Links that fall at
/// random, one from each node, come to two, and nearly always have a ring.
const FAN: f32 = 2.5;
/// Many rings mostly mean that the relation is no strict hierarchy.
const SYSTEMATIC: f64 = 0.3;
/// If more nodes than this are their own parents, that is how the graph marks a top.
const MOST_LOOPS: usize = 3;
/// The share of the rings that are errors in a relation whose name says that it is a hierarchy, and the most rings for
/// which that holds, unless the relation is of a standard.
const IN_A_NAMED_HIERARCHY: f64 = 0.9;
const FEW_RINGS: usize = 3;

pub(super) const KIND: Kind = Kind { learn, ..Kind::new(Standing::Learned { systematic: SYSTEMATIC }, examine) };

fn learn(context: &Context<'_>) -> Vec<Rule> {
    let mut hierarchies = context.each("hierarchies", &Vec::from_iter(context.store.relations()), |&it| {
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

fn examine(context: &Context<'_>, rule: &Rule) -> Examination {
    let links = context.in_scope(rule);
    let rings = rings(context, &links);
    let loops = rings.iter().filter(|ring| ring.len() == 1).count();
    let weighed = |ring: &Vec<Link>| {
        let is_convention = ring.len() == 1 && (loops > MOST_LOOPS || !is_named(context, ring[0].relation));
        let mut violation = violation(context, ring)?;
        if is_convention {
            return Some(violation.weighed(EXPECTED));
        }
        if is_surely_strict(context, ring[0].relation, rings.len()) {
            violation.standing = Some(Standing::Fixed(IN_A_NAMED_HIERARCHY));
        }
        Some(violation)
    };
    Examination::new(links.len(), rings.iter().filter_map(weighed).collect())
}

fn is_hierarchy(context: &Context<'_>, relation: RelationId) -> bool {
    let onward = Step { relation, is_inverse: false };
    let chained = context.links(relation).filter(|link| !onward.edges(context.store, link.object).is_empty()).count();
    let [up, down] = Direction::BOTH.map(|direction| context.store.fan_out(relation, direction));
    let is_shaped =
        up.min(down) < SINGLE && up.max(down) >= FAN * up.min(down) && chained as u64 >= context.options.min_support;
    if chained == 0 || !(is_named(context, relation) || is_shaped) {
        return false;
    }
    let links: Vec<Link> = context.links(relation).collect();
    let rings = rings(context, &links);
    let is_mostly_kept = CaseCounts::of(links.len(), rings.iter().map(Vec::len).sum()).meets(context.options);
    is_mostly_kept || !rings.is_empty() && is_surely_strict(context, relation, rings.len())
}

fn is_named(context: &Context<'_>, relation: RelationId) -> bool {
    let name = plain_name(context.graph.relation(relation));
    NAMES.split(' ').any(|known| known == name)
}

/// Whether a relation with this number of rings is meant to have none, however few its links.
fn is_surely_strict(context: &Context<'_>, relation: RelationId, rings: usize) -> bool {
    is_named(context, relation) && (rings <= FEW_RINGS || is_standard(context.graph.relation(relation)))
}

/// For each set of nodes that all lead to each other, the links within it.
fn rings(context: &Context<'_>, links: &[Link]) -> Vec<Vec<Link>> {
    let Some(first) = links.first() else { return Vec::new() };
    let is_reflexive = is_reflexive(context.graph.relation(first.relation));
    let links = links.iter().copied().filter(|link| link.subject != link.object || !is_reflexive);
    cycles::rings(links.collect(), &|link| [link.subject, link.object])
}

/// The link to doubt is one from a node that has another way up, and else that from the node with most below it.
fn violation(context: &Context<'_>, ring: &[Link]) -> Option<Violation> {
    let count =
        |link: &Link, direction: Direction| context.store.edges_with(link.subject, direction, link.relation).len();
    let link = *ring.iter().max_by_key(|link| (count(link, Direction::Out) > 1, count(link, Direction::In)))?;
    let text =
        format!("Following {} leads in a ring through {}", context.quoted(link.relation), stations(context, ring));
    Some(Violation::of(link, text))
}
