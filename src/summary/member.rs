//! A motif with the instances that it claims in a set.

use crate::graph::{Store, TripleId};
use crate::matcher::Instances;
use crate::pattern::Pattern;
use crate::score::{Choice, Sequence};
use std::sync::OnceLock;

pub(super) struct Member {
    pub pattern: Pattern,
    /// Their triples are numbered as in the whole graph.
    pub instances: Instances,
    /// The bits of the pattern and of the instances, which do not depend on the other members.
    pub own_bits: f64,
    pub complete: bool,
    /// The bits that it added when it was chosen.
    pub gain: f64,
    /// Most members are never part of a set, so this is worked out on demand.
    takings: OnceLock<[Vec<Taking>; 3]>,
}

/// What a member's triples take from one entry of a degree sequence.
#[derive(Clone, Copy)]
pub(super) struct Taking {
    pub index: u32,
    pub amount: u32,
}

impl Member {
    pub fn new(pattern: Pattern, choice: Choice, gain: f64) -> Self {
        Self {
            pattern,
            own_bits: choice.bits.pattern + choice.bits.instances,
            instances: choice.instances,
            complete: choice.complete,
            gain,
            takings: OnceLock::new(),
        }
    }

    pub fn triples(&self) -> &[TripleId] {
        self.instances.covered()
    }

    /// In the order of their indexes.
    pub fn takings(&self, store: &Store, sequence: Sequence) -> &[Taking] {
        let all = self.takings.get_or_init(|| Sequence::ALL.map(|sequence| self.count_takings(store, sequence)));
        &all[sequence as usize]
    }

    fn count_takings(&self, store: &Store, sequence: Sequence) -> Vec<Taking> {
        let mut indexes: Vec<u32> = self.triples().iter().map(|&id| sequence.index_of(store.triple(id))).collect();
        indexes.sort_unstable();
        indexes.chunk_by(|a, b| a == b).map(|run| Taking { index: run[0], amount: run.len() as u32 }).collect()
    }
}
