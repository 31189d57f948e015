//! Term keys and their numbers.

use foldhash::fast::RandomState;
use hashbrown::HashTable;
use std::hash::BuildHasher;
use std::sync::LazyLock;

/// Shared by all dictionaries, so that merging them hashes nothing again.
static HASHER: LazyLock<RandomState> = LazyLock::new(RandomState::default);

/// Distinct keys in one buffer, numbered as they came.
#[derive(Default)]
pub(super) struct Dictionary {
    text: String,
    ends: Vec<usize>,
    /// Part of each key's hash, and its number.
    table: HashTable<(u32, u32)>,
}

fn hash(key: &str) -> u32 {
    HASHER.hash_one(key) as u32
}

/// The table takes some bits from each end of a hash.
fn widen(hash: u32) -> u64 {
    u64::from(hash).wrapping_mul(0x9e37_79b9_7f4a_7c15)
}

impl Dictionary {
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    #[inline]
    pub fn get(&self, id: u32) -> &str {
        let id = id as usize;
        &self.text[if id == 0 { 0 } else { self.ends[id - 1] }..self.ends[id]]
    }

    #[inline]
    fn find(&self, key: &str, hash: u32) -> Option<u32> {
        self.table.find(widen(hash), |&(known, id)| known == hash && self.get(id) == key).map(|&(_, id)| id)
    }

    #[inline]
    pub fn intern(&mut self, key: &str) -> u32 {
        self.intern_hashed(key, hash(key))
    }

    #[inline]
    fn intern_hashed(&mut self, key: &str, hash: u32) -> u32 {
        self.find(key, hash).unwrap_or_else(|| {
            let id = self.ends.len() as u32;
            self.text.push_str(key);
            self.ends.push(self.text.len());
            self.table.insert_unique(widen(hash), (hash, id), |&(hash, _)| widen(hash));
            id
        })
    }

    /// Adds the keys of `other`, and returns the number that each has here.
    pub fn absorb(&mut self, other: &Self) -> Vec<u32> {
        let mut ids = vec![0; other.len()];
        for &(hash, id) in &other.table {
            ids[id as usize] = hash;
        }
        for (id, slot) in (0..).zip(&mut ids) {
            *slot = self.intern_hashed(other.get(id), *slot);
        }
        ids
    }
}

/// A dictionary with the graph's final numbers laid over it.
pub(super) struct Terms {
    dictionary: Dictionary,
    /// The dictionary's number for each final one, and the reverse.
    entries: Vec<u32>,
    numbers: Vec<u32>,
}

impl Terms {
    /// `entries` lists each of the dictionary's numbers once, in their final order.
    pub fn new(dictionary: Dictionary, entries: Vec<u32>) -> Self {
        Self { dictionary, numbers: inverse(&entries), entries }
    }

    pub fn get(&self, number: u32) -> &str {
        self.dictionary.get(self.entries[number as usize])
    }

    pub fn find(&self, key: &str) -> Option<u32> {
        self.dictionary.find(key, hash(key)).map(|entry| self.numbers[entry as usize])
    }

    pub fn iter(&self) -> impl Iterator<Item = &str> {
        self.entries.iter().map(|&entry| self.dictionary.get(entry))
    }
}

/// The position of each number in a permutation.
pub(super) fn inverse(permutation: &[u32]) -> Vec<u32> {
    let mut positions = vec![0; permutation.len()];
    for (position, &number) in (0..).zip(permutation) {
        positions[number as usize] = position;
    }
    positions
}
