//! A diff is true whatever the blank nodes are like, and small where the change is.

use crate::support::*;
use motive::oxrdf::dataset::CanonicalizationAlgorithm;
use motive::oxrdf::{self, Triple};
use motive::{DiffOptions, Graph};
use rand::RngExt;
use rand::seq::SliceRandom;

type Lines = Vec<[String; 3]>;

fn parsed(text: &str) -> Vec<Triple> {
    oxttl::TurtleParser::new().for_slice(text).map(Result::unwrap).collect()
}

fn text_of(lines: &Lines) -> String {
    lines.iter().map(|line| line.join(" ") + " .\n").collect()
}

/// In another order, and with other labels.
fn disguised(lines: &Lines, rng: &mut Rng) -> String {
    let (factor, mut lines) = (rng.random_range(1..100_003u64), lines.clone());
    for term in lines.iter_mut().flatten() {
        if let Some(number) = term.strip_prefix("_:b") {
            *term = format!("_:b{}", (number.parse::<u64>().unwrap() + 1) * factor % 100_003);
        }
    }
    lines.shuffle(rng);
    text_of(&lines)
}

fn canonical(text: &str) -> oxrdf::Graph {
    let mut graph: oxrdf::Graph = parsed(text).into_iter().collect();
    graph.canonicalize(CanonicalizationAlgorithm::Unstable);
    graph
}

/// The triples removed and added.
fn counts(old: &str, new: &str, options: &DiffOptions) -> [u64; 2] {
    let [old, new] = [old, new].map(|text| Graph::from_triples("g", parsed(text)).unwrap());
    let diff = motive::diff(&old, &new, options, &()).unwrap().diff.unwrap();
    assert_eq!(old.triple_count() as u64 - diff.removed, new.triple_count() as u64 - diff.added);
    [diff.removed, diff.added]
}

/// The same, once the export has been seen to give back both graphs.
fn true_counts(old: &str, new: &str) -> [u64; 2] {
    let (dir, mut options) = (Dir::new(), DiffOptions::default());
    options.export = Some(dir.path("parts"));
    let counts = counts(old, new, &options);
    for (whole, part, count) in [(old, "parts/removed.nt", counts[0]), (new, "parts/added.nt", counts[1])] {
        assert_eq!(dir.read(part).lines().count() as u64, count);
        assert!(canonical(&(dir.read("parts/kept.nt") + &dir.read(part))) == canonical(whole), "{old}\n{new}");
    }
    counts
}

fn random_triple(rng: &mut Rng, blanks: u32) -> [String; 3] {
    let node = |rng: &mut Rng| match rng.random_range(0..4) {
        0 => format!("<a:n{}>", rng.random_range(0..6)),
        _ => format!("_:b{}", rng.random_range(0..blanks)),
    };
    let object = if rng.random_bool(0.3) { rng.random_range(0..4).to_string() } else { node(rng) };
    [node(rng), format!("<a:p{}>", rng.random_range(0..3)), object]
}

#[test]
fn the_export_gives_back_both_graphs_and_a_disguise_is_no_change() {
    let (mut smallest, cases) = (0, 300);
    for seed in 0..cases {
        let rng = &mut seeded(seed);
        let blanks = rng.random_range(1..25);
        let old: Lines = (0..rng.random_range(1..50)).map(|_| random_triple(rng, blanks)).collect();
        assert_eq!(true_counts(&text_of(&old), &disguised(&old, rng)), [0, 0], "seed {seed}");

        let [removed, added] = [rng.random_range(0..3usize).min(old.len()), rng.random_range(0..3)];
        let mut new = old[removed..].to_vec();
        new.extend((0..added).map(|_| random_triple(rng, blanks + 2)));
        let counts = true_counts(&text_of(&old), &disguised(&new, rng));
        smallest += u64::from(counts[0] + counts[1] <= (removed + added) as u64);
    }
    // The smallest difference is hard to find in general, and these graphs have few values to go by.
    assert!(10 * smallest >= 9 * cases, "{smallest}");
}

/// Named nodes with trees and lists of blank nodes below them, many of them alike.
fn records(rng: &mut Rng) -> Lines {
    let mut lines = Lines::new();
    for node in 0..rng.random_range(1..60) {
        let parent = match rng.random_range(0..5) {
            _ if node == 0 => "<a:n0>".to_owned(),
            0 => format!("<a:n{}>", rng.random_range(0..3)),
            1 | 2 => format!("_:b{}", node - 1),
            _ => format!("_:b{}", rng.random_range(0..node)),
        };
        lines.push([parent, format!("<a:p{}>", rng.random_range(0..2)), format!("_:b{node}")]);
        lines.push([format!("_:b{node}"), "<a:value>".to_owned(), rng.random_range(0..3).to_string()]);
    }
    lines
}

#[test]
fn one_changed_value_in_a_tree_is_one_triple_each_way() {
    for seed in 0..300 {
        let rng = &mut seeded(seed);
        let old = records(rng);
        let mut new = old.clone();
        let value = &mut new[2 * rng.random_range(0..old.len() / 2) + 1][2];
        *value = ((value.parse::<u32>().unwrap() + rng.random_range(1..3)) % 3).to_string();
        assert_eq!(counts(&text_of(&old), &disguised(&new, rng), &DiffOptions::default()), [1, 1], "seed {seed}");
    }
}

#[test]
fn lists_and_twins_change_by_as_little_as_they_must() {
    for (old, new, expected) in [
        ("<a:s> <a:p> (1 2 3 4) .", "<a:s> <a:p> (1 2 9 4) .", [1, 1]),
        ("<a:s> <a:p> (1 1 1 1 1) .", "<a:s> <a:p> (1 1 2 1 1) .", [1, 1]),
        ("<a:s> <a:p> (1 2 3 4) .", "<a:s> <a:p> (1 2 9 3 4) .", [1, 3]),
        ("<a:s> <a:p> (1 2) .", "<a:s> <a:p> (0 1 2) .", [1, 3]),
        ("<a:s> <a:p> [ <a:q> 1 ], [ <a:q> 1 ] .", "<a:s> <a:p> [ <a:q> 1 ] .", [2, 0]),
        ("<a:s> <a:p> [ <a:q> [ <a:r> 1 ] ] .", "<a:t> <a:p> [ <a:q> [ <a:r> 1 ] ] .", [1, 1]),
        ("_:a <a:p> <<( _:a <a:q> _:b )>> .", "_:y <a:p> <<( _:y <a:q> _:x )>> .", [0, 0]),
        ("_:a <a:p> <<( _:a <a:q> _:b )>> .", "_:y <a:p> <<( _:x <a:q> _:y )>> .", [1, 1]),
    ] {
        assert_eq!(true_counts(old, new), expected, "{old}\n{new}");
    }
}

fn links(pairs: impl Iterator<Item = (usize, usize)>) -> Lines {
    pairs.map(|(from, to)| [format!("_:b{from}"), "<a:p>".to_owned(), format!("_:b{to}")]).collect()
}

#[test]
fn regular_graphs_are_told_apart_and_recognised() {
    let (rng, options) = (&mut seeded(1), DiffOptions::default());
    let ring = |size: usize| links((0..size).map(|node| (node, (node + 1) % size)));
    let mut others: Vec<usize> = (0..120).collect();
    others.shuffle(rng);
    let ring_with_chords =
        [ring(120), links(others.into_iter().enumerate().filter(|(a, b)| (a + 1) % 120 != *b))].concat();
    let many_rings = links((0..3000).map(|node| (node, node / 3 * 3 + (node + 1) % 3)));
    let family = links((1..5000).map(|child| (0, child)));
    for graph in [ring(5000), ring_with_chords, many_rings, family] {
        assert_eq!(counts(&text_of(&graph), &disguised(&graph, rng), &options), [0, 0]);
    }
    assert_eq!(counts(&text_of(&ring(2000)), &disguised(&ring(2000)[1..].to_vec(), rng), &options), [1, 0]);
    let triangles = links((0..6).map(|node| (node, node / 3 * 3 + (node + 1) % 3)));
    assert!(true_counts(&text_of(&ring(6)), &text_of(&triangles))[0] >= 2);
}
