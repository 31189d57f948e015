//! Oxigraph runs the queries that motive writes, and counts what `schema` counts.

use crate::support::*;
use oxigraph::io::{RdfFormat, RdfParser};
use oxigraph::model::Term;
use oxigraph::sparql::{QueryResults, SparqlEvaluator};
use oxigraph::store::Store;
use serde_json::Value;
use std::collections::BTreeSet;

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

/// The rows of a query, with each term as N-Triples, or as its digits if it is a count.
fn select(store: &Store, query: &str) -> BTreeSet<Vec<String>> {
    let QueryResults::Solutions(rows) =
        SparqlEvaluator::new().parse_query(query).unwrap().on_store(store).execute().unwrap()
    else {
        panic!()
    };
    let cell = |term: &Term| if let Term::Literal(count) = term { count.value().to_owned() } else { term.to_string() };
    rows.map(|row| row.unwrap().values().iter().flatten().map(cell).collect()).collect()
}

#[test]
#[ignore = "needs the reference data"]
fn the_counts_of_a_model_equal_those_of_group_by() {
    for name in ["mondial", "aifb"] {
        let (dir, store) = (Dir::new(), Store::new().unwrap());
        // Oxigraph stores numbers and dates by value, and would merge two spellings of one. So its datatypes are renamed.
        let graph =
            gunzip(&data(&format!("data/{name}.nt.gz"))).replace("^^<http://www.w3.org/2001/XMLSchema#", "^^<urn:");
        store.load_from_slice(RdfParser::from_format(RdfFormat::NTriples).lenient(), &graph).unwrap();
        let result = dir.json(&["schema", dir.write("graph.nt", graph)]);

        let (mut sizes, mut counts, mut kinds) = (BTreeSet::new(), BTreeSet::new(), BTreeSet::new());
        let cell = |value: &Value| value.as_str().map_or(value.to_string(), str::to_owned);
        for class in list(&result, "classes").iter().filter(|class| !class["term"].is_null()) {
            sizes.insert([&class["term"], &class["nodes"]].map(cell).to_vec());
            for it in list(class, "properties") {
                let row = [&class["term"], &it["predicate"], &it["nodes"], &it["triples"], &it["max"], &it["min"]];
                counts.insert(row.map(cell).to_vec());
                for kind in list(it, "kinds") {
                    kinds.insert([&class["term"], &it["predicate"], &kind["term"], &kind["count"]].map(cell).to_vec());
                }
            }
        }
        let by_class = "SELECT ?c (COUNT(*) AS ?size) { ?s a ?c FILTER(isIRI(?c)) } GROUP BY ?c";
        assert_eq!(sizes, select(&store, by_class));
        let by_property = format!(
            "SELECT ?c ?p ?nodes ?triples ?max (IF(?nodes < ?size, 0, ?least) AS ?min) {{ {{ {by_class} }} {{
              SELECT ?c ?p (COUNT(*) AS ?nodes) (SUM(?n) AS ?triples) (MAX(?n) AS ?max) (MIN(?n) AS ?least) {{
                SELECT ?c ?p ?s (COUNT(*) AS ?n) {{ ?s a ?c ; ?p ?o }} GROUP BY ?c ?p ?s }} GROUP BY ?c ?p }} }}"
        );
        assert_eq!(counts, select(&store, &by_property));
        let by_kind = "SELECT ?c ?p ?k (COUNT(*) AS ?n) { ?s a ?c ; ?p ?o OPTIONAL { ?o a ?class }
            BIND(COALESCE(?class, DATATYPE(?o)) AS ?k) FILTER(isIRI(?c) && isIRI(?k)) } GROUP BY ?c ?p ?k";
        assert_eq!(kinds, select(&store, by_kind));
    }
}
