//! RDF/XML and JSON-LD.

use crate::support::*;

fn rdf(body: &str) -> String {
    format!(
        "<r:RDF xmlns:r='http://www.w3.org/1999/02/22-rdf-syntax-ns#' xmlns='a:' xml:base='http://b/top/'>{body}</r:RDF>"
    )
}

#[test]
fn xml_means_what_the_xml_standard_says() {
    let dir = Dir::new();
    let about = |body: &str| rdf(&format!("<r:Description r:about='a:s'>{body}</r:Description>"));
    let entities = "<!DOCTYPE r [<!ENTITY n '&m;x/'> <!-- <!ENTITY m 'old:'> --> <!ENTITY m \"new:\"> <!ENTITY m 'second:'> <!ENTITY e '<p>1</p>'>]>";
    for (xml, turtle) in [
        (about("<p>tea <![CDATA[&<]]> <!-- c -->cake<?pi?> </p>"), "<a:s> <a:p> 'tea &< cake ' ."),
        (about("<p> <![CDATA[x]]> </p><q xml:lang=''>y</q>"), "<a:s> <a:p> ' x ' ; <a:q> 'y' ."),
        (entities.to_owned() + &about("<q r:resource='&n;a'/>&e;"), "<a:s> <a:q> <new:x/a> ; <a:p> '1' ."),
        (
            rdf("<r:Description xml:base='sub/' r:about='a'><p xml:base='../c/' r:resource='b'/></r:Description>"),
            "<http://b/top/sub/a> <a:p> <http://b/top/c/b> .",
        ),
        (
            about("<p r:parseType='other'>a &amp; b</p><q r:parseType='Literal'/>"),
            "<a:s> <a:p> 'a &amp; b'^^r:XMLLiteral ; <a:q> ''^^r:XMLLiteral .",
        ),
        (rdf("<r:Description xmlns:e='a:' r:about='a:s' e:p='x\ty&#9;'/>"), "<a:s> <a:p> 'x y\\t' ."),
        (
            format!("\n<?xml version='1.0'?>\n{}", about("<p>\u{1}&#2;\r\n<![CDATA[&#3;]]></p>")),
            "<a:s> <a:p> '\\u0001\\u0002\\n&#3;' .",
        ),
        (about("\r\n<p>a\nb\r\nc\rd&#13;<![CDATA[e\r\nf]]></p>"), "<a:s> <a:p> 'a\\nb\\nc\\nd\\re\\nf' ."),
        (
            rdf("<T ID='s' type='a:U'><p resource='a:o'/><q parseType='Resource'/></T><T about='a:t'/>"),
            "<http://b/top/#s> a <a:T>, <a:U> ; <a:p> <a:o> ; <a:q> [] . <a:t> a <a:T> .",
        ),
        (
            about("<p r:type='a:T'/><q xmlns:e='a:' r:type='T' e:n='1'/><p r:type='a:U' r:resource='a:o'/>"),
            "<a:s> <a:p> [ a <a:T> ], <a:o> ; <a:q> [ a <http://b/top/T> ; <a:n> '1' ] . <a:o> a <a:U> .",
        ),
        (
            "<T xmlns='a:' xmlns:r='http://www.w3.org/1999/02/22-rdf-syntax-ns#' r:about='a:s'/>".to_owned(),
            "<a:s> a <a:T> .",
        ),
    ] {
        let expected =
            dir.graph("g.ttl", format!("PREFIX r: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> {turtle}"), &[]);
        assert_eq!(dir.graph("g.rdf", &xml, &[])["fingerprint"], expected["fingerprint"], "{xml}");
    }
    assert!(dir.graph("g.rdf", about("<p r:parseType='collection'><T><q>1</q></T></p>"), &[])["triples"] == 1);
}

#[test]
fn an_xml_literal_declares_just_the_namespaces_that_it_uses() {
    let dir = Dir::new();
    for (content, canonical) in [
        ("<b>x</b>", "<b xmlns=\"a:\">x</b>"),
        ("<b xmlns=''>x<i/></b> <!--c-->", "<b>x<i></i></b> <!--c-->"),
        ("<h:b xmlns:h='h:' xmlns:u='u:'><h:i/></h:b>", "<h:b xmlns:h=\"h:\"><h:i></h:i></h:b>"),
        (
            "<b z='&lt;' r:a='1' c='2'><i xmlns=''/></b>",
            "<b xmlns=\"a:\" xmlns:r=\"RDF\" c=\"2\" z=\"&lt;\" r:a=\"1\"><i xmlns=\"\"></i></b>",
        ),
    ] {
        let xml = rdf(&format!(
            "<r:Description r:about='a:s' xml:lang='en'><p r:parseType='Literal'>{content}</p></r:Description>"
        ));
        let turtle = format!("<a:s> <a:p> '{canonical}'^^<RDFXMLLiteral> .")
            .replace("RDF", "http://www.w3.org/1999/02/22-rdf-syntax-ns#");
        assert_eq!(
            dir.graph("g.rdf", xml, &[])["fingerprint"],
            dir.graph("g.ttl", turtle, &[])["fingerprint"],
            "{content}"
        );
    }
}

#[test]
fn an_empty_language_is_none_even_when_strict() {
    let dir = Dir::new();
    let xml = rdf("<T r:about='a:s' xml:lang='en'><p>x</p><q xml:lang=''>y</q></T>");
    let expected = dir.graph("g.ttl", "<a:s> a <a:T> ; <a:p> 'x'@en ; <a:q> 'y' .", &[]);
    assert_eq!(dir.graph("g.rdf", xml, &["--strict"])["fingerprint"], expected["fingerprint"]);
}

#[test]
fn a_name_that_rdf_does_not_have_is_warned_of() {
    let dir = Dir::new();
    let misspelt = rdf("<T>\n<p r:resouce='a:o'/></T>");
    assert_has(
        &dir.run(&["stats", dir.write("g.rdf", misspelt)]).ok().err,
        &["g.rdf:2:4", "did you mean rdf:resource?"],
    );
    let sound = rdf("<r:Seq r:nodeID='s'><r:li>1</r:li><r:_7>2</r:_7><r:value>3</r:value></r:Seq>");
    assert_eq!(dir.run(&["stats", dir.write("g.rdf", sound)]).ok().err, "");
}

#[test]
fn xml_that_is_not_rdf_or_not_self_contained_is_refused() {
    let dir = Dir::new();
    dir.write("secret.txt", "secret");
    let later = format!("<!DOCTYPE r [<!ENTITY a '{}'><!ENTITY b '{}'>]>", "&b;".repeat(200), "x".repeat(10_000));
    for (xml, cause) in [
        ("<TriX xmlns='http://www.w3.org/2004/03/trix/trix-1/'><graph/></TriX>".to_owned(), "TriX"),
        ("<graphml xmlns='http://graphml.graphdrawing.org/xmlns'><key/></graphml>".to_owned(), "not RDF/XML"),
        ("<!DOCTYPE r [<!ENTITY e SYSTEM 'secret.txt'>]>".to_owned() + &rdf("<T><p>&e;</p></T>"), "entity"),
        (later + &rdf(&format!("<T><p>{}</p></T>", "&a;".repeat(100))), "entities expand"),
        (rdf("\n<T>\n <p r:resource='x' r:nodeID='y'/></T>"), "g.xml:3:2"),
    ] {
        dir.run(&["stats", dir.write("g.xml", xml)]).fails(1, &["g.xml:", cause]);
    }
}

#[test]
fn each_line_of_json_ld_is_a_document_with_its_own_blank_nodes() {
    let dir = Dir::new();
    let line = |n: u32| format!(r#"{{"@context": {{"@vocab": "a:"}}, "@id": "_:b", "p": {n}}}"#);
    let text = [line(1), line(2), String::new(), line(3)].join("\r\n");
    for name in ["g.jsonl", "g.ndjson", "g.jsonld", "g"] {
        assert!(dir.graph(name, &text, &[])["nodes"] == 6, "{name}");
    }
    let broken = [line(1), line(2).replace("2}", "2, \"q\": ["), line(3)].join("\n");
    dir.run(&["stats", dir.write("g.jsonl", &broken)]).fails(1, &["g.jsonl:2:", "--skip-invalid"]);
    let graph = dir.graph("g.jsonl", &broken, &["--skip-invalid"]);
    assert!(graph["triples"] == 2 && graph["skipped"] == 1);
}

#[test]
fn a_remote_context_needs_a_local_copy_unless_it_is_schema_orgs() {
    let dir = Dir::new();
    let document = |url: &str| format!(r#"{{"@context": ["{url}"], "id": "a:s", "name": "x"}}"#);
    let pattern = |predicate: &str| format!("<a:s> {predicate} 'x'");
    dir.write("c.json", r#"{"@context": {"id": "@id", "name": "a:name"}}"#);
    for url in ["https://schema.org", "http://schema.org/"] {
        assert_has(
            &dir.run(&["score", dir.write("g.jsonld", document(url)), &pattern("schema:name")]).ok().err,
            &["not fetched", "vocabulary"],
        );
    }
    for url in ["https://context.invalid/c?v=1", "c.json", "https://schema.org"] {
        let flag = format!("{url}=c.json");
        assert_eq!(
            dir.run(&["score", dir.write("g.jsonld", document(url)), &pattern("<a:name>"), "--context", &flag])
                .ok()
                .err,
            ""
        );
    }
    dir.run(&["stats", dir.write("g.jsonld", document("c.json"))]).fails(1, &["g.jsonld:1:2", "--context c.json=FILE"]);
    assert_has(&dir.run(&words("stats EXAMPLE --context a:b=c.json")).ok().err, &["--context a:b has no effect"]);
}

#[test]
fn json_ld_that_defeats_the_parser_ends_without_a_crash() {
    let dir = Dir::new();
    let list = r#"{"@context": {"g": {"@id": "a:g", "@container": "@graph"}}, "@id": "a:s", "g": {"@list": [1]}}"#;
    let run = dir.run(&["stats", dir.write("g.jsonld", list)]);
    assert!(!run.err.contains("panicked"));
    run.fails(1, &["g.jsonld", "cannot handle"]);
    let chain: String = (0..60_000).map(|i| format!(r#""t{i}":"t{}","#, i + 1)).collect();
    assert!(
        dir.graph("g.jsonld", format!(r#"{{"@context": {{{chain} "t60000": "a:p"}}, "@id": "a:s", "t0": 1}}"#), &[])["triples"]
            == 1
    );
}
