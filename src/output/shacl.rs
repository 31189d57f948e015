//! The rules of a check as SHACL shapes, one for each. A shape reports just the nodes at which its rule has exceptions.

use super::sparql::{comment, shield};
use super::view::View;
use crate::result::Rule;
use crate::rule::{Chain, End, FOCUS, Step, Written};
use crate::term::{self, RDF_TYPE, is_variable, to_ntriples};

const PREFIXES: &str = "\
@prefix sh: <http://www.w3.org/ns/shacl#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
@prefix xsd: <http://www.w3.org/2001/XMLSchema#> .
@prefix motive: <urn:motive:> .
";

pub(super) fn render(view: &View<'_>) -> String {
    let heading = comment(&format!("The rules of {}, as motive learned them.", view.report.graph.name()));
    let shapes = view.rules().iter().filter_map(|rule| Some(shape(view, rule, &Written::of(rule).ok()?)));
    format!("{heading}{PREFIXES}{}", shapes.collect::<String>())
}

fn string(text: &str) -> String {
    to_ntriples(&format!("\"{text}\""))
}

fn shape(view: &View<'_>, rule: &Rule, form: &Written) -> String {
    let text = view.statement(rule);
    // In a message, `{?name}` would be filled in.
    let message = format!("sh:message {}", string(&text.replace("{?", "{ ?").replace("{$", "{ $")));
    let mut lines = vec![
        format!("motive:rule{} a sh:NodeShape", rule.id),
        format!("rdfs:comment {}", string(&text)),
        format!(
            "motive:support {} ; motive:exceptions {} ; motive:confidence {:.6}",
            rule.support, rule.exceptions, rule.confidence
        ),
    ];
    let is_unwritable = |term: &String| {
        term::scan(term)
            .is_some_and(|(key, _)| term::is_blank(&key) || term::is_triple(&key) || term::ill_formed(&key).is_some())
    };
    if rule.triples().flatten().any(is_unwritable) {
        let why = comment("This rule has a term that SHACL cannot name, so its shape is empty.");
        return format!("\n{why}{} ;\n  sh:deactivated true .\n", lines.join(" ;\n  "));
    }
    let (target, is_exact) = target(rule, &form.when[0]);
    lines.push(target);
    let unmet = form.guards().skip(usize::from(is_exact && form.when[0].end != End::Shared));
    let unmet: Vec<String> = unmet.map(|guard| format!("[ sh:not [ {} ] ]", property(guard, None))).collect();
    match conclusion(form) {
        Some(then) if unmet.is_empty() => lines.push(format!("sh:property [ {then} ;\n    {message} ]")),
        Some(then) => lines.extend([message, format!("sh:or (\n    {}\n    [ {then} ] )", unmet.join("\n    "))]),
        None => lines.push(format!("sh:sparql [\n    {message} ;\n    sh:select {} ]", string(&query(rule, form)))),
    }
    format!("\n{} .\n", lines.join(" ;\n  "))
}

/// The nodes to look at, and whether they all meet the first condition.
fn target(rule: &Rule, first: &Chain<String, String>) -> (String, bool) {
    match (&first.steps[..], &first.end) {
        ([Step { relation, is_inverse: false }], End::Term(class))
            if relation == RDF_TYPE && !rule.subclasses && !term::is_literal(class) =>
        {
            (format!("sh:targetClass {class}"), true)
        }
        (steps, end) => {
            let side = if steps[0].is_inverse { "Objects" } else { "Subjects" };
            (format!("sh:target{side}Of {}", steps[0].relation), *end == End::Any)
        }
    }
}

fn path(steps: &[Step<String>]) -> String {
    match steps {
        [Step { relation, is_inverse: false }] => relation.clone(),
        [Step { relation, is_inverse: true }] => format!("[ sh:inversePath {relation} ]"),
        _ => format!("( {} )", steps.chunks(1).map(path).collect::<Vec<_>>().join(" ")),
    }
}

fn property(chain: &Chain<String, String>, count: Option<u32>) -> String {
    let constraint = match (&chain.end, count) {
        // Some validators hold `"a"` and `"a"^^xsd:string` apart, as RDF 1.0 did.
        (End::Term(text), _) if text.ends_with('"') => {
            format!("sh:qualifiedValueShape [ sh:in ( {text} {text}^^xsd:string ) ] ; sh:qualifiedMinCount 1")
        }
        (End::Term(value), _) => format!("sh:hasValue {value}"),
        (_, Some(count)) => format!("sh:minCount {count} ; sh:maxCount {count}"),
        (_, None) => "sh:minCount 1".to_owned(),
    };
    format!("sh:path {} ; {constraint}", path(&chain.steps))
}

/// As a property shape, if SHACL Core can say it.
fn conclusion(form: &Written) -> Option<String> {
    let Some(premise) = form.premise() else { return Some(property(&form.then, form.count)) };
    // The ends of the premise are among a predicate's values if adding them to those changes nothing.
    let [Step { relation, is_inverse: false }] = &form.then.steps[..] else { return None };
    let both = format!("[ sh:alternativePath ( {} {relation} ) ]", path(&premise.steps));
    (!form.ends_differ()).then(|| format!("sh:path {both} ; sh:equals {relation}"))
}

/// Selects the exceptions of a rule on pairs.
fn query(rule: &Rule, form: &Written) -> String {
    let spell = |term: &String| match term.as_str() {
        FOCUS => "$this".to_owned(),
        "?n2" => "?value".to_owned(),
        _ if is_variable(term) => term.clone(),
        _ => shield(term),
    };
    let group = |triples: &[[String; 3]]| {
        triples.iter().map(|it| it.each_ref().map(spell).join(" ") + " . ").collect::<String>()
    };
    let differ = if form.ends_differ() { "FILTER (!sameTerm($this, ?value)) " } else { "" };
    let (condition, conclusion) = (group(&rule.condition), group(&rule.conclusion));
    format!("SELECT DISTINCT $this ?value WHERE {{ {condition}{differ}FILTER NOT EXISTS {{ {conclusion}}} }}")
}
