//! Clues from peers: whether a node is like the others that have the same link, as a singer is like other singers.
//!
//! The peers of a probe's subject are the other subjects of its relation and object. Their ties are counted once for
//! all probes that have those two, and then each probe looks up the ties of its own subject. The same goes for objects.

use super::network::{Network, Probe, Tie};
use super::roles::Roles;
use crate::graph::NodeId;
use crate::parallel;

/// So many ties of a node are compared.
const MOST_TIES: usize = 32;
/// The probes are shared out among the threads in so many parts, each of which needs a table of counts.
const PARTS: usize = 16;
pub(super) const CLUES: usize = 4;

/// For the subjects (0) or the objects (1) of some probes.
pub(super) fn clues(network: &Network<'_>, roles: &Roles, probes: &[Probe], side: usize) -> Vec<[f32; CLUES]> {
    // Probes with the same role at their other end have the same peers.
    let anchor = |probe: Probe| network.role_place(probe.end(1 - side), network.slot_at(probe, 1 - side));
    let mut order: Vec<(usize, usize)> =
        (0..probes.len()).filter_map(|place| Some((anchor(probes[place])?, place))).collect();
    order.sort_unstable();
    let groups: Vec<&[(usize, usize)]> = order.chunk_by(|(a, _), (b, _)| a == b).collect();
    let parts = parallel::map_range(PARTS, |part| {
        let (mut counts, mut found) = (vec![0u32; network.all_roles.len()], Vec::new());
        for group in groups.iter().skip(part).step_by(PARTS) {
            let first = probes[group[0].1];
            let slot = network.slot_at(first, 1 - side);
            let peers: Vec<NodeId> =
                network.ties(first.end(1 - side)).iter().filter(|tie| tie.slot == slot).map(|tie| tie.node).collect();
            for tie in peers.iter().flat_map(|&peer| compared(network, peer)) {
                counts[tie.far_role as usize] += 1;
            }
            for &(anchor, place) in *group {
                let company = Company { counts: &counts, peers: peers.len(), anchor };
                found.push((place, company.likeness(network, roles, probes[place], side)));
            }
            for tie in peers.iter().flat_map(|&peer| compared(network, peer)) {
                counts[tie.far_role as usize] = 0;
            }
        }
        found
    });
    let mut clues = vec![[0.0; CLUES]; probes.len()];
    for (place, own) in parts.into_iter().flatten() {
        clues[place] = own;
    }
    clues
}

fn compared<'a>(network: &'a Network<'_>, node: NodeId) -> impl Iterator<Item = &'a Tie> {
    let ties = network.ties(node);
    ties.iter().step_by(ties.len().div_ceil(MOST_TIES).max(1))
}

/// The peers of some probes.
struct Company<'a> {
    /// For each role of any node, the peers that are tied to it.
    counts: &'a [u32],
    peers: usize,
    /// The role that makes them peers.
    anchor: usize,
}

impl Company<'_> {
    /// The highest and the mean share of peers among the nodes that have a tie of this one, and the mean and the
    /// lowest logarithm of how far that is above chance.
    fn likeness(&self, network: &Network<'_>, roles: &Roles, probe: Probe, side: usize) -> [f32; CLUES] {
        let is_peer = u32::from(probe.is_in_graph());
        let peers = self.peers as f32
            - f32::from(network.hidden_slot(probe, 1 - side) == Some(network.slot_at(probe, 1 - side)));
        if peers <= 0.0 {
            return [0.0; CLUES];
        }
        let chance = peers / roles.holders[usize::from(network.slot_at(probe, side))].max(1.0);
        let (mut best, mut shares, mut lifts, mut worst, mut ties) = (0.0f32, 0.0, 0.0, 0.0f32, 0.0f32);
        for tie in compared(network, probe.end(side)) {
            if probe.hidden[side] == Some(tie.triple) || tie.far_role as usize == self.anchor {
                continue;
            }
            let alike = self.counts[tie.far_role as usize].saturating_sub(is_peer) as f32;
            let all = (network.all_roles[tie.far_role as usize].count - 1) as f32;
            let (share, lift) = (alike / (all + 2.0), ((alike + 0.5) / (all * chance + 0.5)).ln());
            (best, worst) = (best.max(share), worst.min(lift));
            shares += share;
            lifts += lift;
            ties += 1.0;
        }
        [best, shares / ties.max(1.0), lifts / ties.max(1.0), worst]
    }
}
