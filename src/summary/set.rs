//! A set of motifs whose instances share no triple, and the length of its code.

use crate::bitset::BitSet;
use crate::code::{self, histogram};
use crate::graph::{Store, TripleId};
use crate::matcher::Instances;
use crate::pattern::Pattern;
use rayon::prelude::*;
use std::sync::Arc;

/// Every member must add this many bits to those before it.
pub(super) const LEAST_GAIN: f64 = 10.0;

/// A motif with the instances that it claims.
pub(super) struct Member {
    pub pattern: Pattern,
    /// Their triples are numbered as in the whole graph.
    pub instances: Instances,
    /// The bits of the pattern and of the instances, which do not depend on the other members.
    pub own_bits: f64,
    pub complete: bool,
}

#[derive(Clone)]
pub(super) struct MotifSet<'a> {
    store: &'a Store,
    members: Vec<Arc<Member>>,
    log_factor: f64,
}

impl<'a> MotifSet<'a> {
    pub fn new(store: &'a Store, members: Vec<Arc<Member>>) -> Self {
        let mut set = Self { store, members, log_factor: 0.0 };
        let mut degrees =
            [store.node_range(), store.node_range(), store.relation_count()].map(|length| vec![0u32; length]);
        for triple in set.uncovered().into_iter().map(|id| store.triple(id)) {
            degrees[0][triple.subject.0 as usize] += 1;
            degrees[1][triple.object.0 as usize] += 1;
            degrees[2][triple.relation.0 as usize] += 1;
        }
        let template = code::template_bits(&degrees.map(|sequence| histogram(sequence.into_iter().map(i64::from))));
        let dimensions = code::dimensions_bits(store.node_count(), store.len(), store.relation_count());
        set.log_factor = code::null_bits(store.degrees())
            - code::set_bits(dimensions, set.members.iter().map(|member| member.own_bits), template);
        set
    }

    pub fn store(&self) -> &'a Store {
        self.store
    }

    pub fn members(&self) -> &[Arc<Member>] {
        &self.members
    }

    pub fn log_factor(&self) -> f64 {
        self.log_factor
    }

    /// What a further member has to improve on. For the first, that is the null model itself.
    pub fn saving(&self) -> f64 {
        if self.members.is_empty() { 0.0 } else { self.log_factor }
    }

    pub fn covered(&self) -> usize {
        self.members.iter().map(|member| member.instances.covered().len()).sum()
    }

    /// Ascending.
    pub fn uncovered(&self) -> Vec<TripleId> {
        let mut covered = BitSet::new(self.store.len());
        self.members.iter().for_each(|member| covered.insert_all(member.instances.covered()));
        (0..self.store.len() as TripleId).filter(|&id| !covered.contains(id)).collect()
    }

    pub fn with(&self, member: Member) -> Self {
        Self::new(self.store, self.members.iter().cloned().chain([Arc::new(member)]).collect())
    }

    /// The members at the places that `keep` picks.
    pub fn only(&self, keep: impl Fn(usize) -> bool) -> Self {
        Self::new(
            self.store,
            self.members
                .iter()
                .enumerate()
                .filter(|&(place, _)| keep(place))
                .map(|(_, member)| Arc::clone(member))
                .collect(),
        )
    }

    pub fn gains_enough(&self) -> bool {
        self.gains().iter().all(|&gain| gain >= LEAST_GAIN)
    }

    /// The same members, each time the one that adds most, unless in that order one adds too little.
    pub fn by_gain(&self) -> Option<Self> {
        let (mut sorted, mut waiting) = (self.only(|_| false), self.members.clone());
        while !waiting.is_empty() {
            let with = |member: &Arc<Member>| {
                Self::new(self.store, [&sorted.members[..], std::slice::from_ref(member)].concat())
            };
            let tried = waiting.par_iter().map(with).enumerate();
            let (place, larger) = tried.max_by(|a, b| a.1.log_factor.total_cmp(&b.1.log_factor).then(b.0.cmp(&a.0)))?;
            sorted = (larger.saving() >= sorted.saving() + LEAST_GAIN).then_some(larger)?;
            waiting.remove(place);
        }
        Some(sorted)
    }

    /// The bits that each member adds to those before it. They sum to the log-factor.
    pub fn gains(&self) -> Vec<f64> {
        let savings: Vec<f64> =
            (0..=self.members.len()).map(|count| self.only(|place| place < count).saving()).collect();
        savings.windows(2).map(|pair| pair[1] - pair[0]).collect()
    }
}
