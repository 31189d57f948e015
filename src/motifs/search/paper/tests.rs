use super::cache::Entry;
use super::moves::{MOVES, Move, random_start};
use crate::base::random::RngExt;
use crate::motifs::code::NullModel;
use crate::motifs::matcher::Budget;
use crate::motifs::score::{Base, Scorers};
use crate::rdf::pattern::{Node, Predicate};
use crate::rdf::tests::{check, store};
use petgraph::graphmap::UnGraphMap;

#[test]
fn every_move_gives_a_valid_pattern_of_the_kind_that_it_promises() {
    let mut taken = [0; 7];
    check(40, |rng| {
        let store = store(rng, 12, 3, 50..51);
        let scorers = Scorers::new(Base::new(&store, NullModel::Degrees), &());
        let mut pattern = random_start(&store, false, rng);
        for _ in 0..200 {
            let entry = Entry::new(&pattern, &mut scorers.lend(), &Budget::UNLIMITED);
            let kind = rng.random_range(0..MOVES.len());
            let Some(next) = MOVES[kind].apply(&pattern, &entry, &store, rng) else { continue };
            taken[kind] += 1;

            let links = next.links();
            assert!(links.iter().enumerate().all(|(i, link)| !links[..i].contains(link)));
            let shape: UnGraphMap<Node, ()> =
                UnGraphMap::from_edges(links.iter().map(|link| (link.subject, link.object)));
            assert_eq!(petgraph::algo::connected_components(&shape), 1);
            assert!((0..next.node_variables()).all(|v| next.nodes().contains(&Node::Variable(v))));
            assert!((0..next.relation_variables()).all(|v| next.predicates().contains(&Predicate::Variable(v))));

            let sizes = |p: &crate::rdf::pattern::Pattern| {
                [p.len() as i32, p.node_variables().into(), p.relation_variables().into()]
            };
            let change: Vec<i32> = sizes(&next).iter().zip(sizes(&pattern)).map(|(new, old)| new - old).collect();
            match MOVES[kind] {
                Move::Extend => assert_eq!(change, [1, 0, 0]),
                Move::NodeToVariable => assert_eq!(change, [0, 1, 0]),
                Move::PredicateToVariable => assert_eq!(change, [0, 0, 1]),
                Move::NodeToConstant => assert_eq!(change, [0, -1, 0]),
                Move::PredicateToConstant | Move::Couple => assert_eq!(change, [0, 0, -1]),
                Move::Remove => assert_eq!(change[0], -1),
            }
            if matches!(MOVES[kind], Move::Extend | Move::NodeToConstant | Move::PredicateToConstant | Move::Couple) {
                assert!(
                    scorers.lend().count(&next, &Budget::UNLIMITED).matches > 0,
                    "it lost the instance that it came from"
                );
            }
            if next.len() <= 6 {
                pattern = next;
            }
        }
        true
    });
    assert!(taken.iter().all(|&count| count > 20), "{taken:?}");
}
