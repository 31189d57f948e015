//! What the integrity conditions of SKOS forbid: one text as two kinds of label (S13), a concept that is related to one
//! above it (S27), and an exact match that is also a broad or related one (S46). Also a ring that takes both
//! `skos:broader` and `skos:narrower`, which no walk along one of them meets.

use super::cycles::{rings, stations};
use super::kind::Kind;
use crate::check::context::{Context, Link};
use crate::check::violation::{Examination, Standing, Violation};
use crate::rdf::graph::NodeId;
use crate::report::result::Rule;
use foldhash::{HashMap, HashSet};

/// The most ancestors of a concept that are looked at.
const MOST_ABOVE: usize = 400;
/// SKOS itself allows a ring, but this share of them are errors.
const RING: f64 = 0.9;

/// A predicate, and those that cannot join the same two nodes.
const EXCLUSIONS: [(&str, &str); 3] = [
    ("skos:prefLabel", "skos:altLabel skos:hiddenLabel"),
    ("skos:altLabel", "skos:hiddenLabel"),
    ("skos:exactMatch", "skos:broadMatch skos:narrowMatch skos:relatedMatch"),
];

pub(super) const KIND: Kind = Kind::new(Standing::Standard, examine);

fn examine(context: &Context<'_>, _rule: &Rule) -> Examination {
    let (mut cases, mut violations) = (0, Vec::new());
    for (first, excluded) in EXCLUSIONS {
        let Some(relation) = context.declared.axioms.relation(first) else { continue };
        for (second, link) in
            excluded.split(' ').flat_map(|it| context.stated(it).into_iter().map(move |link| (it, link)))
        {
            cases += 1;
            let joins = |from: NodeId, to: NodeId| !context.store.exactly(from, relation, to).is_empty();
            if joins(link.subject, link.object) || joins(link.object, link.subject) {
                let (name, value) = (context.name(link.subject), context.name(link.object));
                let text = format!("{name} has {value} as both {first} and {second}, which SKOS forbids");
                violations.push(Violation::of(link, text).grouped(format!("{first} {second}")));
            }
        }
    }
    let associations = [context.stated("skos:related"), context.stated("skos:relatedMatch")].concat();
    cases += associations.len();
    violations.extend(related_to_an_ancestor(context, &associations));
    violations.extend(mixed_rings(context));
    Examination::new(cases, violations)
}

fn related_to_an_ancestor(context: &Context<'_>, associations: &[Link]) -> Vec<Violation> {
    if associations.is_empty() {
        return Vec::new();
    }
    let mut parents: HashMap<NodeId, Vec<NodeId>> = HashMap::default();
    for link in ["skos:broader", "skos:broaderTransitive", "skos:broadMatch"].iter().flat_map(|it| context.stated(it)) {
        parents.entry(link.subject).or_default().push(link.object);
    }
    for link in
        ["skos:narrower", "skos:narrowerTransitive", "skos:narrowMatch"].iter().flat_map(|it| context.stated(it))
    {
        parents.entry(link.object).or_default().push(link.subject);
    }
    // A relation that is stated both ways is one fault.
    let mut reported: HashSet<[NodeId; 2]> = HashSet::default();
    let mut violations = Vec::new();
    for &link in associations {
        for [lower, upper] in [[link.subject, link.object], [link.object, link.subject]] {
            if is_below(&parents, lower, upper) && reported.insert([lower.min(upper), lower.max(upper)]) {
                let [lower, upper] = [lower, upper].map(|node| context.name(node));
                let text = format!("{lower} is below {upper} and also related to it, which SKOS forbids");
                violations.push(Violation::of(link, text).grouped("related".to_owned()));
            }
        }
    }
    violations
}

fn is_below(parents: &HashMap<NodeId, Vec<NodeId>>, lower: NodeId, upper: NodeId) -> bool {
    let (mut seen, mut waiting) = (HashSet::default(), vec![lower]);
    while let Some(concept) = waiting.pop().filter(|_| seen.len() < MOST_ABOVE) {
        let above = parents.get(&concept).into_iter().flatten().take(MOST_ABOVE);
        waiting.extend(above.filter(|&&parent| seen.insert(parent)));
        if seen.contains(&upper) {
            return true;
        }
    }
    false
}

fn mixed_rings(context: &Context<'_>) -> Vec<Violation> {
    let (up, down) = (context.stated("skos:broader"), context.stated("skos:narrower"));
    let Some(broader) = up.first().map(|link| link.relation).filter(|_| !down.is_empty()) else { return Vec::new() };
    let upwards =
        |link: Link| if link.relation == broader { [link.subject, link.object] } else { [link.object, link.subject] };
    let plain_rings = [rings(up.clone(), &upwards), rings(down.clone(), &upwards)].concat();
    let known: HashSet<NodeId> = plain_rings.iter().flatten().map(|link| link.subject).collect();

    let mut violations = Vec::new();
    for ring in rings([down.as_slice(), &up].concat(), &upwards) {
        // A link that is stated both ways was given as `broader`, so one that is left as `narrower` stands alone.
        let Some(&link) = ring.iter().find(|link| link.relation != broader) else { continue };
        if ring.iter().all(|link| !known.contains(&link.subject)) {
            let text =
                format!("skos:broader and skos:narrower together lead in a ring through {}", stations(context, &ring));
            violations.push(Violation { standing: Some(Standing::Fixed(RING)), ..Violation::of(link, text) });
        }
    }
    violations
}
