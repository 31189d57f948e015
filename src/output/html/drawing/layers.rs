//! Puts the nodes of a drawing in columns, and orders each column so that few edges cross (after Sugiyama).
//!
//! Nodes go in the even columns. An edge has an item of its own in each column between its ends, and one holds its label.

use super::Measures;
use crate::random::{Rng, RngExt, SliceRandom, seeded};

const ATTEMPTS: u64 = 24;

pub(super) struct Layers {
    /// The items of each column from the top. The first items are the nodes.
    pub columns: Vec<Vec<usize>>,
    pub column_of: Vec<usize>,
    /// The items that each edge passes, from left to right. A self-loop has its node and one more.
    pub chains: Vec<Vec<usize>>,
    pub neighbours: Vec<Vec<usize>>,
}

pub(super) fn arrange(measures: &Measures) -> Layers {
    let attempt = |number: u64| {
        let mut rng = seeded(0, number);
        let (layers, cost) = assign(measures, &mut rng);
        let mut arranged = Layers::new(measures, &layers);
        (cost + 1.5 * arranged.untangle(&mut rng) as f64, arranged)
    };
    (1..ATTEMPTS).map(attempt).fold(attempt(0), |best, next| if next.0 < best.0 { next } else { best }).1
}

/// Long edges, many columns, tall columns and arrows to the left all count against a choice of layers.
fn cost(measures: &Measures, layers: &[i32]) -> f64 {
    let (low, high) = (layers.iter().min().copied().unwrap_or(0), layers.iter().max().copied().unwrap_or(0));
    let spans = || measures.ends.iter().filter(|[from, to]| from != to).map(|&[from, to]| (layers[from], layers[to]));
    let edges: f64 =
        spans()
            .map(|(from, to)| {
                if from == to { 100.0 } else { 1.5 * f64::from((from - to).abs()) + if to < from { 0.3 } else { 0.0 } }
            })
            .sum();
    let tallest =
        (low..high).map(|gap| spans().filter(|&(a, b)| a.min(b) <= gap && gap < a.max(b)).count()).max().unwrap_or(0);
    let gaps = f64::from(high - low);
    edges + 0.55 * gaps * gaps + 0.45 * tallest as f64
}

/// A layer for each node, from 0, such that no edge stays within one.
fn assign(measures: &Measures, rng: &mut Rng) -> (Vec<i32>, f64) {
    let mut layers: Vec<i32> = (0..measures.nodes.len() as i32).collect();
    layers.shuffle(rng);
    let mut best = cost(measures, &layers);
    for _ in 0..30 * measures.ends.len() {
        let mut ends = measures.ends[rng.random_range(0..measures.ends.len())];
        ends.shuffle(rng);
        let before = layers[ends[0]];
        layers[ends[0]] = layers[ends[1]] + [-2, -1, -1, 1, 1, 2][rng.random_range(0..6)];
        let is_proper = measures.ends.iter().all(|&[from, to]| from == to || layers[from] != layers[to]);
        match is_proper.then(|| cost(measures, &layers)).filter(|&now| now <= best) {
            Some(now) => best = now,
            None => layers[ends[0]] = before,
        }
    }
    let mut used = layers.clone();
    used.sort_unstable();
    used.dedup();
    (layers.iter().map(|layer| used.partition_point(|other| other < layer) as i32).collect(), best)
}

impl Layers {
    fn new(measures: &Measures, layers: &[i32]) -> Self {
        let mut column_of: Vec<usize> = layers.iter().map(|&layer| 2 * layer as usize).collect();
        let mut chains = Vec::new();
        for &[from, to] in &measures.ends {
            let (left, right) = if column_of[from] <= column_of[to] { (from, to) } else { (to, from) };
            let mut chain = vec![left];
            for column in column_of[left] + 1..column_of[right].max(column_of[left] + 2) {
                chain.push(column_of.len());
                column_of.push(column);
            }
            chain.extend((left != right).then_some(right));
            chains.push(chain);
        }
        let mut columns = vec![Vec::new(); column_of.iter().max().map_or(0, |last| last + 1)];
        column_of.iter().enumerate().for_each(|(item, &column)| columns[column].push(item));
        let mut neighbours = vec![Vec::new(); column_of.len()];
        for pair in chains.iter().flat_map(|chain| chain.windows(2)) {
            neighbours[pair[0]].push(pair[1]);
            neighbours[pair[1]].push(pair[0]);
        }
        Self { columns, column_of, chains, neighbours }
    }

    fn places(&self) -> Vec<usize> {
        let mut places = vec![0; self.column_of.len()];
        self.columns
            .iter()
            .flat_map(|column| column.iter().enumerate())
            .for_each(|(place, &item)| places[item] = place);
        places
    }

    /// Sorts each column by where its items' neighbours are, sweeping to and fro. Returns the crossings that are left.
    fn untangle(&mut self, rng: &mut Rng) -> usize {
        self.columns.iter_mut().step_by(2).for_each(|column| column.shuffle(rng));
        let last = self.columns.len() - 1;
        for sweep in 0..5 {
            for step in 1..=last {
                let (column, fixed) = if sweep % 2 == 0 { (step, step - 1) } else { (last - step, last - step + 1) };
                let places = self.places();
                let centre = |item: usize| {
                    let around: Vec<usize> = self.neighbours[item]
                        .iter()
                        .filter(|&&other| self.column_of[other] == fixed)
                        .map(|&other| places[other])
                        .collect();
                    let own = places[item] * 1000 * self.columns[fixed].len() / self.columns[column].len();
                    (1000 * around.iter().sum::<usize>()).checked_div(around.len()).unwrap_or(own)
                };
                let mut order = self.columns[column].clone();
                order.sort_by_cached_key(|&item| centre(item));
                self.columns[column] = order;
            }
        }
        let places = self.places();
        let segments: Vec<&[usize]> = self.chains.iter().flat_map(|chain| chain.windows(2)).collect();
        let crosses = |a: &[usize], b: &[usize]| {
            self.column_of[a[0]] == self.column_of[b[0]] && places[a[0]] < places[b[0]] && places[a[1]] > places[b[1]]
        };
        segments.iter().map(|a| segments.iter().filter(|b| crosses(a, b)).count()).sum()
    }
}
