//! The paper's graphs and published numbers, and an independent scorer's.

use crate::support::*;
use serde_json::Value;
use std::io::Read;

fn graph(name: &str) -> String {
    data(&format!("data/{name}.nt.gz"))
}

#[test]
#[ignore = "needs MOTIVE_DATA"]
fn every_number_of_the_toy_graph() {
    let sizes = ["/nodes", "/relations", "/triples", "/null_bits"];
    hold_toy("expected/toy.json", "degrees", &sizes, &["/frequency"]);
    hold_toy("expected/toy-relations.json", "relations", &["/null_bits"], &[]);
}

fn hold_toy(file: &str, null: &str, of_graph: &[&str], of_rows: &[&str]) {
    let expected: Value = serde_json::from_slice(&std::fs::read(data(file)).unwrap()).unwrap();
    let (rows, toy) = (expected["patterns"].as_array().unwrap(), data("expected/toy.nt"));
    let patterns = rows.iter().map(|row| text(&row["pattern"])).collect();
    let result = Dir::new().json(&[vec!["score", &toy, "--null", null], patterns].concat());
    let close = |ours: &Value, theirs: &Value, pointer: &str| {
        assert!(
            (number(ours.pointer(pointer).unwrap()) - number(theirs.pointer(pointer).unwrap())).abs() < 1e-5,
            "{pointer} of {ours}"
        );
    };
    of_graph.iter().for_each(|pointer| close(&result["graph"], &expected, pointer));
    assert_eq!(motifs(&result).len(), rows.len());
    for (ours, theirs) in motifs(&result).iter().zip(rows) {
        let parts = ["/log_factor", "/bits/dimensions", "/bits/pattern", "/bits/template", "/bits/instances"];
        parts.iter().chain(of_rows).for_each(|pointer| close(ours, theirs, pointer));
    }
}

#[test]
#[ignore = "needs MOTIVE_DATA"]
fn the_published_rows() {
    let published = std::fs::read_to_string(data("expected/published.jsonl")).unwrap();
    let published: Vec<Value> = published.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    let (mut overlapping, mut reached) = (0, 0);
    for (name, sizes, null_bits, tolerance) in [
        ("aifb", [8_285, 47, 29_226], 378_144.507_3, 0.06),
        ("mutag", [23_644, 24, 74_567], 952_396.482_6, 0.06),
        ("dogfood", [76_709, 170, 242_256], 4_334_658.851_6, 4.0),
    ] {
        let rows: Vec<&Value> = published.iter().filter(|row| row["dataset"] == name).collect();
        let result = Dir::new()
            .program(
                MOTIVE,
                &[vec!["score", &graph(name), "-f", "json"], rows.iter().map(|row| text(&row["pattern"])).collect()]
                    .concat(),
            )
            .json();
        assert!(
            ["nodes", "relations", "triples"].iter().zip(sizes).all(|(field, size)| result["graph"][field] == size)
        );
        assert!((number(&result["graph"]["null_bits"]) - null_bits).abs() < 1e-4);
        assert!(rows.len() > 40 && motifs(&result).len() == rows.len());
        for (motif, row) in motifs(&result).iter().zip(rows) {
            assert!(
                motif["frequency"] == row["frequency"] && motif["frequency_exact"] == true && motif["complete"] == true,
                "{row}"
            );
            let (ours, theirs) = (number(&motif["log_factor"]), number(&row["published_log_factor"]));
            if row["kind"] == "disjoint" {
                assert!((ours - theirs).abs() <= tolerance, "{ours} for {row}");
            } else if row["kind"] == "overlapping" && theirs > 0.0 {
                assert!(ours >= 0.99 * theirs, "{ours} for {row}");
                overlapping += 1;
                reached += usize::from(ours >= theirs - 4.0);
            }
        }
    }
    assert!(overlapping > 40 && 100 * reached >= 95 * overlapping, "{reached} of {overlapping}");
}

#[test]
#[ignore = "needs MOTIVE_DATA"]
fn aifb_is_the_same_however_it_is_saved() {
    let mut text = String::new();
    flate2::read::GzDecoder::new(std::fs::File::open(graph("aifb")).unwrap()).read_to_string(&mut text).unwrap();
    let pattern = "?a swrc:publication ?b . ?b ?p ?a . ?b a swrc:Publication";
    crate::formats::check_every_way_to_save(&text, pattern, &[&data("data/aifb.hdt")]);
}

#[test]
#[ignore = "needs MOTIVE_DATA"]
fn a_damaged_hdt_file_is_refused_or_unharmed() {
    let (dir, original) = (Dir::new(), std::fs::read(data("data/mutag.hdt")).unwrap());
    let expected = dir.json(&["stats", &graph("mutag")])["graph"]["fingerprint"].clone();
    assert_eq!(dir.graph("g", gzip(&original), &[])["fingerprint"], expected);
    let mut rng = seeded(4);
    for case in 0..300 {
        // The start holds the sizes that everything else is read by.
        let (head, rest) = original.split_at([150, 2500, original.len()][case % 3]);
        let run = dir.run(&[
            "stats",
            dir.write("g.hdt", [&crate::mutations::mutate(head, &mut rng), rest].concat()),
            "-f",
            "json",
        ]);
        assert!(!run.err.contains("panicked"), "{}", run.err);
        if run.status == Some(0) {
            assert_eq!(run.json()["graph"]["fingerprint"], expected)
        } else {
            run.fails(1, &["g.hdt"])
        }
    }
}

#[test]
#[ignore = "needs MOTIVE_DATA"]
fn default_searches_and_summaries_reach_their_floors() {
    let dir = Dir::new();
    for (name, motif, set) in
        [("aifb", 79_234.0, 130_000.0), ("mutag", 330_000.0, 377_000.0), ("dogfood", 715_000.0, 1_200_000.0)]
    {
        assert!(number(&dir.json(&["search", &graph(name)])["motifs"][0]["log_factor"]) >= motif, "{name}");
        assert!(
            number(&crate::summary::check_round_trip(&dir, &graph(name))["summary"]["log_factor"]) >= set,
            "{name}"
        );
    }
}

#[test]
#[ignore = "needs MOTIVE_DATA"]
fn threads_do_not_change_the_motifs_of_aifb() {
    // The guided list ends where nothing new is left.
    for (strategy, rows) in [("guided", 10), ("paper", 20)] {
        let [one, two] = ["1", "2"]
            .map(|threads| Dir::new().json(&["search", &graph("aifb"), "--strategy", strategy, "--threads", threads]));
        assert!(motifs(&one).len() >= rows && one["motifs"] == two["motifs"], "{strategy}");
    }
}
