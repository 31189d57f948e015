//! Loading, matching and the paper's search.

use crate::harness::{Bench, GRAPHS, Measured, median};
use anyhow::{Context, Result, bail, ensure};
use motive::{LoadOptions, MatchOptions, Pruning, Query, SearchOptions, Strategy};
use oxigraph::io::{RdfFormat, RdfParser};
use oxigraph::model::Term;
use oxigraph::sparql::{QueryResults, SparqlEvaluator};
use oxigraph::store::Store;
use std::fs;
use std::io::{self, Write};

/// The first argument with which this program is the Oxigraph process.
pub const AS_OXIGRAPH: &str = "be-oxigraph";
const REPEATS: usize = 5;

/// Loads a graph into Oxigraph's in-memory store on all cores, and prints the number of rows of each query in a file.
pub fn be_oxigraph(files: &[String]) -> Result<()> {
    let store = Store::new()?;
    let mut loader = store.bulk_loader();
    let parser = RdfParser::from_format(RdfFormat::NTriples).lenient();
    loader.parallel_load_from_slice(parser, &fs::read(files.first().context("no graph")?)?)?;
    loader.commit()?;
    let queries = files.get(1).map(fs::read_to_string).transpose()?.unwrap_or_default();
    for query in queries.split("\n\n").skip(1) {
        let (prologue, body) =
            query.split_once("SELECT").zip(query.split_once("WHERE")).map(|(a, b)| (a.0, b.1)).context("no query")?;
        let counting = format!("{prologue} SELECT (COUNT(*) AS ?rows) WHERE {body}");
        let QueryResults::Solutions(mut rows) =
            SparqlEvaluator::new().parse_query(&counting)?.on_store(&store).execute()?
        else {
            bail!("no rows");
        };
        let row = rows.next().context("no count")??;
        let Some(Term::Literal(count)) = row.get("rows") else { bail!("no count") };
        writeln!(io::stdout(), "{}", count.value())?;
    }
    // motive is not charged for taking a store apart either.
    std::process::exit(0)
}

pub fn against_oxigraph(bench: &mut Bench) -> Result<()> {
    bench.table("graph | load | Oxigraph | ratio | load and score 20 | Oxigraph, load and count | ratio")?;
    let mut totals = [0.0; 4];
    let row = |bench: &mut Bench, name: &str, [load, their_load, score, count]: [f64; 4]| {
        let (loading, scoring) = (their_load / load, count / score);
        let least = if name == "all three" { 4.5 } else { 3.5 };
        bench.require(loading >= 2.5 && scoring >= least, format!("{name}: {least} times as fast as Oxigraph"));
        bench.say(&format!(
            "| {name} | {load:.3} s | {their_load:.3} s | {loading:.1} | {score:.3} s | {count:.3} s | {scoring:.1} |"
        ))
    };
    for name in GRAPHS {
        let (graph, patterns, queries) = (bench.graph(name)?, bench.scratch("patterns"), bench.scratch("queries.rq"));
        fs::write(&patterns, bench.published(name)?[..20].join("\n"))?;
        bench.motive(&["score", &graph, "--patterns", &patterns, "-o", &queries])?;
        let mut runs: [Vec<Measured>; 4] = Default::default();
        for _ in 0..REPEATS {
            runs[0].push(bench.motive(&["stats", &graph])?);
            runs[1].push(bench.run(&std::env::current_exe()?, &[AS_OXIGRAPH, &graph])?);
            runs[2].push(bench.motive(&["score", &graph, "--patterns", &patterns, "-f", "json"])?);
            runs[3].push(bench.run(&std::env::current_exe()?, &[AS_OXIGRAPH, &graph, &queries])?);
        }
        let runs = runs.map(median);
        let ours: Vec<String> = runs[2].json()?["motifs"]
            .as_array()
            .into_iter()
            .flatten()
            .map(|motif| motif["frequency"].to_string())
            .collect();
        ensure!(
            ours == runs[3].output.lines().collect::<Vec<_>>(),
            "{name}: Oxigraph counts otherwise: {ours:?}\n{}",
            runs[3].output
        );
        let seconds = runs.map(|run| run.seconds);
        totals.iter_mut().zip(seconds).for_each(|(total, seconds)| *total += seconds);
        row(bench, name, seconds)?;
    }
    row(bench, "all three", totals)
}

pub fn paper_search(bench: &mut Bench) -> Result<()> {
    bench.table("graph | time | target | peak memory | top log-factor")?;
    for (name, target) in GRAPHS.into_iter().zip([3.0, 3.0, 6.0]) {
        let graph = bench.graph(name)?;
        let run = median(
            (0..REPEATS)
                .map(|_| bench.motive(&["search", &graph, "--strategy", "paper", "-f", "json"]))
                .collect::<Result<_>>()?,
        );
        bench.require(
            run.seconds <= target && run.bytes < 300e6,
            format!("{name}: the paper's search within {target} s and 300 MB"),
        );
        bench.say(&format!(
            "| {name} | {:.1} s | {target} s | {:.0} MB | {:.0} |",
            run.seconds,
            run.bytes / 1e6,
            run.top()?
        ))?;
    }
    Ok(())
}

/// Scores a spread of the patterns that the paper's search keeps, under each rule for dual simulation.
pub fn pruning(bench: &mut Bench) -> Result<()> {
    bench.table("graph | never | when stuck | always")?;
    for name in GRAPHS {
        let graph = motive::load(bench.graph(name)?, &LoadOptions::default(), &())?;
        let mut search = SearchOptions::default();
        (search.strategy, search.top, search.searches) = (Strategy::Paper, 2000, Some(2));
        let found = motive::search(&graph, &search, &())?.motifs;
        let larger = found.iter().filter(|motif| motif.triples.len() >= 4).take(500);
        let queries: Vec<Query> = larger.map(|motif| Query::new("kept", &motif.pattern)).collect();
        let mut cells = String::new();
        for pruning in [Pruning::Never, Pruning::WhenStuck, Pruning::Always] {
            let mut options = MatchOptions::default();
            options.pruning = pruning;
            let report = motive::score(&graph, &queries, &options, &())?;
            let cut = report.motifs.iter().filter(|motif| !motif.complete || !motif.frequency_exact).count();
            cells += &format!(" {:.2} s, {cut} of {} cut short |", report.run.seconds, queries.len());
        }
        bench.say(&format!("| {name} |{cells}"))?;
    }
    Ok(())
}
