//! One self-contained page: a chart, and a card with a drawing for each motif.

mod card;
mod drawing;

use super::view::{View, bits, percent};
use crate::result::Motif;

pub(super) fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;").replace('\'', "&#39;")
}

pub(super) fn render(view: &View<'_>) -> String {
    let report = view.report;
    let title = escape(&view.title());
    let notes: String = view.notes().iter().map(|note| format!("<p class=\"note\">{}</p>\n", escape(note))).collect();
    let body = if report.motifs.is_empty() {
        String::new()
    } else {
        let cards: String = report.motifs.iter().map(|motif| card::render(view, motif)).collect();
        format!("{}{}<main id=\"motifs\">\n{cards}</main>\n", chart(view), controls(view))
    };
    let prefixes: String = report
        .prefixes
        .iter()
        .map(|(name, namespace)| escape(&format!("PREFIX {name}: <{}>\n", crate::term::printable(namespace))))
        .collect();
    let settings = crate::term::printable(&serde_json::Value::from_iter(report.settings.clone()).to_string());
    format!(
        r#"<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}</title>
<style>
{style}</style>
</head>
<body>
<header>
<h1>{title}</h1>
<p class="sizes">{sizes}</p>
{notes}</header>
{body}<footer>
<p>A log-factor is the number of bits that a motif saves against a null model that knows only the degrees.
Frequency counts all matches; instances are matches that share no triple.</p>
<details><summary>Prefixes and settings</summary><pre>{prefixes}
{settings}</pre></details>
<p>Made by motive {version}. Graph fingerprint <code>{fingerprint}</code>.</p>
</footer>
<script>
{script}</script>
</body>
</html>
"#,
        style = include_str!("report.css"),
        script = include_str!("report.js"),
        sizes = escape(&view.sizes()),
        settings = escape(&settings),
        version = escape(&crate::term::excerpt(&report.version, 40)),
        fingerprint = escape(&crate::term::excerpt(&report.graph.fingerprint, 64)),
    )
}

/// The distinct predicates and constants of a motif: enough to recognise it by.
fn gist(view: &View<'_>, motif: &Motif) -> String {
    let mut words: Vec<String> = Vec::new();
    for [_, predicate, object] in &motif.triples {
        let values = motif.variables.get(predicate).and_then(|values| values.commonest.first());
        let named = if predicate == crate::term::RDF_TYPE && !crate::term::is_variable(object) {
            object
        } else {
            values.map_or(predicate, |value| &value.term)
        };
        let local = crate::term::as_iri(named).map(crate::term::local_name).filter(|local| !local.is_empty());
        let word = local.map_or_else(|| view.label(named, 30), |local| crate::term::excerpt(local, 30))
            + if values.is_some() { "…" } else { "" };
        if !words.contains(&word) {
            words.push(word);
        }
    }
    words.join(" · ")
}

/// Bars of log-factors, or for a summary of the triples that each motif covers.
fn chart(view: &View<'_>) -> String {
    let report = view.report;
    let mut bars: Vec<(String, &str, f64, String)> = Vec::new();
    for motif in &report.motifs {
        let name = format!("<a href=\"#motif-{0}\"><b>{0}</b> {1}</a>", motif.rank, escape(&gist(view, motif)));
        bars.push(match view.is_summary() {
            true => (name, "", motif.covered_triples as f64, percent(motif.covered_triples, report.graph.triples)),
            false => {
                (name, if motif.log_factor > 0.0 { "" } else { " negative" }, motif.log_factor, bits(motif.log_factor))
            }
        });
    }
    if let Some(totals) = &report.summary {
        let rest = report.graph.triples.saturating_sub(totals.covered_triples);
        bars.push((
            "<span><b></b> not covered</span>".to_owned(),
            " rest",
            rest as f64,
            percent(rest, report.graph.triples),
        ));
    }
    let (low, high) = bars.iter().fold((0.0f64, 0.0f64), |(low, high), bar| (low.min(bar.2), high.max(bar.2)));
    let scale = 100.0 / (high - low).max(f64::MIN_POSITIVE);
    let rows = bars.iter().map(|(name, class, value, shown)| {
        let (left, width) = ((value.min(0.0) - low) * scale, value.abs() * scale);
        let bar = format!("<i class=\"bar{class}\" style=\"margin-left:{left:.1}%;width:{width:.1}%\"></i>");
        format!("<li>{name}<span>{bar}</span><span class=\"value\">{}</span></li>\n", escape(shown))
    });
    let heading = if view.is_summary() {
        "Share of the triples that each motif covers"
    } else {
        "Log-factor: the bits that each pattern saves"
    };
    format!("<section class=\"chart\">\n<h2>{heading}</h2>\n<ol>\n{}</ol>\n</section>\n", rows.collect::<String>())
}

fn controls(view: &View<'_>) -> String {
    let keys = ["rank"].into_iter().chain(view.headings()).chain(["triples"]);
    let buttons: String = keys
        .map(|key| {
            format!("<button type=\"button\" data-sort=\"{key}\" aria-pressed=\"{}\">{key}</button>", key == "rank")
        })
        .collect();
    format!(
        r#"<nav>
<input id="filter" type="search" placeholder="Filter by term" aria-label="Filter by term">
<span class="sorts">Sort by {buttons}</span>
<output id="shown"></output>
</nav>
<p class="legend"><span class="variable">?variable</span> <span class="constant">constant</span> <span class="literal">&quot;literal&quot;</span> <span class="free">any predicate</span></p>
"#
    )
}
