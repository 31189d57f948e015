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
