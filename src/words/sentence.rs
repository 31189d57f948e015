//! A rule as a plain sentence.

use super::lexicon::{Lexicon, capitalised};
use super::listed;
use super::names::is_noun;
use crate::rule::{Chain, End, Step, Written};

/// Verbs that do not show by their ending that they are.
const VERBS: [&str; 16] = [
    "wrote",
    "made",
    "knows",
    "holds",
    "likes",
    "owns",
    "uses",
    "cites",
    "contains",
    "includes",
    "publishes",
    "follows",
    "finances",
    "implies",
    "won",
    "led",
];

/// How the name of a relation fits into a sentence.
enum Wording {
    /// `author`: B is the author of A.
    Noun(String),
    /// `is located in`: A is located in B.
    Verb(String),
}

struct Writer<'a>(Lexicon<'a>);

pub(super) fn sentence(rule: &Written, lexicon: Lexicon<'_>) -> String {
    let writer = Writer(lexicon);
    capitalised(&match rule.premise() {
        Some(premise) => writer.on_pairs(rule, premise),
        None => writer.on_nodes(rule),
    }) + "."
}

fn with_article(noun: &str) -> String {
    let is_vowel = noun.starts_with(['a', 'e', 'i', 'o', 'A', 'E', 'I', 'O'])
        || ["um", "up", "une", "und"].iter().any(|start| noun.starts_with(start));
    format!("{} {noun}", if is_vowel { "an" } else { "a" })
}

impl Writer<'_> {
    fn wording(&self, relation: &str) -> Wording {
        let phrase = if self.0.gives_class(relation) { "class".to_owned() } else { self.0.phrase(relation) };
        let first = phrase.split(' ').next().unwrap_or("");
        let is_finite = ["is", "was", "are"].contains(&first) || VERBS.contains(&first);
        match () {
            () if is_finite => Wording::Verb(phrase),
            () if first == "had" && is_noun(&phrase) => Wording::Noun(phrase.replacen("had", "past", 1)),
            // A phrase such as `in organization` or `of member`.
            () if !is_noun(first) => Wording::Verb(format!("is {phrase}")),
            () if is_noun(&phrase) && first.ends_with("ed") && first.len() == phrase.len() && first.len() > 5 => {
                Wording::Verb(phrase)
            }
            () if is_noun(&phrase) => {
                Wording::Noun(if self.0.gives_class(relation) { phrase } else { self.0.noun(relation) })
            }
            () if first.ends_with('s') || ["had", "took", "gave", "went"].contains(&first) => Wording::Verb(phrase),
            () => Wording::Verb(format!("is {phrase}")),
        }
    }

    /// The class, if that is all that a chain says.
    fn class(&self, chain: &Chain<String, String>) -> Option<String> {
        let ([Step { relation, is_inverse: false }], End::Term(class)) = (&chain.steps[..], &chain.end) else {
            return None;
        };
        self.0.gives_class(relation).then(|| self.0.phrase(class))
    }

    /// What a chain says of its node, from the verb on. `amount` is such as `exactly one`.
    fn clause(&self, chain: &Chain<String, String>, amount: Option<&str>) -> String {
        if let Some(class) = self.class(chain) {
            return format!("is {}", with_article(&class));
        }
        let (step, rest) = (&chain.steps[0], Chain { steps: chain.steps[1..].to_vec(), end: chain.end.clone() });
        let is_one = amount.is_none_or(|amount| amount.ends_with("one"));
        let thing = match (&chain.end, amount) {
            _ if !rest.steps.is_empty() => match self.class(&rest) {
                Some(class) => with_article(&class),
                None => format!("something that {}", self.clause(&rest, None)),
            },
            (End::Term(term), _) => self.0.name(term),
            (_, Some(amount)) => format!("{amount} {}", if is_one { "thing" } else { "things" }),
            (_, None) => "something".to_owned(),
        };
        match (self.wording(&step.relation), step.is_inverse, &chain.end) {
            (Wording::Noun(noun), false, End::Any) => match amount {
                Some(amount) => format!("has {amount} {noun}{}", if is_one { "" } else { " values" }),
                None => format!("has {}", with_article(&noun)),
            },
            (Wording::Noun(noun), false, _) => format!("has {thing} as its {noun}"),
            (Wording::Noun(noun), true, _) => format!("is the {noun} of {thing}"),
            (Wording::Verb(verb), false, _) => format!("{verb} {thing}"),
            (Wording::Verb(verb), true, _) => format!("is what {thing} {verb}"),
        }
    }

    fn on_nodes(&self, rule: &Written) -> String {
        // "Has one, so has just one" reads better as "at most one".
        let is_counted = |chain: &&Chain<String, String>| rule.count == Some(1) && **chain == rule.then;
        let bound = if rule.when.iter().any(|chain| is_counted(&chain)) { "at most" } else { "exactly" };
        let amount =
            rule.count.map(|count| if count == 1 { format!("{bound} one") } else { format!("{bound} {count}") });
        let then = self.clause(&rule.then, amount.as_deref());
        let class = rule.when.first().and_then(|chain| self.class(chain));
        let rest = rule.when.iter().skip(usize::from(class.is_some())).filter(|chain| !is_counted(chain));
        let rest = listed(&rest.map(|chain| self.clause(chain, None)).collect::<Vec<_>>());
        let rest = if class.is_none() { rest.strip_prefix("is what ").unwrap_or(&rest) } else { &rest };
        match (class, rest.is_empty()) {
            (Some(class), true) => format!("every {class} {then}"),
            (Some(class), false) => format!("every {class} that {rest} {then}"),
            (None, true) => match (self.wording(&rule.then.steps[0].relation), rule.then.steps[0].is_inverse) {
                (Wording::Noun(noun), true) => format!("no two things have the same {noun}"),
                (Wording::Verb(verb), true) => format!("for each thing, at most one other {verb} it"),
                _ => format!("each thing {then}"),
            },
            (None, false) if rule.count.is_some() => format!("whatever {rest} {then}"),
            (None, false) if then.starts_with("is ") => format!("whatever {rest} {then}"),
            (None, false) => format!("whatever {rest} also {then}"),
        }
    }

    fn on_pairs(&self, rule: &Written, premise: &Chain<String, String>) -> String {
        let statements = |chain: &Chain<String, String>, nodes: &[&str]| -> Vec<String> {
            let statement = |(step, ends): (&Step<String>, &[&str])| {
                let [subject, object] = if step.is_inverse { [ends[1], ends[0]] } else { [ends[0], ends[1]] };
                match self.wording(&step.relation) {
                    Wording::Noun(noun) => format!("{subject} has {object} as its {noun}"),
                    Wording::Verb(verb) => format!("{subject} {verb} {object}"),
                }
            };
            chain.steps.iter().zip(nodes.windows(2)).map(statement).collect()
        };
        let (before, after, lead): (&[&str], &[&str], _) = match (premise.steps.len(), rule.then.steps.len()) {
            (1, 1) => (&["A", "B"], &["A", "B"], ""),
            (1, _) => (&["A", "B"], &["A", "C", "B"], "for some C, "),
            _ => (&["A", "B", "C"], &["A", "C"], ""),
        };
        let guards = rule.guards().map(|guard| format!("A {}", self.clause(guard, None)));
        let conditions: Vec<String> = guards.chain(statements(premise, before)).collect();
        format!("if {}, then {lead}{}", listed(&conditions), listed(&statements(&rule.then, after)))
    }
}
