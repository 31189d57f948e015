//! Pairs the blank nodes of two versions by their structure.
//!
//! Any pairing gives a true difference, and a good one a small difference. Connected parts that are identical are paired
//! first, exactly. What is left is paired greedily, by the triples that a pair would keep.

mod identical;
mod partition;
mod similar;
mod structure;

use super::versions::Versions;
use structure::Structure;

pub(super) use structure::InnerBlanks;

/// Returns the pairs among the blank nodes that stand only inside triple terms.
pub(super) fn pair_blanks(versions: &mut Versions<'_>) -> InnerBlanks {
    let structure = Structure::new(versions);
    let mut partners = vec![None; structure.len()];
    identical::pair(&structure, &mut partners);
    similar::pair(&structure, &mut partners);
    structure.record(&partners, versions)
}
