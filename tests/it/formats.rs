//! One graph, saved in many ways.

use crate::support::*;
use oxrdf::{GraphName, NamedNode, Quad, Triple};
use rand::seq::SliceRandom;
use std::fmt::Write;

/// The graph in each syntax, written by other people's serialisers where there is one.
pub fn syntaxes(ntriples: &str) -> Vec<(&'static str, String)> {
    let triples: Vec<Triple> = oxttl::NTriplesParser::new().lenient().for_slice(ntriples).map(Result::unwrap).collect();
    let graph = |i: usize| {
        if i.is_multiple_of(3) {
            GraphName::DefaultGraph
        } else {
            NamedNode::new_unchecked(format!("a:g{}", i % 3)).into()
        }
    };
    let quads: Vec<Quad> =
        triples.iter().enumerate().map(|(i, triple)| triple.clone().in_graph(graph(i / 50))).collect();
    macro_rules! serialise {
        ($serializer:expr, $method:ident, $items:expr) => {{
            let mut writer = $serializer.with_prefix("my", "http://example.org/").unwrap().for_writer(Vec::new());
            $items.iter().for_each(|item| writer.$method(item).unwrap());
            String::from_utf8(writer.finish().unwrap()).unwrap()
        }};
    }
    let table = |delimiter: u8, quoting: csv::QuoteStyle| {
        let mut writer = csv::WriterBuilder::new().delimiter(delimiter).quote_style(quoting).from_writer(Vec::new());
        triples.iter().for_each(|t| {
            writer.write_record([t.subject.to_string(), t.predicate.to_string(), t.object.to_string()]).unwrap()
        });
        String::from_utf8(writer.into_inner().unwrap()).unwrap()
    };
    let turtle = serialise!(oxttl::TurtleSerializer::new(), serialize_triple, triples);
    // The serialiser leaves a carriage return as it is, which XML would read as a line feed.
    let xml = serialise!(oxrdfxml::RdfXmlSerializer::new(), serialize_triple, triples).replace('\r', "&#13;");
    vec![
        ("nt", ntriples.to_owned()),
        ("nq", quads.iter().map(|quad| format!("{quad} .\n")).collect()),
        ("ttl", turtle.clone()),
        ("n3", turtle),
        ("trig", serialise!(oxttl::TriGSerializer::new(), serialize_quad, quads)),
        ("rdf", xml.clone()),
        ("owl", xml.clone()),
        ("xml", xml),
        ("jsonld", serialise!(oxjsonld::JsonLdSerializer::new(), serialize_quad, quads)),
        ("tsv", table(b'\t', csv::QuoteStyle::Never)),
        ("csv", table(b',', csv::QuoteStyle::Necessary)),
        ("txt", table(b';', csv::QuoteStyle::Always)),
    ]
}

/// Every way to save `ntriples` must give its fingerprint, and its numbers for `pattern`.
pub fn check_every_way_to_save(ntriples: &str, pattern: &str, others: &[&str]) {
    let dir = Dir::new();
    let outcome = |run: Run| {
        let result = run.json();
        (result["graph"]["fingerprint"].clone(), serde_json::json!(numbers(&result["motifs"][0])))
    };
    let of_file =
        |name: &str, flags: &[&str]| outcome(dir.run(&[&["score", name, pattern, "-f", "json"], flags].concat()));
    let expected = of_file(dir.write("g.nt", ntriples), &[]);
    let check = |name: &str, bytes: &[u8]| assert_eq!(of_file(dir.write(name, bytes), &[]), expected, "{name}");
    for (extension, text) in syntaxes(ntriples) {
        check(&format!("plain.{extension}"), text.as_bytes());
        check(
            &format!("MARKED.{}", extension.to_uppercase()),
            format!("\u{feff}{}", text.trim_end().replace('\n', "\r\n")).as_bytes(),
        );
        check(&format!("little.{extension}.gz"), &gzip(&utf16(&text, u16::to_le_bytes)));
        check(&format!("big.{extension}"), &utf16(&text, u16::to_be_bytes));
        assert_eq!(
            outcome(dir.pipe(text.as_bytes(), &["score", "-", pattern, "-f", "json"])),
            expected,
            "{extension} by content"
        );
        assert_eq!(
            of_file(dir.write("misnamed.hdt", &text), &["--input-format", extension]),
            expected,
            "{extension} by flag"
        );
    }
    let mut lines: Vec<&str> = ntriples.split_inclusive('\n').collect();
    lines.shuffle(&mut seeded(0));
    check("shuffled.nt", lines.concat().as_bytes());
    check("twice.nt", ntriples.repeat(2).as_bytes());
    let (first, second) = ntriples.as_bytes().split_at(ntriples.len() / 2);
    for ((extension, first), (_, second)) in archives(first).into_iter().zip(archives(second)) {
        check(&format!("members-{extension}.nt"), &[first, second].concat());
    }
    let mut latin = Vec::new();
    ntriples.chars().for_each(|c| {
        if c < '\u{80}' || ('\u{a0}'..='\u{ff}').contains(&c) {
            latin.push(c as u8)
        } else {
            latin.extend(format!("\\U{:08X}", u32::from(c)).bytes())
        }
    });
    assert_eq!(of_file(dir.write("latin.nt", latin), &["--encoding", "latin1"]), expected);
    others.iter().for_each(|other| assert_eq!(of_file(other, &[]), expected, "{other}"));
}

#[test]
fn the_example_is_the_same_however_it_is_saved() {
    let mut graph = std::fs::read_to_string(EXAMPLE).unwrap();
    for object in [
        "\"café, \\\"x\\\"; y\\n\"@fr-BE",
        "\"\"",
        "\"漢\"^^<a:t>",
        "_:b",
        "_:abcdefabcdefabcdefabcdefabcdef12",
        "<http://example.org/a,b;c>",
    ] {
        writeln!(graph, "_:b <http://example.org/odd> {object} .").unwrap();
    }
    check_every_way_to_save(&graph, "?b ex:author ?w . ?w ?p ?b . ?b a ex:Book", &[]);
}

#[test]
fn turtle_that_is_nearly_ntriples_is_known_by_its_content() {
    assert!(Dir::new().graph("g", "<a:a> <a:p> <a:b> .\n<a:b> <a:p> <a:c> .\n<a:a> a <a:C> .\n", &[])["triples"] == 3);
}

#[test]
fn the_fingerprint_sees_structure_but_not_blank_labels() {
    let dir = Dir::new();
    let fingerprint = |text: &str| dir.graph("g.ttl", text, &[])["fingerprint"].clone();
    let expected = fingerprint("_:x <a:p> _:y . _:y <a:p> 'v' . _:z <a:q> _:x .");
    assert_eq!(fingerprint("[ <a:q> [ <a:p> [ <a:p> 'v'^^<http://www.w3.org/2001/XMLSchema#string> ] ] ] ."), expected);
    assert_ne!(fingerprint("_:x <a:p> _:y . _:y <a:p> 'v' . _:z <a:q> _:y ."), expected);
    assert_ne!(fingerprint("_:x <a:p> _:y . _:y <a:p> 'w' . _:z <a:q> _:x ."), expected);
}

#[test]
fn unlabelled_blank_nodes_get_the_same_labels_each_time_and_no_label_twice() {
    let dir = Dir::new();
    dir.write("g.ttl", "_:anon2 <a:p> 1 . [] <a:p> 2 . [] <a:p> 3 . _:anon1 <a:p> 4 .");
    let rows = dir.run(&["instances", "g.ttl", "?s <a:p> ?o"]).ok().out;
    let labels: Vec<(&str, &str)> =
        rows.lines().skip(1).map(|row| row.split_once('\t').map(|(s, o)| (s, &o[1..2])).unwrap()).collect();
    assert_eq!(labels, [("_:anon1", "2"), ("_:anon2", "1"), ("_:anon3", "3"), ("_:anon4", "4")]);
}

#[test]
fn relative_iris_and_prefixes_do_not_depend_on_the_path() {
    let dir = Dir::new();
    let turtle = "@prefix mine: <http://my.example/ns#> . <a> mine:p <b> .";
    assert_eq!(dir.graph("x/g.ttl", turtle, &[])["fingerprint"], dir.graph("y/h.ttl", turtle, &[])["fingerprint"]);
    assert_has(&dir.run(&["score", "x/g.ttl", "<a> mine:p ?o"]).ok().out, &["base:a mine:p ?o ."]);
}

#[test]
fn a_folder_is_one_graph_whose_files_have_their_own_blank_nodes() {
    let dir = Dir::new();
    dir.write("dump/a.nt", "_:b <a:p> <a:x> .\n<a:x> <a:p> <a:y> .\n");
    dir.write("dump/more/b.TTL.gz", gzip(b"_:b <a:p> <a:x> . <a:x> <a:p> <a:y> ."));
    dir.write("dump/part-0", "<a:y> <a:p> <a:z> .\n");
    for other in ["dump/README.txt", "dump/notes.md", "dump/.hidden.nt", "dump/result.json"] {
        dir.write(other, "no graph");
    }
    let run = dir.run(&words("stats dump -f json")).ok();
    assert_has(&run.err, &["README.txt", "notes.md", "result.json", "1 duplicate"]);
    assert!(run.json()["graph"]["triples"] == 4);
}

#[test]
fn ignored_predicates_take_their_nodes_with_them() {
    let dir = Dir::new();
    let plain = dir.graph("plain.nt", "<a:a> <a:p> <a:b> .", &[]);
    let noisy = "@prefix n: <a:noise/> . <a:a> <a:p> <a:b> ; n:x 1 ; <http://www.w3.org/2000/01/rdf-schema#label> 'a' ; <a:q> 2 .";
    let filtered = dir.graph(
        "noisy.ttl",
        noisy,
        &words("--ignore-predicate n:x --ignore-predicate rdfs:label --ignore-predicate a:q"),
    );
    assert!(
        filtered["fingerprint"] == plain["fingerprint"]
            && filtered["null_bits"] == plain["null_bits"]
            && filtered["ignored"] == 3
    );
    assert_has(
        &dir.run(&words("stats noisy.ttl --ignore-predicate rdfs:lable")).ok().err,
        &["ignores nothing", "rdfs:label?"],
    );
}

#[test]
fn xml_may_declare_its_encoding_and_entities() {
    let xml = b"<?xml version='1.0' encoding='ISO-8859-1'?><!DOCTYPE r [<!ENTITY e 'http://example.org/'>]><!-- <a> -->\
        <r:RDF xmlns:r='http://www.w3.org/1999/02/22-rdf-syntax-ns#' xmlns:e='&e;'><r:Description r:about='&e;a'><e:p>\xe9</e:p></r:Description></r:RDF>";
    let dir = Dir::new();
    assert_eq!(
        dir.graph("g.rdf", xml, &[])["fingerprint"],
        dir.graph("g.nt", "<http://example.org/a> <http://example.org/p> \"é\" .", &[])["fingerprint"]
    );
}

#[test]
fn turtle_loads_what_ntriples_loads() {
    let dir = Dir::new();
    let text = "<a:a> <a:p> \"x\"@en_US .\n\u{feff}_:-b <a:p> \"y\"@419 .\n_:-b <a:p> \"\\ud83d\\ude00\"@en--us .\n<a:a> <a:p> \"@a_b\"@de- .\n";
    let rows = |name: &str| dir.run(&["instances", dir.write(name, text), "?s <a:p> ?o"]).ok().out;
    assert_has(&rows("g.nt"), &["\"x\"@en_us", "_:-b\t\"y\"@419", "\"@a_b\"@de-"]);
    for name in ["g.ttl", "g.trig", "g.n3"] {
        assert_eq!(rows(name), rows("g.nt"), "{name}");
        dir.run(&["stats", name, "--strict"]).fails(1, &[&format!("{name}:1:")]);
    }
    let part = "\u{feff}@prefix : <a:> . :a :p 'x'@en_US .";
    assert!(dir.graph("g.ttl", part.to_owned() + &part.replace(":a", ":b"), &[])["triples"] == 2);
    dir.run(&["stats", dir.write("g.ttl", "<a:a> <a:p> 'x'@en_US, oops .")]).fails(1, &["g.ttl:1:24"]);
}

#[test]
fn a_triple_term_is_one_node_in_every_syntax() {
    let dir = Dir::new();
    let lines = "VERSION \"1.2\"\n<a:s> <a:p> \"x y\"@ar--rtl .\n<a:r> <http://www.w3.org/1999/02/22-rdf-syntax-ns#reifies> <<(<a:s> <a:p> \"x y\"@ar--rtl)>> .\n\
        <a:r> <a:q> <<( _:b <a:p> <<( <a:s> <a:p> <a:o> )>> )>> .\n";
    let expected = dir.graph("g.nt", lines, &[]);
    assert!(expected["triples"] == 3 && expected["nodes"] == 5);
    let turtle = "VERSION '1.2' PREFIX : <a:> :s :p 'x y'@ar--rtl ~ :r {| :q <<( [] :p <<( :s :p :o )>> )>> |} .";
    let xml = "<r:RDF xmlns:r='http://www.w3.org/1999/02/22-rdf-syntax-ns#' xmlns='a:' xmlns:i='http://www.w3.org/2005/11/its' r:version='1.2'>\
        <r:Description r:about='a:s' xml:lang='ar' i:dir='rtl'><p r:annotation='a:r'>x y</p></r:Description>\
        <r:Description r:about='a:r'><q r:parseType='Triple'><r:Description><p r:parseType='Triple'>\
        <r:Description r:about='a:s'><p r:resource='a:o'/></r:Description></p></r:Description></q></r:Description></r:RDF>";
    for (name, text) in [("g.nq", lines), ("g", lines), ("g.ttl", turtle), ("g.trig", turtle), ("g.rdf", xml)] {
        for flags in [&[][..], &["--strict"]] {
            assert_eq!(dir.graph(name, text, flags)["fingerprint"], expected["fingerprint"], "{name}");
        }
    }
    let rows = dir.run(&["instances", "g.nt", "<a:r> ?p ?o"]).ok().out;
    for term in rows.lines().skip(1).map(|row| row.split_once('\t').unwrap().1) {
        assert!(term.starts_with("<<( "));
        dir.run(&["score", "g.nt", &format!("?r ?p {term}"), "-o", "r.json"]).ok();
        assert!(dir.read_json("r.json")["motifs"][0]["frequency"] == 1);
        spargebra::SparqlParser::new().parse_query(&dir.run(&words("report r.json -f sparql")).ok().out).unwrap();
    }
    let deep = format!("<a:s> <a:p> {} <a:o> {} .", "<<( <a:s> <a:p> ".repeat(100_000), ")>>".repeat(100_000));
    for name in ["g.nt", "g.ttl"] {
        dir.run(&["stats", dir.write(name, &deep), "--strict"]).fails(1, &["nested more than"]);
    }
}
