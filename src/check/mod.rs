//! Learns the rules that nearly all of a graph keeps, and explains their exceptions by as few faults as it can.

mod affinity;
mod cases;
mod evidence;
mod faults;
mod features;
mod habits;
mod implied;
mod node_rules;
mod pair_rules;
mod repairs;
mod rewiring;
mod vocabulary;
mod worth;

use crate::graph::{Direction, Graph, Store};
use crate::parallel;
use crate::random::{IndexedRandom, seeded};
use crate::result::{self, Finding, Report};
use crate::rule::{End, Written};
use crate::schema::SUBCLASS_OF;
use crate::sort::Arrange;
use crate::{Error, Observer, Progress};
use cases::Rule;
use evidence::Evidence;
use features::Census;
use repairs::Gap;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use vocabulary::Vocabulary;

/// For one given rule, unless the graph is so large that a learned one could take more.
const MOST_STEPS: usize = 5_000_000;

/// The ids and forms of the rules of an earlier result.
type Given = (Vec<u64>, Vec<Written>);

/// What [`check`] takes for a rule, and how much it reports.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct CheckOptions {
    /// The findings to keep.
    pub top: usize,
    /// The least share of its cases that must keep a rule.
    pub min_confidence: f64,
    /// The fewest cases that must keep a rule.
    pub min_support: u64,
    /// Decides the samples from which rules are proposed.
    pub seed: u64,
    /// An earlier result of `check`, with its name for errors. Its rules are used, and none is learned.
    pub rules: Option<(String, Report)>,
}

impl Default for CheckOptions {
    fn default() -> Self {
        Self { top: 1000, min_confidence: 0.85, min_support: 20, seed: 0, rules: None }
    }
}

impl CheckOptions {
    /// # Errors
    /// If a number is out of range, or the earlier result has no rules to use.
    pub fn check(&self) -> Result<(), Error> {
        if !(0.5..=1.0).contains(&self.min_confidence) {
            return Err(Error::Options("--min-confidence must be from 0.5 to 1, such as 0.95".to_owned()));
        }
        if self.min_support == 0 {
            return Err(Error::Options("--min-support must be 1 or more".to_owned()));
        }
        self.given().map(drop)
    }

    fn given(&self) -> Result<Option<Given>, Error> {
        let Some((file, report)) = &self.rules else { return Ok(None) };
        let refuse =
            |problem: String| Error::unusable(file, problem, "Give a file that `motive check -o rules.json` wrote.");
        let rules = report.rules.as_ref().ok_or_else(|| refuse("this result has no rules".to_owned()))?;
        let form = |rule: &result::Rule| match Written::of(rule) {
            Ok(form) => Ok((rule.id, form)),
            Err(problem) => Err(refuse(format!("rule {}: {problem}", rule.id))),
        };
        rules.iter().map(form).collect::<Result<_, _>>().map(Some)
    }
}

/// Finds the likely errors in a graph, as exceptions to the rules that the rest of it keeps.
///
/// ```
/// use motive::{CheckOptions, LoadOptions};
///
/// let graph = motive::load("data/library.nt", &LoadOptions::default(), &())?;
/// let report = motive::check(&graph, &CheckOptions::default(), &())?;
///
/// let findings = report.findings.unwrap_or_default();
/// for finding in &findings {
///     println!("{}: missing {:?}, suspect {:?}", finding.node, finding.missing, finding.suspect);
/// }
/// assert!(findings.iter().any(|finding| finding.node == "<http://example.org/book305>"));
/// # Ok::<(), motive::Error>(())
/// ```
///
/// # Errors
/// If the graph is empty, or the options are unfit.
pub fn check(graph: &Graph, options: &CheckOptions, observer: &dyn Observer) -> Result<Report, Error> {
    let started = std::time::Instant::now();
    options.check()?;
    graph.require_triples()?;
    let mut report = Report::new("check", graph);
    report.record("top", options.top);
    let (given_ids, given) = options.given()?.unzip();
    let vocabulary = Vocabulary::new(graph, given.as_deref().unwrap_or_default());
    let rules: Vec<Rule> = if let Some((given, (file, _))) = given.as_ref().zip(options.rules.as_ref()) {
        report.record("rules", file.as_str());
        let rules: Vec<Rule> = given.iter().map(|rule| vocabulary.numbered(rule)).collect();
        let ids = given_ids.iter().flatten();
        ids.zip(&rules).try_for_each(|(id, rule)| require_bounded(graph.store(), rule, *id, file))?;
        rules
    } else {
        report.record("min_confidence", options.min_confidence);
        report.record("min_support", options.min_support);
        report.record("seed", options.seed);
        learn(graph, options, observer)
    };
    let evidence = Evidence::new(graph, &rules, given.is_some(), observer);
    let faults = faults::faults(graph, &rules, &evidence);
    report.run.cut_short = observer.interrupted();

    let mut order: Vec<_> =
        evidence.tallies.iter().enumerate().filter_map(|(place, &tally)| Some((place, tally?))).collect();
    let ids = given_ids.unwrap_or_else(|| {
        order.arrange_by_key(|(_, tally)| std::cmp::Reverse(tally.support));
        let mut ids = vec![0; rules.len()];
        (1..).zip(&order).for_each(|(id, &(place, _))| ids[place] = id);
        ids
    });
    let mut blamed = vec![0; rules.len()];
    faults.iter().for_each(|fault| blamed[fault.rule] += 1);
    let rule = |&(place, tally): &(usize, worth::Tally)| {
        let (condition, conclusion) = vocabulary.written(&rules[place]).triples();
        result::Rule {
            id: ids[place],
            text: String::new(),
            condition,
            conclusion,
            exactly: rules[place].count,
            support: tally.support,
            exceptions: tally.exceptions,
            confidence: tally.confidence(),
            findings: blamed[place],
            subclasses: has_subclasses(graph, &rules[place]),
        }
    };
    let finding = |fault: &faults::Fault| Finding {
        rule: ids[fault.rule],
        bits: fault.bits,
        node: vocabulary.node(fault.case.node),
        missing: fault.edit.missing.map(|gap| vocabulary.triple(gap)),
        suspect: fault.edit.suspect.map(|triple| vocabulary.triple(Gap::of(graph.store(), triple))),
        other_rules: cases::distinct(fault.others.iter().map(|&place| ids[place]).collect()),
    };
    report.rules = Some(order.iter().map(rule).collect());
    report.findings = Some(faults.iter().take(options.top).map(finding).collect());
    report.total_findings = Some(faults.len() as u64);
    report.finish(graph, Vec::new(), started);
    Ok(report)
}

/// A path that was cheap in one graph can lead through a hub in another, and have the square of its size as cases.
fn require_bounded(store: &Store, rule: &Rule, id: u64, file: &str) -> Result<(), Error> {
    let nodes = rule.premise().map(|_| rule.focus(store)).unwrap_or_default();
    let steps: usize = nodes.into_iter().map(|node| pair_rules::effort(store, rule, node)).sum();
    let problem = format!("rule {id} would take {steps} steps in this graph, since its path leads through a hub");
    let remedy = "Delete that rule from the file, or learn the rules from this graph.";
    if steps <= MOST_STEPS.max(pair_rules::EFFORT * store.len()) {
        Ok(())
    } else {
        Err(Error::unusable(file, problem, remedy))
    }
}

fn has_subclasses(graph: &Graph, rule: &Rule) -> bool {
    let (End::Term(class), Some(relation)) = (rule.when[0].end, graph.find_relation(SUBCLASS_OF)) else { return false };
    !cases::Step::new(relation, Direction::In).edges(graph.store(), class).is_empty()
}

fn learn(graph: &Graph, options: &CheckOptions, observer: &dyn Observer) -> Vec<Rule> {
    let census = Census::new(graph, options.min_support as usize);
    let learner = Learner { store: graph.store(), census, options, observer };
    let pairs = learner.pair_rules();
    let on_nodes = learner.essential(learner.node_rules(), &pairs);
    [pairs, on_nodes].concat()
}

/// What the ways of learning share.
struct Learner<'a> {
    store: &'a Store,
    census: Census<'a>,
    options: &'a CheckOptions,
    observer: &'a dyn Observer,
}

impl Learner<'_> {
    /// Up to `size` of the items, in random order.
    fn sample<T: Copy>(&self, items: &[T], size: usize) -> Vec<T> {
        items.sample(&mut seeded(self.options.seed, items.len() as u64), size).copied().collect()
    }

    /// Works through the items in parallel, until an interrupt.
    fn each<T: Sync, U: Send>(&self, detail: &str, items: &[T], work: impl Fn(&T) -> Vec<U> + Sync) -> Vec<U> {
        let done = AtomicUsize::new(0);
        let step = |item: &T| {
            let fraction = Some(done.fetch_add(1, Relaxed) as f64 / items.len() as f64);
            self.observer.progress(&Progress { stage: "Learning", fraction, detail });
            if self.observer.interrupted() { Vec::new() } else { work(item) }
        };
        parallel::flat_map(items, step)
    }
}
