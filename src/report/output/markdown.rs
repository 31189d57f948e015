//! A diff as Markdown, for release notes and pull requests.

use super::diff::DiffView;
use super::view::{View, count};
use crate::base::sort::Arrange;
use crate::base::term::{has_blank, printable};
use crate::report::result::{Change, ChangeKind, CountChange, Diff};

/// A longer list of nodes that came, went or were renamed is folded.
const MOST_UNFOLDED: usize = 12;
/// The nodes that are listed for any other row. More would soon outgrow a comment on a pull request.
const MOST_EDITED: usize = 25;
const LONGEST_TERM: usize = 120;

/// All text from the graph stands in code spans, where nothing is markup, a mention or a link.
pub(super) fn render(view: &View<'_>, diff: &Diff) -> String {
    let shown = DiffView::new(view, diff, code_span);
    let mut blocks = vec![heading(view, diff), shown.totals()];
    blocks.extend(shown.notes().into_iter().map(|note| format!("> {note}")));
    let count_line = |change: &CountChange| {
        let [old, new, difference, what] = shown.count_cells(change);
        format!("- The {what}: {old} → {new} ({difference})")
    };
    blocks.push(diff.counts.iter().map(count_line).collect::<Vec<_>>().join("\n"));

    let mut items = Vec::new();
    for (rank, change) in (1..).zip(&diff.changes) {
        let marker = format!("{rank}. ");
        items.push(format!(
            "{marker}**−{} +{}** {}",
            count(change.removed),
            count(change.added),
            shown.words.sentence(change)
        ));
        let mut details = listed_nodes(&shown, change);
        if details.is_empty() || !is_about_whole_nodes(change) {
            let triples = shown.first_lines(change).into_iter().map(|line| format!("{} {}", line.sign(), line.triple));
            details.splice(..0, triples.map(|triple| format!("- {}", code_span(&triple))));
        }
        let indent = " ".repeat(marker.len());
        items.extend(details.into_iter().map(|line| if line.is_empty() { line } else { format!("{indent}{line}") }));
    }
    blocks.push(items.join("\n"));
    let prefixes = view.prefixes.used_by(shown.shown_terms().chain(diff.changes.iter().flat_map(listed_terms)));
    let prefixes: Vec<String> = prefixes.iter().map(|(name, iri)| code_span(&format!("{name}: <{iri}>"))).collect();
    if !prefixes.is_empty() {
        blocks.push(format!("Prefixes: {}", prefixes.join(", ")));
    }
    blocks.retain(|block| !block.is_empty());
    blocks.join("\n\n") + "\n"
}

/// Without the folders of the machine that it was made on.
fn heading(view: &View<'_>, diff: &Diff) -> String {
    let [old, new] = [&diff.old_graph, &view.report.graph].map(|graph| code_span(&graph.short_name()));
    if old == new { format!("## Changes to {new}") } else { format!("## Changes from {old} to {new}") }
}

fn is_about_whole_nodes(change: &Change) -> bool {
    matches!(
        change.kind,
        ChangeKind::AddedNodes | ChangeKind::RemovedNodes | ChangeKind::RenamedNodes | ChangeKind::RewrittenNodes
    )
}

fn listed_terms(change: &Change) -> impl Iterator<Item = &String> {
    change.nodes.listed.iter().chain(&change.nodes.formerly)
}

/// The lines that list the nodes of a row by their labels. A sentence names one or two itself.
fn listed_nodes(shown: &DiffView<'_>, change: &Change) -> Vec<String> {
    let nodes = &change.nodes;
    let is_of_a_term =
        matches!(change.kind, ChangeKind::MovedNamespace | ChangeKind::RenamedPredicate | ChangeKind::RenamedClass);
    if is_of_a_term
        || change.kind == ChangeKind::RespacedValues
        || !is_about_whole_nodes(change) && nodes.listed.len() <= 2
    {
        return Vec::new();
    }
    let term = |node: &String| code_span(&shown.view.abridged(node, LONGEST_TERM));
    let item = |(place, node): (usize, &String)| {
        let label = shown.view.report.labels.get(node).map(|label| code_span(label) + ": ").unwrap_or_default();
        let former = nodes.formerly.get(place).map(|old| term(old) + " → ").unwrap_or_default();
        format!("- {label}{former}{}", term(node))
    };
    let most = if is_about_whole_nodes(change) { usize::MAX } else { MOST_EDITED };
    let named = nodes.listed.iter().enumerate().filter(|(_, node)| !has_blank(node));
    let mut items: Vec<String> = named.clone().take(most).map(item).collect();
    items.arrange_by_key(|item| item.to_lowercase().replace('`', " "));
    let is_cut = !nodes.is_whole || named.count() > most;
    if items.is_empty() || is_about_whole_nodes(change) && items.len() <= MOST_UNFOLDED {
        return items;
    }
    let summary = if is_cut { format!("The first {}", items.len()) } else { shown.list_heading(nodes, "node") };
    let opening = vec![String::new(), format!("<details><summary>{summary}</summary>"), String::new()];
    [opening, items, vec![String::new(), "</details>".to_owned(), String::new()]].concat()
}

/// Between more backticks than it has in a row.
fn code_span(text: &str) -> String {
    let text = printable(text);
    let longest_run = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let (fence, padding) = ("`".repeat(longest_run + 1), if longest_run > 0 || text.is_empty() { " " } else { "" });
    format!("{fence}{padding}{text}{padding}{fence}")
}
