//! The paper's seven moves.

use super::cache::Entry;
use crate::graph::{Direction, Store};
use crate::pattern::{Link, Node, Pattern, Predicate};
use crate::random::{IndexedRandom, Rng, RngExt};

#[derive(Clone, Copy, Debug)]
pub(super) enum Move {
    Extend,
    NodeToVariable,
    PredicateToVariable,
    NodeToConstant,
    PredicateToConstant,
    Remove,
    Couple,
}

pub(super) const MOVES: [Move; 7] = [
    Move::Extend,
    Move::NodeToVariable,
    Move::PredicateToVariable,
    Move::NodeToConstant,
    Move::PredicateToConstant,
    Move::Remove,
    Move::Couple,
];
const MOST_DRAWS: usize = 200;

/// A random triple, with its predicate made a variable if that is allowed.
pub(super) fn random_start(store: &Store, fixed_predicates: bool, rng: &mut Rng) -> Pattern {
    let triple = store.triple(rng.random_range(0..store.len() as u32));
    let predicate = if fixed_predicates { Predicate::Constant(triple.relation) } else { Predicate::Variable(0) };
    Pattern::single(Link { subject: Node::Constant(triple.subject), predicate, object: Node::Constant(triple.object) })
}

/// Draws moves until one gives a valid pattern.
pub(super) fn propose(
    pattern: &Pattern,
    entry: &Entry,
    store: &Store,
    allows: impl Fn(&Pattern) -> bool,
    rng: &mut Rng,
) -> Option<Pattern> {
    (0..MOST_DRAWS).find_map(|_| MOVES.choose(rng)?.apply(pattern, entry, store, rng).filter(&allows))
}

impl Move {
    pub fn apply(self, pattern: &Pattern, entry: &Entry, store: &Store, rng: &mut Rng) -> Option<Pattern> {
        let instance = |rng: &mut Rng| (entry.sampled > 0).then(|| entry.instance(rng.random_range(0..entry.sampled)));
        let (node_variables, relation_variables) = (pattern.node_variables(), pattern.relation_variables());
        match self {
            Self::Extend => extend(pattern, instance(rng)?, store, rng),
            Self::NodeToVariable => {
                let node = *pattern.nodes()[usize::from(node_variables)..].choose(rng)?;
                pattern.replace_node(node, Node::Variable(node_variables))
            }
            Self::PredicateToVariable => {
                let predicates = pattern.predicates();
                let predicate = *predicates[..predicates.len() - usize::from(relation_variables)].choose(rng)?;
                pattern.replace_predicate(predicate, Predicate::Variable(relation_variables))
            }
            Self::NodeToConstant => {
                let node = Node::Variable((node_variables > 0).then(|| rng.random_range(0..node_variables))?);
                pattern.replace_node(node, Node::Constant(pattern.node_in(node, instance(rng)?)))
            }
            Self::PredicateToConstant => {
                let predicate =
                    Predicate::Variable((relation_variables > 0).then(|| rng.random_range(0..relation_variables))?);
                pattern
                    .replace_predicate(predicate, Predicate::Constant(pattern.relation_in(predicate, instance(rng)?)))
            }
            Self::Remove => {
                let dropped = *pattern.links().choose(rng)?;
                pattern.without(|link| link == dropped)
            }
            Self::Couple => {
                let &(first, second) = entry.couples.choose(rng)?;
                pattern.replace_predicate(Predicate::Variable(second), Predicate::Variable(first))
            }
        }
    }
}

/// Adds a triple at a node of the instance, with its predicate and far end as constants.
fn extend(pattern: &Pattern, instance: &[u32], store: &Store, rng: &mut Rng) -> Option<Pattern> {
    const ATTEMPTS: usize = 8;
    let near = *pattern.nodes().choose(rng)?;
    let node = pattern.node_in(near, instance);
    let (outgoing, degree) = (store.edges(node, Direction::Out).len(), store.total_degree(node));
    let ground = |link: Link| {
        let [subject, object] = link.ends().map(|end| pattern.node_in(end, instance));
        (subject, pattern.relation_in(link.predicate, instance), object)
    };
    (0..ATTEMPTS).find_map(|_| {
        let drawn = rng.random_range(0..degree);
        let (direction, index) =
            if drawn < outgoing { (Direction::Out, drawn) } else { (Direction::In, drawn - outgoing) };
        let edge = store.edges(node, direction)[index];
        let link = Link::at(near, direction, Predicate::Constant(edge.relation), Node::Constant(edge.node));
        pattern.links().iter().all(|&known| ground(known) != ground(link)).then(|| pattern.with(&[link]))?
    })
}
