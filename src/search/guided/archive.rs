//! What the search has seen, in bounded memory, grouped into families that cover nearly the same triples.

use super::chain::Evaluation;
use super::minhash::MinHash;
use crate::pattern::Pattern;
use crate::random::{Rng, RngExt};
use crate::result::Run;
use crate::search::context::keep_best;
use crate::search::overlap::{Overlap, SizeAndSaving, are_variants};
use crate::search::{Context, Findings, Scored};
use foldhash::HashMap;

const MOST_SEEN: usize = 300_000;
const MOST_KEPT: usize = 2_000;
const MOST_FAMILIES: usize = 500;
const MOST_MEMBERS: usize = 3;

struct Family {
    /// Best first.
    members: Vec<Scored>,
    /// Of the best member.
    minhash: MinHash,
    /// The chains that have set out from it since it last improved.
    visits: u32,
}

impl Family {
    fn cover(&self) -> (SizeAndSaving, &MinHash) {
        (SizeAndSaving::new(&self.members[0], self.minhash.triples), &self.minhash)
    }
}

/// A motif that is tiny beside another has too few bins in their union's sample to judge by.
fn overlap(lesser: (SizeAndSaving, &MinHash), better: (SizeAndSaving, &MinHash)) -> Overlap {
    const ENOUGH_EVIDENCE: u64 = 12;
    let counts = lesser.1.compare(better.1);
    if counts[1] >= ENOUGH_EVIDENCE || are_variants(counts) {
        Overlap::of(counts, lesser.0, better.0)
    } else {
        Overlap::Other
    }
}

#[derive(Default)]
pub(super) struct Archive {
    seen: HashMap<Pattern, f64>,
    kept: Vec<Scored>,
    /// Best first. Only patterns that compress have one.
    families: Vec<Family>,
}

impl Archive {
    pub fn score_of(&self, pattern: &Pattern) -> Option<f64> {
        self.seen.get(pattern).copied()
    }

    pub fn best(&self) -> Option<&Scored> {
        self.kept.first()
    }

    /// The place of the family that covers these triples, and the score to beat there.
    pub fn family_of(&self, minhash: &MinHash) -> Option<(usize, f64)> {
        let place = self.families.iter().position(|family| are_variants(minhash.compare(&family.minhash)))?;
        Some((place, self.families[place].members[0].log_factor))
    }

    pub fn absorb(&mut self, context: &Context<'_>, mut evaluations: Vec<Evaluation>) {
        if self.seen.len() + evaluations.len() > MOST_SEEN {
            self.seen.clear();
        }
        evaluations.sort_by(|a, b| a.scored.order(&b.scored));
        for Evaluation { asked, scored, minhash, .. } in evaluations {
            let is_new = self.seen.insert(scored.pattern.clone(), scored.log_factor).is_none();
            self.seen.insert(asked, scored.log_factor);
            if let Some(minhash) = minhash.filter(|_| is_new && context.allows(&scored.pattern)) {
                self.kept.push(scored.clone());
                self.join(scored, minhash);
            }
        }
        keep_best(&mut self.kept, MOST_KEPT);
    }

    fn join(&mut self, scored: Scored, minhash: MinHash) {
        let place = self.families.partition_point(|family| family.members[0].order(&scored).is_le());
        let saving = SizeAndSaving::new(&scored, minhash.triples);
        let mut restates = false;
        for better in &mut self.families[..place] {
            match overlap((saving, &minhash), better.cover()) {
                Overlap::Variant => {
                    better.members.push(scored);
                    return keep_best(&mut better.members, MOST_MEMBERS);
                }
                other => restates |= other == Overlap::Restatement,
            }
        }
        if restates {
            return;
        }
        let mut members = vec![scored];
        let to_newcomer = |family: &Family| overlap(family.cover(), (saving, &minhash));
        let outdone = self.families.extract_if(place.., |family| to_newcomer(family) != Overlap::Other);
        members
            .extend(outdone.filter(|family| to_newcomer(family) == Overlap::Variant).flat_map(|family| family.members));
        keep_best(&mut members, MOST_MEMBERS);
        self.families.insert(place, Family { members, minhash, visits: 0 });
        self.families.truncate(MOST_FAMILIES);
    }

    /// A pattern to set out from again. Good families are likelier, until they have been tried often in vain.
    pub fn revisit(&mut self, rng: &mut Rng) -> Option<Pattern> {
        let weight =
            |(place, family): (usize, &Family)| 1.0 / ((place as f64 + 3.0).powf(1.5) * f64::from(1 + family.visits));
        let mut left = rng.random::<f64>() * self.families.iter().enumerate().map(weight).sum::<f64>();
        let place = self.families.iter().enumerate().position(|entry| {
            left -= weight(entry);
            left <= 0.0
        })?;
        let family = &mut self.families[place];
        family.visits += 1;
        let member = if rng.random_bool(0.7) { 0 } else { rng.random_range(0..family.members.len()) };
        Some(family.members[member].pattern.clone())
    }

    pub fn into_findings(self, run: Run, work: u64) -> Findings {
        let families = self.families.into_iter().map(|family| family.members).collect();
        Findings { run: Run { positive: self.kept.len() as u64, ..run }, kept: self.kept, families, work }
    }
}
