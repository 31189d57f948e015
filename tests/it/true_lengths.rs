//! Every number that the library reports is held to the plain scorer.

use crate::plain_scorer::{Match, PlainGraph, Triple, ground};
use crate::small_graphs::{both, joined, matching, node, random_pattern, random_triples};
use crate::support::seeded;
use motive::for_tests::thresholds;
use motive::result::Motif;
use motive::{Graph, Listing, MatchOptions, NullModel, Query, SearchOptions, SummaryOptions};
use rand::RngExt;
use std::collections::BTreeSet;

/// Noise, and records of two kinds, so that there is something to find.
fn with_records(seed: u64, records: u32) -> Vec<Triple> {
    let record = |i: u32| {
        let [book, writer, loan] =
            [format!("<a:book{i}>"), format!("<a:writer{}>", i % (records / 3)), format!("<a:loan{i}>")];
        let mut triples =
            vec![[&book, "<a:by>", &writer], [&writer, "<a:wrote>", &book], [&book, "<a:is>", "<a:Book>"]];
        let (lent, member) = (format!("<a:book{}>", i * i % records), node(i % 11));
        triples.extend(
            [[&loan, "<a:of>", &lent], [&loan, "<a:to>", &member], [&member, "<a:has>", &loan]]
                .into_iter()
                .filter(|_| !i.is_multiple_of(3)),
        );
        triples.into_iter().map(|triple| triple.map(str::to_owned)).collect::<Vec<_>>()
    };
    random_triples(&mut seeded(seed), 40, 3, 60..120).into_iter().chain((0..records).flat_map(record)).collect()
}

fn rows(tsv: &str) -> Vec<Match> {
    let names = tsv.lines().next().unwrap().split_terminator('\t').map(str::to_owned);
    tsv.lines().skip(1).map(|row| names.clone().zip(row.split('\t').map(str::to_owned)).collect()).collect()
}

#[track_caller]
fn assert_close(ours: f64, plain: f64) {
    assert!((ours - plain).abs() < 1e-6, "{ours} is not {plain}");
}

/// Holds a row to the code for the instances that the library lists, and returns those.
fn hold(graph: &Graph, plain: &PlainGraph, motif: &Motif, options: &MatchOptions) -> Vec<Match> {
    let mut tsv = Vec::new();
    motive::write_instances(graph, &Query::new("row", &motif.pattern), Listing::Instances, options, &(), &mut tsv)
        .unwrap();
    let instances = rows(std::str::from_utf8(&tsv).unwrap());
    let parts = plain.parts(&[(motif.triples.clone(), instances.clone())]);
    let ours = [motif.bits.dimensions, motif.bits.pattern, motif.bits.template, motif.bits.instances];
    ours.into_iter().zip(parts).for_each(|(ours, plain)| assert_close(ours, plain));
    assert_close(motif.log_factor, plain.null_bits() - parts.iter().sum::<f64>());
    assert_eq!(motif.instances, instances.len() as u64);
    instances
}

#[test]
fn scores_are_true_lengths_however_far_refining_goes() {
    hold_scores(NullModel::Degrees);
    hold_scores(NullModel::Relations);
}

fn hold_scores(null: NullModel) {
    let mut ways = [matching(null); 3];
    thresholds(&mut ways[1]).listed = 0;
    thresholds(&mut ways[2]).refined = 0;
    let (mut refined, mut unlisted) = (0, 0);
    for seed in 0..300 {
        let rng = &mut seeded(seed);
        let (nodes, relations) = (rng.random_range(3..16), rng.random_range(1..4));
        let (graph, plain) = both(&random_triples(rng, nodes, relations, 1..50), null);
        let query = [Query::new("random", joined(&random_pattern(rng, relations)))];
        // A constant of the pattern may not be in the graph.
        let Ok(report) = motive::score(&graph, &query, &ways[0], &()) else { continue };
        assert_close(report.graph.null_bits, plain.null_bits());

        let matches = plain.matches(&report.motifs[0].triples);
        let [listed, sampled, picked] = ways.map(|way| {
            let motif = motive::score(&graph, &query, &way, &()).unwrap().motifs.remove(0);
            let triples_of = |values: &Match| ground(&motif.triples, values);
            let covered: BTreeSet<Triple> = hold(&graph, &plain, &motif, &way).iter().flat_map(triples_of).collect();
            let is_blocked = |values: &Match| triples_of(values).iter().any(|triple| covered.contains(triple));
            assert!(matches.iter().all(is_blocked), "seed {seed}: not maximal");
            assert_eq!((motif.frequency, motif.frequency_exact, motif.complete), (matches.len() as u64, true, true));
            motif.log_factor
        });
        assert!(listed >= picked && sampled >= picked, "seed {seed}");
        refined += usize::from(listed > picked);
        unlisted += usize::from(sampled != listed && sampled > picked);
    }
    assert!(refined > 30 && unlisted > 5, "each threshold must change something: {refined}, {unlisted}");
}

#[test]
fn a_search_reports_true_lengths_also_through_a_sample() {
    hold_search(NullModel::Degrees);
    hold_search(NullModel::Relations);
}

fn hold_search(null: NullModel) {
    let mut sampled = matching(null);
    thresholds(&mut sampled).sample = 250;
    thresholds(&mut sampled).large = 0;
    for seed in 0..2 {
        let (graph, plain) = both(&with_records(seed, 150), null);
        let [whole, by_sample] = [matching(null), sampled].map(|matching| {
            let mut search = SearchOptions::default();
            (search.iterations, search.scope.matching) = (Some(30), matching);
            let report = motive::search(&graph, &search, &()).unwrap();
            report.motifs.iter().for_each(|motif| drop(hold(&graph, &plain, motif, &matching)));
            report
        });
        assert_ne!(whole.run.patterns_scored, by_sample.run.patterns_scored, "the sample was not used");
        // A large graph's instances are not refined, so the best pattern is scored in that way too.
        let best = motive::score(&graph, &[Query::new("best", &whole.motifs[0].pattern)], &sampled, &()).unwrap();
        // A row with relation variables is folded under a fixed one that has nine tenths of its score.
        let share = if best.motifs[0].pattern.contains("?p") { 0.9 } else { 0.99 };
        assert!(
            by_sample.motifs[0].log_factor >= share * best.motifs[0].log_factor,
            "{null:?}: {}",
            best.motifs[0].pattern
        );
    }
}

#[test]
fn a_summary_reports_the_true_length_of_its_set_and_each_gain() {
    hold_summary(NullModel::Degrees);
    hold_summary(NullModel::Relations);
}

fn hold_summary(null: NullModel) {
    for (seed, sample) in [(0, 250), (1, 10_000)] {
        let ((graph, plain), folder) = (both(&with_records(seed, 150), null), tempfile::tempdir().unwrap());
        let mut summary = SummaryOptions::default();
        summary.export = Some(folder.path().to_owned());
        summary.scope.matching = matching(null);
        thresholds(&mut summary.scope.matching).sample = sample;
        let report = motive::summarize(&graph, &summary, &()).unwrap();
        let (mut set, mut gains) = (Vec::new(), 0.0);
        for motif in &report.motifs {
            let tsv = std::fs::read_to_string(folder.path().join(format!("motif-{:02}.tsv", motif.rank))).unwrap();
            set.push((motif.triples.clone(), rows(&tsv)));
            gains += motif.gain.unwrap();
            assert_close(gains, plain.set_log_factor(&set));
        }
        assert_close(report.summary.unwrap().log_factor, plain.set_log_factor(&set));
        assert!(set.len() > 1);
    }
}
