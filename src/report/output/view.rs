//! The wording and number formats that all formats share.

use crate::base::options::{NULL, NamedOption};
use crate::base::sort::arranged_set;
use crate::base::term::{self, Prefixes, excerpt, is_variable};
use crate::report::result::{GraphInfo, Motif, Report, TermCount, VariableValues};
use crate::report::words::{self, Lexicon, Outline, has_numbered_variables, is_name};
pub(crate) use crate::report::words::{count, plural};
use std::borrow::Cow;

/// Bits to one decimal, with separators.
pub(crate) fn bits(bits: f64) -> String {
    let tenths = (bits.abs() * 10.0).round() as u64;
    format!("{}{}.{}", if bits < 0.0 && tenths > 0 { "-" } else { "" }, count(tenths / 10), tenths % 10)
}

/// Never rounds a part to nothing or to everything.
pub(crate) fn percent(part: u64, whole: u64) -> String {
    match 100.0 * part as f64 / whole.max(1) as f64 {
        0.0 => "0%".to_owned(),
        share if share < 0.1 => "<0.1%".to_owned(),
        share if share < 9.95 => format!("{share:.1}%"),
        share if share >= 99.5 && part < whole => ">99%".to_owned(),
        share => format!("{share:.0}%"),
    }
}

impl GraphInfo {
    pub(crate) fn name(&self) -> String {
        if self.source == "-" { "standard input".to_owned() } else { excerpt(&self.source, 200) }
    }

    /// Without the folders of its files. A URL stays whole.
    pub(crate) fn short_name(&self) -> String {
        if self.source == "-" || self.source.contains("://") {
            return self.name();
        }
        let names =
            self.source.split(", ").map(|path| path.rsplit(['/', '\\']).find(|it| !it.is_empty()).unwrap_or(path));
        excerpt(&names.collect::<Vec<_>>().join(", "), 200)
    }
}

/// Says that a graph is a sample, given the setting for that.
pub(super) fn sample_note(about: Option<&serde_json::Value>) -> Option<String> {
    let about = about?;
    let source = excerpt(about["source"].as_str().unwrap_or("another graph"), 200);
    let size = about["statements"].as_u64().map(|all| format!(" ({})", plural(all, "statement"))).unwrap_or_default();
    let cut = if about["cut_short"] == true { ", and was cut short" } else { "" };
    Some(format!("This graph is a sample of {source}{size}{cut}. All counts are the sample's."))
}

/// A result as it is shown: with no words if `plain`, and else with those that an older or edited one lacks.
pub(super) fn prepared(report: &Report, plain: bool) -> Cow<'_, Report> {
    let mut shown = Cow::Borrowed(report);
    let has_names = |motif: &Motif| {
        let names = arranged_set(motif.variables.values().map(|values| &values.name));
        names.len() == motif.variables.len() && names.iter().all(|name| is_name(name))
    };
    let lacks_sentence = |motif: &Motif| {
        motif.implications.iter().any(|implication| implication.text.is_empty())
            || motif.readings.first().is_some_and(|reading| reading.text.is_empty())
    };
    if plain {
        shown.to_mut().labels.clear();
    } else if !shown.motifs.iter().all(|motif| has_names(motif) && !motif.title.is_empty())
        || shown.rules.iter().flatten().any(|rule| rule.text.is_empty())
    {
        shown.to_mut().put_into_words();
    } else if shown.motifs.iter().any(lacks_sentence) {
        shown.to_mut().add_sentences();
    }
    shown
}

pub(super) struct View<'a> {
    pub report: &'a Report,
    pub plain: bool,
    /// As in [`Style`](super::Style).
    pub spells_options: bool,
    pub lexicon: Lexicon<'a>,
    pub prefixes: Prefixes,
}

impl<'a> View<'a> {
    pub fn new(report: &'a Report, plain: bool) -> Self {
        let lexicon = Lexicon::with_settings(&report.labels, &report.settings);
        Self { report, plain, spells_options: false, lexicon, prefixes: Prefixes(report.prefixes.clone()) }
    }

    pub fn is_summary(&self) -> bool {
        self.report.summary.is_some()
    }

    /// Says when a list mostly tells what the other null model takes for granted.
    pub fn advice(&self) -> Option<String> {
        let Report { command, motifs, settings, .. } = self.report;
        let is_papers = settings.get("strategy").is_some_and(|name| name == "paper");
        if command != "search" || is_papers || self.report.null_model() != "degrees" {
            return None;
        }
        let singles = motifs.iter().filter(|motif| motif.triples.len() == 1).count();
        let what = if is_star_of_relation_variables(motifs.first()?) {
            "The first row only says which relations go with which nodes".to_owned()
        } else if 3 * singles >= motifs.len() {
            format!("{singles} of {} only say what one relation links", plural(motifs.len() as u64, "row"))
        } else {
            return None;
        };
        Some(format!(
            "{what}; {} takes that as known, and finds what ties relations together.",
            self.option(NULL.with("relations"))
        ))
    }

    pub fn title_of(&self, motif: &Motif) -> Option<String> {
        (!self.plain).then(|| excerpt(&motif.title, 160))
    }

    /// A term as it stands in a pattern. A variable has its name, unless the user has chosen the variables.
    pub fn spelled(&self, motif: &Motif, term: &str) -> String {
        match motif.variables.get(term) {
            Some(values) if !self.plain && is_name(&values.name) && has_numbered_variables(motif) => {
                format!("?{}", values.name)
            }
            _ => self.prefixes.shorten(term),
        }
    }

    /// A term with its label beside it, in at most about `limit` characters each.
    pub fn glossed(&self, term: &str, limit: usize) -> String {
        words::glossed(term, limit, self.lexicon, &self.prefixes)
    }

    pub fn option(&self, option: NamedOption) -> String {
        if self.spells_options { option.to_string() } else { option.as_flag() }
    }

    /// A class or relation in one word where it has one, for a remark.
    pub fn word(&self, term: &str) -> String {
        let is_named = !self.plain && term::as_iri(term).is_some();
        if is_named { self.lexicon.name(term) } else { self.abridged(term, 40) }
    }

    /// The same, but with its prefix if another of the terms has the same word.
    fn word_among(&self, term: &str, terms: &[&str]) -> String {
        let word = self.word(term);
        let is_ambiguous = terms.iter().any(|&other| other != term && self.word(other).eq_ignore_ascii_case(&word));
        if is_ambiguous { self.abridged(term, 40) } else { word }
    }

    /// Each triple with prefixes, as `motive score` reads it.
    pub fn lines(&self, triples: &[[String; 3]]) -> Vec<String> {
        triples
            .iter()
            .map(|triple| triple.each_ref().map(|term| self.prefixes.shorten(term)).join(" ") + " .")
            .collect()
    }

    /// A term in at most about `limit` characters, to look at and not to paste.
    pub fn abridged(&self, term: &str, limit: usize) -> String {
        words::abridged(term, limit, &self.prefixes)
    }

    /// The variables in order of appearance, each with its values and whether it stands for a relation.
    pub fn variables(&self, motif: &'a Motif) -> Vec<(&'a str, &'a VariableValues, bool)> {
        let mut variables: Vec<(&str, &VariableValues, bool)> = Vec::new();
        for (place, name) in Outline::new(&motif.triples).in_order().flat_map(|triple| triple.iter().enumerate()) {
            if let Some(values) =
                motif.variables.get(name).filter(|_| is_variable(name) && variables.iter().all(|known| known.0 != name))
            {
                variables.push((name, values, place == 1));
            }
        }
        variables
    }

    /// The kinds of a variable's values with their shares, as `Person 80%, Group 20%`. Rare ones are left out.
    pub fn kinds(&self, motif: &Motif, variable: &str) -> Option<String> {
        let kinds = motif.variables.get(variable)?.kinds.iter().filter(|kind| is_notable(kind.count, motif)).take(3);
        let kinds: Vec<&TermCount> = kinds.collect();
        let terms: Vec<&str> = kinds.iter().map(|kind| kind.term.as_str()).collect();
        let share = |kind: &&TermCount| {
            format!("{} {}", self.word_among(&kind.term, &terms), percent(kind.count, motif.instances))
        };
        let shares: Vec<String> = kinds.iter().map(share).collect();
        (!shares.is_empty()).then(|| shares.join(", "))
    }

    /// The relation variables, and their commonest joint values, each with its share.
    pub fn readings(&self, motif: &'a Motif) -> (Vec<String>, Vec<(String, Vec<String>)>) {
        let variables: Vec<_> = self.variables(motif).into_iter().filter(|variable| variable.2).collect();
        let share = |count: u64| percent(count, motif.instances);
        let telling =
            motif.readings.iter().enumerate().filter(|(place, it)| *place == 0 || it.count >= motif.instances / 100);
        let mut rows: Vec<(String, Vec<String>)> = telling
            .map(|(_, reading)| {
                let values = variables.iter().map(|variable| reading.values.get(variable.0).map_or("", String::as_str));
                let values: Vec<&str> = values.collect();
                let words = values.iter().map(|value| self.word_among(value, &values));
                (share(reading.count), words.collect())
            })
            .collect();
        // A result without readings still has the values of each variable on its own.
        if rows.is_empty() && variables.iter().any(|variable| variable.1.distinct > 0) {
            let usual = |values: &VariableValues| {
                let shares =
                    values.commonest.iter().take(3).map(|it| format!("{} {}", self.word(&it.term), share(it.count)));
                shares.collect::<Vec<_>>().join(" / ")
            };
            rows.push((String::new(), variables.iter().map(|variable| usual(variable.1)).collect()));
        }
        (variables.iter().map(|variable| self.spelled(motif, variable.0)).collect(), rows)
    }
}

/// Whether all triples meet at one node, some lead nowhere further, and most have a variable for their relation.
fn is_star_of_relation_variables(motif: &Motif) -> bool {
    let ends = || motif.triples.iter().flat_map(|[subject, _, object]| [subject, object]);
    let triples_at = |node: &String| ends().filter(|&end| end == node).count();
    let is_star = ends().any(|end| triples_at(end) == motif.triples.len()) && ends().any(|end| triples_at(end) == 1);
    let free = motif.triples.iter().filter(|[_, predicate, _]| is_variable(predicate)).count();
    is_star && 2 * free > motif.triples.len()
}

/// Whether a value or kind is common enough to say something of a motif.
pub(super) fn is_notable(count: u64, motif: &Motif) -> bool {
    count.saturating_mul(20) >= motif.instances
}
