//! The W3C test suites for N-Triples and Turtle.

use crate::support::*;
use motive::LoadOptions;
use std::collections::BTreeMap;

#[test]
#[ignore = "needs MOTIVE_DATA"]
fn good_files_load_and_bad_ones_are_refused() {
    let mut cases = 0;
    for suite in ["rdf-n-triples", "rdf-turtle"] {
        let manifest = std::fs::read(data(&format!("w3c/{suite}/manifest.ttl"))).unwrap();
        let mut entries: BTreeMap<String, BTreeMap<String, String>> = BTreeMap::new();
        for triple in
            oxttl::TurtleParser::new().with_base_iri("http://suite/").unwrap().for_slice(&manifest).map(Result::unwrap)
        {
            let [property, value] = [triple.predicate.to_string(), triple.object.to_string()]
                .map(|iri| iri.trim_end_matches('>').rsplit(['/', '#']).next().unwrap().to_owned());
            entries.entry(triple.subject.to_string()).or_default().insert(property, value);
        }
        let load = |name: &str, strict: bool| {
            let mut options = LoadOptions::default();
            options.strict = strict;
            motive::load(data(&format!("w3c/{suite}/{name}")), &options, &()).map(|graph| graph.info())
        };
        for entry in entries.values().filter(|entry| entry.contains_key("action")) {
            let (name, [strict, lenient]) =
                (&entry["action"], [true, false].map(|strict| load(&entry["action"], strict)));
            cases += 1;
            if entry["type"].contains("Negative") {
                assert!(strict.is_err(), "{name} loads");
                continue;
            }
            let (strict, lenient) = (strict.unwrap(), lenient.unwrap());
            assert_eq!(strict, lenient, "{name}");
            if let Some(result) = entry.get("result") {
                let expected = load(result, true).unwrap();
                assert_eq!(
                    [strict.nodes, strict.relations, strict.triples],
                    [expected.nodes, expected.relations, expected.triples],
                    "{name}"
                );
                // The expected graph resolves relative IRIs against the suite's own address.
                let is_relative =
                    std::fs::read_to_string(data(&format!("w3c/{suite}/{result}"))).unwrap().contains("rdf-turtle/");
                assert!(is_relative || strict.fingerprint == expected.fingerprint, "{name}");
            }
        }
    }
    assert_eq!(cases, 383);
}
