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

#[test]
fn the_items_of_a_long_sequence_are_one_property() {
    let dir = Dir::new();
    let items: String =
        (1..=3000).map(|n| format!("ex:seq rdf:_{n} ex:n{} . ex:n{0} a ex:Item .\n", n % 1000)).collect();
    let result = dir.json(&["schema", dir.write("seq.ttl", format!("{PREFIXES}ex:seq a ex:Seq .\n{items}"))]);
    let (sequence, item) = (class(&result, "Seq"), class(&result, "Item"));
    assert_eq!(sequence["items"]["kinds"], json!([{"term": ex("Item"), "count": 3000}]));
    let member = "<http://www.w3.org/2000/01/rdf-schema#member>";
    assert_eq!(item["incoming"], json!([{"predicate": member, "nodes": 1000, "triples": 3000}]));
    assert!(result.to_string().len() < 5000, "{result}");
    assert_has(&dir.run(&words("schema seq.ttl -f csv")).ok().out, &[&format!("{member},1,3000,3000,3000")]);
    assert_has(&dir.run(&words("schema seq.ttl --about rdf:_7")).ok().out, &["rdf:_1, rdf:_2, …"]);
}

#[test]
fn classes_that_share_a_long_list_or_its_tail_each_count_its_items_once() {
    let mut graph = PREFIXES.to_owned();
    for n in 0..200 {
        let class = if n % 4 == 0 { "Fourth" } else { "Other" };
        graph += &format!("ex:l{n} rdf:first ex:n{n} ; rdf:rest ex:l{} . ex:n{n} a ex:{class} .\n", (n + 1) % 200);
    }
    graph += "ex:l300 rdf:first ex:n0 ; rdf:rest ex:l120 .
        ex:a a ex:Ring ; ex:items ex:l0, ex:l60 . ex:b a ex:Tail ; ex:items ex:l300 .";
    let dir = Dir::new();
    let result = dir.json(&["schema", dir.write("lists.ttl", graph)]);
    let counts = |name: &str| -> Vec<f64> {
        list(property(class(&result, name), "items"), "list_items").iter().map(|it| number(&it["count"])).collect()
    };
    assert_eq!((counts("Ring"), counts("Tail")), (vec![150.0, 50.0], vec![150.0, 51.0]));
}

#[test]
fn a_node_with_very_many_classes_keeps_the_largest_and_any_that_is_asked_for() {
    let dir = Dir::new();
    let classes: String = (0..1000).map(|n| format!("ex:n a ex:C{n} .\n")).collect();
    dir.write("one.ttl", format!("{PREFIXES}{classes}ex:m a ex:C999 ."));
    let result = dir.json(&words("schema one.ttl"));
    assert_eq!(result["left_out"], json!({"classes": 744, "largest": 1, "most_kinds": null}));
    assert_eq!(class(&result, "C999")["nodes"], 2);
    assert_has(&dir.run(&words("schema one.ttl")).ok().out, &["1,000 classes", "Left out 744 of the classes"]);
    assert_has(&dir.run(&words("schema one.ttl -f csv")).ok().err, &["Left out 744"]);
    assert_eq!(class(&dir.json(&words("schema one.ttl --about ex:C998")), "C998")["nodes"], 1);
}

#[test]
fn a_model_that_is_too_large_keeps_its_commonest_kinds_and_largest_classes_exact() {
    const NODES: usize = 400;
    let classes_of = |node: usize| (0..30).map(move |place| (node * 31 + place * place * 7) % (40 + 50 * place));
    let value_of = |node: usize, property: usize| (node * 7 + property * 13) % NODES;
    let mut graph = PREFIXES.to_owned();
    for node in 0..NODES {
        graph.extend(classes_of(node).map(|class| format!("ex:n{node} a ex:C{class} .\n")));
        graph.extend((0..20).map(|property| format!("ex:n{node} ex:p{property} ex:n{} .\n", value_of(node, property))));
    }
    let dir = Dir::new();
    let result = dir.json(&["schema", dir.write("many.ttl", graph)]);
    assert!(number(&result["left_out"]["classes"]) > 0.0 && result["left_out"]["most_kinds"] == 10);

    let has = |node: usize, term: &Value| classes_of(node).any(|class| *term == ex(&format!("C{class}")));
    let listed: Vec<&Value> = list(&result, "classes").iter().filter(|class| !class["term"].is_null()).collect();
    assert!(number(&listed[listed.len() - 1]["nodes"]) >= number(&result["left_out"]["largest"]));
    for class in listed.iter().step_by(100) {
        let values: Vec<usize> =
            (0..NODES).filter(|&node| has(node, &class["term"])).map(|it| value_of(it, 3)).collect();
        let property = property(class, "p3");
        assert!(list(property, "kinds").len() == 10 && number(&property["other_kinds"]) > 0.0);
        for kind in list(property, "kinds") {
            assert_eq!(kind["count"], values.iter().filter(|&&value| has(value, &kind["term"])).count());
        }
        let targeted: f64 = list(property, "targets").iter().map(|target| number(&target["count"])).sum();
        assert_eq!(targeted + property["other_targets"].as_f64().unwrap_or(0.0), values.len() as f64);
    }
    assert!(result["classes"] == dir.json(&words("schema many.ttl --threads 5"))["classes"]);
    let whole = dir.json(&words("schema many.ttl --about ex:C0"));
    assert!(whole["left_out"].is_null() && list(property(class(&whole, "C0"), "p3"), "kinds").len() > 10);
}

fn group_names(dir: &Dir, rows: String) -> Vec<String> {
    let result = dir.json(&["schema", dir.write("groups.tsv", rows)]);
    list(&result, "classes").iter().map(|group| text(&group["name"]).to_owned()).collect()
}

#[test]
fn a_group_is_named_for_what_most_of_it_has_and_never_for_a_rare_role() {
    let dir = Dir::new();
    let mut rows = String::new();
    for n in 0..600 {
        rows += &format!("p{n}\tplace_of_birth\tt{}\np{n}\tplace_of_death\tt{}\n", n % 29, 1 + n / 21);
        rows += &format!("p{n}\tcountry_of_citizenship\tc{}\nc{}\tally\tc{}\n", n % 40, n % 100, (n / 6 + 1) % 100);
    }
    let names = group_names(&dir, rows);
    assert_eq!(names[1..], ["country with ally", "place of birth or death"]);

    let uses: String = (0..50).map(|n| format!("d{n}\tlicense\tcc\nd{n}\ttitle\tt{n}\n")).collect();
    let names = group_names(&dir, uses + "d0\tpublisher\tacme\n");
    assert!(names.contains(&"license or publisher".to_owned()), "{names:?}");
}

#[test]
fn each_class_shows_its_best_known_members_in_every_format() {
    let dir = Dir::new();
    let visits: String =
        (0..9).map(|n| format!("ex:guest{n} ex:visits ex:city{} .\n", [77, 77, 77, 5, 5, 90][n % 6])).collect();
    dir.write("atlas.ttl", atlas() + &visits + "ex:city77 rdfs:label 'Ultima' .");
    let examples = class(&dir.json(&words("schema atlas.ttl")), "City")["examples"].clone();
    assert_eq!(examples.as_array().unwrap()[..2], [json!(ex("city77")), json!(ex("city5"))]);
    for format in ["table", "html", "dot", "mermaid"] {
        assert_has(&dir.run(&["schema", "atlas.ttl", "-f", format]).ok().out, &["Ultima", "city5"]);
    }
    assert_has(&dir.run(&words("schema atlas.ttl -f csv")).ok().out, &[&ex("city77")]);
}

#[test]
fn the_table_declares_every_prefix_that_it_shows() {
    let dir = Dir::new();
    let graph =
        atlas() + "@prefix far: <http://far.example/> . ex:city1 ex:twin far:away . far:away far:twin ex:city1 .";
    for flags in ["", "--all", "--about ex:City"] {
        let table = dir.run(&words(&format!("schema {} {flags}", dir.write("atlas.ttl", &graph)))).ok().out;
        for name in ["ex", "far", "rdf", "rdfs"] {
            let is_shown = table.lines().any(|line| !line.starts_with("PREFIX") && line.contains(&format!(" {name}:")));
            assert_eq!(table.contains(&format!("PREFIX {name}:")), is_shown, "{name} in {table}");
        }
    }
}

#[test]
fn the_page_has_whole_titles_a_table_for_each_folded_class_and_no_path() {
    let dir = Dir::new();
    let long = "harbour town of the northern coast that has been a member of the league since its founding";
    let docks: String = (0..120).step_by(5).map(|n| format!("ex:city{n} ex:docks {n} .\n")).collect();
    dir.write("deep/down/atlas.ttl", atlas() + &docks + &format!("ex:Port rdfs:label '{long}' ."));
    let page = dir.run(&words("schema deep/down/atlas.ttl -f html")).ok().out;
    assert_has(
        &page,
        &["<title>Data model of atlas.ttl</title>", &long[1..], "its founding</tspan>", "<summary>State "],
    );
    // A port has what a city has, and its box says so.
    assert_has(&dir.run(&words("schema deep/down/atlas.ttl -f dot")).ok().out, &["docks: integer 1\\land 4 more"]);
}
