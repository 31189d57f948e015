//! `motive schema`: its counts, groups and folding, and its formats.

use crate::support::*;
use serde_json::{Value, json};

const PREFIXES: &str = "@prefix ex: <http://example.org/> . @prefix xsd: <http://www.w3.org/2001/XMLSchema#> .
@prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .\n";

/// Countries and their cities, with two names for one class, an idle subclass, lists, and a few irregular nodes.
pub fn atlas() -> String {
    let mut graph = PREFIXES.to_owned() + "ex:Port rdfs:subClassOf ex:City .\n";
    for n in 0..30 {
        let [a, b] = [4 * n, 4 * n + 1];
        graph += &format!("ex:land{n} a ex:Country, ex:State ; ex:name 'Land {n}'@en, 'Land {n}'@de .\n");
        graph += &format!(
            "ex:land{n} ex:tour (ex:city{a} ex:city{b}) ; ex:ranking [ rdf:_1 ex:city{a} ; rdf:_2 ex:city{b} ] .\n"
        );
    }
    for n in 0..120 {
        let (land, people, year) = (n / 4, 1000 + 7 * n, 1200 + n);
        graph += &format!("ex:city{n} a ex:City ; ex:country ex:land{land} ; ex:district ex:part{land} .\n");
        graph +=
            &format!("ex:land{land} ex:city ex:city{n} . ex:part{land} a ex:District ; ex:within ex:land{land} .\n");
        if n > 0 {
            graph += &format!("ex:city{n} ex:population {people} .\n");
        }
        if n % 3 == 0 {
            graph += &format!("ex:city{n} ex:founded '{year}-05-01'^^xsd:date .\n");
        }
        if n % 5 == 0 {
            graph += &format!("ex:city{n} a ex:Port .\n");
        }
    }
    graph
}

fn class<'a>(result: &'a Value, name: &str) -> &'a Value {
    let found = list(result, "classes").iter().find(|class| class["term"] == ex(name));
    found.unwrap_or_else(|| panic!("no class {name}"))
}

fn property<'a>(class: &'a Value, name: &str) -> &'a Value {
    list(class, "properties").iter().find(|property| property["predicate"] == ex(name)).unwrap()
}

#[test]
fn a_class_has_its_counts_kinds_ranges_and_inverses() {
    let dir = Dir::new();
    let result = dir.json(&["schema", dir.write("atlas.ttl", atlas())]);
    let (city, country) = (class(&result, "City"), class(&result, "Country"));
    assert_eq!((&city["nodes"], &city["name"]), (&json!(120), &json!("city")));
    let counts = |property: &Value| ["nodes", "triples", "min", "max"].map(|field| number(&property[field]) as u64);
    assert_eq!(counts(property(city, "population")), [119, 119, 0, 1]);
    assert_eq!(counts(property(country, "city")), [30, 120, 4, 4]);
    assert_eq!(
        property(country, "city")["kinds"],
        json!([{"term": ex("City"), "count": 120}, {"term": ex("Port"), "count": 24}])
    );
    assert_eq!(property(country, "name")["languages"], json!({"de": 30, "en": 30}));
    assert_has(&property(city, "population")["range"].to_string(), &["1007", "1833"]);
    assert_has(&property(city, "founded")["range"].to_string(), &["1200-05-01", "1317-05-01"]);
    assert_eq!(property(city, "country")["inverse"], ex("city"));
    assert_eq!(property(city, "district")["inverse"], Value::Null);
}

#[test]
fn equal_classes_idle_subclasses_and_lists_are_folded_but_stay_in_the_json() {
    let dir = Dir::new();
    let table = dir.run(&["schema", dir.write("atlas.ttl", atlas()), "-o", "r.json", "-o", "-"]).ok().out;
    let result = dir.read_json("r.json");
    assert_eq!(class(&result, "Port")["folded_into"], class(&result, "City")["id"]);
    assert_eq!(class(&result, "State")["folded_into"], class(&result, "Country")["id"]);
    assert_has(&table, &["also State", "with Port (24)", "list of City", "rdf:_1, rdf:_2, …"]);
    assert!(!table.contains("rdf:rest"), "{table}");
}

#[test]
fn each_triangle_pastes_into_score() {
    let dir = Dir::new();
    let result = dir.json(&["schema", dir.write("atlas.ttl", atlas())]);
    let triangles = list(&result, "triangles");
    assert!(triangles.iter().any(|triangle| text(&triangle["pattern"]).contains("within")), "{triangles:?}");
    for triangle in triangles {
        let scored = dir.json(&["score", "atlas.ttl", text(&triangle["pattern"])]);
        assert_eq!(scored["motifs"][0]["frequency"], triangle["closed"]);
    }
}

#[test]
fn the_nodes_of_a_table_fall_into_groups_and_those_of_a_random_graph_do_not() {
    let dir = Dir::new();
    let mut rows = String::new();
    for n in 0..300 {
        rows += &format!("p{n}\tcitizenship\tc{}\np{n}\toccupation\to{}\n", n % 20, n % 25);
        rows += &format!("f{}\tcast\tp{n}\nf{0}\tgenre\tg{}\n", n / 3, n / 3 % 21);
    }
    let result = dir.json(&["schema", dir.write("films.tsv", rows)]);
    let groups: Vec<(&str, f64)> =
        list(&result, "classes").iter().map(|group| (text(&group["name"]), number(&group["nodes"]))).collect();
    assert!(list(&result, "classes").iter().all(|group| group["term"].is_null()));
    assert_eq!(groups[0], ("cast", 300.0));
    assert!(groups[1].1 == 100.0 && groups.contains(&("citizenship", 20.0)), "{groups:?}");

    dir.run(&words("generate --nodes 2000 --triples 20000 --relations 6 -o random.nt")).ok();
    assert_eq!(list(&dir.json(&words("schema random.nt")), "classes").len(), 1);
}

#[test]
fn the_table_fits_a_screen_and_about_narrows_it() {
    let dir = Dir::new();
    let mut graph = PREFIXES.to_owned();
    for n in 0..3000 {
        graph += &format!("ex:n{n} a ex:C{} ; ex:p{0} {n} ; ex:q{} 'x' .\n", n % 200, n % 7);
    }
    let lines = |flags: &str| dir.run(&words(&format!("schema many.ttl {flags}"))).ok().out;
    dir.write("many.ttl", graph);
    assert!(lines("").lines().count() <= 60 && lines("--all").lines().count() > 1000);
    assert_has(&lines(""), &["--all", "--about"]);
    let narrowed = dir.json(&words("schema many.ttl --about ex:C7"));
    assert_eq!(list(&narrowed, "classes").iter().map(|class| text(&class["term"])).collect::<Vec<_>>(), [ex("C7")]);
    dir.run(&words("schema many.ttl --about ex:C7x")).fails(1, &["ex:C7"]);
}

#[test]
fn a_saved_model_renders_as_the_run_did() {
    let dir = Dir::new();
    let formats = ["txt", "csv", "html", "ttl", "dot", "mmd", "json"];
    let flags = |stem: &str| formats.map(|extension| format!("-o {stem}.{extension}")).join(" ");
    dir.write("atlas.ttl", atlas());
    dir.run(&words(&format!("schema atlas.ttl --threads 1 {}", flags("run")))).ok();
    dir.run(&words(&format!("report run.json {}", flags("saved")))).ok();
    for extension in formats {
        assert!(dir.read(&format!("run.{extension}")) == dir.read(&format!("saved.{extension}")), "{extension}");
    }
    assert_eq!(dir.read_json("run.json")["classes"], dir.json(&words("schema atlas.ttl --threads 5"))["classes"]);
    dir.run(&words("schema atlas.ttl -f latex")).fails(2, &["latex"]);
}

/// Writes `model.json`, in which each hostile term is a value, and some are the names of classes and predicates.
pub fn hostile_model(dir: &Dir) {
    let mut graph = String::new();
    for (kind, term) in HOSTILE.iter().enumerate() {
        let [class, link] = [format!("K{kind}"), format!("to{kind}")].map(|name| ex(&name));
        for named in [&class, &link] {
            graph += &format!("{named} <http://schema.org/name> {} .\n", HOSTILE[kind % 6]);
        }
        for n in 0..30 {
            let [node, next] = [kind, (kind + 1) % HOSTILE.len()].map(|kind| ex(&format!("n{kind}-{n}")));
            graph += &format!("{node} <http://www.w3.org/1999/02/22-rdf-syntax-ns#type> {class} .\n");
            graph += &format!("{node} {} {term} .\n{node} {link} {next} .\n", ex("p"));
        }
    }
    dir.run(&["schema", dir.write("model.nt", graph), "-o", "model.json"]).ok();
}

#[test]
fn hostile_names_and_values_stay_text() {
    let dir = Dir::new();
    hostile_model(&dir);
    let render = |format: &str| dir.run(&["report", "model.json", "-f", format]).ok().out;
    for format in ["table", "csv", "html", "shacl", "dot", "mermaid"] {
        assert!(!render(format).contains(|c: char| (c.is_control() && c != '\n') || c == '\u{202e}'), "{format}");
    }
    assert!(render("html").matches("</script>").count() == 1 && !render("html").contains("<img"));
    assert!(!render("mermaid").contains("<img"));
    assert!(oxttl::TurtleParser::new().for_slice(&render("shacl")).all(|triple| triple.is_ok()));
    for row in csv::Reader::from_reader(render("csv").as_bytes()).records() {
        assert!(row.unwrap().iter().all(|cell| !cell.starts_with(['=', '+', '-', '@'])));
    }
}

#[test]
fn shapes_with_made_up_iris_come_with_a_warning() {
    let dir = Dir::new();
    let rows: String = (0..40).map(|n| format!("n{n}\ttype\tBook\nn{n}\tauthor\ta{n}\n")).collect();
    for command in ["schema", "check"] {
        let run = dir.run(&[command, dir.write("books.tsv", &rows), "-f", "shacl"]).ok();
        assert_has(&run.err, &["table.invalid", "match nothing"]);
        assert_has(&run.out, &["merged graph"]);
    }
}
