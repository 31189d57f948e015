//! The default search on graphs of awkward shapes.

use crate::harness::Bench;
use anyhow::Result;
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

fn triple(subject: &str, predicate: &str, object: &str) -> String {
    let term =
        |name: &str| if name.starts_with('_') { name.to_owned() } else { format!("<http://example.org/{name}>") };
    format!("{} {} {} .\n", term(subject), term(predicate), term(object))
}

/// One node with 100,000 neighbours, of seven kinds.
pub fn hub() -> String {
    let spoke = |i: u32| {
        let node = format!("n{i}");
        triple("hub", "has", &node) + &triple(&node, "in", "hub") + &triple(&node, "kind", &format!("k{}", i % 7))
    };
    (0..100_000).map(spoke).collect()
}

pub fn run(bench: &mut Bench) -> Result<()> {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(0);
    let mut draw = |letter: char, range: u32| format!("{letter}{}", rng.random_range(0..range));
    let mut random = |nodes: u32, relations: u32, triples: usize| -> String {
        (0..triples).map(|_| triple(&draw('n', nodes), &draw('r', relations), &draw('n', nodes))).collect()
    };
    let (dense, many_relations) = (random(100, 8, 10_700), random(30_000, 5_000, 100_000));
    let class = |i: u32| {
        let (class, restriction) = (format!("c{i}"), format!("_:r{i}"));
        let parent = triple(&class, "subClassOf", &format!("c{}", i.saturating_sub(1 + i % 3)));
        let own =
            [("type", "Restriction".to_owned()), ("onProperty", draw('p', 50)), ("someValuesFrom", draw('c', 20_000))];
        let own: String = own.iter().map(|(predicate, object)| triple(&restriction, predicate, object)).collect();
        parent + &triple(&class, "type", "Class") + &triple(&class, "subClassOf", &restriction) + &own
    };
    let hierarchy: String = (1..=20_000).map(class).collect();

    bench.table("graph | triples | time | peak memory | top log-factor")?;
    let shapes = [
        ("random and dense: 100 nodes", dense),
        ("one hub with 100,000 neighbours", hub()),
        ("20,000 classes in a deep hierarchy, each with a blank node", hierarchy),
        ("random with 5,000 relations", many_relations),
    ];
    for (name, text) in shapes {
        let graph = bench.scratch("shape.nt");
        std::fs::write(&graph, text)?;
        let run = bench.motive(&["search", &graph, "-f", "json"])?;
        bench.require(run.seconds <= 10.0, format!("{name}: within 10 s"));
        let top = if run.motifs()?.is_empty() { "no motif".to_owned() } else { format!("{:.0}", run.top()?) };
        bench.say(&format!(
            "| {name} | {} | {:.1} s | {:.0} MB | {top} |",
            run.number("/graph/triples")?,
            run.seconds,
            run.bytes / 1e6
        ))?;
    }
    Ok(())
}
