//! `search` and `summarize` side by side with the last release.

use crate::harness::{Bench, MOTIVE, Target};
use anyhow::{Context, Result};
use std::path::PathBuf;

const GRAPHS: [&str; 3] = ["dogfood", "amon-carter", "npg"];
const SEEDS: [&str; 2] = ["0", "1"];
/// The release's time over today's, as a geometric mean.
const SPEED_UP: Target = Target { floor: 1.25, goal: 2.5 };
const LEAST_SHARE_OF_BITS: f64 = 0.99;

/// Of one program on one graph, over all seeds.
#[derive(Clone, Copy, Default)]
struct Sums {
    seconds: f64,
    cpu_seconds: f64,
    patterns: f64,
    bits: f64,
    bytes: f64,
}

pub fn side_by_side(bench: &mut Bench) -> Result<()> {
    let release =
        std::env::var_os("MOTIVE_RELEASE").context("set MOTIVE_RELEASE to a motive built from commit 9b1e545")?;
    let programs = [PathBuf::from(release), PathBuf::from(MOTIVE)];
    for (command, pointer) in [("search", "/motifs/0/log_factor"), ("summarize", "/summary/log_factor")] {
        bench.table(&format!(
            "{command} | release | today | time | bits | peak memory | patterns in a CPU-second: release | today"
        ))?;
        let mut product = 1.0;
        for name in GRAPHS {
            let (graph, mut sums) = (bench.graph(name)?, [Sums::default(); 2]);
            for seed in SEEDS {
                for (program, sum) in programs.iter().zip(&mut sums) {
                    let run = bench.run(program, &[command, &graph, "--seed", seed, "-f", "json"])?;
                    sum.seconds += run.seconds;
                    sum.cpu_seconds += run.cpu_seconds;
                    sum.patterns += run.number("/run/patterns_scored")?;
                    sum.bits += run.number(pointer)?;
                    sum.bytes += run.bytes;
                }
            }
            let [then, now] = sums;
            let (time, bits, memory) = (now.seconds / then.seconds, now.bits / then.bits, now.bytes / then.bytes);
            product *= time;
            bench.require(
                bits >= LEAST_SHARE_OF_BITS,
                format!("{name}: {command} keeps {LEAST_SHARE_OF_BITS} of its bits"),
            );
            let [pace_then, pace_now] = sums.map(|sum| sum.patterns / sum.cpu_seconds);
            let [then, now] = sums.map(|sum| sum.seconds / SEEDS.len() as f64);
            bench.say(&format!("| {name} | {then:.1} s | {now:.1} s | {time:.2} | {bits:.3} | {memory:.2} | {pace_then:.0} | {pace_now:.0} |"))?;
        }
        let speed_up = product.powf(-1.0 / GRAPHS.len() as f64);
        let targets = bench.hold(&format!("the speed-up of {command}"), speed_up, SPEED_UP);
        bench.say("")?;
        bench.table("speed-up | floor | goal")?;
        bench.say(&format!("| {speed_up:.2} | {targets} |\n"))?;
    }
    Ok(())
}
