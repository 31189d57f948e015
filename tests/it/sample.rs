//! `motive sample` on files.

use crate::support::*;
use serde_json::{Value, json};
use std::collections::BTreeSet;
use std::fmt::Write;

/// Works with a title, a production and its date, and a list. Their makers are shared, and one hub points at them all.
pub fn museum(works: usize) -> String {
    let mut graph = "@prefix ex: <http://example.org/> . @prefix m: <http://museum.example/> .
        @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .\nex:curio a m:Rarity ; m:oddity 'one' .\n"
        .to_owned();
    for work in 0..works {
        let maker = work % (works / 10);
        writeln!(graph, "ex:w{work} a m:Work ; m:title [ a m:Title ; m:text 't{work}' ] ; m:made ex:making{work} ;")
            .unwrap();
        writeln!(
            graph,
            "  m:maker ex:m{maker} ; m:sizes ( 'h{work}' 'w{work}' 'd{work}' ) .\nex:catalogue m:lists ex:w{work} ."
        )
        .unwrap();
        writeln!(graph, "ex:m{maker} a m:Maker ; rdfs:label 'maker {maker}' ; m:born 'b{maker}' ; m:work ex:w{work} .")
            .unwrap();
        writeln!(graph, "ex:making{work} a m:Making ; m:when ex:when{work} .\nex:when{work} m:text 'y{work}' .")
            .unwrap();
    }
    graph
}

fn lines(text: &str) -> BTreeSet<&str> {
    text.lines().filter(|line| !line.starts_with('#')).collect()
}

/// Holds a sample of the museum to what it promises of each work whose record it has.
#[track_caller]
pub fn assert_records_are_whole(dir: &Dir, file: &str, least: usize) {
    let count = |pattern: &str| {
        let result = dir.json(&["score", file, "--prefix", "m=http://museum.example/", pattern]);
        number(&result["motifs"][0]["frequency"]) as usize
    };
    let works = count("?w m:title ?t");
    assert!(works >= least, "{works}");
    for whole in [
        "?w m:title ?t . ?t m:text ?x . ?w m:made ?p . ?p m:when ?d . ?d m:text ?y",
        "?w m:title ?t . ?w m:maker ?m . ?m m:work ?w . ?m a m:Maker . ?m rdfs:label ?l",
        "?w m:sizes ?a . ?a rdf:rest ?b . ?b rdf:rest ?c . ?c rdf:first ?x . ?c rdf:rest rdf:nil",
    ] {
        assert_eq!(count(whole), works, "{whole}");
    }
}

#[test]
fn records_come_whole_and_the_same_on_any_number_of_threads() {
    let dir = Dir::new();
    dir.write("g.ttl.gz", gzip(museum(3000).as_bytes()));
    dir.run(&words("sample g.ttl.gz -o all.nt")).ok();
    let sample =
        |source: &str, flags: &str| dir.run(&words(&format!("sample {source} --triples 8000 -o - {flags}"))).ok().out;
    let all = dir.read("all.nt");
    for source in ["g.ttl.gz", "all.nt"] {
        let part = sample(source, "--threads 1");
        assert!(part == sample(source, "--threads 5") && part != sample(source, "--seed 1"), "{source}");
        assert!((7800..=8000).contains(&lines(&part).len()) && lines(&part).is_subset(&lines(&all)), "{source}");
        assert_has(&part, &["# This is a sample", source, "Rarity", "oddity"]);
        assert!(part.matches("/lists>").count() < 800);
        assert_records_are_whole(&dir, dir.write("part.nt", &part), 200);
    }
}

#[test]
fn a_small_graph_comes_out_whole_and_a_table_as_rdf() {
    let dir = Dir::new();
    dir.write("t.tsv", "a\tknows\tb\nb\tknows\tc\nb\tknows\tc\n");
    for (source, size) in [(EXAMPLE, "2399"), ("t.tsv", "2")] {
        for output in ["whole.nt", "whole.motive"] {
            dir.run(&["sample", source, "--triples", size, "-o", output]).ok();
            let [old, new] = [source, output].map(|file| dir.json(&["stats", file]));
            assert_eq!((&old["graph"]["fingerprint"], &new["sample"]), (&new["graph"]["fingerprint"], &Value::Null));
        }
    }
    assert_eq!(lines(&dir.run(&words("sample EXAMPLE --triples 1 -o -")).ok().out).len(), 1);
    dir.run(&words("sample t.tsv -o t.tsv")).fails(2, &["is the input"]);
    dir.run(&words("sample t.tsv --triples 0 -o x.nt")).fails(2, &["--triples"]);
    dir.run(&["sample", dir.write("bad.nt", "<a:a> <a:b> .\n"), "-o", "whole.nt"]).fails(1, &["bad.nt:1"]);
    assert_eq!(lines(&dir.read("whole.nt")).len(), 2);
}

#[test]
fn results_say_that_it_is_a_sample_and_check_passes_over_the_rim() {
    let dir = Dir::new();
    dir.write("g.ttl", museum(3000));
    for file in ["part.nt", "part.motive"] {
        dir.run(&["sample", "g.ttl", "--triples", "12000", "-o", file]).ok();
        for command in ["stats", "schema", "search --iterations 1", "check"] {
            let run = dir.run(&[words(command), vec![file]].concat());
            assert_has(&run.ok().out, &["a sample of g.ttl", "counts are the sample's"]);
        }
        let result = dir.json(&["check", file]);
        assert_eq!((&result["findings"], &result["settings"]["sample"]["source"]), (&json!([]), &json!("g.ttl")));
    }
    // What a whole record lacks is still found.
    let part = dir.read("part.nt");
    let gone = part.lines().find(|line| line.contains("/when>")).unwrap();
    let result = dir.json(&["check", dir.write("damaged.nt", part.replace(gone, ""))]);
    assert!(gone.starts_with(text(&result["findings"][0]["missing"][0])), "{:#}", result["findings"]);
}

#[test]
fn about_starts_from_a_term_that_the_dump_may_abbreviate() {
    let dir = Dir::new();
    dir.write("g.ttl", museum(3000));
    let makers =
        dir.run(&words("sample g.ttl --about m:Maker --triples 4000 --ignore-predicate m:lists -o -")).ok().out;
    assert!(makers.matches("/born>").count() > 10 && !makers.contains("Rarity") && !makers.contains("/lists>"));
    assert_eq!(lines(&dir.run(&words("sample g.ttl --about m:oddity -o -")).ok().out).len(), 2);
    dir.run(&words("sample g.ttl --about m:Makr -o -")).fails(1, &["Did you mean m:Maker"]);
}

#[test]
fn a_pipe_gets_one_pass_and_a_warning() {
    let dir = Dir::new();
    let run = dir.pipe(museum(3000).as_bytes(), &words("sample - --input-format turtle --triples 4000 -o -")).ok();
    assert_has(&run.err, &["only once"]);
    assert!(lines(&run.out).len() > 3800);
    assert_eq!(run.out.matches("/title>").count(), run.out.matches("/sizes>").count());
    assert!(!dir.pipe(b"<a:a> <a:b> <a:c> .\n", &words("sample - -o -")).ok().err.contains("only once"));
}

/// Statements are parsed ahead only in a file of several blocks.
#[test]
fn large_turtle_gives_the_same_graph_and_errors_as_one_statement_at_a_time() {
    let dir = Dir::new();
    let trap = "ex:long m:text \"\"\"one .\nex:no m:text 'triple' .\n".to_owned()
        + &"ex:no m:text 'x' .\n".repeat(70_000)
        + "\"\"\" .\n";
    let change = "@prefix ex: <http://other.example/> .\n_:anon3 m:text 'odd'@en . _:0123456789abcdef0123456789abcdef m:text [] .\n";
    let turtle = [museum(4000), trap, change.to_owned(), museum(4000).split_once('\n').unwrap().1.to_owned()].concat();
    let parsed = oxttl::TurtleParser::new().for_slice(&turtle).map(Result::unwrap);
    let expected = motive::Graph::from_triples("", parsed).unwrap().info();
    dir.write("g.ttl", &turtle);
    let [one, many] = ["1", "4"].map(|threads| dir.run(&["sample", "g.ttl", "--threads", threads, "-o", "-"]).ok().out);
    assert!(one == many && one.contains("_:0123456789abcdef0123456789abcdef "));
    assert_eq!(dir.json(&words("stats g.ttl"))["graph"]["fingerprint"], expected.fingerprint);

    let place = turtle.rfind("ex:making3500 a").unwrap();
    let line = turtle[..place].lines().count() + 1;
    dir.write("bad.ttl", [&turtle[..place], "nope:x m:text 1 .\n", &turtle[place..]].concat());
    dir.run(&words("stats bad.ttl")).fails(1, &[&format!("bad.ttl:{line}:1:"), "nope"]);
    assert_eq!(dir.json(&words("stats bad.ttl --skip-invalid"))["graph"]["fingerprint"], expected.fingerprint);
}

#[test]
fn hubs_that_records_point_at_leave_room_and_a_large_part_comes_whole() {
    let mut graph = String::new();
    for item in 0..1200 {
        let (club, sheet) = (format!("<a:club{}>", item / 2), format!("<a:sheet{item}>"));
        writeln!(graph, "<a:item{item}> <a:in> {club} .\n{club} <a:has> <a:item{item}> .").unwrap();
        for value in 0..45 {
            writeln!(graph, "{club} <a:note> \"{item} {value}\" .").unwrap();
        }
        if item % 10 == 0 {
            writeln!(graph, "<a:item{item}> <a:sheet> {sheet} .").unwrap();
            (0..70).for_each(|value| writeln!(graph, "{sheet} <a:cell> \"{value}\" .").unwrap());
        }
    }
    let dir = Dir::new();
    let part = dir.run(&["sample", dir.write("g.nt", graph), "--triples", "16000", "-o", "-"]).ok().out;
    let part = lines(&part);
    let count =
        |start: &str, predicate: &str| part.iter().filter(|it| it.starts_with(start) && it.contains(predicate)).count();
    assert!(part.len() > 15_800, "{}", part.len());
    assert_eq!(count("", "<a:in>"), count("", "<a:has>"));
    let sheets: Vec<&str> =
        part.iter().filter(|it| it.contains("<a:sheet>")).map(|it| it.split(' ').nth(2).unwrap()).collect();
    assert!(sheets.len() > 5);
    for sheet in sheets {
        assert_eq!(count(sheet, "<a:cell>"), 70, "{sheet}");
    }
}

#[test]
fn a_hub_with_more_links_back_than_room_keeps_its_class_and_label() {
    let mut graph = String::new();
    for town in 0..15_000 {
        let (town, country) = (format!("<a:town{town}>"), format!("<a:country{}>", town % 5));
        writeln!(graph, "{town} <a:in> {country} .\n{country} <a:has> {town} .").unwrap();
        writeln!(graph, "{country} a <a:Country> ; <http://www.w3.org/2000/01/rdf-schema#label> 'land' .").unwrap();
    }
    let dir = Dir::new();
    let part = dir.run(&["sample", dir.write("g.ttl", graph), "--triples", "2000", "-o", "-"]).ok().out;
    assert_eq!((part.matches("<a:Country>").count(), part.matches("\"land\"").count()), (5, 5));
}

#[test]
fn a_pipe_gives_one_sample_in_whatever_order_its_blocks_are_parsed() {
    let mut graph = String::new();
    for n in 0..60_000 {
        // Each blank node has a triple that is written far from its owner.
        writeln!(
            graph,
            "<a:n{n}> <a:p> _:b{n} .\n_:b{n} <a:q> \"{n}\" .\n_:b{} <a:far> \"x\" .",
            (n + 30_000) % 60_000
        )
        .unwrap();
    }
    let dir = Dir::new();
    let sample = |threads: &str| {
        dir.pipe(graph.as_bytes(), &["sample", "-", "--triples", "5000", "--threads", threads, "-o", "-"]).ok().out
    };
    let first = sample("1");
    assert!(lines(&first).len() > 4900 && ["2", "6"].iter().all(|threads| sample(threads) == first));
}

#[test]
fn about_finds_its_class_among_very_many() {
    let classes: String =
        (0..150_000).map(|n| format!("<a:n{n}> {} <a:C{n}> .\n", motive::oxrdf::vocab::rdf::TYPE)).collect();
    let dir = Dir::new();
    dir.write("g.ttl", format!("@prefix my: <a:> .\n{classes}"));
    let about = "--about my:C1 --about my:C2 --about my:C3 --about a:C4 --about a:C5 --about <a:C6>";
    assert_eq!(lines(&dir.run(&words(&format!("sample g.ttl {about} -o -"))).ok().out).len(), 6);
}

#[test]
fn a_sample_beside_its_source_is_no_sample_and_beside_an_ontology_still_is() {
    let dir = Dir::new();
    let graph = museum(600).replace("m:when ex:when77 .", ".").replace("m:when ex:when78 .", ".");
    dir.write("all/g.ttl", &graph);
    let alone = dir.json(&words("check all"));
    assert!(number(&alone["total_findings"]) >= 2.0);
    for name in ["all/a.nt", "z.motive"] {
        dir.run(&["sample", "all/g.ttl", "--triples", "1500", "-o", name]).ok();
    }
    for inputs in ["all", "z.motive all/g.ttl"] {
        let run = dir.run(&words(&format!("check {inputs} -f json")));
        assert_has(&run.err, &["samples of the other inputs"]);
        let both = run.json();
        assert!(both["settings"]["sample"].is_null() && both["total_findings"] == alone["total_findings"]);
        assert_eq!(both["graph"]["fingerprint"], alone["graph"]["fingerprint"]);
    }

    let with = |name: &str, text: &str| dir.json(&["stats", "all/a.nt", dir.write(name, text)])["sample"].take();
    assert!(with("edited.ttl", &graph.replace("m:oddity 'one'", "m:oddity 'two'")).is_null());
    assert_eq!(with("ontology.ttl", "<http://museum.example/Work> a <a:Class> .")["source"], "all/g.ttl");
}
