//! Takes apart a *bundle*: several records that only one node joins, which is shared by several instances.
//!
//! "Four entries of one lexicon" compresses, because it names the lexicon once and not four times. But any four would do,
//! so it tells nothing of the graph, and there are so many such patterns that a search would see little else.

use crate::base::sort::Arrange;
use crate::motifs::matcher::Instances;
use crate::rdf::pattern::{Link, Node, Pattern};

/// A variable is shared if it has each of its values in this many instances, on average.
const SHARED_BY: usize = 2;
/// A single triple at a shared node only describes that node. A record has at least this many.
const RECORD_TRIPLES: u32 = 2;

/// A bit for each of some links of a pattern.
type LinkSet = u64;

/// If `pattern` is a bundle, what is left of it with only the largest of the records at a shared node.
pub(super) fn unbundled(pattern: &Pattern, instances: &Instances) -> Option<Pattern> {
    let links = pattern.links();
    for variable in 0..pattern.node_variables() {
        let mut records = records_at(links, Node::Variable(variable));
        if records.len() < 2 || !is_shared(instances, variable) {
            continue;
        }
        records.arrange_by_key(|record| (record.count_ones(), *record));
        records.pop();
        let dropped: LinkSet = records.iter().sum();
        let kept = (0..links.len()).filter(|place| dropped >> place & 1 == 0);
        return Pattern::new(kept.map(|place| links[place]).collect());
    }
    None
}

/// The records into which the links fall when they are cut at `hub` and at their constants.
pub(super) fn records_at(links: &[Link], hub: Node) -> Vec<LinkSet> {
    if links.iter().filter(|link| link.touches(hub)).count() < 2 {
        return Vec::new();
    }
    let mut links_at: [LinkSet; 1 << u8::BITS] = [0; _];
    for (place, link) in links.iter().enumerate() {
        for end in link.ends() {
            if let Node::Variable(variable) = end
                && end != hub
            {
                links_at[usize::from(variable)] |= 1 << place;
            }
        }
    }
    let mut parts: Vec<LinkSet> = Vec::new();
    for joined in links_at.into_iter().filter(|joined| joined.count_ones() >= RECORD_TRIPLES) {
        let touched: LinkSet = parts.extract_if(.., |part| *part & joined != 0).sum();
        parts.push(touched | joined);
    }
    parts
}

fn is_shared(instances: &Instances, variable: u8) -> bool {
    instances.has_at_most_values(variable.into(), instances.len() / SHARED_BY)
}
