//! The rows of a diff, its formats and its gate.

use crate::support::*;
use serde_json::{Value, json};

const PREFIXES: &str = "@prefix ex: <http://example.org/> . @prefix xsd: <http://www.w3.org/2001/XMLSchema#> .
    @prefix owl: <http://www.w3.org/2002/07/owl#> .\n";

fn book(i: usize) -> String {
    format!(
        "ex:b{i} a ex:Book ; ex:title 'T{i}' ; ex:price {i}.50 ; ex:by ex:w{} ; ex:size [ ex:pages {i} ] .\n",
        i % 4
    )
}

/// Writes `old.ttl` with fifty books, and `new.ttl` with each record as `change` makes it.
fn versions(change: impl Fn(usize, String) -> String) -> Dir {
    let dir = Dir::new();
    dir.write("old.ttl", PREFIXES.to_owned() + &(0..50).map(book).collect::<String>());
    dir.write("new.ttl", PREFIXES.to_owned() + &(0..50).map(|i| change(i, book(i))).collect::<String>());
    dir
}

/// Also checks that each triple is in one row, and that the rows are ordered.
fn rows(result: &Value) -> Vec<(&str, u64, u64)> {
    let count = |row: &Value, field: &str| row[field].as_u64().unwrap();
    let rows: Vec<_> = list(result, "changes")
        .iter()
        .map(|row| (text(&row["kind"]), count(row, "removed"), count(row, "added")))
        .collect();
    assert_eq!(rows.iter().map(|row| row.1).sum::<u64>(), count(result, "removed"));
    assert_eq!(rows.iter().map(|row| row.2).sum::<u64>(), count(result, "added"));
    assert!(rows.iter().filter(|row| row.0 != "rest").is_sorted_by(|a, b| a.1 + a.2 >= b.1 + b.2));
    rows
}

fn diff(dir: &Dir, flags: &str) -> Value {
    dir.json(&words(&format!("diff old.ttl new.ttl {flags}")))
}

#[test]
fn each_sweeping_change_is_told_once() {
    for (from, to, kind, sentence) in [
        (
            "ex:title",
            "ex:name",
            "renamed-predicate",
            "The predicate ex:title gave way to ex:name, on 50 ex:Book nodes.",
        ),
        ("ex:Book", "ex:Volume", "renamed-class", "The class ex:Book is now ex:Volume."),
        (".50", ".5", "respelt-values", "50 values of ex:price were only spelt anew."),
        (".50", ".5e0", "changed-datatype", "50 values of ex:price went from xsd:decimal to xsd:double."),
        ("' ;", "'@en ;", "changed-language", "50 values of ex:title went from no language to @en."),
        (".50", ".75", "changed-values", "The ex:price of 50 ex:Book nodes changed."),
        ("ex:pages", "ex:leaves", "renamed-predicate", "The predicate ex:pages gave way to ex:leaves, on 50 nodes."),
    ] {
        let result = diff(&versions(|_, record| record.replace(from, to)), "");
        assert_eq!(rows(&result), [(kind, 50, 50)], "{from}");
        assert_eq!(result["changes"][0]["text"], sentence);
    }
}

#[test]
fn the_few_that_a_change_spared_are_named() {
    let spare_two = |from: &'static str, to: &'static str| {
        versions(move |i, record| if i == 7 || i == 30 { record } else { record.replace(from, to) })
    };
    for (from, to, state) in [
        ("ex:title", "ex:name", "still have the old one"),
        ("ex:Book", "ex:Volume", "still have the old one"),
        ("' ;", "'@en ;", "still have the old one"),
        ("a ex:Book", "a ex:Book ; ex:isbn 1", "still lack it"),
    ] {
        let result = diff(&spare_two(from, to), "");
        assert_eq!(result["changes"][0]["exceptions"]["listed"], json!([ex("b30"), ex("b7")]), "{to}");
        assert_has(text(&result["changes"][0]["text"]), &[&format!("Only 2 {state}: ex:b30 (T30) and ex:b7 (T7).")]);
    }
    let half = versions(|i, record| if i < 25 { record } else { record.replace("ex:title", "ex:name") });
    assert!(
        rows(&diff(&half, "")) == [("replaced-predicate", 25, 25)]
            && diff(&half, "")["changes"][0].get("exceptions").is_none()
    );
}

#[test]
fn records_come_and_go_whole_and_a_renamed_node_does_neither() {
    let dir = versions(|i, record| match i {
        0..3 => String::new(),
        3 => record.replace("ex:b3", "ex:third"),
        4 => record + &book(90) + "ex:b5 ex:cites ex:b90 .",
        _ => record,
    });
    let result = diff(&dir, "");
    assert_eq!(rows(&result), [("removed-nodes", 18, 0), ("renamed-nodes", 5, 5), ("added-nodes", 0, 7)]);
    assert_eq!(result["changes"][0]["text"], "3 ex:Book nodes were removed.");
    assert!(result["changes"][1]["from"] == ex("b3") && result["changes"][1]["to"] == ex("third"));
    assert_eq!(result["counts"][0], json!({"term": ex("Book"), "is_class": true, "old": 50, "new": 48, "lost": 2}));
}

#[test]
fn a_record_that_replaces_a_similar_one_has_not_moved() {
    let record = |i: usize| {
        format!(
            "<http://m.org/{i}/it> a ex:Print ; ex:by ex:w ; ex:on ex:paper ; ex:in ex:room ; ex:from ex:gift ; ex:number {i} .
             <http://m.org/{i}/title> ex:of <http://m.org/{i}/it> ; ex:text 'T{i}' .
             <http://m.org/{i}/size> ex:of <http://m.org/{i}/it> ; ex:text 'S{i}' .\n"
        )
    };
    let dir = Dir::new();
    dir.write("old.ttl", PREFIXES.to_owned() + &(0..20).map(record).collect::<String>());
    dir.write("new.ttl", PREFIXES.to_owned() + &(1..21).map(record).collect::<String>());
    let result = diff(&dir, "");
    assert!(rows(&result).iter().all(|row| ["removed-nodes", "added-nodes"].contains(&row.0)), "{result}");
}

#[test]
fn what_remains_after_a_move_is_told_as_if_there_was_none() {
    let dir = versions(|i, record| if i == 9 { record.replace("ex:pages 9", "ex:pages 99") } else { record });
    dir.write("new.ttl", dir.read("new.ttl").replace("http://example.org/", "https://example.net/v2#"));
    let result = diff(&dir, "--max-loss 0");
    assert_eq!(rows(&result), [("moved-namespace", 299, 299), ("changed-values", 1, 1)]);
    assert!(
        result["changes"][0]["from"] == "<http://example.org/>"
            && result["changes"][0]["to"] == "<https://example.net/v2#>"
    );
    assert!(
        result["changes"][1]["nodes"]["listed"] == json!(["<https://example.net/v2#b9>"])
            && result["counts"] == json!([])
    );
}

#[test]
fn only_a_symmetric_triple_says_the_same_turned_round() {
    let dir = Dir::new();
    let declared = format!("{PREFIXES} ex:near a owl:SymmetricProperty .");
    dir.write("old.ttl", format!("{declared} ex:a ex:near ex:b ; ex:above ex:b, ex:c ; ex:has ex:d ."));
    dir.write(
        "new.ttl",
        format!("{declared} ex:b ex:near ex:a ; ex:above ex:a . ex:c ex:above ex:a . ex:d ex:of ex:a ."),
    );
    let result = diff(&dir, "");
    assert_eq!(rows(&result), [("reversed-triples", 2, 2), ("inverted-predicate", 1, 1), ("flipped-symmetric", 1, 1)]);
}

#[test]
fn a_new_translation_is_no_changed_text_and_an_axiom_belongs_to_its_source() {
    let dir = Dir::new();
    dir.write("old.ttl", format!("{PREFIXES} ex:a ex:name 'Ohm'@en ."));
    let axiom = "[ a owl:Axiom ; owl:annotatedSource ex:a ; ex:by ex:b ] .";
    dir.write("new.ttl", format!("{PREFIXES} ex:a ex:name 'ohm'@en, 'Ohm'@de . {axiom}"));
    let result = diff(&dir, "");
    assert_eq!(rows(&result), [("added-nodes", 0, 3), ("changed-values", 1, 1), ("added-values", 0, 1)]);
    assert_eq!(result["changes"][0]["nodes"]["listed"], json!([ex("a")]));
}

#[test]
fn values_are_respelt_only_if_they_are_the_same() {
    let dir = Dir::new();
    for (old, new, datatype, is_same) in [
        ("+010", "10", "integer", true),
        ("9007199254740993", "9007199254740992", "integer", false),
        ("0.001", "1E-3", "double", true),
        ("1", "true", "boolean", true),
        ("2020-01-01T00:30:00.50+01:00", "2019-12-31T23:30:00.5Z", "dateTime", true),
        ("2020-01-01T00:00:00.0000001Z", "2020-01-01T00:00:00.0000002Z", "dateTime", false),
        ("2020-01-01T00:00:00", "2020-01-01T00:00:00Z", "dateTime", false),
        ("010", "10", "string", false),
    ] {
        dir.write("old.ttl", format!("{PREFIXES} ex:s ex:p '{old}'^^xsd:{datatype} ."));
        dir.write("new.ttl", format!("{PREFIXES} ex:s ex:p '{new}'^^xsd:{datatype} ."));
        assert_eq!(rows(&diff(&dir, "")), [(if is_same { "respelt-values" } else { "changed-values" }, 1, 1)], "{old}");
    }
}

#[test]
fn one_graph_in_another_form_has_no_difference() {
    let dir = versions(|_, record| record.replace("' ;", "'^^xsd:string ;"));
    dir.run(&words("index new.ttl -o g.motive")).ok();
    for part in 0..2 {
        dir.write(
            &format!("parts/{part}.ttl"),
            PREFIXES.to_owned() + &(0..25).map(|i| book(2 * i + part)).collect::<String>(),
        );
    }
    for other in ["new.ttl", "g.motive", "parts"] {
        assert_has(&dir.run(&["diff", "old.ttl", other]).ok().out, &["300 triples before and 300 now; no difference."]);
    }
    dir.write("empty.ttl", "");
    assert_eq!(rows(&dir.json(&words("diff empty.ttl old.ttl"))), [("added-nodes", 0, 300)]);
}

#[test]
fn max_loss_stops_at_a_loss_and_not_at_a_rename() {
    let fewer = versions(|i, record| if i < 6 { String::new() } else { record });
    let run = fewer.run(&words("diff old.ttl new.ttl --max-loss 10"));
    assert_eq!(run.status, Some(3));
    assert_has(&run.out, &["ex:Book lost 6 of its 50 members (12%)"]);
    fewer.run(&words("diff old.ttl new.ttl --max-loss 12%")).ok();
    fewer.run(&words("diff old.ttl new.ttl --max-loss 101")).fails(2, &["--max-loss"]);

    let rename = |record: String| record.replace("ex:Book", "ex:Volume").replace("ex:title", "ex:name");
    versions(|_, record| rename(record)).run(&words("diff old.ttl new.ttl --max-loss 0")).ok();
    let both = versions(|i, record| if i < 10 { String::new() } else { rename(record) });
    let result: Value =
        serde_json::from_str(&both.run(&words("diff old.ttl new.ttl --max-loss 10 -f json")).out).unwrap();
    assert!(
        list(&result, "losses").iter().all(|loss| loss["lost"] == 10) && list(&result, "losses").len() == 7,
        "{result}"
    );
}

#[test]
fn about_keeps_to_a_term_of_either_version() {
    let dir = versions(|i, record| record.replace("ex:title", "ex:name") + &format!("ex:m{i} a ex:Map ."));
    assert_eq!(rows(&diff(&dir, "--about ex:title")), [("renamed-predicate", 50, 50)]);
    assert_eq!(rows(&diff(&dir, "--about ex:Book")), [("renamed-predicate", 50, 50)]);
    assert_eq!(rows(&diff(&dir, "--about ex:Map")), [("added-nodes", 0, 50)]);
    dir.run(&words("diff old.ttl new.ttl --about ex:Mapp")).fails(1, &["Did you mean ex:Map?"]);
}

#[test]
fn twenty_rows_are_shown_and_a_saved_diff_opens_in_every_format() {
    let dir = versions(|i, record| record + &format!("ex:b{i} ex:p{i} 1 ."));
    let (short, all) = (diff(&dir, ""), diff(&dir, "--all"));
    assert!(rows(&short).len() == 21 && rows(&short)[20] == ("rest", 0, 30) && rows(&all).len() == 50);
    dir.run(&words("diff old.ttl new.ttl -o r.json -o r.txt -o r.md -o r.html -o r.csv")).ok();
    for (format, file) in
        [("json", "r.json"), ("table", "r.txt"), ("markdown", "r.md"), ("html", "r.html"), ("csv", "r.csv")]
    {
        assert_eq!(dir.run(&["report", "r.json", "-f", format]).ok().out, dir.read(file));
        assert_has(&dir.read(file), &["30 smaller changes"]);
    }
    dir.run(&["report", dir.write("bad.json", dir.read("r.json").replace("gained-property", "other"))])
        .fails(1, &["bad.json", "other"]);
    dir.run(&words("diff old.ttl new.ttl -f latex")).fails(2, &["markdown"]);
    dir.run(&words("search old.ttl -f markdown")).fails(2, &["only diff"]);
    dir.run(&words("diff old.ttl new.ttl --export parts")).ok();
    dir.run(&words("diff parts/kept.nt new.ttl --export parts")).fails(2, &["kept.nt"]);
}

#[test]
fn a_sample_is_said_to_be_one() {
    let dir = versions(|_, record| record);
    dir.run(&words("sample old.ttl --triples 60 -o part.nt")).ok();
    assert_has(&dir.run(&words("diff part.nt new.ttl")).ok().out, &["The old version is a sample"]);
    assert_has(&dir.run(&words("diff old.ttl part.nt -f markdown")).ok().out, &["The new version is a sample"]);
}

/// Writes `hostile.json`, a diff whose rows have those terms as values, and some as labels.
pub fn hostile_diff(dir: &Dir) {
    let ticks = r#""``` [x](y) @someone #1 <b> | *a*""#;
    let label = |(i, label)| format!("<a:p{i}> <http://schema.org/name> {label} .\n<a:s> <a:q> {i} .\n");
    let labels: String = [HOSTILE[0], HOSTILE[2], ticks].into_iter().enumerate().map(label).collect();
    let values: String =
        HOSTILE.into_iter().chain([ticks]).enumerate().map(|(i, term)| format!("<a:s> <a:p{i}> {term} .\n")).collect();
    dir.run(&[
        "diff",
        dir.write("o`[.ttl", &labels),
        dir.write("n<b>.ttl", labels.clone() + &values),
        "-o",
        "hostile.json",
    ])
    .ok();
}

#[test]
fn text_from_the_graph_stays_text() {
    let dir = Dir::new();
    hostile_diff(&dir);
    for format in ["table", "markdown", "html", "csv"] {
        let shown = dir.run(&["report", "hostile.json", "-f", format]).ok().out;
        assert!(
            !shown.contains(['\u{1b}', '\u{7}', '\u{202e}']) && (format != "html" || !shown.contains("<img")),
            "{shown}"
        );
    }
}

#[test]
#[ignore = "needs markdown-it"]
fn a_markdown_parser_finds_no_markup_from_the_graph() {
    let dir = Dir::new();
    hostile_diff(&dir);
    dir.run(&words("report hostile.json -o notes.md")).ok();
    let html = dir.program("markdown-it", &["notes.md"]).ok().out;
    for tag in html.split('<').skip(1).map(|rest| rest.split('>').next().unwrap().trim_start_matches('/')) {
        assert!(words("h2 p ul ol li strong code").contains(&tag), "<{tag}> in {html}");
    }
    let outside_code: String = html.split("<code>").map(|part| part.rsplit("</code>").next().unwrap()).collect();
    assert!(html.contains("@someone") && !outside_code.contains(['@', '#']), "{html}");
}

#[test]
#[ignore = "needs MOTIVE_DATA"]
fn the_made_up_pairs_have_their_true_difference() {
    let pairs = std::fs::read_to_string(data("versions/pairs.jsonl")).unwrap();
    assert!(pairs.lines().count() >= 4);
    for pair in pairs.lines().map(|line| serde_json::from_str::<Value>(line).unwrap()) {
        let [old, new] = ["old", "new"].map(|side| data(&format!("versions/{}", text(&pair[side]))));
        let result = Dir::new().json(&["diff", &old, &new, "--all"]);
        assert!(result["removed"] == pair["removed"] && result["added"] == pair["added"], "{pair}");
        assert!(rows(&result).len() as f64 <= number(&pair["rows"]), "{pair}");
    }
}

#[test]
#[ignore = "needs MOTIVE_DATA"]
fn twenty_rows_tell_a_real_release() {
    let [qudt, ro, gist] = [
        ["qudt-units-2.1.25.ttl.gz", "qudt-units-2.1.30.ttl.gz"],
        ["ro-2023-02-22.owl.gz", "ro-2024-04-24.owl.gz"],
        ["gist-11.1.0.ttl.gz", "gist-12.0.0.ttl.gz"],
    ]
    .map(|names| {
        let [old, new] = names.map(|name| data(&format!("versions/{name}")));
        let result = Dir::new().json(&["diff", &old, &new, "--all"]);
        let sizes: Vec<u64> = rows(&result).iter().map(|row| row.1 + row.2).collect();
        assert!(10 * sizes[..20].iter().sum::<u64>() >= 9 * sizes.iter().sum::<u64>(), "{old}");
        result
    });
    assert!(qudt["removed"] == 2760 && qudt["added"] == 6964);
    assert_has(&qudt["changes"].to_string(), &["qudt:unitOfSystem gave way to qudt:applicableSystem"]);
    assert!(number(&ro["removed"]) <= 959.0 && number(&ro["added"]) <= 2495.0);
    assert!(
        rows(&gist)[0].0 == "moved-namespace" && rows(&gist)[1..].iter().map(|row| row.1 + row.2).sum::<u64>() <= 800
    );
}

#[test]
#[ignore = "needs git"]
fn the_manuals_recipes_for_git_work() {
    let dir = versions(|_, record| record.replace("ex:title", "ex:name"));
    let folder = std::path::Path::new(MOTIVE).parent().unwrap().display();
    let shell = |script: &str| dir.program("bash", &["-ec", &format!("PATH='{folder}':$PATH\n{script}")]).ok().out;
    shell(
        "git init -q -b main . && git config user.name test && git config user.email test@example.org
        mkdir ontology && cp old.ttl ontology/g.ttl && git add ontology && git commit -qm old
        git checkout -qb change && cp new.ttl ontology/g.ttl && cp new.ttl ontology/more.ttl && git add ontology && git commit -qm new",
    );
    let recipes: Vec<&str> =
        include_str!("../../docs/diff.md").split("```sh").skip(1).map(|it| it.split("```").next().unwrap()).collect();
    assert_has(&shell(recipes[0]), &["ex:title gave way to ex:name", "50 ex:Book nodes were added"]);
    shell(recipes[1]);
    assert_has(&dir.read("changes.md"), &["`ex:title` gave way to `ex:name`"]);
}

fn pair(old: &str, new: &str) -> Dir {
    let (dir, rdfs) = (Dir::new(), "@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .");
    dir.write("old.ttl", format!("{PREFIXES}{rdfs}{old}"));
    dir.write("new.ttl", format!("{PREFIXES}{rdfs}{new}"));
    dir
}

fn markdown(dir: &Dir) -> String {
    dir.run(&["diff", dir.path("old.ttl").to_str().unwrap(), "new.ttl", "-f", "markdown"]).ok().out
}

#[test]
fn terms_that_kept_only_their_labels_are_renamed_as_nodes_and_as_predicates() {
    let ontology = |name: &dyn Fn(usize) -> String, site: &str| {
        let class = |it: usize| {
            let (own, parent, module) = (name(it), name(it / 2 + 1), name(0));
            format!(
                "{own} a owl:Class ; rdfs:label 'kind {it}' ; rdfs:subClassOf {parent} ; {module} '{site}', '{site}2' ."
            )
        };
        format!(
            "{} a owl:AnnotationProperty ; rdfs:label 'module' . {}",
            name(0),
            (1..30).map(class).collect::<String>()
        )
    };
    let dir = pair(&ontology(&|it| format!("ex:Kind{it}"), "old"), &ontology(&|it| format!("ex:T{}", 100 - it), "new"));
    let result = diff(&dir, "--max-loss 1");
    assert!(rows(&result).iter().all(|(kind, ..)| !["added-nodes", "removed-nodes"].contains(kind)), "{result:#}");
    assert_has(&markdown(&dir), &["<details><summary>29 nodes</summary>", "- `kind 7`: `ex:Kind7` → `ex:T93`"]);
}

#[test]
fn white_space_is_told_once_and_after_any_real_edit() {
    let text = |it: usize, gap: &str| format!("ex:c{it} rdfs:comment 'a{gap}b {it}' ; ex:note 'c{gap}d' .");
    let old = (0..9).map(|it| text(it, " ")).collect::<String>();
    let dir = pair(&old, &((0..9).map(|it| text(it, "\u{a0}")).collect::<String>() + "ex:c0 ex:is ex:c1 ."));
    let kinds: Vec<Value> = list(&diff(&dir, ""), "changes").iter().map(|row| row["kind"].clone()).collect();
    assert_eq!(kinds, ["gained-property", "respaced-values"]);
    assert_has(&markdown(&dir), &["18 texts changed only in white space", "(with U+00A0)"]);
}

#[test]
fn markdown_lists_what_came_and_has_one_row_for_the_version_and_no_path() {
    let stamps = |it: usize| format!("ex: a owl:Ontology ; owl:versionInfo '{it}.0' ; owl:versionIRI ex:v{it} .");
    let classes: String = (0..6).map(|it| format!("ex:K{it} a owl:Class ; rdfs:label 'pan {it}' .")).collect();
    let notes = markdown(&pair(&stamps(1), &(stamps(2) + &classes)));
    assert!(notes.starts_with("## Changes from `old.ttl` to `new.ttl`\n") && !notes.contains("\n3. "), "{notes}");
    assert_has(&notes, &["- `pan 0`: `ex:K0`", "- `pan 5`: `ex:K5`", "ex:v2", "\"2.0\""]);
}

#[test]
fn a_blank_value_shows_what_it_holds() {
    let dir = pair("ex:a ex:p [ ex:on ex:b ] . ex:a ex:q 1 .", "ex:a ex:q 1 .");
    assert_has(&markdown(&dir), &["- ex:a ex:p [… ex:on ex:b]"]);
}

#[test]
fn named_graphs_in_either_version_get_a_note() {
    let (dir, triple) = (Dir::new(), "<a:a> <a:b> <a:c>");
    let json = r#"{"@id": "a:g", "@graph": {"@id": "a:a", "a:b": {"@id": "a:c"}}}"#;
    let late = format!("{}<a:g> {{ {triple} }}", format!("{triple} ; <a:b> <a:c> .\n").repeat(200_000));
    dir.write("plain.nq", format!("{triple} ."));
    for (name, text) in [("g.nq", format!("{triple} <a:g> .")), ("g.trig", late), ("g.jsonld", json.to_owned())] {
        dir.run(&["index", dir.write(name, text), "-o", "g.motive"]).ok();
        for versions in [[name, "plain.nq"], ["plain.nq", "g.motive"]] {
            assert_has(&dir.run(&["diff", versions[0], versions[1]]).ok().out, &["named graphs were merged"]);
        }
    }
    assert!(!dir.run(&words("diff plain.nq plain.nq")).ok().out.contains("named graphs"));
}

#[test]
fn an_output_may_lie_in_the_new_folder_of_the_export() {
    let dir = pair("ex:a ex:b 1 .", "ex:a ex:b 2 .");
    dir.run(&words("diff old.ttl new.ttl --export out -o ./out/changes.md")).ok();
    assert!(dir.path("out/added.nt").is_file() && dir.path("out/changes.md").is_file());
}

#[test]
#[ignore = "needs the reference data"]
fn blank_labels_and_the_order_of_lines_make_no_difference_to_a_real_ontology() {
    use rand::seq::SliceRandom;
    let dir = Dir::new();
    let versions = ["2023-02-22", "2024-04-24"]
        .map(|date| dir.run(&["sample", &data(&format!("versions/ro-{date}.owl.gz")), "-o", "-"]).ok().out);
    let table = |seed: u64| {
        for (name, text) in ["old.nt", "new.nt"].iter().zip(&versions) {
            let relabelled = |word: &str| match word.strip_prefix("_:") {
                Some(label) => format!("_:b{:x}", xxhash_rust::xxh3::xxh3_64_with_seed(label.as_bytes(), seed)),
                None => word.to_owned(),
            };
            let mut lines: Vec<String> =
                text.lines().map(|it| Vec::from_iter(it.split(' ').map(relabelled)).join(" ")).collect();
            lines.shuffle(&mut seeded(seed));
            dir.write(name, lines.join("\n"));
        }
        dir.run(&words("diff old.nt new.nt --all -f markdown")).ok().out
    };
    let first = table(0);
    assert!(first.lines().count() > 100 && !first.contains("_:"));
    assert!((1..4).all(|seed| table(seed) == first));
}

#[test]
fn a_renamed_node_that_is_mostly_new_has_one_row_for_that() {
    let kinds = |gained: usize| {
        let more: String = (0..gained).map(|n| format!("; ex:p{n} 'vessel {n}' ")).collect();
        let dir = pair("ex:Boat rdfs:label 'boat' .", &format!("ex:T17 rdfs:label 'boat' {more}."));
        let result = dir.json(&words("diff old.ttl new.ttl"));
        Vec::from_iter(rows(&result).iter().map(|row| row.0.to_owned())).join(" ")
    };
    assert_eq!(kinds(1), "renamed-nodes gained-property");
    assert_eq!(kinds(20), "rewritten-nodes");
}
