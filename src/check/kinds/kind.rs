//! What each kind of rule must say of itself.

use crate::check::scene::Scene;
use crate::check::violation::{Examination, Violation};
use crate::result::Rule;

pub(in crate::check) trait Kind: Sync {
    fn standing(&self) -> Standing;

    /// The rules of this kind that a graph keeps. By default there is one, which is about every triple.
    fn learn(&self, _scene: &Scene<'_>) -> Vec<Rule> {
        vec![Rule::default()]
    }

    /// Counts the cases of a rule, and lists its violations with their repairs.
    fn examine(&self, scene: &Scene<'_>, rule: &Rule) -> Examination;

    /// Whether an exception is excused if most of a kind of node make it.
    fn allows_habits(&self) -> bool {
        true
    }

    /// What is wrong in one violation, without a full stop.
    fn complaint(&self, _scene: &Scene<'_>, _rule: &Rule, violation: &Violation) -> String {
        violation.text.clone()
    }
}

/// What a violation of a kind of rule is worth as evidence of an error.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::check) enum Standing {
    /// It breaks a standard.
    Standard,
    /// This share of the violations are errors, in any graph.
    Fixed(f64),
    /// That depends on how few they are. If they are too many to be slips, this share are errors all the same, since
    /// whatever wrote the graph can make one mistake again and again.
    Learned { systematic: f64 },
}

impl Standing {
    /// Decides which of two rules that accuse one triple it is listed under.
    pub fn strength(self) -> f64 {
        match self {
            Self::Standard => 2.0,
            Self::Fixed(share) => share,
            Self::Learned { systematic } => (1.0 + systematic) / 2.0,
        }
    }
}
