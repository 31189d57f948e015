//! `schema` and `check` on shapes that real graphs have, and for which the plain way to count is quadratic.

use crate::harness::{Bench, Measured};
use anyhow::Result;
use std::path::Path;

/// As `tools/awkward.py` names them, with their triples.
const SHAPES: [(&str, usize); 5] = [
    ("many-classes", 300_000),
    ("one-node", 30_000),
    ("shared-list", 800_000),
    ("streets", 300_000),
    ("many-sites", 600_000),
];
/// With the processor seconds that each may take.
const COMMANDS: [(&str, f64); 2] = [("schema", 8.0), ("check", 20.0)];
const MOST_BYTES: f64 = 700e6;
const LARGER: usize = 10;
/// What the larger graph may cost, in times the smaller. Less of it fits the processor's caches, so this is above
/// [`LARGER`]; quadratic work would give 100.
const MOST_GROWTH: f64 = 20.0;

pub fn run(bench: &mut Bench) -> Result<()> {
    bench.table("shape | triples | command | processor time | limit | peak memory | ten times: time | memory")?;
    for (shape, triples) in SHAPES {
        let (small, large) = (write(bench, shape, triples)?, write(bench, shape, LARGER * triples)?);
        for (command, limit) in COMMANDS {
            let Measured { cpu_seconds, bytes, .. } = bench.motive(&[command, &small])?;
            let larger = bench.motive(&[command, &large])?;
            let (time_growth, memory_growth) = (larger.cpu_seconds / cpu_seconds, larger.bytes / bytes);
            bench.require(cpu_seconds <= limit, format!("{shape}: {command} within {limit} processor seconds"));
            bench.require(bytes <= MOST_BYTES, format!("{shape}: {command} within 700 MB"));
            let is_linear = time_growth.max(memory_growth) <= MOST_GROWTH;
            bench.require(is_linear, format!("{shape}: the cost of {command} grows with the graph, and no faster"));
            let cost = format!("{cpu_seconds:.1} s | {limit} s | {:.0} MB", bytes / 1e6);
            bench.say(&format!(
                "| {shape} | {triples} | {command} | {cost} | {time_growth:.1} | {memory_growth:.1} |"
            ))?;
        }
        std::fs::remove_file(large)?;
    }
    Ok(())
}

fn write(bench: &Bench, shape: &str, triples: usize) -> Result<String> {
    let (tool, path) = (bench.tool("awkward.py"), bench.scratch(&format!("{shape}-{triples}.nt")));
    std::fs::write(&path, bench.run(Path::new("python3"), &[&tool, shape, &triples.to_string()])?.output)?;
    Ok(path)
}
