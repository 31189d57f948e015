//! Looks around some instances for triples that many could add, and estimates what each addition would gain.

use super::grow::Sampled;
use crate::bitset::BitSet;
use crate::code::log2;
use crate::graph::{Direction, Edge, NodeId, RelationId, Store, TripleId};
use crate::matcher::Instances;
use crate::pattern::{Link, Node, Pattern, Predicate};
use crate::random::{Rng, RngExt};
use foldhash::HashMap;

/// Stand for the node and the predicate that an addition brings in.
pub(super) const NEW_NODE: Node = Node::Variable(u8::MAX);
pub(super) const NEW_PREDICATE: Predicate = Predicate::Variable(u8::MAX);

/// At one node of an instance: the most relations to look at in each direction, and edges of each.
const MOST_RUNS: usize = 24;
const MOST_EDGES: usize = 6;
const MOST_LINKS: usize = 5;
/// A guess at what it costs to say which relation a new variable has.
const FREE_PREDICATE_BITS: f64 = 2.5;
/// The work of one look into an index, in the matcher's steps.
const LOOKUP: u64 = 2;

/// Links to add together: one that closes a cycle, or those that tie one new node to the pattern.
pub(super) struct Addition {
    pub links: Vec<Link>,
    /// The share of the instances that could add them.
    pub support: f64,
    /// The bits that each of those would save.
    pub saving: f64,
}

#[derive(Default)]
struct Votes {
    weight: f64,
    saving: f64,
    last_voter: usize,
}

struct Survey<'a> {
    store: &'a Store,
    used: &'a BitSet,
    instances: f64,
    free_predicates: bool,
    votes: HashMap<Vec<Link>, Votes>,
    /// The instance at hand: its number from 1, its triples, and each node with the number of instances that share it.
    voter: usize,
    triples: &'a [TripleId],
    nodes: Vec<(Node, NodeId, f64)>,
    work: u64,
}

/// About the bits that a triple costs while it is in the template.
pub(super) fn template_cost(store: &Store, id: TripleId) -> f64 {
    let triple = store.triple(id);
    let degrees = [store.edges(triple.subject, Direction::Out).len(), store.edges(triple.object, Direction::In).len()];
    2.0 * log2(store.len() as u64)
        - log2(degrees[0] as u64)
        - log2(degrees[1] as u64)
        - log2(store.with_relation(triple.relation).len() as u64)
}

/// About the bits that it costs to name a node that `named_by` triples of a relation lead to, as the value of a
/// variable in so many instances.
pub(super) fn naming_cost(store: &Store, relation: RelationId, named_by: usize, instances: f64) -> f64 {
    (log2(store.with_relation(relation).len() as u64) - log2(named_by as u64)).min(log2(instances as u64))
}

/// How many instances have each sampled value of each node variable. They compete for the triples at that node.
pub(super) struct Sharing(Vec<HashMap<u32, u32>>);

impl Sharing {
    pub fn new(pattern: &Pattern, instances: &Instances, rows: &[usize]) -> Self {
        let count = |column: usize| {
            let mut counts: HashMap<u32, u32> = rows.iter().map(|&row| (instances.values(row)[column], 0)).collect();
            let mut sampled = [false; 2048];
            counts.keys().for_each(|&value| sampled[value as usize % 2048] = true);
            for value in instances.column(column).filter(|&value| sampled[value as usize % 2048]) {
                counts.entry(value).and_modify(|count| *count += 1);
            }
            counts
        };
        Self((0..usize::from(pattern.node_variables())).map(count).collect())
    }

    pub fn of(&self, column: usize, value: u32) -> f64 {
        f64::from(self.0[column][&value])
    }
}

/// The additions that the sampled instances suggest, in a fixed order. Nothing is added at a constant, since that
/// would glue another record on.
pub(super) fn survey(from: &Sampled<'_>, free_predicates: bool, rng: &mut Rng, work: &mut u64) -> Vec<Addition> {
    let Sampled { store, pattern, instances, rows, used, .. } = *from;
    let (nodes, variables) = (pattern.nodes(), usize::from(pattern.node_variables()));
    let mut survey = Survey {
        store,
        used,
        instances: instances.len() as f64,
        free_predicates,
        votes: HashMap::default(),
        voter: 0,
        triples: &[],
        nodes: Vec::new(),
        work: 0,
    };
    for &row in rows {
        let describe = |(column, &node): (usize, &Node)| {
            let value = pattern.node_in(node, instances.values(row));
            (node, value, if column < variables { from.sharing.of(column, value.0) } else { instances.len() as f64 })
        };
        survey.nodes = nodes.iter().enumerate().map(describe).collect();
        (survey.voter, survey.triples) = (survey.voter + 1, instances.triples(row));
        survey.closings();
        for (near, direction) in (0..variables).flat_map(|near| Direction::BOTH.map(|direction| (near, direction))) {
            survey.neighbours(near, direction, rng);
        }
    }
    *work += survey.work;
    let addition = |(links, votes): (Vec<Link>, Votes)| Addition {
        links,
        support: votes.weight / rows.len() as f64,
        saving: votes.saving / votes.weight,
    };
    let mut additions: Vec<Addition> = survey.votes.into_iter().map(addition).collect();
    additions.sort_unstable_by(|a, b| a.links.cmp(&b.links));
    additions
}

impl Survey<'_> {
    fn vote(&mut self, links: &[Link], weight: f64, saving: f64) {
        self.work += LOOKUP;
        let voter = self.voter;
        let count = |votes: &mut Votes| {
            if std::mem::replace(&mut votes.last_voter, voter) != voter {
                votes.weight += weight;
                votes.saving += weight * saving;
            }
        };
        match self.votes.get_mut(links) {
            Some(votes) => count(votes),
            None => count(self.votes.entry(links.to_vec()).or_default()),
        }
    }

    /// Votes for one link, and for the same with any predicate.
    fn vote_both_ways(&mut self, link: Link, weight: f64, saving: f64) {
        self.vote(&[link], weight, saving);
        if self.free_predicates {
            self.vote(&[Link { predicate: NEW_PREDICATE, ..link }], weight, saving - FREE_PREDICATE_BITS);
        }
    }

    /// Visits the edges in one direction between a node and the instance's nodes, each with that node's place.
    fn each_tie(&mut self, node: NodeId, direction: Direction, mut visit: impl FnMut(&mut Self, usize, Edge)) {
        let (store, edges) = (self.store, self.store.edges(node, direction));
        if edges.len() <= 2 * self.nodes.len() {
            self.work += edges.len() as u64;
            for &edge in edges {
                if let Some(place) = self.nodes.iter().position(|known| known.1 == edge.node) {
                    visit(self, place, edge);
                }
            }
            return;
        }
        for place in 0..self.nodes.len() {
            let other = self.nodes[place].1;
            self.work += LOOKUP;
            let between =
                if direction == Direction::Out { store.between(node, other) } else { store.between(other, node) };
            between.iter().take(MOST_RUNS).for_each(|&edge| visit(self, place, edge));
        }
    }

    /// Triples between two nodes of the instance.
    fn closings(&mut self) {
        for from in 0..self.nodes.len() {
            let (subject, value, sharing) = self.nodes[from];
            self.each_tie(value, Direction::Out, |survey, to, edge| {
                if !survey.triples.contains(&edge.triple) {
                    let link =
                        Link { subject, predicate: Predicate::Constant(edge.relation), object: survey.nodes[to].0 };
                    let weight = if survey.used.contains(edge.triple) {
                        0.5
                    } else {
                        1.0 / sharing.min(survey.nodes[to].2).sqrt()
                    };
                    survey.vote_both_ways(link, weight, template_cost(survey.store, edge.triple));
                }
            });
        }
    }

    /// Triples from a node of the instance to one outside it, alone and with that node's other ties to the instance.
    fn neighbours(&mut self, near: usize, direction: Direction, rng: &mut Rng) {
        let (store, (node, value, sharing)) = (self.store, self.nodes[near]);
        let edges = store.edges(value, direction);
        let mut runs: Vec<&[Edge]> = store.runs(value, direction).take(MOST_RUNS + 1).collect();
        if runs.len() > MOST_RUNS {
            runs.fill_with(|| store.edges_with(value, direction, edges[rng.random_range(0..edges.len())].relation));
        }
        for run in runs {
            self.work += LOOKUP;
            let offset = rng.random_range(0..run.len());
            let looked_at = run[offset..].iter().chain(&run[..offset]).take(MOST_EDGES);
            let outside = looked_at.filter(|edge| self.nodes.iter().all(|known| known.1 != edge.node));
            // A triple that another instance has means merging the two: half as many instances, and no new triple covered.
            let Some(&edge) = outside.min_by_key(|edge| self.used.contains(edge.triple)) else { continue };
            let merges = self.used.contains(edge.triple);
            let weight = if merges { 0.8 } else { (run.len() as f64 / sharing).min(1.0) };
            let worth = |saving: f64| if merges { 0.0 } else { saving };
            let link = Link::at(node, direction, Predicate::Constant(edge.relation), NEW_NODE);
            let named_by = store.edges_with(edge.node, direction.reverse(), edge.relation).len();
            let naming = naming_cost(store, edge.relation, named_by, self.instances);
            self.vote_both_ways(link, weight, worth(template_cost(store, edge.triple) - naming));
            if store.total_degree(edge.node) > 1 {
                let (ties, cost) = self.ties(edge.node, merges);
                if ties.len() > 1 {
                    self.vote(&ties, weight, worth(cost - naming));
                }
                if let [first, second, ..] = ties[..]
                    && self.free_predicates
                {
                    let mut free = [first, second].map(|link| Link { predicate: NEW_PREDICATE, ..link });
                    free.sort_unstable();
                    free[1].predicate = Predicate::Variable(u8::MAX - 1);
                    self.vote(
                        &free,
                        weight,
                        worth(2.0 * cost / ties.len() as f64 - naming - 1.5 * FREE_PREDICATE_BITS),
                    );
                }
            }
        }
    }

    /// The triples between the instance and another node, and their cost in the template.
    fn ties(&mut self, other: NodeId, used_too: bool) -> (Vec<Link>, f64) {
        let (mut links, mut cost) = (Vec::new(), 0.0);
        for direction in Direction::BOTH {
            self.each_tie(other, direction, |survey, place, edge| {
                if links.len() < MOST_LINKS && (used_too || !survey.used.contains(edge.triple)) {
                    links.push(Link::at(
                        NEW_NODE,
                        direction,
                        Predicate::Constant(edge.relation),
                        survey.nodes[place].0,
                    ));
                    cost += template_cost(survey.store, edge.triple);
                }
            });
        }
        links.sort_unstable();
        (links, cost)
    }
}
