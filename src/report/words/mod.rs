//! A result in the graph's own words: names for variables, titles, and the parts of sentences. All of it follows from the result alone.

mod changes;
mod classes;
mod forms;
mod gist;
mod kinds;
mod lexicon;
mod names;
mod numbers;
mod outline;
mod phrasing;
mod rules;
mod sentences;
mod terms;
mod ties;
mod title;

pub(crate) use changes::ChangeWords;
pub(crate) use kinds::kind_help;
pub(crate) use lexicon::{Lexicon, capitalised, is_datatype};
pub(crate) use names::{has_numbered_variables, is_name, main_class};
pub(crate) use numbers::{amount, count, plural, spelled};
pub(crate) use outline::Outline;
pub(crate) use phrasing::{Phrasing, alternatives, listed, with_article};
pub(crate) use rules::{allowed_classes, format_words, kind_of_value, rule_phrasing};
pub(crate) use terms::{abridged, glossed};

use crate::base::sort::tree_map;
use crate::base::term::{Prefixes, is_variable};
use crate::report::result::{Motif, Report, Rule, VariableValues};

impl Report {
    /// Gives every class and variable a name, every motif a title, and every rule and row of a diff its sentence.
    pub(crate) fn put_into_words(&mut self) {
        let lexicon = Lexicon::with_settings(&self.labels, &self.settings);
        let prefixes = Prefixes(self.prefixes.clone());
        classes::name_classes(self.classes.as_deref_mut().unwrap_or_default(), lexicon, &prefixes);
        let classes = classes_of(&self.motifs, lexicon);
        let classes: Vec<&str> = classes.iter().map(String::as_str).collect();
        let titles = title::titles(&self.motifs, &classes, lexicon, &prefixes);
        for (motif, title) in self.motifs.iter_mut().zip(titles) {
            // A row from a saved result keeps its title, so that the two can be laid side by side.
            if motif.earlier_log_factor.is_none() || motif.title.is_empty() {
                motif.title = title;
            }
            name_variables(motif, lexicon);
        }
        for rule in self.rules.iter_mut().flatten() {
            if let Some(sentence) = rules::sentence(rule, lexicon, &prefixes) {
                rule.text = sentence;
            }
        }
        let words = ChangeWords { lexicon, prefixes: &prefixes, quote: str::to_owned };
        for change in self.diff.iter_mut().flat_map(|diff| &mut diff.changes) {
            change.text = words.sentence(change);
        }
        self.add_sentences();
    }

    /// Words the implications and readings of motifs whose variables have their names.
    pub(crate) fn add_sentences(&mut self) {
        let lexicon = Lexicon::with_settings(&self.labels, &self.settings);
        let prefixes = Prefixes(self.prefixes.clone());
        let classes = classes_of(&self.motifs, lexicon);
        let classes: Vec<&str> = classes.iter().map(String::as_str).collect();
        for motif in &mut self.motifs {
            sentences::add_sentences(motif, &classes, lexicon, &prefixes);
        }
    }
}

/// The classes that a title or a sentence of these motifs may name.
fn classes_of(motifs: &[Motif], lexicon: Lexicon<'_>) -> Vec<String> {
    let mut classes = Vec::new();
    for motif in motifs {
        let stating = motif.triples.iter().filter(|[_, p, o]| lexicon.gives_class(p) && !is_variable(o));
        classes.extend(stating.map(|[_, _, class]| class.clone()));
        classes.extend(motif.variables.keys().filter_map(|variable| main_class(motif, variable, lexicon).cloned()));
    }
    classes
}

fn name_variables(motif: &mut Motif, lexicon: Lexicon<'_>) {
    let names = names::names(motif, lexicon);
    for (variable, values) in &mut motif.variables {
        values.name = names.get(variable).map(|name| name.text.clone()).unwrap_or_default();
    }
}

impl Rule {
    /// Its triples as a motif with named variables, to be shown like one.
    pub(crate) fn as_motif(&self, lexicon: Lexicon<'_>) -> Motif {
        let unknown = VariableValues { name: String::new(), kinds: Vec::new(), distinct: 0, commonest: Vec::new() };
        let variables =
            self.triples().flatten().filter(|term| is_variable(term)).map(|it| (it.clone(), unknown.clone()));
        let mut motif =
            Motif { triples: self.triples().cloned().collect(), variables: tree_map(variables), ..Motif::default() };
        name_variables(&mut motif, lexicon);
        motif
    }
}
