//! What there is to say of one motif, before its title is fitted to the list that it stands in.

use super::Outline;
use super::lexicon::{Lexicon, qualifier};
use super::names::{is_noun, main_class};
use crate::result::{Motif, Reading};
use crate::term::{Prefixes, excerpt, is_variable};

/// A constant in a title is cut after so many characters.
const LONGEST_VALUE: usize = 24;

pub(super) enum Gist {
    /// It needs no list.
    Phrase(String),
    /// A triangle or a square, and its relations.
    Cycle { shape: &'static str, parts: Vec<String> },
    /// The kind of the main subject, and what it has.
    Record { kind: Option<String>, parts: Vec<String> },
}

pub(super) struct Reader<'a> {
    motif: &'a Motif,
    outline: Outline<'a>,
    lexicon: Lexicon<'a>,
    prefixes: &'a Prefixes,
}

impl<'a> Reader<'a> {
    pub fn new(motif: &'a Motif, lexicon: Lexicon<'a>, prefixes: &'a Prefixes) -> Self {
        Self { motif, outline: Outline::new(&motif.triples), lexicon, prefixes }
    }

    pub fn gist(&self) -> Gist {
        match &self.motif.triples[..] {
            [] => Gist::Phrase(String::new()),
            [triple] => Gist::Phrase(self.single(triple)),
            [[a, p, b], [c, q, d]] if (a, b) == (d, c) => Gist::Phrase(self.pair("inverse", [p, q])),
            [[a, p, b], [c, q, d]] if (a, b) == (c, d) => Gist::Phrase(self.pair("parallel", [p, q])),
            _ => self.cycle().unwrap_or_else(|| self.record()),
        }
    }

    /// The class of a variable, or the name of a constant.
    fn kind(&self, node: &str) -> Option<String> {
        if is_variable(node) {
            main_class(self.motif, node, self.lexicon).map(|class| self.lexicon.phrase(class))
        } else {
            Some(self.lexicon.name(node))
        }
    }

    /// The words for a predicate, with more if another of the motif's has the same.
    fn told_apart(&self, predicate: &str, words: fn(Lexicon<'a>, &str) -> String) -> String {
        let own = words(self.lexicon, predicate);
        let mut others = self.motif.triples.iter().map(|triple| &triple[1]).filter(|other| !is_variable(other));
        let Some(namesake) = others.find(|other| *other != predicate && words(self.lexicon, other) == own) else {
            return own;
        };
        if self.lexicon.phrase(predicate) != self.lexicon.phrase(namesake) {
            return self.lexicon.phrase(predicate);
        }
        match qualifier(predicate, namesake, self.prefixes) {
            qualifier if qualifier.is_empty() => own,
            qualifier => format!("{qualifier}:{own}"),
        }
    }

    /// A variable is named for the value that most instances have.
    fn relation(&self, predicate: &str) -> String {
        if !is_variable(predicate) {
            return self.told_apart(predicate, Lexicon::noun);
        }
        let commonest = self.motif.variables.get(predicate).and_then(|values| values.commonest.first());
        match commonest {
            Some(usual) if usual.count == self.motif.instances => self.lexicon.noun(&usual.term),
            Some(usual) if usual.count > self.motif.instances / 2 => {
                format!("mostly {}", self.lexicon.noun(&usual.term))
            }
            _ => "any relation".to_owned(),
        }
    }

    fn single(&self, [subject, predicate, object]: &[String; 3]) -> String {
        let relation = self.relation(predicate);
        let gives_class = self.lexicon.gives_class(predicate);
        match (self.kind(subject), self.kind(object)) {
            (_, Some(class)) if gives_class && !is_variable(object) => format!("class {class}"),
            _ if gives_class => "things and their classes".to_owned(),
            _ if subject == object => format!("{relation}, from a node to itself"),
            (Some(from), Some(to)) => format!("{relation}, from {from} to {to}"),
            (Some(from), None) => format!("{relation}, from {from}"),
            (None, Some(to)) if is_variable(object) => format!("{relation}, to {to}"),
            (None, Some(value)) => format!("{relation}: {value}"),
            (None, None) => relation,
        }
    }

    /// Two triples between the same two nodes.
    fn pair(&self, kind: &str, predicates: [&String; 2]) -> String {
        let joined = |[a, b]: &[String; 2]| if a == b { format!("{a} with itself") } else { format!("{a} with {b}") };
        if !predicates.iter().any(|predicate| is_variable(predicate)) {
            let [first, second] = predicates.map(|predicate| self.told_apart(predicate, Lexicon::phrase));
            if predicates[0] == predicates[1] {
                return format!("{first}, both ways");
            }
            return format!("{first} with {second}, {kind}");
        }
        let read = |reading: &Reading| {
            predicates.map(|predicate| self.lexicon.phrase(reading.values.get(predicate).unwrap_or(predicate)))
        };
        let mut pairs: Vec<[String; 2]> = Vec::new();
        for [a, b] in self.motif.readings.iter().map(read) {
            if pairs.len() < 2 && !pairs.contains(&[b.clone(), a.clone()]) {
                pairs.push([a, b]);
            }
        }
        let pairs: Vec<String> = pairs.iter().map(joined).collect();
        format!("{kind} pairs{}{}", if pairs.is_empty() { "" } else { ": " }, pairs.join(", "))
    }

    /// Three or four triples that are a cycle and nothing else.
    fn cycle(&self) -> Option<Gist> {
        let shape = match self.motif.triples.len() {
            3 => "triangle",
            4 => "square",
            _ => return None,
        };
        let ends = || self.motif.triples.iter().flat_map(|[subject, _, object]| [subject, object]);
        if ends().any(|node| ends().filter(|other| *other == node).count() != 2) {
            return None;
        }
        Some(Gist::Cycle { shape, parts: distinct(self.outline.in_order().map(|triple| self.relation(&triple[1]))) })
    }

    /// The subject with the most triples, and what it has.
    fn record(&self) -> Gist {
        let subjects = self.outline.subjects.iter().copied().rev();
        let main = subjects.max_by_key(|subject| self.outline.of(subject).count()).unwrap_or("");
        let part = |[subject, predicate, object]: &[String; 3]| {
            let relation = self.relation(predicate);
            match self.kind(object) {
                _ if self.lexicon.gives_class(predicate) => None,
                _ if object == main => self.kind(subject).or(Some(relation)),
                Some(value) if !is_variable(object) => Some(format!("{relation} {}", excerpt(&value, LONGEST_VALUE))),
                Some(class) if !is_noun(&relation) || is_variable(predicate) => Some(class),
                _ => Some(relation),
            }
        };
        // What leads to another record says the most.
        let is_record = |triple: &&[String; 3]| self.outline.subjects.contains(&triple[2].as_str());
        let own = self.outline.of(main).filter(is_record).chain(self.outline.of(main));
        let parts = distinct(own.chain(self.outline.in_order()).filter_map(part));

        let kinds = self.motif.variables.get(main).map_or(&[][..], |variable| &variable.kinds);
        let frequent = kinds.first().filter(|kind| kind.count >= self.motif.instances / 4);
        let in_part = frequent.map(|kind| format!("{} and others", self.lexicon.phrase(&kind.term)));
        Gist::Record { kind: self.kind(main).or(in_part), parts }
    }
}

fn distinct(items: impl Iterator<Item = String>) -> Vec<String> {
    let mut kept = Vec::new();
    for item in items {
        if !kept.contains(&item) {
            kept.push(item);
        }
    }
    kept
}
