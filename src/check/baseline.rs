//! Recognises the findings of an earlier result.
//!
//! A finding is known by its *marks*: a hash of its missing triple, and one of its suspect. Either is enough, since
//! which of the two is named can change with the rest of the graph. A blank node has no lasting name, so what the
//! graph says of it stands in for that.

use super::context::Context;
use crate::graph::Direction;
use crate::random::mix;
use crate::result::{Finding, Report};
use crate::term;
use foldhash::HashSet;
use xxhash_rust::xxh3::xxh3_64;

/// So many triples on each side of a blank node go into its hash.
const MOST_EDGES: usize = 64;

#[derive(Default)]
pub(super) struct Baseline {
    marks: HashSet<u64>,
}

impl Baseline {
    pub fn of(context: &Context<'_>, report: &Report) -> Self {
        let unlisted = report.unlisted.split(' ').filter_map(|digits| u64::from_str_radix(digits, 16).ok());
        let findings = report.findings.iter().flatten();
        let listed = findings.filter(|finding| speaks_for_itself(finding)).flat_map(|finding| marks(context, finding));
        let known = report.findings.iter().flatten().count() as u64;
        if report.unlisted.is_empty() && report.total_findings.is_some_and(|total| total > known) {
            context.observer.warn(&format!(
                "the baseline lists only {known} of its findings, so the others count as new; make it again with this version"
            ));
        }
        Self { marks: unlisted.chain(listed).collect() }
    }

    pub fn has(&self, context: &Context<'_>, finding: &Finding) -> bool {
        !self.marks.is_empty() && marks(context, finding).any(|mark| self.marks.contains(&mark))
    }
}

/// Whether a listed finding has all that a later check needs to know it.
pub(super) fn speaks_for_itself(finding: &Finding) -> bool {
    finding.count == 1 && !finding.terms().any(|term| term::is_blank(term))
}

/// The marks of some findings as `unlisted` holds them.
pub(super) fn written(marks: Vec<u64>) -> String {
    crate::ties::distinct(marks).iter().map(|mark| format!("{mark:x}")).collect::<Vec<_>>().join(" ")
}

pub(super) fn marks<'f>(context: &'f Context<'_>, finding: &'f Finding) -> impl Iterator<Item = u64> + 'f {
    let triples = (1..).zip([&finding.missing, &finding.suspect]);
    triples.filter_map(|(side, triple)| {
        Some(triple.as_ref()?.iter().fold(side, |mark, term| mix(mark, hash(context, term))))
    })
}

fn hash(context: &Context<'_>, term: &str) -> u64 {
    let blank = if term::is_blank(term) { context.vocabulary.find_node(term) } else { None };
    let Some(blank) = blank else { return xxh3_64(term.as_bytes()) };
    let mut sum = 0u64;
    for direction in Direction::BOTH {
        for edge in context.store.edges(blank, direction).iter().take(MOST_EDGES) {
            let far = Some(context.graph.node(edge.node)).filter(|key| !term::has_blank(key)).unwrap_or("");
            let relation = mix(direction as u64, xxh3_64(context.graph.relation(edge.relation).as_bytes()));
            sum = sum.wrapping_add(mix(relation, xxh3_64(far.as_bytes())));
        }
    }
    sum
}
