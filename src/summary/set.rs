//! A set of motifs whose instances share no triple, and the length of its code.

use crate::bitset::BitSet;
use crate::code::{self, Changes, Degrees};
use crate::graph::{Store, TripleId};
use crate::matcher::Instances;
use crate::pattern::Pattern;
use crate::score::degree;
use rayon::prelude::*;
use std::sync::{Arc, OnceLock};

/// Every member must add this many bits to those before it.
pub(super) const LEAST_GAIN: f64 = 10.0;

/// For out-degrees, in-degrees and relation frequencies: entries, ascending, and how much a member takes from each.
type Takings = [Vec<(u32, u32)>; 3];

/// A motif with the instances that it claims.
pub(super) struct Member {
    pub pattern: Pattern,
    /// Their triples are numbered as in the whole graph.
    pub instances: Instances,
    /// The bits of the pattern and of the instances, which do not depend on the other members.
    pub own_bits: f64,
    pub complete: bool,
    /// The bits that it added when it was chosen.
    pub gain: f64,
    takings: OnceLock<Takings>,
}

impl Member {
    pub fn new(pattern: Pattern, choice: crate::score::Choice, gain: f64) -> Self {
        let own_bits = choice.bits.pattern + choice.bits.instances;
        Self {
            pattern,
            instances: choice.instances,
            own_bits,
            complete: choice.complete,
            gain,
            takings: OnceLock::new(),
        }
    }

    pub fn takings(&self, store: &Store) -> &Takings {
        self.takings.get_or_init(|| {
            [0, 1, 2].map(|sequence| {
                let triples = self.instances.covered().iter().map(|&id| store.triple(id));
                let mut entries: Vec<u32> =
                    triples.map(|triple| [triple.subject.0, triple.object.0, triple.relation.0][sequence]).collect();
                entries.sort_unstable();
                entries.chunk_by(|a, b| a == b).map(|run| (run[0], run.len() as u32)).collect()
            })
        })
    }
}

/// Adding or removing a member edits the template's degrees where the member has triples, and touches nothing else.
#[derive(Clone)]
pub(super) struct MotifSet<'a> {
    store: &'a Store,
    members: Vec<Arc<Member>>,
    covered: BitSet,
    /// How much of each degree the members have taken.
    taken: [Vec<u32>; 3],
    template: Degrees,
}

impl<'a> MotifSet<'a> {
    pub fn new(store: &'a Store) -> Self {
        let taken = [store.node_range(), store.node_range(), store.relation_count()].map(|length| vec![0; length]);
        Self { store, members: Vec::new(), covered: BitSet::new(store.len()), taken, template: store.degrees().clone() }
    }

    pub fn store(&self) -> &'a Store {
        self.store
    }

    pub fn members(&self) -> &[Arc<Member>] {
        &self.members
    }

    pub fn covered(&self) -> &BitSet {
        &self.covered
    }

    pub fn uncovered(&self) -> impl Iterator<Item = TripleId> {
        self.covered.absent_below(self.store.len())
    }

    pub fn log_factor(&self) -> f64 {
        log_factor(self.store, &self.members.iter().map(|member| member.own_bits).collect::<Vec<_>>(), &self.template)
    }

    /// What a further member has to improve on. For the first, that is the null model itself.
    pub fn saving(&self) -> f64 {
        if self.members.is_empty() { 0.0 } else { self.log_factor() }
    }

    /// The template's histograms once a member has come, or with a `sign` of -1 gone.
    fn template_with(&self, member: &Member, sign: i64) -> Degrees {
        let mut changes = Changes::default();
        std::array::from_fn(|sequence| {
            for &(index, amount) in &member.takings(self.store)[sequence] {
                let before = i64::from(degree(self.store, sequence, index) - self.taken[sequence][index as usize]);
                changes.add(before, -1);
                changes.add(before - sign * i64::from(amount), 1);
            }
            let mut bins = Vec::new();
            changes.apply(&self.template[sequence], &mut bins);
            bins
        })
    }

    fn edit(&mut self, member: &Member, sign: i32) {
        self.template = self.template_with(member, sign.into());
        for (taken, takings) in self.taken.iter_mut().zip(member.takings(self.store)) {
            takings.iter().for_each(|&(index, amount)| {
                taken[index as usize] = taken[index as usize].wrapping_add_signed(sign * amount as i32)
            });
        }
    }

    /// Its triples must be uncovered.
    pub fn add(&mut self, member: &Arc<Member>) {
        self.edit(member, 1);
        self.covered.insert_all(member.instances.covered());
        self.members.push(Arc::clone(member));
    }

    pub fn has(&self, member: &Arc<Member>) -> bool {
        self.members.iter().any(|other| Arc::ptr_eq(other, member))
    }

    pub fn remove(&mut self, member: &Arc<Member>) {
        self.edit(member, -1);
        self.covered.remove_all(member.instances.covered());
        self.members.retain(|other| !Arc::ptr_eq(other, member));
    }

    /// A set of these members, each time the one that adds most, for as long as that is enough. Also their gains, which
    /// sum to its log-factor.
    pub fn by_gain(store: &'a Store, mut waiting: Vec<Arc<Member>>) -> (Self, Vec<f64>) {
        let (mut sorted, mut gains) = (Self::new(store), Vec::new());
        loop {
            let (own, before): (Vec<f64>, f64) =
                (sorted.members.iter().map(|member| member.own_bits).collect(), sorted.saving());
            let gain = |member: &Arc<Member>| {
                log_factor(store, &[&own[..], &[member.own_bits]].concat(), &sorted.template_with(member, 1)) - before
            };
            let best = waiting
                .par_iter()
                .with_max_len(1)
                .map(gain)
                .enumerate()
                .max_by(|a, b| a.1.total_cmp(&b.1).then(b.0.cmp(&a.0)));
            let Some((place, gain)) = best.filter(|&(_, gain)| gain >= LEAST_GAIN) else { return (sorted, gains) };
            sorted.add(&waiting.remove(place));
            gains.push(gain);
        }
    }
}

/// Of a set whose members have these bits of their own, and leave a template with these degrees.
pub(super) fn log_factor(store: &Store, own_bits: &[f64], template: &Degrees) -> f64 {
    let dimensions = code::dimensions_bits(store.node_count(), store.len(), store.relation_count());
    code::null_bits(store.degrees())
        - code::set_bits(dimensions, own_bits.iter().copied(), code::template_bits(template))
}
