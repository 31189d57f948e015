//! Which findings a check keeps: levels, groups, baselines and topics. Also the thresholds of its rules.

use crate::faults::{edited, gallery, kind_of};
use crate::support::*;
use serde_json::{Value, json};

fn bad_dates(painters: std::ops::Range<usize>) -> String {
    painters.map(|painter| format!("ex:p{painter} ex:seen '19{painter}-'^^xsd:date .\n")).collect()
}

#[test]
fn a_repeated_fault_is_one_finding_and_levels_filter() {
    let dir = Dir::new();
    dir.write("g.ttl", edited("ex:p7 ex:fullName", &bad_dates(10..40)));
    let counts = |flags: &str| {
        let result = dir.json(&words(&format!("check g.ttl {flags}")));
        assert_eq!(list(&result, "findings").len() as f64, number(&result["total_findings"]));
        list(&result, "findings").iter().map(|finding| number(&finding["count"]) as u64).collect::<Vec<_>>()
    };
    assert_eq!(counts("--level likely"), [30, 1]);
    assert_eq!(counts("--level error"), [30]);
    assert_eq!(counts("--level error --ungrouped"), [1; 30]);
    assert_eq!(counts("--about ex:fullName"), [1]);
    assert_eq!(counts("--about ex:Painter"), [30, 1]);
    assert!(counts("--about ex:Town").is_empty() && counts("--level unusual").len() > 2);
    assert_has(&dir.run(&words("check g.ttl")).ok().out, &["30 triples have this fault", "--level unusual"]);
    dir.write("ten.ttl", edited("", &bad_dates(10..20)));
    assert_eq!(dir.json(&words("check ten.ttl"))["total_findings"], 10);
}

#[test]
fn a_baseline_accepts_old_findings_and_one_fix_hides_no_new_fault() {
    let dir = Dir::new();
    let blank = |label: &str| format!("_:{label} rdf:first ex:a, ex:b ; rdf:rest rdf:nil .\n");
    dir.write("old.ttl", edited("ex:p7 ex:fullName", &(bad_dates(10..40) + &blank("x"))));
    dir.run(&words("check old.ttl --top 1 -o accepted.json")).ok();
    let gate = |graph: String, baseline: &str| {
        dir.write("new.ttl", graph);
        let run = dir.run(&words(&format!("check new.ttl --baseline {baseline} --fail-above 0 -o next.json")));
        (run.status, dir.read_json("next.json"))
    };
    let (status, same) = gate(edited("ex:p7 ex:fullName", &(blank("renamed") + &bad_dates(10..40))), "accepted.json");
    assert_eq!((status, &same["accepted_findings"]), (Some(0), &json!(3)));
    // What a baseline has accepted, the next one accepts too.
    dir.write("chained.json", same.to_string());
    for baseline in ["accepted.json", "chained.json"] {
        let (status, result) = gate(edited("ex:p8 ex:fullName", &bad_dates(11..41)), baseline);
        let nodes: Vec<&str> = list(&result, "findings").iter().map(|finding| text(&finding["node"])).collect();
        assert_eq!((status, nodes), (Some(3), vec![ex("p40").as_str(), ex("p8").as_str()]));
    }
    dir.run(&["check", "old.ttl", "--baseline", &released("search.json")]).fails(1, &["search.json", "no findings"]);
    dir.run(&words("check old.ttl --baseline accepted.json -o accepted.json")).fails(2, &["is the input"]);
}

#[test]
fn saved_rules_of_every_kind_gate_a_later_graph() {
    let dir = Dir::new();
    dir.run(&["check", dir.write("old.ttl", gallery()), "-o", "rules.json"]).ok();
    let faults =
        "ex:p7 ex:died '9999-12-31'^^xsd:date . ex:p8 ex:seen 'x'^^xsd:int . ex:style1 skos:broader ex:style21 .";
    let result = dir.json(&["check", dir.write("new.ttl", edited("ex:p7 ex:died", faults)), "--rules", "rules.json"]);
    let kinds: Vec<&str> = list(&result, "findings").iter().map(|finding| kind_of(&result, finding)).collect();
    assert!(["ill-typed", "outlier", "ring"].iter().all(|kind| kinds.contains(kind)), "{kinds:?}");
    assert_eq!(dir.json(&words("check EXAMPLE --rules rules.json --level error"))["total_findings"], 0);

    let rules = dir.read_json("rules.json");
    for (place, rule) in
        list(&rules, "rules").iter().enumerate().filter(|(_, rule)| !rule["terms"].is_null()).step_by(4)
    {
        for (field, forged) in
            [("terms", json!([])), ("terms", json!(["<a:b> } DROP"])), ("if", json!([])), ("kind", json!("new"))]
        {
            let mut edited = rules.clone();
            edited["rules"][place][field] = forged;
            dir.run(&["report", dir.write("forged.json", edited.to_string())])
                .fails(1, &[&format!("rule {}", rule["id"])]);
        }
    }
}

#[test]
fn deleting_a_rule_takes_its_findings_out_of_the_count() {
    let dir = Dir::new();
    let mut result = dir.json(&words("check EXAMPLE --top 3"));
    let gone = list(&result, "rules").iter().find(|rule| rule["findings"] == 2).unwrap()["id"].clone();
    result["rules"].as_array_mut().unwrap().retain(|rule| rule["id"] != gone);
    assert_eq!(dir.json(&["report", dir.write("fewer.json", result.to_string())])["total_findings"], 2);
}

fn records(count: usize, statements: impl Fn(usize) -> String) -> String {
    let lines =
        (0..count).map(|place| format!("ex:r{place} {} .\nex:o{place} ex:other {place} .\n", statements(place)));
    "@prefix ex: <http://example.org/> .\n".to_owned() + &lines.collect::<String>()
}

fn rules_on<'a>(result: &'a Value, term: &str) -> Vec<&'a Value> {
    list(result, "rules").iter().filter(|rule| rule["then"].to_string().contains(&ex(term))).collect()
}

#[test]
fn no_rule_is_below_the_confidence_that_was_asked_for() {
    let dir = Dir::new();
    // One in eight has no code, and one in eight has two.
    let codes = |place: usize| {
        (0..[0, 2, 1, 1, 1, 1, 1, 1][place % 8]).map(|n| format!("; ex:code 'c{place}-{n}'")).collect::<String>()
    };
    dir.write("g.ttl", records(2000, |place| format!("a ex:Item {}", codes(place))));
    let result = dir.json(&words("check g.ttl"));
    assert!(!rules_on(&result, "code").is_empty());
    assert!(list(&result, "rules").iter().all(|rule| number(&rule["confidence"]) >= 0.85), "{:#}", result["rules"]);
}

#[test]
fn a_value_is_seen_however_many_come_before_it() {
    let dir = Dir::new();
    let tags =
        |place: usize| (0..40).map(|n| format!("ex:a{}", (place * 7 + n * n) % 300)).collect::<Vec<_>>().join(", ");
    dir.write(
        "g.ttl",
        records(200, |place| format!("a ex:Item ; ex:tag {}{}", tags(place), if place == 9 { "" } else { ", ex:zz" })),
    );
    let result = dir.json(&words("check g.ttl"));
    assert!(
        list(&result, "findings").iter().any(|finding| finding["missing"] == json!([ex("r9"), ex("tag"), ex("zz")]))
    );
}

#[test]
fn a_habit_counts_nodes_and_not_triples() {
    let dir = Dir::new();
    // The ten drafts have no date, and five notes each.
    let rest = |place: usize| {
        if place < 10 { "ex:note 'a', 'b', 'c', 'd', 'e'".to_owned() } else { format!("ex:date 'd{place}'") }
    };
    dir.write("g.ttl", records(30_000, |place| format!("a ex:Item ; {}", rest(place))));
    let result = dir.json(&words("check g.ttl --level unusual"));
    let drafts: Vec<&Value> =
        list(&result, "findings").iter().filter(|finding| finding["missing"][1] == ex("date")).collect();
    assert!(
        drafts.len() == 10
            && drafts.iter().all(|finding| finding["level"] == "unusual" && number(&finding["bits"]) < 1.0)
    );
}

#[test]
#[ignore = "needs Python with pySHACL"]
fn pyshacl_finds_the_faults_of_values_by_the_shapes_of_the_sound_graph() {
    let dir = Dir::new();
    dir.run(&["check", dir.write("sound.ttl", gallery()), "-o", "rules.json"]).ok();
    let mut rules = dir.read_json("rules.json");
    rules["rules"].as_array_mut().unwrap().retain(|rule| list(rule, "then").is_empty());
    dir.run(&["report", dir.write("values.json", rules.to_string()), "-o", "shapes.ttl"]).ok();
    assert_has(&dir.program("pyshacl", &["--metashacl", "-s", "shapes.ttl", "sound.ttl"]).out, &["Conforms: True"]);

    let faults = "ex:style3 skos:prefLabel 'third'@en, 'plain' . ex:cell rdf:first ex:a, ex:b . ex:p1 ex:fullName 1 .
        ex:p2 ex:birthplace ex:p3, ex:atlantis . ex:town1 ex:longitude 1000000000000.5 . ex:p4 ex:died '1600-01-01'^^xsd:date .
        ex:style1 skos:broader ex:style21 .";
    let report = dir.program("pyshacl", &["-s", "shapes.ttl", dir.write("faulty.ttl", edited("", faults))]).out;
    for kind in
        ["preferred-label", "language", "forked-list", "datatype", "class", "undefined", "outlier", "order", "ring"]
    {
        let mut own = list(&rules, "rules").iter().filter(|rule| rule["kind"] == kind);
        assert!(own.any(|rule| report.contains(&format!("Message: {}", text(&rule["text"])))), "{kind}: {report}");
    }
}
