//! The slips that `check` finds in values and names, what it takes for none, and the advice that it gives.

use crate::faults::{PREFIXES, kind_of};
use crate::support::*;
use serde_json::{Value, json};
use std::fmt::Write;

/// A catalogue of 300 terms, of which `ex:Item7` is replaced by some statements, in Turtle.
fn catalogue(seventh: &[(&str, &str)], added: &str) -> String {
    let mut graph = format!("{PREFIXES}{added}\n");
    for number in 0..300u32 {
        let (region, letter) = (number % 60, char::from(b'A' + (number % 26) as u8));
        let west = if region % 2 == 0 { "-" } else { "" };
        let mut statements = [
            ("a", "ex:Item".to_owned()),
            ("rdfs:label", format!("'Item {number}'@en")),
            ("ex:code", format!("'{letter}X{:06}'", number * 3331)),
            ("ex:paper", format!("<https://doi.org/10.{}/{letter}{number}>", 1000 + number * 7)),
            ("ex:region", format!("ex:region{region}")),
            ("ex:longitude", format!("{west}{}.{}", 20 + 2 * region, number / 60)),
        ];
        for (predicate, object) in &mut statements {
            if let Some((_, other)) = seventh.iter().find(|(own, _)| own == predicate && number == 7) {
                *object = (*other).to_owned();
            }
            writeln!(graph, "ex:Item{number} {predicate} {object} .").unwrap();
        }
        writeln!(graph, "ex:region{region} a ex:Region .").unwrap();
    }
    graph
}

fn checked(dir: &Dir, graph: &str) -> Value {
    dir.json(&["check", dir.write("g.ttl", graph)])
}

fn only_finding(result: &Value) -> &Value {
    let [finding] = list(result, "findings") else { panic!("{:#}", result["findings"]) };
    finding
}

/// The kind, the predicate, its wrong value, and the start of the value that should replace it.
const SLIPS: [[&str; 4]; 12] = [
    ["white-space", "rdfs:label", "'Item 7 '@en", "\"Item 7\"@en"],
    ["language-tag", "rdfs:label", "'Item 7'@eng", "\"Item 7\"@en"],
    ["name", "rdfs:label", "'Itme 7'@en", ""],
    ["placeholder", "ex:code", "'TODO'", ""],
    ["format", "ex:code", "'HX23317'", ""],
    ["format", "ex:code", "'none given'", ""],
    ["format", "ex:paper", "<https://doi.org/https://doi.org/10.1049/H7>", "<https://doi.org/10.1049/H7>"],
    ["format", "ex:paper", "<https://papers.example/10.1049/H7>", ""],
    ["ill-formed", "ex:paper", "<https://doi.org/10.1049/H\\u00207>", ""],
    ["namespace", "ex:region", "<http://example.org#region7>", "<http://example.org/region7>"],
    ["namespace", "ex:region", "<http://exampel.org/region7>", "<http://example.org/region7>"],
    ["sign", "ex:longitude", "-34.0", "\"34.0\"^^"],
];

#[test]
fn each_slip_is_one_finding_with_no_advice_but_the_right_one() {
    let dir = Dir::new();
    assert_eq!(checked(&dir, &catalogue(&[], ""))["findings"], json!([]));
    for [kind, predicate, value, right] in SLIPS {
        let result = checked(&dir, &catalogue(&[(predicate, value)], ""));
        let finding = only_finding(&result);
        assert_eq!((kind_of(&result, finding), &finding["suspect"][0]), (kind, &json!(ex("Item7"))), "{finding:#}");
        let advised = finding["missing"][2].as_str().unwrap_or_default();
        assert!(advised.starts_with(right) && advised.is_empty() == right.is_empty(), "{finding:#}");
    }
}

#[test]
fn a_misnamed_record_is_one_finding() {
    let graph = catalogue(&[], "").replace("ex:Item7 ", "<http://example.org#Item7> ");
    let result = checked(&Dir::new(), &graph);
    assert_eq!((kind_of(&result, only_finding(&result)), &only_finding(&result)["count"]), ("namespace", &json!(6)));
}

#[test]
fn a_predicate_on_the_wrong_kind_of_node_is_the_suspect() {
    let result = checked(&Dir::new(), &catalogue(&[], "ex:region3 ex:code 'ZX000001' ."));
    let finding = only_finding(&result);
    assert_eq!((&finding["suspect"][1], &finding["missing"]), (&json!(ex("code")), &Value::Null), "{finding:#}");
}

#[test]
fn what_only_looks_like_a_slip_is_none() {
    let sound = "@prefix news: <http://example.org/news/> . <http://other.example/Thing> a ex:Item .
        ex:Item7 ex:group <news:comp.lang.rust> ; ex:separator ' ' ; ex:motto 'festina lente'@la, 'null'@de, 'ti'@x-own .
        ex:Retired a ex:Item ; owl:deprecated true ; ex:code 'AX000000' .";
    assert_eq!(checked(&Dir::new(), &catalogue(&[], sound))["findings"], json!([]));
}

#[test]
fn a_usual_value_and_a_usual_length_are_no_laws() {
    let mut graph = PREFIXES.to_owned();
    for number in 0..250 {
        let (month, day) = (1 + number / 25, 1 + number % 25 / 3);
        let (last_day, rooms) = if number == 7 { (day + 1, 4) } else { (day, 1) };
        let [start, end] = [day, last_day].map(|day| format!("'2020-{month:02}-{day:02}'^^xsd:date"));
        writeln!(graph, "ex:e{number} a ex:Event ; ex:start {start} ; ex:end {end} ; ex:rooms {rooms} .").unwrap();
    }
    assert_eq!(checked(&Dir::new(), &graph)["findings"], json!([]));
}

#[test]
fn the_table_shows_the_part_that_is_at_fault() {
    let dir = Dir::new();
    let long = "a remark that goes on for a good while before anything is wrong with it";
    let added = format!("ex:Item7 ex:remark '{long} ' ; ex:note '{long}'^^<http://www.w4.org/2001/XMLSchema#token> .");
    let table = dir.run(&["check", dir.write("g.ttl", catalogue(&[], &added))]).ok().out;
    assert_has(
        &table,
        &["wrong with it\"\n", "wrong with it \"\n", "^^xsd:token", "^^<http://www.w4.org/2001/XMLSchema#token>"],
    );
}

#[test]
fn a_value_is_not_moved_between_nodes_that_have_nothing_to_do_with_each_other() {
    let graph = catalogue(&[], "ex:Item9 ex:code 'ZX000001' .").replace("ex:Item7 ex:code 'HX023317' .", "");
    let result = checked(&Dir::new(), &graph);
    let advice: Vec<&Value> =
        list(&result, "findings").iter().map(|it| &it["missing"]).filter(|it| !it.is_null()).collect();
    assert_eq!(advice, [&json!([ex("Item7"), ex("code"), "?x"])]);
}

/// Orders with blank lines, of which some lack a part or have one twice. `label` names the blank nodes.
fn orders(label: &dyn Fn(usize) -> usize) -> Vec<String> {
    let line = |number: usize| {
        let (order, node) = (ex(&format!("order{}", number / 2)), format!("_:b{}", label(number)));
        let mut triples = vec![format!("{order} {} {node}", ex("line"))];
        for (part, lacking, doubled) in [("price", 97, 61), ("count", 41, 83), ("note", 11, 29), ("tax", 13, 150)] {
            let values = if number % lacking == 5 { 0 } else { 1 + usize::from(number % doubled == 9) };
            triples.extend((0..values).map(|it| format!("{node} {} \"{part} {}\"", ex(part), (number + it) % 23)));
        }
        triples.join(" .\n") + " .\n"
    };
    (0..601).map(line).collect()
}

#[test]
fn findings_do_not_depend_on_blank_labels_or_on_saving_the_rules() {
    let dir = Dir::new();
    let outline = |result: &Value| {
        let part = |triple: &Value| json!([triple[1], triple[2].as_str().filter(|term| !term.starts_with("_:"))]);
        let finding = |it: &Value| json!([it["level"], it["probability"], part(&it["missing"]), part(&it["suspect"])]);
        list(result, "findings").iter().map(finding).collect::<Vec<_>>()
    };
    let first = dir.json(&["check", dir.write("a.nt", orders(&|number| number).concat()), "--level", "unusual"]);
    assert!(outline(&first).len() > 50);
    let relabelled: String = orders(&|number| number * 277 % 601).into_iter().rev().collect();
    assert_eq!(outline(&dir.json(&["check", dir.write("b.nt", relabelled), "--level", "unusual"])), outline(&first));
    let again = dir.json(&["check", "a.nt", "--rules", dir.write("rules.json", first.to_string())]);
    assert_eq!(again["findings"], first["findings"]);
}

#[test]
fn exceptions_that_are_only_unusual_are_no_violations_of_the_shapes() {
    let dir = Dir::new();
    let library = concat!(env!("CARGO_MANIFEST_DIR"), "/data/library.nt");
    let (result, shapes) = (dir.json(&["check", library]), dir.run(&["check", library, "-f", "shacl"]).ok().out);
    let tendencies = list(&result, "rules").iter().filter(|rule| !rule["unusual"].is_null()).count();
    assert!(tendencies > 0);
    assert_eq!(shapes.matches("sh:severity sh:").count(), tendencies);
}

#[test]
fn a_class_may_have_the_label_of_a_property_but_not_that_of_another_class() {
    let vocabulary = |sort: &str| {
        let terms = (0..300)
            .map(|it| format!("ex:t{it} a owl:{} ; rdfs:label 'term {it}' .\n", ["Class", "ObjectProperty"][it % 2]));
        format!("{PREFIXES}{} ex:twin a owl:{sort} ; rdfs:label 'term 8' .", terms.collect::<String>())
    };
    let found = |sort: &str| number(&checked(&Dir::new(), &vocabulary(sort))["total_findings"]);
    assert_eq!([found("ObjectProperty"), found("Class")], [0.0, 1.0]);
}
