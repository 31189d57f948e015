use super::*;
use crate::graph::TripleId;
use crate::random::{RngExt, seeded};
use crate::testing::{random_pattern, random_store};
use std::collections::HashSet;
use std::ops::ControlFlow;

#[test]
fn refined_instances_are_disjoint_maximal_matches_and_no_worse_than_the_quick_ones() {
    let mut rng = seeded(7, 0);
    let (mut improved, mut unlisted) = (0, 0);
    for case in 0..500 {
        let (nodes, triples, links) = if case % 10 == 0 { (60, 2500, 3) } else { (rng.random_range(3..20), 50, 4) };
        let store = random_store(&mut rng, nodes, 2, triples);
        let pattern = random_pattern(&mut rng, nodes, 2, links);
        let scorers = Scorers::new(&store, &());
        let (quick, choice) =
            scorers.with(|s| (s.quick(&pattern, &Budget::UNLIMITED), s.refine(&pattern, &Budget::UNLIMITED)));
        assert!(choice.complete && choice.log_factor >= quick.log_factor);
        improved += usize::from(choice.log_factor > quick.log_factor + 1.0);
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
        assert_eq!(scorers.with(|s| s.frequency(&pattern, &choice, &Budget::UNLIMITED)), (matches, true));
    }
    assert!(improved > 50 && unlisted > 2, "{improved} improved, {unlisted} unlisted");
}
