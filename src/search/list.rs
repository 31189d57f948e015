//! The guided search's list, in which each row is new.
//!
//! Rows are settled from the top. Once the best ones stand, the search goes on in the triples that they leave, where the
//! next ones are easier to see. What it finds there is scored on the whole graph, like any other row.

use super::cover::{Above, Cover};
use super::finalists::{self, Finalist, Row, Treatment};
use super::guided::{Effort, Evaluation, explore, explore_sample};
use super::{Candidate, Context, Findings, Given, Scored, SearchOptions, VARIABLE_GAIN};
use crate::bitset::BitSet;
use crate::pattern::Pattern;
use crate::result::Motif;
use crate::score::{Scorers, in_order};
use foldhash::HashSet;

const MOST_ROUNDS: u64 = 7;
/// A round settles the rows that score at least this share of its best.
const SETTLED: f64 = 0.3;
/// Of the first search's work: what a round in all of the graph would get.
const ROUND_SHARE: f64 = 0.25;
/// Refining can lift a score by a fifth, so a pattern that is this close to its row may yet take its place.
const CLOSE: f64 = 0.8;

struct List<'a, 'b> {
    context: Context<'a>,
    scorers: &'a Scorers<'b>,
    max_overlap: f64,
    /// Not yet refined, best first.
    candidates: Vec<Candidate>,
    /// Best first.
    finalists: Vec<Finalist>,
    refined: HashSet<Pattern>,
    rescored: HashSet<Pattern>,
    /// Whether a pattern that mixes new with old gives way to its new part. The user's own never do.
    trims: bool,
    given: Vec<Pattern>,
    /// How many more patterns may be refined.
    allowance: usize,
}

#[derive(Default)]
struct Outlook<'a> {
    scores: Vec<f64>,
    unrefined: Vec<&'a Candidate>,
    /// Patterns that would be rows, but have a fixed twin or also restate a part of the rows above.
    passed_over: Vec<&'a Pattern>,
    /// What is new in the latter.
    new_parts: Vec<Pattern>,
}

/// The rows. `findings` takes in the work that they need. `searching` has the time for that, and `context` the deadline.
pub(super) fn fill(
    [searching, context]: [&Context<'_>; 2],
    scorers: &Scorers<'_>,
    findings: &mut Findings,
    given: &Given,
    options: &SearchOptions,
    effort: &Effort,
) -> Vec<Motif> {
    let (store, top) = (scorers.store(), options.top);
    let is_large = store.len() > context.budget().thresholds.large;
    let mut list = List {
        context: *context,
        scorers,
        max_overlap: effort.max_overlap,
        candidates: Vec::new(),
        finalists: Vec::new(),
        refined: HashSet::default(),
        rescored: HashSet::default(),
        trims: effort.max_overlap <= 0.5,
        given: [&given.starts[..], &given.resumed].concat(),
        allowance: top
            .saturating_mul(if is_large { 2 } else { 6 })
            .saturating_add(20 + given.starts.len() + given.resumed.len()),
    };
    list.refine(&given.treated(Treatment::Plainest));
    list.offer(findings.families.iter().flatten().cloned());

    let (mut settled, mut was_left) = (0, usize::MAX);
    for round in (1..=MOST_ROUNDS).take_while(|_| effort.iterations != Some(0)) {
        let estimates = list.outlook(top).scores;
        let Some(&best) = estimates.get(settled).or(estimates.last()) else { break };
        settled = list.settle(top, SETTLED * best, !is_large && !searching.must_stop());
        if settled >= top || searching.must_stop() {
            break;
        }
        let mut covered = BitSet::new(store.len());
        let rows = list.rows(settled);
        rows.iter()
            .map(|row| &list.finalists[row.0].cover)
            .filter(|cover| cover.is_fixed)
            .for_each(|cover| covered.unite(cover.triples()));
        let left = store.len() - covered.count();
        if left == 0 || std::mem::replace(&mut was_left, left) == left {
            break;
        }

        let share = ROUND_SHARE * (left as f64 / store.len() as f64).sqrt() / (round as f64).sqrt();
        let iterations = effort.iterations.map(|iterations| (share * iterations as f64).ceil() as u64);
        let effort = Effort {
            work: share * effort.work.min(super::guided::default_work(2 * context.budget().thresholds.sample)),
            iterations,
            stream: 2 * round,
            ..*effort
        };
        let brief = searching.for_share(1.0 / (1 + (MOST_ROUNDS - round).min(3)) as f64).with_fixed_predicates();
        let found = if left > 2 * context.budget().thresholds.sample {
            explore_sample(&brief, scorers, &covered, &[], &effort)
        } else {
            let (rest, _) = store.without(&covered);
            explore(&brief, &Scorers::of_rest(&rest, 0.0, context.observer), &[], &effort)
        };
        let fresh = found.in_list_order(list.max_overlap).map(|candidate| &candidate.scored.pattern);
        list.rescore(fresh, if is_large { 5 } else { (top - settled).saturating_add(10) });
        findings.add_work_of(&found);
        if found.families.is_empty() {
            break;
        }
    }
    list.settle(top, 0.0, !is_large && !context.observer.interrupted());
    findings.run.patterns_scored += (list.refined.len() + list.rescored.len()) as u64;
    let rows = list.rows(top);
    finalists::into_motifs(context, scorers, list.finalists, &rows)
}

impl List<'_, '_> {
    fn offer(&mut self, candidates: impl Iterator<Item = Candidate>) {
        self.candidates.extend(
            candidates
                .filter(|new| !self.refined.contains(&new.scored.pattern) && self.context.lists(&new.scored.pattern)),
        );
        self.candidates.sort_by(|a, b| a.scored.order(&b.scored));
        self.candidates.dedup_by(|a, b| a.scored.pattern == b.scored.pattern);
    }

    fn refine(&mut self, patterns: &[(&Pattern, Treatment)]) {
        let mut patterns = patterns.to_vec();
        patterns.retain(|&(pattern, _)| self.refined.insert(pattern.clone()));
        self.allowance = self.allowance.saturating_sub(patterns.len());
        let refined = finalists::refine(&self.context, self.scorers, &patterns, self.finalists.is_empty(), true);
        let is_listed =
            |new: &Finalist| new.is_start || (new.scored.log_factor > 0.0 && self.context.lists(&new.scored.pattern));
        self.finalists.extend(refined.into_iter().filter(is_listed));
        self.finalists.sort_by(|a, b| a.scored.order(&b.scored).then(b.is_start.cmp(&a.is_start)));
        self.finalists.dedup_by(|a, b| a.scored.pattern == b.scored.pattern);
        self.candidates.retain(|candidate| !self.refined.contains(&candidate.scored.pattern));
    }

    /// The first rows, as far as they are known.
    fn outlook(&self, rows: usize) -> Outlook<'_> {
        let mut all: Vec<(&Scored, Result<&Finalist, &Candidate>)> =
            self.finalists.iter().map(|known| (&known.scored, Ok(known))).collect();
        all.extend(self.candidates.iter().map(|candidate| (&candidate.scored, Err(candidate))));
        all.sort_by(|a, b| a.0.order(b.0));
        let (mut exact, mut rough) = (Above::new(self.max_overlap), Above::new(self.max_overlap));
        let mut outlook = Outlook::default();
        for (scored, entry) in all {
            let (footprint, known) =
                entry.map_or_else(|candidate| (&candidate.cover, None), |known| (&known.footprint, Some(known)));
            let is_new = known.map_or_else(|| !exact.rules_out(footprint), |known| exact.admits(&known.cover))
                && ((known.is_some() && outlook.unrefined.is_empty()) || rough.admits(footprint));
            if outlook.scores.len() == rows {
                break;
            } else if !is_new && !known.is_some_and(|known| known.is_start) {
                continue;
            } else if !self.given.contains(&scored.pattern) && self.has_fixed_twin(scored, footprint) {
                outlook.passed_over.push(&scored.pattern);
                continue;
            } else if let Some(part) =
                exact.trim(&scored.pattern, footprint).filter(|_| self.trims && !self.given.contains(&scored.pattern))
            {
                outlook.passed_over.push(&scored.pattern);
                outlook
                    .new_parts
                    .extend(part.filter(|part| !self.rescored.contains(part) && !outlook.new_parts.contains(part)));
                continue;
            }
            rough.add(footprint);
            match entry {
                Ok(known) => exact.add(&known.cover),
                Err(candidate) => outlook.unrefined.push(candidate),
            }
            outlook.scores.push(scored.log_factor);
        }
        outlook
    }

    /// Whether a pattern's relation variables gain next to nothing over a finalist that has none.
    fn has_fixed_twin(&self, scored: &Scored, footprint: &Cover) -> bool {
        let mut close = self
            .finalists
            .iter()
            .take_while(|other| other.scored.log_factor >= (1.0 - VARIABLE_GAIN) * scored.log_factor);
        !footprint.is_fixed && close.any(|other| other.cover.is_fixed && other.footprint.is_alike(footprint))
    }

    /// Scores patterns on the whole graph, and takes them as candidates.
    fn rescore<'p>(&mut self, patterns: impl Iterator<Item = &'p Pattern>, most: usize) {
        let Self { context, scorers, .. } = *self;
        let fresh: Vec<&Pattern> =
            patterns.filter(|&pattern| self.rescored.insert(pattern.clone())).take(most).collect();
        let score = |pattern: &&Pattern| {
            (!context.must_stop())
                .then(|| scorers.with(|scorer| Evaluation::new(&context, scorer, pattern)).candidate())?
        };
        self.offer(in_order(&fresh, scorers.store(), score).into_iter().flatten());
    }

    /// The finalists without those that are passed over, and their first rows.
    fn rows(&mut self, count: usize) -> Vec<Row> {
        let waiting = std::mem::take(&mut self.candidates);
        let passed_over: Vec<Pattern> = self.outlook(count).passed_over.into_iter().cloned().collect();
        self.candidates = waiting;
        self.finalists.retain(|finalist| !passed_over.contains(&finalist.scored.pattern));
        finalists::fold(&self.finalists, count, Some(self.max_overlap))
    }

    /// Refines until the first rows that score at least `least` are finalists, and returns their number. If `thorough`,
    /// their closest rivals are refined too.
    fn settle(&mut self, rows: usize, least: f64, thorough: bool) -> usize {
        const RIVALS: [usize; 5] = [6, 3, 2, 2, 1];
        let mut trimmings = if thorough { 4 } else { 1 };
        loop {
            let Outlook { scores, mut unrefined, new_parts, .. } = self.outlook(rows);
            // What a row restates shows only once the rows above it are refined.
            let highest = unrefined.first().map_or(0.0, |first| first.scored.log_factor);
            unrefined.retain(|new| new.scored.log_factor >= least.max(highest / 2.0));
            let mut wanted: Vec<Pattern> = unrefined.iter().map(|candidate| candidate.scored.pattern.clone()).collect();
            for new in unrefined.iter().filter(|_| thorough) {
                let place = scores.iter().take_while(|&&score| score > new.scored.log_factor).count();
                let is_rival = |other: &&Candidate| {
                    other.scored.order(&new.scored).is_gt()
                        && other.scored.log_factor >= CLOSE * new.scored.log_factor
                        && 2 * other.cover.shared(&new.cover) > other.cover.shared(&other.cover)
                };
                let rivals = self.candidates.iter().filter(is_rival).take(RIVALS[place.min(RIVALS.len() - 1)]);
                wanted.extend(rivals.map(|rival| rival.scored.pattern.clone()));
            }
            if !wanted.is_empty() && self.allowance > 0 {
                self.refine(
                    &wanted
                        .iter()
                        .take(self.allowance)
                        .map(|pattern| (pattern, Treatment::Plainest))
                        .collect::<Vec<_>>(),
                );
            } else if trimmings > 0 && !new_parts.is_empty() {
                trimmings -= 1;
                self.rescore(new_parts.iter(), 4);
            } else {
                return scores.iter().filter(|&&score| score >= least).count();
            }
        }
    }
}
