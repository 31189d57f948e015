use crate::support::*;
use std::collections::HashSet;

#[test]
fn a_random_graph_has_the_sizes_asked_for() {
    let dir = Dir::new();
    for (nodes, triples) in [(200, 3000), (20, 300), (20, 380)] {
        let command = format!("generate --nodes {nodes} --triples {triples} --relations 5");
        let text = dir.run(&words(&command)).ok().out;
        let pairs: HashSet<(&str, &str)> = text.lines().map(|line| (words(line)[0], words(line)[2])).collect();
        assert!(pairs.len() == triples && pairs.iter().all(|(subject, object)| subject != object));
        let graph = dir.graph("g.nt", &text, &["--strict"]);
        assert!(graph["nodes"] == nodes && graph["triples"] == triples && graph["relations"] == 5);
        assert!(text == dir.run(&words(&command)).out && text != dir.run(&words(&format!("{command} --seed 1"))).out);
    }
}

#[test]
fn a_planted_pattern_may_have_new_terms() {
    let (dir, pattern) = (Dir::new(), "?a ex:new ?b . ?b ?p ?a . ?a :r1 \"text\" . ?b :r0 :n3");
    dir.run(
        &[words("generate --nodes 500 --triples 900 --relations 4 --instances 40 -o g.nt --plant"), vec![pattern]]
            .concat(),
    )
    .ok();
    let result = dir.json(&["score", "g.nt", pattern]);
    assert!(result["graph"]["triples"] == 900 + 4 * 40 && result["motifs"][0]["instances"] == 40);
}

#[test]
fn impossible_sizes_are_refused() {
    let dir = Dir::new();
    dir.run(&words("generate --nodes 3 --triples 7 --relations 1")).fails(2, &["room for 6"]);
    dir.run(&words("generate --nodes 3 --triples 1 --relations 0")).fails(2, &["at least 1"]);
    dir.run(&words("generate --nodes 9000000000 --triples 1 --relations 1")).fails(2, &["at most"]);
    let plant =
        [words("generate --nodes 2 --triples 1 --relations 1 --instances 1 --plant"), vec!["?a :r0 ?b, ?c"]].concat();
    dir.run(&plant).fails(2, &["needs 3 different nodes"]);
}

#[test]
fn planted_finds_the_pattern_and_nothing_in_the_control() {
    let dir = Dir::new();
    assert_has(
        &dir.run(&words("experiment planted --nodes 3000 --triples 6000 --relations 10 -o out")).ok().out,
        &["found, at rank 1"],
    );
    let outcome = dir.read_json("out/planted.json");
    let scores: Vec<f64> = outcome["planted"]["log_factor"].as_array().unwrap().iter().map(number).collect();
    assert!(scores[0] < 0.0 && 0.0 < scores[1] && scores[1] < scores[2] && motifs(&outcome["control"]).is_empty());
    assert_eq!(dir.read("out/planted.csv").lines().count(), 1 + 3 * motifs(&outcome).len());
    assert_has(&dir.read("out/planted.svg"), &["<svg", "150 planted"]);
}

#[test]
fn real_ranks_one_search_both_ways() {
    let dir = Dir::new();
    dir.run(&words("experiment real EXAMPLE --searches 2 --iterations 400 --top 15 -o out")).ok();
    for rank in ["score", "frequency"] {
        let direct = dir.json(&words(&format!(
            "search EXAMPLE --strategy paper --searches 2 --iterations 400 --top 15 --rank {rank}"
        )));
        assert_eq!(dir.read_json(&format!("out/by-{rank}.json"))["motifs"], direct["motifs"]);
        assert_eq!(dir.read_json("out/real.json")["positive"], direct["run"]["positive"]);
        assert_has(&dir.read(&format!("out/by-{rank}.tex")), &["longtable"]);
    }
}

#[test]
fn a_sweep_gives_one_result_whether_whole_killed_or_sharded() {
    let dir = Dir::new();
    let sweep = |flags: &str| {
        dir.run(&words(&format!(
            "experiment sweep --dimensions 900x2000x8,600x1500x5 --max-k 120 --step 40 --repeats 6 {flags}"
        )))
    };
    let files = |folder: &str| ["json", "csv", "svg"].map(|extension| dir.read(&format!("{folder}/sweep.{extension}")));
    sweep("-o whole").ok();
    let whole = dir.read_json("whole/sweep.json");
    let best = |k: u64| {
        whole["rows"]
            .as_array()
            .unwrap()
            .iter()
            .filter(|row| row["k"] == k)
            .map(|row| number(&row["log_factor"]))
            .fold(f64::MIN, f64::max)
    };
    assert!(whole["rows"].as_array().unwrap().len() == 48 && best(0) < 0.0 && best(120) > 1000.0);

    let journal = dir.read("whole/sweep.jsonl");
    let torn = journal.match_indices('\n').nth(20).unwrap().0 + 30;
    dir.write("killed/sweep.jsonl", &journal[..torn]);
    assert_has(&sweep("-o killed --threads 1").ok().out, &["28 of them done now"]);
    assert_has(&sweep("-o killed").ok().out, &[" 0 of them done now"]);
    assert!(files("killed") == files("whole"));

    for flags in ["--shard 1/3 -o shards", "--shard 2/3 -o shards", "--shard 3/3 -o elsewhere"] {
        assert_has(&sweep(flags).ok().out, &["16 runs"]);
    }
    assert_has(&sweep("-o shards --merge elsewhere").ok().out, &[" 0 of them done now"]);
    assert!(files("shards") == files("whole"));
    sweep("-o whole --seed 1").fails(1, &["sweep.jsonl", "other settings"]);
    sweep("--shard 4/3").fails(2, &["--shard"]);
}
