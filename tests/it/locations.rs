//! A finding leads to its file and its line, in every format that has lines.

use crate::faults::PREFIXES;
use crate::repository::harbour;
use crate::support::*;
use serde_json::{Value, json};

const DATE: &str = "<http://www.w3.org/2001/XMLSchema#date>";

/// The line that a finding leads to.
fn line_at(dir: &Dir, finding: &Value) -> String {
    let (file, line) = (text(&finding["location"]["file"]), number(&finding["location"]["line"]));
    dir.read(file).replace("\r\n", "\n").split(['\n', '\r']).nth(line as usize - 1).unwrap().to_owned()
}

/// Each finding is an invalid date `badN`, and its line must have that.
fn assert_leads_to_its_date(dir: &Dir, arguments: &[&str], count: usize) {
    let result = dir.json(&[&["check", "--ungrouped", "--level", "error"], arguments].concat());
    assert_eq!(list(&result, "findings").len(), count, "{arguments:?}");
    for finding in list(&result, "findings") {
        let value = &text(&finding["suspect"][2])[1..5];
        assert!(line_at(dir, finding).contains(value), "{arguments:?}: {finding:#}");
    }
}

const TANGLED: &str = r#"# A comment with "quotes", [ brackets ; and a dot .
PREFIX more: <http://example.org/a;b,(c)#>
ex:a
    ex:note """a long text ; with "signs" , [
and lines""" ;
    ex:date "bad1"^^xsd:date
    ;
    ex:date
        "2001-01-01"^^xsd:date ,
        "bad2"^^xsd:date , # a comment ;
        "2001-01-02"^^xsd:date ;
    ex:part [
        ex:part [ ex:note 'x' ] ;
        ex:date "bad3"^^xsd:date
    ] ;
    more:list ( "2001-01-01"^^xsd:date
        "bad4"^^xsd:date
        ex:b\;c ) ;
    ex:date """bad5
goes on"""^^xsd:date
.
[ ex:date "bad6"^^xsd:date ]
    ex:date "bad7"^^xsd:date .
"#;

#[test]
fn a_suspect_is_at_the_line_of_its_value_in_turtle_and_its_kin() {
    let dir = Dir::new();
    let turtle = format!("{PREFIXES}{TANGLED}");
    let (directives, statements) = turtle.split_once("ex:a\n").unwrap();
    let files = [
        ("g.ttl", turtle.clone()),
        ("g.n3", turtle.clone()),
        ("crlf.ttl", turtle.replace('\n', "\r\n")),
        ("g.trig", format!("{directives}ex:graph {{\nex:a\n{statements}}}")),
        ("skipping.ttl", format!("{PREFIXES}ex:broken ex:note 'open .\nex:x ex:y .\n{TANGLED}")),
    ];
    for (name, content) in files {
        assert_leads_to_its_date(&dir, &[dir.write(name, content), "--skip-invalid"], 7);
    }
}

#[test]
fn lines_are_right_far_into_a_large_file_of_any_plain_format() {
    let dir = Dir::new();
    let rows = |separator: &str, end: &str| -> String {
        let row = |number: usize| {
            let value = if number % 9000 == 8000 { format!("bad{}", number / 9000) } else { "2001-01-01".to_owned() };
            let gap = if number % 7000 == 100 { "\n" } else { "" };
            format!("{gap}_:n{number}{separator}{}{separator}\"{value}\"^^{DATE}{end}\n", ex("date"))
        };
        (0..27_000).map(row).collect()
    };
    for (name, separator, end) in
        [("g.nt", " ", " ."), ("g.nq", " ", " <a:g> ."), ("g.ttl", " ", " ."), ("g.tsv", "\t", "")]
    {
        assert_leads_to_its_date(&dir, &[dir.write(name, rows(separator, end))], 3);
    }
}

const XML: &str = r#"
<?xml version="1.0"?>
<!DOCTYPE rdf:RDF [ <!ENTITY date "http://www.w3.org/2001/XMLSchema#date"> ]>
<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:ex="http://example.org/"
    xmlns:owl="http://www.w3.org/2002/07/owl#">
  <rdf:Description rdf:about="http://example.org/Loan">
    <ex:date rdf:datatype="&date;">bad8</ex:date>
    <ex:below>
      <owl:Restriction>
        <owl:onProperty rdf:resource="http://example.org/hasPart"/>
        <owl:hasValue rdf:datatype="&date;">bad9
        </owl:hasValue>
      </owl:Restriction>
    </ex:below>
  </rdf:Description>
</rdf:RDF>"#;

#[test]
fn each_file_of_a_folder_or_an_archive_is_named() {
    let dir = Dir::new();
    dir.write("o/a.ttl", format!("{PREFIXES}{TANGLED}"));
    dir.write("o/b.rdf", XML);
    dir.write("o/deep/part", format!("# no extension\n_:a {} \"bad0\"^^{DATE} .\n", ex("date")));
    assert_leads_to_its_date(&dir, &["o"], 10);
    let table = dir.run(&words("check o --ungrouped --top 20 -f concise")).ok().out;
    assert_has(&table, &["o/b.rdf:11: error:", "At the restriction on ex:hasPart under ex:Loan."]);

    let mut archive = tar::Builder::new(Vec::new());
    archive.append_path_with_name(dir.path("o/b.rdf"), "inner/b.rdf").unwrap();
    let result = dir.json(&["check", dir.write("o.tar.gz", gzip(&archive.into_inner().unwrap()))]);
    let locations: Vec<&Value> = list(&result, "findings").iter().map(|finding| &finding["location"]).collect();
    assert!(
        locations.contains(&&json!({"file": "o.tar.gz/inner/b.rdf", "line": 7, "archive": "o.tar.gz"})),
        "{locations:?}"
    );
}

#[test]
fn a_lack_is_at_its_node_and_a_group_has_all_its_places() {
    let dir = Dir::new();
    let result = dir.json(&["check", dir.write("g.ttl", harbour())]);
    let with = |part: &str| list(&result, "findings").iter().find(|it| text(&it["text"]).contains(part)).unwrap();
    assert_eq!(line_at(&dir, with("ex:boat107 has no")), "ex:boat107");
    let places = list(with("no valid"), "places");
    assert_eq!(places.len(), 12);
    for place in places {
        let number = text(&place["node"]).trim_matches(|c: char| !c.is_ascii_digit());
        assert_has(&line_at(&dir, place), &[&format!("ex:built 'in {number}'")]);
    }
    assert_has(&dir.run(&words("check g.ttl")).ok().out, &["at       g.ttl:", "and 9 more"]);
}

#[test]
fn what_has_no_lines_has_a_file() {
    let dir = Dir::new();
    let line = format!("<a:b> <a:date> \"bad1\"^^{DATE} .");
    let piped = dir.pipe(line.as_bytes(), &words("check - -f concise")).ok();
    assert!(piped.out.starts_with("-: error: ") && piped.err.contains("no lines"), "{} {}", piped.out, piped.err);
    dir.run(&["index", dir.write("g.nt", line), "-o", "g.motive"]).ok();
    dir.write(
        "g.jsonld",
        json!({"@id": "a:b", "a:date": {"@value": "bad", "@type": DATE.trim_matches(['<', '>'])}}).to_string(),
    );
    for file in ["g.motive", "g.jsonld"] {
        assert_eq!(dir.json(&["check", file])["findings"][0]["location"], json!({"file": file, "line": null}));
    }
}

#[test]
#[ignore = "needs the reference data"]
fn the_findings_of_real_vocabularies_lead_to_their_lines() {
    for archive in ["data/fibo.tar.gz", "data/uco.tar.gz"] {
        let dir = Dir::new();
        dir.program("tar", &["-xzf", &data(archive)]).ok();
        let result = dir.json(&words("check . --ungrouped --level unusual --top 2000"));
        let last_word =
            |term: &Value| text(term).split(['/', '#', '>']).rfind(|part| !part.is_empty()).unwrap().to_owned();
        let is_right = |finding: &&Value| {
            let (line, suspect) = (line_at(&dir, finding), &finding["suspect"]);
            if suspect.is_null() {
                let nodes = [&finding["node"], &finding["missing"][0]];
                return nodes.iter().any(|node| line.contains(&last_word(node)))
                    || !finding["way"].is_null() && line.contains(['[', '(', '<']);
            }
            let start: String =
                text(&suspect[2]).chars().skip(1).take_while(|c| c.is_alphanumeric() || *c == ' ').take(12).collect();
            let has_value = text(&suspect[2]).starts_with('"') && start.len() > 3 && line.contains(&start);
            has_value || line.contains(&last_word(&suspect[1])) || line.contains(&last_word(&suspect[2]))
        };
        let (right, all) = (list(&result, "findings").iter().filter(is_right).count(), list(&result, "findings").len());
        assert!(all > 500 && 100 * right >= 95 * all, "{archive}: {right} of {all}");
    }
}
