//! Turns instances into the histograms that the motif code needs, touching only the nodes that they touch.

use super::counts::Counts;
use super::degrees::Sequence;
use super::place::{Place, Source};
use crate::code::{self, Bin, Changes, Degrees, Shape, TunedCode};
use crate::graph::Store;
use crate::matcher::Instances;
use crate::pattern::Pattern;
use crate::result::Bits;

/// Scratch space, which is empty between calls.
pub(super) struct Tally {
    /// How often the variable at hand has each value.
    uses: Counts,
    /// For each degree sequence, how much the instances take from each entry.
    taken: [Counts; 3],
    changes: Changes,
    bins: Vec<Bin>,
    template: Degrees,
    shape: Shape,
    tuned: TunedCode,
}

impl Tally {
    pub fn new(store: &Store) -> Self {
        Self {
            uses: Counts::new(store.node_range().max(store.relation_count())),
            taken: Sequence::ALL.map(|sequence| Counts::new(sequence.range(store))),
            changes: Changes::default(),
            bins: Vec::new(),
            template: Degrees::default(),
            shape: Shape::default(),
            tuned: TunedCode::default(),
        }
    }

    pub fn bits(&mut self, store: &Store, pattern: &Pattern, instances: &Instances) -> Bits {
        let places = Place::all(pattern);
        let mut column_bits = 0.0;
        for &place in &places {
            match place.source {
                Source::Constant(value) => take(&mut self.taken, place, value, instances.len() as u32),
                Source::Column(column) => column_bits += self.column_bits(store, place, instances, column),
            }
        }
        Bits {
            dimensions: code::dimensions_bits(store.node_count(), store.len(), store.relation_count()),
            template: self.template_bits(store),
            pattern: self.pattern_bits(&places),
            instances: code::instances_bits(instances.len(), pattern.width(), column_bits),
        }
    }

    /// The bits of a variable's values. It also notes what the instances take from the degrees at those values.
    fn column_bits(&mut self, store: &Store, place: Place, instances: &Instances, column: usize) -> f64 {
        for value in instances.column(column) {
            self.uses.add(value, 1);
        }
        let unused_values = place.range(store) - self.uses.distinct();
        self.changes.add(0, unused_values as i64);
        self.uses.drain(|value, times| {
            take(&mut self.taken, place, value, times);
            self.changes.add(i64::from(times), 1);
        });
        self.changes.apply(&[], &mut self.bins);
        code::variable_bits(&self.bins)
    }

    /// The bits of the graph without what has been taken.
    fn template_bits(&mut self, store: &Store) -> f64 {
        for sequence in Sequence::ALL {
            self.taken[sequence as usize].drain(|index, amount| {
                let before = sequence.degree(store, index);
                self.changes.add(i64::from(before), -1);
                self.changes.add(i64::from(before - amount), 1);
            });
            self.changes.apply(&store.degrees()[sequence as usize], &mut self.template[sequence as usize]);
        }
        code::template_bits(&self.template)
    }

    fn pattern_bits(&mut self, places: &[Place]) -> f64 {
        self.shape.nodes.clear();
        self.shape.predicates.clear();
        for place in places {
            let label = match place.source {
                Source::Constant(number) => i64::from(number),
                Source::Column(column) => -1 - column as i64,
            };
            if place.is_predicate() {
                self.shape.predicates.push(u64::from(place.triples));
                self.changes.add(label, i64::from(place.triples));
            } else {
                self.shape.nodes.push((u64::from(place.outgoing), u64::from(place.incoming)));
                self.changes.add(label, 1);
            }
        }
        self.changes.apply(&[], &mut self.shape.labels);
        code::pattern_bits(&mut self.shape, &mut self.tuned)
    }
}

/// Notes that so many instances have `value` at `place`.
#[inline]
fn take(taken: &mut [Counts; 3], place: Place, value: u32, instances: u32) {
    for sequence in Sequence::ALL {
        if place.takes(sequence) > 0 {
            taken[sequence as usize].add(value, place.takes(sequence) * instances);
        }
    }
}
