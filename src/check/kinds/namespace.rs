//! A term whose namespace is a near miss of one that the graph uses much more, or of a well-known one: by `#` for `/`, by
//! `https` or `www`, or by a slip in the host. It is another term than was meant, and looks the same.

use super::kind::Kind;
use super::misnomers::{self, Misnomer};
use crate::base::random::spread;
use crate::base::term::{Prefixes, STANDARDS, as_iri, excerpt, local_name, namespace_of};
use crate::check::context::Context;
use crate::check::violation::{Examination, Standing};
use crate::rdf::graph::{Direction, NodeId};
use crate::rdf::ties::{Step, steps_from};
use crate::report::result::Rule;
use foldhash::HashMap;
use std::collections::BTreeMap;

const SHARE: f64 = 0.9;
/// The fewest terms of a common namespace, and the least factor by which it has more than the rare one.
const COMMON: usize = 10;
const TIMES: usize = 5;
/// A part of a host name that is shorter than this is often one letter from another, as `en` and `es` are.
const SHORTEST_LABEL: usize = 5;
/// The most common namespaces with one path that are compared with a rare one.
const MOST_COMPARED: usize = 16;
/// The sample of a relation's triples that shows which namespaces it joins, and of a term's steps that shows its use.
const SAMPLE: usize = 16;

pub(super) const KIND: Kind = Kind { is_statistical: true, ..Kind::new(Standing::Fixed(SHARE), examine) };

fn examine(context: &Context<'_>, _rule: &Rule) -> Examination {
    let built_in = Prefixes::built_in();
    let well_known: Vec<&str> = built_in.0.values().map(String::as_str).filter(|it| is_worth_guarding(it)).collect();
    let slips = slips(&sizes(context), &well_known);
    if slips.is_empty() {
        return Examination::new(context.store.len(), Vec::new());
    }
    misnomers::examine(context, &|iri| {
        let (own, meant) = slips.get_key_value(namespace_of(iri))?;
        let name = local_name(iri);
        if name.is_empty() || !well_known.contains(meant) && !belongs(context, iri, meant) {
            return None;
        }
        let [own, right] = [own, meant].map(|namespace| excerpt(namespace, 150));
        Some(Misnomer {
            standing: None,
            text: format!("{} is in the namespace <{own}>, where <{right}> is the usual one", excerpt(name, 80)),
            meant: Some(format!("{meant}{name}")),
            group: own,
        })
    })
}

/// The standards have a kind of their own, and a namespace without a path is only a site.
fn is_worth_guarding(namespace: &str) -> bool {
    let has_path = Parts::of(namespace).is_some_and(|parts| !parts.path.is_empty());
    has_path && STANDARDS.iter().all(|standard| standard.namespace != namespace)
}

/// The number of terms in each namespace.
fn sizes<'a>(context: &Context<'a>) -> HashMap<&'a str, usize> {
    let mut sizes: HashMap<&str, usize> = HashMap::default();
    for iri in context.graph.node_keys().chain(context.graph.relation_keys()).filter_map(as_iri) {
        *sizes.entry(namespace_of(iri)).or_default() += 1;
    }
    sizes
}

/// For each rare namespace that is a near miss of another, that other.
fn slips<'a>(sizes: &HashMap<&'a str, usize>, well_known: &[&'a str]) -> HashMap<&'a str, &'a str> {
    let mut commons: BTreeMap<&str, usize> = BTreeMap::new();
    for (&namespace, &size) in sizes {
        if size >= COMMON && STANDARDS.iter().all(|standard| standard.namespace != namespace) {
            commons.insert(namespace, size);
        }
    }
    commons.extend(well_known.iter().map(|&namespace| (namespace, usize::MAX)));
    let mut by_path: HashMap<&str, Vec<(&str, usize)>> = HashMap::default();
    for (namespace, size) in commons {
        if let Some(parts) = Parts::of(namespace) {
            by_path.entry(parts.path).or_default().push((namespace, size));
        }
    }
    let meant = |(&namespace, &size): (&&'a str, &usize)| {
        let own = Parts::of(namespace)?;
        let candidates = by_path.get(own.path)?.iter().take(MOST_COMPARED);
        let is_meant = |&&(common, common_size): &&(&str, usize)| {
            common != namespace
                && common_size >= TIMES * size
                && Parts::of(common).is_some_and(|it| own.has_host_like(&it))
        };
        Some((namespace, candidates.filter(is_meant).max_by_key(|&&(_, size)| size)?.0))
    };
    sizes.iter().filter_map(meant).collect()
}

/// A namespace without its scheme, its `www` and its last separators.
struct Parts<'a> {
    host: &'a str,
    path: &'a str,
}

impl<'a> Parts<'a> {
    fn of(namespace: &'a str) -> Option<Self> {
        let rest = namespace.strip_prefix("https://").or(namespace.strip_prefix("http://"))?;
        let rest = rest.trim_start_matches("www.").trim_end_matches(['/', '#']);
        let (host, path) = rest.split_once('/').unwrap_or((rest, ""));
        Some(Self { host, path })
    }

    fn has_host_like(&self, other: &Self) -> bool {
        if self.host.eq_ignore_ascii_case(other.host) {
            return true;
        }
        let digits = |host: &str| host.matches(char::is_numeric).collect::<String>();
        let is_long = |(own, theirs): (&str, &str)| own == theirs || theirs.len() >= SHORTEST_LABEL;
        let differs_in_long_label = self.host.split('.').zip(other.host.split('.')).all(is_long);
        differs_in_long_label
            && digits(self.host) == digits(other.host)
            && strsim::osa_distance(self.host, other.host) == 1
    }
}

/// Whether a term is used as those of a namespace are. One graph may well keep its classes under `#` and its data under
/// `/`.
fn belongs(context: &Context<'_>, iri: &str, namespace: &str) -> bool {
    let graph = context.graph;
    let meant = format!("<{namespace}{}>", local_name(iri));
    let is_inside = |key: &str| as_iri(key).is_some_and(|iri| namespace_of(iri) == namespace);
    let Some(node) = graph.find_node(&format!("<{iri}>")) else {
        return graph.find_relation(&meant).is_some() || graph.relation_keys().any(is_inside);
    };
    if let Some(twin) = graph.find_node(&meant) {
        // A triple between the two shows that the graph knows them apart.
        if !context.store.between(node, twin).is_empty() || !context.store.between(twin, node).is_empty() {
            return false;
        }
        if !context.is_described(node) {
            return true;
        }
    }
    let is_mostly_inside =
        |peers: Vec<NodeId>| 2 * peers.iter().filter(|&&it| is_inside(graph.node(it))).count() > peers.len();
    if let Some(class) = context.classes(node).last() {
        let members = &context.kinds.extent(class).members;
        return is_mostly_inside(spread(members.len(), SAMPLE).map(|at| members[at]).collect());
    }
    steps_from(context.store, node).take(SAMPLE).any(|(step, _)| is_mostly_inside(peers(context, step)))
}

/// Some of the nodes from which a step can be taken.
fn peers(context: &Context<'_>, step: Step) -> Vec<NodeId> {
    let (triples, end) =
        (context.store.with_relation(step.relation), if step.is_inverse { Direction::In } else { Direction::Out });
    spread(triples.len(), SAMPLE).map(|at| context.store.triple(triples[at]).end(end)).collect()
}
