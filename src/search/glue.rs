//! Takes apart patterns that are really several records, joined only by constants or by attribute values.

use crate::graph::{Direction, NodeId, Store};
use crate::matcher::Instances;
use crate::pattern::{Link, Node, Pattern};
use crate::random::spread;
use foldhash::HashSet;

/// A variable is a *category* if this many instances share each of its values, on average.
const SHARED_BY: usize = 8;
const SAMPLED: usize = 32;

/// The largest of the records that `pattern` is glued from, or `None` if it is one. `whole` is the whole graph.
///
/// Records are apart if they meet only in constants, in categories, and in at most one other plain value: a variable
/// whose nodes say nothing themselves, such as literals.
pub(super) fn largest_record(pattern: &Pattern, instances: &Instances, whole: &Store) -> Option<Pattern> {
    let links = pattern.links();
    let into = |variable: u8| links.iter().filter(move |link| link.object == Node::Variable(variable));
    let joints: Vec<u8> = (0..pattern.node_variables()).filter(|&variable| into(variable).count() > 1).collect();
    // Most patterns hold together whatever their values are.
    largest_part(links, &joints)?;

    let is_category = |&variable: &u8| {
        let (mut values, most) = (HashSet::default(), instances.len() / SHARED_BY);
        instances.column(variable.into()).all(|value| !values.insert(value) || values.len() <= most)
    };
    let is_plain = |&variable: &u8| {
        let values = spread(instances.len(), SAMPLED).map(|row| NodeId(instances.values(row)[usize::from(variable)]));
        2 * values.filter(|&node| whole.edges(node, Direction::Out).is_empty()).count() > instances.len().min(SAMPLED)
    };
    let (categories, others): (Vec<u8>, Vec<u8>) = joints.into_iter().partition(is_category);
    let with_plain = || {
        others.into_iter().filter(is_plain).find_map(|plain| largest_part(links, &[&categories[..], &[plain]].concat()))
    };
    Pattern::new(largest_part(links, &categories).or_else(with_plain)?)
}

/// The largest part, if there are several once the pattern is cut at its constants and at `cuts`. What a cut variable
/// itself has stays with the first link that leads to it.
fn largest_part(links: &[Link], cuts: &[u8]) -> Option<Vec<Link>> {
    let mut parts: Vec<usize> = (0..links.len()).collect();
    let mut holders: [Option<usize>; 256] = [None; 256];
    let mut is_entered = [false; 256];
    for (place, link) in links.iter().enumerate() {
        for (side, end) in link.ends().into_iter().enumerate() {
            let Node::Variable(variable) = end else { continue };
            if side == 1 && cuts.contains(&variable) && std::mem::replace(&mut is_entered[usize::from(variable)], true)
            {
                continue;
            }
            let (old, new) = (parts[place], parts[*holders[usize::from(variable)].get_or_insert(place)]);
            if old != new {
                parts.iter_mut().filter(|part| **part == old).for_each(|part| *part = new);
            }
        }
    }
    let size = |part: usize| parts.iter().filter(|&&other| other == part).count();
    parts.iter().any(|&part| part != parts[0]).then_some(())?;
    let largest = parts.iter().copied().max_by_key(|&part| size(part))?;
    Some(links.iter().zip(&parts).filter(|(_, part)| **part == largest).map(|(link, _)| *link).collect())
}
