use super::*;
use crate::base::random::seeded;
use crate::rdf::graph::{NodeId, RelationId, Triple};
use crate::rdf::pattern::{Link, Node, Pattern, Predicate};
use crate::rdf::tests::{check, store_and_pattern};
use std::collections::{BTreeMap, BTreeSet};

type Matches = BTreeMap<Vec<u32>, Vec<TripleId>>;

/// The definition of a match: every way to give the pattern's triples distinct triples of the graph.
fn brute_force(
    store: &Store,
    pattern: &Pattern,
    row: Vec<Option<u32>>,
    taken: &mut Vec<TripleId>,
    found: &mut Matches,
) {
    let Some(link) = pattern.links().get(taken.len()) else {
        let row: Vec<u32> = row.into_iter().flatten().collect();
        let nodes = &row[..usize::from(pattern.node_variables())];
        if nodes.iter().collect::<BTreeSet<_>>().len() == nodes.len() {
            found.insert(row, taken.clone());
        }
        return;
    };
    for (id, triple) in (0..).zip(store.triples()) {
        let mut row = row.clone();
        let mut node = |term, value: NodeId| match term {
            Node::Constant(constant) => constant == value,
            Node::Variable(v) => *row[usize::from(v)].get_or_insert(value.0) == value.0,
        };
        let fits = node(link.subject, triple.subject)
            && node(link.object, triple.object)
            && match link.predicate {
                Predicate::Constant(constant) => constant == triple.relation,
                Predicate::Variable(v) => {
                    *row[pattern.relation_column(v)].get_or_insert(triple.relation.0) == triple.relation.0
                }
            };
        if fits && !taken.contains(&id) {
            taken.push(id);
            brute_force(store, pattern, row, taken, found);
            taken.pop();
        }
    }
}

fn agrees_with_brute_force(store: &Store, pattern: &Pattern) -> bool {
    let mut expected = Matches::new();
    brute_force(store, pattern, vec![None; pattern.width()], &mut Vec::new(), &mut expected);
    let mut matcher = Matcher::new(store, &());
    for root in 0..pattern.len() {
        let plan = Plan::rooted(pattern, store, root);
        let mut choices = Vec::new();
        for pruning in [Pruning::Never, Pruning::Always, Pruning::WhenStuck] {
            let budget = Budget { pruning, ..Budget::UNLIMITED };
            let (count, outcome) = matcher.count(pattern, &budget);
            assert!(outcome.is_complete());
            assert_eq!(count, expected.len() as u64, "{pattern:?} from {root}, {pruning:?}");

            let mut listed = Matches::new();
            matcher.each_match(&plan, &budget, |values: &[u32], triples: &[TripleId]| {
                assert!(listed.insert(values.to_vec(), triples.to_vec()).is_none(), "{pattern:?} repeats a match");
                ControlFlow::Continue(())
            });
            assert_eq!(listed, expected, "{pattern:?}");

            let mut instances = Instances::new(pattern);
            assert!(matcher.pick(&plan, &budget, &mut instances).is_complete());
            let covered: BTreeSet<_> = instances.covered().iter().collect();
            assert_eq!(covered.len(), instances.len() * pattern.len(), "instances overlap");
            assert!((0..instances.len()).all(|i| expected[instances.values(i)] == instances.triples(i)));
            assert!(
                expected.values().all(|triples| triples.iter().any(|t| covered.contains(t))),
                "{pattern:?} from {root} is not maximal"
            );
            choices.push(instances.covered().to_vec());
        }
        assert!(choices.iter().all(|choice| *choice == choices[0]), "pruning changed the choice");
    }
    !expected.is_empty()
}

#[test]
fn equals_brute_force_on_small_graphs() {
    let with_matches = check(12_000, |rng| {
        let (store, pattern) = store_and_pattern(rng, 2..9, 1..4, 1..26, 5);
        agrees_with_brute_force(&store, &pattern)
    });
    assert!(with_matches > 4000, "{with_matches}");
}

#[test]
fn equals_brute_force_around_hubs() {
    let with_matches = check(120, |rng| {
        let (store, pattern) = store_and_pattern(rng, 60..61, 1..3, 260..261, 3);
        agrees_with_brute_force(&store, &pattern)
    });
    assert!(with_matches > 60, "{with_matches}");
}

#[test]
fn sharing_among_threads_changes_no_match_and_no_choice() {
    let shared = check(600, |rng| {
        let (store, pattern) = store_and_pattern(rng, 20..200, 1..4, 300..301, 4);
        let (mut matcher, plan) = (Matcher::new(&store, &()), Plan::new(&pattern, &store));
        let mut budget = Budget::UNLIMITED.at_most(20_000);
        budget.thresholds.shared = 64;
        let [together, alone] = [budget, budget.on_one_thread()].map(|budget| {
            let mut picked = Instances::new(&pattern);
            let picking = matcher.pick(&plan, &budget, &mut picked);
            let listed = matcher.list(&plan, &budget, 500).0.map(|listed| listed.covered().to_vec());
            let (count, counting) = matcher.count(&pattern, &budget);
            (picked.covered().to_vec(), picking.ending, listed, count, counting.ending)
        });
        assert_eq!(together, alone, "{pattern:?}");
        Ranges::new(&store, &plan, &budget, &()).is_some() && !alone.0.is_empty()
    });
    assert!(shared > 100, "{shared}");
}

#[test]
fn a_child_that_takes_over_instances_has_disjoint_matches_and_no_room_for_more() {
    let inherited = check(3_000, |rng| {
        let (store, pattern) = store_and_pattern(rng, 4..12, 1..4, 10..50, 4);
        let (mut matcher, budget) = (Matcher::new(&store, &()), Budget::UNLIMITED);
        let mut instances = Instances::new(&pattern);
        matcher.pick(&Plan::new(&pattern, &store), &budget, &mut instances);
        let first = pattern.links()[0];
        let children = [
            pattern.child_with(&[Link { object: Node::Variable(u8::MAX), ..first }]),
            pattern.child_with(&[Link { subject: first.object, object: first.subject, ..first }]),
            pattern.child_without(|link| link == first),
            pattern.child_with_node(first.object, Node::Constant(NodeId(1))),
            pattern.child_with_predicate(first.predicate, Predicate::Variable(u8::MAX)),
        ];
        for child in children.into_iter().flatten() {
            let mut expected = Matches::new();
            brute_force(&store, &child.pattern, vec![None; child.pattern.width()], &mut Vec::new(), &mut expected);
            let (parent, plan) =
                (Parent { pattern: &pattern, instances: &instances }, Plan::new(&child.pattern, &store));
            let mut own = Instances::new(&child.pattern);
            assert!(matcher.pick_after(parent, &child, 0, &plan, &budget, &mut own).is_complete());
            let covered: BTreeSet<_> = own.covered().iter().collect();
            assert_eq!(covered.len(), own.covered().len(), "instances overlap");
            assert!((0..own.len()).all(|row| expected[own.values(row)] == own.triples(row)), "{pattern:?}");
            assert!(
                expected.values().all(|triples| triples.iter().any(|triple| covered.contains(triple))),
                "{pattern:?}"
            );
        }
        instances.len() > 1
    });
    assert!(inherited > 500, "{inherited}");
}

fn star(leaves: u8, hub_degree: u32) -> (Store, Pattern) {
    let edge = |i| Triple { subject: NodeId(0), relation: RelationId(0), object: NodeId(i) };
    let arm = |i| Link {
        subject: Node::Variable(0),
        predicate: Predicate::Constant(RelationId(0)),
        object: Node::Variable(i),
    };
    let store = Store::new((1..=hub_degree).map(edge).collect(), hub_degree as usize + 1, 1);
    (store, Pattern::new((1..=leaves).map(arm).collect()).unwrap())
}

#[test]
fn a_star_on_a_hub_takes_steps_in_proportion_to_the_hub() {
    let (store, pattern) = star(30, 20_009);
    let mut instances = Instances::new(&pattern);
    let outcome = Matcher::new(&store, &()).pick(
        &Plan::new(&pattern, &store),
        &Budget::UNLIMITED.at_most(400_000),
        &mut instances,
    );
    assert!(outcome.is_complete());
    assert_eq!(instances.len(), 20_009 / 30);

    let (store, pattern) = star(4, 20_000);
    let (count, outcome) = Matcher::new(&store, &()).count(&pattern, &Budget::UNLIMITED.at_most(400_000));
    assert!(outcome.is_complete());
    assert_eq!(count, 20_000 * 19_999 * 19_998 * 19_997);
}

#[test]
fn a_spent_budget_or_an_overflow_is_reported() {
    let (store, (_, pattern)) = (crate::rdf::tests::store(&mut seeded(0, 0), 500, 1, 3000..3001), star(2, 2));
    let count = |steps| Matcher::new(&store, &()).count(&pattern, &Budget::UNLIMITED.at_most(steps));
    let ((part, cut), (all, whole)) = (count(500), count(u64::MAX));
    assert_eq!((cut.ending, whole.ending), (Ending::OutOfSteps, Ending::Complete));
    assert!(0 < part && part < all);

    let (store, pattern) = star(20, 1000);
    let (count, outcome) = Matcher::new(&store, &()).count(&pattern, &Budget::UNLIMITED);
    assert_eq!((count, outcome.is_complete()), (u64::MAX, false));
}

/// With 129 variables, most have no bit of their own to be blamed by.
#[test]
fn the_longest_path_is_matched_past_forks_and_dead_ends() {
    let edge =
        |from, relation, to| Triple { subject: NodeId(from), relation: RelationId(relation), object: NodeId(to) };
    let mut triples: Vec<Triple> = (0..66).map(|i| edge(i, i % 3, i + 1)).collect();
    triples.extend([
        edge(40, 3, 41),
        edge(58, 0, 67),
        edge(67, 0, 59),
        edge(60, 0, 35),
        edge(50, 1, 68),
        edge(62, 0, 64),
    ]);
    triples.sort();
    let step =
        |i| Link { subject: Node::Variable(i), predicate: Predicate::Variable(i), object: Node::Variable(i + 1) };
    let (store, pattern) = (Store::new(triples, 69, 4), Pattern::new((0..64).map(step).collect()).unwrap());
    fn paths(store: &Store, path: &[NodeId]) -> u64 {
        let onward = store
            .edges(path[path.len() - 1], crate::rdf::graph::Direction::Out)
            .iter()
            .filter(|edge| !path.contains(&edge.node));
        if path.len() == 65 { 1 } else { onward.map(|edge| paths(store, &[path, &[edge.node]].concat())).sum() }
    }
    let expected: u64 = store.nodes().map(|start| paths(&store, &[start])).sum();
    assert!(expected > 10);
    assert_eq!(Matcher::new(&store, &()).count(&pattern, &Budget::UNLIMITED).0, expected);
    for root in 0..64 {
        let mut listed = 0;
        Matcher::new(&store, &()).each_match(
            &Plan::rooted(&pattern, &store, root),
            &Budget::UNLIMITED,
            |_: &[u32], _: &[TripleId]| {
                listed += 1;
                ControlFlow::Continue(())
            },
        );
        assert_eq!(listed, expected, "from {root}");
    }
}
