//! Finds the nodes of two sides that have features in common, without comparing all with all.

use super::tuning::MOST_PAIRS;

/// A feature, and a node that has it.
pub(super) type Holding = (u64, u32);

/// For each feature that both sides have, its holders on each. Both lists must be sorted.
pub(super) fn shared_features<'a>(
    old: &'a [Holding],
    mut new: &'a [Holding],
) -> impl Iterator<Item = (&'a [Holding], &'a [Holding])> {
    old.chunk_by(|a, b| a.0 == b.0).filter_map(move |holders| {
        let feature = holders[0].0;
        new = &new[new.partition_point(|holding| holding.0 < feature)..];
        let others = &new[..new.partition_point(|holding| holding.0 == feature)];
        if others.is_empty() { None } else { Some((holders, others)) }
    })
}

/// Each pair of an old and a new node that have a feature which few others have.
pub(super) fn pairs_with_a_rare_feature(old: &[Holding], new: &[Holding]) -> Vec<(u32, u32)> {
    let rare = shared_features(old, new).filter(|(old, new)| old.len() * new.len() <= MOST_PAIRS);
    let mut pairs: Vec<(u32, u32)> =
        rare.flat_map(|(old, new)| old.iter().flat_map(move |a| new.iter().map(move |b| (a.1, b.1)))).collect();
    pairs.sort_unstable();
    pairs.dedup();
    pairs
}

/// The sorted holdings of some nodes.
pub(super) fn holdings<F: IntoIterator<Item = u64>>(
    nodes: impl Iterator<Item = u32>,
    features: impl Fn(u32) -> F,
) -> Vec<Holding> {
    let mut holdings: Vec<Holding> =
        nodes.flat_map(|node| features(node).into_iter().map(move |feature| (feature, node))).collect();
    holdings.sort_unstable();
    holdings.dedup();
    holdings
}

/// How many items two sorted lists have in common. One that both have twice counts twice.
pub(super) fn in_common(a: &[u64], b: &[u64]) -> usize {
    let (shorter, mut longer) = if a.len() <= b.len() { (a, b) } else { (b, a) };
    let mut common = 0;
    for item in shorter {
        longer = &longer[longer.partition_point(|other| other < item)..];
        if longer.first() == Some(item) {
            longer = &longer[1..];
            common += 1;
        }
    }
    common
}
