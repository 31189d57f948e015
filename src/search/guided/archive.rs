//! What the search has seen, in bounded memory, grouped into families that cover nearly the same triples.

use super::chain::Evaluation;
use super::moves::Moves;
use crate::pattern::Pattern;
use crate::random::{Rng, RngExt};
use crate::search::cover::{Above, Cover};
use crate::search::{Candidate, Context, Scored};
use foldhash::HashMap;
use std::sync::Arc;

const MOST_SEEN: usize = 300_000;
const MOST_KEPT: usize = 2_000;
const MOST_FAMILIES: usize = 500;
const MOST_MEMBERS: usize = 3;

struct Family {
    /// Best first.
    members: Vec<Candidate>,
    /// Those of the best member, if a chain has been there.
    moves: Option<Arc<Moves>>,
    /// The chains that have set out from it since it last improved.
    visits: u32,
    /// Its place in the list, if it would have a row.
    row: Option<usize>,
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
        Some(&self.families.first()?.members[0].scored)
    }

    /// The sum of the scores of the rows, in which a row counts less the lower it stands.
    pub fn worth(&self) -> f64 {
        self.families
            .iter()
            .filter_map(|family| Some(family.members[0].scored.log_factor / (1 + family.row?) as f64))
            .sum()
    }

    /// The place of the family that covers these triples, and the score to beat there.
    pub fn family_of(&self, cover: &Cover) -> Option<(usize, f64)> {
        let place = self.families.iter().position(|family| cover.is_of_family(&family.members[0].cover))?;
        Some((place, self.families[place].members[0].scored.log_factor))
    }

    pub fn absorb(&mut self, context: &Context<'_>, mut evaluations: Vec<Evaluation>, max_overlap: f64) {
        if self.seen.len() + evaluations.len() > MOST_SEEN {
            self.seen.clear();
        }
        evaluations.sort_by(|a, b| a.scored.order(&b.scored));
        for Evaluation { asked, scored, cover, covered, moves, .. } in evaluations {
            let is_new = self.seen.insert(scored.pattern.clone(), scored.log_factor).is_none();
            self.seen.insert(asked, scored.log_factor);
            if let Some(cover) = cover.filter(|_| is_new && context.lists(&scored.pattern)) {
                self.kept.push(scored.clone());
                self.join(Candidate { scored, cover, covered }, moves);
            }
        }
        if self.kept.len() > 2 * MOST_KEPT {
            crate::search::context::keep_best(&mut self.kept, MOST_KEPT);
        }
        let (mut above, mut rows) = (Above::new(max_overlap), 0..);
        for family in &mut self.families {
            family.row = above.offer(&family.members[0].cover).then(|| rows.next()).flatten();
        }
    }

    fn join(&mut self, new: Candidate, moves: Option<Arc<Moves>>) {
        let keep_best = |members: &mut Vec<Candidate>| {
            members.sort_by(|a, b| a.scored.order(&b.scored));
            members.dedup_by(|a, b| a.scored.pattern == b.scored.pattern);
            members.truncate(MOST_MEMBERS);
        };
        let place = self.families.partition_point(|family| family.members[0].scored.order(&new.scored).is_le());
        let is_kin = |family: &Family| new.cover.is_of_family(&family.members[0].cover);
        if place == MOST_FAMILIES {
            return;
        } else if let Some(better) = self.families[..place].iter_mut().find(|family| is_kin(family)) {
            better.members.push(new);
            return keep_best(&mut better.members);
        }
        let mut members: Vec<Candidate> =
            self.families.extract_if(place.., |family| is_kin(family)).flat_map(|family| family.members).collect();
        members.push(new);
        keep_best(&mut members);
        self.families.insert(place, Family { members, moves, visits: 0, row: None });
        self.families.truncate(MOST_FAMILIES);
    }

    /// Places to set out from again. Rows and good families are likelier, until they have been tried often in vain.
    pub fn revisit(&mut self, count: usize, rng: &mut Rng) -> Vec<(Candidate, Option<Arc<Moves>>)> {
        let appeal = |place: usize| 1.0 / ((place as f64 + 3.0) * (place as f64 + 3.0).sqrt());
        let weight = |(place, family): (usize, &Family)| {
            (appeal(place) + family.row.map_or(0.0, appeal)) / f64::from(1 + family.visits)
        };
        let mut weights: Vec<f64> = self.families.iter().enumerate().map(weight).collect();
        let draw = |_| {
            let mut left = rng.random::<f64>() * weights.iter().sum::<f64>();
            let place = weights.iter().position(|weight| {
                left -= weight;
                left <= 0.0
            })?;
            let family = &mut self.families[place];
            family.visits += 1;
            weights[place] = weight((place, family));
            let member = if rng.random_bool(0.8) { 0 } else { rng.random_range(0..family.members.len()) };
            Some((family.members[member].clone(), family.moves.clone().filter(|_| member == 0 && rng.random_bool(0.7))))
        };
        (0..count).filter_map(draw).collect()
    }

    /// The best patterns, and the families.
    pub fn into_parts(mut self) -> (Vec<Scored>, Vec<Vec<Candidate>>) {
        crate::search::context::keep_best(&mut self.kept, MOST_KEPT);
        (self.kept, self.families.into_iter().map(|family| family.members).collect())
    }
}
