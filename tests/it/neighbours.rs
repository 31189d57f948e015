//! No pattern that is one triple away from the first row beats it, and no row is a bundle.

use crate::support::*;
use serde_json::Value;
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

type Triple = [String; 3];

fn triples(motif: &Value) -> Vec<Triple> {
    serde_json::from_value(motif["triples"].clone()).unwrap()
}

fn spelled(triples: &[Triple]) -> String {
    triples.iter().map(|triple| triple.join(" ") + " . ").collect()
}

/// The header and the rows of `motive instances`.
fn table(dir: &Dir, arguments: &[&str]) -> (Vec<String>, Vec<Vec<String>>) {
    let out = dir.run(&[&["instances"], arguments].concat()).ok().out;
    let mut rows = out.split_terminator('\n').map(|line| line.split('\t').map(str::to_owned).collect());
    (rows.next().unwrap(), rows.collect())
}

fn is_connected(triples: &[Triple]) -> bool {
    let mut reached: HashSet<&String> = triples.iter().take(1).map(|triple| &triple[0]).collect();
    for _ in triples {
        for [subject, _, object] in triples {
            if reached.contains(subject) || reached.contains(object) {
                reached.extend([subject, object]);
            }
        }
    }
    !triples.is_empty() && triples.iter().all(|triple| reached.contains(&triple[0]))
}

/// Every pattern with one triple less, and with one more that a tenth of the instances have at one of their nodes.
fn neighbours(dir: &Dir, graph: &str, motif: &Value) -> Vec<String> {
    let own = triples(motif);
    let (_, all) = table(dir, &[graph, "?s ?p ?o", "--all"]);
    let mut at_node: HashMap<&str, Vec<&Vec<String>>> = HashMap::new();
    for triple in &all {
        at_node.entry(&triple[0]).or_default().push(triple);
        at_node.entry(&triple[2]).or_default().push(triple);
    }

    let (variables, instances) = table(dir, &[graph, text(&motif["pattern"])]);
    let sample: Vec<&Vec<String>> = instances.iter().step_by(instances.len().div_ceil(100)).collect();
    let mut counts: BTreeMap<Triple, usize> = BTreeMap::new();
    for instance in &sample {
        // A term can be written as a variable that holds it, as a new variable, or as itself.
        let ways = |term: &String, kind: &str| {
            let holding =
                variables.iter().zip(*instance).filter(|(name, value)| name.starts_with(kind) && *value == term);
            let itself = Some(term.clone()).filter(|term| !term.starts_with("_:"));
            holding
                .map(|(name, _)| name.clone())
                .chain([format!("?new{}", &kind[1..])])
                .chain(itself)
                .collect::<Vec<_>>()
        };
        let mut additions = BTreeSet::new();
        for (name, value) in variables.iter().zip(*instance).filter(|(name, _)| name.starts_with("?n")) {
            for triple in at_node[value.as_str()].iter().take(200) {
                let (near, far) = if triple[0] == *value { (0, 2) } else { (2, 0) };
                for predicate in ways(&triple[1], "?p") {
                    for end in ways(&triple[far], "?n") {
                        let mut addition = [String::new(), predicate.clone(), String::new()];
                        (addition[near], addition[far]) = (name.clone(), end);
                        additions.insert(addition);
                    }
                }
            }
        }
        for addition in additions {
            *counts.entry(addition).or_default() += 1;
        }
    }

    let common = counts.into_iter().filter(|(addition, count)| 10 * count >= sample.len() && !own.contains(addition));
    let longer = common.map(|(addition, _)| [&own[..], &[addition]].concat());
    let shorter = (0..own.len()).map(|place| [&own[..place], &own[place + 1..]].concat());
    longer
        .chain(shorter)
        .filter(|triples| triples.len() <= 64 && is_connected(triples))
        .map(|triples| spelled(&triples))
        .collect()
}

/// The best that the list's rules let through, as a share of the row's score.
fn best_neighbour(dir: &Dir, graph: &str, motif: &Value) -> f64 {
    let score = number(&motif["log_factor"]);
    dir.write("neighbours.txt", neighbours(dir, graph, motif).join("\n"));
    let mut scored = dir.json(&["score", graph, "--patterns", "neighbours.txt"]);
    assert!(motifs(&scored).len() > 3);
    scored["motifs"].as_array_mut().unwrap().retain(|other| number(&other["log_factor"]) > score);
    dir.write("better.json", scored.to_string());
    let listed = dir.json(&["search", graph, "--resume", "better.json", "--iterations", "0", "--keep-variants"]);
    let is_neighbour = |row: &&Value| motifs(&scored).iter().any(|other| other["log_factor"] == row["log_factor"]);
    motifs(&listed).iter().find(is_neighbour).map_or(1.0, |row| number(&row["log_factor"]) / score)
}

/// Orders with a customer, a payment and a parcel, of which some parts are optional.
fn orders() -> String {
    let mut text = String::from("@prefix : <a:> .\n");
    for i in 0..240 {
        text +=
            &format!(":o{i} a :Order ; :by :c{i} ; :paid :p{i} ; :sent :s{i} . :c{i} :placed :o{i} ; :name 'n{i}' .\n");
        text += &format!(":p{i} :from :c{i} ; :sum {} . :s{i} :to :c{i} ; :weight {} .\n", i % 37, i % 11);
        if i % 20 > 0 {
            text += &format!(":p{i} a :Payment ; :for :o{i} .\n");
        }
        if i % 3 > 0 {
            text += &format!(":s{i} :note 't{i}' .\n");
        }
    }
    text
}

#[test]
fn even_the_shortest_search_ends_where_no_neighbour_is_better() {
    let dir = Dir::new();
    dir.write("orders.ttl", orders());
    let unfinished = dir.json(&["score", "orders.ttl", "?n1 <a:by> ?n2 . ?n2 <a:placed> ?n1"]);
    assert!(best_neighbour(&dir, "orders.ttl", &unfinished["motifs"][0]) > 1.01);
    for graph in ["orders.ttl", EXAMPLE] {
        for flags in ["", "--keep-variants"] {
            let result =
                dir.json(&[vec!["search", graph, "--iterations", "1", "--searches", "1"], words(flags)].concat());
            assert_eq!(result["run"]["neighbours_complete"], true);
            assert!(best_neighbour(&dir, graph, &result["motifs"][0]) < 1.01, "{graph} {flags}");
        }
    }
}

#[test]
#[ignore = "needs MOTIVE_DATA"]
fn no_neighbour_beats_the_first_row_of_a_real_graph() {
    let dir = Dir::new();
    for name in ["cwlprov.ttl.gz", "uco.tar.gz", "lemon.rdf.gz", "wikipathways.zip", "qudt.nt.gz"] {
        dir.run(&["index", &data(&format!("data/{name}")), "-o", "g.motive"]).ok();
        let result = dir.json(&words("search g.motive --top 1 --iterations 8"));
        assert_eq!(result["run"]["neighbours_complete"], true, "{name}");
        assert!(best_neighbour(&dir, "g.motive", &result["motifs"][0]) < 1.01, "{name}");
    }
}

#[test]
fn records_that_only_a_shared_node_joins_are_listed_apart() {
    let dir = Dir::new();
    let entry = |i: u32| {
        let kind = ["noun", "verb"][i as usize % 2];
        format!(
            "_:lexicon{} <a:{kind}> <a:e{i}> . <a:e{i}> <a:{kind}Form> <a:f{i}> . <a:f{i}> <a:{kind}Of> <a:e{i}> .\n",
            i / 60
        )
    };
    dir.write("g.ttl", (0..600).map(entry).collect::<String>());
    let half = |kind: &str| {
        format!("?l <a:{kind}> ?{kind} . ?{kind} <a:{kind}Form> ?{kind}F . ?{kind}F <a:{kind}Of> ?{kind} . ")
    };
    dir.run(&["score", "g.ttl", &(half("noun") + &half("verb")), "-o", "bundle.json"]).ok();
    let result = dir.json(&words("search g.ttl --fixed-predicates --resume bundle.json"));
    assert!(
        number(&dir.read_json("bundle.json")["motifs"][0]["log_factor"]) > number(&result["motifs"][0]["log_factor"])
    );
    let sizes: Vec<usize> = motifs(&result).iter().map(|motif| triples(motif).len()).collect();
    assert_eq!(sizes, [3, 3]);
}
