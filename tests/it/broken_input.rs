use crate::support::*;

#[test]
fn missing_and_empty_graphs() {
    let dir = Dir::new();
    dir.run(&words("search nowhere.nt")).fails(1, &["cannot read nowhere.nt"]);
    for name in ["e.nt", "e.ttl", "e.rdf", "e.jsonld", "e.csv", "e"] {
        let graph = dir.graph(name, "", &[]);
        assert!(graph["triples"] == 0 && graph["null_bits"] == 0.0);
    }
    for command in [
        &["search", "e.nt"][..],
        &["summarize", "e.nt"],
        &["score", "e.nt", "?a ?p ?b"],
        &["instances", "e.nt", "?a ?p ?b"],
    ] {
        dir.run(command).fails(1, &["e.nt", "empty"]);
    }
}

#[test]
fn ill_formed_terms_load_unless_strict() {
    let dir = Dir::new();
    for term in ["<a:b c>", "<a:b#c#d>", "<a:100%>", "<a:\"q\">", "\"x\"@en-overlongsubtag"] {
        for name in ["g.nt", "g.nq", "g.ttl", "g.trig", "g.n3"] {
            assert!(dir.graph(name, format!("<a:s> <a:p> {term} .\n<a:s> <a:p> <a:o> .\n"), &[])["triples"] == 2);
            dir.run(&["stats", name, "--strict"]).fails(1, &[&format!("{name}:1:")]);
        }
    }
    assert!(dir.graph("g.jsonld", r#"{"@id": "a:s", "a:p": {"@id": "a:b c"}}"#, &[])["triples"] == 1);
    dir.run(&words("stats g.jsonld --strict")).fails(1, &["<a:b c>", "--strict"]);
}

#[test]
fn an_unclosed_quote_or_bracket_swallows_no_line() {
    let dir = Dir::new();
    let kept = dir.graph("kept.nt", "<a:b> <a:p> <a:c> .", &[]);
    for text in [
        "<a:a> <a:p> \"open .\n<a:b> <a:p> <a:c> .\n<a:d> <a:p> x\" .\n",
        "<a:a> <a:p> <open .\n<a:b> <a:p> <a:c> .\n<a:d> <a:p> <a:e <a:g> .\n",
    ] {
        for name in ["g.nt", "g.nq", "g.ttl", "g.trig", "g.n3"] {
            dir.run(&["stats", dir.write(name, text)]).fails(1, &[&format!("{name}:1:13"), "open .", "--skip-invalid"]);
            let graph = dir.graph(name, text, &["--skip-invalid"]);
            assert!(graph["fingerprint"] == kept["fingerprint"] && graph["skipped"] == 2, "{name}: {graph}");
        }
    }
}

#[test]
fn a_bad_turtle_statement_is_skipped_whole_and_alone() {
    let dir = Dir::new();
    let good = "PREFIX e: <a:> @base <http://b/> .\ne:a e:p '''two.\nlines''', 1.5 .\n";
    let text = format!(
        "{good}<g> {{ e:b e:p e:c ;\n  e:q ] ; e:r e:d .\n e:c e:p <x> }}\ne:e e:p \"open ;\n e:q e:f .\ne:g e:p e:h .\ne:i e:p e:j ;"
    );
    dir.run(&["stats", dir.write("g.trig", &text)]).fails(1, &["g.trig:5:7"]);
    let graph = dir.graph("g.trig", &text, &["--skip-invalid"]);
    assert!(
        graph["skipped"] == 3
            && graph["fingerprint"]
                == dir.graph("h.ttl", format!("{good}e:c e:p <x> . e:g e:p e:h ."), &[])["fingerprint"]
    );
}

#[test]
fn the_first_error_is_placed_in_the_file_and_not_in_its_block() {
    let dir = Dir::new();
    let line = |i: usize| {
        if i > 70_000 && i % 5000 == 1 {
            "<a:é> <a:p> oops .\n".to_owned()
        } else {
            format!("_:subject{i} <a:predicate> <a:object{i}> .\n")
        }
    };
    let text: String = (1..=120_000).map(line).collect();
    for name in ["g.nt", "g.ttl"] {
        dir.run(&["stats", dir.write(name, &text)]).fails(1, &[&format!("{name}:70001:13"), "oops"]);
        let run = dir.run(&["stats", name, "--skip-invalid", "-f", "json"]).ok();
        assert_eq!(run.err.matches("oops .").count(), 5);
        assert_has(&run.err, &[":70001:13", ":90001:13", "skipped 10 invalid"]);
        assert!(run.json()["graph"]["triples"] == 119_990);
    }
}

#[test]
fn a_damaged_archive_is_an_error_even_when_skipping() {
    let dir = Dir::new();
    for (extension, mut bytes) in archives(&std::fs::read(EXAMPLE).unwrap()) {
        for name in [format!("g.nt.{extension}"), format!("g.ttl.{extension}")] {
            for kept in [12, bytes.len() / 2, bytes.len() - 1] {
                dir.run(&["stats", dir.write(&name, &bytes[..kept]), "--skip-invalid"])
                    .fails(1, &[&name, "truncated or corrupt"]);
            }
        }
        let middle = bytes.len() / 2;
        bytes[middle] ^= 0x55;
        dir.run(&["stats", dir.write("g.nt", bytes), "--skip-invalid"]).fails(1, &["truncated or corrupt"]);
    }
}

#[test]
fn zeros_may_pad_the_members_of_an_archive_but_nothing_else_may() {
    let dir = Dir::new();
    let members = archives(b"<a:a> <a:p> <a:b> .\n").into_iter().zip(archives(b"<a:b> <a:p> <a:c> .\n"));
    for ((extension, first), (_, second)) in members {
        let padded = [&first[..], &[0; 3], &second, &[0; 70_001]].concat();
        assert!(dir.graph("g.nt", &padded, &[])["triples"] == 2, "{extension}");
        dir.run(&["stats", dir.write("g.nt", [&padded[..], b"<a:c> <a:p> <a:d> ."].concat())]).fails(1, &["corrupt"]);
    }
}

#[test]
fn bytes_that_are_not_utf8_are_placed() {
    let dir = Dir::new();
    for name in ["g.nt", "g.ttl", "g.tsv", "g.jsonld", "g.xml"] {
        dir.run(&["stats", dir.write(name, b"\n<a:a> <a:p> \"caf\xe9\" .\n")])
            .fails(1, &[&format!("{name}:2:17"), "--encoding"]);
    }
    let unmarked = &utf16("<a:a> <a:p> <a:b> .", u16::to_le_bytes)[2..];
    dir.run(&["stats", dir.write("g.nt", unmarked)]).fails(1, &["--encoding utf-16le"]);
    assert!(dir.graph("g.nt", unmarked, &words("--encoding utf-16le"))["triples"] == 1);
    dir.run(&words("stats g.nt --encoding klingon")).fails(2, &["unknown encoding"]);
}

const RDF: &str = "<r:RDF xmlns:r='http://www.w3.org/1999/02/22-rdf-syntax-ns#' xmlns='a:'>";

/// One triple whose literal has this many lines of 1,000 bytes, in each syntax.
fn with_literal(lines: usize) -> [(&'static str, String); 5] {
    let [literal, escaped] = ["\n", "\\n"].map(|end| ("x".repeat(999) + end).repeat(lines));
    [
        ("g.nt", format!("<a:s> <a:p> \"{escaped}\" .")),
        ("g.tsv", format!("<a:s>\t<a:p>\t\"{escaped}\"")),
        ("g.ttl", format!("<a:s> <a:p> '''{literal}''' .")),
        ("g.rdf", format!("{RDF}<r:Description r:about='a:s'><p>{literal}</p></r:Description></r:RDF>")),
        ("g.jsonld", format!(r#"{{"@id": "a:s", "a:p": "{escaped}"}}"#)),
    ]
}

#[test]
fn long_terms_load_up_to_the_limit() {
    let dir = Dir::new();
    let prints = with_literal(10_000).map(|(name, text)| dir.graph(name, text, &[])["fingerprint"].clone());
    assert!(prints.iter().all(|print| *print == prints[0]));
    for (name, text) in with_literal(70_000) {
        dir.run(&["stats", dir.write(name, text), "--skip-invalid"]).fails(1, &[&format!("{name}:1:"), "64 MiB"]);
    }
}

#[test]
fn nesting_loads_up_to_the_limit() {
    let dir = Dir::new();
    let nested = |depth: usize| {
        [
            ("g.ttl", format!("<a:s> <a:p> {} 1 {} .", "[ <a:p> ".repeat(depth), "]".repeat(depth))),
            (
                "g.jsonld",
                format!("{{\"@id\": \"a:s\", \"a:p\": {} 1 {}}}", "{\"a:p\": ".repeat(depth), "}".repeat(depth)),
            ),
            (
                "g.rdf",
                format!(
                    "{RDF}<r:Description>{}<p>1</p>{}</r:Description></r:RDF>",
                    "<p r:parseType='Resource'>".repeat(depth),
                    "</p>".repeat(depth)
                ),
            ),
        ]
    };
    nested(1000).into_iter().for_each(|(name, text)| assert!(dir.graph(name, text, &[])["triples"] == 1001));
    nested(100_000)
        .into_iter()
        .for_each(|(name, text)| dir.run(&["stats", dir.write(name, text)]).fails(1, &[name, "nested more than"]));
}

#[test]
fn what_cannot_be_read_whole_is_refused() {
    let dir = Dir::new();
    let laughs: String =
        (1..12).map(|i| format!("<!ENTITY e{i} \"{}\">", format!("&e{};", i - 1).repeat(10))).collect();
    for (name, text, cause) in [
        ("g.rdf", format!("<!DOCTYPE r [<!ENTITY e0 \"ha\">{laughs}]>{RDF}</r:RDF>"), "entities"),
        ("g.rdf", format!("{RDF}<r:Description><p>1</p></r:Description>"), "truncated"),
        ("g.rdf", format!("{RDF}\n<r:Description>\n<p>1</q></r:Description></r:RDF>"), "g.rdf:3:5"),
        ("g.jsonld", r#"{"@context": "http://context.invalid/", "name": "x"}"#.to_owned(), "never uses the network"),
        ("g.jsonld", "{\"@id\": \"a:s\",\n \"a:p\": [1, 2".to_owned(), "g.jsonld:2:"),
        ("g.owl", "<Ontology xmlns='http://www.w3.org/2002/07/owl#'><Declaration/></Ontology>".to_owned(), "OWL/XML"),
        ("g.json", r#"{"name": "x"}"#.to_owned(), "not JSON-LD"),
        ("g.n3", "{ <a:a> <a:p> <a:b> } => { <a:b> <a:p> <a:a> } .".to_owned(), "formulas"),
        ("g.n3", "?x <a:p> <a:b> .".to_owned(), "not RDF"),
        ("g.hdt", "$HDT\u{1}nonsense".to_owned(), "HDT"),
        ("g.rar", "Rar!\u{1a}".to_owned(), "Unpack"),
    ] {
        dir.run(&["stats", dir.write(name, text)]).fails(1, &[name, cause]);
    }
}

#[test]
fn the_library_loads_deep_nesting_from_a_thread_with_a_small_stack() {
    let dir = Dir::new();
    let deep = format!("@prefix a: <a:> . a:s a:p {} a:end {} .", "<<( a:s a:p ".repeat(1000), ")>> ".repeat(1000));
    let path = dir.path(dir.write("deep.ttl", deep));
    let load = move || motive::load(path, &Default::default(), &()).unwrap().triple_count();
    assert_eq!(std::thread::Builder::new().stack_size(128 << 10).spawn(load).unwrap().join().unwrap(), 1);
}
