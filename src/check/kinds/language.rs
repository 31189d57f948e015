//! A text without the language tag that its like have, with one where they have none, or with another. A reader that
//! picks by language loses it.

use super::kind::{Kind, Shapes, Standing};
use crate::check::scene::{Link, Scene};
use crate::check::scope::{self, Preference, Scope};
use crate::check::violation::EXPECTED;
use crate::check::violation::{Examination, Violation};
use crate::check::worth::Tally;
use crate::graph::{Direction, NodeId};
use crate::result::Rule;
use crate::schema::Kind as NodeKind;
use crate::shapes::{Object, Shape};
use crate::term::{self, LANGUAGE_STRING, STRING};
use crate::words::Phrasing;
use std::collections::BTreeMap;

/// Graphs from several sources often mix tagged and plain text, and nobody minds.
const SYSTEMATIC: f64 = 0.3;
/// The plausibility of a text in another language than the usual one, which may well be meant.
const FOREIGN: f64 = 0.6;

pub(super) struct Language;

impl Kind for Language {
    fn name(&self) -> &'static str {
        "language"
    }

    fn standing(&self) -> Standing {
        Standing::Learned { systematic: SYSTEMATIC }
    }

    /// The term of a rule is `xsd:string` for no tag, `rdf:langString` for any, or the empty text with one tag.
    fn learn(&self, scene: &Scene<'_>) -> Vec<Rule> {
        if !scene.kinds.all().iter().any(|kind| matches!(kind, NodeKind::Literal { language: Some(_), .. })) {
            return Vec::new();
        }
        scene.learn_by_scope(Preference::Whole, &|link| tag(scene, link.object).is_some(), &|links| {
            let mut counts: BTreeMap<&str, usize> = BTreeMap::new();
            for tag in links.iter().filter_map(|link| tag(scene, link.object)) {
                *counts.entry(tag).or_default() += 1;
            }
            let (texts, plain) = (counts.values().sum::<usize>(), counts.get("").copied().unwrap_or(0));
            let holds = |kept: usize| Tally::of(texts, texts - kept).meets(scene.options);
            let (&commonest, &count) = counts.iter().max_by_key(|&(_, count)| count)?;
            let term = match commonest {
                "" if holds(count) => STRING.to_owned(),
                // A second language that several texts have is no slip.
                _ if holds(count) && counts.iter().all(|(&tag, &n)| tag == commonest || tag.is_empty() || n <= 2) => {
                    format!("\"\"@{commonest}")
                }
                _ if holds(texts - plain) => LANGUAGE_STRING.to_owned(),
                _ => return None,
            };
            Some(Rule { terms: vec![term], ..Rule::default() })
        })
    }

    fn is_complete(&self, rule: &Rule) -> bool {
        Scope::of(rule).is_some() && Wanted::of(rule).is_some()
    }

    fn examine(&self, scene: &Scene<'_>, rule: &Rule) -> Examination {
        let Some(wanted) = Wanted::of(rule) else { return Examination::default() };
        let (mut cases, mut violations) = (0, Vec::new());
        for link in scene.in_scope(rule) {
            let Some(tag) = tag(scene, link.object) else { continue };
            cases += 1;
            if !wanted.allows(tag) {
                violations.push(violation(scene, link, tag, wanted));
            }
        }
        Examination::new(cases, violations)
    }

    fn sentence(&self, rule: &Rule, phrasing: &Phrasing<'_>) -> String {
        let then = match Wanted::of(rule) {
            Some(Wanted::Tag(tag)) => format!("is in the language {tag}"),
            Some(Wanted::AnyTag) => "has a language tag".to_owned(),
            _ => "is without a language tag".to_owned(),
        };
        format!("{} {then}", Scope::values(rule, phrasing))
    }

    fn shapes(&self, rule: &Rule, has_subclasses: bool) -> Option<Shapes> {
        let not =
            |datatype: &str| Shape::of("sh:not", Object::Nested(Shape::of("sh:datatype", Object::term(datatype))));
        let constraint = match Wanted::of(rule)? {
            Wanted::NoTag => not(LANGUAGE_STRING),
            Wanted::AnyTag => not(STRING),
            Wanted::Tag(tag) => {
                let own = Shape::of("sh:languageIn", Object::List(vec![Object::text(tag)]));
                Shape::any_of(vec![own, not(STRING).and(not(LANGUAGE_STRING))])
            }
        };
        scope::on_values(rule, constraint, has_subclasses)
    }
}

#[derive(Clone, Copy)]
enum Wanted<'a> {
    NoTag,
    AnyTag,
    Tag(&'a str),
}

impl<'a> Wanted<'a> {
    fn of(rule: &'a Rule) -> Option<Self> {
        match rule.terms.first()?.as_str() {
            STRING => Some(Self::NoTag),
            LANGUAGE_STRING => Some(Self::AnyTag),
            term => term.strip_prefix("\"\"@").map(Self::Tag),
        }
    }

    /// A language includes its dialects.
    fn allows(self, tag: &str) -> bool {
        match self {
            Self::NoTag => tag.is_empty(),
            Self::AnyTag => !tag.is_empty(),
            Self::Tag(wanted) => tag.strip_prefix(wanted).is_some_and(|rest| rest.is_empty() || rest.starts_with('-')),
        }
    }
}

/// Of a text. That of a plain one is empty.
fn tag<'a>(scene: &Scene<'a>, node: NodeId) -> Option<&'a str> {
    match *scene.kinds.of(node) {
        NodeKind::Literal { language: Some(tag), .. } => Some(tag),
        NodeKind::Literal { datatype: STRING, .. } => Some(""),
        _ => None,
    }
}

fn violation(scene: &Scene<'_>, link: Link, own: &str, wanted: Wanted<'_>) -> Violation {
    let (name, property) = (scene.name(link.object), scene.quoted(link.relation));
    let text = match own {
        "" => format!("{name} has no language tag, unlike other {property} values"),
        _ => format!("{name} has the tag @{own}, unlike other {property} values"),
    };
    // So many of the subject's values are enough to tell a translation.
    let mut siblings = scene.store.edges_with(link.subject, Direction::Out, link.relation).iter().take(64);
    let has_usual = siblings.any(|edge| tag(scene, edge.node).is_some_and(|tag| wanted.allows(tag)));
    let plausibility = match (own.is_empty(), has_usual) {
        (true, _) => 1.0,
        (false, true) => EXPECTED,
        (false, false) => FOREIGN,
    };
    let tagged = match (wanted, term::split_literal(scene.graph.node(link.object))) {
        (Wanted::Tag(tag), Some((text, ""))) => Some(format!("\"{text}\"@{tag}")),
        _ => None,
    };
    let correction =
        tagged.as_deref().map(|key| [scene.graph.node(link.subject), scene.graph.relation(link.relation), key]);
    Violation::of(link, text).corrected(correction).grouped(own.to_owned()).weighed(plausibility)
}
