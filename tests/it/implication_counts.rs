//! The counts of implications, and their exceptions, are held to brute force.

use crate::plain_scorer::{Triple, ground};
use crate::small_graphs::{both, joined, matching, random_triples};
use crate::support::{Rng, seeded};
use motive::{InstanceOptions, NullModel, Query};
use rand::RngExt;
use rand::seq::IndexedRandom;
use std::collections::BTreeSet;

/// A few triples on three variables, so that most patterns have a cycle. Some have a constant or a relation variable.
fn pattern(rng: &mut Rng) -> String {
    const NODES: [&str; 7] = ["?a", "?b", "?c", "?a", "?b", "?c", "<a:0>"];
    const PREDICATES: [&str; 5] = ["<a:21>", "<a:14>", "<a:21>", "<a:14>", "?p"];
    let length = rng.random_range(2..6);
    let triple = |_| [&NODES[..], &PREDICATES, &NODES].map(|terms| (*terms.choose(rng).unwrap()).to_owned());
    joined(&(0..length).map(triple).collect::<Vec<Triple>>())
}

#[test]
fn cases_support_and_exceptions_are_those_of_brute_force() {
    let (mut telling, mut with_exceptions, mut with_long_condition) = (0, 0, 0);
    for seed in 0..300 {
        let rng = &mut seeded(seed);
        let (graph, plain) = both(&random_triples(rng, 9, 2, 20..90), NullModel::Degrees);
        let query = [Query::new("", pattern(rng))];
        // The pattern may not be connected.
        let Ok(report) = motive::score(&graph, &query, &matching(NullModel::Degrees), &()) else { continue };
        let motif = &report.motifs[0];
        assert!(motif.implications.len() <= 3);
        for implication in &motif.implications {
            let (condition, conclusion) = (&implication.condition, &implication.conclusion);
            assert!(condition.iter().chain([conclusion]).all(|triple| motif.triples.contains(triple)));
            assert!(!condition.contains(conclusion));
            let is_bound = |term: &String| condition.iter().flatten().any(|other| other == term);
            assert!(conclusion.iter().filter(|term| term.starts_with('?')).all(is_bound));

            let matches = plain.matches(condition);
            let concluded: Vec<Triple> =
                matches.iter().flat_map(|values| ground(std::slice::from_ref(conclusion), values)).collect();
            let cases: BTreeSet<&Triple> = concluded.iter().collect();
            let support = cases.iter().filter(|case| plain.triples.contains(**case)).count();
            assert_eq!((implication.cases, implication.support), (cases.len() as u64, support as u64));
            assert!(implication.exact);

            let (mut listing, mut table) = (InstanceOptions::default(), Vec::new());
            listing.lacking = Some(Query::new("", conclusion.join(" ")));
            motive::list_instances(&graph, &Query::new("", joined(condition)), &listing, &(), &mut table).unwrap();
            let exceptions = concluded.iter().filter(|case| !plain.triples.contains(*case)).count();
            assert_eq!(String::from_utf8(table).unwrap().lines().count() - 1, exceptions);
            with_exceptions += u32::from(exceptions > 0);
            with_long_condition += u32::from(condition.len() > 1);
        }
        telling += u32::from(!motif.implications.is_empty());
    }
    let counts = [telling, with_exceptions, with_long_condition];
    assert!(counts.iter().all(|&count| count > 20), "{counts:?}");
}
