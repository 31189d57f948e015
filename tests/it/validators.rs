//! Two SHACL validators, as they come, hold graphs to the shapes that motive writes.

use crate::schema::atlas;
use crate::support::*;
use serde_json::Value;

/// The numbers of violations and warnings, on which both validators must agree.
#[track_caller]
fn results(dir: &Dir, graph: &str, shapes: &str) -> [usize; 2] {
    let [by_pyshacl, by_node] = results_of_each(dir, graph, shapes);
    assert_eq!(by_pyshacl, by_node, "{graph}");
    by_node
}

#[track_caller]
fn results_of_each(dir: &Dir, graph: &str, shapes: &str) -> [[usize; 2]; 2] {
    let stock = dir.program("pyshacl", &["--metashacl", "-s", shapes, graph]);
    assert_has(&stock.out, &["Conforms:"]);
    let by_pyshacl = ["Violation", "Warning"].map(|level| stock.out.matches(&format!("Severity: sh:{level}")).count());
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/it/validate.cjs");
    let severities: Vec<Value> = serde_json::from_value(dir.program("node", &[script, graph, shapes]).json()).unwrap();
    let by_node =
        ["Violation", "Warning"].map(|level| severities.iter().filter(|it| text(it).ends_with(level)).count());
    [by_pyshacl, by_node]
}

#[test]
#[ignore = "needs pySHACL, and Node.js with rdf-validate-shacl"]
fn a_graph_keeps_its_own_model_and_a_damaged_one_does_not() {
    let dir = Dir::new();
    dir.run(&["schema", dir.write("atlas.ttl", atlas()), "-o", "shapes.ttl"]).ok();
    let shapes = dir.read("shapes.ttl");
    assert_has(&shapes, &["shape:City", "sh:datatype xsd:integer", "sh:class ex:", "sh:nodeKind"]);
    assert!(!shapes.contains("sh:sparql"));
    // The one city without a population is also a port.
    assert_eq!(results(&dir, "atlas.ttl", "shapes.ttl"), [0, 2]);
    for damage in ["ex:city7 ex:founded 'long ago' .", "ex:city7 ex:country ex:land9 .", "ex:new a ex:District ."] {
        assert!(results(&dir, dir.write("damaged.ttl", atlas() + damage), "shapes.ttl")[0] > 0, "{damage}");
    }

    // A node of the subclass alone is no city to motive, but is one to a validator.
    dir.write("more.ttl", atlas() + "ex:pier a ex:Port .");
    for flags in ["", "--ignore-predicate rdfs:subClassOf"] {
        dir.run(&words(&format!("schema more.ttl -o shapes.ttl {flags}"))).ok();
        assert_eq!(results(&dir, "more.ttl", "shapes.ttl")[0], 0, "{flags}");
    }
}

#[test]
#[ignore = "needs pySHACL, Node.js with rdf-validate-shacl, and the reference data"]
fn real_graphs_have_no_violation_of_their_models() {
    let dir = Dir::new();
    for name in ["mondial", "qudt"] {
        dir.write("graph.nt", gunzip(&data(&format!("data/{name}.nt.gz"))));
        dir.run(&words("schema graph.nt -o shapes.ttl")).ok();
        // Only pySHACL parses `rdf:HTML` values, and warns of QUDT's broken ones.
        for [violations, warnings] in results_of_each(&dir, "graph.nt", "shapes.ttl") {
            assert!(violations == 0 && warnings > 0, "{name}");
        }
    }
}

#[test]
#[ignore = "needs pySHACL, and Node.js with rdf-validate-shacl"]
fn core_rules_hold_with_a_respelt_constant_and_a_hidden_subclass() {
    let dir = Dir::new();
    let mut graph = atlas() + "ex:pier a ex:Port .";
    for n in 0..60 {
        graph += &format!("ex:e{n} a ex:Event ; ex:start '2020-01-01T00:00:00Z'^^xsd:dateTime .\n");
    }
    dir.write("graph.ttl", &graph);
    let check = "check graph.ttl --min-confidence 1 --ignore-predicate rdfs:subClassOf --shacl-core -o shapes.ttl";
    assert_has(&dir.run(&words(check)).ok().err, &["--shacl-core left out"]);
    assert_has(&dir.read("shapes.ttl"), &["2020-01-01T00:00:00Z"]);
    assert_eq!(results(&dir, "graph.ttl", "shapes.ttl"), [0, 0]);
    assert!(results(&dir, dir.write("damaged.ttl", graph + "ex:late a ex:Event ."), "shapes.ttl")[0] > 0);
}
