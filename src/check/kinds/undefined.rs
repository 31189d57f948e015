//! A link to a term of which the graph says nothing, where its like lead to terms that the graph defines. The term was
//! renamed, dropped or misspelt. A term of another site is that site's to define, and is not judged.

use super::kind::{Kind, Standing};
use super::spelling::Spellings;
use crate::check::scene::{Link, Scene};
use crate::check::violation::{Examination, Violation};
use crate::check::worth::Tally;
use crate::graph::{Direction, NodeId};
use crate::result::Rule;
use crate::term::as_iri;
use crate::ties::distinct;
use std::collections::BTreeMap;

/// Links dangle by the dozen after a renaming, but some graphs never meant to define everything.
const SYSTEMATIC: f64 = 0.55;
/// So many of the defined terms are searched for one that an undefined one looks like.
const MOST_KNOWN: usize = 20_000;
/// The plausibility of an undefined term that looks like no defined one.
const UNEXPLAINED: f64 = 0.97;

pub(super) struct Undefined;

impl Kind for Undefined {
    fn standing(&self) -> Standing {
        Standing::Learned { systematic: SYSTEMATIC }
    }

    /// The terms of a rule are the sites whose terms the graph defines.
    fn learn(&self, scene: &Scene<'_>) -> Vec<Rule> {
        scene.each("links", &scene.frequent_relations(), |&relation| {
            let mut tallies: BTreeMap<&str, Tally> = BTreeMap::new();
            for link in scene.links(relation) {
                if let Some(site) = site(scene, link.object) {
                    tallies.entry(site).or_default().add(scene.is_described(link.object));
                }
            }
            tallies.retain(|_, tally| tally.meets(scene.options));
            // In a graph without classes or values, a node that only links lead to is as defined as any other.
            let is_record = |link: Link| {
                scene.kinds.of(link.object).classes().iter().any(|&it| scene.kinds.extent(it).term.is_some())
            };
            let has_records =
                scene.links(relation).filter(|&link| is_record(link) || scene.has_values(link.object)).count();
            let defined: u64 = tallies.values().map(|tally| tally.support).sum();
            if tallies.is_empty() || (2 * has_records as u64) < defined {
                return Vec::new();
            }
            let terms = tallies.keys().map(|site| crate::term::to_ntriples(&format!("<{site}>"))).collect();
            vec![scene.scoped(Rule { terms, ..Rule::default() }, None, relation)]
        })
    }

    fn examine(&self, scene: &Scene<'_>, rule: &Rule) -> Examination {
        let sites: Vec<&str> = rule.terms.iter().filter_map(|term| as_iri(term)).collect();
        let mut links = scene.in_scope(rule);
        links.retain(|link| site(scene, link.object).is_some_and(|site| sites.contains(&site)));
        // What a sample does not define, the whole graph may.
        links.retain(|link| !scene.graph.is_sample() || scene.is_described(link.object));
        let (sound, mut dangling): (Vec<Link>, Vec<Link>) =
            links.iter().partition(|link| scene.is_described(link.object));
        // Where a definition is one triple, a term that several relations lead to has more likely lost that.
        let is_bare = |link: &Link| scene.store.edges(link.object, Direction::Out).len() == 1;
        if 2 * sound.iter().filter(|link| is_bare(link)).count() > sound.len() {
            dangling.retain(|link| scene.store.runs(link.object, Direction::In).nth(1).is_none());
        }
        if dangling.is_empty() {
            return Examination::new(sound.len() + dangling.len(), Vec::new());
        }
        let defined = distinct(sound.iter().map(|link| link.object).collect());
        let spellings =
            Spellings::new(defined.iter().take(MOST_KNOWN).map(|&node| (scene.graph.node(node), 1)).collect());
        let violation = |&link: &Link| {
            let [subject, predicate, key] = scene.graph.keys(scene.store.triple(link.id));
            let meant = spellings.resembled_by(key).map(|known| known.key);
            let advice = meant.map(|meant| format!(", but {} is", scene.short(meant))).unwrap_or_default();
            Violation::of(link, format!("{} is not defined in the graph{advice}", scene.short(key)))
                .corrected(meant.map(|meant| [subject, predicate, meant]))
                .grouped(key.to_owned())
                .weighed(if meant.is_some() { 1.0 } else { UNEXPLAINED })
        };
        Examination::new(sound.len() + dangling.len(), dangling.iter().map(violation).collect())
    }

    fn allows_habits(&self) -> bool {
        false
    }
}

/// An IRI up to the end of its host, or without one up to the end of its scheme.
fn site<'a>(scene: &Scene<'a>, node: NodeId) -> Option<&'a str> {
    let iri = as_iri(scene.graph.node(node))?;
    let (scheme, rest) = iri.split_once(':')?;
    let host =
        rest.strip_prefix("//").map_or(0, |rest| "//".len() + rest.find(['/', '#']).map_or(rest.len(), |end| end + 1));
    Some(&iri[..scheme.len() + 1 + host])
}
