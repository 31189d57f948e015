//! Listed matches that may overlap, and greedy ways to choose instances from them.

use crate::bitset::BitSet;
use crate::code::log2;
use crate::graph::Store;
use crate::matcher::Instances;
use crate::pattern::Pattern;

/// A pool of so many matches is worked on by two threads.
const LARGE: usize = 100_000;

/// A variable with one of its values.
pub(super) struct Cell {
    pub column: usize,
    pub value: u32,
    /// The number of matches that have it.
    matches: u32,
}

pub(super) struct Pool<'a> {
    pub pattern: &'a Pattern,
    pub matches: Instances,
    pub cells: Vec<Cell>,
    /// The cell of each match in each column.
    rows: Vec<u32>,
    /// The triples of each match, numbered among those of the pool, so that work on it needs no room for the others.
    slots: Vec<u32>,
    pub slot_count: usize,
}

impl<'a> Pool<'a> {
    pub fn new(store: &Store, pattern: &'a Pattern, matches: Instances) -> Self {
        let width = pattern.width();
        let mut cells: Vec<Cell> = Vec::new();
        let mut rows = vec![0; matches.len() * width];
        // One more than the cell of each value; entries from earlier columns are recognised by being too low.
        let mut latest = vec![0u32; store.node_range().max(store.relation_count())];
        for column in 0..width {
            let earlier = cells.len() as u32;
            for (row, value) in matches.column(column).enumerate() {
                let cell = &mut latest[value as usize];
                if *cell <= earlier {
                    cells.push(Cell { column, value, matches: 0 });
                    *cell = cells.len() as u32;
                }
                cells[*cell as usize - 1].matches += 1;
                rows[row * width + column] = *cell - 1;
            }
        }
        drop(latest);
        let (slots, slot_count) = BitSet::ranks(store.len(), matches.covered());
        Self { pattern, matches, cells, rows, slots, slot_count }
    }

    #[inline]
    pub fn slots(&self, row: u32) -> &[u32] {
        &self.slots[row as usize * self.pattern.len()..][..self.pattern.len()]
    }

    pub fn len(&self) -> usize {
        self.matches.len()
    }

    #[inline]
    pub fn row(&self, row: u32) -> &[u32] {
        let width = self.pattern.width();
        &self.rows[row as usize * width..][..width]
    }

    /// Two pieces of work on this pool, side by side if it is large.
    pub fn both<A: Send, B: Send>(&self, a: impl FnOnce() -> A + Send, b: impl FnOnce() -> B + Send) -> (A, B) {
        if self.len() < LARGE { (a(), b()) } else { rayon::join(a, b) }
    }

    /// The greedy choices in some orders that tend to concentrate each variable on few values, which is what the code
    /// rewards. The first is the matcher's order, and no choice comes twice.
    pub fn starts(&self) -> Vec<Vec<u32>> {
        let sorted_by = |key: &dyn Fn(u32) -> u32| {
            let mut keyed: Vec<u64> =
                (0..self.len() as u32).map(|row| u64::from(key(row)) << 32 | u64::from(row)).collect();
            keyed.sort_unstable();
            keyed.into_iter().map(|entry| entry as u32).collect::<Vec<u32>>()
        };
        let commonness = |row: u32| {
            let counts = self.row(row).iter().map(|&cell| log2(u64::from(self.cells[cell as usize].matches)));
            (counts.sum::<f64>() * 1024.0) as u32
        };
        let by_commonness = || {
            let rarest_first = sorted_by(&commonness);
            vec![self.greedy(rarest_first.iter().rev().copied()), self.greedy(rarest_first)]
        };
        let by_value = || {
            let columns = [0, usize::from(self.pattern.node_variables()).saturating_sub(1)];
            let orders = columns.map(|column| sorted_by(&|row| self.matches.values(row as usize)[column]));
            (self.greedy(0..self.len() as u32), orders.map(|order| self.greedy(order)))
        };
        let (by_commonness, (first, by_value)) = self.both(by_commonness, by_value);
        let (mut starts, mut seen) = (Vec::new(), Vec::new());
        for rows in [first].into_iter().chain(by_commonness).chain(by_value) {
            let set = BitSet::of(self.len(), &rows);
            if !seen.contains(&set) {
                seen.push(set);
                starts.push(rows);
            }
        }
        starts
    }

    /// Takes each match in turn that overlaps none taken before.
    fn greedy(&self, order: impl IntoIterator<Item = u32>) -> Vec<u32> {
        let mut used = BitSet::new(self.slot_count);
        let take = |&row: &u32| {
            let triples = self.slots(row);
            let free = !triples.iter().any(|&triple| used.contains(triple));
            if free {
                used.insert_all(triples);
            }
            free
        };
        order.into_iter().filter(take).collect()
    }

    pub fn select(&self, rows: &[u32]) -> Instances {
        let mut instances = Instances::new(self.pattern);
        for &row in rows {
            instances.push(self.matches.values(row as usize), self.matches.triples(row as usize));
        }
        instances
    }
}
