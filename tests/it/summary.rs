use crate::support::*;

/// Checks a summary's sums, and that its export is the graph.
pub fn check_round_trip(dir: &Dir, graph: &str) -> serde_json::Value {
    dir.write("parts/motif-01.tsv", "left from an earlier export");
    (2..40).for_each(|number| _ = dir.write(&format!("parts/motif-{number:02}.tsv"), ""));
    let result = dir.json(&["summarize", graph, "--export", "parts"]);
    let gains = motifs(&result).iter().map(|motif| number(&motif["gain"]));
    assert!(gains.clone().all(|gain| gain >= 10.0));
    assert!((gains.sum::<f64>() - number(&result["summary"]["log_factor"])).abs() < 1e-6);

    let patterns: std::collections::BTreeSet<&str> =
        motifs(&result).iter().map(|motif| text(&motif["pattern"])).collect();
    assert_eq!(patterns.len(), motifs(&result).len(), "a pattern is listed twice");

    let mut triples: Vec<String> = Vec::new();
    for motif in motifs(&result) {
        let tsv = dir.read(&format!("parts/motif-{:02}.tsv", number(&motif["rank"])));
        assert!(motif["instances"] == tsv.lines().count() - 1);
        triples.extend(ground(motif, &tsv));
    }
    assert!(result["summary"]["covered_triples"] == triples.len());
    assert_eq!(dir.path("parts").read_dir().unwrap().count(), motifs(&result).len() + 2);
    let rebuilt = dir.graph("rebuilt.nt", triples.join("\n") + "\n" + &dir.read("parts/residual.nt"), &[]);
    assert!(rebuilt["fingerprint"] == result["graph"]["fingerprint"] && rebuilt["duplicates"] == 0);

    let alone = dir.json(&["score", graph, "--patterns", "parts/patterns.txt"]);
    assert!(
        motifs(&alone)
            .iter()
            .map(|motif| &motif["log_factor"])
            .eq(motifs(&result).iter().map(|motif| &motif["log_factor"]))
    );
    result
}

#[test]
fn the_export_gives_back_the_graph_and_the_set_beats_one_motif() {
    let dir = Dir::new();
    let odd = HOSTILE.iter().flat_map(|term| (0..30).map(move |i| format!("<a:{i}> <a:odd> {term} .\n")));
    dir.write("g.nt", std::fs::read_to_string(EXAMPLE).unwrap() + &odd.collect::<String>());
    let result = check_round_trip(&dir, "g.nt");
    assert!(
        number(&result["summary"]["log_factor"]) > number(&dir.json(&words("search g.nt"))["motifs"][0]["log_factor"])
    );
}

#[test]
fn limits_hold() {
    let result = Dir::new().json(&words("summarize EXAMPLE --max-motifs 2 --max-triples 3 --fixed-predicates"));
    assert_eq!(motifs(&result).len(), 2);
    assert!(
        motifs(&result).iter().all(|motif| motif["triples"][3].is_null() && !text(&motif["pattern"]).contains("?p"))
    );
}

#[test]
fn a_random_graph_has_the_empty_set() {
    let dir = Dir::new();
    dir.run(&words("generate --nodes 2000 --triples 6000 --relations 10 -o g.nt")).ok();
    assert_has(&dir.run(&words("summarize g.nt -o r.json -o - --export parts")).ok().out, &["The set is empty"]);
    assert!(motifs(&dir.read_json("r.json")).is_empty());
    assert_eq!(dir.read("parts/residual.nt").lines().count(), 6000);
}

#[test]
fn relation_variables_never_make_the_set_worse() {
    for seed in 0..3 {
        let [free, fixed] = ["", "--fixed-predicates"]
            .map(|flag| Dir::new().json(&words(&format!("summarize EXAMPLE --seed {seed} {flag}"))));
        assert!(number(&free["summary"]["log_factor"]) >= number(&fixed["summary"]["log_factor"]));
    }
}

#[test]
#[ignore = "needs MOTIVE_DATA"]
fn no_motif_of_familys_summary_is_there_twice_or_beats_the_search() {
    let (dir, graph) = (Dir::new(), data("data/family.tsv.gz"));
    check_round_trip(&dir, &graph);
    for seed in ["0", "1", "2"] {
        let [found, set] =
            ["search", "summarize"].map(|command| dir.json(&[command, &graph, "--fixed-predicates", "--seed", seed]));
        let patterns: std::collections::BTreeSet<&str> =
            motifs(&set).iter().map(|motif| text(&motif["pattern"])).collect();
        assert_eq!(patterns.len(), motifs(&set).len());
        let first = number(&found["motifs"][0]["log_factor"]);
        assert!(motifs(&set).iter().all(|motif| number(&motif["log_factor"]) <= 1.02 * first), "seed {seed}");
    }
}
