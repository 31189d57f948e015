//! The layout from left to right. Edges bend only in the gaps between columns, so they never run through a text.

use super::layers::{Layers, arrange};
use super::{Layout, Measures, NODE_HEIGHT, Point, Route};

const GAP: f64 = 38.0;
const MARGIN: f64 = 4.0;
/// Between the ends of two edges at one side of a node.
const PORT_SPACING: f64 = 9.0;
const LOOP_HEIGHT: f64 = 9.0;

pub(super) fn lay_out(measures: &Measures) -> Layout {
    let layers = arrange(measures);
    let Layers { columns, column_of, chains, .. } = &layers;
    let nodes = measures.nodes.len();
    let is_loop = |chain: &[usize]| chain.len() == 2;
    let label_item = |chain: &[usize]| chain[if is_loop(chain) { 1 } else { chain.len() - 2 }];

    // The room that each item needs: its width, and its height above and below its line.
    let mut widths = vec![0.0; column_of.len()];
    let mut extents: Vec<Point> = vec![(6.0, 6.0); column_of.len()];
    // For each node and side (left, right): the items that its edges go to. A loop is there twice.
    let mut ports: Vec<[Vec<usize>; 2]> = vec![Default::default(); nodes];
    for (chain, &width) in chains.iter().zip(&measures.labels) {
        widths[label_item(chain)] = width;
        extents[label_item(chain)] = (19.0, if is_loop(chain) { 9.0 + LOOP_HEIGHT } else { 9.0 });
        ports[chain[0]][1].push(chain[1]);
        if is_loop(chain) {
            ports[chain[0]][1].push(chain[1])
        } else {
            ports[chain[chain.len() - 1]][0].push(label_item(chain))
        }
    }
    let height = |node: usize| {
        NODE_HEIGHT.max(14.0 + PORT_SPACING * (ports[node][0].len().max(ports[node][1].len()) as f64 - 1.0))
    };
    for node in 0..nodes {
        (widths[node], extents[node]) = (measures.nodes[node], (height(node) / 2.0 + 4.0, height(node) / 2.0 + 4.0));
    }

    let mut spans: Vec<Point> = Vec::new();
    for column in columns {
        let left = spans.last().map_or(MARGIN, |span| span.1 + GAP);
        spans.push((left, left + column.iter().map(|&item| widths[item]).fold(0.0, f64::max)));
    }
    let heights = settle(&layers, &extents);
    // A node with edges on one side only stands next to them.
    let left_of = |node: usize| {
        let (left, right) = spans[column_of[node]];
        let lean = match ports[node].each_ref().map(Vec::is_empty) {
            [true, false] => 1.0,
            [false, true] => 0.0,
            _ => 0.5,
        };
        left + lean * (right - left - widths[node])
    };
    let port = |node: usize, side: usize, item: usize, nth: usize| {
        let all = &ports[node][side];
        let above = all.iter().filter(|&&other| heights[other] < heights[item]).count() + nth;
        (
            left_of(node) + side as f64 * widths[node],
            heights[node] + PORT_SPACING * (above as f64 - (all.len() - 1) as f64 / 2.0),
        )
    };
    let bend = |from: Point, to: Point| {
        format!("C{0:.1} {1:.1} {0:.1} {2:.1} {3:.1} {2:.1}", (from.0 + to.0) / 2.0, from.1, to.1, to.0)
    };

    let mut layout = Layout::default();
    for (chain, &[from, _]) in chains.iter().zip(&measures.ends) {
        let (first, labelled) = (chain[0], label_item(chain));
        let start = port(first, 1, chain[1], 0);
        // Bends keep clear of the nodes by the length of an arrowhead.
        let mut at = (spans[column_of[first]].1 + 9.0, start.1);
        let mut path = format!("M{:.1} {:.1}H{:.1}", start.0, start.1, at.0);
        for &item in chain[1..].iter().filter(|&&item| item >= nodes) {
            let (left, right) = spans[column_of[item]];
            path += &format!("{}H{right:.1}", bend(at, (left, heights[item])));
            at = (right, heights[item]);
        }
        let arrow = if is_loop(chain) {
            let (end, back) = (port(first, 1, labelled, 1), (spans[column_of[labelled]].0, at.1 + LOOP_HEIGHT));
            path += &format!("a{0} {0} 0 0 1 0 {LOOP_HEIGHT}H{1:.1}", LOOP_HEIGHT / 2.0, back.0);
            path += &format!("{}H{:.1}", bend(back, (spans[column_of[first]].1 + 9.0, end.1)), end.0);
            (end, (-1.0, 0.0))
        } else {
            let last = chain[chain.len() - 1];
            let end = port(last, 0, labelled, 0);
            path += &format!("{}H{:.1}", bend(at, (spans[column_of[last]].0 - 9.0, end.1)), end.0);
            if from == first { (end, (1.0, 0.0)) } else { (start, (-1.0, 0.0)) }
        };
        let (left, right) = spans[column_of[labelled]];
        layout.edges.push(Route { path, arrow, label: ((left + right) / 2.0, heights[labelled] - 5.0) });
    }
    layout.nodes = (0..nodes)
        .map(|node| ((left_of(node), heights[node] - height(node) / 2.0), (widths[node], height(node))))
        .collect();
    let bottom = heights.iter().zip(&extents).map(|(y, extent)| y + extent.1).fold(0.0, f64::max);
    layout.size = (spans[spans.len() - 1].1 + MARGIN + LOOP_HEIGHT / 2.0, bottom);
    layout
}

/// The height of each item's line: near its neighbours', as far as the others in its column leave room.
fn settle(layers: &Layers, extents: &[Point]) -> Vec<f64> {
    let mut heights = vec![0.0; extents.len()];
    for _ in 0..40 {
        for column in layers.columns.iter().chain(layers.columns.iter().rev()) {
            // Each item's offset in a tight stack. Runs that would overlap move as one, to their mean.
            let mut offsets: Vec<f64> = Vec::new();
            let mut runs: Vec<(f64, usize)> = Vec::new();
            for (place, &item) in column.iter().enumerate() {
                offsets.push(if place == 0 {
                    0.0
                } else {
                    offsets[place - 1] + extents[column[place - 1]].1 + extents[item].0
                });
                let around = &layers.neighbours[item];
                let mut run =
                    (around.iter().map(|&other| heights[other]).sum::<f64>() / around.len() as f64 - offsets[place], 1);
                while let Some(above) = runs.pop_if(|above| above.0 / above.1 as f64 > run.0 / run.1 as f64) {
                    run = (run.0 + above.0, run.1 + above.1);
                }
                runs.push(run);
            }
            let shifts = runs.iter().flat_map(|&(sum, items)| std::iter::repeat_n(sum / items as f64, items));
            column.iter().zip(offsets).zip(shifts).for_each(|((&item, offset), shift)| heights[item] = offset + shift);
        }
    }
    let top = heights.iter().zip(extents).map(|(y, extent)| y - extent.0).fold(f64::INFINITY, f64::min);
    heights.iter().map(|y| y - top).collect()
}
