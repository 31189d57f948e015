//! One self-contained page: a chart, and a card with a drawing for each motif or rule.
//!
//! The markup is in `templates/` at the root of the crate, and escapes all text.

mod card;
mod class_drawing;
mod diff;
mod findings;
mod layout;
mod schema;

pub(super) use diff::diff;
pub(super) use findings::findings;
pub(super) use schema::schema;

use super::columns::Column;
use super::view::{View, bits, percent};
use crate::base::term::{as_iri, excerpt, percent_decoded, printable};
use crate::report::result::Motif;
use askama::Template;
use card::Card;
use std::collections::BTreeSet;

const STYLE: &str = include_str!("report.css");
const SCRIPT: &str = include_str!("report.js");

#[derive(Template)]
#[template(path = "motifs.html")]
struct Page<'a> {
    view: &'a View<'a>,
    bars: Vec<Bar>,
    cards: Vec<Card<'a>>,
}

struct Bar {
    /// The bar for what a summary leaves has none.
    rank: Option<u64>,
    name: String,
    value: f64,
    shown: String,
    /// In percent of the chart.
    left: f64,
    width: f64,
}

pub(super) fn render(view: &View<'_>) -> String {
    let cards = view.report.motifs.iter().map(|motif| Card::new(view, motif)).collect();
    Page { view, bars: bars(view), cards }.to_string() + "\n"
}

/// The title, or without one the start of the pattern.
fn heading(view: &View<'_>, motif: &Motif) -> String {
    view.title_of(motif).unwrap_or_else(|| excerpt(&view.lines(&motif.triples).join(" "), 80))
}

fn preamble(view: &View<'_>) -> String {
    let prefixes =
        view.report.prefixes.iter().map(|(name, namespace)| format!("PREFIX {name}: <{}>\n", printable(namespace)));
    let settings = serde_json::json!(view.report.settings).to_string();
    format!("{}\n{}", prefixes.collect::<String>(), printable(&settings))
}

/// Of log-factors, or for a summary of the triples that each motif covers.
fn bars(view: &View<'_>) -> Vec<Bar> {
    let report = view.report;
    let bar = |rank, name, (value, shown)| Bar { rank, name, value, shown, left: 0.0, width: 0.0 };
    let share = |triples: u64| (triples as f64, percent(triples, report.graph.triples));
    let of_motif = |motif: &Motif| {
        let size =
            if view.is_summary() { share(motif.covered_triples) } else { (motif.log_factor, bits(motif.log_factor)) };
        bar(Some(motif.rank), heading(view, motif), size)
    };
    let rest = report.summary.as_ref().map(|totals| share(report.graph.triples.saturating_sub(totals.covered_triples)));
    let mut bars: Vec<Bar> =
        report.motifs.iter().map(of_motif).chain(rest.map(|rest| bar(None, "not covered".to_owned(), rest))).collect();
    let (low, high) = bars.iter().fold((0.0f64, 0.0f64), |(low, high), bar| (low.min(bar.value), high.max(bar.value)));
    let scale = 100.0 / (high - low).max(1e-9);
    for bar in &mut bars {
        (bar.left, bar.width) = ((bar.value.min(0.0) - low) * scale, bar.value.abs() * scale);
    }
    bars
}

/// All that a reader may call some terms, for the filter: their whole IRIs, as written and decoded, and their labels.
fn names_of<'a>(view: &View<'_>, terms: impl IntoIterator<Item = &'a String>) -> String {
    const LONGEST: usize = 1000;
    let mut names = BTreeSet::new();
    for term in terms {
        if as_iri(term).is_some() {
            names.extend([excerpt(term, LONGEST), excerpt(&percent_decoded(term), LONGEST)]);
        }
        names.extend(view.report.labels.get(term).map(|label| excerpt(label, LONGEST)));
    }
    Vec::from_iter(names).join(" ")
}
