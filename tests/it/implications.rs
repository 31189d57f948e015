//! The triples of a motif that follow from its others, and their exceptions.

use crate::support::*;
use serde_json::json;
use std::collections::{BTreeMap, BTreeSet};

/// Fathers with a brother and two children each. The first family does not say who the second child's uncle is.
fn kinship(families: usize) -> String {
    let family = |i: usize| {
        let uncle = if i == 0 { String::new() } else { format!("u{i}\tuncle\td{i}\n") };
        format!("u{i}\tbrother\tf{i}\nf{i}\tfather\tc{i}\nf{i}\tfather\td{i}\nu{i}\tuncle\tc{i}\n{uncle}")
    };
    (0..families).map(family).collect()
}

const UNCLE: &str = "?a :brother ?b . ?b :father ?c . ?a :uncle ?c";

fn of_uncle(result: &serde_json::Value) -> &serde_json::Value {
    let is_of_uncle = |it: &&serde_json::Value| text(&it["then"][1]).ends_with("uncle>");
    list(&result["motifs"][0], "implications").iter().find(is_of_uncle).unwrap()
}

#[test]
fn a_law_is_told_with_its_cases_even_if_it_does_not_compress() {
    let dir = Dir::new();
    let table =
        dir.run(&["score", dir.write("g.tsv", kinship(3)), UNCLE, "-o", "r.json", "-o", "r.html", "-o", "-"]).ok().out;
    let result = dir.read_json("r.json");
    assert!(number(&result["motifs"][0]["log_factor"]) < 0.0);
    let [brother, father, uncle] = ["brother", "father", "uncle"].map(|name| format!("<http://table.invalid/{name}>"));
    let expected = json!({
        "if": [["?a", brother, "?b"], ["?b", father, "?c"]], "then": ["?a", uncle, "?c"],
        "cases": 6, "support": 5, "exact": true,
        "text": "If ?a :brother ?b and ?b :father ?c, then ?a :uncle ?c.", "names": {"?a": "?a", "?b": "?b", "?c": "?c"},
    });
    assert_eq!(*of_uncle(&result), expected);
    for shown in [table, dir.read("r.html")] {
        assert_has(&shown, &["If ?a :brother ?b and ?b :father ?c, then ?a :uncle ?c: in 5 of 6 cases"]);
    }
}

#[test]
fn a_search_and_a_summary_tell_them_in_the_graphs_words() {
    for command in ["search --iterations 10", "summarize"] {
        let table = Dir::new().run(&words(&format!("{command} EXAMPLE --fixed-predicates"))).ok().out;
        assert_has(&table, &["If ?book has ?author as its author, then ?author wrote ?book: in 398 of 400"]);
    }
}

#[test]
fn counts_that_a_budget_ends_are_marked_as_a_sample() {
    let dir = Dir::new();
    dir.write("g.tsv", kinship(2000));
    assert!(of_uncle(&dir.json(&["score", "g.tsv", UNCLE]))["cases"] == 4000);
    let table = dir.run(&["score", "g.tsv", UNCLE, "--match-steps", "900", "-o", "r.json", "-o", "-"]).ok().out;
    let result = dir.read_json("r.json");
    assert!(of_uncle(&result)["exact"] == false && (50.0..900.0).contains(&number(&of_uncle(&result)["cases"])));
    assert_has(&table, &["sampled"]);
}

#[test]
fn lacking_lists_the_exceptions() {
    let dir = Dir::new();
    dir.write("g.tsv", kinship(5));
    let lacking = |triple: &str| {
        dir.run(&["instances", "g.tsv", "?a :brother ?b . ?b :father ?c", "-f", "csv", "--lacking", triple])
    };
    assert_eq!(lacking("?a :uncle ?c").ok().out, "a,b,c\nu0,f0,d0\n");
    for (triple, rows) in [("?x :uncle ?c", 1), ("?a ?any ?c", 1), ("?a :uncle []", 0), ("?c ?any ?x", 10)] {
        assert_eq!(lacking(triple).ok().out.lines().count() - 1, rows, "{triple}");
    }
    lacking("?x :uncle ?y").fails(1, &["--lacking:1:1", "neither end"]);
    lacking("?a ?b ?c").fails(1, &["?b is no relation variable"]);
    lacking("?a :uncel ?c").fails(1, &["Did you mean :uncle?"]);
    lacking("?a :uncle ?c, ?b").fails(1, &["Give one triple"]);
}

#[test]
fn a_saved_implication_must_be_of_its_motif() {
    let dir = Dir::new();
    let mut result = dir.json(&["score", dir.write("g.tsv", kinship(3)), UNCLE]);
    result["motifs"][0]["implications"][0]["then"][2] = json!("<script>");
    dir.run(&["report", dir.write("r.json", result.to_string())]).fails(1, &["r.json", "motif 1", "an implication"]);
}

#[test]
#[ignore = "needs MOTIVE_DATA"]
fn the_plainest_laws_of_family_and_umls() {
    let dir = Dir::new();
    let family = dir.json(&["score", &data("data/family.tsv.gz"), UNCLE]);
    assert!(of_uncle(&family)["cases"] == 2167 && of_uncle(&family)["support"] == 2167);
    let umls = dir.json(&["score", &data("data/umls.tsv.gz"), "?a :isa ?b . ?b :isa ?c . ?a :isa ?c"]);
    assert!(umls["motifs"][0]["title"] == "Isa is transitive" && number(&umls["motifs"][0]["log_factor"]) < 0.0);
}

#[test]
fn a_list_tells_each_once_and_concludes_a_class_only_for_want_of_better() {
    let result = Dir::new().json(&words("search EXAMPLE --keep-variants --top 30"));
    let mut told = BTreeSet::new();
    for motif in motifs(&result) {
        let implications = list(motif, "implications");
        for implication in implications {
            // The variables by their order, since each row numbers its own.
            let mut variables = Vec::new();
            let terms =
                list(implication, "if").iter().chain([&implication["then"]]).flat_map(|it| it.as_array().unwrap());
            let renamed = terms.map(text).map(|term| {
                variables.push(term);
                let first = variables.iter().position(|&known| known == term).unwrap();
                if term.starts_with('?') { first.to_string() } else { term.to_owned() }
            });
            assert!(told.insert(renamed.collect::<Vec<_>>()), "{implication}");
            let gives_class =
                text(&implication["then"][1]).ends_with("#type>") && !text(&implication["then"][2]).starts_with('?');
            assert!(!gives_class || implications.len() == 1, "{motif}");
        }
    }
    assert!(told.len() >= 3 && motifs(&result).len() > 20, "{told:?}");
}

const SQUARE_WITH_TAILS: &str = "?a :e ?b . ?b :e ?c . ?c :e ?d . ?d :e ?a . ?a :e ?t . ?a :e ?u . ?u :e ?w";

#[test]
fn the_names_of_the_nodes_have_no_part_in_them() {
    use rand::{RngExt, seq::SliceRandom};
    let (dir, mut rng, mut telling) = (Dir::new(), seeded(1), 0);
    for _ in 0..80 {
        let edges: Vec<[usize; 2]> = (0..22).map(|_| [(); 2].map(|()| rng.random_range(0..9))).collect();
        let mut names: Vec<usize> = (0..9).collect();
        let [one, other] = [(); 2].map(|()| {
            names.shuffle(&mut rng);
            dir.write(
                "g.tsv",
                edges.iter().map(|&[a, b]| format!("v{}\te\tv{}\n", names[a], names[b])).collect::<String>(),
            );
            dir.json(&["score", "g.tsv", SQUARE_WITH_TAILS])["motifs"][0]["implications"].take()
        });
        assert_eq!(one, other);
        telling += usize::from(one != json!([]));
    }
    assert!(telling > 3, "{telling}");
}

#[test]
#[ignore = "needs MOTIVE_DATA"]
fn the_reference_graphs_for_wording_get_true_words() {
    let row = |file: &str, pattern: &str| {
        Dir::new().json(&["score", &data(&format!("wording/{file}")), pattern])["motifs"][0].take()
    };
    let [a, b] = ["shape-a.tsv", "shape-b.tsv"].map(|file| row(file, SQUARE_WITH_TAILS));
    assert_eq!(a["implications"], b["implications"]);
    let one_way = row("one-way.ttl", "?a ex:references ?b . ?b ex:isPartOf ?a");
    assert_eq!(one_way["title"], "References implies “is part of” the other way");
    assert_has(text(&row("self-loops.ttl", "?a ex:identifier ?a ; ex:bdbEnsembl ?a")["title"]), &["to itself"]);
}

/// The rows of `instances --all`, each a value for every variable.
fn all_matches(dir: &Dir, pattern: &str) -> Vec<BTreeMap<String, String>> {
    let table = dir.run(&["instances", "g.motive", pattern, "--all"]).ok().out;
    let mut rows = table.lines().map(|line| line.split('\t').map(str::to_owned));
    let header: Vec<String> = rows.next().unwrap().collect();
    rows.map(|row| header.iter().cloned().zip(row).collect()).collect()
}

/// What a name would be that came from this term or label: its letters, without a code such as `E22` before them.
fn letters(name: &str) -> String {
    let name = name.trim_end_matches('>').rsplit(['/', '#']).next().unwrap();
    name.chars().filter(char::is_ascii_alphabetic).collect::<String>().to_lowercase()
}

#[test]
#[ignore = "needs MOTIVE_DATA"]
fn on_real_graphs_nine_in_ten_cases_have_the_class_that_a_sentence_names() {
    let mut claims = 0;
    for (graph, flags) in [
        ("wikipathways.zip", "--about wp:Catalysis"),
        ("wikipathways.zip", ""),
        ("aifb.nt.gz", ""),
        ("mondial.nt.gz", ""),
        ("lemon.rdf.gz", ""),
        ("uco.tar.gz", ""),
    ] {
        let dir = Dir::new();
        dir.run(&["index", &data(&format!("data/{graph}")), "-o", "g.motive"]).ok();
        let result = dir.json(&words(&format!("search g.motive --top 10 {flags}")));
        let mut members: BTreeMap<String, BTreeSet<String>> = BTreeMap::new();
        for mut row in all_matches(&dir, "?node a ?class") {
            members.entry(letters(&row["?class"])).or_default().extend(row.remove("?node"));
        }
        for implication in motifs(&result).iter().flat_map(|motif| list(motif, "implications")) {
            let spelled = |triple: &serde_json::Value| [0, 1, 2].map(|place| text(&triple[place]).to_owned());
            let condition: Vec<String> =
                list(implication, "if").iter().map(|triple| spelled(triple).join(" ")).collect();
            // Some conditions have millions of matches, and only a sample of those is counted.
            if implication["exact"] == false {
                continue;
            }
            let matches = all_matches(&dir, &condition.join(" . "));
            for (variable, name) in implication["names"].as_object().unwrap() {
                let Some(members) = members.get(&letters(text(name))) else { continue };
                let mut cases = BTreeSet::new();
                for row in &matches {
                    cases.insert((spelled(&implication["then"]).map(|term| row.get(&term)), &row[variable]));
                }
                let having = cases.iter().filter(|(_, node)| members.contains(*node)).count();
                assert!(10 * having >= 9 * cases.len(), "{graph}: {having} of {} in {implication}", cases.len());
                claims += 1;
            }
        }
    }
    assert!(claims > 50, "{claims}");
}
