//! The table for terminals. Remarks in the pattern column are comments, so a whole cell can be pasted into `score`.

use super::view::{View, bits, plural};
use crate::result::Motif;
use crate::term::printable;
use unicode_width::UnicodeWidthStr;

const REMARK_WIDTH: usize = 68;

/// Aligns rows: the last cell of each to the left, and those before it to the right.
pub(crate) fn columns(rows: &[Vec<String>]) -> Vec<String> {
    let cells = rows.iter().map(Vec::len).max().unwrap_or(0);
    let width =
        |column: usize| rows.iter().filter_map(|row| row.get(column)).map(|cell| cell.width()).max().unwrap_or(0);
    let widths: Vec<usize> = (0..cells).map(|column| if column + 1 < cells { width(column) } else { 0 }).collect();
    let pad = |(cell, width): (&String, &usize)| " ".repeat(width.saturating_sub(cell.width())) + cell;
    rows.iter().map(|row| row.iter().zip(&widths).map(pad).collect::<Vec<_>>().join("  ")).collect()
}

pub(super) fn render(view: &View<'_>, color: bool) -> String {
    let paint = |code: &str, text: &str| if color { format!("\x1b[{code}m{text}\x1b[0m") } else { text.to_owned() };
    let report = view.report;
    let mut lines = vec![paint("1", &view.title()), view.sizes(), String::new()];
    if !report.motifs.is_empty() {
        let headings: Vec<String> =
            ["#"].into_iter().chain(view.headings()).chain(["pattern"]).map(str::to_owned).collect();
        let blank = vec![String::new(); headings.len() - 1];
        let mut rows = vec![headings];
        for motif in &report.motifs {
            let mut numbers = Some([vec![motif.rank.to_string()], view.numbers(motif)].concat());
            let remarks = remarks(view, motif).into_iter().map(|remark| paint("2", &format!("# {remark}")));
            for cell in view.lines(&motif.triples).into_iter().chain(remarks) {
                rows.push([numbers.take().unwrap_or_else(|| blank.clone()), vec![cell]].concat());
            }
            rows.push(Vec::new());
        }
        let mut table = columns(&rows);
        table[0] = paint("1", &table[0]);
        lines.extend(table);
        let used = view.prefixes.used_by(report.motifs.iter().flat_map(|motif| motif.triples.iter().flatten()));
        lines.extend(
            used.iter().map(|(name, namespace)| paint("2", &format!("PREFIX {name}: <{}>", printable(namespace)))),
        );
        lines.extend((!used.is_empty()).then(String::new));
    }
    lines.extend(view.notes());
    if report.command != "score" {
        lines.push(format!("Scored {} in {:.1} s.", plural(report.run.patterns_scored, "pattern"), report.run.seconds));
    }
    lines.join("\n").trim_end().to_owned() + "\n"
}

fn remarks(view: &View<'_>, motif: &Motif) -> Vec<String> {
    let mut remarks = view.relation_values(motif);
    if let Some(example) = motif.examples.first().filter(|example| !example.is_empty()) {
        let values = view
            .variables(motif)
            .into_iter()
            .filter_map(|(name, ..)| Some(format!("{name}={}", view.label(example.get(name)?, 30))));
        let mut line = "e.g.".to_owned();
        for value in values {
            if line.width() + value.width() >= REMARK_WIDTH {
                remarks.push(std::mem::replace(&mut line, "    ".to_owned()));
            }
            line.extend([" ", &value]);
        }
        remarks.push(line);
    }
    if let Some(variants @ [best, ..]) = motif.variants.as_deref() {
        remarks.push(format!(
            "{} folded, the best at {}",
            plural(variants.len() as u64, "variant"),
            bits(best.log_factor)
        ));
    }
    if view.report.command == "score" {
        let parts = motif.bits;
        let [dimensions, pattern, template, instances] =
            [parts.dimensions, parts.pattern, parts.template, parts.instances].map(bits);
        remarks.push(format!("bits: dimensions {dimensions} + pattern {pattern} +"));
        remarks.push(format!("      template {template} + instances {instances}"));
    }
    remarks
}
