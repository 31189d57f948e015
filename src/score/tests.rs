use super::choice::Frequency;
use super::*;
use crate::NullModel;
use crate::graph::TripleId;
use crate::matcher::{Budget, Matcher, Plan};
use crate::score::Base;
use crate::tests::strategies::{check, graph_and_pattern};
use std::cell::Cell;
use std::collections::HashSet;
use std::ops::ControlFlow;

#[test]
fn refined_instances_are_disjoint_maximal_matches_and_no_worse_than_the_quick_ones() {
    let unlisted = Cell::new(0);
    let cases = proptest::prop_oneof![1 => graph_and_pattern(60..61, 2..3, 2500..2501, 3), 9 => graph_and_pattern(3..20, 2..3, 50..51, 4)];
    let improved = check(500, cases, |(graph, pattern)| {
        let store = graph.store();
        let scorers = Scorers::new(Base::new(&store, NullModel::Degrees), &());
        let quick = scorers.lend().quick(&pattern, &Budget::UNLIMITED);
        let choice = scorers.lend().refine(&pattern, &Budget::UNLIMITED);
        assert!(choice.complete && choice.log_factor >= quick.log_factor);
        unlisted.set(unlisted.get() + usize::from(choice.matches.is_none()));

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
    assert!(improved > 50 && unlisted.get() > 2, "{improved} improved, {unlisted:?} unlisted");
}
