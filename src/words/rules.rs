//! The sentence of each kind of rule.

use super::forms;
use super::lexicon::{Lexicon, capitalised};
use super::numbers::spelled;
use super::phrasing::{Phrasing, alternatives, with_article};
use crate::result::Rule;
use crate::rule::{RuleKind, Scope, WantedTag, range_of};
use crate::term::{ANY_RESOURCE, Prefixes, STRING, Scale, is_variable};

pub(super) fn sentence(rule: &Rule, lexicon: Lexicon<'_>, prefixes: &Prefixes) -> Option<String> {
    let sentence = capitalised(&clause(RuleKind::of(rule)?, rule, &rule_phrasing(rule, lexicon, prefixes))?);
    Some(if sentence.ends_with('.') { sentence } else { sentence + "." })
}

/// The words for the terms of a rule.
pub(crate) fn rule_phrasing<'a>(rule: &'a Rule, lexicon: Lexicon<'a>, prefixes: &'a Prefixes) -> Phrasing<'a> {
    let stated = rule.triples().filter(|[_, predicate, object]| lexicon.gives_class(predicate) && !is_variable(object));
    let classes = stated.map(|[_, _, class]| class).chain(&rule.terms).chain(rule.classes.values());
    let relations = rule.triples().map(|[_, predicate, _]| predicate).chain(&rule.terms);
    let classes: Vec<&str> = classes.map(String::as_str).collect();
    let relations: Vec<&str> = relations.map(String::as_str).collect();
    Phrasing::new(lexicon, prefixes, &classes, &relations)
}

/// Without a capital or a full stop.
fn clause(kind: RuleKind, rule: &Rule, phrasing: &Phrasing<'_>) -> Option<String> {
    let fixed = match kind {
        RuleKind::IllTyped => "every value is one that its XSD datatype allows",
        RuleKind::StandardTerm => {
            "every term of RDF, RDFS, OWL, XSD or SKOS is one that they have, in their exact namespace"
        }
        RuleKind::PrefixedName => "no IRI is a prefixed name that was never expanded",
        RuleKind::PreferredLabel => "nothing has two skos:prefLabel values in one language",
        RuleKind::ForkedList => "no cell of a list has two rdf:first or two rdf:rest values",
        RuleKind::Encoding => "no text was read in the wrong encoding",
        RuleKind::Markup => "no HTML or XML value closes an element that it has not opened",
        RuleKind::LookAlike => "no rare term looks like a common one",
        RuleKind::Deprecated => "nothing that is in use has a deprecated term",
        RuleKind::Misfit => "every link fits the other links of its two ends",
        RuleKind::Has | RuleKind::Count | RuleKind::Path => return Some(forms::sentence(rule, phrasing)),
        _ => return on_values(kind, rule, phrasing),
    };
    Some(fixed.to_owned())
}

fn on_values(kind: RuleKind, rule: &Rule, phrasing: &Phrasing<'_>) -> Option<String> {
    let scope = Scope::of(rule)?;
    let value = phrasing.value(scope.relation);
    let values = match scope.class {
        Some([_, _, class]) => format!("{}'s {value}", with_article(&phrasing.phrase(class))),
        None => format!("every {value}"),
    };
    Some(match kind {
        RuleKind::Datatype => {
            let allowed = rule.terms.iter().map(|term| kind_of_value(term, &phrasing.short(term)));
            format!("{values} is {}", alternatives(&allowed.collect::<Vec<_>>()))
        }
        RuleKind::Language => match WantedTag::of(rule)? {
            WantedTag::Tag(tag) => format!("{values} is in the language {tag}"),
            WantedTag::AnyTag => format!("{values} has a language tag"),
            WantedTag::NoTag => format!("{values} is without a language tag"),
        },
        RuleKind::Class => format!("{values} that has a class is {}", allowed_classes(rule, phrasing)),
        RuleKind::Undefined => format!("{values} is a term that the graph defines"),
        RuleKind::Outlier => {
            let (scale, bounds) = range_of(rule)?;
            let [least, most] = bounds.map(|bound| spelled(bound, scale));
            let years = if scale == Scale::Time { "the years " } else { "" };
            format!("{values} is between {years}{least} and {most}")
        }
        RuleKind::LocalOutlier => {
            format!("{values} is near those of the things with the same {}", phrasing.value(rule.terms.last()?))
        }
        RuleKind::Order => {
            let second = phrasing.value(rule.terms.first()?);
            format!("{} is no later or greater than the {second} of the same thing", with_article(&value))
        }
        RuleKind::Ring => format!("following “{}” never leads back to the start", phrasing.phrase(scope.relation)),
        _ => return None,
    })
}

/// Those of a `class` rule: `a town or a village`.
pub(crate) fn allowed_classes(rule: &Rule, phrasing: &Phrasing<'_>) -> String {
    alternatives(&rule.terms.iter().map(|class| with_article(&phrasing.phrase(class))).collect::<Vec<_>>())
}

/// A term of a `datatype` rule, given its prefixed name: `a text`, `an xsd:date`.
pub(crate) fn kind_of_value(datatype: &str, short: &str) -> String {
    match datatype {
        ANY_RESOURCE => "a link to a node".to_owned(),
        STRING => "a text".to_owned(),
        _ => with_article(short),
    }
}
