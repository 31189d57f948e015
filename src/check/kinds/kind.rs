//! What each kind of rule must say of itself.

use crate::check::scene::Scene;
use crate::check::violation::{Examination, Violation};
use crate::result::Rule;
use crate::shapes::Shape;
use crate::words::Phrasing;

pub(in crate::check) trait Kind: Sync {
    /// As JSON has it.
    fn name(&self) -> &'static str;

    fn standing(&self) -> Standing;

    /// The rules of this kind that a graph keeps. By default there is one, which is about every triple.
    fn learn(&self, _scene: &Scene<'_>) -> Vec<Rule> {
        vec![Rule::default()]
    }

    /// Whether a saved rule has the parts that this kind needs.
    fn is_complete(&self, _rule: &Rule) -> bool {
        true
    }

    /// Counts the cases of a rule, and lists its violations with their repairs.
    fn examine(&self, scene: &Scene<'_>, rule: &Rule) -> Examination;

    /// Whether an exception is excused if most of a kind of node make it.
    fn allows_habits(&self) -> bool {
        true
    }

    /// The rule in words, without a capital or a full stop.
    fn sentence(&self, rule: &Rule, phrasing: &Phrasing<'_>) -> String;

    /// What is wrong in one violation, without a full stop.
    fn complaint(&self, _scene: &Scene<'_>, _rule: &Rule, violation: &Violation) -> String {
        violation.text.clone()
    }

    /// The rule in SHACL, if that can say it.
    fn shapes(&self, _rule: &Rule, _has_subclasses: bool) -> Option<Shapes> {
        None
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

/// A node shape, with a property shape or a query if it needs one.
pub(crate) struct Shapes {
    pub node: Shape,
    pub property: Option<Shape>,
    pub select: Option<String>,
}
