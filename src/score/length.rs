//! Follows the length of the code, roughly, as the matches of a pool are chosen and given up.
//!
//! The code sends sequences of numbers: the template's degrees, and how often each variable has each value. An instance
//! changes a few of their entries, and the bits of each change follow from the sequence's histogram.

use super::degrees::Sequence;
use super::place::{Place, Source};
use super::pool::{Pool, Row};
use crate::code::{Bin, reuse_saving, rough_log2};
use crate::graph::Store;
use foldhash::HashMap;

/// The signs with which an instance's effects are applied.
const ENTERS: i32 = 1;
const LEAVES: i32 = -1;

/// An entry of a sequence that the code sends.
struct Entry {
    /// The sequence's place in `Length::histograms`.
    histogram: u32,
    value: u32,
}

/// By how much one instance changes an entry.
#[derive(Clone, Copy, Default)]
struct Effect {
    entry: u32,
    amount: i32,
}

/// A place changes at most two degrees, and the uses of its value. Effects that it does not need have no amount.
type Effects = [Effect; 3];

pub(super) struct Length<'a> {
    pool: &'a Pool<'a>,
    entries: Vec<Entry>,
    /// How many entries have each value: for the three degree sequences, then for each variable.
    histograms: Vec<Vec<u32>>,
    /// For each cell of the pool, then for each constant of the pattern.
    effects: Vec<Effects>,
    instances: u32,
    /// The triples that no instance covers.
    template: u32,
}

impl<'a> Length<'a> {
    /// With no instance yet.
    pub fn new(store: &Store, pool: &'a Pool<'a>) -> Self {
        let places = Place::all(pool.pattern);
        let variables: Vec<&Place> = places.iter().filter(|place| matches!(place.source, Source::Column(_))).collect();
        let mut histograms: Vec<Vec<u32>> = store.degrees().iter().map(|bins| dense(bins)).collect();
        for place in &variables {
            let mut uses = vec![0; pool.len() + 2];
            uses[0] = place.range(store) as u32;
            histograms.push(uses);
        }

        let degree_entries = HashMap::with_capacity_and_hasher(pool.cells.len(), Default::default());
        let mut entries = EntryList { store, entries: Vec::new(), degree_entries };
        let mut effects = Vec::with_capacity(pool.cells.len() + places.len());
        for cell in &pool.cells {
            effects.push(entries.effects_of(variables[cell.column], cell.value));
        }
        for place in &places {
            if let Source::Constant(value) = place.source {
                effects.push(entries.effects_of(place, value));
            }
        }
        Self { pool, entries: entries.entries, histograms, effects, instances: 0, template: store.len() as u32 }
    }

    pub fn add(&mut self, row: Row) {
        self.count::<false>(row, ENTERS);
    }

    /// Like `add`, and returns the change in bits.
    pub fn add_priced(&mut self, row: Row) -> f32 {
        self.count::<true>(row, ENTERS)
    }

    pub fn remove(&mut self, row: Row) {
        self.count::<false>(row, LEAVES);
    }

    pub fn replace(&mut self, old: Row, new: Row) {
        self.trade::<false>(old, new);
    }

    /// Like `replace`, and returns the change in bits.
    pub fn replace_priced(&mut self, old: Row, new: Row) -> f32 {
        self.trade::<true>(old, new)
    }

    /// Only the cells that differ count. All leave before any enter, so that no degree is ever negative.
    fn trade<const PRICED: bool>(&mut self, old: Row, new: Row) -> f32 {
        let pairs = self.pool.cells_of(old).iter().zip(self.pool.cells_of(new));
        let differing = pairs.filter(|(old, new)| old != new);
        let mut leaving = 0.0;
        for (&old, _) in differing.clone() {
            leaving += self.apply::<PRICED>(old as usize, LEAVES);
        }
        let mut entering = 0.0;
        for (_, &new) in differing {
            entering += self.apply::<PRICED>(new as usize, ENTERS);
        }
        leaving + entering
    }

    /// Adds or removes a whole instance.
    fn count<const PRICED: bool>(&mut self, row: Row, sign: i32) -> f32 {
        let pattern = self.pool.pattern;
        let instances = self.instances.wrapping_add_signed(sign);
        let template = self.template.wrapping_add_signed(-sign * pattern.len() as i32);
        let order_bits = (pattern.width() as f32 - 1.0) * factorial_change(self.instances, instances)
            + 2.0 * factorial_change(self.template, template);
        self.instances = instances;
        self.template = template;

        let mut change = 0.0;
        for &cell in self.pool.cells_of(row) {
            change += self.apply::<PRICED>(cell as usize, sign);
        }
        for constant in self.pool.cells.len()..self.effects.len() {
            change += self.apply::<PRICED>(constant, sign);
        }
        change + order_bits
    }

    /// Applies the effects of a cell or constant. Returns the change in bits if `PRICED`; most calls only undo a trial,
    /// and need not know.
    #[inline]
    fn apply<const PRICED: bool>(&mut self, cell: usize, sign: i32) -> f32 {
        let mut change = 0.0;
        for effect in self.effects[cell] {
            if effect.amount == 0 {
                continue;
            }
            let entry = &mut self.entries[effect.entry as usize];
            let histogram = &mut self.histograms[entry.histogram as usize];
            let old = entry.value;
            let new = old.wrapping_add_signed(sign * effect.amount);
            entry.value = new;
            histogram[old as usize] -= 1;
            if PRICED {
                change += reuse_saving(histogram[old as usize]) - reuse_saving(histogram[new as usize]);
                change -= factorial_change(old, new);
            }
            histogram[new as usize] += 1;
        }
        change
    }
}

/// Makes the entries that a pool's matches touch.
struct EntryList<'a> {
    store: &'a Store,
    entries: Vec<Entry>,
    /// Several places may have one node, and must then share the entries of its degrees.
    degree_entries: HashMap<(Sequence, u32), u32>,
}

impl EntryList<'_> {
    /// The effects of an instance that has `value` at `place`.
    fn effects_of(&mut self, place: &Place, value: u32) -> Effects {
        let mut effects = Effects::default();
        let mut used = 0;
        for sequence in Sequence::ALL {
            let taken = place.takes(sequence);
            if taken > 0 {
                effects[used] = Effect { entry: self.degree_entry(sequence, value), amount: -(taken as i32) };
                used += 1;
            }
        }
        if let Source::Column(column) = place.source {
            self.entries.push(Entry { histogram: (Sequence::ALL.len() + column) as u32, value: 0 });
            effects[used] = Effect { entry: self.entries.len() as u32 - 1, amount: 1 };
        }
        effects
    }

    fn degree_entry(&mut self, sequence: Sequence, index: u32) -> u32 {
        *self.degree_entries.entry((sequence, index)).or_insert_with(|| {
            self.entries.push(Entry { histogram: sequence as u32, value: sequence.degree(self.store, index) });
            self.entries.len() as u32 - 1
        })
    }
}

/// A histogram with a count for every value up to its highest.
fn dense(bins: &[Bin]) -> Vec<u32> {
    let highest = bins.last().map_or(0, |bin| bin.value as usize);
    let mut counts = vec![0; highest + 1];
    for bin in bins {
        counts[bin.value as usize] = bin.count as u32;
    }
    counts
}

/// log new! - log old!, for two numbers that are close.
#[inline]
fn factorial_change(old: u32, new: u32) -> f32 {
    let factors: f32 = (old.min(new)..old.max(new)).map(|below| rough_log2(below as f32 + 1.0)).sum();
    if new > old { factors } else { -factors }
}
