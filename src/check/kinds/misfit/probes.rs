//! Makes up false links.

use super::network::{Network, Probe};
use crate::graph::{Triple, TripleId};
use crate::random::{IndexedRandom, Rng, RngExt};

/// In a dense graph most made-up links are there already. After so many tries for each, fewer will have to do.
const TRIES: usize = 20;

/// The ways in which a link goes wrong.
#[derive(Clone, Copy)]
enum Corruption {
    /// All three terms are drawn at random.
    Wholly,
    /// One of them is.
    OneTerm,
    /// One end is that of another link of the relation, and so of the right type. The true link is still there.
    Added,
    /// The same, but in the place of the true link.
    Moved,
}

/// Half keep the types.
const MIX: [Corruption; 8] = {
    use Corruption::{Added, Moved, OneTerm, Wholly};
    [Wholly, Wholly, OneTerm, OneTerm, Added, Added, Added, Moved]
};

pub(super) fn corruptions(network: &Network<'_>, wanted: usize, rng: &mut Rng) -> Vec<Probe> {
    false_probes(network, wanted, &mut |place| corrupted(network, MIX[place % MIX.len()], rng))
}

/// Links that have traded ends, so that no degree gives them away.
pub(super) fn shuffles(network: &Network<'_>, wanted: usize, rng: &mut Rng) -> Vec<Probe> {
    false_probes(network, wanted, &mut |_| {
        let (first, second) = (*network.triples.choose(rng)?, *network.triples.choose(rng)?);
        let triple = Triple { object: network.store.triple(second).object, ..network.store.triple(first) };
        Some(Probe { triple, hidden: [Some(first), Some(second)] })
    })
}

fn false_probes(network: &Network<'_>, wanted: usize, make: &mut dyn FnMut(usize) -> Option<Probe>) -> Vec<Probe> {
    let is_false =
        |Probe { triple, .. }: &Probe| network.store.exactly(triple.subject, triple.relation, triple.object).is_empty();
    (0..TRIES * wanted).filter_map(make).filter(is_false).take(wanted).collect()
}

fn corrupted(network: &Network<'_>, corruption: Corruption, rng: &mut Rng) -> Option<Probe> {
    let original: TripleId = *network.triples.choose(rng)?;
    let mut probe = Probe { triple: network.store.triple(original), hidden: [None; 2] };
    let random = Triple {
        subject: *network.nodes.choose(rng)?,
        relation: network.store.triple(*network.triples.choose(rng)?).relation,
        object: *network.nodes.choose(rng)?,
    };
    // A rare relation is as easy to pick by mistake as a common one.
    let any_relation = crate::graph::RelationId(rng.random_range(0..network.store.relation_count() as u32));
    let relation = if rng.random_bool(0.75) { any_relation } else { random.relation };
    match corruption {
        Corruption::Wholly => probe.triple = Triple { relation, ..random },
        Corruption::OneTerm => match rng.random_range(0..3) {
            0 => probe.triple.subject = random.subject,
            1 => probe.triple.relation = relation,
            _ => probe.triple.object = random.object,
        },
        Corruption::Added | Corruption::Moved => {
            let other = network.store.triple(*network.store.with_relation(probe.triple.relation).choose(rng)?);
            // It is mostly the object that is wrong.
            let kept_side = usize::from(rng.random_bool(0.25));
            if kept_side == 0 {
                probe.triple.object = other.object;
            } else {
                probe.triple.subject = other.subject;
            }
            if matches!(corruption, Corruption::Moved) {
                probe.hidden[kept_side] = Some(original);
            }
        }
    }
    Some(probe)
}
