//! Names, labels, readings and titles.

use crate::support::*;

/// Sixty films with opaque ids, each with a director who is said to have made it.
fn films() -> String {
    let film = |i: usize| {
        let [made, maker] = if i.is_multiple_of(3) { ["P3", "P4"] } else { ["P1", "P2"] };
        format!("ex:f{i} a ex:Q1 ; ex:{made} ex:d{i} ; ex:year {} . ex:d{i} ex:{maker} ex:f{i} .\n", 1900 + i)
    };
    let labels = r#"ex:Q1 rdfs:label "feature film"@en, "Spielfilm"@de . ex:P1 rdfs:label "director" ."#;
    let prefixes = "@prefix ex: <http://example.org/> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .";
    format!("{prefixes}\n{}{labels}", (0..60).map(film).collect::<String>())
}

/// The pattern column of a table's first row.
fn first_cell(table: &str) -> String {
    let mut lines = table.lines().skip_while(|line| !line.ends_with("  pattern"));
    let column = lines.next().unwrap().len() - "pattern".len();
    lines.take_while(|line| !line.is_empty()).map(|line| line.chars().skip(column).collect::<String>() + "\n").collect()
}

#[test]
fn a_variable_is_named_for_its_class_or_else_its_predicate() {
    let dir = Dir::new();
    let result = dir.json(&["score", dir.write("g.ttl", films()), "?n1 ex:P1 ?n2 ; ex:year ?n3"]);
    let variables = &result["motifs"][0]["variables"];
    assert_eq!(["?n1", "?n2", "?n3"].map(|name| text(&variables[name]["name"])), ["featureFilm", "director", "year"]);
    assert_eq!(variables["?n1"]["kinds"], serde_json::json!([{"term": "<http://example.org/Q1>", "count": 40}]));
    assert_eq!(variables["?n3"]["kinds"][0]["term"], "<http://www.w3.org/2001/XMLSchema#integer>");
    assert_eq!(result["motifs"][0]["title"], "Feature film with its director and year");
    assert!(result["motifs"][0].get("readings").is_none());
}

#[test]
fn a_file_of_labels_that_names_nothing_is_warned_of() {
    let dir = Dir::new();
    dir.write("g.nt", "<http://e/Q1> <http://e/P1> <http://e/Q2> .");
    dir.run(&["score", "g.nt", "?a <http://e/P1> ?b", "-o", "r.json"]).ok();
    for (table, is_useless) in [("director\tP1", true), ("P1\tdirector", false), ("<http://e/Q1>\tA film", false)] {
        dir.write("names.tsv", table);
        for command in ["stats g.nt", "report r.json"] {
            let said = dir.run(&words(&format!("{command} --labels names.tsv"))).ok().err;
            assert_eq!(said.contains("names.tsv names no term"), is_useless, "{command}, {table}: {said}");
            assert_eq!(said.contains("\"director\""), is_useless);
        }
    }
}

#[test]
fn labels_come_from_the_graph_even_if_ignored_and_from_files() {
    let dir = Dir::new();
    dir.write("g.ttl", films());
    let label = |flags: &str, name: &str| {
        let result =
            dir.json(&[&["score", "g.ttl", "?a a ex:Q1 ; ex:P1 ?b . ?b ex:P2 ?a"], &words(flags)[..]].concat());
        (result["labels"][format!("<http://example.org/{name}>")].clone(), result["graph"]["triples"].clone())
    };
    assert_eq!(label("", "Q1"), ("feature film".into(), 243.into()));
    assert_eq!(label("--language de", "Q1").0, "Spielfilm");
    assert_eq!(label("--ignore-predicate rdfs:label", "Q1"), ("feature film".into(), 240.into()));
    dir.write("names.tsv", "P2\tdirected\nP1\tdirected by\n");
    assert_eq!(label("--labels names.tsv", "P1"), ("directed by".into(), 243.into()));
}

#[test]
fn readings_are_joint_values() {
    let dir = Dir::new();
    let mut result = dir.json(&["score", dir.write("g.ttl", films()), "?n1 a ex:Q1 ; ?p1 ?n2 . ?n2 ?p2 ?n1"]);
    let reading = |first: &str, second: &str, count: u64| {
        let [first, second] = [first, second].map(|name| format!("<http://example.org/{name}>"));
        serde_json::json!({"values": {"?p1": first, "?p2": second}, "count": count})
    };
    result["motifs"][0]["readings"][0].as_object_mut().unwrap().remove("text");
    assert_eq!(result["motifs"][0]["readings"], serde_json::json!([reading("P1", "P2", 40), reading("P3", "P4", 20)]));
}

#[test]
fn a_cell_pastes_into_score_and_plain_has_no_words() {
    let dir = Dir::new();
    for graph in [dir.write("g.ttl", films()), EXAMPLE] {
        dir.run(&["search", graph, "--iterations", "10", "-o", "r.json", "-o", "r.txt"]).ok();
        let (cell, result) = (first_cell(&dir.read("r.txt")), dir.read_json("r.json"));
        assert!(!cell.contains("?n1") && text(&result["motifs"][0]["pattern"]).contains("?n1"), "{cell}");
        assert_eq!(numbers(&dir.json(&["score", graph, &cell])["motifs"][0]), numbers(&result["motifs"][0]));
        for format in ["table", "latex", "dot", "html"] {
            let page = dir.run(&["report", "r.json", "--plain", "-f", format]).ok().out;
            assert!(page.contains("?n1") && !page.contains("feature") && !page.contains("?book"), "{page}");
        }
    }
}

fn title(dir: &Dir, graph: &str, patterns: &[&str]) -> Vec<String> {
    motifs(&dir.json(&[&["score", graph], patterns].concat()))
        .iter()
        .map(|row| text(&row["title"]).to_owned())
        .collect()
}

#[test]
fn titles_are_short_and_name_what_sets_them_apart() {
    let dir = Dir::new();
    dir.write("g.ttl", films());
    let titles = title(&dir, "g.ttl", &["?a ex:year ?b ; ex:P1 ?c", "?a ex:year ?b ; ex:P3 ?c"]);
    assert_eq!(titles, ["Feature film with its director and year", "Feature film with its P3 and year"]);

    let names = (0..8).map(|i| format!("<http://e/aVeryLongNameForThePredicateWithTheNumber{i}>"));
    let triples: String = names.zip(0..).map(|(name, i)| format!("?s {name} ?o{i} .\n")).collect();
    dir.write("long.nt", triples.replace("?", "_:"));
    assert!((40..=70).contains(&title(&dir, "long.nt", &[&triples])[0].chars().count()));
}

#[test]
fn terms_with_one_local_name_are_told_apart() {
    let dir = Dir::new();
    let record = |i| format!("ex:c{i} a dbo:Country, schema:Country ; dbo:name {i} ; schema:name {i}.5 .\n");
    let prefixes = "@prefix ex: <http://example.org/> . @prefix dbo: <http://dbpedia.org/ontology/> . @prefix schema: <http://schema.org/> .";
    dir.write("g.ttl", prefixes.to_owned() + &(0..9).map(record).collect::<String>());
    let table = dir.run(&["score", "g.ttl", "?a dbo:name ?b ; schema:name ?c"]).ok().out;
    assert_has(&table, &["dbo:name and schema:name", "dbo:Country 100%, schema:Country 100%"]);
    let result = dir.json(&["score", "g.ttl", "?a a dbo:Country, schema:Country"]);
    assert_has(text(&result["motifs"][0]["implications"][0]["text"]), &["is a dbo:Country", "is a schema:Country"]);
}

#[test]
fn wikidata_is_read_as_it_is_dumped() {
    let dir = Dir::new();
    let prefixes =
        "@prefix wd: <http://www.wikidata.org/entity/> . @prefix wdt: <http://www.wikidata.org/prop/direct/> .
        @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
        wd:Q5 rdfs:label 'human'@en . wd:Q82594 rdfs:label 'painter'@en . wd:P19 rdfs:label 'place of birth'@en .";
    let person = |i| format!("wd:Q10{i} wdt:P31 wd:Q5 ; wdt:P106 wd:Q82594 ; wdt:P19 wd:Q20{i} .\n");
    dir.write("g.ttl", prefixes.to_owned() + &(0..9).map(person).collect::<String>());
    assert_eq!(title(&dir, "g.ttl", &["?a wdt:P19 ?b"]), ["“Place of birth” links from human"]);
    assert_eq!(
        title(&dir, "g.ttl", &["?a wdt:P19 ?b", "--type-predicate", "wdt:P106"]),
        ["“Place of birth” links from painter"]
    );
}

/// Couples with a child, in a table without classes.
fn couples() -> String {
    let couple = |i: usize| {
        let marriage = format!("w{i}\twife\th{i}\nh{i}\thusband\tw{i}\nw{i}\tknows\th{i}\nh{i}\tknows\tw{i}\n");
        format!("{marriage}h{i}\tfather\tc{i}\nw{i}\tmother\tc{i}\nc{i}\tage\t{i}\n")
    };
    (0..40).map(couple).collect()
}

#[test]
fn the_title_of_a_tie_says_what_holds() {
    let dir = Dir::new();
    dir.write("g.tsv", couples());
    let title = |pattern: &str| title(&dir, "g.tsv", &[pattern]).remove(0);
    assert!(
        ["Wife is the inverse of husband", "Husband is the inverse of wife"]
            .contains(&&*title("?a :wife ?b . ?b :husband ?a"))
    );
    assert_eq!(title("?a :knows ?b . ?b :knows ?a"), "Knows is symmetric");
    assert_eq!(title("?a :knows ?b . ?a :wife ?b"), "Wife implies knows");
    assert_has(&title("?a :wife ?b . ?b :father ?c . ?a :mother ?c"), &[" follows from "]);
    assert_eq!(title("?a :wife ?b . ?b :mother ?a"), "Opposite wife and mother links");
}

#[test]
fn a_variable_with_no_class_and_several_roles_has_a_neutral_name() {
    let dir = Dir::new();
    let pattern = "?n1 :wife ?n2 . ?n2 :father ?n3 . ?n1 :mother ?n3 . ?n3 :age ?n4";
    let result = dir.json(&["score", dir.write("g.tsv", couples()), pattern]);
    let names = ["?n1", "?n2", "?n3", "?n4"].map(|name| text(&result["motifs"][0]["variables"][name]["name"]));
    assert_eq!(names, ["a", "b", "c", "age"]);
}

#[test]
fn the_query_on_a_page_has_the_drawings_variables_and_a_file_of_queries_the_results() {
    let dir = Dir::new();
    dir.run(&words("search EXAMPLE --iterations 10 --top 1 -o r.html -o r.rq")).ok();
    assert_has(&dir.read("r.html"), &["SELECT ?book ?author ?year WHERE"]);
    assert_has(&dir.read("r.rq"), &["SELECT ?n1 ?n2 ?n3 WHERE"]);
}

#[test]
fn a_title_claims_no_more_than_the_counts_show() {
    let dir = Dir::new();
    let parts = (0..10).map(|i| format!("a{i}\tcites\tp{i}\np{i}\tinside\ta{i}\na{i}\tid\ta{i}\na{i}\tkey\ta{i}\n"));
    let citations = (0..80).map(|i| format!("b{i}\tcites\tq{i}\n"));
    dir.write("g.tsv", parts.chain(citations).collect::<String>() + &couples());
    let title = |pattern: &str| title(&dir, "g.tsv", &[pattern]).remove(0);
    assert_eq!(title("?a :cites ?b . ?b :inside ?a"), "Inside implies cites the other way");
    assert_eq!(title("?a :id ?a ; :key ?a"), "Id and key links from a node to itself");
    assert_eq!(
        title("?a :knows ?b . ?b :knows ?a . ?a :father ?c . ?b :mother ?c"),
        "Knows, father and mother links among 3 nodes"
    );
}

/// Thirty-six catalyses among 400 interactions, which all have a source that takes part.
fn interactions() -> String {
    let one = |i: usize| {
        let class = if i < 36 { "Catalysis" } else { "Binding" };
        format!("ex:i{i} a ex:{class} ; ex:source ex:d{i} ; ex:participant ex:d{i} . ex:d{i} a ex:Protein .\n")
    };
    "@prefix ex: <http://example.org/> .\n".to_owned() + &(0..400).map(one).collect::<String>()
}

#[test]
fn a_sentence_calls_a_variable_after_a_class_only_if_its_own_cases_have_it() {
    let dir = Dir::new();
    let pattern = "?n1 a ex:Catalysis ; ex:source ?n2 ; ex:participant ?n2";
    let motif = dir.json(&["score", dir.write("g.ttl", interactions()), pattern])["motifs"][0].take();
    assert_eq!(motif["variables"]["?n1"]["name"], "catalysis");
    assert_eq!(list(&motif, "implications").len(), 2);
    for implication in list(&motif, "implications") {
        assert_eq!(implication["names"], serde_json::json!({"?n1": "?x", "?n2": "?protein"}));
        assert!(implication["cases"] == 400 && text(&implication["text"]).starts_with("If ?x has ?protein as its"));
    }
}

#[test]
fn a_class_that_under_nine_in_ten_have_names_nothing() {
    let dir = Dir::new();
    for (catalyses, name) in [(40, "binding"), (41, "item")] {
        let graph = (36..catalyses).fold(interactions(), |graph, i| {
            graph.replace(&format!("i{i} a ex:Binding"), &format!("i{i} a ex:Catalysis"))
        });
        let motif = dir.json(&["score", dir.write("g.ttl", graph), "?n1 ex:source ?n2"])["motifs"][0].take();
        assert_eq!(motif["variables"]["?n1"]["name"], name);
        assert_eq!(text(&motif["title"]).contains("binding"), name == "binding");
    }
}

#[test]
fn a_row_with_relation_variables_tells_its_commonest_reading() {
    let dir = Dir::new();
    let result = dir.json(&["score", dir.write("g.ttl", films()), "?n1 a ex:Q1 ; ?p1 ?n2 . ?n2 ?p2 ?n1"]);
    let sentence = text(&result["motifs"][0]["readings"][0]["text"]);
    assert_has(sentence, &["(40 of 60 instances)", "?featureFilm has ?item as its director"]);
}
