//! Further rounds: settle some rows, search what they leave, and again.

use super::draft::{Draft, Pace};
use crate::bitset::BitSet;
use crate::pattern::Pattern;
use crate::result::Motif;
use crate::score::Scorers;
use crate::search::context::Context;
use crate::search::findings::{Findings, Spent};
use crate::search::given::Given;
use crate::search::guided::{Effort, anneal, default_work, explore, explore_sample};
use crate::search::tuning::{
    FINDINGS_IF_LARGE, MOST_ROUNDS, ROUND_WORK_SHARE, ROUNDS_PROVIDED_FOR, SETTLED_SHARE, SPARE_FINDINGS,
};

pub(in crate::search) struct Rounds<'a> {
    /// Has the deadline for searching.
    pub searching: Context<'a>,
    /// That of the first search.
    pub effort: Effort,
    /// The most rows.
    pub top: usize,
}

impl Rounds<'_> {
    /// The rows, given the findings of the first search. `context` has the deadline of the whole.
    pub fn fill(
        &self,
        context: &Context<'_>,
        scorers: &Scorers<'_>,
        findings: &Findings,
        given: &Given,
        spent: &mut Spent,
    ) -> Vec<Motif> {
        let mut draft = Draft::new(context, scorers, given, self.top, self.effort.max_overlap);
        draft.offer(findings.families.iter().flatten().cloned().collect());
        if self.effort.iterations != Some(0) {
            draft.add_small_motifs(&self.searching, self.pace(self.searching.must_stop()), spent);
            draft.climb(spent);
            self.search_further(&mut draft, scorers, spent);
        }
        draft.settle(0.0, self.pace(context.observer.interrupted()));
        // A later round may have brought a new first row.
        while self.effort.iterations != Some(0) && draft.climb(spent) {
            draft.settle(0.0, self.pace(context.observer.interrupted()));
        }
        spent.run.patterns_scored += draft.patterns_scored();
        spent.left_to_chance += draft.left_to_chance;
        draft.into_motifs()
    }

    fn pace(&self, is_late: bool) -> Pace {
        if is_late || self.searching.is_large() { Pace::Hurried } else { Pace::Thorough }
    }

    fn search_further(&self, draft: &mut Draft<'_, '_>, scorers: &Scorers<'_>, spent: &mut Spent) {
        let mut settled = 0;
        let mut left_before = usize::MAX;
        for round in 1..=MOST_ROUNDS {
            let Some(best_unsettled) = draft.expected_score(settled) else { return };
            let before = settled;
            settled = draft.settle(SETTLED_SHARE * best_unsettled, self.pace(self.searching.must_stop()));
            if settled >= self.top || self.searching.must_stop() {
                return;
            }
            let covered = draft.covered_by_fixed_rows(settled);
            let left = scorers.store().len() - covered.count();
            if left == 0 || (left == left_before && settled == before) {
                return;
            }
            left_before = left;

            let found = self.search_rest(round, scorers, &covered, left);
            spent.add(&found.spent);
            let missing = self.top - settled;
            let most =
                if self.searching.is_large() { FINDINGS_IF_LARGE } else { missing.saturating_add(SPARE_FINDINGS) };
            let leaders = found.in_list_order(self.effort.max_overlap);
            let mut seeds: Vec<Pattern> =
                leaders.iter().take(most).map(|leader| leader.scored.pattern.clone()).collect();
            let above = draft.above(settled);
            seeds.extend(draft.contenders(&above, 16));
            let context = self.searching.with_fixed_predicates().below(&above);
            let effort = self.effort_with(0.25 / (round as f64).sqrt(), round + 100);
            let effort = Effort { chains: 16, ..effort };
            let found = anneal(&context, scorers, &[], seeds, &effort);
            spent.add(&found.spent);
            draft.offer(found.families.into_iter().flatten().collect());
        }
    }

    /// Searches the `left` triples that are not `covered`, with fixed predicates.
    fn search_rest(&self, round: u64, scorers: &Scorers<'_>, covered: &BitSet, left: usize) -> Findings {
        let store = scorers.store();
        let later_rounds = MOST_ROUNDS.saturating_sub(round).min(ROUNDS_PROVIDED_FOR);
        let context = self.searching.for_share(1.0 / (1 + later_rounds) as f64).with_fixed_predicates();
        let share_left = left as f64 / store.len() as f64;
        let effort = self.effort_with(ROUND_WORK_SHARE * share_left.sqrt() / (round as f64).sqrt(), round);
        if context.needs_sample(left) {
            return explore_sample(&context, scorers, covered, &[], &effort);
        }
        let (rest, _) = store.without(covered);
        explore(&context, &Scorers::of_rest(scorers.base().of(&rest), 0.0, context.observer), &[], &effort)
    }

    /// This share of the first search's effort.
    fn effort_with(&self, share: f64, round: u64) -> Effort {
        // A round searches a sample if the rest is larger than this, so it never needs more work.
        let largest_rest = 2 * self.searching.sample_size();
        Effort {
            work: share * self.effort.work.min(default_work(largest_rest)),
            iterations: self.effort.iterations.map(|iterations| (share * iterations as f64).ceil() as u64),
            stream: Effort::STREAMS_PER_SEARCH * round,
            ..self.effort
        }
    }
}
