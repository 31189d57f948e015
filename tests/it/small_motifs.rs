//! No pair of triples and no triangle beats its bound, or a search's first row.

use crate::plain_scorer::Triple;
use crate::small_graphs::{both, matching};
use crate::support::seeded;
use motive::for_tests::ceilings;
use motive::result::Motif;
use motive::{Graph, NullModel, Query, SearchOptions};
use rand::RngExt;

const RELATIONS: usize = 3;

/// Every pair of triples on two nodes and every triangle, some more than once.
fn small_patterns() -> Vec<String> {
    let links = |from: &str, to: &str| -> Vec<String> {
        let both_ways = |r: usize| [format!("{from} <a:r{r}> {to} . "), format!("{to} <a:r{r}> {from} . ")];
        (0..RELATIONS).flat_map(both_ways).collect()
    };
    let mut patterns = Vec::new();
    for first in links("?a", "?b") {
        for second in links("?a", "?b").into_iter().chain(links("?a", "?a")).filter(|second| *second != first) {
            patterns.push(format!("{first}{second}"));
        }
        for second in links("?b", "?c") {
            patterns.extend(links("?c", "?a").into_iter().map(|third| format!("{first}{second}{third}")));
        }
    }
    patterns
}

/// Random triples, and instances of two of the small patterns. Low seeds give dense graphs.
fn with_planted(seed: u64) -> Vec<Triple> {
    let (mut rng, patterns) = (seeded(seed), small_patterns());
    let nodes = 25 + 12 * seed * seed;
    let mut texts = vec!["?a <a:r0> ?b . ?c <a:r1> ?d . ?e <a:r2> ?f . "; 60];
    for _ in 0..2 {
        let planted = if rng.random_bool(0.5) { 0..18 } else { 0..patterns.len() };
        texts.extend(vec![patterns[rng.random_range(planted)].as_str(); rng.random_range(30..90)]);
    }
    let mut triples = Vec::new();
    for text in texts {
        let mut text = text.to_owned();
        for variable in ["?a", "?b", "?c", "?d", "?e", "?f"] {
            text = text.replace(variable, &format!("<a:n{}>", rng.random_range(0..nodes)));
        }
        let terms: Vec<&str> = text.split_whitespace().collect();
        triples.extend(terms.chunks(4).map(|terms| [0, 1, 2].map(|place| terms[place].to_owned())));
    }
    triples
}

/// Every small pattern with its true score, on several graphs under each null model.
fn for_each_graph(mut test: impl FnMut(&Graph, NullModel, &[Motif])) {
    let queries: Vec<Query> = small_patterns().into_iter().map(|text| Query::new("small", text)).collect();
    for seed in 0..8 {
        for null in [NullModel::Degrees, NullModel::Relations] {
            let (graph, _) = both(&with_planted(seed), null);
            test(&graph, null, &motive::score(&graph, &queries, &matching(null), &()).unwrap().motifs);
        }
    }
}

#[test]
fn the_bound_holds_and_even_the_shortest_search_misses_no_small_motif() {
    let (mut with_motif, mut passed_over) = (0, 0);
    for_each_graph(|graph, null, small| {
        let occurring: Vec<&Motif> = small.iter().filter(|motif| motif.instances > 0).collect();
        for (motif, ceiling) in occurring.iter().zip(ceilings(graph, null, &occurring).unwrap()) {
            assert!(ceiling >= motif.log_factor, "{ceiling} for {} at {}", motif.pattern, motif.log_factor);
            passed_over += usize::from(ceiling < 0.0);
        }

        let is_real = |motif: &&Motif| 2.0 * motif.shuffled_log_factor.unwrap_or(0.0) < motif.log_factor;
        let best = small.iter().filter(is_real).map(|motif| motif.log_factor).fold(0.0, f64::max);
        let mut search = SearchOptions::default();
        (search.iterations, search.searches) = (Some(1), Some(1));
        search.scope.matching = matching(null);
        let report = motive::search(graph, &search, &()).unwrap();
        assert!(report.motifs.first().map_or(0.0, |first| first.log_factor) >= best, "{best}: {:?}", report.motifs);
        assert_eq!(report.run.small_motifs_complete, Some(true));
        with_motif += usize::from(best > 0.0);
    });
    assert!(with_motif >= 8 && passed_over > 100, "{with_motif}, {passed_over}");
}
