//! Several runs, several results in one table, and one graph's rows on another.

use crate::support::*;

fn records(text: &str) -> Vec<std::collections::BTreeMap<String, String>> {
    csv::Reader::from_reader(text.as_bytes()).deserialize().map(Result::unwrap).collect()
}

#[test]
fn runs_give_what_merging_their_results_gives() {
    let dir = Dir::new();
    for seed in 5..8 {
        dir.run(&words(&format!("search EXAMPLE --iterations 4 --searches 4 --seed {seed} -o {seed}.json"))).ok();
    }
    let merged = dir.json(&words("search EXAMPLE --resume 5.json --resume 6.json --resume 7.json --iterations 0"));
    let run = dir.run(&words("search EXAMPLE --iterations 4 --searches 4 --seed 5 --runs 3 -o r.json")).ok();
    let result = dir.read_json("r.json");
    assert!(!run.err.contains("warning"), "{}", run.err);
    assert_eq!(result["motifs"], merged["motifs"]);
    assert!(result["run"]["runs"] == 3 && merged["run"]["runs"] == 3 && result["settings"]["seed"] == 5);
    for format in ["table", "latex", "sparql", "dot", "html", "svg", "tikz"] {
        assert_has(&dir.run(&["report", "r.json", "-f", format]).ok().out, &["found in", "3/3"]);
    }
    let first = &records(&dir.run(&words("report r.json -f csv")).ok().out)[0];
    assert_eq!(["found_in", "runs", "seed", "graph"].map(|column| &first[column]), ["3", "3", "5", EXAMPLE]);
    dir.run(&words("search EXAMPLE --runs 0")).fails(2, &["--runs"]);
}

#[test]
fn a_row_is_found_in_a_result_that_has_nearly_the_same() {
    let dir = Dir::new();
    let book = "?b a ex:Book ; ex:author ?a ; ex:year ?y . ?a ex:wrote ?b";
    // The second has the same triples and nearly the bits. The third has half of the triples, and too few bits.
    for (name, pattern) in [("a.json", book), ("b.json", &book.replace("ex:Book", "?class")), ("c.json", PAIR)] {
        dir.run(&["score", EXAMPLE, pattern, "-o", name]).ok();
    }
    let merged = dir.json(&words("search EXAMPLE --resume a.json --resume b.json --resume c.json --iterations 0"));
    assert_eq!(merged["motifs"][0]["found_in"], 2);
    assert!(dir.json(&words("search EXAMPLE --resume a.json --iterations 0"))["motifs"][0].get("found_in").is_none());
}

#[test]
fn several_results_make_one_table_of_their_first_rows() {
    let dir = Dir::new();
    dir.run(&words("search EXAMPLE --iterations 20 -o a.json")).ok();
    dir.run(&words("summarize EXAMPLE -o b.json")).ok();
    let report = |flags: &str| dir.run(&words(&format!("report a.json b.json --top 2 {flags}")));
    let rows = records(&report("-f csv").ok().out);
    assert_eq!(rows.iter().map(|row| &row["rank"]).collect::<Vec<_>>(), ["1", "2", "1", "2"]);
    assert_eq!(rows[2]["title"], dir.read_json("b.json")["motifs"][0]["title"]);

    // The totals are still those of the whole set.
    let all = motifs(&dir.read_json("b.json")).len();
    let table = report("").ok().out;
    assert_has(&table, &["Motifs of", "Summary of", &format!("The set of {all} motifs"), &format!("2 of {all} rows")]);
    assert_eq!(report("-f latex").ok().out.matches("\\begin{longtable}").count(), 1);
    assert_eq!(report("-f latex --compact").ok().out.matches("\\begin{tabular}").count(), 1);

    report("-f html").fails(2, &["several results", "table, latex or csv"]);
    dir.run(&words("check EXAMPLE -o c.json")).ok();
    report("c.json").fails(2, &["that of check on its own"]);
    assert_eq!(list(&dir.json(&words("report c.json --top 1")), "findings").len(), 1);
}

#[test]
fn the_table_of_implications_leads_to_their_exceptions() {
    let dir = Dir::new();
    let rows = records(&dir.run(&["score", EXAMPLE, PAIR, "--implications", "-f", "csv"]).ok().out);
    assert_eq!(rows.len(), 2);
    for row in rows {
        let exceptions = dir.run(&["instances", EXAMPLE, &row["if"], "--lacking", &row["then"]]).ok().out;
        let [cases, support] = ["cases", "support"].map(|column| row[column].parse::<usize>().unwrap());
        assert_eq!(exceptions.lines().count() - 1, cases - support);
        assert_has(&dir.run(&["score", EXAMPLE, PAIR, "--implications"]).ok().out, &[&row["text"]]);
    }
}

#[test]
fn a_saved_row_keeps_its_title_on_another_graph_beside_its_earlier_bits() {
    let dir = Dir::new();
    dir.run(&words("search EXAMPLE --iterations 10 --top 1 -o r.json")).ok();
    let whole = std::fs::read_to_string(EXAMPLE).unwrap();
    dir.write("part.nt", whole.lines().step_by(2).map(|line| format!("{line}\n")).collect::<String>());
    let mut earlier = dir.read_json("r.json");
    earlier["motifs"][0]["title"] = "My own words".into();
    dir.write("r.json", earlier.to_string());

    let score = |flags: &str| dir.run(&words(&format!("score part.nt --patterns r.json --allow-absent {flags}"))).ok();
    let row = score("-f json").json()["motifs"][0].take();
    assert!(row["title"] == "My own words" && row["earlier_log_factor"] == earlier["motifs"][0]["log_factor"]);
    assert!(number(&row["log_factor"]) < number(&row["earlier_log_factor"]));
    assert_has(&score("").out, &["earlier", "10,484.6", "# My own words"]);
    assert_has(&score("--null relations").err, &["another null model"]);
}

#[test]
fn a_file_of_drawings_has_the_pages_own_and_only_the_rows_asked_for() {
    let dir = Dir::new();
    let run = dir.run(&words("search EXAMPLE --iterations 20 -o r.json -o r.html -o r.svg -o r.tikz --row 2")).ok();
    assert!(!run.err.contains("warning"), "{}", run.err);
    let svg = dir.read("r.svg");
    let inner = &svg[svg.rfind("<svg").unwrap()..svg.find("</svg>").unwrap()];
    assert!(dir.read("r.html").split("id=\"motif-2\"").nth(1).unwrap().contains(inner));
    assert_eq!(dir.read("r.tikz").matches("\\begin{tikzpicture}").count(), 1);
    assert!(motifs(&dir.read_json("r.json")).len() > 2);
    dir.run(&words("report r.json -f svg --row 99")).fails(2, &["--row 99"]);

    hostile_result(&dir);
    let svg = dir.run(&words("report hostile.json -f svg")).ok().out;
    let document = roxmltree::Document::parse(&svg).unwrap();
    assert!(document.descendants().all(|node| !node.has_tag_name("img")));
    assert!(document.descendants().any(|node| node.text().is_some_and(|text| text.contains("</script>"))));
}

#[test]
fn a_compact_table_writes_a_subject_once_and_says_what_it_cuts() {
    let dir = Dir::new();
    let star: Vec<String> = (10..50).map(|i| format!("ex:year ?v{i}")).collect();
    let table = dir.run(&["score", EXAMPLE, &format!("?s {}", star.join(" ; ")), "-f", "latex", "--compact"]).ok().out;
    let shown = table.matches("ex:year").count();
    assert!(table.matches("?s ").count() == 1 && shown > 5, "{table}");
    assert_has(&table, &[&format!("and {} more triples", 40 - shown), "\\caption{", "\\label{tab:score-library}"]);
}
