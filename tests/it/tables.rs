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
        ("a b\n", ["no table", "--delimiter"]),
        (&tail_first, ["ambiguous", "--columns head,tail,relation"]),
        ("a\tp\tb\nb\tp\nc\tp\td\n", ["g.txt:2:", "expected 3 columns, found 2"]),
        ("a\tp\tb\nb\t\tc\n", ["g.txt:2:3", "empty"]),
    ] {
        dir.run(&["stats", dir.write("g.txt", table)]).fails(1, &parts);
    }
}

/// Books, their writers and the writers' towns, so that tails meet heads.
pub fn facts() -> Vec<[String; 3]> {
    let book = |i: u32| {
        [
            [format!("book{i}"), "author".into(), format!("w{}", i % 9)],
            [format!("w{}", i % 9), "wrote".into(), format!("book{i}")],
        ]
    };
    (0..30)
        .flat_map(book)
        .chain((0..9).map(|i| [format!("w{i}"), "livesIn".into(), format!("town{}", i % 2)]))
        .collect()
}

/// `row` has `{i}`, `{h}`, `{r}` and `{t}` for the number, head, relation and tail.
pub fn table(header: &str, row: &str) -> String {
    let fill = |(i, [h, r, t]): (usize, &[String; 3])| {
        row.replace("{i}", &i.to_string()).replace("{h}", h).replace("{r}", r).replace("{t}", t) + "\n"
    };
    header.lines().map(|line| format!("{line}\n")).chain(facts().iter().enumerate().map(fill)).collect()
}

#[test]
fn published_layouts_load_with_no_flag_and_say_what_was_guessed() {
    let dir = Dir::new();
    let [bare, bracketed] = ["{h}\t{r}\t{t}", "<{h}>\t<{r}>\t<{t}>"]
        .map(|row| dir.graph("g.tsv", table("", row), &[])["fingerprint"].clone());
    for (header, row, said) in [
        ("", "<{h}>\t<{r}>\t<{t}>.", "without the dot"),
        ("", "<{h}>\t<{r}>\t<{t}> .", "without the dot"),
        ("", "{h}\t{r}\t{t}.", "without the dot"),
        ("", "{h} {r}  {t} .", "split by spaces"),
        ("", "{h}\t{r}\t{t}\t.", "head,relation,tail,skip"),
        ("", "{h}|{r}|{t}", "split by bars"),
        ("", "<id_{i}>\t<{h}>\t<{r}>\t<{t}>\t", "skip,head,relation,tail"),
        ("", "{i},{h},{r},{t}", "skip,head,relation,tail"),
        (
            "id\tnode1\trelation\tnode2\tnode1;label\trelation;label\tsource",
            "e{i}\t{h}\t{r}\t{t}\tx\ty\tCN",
            "head=node1,relation=relation,tail=node2",
        ),
        ("id\tnode1\tlabel\tnode2", "e{i}\t{h}\t{r}\t{t}", "relation=label"),
        ("id\trelation\tsubject\tpredicate\tobject", "{i}\tRO:1\t{h}\t{r}\t{t}", "relation=predicate"),
        ("head_type,head_name,head_id,relation,tail_id,tail_name,start,end", "T,x,{h},{r},{t},y,1,2", "head=head_id"),
        ("Source,Target,Type,Label", "{h},{t},Directed,{r}", "relation=Label"),
        (":START_ID(A),:END_ID(A),:TYPE", "{h},{t},{r}", "head,tail,relation"),
        ("_id,name,_start,_end,_type\n0,Ann,,,", ",,{h},{t},{r}", "describe nodes"),
        ("drug,disease,relation", "{h},{t},{r}", "head,tail,relation"),
        ("thing,link,other", "{h},{r},{t}", "line 1 is taken as the header"),
    ] {
        let run = dir.run(&["stats", dir.write("g.tsv", table(header, row)), "-f", "json"]).ok();
        let (expected, first) =
            if row.contains('<') { (&bracketed, "<book0> <author> <w0>") } else { (&bare, ":book0 :author :w0") };
        assert_has(&run.err, &[said, &format!("the first triple is\n    {first}\n")]);
        assert_eq!(&run.json()["graph"]["fingerprint"], expected, "{header} {row}");
    }
}

#[test]
fn yagos_rows_may_lack_an_id_and_have_a_number() {
    let dir = Dir::new();
    let yago = "\t<t>\t<gloss>\t\"About\"\t\n<id_1>\t<a>\t<pages>\t\"12\"^^xsd:integer\t12\n<id_2>\t<a>\t<p>\t<b>\t\n";
    let plain =
        "<t> <gloss> \"About\" .\n<a> <pages> \"12\"^^<http://www.w3.org/2001/XMLSchema#integer> .\n<a> <p> <b> .";
    assert_eq!(dir.graph("g.tsv", yago, &[])["fingerprint"], dir.graph("g.nt", plain, &[])["fingerprint"]);
}

#[test]
fn a_cell_is_split_or_cut_only_on_evidence() {
    let dir = Dir::new();
    assert!(dir.graph("g.tsv", "/m/a\tp\t/m/b /m/c\n/m/b\tp\t/m/c\n", &[])["triples"] == 3);
    assert!(
        dir.graph("g.tsv", "/m/a\tp\t/m/b /m/c\n/m/b\tp\t/m/c\n", &words("--columns head,relation,tail"))["triples"]
            == 2
    );
    dir.write("g.tsv", "a\tmeans\tA small thing.\nb\tmeans\tA large thing.\n");
    assert_eq!(dir.run(&["score", "g.tsv", ":a :means :A%20small%20thing%2E"]).ok().err, "");
}

#[test]
fn columns_are_picked_by_header_or_number() {
    let dir = Dir::new();
    let expected = dir.graph("g.tsv", table("", "{h}\t{r}\t{t}"), &[]);
    let wide = table("relation,x_index,x_name,y_index,y_name", "{r},{i},{h},{i},{t}");
    dir.run(&["stats", dir.write("g.csv", &wide)]).fails(1, &["--columns head="]);
    for picks in ["head=x_name,relation=1,tail=Y_NAME", "tail=5,head=3,relation=1"] {
        assert_eq!(dir.graph("g.csv", &wide, &["--columns", picks])["fingerprint"], expected["fingerprint"], "{picks}");
    }
    dir.run(&words("stats g.csv --columns head=x,relation=1,tail=5")).fails(1, &["g.csv:1:", "`x`", "x_name"]);
    dir.run(&words("stats g.csv --columns head=0,relation=1,tail=5")).fails(2, &["from 1"]);
}

#[test]
fn two_readings_that_fit_each_get_their_flag() {
    let dir = Dir::new();
    let words_only = table("thing,link,other", "{h},{r},{t}").replace(|c: char| c.is_ascii_digit(), "x");
    for (text, parts) in [
        (table("source,target,type,label", "{h},{t},{r},x"), ["relation=type", "relation=label"]),
        (table("", "{r}\t{h}\t{t}"), ["--columns relation,head,tail", "--columns head,relation,tail"]),
        (words_only, ["--header yes", "--header no"]),
        ("id,category,name\na,T,Ann\nb,T,Bo\n".to_owned(), ["table of nodes", "--columns"]),
    ] {
        dir.run(&["stats", dir.write("g.csv", text)]).fails(1, &parts);
    }
}

#[test]
fn a_quoted_cell_may_hold_lines_with_delimiters_and_span_blocks() {
    let dir = Dir::new();
    let cell = "12 High St\r\nFlat 2, Leeds, UK\r\n\r\n\"\"Europe\"\"\r\n".repeat(40_000);
    let text = format!("head,relation,tail\r\na,address,\"{cell}\"\r\n\"b\r\nc\",address,d\r\ne,address\r\n");
    dir.run(&["stats", dir.write("g.csv", &text)]).fails(1, &["g.csv:160005:"]);
    assert!(dir.graph("g.csv", &text, &["--skip-invalid"])["triples"] == 2);
}
