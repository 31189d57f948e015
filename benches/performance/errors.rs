//! How much of the damage to a graph `check` points at, and how soon.

use crate::harness::{Bench, terms};
use anyhow::{Context, Result};
use rand::SeedableRng;
use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::{IndexedRandom, SliceRandom};
use std::collections::{BTreeSet, HashMap, HashSet};
use std::fs;

type Triple<'a> = [&'a str; 3];

/// One triple in so many is deleted, and as many are rewired.
const ONE_IN: usize = 200;
const FLOORS: [(&str, f64); 6] =
    [("mondial", 0.70), ("aifb", 0.62), ("mutag", 0.85), ("dogfood", 0.68), ("amon-carter", 0.89), ("wn18rr", 0.20)];

struct Damaged<'a> {
    triples: BTreeSet<Triple<'a>>,
    deleted: Vec<Triple<'a>>,
    /// As it was, and as it is.
    rewired: Vec<[Triple<'a>; 2]>,
}

/// A rewired triple gets the object of another triple of its relation, so that it looks right on its own.
fn damaged<'a>(sound: &BTreeSet<Triple<'a>>, seed: u64) -> Damaged<'a> {
    let (mut rng, mut objects) = (Xoshiro256PlusPlus::seed_from_u64(seed), HashMap::<&str, Vec<&str>>::new());
    sound.iter().for_each(|[_, predicate, object]| objects.entry(predicate).or_default().push(object));
    let mut victims: Vec<Triple<'_>> = sound.iter().copied().collect();
    victims.shuffle(&mut rng);
    let (deleted, rest) = victims.split_at(sound.len() / ONE_IN);
    let mut triples: BTreeSet<Triple<'_>> = rest.iter().copied().collect();
    let rewire = |&old: &Triple<'a>| {
        let new = [old[0], old[1], *objects[old[1]].choose(&mut rng)?];
        (new[0] != new[2] && !sound.contains(&new) && triples.insert(new) && triples.remove(&old)).then_some([old, new])
    };
    let rewired = rest.iter().filter_map(rewire).take(deleted.len()).collect();
    Damaged { triples, deleted: deleted.to_vec(), rewired }
}

/// The shares of the deleted and of the rewired triples that the first findings point at, two for each.
fn recalls(bench: &Bench, Damaged { triples, deleted, rewired }: &Damaged<'_>) -> Result<[f64; 2]> {
    let graph = bench.scratch("damaged.nt");
    fs::write(&graph, triples.iter().map(|triple| triple.join(" ") + " .\n").collect::<String>())?;
    let top = (2 * (deleted.len() + rewired.len())).to_string();
    let result = bench.motive(&["check", &graph, "--top", &top, "-f", "json"])?.json()?;
    let named = |field: &str| -> HashSet<[Option<&str>; 3]> {
        let triples =
            result["findings"].as_array().into_iter().flatten().filter_map(|finding| finding[field].as_array());
        triples
            .map(|triple| [0, 1, 2].map(|place| triple[place].as_str().filter(|term| !term.starts_with('?'))))
            .collect()
    };
    let (missing, suspect) = (named("missing"), named("suspect"));
    let is_missed = |triple: &&Triple<'_>| {
        let [s, p, o] = triple.map(Some);
        [[s, p, o], [s, p, None], [None, p, o]].iter().any(|form| missing.contains(form))
    };
    let is_caught =
        |[old, new]: &&[Triple<'_>; 2]| missing.contains(&old.map(Some)) || suspect.contains(&new.map(Some));
    let found = [deleted.iter().filter(is_missed).count(), rewired.iter().filter(is_caught).count()];
    Ok([found[0] as f64 / deleted.len() as f64, found[1] as f64 / rewired.len() as f64])
}

pub fn recall(bench: &mut Bench) -> Result<()> {
    bench.table("graph | deleted | rewired | mean | floor")?;
    for (name, floor) in FLOORS {
        let text = fs::read_to_string(bench.graph(name)?)?;
        let sound: BTreeSet<Triple<'_>> = text.lines().filter_map(terms).collect();
        let runs = (0..3).map(|seed| recalls(bench, &damaged(&sound, seed))).collect::<Result<Vec<_>>>()?;
        let [deleted, rewired] =
            [0, 1].map(|column| runs.iter().map(|run| run[column]).sum::<f64>() / runs.len() as f64);
        let mean = (deleted + rewired) / 2.0;
        bench.require(mean >= floor, format!("{name}: check finds {floor} of the damage"));
        bench.say(&format!("| {name} | {deleted:.2} | {rewired:.2} | {mean:.2} | {floor:.2} |"))?;
    }
    Ok(())
}

pub fn speed(bench: &mut Bench) -> Result<()> {
    bench.table("graph | triples | rules | findings | time | limit | peak memory")?;
    let hub = bench.scratch("hub.nt");
    fs::write(&hub, crate::shapes::hub())?;
    let graphs = [bench.graph("dogfood")?, bench.graph("npg")?, crate::scale::repeated(bench, 10)?, hub];
    for (graph, (name, limit)) in
        graphs.iter().zip([("dogfood", 10.0), ("npg", 60.0), ("dogfood ten times", 100.0), ("one hub", 10.0)])
    {
        let run = bench.motive(&["check", graph, "-f", "json"])?;
        bench.require(run.seconds <= limit && run.bytes < 1e9, format!("{name}: check within {limit} s and 1 GB"));
        let (triples, findings) = (run.number("/graph/triples")?, run.number("/total_findings")?);
        let rules = run.json()?["rules"].as_array().context("the result has no rules")?.len();
        bench.say(&format!(
            "| {name} | {triples} | {rules} | {findings} | {:.1} s | {limit} s | {:.0} MB |",
            run.seconds,
            run.bytes / 1e6
        ))?;
    }
    Ok(())
}
