//! Grows a pattern to a whole record in one move.
//!
//! Only a sample of the instances is grown, so a step costs little. Each step adds the triple that leaves the highest
//! estimated score, and the sampled instances that lack it drop out; what the new node has can be added in turn. The walk
//! goes on through losses, since a part that only some records have may pay for them later. Its peaks are the proposals.

use super::survey::{Sharing, naming_cost, template_cost};
use crate::bitset::BitSet;
use crate::graph::{Direction, Edge, NodeId, RelationId, Store, TripleId};
use crate::matcher::Instances;
use crate::pattern::{Link, Node, Pattern, Predicate};
use crate::random::{Rng, RngExt};
use crate::search::Context;
use foldhash::HashMap;

/// At one node: the most relations to look at in each direction, and edges of each.
const MOST_RUNS: usize = 48;
const MOST_EDGES: usize = 4;
/// About what one more triple costs in the code of the pattern.
const TRIPLE_BITS: f64 = 25.0;
/// The walk ends when its estimate falls to this share of its best.
const GIVE_UP: f64 = 0.6;
/// It also ends after so many steps without a new best, or when it has cost as much as matching this many triples for
/// each instance would.
const PATIENCE: usize = 10;
const WORK_PER_INSTANCE: u64 = 24;
const MOST_PEAKS: usize = 3;
/// A node that so many triples of one relation lead to may be named as a constant.
const POPULAR: usize = 8;

/// A sampled instance.
struct Row {
    /// For each of the grown pattern's nodes: its value, and the share of the instances with that value in which this
    /// one comes first. A triple at a shared node can be given to only one of them.
    nodes: Vec<(NodeId, f64)>,
    triples: Vec<TripleId>,
    /// Decides whether it comes first.
    luck: f64,
    saving: f64,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Far {
    New,
    Constant(NodeId),
    /// One of the pattern's nodes.
    Known(usize),
}

/// A triple that some rows could add.
struct Arm {
    near: usize,
    direction: Direction,
    relation: RelationId,
    far: Far,
    /// A row, an edge that it could take, and the bits that this would save. A row's edges stand together.
    offers: Vec<(usize, Edge, f64)>,
    /// Scales the estimate, so that walks differ.
    noise: f64,
}

struct Growth<'a> {
    context: &'a Context<'a>,
    store: &'a Store,
    used: &'a BitSet,
    instances: f64,
    price: f64,
    nodes: Vec<Node>,
    /// `None` once it has dropped out.
    rows: Vec<Option<Row>>,
    arms: Vec<Arm>,
    places: HashMap<(usize, Direction, RelationId, Far), usize>,
    work: u64,
}

/// A pattern with a sample of its instances.
pub(super) struct Sampled<'a> {
    pub store: &'a Store,
    pub pattern: &'a Pattern,
    pub instances: &'a Instances,
    pub rows: &'a [usize],
    pub used: &'a BitSet,
    pub sharing: &'a Sharing,
    /// The bits that an instance saves, and those that a further triple must pay.
    pub saving: f64,
    pub price: f64,
}

/// The most promising first.
pub(super) fn grow(context: &Context<'_>, from: &Sampled<'_>, rng: &mut Rng, work: &mut u64) -> Vec<Pattern> {
    let Sampled { store, pattern, instances, .. } = *from;
    let nodes: Vec<Node> = (0..pattern.node_variables()).map(Node::Variable).collect();
    let row = |&row: &usize| {
        let values = (0..nodes.len()).map(|column| (column, instances.values(row)[column]));
        let nodes = values.map(|(column, value)| (NodeId(value), 1.0 / from.sharing.of(column, value))).collect();
        Some(Row { nodes, triples: instances.triples(row).to_vec(), luck: rng.random(), saving: from.saving })
    };
    let (rows, count) = (from.rows.iter().map(row).collect(), instances.len() as f64);
    let mut growth = Growth {
        context,
        store,
        used: from.used,
        instances: count,
        price: from.price,
        nodes,
        rows,
        arms: Vec::new(),
        places: HashMap::default(),
        work: 0,
    };
    (0..growth.nodes.len()).for_each(|near| growth.look_around(near, rng));

    let (mut links, scale) = (pattern.links().to_vec(), count / from.rows.len() as f64);
    let mut path = vec![from.saving * count];
    while links.len() < context.scope.max_triples
        && let Some(place) = growth.best_arm()
    {
        links.push(growth.add(place, rng));
        let total: f64 = growth.rows.iter().flatten().map(|row| row.saving).sum();
        path.push(scale * total - TRIPLE_BITS * path.len() as f64);
        let best = (0..path.len()).max_by(|&a, &b| path[a].total_cmp(&path[b])).unwrap_or(0);
        let is_dear = growth.work > 8_000 + WORK_PER_INSTANCE * instances.len() as u64;
        if path[path.len() - 1] < GIVE_UP * path[best] || path.len() > best + PATIENCE || is_dear {
            break;
        }
    }
    *work += growth.work;
    let is_peak =
        |&step: &usize| path[step] > path[step - 1] && path.get(step + 1).is_none_or(|&next| next <= path[step]);
    let mut peaks: Vec<usize> = (1..path.len()).filter(is_peak).collect();
    peaks.sort_by(|&a, &b| path[b].total_cmp(&path[a]));
    peaks.into_iter().take(MOST_PEAKS).filter_map(|step| Pattern::new(links[..pattern.len() + step].to_vec())).collect()
}

impl Growth<'_> {
    /// Notes what the rows could add at a node.
    fn look_around(&mut self, near: usize, rng: &mut Rng) {
        let (store, mut found) = (self.store, Vec::new());
        for (place, row) in self.rows.iter().enumerate().filter_map(|(place, row)| Some((place, row.as_ref()?))) {
            let (value, share) = row.nodes[near];
            for (direction, run) in Direction::BOTH
                .into_iter()
                .flat_map(|way| store.runs(value, way).take(MOST_RUNS).map(move |run| (way, run)))
            {
                self.work += 4;
                let is_free = |edge: &&Edge| !self.used.contains(edge.triple) && !row.triples.contains(&edge.triple);
                // A tie to another node of the row can hide in a long run.
                let ties = row.nodes.iter().filter(|_| run.len() > MOST_EDGES).filter_map(|known| {
                    run[MOST_EDGES..]
                        .binary_search_by_key(&known.0, |edge| edge.node)
                        .ok()
                        .map(|at| &run[MOST_EDGES + at])
                });
                for &edge in run.iter().take(MOST_EDGES).chain(ties).filter(is_free) {
                    self.work += 4;
                    let cost = template_cost(store, edge.triple) - self.price;
                    let mut offer = |far: Far, saving: f64| {
                        found.push(((near, direction, edge.relation, far), (place, edge, saving)))
                    };
                    match row.nodes.iter().position(|known| known.0 == edge.node) {
                        Some(far) if far <= near && row.luck < share.max(row.nodes[far].1) => {
                            offer(Far::Known(far), cost)
                        }
                        None if row.luck < share * run.len() as f64 => {
                            let named_by = store.edges_with(edge.node, direction.reverse(), edge.relation).len();
                            offer(Far::New, cost - naming_cost(store, edge.relation, named_by, self.instances));
                            if named_by >= POPULAR
                                && named_by as f64 * 8.0 >= self.instances
                                && self.context.may_name(edge.node)
                            {
                                offer(Far::Constant(edge.node), cost);
                            }
                        }
                        _ => {}
                    }
                }
            }
        }
        for (key @ (near, direction, relation, far), offer) in found {
            let place = *self.places.entry(key).or_insert_with(|| {
                self.arms.push(Arm {
                    near,
                    direction,
                    relation,
                    far,
                    offers: Vec::new(),
                    noise: rng.random_range(0.97..1.03),
                });
                self.arms.len() - 1
            });
            self.arms[place].offers.push(offer);
        }
    }

    /// The arm that leaves the highest estimate, among those that save something.
    fn best_arm(&mut self) -> Option<usize> {
        let mut best: Option<(f64, usize)> = None;
        for (place, arm) in self.arms.iter().enumerate() {
            self.work += 1 + arm.offers.len() as u64 / 8;
            let (mut before, mut saved, mut takers) = (0.0, 0.0, 0);
            for offers in arm.offers.chunk_by(|a, b| a.0 == b.0) {
                if let Some(row) = &self.rows[offers[0].0] {
                    (before, saved, takers) = (before + row.saving, saved + offers[0].2, takers + 1);
                }
            }
            let estimate = (before + saved) * arm.noise;
            if saved > 0.0 && takers >= self.rows.len().min(3) && best.is_none_or(|(best, _)| estimate > best) {
                best = Some((estimate, place));
            }
        }
        best.map(|(_, place)| place)
    }

    fn add(&mut self, place: usize, rng: &mut Rng) -> Link {
        let Arm { near, direction, relation, far, .. } = self.arms[place];
        let mut offers = self.arms[place].offers.iter().peekable();
        for (number, slot) in self.rows.iter_mut().enumerate() {
            let offer = offers.next_if(|offer| offer.0 == number);
            while offers.next_if(|offer| offer.0 == number).is_some() {}
            let (Some(row), Some(&(_, edge, saving))) = (slot.as_mut(), offer) else {
                *slot = None;
                continue;
            };
            if far == Far::New {
                let (near, share) = row.nodes[near];
                let taken = (self.store.edges_with(near, direction, relation).len() as f64 * share).min(1.0);
                let named_by = self.store.edges_with(edge.node, direction.reverse(), relation).len() as f64;
                row.nodes.push((edge.node, taken / named_by.min(self.instances)));
            }
            row.triples.push(edge.triple);
            row.saving += saving;
        }
        // What has just been taken is on offer no more.
        for arm in &mut self.arms {
            let is_new = arm.far == Far::New && far == Far::New;
            self.work += 1 + arm.offers.len() as u64 / 8;
            arm.offers.retain(|(row, edge, _)| {
                self.rows[*row].as_ref().is_some_and(|row| {
                    row.triples.last() != Some(&edge.triple)
                        && !(is_new && row.nodes[row.nodes.len() - 1].0 == edge.node)
                })
            });
        }
        let end = match far {
            Far::Constant(node) => Node::Constant(node),
            Far::Known(place) => self.nodes[place],
            Far::New => {
                self.nodes.push(Node::Variable(self.nodes.len() as u8));
                self.look_around(self.nodes.len() - 1, rng);
                self.nodes[self.nodes.len() - 1]
            }
        };
        Link::at(self.nodes[near], direction, Predicate::Constant(relation), end)
    }
}
