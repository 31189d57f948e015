use super::*;
use crate::base::random::{Rng, RngExt, SliceRandom, seeded};
use crate::base::term::Prefixes;
use crate::rdf::tests::pattern;
use petgraph::graph::DiGraph;

fn shuffled(links: &[Link], rng: &mut Rng) -> Vec<Link> {
    let mut names: Vec<u8> = (0..100).collect();
    names.shuffle(rng);
    let node = |node| if let Node::Variable(v) = node { Node::Variable(names[usize::from(v)]) } else { node };
    let predicate = |p| if let Predicate::Variable(v) = p { Predicate::Variable(names[usize::from(v)]) } else { p };
    let mut links: Vec<Link> = links.iter().map(|link| link.map(node, predicate)).collect();
    links.shuffle(rng);
    links
}

/// A vertex for every term, triple and place in a triple, so that there are no parallel edges.
fn as_petgraph(links: &[Link]) -> DiGraph<String, ()> {
    let mut graph = DiGraph::new();
    let mut terms = std::collections::HashMap::new();
    for link in links {
        let triple = graph.add_node("triple".to_owned());
        let places = [format!("n{:?}", link.subject), format!("p{:?}", link.predicate), format!("n{:?}", link.object)];
        for (role, term) in places.into_iter().enumerate() {
            let label = if term.contains("Variable") { term[..1].to_owned() } else { term.clone() };
            let term = *terms.entry(term).or_insert_with(|| graph.add_node(label));
            let place = graph.add_node(role.to_string());
            graph.extend_with_edges([(triple, place), (place, term)]);
        }
    }
    graph
}

fn isomorphic(a: &[Link], b: &[Link]) -> bool {
    petgraph::algo::is_isomorphic_matching(&as_petgraph(a), &as_petgraph(b), |a, b| a == b, |(), ()| true)
}

fn edge(from: u8, to: u8) -> Link {
    Link { subject: Node::Variable(from), predicate: Predicate::Constant(RelationId(0)), object: Node::Variable(to) }
}

#[test]
fn canonical_forms_are_equal_exactly_for_isomorphic_patterns() {
    let mut rng = seeded(5, 0);
    let mut samples: Vec<Vec<Link>> = (0..250).map(|_| pattern(&mut rng, 2, 1, 3).links().to_vec()).collect();
    // Regular graphs, on which refinement alone tells nothing apart.
    for _ in 0..40 {
        let mut targets: Vec<u8> = (0..5).collect();
        targets.shuffle(&mut rng);
        samples.push(distinct((0..5).flat_map(|i| [edge(i, (i + 1) % 5), edge(i, targets[usize::from(i)])])));
    }
    let samples: Vec<Vec<Link>> = samples.iter().map(|links| shuffled(links, &mut rng)).collect();
    let forms: Vec<Pattern> = samples.iter().map(|links| Pattern::new(links.clone()).unwrap()).collect();
    let mut equal_pairs = 0;
    for (i, a) in samples.iter().enumerate() {
        assert!(isomorphic(a, forms[i].links()));
        for (j, b) in samples[..i].iter().enumerate().filter(|(_, b)| b.len() == a.len()) {
            assert_eq!(forms[i] == forms[j], isomorphic(a, b), "{a:?} and {b:?}");
            equal_pairs += usize::from(forms[i] == forms[j]);
        }
    }
    assert!(equal_pairs > 100);
}

#[test]
fn names_and_order_do_not_change_the_form_of_large_or_symmetric_patterns() {
    let mut rng = seeded(6, 0);
    let star = (1..=64).map(|i| edge(0, i)).collect();
    let free_star = (1..=64).map(|i| Link { predicate: Predicate::Variable(i), ..edge(0, i) }).collect();
    let spider = (1..=20).flat_map(|i| [edge(0, i), edge(i, i + 20)]).collect();
    let clique = (0..6).flat_map(|i| (0..6).map(move |j| edge(i, j))).collect();
    let ring = (0..40).map(|i| edge(i, (i + 1) % 40)).collect();
    let mut cases: Vec<Vec<Link>> = vec![star, free_star, spider, clique, ring];
    cases.extend((0..300).map(|_| pattern(&mut rng, 3, 2, 12).links().to_vec()));
    for _ in 0..100 {
        // A hub over a union of cycles: one class of variables, but several orbits.
        let mut next: Vec<u8> = (1..=rng.random_range(4..16)).collect();
        next.shuffle(&mut rng);
        cases.push((1..).zip(next).flat_map(|(i, j)| [edge(0, i), edge(i, j)]).collect());
    }
    for links in cases {
        let form = Pattern::new(links.clone()).unwrap();
        for _ in 0..3 {
            assert_eq!(Pattern::new(shuffled(&links, &mut rng)).unwrap(), form);
        }
    }
}

fn parse(text: &str) -> Result<Vec<[String; 3]>, String> {
    Query::new("p", text).parse(&Prefixes::built_in()).map(|written| written.triples).map_err(|error| error.to_string())
}

#[test]
fn reads_what_a_sparql_parser_reads() {
    for body in [
        "?a ex:p ?b . ?b ex:q ?a",
        "?a a ex:C ; ex:p ?b , $c ; .",
        "?a ex:p 1, -2.5, 1e3, true, 'x', \"\"\"y\n\"z\"\"\", \"\\u00e9\\t\"@EN-gb, \"s\"^^xsd:string, \"1\"^^<a:t>.",
        "?a ex:a.b ex:c\\/d. # comment\n ?a ?p ex:1 .",
    ] {
        let text = format!("PREFIX ex: <a:> prefix xsd: <{}> SELECT * WHERE {{ {body} }}", crate::base::term::XSD);
        let spargebra::Query::Select { pattern, .. } = spargebra::SparqlParser::new().parse_query(&text).unwrap()
        else {
            panic!()
        };
        let spargebra::algebra::GraphPattern::Project { inner, .. } = pattern else { panic!() };
        let spargebra::algebra::GraphPattern::Bgp { patterns } = *inner else { panic!() };
        let ours = parse(&text)
            .unwrap()
            .into_iter()
            .map(|triple| triple.map(|key| crate::base::term::to_ntriples(&key)).join(" "));
        assert_eq!(distinct(ours), distinct(patterns.iter().map(ToString::to_string)));
    }
}

#[test]
fn mistakes_are_named_with_their_place() {
    let long: String = (0..65).map(|i| format!("?a ex:p ?b{i} . ")).collect();
    for (text, message) in [
        ("", "p:1:1: expected a subject"),
        ("?a ex:p", "p:1:8: expected an object"),
        ("?a ex:p ?b .\n?b nope:p ?c", "p:2:4: unknown prefix `nope:`"),
        ("?a ex:p ?b . ?c ex:p ?d", "p:1:14: the pattern is not connected"),
        ("?a ?b ?c . ?c ex:p ?b", "p:1:4: ?b is used both as a node and as a predicate"),
        ("?a 'p' ?b", "p:1:4: expected an IRI or a variable"),
        ("?a ex:p \"open", "p:1:9: this literal is not closed"),
        ("?a ex:p ?b FILTER(!sameTerm(?a, ex:c))", "cannot have this FILTER"),
        (&long, "more than 64 triples"),
    ] {
        let error = parse(text).unwrap_err();
        assert!(error.contains(message), "{error}");
    }
}
