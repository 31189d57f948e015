//! Counts matches without listing them: the leaves of a pattern multiply, less the ways in which they would share a node.

use super::backtrack::{Goal, Verdict, Walk};
use crate::graph::{Edge, NodeId};

/// The most states of the table for shared nodes. Past it, listing the matches is the cheaper way.
const MOST_STATES: usize = 1024;

#[derive(Default)]
pub(super) struct Counter {
    /// Saturates.
    pub total: u64,
    before_root: u64,
    /// For each group of twin leaves: its first step, and how many leaves it has.
    groups: Vec<(usize, usize)>,
    /// A node, and a group that has an edge to it. With a free predicate, a pair may repeat.
    offers: Vec<(NodeId, usize)>,
    /// For each group and number of its leaves, the ways to place those on nodes that no other group wants.
    private: Vec<Vec<u64>>,
    /// The ways to place leaves on contested nodes, by the number from each group.
    contested: Vec<u64>,
}

impl Goal for &mut Counter {
    fn reach(walk: &mut Walk<'_, Self>) -> Verdict {
        walk.goal.total = walk.goal.total.saturating_add(1);
        Verdict::GO_ON
    }

    fn begin_root(&mut self, again: bool) {
        if again {
            self.total = self.before_root;
        }
        self.before_root = self.total;
    }

    fn shortcut(walk: &mut Walk<'_, Self>) -> Option<Verdict> {
        let Walk { store, plan, state, meter, goal: counter, .. } = walk;
        let steps = &plan.steps;
        if counter.groups.is_empty() {
            for (depth, step) in steps.iter().enumerate().skip(plan.first_leaf) {
                match counter.groups.last_mut() {
                    Some(group) if step.twin => group.1 += 1,
                    _ => counter.groups.push((depth, 1)),
                }
            }
            counter.private = counter.groups.iter().map(|&(_, leaves)| vec![0; leaves + 1]).collect();
        }
        let bound = &state.slots[..usize::from(steps.get(plan.first_leaf)?.far)];
        let is_free = |edge: &Edge, depth: usize| {
            let mut rivals = steps[depth].rivals.iter().map(|&rival| usize::from(rival));
            !bound.contains(&edge.node.0)
                && !rivals.any(|rival| rival < plan.first_leaf && state.taken[rival] == edge.triple)
        };

        // The longest list with a fixed relation is sorted by node, so it is searched and not walked.
        let mut searched: Option<(usize, &[Edge])> = None;
        for (group, &(depth, leaves)) in counter.groups.iter().enumerate() {
            let edges = state.candidates(&steps[depth], store);
            if edges.len() < leaves {
                return Some(if meter.spend(1) { Verdict(steps[depth].needs) } else { Verdict::HALT });
            }
            if !steps[depth].binds_relation && edges.len() > searched.map_or(16, |(_, longest)| longest.len()) {
                searched = Some((group, edges));
            }
        }
        counter.offers.clear();
        for (group, &(depth, _)) in counter.groups.iter().enumerate() {
            if searched.is_none_or(|(longest, _)| longest != group) {
                let edges = state.candidates(&steps[depth], store).iter();
                counter.offers.extend(edges.filter(|edge| is_free(edge, depth)).map(|edge| (edge.node, group)));
            }
        }
        counter.offers.sort_unstable();
        let mut unlisted = None;
        if let Some((group, edges)) = searched {
            let depth = counter.groups[group].0;
            let find = |node: NodeId| edges.binary_search_by_key(&node, |edge| edge.node).ok().map(|at| &edges[at]);
            let mut free = edges.len() - bound.iter().filter(|&&node| find(NodeId(node)).is_some()).count();
            for &rival in steps[depth].rivals.iter().filter(|&&rival| usize::from(rival) < plan.first_leaf) {
                let id = state.taken[usize::from(rival)];
                let far = [store.triple(id).object, store.triple(id).subject][steps[depth].direction as usize];
                free -= usize::from(!bound.contains(&far.0) && find(far).is_some_and(|edge| edge.triple == id));
            }
            for i in 0..counter.offers.len() {
                let node = counter.offers[i].0;
                if (i == 0 || counter.offers[i - 1].0 != node) && find(node).is_some_and(|edge| is_free(edge, depth)) {
                    counter.offers.push((node, group));
                    free -= 1;
                }
            }
            counter.offers.sort_unstable();
            unlisted = Some((group, free as u64));
        }
        let mut work = (counter.groups.len() + counter.offers.len()) as u64;
        let ways = counter.placements(unlisted, &mut work);
        if !meter.spend(work) {
            return Some(Verdict::HALT);
        }
        counter.total = counter.total.saturating_add(ways?);
        Some(if counter.total == u64::MAX { Verdict::HALT } else { Verdict::GO_ON })
    }
}

impl Counter {
    /// The ways to give every leaf a node of its own. `unlisted` is a group and its uncontested nodes that `offers` lacks.
    fn placements(&mut self, unlisted: Option<(usize, u64)>, work: &mut u64) -> Option<u64> {
        let Self { groups, offers, private, contested, .. } = self;
        for (group, ways) in private.iter_mut().enumerate() {
            let nodes = unlisted.filter(|&(searched, _)| searched == group).map_or(0, |(_, nodes)| nodes);
            ways[0] = 1;
            for leaves in 1..ways.len() {
                let product = u128::from(ways[leaves - 1]) * u128::from(nodes.saturating_sub(leaves as u64 - 1));
                ways[leaves] = if ways[leaves - 1] == u64::MAX && product > 0 {
                    u64::MAX
                } else {
                    u64::try_from(product / leaves as u128).unwrap_or(u64::MAX)
                };
            }
        }
        contested.clear();
        contested.push(1);
        for wanted in offers.chunk_by(|a, b| a.0 == b.0) {
            if wanted[0].1 == wanted[wanted.len() - 1].1 {
                let ways = &mut private[wanted[0].1];
                for leaves in (1..ways.len()).rev() {
                    ways[leaves] = ways[leaves].saturating_add(ways[leaves - 1].saturating_mul(wanted.len() as u64));
                }
                continue;
            }
            let states = groups.iter().map(|&(_, leaves)| leaves + 1).product();
            if states > MOST_STATES {
                return None;
            }
            contested.resize(states, 0);
            *work += (states * wanted.len() / 4) as u64;
            // A state is a number with one digit for each group. Going down, each builds on those without this node.
            for state in (1..states).rev() {
                for &(_, group) in wanted {
                    let unit: usize = groups[..group].iter().map(|&(_, leaves)| leaves + 1).product();
                    if state / unit % (groups[group].1 + 1) > 0 {
                        contested[state] = contested[state].saturating_add(contested[state - unit]);
                    }
                }
            }
        }
        let mut sets: u64 = 0;
        for (mut state, &ways) in contested.iter().enumerate() {
            let mut product = ways;
            for (&(_, leaves), private) in groups.iter().zip(&*private) {
                product = product.saturating_mul(private[leaves - state % (leaves + 1)]);
                state /= leaves + 1;
            }
            sets = sets.saturating_add(product);
        }
        // Twins take their nodes in any order.
        Some(groups.iter().flat_map(|&(_, leaves)| 1..=leaves as u64).fold(sets, u64::saturating_mul))
    }
}
