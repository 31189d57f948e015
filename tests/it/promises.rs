//! What was released keeps working: stored files, flags and public items. Add to these tests; never change them.

use crate::support::*;
use serde_json::Value;

/// Whether `new` has everything that `old` has.
pub fn keeps(old: &Value, new: &Value) -> bool {
    match (old, new) {
        (Value::Object(old), _) => old.iter().all(|(name, old)| new.get(name).is_some_and(|new| keeps(old, new))),
        (Value::Array(old), Value::Array(new)) => {
            old.len() == new.len() && old.iter().zip(new).all(|(old, new)| keeps(old, new))
        }
        _ => old == new,
    }
}

/// Each flag that a stored list has for a command is in one of the lines for that command.
pub fn assert_all_flags_used(list: &str, lines: &[String]) {
    for line in std::fs::read_to_string(released(list)).unwrap().lines() {
        let (command, flags) = line.split_once(':').unwrap();
        let used: Vec<&str> =
            lines.iter().filter(|line| line.starts_with(command)).flat_map(|line| words(line)).collect();
        assert!(words(flags).iter().all(|flag| used.contains(flag)), "{command}");
    }
}

#[test]
fn stored_results_open_whole_and_new_ones_have_their_fields() {
    let dir = Dir::new();
    let stored = |name: &str| serde_json::from_slice::<Value>(&std::fs::read(released(name)).unwrap()).unwrap();
    for name in ["search.json", "summarize.json", "score.json", "paper.json"] {
        assert!(keeps(&stored(name), &dir.json(&["report", &released(name)])), "{name}");
    }
    let (graph, old) = (released("graph.nt"), stored("paper.json"));
    let new =
        dir.json(&["search", &graph, "--resume", &released("paper.json"), "--strategy", "paper", "--iterations", "0"]);
    assert!(keeps(&old["motifs"], &new["motifs"]));
    for part in ["graph", "settings", "run"] {
        assert!(old[part].as_object().unwrap().keys().all(|name| new[part].get(name).is_some()), "{part}");
    }
}

#[test]
fn a_stored_journal_goes_on_and_its_rows_are_those_of_today() {
    let (dir, journal) = (Dir::new(), std::fs::read_to_string(released("sweep.jsonl")).unwrap());
    let sweep = |folder: &str| {
        dir.run(&words(&format!(
            "experiment sweep --dimensions 200x400x4 --max-k 20 --step 20 --repeats 2 -o {folder}"
        )))
        .ok()
    };
    dir.write("old/sweep.jsonl", journal);
    assert_has(&sweep("old").out, &["4 runs, 0 of them done now"]);
    sweep("new");
    assert_eq!(dir.read("old/sweep.csv"), dir.read("new/sweep.csv"));
}

#[test]
fn every_released_flag_works() {
    let dir = Dir::new();
    dir.write("g.csv", crate::tables::table("a,b,c", "{h},{r},{t}"));
    dir.write("p.txt", "?a :author ?b");
    dir.write("none/.keep", "");
    let load = "g.csv --input-format table --encoding latin1 --strict --skip-invalid --ignore-predicate :livesIn --prefix t=a: \
                --header yes --delimiter comma --columns head,relation,tail";
    let matching = "--match-steps 100000 --match-timeout 1m";
    let scope = format!("--time 1m --max-triples 3 --fixed-predicates --seed 1 {matching}");
    let anneal = format!("--searches 2 --iterations 5 --alpha 0.4 --top 2 --strategy guided {scope}");
    let (output, sizes) = (
        "--format json --output r.json --fragment",
        "--nodes 50 --triples 90 --relations 3 --instances 5 --plant ?a?p?b",
    );
    let lines = [
        format!("stats {load} {output} --top 2"),
        format!("score {load} {output} {matching} --patterns p.txt"),
        format!("search {load} {} {anneal} --rank frequency --start ?a?p?b --resume r.json --keep-variants", output.replace("r.json", "s.json")),
        format!("summarize {load} {output} {} --max-motifs 2 --export parts", scope.replace("--time 1m", "--time 50ms")),
        format!("instances {load} ?a?p?b {matching} --all --output i.tsv"),
        format!("report s.json {output}"),
        format!("generate {sizes} --seed 1 --output g.nt"),
        format!("experiment planted {sizes} {anneal} --hint --output out"),
        format!("experiment real {load} {anneal} --fragment --output out"),
        "experiment sweep --dimensions 50x90x3 --max-k 2 --step 2 --repeats 1 --seed 1 --shard 1/2 --merge none --output out".to_owned(),
    ]
    .map(|line| line + " --threads 1 --quiet");
    for line in &lines {
        dir.run(&words(line)).ok();
    }
    for (command, flags) in
        std::fs::read_to_string(released("flags.txt")).unwrap().lines().map(|line| line.split_once(':').unwrap())
    {
        let used = words(lines.iter().find(|line| line.starts_with(command)).unwrap());
        assert!(words(flags).iter().all(|flag| used.contains(flag)), "{command}");
    }
    for line in ["stats g.nt -f csv -o - -q", "completions zsh", "man", "--version"] {
        assert!(!dir.run(&words(line)).ok().out.is_empty());
    }
}

#[test]
fn every_released_item_of_the_library_works() -> Result<(), motive::Error> {
    use motive::experiment::{self, Dimensions, PlantedOptions, RandomGraph, SweepOptions};
    use motive::result::{
        Bits, GraphInfo, Irregularities, Motif, Report, Run, SCHEMA, Settings, TermCount, Totals, VariableValues,
        Variant,
    };
    use motive::*;
    use std::collections::BTreeMap;
    use std::time::Duration;

    fn is_plain<T: Copy + std::fmt::Debug + Send + Sync + std::panic::UnwindSafe>(_: T) {}
    fn is_shared<T: Send + Sync + std::panic::RefUnwindSafe>(_: &T) {}
    struct Watcher;
    impl Observer for Watcher {
        fn progress(&self, &Progress { stage, fraction, detail, .. }: &Progress<'_>) {
            let _: (&'static str, Option<f64>, &str) = (stage, fraction, detail);
        }
        fn warn(&self, _: &str) {}
        fn interrupted(&self) -> bool {
            false
        }
    }

    let dir = Dir::new();
    let mut loading = LoadOptions::default();
    (loading.format, loading.encoding, loading.strict, loading.skip_invalid) =
        (Some("nt".parse()?), Some("utf-8".to_owned()), true, true);
    (loading.ignore_predicates, loading.prefixes) = (Vec::<String>::new(), vec![("e".to_owned(), "e:".to_owned())]);
    (loading.header, loading.delimiter, loading.columns) =
        (Some(false), Some(','), Some("head,tail,relation".parse::<Columns>()?));
    assert_eq!(loading.columns.unwrap().to_string(), "head,tail,relation");
    let graph: Graph = load(released("graph.nt"), &loading, &Watcher)?;
    is_shared(&graph);

    let mut matching = MatchOptions::default();
    (matching.steps, matching.timeout, matching.pruning) =
        (Some(1u64 << 20), Some(Duration::from_secs(600)), Pruning::Always);
    let mut scope = Scope::default();
    (scope.max_triples, scope.fixed_predicates, scope.time, scope.seed, scope.matching) =
        (3usize, true, None::<Duration>, 1u64, matching);
    let queries: Vec<Query> = read_patterns(dir.path(dir.write("p.txt", "?a <e:x> ?b")), None)?;
    let scored: Report = score(&graph, &queries, &matching, &())?;
    let mut searching = SearchOptions::default();
    (searching.strategy, searching.rank, searching.top, searching.alpha) =
        (Strategy::Guided, Rank::Score, 2usize, 0.5f64);
    (searching.searches, searching.iterations, searching.keep_variants) = (Some(2usize), Some(9u64), false);
    (searching.starts, searching.resume, searching.scope) =
        (queries.clone(), vec![("r".to_owned(), scored)], scope.clone());
    searching.check()?;
    assert!(search(&graph, &searching, &Watcher)?.motifs[0].log_factor > 0.0);
    let mut summarizing = SummaryOptions::default();
    (summarizing.max_motifs, summarizing.export, summarizing.scope) = (2usize, Some(dir.path("parts")), scope);
    summarizing.check()?;
    let summary = summarize(&graph, &summarizing, &())?;
    assert!(write_instances(
        &graph,
        &Query::new("p", "?a ?p ?b"),
        Listing::AllMatches,
        &matching,
        &(),
        &mut Vec::new()
    )?);

    let mut style = Style::default();
    (style.fragment, style.color) = (true, true);
    let (path, file) = (dir.path("r.json"), OutputFile::check(dir.path("r.json"))?);
    file.write_with(|out| Ok(out.flush()))?.unwrap();
    file.write(&Format::of_path(&path).unwrap().render(&summary, style))?;
    assert_eq!(Report::read(&path)?, summary);

    let Report { schema, version, command, graph: info, settings, run, prefixes, summary, motifs, .. } = summary;
    let _: (String, String, Settings, BTreeMap<String, String>) = (version, command, settings, prefixes);
    let GraphInfo { source, fingerprint, nodes, relations, triples, null_bits, irregularities, .. } = info.clone();
    let (Irregularities { duplicates, skipped, ignored, .. }, Totals { log_factor: total, covered_triples: all, .. }) =
        (irregularities, summary.unwrap());
    let Run { seconds, iterations, patterns_scored, positive, cut_short, .. } = run;
    let Motif {
        rank,
        pattern,
        triples: listed,
        log_factor,
        gain,
        frequency,
        frequency_exact,
        instances,
        complete,
        covered_triples,
        bits,
        variables,
        examples,
        variants,
        ..
    } = motifs[0].clone();
    let Bits { dimensions, pattern: own, template, instances: table, .. } = bits;
    let VariableValues { distinct, commonest, .. } = variables["?n1"].clone();
    let TermCount { term, count, .. } = commonest[0].clone();
    let _: [u64; 16] = [
        nodes,
        relations,
        triples,
        duplicates,
        skipped,
        ignored,
        all,
        iterations,
        patterns_scored,
        positive,
        rank,
        frequency,
        instances,
        covered_triples,
        distinct,
        count,
    ];
    let _: ([f64; 6], [bool; 3], [String; 4]) = (
        [total, seconds, dimensions, own, template, table],
        [cut_short, frequency_exact, complete],
        [source, fingerprint, pattern, term],
    );
    let _: (Option<f64>, Vec<[String; 3]>) = (gain, listed);
    let _: Vec<BTreeMap<String, String>> = examples;
    for Variant { pattern, triples, log_factor, .. } in variants.unwrap_or_default() {
        let _: (String, Vec<[String; 3]>, f64) = (pattern, triples, log_factor);
    }
    assert!(schema == SCHEMA && info == graph.info() && (null_bits - bits.total() - log_factor).abs() < 1e-6);
    let _ = (Motif::default(), Bits::default(), Run::default(), Irregularities::default());

    let stats = Stats::new(&graph, 1);
    Stats::check_format(Format::Csv)?;
    let Stats { schema: _, version: _, command: _, graph: _, prefixes: _, commonest_relations, .. } = stats.clone();
    assert!(stats.render(Format::Table)?.contains("triples") && commonest_relations.len() == 1);

    is_plain((
        loading.columns,
        matching,
        style,
        irregularities,
        bits,
        Listing::Instances,
        Strategy::Paper,
        Rank::Frequency,
    ));
    is_plain([Pruning::Never, Pruning::WhenStuck]);
    is_plain([Format::Json, Format::Latex, Format::Sparql, Format::Dot, Format::Html]);
    is_plain({
        use InputFormat::*;
        [NTriples, NQuads, Turtle, TriG, N3, RdfXml, JsonLd, Hdt, Table]
    });
    is_plain([Dimensions::AIFB, Dimensions::MUTAG, Dimensions::DOGFOOD]);

    let Err(Error::Syntax(error)) = score(&graph, &[Query::new("p", "?a")], &matching, &()) else { panic!() };
    let SyntaxError { file, line, column, problem, text, remedy, .. } = *error;
    assert!(file == "p" && (line, column) == (1u64, 3u64) && ![problem, text, remedy].contains(&String::new()));
    assert!(matches!(load(dir.path("none"), &loading, &()), Err(Error::Read { file: _, cause: _, .. })));
    assert!(matches!(Report::read(released("graph.nt")), Err(Error::Unusable { file: _, problem: _, remedy: _, .. })));
    let _ =
        [Error::Options(String::new()), Error::Write { file: String::new(), cause: std::io::ErrorKind::Other.into() }];

    let sizes = Dimensions { nodes: 50, triples: 90, relations: 3 };
    let mut random = RandomGraph::new(sizes, 1)?;
    assert!(
        random.plant(&queries[0], 3)? == 3
            && random.write(&mut Vec::new()).is_ok()
            && random.to_graph().info().triples == 93
    );
    let (mut planting, mut sweeping) = (PlantedOptions::default(), SweepOptions::default());
    (planting.dimensions, planting.instances, planting.pattern, planting.hint) = (sizes, 5u64, None::<Query>, true);
    planting.search.iterations = Some(2);
    (sweeping.dimensions, sweeping.max_k, sweeping.step, sweeping.repeats) = (vec![sizes], 1u64, 1u64, 1u64);
    (sweeping.seed, sweeping.shard, sweeping.merge) = (1u64, Some((1u64, 1u64)), Vec::<std::path::PathBuf>::new());
    let out = dir.path("out");
    let said = [
        experiment::planted(&planting, &out, &())?,
        experiment::sweep(&sweeping, &out, &())?,
        experiment::real(&graph, &searching, style, &out, &())?,
    ];
    assert!(said.iter().all(|line| line.ends_with('\n')));
    Ok(())
}

#[test]
fn the_second_releases_results_open_whole_and_its_rules_count_the_same() {
    let dir = Dir::new();
    let stored = |name: &str| serde_json::from_slice::<Value>(&std::fs::read(released(name)).unwrap()).unwrap();
    for name in ["second/search.json", "second/summarize.json", "second/check.json"] {
        assert!(keeps(&stored(name), &dir.json(&["report", &released(name)])), "{name}");
    }
    let mut old = stored("second/check.json");
    let gate = ["check", &released("second/library.motive"), "--rules", &released("second/check.json")];
    let new = dir.json(&gate);
    // The index has a label that words the rules differently.
    for rule in old["rules"].as_array_mut().unwrap() {
        rule.as_object_mut().unwrap().remove("text");
    }
    for part in ["rules", "total_findings"] {
        assert!(keeps(&old[part], &new[part]), "{part}");
    }
    // The order is now by probability, and a sound triple is no longer named as a suspect.
    for finding in old["findings"].as_array_mut().unwrap() {
        if !finding["missing"].is_null() {
            finding.as_object_mut().unwrap().remove("suspect");
        }
        assert!(list(&new, "findings").iter().any(|found| keeps(finding, found)), "{finding}");
    }
    let findings = old["total_findings"].as_u64().unwrap();
    for (allowed, status) in [(findings, 0), (findings - 1, 3)] {
        assert_eq!(dir.run(&[&gate[..], &["--fail-above", &allowed.to_string()]].concat()).status, Some(status));
    }
}

#[test]
fn the_second_releases_index_opens_with_its_graph_labels_and_prefixes() {
    let dir = Dir::new();
    let old: Value = serde_json::from_slice(&std::fs::read(released("second/stats.json")).unwrap()).unwrap();
    let mut new = dir.json(&["stats", &released("second/library.motive")]);
    new["graph"]["source"] = old["graph"]["source"].clone();
    for part in ["graph", "commonest_relations", "labels", "prefixes"] {
        assert!(keeps(&old[part], &new[part]), "{part}");
    }
    assert!(old["labels"]["<http://example.org/author>"] == "written by" && old["prefixes"].get("library").is_some());
}

#[test]
fn every_flag_of_the_second_release_works() {
    let dir = Dir::new();
    dir.write("g.csv", crate::tables::table("a,b,c", "{h},{r},{t}"));
    dir.write("more.jsonld", r#"{"@context": "c:", "@id": "a:s", "p": "x"}"#);
    dir.write("c.json", r#"{"@context": {"p": "a:p"}}"#);
    dir.write("names.tsv", "author\twritten by");
    let load = "g.csv --input-format table --encoding latin1 --strict --skip-invalid --ignore-predicate :livesIn --prefix t=a: \
                --header yes --delimiter comma --columns head=a,relation=2,tail=c --with g.csv --context c:=c.json \
                --labels names.tsv --language de";
    let (output, quick) = ("--format json --fragment --plain --output", "--min-triples 2 --iterations 2");
    let lines = [
        format!("stats {load} --plain"),
        format!("score {load} --plain ?a?p?b"),
        format!("search {load} --plain {quick} --max-overlap 0.7"),
        format!("summarize {load} --plain --min-triples 2 --time 50ms"),
        format!("instances {load} ?a?p?b"),
        format!("check {load} {output} r.json --top 5 --min-confidence 0.9 --min-support 10 --seed 1 --fail-above 999"),
        format!("check {load} --rules r.json"),
        format!("index {load} --output g.motive"),
        "report r.json --labels names.tsv --language de --plain".to_owned(),
        format!("experiment planted --nodes 50 --triples 90 --relations 3 --instances 5 {quick}"),
        format!("experiment real {load} {quick}"),
    ]
    .map(|line| line + " --threads 1 --quiet");
    for line in &lines {
        dir.run(&words(line)).ok();
    }
    assert_all_flags_used("second/flags.txt", &lines);
    for line in ["stats g.motive more.jsonld --context c:=c.json", "report r.json -f shacl", "report r.json -f csv"] {
        assert!(!dir.run(&words(line)).ok().out.is_empty());
    }
}

#[test]
fn every_item_of_the_second_releases_library_works() -> Result<(), motive::Error> {
    use motive::oxrdf::{NamedNode, Triple};
    use motive::result::{Finding, Labels, Motif, Reading, Report, Rule, TermCount, VariableValues};
    use motive::*;
    use std::collections::BTreeMap;
    use std::path::PathBuf;

    let dir = Dir::new();
    let mut loading = LoadOptions::default();
    loading.picks = Some("head=1,relation=2,tail=3".parse::<ColumnPicks>()?);
    loading.contexts = Vec::<(String, PathBuf)>::new();
    loading.labels = vec![dir.path(dir.write("names.tsv", "author\twritten by"))];
    loading.language = Some("en".to_owned());
    assert_eq!(loading.picks.as_ref().unwrap().to_string(), "head=1,relation=2,tail=3");
    let files: Vec<PathBuf> = input_files(&[EXAMPLE], &loading)?;
    let graph: Graph = load_all(&files[..1], &loading, &())?;
    let output = OutputFile::check(dir.path("g.motive"))?;
    output.write_with(|out| graph.write_index(out, &()))?;
    let _: (Option<PathBuf>, fn()) = (output.replaces(), OutputFile::abandon_all);
    let iri = NamedNode::new("a:a").unwrap();
    assert!(Graph::from_triples("g", [Triple::new(iri.clone(), iri.clone(), iri)])?.info().triples == 1);

    let mut checking = CheckOptions::default();
    (checking.top, checking.min_confidence, checking.min_support, checking.seed) = (5usize, 0.9f64, 20u64, 1u64);
    checking.rules = Some(("old".to_owned(), Report::read(released("second/check.json"))?));
    checking.check()?;
    let mut report = check(&graph, &checking, &())?;
    report.add_labels(&loading, &())?;
    let mut style = Style::default();
    style.plain = true;
    assert!(Format::Shacl.suits("check") && Format::Shacl.render(&report, style).contains("sh:NodeShape"));
    let Report { labels, rules, findings, total_findings, run, .. } = report;
    let Rule {
        id,
        text,
        condition,
        conclusion,
        exactly,
        support,
        exceptions,
        confidence,
        findings: under,
        subclasses,
        ..
    } = rules.unwrap().remove(0);
    let Finding { rule, bits, node, missing, suspect, other_rules, .. } = findings.unwrap().remove(0);
    let _: ([u64; 5], [f64; 2], [bool; 2]) =
        ([id, support, exceptions, under, rule], [confidence, bits], [subclasses, run.out_of_steps]);
    let _: [Vec<[String; 3]>; 2] = [condition, conclusion];
    let _: [Option<[String; 3]>; 2] = [missing, suspect];
    let _: ([String; 2], Option<u32>, Option<u64>, Vec<u64>) = ([text, node], exactly, total_findings, other_rules);
    let _: [Labels; 2] = [labels, Stats::new(&graph, 1).labels];

    let mut searching = SearchOptions::default();
    (searching.max_overlap, searching.scope.min_triples) = (0.5f64, 2usize);
    searching.check()?;
    let scored = score(&graph, &[Query::new("p", "?a ?p ?b")], &MatchOptions::default(), &())?;
    let Motif { title, readings, variables, .. } = scored.motifs[0].clone();
    let Reading { values, count, .. } = readings[0].clone();
    let VariableValues { name, kinds, .. } = variables["?a"].clone();
    let _: ([String; 2], BTreeMap<String, String>, u64, Vec<TermCount>) = ([title, name], values, count, kinds);
    let written: Vec<PathBuf> = experiment::real_files(&dir.path("out"));
    assert!(!written.is_empty() && SummaryOptions::default().export_files().is_empty());
    Ok(())
}
