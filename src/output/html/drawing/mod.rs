//! A motif as a small graph in SVG. Every label has a place of its own in the layout, so none can overlap.

mod layers;
mod narrow;
mod wide;

use super::escape;
use crate::output::view::{View, nodes_and_ends, percent};
use crate::result::Motif;
use crate::term::{self, is_literal, is_variable};
use unicode_width::UnicodeWidthStr;

/// The advance of a 12-pixel monospaced font, rounded up.
const CHARACTER: f64 = 7.3;
/// Where there is room, a drawing is shown this much larger than it is laid out.
const ZOOM: f64 = 1.2;
const NODE_HEIGHT: f64 = 28.0;
/// A drawing that is wider would be too small on a phone, so it gets an upright twin.
const PHONE_WIDTH: f64 = 400.0;

type Point = (f64, f64);

/// What a layout needs to know: the widths of the texts, and the ends of each edge.
struct Measures {
    nodes: Vec<f64>,
    labels: Vec<f64>,
    ends: Vec<[usize; 2]>,
}

/// Where everything goes.
#[derive(Default)]
struct Layout {
    size: Point,
    /// The top left corner and the size of each node.
    nodes: Vec<(Point, Point)>,
    edges: Vec<Route>,
}

struct Route {
    /// SVG path data.
    path: String,
    /// The tip of the arrow, and the unit vector that it points along.
    arrow: (Point, Point),
    /// The middle of the label's baseline.
    label: Point,
}

pub(super) fn draw(view: &View<'_>, motif: &Motif) -> String {
    let (terms, ends) = nodes_and_ends(&motif.triples);
    let names: Vec<String> = terms.iter().map(|term| view.label(term, 28)).collect();
    let labels: Vec<String> =
        motif.triples.iter().map(|[_, predicate, _]| edge_label(view, motif, predicate)).collect();
    let width = |text: &String| text.width() as f64 * CHARACTER;
    let measures = Measures {
        nodes: names.iter().map(|name| width(name) + 20.0).collect(),
        labels: labels.iter().map(width).collect(),
        ends,
    };

    let svg = |class: &str, layout: &Layout| {
        let (width, height) = layout.size;
        let mut text = format!(
            "<svg{class} role=\"img\" aria-label=\"Motif {}\" width=\"{:.0}\" height=\"{:.0}\" viewBox=\"0 0 {width:.0} {height:.0}\" \
             font-family=\"Menlo, Consolas, 'DejaVu Sans Mono', monospace\" font-size=\"12\" text-anchor=\"middle\">\n",
            motif.rank,
            width * ZOOM,
            height * ZOOM
        );
        for ((route, label), [_, predicate, _]) in layout.edges.iter().zip(&labels).zip(&motif.triples) {
            text += &edge(route, label, predicate);
        }
        for ((&place, name), term) in layout.nodes.iter().zip(&names).zip(&terms) {
            text += &node(place, name, term);
        }
        text + "</svg>\n"
    };
    let wide = wide::lay_out(&measures);
    if wide.size.0 <= PHONE_WIDTH {
        return svg("", &wide);
    }
    svg(" class=\"wide\"", &wide) + &svg(" class=\"narrow\"", &narrow::lay_out(&measures))
}

/// A relation variable is shown with its commonest value.
fn edge_label(view: &View<'_>, motif: &Motif, predicate: &str) -> String {
    let label = view.label(predicate, 28);
    match motif.variables.get(predicate).and_then(|values| values.commonest.first()) {
        Some(value) => {
            let local = term::as_iri(&value.term).map_or("", term::local_name);
            format!("{label}: {} {}", term::excerpt(local, 16), percent(value.count, motif.instances))
        }
        None => label,
    }
}

fn text((x, y): Point, colour: &str, label: &str) -> String {
    format!("<text x=\"{x:.1}\" y=\"{y:.1}\" fill=\"{colour}\">{}</text>", escape(label))
}

fn edge(route: &Route, label: &str, predicate: &str) -> String {
    let (line, ink, dashes) = match is_variable(predicate) {
        true => ("#2563b0", "#17457f", " stroke-dasharray=\"5 3\""),
        false => ("#6b7686", "#1c2430", ""),
    };
    let ((x, y), (dx, dy)) = route.arrow;
    let corner = |side: f64| format!("{:.1} {:.1}", x - 9.0 * dx + side * dy, y - 9.0 * dy - side * dx);
    format!(
        "<g><title>{}</title><path d=\"{}\" fill=\"none\" stroke=\"{line}\" stroke-width=\"1.3\"{dashes}/>\
         <path d=\"M{x:.1} {y:.1}L{}L{}Z\" fill=\"{line}\"/>{}</g>\n",
        escape(&term::excerpt(predicate, 300)),
        route.path,
        corner(3.6),
        corner(-3.6),
        text(route.label, ink, label),
    )
}

fn node(((x, y), (width, height)): (Point, Point), name: &str, term: &str) -> String {
    let (fill, line, ink, radius) = match (is_variable(term), is_literal(term)) {
        (true, _) => ("#e8f0fb", "#2563b0", "#17457f", 12),
        (_, true) => ("#fff4d9", "#d39a1e", "#6b4500", 0),
        _ => ("#34404f", "#34404f", "#ffffff", 4),
    };
    format!(
        "<g><title>{}</title><rect x=\"{x:.1}\" y=\"{y:.1}\" width=\"{width:.1}\" height=\"{height:.1}\" rx=\"{radius}\" \
         fill=\"{fill}\" stroke=\"{line}\" stroke-width=\"1.5\"/>{}</g>\n",
        escape(&term::excerpt(term, 300)),
        text((x + width / 2.0, y + height / 2.0 + 4.0), ink, name),
    )
}
