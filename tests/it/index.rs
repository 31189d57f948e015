//! A graph that `motive index` has saved.

use crate::support::*;
use serde_json::Value;

/// A result without what may differ between two ways to the same graph.
fn essence(mut result: Value) -> Value {
    result["graph"]["source"].take();
    result["run"].take();
    result
}

#[test]
fn every_command_gives_from_the_index_what_it_gives_from_the_text() {
    let dir = Dir::new();
    dir.write("names.tsv", "author\twritten by\n");
    let loading = "EXAMPLE --labels names.tsv --prefix my=http://example.org/ --ignore-predicate ex:lentAt";
    dir.run(&words(&format!("index {loading} -o g.motive"))).ok();
    for line in ["stats GRAPH", "search GRAPH --iterations 30", "summarize GRAPH --max-motifs 2"] {
        let [text, index] = [loading, "g.motive"].map(|graph| essence(dir.json(&words(&line.replace("GRAPH", graph)))));
        assert_eq!(text, index, "{line}");
    }
    let [text, index] = [EXAMPLE, "g.motive"].map(|graph| dir.run(&["instances", graph, PAIR]).ok().out);
    assert_eq!(text.lines().count(), index.lines().count());
}

#[test]
fn an_index_keeps_every_term_and_does_not_depend_on_the_threads() {
    let dir = Dir::new();
    let from_text = hostile_result(&dir);
    dir.run(&words("index a&b_{c}.nt -o g.motive")).ok();
    assert_eq!(essence(dir.json(&words("score g.motive --patterns hostile.txt"))), essence(from_text));

    dir.run(&words("generate --nodes 9000 --triples 40000 --relations 5 -o big.nt")).ok();
    let [one, four] = ["1", "4"].map(|threads| {
        dir.run(&["index", "big.nt", "-o", "big.motive", "--threads", threads]).ok();
        std::fs::read(dir.path("big.motive")).unwrap()
    });
    assert!(one == four && one.len() > 1 << 20);
}

#[test]
fn an_index_may_be_packed_piped_or_one_input_of_several() {
    let dir = Dir::new();
    dir.write("dump/a.nt", "_:x <a:p> <a:y> .");
    dir.run(&words("index dump -o dump/all.motive")).ok();
    dir.run(&words("index dump -o dump/all.motive")).ok();
    let (bytes, graph) =
        (std::fs::read(dir.path("dump/all.motive")).unwrap(), dir.json(&words("stats dump"))["graph"].take());
    assert_eq!(graph["triples"], 1);
    assert_eq!(dir.graph("packed.gz", gzip(&bytes), &[])["fingerprint"], graph["fingerprint"]);
    assert_eq!(dir.pipe(&bytes, &words("stats - -f json")).json()["graph"]["fingerprint"], graph["fingerprint"]);
    assert_eq!(
        dir.json(&words("stats dump/all.motive EXAMPLE"))["graph"]["triples"],
        number(&dir.json(&words("stats EXAMPLE"))["graph"]["triples"]) as u64 + 1
    );
}

#[test]
fn a_damaged_truncated_or_newer_index_is_refused() {
    let dir = Dir::new();
    dir.run(&words("index EXAMPLE -o g.motive")).ok();
    let good = std::fs::read(dir.path("g.motive")).unwrap();
    let refused = |bytes: &[u8], parts: &[&str]| dir.run(&["stats", dir.write("bad.motive", bytes)]).fails(1, parts);
    for at in (0..good.len()).step_by(good.len() / 12).chain([7, 12, good.len() - 9, good.len() - 1]) {
        let mut flipped = good.clone();
        flipped[at] ^= 4;
        refused(&flipped, &["bad.motive", "damaged", "motive index"]);
        refused(&good[..at], &["bad.motive", "truncated"]);
    }
    refused(&[&good[..8], &[2], &good[9..]].concat(), &["version 2", "Upgrade"]);
}

#[test]
fn loading_options_are_honoured_or_refused() {
    let dir = Dir::new();
    dir.run(&words("index EXAMPLE --skip-invalid -o g.motive")).ok();
    for flag in ["--strict", "--input-format turtle", "--encoding latin1", "--header yes", "--delimiter tab"] {
        dir.run(&words(&format!("stats g.motive {flag}"))).fails(2, &[words(flag)[0], "is an index"]);
    }
    let flags = "--skip-invalid --ignore-predicate ex:year --prefix my=http://example.org/";
    let [text, index] =
        ["EXAMPLE", "g.motive"].map(|graph| essence(dir.json(&words(&format!("stats {graph} {flags}")))));
    assert_eq!(text, index);
}

#[test]
fn an_index_of_version_1_opens() {
    let dir = Dir::new();
    let [text, index] = ["graph.nt", "graph.motive"]
        .map(|name| essence(dir.json(&["score", &released(name), "?a ?p ?b . ?b ?q ?a", "?a ?p ?b ; ?q ?c"])));
    assert!(text == index && number(&index["motifs"][0]["instances"]) > 0.0, "{index}");
}
