//! How good the lists and summaries are, and how soon.

use crate::harness::{Bench, Measured, Target, range};
use anyhow::{Context, Result};
use serde_json::Value;
use std::collections::HashSet;

/// For each graph, the least log-factor and the most seconds: of the top motif, and of a summary.
const TARGETS: [(&str, [(f64, f64); 2]); 6] = [
    ("aifb", [(80_561.0, 3.0), (151_000.0, 4.0)]),
    ("mutag", [(332_177.0, 3.0), (377_000.0, 5.0)]),
    ("mondial", [(131_996.0, 4.0), (350_000.0, 8.0)]),
    ("dogfood", [(737_880.0, 12.0), (1_710_000.0, 30.0)]),
    ("amon-carter", [(1_300_000.0, 10.0), (1_590_000.0, 20.0)]),
    ("npg", [(4_950_000.0, 40.0), (9_600_000.0, 90.0)]),
];
/// The graphs whose rows with fixed predicates must cover three quarters of the triples.
const EXPLAINED: [&str; 4] = ["aifb", "mutag", "mondial", "amon-carter"];

pub fn on_seeds(bench: &Bench, arguments: &[&str], seeds: u32) -> Result<Vec<Measured>> {
    (0..bench.seeds(seeds))
        .map(|seed| bench.motive(&[arguments, &["--seed", &seed.to_string(), "-f", "json"]].concat()))
        .collect()
}

/// Holds runs to a target, and returns the cells for a table.
fn judged(
    bench: &mut Bench,
    what: &str,
    runs: &[Measured],
    pointer: &str,
    (floor, limit): (f64, f64),
) -> Result<String> {
    let (worst, best) = range(runs.iter().map(|run| run.number(pointer)).collect::<Result<Vec<_>>>()?);
    let ((quickest, slowest), (_, bytes)) =
        (range(runs.iter().map(|run| run.seconds)), range(runs.iter().map(|run| run.bytes)));
    bench.require(worst >= floor && slowest <= limit, format!("{what} reaches {floor} within {limit} s"));
    Ok(format!(
        "{worst:.0} to {best:.0} | {floor} | {quickest:.1} to {slowest:.1} s | {limit} s | {:.0} MB",
        bytes / 1e6
    ))
}

/// The triples of the instances that `motive instances` prints for a row.
fn covered(bench: &Bench, graph: &str, motif: &Value) -> Result<HashSet<[String; 3]>> {
    let table = bench.motive(&["instances", graph, motif["pattern"].as_str().context("no pattern")?])?.output;
    let triples: Vec<[String; 3]> = serde_json::from_value(motif["triples"].clone())?;
    let mut rows = table.lines().map(|line| line.split('\t').collect::<Vec<_>>());
    let names = rows.next().context("no header")?;
    let ground = |row: Vec<&str>| {
        let value =
            |term: &String| names.iter().position(|name| name == term).map_or(term.clone(), |at| row[at].to_owned());
        triples.iter().map(|triple| triple.each_ref().map(value)).collect::<Vec<_>>()
    };
    Ok(rows.flat_map(ground).collect())
}

/// The least share of a row that is new, and the share of the graph that the rows with fixed predicates cover.
fn novelty(bench: &Bench, graph: &str, run: &Measured) -> Result<[f64; 2]> {
    let (mut all, mut fixed, mut least) = (HashSet::new(), HashSet::new(), 1.0f64);
    for motif in run.motifs()? {
        let (own, is_fixed) = (covered(bench, graph, &motif)?, motif.get("readings").is_none());
        least = least.min(own.difference(if is_fixed { &fixed } else { &all }).count() as f64 / own.len() as f64);
        fixed.extend(own.iter().filter(|_| is_fixed).cloned());
        all.extend(own);
    }
    Ok([least, fixed.len() as f64 / run.number("/graph/triples")?])
}

pub fn lists(bench: &mut Bench) -> Result<()> {
    bench.table("graph | top log-factor | floor | time | limit | peak memory | least new | fixed rows cover")?;
    for (name, [target, _]) in TARGETS {
        let (graph, index) = (bench.graph(name)?, bench.scratch("graph.motive"));
        let runs = on_seeds(bench, &["search", &graph], 5)?;
        let cells = judged(bench, &format!("{name}: search"), &runs, "/motifs/0/log_factor", target)?;
        bench.motive(&["index", &graph, "-o", &index])?;
        let shares = runs.iter().map(|run| novelty(bench, &index, run)).collect::<Result<Vec<_>>>()?;
        let [(new, _), (least, most)] = [0, 1].map(|column| range(shares.iter().map(|row| 100.0 * row[column])));
        bench.require(new >= 50.0, format!("{name}: every row is new"));
        bench.require(least >= 75.0 || !EXPLAINED.contains(&name), format!("{name}: the fixed rows cover 75%"));
        bench.say(&format!("| {name} | {cells} | {new:.0}% | {least:.0} to {most:.0}% |"))?;
    }
    Ok(())
}

pub fn summaries(bench: &mut Bench) -> Result<()> {
    const TOTAL: &str = "/summary/log_factor";
    bench.table("graph | log-factor of the set | floor | time | limit | peak memory | seed 0 over fixed predicates")?;
    for (name, [_, target]) in TARGETS {
        let graph = bench.graph(name)?;
        let (runs, fixed) = (
            on_seeds(bench, &["summarize", &graph], 3)?,
            on_seeds(bench, &["summarize", &graph, "--fixed-predicates"], 1)?,
        );
        let cells = judged(bench, &format!("{name}: summarize"), &runs, TOTAL, target)?;
        let lead = runs[0].number(TOTAL)? - fixed[0].number(TOTAL)?;
        bench.require(lead >= -0.01, format!("{name}: the default summary does not lose to --fixed-predicates"));
        bench.say(&format!("| {name} | {cells} | {lead:+.0} |"))?;
    }
    Ok(())
}

/// `--time` is kept, and more of it buys a better set.
pub fn deadlines(bench: &mut Bench) -> Result<()> {
    bench.table("graph, command | --time | taken | log-factor")?;
    for (name, command, pointer, times) in [
        ("npg", "search", "/motifs/0/log_factor", &[2.0, 15.0][..]),
        ("npg", "summarize", "/summary/log_factor", &[5.0, 15.0, 60.0]),
        ("dogfood", "summarize", "/summary/log_factor", &[1.0, 5.0, 40.0]),
    ] {
        let (graph, mut scores) = (bench.graph(name)?, Vec::new());
        for time in times {
            let run = bench.motive(&[command, &graph, "--time", &time.to_string(), "-f", "json"])?;
            let (taken, score) = (run.number("/run/seconds")?, run.number(pointer)?);
            bench.require(taken <= f64::max(1.1 * time, time + 1.0), format!("{name}: {command} keeps to {time} s"));
            bench.say(&format!("| {name}, {command} | {time} s | {taken:.1} s | {score:.0} |"))?;
            scores.push(score);
        }
        bench.require(
            command == "search" || scores.is_sorted_by(|a, b| a < b),
            format!("{name}: more time buys a better set"),
        );
    }
    Ok(())
}

const TWO_THREADS: Target = Target { floor: 1.3, goal: 1.8 };

/// By Amdahl's law, from the medians of alternating runs.
pub fn threads(bench: &mut Bench) -> Result<()> {
    bench.table("graph, command | one thread | two | ratio | floor | goal | serial share | ratio predicted for 32")?;
    for (name, command) in
        [("mondial", "search"), ("dogfood", "search"), ("mondial", "summarize"), ("dogfood", "summarize")]
    {
        let (graph, mut runs) = (bench.graph(name)?, [Vec::new(), Vec::new()]);
        for (threads, _) in [0, 1].into_iter().cycle().zip(0..6) {
            runs[threads].push(bench.motive(&[
                command,
                &graph,
                "--threads",
                &(threads + 1).to_string(),
                "-f",
                "json",
            ])?);
        }
        let [one, two] = runs.map(crate::harness::median);
        let ratio = one.seconds / two.seconds;
        let serial = (2.0 / ratio - 1.0).max(0.0);
        bench.require(one.motifs()? == two.motifs()?, format!("{name}: threads do not change what {command} finds"));
        let targets = bench.hold(&format!("{name}: the gain of {command} from a second thread"), ratio, TWO_THREADS);
        let (percent, many) = (100.0 * serial, 1.0 / (serial + (1.0 - serial) / 32.0));
        bench.say(&format!(
            "| {name}, {command} | {:.1} s | {:.1} s | {ratio:.2} | {targets} | {percent:.0}% | {many:.0} |",
            one.seconds, two.seconds
        ))?;
    }
    Ok(())
}
