//! Clues from the other ways between the two ends: an inverse, a parallel link, common neighbours, or a longer path.

use super::network::{Network, Probe, Slot, Tie};
use crate::check::context::{Context, Link};
use crate::graph::NodeId;
use crate::parallel;
use crate::random::{mix, spread};
use crate::ties::{Step, ways};

/// So many ties of the end that has fewer are tried as the start of a way.
const MOST_TIES: usize = 64;
/// So many kinds of way are kept for one probe.
const MOST_WAYS: usize = 24;
/// So many ties are followed in search of a way of three steps.
const FAR_BUDGET: usize = 64;
/// Kinds of way are counted in a table of this size, where a few may share a place.
const TABLE: usize = 1 << 20;
pub(super) const CLUES: usize = 11;

/// What lies between the ends of one probe.
#[derive(Default)]
struct Between {
    /// The places in the table of its kinds of way, each with the probe's relation: single steps, and pairs of steps.
    kinds: [Vec<u32>; 2],
    common: f32,
    /// The same, with busy nodes counting less.
    rare_common: f32,
}

pub(super) struct Ways {
    /// For each kind of way, the sound and the corrupt probes that have it.
    counts: Vec<[u16; 2]>,
    /// For each slot, the shares of its sound probes that have a single step beside them, and a common neighbour.
    usual: Vec<[f32; 2]>,
    /// The sound probes that were counted, by triple.
    counted: crate::bitset::BitSet,
}

impl Ways {
    pub fn new(network: &Network<'_>, sound: &[Probe], corrupt: &[Probe]) -> Self {
        let mut counts = vec![[0u16; 2]; TABLE];
        let mut sums = vec![[0.0; 3]; network.slot_count];
        for (class, probes) in [sound, corrupt].into_iter().enumerate() {
            for (&probe, between) in probes.iter().zip(parallel::flat_map(probes, |&probe| [between(network, probe)])) {
                for &kind in between.kinds.iter().flatten() {
                    counts[kind as usize][class] = counts[kind as usize][class].saturating_add(1);
                }
                if class == 0 {
                    let [all, beside, common] = &mut sums[usize::from(network.slot_at(probe, 0))];
                    *all += 1.0;
                    *beside += f32::from(!between.kinds[0].is_empty());
                    *common += f32::from(between.common > 0.0);
                }
            }
        }
        let usual =
            sums.into_iter().map(|[all, beside, common]| [beside / (all + 1.0), common / (all + 1.0)]).collect();
        let ids: Vec<u32> = sound.iter().filter_map(|probe| probe.hidden[0]).collect();
        Self { counts, usual, counted: crate::bitset::BitSet::of(network.store.len(), &ids) }
    }

    pub fn clues(&self, network: &Network<'_>, probe: Probe) -> [f32; CLUES] {
        let between = between(network, probe);
        let own = u16::from(probe.is_in_graph() && probe.hidden[0].is_some_and(|id| self.counted.contains(id)));
        let evidence = |&kind: &u32| {
            let [sound, corrupt] = self.counts[kind as usize];
            ((f32::from(sound.saturating_sub(own)) + 0.5) / (f32::from(corrupt) + 0.5)).ln()
        };
        let [single, double] = between.kinds.each_ref().map(|kinds| kinds.iter().map(evidence));
        let best = |all: &mut dyn Iterator<Item = f32>| all.reduce(f32::max).unwrap_or(0.0);
        let [usual_beside, usual_common] = self.usual[usize::from(network.slot_at(probe, 0))];
        [
            between.kinds[0].len() as f32,
            best(&mut single.clone()),
            single.reduce(f32::min).unwrap_or(0.0),
            best(&mut double.clone()),
            double.sum(),
            between.common,
            between.rare_common,
            if between.common == 0.0 { far_ways(network, probe) } else { -1.0 },
            usual_beside,
            usual_common,
            f32::from(probe.triple.subject == probe.triple.object),
        ]
    }
}

/// Among ties that are sorted by far node.
fn ties_to(ties: &[Tie], node: NodeId) -> &[Tie] {
    let rest = &ties[ties.partition_point(|tie| tie.node < node)..];
    &rest[..rest.iter().take_while(|tie| tie.node == node).count()]
}

/// The end that has fewer ties, and the other.
fn sides(network: &Network<'_>, probe: Probe) -> (usize, usize) {
    if network.ties(probe.end(0)).len() <= network.ties(probe.end(1)).len() { (0, 1) } else { (1, 0) }
}

fn between(network: &Network<'_>, probe: Probe) -> Between {
    let (near, far) = sides(network, probe);
    let (few, many) = (network.ties(probe.end(near)), network.ties(probe.end(far)));
    let is_visible = |tie: &&Tie| !probe.hidden.contains(&Some(tie.triple));
    let relation = u64::from(network.slot_at(probe, 0));
    let kind = |first: Slot, second: Slot| (mix(mix(relation, first.into()), second.into()) % TABLE as u64) as u32;

    let mut between = Between::default();
    for tie in ties_to(network.ties(probe.end(0)), probe.end(1)).iter().filter(is_visible) {
        between.kinds[0].push(kind(tie.slot, Slot::MAX));
    }
    let (mut last, stride) = (None, few.len().div_ceil(MOST_TIES).max(1));
    let scale = stride as f32;
    for tie in few.iter().step_by(stride).filter(is_visible) {
        if tie.node == probe.end(0) || tie.node == probe.end(1) {
            continue;
        }
        for other in ties_to(many, tie.node).iter().filter(is_visible) {
            if last.replace(tie.node) != Some(tie.node) {
                between.common += scale;
                between.rare_common += scale / (network.ties(tie.node).len() as f32).sqrt();
            }
            let kind = if near == 0 { kind(tie.slot, other.slot) } else { kind(other.slot, tie.slot) };
            if between.kinds[1].len() < MOST_WAYS && !between.kinds[1].contains(&kind) {
                between.kinds[1].push(kind);
            }
        }
    }
    between
}

/// The ways of three steps, with those through busy nodes counting less.
fn far_ways(network: &Network<'_>, probe: Probe) -> f32 {
    let (near, far) = sides(network, probe);
    let (few, many) = (network.ties(probe.end(near)), network.ties(probe.end(far)));
    let is_inner =
        |tie: &&Tie| !probe.hidden.contains(&Some(tie.triple)) && tie.node != probe.end(0) && tie.node != probe.end(1);
    let (mut weight, share) = (0.0, (FAR_BUDGET / few.len().max(1)).max(4));
    for first in few.iter().filter(is_inner).take(FAR_BUDGET / 4) {
        let onward = network.ties(first.node);
        // The shorter list is walked, and the longer searched.
        let (walked, searched) = if onward.len() <= many.len() { (onward, many) } else { (many, onward) };
        for second in walked.iter().filter(is_inner).take(share) {
            if ties_to(searched, second.node).iter().any(|tie| is_inner(&tie)) {
                weight += 1.0 / ((onward.len() * network.ties(second.node).len()) as f32).sqrt();
            }
        }
    }
    weight
}

/// For a sentence: a step that goes with most links of a relation, and not with this one.
pub(super) fn absent_companion(context: &Context<'_>, link: Link) -> Option<Step> {
    const SAMPLE: usize = 20;
    let triples = context.store.with_relation(link.relation);
    let sample: Vec<Link> = spread(triples.len(), SAMPLE).map(|at| context.link(triples[at])).collect();
    let steps = sample.iter().take(3).flat_map(|other| {
        let beside = context.store.between(other.subject, other.object).iter().map(|edge| (edge.relation, false));
        beside.chain(context.store.between(other.object, other.subject).iter().map(|edge| (edge.relation, true)))
    });
    steps.map(|(relation, is_inverse)| Step { relation, is_inverse }).find(|step| {
        let with = sample.iter().filter(|other| step.joins(context.store, other.subject, other.object)).count();
        3 * with > 2 * sample.len() && !step.joins(context.store, link.subject, link.object)
    })
}

/// For a sentence: whether nothing else joins the ends of a link in one or two steps. Busy nodes are not searched.
pub(super) fn are_strangers(context: &Context<'_>, link: Link) -> bool {
    let [few, many] = [link.subject, link.object].map(|node| context.store.total_degree(node));
    few.min(many) <= crate::ties::BRANCHES && ways(context.store, link.subject, link.object).len() <= 1
}
