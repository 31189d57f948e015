//! Builds a set of motifs: greedy additions, then drops and swaps while they shorten the code.

use super::set::{Member, MotifSet};
use crate::code;
use crate::pattern::Pattern;
use crate::result::Run;
use crate::score::Scorers;
use crate::search::{Context, Effort, explore};
use crate::{Observer, Progress};
use rayon::prelude::*;

/// A motif that gains less is not added.
const LEAST_GAIN: f64 = 10.0;
/// The share of a default search's work for one addition, and for one swap.
const ADDITION_EFFORT: f64 = 0.25;
const SWAP_EFFORT: f64 = 0.04;
/// The best patterns of a search that are refined, and those that the next search starts from.
const REFINED: usize = 6;
const REMEMBERED: usize = 24;

/// Hides the progress of the single searches.
struct Quiet<'a>(&'a dyn Observer);

impl Observer for Quiet<'_> {
    fn interrupted(&self) -> bool {
        self.0.interrupted()
    }
}

pub(super) struct Builder<'a> {
    context: Context<'a>,
    max_motifs: usize,
    /// Runners-up of the last search.
    remembered: Vec<Pattern>,
    searches: u64,
    pub run: Run,
}

impl<'a> Builder<'a> {
    pub fn new(context: Context<'a>, max_motifs: usize) -> Self {
        Self { context, max_motifs, remembered: Vec::new(), searches: 0, run: Run::default() }
    }

    pub fn build(&mut self) -> MotifSet<'a> {
        let mut set = self.fill(MotifSet::new(self.context.graph.store(), Vec::new()), ADDITION_EFFORT);
        for _ in 0..3 {
            let before = set.saving();
            for member in set.members().to_vec() {
                if self.context.must_stop() {
                    break;
                }
                let Some(place) = set.members().iter().position(|other| std::sync::Arc::ptr_eq(other, &member)) else {
                    continue;
                };
                let rest = set.only(|other| other != place);
                self.remembered.insert(0, member.pattern.clone());
                let swapped = self.fill(rest, SWAP_EFFORT);
                if swapped.saving() > set.saving() + 1e-6 {
                    set = swapped;
                }
                self.show("Improving", &set);
            }
            if set.saving() < before + LEAST_GAIN {
                break;
            }
        }
        set
    }

    fn show(&self, stage: &'static str, set: &MotifSet<'_>) {
        let covered: usize = set.members().iter().map(|member| member.instances.covered().len()).sum();
        let detail = format!(
            "{} motifs save {:.0} bits and cover {:.0}%",
            set.members().len(),
            set.saving(),
            100.0 * covered as f64 / set.store().len() as f64
        );
        self.context.observer.progress(&Progress { stage, fraction: self.context.time_used(), detail: &detail });
    }

    fn fill(&mut self, mut set: MotifSet<'a>, effort: f64) -> MotifSet<'a> {
        while set.members().len() < self.max_motifs && !self.context.must_stop() {
            match self.best_addition(&set, effort).map(|member| set.with(member)) {
                Some(larger) if larger.saving() >= set.saving() + LEAST_GAIN => set = larger,
                _ => break,
            }
            if effort == ADDITION_EFFORT {
                self.show("Adding", &set);
            }
        }
        set
    }

    fn best_addition(&mut self, set: &MotifSet<'a>, share: f64) -> Option<Member> {
        let uncovered = Some(set.uncovered()).filter(|uncovered| !uncovered.is_empty())?;
        let store = set.store().subset(&uncovered);
        let baseline = code::dimensions_bits(store.node_count(), store.len(), store.relation_count())
            + code::template_bits(store.degrees());
        let scorers = Scorers::against(&store, baseline);
        let quiet = Quiet(self.context.observer);
        let context = Context::new(self.context.graph, self.context.scope, &quiet);
        self.searches += 1;
        let findings = explore(
            &context,
            &scorers,
            &self.remembered,
            &Effort { chains: 8, alpha: 0.5, iterations: None, share, stream: self.searches },
        );
        self.run.iterations += findings.run.iterations;
        self.run.patterns_scored += findings.run.patterns_scored;
        self.remembered = findings.families.iter().take(REMEMBERED).map(|family| family[0].pattern.clone()).collect();
        let candidates: Vec<&Pattern> =
            findings.families.iter().take(REFINED).map(|family| &family[0].pattern).collect();
        let refined: Vec<_> = candidates
            .par_iter()
            .with_max_len(1)
            .map(|pattern| scorers.with(|scorer| context.refine_with_constants(scorer, pattern)))
            .collect();
        self.run.cut_short |= scorers.timed_out();
        let (pattern, mut choice) = refined.into_iter().max_by(|a, b| a.1.log_factor.total_cmp(&b.1.log_factor))?;
        choice.instances.renumber_triples(&uncovered);
        Some(Member {
            pattern,
            instances: choice.instances,
            own_bits: choice.bits.pattern + choice.bits.instances,
            complete: choice.complete,
        })
    }
}
