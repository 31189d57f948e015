//! Oxigraph runs the queries that motive writes.

use crate::support::*;
use oxigraph::io::{RdfFormat, RdfParser};
use oxigraph::sparql::{QueryResults, SparqlEvaluator};
use oxigraph::store::Store;

fn rows_equal_frequencies(dir: &Dir, graph: &str, result: &str) {
    let store = Store::new().unwrap();
    // Oxigraph cannot read a tag with an underscore, so the one motif that has it is left out.
    let text = std::fs::read_to_string(dir.path(graph)).unwrap().replace("@en_us", "@en");
    store.load_from_slice(RdfParser::from_format(RdfFormat::NTriples).lenient(), &text).unwrap();
    let (queries, result) = (dir.run(&["report", result, "-f", "sparql"]).ok().out, dir.read_json(result));
    let pairs = queries.split("\n\n").skip(1).zip(motifs(&result));
    let listable = pairs.filter(|(query, motif)| number(&motif["frequency"]) < 100_000.0 && !query.contains("en_us"));
    let checked = listable.map(|(query, motif)| {
        let QueryResults::Solutions(rows) =
            SparqlEvaluator::new().parse_query(query).unwrap().on_store(&store).execute().unwrap()
        else {
            panic!()
        };
        assert!(motif["frequency"] == rows.map(Result::unwrap).count(), "{query}");
    });
    assert!(checked.count() >= 5);
}

#[test]
fn each_query_has_as_many_rows_as_its_motif_has_matches() {
    let dir = Dir::new();
    for flags in
        ["--max-triples 5 --keep-variants", "--strategy paper --searches 4 --iterations 500 --top 150 --max-triples 4"]
    {
        dir.run(&words(&format!("search EXAMPLE {flags} -o r.json"))).ok();
        rows_equal_frequencies(&dir, EXAMPLE, "r.json");
    }
    let coinciding = [
        "?a ?p ?b . ?a ?q ?b",
        "?a a ex:Book . ?a ?p ?c",
        "?a a ?c . ?a a ex:Book",
        "ex:book1 ?p ?b . ?a ?q ?b",
        "ex:book1 a ex:Book",
    ];
    dir.run(&[&["score", EXAMPLE, "-o", "r.json"], &coinciding[..]].concat()).ok();
    rows_equal_frequencies(&dir, EXAMPLE, "r.json");
    hostile_result(&dir);
    rows_equal_frequencies(&dir, "a&b_{c}.nt", "hostile.json");
}
