//! Which terms are the graph's own, and which it only mentions.

use super::Context;
use crate::graph::{Direction, Graph, NodeId};
use crate::term::{as_iri, is_standard, namespace_of, site_of};
use foldhash::HashMap;

/// A site is the graph's own if its terms are the subjects of this share of the triples with named subjects.
const OWN_SHARE: f64 = 0.1;

pub(super) struct Ownership<'a> {
    own_sites: Vec<&'a str>,
    /// For each family of terms, those that the graph says anything of.
    family_sizes: HashMap<&'a str, usize>,
}

impl<'a> Ownership<'a> {
    pub fn new(graph: &'a Graph) -> Self {
        let mut triples_of_site: HashMap<&str, usize> = HashMap::default();
        let mut family_sizes: HashMap<&str, usize> = HashMap::default();
        for node in graph.store().nodes() {
            let triples = graph.store().edges(node, Direction::Out).len();
            let Some(iri) = as_iri(graph.node(node)).filter(|_| triples > 0) else { continue };
            *triples_of_site.entry(site_of(iri).unwrap_or_default()).or_default() += triples;
            *family_sizes.entry(family(iri)).or_default() += 1;
        }
        let all: usize = triples_of_site.values().sum();
        triples_of_site.retain(|_, &mut triples| triples as f64 >= OWN_SHARE * all as f64);
        family_sizes.retain(|_, &mut size| size > 1);
        Self { own_sites: triples_of_site.into_keys().collect(), family_sizes }
    }
}

/// The namespace of an IRI, with the `GO_` of a name like `GO_0008150`: vocabularies that share a namespace mark their
/// terms so.
fn family(iri: &str) -> &str {
    let without_number = iri.trim_end_matches(|c: char| c.is_ascii_digit());
    if without_number.len() < iri.len() && without_number.ends_with('_') { without_number } else { namespace_of(iri) }
}

impl<'a> Context<'a> {
    /// Whether a term is another vocabulary's to define: it is of a standard, or it is of another site and has no label
    /// or other value here.
    pub fn is_only_mentioned(&self, node: NodeId) -> bool {
        let key = self.graph.node(node);
        let Some(site) = as_iri(key).and_then(site_of) else { return false };
        let own_sites = &self.ownership.own_sites;
        let is_foreign = !own_sites.is_empty() && !own_sites.contains(&site);
        is_foreign && !self.has_values(node) || is_standard(key)
    }

    /// The terms that are named like one.
    pub fn family(&self, node: NodeId) -> Option<&'a str> {
        as_iri(self.graph.node(node)).map(family)
    }

    pub fn family_size(&self, family: &str) -> usize {
        self.ownership.family_sizes.get(family).copied().unwrap_or(1)
    }
}
