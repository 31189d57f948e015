//! The null model that knows each relation, and `--about`.

use crate::support::*;
use rand::RngExt;
use serde_json::Value;

/// Twelve relations, each from a block of nodes of its own to another, at random.
fn blocks(triples: usize, planted: usize) -> String {
    let (mut rng, size) = (seeded(7), triples / 48);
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
    let table = dir.run(&words("search blocks.tsv --iterations 10 --fixed-predicates")).ok().out;
    assert_has(table.split("log-factor").next().unwrap(), &["--null relations", "what one relation links"]);
    assert!(!dir.run(&words("search EXAMPLE --iterations 10 --top 2")).ok().out.contains("--null relations"));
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
    dir.run(&words("search EXAMPLE --iterations 10 --top 2 --null relations -o r.json")).ok();
    for format in ["table", "latex", "dot", "html", "sparql"] {
        assert_has(&dir.run(&["report", "r.json", "-f", format]).ok().out, &["null model (relations)"]);
    }
    assert!(dir.run(&words("report r.json -f csv")).ok().out.lines().nth(1).unwrap().contains(",relations,"));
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
    let warning =
        |flags: &str| dir.run(&words(&format!("search EXAMPLE --resume r.json --iterations 0 {flags}"))).ok().err;
    assert_has(&warning(""), &["r.json was made with --null relations", "now scored with --null degrees"]);
    assert_eq!(warning("--null relations"), "");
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
        let result = dir.json(&["search", "g.ttl", "--iterations", "20", "--about", term]);
        assert!(predicates(&motifs(&result)[0]).contains(&"shownOn"));
        for row in motifs(&result) {
            assert!(!predicates(row).contains(&"wrote"), "{row}");
            assert_eq!(numbers(&motifs(&dir.json(&["score", "g.ttl", text(&row["pattern"])]))[0]), numbers(row));
        }
    }
    dir.run(&words("search g.ttl --about ex:Mapp")).fails(1, &["--about", "ex:Mapp", "ex:Map"]);
}

/// Records whose three values have nothing to do with each other, among many other nodes, and a few mutual links.
fn records_and_pairs() -> String {
    let records = (0..1500).map(|i| format!("r{i}\ttitle\tt{i}\nr{i}\tyear\ty{i}\nr{i}\tcode\tc{i}\n"));
    let pairs = (0..200).map(|i| format!("a{i}\tto\tb{i}\nb{i}\tfrom\ta{i}\n"));
    records.chain(pairs).collect()
}

#[test]
fn what_a_shuffle_explains_is_left_out_of_a_list_but_not_hidden_by_score() {
    let dir = Dir::new();
    dir.write("g.tsv", records_and_pairs());
    let star = "?r :title ?t ; :year ?y ; :code ?c";
    let scored = dir.json(&["score", "g.tsv", star, "?a :to ?b . ?b :from ?a", "--null", "relations"]);
    let [star_bits, pair_bits] =
        [0, 1].map(|row| ["log_factor", "shuffled_log_factor"].map(|field| number(&motifs(&scored)[row][field])));
    assert!(star_bits[0] > pair_bits[0] && star_bits[1] > 0.99 * star_bits[0], "{star_bits:?}");
    assert!(pair_bits[0] > 0.0 && pair_bits[1] < 0.0, "{pair_bits:?}");
    assert!(motifs(&dir.json(&["score", "g.tsv", star]))[0].get("shuffled_log_factor").is_none());

    for command in ["search", "summarize"] {
        let table = dir.run(&words(&format!("{command} g.tsv --null relations -o r.json -o -"))).ok().out;
        let result = dir.read_json("r.json");
        assert_eq!(motifs(&result).iter().map(predicates).collect::<Vec<_>>(), [["from", "to"]], "{command}");
        assert_eq!(number(&motifs(&result)[0]["shuffled_log_factor"]), pair_bits[1]);
        assert_has(&table, &["Left out", "that a shuffle of the graph explains"]);
    }
}

#[test]
#[ignore = "needs MOTIVE_DATA and Python"]
fn shuffled_real_graphs_have_no_motif_to_speak_of() {
    let dir = Dir::new();
    for name in ["aifb.nt.gz", "mutag.nt.gz", "mondial.nt.gz", "wn18rr.tsv.gz"] {
        let rows = dir.run(&["instances", &data(&format!("data/{name}")), "?s ?p ?o", "--all"]).ok().out;
        dir.write("g.nt", rows.lines().skip(1).map(|row| row.replace('\t', " ") + " .\n").collect::<String>());
        dir.write("shuffled.nt", dir.program("python3", &[&data("tools/shuffle.py"), "g.nt", "1"]).ok().out);
        let result = dir.json(&words("search shuffled.nt --null relations"));
        assert!(
            motifs(&result).iter().all(|row| number(&row["log_factor"]) <= 200.0),
            "{name}: {}",
            result["motifs"][0]
        );
    }
}

#[test]
#[ignore = "needs MOTIVE_DATA"]
fn no_seed_misses_the_best_pair_of_umls() {
    let (dir, graph) = (Dir::new(), data("data/umls.tsv.gz"));
    let pair = dir.json(&["score", &graph, "?a :affects ?b . ?a :process_of ?b", "--null", "relations"]);
    for flags in ["--seed 0", "--seed 1", "--seed 2", "--seed 3", "--about :process_of"] {
        let result = dir.json(&[&["search", &graph, "--null", "relations"], &words(flags)[..]].concat());
        assert!(number(&motifs(&result)[0]["log_factor"]) >= number(&motifs(&pair)[0]["log_factor"]), "{flags}");
    }
}
