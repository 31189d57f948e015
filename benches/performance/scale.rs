//! Up to a hundred million triples, and the full sweep.

use crate::harness::{Bench, MOTIVE, Measured, terms};
use anyhow::Result;
use std::collections::HashSet;
use std::fs::{self, File};
use std::io::{BufWriter, Write};
use std::path::Path;

/// Repeats Dogfood, renaming in each copy all IRIs and blank nodes but the predicates and classes. Literals are shared.
fn repeat(text: &str, copies: usize, out: impl Write) -> Result<()> {
    let triples: Vec<[&str; 3]> = text.lines().filter_map(terms).collect();
    let classes: HashSet<&str> =
        triples.iter().filter(|triple| triple[1].ends_with("rdf-syntax-ns#type>")).map(|triple| triple[2]).collect();
    // The text of a copy, cut where its number goes.
    let mut pieces = vec![String::new()];
    for (place, term) in triples.iter().flat_map(|triple| triple.iter().enumerate()) {
        let is_shared = place == 1 || term.starts_with('"') || classes.contains(term);
        let (start, end) = term.strip_suffix('>').map_or((*term, ""), |open| (open, ">"));
        pieces.last_mut().into_iter().for_each(|piece| piece.push_str(start));
        pieces.extend((!is_shared).then(String::new));
        pieces.last_mut().into_iter().for_each(|piece| piece.extend([end, if place == 2 { " .\n" } else { " " }]));
    }
    let mut out = BufWriter::new(out);
    (0..copies).try_for_each(|copy| out.write_all(pieces.join(&format!("-{copy}")).as_bytes()))?;
    Ok(out.flush()?)
}

/// A file with so many copies of Dogfood.
pub fn repeated(bench: &Bench, copies: usize) -> Result<String> {
    let (text, path) = (fs::read_to_string(bench.graph("dogfood")?)?, bench.scratch("repeated.nt"));
    repeat(&text, copies, File::create(&path)?).map(|()| path)
}

fn piped(bench: &Bench, copies: usize, arguments: &[&str]) -> Result<Measured> {
    let text = fs::read_to_string(bench.graph("dogfood")?)?;
    let arguments = [arguments, &["-", "--input-format", "ntriples", "-f", "json"]].concat();
    bench.run_fed(Path::new(MOTIVE), &arguments, |pipe| repeat(&text, copies, pipe))
}

pub fn run(bench: &mut Bench) -> Result<()> {
    bench.table("command | copies | triples | loading | after loading | peak memory | bytes a triple | saves")?;
    for (command, copies, most_bytes) in [
        (&["search"][..], 40, 120.0),
        (&["search", "--threads", "32"], 40, f64::MAX),
        (&["summarize"], 40, f64::MAX),
        (&["search"], 400, 70.0),
        (&["search", "--threads", "32"], 400, 70.0),
    ] {
        let (run, name) = (piped(bench, copies, command)?, command.join(" "));
        let (triples, seconds) = (run.number("/graph/triples")?, run.number("/run/seconds")?);
        let saved = 100.0 * run.top()?.max(run.number("/summary/log_factor")?) / run.number("/graph/null_bits")?;
        bench.require(seconds <= 300.0 && saved >= 10.0, format!("{name} saves 10% of {copies} copies within 300 s"));
        bench.require(
            run.bytes <= most_bytes * triples,
            format!("{name} of {copies} copies takes {most_bytes} bytes a triple"),
        );
        let (loading, gigabytes, each) = (run.seconds - seconds, run.bytes / 1e9, run.bytes / triples);
        bench.say(&format!("| {name} | {copies} | {triples} | {loading:.0} s | {seconds:.0} s | {gigabytes:.2} GB | {each:.0} | {saved:.1}% |"))?;
    }
    Ok(())
}

/// One triple in a thousand belongs to the motif.
pub fn planted(bench: &mut Bench) -> Result<()> {
    bench.table("planted | its log-factor | the first row | time")?;
    let graph = bench.scratch("planted.nt");
    for pattern in [
        "?a ex:x ?b . ?a ex:y ex:C . ?a ex:z ?c . ?c ex:w ex:D",
        "?a ex:x ?b . ?b ex:y ?c . ?b ex:z ?d . ?d ex:w ?e",
        "?a ex:x ?b . ?b ex:y ?c . ?c ex:z ?d . ?d ex:w ?a",
    ] {
        let sizes = ["--nodes", "2000000", "--triples", "8000000", "--relations", "50", "--instances", "2000"];
        bench.motive(&[&["generate", "--plant", pattern, "-o", &graph], &sizes[..]].concat())?;
        let (own, found) = (
            bench.motive(&["score", &graph, pattern, "-f", "json"])?,
            bench.motive(&["search", &graph, "-f", "json"])?,
        );
        bench.require((found.top()? - own.top()?).abs() < 0.01, format!("{pattern} comes first"));
        bench.say(&format!("| `{pattern}` | {:.0} | {:.0} | {:.0} s |", own.top()?, found.top()?, found.seconds))?;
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
