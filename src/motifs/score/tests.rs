use super::choice::Frequency;
use super::counts::Counts;
use super::tally::InstanceCounts;
use super::*;
use crate::base::bitset::BitSet;
use crate::base::random::RngExt;
use crate::motifs::code::NullModel;
use crate::motifs::matcher::{Budget, Instances, Matcher, Plan};
use crate::motifs::score::Base;
use crate::rdf::graph::{Direction, Edge, TripleId};
use crate::rdf::tests::{check, store, store_and_pattern};
use std::collections::HashSet;
use std::ops::ControlFlow;

#[test]
fn refined_instances_are_disjoint_maximal_matches_and_no_worse_than_the_quick_ones() {
    let mut unlisted = 0;
    let improved = check(500, |rng| {
        let (store, pattern) = if rng.random_bool(0.1) {
            store_and_pattern(rng, 60..61, 2..3, 2500..2501, 3)
        } else {
            store_and_pattern(rng, 3..20, 2..3, 50..51, 4)
        };
        let scorers = Scorers::new(Base::new(&store, NullModel::Degrees), &());
        let quick = scorers.lend().quick(&pattern, &Budget::UNLIMITED);
        let choice = scorers.lend().refine(&pattern, &Budget::UNLIMITED);
        assert!(choice.complete && choice.log_factor >= quick.log_factor);
        unlisted += usize::from(choice.matches.is_none());

        let covered: HashSet<TripleId> = choice.instances.covered().iter().copied().collect();
        assert_eq!(covered.len(), choice.instances.len() * pattern.len(), "instances overlap");
        let mut unseen: HashSet<&[u32]> = (0..choice.instances.len()).map(|row| choice.instances.values(row)).collect();
        let mut matches = 0;
        Matcher::new(&store, &()).each_match(
            &Plan::new(&pattern, &store),
            &Budget::UNLIMITED,
            |values: &[u32], triples: &[TripleId]| {
                assert!(triples.iter().any(|triple| covered.contains(triple)), "{pattern:?} is not maximal");
                unseen.remove(values);
                matches += 1;
                ControlFlow::Continue(())
            },
        );
        assert!(unseen.is_empty(), "an instance is no match");
        assert_eq!(
            scorers.lend().frequency(&pattern, &choice, &Budget::UNLIMITED),
            Frequency { matches, is_exact: true }
        );
        choice.log_factor > quick.log_factor + 1.0
    });
    assert!(improved > 50 && unlisted > 2, "{improved} improved, {unlisted} unlisted");
}

#[test]
fn tallying_on_all_threads_gives_the_same_bits() {
    let with_instances = check(300, |rng| {
        let (store, pattern) = store_and_pattern(rng, 5..300, 1..4, 400..401, 4);
        let mut instances = Instances::new(&pattern);
        Matcher::new(&store, &()).pick(&Plan::new(&pattern, &store), &Budget::UNLIMITED, &mut instances);
        for null in [NullModel::Degrees, NullModel::Relations] {
            let mut tally = InstanceCounts::new(Base::new(&store, null));
            let [together, alone] = [true, false].map(|shares| tally.bits_by(&pattern, &instances, shares));
            assert_eq!((together.instances, together.template), (alone.instances, alone.template), "{pattern:?}");
        }
        instances.len() > 0
    });
    assert!(with_instances > 100, "{with_instances}");
}

#[test]
fn a_store_without_some_triples_has_the_indexes_of_a_new_one() {
    let with_hubs = check(200, |rng| {
        let store = store(rng, 12, 3, 1..300);
        let covered: Vec<TripleId> = (0..store.len() as u32).filter(|id| id * id % 7 < 2).collect();
        let (filtered, kept) = store.without(&BitSet::of(store.len(), &covered));
        let built = store.subset(&kept);
        assert!(filtered.triples().eq(built.triples()) && filtered.degrees() == built.degrees());
        assert!(store.relations().all(|relation| filtered.with_relation(relation) == built.with_relation(relation)));
        for node in store.nodes() {
            let ids = |edges: &[Edge]| edges.iter().map(|edge| edge.triple).collect::<Vec<_>>();
            assert_eq!(ids(filtered.edges(node, Direction::In)), ids(built.edges(node, Direction::In)));
            assert!(store.nodes().all(|other| ids(filtered.between(node, other)) == ids(built.between(node, other))));
        }
        store.nodes().any(|node| store.edges(node, Direction::Out).len() > 16)
    });
    assert!(with_hubs > 20, "{with_hubs}");
}

#[test]
fn counters_in_a_hash_table_count_as_those_in_an_array() {
    for mut counts in [Counts::new(10), Counts::of_nodes(usize::MAX)] {
        for _ in 0..2 {
            counts.add_all([(7, 1), (2, 5), (7, 2)].into_iter());
            counts.add_all([(2, 1), (0, 4)].into_iter());
            assert_eq!(counts.drain().collect::<Vec<_>>(), [(7, 3), (2, 6), (0, 4)]);
        }
    }
}
