//! Local search over a choice of instances.
//!
//! A listed match that overlaps just one chosen instance can take its place, and two such matches that do not overlap
//! each other can take it together. Each pass tries those trades for every instance, and makes the one that shortens the
//! code most. The invariant is that `owners` names the one chosen row of each triple, so the chosen rows never overlap,
//! and that `Length` holds exactly their histograms. Its changes in bits are estimates; the caller scores the outcome.

use super::pool::Pool;
use super::tally::{Place, Source, degree};
use crate::code::{reuse_saving, rough_log2};
use crate::graph::Store;
use foldhash::HashMap;

const MOST_PASSES: usize = 6;
/// A pass that promises less than this for each instance is not made. One contest in `PROBE` is held to find out.
const WORTHWHILE_BITS: f32 = 0.05;
const PROBE: usize = 8;
/// A smaller pool always gets one whole pass.
const SMALL_POOL: usize = 10_000;
/// The most challengers that one instance meets in a pass.
const MOST_CHALLENGERS: usize = 12;
const NOBODY: u32 = u32::MAX;

/// Improves on `start`. No match of the pool can be added to the rows that are returned.
pub(super) fn polish(pool: &Pool<'_>, length: Length, start: &[u32]) -> Vec<u32> {
    let mut choice = Selection { pool, owners: vec![NOBODY; pool.slot_count], length };
    for &row in start {
        choice.take(row);
    }
    let mut challenges = choice.challenges();
    for pass in 0..MOST_PASSES {
        let mut hold = |probe: bool| -> f32 {
            let contests = challenges.chunk_by(|a, b| a.0 == b.0).enumerate();
            contests.filter(|(place, _)| (place % PROBE == pass) == probe).map(|(_, group)| choice.contest(group)).sum()
        };
        let enough = WORTHWHILE_BITS * start.len() as f32;
        let mut saved = hold(true);
        if saved * PROBE as f32 > enough || (pass == 0 && pool.len() < SMALL_POOL) {
            saved += hold(false);
        }
        challenges = choice.challenges();
        if saved <= enough / 2.0 {
            break;
        }
    }
    (0..pool.len() as u32).filter(|&row| choice.owners[choice.triples(row)[0] as usize] == row).collect()
}

struct Selection<'a> {
    pool: &'a Pool<'a>,
    /// The chosen row that has each triple.
    owners: Vec<u32>,
    length: Length,
}

impl<'a> Selection<'a> {
    fn triples(&self, row: u32) -> &'a [u32] {
        self.pool.slots(row)
    }

    fn set_owner(&mut self, row: u32, owner: u32) {
        for &triple in self.triples(row) {
            self.owners[triple as usize] = owner;
        }
    }

    fn take(&mut self, row: u32) {
        self.set_owner(row, row);
        self.length.count::<false>(self.pool.row(row), 1);
    }

    /// The one chosen row that `row` overlaps, `NOBODY` if there is none, and `None` if there are several.
    fn blocker(&self, row: u32) -> Option<u32> {
        let mut owners =
            self.triples(row).iter().map(|&triple| self.owners[triple as usize]).filter(|&owner| owner != NOBODY);
        let first = owners.next().unwrap_or(NOBODY);
        owners.all(|owner| owner == first).then_some(first)
    }

    /// Takes the matches that are free, and pairs each chosen row with those that only it keeps out.
    fn challenges(&mut self) -> Vec<(u32, u32)> {
        let mut challenges = Vec::new();
        for row in 0..self.pool.len() as u32 {
            match self.blocker(row) {
                Some(NOBODY) => self.take(row),
                Some(holder) if holder != row => challenges.push((holder, row)),
                _ => {}
            }
        }
        challenges.sort_unstable_by_key(|&(holder, row)| u64::from(holder) << 32 | u64::from(row));
        challenges
    }

    /// Lets the challengers of one row try for its place. Returns the bits saved.
    fn contest(&mut self, challenges: &[(u32, u32)]) -> f32 {
        let (pool, holder) = (self.pool, challenges[0].0);
        let mut rows = [0; MOST_CHALLENGERS];
        let mut count = 0;
        for i in crate::random::spread(challenges.len(), MOST_CHALLENGERS) {
            if self.blocker(challenges[i].1) == Some(holder) {
                rows[count] = challenges[i].1;
                count += 1;
            }
        }
        let rows = &rows[..count];
        // A tie is taken, since it may free a triple that another match needs.
        let mut best = (1e-4, holder, None);
        for (i, &row) in rows.iter().enumerate() {
            let change = self.length.trade::<true>(pool.row(holder), pool.row(row));
            if change < best.0 {
                best = (change, row, None);
            }
            let apart = |other: &&u32| !self.triples(**other).iter().any(|triple| self.triples(row).contains(triple));
            if let Some(&second) = rows[i + 1..].iter().find(apart) {
                let both = change + self.length.count::<true>(pool.row(second), 1);
                self.length.count::<false>(pool.row(second), -1);
                if both < best.0 {
                    best = (both, row, Some(second));
                }
            }
            self.length.trade::<false>(pool.row(row), pool.row(holder));
        }
        let (change, winner, second) = best;
        self.length.trade::<false>(pool.row(holder), pool.row(winner));
        self.set_owner(holder, NOBODY);
        self.set_owner(winner, winner);
        second.into_iter().for_each(|row| self.take(row));
        -change
    }
}

/// log new! - log old!, for two numbers that are close.
#[inline]
fn factorial_change(old: u32, new: u32) -> f32 {
    let factors: f32 = (old.min(new)..old.max(new)).map(|below| rough_log2(below as f32 + 1.0)).sum();
    if new > old { factors } else { -factors }
}

/// An entry of a sequence that the code sends: a degree in the template, or the uses of a variable's value.
struct Entry {
    histogram: u32,
    value: u32,
}

/// An entry, and by how much one instance changes it. Unused ones change it by nothing.
type Effects = [(u32, i32); 3];

/// Follows the length of the code as instances come and go.
pub(super) struct Length {
    entries: Vec<Entry>,
    /// How many entries have each value: for the three degree sequences, then for each variable.
    histograms: Vec<Vec<u32>>,
    /// For each cell of the pool, then for each constant of the pattern.
    effects: Vec<Effects>,
    first_constant: usize,
    instances: u32,
    template: u32,
    pattern_triples: i32,
}

impl Length {
    /// With no instance yet.
    pub fn new(store: &Store, pool: &Pool<'_>) -> Self {
        let places = Place::all(pool.pattern);
        let is_variable = |place: &&Place| matches!(place.source, Source::Column(_));
        let variables: Vec<&Place> = places.iter().filter(is_variable).collect();
        let mut histograms: Vec<Vec<u32>> = Vec::new();
        for bins in store.degrees() {
            let mut dense = vec![0; bins.last().map_or(0, |bin| bin.value as usize) + 1];
            bins.iter().for_each(|bin| dense[bin.value as usize] = bin.count as u32);
            histograms.push(dense);
        }
        for place in &variables {
            let mut dense = vec![0; pool.len() + 2];
            dense[0] = place.range(store) as u32;
            histograms.push(dense);
        }

        let mut entries: Vec<Entry> = Vec::new();
        let mut degrees: HashMap<(u8, u32), u32> =
            HashMap::with_capacity_and_hasher(pool.cells.len(), Default::default());
        let mut effects_of = |place: &Place, value: u32| {
            let mut add = |histogram: usize, value: u32| {
                entries.push(Entry { histogram: histogram as u32, value });
                entries.len() as u32 - 1
            };
            let mut effects: Effects = [(0, 0); 3];
            if let Source::Column(column) = place.source {
                effects[2] = (add(3 + column, 0), 1);
            }
            for (sequence, amount) in place.takes.into_iter().enumerate().filter(|&(_, amount)| amount > 0) {
                let entry = degrees
                    .entry((sequence as u8, value))
                    .or_insert_with(|| add(sequence, degree(store, sequence, value)));
                effects[sequence % 2] = (*entry, -(amount as i32));
            }
            effects
        };
        let mut effects: Vec<Effects> =
            pool.cells.iter().map(|cell| effects_of(variables[cell.column], cell.value)).collect();
        for place in &places {
            if let Source::Constant(value) = place.source {
                effects.push(effects_of(place, value));
            }
        }
        let (first_constant, template) = (pool.cells.len(), store.len() as u32);
        Self {
            entries,
            histograms,
            effects,
            first_constant,
            instances: 0,
            template,
            pattern_triples: pool.pattern.len() as i32,
        }
    }

    /// Applies the effects of a cell or constant, or with a `sign` of -1 undoes them. Returns the change in bits if
    /// `PRICED`; most calls only undo a trial, and need not know.
    #[inline]
    fn apply<const PRICED: bool>(&mut self, cell: usize, sign: i32) -> f32 {
        let mut change = 0.0;
        for (entry, amount) in self.effects[cell].into_iter().filter(|effect| effect.1 != 0) {
            let entry = &mut self.entries[entry as usize];
            let histogram = &mut self.histograms[entry.histogram as usize];
            let (old, new) = (entry.value, entry.value.wrapping_add_signed(sign * amount));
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

    /// Replaces one instance by another. All leave before any enter, so that no degree is ever negative.
    fn trade<const PRICED: bool>(&mut self, old: &[u32], new: &[u32]) -> f32 {
        let differing = || old.iter().zip(new).filter(|(old, new)| old != new);
        let left: f32 = differing().map(|(&old, _)| self.apply::<PRICED>(old as usize, -1)).sum();
        left + differing().map(|(_, &new)| self.apply::<PRICED>(new as usize, 1)).sum::<f32>()
    }

    /// Adds an instance, or with a `sign` of -1 removes it.
    fn count<const PRICED: bool>(&mut self, row: &[u32], sign: i32) -> f32 {
        let (instances, template) = (self.instances, self.template);
        self.instances = instances.wrapping_add_signed(sign);
        self.template = template.wrapping_add_signed(-sign * self.pattern_triples);
        let orders = (row.len() as f32 - 1.0) * factorial_change(instances, self.instances)
            + 2.0 * factorial_change(template, self.template);
        let cells = row.iter().map(|&cell| cell as usize).chain(self.first_constant..self.effects.len());
        cells.map(|cell| self.apply::<PRICED>(cell, sign)).sum::<f32>() + orders
    }
}
