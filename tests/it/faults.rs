//! Each kind of error that `check` knows is found, alone, and a sound graph gives none.

use crate::support::*;
use rand::RngExt;
use serde_json::{Value, json};
use std::fmt::Write;

pub const PREFIXES: &str = "@prefix ex: <http://example.org/> . @prefix xsd: <http://www.w3.org/2001/XMLSchema#> .
@prefix skos: <http://www.w3.org/2004/02/skos/core#> . @prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .\n";

/// Painters with lives, towns in countries, and a tree of styles. Each statement is a line.
pub fn gallery() -> String {
    let mut rng = seeded(5);
    let mut graph = PREFIXES.to_owned() + "ex:oldStyle a ex:Style ; skos:prefLabel 'old'@en ; owl:deprecated true .\n";
    for style in 0..60 {
        writeln!(graph, "ex:style{style} a ex:Style .\nex:style{style} skos:prefLabel 'style {style}'@en .").unwrap();
        if style > 0 {
            writeln!(graph, "ex:style{style} skos:broader ex:style{} .", (style - 1) / 4).unwrap();
        }
    }
    for town in 0..80 {
        let (country, longitude) = (town % 5, 30 * (town % 5) + town / 5 - 60);
        writeln!(
            graph,
            "ex:town{town} a ex:Town ; ex:country ex:country{country} .\nex:country{country} a ex:Country ."
        )
        .unwrap();
        writeln!(graph, "ex:town{town} ex:longitude {longitude}.5 .").unwrap();
    }
    for painter in 0..240 {
        let born = rng.random_range(1700..1900);
        let statements = [
            "a ex:Painter".to_owned(),
            format!("ex:fullName 'Painter {painter}'"),
            format!("ex:born '{born}-0{}-1{}'^^xsd:date", 1 + painter % 9, painter % 10),
            format!("ex:died '{}-06-01'^^xsd:date", born + rng.random_range(25..90)),
            format!("ex:birthplace ex:town{}", if painter < 160 { painter % 80 } else { rng.random_range(0..80) }),
            format!("ex:style ex:style{}", rng.random_range(0..60)),
            format!("ex:status '{}'", ["attributed", "confirmed", "disputed"][rng.random_range(0..3)]),
            format!("ex:works ( ex:work{painter}a ex:work{painter}b )"),
        ];
        graph.extend(statements.map(|statement| format!("ex:p{painter} {statement} .\n")));
    }
    graph
}

/// The gallery without the line that starts with `gone`, and with `added`.
pub fn edited(gone: &str, added: &str) -> String {
    let graph = gallery();
    assert!(gone.is_empty() || graph.lines().filter(|line| line.starts_with(gone)).count() == 1, "{gone}");
    let kept = graph.lines().filter(|line| gone.is_empty() || !line.starts_with(gone));
    kept.chain([added]).collect::<Vec<_>>().join("\n")
}

pub fn kind_of<'a>(result: &'a Value, finding: &Value) -> &'a str {
    text(&list(result, "rules").iter().find(|rule| rule["id"] == finding["rule"]).unwrap()["kind"])
}

/// The kind and level of the finding, the line that goes, the one that comes, and a part of the finding's text.
const FAULTS: [[&str; 5]; 26] = [
    ["standard-term", "error", "", "ex:hex a owl:Datatype .", "rdfs:Datatype meant"],
    ["standard-term", "error", "", "ex:p7 rdfs:resource 'x' .", "attribute rdf:resource meant"],
    ["ill-typed", "error", "ex:p7 ex:born", "ex:p7 ex:born '1861-11-'^^xsd:date .", "no valid xsd:date"],
    ["ill-typed", "error", "", "ex:p7 ex:seen '2011-10-26T109:30:00'^^xsd:dateTime .", "T109:30"],
    ["standard-term", "error", "", "ex:p7 ex:seen '2011-10-26T09:30:00'^^xsd:dateTimes .", "xsd:dateTime meant"],
    ["standard-term", "error", "", "ex:style3 skos:defintion 'a style' .", "skos:definition meant"],
    ["standard-term", "error", "", "ex:p7 rdf:label 'Seven' .", "rdfs:label meant"],
    [
        "standard-term",
        "error",
        "",
        "ex:p7 <http://www.w3.org/2002/07/owlsameAs> <http://other.example/7> .",
        "not the namespace of OWL",
    ],
    [
        "standard-term",
        "error",
        "ex:style9 skos:pref",
        "ex:style9 <https://www.w3.org/2004/02/skos/core#prefLabel> 'nine'@en .",
        "namespace of SKOS",
    ],
    ["prefixed-name", "error", "ex:p7 a ", "ex:p7 a <ex:Painter> .", "is a prefixed name"],
    ["preferred-label", "error", "", "ex:style3 skos:prefLabel 'third'@en .", "2 preferred labels"],
    ["forked-list", "likely", "", "ex:cell rdf:first ex:a, ex:b ; rdf:rest rdf:nil .", "2 values of rdf:first"],
    ["encoding", "likely", "ex:p7 ex:fullName", "ex:p7 ex:fullName 'JÃ¼rgen Seven' .", "\"Jürgen\""],
    ["markup", "likely", "", "ex:p7 ex:note 'cut short</p>'^^rdf:HTML .", "</p>"],
    ["look-alike", "likely", "ex:p7 ex:fullName", "ex:p7 ex:fulName 'Painter 7' .", "looks like ex:fullName"],
    ["look-alike", "likely", "ex:p7 a ", "ex:p7 a <https://example.org/Painter> .", "looks like ex:Painter"],
    ["look-alike", "likely", "ex:p7 ex:status", "ex:p7 ex:status 'Confirmed' .", "looks like \"confirmed\""],
    ["deprecated", "likely", "ex:p7 ex:style", "ex:p7 ex:style ex:oldStyle .", "is deprecated"],
    ["datatype", "likely", "ex:p7 ex:fullName", "ex:p7 ex:fullName 7 .", "xsd:integer"],
    ["datatype", "likely", "ex:p7 ex:birthplace", "ex:p7 ex:birthplace 'Town 7' .", "a link to a node"],
    ["language", "likely", "ex:style9 skos:pref", "ex:style9 skos:prefLabel 'nine' .", "no language tag"],
    ["undefined", "likely", "ex:p7 ex:birthplace", "ex:p7 ex:birthplace ex:atlantis .", "not defined"],
    ["outlier", "likely", "ex:p7 ex:died", "ex:p7 ex:died '9999-12-31'^^xsd:date .", "far from"],
    [
        "local-outlier",
        "likely",
        "ex:town40 ex:longitude",
        "ex:town40 ex:longitude 22.5 .",
        "most others of ex:country0",
    ],
    ["order", "likely", "ex:p7 ex:died", "ex:p7 ex:died '1699-06-01'^^xsd:date .", "is after its “died”"],
    ["ring", "likely", "", "ex:style1 skos:broader ex:style21 .", "ring through"],
];

#[test]
fn each_fault_is_one_finding_that_names_its_triple() {
    let dir = Dir::new();
    assert_eq!(dir.json(&["check", dir.write("sound.ttl", gallery())])["findings"], json!([]));
    for [kind, level, gone, added, said] in FAULTS {
        let result = dir.json(&["check", dir.write("faulty.ttl", edited(gone, added))]);
        let [finding] = list(&result, "findings") else { panic!("{added}: {:#}", result["findings"]) };
        assert_eq!((kind_of(&result, finding), text(&finding["level"])), (kind, level), "{finding:#}");
        assert_has(text(&finding["text"]), &[said]);
        assert_eq!(finding["suspect"][0], ex(&added[3..added.find(' ').unwrap()]), "{finding:#}");
    }
}

#[test]
fn a_link_to_the_wrong_class_is_blamed_and_not_the_class() {
    let dir = Dir::new();
    let result = dir.json(&["check", dir.write("g.ttl", edited("ex:p7 ex:birthplace", "ex:p7 ex:birthplace ex:p8 ."))]);
    let [finding] = list(&result, "findings") else { panic!("{:#}", result["findings"]) };
    assert_eq!(
        (&finding["suspect"], &finding["missing"]),
        (&json!([ex("p7"), ex("birthplace"), ex("p8")]), &Value::Null)
    );
}

/// The kind and level of each finding in a few statements.
fn levels(statements: &str) -> Vec<String> {
    let dir = Dir::new();
    let result = dir.json(&["check", dir.write("g.ttl", PREFIXES.to_owned() + statements)]);
    list(&result, "findings").iter().map(|it| format!("{} {}", kind_of(&result, it), text(&it["level"]))).collect()
}

#[test]
fn a_prefix_of_the_file_may_be_a_scheme_too() {
    let prefixes = "@prefix swh: <http://example.org/swh/> . @prefix pkg: <http://example.org/pkg/> . ";
    assert!(levels(&format!("{prefixes} ex:a ex:id <swh:1:cnt:94a9>, <pkg:cargo/serde@1.0.0> .")).is_empty());
    assert_eq!(levels(&format!("{prefixes} ex:a ex:id <pkg:serde> .")), ["prefixed-name likely"]);
    assert_eq!(levels(&format!("{prefixes} pkg:serde ex:id <pkg:serde> .")), ["prefixed-name error"]);
    assert_eq!(levels("ex:a <foaf:name> 'A' ."), ["prefixed-name error"]);
}

#[test]
fn what_the_standards_allow_is_no_finding() {
    assert!(levels("ex:a ex:follows rdf:version-1.2, xsd:int.maxInclusive .").is_empty());
    assert_eq!(levels("ex:a ex:follows xsd:int.largest ."), ["standard-term error"]);
    let note = |class: &str| levels(&format!("ex:p a owl:ObjectProperty . ex:note a owl:{class} ; rdfs:domain ex:p ."));
    assert!(note("AnnotationProperty").is_empty());
    assert_eq!(note("DatatypeProperty"), ["wrong-sort likely"]);
}

#[test]
fn a_functional_property_may_have_one_value_under_several_names() {
    let values = |statements: &str| levels(&format!("ex:one a owl:FunctionalProperty . ex:x ex:one {statements} ."));
    assert!(values("'a', 'a'^^xsd:token").is_empty());
    assert!(values("ex:a, ex:c . ex:a owl:sameAs ex:b . ex:c owl:sameAs ex:b").is_empty());
    assert_eq!(values("'a', 'b'^^xsd:token"), ["functional likely"]);
    assert_eq!(values("ex:a, ex:c . ex:a owl:sameAs ex:b"), ["functional likely"]);
}

#[test]
fn what_only_looks_wrong_is_no_finding() {
    let dir = Dir::new();
    let sound = "ex:p7 ex:count 123456789012345678901234567890123456789012345 ; ex:era '-123456789-01-01'^^xsd:date ;
        ex:remark 'IRMÃ” déjà\u{a0}» São' ; ex:list [ rdf:_12 ex:a ] ; ex:at <geo:52.1,4.3> ; ex:note '<p>a<br>b<!-- </div> -->'^^rdf:HTML .
        ex:style3 skos:prefLabel 'dritter'@de . ex:me a owl:Ontology ; owl:imports <http://www.w3.org/2004/02/skos/core> .";
    assert_eq!(dir.json(&["check", dir.write("g.ttl", edited("", sound))])["findings"], json!([]));
}

/// Skewed counts, optional fields, shared values, a tree, small classes and deprecated records.
fn sound_graph(seed: u64) -> String {
    let mut rng = seeded(seed);
    let mut graph = PREFIXES.to_owned();
    let skewed = |rng: &mut Rng, range: f64| (range * rng.random::<f64>().powi(3)) as usize;
    for unit in 0..150 {
        writeln!(graph, "ex:u{unit} a ex:{} ; rdfs:label 'unit {unit}' .", if unit < 4 { "Board" } else { "Unit" })
            .unwrap();
        if unit > 0 {
            writeln!(graph, "ex:u{unit} ex:within ex:u{} .", rng.random_range(0..unit)).unwrap();
        }
    }
    for person in 0..1500 {
        let (year, day) = (rng.random_range(1940..2000), rng.random_range(10..29));
        writeln!(graph, "ex:m{person} a ex:Member ; ex:unit ex:u{} .", skewed(&mut rng, 150.0)).unwrap();
        if person % 200 == 0 {
            writeln!(graph, "ex:m{person} owl:deprecated true .").unwrap();
            continue;
        }
        writeln!(graph, "ex:m{person} ex:born '{year}-0{}-{day}'^^xsd:date .", rng.random_range(1..10)).unwrap();
        writeln!(graph, "ex:m{person} ex:income {:.0} .", 1000.0 / rng.random::<f64>().powf(0.8)).unwrap();
        for (field, share) in [("phone", 0.97), ("mail", 0.9), ("fax", 0.4), ("title", 0.99)] {
            if rng.random_bool(share) {
                writeln!(graph, "ex:m{person} ex:{field} '{field} {person}' .").unwrap();
            }
        }
        for prize in (0..).take_while(|&prize| prize == 0 || rng.random_bool(0.04)) {
            writeln!(graph, "ex:m{person} ex:prize ex:z{person}-{prize} . ex:z{person}-{prize} a ex:Prize .").unwrap();
        }
    }
    graph
}

#[test]
fn sound_graphs_give_at_most_one_finding_in_a_thousand_triples() {
    let dir = Dir::new();
    for seed in 0..4 {
        let result = dir.json(&["check", dir.write("g.ttl", sound_graph(seed))]);
        let allowed = number(&result["graph"]["triples"]) / 1000.0;
        assert!(number(&result["total_findings"]) <= allowed, "{:#}", result["findings"]);
        assert!(number(&result["weaker_findings"]) > 5.0 * allowed);
        let all = dir.json(&words("check g.ttl --level unusual"));
        assert!(list(&all, "findings").iter().all(|finding| finding["suspect"][2] != ex("Member")));
    }
}

#[test]
fn without_classes_the_links_that_do_not_fit_come_first() {
    let (dir, mut rng) = (Dir::new(), seeded(1));
    let relations = [
        ("actsIn", "person", "film"),
        ("bornIn", "person", "town"),
        ("setIn", "film", "town"),
        ("knows", "person", "person"),
    ];
    let mut line = |(relation, from, to): (&str, &str, &str)| {
        let [from, to] = [from, to].map(|kind| ex(&format!("{kind}{}", rng.random_range(0..1000))));
        format!("{from} {} {to} .\n", ex(relation))
    };
    let sound: String = (0..16_000).map(|place| line(relations[place % 4])).collect();
    assert_eq!(dir.json(&["check", dir.write("sound.nt", &sound)])["total_findings"], 0);

    let mistakes = [
        ("bornIn", "film", "town"),
        ("actsIn", "town", "person"),
        ("knows", "film", "town"),
        ("setIn", "town", "film"),
    ];
    let wrong: String = (0..80).map(|place| line(mistakes[place % 4])).collect();
    let result = dir.json(&["check", dir.write("noisy.nt", sound + &wrong), "--level", "unusual"]);
    let suspects = list(&result, "findings").iter().filter(|finding| !finding["suspect"].is_null()).take(60);
    let is_wrong =
        |finding: &&Value| wrong.contains(&list(finding, "suspect").iter().map(text).collect::<Vec<_>>().join(" "));
    let hits: Vec<&Value> = suspects.filter(is_wrong).collect();
    assert!(hits.len() >= 54, "{}", hits.len());
    assert!(hits.iter().all(|finding| kind_of(&result, finding) == "misfit" && text(&finding["text"]).len() > 40));
}

#[test]
#[ignore = "needs the reference data"]
fn reported_faults_are_found_and_their_clean_twins_are_quiet() {
    let dir = Dir::new();
    let cases = ["faults", "more", "third"]
        .map(|name| std::fs::read_to_string(data(&format!("faults/{name}.jsonl"))).unwrap())
        .concat();
    assert!(cases.lines().count() >= 32);
    for case in cases.lines().map(|line| serde_json::from_str::<Value>(line).unwrap()) {
        let [result, clean] =
            ["input", "clean"].map(|file| dir.json(&["check", &data(&format!("faults/{}", text(&case[file])))]));
        let findings = list(&result, "findings");
        for names in list(&case, "names") {
            let is_named =
                |name: &Value| findings.iter().any(|finding| finding.to_string().contains(&name.to_string()));
            assert!(names.as_array().unwrap().iter().any(is_named), "{names}");
        }
        assert!(case["suspect"].is_null() || findings.iter().any(|finding| finding["suspect"] == case["suspect"]));
        for harmful in case["not_missing"].as_array().into_iter().flatten() {
            let is_advised = |finding: &Value| finding["missing"].as_array().is_some_and(|it| it.contains(harmful));
            assert!(!findings.iter().any(is_advised), "{case}");
        }
        assert!(findings.len() <= 2 * list(&case, "names").len() + 1 && clean["total_findings"] == 0, "{case}");
    }
}

#[test]
#[ignore = "needs the reference data"]
fn the_known_errors_of_real_graphs_are_among_the_first_hundred() {
    let first = |name: &str| Dir::new().json(&["check", &data(&format!("data/{name}.nt.gz")), "--top", "100"]);
    let triples_under = |result: &Value, kind: &str| -> f64 {
        list(result, "findings").iter().filter(|it| kind_of(result, it) == kind).map(|it| number(&it["count"])).sum()
    };
    assert_eq!(triples_under(&first("amon-carter"), "ill-typed"), 9344.0);
    assert!(triples_under(&first("aifb"), "encoding") >= 347.0);
    assert_has(&first("dogfood")["findings"].to_string(), &["T109:30", "frardfs:labelnk"]);
}
