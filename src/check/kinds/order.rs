//! Two dates or numbers of one node in the wrong order: a death before the birth, or a minimum above the maximum.

use super::kind::Kind;
use super::measures::{is_measure, sorted};
use crate::base::term::{Magnitude, Scale, Value, to_ntriples};
use crate::check::case_counts::CaseCounts;
use crate::check::context::{Context, Link};
use crate::check::violation::{EXPECTED, Examination, Standing, Violation};
use crate::rdf::graph::{Direction, RelationId};
use crate::rdf::ties::distinct;
use crate::report::result::Rule;

/// The sample of a relation's subjects that suggests the relations to compare it with.
const SAMPLE: usize = 16;
/// The most other relations that one is compared with at one node.
const MOST_OTHERS: usize = 8;
/// Two numbers must be out of order at least this often among different nodes. Else they are just of different sizes.
const OVERLAP: f64 = 0.1;
/// What it takes to name two relations, in bits, about.
const COST: f64 = 16.0;

pub(super) const KIND: Kind = Kind { learn, ..Kind::new(Standing::Learned { systematic: 0.0 }, examine) };

/// The term of a rule is the relation that has the later or greater value.
fn learn(context: &Context<'_>) -> Vec<Rule> {
    context.each("orders", &context.frequent_relations(), |&first| {
        let holds = |&second: &RelationId| is_ordered(context, &pairs(context, context.links(first), second));
        let rule = |second: RelationId| {
            let terms = vec![to_ntriples(context.graph.relation(second))];
            context.scoped(Rule { terms, ..Rule::default() }, None, first)
        };
        companions(context, first).into_iter().filter(holds).map(rule).collect()
    })
}

fn examine(context: &Context<'_>, rule: &Rule) -> Examination {
    let Some(second) = context.vocabulary.find_relation(&rule.terms[0]) else { return Examination::default() };
    let pairs = pairs(context, context.in_scope(rule).into_iter(), second);
    let broken: Vec<&Pair> = pairs.iter().filter(|pair| is_reversed(pair.values)).collect();
    // Two values that have nothing to do with each other are out of order as often at one node as at two.
    let is_chance = 2 * broken.len() >= reversed_by_chance(&pairs) && broken.len() > 1;
    let lines = [0, 1].map(|side| sorted(pairs.iter().map(|pair| pair.values[side].start).collect()));
    let violation = |pair: &&Pair| {
        // The one to doubt is the one that is further out among its like: too late a start, or too early an end.
        let earlier = |side: usize| lines[side].partition_point(|&point| point < pair.values[side].start);
        let outlying = |side: usize| (pair.values[side].start - lines[side][pairs.len() / 2]).abs();
        let (above, below) = (pairs.len() - 1 - earlier(0), earlier(1));
        let is_first = above < below || above == below && outlying(0) >= outlying(1);
        let [first, second] =
            pair.links.map(|link| format!("{} {}", context.quoted(link.relation), context.name(link.object)));
        let relation = if pair.values[0].scale == Scale::Time { "after" } else { "above" };
        let text = format!("{} has {first}, which is {relation} its {second}", context.name(pair.links[0].subject));
        Violation::of(pair.links[usize::from(!is_first)], text).weighed(if is_chance { EXPECTED } else { 1.0 })
    };
    Examination::new(pairs.len(), broken.iter().map(violation).collect())
}

/// The only values that one node has for two relations, on one scale.
struct Pair {
    links: [Link; 2],
    values: [Magnitude; 2],
}

fn pairs(context: &Context<'_>, links: impl Iterator<Item = Link>, second: RelationId) -> Vec<Pair> {
    let pair = |first: Link| {
        let values_of = |relation: RelationId| context.store.edges_with(first.subject, Direction::Out, relation);
        let ([_], [other]) = (values_of(first.relation), values_of(second)) else { return None };
        let [a, b] = [first.object, other.node].map(|node| Value::of(context.graph.node(node)).magnitude());
        let (a, b) = a.zip(b).filter(|(a, b)| a.scale == b.scale)?;
        Some(Pair { links: [first, context.link(other.triple)], values: [a, b] })
    };
    links.filter_map(pair).collect()
}

/// A year is not after a day within it.
fn is_reversed([first, second]: [Magnitude; 2]) -> bool {
    first.start > second.start && first.start >= second.end
}

/// Among as many pairs whose values are taken from different nodes.
fn reversed_by_chance(pairs: &[Pair]) -> usize {
    let other = |place: usize| &pairs[crate::base::random::mix(0, place as u64) as usize % pairs.len()];
    (0..pairs.len()).filter(|&place| is_reversed([pairs[place].values[0], other(place).values[1]])).count()
}

fn is_ordered(context: &Context<'_>, pairs: &[Pair]) -> bool {
    let tally = CaseCounts::of(pairs.len(), pairs.iter().filter(|pair| is_reversed(pair.values)).count());
    let ascending = pairs.iter().filter(|pair| is_reversed([pair.values[1], pair.values[0]])).count();
    // Values that are mostly equal keep either order, and have one only if it shows where they differ.
    if !tally.meets(context.options)
        || !CaseCounts::of(ascending + tally.exceptions as usize, tally.exceptions as usize).meets(context.options)
    {
        return false;
    }
    let overlap = reversed_by_chance(pairs) as f64 / pairs.len() as f64;
    match pairs[0].values[0].scale {
        Scale::Time => tally.saving(0.5) > COST,
        Scale::Number => overlap >= OVERLAP && tally.saving(1.0 - overlap) > COST,
    }
}

/// The other relations with numbers or dates that some subjects of a relation have.
fn companions(context: &Context<'_>, relation: RelationId) -> Vec<RelationId> {
    let sample = context.sample(context.store.with_relation(relation), SAMPLE).into_iter().map(|id| context.link(id));
    let mut others = Vec::new();
    for link in sample.filter(|&link| is_measure(context, link)) {
        let firsts = context.store.runs(link.subject, Direction::Out).map(|edges| context.link(edges[0].triple));
        let measured = firsts.filter(|&other| other.relation != relation && is_measure(context, other));
        others.extend(measured.take(MOST_OTHERS).map(|other| other.relation));
    }
    distinct(others)
}
