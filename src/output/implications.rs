//! A motif's implications as sentences.

use super::view::{View, count, percent, plural};
use crate::result::{Implication, Motif};
use crate::term::is_variable;
use crate::words::{Phrasing, listed, main_class, with_article};

/// A constant in a sentence is cut after so many characters.
const LONGEST_VALUE: usize = 40;

/// One for each implication: `If ?book has ?person as its author, then ?person wrote ?book: in all 400 cases.`
pub(super) fn sentences(view: &View<'_>, motif: &Motif) -> Vec<String> {
    let relations: Vec<&str> = motif.triples.iter().map(|[_, predicate, _]| predicate.as_str()).collect();
    let writer = Writer {
        view,
        motif,
        phrasing: Phrasing::new(view.lexicon, &view.prefixes, &[], &relations),
        has_classes: motif.variables.keys().any(|variable| main_class(motif, variable, view.lexicon).is_some()),
    };
    motif.implications.iter().map(|implication| writer.sentence(implication)).collect()
}

struct Writer<'a> {
    view: &'a View<'a>,
    motif: &'a Motif,
    phrasing: Phrasing<'a>,
    has_classes: bool,
}

impl Writer<'_> {
    fn sentence(&self, implication: &Implication) -> String {
        let condition: Vec<String> = implication.condition.iter().map(|triple| self.clause(triple)).collect();
        format!("If {}, then {}: {}.", listed(&condition), self.clause(&implication.conclusion), tally(implication))
    }

    /// In RDF, `A author B` says that B is the author. Tables without classes have no such custom, and in one of kinship
    /// `A father B` may say that A is the father. So there a triple keeps its bare form.
    fn clause(&self, triple @ [subject, predicate, object]: &[String; 3]) -> String {
        let view = self.view;
        if view.plain || is_variable(predicate) {
            return triple.each_ref().map(|term| view.spelled(self.motif, term)).join(" ");
        }
        if view.lexicon.gives_class(predicate) && !is_variable(object) {
            return format!("{} is {}", self.node(subject), with_article(&self.phrasing.phrase(object)));
        }
        if self.has_classes && self.phrasing.reads_as_clause(predicate) {
            return self.phrasing.statement(&self.node(subject), predicate, &self.node(object));
        }
        format!("{} {} {}", self.node(subject), view.glossed(predicate, LONGEST_VALUE), self.node(object))
    }

    fn node(&self, term: &str) -> String {
        if is_variable(term) { self.view.spelled(self.motif, term) } else { self.view.glossed(term, LONGEST_VALUE) }
    }
}

fn tally(implication: &Implication) -> String {
    let Implication { cases, support, exact, .. } = *implication;
    let noun = if exact { "case" } else { "sampled case" };
    if support == cases && cases > 1 {
        format!("in all {}", plural(cases, noun))
    } else {
        format!("in {} of {} ({})", count(support), plural(cases, noun), percent(support, cases))
    }
}
