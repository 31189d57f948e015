//! The rules of `check`: their counts against a matcher that knows nothing of chains, and rules against chance.

use crate::support::seeded;
use motive::oxrdf::vocab::rdf;
use motive::oxrdf::{NamedNode, Triple};
use motive::result::{Report, Rule};
use motive::{CheckOptions, Graph, check};
use rand::RngExt;
use std::collections::{BTreeMap, BTreeSet};

type Line = [String; 3];
type Binding = BTreeMap<String, String>;

fn line(parts: [&str; 3]) -> Line {
    parts.map(|name| if name == "a" { rdf::TYPE.to_string() } else { format!("<http://example.org/{name}>") })
}

fn checked(lines: &BTreeSet<Line>, options: &CheckOptions) -> Report {
    let node = |term: &String| NamedNode::new(&term[1..term.len() - 1]).unwrap();
    let triples = lines.iter().map(|[s, p, o]| Triple::new(node(s), node(p), node(o)));
    check(&Graph::from_triples("test", triples).unwrap(), options, &()).unwrap()
}

/// Every way to extend a binding, by trying every triple for every pattern.
fn solutions(lines: &BTreeSet<Line>, patterns: &[Line], bound: Binding) -> Vec<Binding> {
    let Some((pattern, rest)) = patterns.split_first() else { return vec![bound] };
    let extend = |line: &Line| {
        let mut bound = bound.clone();
        let fits = pattern.iter().zip(line).all(|(term, value)| {
            if term.starts_with('?') {
                bound.entry(term.clone()).or_insert(value.clone()) == value
            } else {
                term == value
            }
        });
        fits.then_some(bound)
    };
    lines
        .iter()
        .filter(|line| line[1] == pattern[1])
        .filter_map(extend)
        .flat_map(|it| solutions(lines, rest, it))
        .collect()
}

/// The cases are the distinct values of the variables that both parts have.
fn brute_force(lines: &BTreeSet<Line>, rule: &Rule) -> [u64; 2] {
    let is_shared = |variable: &String| rule.conclusion.iter().flatten().any(|term| term == variable);
    let is_path = !rule.condition.iter().any(|[s, _, o]| [s, o] == ["?n1", "?n2"] || [s, o] == ["?n2", "?n1"]);
    let cases = solutions(lines, &rule.condition, Binding::new()).into_iter();
    let cases: BTreeSet<Binding> = cases.map(|all| all.into_iter().filter(|it| is_shared(&it.0)).collect()).collect();
    let mut counts = [0; 2];
    for case in cases.into_iter().filter(|case| !is_path || case.get("?n1") != case.get("?n2")) {
        let found = solutions(lines, &rule.conclusion, case).len();
        counts[usize::from(rule.exactly.map_or(found == 0, |count| found != count as usize))] += 1;
    }
    counts
}

/// Regions with towns, one of them the capital, and people who live in a town and vote in its region.
fn country(seed: u64, noise: f64) -> BTreeSet<Line> {
    let (mut rng, mut lines) = (seeded(seed), Vec::new());
    for town in 0..90 {
        let [name, region] = [format!("town{town}"), format!("region{}", town / 3)];
        lines.extend([[&name, "a", "Town"], [&region, "a", "Region"], [&region, "town", &name]].map(line));
        lines.extend((town % 3 == 0).then(|| line([&region, "capital", &name])));
    }
    for person in 0..160 {
        // The first ninety see to it that every town has someone.
        let town = if person < 90 { person } else { rng.random_range(0..90) };
        let name = format!("person{person}");
        let [friend, home, region] =
            [format!("person{}", person ^ 1), format!("town{town}"), format!("region{}", town / 3)];
        lines.extend(
            [[&name, "a", "Person"], [&name, "home", &home], [&name, "vote", &region], [&name, "spouse", &friend]]
                .map(line),
        );
    }
    let objects: Vec<String> = lines.iter().map(|line| line[2].clone()).collect();
    let damage = |mut line: Line| {
        if rng.random_bool(noise) {
            line[2] = objects[rng.random_range(0..objects.len())].clone();
        }
        (!rng.random_bool(noise)).then_some(line)
    };
    lines.into_iter().filter_map(damage).collect()
}

#[test]
fn counts_equal_brute_force_on_the_own_graph_and_on_another() {
    let mut shapes = BTreeSet::new();
    for seed in 0..6 {
        let (first, mut second) = (country(seed, 0.015), country(seed + 100, 0.1));
        let lost = line([["Town", "town", "vote", "a", "spouse", "home"][seed as usize]; 3]);
        second.retain(|line| !line.contains(&lost[0]));
        let mut options = CheckOptions::default();
        options.min_confidence = 0.8;
        let learned = checked(&first, &options);
        let mut options = CheckOptions::default();
        options.rules = Some((String::new(), learned.clone()));
        let gated = checked(&second, &options);
        for (lines, report) in [(&first, &learned), (&second, &gated)] {
            for rule in report.rules.iter().flatten().filter(|rule| !rule.conclusion.is_empty()) {
                assert_eq!([rule.support, rule.exceptions], brute_force(lines, rule), "{}", rule.text);
                shapes.insert((rule.condition.len(), rule.conclusion.len(), rule.exactly.is_some()));
            }
            for finding in report.findings.iter().flatten() {
                assert!(finding.missing.is_some() || finding.suspect.is_some());
                assert!(
                    finding.missing.iter().all(|it| !lines.contains(it))
                        && finding.suspect.iter().all(|it| lines.contains(it))
                );
            }
        }
    }
    assert!(
        [(1, 1, false), (1, 1, true), (2, 1, false), (1, 2, false)].iter().all(|it| shapes.contains(it)),
        "{shapes:?}"
    );
}

#[test]
fn one_fault_is_one_finding() {
    let edit = |gone: Option<[&str; 3]>, added: Option<[&str; 3]>| {
        let mut lines = country(1, 0.0);
        lines.extend(added.map(line));
        assert!(gone.is_none_or(|gone| lines.remove(&line(gone))));
        let findings = checked(&lines, &CheckOptions::default()).findings.unwrap();
        findings.into_iter().map(|finding| (finding.missing, finding.suspect)).collect::<Vec<_>>()
    };
    assert_eq!(edit(None, None), []);
    let class = ["town7", "a", "Town"];
    assert_eq!(edit(Some(class), None), [(Some(line(class)), None)]);
    for [right, wrong] in [
        [["region2", "town", "town7"], ["region2", "town", "town40"]],
        [["person4", "spouse", "person5"], ["person4", "spouse", "person77"]],
        [["person9", "a", "Person"], ["person9", "a", "Town"]],
    ] {
        assert_eq!(edit(Some(right), Some(wrong)), [(Some(line(right)), Some(line(wrong)))]);
    }
}

#[test]
fn random_graphs_have_no_rule() {
    for (seed, (nodes, triples, relations)) in (0..).zip([
        (2000, 6000, 5),
        (50_000, 3000, 1),
        (50_000, 6000, 8),
        (200, 12_000, 3),
        (60, 3000, 2),
        (1000, 4000, 1),
        (3000, 30_000, 40),
    ]) {
        let mut rng = seeded(seed);
        let mut triple =
            |_| [nodes, relations, nodes].map(|range| format!("<http://example.org/{}>", rng.random_range(0..range)));
        let report = checked(&(0..triples).map(&mut triple).collect(), &CheckOptions::default());
        assert_eq!((report.rules, report.total_findings), (Some(Vec::new()), Some(0)), "{nodes} nodes");
    }
}
