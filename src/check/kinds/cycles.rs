//! The rings among some links.

use crate::check::context::{Context, Link};
use crate::rdf::graph::NodeId;
use crate::rdf::ties::distinct;
use petgraph::graphmap::DiGraphMap;

/// The most nodes of a ring that are named.
const NAMED: usize = 4;

/// For each set of nodes that all lead to each other, the links within it. `ends` says from where to where a link leads.
pub(super) fn rings(links: Vec<Link>, ends: &dyn Fn(Link) -> [NodeId; 2]) -> Vec<Vec<Link>> {
    let mut graph: DiGraphMap<NodeId, Link> = DiGraphMap::new();
    for link in links {
        let [from, to] = ends(link);
        graph.add_edge(from, to, link);
    }
    let mut rings = Vec::new();
    for nodes in petgraph::algo::kosaraju_scc(&graph).into_iter().map(distinct) {
        let edges = nodes.iter().flat_map(|&node| graph.edges(node));
        let inside: Vec<Link> =
            edges.filter(|(_, to, _)| nodes.binary_search(to).is_ok()).map(|(_, _, &link)| link).collect();
        if !inside.is_empty() {
            rings.push(inside);
        }
    }
    rings
}

/// The first few nodes of a ring, for a sentence.
pub(super) fn stations(context: &Context<'_>, ring: &[Link]) -> String {
    let nodes = distinct(ring.iter().flat_map(|link| [link.subject, link.object]).collect());
    let names: Vec<String> = nodes.iter().take(NAMED).map(|&node| context.name(node)).collect();
    let more = if nodes.len() > NAMED { format!(" and {} more", nodes.len() - NAMED) } else { String::new() };
    names.join(", ") + &more
}
