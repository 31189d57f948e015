//! What the tests in `tests/it/` need of the inside. It is no part of the public interface, and may change at any time.

use super::code::NullModel;
use super::matcher::{MatchOptions, Thresholds};
use super::score::{Base, Ceilings};
use crate::base::error::Error;
use crate::rdf::graph::Graph;
use crate::rdf::pattern::{Named, Query};
use crate::report::result::Motif;

/// The sizes at which the matcher, the scores and the searches change to a cheaper way.
pub fn thresholds(options: &mut MatchOptions) -> &mut Thresholds {
    &mut options.thresholds
}

/// For each small motif, the most bits that the search expects of its pattern with that many instances.
///
/// # Errors
/// If a pattern has a term that the graph lacks.
pub fn ceilings(graph: &Graph, null: NullModel, motifs: &[&Motif]) -> Result<Vec<f64>, Error> {
    let ceilings = Ceilings::new(Base::new(graph.store(), null));
    let mut bits = Vec::new();
    for motif in motifs {
        let pattern = Named::resolve(&Query::new("motif", &motif.pattern), graph)?.pattern;
        bits.push(ceilings.of(pattern.links(), motif.instances));
    }
    Ok(bits)
}
