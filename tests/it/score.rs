use crate::support::*;
use std::collections::HashSet;

#[test]
fn a_score_is_the_null_bits_less_the_four_parts() {
    let result = Dir::new().json(&["score", EXAMPLE, PAIR, "?a ex:wrote ?b . ?b ex:wrote ?a"]);
    let authorships = std::fs::read_to_string(EXAMPLE).unwrap().matches("/author>").count();
    // Two of the example's faults are authorships that lack their inverse.
    let authorships = authorships - 2;
    let [found, absent] = motifs(&result) else { panic!() };
    assert!(
        found["frequency"] == authorships && found["instances"] == authorships && number(&found["log_factor"]) > 0.0
    );
    assert!(absent["frequency"] == 0 && number(&absent["log_factor"]) < 0.0);
    for motif in motifs(&result) {
        let bits: f64 = motif["bits"].as_object().unwrap().values().map(number).sum();
        assert!((number(&result["graph"]["null_bits"]) - bits - number(&motif["log_factor"])).abs() < 1e-6);
    }
}

#[test]
fn spelling_does_not_change_the_numbers() {
    let spellings = [
        "?a ?p ?b . ?b ?q ?a . ?a a ex:Book",
        "?z a <http://example.org/Book> ; ?one ?y . ?y ?two ?z .",
        "PREFIX e: <http://example.org/>\nSELECT * WHERE { $y ?x ?b . ?b rdf:type e:Book ; ?w $y }",
        "?b ?q ?a . ?a ?p ?b . ?a a my:Book . ?b ?q ?a",
    ];
    let result = Dir::new().json(&[&["score", EXAMPLE, "--prefix", "my=http://example.org/"], &spellings[..]].concat());
    assert!(motifs(&result).iter().all(|motif| numbers(motif) == numbers(&motifs(&result)[0])));
    assert!(motifs(&result)[1]["variables"]["?one"]["commonest"][0]["term"] == "<http://example.org/author>");
}

#[test]
fn instances_are_those_behind_the_score() {
    let (dir, pattern) = (Dir::new(), "?book ex:author ?who . ?who ex:wrote ?other");
    let result = dir.json(&["score", EXAMPLE, pattern]);
    let motif = &motifs(&result)[0];
    let [chosen, all] =
        [&[][..], &["--all"]].map(|flags| dir.run(&[&["instances", EXAMPLE, pattern], flags].concat()).ok().out);
    assert!(chosen.starts_with("?book\t?who\t?other\n"));
    assert!(motif["instances"] == chosen.lines().count() - 1 && motif["frequency"] == all.lines().count() - 1);
    assert!(all.lines().count() > chosen.lines().count());

    let graph = std::fs::read_to_string(EXAMPLE).unwrap();
    let graph: HashSet<&str> = graph.lines().collect();
    assert!(ground(motif, &all).iter().all(|triple| graph.contains(triple.as_str())));
    let covered: HashSet<String> = ground(motif, &chosen).into_iter().collect();
    assert!(motif["covered_triples"] == covered.len());
    assert!(ground(motif, &all).chunks(2).all(|triples| triples.iter().any(|triple| covered.contains(triple))));
}

#[test]
fn a_spent_budget_shows_in_every_format() {
    let dir = Dir::new();
    dir.run(&["score", EXAMPLE, PAIR, "--match-steps", "50", "-o", "r.json"]).ok();
    let result = dir.read_json("r.json");
    assert!(result["motifs"][0]["frequency_exact"] == false && result["motifs"][0]["complete"] == false);
    for format in ["table", "csv", "sparql", "dot", "html"] {
        assert_has(&dir.run(&["report", "r.json", "-f", format]).ok().out, &["≥"]);
    }
    assert_has(&dir.run(&words("report r.json -f latex")).ok().out, &["${\\geq}"]);
    assert_has(&dir.run(&["instances", EXAMPLE, PAIR, "--match-steps", "50"]).ok().err, &["--match-steps"]);
}

#[test]
fn a_clock_that_cuts_in_is_reported() {
    let result = Dir::new().json(&[
        "score",
        EXAMPLE,
        "?a ?p ?b . ?c ?q ?b . ?c ?r ?d . ?e ?s ?d . ?e ?t ?f",
        "--match-timeout",
        "0",
    ]);
    assert!(result["run"]["cut_short"] == true && result["motifs"][0]["frequency_exact"] == false);
}

#[test]
fn pattern_files_get_the_care_that_graphs_do() {
    let dir = Dir::new();
    let file =
        "# hunches, café\r\nPREFIX e: <http://example.org/>\r\n\r\n?b e:author ?w . ?w e:wrote ?b\r\n?b a e:Book";
    let expected = dir.json(&["score", EXAMPLE, PAIR, "?x a ex:Book"]);
    for bytes in
        [file.into(), format!("\u{feff}{file}").into_bytes(), utf16(file, u16::to_le_bytes), gzip(file.as_bytes())]
    {
        let result = dir.json(&["score", EXAMPLE, "--patterns", dir.write("p.txt", bytes)]);
        assert!(motifs(&result).iter().map(numbers).eq(motifs(&expected).iter().map(numbers)));
    }
    dir.run(&["score", EXAMPLE, "--patterns", dir.write("p.txt", b"?b a ex:Book\n# caf\xe9")])
        .fails(1, &["p.txt:2:", "--encoding"]);
    dir.run(&["score", EXAMPLE, "--patterns", dir.write("p.txt", "\n?b a ex:Book\n?b a")]).fails(1, &["p.txt:3:5"]);
}

#[test]
fn a_missing_term_gets_a_suggestion() {
    let dir = Dir::new();
    dir.run(&["score", EXAMPLE, PAIR, "?a ex:autor ?b"])
        .fails(1, &["pattern 2:1:4", "not in the graph", "Did you mean ex:author?"]);
    dir.run(&["score", EXAMPLE, "?a a foaf:book"]).fails(1, &["Did you mean ex:Book?"]);
    dir.run(&["score", EXAMPLE, "?a no:p ?b"]).fails(1, &["unknown prefix", "--prefix no=IRI"]);
}

#[test]
fn a_saved_result_is_scored_on_another_graph() {
    let dir = Dir::new();
    dir.run(&words("search EXAMPLE --iterations 10 --top 4 --fixed-predicates -o r.json")).ok();
    let (saved, again) = (dir.read_json("r.json"), dir.json(&words("score EXAMPLE --patterns r.json")));
    assert!(motifs(&saved).iter().map(numbers).eq(motifs(&again).iter().map(numbers)));

    let other = "score EXAMPLE --ignore-predicate ex:year --patterns r.json";
    dir.run(&words(other)).fails(1, &["r.json, motif 1", "ex:year is not in the graph", "--allow-absent"]);
    for null in ["degrees", "relations"] {
        let run = dir.run(&words(&format!("{other} --allow-absent --null {null} -f json")));
        assert_has(&run.err, &["row 1 has no matches: ex:year is not in the graph"]);
        let result = run.json();
        let rows = motifs(&result);
        assert!(rows.len() == motifs(&saved).len() && rows[0]["triples"] == saved["motifs"][0]["triples"]);
        assert!(
            rows[0]["frequency"] == 0 && rows[0]["frequency_exact"] == true && number(&rows[0]["log_factor"]) < 0.0
        );
        assert!(rows.iter().any(|row| number(&row["frequency"]) > 0.0));
    }

    dir.run(&words("schema EXAMPLE -o model.json")).ok();
    dir.run(&words("score EXAMPLE --patterns model.json")).fails(1, &["model.json", "schema has no motifs"]);
    dir.run(&["score", EXAMPLE, "--patterns", dir.write("cut.json", &dir.read("r.json")[..200])])
        .fails(1, &["cut.json", "not a result"]);
    dir.run(&["score", EXAMPLE, "--patterns", dir.write("braced.txt", "{ ?a ex:author ?b }")]).ok();
}

#[test]
fn an_absent_term_costs_what_any_constant_without_matches_does() {
    let patterns = ["?a ex:author ex:nobody", "?a ex:author ex:Book", "ex:x ex:p ex:y . ex:y ex:p ?a"];
    let result = Dir::new().json(&[&["score", EXAMPLE, "--allow-absent"], &patterns[..]].concat());
    for part in ["dimensions", "template", "instances"] {
        assert!(motifs(&result).iter().all(|row| row["bits"][part] == result["motifs"][1]["bits"][part]), "{part}");
    }
}

#[test]
fn instances_can_be_cut_short_and_written_for_a_spreadsheet() {
    let dir = Dir::new();
    let all = dir.run(&["instances", EXAMPLE, PAIR]).ok().out;
    for limit in [0, 3, 100_000] {
        let run = dir.run(&["instances", EXAMPLE, PAIR, "--limit", &limit.to_string()]).ok();
        assert!(run.out.lines().eq(all.lines().take(limit + 1)) && run.err.is_empty());
    }

    dir.write("g.ttl", "<a:s> <a:p> '=1+1', 'a, \"b\"\\nc'@en, 7 ; <http://schema.org/name> '@first' .");
    dir.run(&["instances", "g.ttl", "?s <a:p> ?o", "--with-labels", "-o", "t.csv"]).ok();
    let mut reader = csv::Reader::from_path(dir.path("t.csv")).unwrap();
    assert_eq!(reader.headers().unwrap(), vec!["s", "s_label", "o", "o_label"]);
    let mut rows: Vec<Vec<String>> = reader.deserialize().map(Result::unwrap).collect();
    rows.sort();
    assert_eq!(rows, ["'=1+1", "7", "a, \"b\"\nc"].map(|value| ["a:s", "'@first", value, ""]));

    dir.write("g.tsv", "Ann Lee\tknows\tBo\n");
    assert_eq!(dir.run(&["instances", "g.tsv", "?a :knows ?b", "-f", "csv"]).ok().out, "a,b\nAnn Lee,Bo\n");
}
