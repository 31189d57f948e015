//! Finds errors in three steps: it learns rules, lists their violations, and explains those as findings.
//!
//! All that is special to a kind of rule is in its module under `kinds`. `model` says how likely a fault is to be an
//! error.

mod baseline;
mod context;
mod declared;
mod evidence;
mod explain;
mod forms;
mod gap;
mod habits;
mod kinds;
mod model;
mod options;
mod reporting;
mod standing;
mod tally;
mod violation;

pub use options::CheckOptions;

use crate::about::About;
use crate::graph::Graph;
use crate::result::{Report, Rule};
use crate::{Error, Observer};
use context::Context;
use evidence::Evidence;

/// Finds the errors in a graph: what breaks a standard, and the exceptions to rules that the rest of it keeps.
///
/// ```
/// use motive::{CheckOptions, LoadOptions};
///
/// let graph = motive::load("data/library.nt", &LoadOptions::default(), &())?;
/// let report = motive::check(&graph, &CheckOptions::default(), &())?;
///
/// let findings = report.findings.unwrap_or_default();
/// for finding in &findings {
///     println!("{}: {}", finding.level.name(), finding.text);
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
    // Samples and ties go by the numbers of the nodes, which must not depend on how blank ones happen to be labelled.
    let canonical = graph.numbered_canonically();
    let graph = canonical.as_ref().unwrap_or(graph);
    let about = About::resolve(graph, &options.about)?;
    let given = options.given_rules()?;
    let context = Context::new(graph, given.as_deref().unwrap_or_default(), options, observer);

    let rules = match &given {
        Some(rules) => affordable(&context, rules)?,
        None => kinds::learn(&context),
    };
    let evidence = Evidence::gather(&context, &rules);
    let mut faults = explain::faults(&context, &evidence);
    model::judge(&rules, &evidence, &mut faults);

    let mut report = Report::new("check", graph);
    options.record_in(&mut report, &about);
    reporting::fill(&mut report, &context, &about, &rules, &evidence, faults);
    report.run.cut_short = observer.interrupted();
    report.finish(graph, Vec::new(), started);
    Ok(report)
}

/// The rules of an earlier result, unless one would take too long in this graph.
fn affordable(context: &Context<'_>, rules: &[Rule]) -> Result<Vec<Rule>, Error> {
    let file = context.options.rules.as_ref().map_or("", |(file, _)| file);
    for rule in rules {
        if let Some(steps) = forms::excessive_steps(context, rule) {
            let problem =
                format!("rule {} would take {steps} steps in this graph, since its path leads through a hub", rule.id);
            let remedy = "Delete that rule from the file, or learn the rules from this graph.";
            return Err(Error::unusable(file, problem, remedy));
        }
    }
    Ok(rules.to_vec())
}
