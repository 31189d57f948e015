//! Pairs a triple that seems wrong with one that seems to be missing, where they differ in one end.

use super::affinity::Trigrams;
use super::cases::{Rule, Step, distinct};
use super::evidence::{Evidence, Exception};
use super::faults::{Edit, Mends};
use super::repairs::{Gap, Repair};
use crate::graph::{Graph, NodeId, Store, TripleId};
use crate::parallel;
use foldhash::HashMap;
use std::collections::BTreeMap;

/// Where more triples are missing at one node, none is paired.
const FEW: usize = 8;
/// So many neighbours are tried as the middle of a path.
const MIDDLES: usize = 256;
/// In bits: a wrong subject is rarer than a wrong object.
const SUBJECT: f32 = 4.0;
/// Names are compared in at most so many pairs for each relation.
const COMPARISONS: usize = 1 << 20;

/// Each with what speaks against it, in bits.
pub(super) fn proposals(graph: &Graph, rules: &[Rule], evidence: &Evidence, mends: &Mends) -> Vec<(Edit, f32)> {
    [with_known_ends(graph, mends), adoptions(graph, rules, evidence, mends)].concat()
}

/// For a path that is missing between two busy nodes, the triples that would finish it in place of a doubted one.
pub(super) fn detours(store: &Store, rules: &[Rule], evidence: &Evidence, mends: &Mends) -> Vec<(Gap, usize)> {
    let is_doubted = |step: Step, node: NodeId| matches!(step.edges(store, node), [only] if mends.contains_key(&Repair::Remove(only.triple)));
    let detours = |(place, exception): (usize, &Exception)| {
        let (&[first, second], Some(end)) = (&rules[exception.rule].then.steps[..], exception.case.other) else {
            return Vec::new();
        };
        let from = |(start, step, onward, goal): (NodeId, Step, Step, NodeId)| {
            let middles =
                step.edges(store, start).iter().take(MIDDLES).filter(move |edge| is_doubted(onward, edge.node));
            middles.map(move |edge| (Gap::along(onward, Some(edge.node), Some(goal)), place))
        };
        let start = exception.case.node;
        let found: Vec<_> = [(start, first, second, end), (end, second.reverse(), first.reverse(), start)]
            .into_iter()
            .flat_map(from)
            .collect();
        if found.len() <= FEW { found } else { Vec::new() }
    };
    parallel::flat_map_range(evidence.exceptions.len(), |place| detours((place, &evidence.exceptions[place])))
}

fn with_known_ends(graph: &Graph, mends: &Mends) -> Vec<(Edit, f32)> {
    let (store, mut gaps, mut edits) = (graph.store(), HashMap::<Gap, Vec<Gap>>::default(), Vec::new());
    // Additions come first in this order.
    for &repair in mends.keys() {
        match repair {
            Repair::Add(gap) if gap.is_exact() => {
                (0..2).for_each(|end| gaps.entry(gap.without(end)).or_default().push(gap))
            }
            Repair::Add(_) => {}
            Repair::Remove(triple) => {
                let whole = store.triple(triple);
                for (end, stays) in [(0, whole.object), (1, whole.subject)] {
                    // The more triples a node has, the likelier it is to have two faults that are not one.
                    let siblings = Step { relation: whole.relation, is_inverse: end == 0 }.edges(store, stays).len();
                    let doubt = (siblings as f32).log2() + if end == 0 { SUBJECT } else { 0.0 };
                    let near = gaps.get(&Gap::of(store, triple).without(end)).filter(|near| near.len() <= FEW);
                    edits.extend(
                        near.into_iter()
                            .flatten()
                            .map(|&gap| (Edit { missing: Some(gap), suspect: Some(triple) }, doubt)),
                    );
                }
            }
        }
    }
    edits
}

/// One node lacks a step and another has one too many. They are paired if there are no others, or by their names.
fn adoptions(graph: &Graph, rules: &[Rule], evidence: &Evidence, mends: &Mends) -> Vec<(Edit, f32)> {
    let mut by_step: BTreeMap<Step, [Vec<NodeId>; 2]> = BTreeMap::new();
    for exception in &evidence.exceptions {
        let (rule, node) = (&rules[exception.rule], exception.case.node);
        let step = rule.then.steps[0];
        if rule.then.end == crate::rule::End::Any {
            let has_surplus = step.edges(graph.store(), node).len() > rule.count.unwrap_or(1) as usize;
            by_step.entry(step).or_default()[usize::from(has_surplus)].push(node);
        }
    }
    let pair = |(step, nodes): (Step, [Vec<NodeId>; 2])| {
        let [lacking, crowded] = nodes.map(distinct);
        let edges = crowded.iter().flat_map(|&node| step.edges(graph.store(), node).iter().take(FEW));
        let spare: Vec<(TripleId, NodeId)> = edges
            .filter(|edge| mends.contains_key(&Repair::Remove(edge.triple)))
            .map(|edge| (edge.triple, edge.node))
            .collect();
        let pairs: Vec<(NodeId, usize)> = match (&lacking[..], crowded.len()) {
            (&[only], 1) => (0..spare.len()).map(|place| (only, place)).collect(),
            _ if (1..=COMPARISONS).contains(&(lacking.len() * spare.len())) => by_name(graph, step, &lacking, &spare),
            _ => Vec::new(),
        };
        let edit = |(node, place): (NodeId, usize)| {
            let mut gap = Gap::of(graph.store(), spare[place].0);
            gap.ends[usize::from(step.is_inverse)] = Some(node);
            (Edit { missing: Some(gap), suspect: Some(spare[place].0) }, 0.0)
        };
        pairs.into_iter().map(edit).collect::<Vec<_>>()
    };
    parallel::flat_map(&Vec::from_iter(by_step), |group| pair(group.clone()))
}

/// Pairs a node that lacks a triple with the place of a spare one, where the spare one's far end has a name like the
/// node's, and clearly more so than those of other nodes with that step.
fn by_name(graph: &Graph, step: Step, lacking: &[NodeId], spare: &[(TripleId, NodeId)]) -> Vec<(NodeId, usize)> {
    let names: Vec<Trigrams> = spare.iter().map(|&(_, far)| Trigrams::of(graph, far)).collect();
    // A far end that has nothing to do with a node is as like it as the ends of a sound triple are not.
    let sound = graph.store().with_relation(step.relation);
    let mut usual: Vec<f32> = crate::random::spread(sound.len(), 32)
        .map(|at| super::affinity::affinity(graph, Gap::of(graph.store(), sound[at]).ends))
        .collect();
    usual.sort_by(f32::total_cmp);
    let least = usual.get(usual.len() / 4).copied().unwrap_or(1.0) - 0.01;
    let best = |&node: &NodeId| {
        let own = Trigrams::of(graph, node);
        let likeness: Vec<f32> = names.iter().map(|name| name.likeness(&own)).collect();
        let place = (0..names.len()).max_by(|&a, &b| likeness[a].total_cmp(&likeness[b]))?;
        let is_alone = (0..names.len()).all(|other| other == place || likeness[other] < likeness[place] - 0.02);
        let now = super::affinity::affinity(graph, Gap::of(graph.store(), spare[place].0).ends);
        (is_alone && likeness[place] >= least && likeness[place] > now + 0.02).then_some((node, place))
    };
    lacking.iter().filter_map(best).collect()
}
