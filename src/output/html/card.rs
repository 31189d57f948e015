//! One motif on the page.

use super::{drawing, escape, gist};
use crate::output::sparql;
use crate::output::view::{View, bits, count, percent, plural};
use crate::result::Motif;
use crate::term::excerpt;

pub(super) fn render(view: &View<'_>, motif: &Motif) -> String {
    let numbers = view.headings().into_iter().zip(view.numbers(motif));
    let numbers: String =
        numbers.map(|(name, number)| format!("<div><dt>{name}</dt><dd>{}</dd></div>", escape(&number))).collect();
    let parts = motif.bits;
    let [dimensions, pattern, template, instances] =
        [parts.dimensions, parts.pattern, parts.template, parts.instances].map(bits);
    let text = copyable(&view.lines(&motif.triples).join("\n"), "pattern");
    let code =
        format!("<p>Bits: dimensions {dimensions}, pattern {pattern}, template {template}, instances {instances}.</p>");
    let details = [
        ("Pattern".to_owned(), text + &code),
        ("Examples".to_owned(), examples(view, motif)),
        (plural(motif.variants.as_ref().map_or(0, Vec::len) as u64, "variant"), variants(view, motif)),
        ("SPARQL".to_owned(), copyable(&sparql::query(view, motif), "query")),
    ];
    let details = details.iter().filter(|(_, body)| !body.is_empty());
    let details: String =
        details.map(|(name, body)| format!("<details><summary>{name}</summary>{body}</details>\n")).collect();
    format!(
        r#"<article id="motif-{rank}" data-rank="{rank}" data-gain="{gain:.4}" data-log-factor="{log_factor:.4}" data-covers="{covered}" data-instances="{instances}" data-frequency="{frequency}" data-triples="{triples}">
<h2><b>{rank}</b> {gist}</h2>
<dl>{numbers}</dl>
<figure>
{drawing}</figure>
{variables}<div class="more">
{details}<button type="button" class="save">Save SVG</button>
</div>
</article>
"#,
        rank = motif.rank,
        gain = motif.gain.unwrap_or(0.0),
        log_factor = motif.log_factor,
        covered = motif.covered_triples,
        instances = motif.instances,
        frequency = motif.frequency,
        triples = motif.triples.len(),
        gist = escape(&gist(view, motif)),
        drawing = drawing::draw(view, motif),
        variables = variables(view, motif),
    )
}

fn copyable(text: &str, what: &str) -> String {
    format!("<button type=\"button\" class=\"copy\">Copy {what}</button><pre>{}</pre>", escape(text))
}

/// Shortened, with more of it shown on hovering.
fn term(view: &View<'_>, term: &str, limit: usize) -> String {
    format!("<code title=\"{}\">{}</code>", escape(&excerpt(term, 300)), escape(&view.label(term, limit)))
}

fn variables(view: &View<'_>, motif: &Motif) -> String {
    let row = |(name, values, _): (&str, &crate::result::VariableValues, bool)| {
        // Where no value stands out, one is enough to show what kind they are.
        let notable = values
            .commonest
            .iter()
            .take(3)
            .filter(|value| value.count > 1 && value.count.saturating_mul(20) >= motif.instances)
            .count();
        let shown = values.commonest.iter().take(notable.max(1)).map(|value| {
            format!(
                "<span>{} <small>{}</small></span>",
                term(view, &value.term, 36),
                escape(&percent(value.count, motif.instances))
            )
        });
        format!(
            "<tr><th>{}</th><td>{}</td><td>{}</td></tr>\n",
            escape(name),
            count(values.distinct),
            shown.collect::<Vec<_>>().join(" ")
        )
    };
    let rows: String =
        view.variables(motif).into_iter().filter(|(_, values, _)| values.distinct > 0).map(row).collect();
    if rows.is_empty() {
        return rows;
    }
    format!("<table class=\"values\">\n<tr><th></th><th>distinct</th><th>commonest values</th></tr>\n{rows}</table>\n")
}

fn examples(view: &View<'_>, motif: &Motif) -> String {
    let row = |(name, ..): (&str, _, _)| {
        let cells = motif
            .examples
            .iter()
            .filter_map(|example| example.get(name))
            .map(|value| format!("<td>{}</td>", term(view, value, 48)));
        format!("<tr><th>{}</th>{}</tr>\n", escape(name), cells.collect::<String>())
    };
    let rows: String = view.variables(motif).into_iter().filter(|_| !motif.examples.is_empty()).map(row).collect();
    if rows.is_empty() { rows } else { format!("<table>\n{rows}</table>") }
}

fn variants(view: &View<'_>, motif: &Motif) -> String {
    let variants = motif.variants.iter().flatten();
    variants
        .map(|variant| {
            format!(
                "<p>Log-factor {}</p><pre>{}</pre>",
                bits(variant.log_factor),
                escape(&view.lines(&variant.triples).join("\n"))
            )
        })
        .collect()
}
