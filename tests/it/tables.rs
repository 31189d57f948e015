use crate::support::*;

const ROWS: &str = "paris\tin\tfrance\nNew York, NY\tin\tusa\n/m/01\t/film/genre\tx.\n";

#[test]
fn tables_as_people_save_them_are_one_graph() {
    let dir = Dir::new();
    let expected = dir.graph("g.tsv", ROWS, &[]);
    let cases = [
        ("paris,in,france\n\n,,\n\"New York, NY\",in,usa\n /m/01 , /film/genre , x. ,,\n", ""),
        ("paris;in;france\rNew York, NY;in;usa\r/m/01;/film/genre;x.", ""),
        ("\"paris\"\t\"in\"\t\"france\"\n\"New York, NY\"\t\"in\"\t\"usa\"\n\"/m/01\"\t\"/film/genre\"\t\"x.\"\n", ""),
        (&format!("Head\tRelation\tTail\n{ROWS}"), "line 1 is taken as the header"),
        (&format!("Cities, 2024\n\nsubject\tpredicate\tobject\n{ROWS}"), "line 1 is taken as a title"),
        (&ROWS.replace("\tin", "\t\tin").replace("\t/film", "\t\t/film"), "head,skip,relation,tail"),
        (&format!("3\n{ROWS}"), "line 1 is taken as a title"),
        (
            "sep=;\nid;source;target;type\n1;paris;france;in\n2;New York, NY;usa;in\n3;/m/01;x.;/film/genre\n",
            "skip,head,tail,relation",
        ),
    ];
    for (table, warning) in cases {
        let run = dir.run(&["stats", dir.write("g.csv", table), "-f", "json"]).ok();
        assert!(run.err.contains(warning) && run.err.is_empty() == warning.is_empty(), "{table}: {}", run.err);
        assert_eq!(run.json()["graph"]["fingerprint"], expected["fingerprint"], "{table}");
    }
    assert!(dir.graph("h.tsv", "é\tp\te\u{301}", &[])["nodes"] == 1);
    let patterns = ["?x :in :france", ":New%20York%2C%20NY :in ?x", ":/m/01 :/film/genre :x%2E"];
    assert_has(&dir.run(&[&["score", "g.tsv"], &patterns[..]].concat()).ok().out, &patterns);
}

#[test]
fn flags_overrule_what_is_inferred() {
    let dir = Dir::new();
    assert!(dir.graph("g.tsv", format!("head\trelation\ttail\n{ROWS}"), &words("--header no"))["triples"] == 4);
    assert!(dir.graph("g.tsv", ROWS, &words("--header yes"))["triples"] == 2);
    assert!(
        dir.graph("g.txt", "a b p\nb  c p\n", &words("--delimiter space --columns head,tail,relation"))["relations"]
            == 1
    );
}

#[test]
fn cells_in_ntriples_syntax_are_those_terms() {
    let dir = Dir::new();
    let expected =
        dir.graph("g.nt", "_:b <a:p> \"x\" .\n<a:s> <a:p> \"y,\\tz\"@en .\n<a:s> <a:p> \"\" .", &[])["fingerprint"]
            .clone();
    assert_eq!(
        dir.graph("g.tsv", "_:b\t<a:p>\t\"x\"\n<a:s>\t<a:p>\t\"y,\\tz\"@en\n<a:s>\t<a:p>\t\"\"", &[])["fingerprint"],
        expected
    );
    assert_eq!(
        dir.graph("g.csv", "_:b,<a:p>,\"x\"\n<a:s>,<a:p>,\"y,\\tz\"@en\n<a:s>,<a:p>,\"\"", &[])["fingerprint"],
        expected
    );
}

#[test]
fn a_quoted_cell_may_span_lines_but_swallows_no_row() {
    let dir = Dir::new();
    assert!(dir.graph("g.csv", "a,p,\"two\nlines\"\nb,p,c\n", &[])["triples"] == 2);
    for table in ["a,p,\"open\nb,p,c\nd,p,x\"\n", "a,p,\"open\nd,p,x\"\nb,p,c\n"] {
        dir.run(&["stats", dir.write("g.csv", table)]).fails(1, &["g.csv:1:5", "not closed"]);
        assert!(dir.graph("g.csv", table, &["--skip-invalid"])["triples"] == 2);
    }
}

#[test]
fn ambiguous_columns_are_named() {
    let dir = Dir::new();
    let tail_first: String = (0..100).map(|i| format!("e{i}\te{}\tr{}\n", i + 1, i % 3)).collect();
    for (table, parts) in [
        ("a,b;c,d;e\n", ["commas and semicolons", "--delimiter"]),
        ("a\tp\tb\t1\nb\tp\tc\t2\n", ["more than three columns", "--columns"]),
        ("1\n2\n3\n4\n5\n6\na,p,b\n", ["g.txt:1:", "found 1"]),
        ("a b c\n", ["no table", "--delimiter"]),
        (&tail_first, ["ambiguous", "--columns head,tail,relation"]),
        ("a\tp\tb\nb\tp\nc\tp\td\n", ["g.txt:2:", "expected 3 columns, found 2"]),
        ("a\tp\tb\nb\t\tc\n", ["g.txt:2:3", "empty"]),
    ] {
        dir.run(&["stats", dir.write("g.txt", table)]).fails(1, &parts);
    }
}
