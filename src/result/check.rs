//! The parts of a result that only `check` has.

use serde::{Deserialize, Serialize};

/// Wherever its condition matches, its conclusion nearly always does. `?n1` is the node that it is about.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Rule {
    /// What findings call it.
    pub id: u64,
    /// The rule as a sentence.
    #[serde(default)]
    pub text: String,
    /// Paths from `?n1`, as triples.
    #[serde(rename = "if")]
    pub condition: Vec<[String; 3]>,
    /// One such path.
    #[serde(rename = "then")]
    pub conclusion: Vec<[String; 3]>,
    /// The conclusion must match just so many times, and not only once or more.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub exactly: Option<u32>,
    /// The cases that keep it.
    pub support: u64,
    /// The cases that break it.
    pub exceptions: u64,
    /// The share of its cases that keep it, or 1 if it has none.
    pub confidence: f64,
    /// The findings, listed or not, that stand under it.
    #[serde(default)]
    pub findings: u64,
    /// Whether the class that its condition starts with has subclasses, whose members SHACL would take for its own.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub subclasses: bool,
}

/// A likely fault.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Finding {
    /// The rule that it stands under: the strictest that `missing` mends, or else the strictest that it breaks.
    pub rule: u64,
    /// The surprise of an exception to that rule.
    pub bits: f64,
    /// The node at which it breaks that rule.
    pub node: String,
    /// A triple that would mend it, with a variable at an end that is unknown.
    pub missing: Option<[String; 3]>,
    /// The triple that is likeliest to be wrong.
    pub suspect: Option<[String; 3]>,
    /// The other rules that it breaks.
    #[serde(default)]
    pub other_rules: Vec<u64>,
}

impl Rule {
    pub(crate) fn triples(&self) -> impl Iterator<Item = &[String; 3]> {
        self.condition.iter().chain(&self.conclusion)
    }
}

impl Finding {
    pub(crate) fn terms(&self) -> impl Iterator<Item = &String> {
        [&self.node].into_iter().chain(self.missing.iter().chain(&self.suspect).flatten())
    }
}
