//! The null model that knows each relation, and `--about`.

use crate::support::*;
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use serde_json::Value;

/// Twelve relations, each from a block of nodes of its own to another, at random.
fn blocks(triples: usize, planted: usize) -> String {
    let (mut rng, size) = (Xoshiro256PlusPlus::seed_from_u64(7), triples / 48);
    let mut node = |block: usize| format!("n{}", block * size + rng.random_range(0..size));
    let mut table = String::new();
    for relation in (0..12).cycle().take(triples) {
        let [subject, object] = [2 * relation, 2 * relation + 1].map(&mut node);
        table += &format!("{subject}\tr{relation}\t{object}\n");
    }
    for _ in 0..planted {
        let [a, b, c] = [0, 2, 4].map(&mut node);
        table += &format!("{a}\tr0\t{b}\n{b}\tr1\t{c}\n{c}\tr2\t{a}\n");
    }
    table
}

fn predicates(motif: &Value) -> Vec<&str> {
    let triples = motif["triples"].as_array().unwrap().iter();
    let mut names: Vec<&str> =
        triples.map(|triple| text(&triple[1]).trim_end_matches('>').rsplit('/').next().unwrap()).collect();
    names.sort_unstable();
    names
}

#[test]
fn domains_and_ranges_are_no_motif_and_a_planted_triangle_comes_first() {
    let dir = Dir::new();
    dir.write("blocks.tsv", blocks(48_000, 0));
    assert_eq!(motifs(&dir.json(&words("search blocks.tsv --null relations"))).len(), 0);
    dir.write("planted.tsv", blocks(48_000, 150));
    let result = dir.json(&words("search planted.tsv --null relations"));
    assert_eq!(predicates(&motifs(&result)[0]), ["r0", "r1", "r2"]);
    assert!(number(&motifs(&result)[0]["instances"]) >= 150.0);
}

#[test]
fn a_list_of_single_triples_names_the_other_model() {
    let dir = Dir::new();
    dir.write("blocks.tsv", blocks(3000, 0));
    let table = dir.run(&words("search blocks.tsv --fixed-predicates")).ok().out;
    assert_has(table.lines().last().unwrap(), &["--null relations", "what one relation links"]);
    assert!(!dir.run(&words("search EXAMPLE --top 2")).ok().out.contains("--null relations"));
}

/// Couples with a child. Marriage is stated both ways, and so is parenthood.
fn families() -> String {
    let family = |i: usize| {
        let [a, b, c] = [0, 1, 2].map(|member| format!("p{}", (3 * i + member) * 7 % 1201));
        let both_ways = |x: &str, forth: &str, y: &str, back: &str| format!("{x}\t{forth}\t{y}\n{y}\t{back}\t{x}\n");
        both_ways(&a, "spouse", &b, "spouse")
            + &both_ways(&a, "child", &c, "parent")
            + &both_ways(&b, "child", &c, "parent")
    };
    (0..400).map(family).collect()
}

#[test]
fn rows_that_read_a_relation_the_other_way_are_one() {
    let dir = Dir::new();
    let result = dir.json(&["search", dir.write("g.tsv", families()), "--null", "relations", "--fixed-predicates"]);
    let mixed = motifs(&result)
        .iter()
        .map(predicates)
        .filter(|names| names.contains(&"spouse") && names.iter().any(|&name| name != "spouse"));
    assert_eq!(mixed.count(), 1, "{result:#}");
}

#[test]
fn every_format_says_which_model_and_resuming_scores_again() {
    let dir = Dir::new();
    dir.run(&words("search EXAMPLE --top 2 --null relations -o r.json")).ok();
    for format in ["table", "latex", "dot", "html", "sparql"] {
        assert_has(&dir.run(&["report", "r.json", "-f", format]).ok().out, &["null model (relations)"]);
    }
    assert!(dir.run(&words("report r.json -f csv")).ok().out.lines().nth(1).unwrap().ends_with(",relations"));
    let saved = dir.read_json("r.json");
    let resumed = dir.json(&words("search EXAMPLE --resume r.json --iterations 0"));
    assert_eq!([&saved["settings"]["null"], &resumed["settings"]["null"]], ["relations", "degrees"]);
    for (result, null) in [(&saved, "relations"), (&resumed, "degrees")] {
        let row = &motifs(result)[0];
        let scored = dir.json(&["score", EXAMPLE, text(&row["pattern"]), "--null", null]);
        assert_eq!(numbers(&motifs(&scored)[0]), numbers(row));
        assert_eq!(scored["graph"]["null_bits"], result["graph"]["null_bits"]);
    }
    assert_ne!(saved["graph"]["null_bits"], resumed["graph"]["null_bits"]);
}

/// Many books, and a few maps with records of their own.
fn books_and_maps() -> String {
    let books =
        (0..600).map(|i| format!("ex:b{i} a ex:Book ; ex:author ex:w{0} . ex:w{0} ex:wrote ex:b{i} .\n", i / 2));
    let maps =
        (0..60).map(|i| format!("ex:m{i} a ex:Map ; ex:shows ex:l{i} ; ex:scale {i} . ex:l{i} ex:shownOn ex:m{i} .\n"));
    "@prefix ex: <http://example.org/> .\n".to_owned() + &books.chain(maps).collect::<String>()
}

#[test]
fn about_keeps_to_a_class_or_a_predicate_with_the_scores_of_the_whole() {
    let dir = Dir::new();
    dir.write("g.ttl", books_and_maps());
    for term in ["ex:Map", "ex:shows"] {
        let result = dir.json(&["search", "g.ttl", "--about", term]);
        assert!(predicates(&motifs(&result)[0]).contains(&"shownOn"));
        for row in motifs(&result) {
            assert!(!predicates(row).contains(&"wrote"), "{row}");
            assert_eq!(numbers(&motifs(&dir.json(&["score", "g.ttl", text(&row["pattern"])]))[0]), numbers(row));
        }
    }
    dir.run(&words("search g.ttl --about ex:Mapp")).fails(1, &["--about", "ex:Mapp", "ex:Map"]);
}
