//! A scored pattern as a row of the result.

use super::Choice;
use crate::graph::Graph;
use crate::matcher::Instances;
use crate::pattern::{Named, join};
use crate::result::{Motif, TermCount, VariableValues};
use std::cmp::Reverse;

const COMMONEST: usize = 5;
const EXAMPLES: usize = 3;

/// `frequency` is the number of matches and whether that is exact.
pub(crate) fn describe(graph: &Graph, named: &Named, choice: &Choice, frequency: (u64, bool)) -> Motif {
    let mut motif = Motif {
        pattern: join(&named.triples),
        triples: named.triples.clone(),
        log_factor: choice.log_factor,
        frequency: frequency.0,
        frequency_exact: frequency.1,
        bits: choice.bits,
        ..Motif::default()
    };
    describe_instances(&mut motif, graph, named, &choice.instances, choice.complete);
    motif
}

/// Sets the fields that speak of the instances.
pub(crate) fn describe_instances(
    motif: &mut Motif,
    graph: &Graph,
    named: &Named,
    instances: &Instances,
    complete: bool,
) {
    let values = |column: usize| {
        let mut values: Vec<u32> = instances.column(column).collect();
        values.sort_unstable();
        let mut counts: Vec<(Reverse<usize>, u32)> =
            values.chunk_by(|a, b| a == b).map(|run| (Reverse(run.len()), run[0])).collect();
        let distinct = counts.len() as u64;
        if counts.len() > COMMONEST {
            counts.select_nth_unstable(COMMONEST);
            counts.truncate(COMMONEST);
        }
        counts.sort_unstable();
        let entry = |(Reverse(count), value)| TermCount { term: named.term(graph, column, value), count: count as u64 };
        VariableValues { distinct, commonest: counts.into_iter().map(entry).collect() }
    };
    let example = |row: usize| {
        let term = |column: usize| named.term(graph, column, instances.values(row)[column]);
        named.variables.iter().map(|(name, column)| (name.clone(), term(*column))).collect()
    };
    // From the middle of each third, since the graph's first nodes are often untypical: blank nodes and schema.
    let middle = instances.len() / (2 * EXAMPLES);
    motif.instances = instances.len() as u64;
    motif.covered_triples = instances.covered().len() as u64;
    motif.complete = complete;
    motif.variables = named.variables.iter().map(|(name, column)| (name.clone(), values(*column))).collect();
    motif.examples = crate::random::spread(instances.len(), EXAMPLES).map(|row| example(row + middle)).collect();
}
