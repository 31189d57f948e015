//! Turns faults into the findings of a result: those that were asked for, with repeated ones as one.

use super::baseline::{self, Baseline};
use super::context::Context;
use super::evidence::{Evidence, Exception};
use super::explain::Fault;
use super::gap::Gap;
use super::kinds;
use super::standing::Standing;
use crate::about::About;
use crate::graph::NodeId;
use crate::parallel;
use crate::result::{Finding, Level, Report, Rule};
use crate::sort::Arrange;
use crate::term::to_ntriples;
use crate::ties::distinct;
use foldhash::HashMap;
use std::cmp::Reverse;

/// A fault that repeats more often than this is one finding.
const MOST_SEPARATE: usize = 10;

/// What the faults of one finding have in common.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Likeness<'a> {
    rule: usize,
    level: &'static str,
    cause: Cause<'a>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Cause<'a> {
    Repeated(&'a str),
    Misnamed(NodeId),
}

struct Reporter<'a> {
    context: &'a Context<'a>,
    rules: &'a [Rule],
    evidence: &'a Evidence,
    /// For each rule, unless it is left out.
    ids: Vec<Option<u64>>,
}

pub(super) fn fill(
    report: &mut Report,
    context: &Context<'_>,
    about: &About,
    rules: &[Rule],
    evidence: &Evidence,
    mut faults: Vec<Fault>,
) {
    let order = listed_rules(context, rules, evidence);
    let mut reporter = Reporter { context, rules, evidence, ids: vec![None; rules.len()] };
    for (number, &place) in (1..).zip(&order) {
        reporter.ids[place] = Some(if context.options.rules.is_some() { rules[place].id } else { number });
    }
    let mut unusual = vec![0; rules.len()];
    for &place in faults.iter().filter(|fault| fault.level == Level::Unusual).flat_map(|fault| &fault.exceptions) {
        unusual[evidence.exceptions[place].rule] += 1;
    }
    faults.retain(|fault| about.is_empty() || reporter.concerns(fault, about));
    let (wanted, weaker): (Vec<&Fault>, Vec<&Fault>) =
        faults.iter().partition(|fault| fault.level <= context.options.weakest_level());
    let baseline = context.options.baseline.as_ref().map(|(_, earlier)| Baseline::of(context, earlier));
    let is_accepted = |fault: &&Fault| baseline.as_ref().is_some_and(|it| it.has(context, &reporter.finding(fault)));
    let (accepted, new): (Vec<&Fault>, Vec<&Fault>) = wanted.into_iter().partition(is_accepted);

    let groups = reporter.groups(&new);
    let findings =
        parallel::flat_map(&groups[..groups.len().min(context.options.top)], |group| [reporter.worded(group)]);
    let is_spelt_out = |place: usize| findings.get(place).is_some_and(baseline::speaks_for_itself);
    let others = groups.iter().enumerate().filter(|&(place, _)| !is_spelt_out(place)).flat_map(|(_, group)| group);
    let mut marks = Vec::new();
    for fault in others.chain(&accepted) {
        marks.extend(baseline::marks(context, &reporter.finding(fault)));
    }

    let mut counts = vec![0; rules.len()];
    for group in &groups {
        counts[reporter.first(group[0]).rule] += 1;
    }
    let is_wanted = |&place: &usize| about.is_empty() || counts[place] > 0 || mentions(&rules[place], about);
    let listed = order.into_iter().filter(is_wanted).map(|place| Rule {
        findings: counts[place],
        unusual: unusual[place],
        ..reporter.rule(place)
    });
    report.rules = Some(listed.collect());
    report.findings = Some(findings);
    report.total_findings = Some(groups.len() as u64);
    report.weaker_findings = Some(reporter.groups(&weaker).len() as u64);
    report.accepted_findings = baseline.map(|_| reporter.groups(&accepted).len() as u64);
    report.unlisted = baseline::written(marks);
}

/// The places of the rules that the result has, in its order. A graph with no rule of its own gets only those that it
/// breaks.
fn listed_rules(context: &Context<'_>, rules: &[Rule], evidence: &Evidence) -> Vec<usize> {
    let mut order: Vec<usize> = (0..rules.len()).filter(|&place| evidence.tallies[place].is_some()).collect();
    if context.options.rules.is_some() {
        return order;
    }
    let tally = |place: usize| evidence.tallies[place].unwrap_or_default();
    let is_learned =
        |place: usize| kinds::of(&rules[place]).is_some_and(|kind| matches!(kind.standing(), Standing::Learned { .. }));
    if !order.iter().any(|&place| is_learned(place)) {
        order.retain(|&place| tally(place).exceptions > 0);
    }
    // A standard holds for a later version of the graph too, even if this one has no case of it.
    let is_standard = |place: usize| kinds::of(&rules[place]).is_some_and(|kind| kind.standing() == Standing::Standard);
    order.retain(|&place| tally(place).cases() > 0 || is_standard(place));
    order.arrange_by_key(|&place| (!rules[place].is_on_structure(), !is_learned(place), Reverse(tally(place).support)));
    order
}

fn mentions(rule: &Rule, about: &About) -> bool {
    rule.named().any(|term| about.terms.contains(term))
}

impl Reporter<'_> {
    /// The exception that a fault is listed under.
    fn first(&self, fault: &Fault) -> &Exception {
        &self.evidence.exceptions[fault.exceptions[0]]
    }

    fn concerns(&self, fault: &Fault, about: &About) -> bool {
        let is_member = |node: NodeId| {
            let is_known = (node.0 as usize) < self.context.store.node_range();
            let classes = if is_known { self.context.kinds.of(node).classes() } else { &[] };
            let mut terms = classes.iter().filter_map(|&class| self.context.kinds.extent(class).term);
            about.classes.contains(&node) || terms.any(|class| about.classes.contains(&class))
        };
        let is_about = |gap: Gap| about.relations.contains(&gap.relation) || gap.ends[0].is_some_and(is_member);
        let first = self.first(fault);
        let suspect = fault.suspect.map(|triple| Gap::of(self.context.store, triple));
        let rule = &self.rules[first.rule];
        is_member(first.violation.case.node)
            || fault.missing.into_iter().chain(suspect).any(is_about)
            || rule.triples().flatten().any(|term| about.terms.contains(term))
    }

    /// The faults of each finding, in the order of the first. Of certain errors, the most repeated come first.
    fn groups<'f>(&self, faults: &[&'f Fault]) -> Vec<Vec<&'f Fault>> {
        let shared = |fault: &Fault| {
            let group = self.first(fault).violation.accusation()?.group.as_deref()?;
            Some(Likeness { rule: self.first(fault).rule, level: fault.level.name(), cause: Cause::Repeated(group) })
        };
        let mut repeats: HashMap<Likeness<'_>, usize> = HashMap::default();
        for likeness in faults.iter().filter_map(|fault| shared(fault)) {
            *repeats.entry(likeness).or_default() += 1;
        }
        let likeness = |fault: &Fault| {
            if let Some(likeness) = shared(fault).filter(|likeness| repeats[likeness] > MOST_SEPARATE) {
                return Some(likeness);
            }
            let node = self.first(fault).violation.accusation()?.misnamed?;
            Some(Likeness { rule: self.first(fault).rule, level: fault.level.name(), cause: Cause::Misnamed(node) })
        };
        let (mut groups, mut places) = (Vec::<Vec<&Fault>>::new(), HashMap::default());
        for &fault in faults {
            let likeness = if self.context.options.ungrouped { None } else { likeness(fault) };
            let place = likeness.map_or(groups.len(), |likeness| *places.entry(likeness).or_insert(groups.len()));
            if place == groups.len() {
                groups.push(Vec::new());
            }
            groups[place].push(fault);
        }
        let certain = groups.partition_point(|group| group[0].probability == 1.0);
        groups[..certain].arrange_by_key(|group| Reverse(group.len()));
        groups
    }

    /// Without its text.
    fn finding(&self, fault: &Fault) -> Finding {
        let (first, vocabulary) = (self.first(fault), &self.context.vocabulary);
        let correction = fault.correction.as_ref().map(|keys| keys.each_ref().map(|key| to_ntriples(key)));
        let rules = fault.exceptions.iter().map(|&place| self.evidence.exceptions[place].rule);
        Finding {
            level: fault.level,
            probability: Some(fault.probability),
            text: String::new(),
            count: 1,
            rule: self.ids[first.rule].unwrap_or_default(),
            bits: first.bits,
            node: vocabulary.node(first.violation.case.node),
            missing: correction.or_else(|| fault.missing.map(|gap| vocabulary.triple(gap))),
            suspect: fault.suspect.map(|triple| vocabulary.triple(Gap::of(self.context.store, triple))),
            other_rules: distinct(rules.filter(|&rule| rule != first.rule).filter_map(|rule| self.ids[rule]).collect()),
        }
    }

    fn worded(&self, group: &[&Fault]) -> Finding {
        let first = self.first(group[0]);
        let rule = &self.rules[first.rule];
        let text = kinds::of(rule).map(|kind| kind.complaint(self.context, rule, &first.violation)).unwrap_or_default();
        let text = if text.ends_with('?') { text } else { text + "." };
        Finding { text, count: group.len() as u64, ..self.finding(group[0]) }
    }

    fn rule(&self, place: usize) -> Rule {
        let (rule, tally) = (&self.rules[place], self.evidence.tallies[place].unwrap_or_default());
        Rule {
            id: self.ids[place].unwrap_or_default(),
            support: tally.support,
            exceptions: tally.exceptions,
            confidence: tally.confidence(),
            subclasses: self.context.has_subclasses(rule),
            ..rule.clone()
        }
    }
}
