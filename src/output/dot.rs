//! Graphviz: one graph, with a cluster for each motif.

use super::view::{View, nodes_and_ends};
use crate::term::{is_literal, is_variable};

const LABEL_LENGTH: usize = 60;

/// Graphviz reads both backslash escapes and HTML entities in a label.
fn quote(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;").replace('\n', "\\n"))
}

pub(super) fn render(view: &View<'_>) -> String {
    let heading = [vec![view.title()], view.notes()].concat().join("\n");
    let mut lines = vec![
        "digraph motifs {".to_owned(),
        format!("  graph [label={}, labelloc=t, rankdir=LR, fontname=Helvetica];", quote(&heading)),
        "  node [fontname=Helvetica, fontsize=11];".to_owned(),
        "  edge [fontname=Helvetica, fontsize=10];".to_owned(),
    ];
    // Graphviz stacks clusters from the bottom up.
    for (number, motif) in view.report.motifs.iter().enumerate().rev().map(|(place, motif)| (place + 1, motif)) {
        let label = |term: &str| quote(&view.label(term, LABEL_LENGTH));
        lines.push(format!("  subgraph cluster_{number} {{"));
        lines.push(format!("    graph [label={}, fontsize=11, color=gray];", quote(&view.caption(motif))));
        let (nodes, ends) = nodes_and_ends(&motif.triples);
        for (node, term) in nodes.into_iter().enumerate() {
            let look = match (is_variable(term), is_literal(term)) {
                (true, _) => "shape=ellipse",
                (_, true) => "shape=note",
                _ => "shape=box, style=filled, fillcolor=lightgray",
            };
            lines.push(format!("    m{number}_{node} [label={}, {look}];", label(term)));
        }
        for ([from, to], [_, predicate, _]) in ends.into_iter().zip(&motif.triples) {
            let look = if is_variable(predicate) { ", style=dashed" } else { "" };
            lines.push(format!("    m{number}_{from} -> m{number}_{to} [label={}{look}];", label(predicate)));
        }
        lines.push("  }".to_owned());
    }
    lines.join("\n") + "\n}\n"
}
