//! Damaged input may be refused, but only with an error.

use crate::formats::syntaxes;
use crate::support::*;
use motive::result::Report;
use motive::{Format, LoadOptions, MatchOptions, Query, Style};
use rand::RngExt;
use rand::seq::IndexedRandom;

const FORMATS: [Format; 7] =
    [Format::Table, Format::Json, Format::Latex, Format::Csv, Format::Sparql, Format::Dot, Format::Html];
const SPLINTERS: [&str; 36] = [
    "\"",
    "'",
    "\"\"\"",
    "<",
    ">",
    "\\",
    "\\u",
    "\\uD800",
    "\n",
    "\r",
    "\t",
    ",",
    ";",
    ".",
    "[",
    "]",
    "(",
    ")",
    "{",
    "}",
    "@",
    "^^",
    "_:",
    "#",
    "%",
    "?",
    "&",
    "é",
    "\u{feff}",
    "\0",
    ":",
    "null",
    "\"@list\":",
    "\"@graph\":",
    "//",
    "-",
];

/// `MOTIVE_MUTATIONS` multiplies the number of cases, for a longer hunt.
fn cases(usual: usize) -> usize {
    usual * std::env::var("MOTIVE_MUTATIONS").map_or(1, |factor| factor.parse().unwrap())
}

pub fn mutate(original: &[u8], rng: &mut Rng) -> Vec<u8> {
    let mut bytes = original.to_vec();
    for _ in 0..rng.random_range(1..4) {
        let start = rng.random_range(0..=bytes.len());
        let end = bytes.len().min(start + rng.random_range(0..12));
        match rng.random_range(0..12) {
            0 => bytes.truncate(start),
            1 => drop(bytes.splice(start..bytes.len().min(start + 1), [rng.random()])),
            2 | 3 => drop(bytes.drain(start..end)),
            4 => drop(
                bytes.splice(start..start, original[rng.random_range(0..original.len())..].iter().copied().take(30)),
            ),
            _ => drop(bytes.splice(start..start, SPLINTERS.choose(rng).unwrap().bytes())),
        }
    }
    bytes
}

#[test]
fn graph_files() {
    let (dir, mut rng) = (Dir::new(), seeded(1));
    let mut samples = syntaxes(
        "<a:s> <http://example.org/p> \"é\\n\"@en-gb .\n<a:s> <http://example.org/p> _:b .\n_:b <http://example.org/q> \"1\"^^<a:t> .\n",
    );
    samples.push((
        "ttl",
        "@base <http://b/c/> . PREFIX e: <../x#>\n[ e:p ( 1 2.0 '''a\nb''' [] ) ; a <?q> ] e:q\\. true . # c"
            .to_owned(),
    ));
    samples.push(("csv", "Title\nhead,relation,tail\n\"a, b\",p,\"c\nd\"\ne,p,f\n".to_owned()));
    samples.push(("jsonld", r#"{"@context": {"@vocab": "a:", "l": {"@container": "@list"}}, "@graph": [{"@type": "T", "l": [1, {"p": null}], "@reverse": {"r": {"@id": "x"}}}]}"#.to_owned()));
    let (mut loaded, mut refused) = (0, 0);
    for _ in 0..cases(4000) {
        let (extension, sample) = samples.choose(&mut rng).unwrap();
        let name = if rng.random_bool(0.8) { format!("g.{extension}") } else { "g".to_owned() };
        let mut options = LoadOptions::default();
        (options.strict, options.skip_invalid) = (rng.random_bool(0.2), rng.random_bool(0.5));
        let bytes = mutate(sample.as_bytes(), &mut rng);
        let path = dir.path(dir.write(&name, &bytes));
        let outcome =
            std::panic::catch_unwind(|| motive::load(&path, &options, &()).map_err(|error| error.to_string()));
        match outcome.unwrap_or_else(|_| panic!("{name} with {options:?}: {}", String::from_utf8_lossy(&bytes))) {
            Ok(graph) => {
                // Whatever loads can be printed, and read back as a pattern.
                let score =
                    |pattern: String| motive::score(&graph, &[Query::new("p", pattern)], &MatchOptions::default(), &());
                for example in score("?s ?p ?o".to_owned()).iter().flat_map(|report| &report.motifs[0].examples) {
                    assert_eq!(
                        score(["?s", "?p", "?o"].map(|name| example[name].as_str()).join(" ")).unwrap().motifs[0]
                            .frequency,
                        1
                    );
                }
                loaded += 1;
            }
            Err(message) => {
                assert_has(&message, &[&name]);
                refused += 1;
            }
        }
    }
    assert!(loaded > 500 && refused > 500);
}

#[test]
fn patterns() {
    let (graph, mut rng) = (motive::load(EXAMPLE, &LoadOptions::default(), &()).unwrap(), seeded(2));
    let samples = [
        PAIR,
        "PREFIX e: <http://example.org/> SELECT * { ?a a e:Book ; e:year '2001', ?y FILTER(!sameTerm(?a, ?y)) }",
        "?a ?p 1e3, \"x\"@en, _:b, 'y'^^xsd:int",
    ];
    let scored = (0..cases(4000)).filter(|_| {
        let text =
            String::from_utf8_lossy(&mutate(samples.choose(&mut rng).unwrap().as_bytes(), &mut rng)).into_owned();
        motive::score(&graph, &[Query::new("mutant", text)], &MatchOptions::default(), &())
            .inspect_err(|error| assert_has(&error.to_string(), &["mutant:"]))
            .is_ok()
    });
    assert!(scored.count() > 20);
}

#[test]
fn saved_results() {
    let (dir, mut rng) = (Dir::new(), seeded(3));
    let original = dir.json(&words("search EXAMPLE --iterations 10 --top 1 --max-triples 3")).to_string();
    let opened = (0..cases(1500)).filter(|_| {
        let report = Report::read(dir.path(dir.write("r.json", mutate(original.as_bytes(), &mut rng))));
        report.is_ok_and(|report| FORMATS.iter().all(|format| !format.render(&report, Style::default()).is_empty()))
    });
    assert!(opened.count() > 50);
}
