//! Turns instances into the histograms that the motif code needs, touching only the nodes that they touch.

use crate::code::{self, Bin, Changes, Degrees, Shape, TunedCode};
use crate::graph::{Direction, NodeId, RelationId, Store};
use crate::matcher::Instances;
use crate::pattern::{Node, Pattern, Predicate};
use crate::result::Bits;

/// Counters that are cleared in the time that it took to fill them.
pub(super) struct Counts {
    counts: Vec<u32>,
    touched: Vec<u32>,
}

impl Counts {
    pub fn new(range: usize) -> Self {
        Self { counts: vec![0; range], touched: Vec::new() }
    }

    #[inline]
    pub fn add(&mut self, index: u32, amount: u32) {
        let count = &mut self.counts[index as usize];
        if *count == 0 && amount > 0 {
            self.touched.push(index);
        }
        *count += amount;
    }

    /// Visits the counters that are not zero, and clears them.
    #[inline]
    pub fn drain(&mut self, mut visit: impl FnMut(u32, u32)) {
        for index in self.touched.drain(..) {
            visit(index, std::mem::take(&mut self.counts[index as usize]));
        }
    }
}

/// A node or distinct predicate of a pattern, and what each instance takes from the graph's degrees there.
#[derive(Clone, Copy)]
pub(super) struct Place {
    pub source: Source,
    /// Of the out-degree, in-degree and relation frequency.
    pub takes: [u32; 3],
}

#[derive(Clone, Copy)]
pub(super) enum Source {
    Column(usize),
    Constant(u32),
}

impl Place {
    pub fn all(pattern: &Pattern) -> Vec<Self> {
        let count =
            |is: &dyn Fn(&crate::pattern::Link) -> bool| pattern.links().iter().filter(|link| is(link)).count() as u32;
        let nodes = pattern.nodes().into_iter().map(|node| Self {
            source: match node {
                Node::Variable(variable) => Source::Column(usize::from(variable)),
                Node::Constant(id) => Source::Constant(id.0),
            },
            takes: [count(&|link| link.subject == node), count(&|link| link.object == node), 0],
        });
        let predicates = pattern.predicates().into_iter().map(|predicate| Self {
            source: match predicate {
                Predicate::Variable(variable) => Source::Column(pattern.relation_column(variable)),
                Predicate::Constant(id) => Source::Constant(id.0),
            },
            takes: [0, 0, count(&|link| link.predicate == predicate)],
        });
        nodes.chain(predicates).collect()
    }

    pub fn is_predicate(self) -> bool {
        self.takes[2] > 0
    }

    /// The number of values that a variable here could have.
    pub fn range(self, store: &Store) -> usize {
        if self.is_predicate() { store.relation_count() } else { store.node_count() }
    }
}

/// An entry of one of the graph's three degree sequences.
#[inline]
pub(crate) fn degree(store: &Store, sequence: usize, index: u32) -> u32 {
    (match sequence {
        0 => store.edges(NodeId(index), Direction::Out).len(),
        1 => store.edges(NodeId(index), Direction::In).len(),
        _ => store.with_relation(RelationId(index)).len(),
    }) as u32
}

pub(super) struct Tally {
    uses: Counts,
    taken: [Counts; 3],
    changes: Changes,
    bins: Vec<Bin>,
    template: Degrees,
    shape: Shape,
    tuned: TunedCode,
}

impl Tally {
    pub fn new(store: &Store) -> Self {
        let (nodes, relations) = (store.node_range(), store.relation_count());
        Self {
            uses: Counts::new(nodes.max(relations)),
            taken: [nodes, nodes, relations].map(Counts::new),
            changes: Changes::default(),
            bins: Vec::new(),
            template: Degrees::default(),
            shape: Shape::default(),
            tuned: TunedCode::default(),
        }
    }

    pub fn bits(&mut self, store: &Store, pattern: &Pattern, instances: &Instances) -> Bits {
        let places = Place::all(pattern);
        let mut columns = 0.0;
        for place in &places {
            let mut take = |value: u32, times: u32| {
                for (taken, amount) in self.taken.iter_mut().zip(place.takes).filter(|&(_, amount)| amount > 0) {
                    taken.add(value, amount * times);
                }
            };
            match place.source {
                Source::Constant(value) => take(value, instances.len() as u32),
                Source::Column(column) => {
                    instances.column(column).for_each(|value| self.uses.add(value, 1));
                    self.changes.add(0, (place.range(store) - self.uses.touched.len()) as i64);
                    self.uses.drain(|value, times| {
                        take(value, times);
                        self.changes.add(i64::from(times), 1);
                    });
                    self.changes.apply(&[], &mut self.bins);
                    columns += code::variable_bits(&self.bins);
                }
            }
        }
        for (sequence, taken) in self.taken.iter_mut().enumerate() {
            taken.drain(|index, amount| {
                let before = degree(store, sequence, index);
                self.changes.add(i64::from(before), -1);
                self.changes.add(i64::from(before - amount), 1);
            });
            self.changes.apply(&store.degrees()[sequence], &mut self.template[sequence]);
        }
        Bits {
            dimensions: code::dimensions_bits(store.node_count(), store.len(), store.relation_count()),
            pattern: self.pattern_bits(&places),
            template: code::template_bits(&self.template),
            instances: code::instances_bits(instances.len(), pattern.width(), columns),
        }
    }

    fn pattern_bits(&mut self, places: &[Place]) -> f64 {
        self.shape.nodes.clear();
        self.shape.predicates.clear();
        for place in places {
            let [outgoing, incoming, triples] = place.takes.map(u64::from);
            if place.is_predicate() {
                self.shape.predicates.push(triples);
            } else {
                self.shape.nodes.push((outgoing, incoming));
            }
            let label = match place.source {
                Source::Constant(number) => i64::from(number),
                Source::Column(column) => -1 - column as i64,
            };
            self.changes.add(label, triples.max(1) as i64);
        }
        self.changes.apply(&[], &mut self.shape.labels);
        code::pattern_bits(&mut self.shape, &mut self.tuned)
    }
}
