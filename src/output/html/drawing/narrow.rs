//! The upright layout for phones: the nodes in one column, and each edge down a lane of its own on the left.
//!
//! An edge leaves the side of its upper node, and has a row for its label just above its lower node.

use super::{Layout, Measures, NODE_HEIGHT, Route};

const LANE: f64 = 11.0;
const ROW: f64 = 24.0;
const PORT_SPACING: f64 = 9.0;
const MARGIN: f64 = 4.0;

pub(super) fn lay_out(measures: &Measures) -> Layout {
    let order = depth_first(measures);
    let place = |node: usize| order.iter().take_while(|&&other| other != node).count();
    let spans: Vec<(usize, usize)> =
        measures.ends.iter().map(|&[a, b]| (place(a).min(place(b)), place(a).max(place(b)))).collect();

    // Short edges take the inner lanes. Of parallel ones, the first is innermost and has the highest row.
    let mut by_length: Vec<usize> = (0..spans.len()).collect();
    by_length.sort_by_key(|&edge| spans[edge].1 - spans[edge].0);
    let mut lanes = vec![0; spans.len()];
    for (done, &edge) in by_length.iter().enumerate() {
        let (top, bottom) = spans[edge];
        let meets = |other: usize| {
            spans[other] == spans[edge]
                || (spans[other].0 < bottom + usize::from(top == bottom)
                    && top < spans[other].1 + usize::from(spans[other].0 == spans[other].1))
        };
        lanes[edge] =
            by_length[..done].iter().filter(|&&other| meets(other)).map(|&other| lanes[other] + 1).max().unwrap_or(0);
    }
    let left = MARGIN + 14.0 + LANE * lanes.iter().max().copied().unwrap_or(0) as f64;
    let lane_x = |edge: usize| left - 14.0 - LANE * lanes[edge] as f64;
    let sorted_by_lane = |keep: &dyn Fn(usize) -> bool| {
        let mut edges: Vec<usize> = (0..spans.len()).filter(|&edge| keep(edge)).collect();
        edges.sort_by_key(|&edge| lanes[edge]);
        edges
    };

    let mut layout = Layout { nodes: vec![Default::default(); order.len()], ..Layout::default() };
    // For each edge: the height at which it leaves its upper node, its row, and where it meets the top of its lower node.
    let mut courses = vec![(0.0, 0.0, (0.0, 0.0)); spans.len()];
    let (mut y, mut right) = (0.0, 0.0f64);
    for (row, &node) in order.iter().enumerate() {
        let (arriving, leaving) =
            (sorted_by_lane(&|edge| spans[edge].1 == row), sorted_by_lane(&|edge| spans[edge].0 == row));
        let labels = arriving.iter().map(|&edge| measures.labels[edge] + 12.0).fold(0.0, f64::max);
        let top = y + ROW * arriving.len() as f64 + if arriving.is_empty() { MARGIN } else { 15.0 };
        for (nth, &edge) in arriving.iter().enumerate() {
            let x = left + labels + PORT_SPACING * (arriving.len() - 1 - nth) as f64;
            (courses[edge].1, courses[edge].2) = (y + ROW * (nth + 1) as f64, (x, top));
        }
        let ports = PORT_SPACING * arriving.len().saturating_sub(1) as f64;
        let size = (
            measures.nodes[node].max(ports + 28.0),
            NODE_HEIGHT.max(14.0 + PORT_SPACING * (leaving.len() as f64 - 1.0)),
        );
        let x = left.max(left + labels + ports + 14.0 - size.0);
        for (nth, &edge) in leaving.iter().enumerate() {
            courses[edge].0 = top + size.1 / 2.0 - PORT_SPACING * (nth as f64 - (leaving.len() - 1) as f64 / 2.0);
        }
        layout.nodes[node] = ((x, top), size);
        (y, right) = (top + size.1, right.max(x + size.0));
    }
    for (edge, &(exit, row, end)) in courses.iter().enumerate() {
        let upper = order[spans[edge].0];
        let (start, lane) = ((layout.nodes[upper].0.0, exit), lane_x(edge));
        let turn = 4.0f64.copysign(row - exit);
        let path = format!(
            "M{:.1} {exit:.1}H{:.1}q-4 0 -4 {turn}V{:.1}q0 {turn} 4 {turn}H{:.1}q4 0 4 4V{:.1}",
            start.0,
            lane + 4.0,
            row - turn,
            end.0 - 4.0,
            end.1
        );
        let arrow = if measures.ends[edge][0] == upper { (end, (0.0, 1.0)) } else { (start, (1.0, 0.0)) };
        layout.edges.push(Route { path, arrow, label: (left + 2.0 + measures.labels[edge] / 2.0, row - 5.0) });
    }
    layout.size = (right + MARGIN, y + MARGIN);
    layout
}

/// From the first node, with leaves before branches, which keeps edges short.
fn depth_first(measures: &Measures) -> Vec<usize> {
    let neighbours =
        |node: usize| measures.ends.iter().filter(move |ends| ends.contains(&node)).map(move |&[a, b]| a + b - node);
    let (mut order, mut stack) = (Vec::new(), (0..measures.nodes.len()).rev().collect::<Vec<usize>>());
    while let Some(node) = stack.pop() {
        if !order.contains(&node) {
            order.push(node);
            let mut next: Vec<usize> = neighbours(node).collect();
            next.sort_by_key(|&other| std::cmp::Reverse((neighbours(other).filter(|&far| far != node).count(), other)));
            stack.extend(next);
        }
    }
    order
}
