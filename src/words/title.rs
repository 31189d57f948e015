//! A few words on what a motif is.

use super::lexicon::{Lexicon, capitalised};
use super::names::{is_noun, main_class};
use super::{Outline, listed};
use crate::result::{Motif, Reading};
use crate::term::{excerpt, is_class_predicate, is_variable};

/// A title takes in no more of a record's parts once it has this many characters.
const ENOUGH: usize = 44;

struct Titler<'a> {
    motif: &'a Motif,
    outline: Outline<'a>,
    lexicon: Lexicon<'a>,
}

pub(super) fn title(motif: &Motif, lexicon: Lexicon<'_>) -> String {
    let titler = Titler { motif, outline: Outline::new(&motif.triples), lexicon };
    capitalised(&match &motif.triples[..] {
        [] => String::new(),
        [triple] => titler.single(triple),
        [[a, p, b], [c, q, d]] if (a, b) == (d, c) => titler.pair("inverse", [p, q]),
        [[a, p, b], [c, q, d]] if (a, b) == (c, d) => titler.pair("parallel", [p, q]),
        _ => titler.cycle().unwrap_or_else(|| titler.record()),
    })
}

impl Titler<'_> {
    /// The class of a variable, or the name of a constant.
    fn kind(&self, node: &str) -> Option<String> {
        if is_variable(node) {
            main_class(self.motif, node).map(|class| self.lexicon.phrase(class))
        } else {
            Some(self.lexicon.name(node))
        }
    }

    /// A variable is named for its commonest value.
    fn relation(&self, predicate: &String) -> String {
        let usual = self.motif.readings.first().and_then(|reading| reading.values.get(predicate));
        match (is_variable(predicate), usual) {
            (false, _) => self.lexicon.noun(predicate),
            (true, Some(usual)) => format!("{} or the like", self.lexicon.noun(usual)),
            (true, None) => "any relation".to_owned(),
        }
    }

    fn single(&self, [subject, predicate, object]: &[String; 3]) -> String {
        let relation = self.relation(predicate);
        match (self.kind(subject), self.kind(object)) {
            (_, Some(class)) if is_class_predicate(predicate) && !is_variable(object) => format!("class {class}"),
            _ if is_class_predicate(predicate) => "things and their classes".to_owned(),
            _ if subject == object => format!("{relation}, from a node to itself"),
            (Some(from), Some(to)) => format!("{relation}, from {from} to {to}"),
            (Some(from), None) => format!("{from}: {relation}"),
            (None, Some(to)) if is_variable(object) => format!("{relation}, to {to}"),
            (None, Some(value)) => format!("{relation}: {value}"),
            (None, None) => relation,
        }
    }

    /// Two triples between the same two nodes.
    fn pair(&self, kind: &str, predicates: [&String; 2]) -> String {
        let read = |reading: Option<&Reading>| {
            predicates.map(|term| self.lexicon.phrase(reading.and_then(|it| it.values.get(term)).unwrap_or(term)))
        };
        let joined = |[a, b]: &[String; 2]| if a == b { format!("{a} with itself") } else { format!("{a} with {b}") };
        if !predicates.iter().any(|predicate| is_variable(predicate)) {
            return match read(None) {
                [a, _] if predicates[0] == predicates[1] => format!("{a}, both ways"),
                pair => format!("{kind} pair: {}", joined(&pair)),
            };
        }
        let mut pairs: Vec<[String; 2]> = Vec::new();
        for [a, b] in self.motif.readings.iter().map(Some).map(read) {
            if pairs.len() < 2 && !pairs.contains(&[b.clone(), a.clone()]) {
                pairs.push([a, b]);
            }
        }
        let pairs: Vec<String> = pairs.iter().map(joined).collect();
        format!("{kind} pairs{}{}", if pairs.is_empty() { "" } else { ": " }, pairs.join(", "))
    }

    /// Three or four triples that are a cycle and nothing else.
    fn cycle(&self) -> Option<String> {
        let ends = || self.motif.triples.iter().flat_map(|[subject, _, object]| [subject, object]);
        let shape = ["triangle", "square"].get(self.motif.triples.len().checked_sub(3)?)?;
        ends().all(|node| ends().filter(|other| *other == node).count() == 2).then_some(())?;
        let relations = distinct(self.outline.in_order().map(|triple| self.relation(&triple[1])));
        Some(format!("{shape} of {}", listed(&relations)))
    }

    /// The subject with the most triples, and what it has.
    fn record(&self) -> String {
        let subjects = self.outline.subjects.iter().copied().rev();
        let main = subjects.max_by_key(|subject| self.outline.of(subject).count()).unwrap_or("");
        let part = |[subject, predicate, object]: &[String; 3]| {
            let relation = self.relation(predicate);
            match self.kind(object) {
                _ if is_class_predicate(predicate) => None,
                _ if object == main => self.kind(subject).or(Some(relation)),
                Some(value) if !is_variable(object) => Some(format!("{relation} {}", excerpt(&value, 24))),
                Some(class) if !is_noun(&relation) || is_variable(predicate) => Some(class),
                _ => Some(relation),
            }
        };
        // What leads to another record says the most.
        let is_record = |triple: &&[String; 3]| self.outline.subjects.contains(&triple[2].as_str());
        let own = self.outline.of(main).filter(is_record).chain(self.outline.of(main));
        let parts = distinct(own.chain(self.outline.in_order()).filter_map(part));
        let mut length = 0;
        let fits = |part: &&String| {
            let before = length;
            length += part.chars().count() + 2;
            before < ENOUGH
        };
        let shown: Vec<String> = parts.iter().take_while(fits).cloned().collect();
        let parts = if shown.len() < parts.len() { shown.join(", ") + " and more" } else { listed(&shown) };
        let kinds = self.motif.variables.get(main).map_or(&[][..], |variable| &variable.kinds);
        let usual = kinds.first().filter(|kind| kind.count * 4 >= self.motif.instances);
        let head =
            self.kind(main).or_else(|| usual.map(|kind| format!("{} or the like", self.lexicon.phrase(&kind.term))));
        match (head, parts.is_empty()) {
            (Some(head), false) => format!("{head}: {parts}"),
            (Some(head), true) => format!("{head} and its other classes"),
            (None, false) => parts,
            (None, true) => "classes".to_owned(),
        }
    }
}

fn distinct(items: impl Iterator<Item = String>) -> Vec<String> {
    items.fold(Vec::new(), |mut kept, item| {
        if !kept.contains(&item) {
            kept.push(item);
        }
        kept
    })
}
