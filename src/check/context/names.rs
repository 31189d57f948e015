//! What the sentences of findings call the nodes and relations of the graph.

use super::Context;
use crate::graph::{NodeId, RelationId};
use crate::result::{Labels, Rule};
use crate::term::{self, excerpt, to_ntriples};
use crate::words::{Lexicon, Phrasing, rule_phrasing};

impl Context<'_> {
    fn lexicon<'b>(&'b self, labels: &'b Labels) -> Lexicon<'b> {
        Lexicon::with_settings(labels, &self.graph.origin().settings)
    }

    /// Writes something with the words for the terms of a rule.
    pub fn in_words(&self, rule: &Rule, write: &dyn Fn(&Phrasing<'_>) -> String) -> String {
        let labels = self.graph.labels(rule.named());
        write(&rule_phrasing(rule, self.lexicon(&labels), self.graph.prefixes()))
    }

    /// What to call a node in a sentence: its label, its text, or the end of its IRI.
    pub fn name(&self, node: NodeId) -> String {
        let term = self.vocabulary.node(node);
        if let Some((text, _)) = term::split_literal(self.graph.node(node)) {
            return format!("\"{}\"", excerpt(text, 48));
        }
        let labels = self.graph.labels([&term].into_iter());
        // A last part such as `title` or `1` is no name.
        let is_nameless = labels.is_empty() && term::as_iri(&term).is_some();
        if is_nameless { self.short(&term) } else { self.lexicon(&labels).name(&term) }
    }

    /// A relation in quotation marks, by its label or its name.
    pub fn quoted(&self, relation: RelationId) -> String {
        let term = to_ntriples(self.graph.relation(relation));
        let labels = self.graph.labels([&term].into_iter());
        format!("“{}”", self.lexicon(&labels).phrase(&term))
    }

    /// A key or an N-Triples term with its prefix. Of a long IRI only the end is kept, which tells it from others.
    pub fn short(&self, term: &str) -> String {
        const LONGEST: usize = 64;
        let short = self.graph.prefixes().shorten(term);
        match (term::as_iri(&short), short.char_indices().nth_back(LONGEST)) {
            (Some(_), Some((start, _))) => format!("<…{}", term::printable(&short[start..])),
            _ => excerpt(&short, LONGEST),
        }
    }
}
