//! Ten million triples, and the full sweep.

use crate::harness::Bench;
use anyhow::Result;
use std::collections::HashSet;
use std::fs::{self, File};
use std::io::{BufWriter, Write};

/// Repeats a graph, renaming in each copy all IRIs and blank nodes but the predicates and classes. Literals are shared.
fn repeat(text: &str, copies: usize, path: &str) -> Result<()> {
    fn split(line: &str) -> Option<[&str; 3]> {
        let (subject, rest) = line.split_once(' ')?;
        let (predicate, object) = rest.split_once(' ')?;
        Some([subject, predicate, object.trim_end().strip_suffix('.')?.trim_end()])
    }
    let triples: Vec<[&str; 3]> = text.lines().filter_map(split).collect();
    let classes: HashSet<&str> =
        triples.iter().filter(|triple| triple[1].ends_with("rdf-syntax-ns#type>")).map(|triple| triple[2]).collect();
    let mut out = BufWriter::new(File::create(path)?);
    for copy in 0..copies {
        let rename = |term: &str| match term.strip_suffix('>') {
            _ if term.starts_with('"') || classes.contains(term) => term.to_owned(),
            Some(open) => format!("{open}-{copy}>"),
            None => format!("{term}-{copy}"),
        };
        triples.iter().try_for_each(|[subject, predicate, object]| {
            writeln!(out, "{} {predicate} {} .", rename(subject), rename(object))
        })?;
    }
    Ok(out.into_inner()?.sync_all()?)
}

pub fn run(bench: &mut Bench) -> Result<()> {
    let (text, graph) = (fs::read_to_string(bench.graph("dogfood")?)?, bench.scratch("repeated.nt"));
    bench.table("copies | triples | file | load | bytes a triple | search | peak memory | top motif saves | rows with all instances, exact frequency")?;
    let mut seconds_a_triple = Vec::new();
    for copies in [4, 40] {
        repeat(&text, copies, &graph)?;
        let (load, search) =
            (bench.motive(&["stats", &graph, "-f", "json"])?, bench.motive(&["search", &graph, "-f", "json"])?);
        let (triples, result) = (load.number("/graph/triples")?, search.json()?);
        let (each, saved) = (load.bytes / triples, 100.0 * search.top()? / search.number("/graph/null_bits")?);
        let rows =
            |flag: &str| result["motifs"].as_array().into_iter().flatten().filter(|motif| motif[flag] == true).count();
        let (complete, exact) = (rows("complete"), rows("frequency_exact"));
        seconds_a_triple.push(load.seconds / triples);
        if copies == 40 {
            bench.require(
                load.seconds <= 15.0 && each <= 120.0,
                "loading within 15 s and 120 bytes a triple".to_owned(),
            );
            bench.require(seconds_a_triple[1] <= 1.5 * seconds_a_triple[0], "loading in about linear time".to_owned());
            bench.require(search.seconds <= 180.0 && search.bytes <= 3e9, "searching within 180 s and 3 GB".to_owned());
            bench.require(
                saved >= 10.0 && complete == 20,
                "a top motif that saves 10%, and no choice of instances cut short".to_owned(),
            );
        }
        bench.say(&format!(
            "| {copies} | {triples} | {:.2} GB | {:.1} s | {each:.0} | {:.0} s | {:.2} GB | {saved:.1}% | {complete}, {exact} |",
            fs::metadata(&graph)?.len() as f64 / 1e9,
            load.seconds,
            search.seconds,
            search.bytes / 1e9,
        ))?;
    }
    Ok(fs::remove_file(graph)?)
}

pub fn sweep(bench: &mut Bench) -> Result<()> {
    let folder = concat!(env!("CARGO_TARGET_TMPDIR"), "/sweep");
    if fs::exists(folder)? {
        fs::remove_dir_all(folder)?;
    }
    let run = bench.motive(&["experiment", "sweep", "-o", folder])?;
    bench.require(run.seconds <= 600.0, "the full sweep within 10 minutes".to_owned());
    bench.say(&format!("{:.0} s and {:.0} MB: {}", run.seconds, run.bytes / 1e6, run.output))
}
