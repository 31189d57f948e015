//! Lists against the best motifs that any search has found, on graphs where those are hard to find.

use crate::harness::{Bench, MOTIVE, Measured, Target, range};
use anyhow::{Context, Result};
use std::path::Path;

const GRAPHS: [&str; 8] = [
    "aifb.nt.gz",
    "cwlprov.ttl.gz",
    "fibo.tar.gz",
    "lemon.rdf.gz",
    "mondial.nt.gz",
    "qudt.nt.gz",
    "uco.tar.gz",
    "wikipathways.zip",
];
/// A first row counts as the best if it has this share of the best known bits.
const NEARLY_BEST: f64 = 0.98;
const RUNS_WITH_BEST: Target = Target { floor: 0.9, goal: 1.0 };
const LEAST_SHARE: f64 = 0.94;
const MOST_MISSED: f64 = 0.3;
const MOST_SECONDS: f64 = 4.0;

/// What the reference script says of one result.
struct Verdict {
    /// Of the best known bits, in the first row.
    share: f64,
    missed: f64,
    bundles: f64,
}

/// A graph's name, and an index of it.
fn indexed<'a>(bench: &Bench, file: &'a str) -> Result<(&'a str, String)> {
    let index = bench.scratch("graph.motive");
    bench.motive(&["index", &bench.data(file).display().to_string(), "-o", &index])?;
    Ok((file.split('.').next().unwrap_or(file), index))
}

fn judge(bench: &Bench, name: &str, graph: &str, runs: &[Measured]) -> Result<Vec<Verdict>> {
    let known = bench.data(&format!("../expected/known/{name}.txt")).display().to_string();
    let mut arguments = vec![bench.tool("missed.py"), MOTIVE.to_owned(), graph.to_owned(), known];
    for (number, run) in runs.iter().enumerate() {
        let file = bench.scratch(&format!("result-{number}.json"));
        std::fs::write(&file, &run.output)?;
        arguments.push(file);
    }
    let printed = bench.run(Path::new("python3"), &arguments.iter().map(String::as_str).collect::<Vec<_>>())?.output;
    let verdict = |line: &str| {
        let numbers: Vec<f64> = line.split([' ', ',']).filter_map(|word| word.parse().ok()).collect();
        let [share, missed, bundles] = numbers[..] else { return None };
        Some(Verdict { share, missed, bundles })
    };
    printed.lines().filter(|line| !line.starts_with(' ')).map(|line| verdict(line).context("no verdict")).collect()
}

/// Three seeds by default, and one with fixed predicates.
pub fn seeds(bench: &mut Bench) -> Result<()> {
    bench.table("graph | first row, of the best known | missed motifs | bundles | time")?;
    let mut all: Vec<Verdict> = Vec::new();
    for file in GRAPHS {
        let (name, graph) = indexed(bench, file)?;
        let mut runs = crate::quality::on_seeds(bench, &["search", &graph], 3)?;
        runs.push(bench.motive(&["search", &graph, "--fixed-predicates", "--seed", "3", "-f", "json"])?);
        let verdicts = judge(bench, name, &graph, &runs)?;
        let (least, most) = range(verdicts.iter().map(|verdict| verdict.share));
        let (quickest, slowest) = range(runs.iter().map(|run| run.seconds));
        let missed: f64 = verdicts.iter().map(|verdict| verdict.missed).sum();
        let bundles: f64 = verdicts.iter().map(|verdict| verdict.bundles).sum();
        bench
            .require(least >= LEAST_SHARE, format!("{name}: every first row has {LEAST_SHARE} of the best known bits"));
        bench.require(bundles == 0.0, format!("{name}: no row is a bundle"));
        bench.require(slowest <= MOST_SECONDS, format!("{name}: a search takes at most {MOST_SECONDS} s"));
        bench.say(&format!(
            "| {name} | {least:.3} to {most:.3} | {missed} | {bundles} | {quickest:.1} to {slowest:.1} s |"
        ))?;
        all.extend(verdicts);
    }
    let with_best = all.iter().filter(|verdict| verdict.share >= NEARLY_BEST).count();
    let missed = all.iter().map(|verdict| verdict.missed).sum::<f64>() / all.len() as f64;
    let targets =
        bench.hold("the share of runs with the best first row", with_best as f64 / all.len() as f64, RUNS_WITH_BEST);
    bench.require(missed <= MOST_MISSED, format!("a run misses at most {MOST_MISSED} motifs"));
    bench.say("")?;
    bench.table("runs with the best first row | floor | goal | missed motifs in a run | limit")?;
    bench.say(&format!("| {with_best} of {} | {targets} | {missed:.2} | {MOST_MISSED} |", all.len()))
}

/// A longer search gives no worse a list.
pub fn longer(bench: &mut Bench) -> Result<()> {
    bench.table("graph | first row by default | with 20 s | missed by default | with 20 s")?;
    for file in GRAPHS {
        let (name, graph) = indexed(bench, file)?;
        let search = ["search", &graph, "-f", "json"];
        let runs = [bench.motive(&search)?, bench.motive(&[&search[..], &["--time", "20s"]].concat())?];
        let [default, long] = [runs[0].top()?, runs[1].top()?];
        let missed: Vec<f64> = judge(bench, name, &graph, &runs)?.iter().map(|verdict| verdict.missed).collect();
        bench.require(long >= default && missed[1] <= missed[0], format!("{name}: 20 s give no worse a list"));
        bench.say(&format!("| {name} | {default:.0} | {long:.0} | {} | {} |", missed[0], missed[1]))?;
    }
    Ok(())
}
