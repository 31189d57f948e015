//! The flags, public items and stored files of the fourth release. Add to these tests; never change them.

use crate::promises::keeps;
use crate::support::*;
use serde_json::Value;

fn fourth(name: &str) -> String {
    released(&format!("fourth/{name}"))
}

fn stored(name: &str) -> Value {
    serde_json::from_slice(&std::fs::read(fourth(name)).unwrap()).unwrap()
}

#[test]
fn its_results_open_whole_in_every_format() {
    let dir = Dir::new();
    for (name, word, formats) in [
        ("diff.json", "shelf", "table csv html markdown"),
        ("check.json", "soon", "table csv html concise github sarif"),
        ("search.json", "year", "table csv html dot latex sparql"),
    ] {
        assert!(keeps(&stored(name), &dir.json(&["report", &fourth(name)])), "{name}");
        for format in words(formats) {
            assert_has(&dir.run(&["report", &fourth(name), "-f", format]).ok().out, &[word]);
        }
    }
}

#[test]
fn its_baseline_accepts_the_findings_that_it_lists_and_those_that_it_has_hashed() {
    let old = stored("baseline.json");
    assert!(list(&old, "findings").len() == 1 && old["total_findings"] == 3);
    let new =
        Dir::new().json(&["check", &fourth("new.ttl"), "--baseline", &fourth("baseline.json"), "--fail-above", "0"]);
    assert!(new["total_findings"] == 0 && new["accepted_findings"] == 3);
}

#[test]
fn its_settings_are_read() {
    let (old, new) = (stored("check.json"), Dir::new().json(&["check", "--config", &fourth("motive.toml")]));
    assert_eq!(old["graph"]["fingerprint"], new["graph"]["fingerprint"]);
    assert!(new["total_findings"] == 2 && new["suppressed_findings"] == 1);
}

#[test]
fn its_flags_work() {
    let dir = Dir::new();
    dir.write("g.csv", crate::tables::table("a,b,c", "{h},{r},{t}"));
    dir.write("c.json", r#"{"@context": {"p": "a:p"}}"#);
    dir.write("names.tsv", "author\twritten by");
    for name in ["old.ttl", "new.ttl", "reference.ttl"] {
        dir.write(name, std::fs::read(fourth(name)).unwrap());
    }
    dir.write("settings.toml", "inputs = ['new.ttl']");
    let load = "--input-format table --encoding latin1 --strict --skip-invalid --ignore-predicate :livesIn --prefix t=a: \
                --header yes --delimiter comma --columns head=a,relation=2,tail=c --with g.csv --context c:=c.json \
                --labels names.tsv --language de --type-predicate :author --base a:";
    let graph = "new.ttl --base a:";
    let lines = [
        format!("stats {graph}"),
        format!("score {graph} --allow-absent ?a<a:none>?b"),
        format!("search {graph} --iterations 2"),
        format!("summarize {graph} --time 50ms"),
        format!("instances {graph} ?a<http://example.org/author>?b --lacking ?b<http://example.org/author>?a --limit 2 --format csv --with-labels"),
        format!("check {graph} --only ex --reference reference.ttl --since old.ttl --no-config"),
        "check --config settings.toml".to_owned(),
        format!("diff g.csv g.csv {load} --all --about :author --export parts --max-loss 1 --format json --output d.json --fragment --plain"),
        format!("index {graph} --output g.motive"),
        format!("schema {graph}"),
        format!("sample {graph} --triples 20 --retry-for 1s --user-agent me --output part.nt"),
        format!("experiment real {graph} --iterations 2"),
    ]
    .map(|line| line + " --threads 1 --quiet");
    for line in &lines {
        dir.run(&words(line)).ok();
    }
    crate::promises::assert_all_flags_used("fourth/flags.txt", &lines);
}

#[test]
fn its_items_for_loading_and_listing_work() -> Result<(), motive::Error> {
    use motive::result::{Implication, Level, Report};
    use motive::*;
    use std::ops::ControlFlow;
    use std::path::{Path, PathBuf};
    use std::time::Duration;

    struct Listener;
    impl Observer for Listener {
        fn note(&self, _: &str) {}
        fn abandoned(&self) -> bool {
            false
        }
    }

    let mut loading = LoadOptions::default();
    let pattern: PathPattern = PathPattern::new(".", "drafts")?.below(".");
    assert_eq!(pattern.as_str(), "drafts");
    (loading.base, loading.exclude) = (Some("a:".to_owned()), vec![pattern, PathPattern::exactly(Path::new("x"))]);
    loading.add_prefix("t", "a:");
    assert!(!loading.names_labels());
    assert_eq!(load_bytes("g.nt", b"<a:a> <a:p> <a:b> .", &loading, &Listener)?.triple_count(), 1);
    let mut table = TripleTable::default();
    table.declare_prefix("t", "a:");
    table.push(["a", "p", "b"]);
    assert_eq!(load_table("rows", &table, &loading, &())?.triple_count(), 1);
    assert_eq!(TripleTable::columns("rows", &["head", "tail", "relation"], &loading, &())?, [0, 2, 1]);
    LoadOptions::default().set_columns("head,relation,tail")?;
    assert_eq!((parse_duration("2s")?, parse_delimiter("tab")?), (Duration::from_secs(2), '\t'));

    let threads = Threads::new(1)?;
    threads.spawn(|| ());
    let graph = threads.run(|| load(EXAMPLE, &LoadOptions::default(), &()))?;
    let mut listing = InstanceOptions::default();
    (listing.listing, listing.limit, listing.with_labels) = (Listing::AllMatches, Some(1u64), false);
    (listing.lacking, listing.matching.allow_absent) = (Some(Query::new("lacking", "?a ex:wrote ?b")), true);
    listing.matching.check()?;
    listing.set_format(InstanceFormat::of_path(Path::new("i.csv")), &loading);
    assert!(listing.format == InstanceFormat::Csv && InstanceFormat::default() == InstanceFormat::Tsv);
    let (query, mut text, mut rows) = (Query::new("hunch", "?b ex:author ?a"), Vec::new(), 0);
    let _: (bool, &str) = (list_instances(&graph, &query, &listing, &(), &mut text)?, InstanceOptions::OUT_OF_BUDGET);
    let _: bool = visit_instances(&graph, &query, &listing, &(), &mut |some: Vec<Vec<String>>| {
        rows += some.len();
        ControlFlow::Continue(())
    })?;
    assert!(rows == 2 && !text.is_empty());

    let mut scored = score(&graph, &[Query::new("pair", PAIR)], &MatchOptions::default(), &())?;
    scored.add_labels(&LoadOptions::default(), &())?;
    let again = Report::parse("r.json", &Format::Json.render(&scored, Style::default()))?;
    assert_eq!(again.patterns("r.json")?.len(), 1);
    let _: (Option<u64>, Option<bool>) = (scored.run.left_to_chance, scored.run.small_motifs_complete);
    let _: Option<f64> = scored.motifs[0].shuffled_log_factor;
    let implication: Implication = scored.motifs[0].implications.remove(0);
    assert!(implication.share() > 0.99);
    let Implication { condition, conclusion, cases, support, exact, .. } = implication;
    let _: (Vec<[String; 3]>, [String; 3], [u64; 2], bool) = (condition, conclusion, [cases, support], exact);

    let mut sampling = SampleOptions::default();
    (sampling.triples, sampling.retry_for, sampling.user_agent) = (50, Duration::ZERO, None::<String>);
    let Sample { graph: part, failure, .. } =
        sample_so_far(&[Path::new(EXAMPLE)], &LoadOptions::default(), &sampling, &())?;
    let _: (Graph, Option<Error>) = (part, failure);

    let mut output = OutputOptions::default();
    (output.paths, output.format, output.style) = (vec![PathBuf::from("x.md")], None::<Format>, Style::default());
    assert_eq!(output.targets("diff", &())?, [(PathBuf::from("x.md"), Format::Markdown)]);
    assert!([Format::Concise, Format::Github, Format::Sarif].iter().all(|format| format.suits("check")));
    assert!(check_overwrites(&[EXAMPLE.into()], &[EXAMPLE.into()]).is_err());
    let Word { value, names, help, .. } = &Level::WORDS[0];
    let _: (&[&str], Option<&str>) = (names, *help);
    assert_eq!(Level::named("level", value.word())?, *value);
    let _ = (Format::WORDS, InstanceFormat::WORDS, NullModel::WORDS, Strategy::WORDS, Rank::WORDS);
    Ok(())
}

#[test]
fn its_items_for_gates_work() -> Result<(), motive::Error> {
    use motive::result::{Finding, LeftOut, Location, Place, Report, UnusedSuppression};
    use motive::*;
    use std::path::{Path, PathBuf};
    use std::sync::Arc;

    let config = Config::read(fourth("motive.toml"))?;
    let (mut loading, mut checking) = (LoadOptions::default(), CheckOptions::default());
    config.apply(&mut loading, &mut checking);
    let _: (Option<PathBuf>, Option<Vec<PathBuf>>) = (Config::nearest(), config.inputs_in(Path::new(".")));
    let _: (&PathBuf, &Vec<PathBuf>, Option<u64>) = (&config.path, &config.references, config.fail_above);
    let Suppression { kind, node, predicate, path, location, .. } = checking.suppressions[0].clone();
    let _: (String, [Option<String>; 2], Option<PathPattern>, Option<Location>) =
        (kind, [node, predicate], path, location);
    let _: (&Vec<String>, &Vec<String>, &Option<Inputs>) = (&checking.only, &checking.off, &checking.inputs);
    let _: (&Option<Arc<Graph>>, &Vec<Arc<Graph>>) = (&checking.since, &checking.references);

    let inputs = Inputs::new(config.inputs.clone(), LoadOptions::default());
    let _: (&Vec<PathBuf>, &LoadOptions, Vec<PathBuf>) = (&inputs.paths, &inputs.options, inputs.files());
    let baseline = Given::<Report>::Path(fourth("baseline.json").into());
    let _: (Option<&PathBuf>, (String, Report)) = (baseline.path(), baseline.read()?);
    let old = Arc::new(load(fourth("old.ttl"), &LoadOptions::default(), &())?);
    let mut request = CheckRequest::default();
    (request.options, request.min_confidence, request.min_support) = (CheckOptions::default(), Some(0.9), Some(5u64));
    (request.seed, request.config, request.no_config, request.fail_above) =
        (Some(1u64), None::<PathBuf>, true, Some(0u64));
    (request.since, request.references) = (Some(Given::Loaded(old.clone())), Vec::<Given<Graph>>::new());
    (request.rules, request.baseline) = (None::<Given<Report>>, None::<Given<Report>>);
    let plan: CheckPlan = request.plan(inputs.clone(), true)?;
    let _: (Vec<PathBuf>, CheckPlan) = (plan.files(), CheckRequest::default().plan_for(old, inputs)?);
    let loaded: LoadedCheck = plan.load(&())?;
    let Verdict { report, failure, .. } = loaded.run(&())?;
    let _: String = failure.unwrap();

    let _: ([Option<u64>; 2], Option<u32>) =
        ([report.earlier_findings, report.suppressed_findings], report.hash_version);
    for UnusedSuppression { text, location, .. } in report.unused_suppressions {
        let _: (String, Option<Location>) = (text, location);
    }
    if let Some(LeftOut { classes, largest, most_kinds, .. }) = report.left_out {
        let _: ([u64; 2], Option<u64>) = ([classes, largest], most_kinds);
    }
    let Finding { location, way, places, extent, fingerprint, .. } = report.findings.unwrap().remove(0);
    let _: (Option<String>, Option<u64>, String) = (way, extent, fingerprint);
    let Location { file, line, archive, .. } = location.unwrap();
    let _: (String, Option<u64>, Option<String>) = (file, line, archive);
    for Place { node, text, location, way, .. } in places {
        let _: ([String; 2], Option<Location>, Option<String>) = ([node, text], location, way);
    }
    Ok(())
}

#[test]
fn its_items_for_versions_work() -> Result<(), motive::Error> {
    use motive::result::ChangeKind::*;
    use motive::result::{Change, ChangeKind, CountChange, Diff, Example, GraphInfo, NodeList, TermCount};
    use motive::*;
    use std::path::PathBuf;

    let [old, new] = ["old.ttl", "new.ttl"].map(|name| load(fourth(name), &LoadOptions::default(), &()));
    let mut options = DiffOptions::default();
    (options.all, options.about) = (true, Vec::<String>::new());
    (options.export, options.max_loss) = (None::<PathBuf>, Some(50.0));
    options.check()?;
    let _: Vec<PathBuf> = options.export_files();
    let Diff { old_graph, removed, added, counts, losses, changes, .. } =
        diff(&old?, &new?, &options, &())?.diff.unwrap();
    let stored = stored("diff.json");
    assert!(stored["removed"] == removed && stored["added"] == added);
    let _: (GraphInfo, Option<Vec<CountChange>>) = (old_graph, losses);
    for CountChange { term, is_class, old, new, lost, .. } in counts {
        let _: (String, bool, [u64; 3]) = (term, is_class, [old, new, lost]);
    }
    for Change {
        kind,
        text,
        removed,
        added,
        predicate,
        from,
        to,
        terms,
        rows,
        classes,
        nodes,
        exceptions,
        examples,
        ..
    } in changes
    {
        let _: (ChangeKind, String, [u64; 2], [Option<String>; 3]) =
            (kind, text, [removed, added], [predicate, from, to]);
        let _: ([Option<u64>; 2], Vec<TermCount>, Option<NodeList>) = ([terms, rows], classes, exceptions);
        let _: (u64, Vec<String>, bool) = (nodes.count, nodes.listed, nodes.is_whole);
        for Example { removed, added, under, .. } in examples {
            let _: ([Option<[String; 3]>; 2], Option<String>) = ([removed, added], under);
        }
    }
    let _ = [MovedNamespace, RenamedPredicate, ReplacedPredicate, InvertedPredicate, RenamedClass, ReplacedClass];
    let _ = [RenamedNodes, ReplacedValue, ReplacedValues, FlippedSymmetric, ReversedTriples, RespeltValues];
    let _ = [ChangedDatatype, ChangedLanguage, ChangedValues, RemovedNodes, AddedNodes, LostProperty, RemovedValues];
    assert_eq!([GainedProperty, AddedValues, Rest].map(ChangeKind::name), ["gained-property", "added-values", "rest"]);
    Ok(())
}
