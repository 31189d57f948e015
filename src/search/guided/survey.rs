//! Looks around some instances for triples that many could add, and estimates what each addition would gain.

use crate::bitset::BitSet;
use crate::code::log2;
use crate::graph::{Direction, Edge, NodeId, Store, TripleId};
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
    used: BitSet,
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
fn template_cost(store: &Store, id: TripleId) -> f64 {
    let triple = store.triple(id);
    let degrees = [store.edges(triple.subject, Direction::Out).len(), store.edges(triple.object, Direction::In).len()];
    2.0 * log2(store.len() as u64)
        - log2(degrees[0] as u64)
        - log2(degrees[1] as u64)
        - log2(store.with_relation(triple.relation).len() as u64)
}

/// About the bits that it costs to name the far end of an edge, as the value of a variable in so many instances.
fn naming_cost(store: &Store, edge: Edge, direction: Direction, instances: f64) -> f64 {
    let sharing = store.edges_with(edge.node, direction.reverse(), edge.relation).len();
    (log2(store.with_relation(edge.relation).len() as u64) - log2(sharing as u64)).min(instances.log2())
}

/// The additions that the instances in `rows` suggest, in a fixed order.
pub(super) fn survey(
    store: &Store,
    pattern: &Pattern,
    instances: &Instances,
    rows: &[usize],
    free_predicates: bool,
    rng: &mut Rng,
    work: &mut u64,
) -> Vec<Addition> {
    let nodes = pattern.nodes();
    // How many instances have each sampled value. They compete for the triples at that node.
    let mut sharing: Vec<HashMap<u32, u32>> = Vec::new();
    for column in 0..usize::from(pattern.node_variables()) {
        let mut counts: HashMap<u32, u32> = rows.iter().map(|&row| (instances.values(row)[column], 0)).collect();
        let mut sampled = [false; 2048];
        counts.keys().for_each(|&value| sampled[value as usize % 2048] = true);
        for value in instances.column(column).filter(|&value| sampled[value as usize % 2048]) {
            counts.entry(value).and_modify(|count| *count += 1);
        }
        sharing.push(counts);
    }
    let mut survey = Survey {
        store,
        used: BitSet::of(store.len(), instances.covered()),
        instances: instances.len() as f64,
        free_predicates,
        votes: HashMap::default(),
        voter: 0,
        triples: &[],
        nodes: Vec::new(),
        work: instances.covered().len() as u64 / 4,
    };
    for &row in rows {
        let describe = |(column, &node): (usize, &Node)| {
            let value = pattern.node_in(node, instances.values(row));
            (node, value, sharing.get(column).map_or(instances.len() as f64, |counts| f64::from(counts[&value.0])))
        };
        survey.nodes = nodes.iter().enumerate().map(describe).collect();
        (survey.voter, survey.triples) = (survey.voter + 1, instances.triples(row));
        survey.closings();
        for (near, direction) in (0..nodes.len()).flat_map(|near| Direction::BOTH.map(|direction| (near, direction))) {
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

    /// Triples between two nodes of the instance.
    fn closings(&mut self) {
        for from in 0..self.nodes.len() {
            let (subject, value, _) = self.nodes[from];
            for to in (0..self.nodes.len()).filter(|_| !self.store.edges(value, Direction::Out).is_empty()) {
                let (object, other, _) = self.nodes[to];
                self.work += LOOKUP;
                for edge in self
                    .store
                    .between(value, other)
                    .iter()
                    .take(MOST_RUNS)
                    .filter(|edge| !self.triples.contains(&edge.triple))
                {
                    let link = Link { subject, predicate: Predicate::Constant(edge.relation), object };
                    let weight = if self.used.contains(edge.triple) {
                        0.5
                    } else {
                        1.0 / self.nodes[from].2.min(self.nodes[to].2).sqrt()
                    };
                    self.vote_both_ways(link, weight, template_cost(self.store, edge.triple));
                }
            }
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
            let naming = naming_cost(store, edge, direction, self.instances);
            self.vote_both_ways(link, weight, worth(template_cost(store, edge.triple) - naming));
            if store.total_degree(edge.node) > 1 {
                let (ties, cost) = self.ties(edge.node, merges);
                if ties.len() > 1 {
                    self.vote(&ties, weight, worth(cost - naming));
                }
            }
        }
    }

    /// The triples between the instance and another node, and their cost in the template.
    fn ties(&mut self, other: NodeId, used_too: bool) -> (Vec<Link>, f64) {
        let (mut links, mut cost) = (Vec::new(), 0.0);
        for &(node, value, _) in &self.nodes {
            self.work += 2 * LOOKUP;
            for (direction, edges) in
                [(Direction::Out, self.store.between(value, other)), (Direction::In, self.store.between(other, value))]
            {
                for edge in edges
                    .iter()
                    .filter(|edge| used_too || !self.used.contains(edge.triple))
                    .take(MOST_LINKS - links.len())
                {
                    links.push(Link::at(node, direction, Predicate::Constant(edge.relation), NEW_NODE));
                    cost += template_cost(self.store, edge.triple);
                }
            }
        }
        (links, cost)
    }
}
