//! CSV, with one row for each motif.

use super::view::View;

/// Rows under a header.
pub(crate) fn to_csv(header: &[&str], rows: impl IntoIterator<Item = Vec<String>>) -> String {
    let header = header.iter().map(|&name| name.to_owned()).collect();
    csv_lines([header].into_iter().chain(rows))
}

/// No cell can be taken for a formula, even by a spreadsheet that splits at semicolons.
pub(crate) fn csv_lines(rows: impl IntoIterator<Item = Vec<String>>) -> String {
    let mut writer = ::csv::Writer::from_writer(Vec::new());
    let written = rows.into_iter().try_for_each(|row| writer.write_record(row.into_iter().map(inert)));
    written.expect("rows of one length can always be written to memory");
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

pub(super) fn render(view: &View<'_>) -> String {
    let header = [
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
    let decimal = |bits: f64| format!("{bits:.4}");
    let rows = view.report.motifs.iter().map(|motif| {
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
            crate::term::join(&motif.triples),
            notes.join(", "),
            view.report.null_model().to_owned(),
            motif.shuffled_log_factor.map(decimal).unwrap_or_default(),
        ]
    });
    to_csv(&header, rows)
}
