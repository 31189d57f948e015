//! A node lacks what its kind has: a book without a year, or something with a year that is no book.

use super::kind::Kind;
use crate::check::context::Context;
use crate::check::forms;
use crate::check::gap::Gap;
use crate::check::standing::Standing;
use crate::check::violation::{Case, EXPECTED, Examination, Need, Remedy, Violation};
use crate::result::Rule;
use crate::rule::{End, Written};
use crate::ties::Step;
use crate::words::with_article;

/// The nodes without any value may be so many times fewer than chance predicts, and still be its work.
const LEEWAY: f64 = 3.0;

pub(super) struct Has;

impl Kind for Has {
    fn standing(&self) -> Standing {
        Standing::Learned { systematic: 0.0 }
    }

    fn examine(&self, context: &Context<'_>, rule: &Rule) -> Examination {
        let Some(form) = forms::numbered(context, rule) else { return Examination::default() };
        let step = form.then.steps[0];
        let violation = |case: Case, is_chance: bool| match form.then.end {
            End::Term(value) => {
                let gap = Gap::along(step, Some(case.node), Some(value));
                forms::choices(context, &form, case, vec![Remedy::add(gap, 1.0)], Need::Other)
            }
            _ if is_chance => shortfall(context, &form, case, 1).weighed(EXPECTED),
            _ => shortfall(context, &form, case, 1),
        };
        forms::examine(context, &form, &|broken, _| {
            let is_chance = form.then.end == End::Any && is_low_tail(context, &form, broken.len());
            broken.iter().map(|&case| violation(case, is_chance)).collect()
        })
    }

    fn complaint(&self, context: &Context<'_>, rule: &Rule, violation: &Violation) -> String {
        let Ok(Written { then, .. }) = Written::of(rule) else { return String::new() };
        let lack = context.in_words(rule, &|phrasing| {
            if let Some(class) = phrasing.class(&then) {
                return format!("is not said to be {}", with_article(&class));
            }
            match then.end {
                End::Any => phrasing.clause(&then, Some("no")),
                _ => format!("lacks the statement that it {}", phrasing.clause(&then, None)),
            }
        });
        format!("{} {lack}", context.name(violation.case.node))
    }
}

/// A node has fewer edges than it should.
pub(super) fn shortfall(context: &Context<'_>, form: &forms::Form, case: Case, wanted: usize) -> Violation {
    let step = form.then.steps[0];
    let remedy = Remedy::add(Gap::along(step, Some(case.node), None), 1.0);
    let violation = forms::choices(context, form, case, vec![remedy], Need::Edges { step, wanted });
    if is_end_of_the_line(context, step, case) { violation.weighed(EXPECTED) } else { violation }
}

/// Where most nodes have several values and some have one, chance gives a few none. Under Poisson's law, those with none,
/// one and two values are as 2, 2m and m².
fn is_low_tail(context: &Context<'_>, form: &forms::Form, with_none: usize) -> bool {
    if with_none == 0 {
        return false;
    }
    let counts: Vec<usize> =
        form.focus(context.store).into_iter().map(|node| form.then.steps[0].edges(context.store, node).len()).collect();
    let [one, two] = [1, 2].map(|wanted| counts.iter().filter(|&&count| count == wanted).count() as f64);
    two >= one && one > 0.0 && LEEWAY * with_none as f64 >= one * one / (2.0 * two) && with_none as f64 <= one
}

/// A relation that leads from node to node must end somewhere: a tree has a root, and leaves.
fn is_end_of_the_line(context: &Context<'_>, step: Step, case: Case) -> bool {
    step.edges(context.store, case.node).is_empty() && !step.reverse().edges(context.store, case.node).is_empty()
}
