//! What sixteen cores would gain, estimated from how many threads are ready to run.

use crate::harness::{Bench, MOTIVE, Target};
use anyhow::{Context, Result};
use std::path::Path;

const ON_REAL_GRAPHS: Target = Target { floor: 8.0, goal: 12.0 };

/// The times that a command on an index would be as fast on sixteen cores as on one.
pub fn estimate(bench: &Bench, command: &str, index: &str) -> Result<f64> {
    let arguments = [&bench.tool("cores.py"), "16", MOTIVE, command, index, "--threads", "16", "--quiet"];
    let printed = bench.run(Path::new("python3"), &arguments)?.output;
    printed.split(' ').find_map(|word| word.parse().ok()).context("no estimate")
}

pub fn run(bench: &mut Bench) -> Result<()> {
    bench.table("graph, command | estimated gain from 16 cores | floor | goal")?;
    for name in ["dogfood", "npg"] {
        let index = bench.scratch("graph.motive");
        bench.motive(&["index", &bench.graph(name)?, "-o", &index])?;
        for command in ["search", "summarize"] {
            let mut gains = (0..3).map(|_| estimate(bench, command, &index)).collect::<Result<Vec<_>>>()?;
            gains.sort_by(f64::total_cmp);
            let targets = bench.hold(&format!("{name}: the gain of {command} from 16 cores"), gains[1], ON_REAL_GRAPHS);
            bench.say(&format!("| {name}, {command} | {:.1} | {targets} |", gains[1]))?;
        }
    }
    Ok(())
}
