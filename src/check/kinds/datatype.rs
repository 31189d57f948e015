//! A value of another kind than its property has: a number among texts, or a text among links. A query that sorts,
//! compares or follows the values loses it.

use super::kind::{Kind, Shapes, Standing};
use crate::check::scene::{Link, Scene};
use crate::check::scope::{self, Preference, Scope};
use crate::check::violation::EXPECTED;
use crate::check::violation::{Examination, Violation};
use crate::check::worth::Tally;
use crate::graph::NodeId;
use crate::result::Rule;
use crate::schema::Kind as NodeKind;
use crate::shapes::{Object, Shape};
use crate::term::{self, LANGUAGE_STRING, STRING, Value, xsd_name};
use crate::words::{Phrasing, alternatives, with_article};
use std::collections::BTreeMap;

/// Stands for IRIs and blank nodes among the terms of a rule.
const RESOURCE: &str = "<http://www.w3.org/2000/01/rdf-schema#Resource>";
/// A converter that gets a datatype wrong mostly does so again.
const SYSTEMATIC: f64 = 0.6;
/// A datatype of the usual family is allowed if it has this share of the values.
const USUAL: f64 = 0.05;
/// The plausibility of a rare datatype of the usual family, such as a date among dates with times.
const RELATED: f64 = 0.7;

pub(super) struct Datatype;

impl Kind for Datatype {
    fn name(&self) -> &'static str {
        "datatype"
    }

    fn standing(&self) -> Standing {
        Standing::Learned { systematic: SYSTEMATIC }
    }

    fn learn(&self, scene: &Scene<'_>) -> Vec<Rule> {
        scene.learn_by_scope(Preference::Whole, &|_| true, &|links| {
            let mut counts: BTreeMap<&str, usize> = BTreeMap::new();
            for link in links {
                *counts.entry(datatype(scene, link.object)).or_default() += 1;
            }
            let (&commonest, _) = counts.iter().max_by_key(|&(_, count)| count)?;
            counts.retain(|&other, count| {
                family(other) == family(commonest) && *count as f64 >= USUAL * links.len() as f64
            });
            let tally = Tally::of(links.len(), links.len() - counts.values().sum::<usize>());
            // That links are links is only worth a rule in a graph that has other values.
            let has_literals = scene.kinds.all().iter().any(|kind| matches!(kind, NodeKind::Literal { .. }));
            let terms = counts.keys().map(|&term| term.to_owned()).collect();
            if has_literals && tally.meets(scene.options) { Some(Rule { terms, ..Rule::default() }) } else { None }
        })
    }

    fn is_complete(&self, rule: &Rule) -> bool {
        Scope::of(rule).is_some() && !rule.terms.is_empty()
    }

    fn examine(&self, scene: &Scene<'_>, rule: &Rule) -> Examination {
        let links = scene.in_scope(rule);
        let odd = links.iter().filter(|link| !rule.terms.iter().any(|term| term == datatype(scene, link.object)));
        Examination::new(links.len(), odd.map(|&link| violation(scene, rule, link)).collect())
    }

    fn sentence(&self, rule: &Rule, phrasing: &Phrasing<'_>) -> String {
        let allowed: Vec<String> = rule.terms.iter().map(|term| described(term, &phrasing.short(term))).collect();
        format!("{} is {}", Scope::values(rule, phrasing), alternatives(&allowed))
    }

    fn shapes(&self, rule: &Rule, has_subclasses: bool) -> Option<Shapes> {
        let of_type = |datatype: &str| Shape::of("sh:datatype", Object::term(datatype));
        let options = rule.terms.iter().flat_map(|term| match term.as_str() {
            RESOURCE => vec![Shape::of("sh:nodeKind", Object::keyword("sh:BlankNodeOrIRI"))],
            STRING => vec![of_type(STRING), of_type(LANGUAGE_STRING)],
            _ => vec![of_type(term)],
        });
        scope::on_values(rule, Shape::any_of(options.collect()), has_subclasses)
    }
}

/// Text is text with or without a language, which is for another kind of rule.
fn datatype<'a>(scene: &Scene<'a>, node: NodeId) -> &'a str {
    match scene.kinds.of(node) {
        NodeKind::Literal { language: Some(_), .. } => STRING,
        NodeKind::Literal { datatype, .. } => datatype,
        _ => RESOURCE,
    }
}

/// Datatypes whose values can be compared with each other have the same.
fn family(datatype: &str) -> &str {
    match xsd_name(datatype) {
        Some("decimal" | "double" | "float") => "number",
        Some(name) if term::is_integer_type(name) => "number",
        Some("date" | "dateTime" | "dateTimeStamp" | "gYear" | "gYearMonth") => "time",
        Some("string" | "normalizedString" | "token") => "text",
        _ => datatype,
    }
}

fn described(datatype: &str, short: &str) -> String {
    match datatype {
        RESOURCE => "a link to a node".to_owned(),
        STRING => "a text".to_owned(),
        _ => with_article(short),
    }
}

fn violation(scene: &Scene<'_>, rule: &Rule, link: Link) -> Violation {
    let (own, usual) = (datatype(scene, link.object), rule.terms[0].as_str());
    let [found, wanted] = [own, usual].map(|term| described(term, &scene.short(term)));
    let text = format!("{} is {found}, where {} has {wanted}", scene.name(link.object), scene.quoted(link.relation));
    let plausibility = match (xsd_name(own), xsd_name(usual)) {
        // Turtle writes a whole number without its point.
        (Some("integer"), Some("decimal" | "double")) => EXPECTED,
        _ if family(own) == family(usual) => RELATED,
        _ => 1.0,
    };
    let retyped = retyped(scene, link.object, usual);
    let correction =
        retyped.as_deref().map(|key| [scene.graph.node(link.subject), scene.graph.relation(link.relation), key]);
    Violation::of(link, text).corrected(correction).grouped(own.to_owned()).weighed(plausibility)
}

/// The key of a literal's text as the usual kind of value, if it plainly is one.
fn retyped(scene: &Scene<'_>, node: NodeId, usual: &str) -> Option<String> {
    let (text, _) = term::split_literal(scene.graph.node(node))?;
    if usual == RESOURCE {
        return Some(format!("<{text}>")).filter(|key| scene.graph.find_node(key).is_some());
    }
    Some(format!("\"{text}\"^^{usual}")).filter(|key| Value::of(key).magnitude().is_some())
}
