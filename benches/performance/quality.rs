//! How good the motifs and summaries are, and how soon.

use crate::harness::{Bench, GRAPHS};
use anyhow::Result;

/// Runs a command on several seeds. Each target is the least log-factor at `pointer`, and the most seconds.
fn over_seeds(bench: &mut Bench, command: &str, pointer: &str, seeds: u32, targets: [(f64, f64); 3]) -> Result<()> {
    bench.table("graph | log-factor | floor | time | limit | peak memory | motifs")?;
    for (name, (floor, limit)) in GRAPHS.into_iter().zip(targets) {
        let graph = bench.graph(name)?;
        let mut figures: Vec<[f64; 4]> = Vec::new();
        for seed in 0..seeds {
            let run = bench.motive(&[command, &graph, "--seed", &seed.to_string(), "-f", "json"])?;
            let rows = run.json()?["motifs"].as_array().map_or(0, Vec::len);
            figures.push([run.number(pointer)?, run.seconds, run.bytes / 1e6, rows as f64]);
        }
        let range = |column: usize| {
            figures.iter().fold((f64::MAX, f64::MIN), |(low, high), row| (low.min(row[column]), high.max(row[column])))
        };
        let [(worst, best), (quickest, slowest), (_, megabytes), (fewest, most)] = [0, 1, 2, 3].map(range);
        bench
            .require(worst >= floor && slowest <= limit, format!("{name}: {command} reaches {floor} within {limit} s"));
        bench.say(&format!(
            "| {name} | {worst:.0} to {best:.0} | {floor} | {quickest:.1} to {slowest:.1} s | {limit} s | {megabytes:.0} MB | {fewest} to {most} |"
        ))?;
    }
    Ok(())
}

pub fn guided_search(bench: &mut Bench) -> Result<()> {
    over_seeds(bench, "search", "/motifs/0/log_factor", 5, [(79_234.0, 10.0), (330_000.0, 15.0), (715_000.0, 45.0)])
}

pub fn summaries(bench: &mut Bench) -> Result<()> {
    over_seeds(
        bench,
        "summarize",
        "/summary/log_factor",
        3,
        [(130_000.0, 30.0), (377_000.0, 30.0), (1_200_000.0, 120.0)],
    )
}

/// The first and the tenth row, since the first soon stops changing.
pub fn score_against_time(bench: &mut Bench) -> Result<()> {
    const TIMES: [&str; 4] = ["0.3s", "1s", "5s", "25s"];
    bench.table(&format!("graph, strategy | {} | peak memory", TIMES.join(" | ")))?;
    for (name, strategy) in GRAPHS.into_iter().flat_map(|name| [(name, "guided"), (name, "paper")]) {
        let (graph, mut cells, mut bytes) = (bench.graph(name)?, String::new(), 0.0f64);
        for time in TIMES {
            let run = bench.motive(&[
                "search",
                &graph,
                "--strategy",
                strategy,
                "--time",
                time,
                "--top",
                "10",
                "-f",
                "json",
            ])?;
            cells += &format!(" {:.0} / {:.0} |", run.top()?, run.number("/motifs/9/log_factor")?);
            bytes = bytes.max(run.bytes);
        }
        bench.say(&format!("| {name}, {strategy} |{cells} {:.0} MB |", bytes / 1e6))?;
    }
    Ok(())
}
