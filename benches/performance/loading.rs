//! Against loading N-Triples: other formats, the index, and counting the data model.

use crate::harness::{Bench, Measured, Target, median, terms};
use anyhow::{Context, Result};
use std::fs;

const REPEATS: usize = 5;

/// The median of each command, from alternating runs.
fn side_by_side<const N: usize>(bench: &Bench, commands: [&[&str]; N]) -> Result<[Measured; N]> {
    let mut runs: [Vec<Measured>; N] = std::array::from_fn(|_| Vec::new());
    for place in (0..N).cycle().take(N * REPEATS) {
        runs[place].push(bench.motive(&[commands[place], &["-f", "json"]].concat())?);
    }
    Ok(runs.map(median))
}

pub fn formats(bench: &mut Bench) -> Result<()> {
    let (npg, random) = (bench.graph("npg")?, bench.scratch("random.nt"));
    bench.motive(&["generate", "--nodes", "300000", "--triples", "1500000", "--relations", "50", "-o", &random])?;
    let (text, ids) = (fs::read_to_string(&npg)?, fs::read_to_string(&random)?);
    let table = |text: &str, delimiter: &str| {
        text.lines().filter_map(terms).map(|row| row.join(delimiter) + "\n").collect::<String>()
    };
    let bare = table(&ids, ",").replace("<http://table.invalid/", "").replace('>', "");
    let mut files =
        vec![("npg.ttl", text.clone()), ("npg.n3", text.clone()), ("npg.tsv", table(&text, "\t")), ("ids.csv", bare)];
    files.drain(..).try_for_each(|(name, text)| fs::write(bench.scratch(name), text))?;
    fs::create_dir_all(bench.scratch("parts"))?;
    for (number, lines) in text.lines().collect::<Vec<_>>().chunks(3000).enumerate() {
        fs::write(bench.scratch(&format!("parts/{number}.nt")), lines.join("\n"))?;
    }
    bench.table("input | triples a second | as N-Triples | ratio")?;
    for (name, plain) in [("npg.ttl", &npg), ("npg.n3", &npg), ("npg.tsv", &npg), ("parts", &npg), ("ids.csv", &random)]
    {
        let [own, lines] = side_by_side(bench, [&["stats", &bench.scratch(name)], &["stats", plain]])?;
        let [rate, usual] =
            [own.number("/graph/triples")? / own.seconds, lines.number("/graph/triples")? / lines.seconds];
        bench.require(rate >= 0.5 * usual, format!("{name} loads at half the rate of N-Triples"));
        bench.say(&format!("| {name} | {rate:.0} | {usual:.0} | {:.2} |", rate / usual))?;
    }
    Ok(())
}

/// NPG as a serialiser writes it: with prefixes, and each subject once.
fn abbreviated(bench: &Bench) -> Result<String> {
    let text = fs::read_to_string(bench.graph("npg")?)?;
    let mut serializer = oxttl::TurtleSerializer::new();
    for (name, namespace) in [
        ("crm", "http://www.cidoc-crm.org/cidoc-crm/"),
        ("rdf", "http://www.w3.org/1999/02/22-rdf-syntax-ns#"),
        ("rdfs", "http://www.w3.org/2000/01/rdf-schema#"),
        ("aat", "http://vocab.getty.edu/aat/"),
        ("object", "http://data.npg.si.edu/object/"),
    ] {
        serializer = serializer.with_prefix(name, namespace)?;
    }
    let mut writer = serializer.for_writer(Vec::new());
    for triple in oxttl::NTriplesParser::new().lenient().for_slice(&text) {
        writer.serialize_triple(&triple?)?;
    }
    let path = bench.scratch("abbreviated.ttl");
    fs::write(&path, writer.finish()?)?;
    Ok(path)
}

pub fn turtle(bench: &mut Bench) -> Result<()> {
    let (turtle, plain) = (abbreviated(bench)?, bench.graph("npg")?);
    let [one, two, lines] = side_by_side(
        bench,
        [
            &["stats", &turtle, "--threads", "1"],
            &["stats", &turtle, "--threads", "2"],
            &["stats", &plain, "--threads", "2"],
        ],
    )?;
    let ratio = one.seconds / two.seconds;
    let is_same = two.json()?["graph"]["fingerprint"] == lines.json()?["graph"]["fingerprint"];
    bench.require(is_same, "Turtle gives the same graph as N-Triples".to_owned());
    let targets = bench.hold("Turtle's gain from a second thread", ratio, Target { floor: 1.2, goal: 1.6 });
    bench.table("one thread | two | ratio | floor | goal | N-Triples on two")?;
    let seconds = [one, two, lines].map(|run| run.seconds);
    bench.say(&format!("| {:.2} s | {:.2} s | {ratio:.2} | {targets} | {:.2} s |", seconds[0], seconds[1], seconds[2]))
}

pub fn index(bench: &mut Bench) -> Result<()> {
    let (graph, index) = (crate::scale::repeated(bench, 40)?, bench.scratch("repeated.motive"));
    let made = bench.motive(&["index", &graph, "-o", &index])?;
    bench.say(&format!("Made in {:.1} s; {:.2} GB.\n", made.seconds, fs::metadata(&index)?.len() as f64 / 1e9))?;
    bench.table("pattern | from text | from the index | ratio")?;
    for pattern in ["?a foaf:maker ?b . ?b foaf:made ?a", "?a foaf:member ?b . ?b foaf:name ?c"] {
        let [text, mapped] = side_by_side(bench, [&["score", &graph, pattern], &["score", &index, pattern]])?;
        let ratio = text.seconds / mapped.seconds;
        bench.require(
            ratio >= 10.0 && text.motifs()? == mapped.motifs()?,
            format!("{pattern}: the same from the index, 10 times as fast"),
        );
        bench.say(&format!("| `{pattern}` | {:.2} s | {:.2} s | {ratio:.1} |", text.seconds, mapped.seconds))?;
    }
    Ok(fs::remove_file(index)?)
}

pub fn schema(bench: &mut Bench) -> Result<()> {
    bench.table("graph | stats | schema | ratio | peak memory")?;
    let graphs = [
        ("npg", bench.graph("npg")?),
        ("dogfood", bench.graph("dogfood")?),
        ("dogfood ten times", crate::scale::repeated(bench, 10)?),
    ];
    let mut ratios = Vec::new();
    for (name, graph) in graphs {
        let [stats, schema] = side_by_side(bench, [&["stats", &graph], &["schema", &graph]])?;
        let ratio = schema.seconds / stats.seconds;
        bench.require(ratio <= 3.0, format!("{name}: schema within three times stats"));
        bench.say(&format!(
            "| {name} | {:.2} s | {:.2} s | {ratio:.1} | {:.0} MB |",
            stats.seconds,
            schema.seconds,
            schema.bytes / 1e6
        ))?;
        ratios.push(ratio);
    }
    // Loading is linear, and is timed in turn with it, so the machine's changing speed cancels out.
    bench.require(ratios[2] <= 1.3 * ratios[1], "schema takes linear time".to_owned());
    Ok(())
}

/// The time of loading over that of finding the lines. The check has one cheap rule, so that the difference shows.
const LOCATING: Target = Target { floor: 0.8, goal: 1.0 };

pub fn locating(bench: &mut Bench) -> Result<()> {
    bench.table("graph | loading | check without lines | with | loading over locating | floor | goal")?;
    let archive = |name: &str| bench.data(name).display().to_string();
    let graphs =
        [("fibo", archive("fibo.tar.gz")), ("uco", archive("uco.tar.gz")), ("dogfood", bench.graph("dogfood")?)];
    for (name, graph) in graphs {
        let (mut saved, rules) =
            (bench.motive(&["check", &graph, "--top", "0", "-f", "json"])?.json()?, bench.scratch("rules.json"));
        saved["rules"]
            .as_array_mut()
            .context("no rules")?
            .retain(|rule| rule["kind"] == "ill-typed" || rule["kind"] == "encoding");
        fs::write(&rules, saved.to_string())?;
        let check = ["check", &graph, "--rules", &rules];
        let [stats, without, with] =
            side_by_side(bench, [&["stats", &graph], &[&check[..], &["--top", "0"]].concat(), &check])?;
        let ratio = stats.seconds / (with.seconds - without.seconds).max(0.001);
        let targets = bench.hold(&format!("{name}: loading over locating"), ratio, LOCATING);
        let [loading, without, with] = [stats, without, with].map(|run| run.seconds);
        bench.say(&format!("| {name} | {loading:.2} s | {without:.2} s | {with:.2} s | {ratio:.2} | {targets} |"))?;
    }
    Ok(())
}
