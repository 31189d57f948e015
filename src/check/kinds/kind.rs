//! What each kind of rule must say of itself.

use crate::check::context::Context;
use crate::check::standing::Standing;
use crate::check::violation::{Examination, Violation};
use crate::result::Rule;

pub(in crate::check) trait Kind: Sync {
    fn standing(&self) -> Standing;

    /// The rules of this kind that a graph keeps. By default there is one, which is about every triple.
    fn learn(&self, _context: &Context<'_>) -> Vec<Rule> {
        vec![Rule::default()]
    }

    /// Counts the cases of a rule, and lists its violations with their repairs.
    fn examine(&self, context: &Context<'_>, rule: &Rule) -> Examination;

    /// Whether an exception is excused if most of a kind of node make it.
    fn allows_habits(&self) -> bool {
        true
    }

    /// Whether a triple can come to break a rule merely because there is more data to compare it with.
    fn is_statistical(&self) -> bool {
        false
    }

    /// What is wrong in one violation, without a full stop.
    fn complaint(&self, _context: &Context<'_>, _rule: &Rule, violation: &Violation) -> String {
        violation.text.clone()
    }
}
