//! Clues from roles: how well being the subject or object of a relation goes with what else a node is.

use super::network::{Network, Probe, Slot};
use crate::check::context::Context;
use crate::graph::NodeId;
use crate::ties::{Step, steps_from};

/// So many roles of a node are looked at, the commonest first.
const MOST_ROLES: usize = 48;
/// Fits are rounded to this. Else their last digits would show whether a node was left out, and so whether a link is true.
const GRAIN: f32 = 0.125;
pub(super) const CLUES: usize = 7;

/// What holds among the nodes that have one slot, for another.
#[derive(Clone, Copy, Default)]
struct Company {
    /// The logarithm of the share that has the other too. The second leaves out a node that has both.
    fit: [f32; 2],
    /// How much of the company that the other usually keeps this slot is.
    weight: f32,
}

pub(super) struct Roles {
    /// By the slot in question, and then the slot that the node has.
    company: Vec<Company>,
    /// For each slot, the nodes that have it.
    pub holders: Vec<f32>,
}

impl Roles {
    pub fn new(network: &Network<'_>) -> Self {
        let slots = network.slot_count;
        let (mut both, mut holders) = (vec![0u32; slots * slots], vec![0.0; slots]);
        for roles in network.store.nodes().map(|node| network.roles(node)) {
            for role in roles {
                holders[usize::from(role.slot)] += 1.0;
                for other in roles.iter().take(MOST_ROLES) {
                    both[usize::from(role.slot) * slots + usize::from(other.slot)] += 1;
                }
            }
        }
        let mut company = Vec::with_capacity(both.len());
        for (wanted, row) in both.chunks(slots).enumerate() {
            let prior = holders[wanted] / network.nodes.len() as f32;
            let all = (row.iter().sum::<u32>() - row[wanted]).max(1) as f32;
            for (&shared, &size) in row.iter().zip(&holders) {
                let fit = [0, 1].map(|own| ((shared.saturating_sub(own) as f32 + prior) / f32::max(size, 1.0)).ln());
                let fit = fit.map(|fit| (fit / GRAIN).round() * GRAIN);
                company.push(Company { fit, weight: shared as f32 / all });
            }
        }
        Self { company, holders }
    }

    pub fn clues(&self, network: &Network<'_>, probe: Probe, side: usize) -> [f32; CLUES] {
        let (node, wanted, hidden) = (probe.end(side), network.slot_at(probe, side), network.hidden_slot(probe, side));
        let row = &self.company[usize::from(wanted) * network.slot_count..];
        let own = network.role_place(node, wanted).map_or(0, |place| network.all_roles[place].count);
        let visible = |slot: Slot, count: u32| count - u32::from(hidden == Some(slot));
        let (mut sum, mut worst, mut best, mut weight, mut others) = (0.0, 0.0f32, f32::MIN, 0.0, 0.0f32);
        for role in network.roles(node).iter().take(MOST_ROLES) {
            if role.slot != wanted && visible(role.slot, role.count) > 0 {
                let company = row[usize::from(role.slot)];
                let fit = company.fit[usize::from(own > 0)];
                (sum, worst, best) = (sum + fit, worst.min(fit), best.max(fit));
                weight += company.weight;
                others += 1.0;
            }
        }
        let degree = network.store.total_degree(node) - usize::from(hidden.is_some());
        [sum / others.max(1.0), worst, best, weight, others, visible(wanted, own) as f32, degree as f32]
    }
}

/// Another step of a node that seldom goes with the one in question.
pub(super) struct Oddity {
    pub step: Step,
    /// Of the other nodes with that step, those that have the one in question.
    pub share: f64,
}

/// For a sentence: the oddest, if the node has the step just once and some other step all but rules it out.
pub(super) fn oddity(context: &Context<'_>, node: NodeId, wanted: Step) -> Option<Oddity> {
    const SAMPLE: usize = 100;
    const HARDLY: f64 = 0.02;
    if wanted.edges(context.store, node).len() > 1 {
        return None;
    }
    let oddity = |step: Step| {
        let triples = context.store.with_relation(step.relation);
        let ends = crate::random::spread(triples.len(), SAMPLE).map(|at| context.link(triples[at]));
        let others =
            ends.map(|link| if step.is_inverse { link.object } else { link.subject }).filter(|&other| other != node);
        let (all, alike) = others.fold((0.0, 0.0), |(all, alike), other| {
            (all + 1.0, alike + f64::from(u8::from(!wanted.edges(context.store, other).is_empty())))
        });
        Oddity { step, share: (alike + 1.0) / (all + 1.0) }
    };
    let steps = steps_from(context.store, node).map(|(step, _)| step).filter(|&step| step != wanted).take(8);
    steps.map(oddity).filter(|oddity| oddity.share <= HARDLY).min_by(|a, b| a.share.total_cmp(&b.share))
}
