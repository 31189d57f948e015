//! The rule by which a row of the list is new.

use super::cover::Cover;
use super::tuning::{LEAST_TELLING_OVERLAP, RESTATED_SHARE, SAMPLE_MARGIN};
use crate::bitset::BitSet;
use crate::pattern::{Link, Node, Pattern};
use foldhash::HashSet;

/// What the rows above cover.
pub(super) struct Above {
    max_overlap: f64,
    by_all: BitSet,
    /// By the rows that have fixed predicates.
    by_fixed: BitSet,
    /// The keys of their ties.
    ties: HashSet<u64>,
}

/// What is left of a pattern without the triples that restate the rows above.
pub(super) enum Trimmed {
    /// It restates nothing.
    Whole,
    Part(Pattern),
    Nothing,
}

impl Above {
    pub fn new(max_overlap: f64) -> Self {
        Self { max_overlap, by_all: BitSet::default(), by_fixed: BitSet::default(), ties: HashSet::default() }
    }

    /// A row with fixed predicates is compared only with other such rows.
    fn compared_with(&self, cover: &Cover) -> &BitSet {
        if cover.is_fixed { &self.by_fixed } else { &self.by_all }
    }

    /// Whether a row is new enough: by its ties if it has any, and otherwise by its triples.
    pub fn admits(&self, cover: &Cover) -> bool {
        let ties = &cover.traits.ties;
        if !ties.is_empty() {
            let known = ties.iter().filter(|tie| self.ties.contains(&tie.key)).count();
            return known as f64 <= self.max_overlap * ties.len() as f64;
        }
        let shared = cover.triples().shared(self.compared_with(cover));
        if !cover.is_telling() && shared < LEAST_TELLING_OVERLAP {
            return true;
        }
        shared as f64 <= self.max_overlap * cover.size() as f64
    }

    /// Whether a few instances show that a row is far from new, which the footprint of a small one cannot. The covers
    /// above must be exact.
    pub fn rules_out(&self, cover: &Cover) -> bool {
        if !cover.traits.ties.is_empty() || cover.traits.anchors != 0 {
            return false;
        }
        let above = self.compared_with(cover);
        let shared = cover.sample().iter().filter(|&&triple| above.has(triple)).count();
        shared as f64 > (self.max_overlap + SAMPLE_MARGIN) * cover.sample().len() as f64
    }

    /// A triple that restates the rows above stays only where it joins two nodes of the new part. The covers above must
    /// be exact.
    pub fn trim(&self, pattern: &Pattern, cover: &Cover) -> Trimmed {
        let new = self.new_links(pattern, cover);
        let is_in_new_part = |end: Node| matches!(end, Node::Variable(_)) && new.iter().any(|link| link.touches(end));
        let stays = |link: Link| new.contains(&link) || link.ends().into_iter().all(is_in_new_part);
        if pattern.links().iter().all(|&link| stays(link)) {
            return Trimmed::Whole;
        }
        match pattern.largest_part(stays) {
            Some(part) => Trimmed::Part(part),
            None => Trimmed::Nothing,
        }
    }

    fn new_links(&self, pattern: &Pattern, cover: &Cover) -> Vec<Link> {
        let is_new = |&place: &usize| cover.traits.is_anchor(place) || !self.is_restated(pattern, cover, place);
        (0..pattern.len()).filter(is_new).map(|place| pattern.links()[place]).collect()
    }

    /// A link on ties restates the rows above if they have all of those, and any other if they mostly cover its triples.
    fn is_restated(&self, pattern: &Pattern, cover: &Cover, link: usize) -> bool {
        let mut ties = cover.traits.ties.iter().filter(|tie| tie.links >> link & 1 == 1).peekable();
        if ties.peek().is_some() {
            return ties.all(|tie| self.ties.contains(&tie.key));
        }
        let above = self.compared_with(cover);
        let instances = cover.sample().chunks(pattern.len());
        let restating = instances.clone().filter(|triples| above.has(triples[link])).count();
        restating as f64 > RESTATED_SHARE * instances.len() as f64
    }

    pub fn add(&mut self, cover: &Cover) {
        self.by_all.unite(cover.triples());
        self.ties.extend(cover.traits.ties.iter().map(|tie| tie.key));
        if cover.claims_triples() {
            self.by_fixed.unite(cover.triples());
        }
    }

    /// Adds a row if it is new enough, and says whether it was.
    pub fn offer(&mut self, cover: &Cover) -> bool {
        let is_new = self.admits(cover);
        if is_new {
            self.add(cover);
        }
        is_new
    }
}
