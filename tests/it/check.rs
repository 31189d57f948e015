//! `motive check`: findings, the gate, and the formats.

use crate::support::*;
use serde_json::{Value, json};
use std::collections::{BTreeMap, BTreeSet};

#[test]
fn the_example_gives_just_its_faults_each_once() {
    let result = Dir::new().json(&words("check EXAMPLE"));
    let findings = list(&result, "findings");
    assert_eq!((findings.len(), &result["weaker_findings"]), (4, &json!(21)));
    let with = |field: &str, place: usize, term: &str| {
        findings
            .iter()
            .find(|finding| finding[field][place] == ex(term))
            .unwrap_or_else(|| panic!("{term}: {findings:#?}"))
    };
    assert_eq!(with("missing", 2, "book213")["suspect"][2], ex("book231"));
    assert_eq!(with("missing", 2, "book77")["missing"][1], ex("wrote"));
    assert_eq!(with("missing", 2, "book77")["suspect"], Value::Null);
    assert_eq!(with("missing", 0, "book305")["missing"], json!([ex("book305"), ex("year"), "?x"]));
    assert_eq!(with("suspect", 0, "member42")["missing"], Value::Null);
    for finding in list(&result, "findings") {
        let rule = list(&result, "rules").iter().find(|rule| rule["id"] == finding["rule"]).unwrap();
        let (support, exceptions) = (number(&rule["support"]), number(&rule["exceptions"]));
        assert!((number(&finding["bits"]) + ((exceptions + 1.0) / (support + exceptions + 2.0)).log2()).abs() < 1e-9);
    }
    assert!(list(&result, "findings").is_sorted_by(|a, b| number(&a["probability"]) >= number(&b["probability"])));
    assert!(list(&result, "rules").iter().any(|rule| rule["exceptions"] == 0));
}

#[test]
fn threads_change_nothing_and_a_saved_check_renders_as_the_run_did() {
    let dir = Dir::new();
    let formats = ["txt", "csv", "html", "ttl", "json"];
    let flags = |stem: &str| formats.map(|extension| format!("-o {stem}.{extension}")).join(" ");
    dir.run(&words(&format!("check EXAMPLE --threads 1 {}", flags("run")))).ok();
    dir.run(&words(&format!("report run.json {}", flags("saved")))).ok();
    formats.iter().for_each(|it| assert!(dir.read(&format!("run.{it}")) == dir.read(&format!("saved.{it}")), "{it}"));
    let (one, many) = (dir.read_json("run.json"), dir.json(&words("check EXAMPLE --threads 5")));
    assert_eq!((&one["rules"], &one["findings"]), (&many["rules"], &many["findings"]));
    assert_has(&dir.read("run.txt"), &["suggestions", "Every book has", "missing  ex:book305 ex:year ?"]);
    assert_has(&dir.read("run.html"), &["suggestions", "stroke-dasharray"]);
    assert_eq!(csv::Reader::from_path(dir.path("run.csv")).unwrap().records().count() as u64, one["total_findings"]);

    let first = dir.json(&words("check EXAMPLE --top 2"));
    assert_eq!(
        (list(&first, "findings"), &first["total_findings"]),
        (&list(&one, "findings")[..2], &one["total_findings"])
    );
    dir.run(&words("check EXAMPLE -o r.tex")).fails(2, &["latex", "shacl"]);
    dir.run(&words("search EXAMPLE -f shacl")).fails(2, &["only check and schema"]);
    dir.run(&words("check EXAMPLE --min-confidence 90")).fails(2, &["0.5 to 1"]);
}

#[test]
fn rules_gate_another_graph_even_one_without_their_terms() {
    let dir = Dir::new();
    dir.run(&words("check EXAMPLE --level unusual -o rules.json")).ok();
    let own = dir.read_json("rules.json");
    let again = dir.json(&words("check EXAMPLE --rules rules.json"));
    assert_eq!((&own["rules"], list(&own, "findings").len()), (&again["rules"], list(&again, "findings").len()));

    let gate = |triples: &str| {
        let graph = dir.write("new.ttl", format!("@prefix ex: <http://example.org/> . {triples}"));
        let run = dir.run(&["check", graph, "--rules", "rules.json", "--fail-above", "0", "-f", "json"]);
        (run.status, serde_json::from_str::<Value>(&run.out).expect(&run.err))
    };
    assert_eq!(gate("ex:a ex:unrelated ex:b .").0, Some(0));
    let (status, result) = gate("ex:b a ex:Book ; ex:author ex:a . ex:a ex:wrote ex:b .");
    assert_eq!((status, &result["total_findings"]), (Some(3), &json!(1)));
    assert_eq!(result["findings"][0]["missing"], json!([ex("b"), ex("year"), "?x"]));
    let (_, result) = gate("ex:b ex:year '2001' ; ex:author ex:a . ex:a ex:wrote ex:b .");
    assert_eq!(result["findings"][0]["missing"][2], ex("Book"));

    let mut siblings = own.clone();
    let [author, wrote] = ["author", "wrote"].map(ex);
    siblings["rules"][0]["if"] = json!([["?n1", author, "?n3"], ["?n2", author, "?n3"]]);
    siblings["rules"][0]["then"] = json!([["?n1", wrote, "?n2"]]);
    siblings["rules"][0]["exactly"].take();
    let hub: String = (0..3000).map(|i| format!("<a:{i}> {author} <a:hub> .\n")).collect();
    dir.run(&["check", dir.write("hub.nt", hub), "--rules", dir.write("siblings.json", siblings.to_string())])
        .fails(1, &["siblings.json", "rule 1", "hub"]);

    dir.run(&words("check EXAMPLE --rules rules.json -o rules.json")).fails(2, &["is the input"]);
    dir.run(&["check", EXAMPLE, "--rules", &released("search.json")]).fails(1, &["search.json", "no rules"]);
    for (place, forged) in [(1, "<a:b> } DROP ALL {"), (0, "?elsewhere"), (1, "?p")] {
        let mut result = own.clone();
        result["rules"][0]["if"][0][place] = forged.into();
        dir.run(&["check", EXAMPLE, "--rules", dir.write("forged.json", result.to_string())])
            .fails(1, &["forged.json", "rule 1"]);
    }
}

/// A graph in which each hostile term is the value that a kind of node has, with one exception.
pub fn hostile_check(dir: &Dir) -> Value {
    let mut graph = String::new();
    for (kind, term) in HOSTILE.iter().enumerate() {
        let class = ex(&format!("K{kind}"));
        graph += &format!("{class} <http://schema.org/name> {} .\n", HOSTILE[kind % 6]);
        for node in (0..30).map(|i| ex(&format!("n{kind}-{i}"))) {
            let value = if node.ends_with("-0>") { HOSTILE[(kind + 1) % HOSTILE.len()] } else { term };
            graph += &format!(
                "{node} <http://www.w3.org/1999/02/22-rdf-syntax-ns#type> {class} .\n{node} {} {value} .\n",
                ex("p")
            );
        }
    }
    dir.run(&["check", dir.write("kinds.nt", graph), "--level", "unusual", "-o", "kinds.json"]).ok();
    dir.read_json("kinds.json")
}

#[test]
fn hostile_terms_stay_text() {
    let dir = Dir::new();
    assert!(list(&hostile_check(&dir), "findings").len() >= 11);
    let render = |format: &str| dir.run(&["report", "kinds.json", "-f", format]).ok().out;
    for format in ["table", "csv", "html", "shacl"] {
        assert!(!render(format).contains(|c: char| (c.is_control() && c != '\n') || c == '\u{202e}'), "{format}");
    }
    assert!(render("html").matches("</script>").count() == 1 && !render("html").contains("<img"));
    let shapes = render("shacl");
    assert!(oxttl::TurtleParser::new().for_slice(&shapes).all(|triple| triple.is_ok()), "{shapes}");
    assert_has(&shapes, &["sh:deactivated true"]);
}

/// Findings merge exceptions, so the script also works out each rule's exceptions from its triples.
#[test]
#[ignore = "needs Python with pySHACL, and the reference data"]
fn pyshacl_accepts_the_shapes_and_reports_the_same_nodes() {
    let dir = Dir::new();
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/it/shacl_check.py");
    let aifb = gunzip(&data("data/aifb.nt.gz"));
    let mut constraints = String::new();
    for graph in [EXAMPLE, dir.write("aifb.nt", aifb)] {
        dir.run(&["check", graph, "--top", "100000", "--level", "unusual", "-o", "r.json"]).ok();
        // The shapes of rules on values have a test of their own.
        let mut result = dir.read_json("r.json");
        result["rules"].as_array_mut().unwrap().retain(|rule| !list(rule, "then").is_empty());
        dir.run(&["report", dir.write("r.json", result.to_string()), "-o", "r.ttl"]).ok();
        constraints += &dir.read("r.ttl");
        let seen: BTreeMap<String, Value> =
            serde_json::from_value(dir.program("python3", &[script, graph, "r.ttl", "r.json"]).json()).unwrap();
        for rule in list(&result, "rules") {
            let seen = &seen[&rule["id"].to_string()];
            assert_eq!((&seen["exceptions"], &seen["focus"]), (&rule["exceptions"], &seen["expected"]), "{rule}");
            let focus: BTreeSet<&str> = list(seen, "focus").iter().map(text).collect();
            let named =
                list(&result, "findings").iter().filter(|it| it["rule"] == rule["id"]).map(|it| text(&it["node"]));
            assert!(named.filter(|node| node.starts_with('<')).all(|node| focus.contains(node)), "{rule}");
        }
    }
    assert_has(&constraints, &["sh:sparql", "sh:maxCount", "sh:hasValue", "sh:or", "sh:targetClass"]);
}

#[test]
fn where_nodes_have_very_many_classes_the_small_ones_get_simple_rules_and_a_note() {
    let mut graph = "@prefix ex: <http://example.org/> .\n".to_owned();
    for node in 0..300 {
        graph.extend(
            (0..60).filter(|class| (node + class) % 3 != 0).map(|class| format!("ex:n{node} a ex:C{class} .\n")),
        );
    }
    for node in 0..60 {
        graph += &format!("ex:n{node} a ex:Small .\n");
        if node != 7 {
            graph += &format!("ex:n{node} ex:code 'c{node}' .\n");
        }
    }
    let dir = Dir::new();
    let result = dir.json(&["check", dir.write("dense.ttl", graph), "--level", "unusual"]);
    assert!(number(&result["left_out"]["classes"]) > 0.0);
    assert!(list(&result, "findings").iter().any(|it| it["missing"] == json!([ex("n7"), ex("code"), "?x"])));
    assert_has(&dir.run(&words("check dense.ttl")).ok().out, &["only simple rules"]);
    assert!(dir.json(&words("check EXAMPLE"))["left_out"].is_null());
}
