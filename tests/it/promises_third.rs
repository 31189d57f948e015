//! The flags, public items and stored files of the third release. Add to these tests; never change them.

use crate::promises::keeps;
use crate::support::*;
use serde_json::Value;

fn stored(name: &str) -> Value {
    serde_json::from_slice(&std::fs::read(released(name)).unwrap()).unwrap()
}

#[test]
fn its_results_open_whole_in_every_format() {
    let dir = Dir::new();
    for (name, formats) in [
        ("third/schema.json", "table csv html dot mermaid shacl"),
        ("third/baseline.json", "table csv html shacl"),
        ("third/search.json", "table csv html dot latex sparql"),
    ] {
        assert!(keeps(&stored(name), &dir.json(&["report", &released(name)])), "{name}");
        for format in words(formats) {
            assert_has(&dir.run(&["report", &released(name), "-f", format]).ok().out, &["author"]);
        }
    }
    let (old, new) = (stored("third/schema.json"), dir.json(&["schema", EXAMPLE]));
    assert!(keeps(&old["classes"], &new["classes"]) && keeps(&old["triangles"], &new["triangles"]));
}

#[test]
fn its_baseline_accepts_the_findings_that_it_lists_and_those_that_it_does_not() {
    let old = stored("third/baseline.json");
    assert!(list(&old, "findings").len() == 2 && old["total_findings"] == 4);
    let new = Dir::new().json(&["check", EXAMPLE, "--baseline", &released("third/baseline.json"), "--fail-above", "0"]);
    assert!(new["total_findings"] == 0 && new["accepted_findings"] == 4);
}

#[test]
fn its_samples_are_still_known_as_samples() {
    let dir = Dir::new();
    let (old, new) = (stored("third/stats.json"), dir.json(&["stats", &released("third/sample.nt")]));
    assert!(keeps(&old["sample"], &new["sample"]) && old["graph"]["fingerprint"] == new["graph"]["fingerprint"]);
    for name in ["third/sample.nt", "third/sample.motive"] {
        let result = dir.json(&["check", &released(name)]);
        assert!(result["settings"]["sample"]["statements"] == 2399 && result["total_findings"] == 0, "{name}");
    }
}

#[test]
fn its_flags_work() {
    let dir = Dir::new();
    dir.write("g.csv", crate::tables::table("a,b,c", "{h},{r},{t}"));
    dir.write("c.json", r#"{"@context": {"p": "a:p"}}"#);
    dir.write("names.tsv", "author\twritten by");
    let load = "g.csv --input-format table --encoding latin1 --strict --skip-invalid --ignore-predicate :livesIn --prefix t=a: \
                --header yes --delimiter comma --columns head=a,relation=2,tail=c --with g.csv --context c:=c.json \
                --labels names.tsv --language de --type-predicate :author";
    let (null, about) = ("--null relations", "--about :author");
    let lines = [
        format!("stats {load}"),
        format!("score {load} {null} ?a?p?b"),
        format!("search {load} {null} {about} --iterations 2"),
        format!("summarize {load} {null} --time 50ms"),
        format!("instances {load} {null} ?a?p?b"),
        format!("check {load} --output base.json"),
        format!("check {load} {about} --level unusual --ungrouped --baseline base.json --shacl-core -f shacl"),
        format!("index {load} --output g.motive"),
        format!("schema {load} {about} --all --plain --format json --output model.json"),
        "report model.json --all --shacl-core -o model.ttl -o model.mmd -o -".to_owned(),
        format!("sample {load} {about} --triples 20 --seed 1 --timeout 1m --output part.nt"),
        format!("experiment planted --nodes 50 --triples 90 --relations 3 --instances 5 {null} --iterations 2"),
        format!("experiment real {load} {null} --iterations 2"),
    ]
    .map(|line| line + " --threads 1 --quiet");
    for line in &lines {
        dir.run(&words(line)).ok();
    }
    crate::promises::assert_all_flags_used("third/flags.txt", &lines);
}

#[test]
fn its_items_of_the_library_work() -> Result<(), motive::Error> {
    use motive::result::{
        Class, Counts, Finding, Incoming, Level, Mark, Property, Report, Rule, Target, TermCount, Triangle,
    };
    use motive::*;
    use std::collections::BTreeMap;
    use std::path::{Path, PathBuf};

    let mut loading = LoadOptions::default();
    loading.type_predicates = vec!["rdf:type".to_owned()];
    let mut sampling = SampleOptions::default();
    (sampling.triples, sampling.seed, sampling.about) = (100usize, 1u64, Vec::<String>::new());
    (sampling.timeout, sampling.certificates) = (std::time::Duration::from_secs(9), None::<PathBuf>);
    let _: [Secret; 2] = [Secret::basic("user", "password"), Secret::bearer("token")];
    sampling.authorization = None::<Secret>;
    assert!(!SampleOptions::is_endpoint(Path::new(EXAMPLE)));
    let part: Graph = sample(&[EXAMPLE], &loading, &sampling, &())?;
    let about_sample: Option<Value> = Stats::new(&part, 1).sample;
    assert!(about_sample.is_some());

    let graph = load(EXAMPLE, &loading, &())?;
    let mut searching = SearchOptions::default();
    (searching.about, searching.scope.matching.null) = (vec!["ex:Book".to_owned()], NullModel::Relations);
    searching.check()?;
    assert_eq!([NullModel::Degrees, NullModel::Relations].map(NullModel::name), ["degrees", "relations"]);

    let mut modelling = SchemaOptions::default();
    modelling.about = Vec::<String>::new();
    let model: Report = schema(&graph, &modelling, &())?;
    let mut style = Style::default();
    (style.all, style.shacl_core) = (true, true);
    let _: Vec<String> = Format::Shacl.warnings(&model, style);
    assert!(Format::Mermaid.render(&model, style).contains("classDiagram"));
    for Triangle { pattern, triples, paths, closed, .. } in model.triangles.unwrap() {
        let _: (String, Vec<[String; 3]>, [u64; 2]) = (pattern, triples, [paths, closed]);
    }
    let class: Class = model.classes.unwrap().remove(0);
    let _: (u64, Option<String>, String, Vec<String>) = (class.id, class.term, class.name, class.adds);
    let _: ([Option<u64>; 2], [bool; 2]) = ([class.parent, class.folded_into], [class.auxiliary, class.subclasses]);
    let _: Option<Counts> = class.with_subclasses;
    for Incoming { predicate, nodes, triples, .. } in class.incoming {
        let _: (String, [u64; 2]) = (predicate, [nodes, triples]);
    }
    for Mark { predicate, incoming, .. } in class.marks {
        let _: (String, bool) = (predicate, incoming);
    }
    let Counts { nodes, mut properties, items, .. } = class.counts;
    let (property, _): (Property, Option<Property>) = (properties.remove(0), items);
    let Property { triples, min, max, several, iris, blank_nodes, literals, ill_typed, exotic, .. } = property;
    let _: [u64; 11] =
        [nodes, property.nodes, triples, min, max, several, iris, blank_nodes, literals, ill_typed, exotic];
    let _: ([String; 2], Vec<TermCount>) = ([property.predicate, property.example], property.kinds);
    let _: (BTreeMap<String, u64>, Option<[String; 2]>) = (property.languages, property.range);
    let _: (Option<String>, Vec<String>) = (property.inverse, property.parallel);
    for Target { term, class, name, count, .. } in property.targets.into_iter().chain(property.list_items) {
        let _: (Option<String>, Option<u64>, String, u64) = (term, class, name, count);
    }

    let mut checking = CheckOptions::default();
    (checking.level, checking.ungrouped, checking.about) = (Some(Level::Unusual), true, Vec::<String>::new());
    checking.baseline = None::<(String, Report)>;
    let Report { rules, findings, weaker_findings, accepted_findings, unlisted, .. } = check(&graph, &checking, &())?;
    let _: ([Option<u64>; 2], String) = ([weaker_findings, accepted_findings], unlisted);
    let Rule { kind, terms, bounds, classes, .. } = rules.unwrap().remove(0);
    let _: (String, Vec<String>, Option<[f64; 2]>, BTreeMap<String, String>) = (kind, terms, bounds, classes);
    let Finding { level, probability, text, count, .. } = findings.unwrap().remove(0);
    let _: (Level, Option<f64>, String, u64) = (level, probability, text, count);
    assert_eq!([Level::Error, Level::Likely, Level::Unusual].map(Level::name), ["error", "likely", "unusual"]);
    Ok(())
}

#[test]
fn its_baseline_accepts_a_fault_that_it_explained_by_another_edit() {
    let dir = Dir::new();
    let stored = released("third/moved.json");
    let result = dir.json(&["check", &released("third/moved.ttl"), "--rules", &stored, "--baseline", &stored]);
    assert_eq!([&result["total_findings"], &result["accepted_findings"]], [0, 2]);
}
