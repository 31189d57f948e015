//! CSV, with one row for each motif or implication.

use super::implications;
use super::view::View;
use crate::base::term::{join, printable};
use crate::report::result::Motif;

/// Rows under a header.
pub(crate) fn to_csv(header: &[&str], rows: impl IntoIterator<Item = Vec<String>>) -> String {
    let header = header.iter().map(|&name| name.to_owned()).collect();
    csv_lines(&mut [header].into_iter().chain(rows))
}

/// No cell can be taken for a formula, even by a spreadsheet that splits at semicolons.
pub(crate) fn csv_lines(rows: &mut dyn Iterator<Item = Vec<String>>) -> String {
    let mut writer = ::csv::Writer::from_writer(Vec::new());
    for row in rows {
        writer.write_record(row.into_iter().map(inert)).expect("rows of one length can always be written to memory");
    }
    String::from_utf8_lossy(&writer.into_inner().unwrap_or_default()).into_owned()
}

fn inert(cell: String) -> String {
    let starts_formula = |text: &str| text.trim_start_matches([' ', '"']).starts_with(['=', '+', '-', '@', '\t', '\r']);
    let mut parts = cell.split(';');
    let mut text = parts.next().unwrap_or("").to_owned();
    // In a term the escape means the same.
    parts.for_each(|part| text.extend([if starts_formula(part) { "\\u003B" } else { ";" }, part]));
    if starts_formula(&text) && text.parse::<f64>().is_err() { format!("'{text}") } else { text }
}

/// What tells the rows of many results apart, once they are in one table.
const ORIGIN: [&str; 5] = ["title", "graph", "seed", "found_in", "runs"];

fn origin(view: &View<'_>, motif: &Motif) -> Vec<String> {
    let optional = |number: Option<u64>| number.map(|number| number.to_string()).unwrap_or_default();
    vec![
        view.title_of(motif).unwrap_or_default(),
        printable(&view.report.graph.source),
        optional(view.report.settings.get("seed").and_then(|seed| seed.as_u64())),
        optional(motif.found_in),
        optional(view.report.run.runs),
    ]
}

fn decimal(number: f64) -> String {
    format!("{number:.4}")
}

pub(super) fn render(views: &[View<'_>], implications: bool) -> String {
    if implications { of_implications(views) } else { of_motifs(views) }
}

fn of_motifs(views: &[View<'_>]) -> String {
    let numbers = [
        "rank",
        "log_factor",
        "gain",
        "frequency",
        "frequency_exact",
        "instances",
        "complete",
        "covered_triples",
        "dimensions_bits",
        "pattern_bits",
        "template_bits",
        "instances_bits",
        "pattern",
        "note",
        "null",
        "shuffled_log_factor",
    ];
    let mut rows = Vec::new();
    for view in views {
        for motif in &view.report.motifs {
            let earlier = motif.earlier_log_factor.map(decimal).unwrap_or_default();
            rows.push([numbers_of(view, motif), origin(view, motif), vec![earlier]].concat());
        }
    }
    to_csv(&[&numbers[..], &ORIGIN, &["earlier_log_factor"]].concat(), rows)
}

fn numbers_of(view: &View<'_>, motif: &Motif) -> Vec<String> {
    let bounds =
        [("frequency", motif.frequency, motif.frequency_exact), ("instances", motif.instances, motif.complete)];
    let bounds = bounds.into_iter().filter(|bound| !bound.2).map(|(name, number, _)| format!("{name} ≥ {number}"));
    let notes: Vec<String> = bounds.chain(view.report.run.cut_short.then(|| "run cut short".to_owned())).collect();
    vec![
        motif.rank.to_string(),
        decimal(motif.log_factor),
        motif.gain.map(decimal).unwrap_or_default(),
        motif.frequency.to_string(),
        motif.frequency_exact.to_string(),
        motif.instances.to_string(),
        motif.complete.to_string(),
        motif.covered_triples.to_string(),
        decimal(motif.bits.dimensions),
        decimal(motif.bits.pattern),
        decimal(motif.bits.template),
        decimal(motif.bits.instances),
        join(&motif.triples),
        notes.join(", "),
        view.report.null_model().to_owned(),
        motif.shuffled_log_factor.map(decimal).unwrap_or_default(),
    ]
}

/// `if` and `then` can be pasted into `motive instances`, as the pattern and as what is lacking.
fn of_implications(views: &[View<'_>]) -> String {
    let mut rows = Vec::new();
    for view in views {
        for motif in &view.report.motifs {
            for implication in &motif.implications {
                let own = vec![
                    motif.rank.to_string(),
                    implications::text(view, implication),
                    join(&implication.condition),
                    join(std::slice::from_ref(&implication.conclusion)),
                    implication.cases.to_string(),
                    implication.support.to_string(),
                    decimal(implication.share()),
                    implication.exact.to_string(),
                ];
                rows.push([own, origin(view, motif)].concat());
            }
        }
    }
    to_csv(&[&["rank", "text", "if", "then", "cases", "support", "confidence", "exact"][..], &ORIGIN].concat(), rows)
}
