//! How far the violations of a kind of rule can be trusted.

/// What a violation of a kind of rule is worth as evidence of an error.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Standing {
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
