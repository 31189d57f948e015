//! `check` holds a small graph to what it declares, and takes what it declares as an excuse.

use crate::faults::{PREFIXES, kind_of};
use crate::support::*;
use serde_json::{Value, json};

const HARBOUR: &str = "
ex:Vessel a owl:Class ; owl:disjointWith ex:Place . ex:Boat a owl:Class ; rdfs:subClassOf ex:Vessel .
ex:Place a owl:Class . ex:Port a owl:Class ; rdfs:subClassOf ex:Place . ex:Bay a owl:Class ; rdfs:subClassOf ex:Place .
ex:Sailor a owl:Class . ex:Yacht a owl:Class ; rdfs:subClassOf ex:Boat, <http://other.example/Toy> .
ex:at a owl:ObjectProperty ; rdfs:domain ex:Vessel ; rdfs:range [ a owl:Class ; owl:unionOf ( ex:Port ex:Bay ) ] .
ex:moored a owl:ObjectProperty ; rdfs:subPropertyOf ex:at . ex:tows a owl:ObjectProperty, owl:IrreflexiveProperty .
ex:crew a owl:DatatypeProperty, owl:FunctionalProperty ; rdfs:range xsd:nonNegativeInteger .
ex:ann a ex:Sailor . ex:leith a ex:Port . ex:cove a ex:Bay . ex:somewhere a ex:Place .
ex:gull a ex:Boat ; ex:moored ex:leith ; ex:crew 3, '03'^^xsd:integer .
ex:tern a ex:Boat ; ex:at ex:cove, ex:somewhere, ex:unclassed .
ex:swan a ex:Boat . ex:toy a ex:Yacht .
ex:sea a skos:ConceptScheme . ex:wave a skos:Concept ; skos:prefLabel 'wave'@en ; skos:altLabel 'wave'@nl .
ex:swell a skos:Concept ; skos:broader ex:wave . ex:surf a skos:Concept ; skos:broader ex:swell .
";

/// The kind of the finding, what is added, and a part of the finding's text.
const FAULTS: [[&str; 3]; 23] = [
    [
        "misspelt-label",
        "ex:Port rdfs:label 'safe harbour' . ex:HarbourMaster rdfs:label 'Harbuor master' .",
        "has \"harbuor\", where its name and other labels have \"harbour\"",
    ],
    ["domain", "ex:ann ex:moored ex:leith .", "the domain of “moored” is ex:Vessel"],
    ["range", "ex:swan ex:at ex:ann .", "the range of “at” is ex:Port or ex:Bay"],
    ["range", "ex:swan ex:crew -2 .", "xsd:nonNegativeInteger"],
    ["range", "ex:swan ex:crew 'four' .", "is a text"],
    ["disjoint", "ex:swan a ex:Port .", "which are disjoint"],
    [
        "disjoint",
        "ex:Barge rdfs:subClassOf ex:Boat, ex:Bay . ex:Scow rdfs:subClassOf ex:Barge .",
        "ex:Barge is below both",
    ],
    ["disjoint", "[] a owl:AllDisjointClasses ; owl:members ( ex:Bay ex:Port ) . ex:cove a ex:Port .", "ex:cove is of"],
    ["disjoint", "ex:surf a skos:Collection .", "skos:Collection"],
    ["functional", "ex:swan ex:crew 4, 5 .", "declared functional"],
    ["property-kind", "ex:tows a owl:AnnotationProperty .", "both an object property and an annotation property"],
    ["property-kind", "ex:tows owl:inverseOf ex:crew .", "which is a datatype property"],
    ["property-kind", "ex:swan ex:tows 'gull' .", "is a literal"],
    ["property-kind", "ex:tows rdfs:range xsd:string .", "is a datatype"],
    ["wrong-sort", "ex:Sailor rdfs:subPropertyOf ex:tows .", "the subject of rdfs:subPropertyOf is a property"],
    ["wrong-sort", "ex:surf skos:inScheme ex:wave .", "the object of skos:inScheme is a concept scheme"],
    [
        "restriction",
        "ex:Boat rdfs:subClassOf [ a owl:Restriction ; owl:onProperty ex:at ] .",
        "does not say what it asks",
    ],
    ["self-reference", "ex:swan ex:tows ex:swan .", "to itself"],
    ["self-reference", "ex:swan <http://purl.org/dc/terms/isReplacedBy> ex:swan .", "to itself"],
    ["skos-clash", "ex:wave skos:hiddenLabel 'wave'@en .", "skos:prefLabel and skos:hiddenLabel"],
    ["skos-clash", "ex:wave skos:related ex:surf . ex:surf skos:related ex:wave .", "also related"],
    ["skos-clash", "ex:surf skos:narrower ex:wave .", "together lead in a ring"],
    ["ring", "ex:wave skos:broader ex:surf .", "in a ring"],
];

fn checked(dir: &Dir, turtle: &str) -> Value {
    dir.json(&["check", dir.write("g.ttl", format!("{PREFIXES}{turtle}"))])
}

#[test]
fn each_broken_declaration_is_one_finding() {
    let dir = Dir::new();
    assert_eq!(checked(&dir, HARBOUR)["findings"], json!([]));
    for [kind, added, said] in FAULTS {
        let result = checked(&dir, &format!("{HARBOUR}{added}"));
        let [finding] = list(&result, "findings") else { panic!("{added}: {:#}", result["findings"]) };
        assert_eq!(kind_of(&result, finding), kind, "{finding:#}");
        assert_has(text(&finding["text"]), &[said]);
    }
}

#[test]
fn a_class_with_a_foreign_parent_may_be_anything() {
    let result = checked(&Dir::new(), &format!("{HARBOUR} ex:swan ex:at ex:toy ."));
    assert_eq!(result["findings"], json!([]));
}

#[test]
fn what_a_range_allows_is_no_likely_error() {
    let dir = Dir::new();
    let mut graph = "ex:h900 a ex:Hat ; ex:owner ex:coach0 .\n".to_owned();
    graph.extend(
        (0..200).map(|n| format!("ex:h{n} a ex:Hat ; ex:owner ex:p{} . ex:p{} a ex:Player .\n", n % 40, n % 40)),
    );
    graph.extend((0..4).map(|n| format!("ex:coach{n} a ex:Coach .\n")));
    assert_eq!(list(&checked(&dir, &graph), "findings").len(), 1);
    graph +=
        "ex:owner rdfs:range ex:Person . ex:Player rdfs:subClassOf ex:Person . ex:Coach rdfs:subClassOf ex:Person .";
    assert_eq!(checked(&dir, &graph)["findings"], json!([]));
}

#[test]
fn hierarchies_that_lead_back_into_themselves_end() {
    let tangle =
        "ex:A owl:unionOf _:l . _:l rdf:first ex:A ; rdf:rest _:l . ex:p rdfs:domain ex:A ; rdfs:subPropertyOf ex:p .
        ex:A owl:equivalentClass ex:B . ex:B owl:intersectionOf ( ex:A ex:B ) . ex:x a ex:C ; ex:p ex:y .";
    assert_eq!(checked(&Dir::new(), tangle)["findings"], json!([]));
}
