//! Fetches the triples of nodes, and halves whatever proves too large.

use super::blanks::Blanks;
use super::http::Failure;
use super::session::{Session, Slice, among};
use crate::sort::arranged_set;
use crate::term::{RDF, RDF_TYPE, is_blank};
use foldhash::HashSet;

/// The most nodes in one query, until the server shows that it wants fewer.
const MOST_NODES: usize = 500;
/// Chains of blank nodes are followed so deep, and RDF lists to their end.
const DEEPEST: usize = 8;
/// After so many failures in a row, the server is taken to refuse the query, and not its size.
const PATIENCE: usize = 30;
const TRIPLE: [&str; 3] = ["s", "p", "o"];

pub(super) struct Fetcher<'a> {
    pub session: Session<'a>,
    /// Whether a hub is to be fetched whole, and not only a slice of it.
    pub wants_all: bool,
    /// What has come, as keys.
    pub triples: Vec<Vec<String>>,
    /// The subjects of which some triples could not be had.
    pub cut: HashSet<String>,
    /// Whether a cluster of blank nodes could not be had, or may not be whole.
    pub has_cut_blanks: bool,
    blanks: Blanks,
    batch: usize,
    depth: usize,
    /// Whether going deeper has brought nothing more.
    is_deep_enough: bool,
    /// Whether any blank node has nothing that points at it, once that is known.
    has_sources: Option<bool>,
    failures: usize,
}

impl<'a> Fetcher<'a> {
    pub fn new(session: Session<'a>) -> Self {
        let (triples, cut, blanks) = Default::default();
        let (batch, depth, failures) = (MOST_NODES, 1, 0);
        Self {
            session,
            wants_all: false,
            triples,
            cut,
            has_cut_blanks: false,
            blanks,
            batch,
            depth,
            is_deep_enough: false,
            has_sources: None,
            failures,
        }
    }

    /// The rows, or none if a smaller query might do.
    pub fn attempt(&mut self, variables: &[&str], pattern: &str) -> Result<Option<Vec<Vec<String>>>, Failure> {
        match self.session.all(variables, pattern) {
            Ok(rows) => {
                self.failures = 0;
                Ok(Some(rows))
            }
            Err(Failure::TooLarge(_)) if self.failures < PATIENCE => {
                self.failures += 1;
                Ok(None)
            }
            Err(failure) => Err(failure),
        }
    }

    /// Fetches all triples of some IRIs, with their blank nodes.
    pub fn describe(&mut self, mut nodes: &[String]) -> Result<(), Failure> {
        while !nodes.is_empty() {
            let some = &nodes[..self.batch.min(nodes.len())];
            match self.attempt(&TRIPLE, &among("?s", some, "?s ?p ?o ."))? {
                Some(rows) => {
                    if some.len() == self.batch && 4 * rows.len() < self.session.most_rows {
                        self.batch = (self.batch + self.batch / 2 + 1).min(MOST_NODES);
                    }
                    self.keep(rows)?;
                }
                None if some.len() > 1 => {
                    self.batch = some.len() / 2;
                    continue;
                }
                None => self.describe_hub(some)?,
            }
            nodes = &nodes[some.len()..];
        }
        Ok(())
    }

    /// Those of some IRIs that only one node points at. One on which the server gives no answer is taken to be shared.
    pub fn parts_among(&mut self, nodes: &[String]) -> Result<HashSet<String>, Failure> {
        let mut parts = HashSet::default();
        for some in nodes.chunks(self.batch) {
            let pointed = among("?o", some, "?s ?p ?o .");
            let pattern = format!("{{ SELECT ?o WHERE {{ {pointed} }} GROUP BY ?o HAVING (COUNT(DISTINCT ?s) = 1) }}");
            parts.extend(self.attempt(&["o"], &pattern)?.into_iter().flatten().flatten());
        }
        Ok(parts)
    }

    /// Blank objects are left to a query of their own, which has their triples too.
    fn keep(&mut self, rows: Vec<Vec<String>>) -> Result<(), Failure> {
        let (with_blanks, plain): (Vec<_>, Vec<_>) = rows.into_iter().partition(|row| is_blank(&row[2]));
        self.triples.extend(plain);
        self.blanks_of(&arranged_set(with_blanks.into_iter().map(|mut row| row.swap_remove(0))))
    }

    fn describe_hub(&mut self, hub: &[String]) -> Result<(), Failure> {
        let mut open: Vec<Slice> = Slice::all(1).rev().collect();
        while let Some(slice) = open.pop() {
            let filter = slice.filter("CONCAT(STR(?p), STR(?o))");
            match self
                .attempt(&TRIPLE, &format!("{} FILTER (!isBlank(?o)) {filter}", among("?s", hub, "?s ?p ?o .")))?
            {
                Some(rows) => {
                    self.triples.extend(rows);
                    if !self.wants_all {
                        self.cut.extend(hub.iter().cloned());
                        return Ok(());
                    }
                }
                None => match slice.halves() {
                    Some([first, second]) => open.extend([second, first]),
                    None => self.cut.extend(hub.iter().cloned()),
                },
            }
        }
        self.blanks_of(hub)
    }

    fn blanks_of(&mut self, owners: &[String]) -> Result<(), Failure> {
        if owners.is_empty() {
            return Ok(());
        }
        let anchor = among("?r", owners, "?r ?q ?b0 .");
        if self.clusters(&anchor)? {
            return Ok(());
        }
        if let [owner] = owners {
            if !self.wants_all {
                self.cut.insert(owner.clone());
                return Ok(());
            }
            return self.sliced_clusters(&anchor, Slice::all(1).collect());
        }
        let (first, second) = owners.split_at(owners.len() / 2);
        self.blanks_of(first)?;
        self.blanks_of(second)
    }

    /// The clusters that nothing points at, as far as they fall into a slice.
    pub fn sources(&mut self, slice: Slice) -> Result<(), Failure> {
        const ANCHOR: &str = "?b0 ?q ?r . FILTER NOT EXISTS { ?r2 ?q2 ?b0 }";
        // Most graphs have none, and the queries for them are the slowest.
        if self.has_sources.is_none() {
            let select = format!("SELECT ?b0 WHERE {{ {ANCHOR} FILTER (isBlank(?b0)) }}");
            self.has_sources = match self.session.count(&select, 1) {
                Err(Failure::TooLarge(_)) => Some(true),
                count => Some(count? > 0),
            };
        }
        if self.has_sources == Some(true) { self.sliced_clusters(ANCHOR, vec![slice]) } else { Ok(()) }
    }

    /// A blank node has no name to hash, so it falls into the slice of each of its values. Its class is too common for that.
    fn sliced_clusters(&mut self, anchor: &str, mut open: Vec<Slice>) -> Result<(), Failure> {
        while let Some(slice) = open.pop() {
            let filter = slice.filter("CONCAT(STR(?vp), STR(?v))");
            let valued = format!("?b0 ?vp ?v . FILTER (!isBlank(?v) && ?vp != {RDF_TYPE}) {filter}");
            if !self.clusters(&format!("{anchor} {}", if slice.is_all() { "" } else { &valued }))? {
                // What is in a slice that cannot be halved most likely comes by another of its values.
                open.extend(slice.halves().into_iter().flatten());
            }
        }
        Ok(())
    }

    /// Fetches the clusters of the blank nodes that a pattern binds `?b0` to. Says whether that was not too much.
    fn clusters(&mut self, anchor: &str) -> Result<bool, Failure> {
        let Some(mut rows) = self.attempt(&TRIPLE, &cluster_pattern(anchor, self.depth))? else { return Ok(false) };
        while has_loose_end(&rows) {
            if self.depth == DEEPEST {
                self.has_cut_blanks |= !self.is_deep_enough;
                break;
            }
            let Some(deeper) = self.attempt(&TRIPLE, &cluster_pattern(anchor, 2 * self.depth))? else {
                return Ok(false);
            };
            // A blank node may well have no triples of its own.
            self.is_deep_enough = deeper.len() == rows.len();
            if self.is_deep_enough {
                break;
            }
            (rows, self.depth) = (deeper, 2 * self.depth);
        }
        self.triples.extend(self.blanks.new_triples(rows));
        Ok(true)
    }
}

/// Whether some blank node is an object and no subject.
fn has_loose_end(rows: &[Vec<String>]) -> bool {
    let subjects: HashSet<&String> = rows.iter().map(|row| &row[0]).collect();
    rows.iter().any(|row| is_blank(&row[2]) && !subjects.contains(&row[2]))
}

/// The triples from the blank nodes within so many steps of `?b0`, and those to them from nodes that have a name.
fn cluster_pattern(anchor: &str, depth: usize) -> String {
    let mut branches = Vec::new();
    let mut path = format!("{anchor} FILTER (isBlank(?b0))");
    for level in 0..depth {
        if level > 0 {
            path += &format!(" ?b{} ?q{level}x ?b{level} . FILTER (isBlank(?b{level}))", level - 1);
        }
        let node = format!("?b{level}");
        branches.push(format!("{{ {} ?s ?p ?o }}", path.replace(&node, "?s")));
        branches.push(format!("{{ {} ?s ?p ?o . FILTER (!isBlank(?s)) }}", path.replace(&node, "?o")));
        // A list starts at the node or one step from it, and its items may be blank too.
        if depth > 2 && level < 2 {
            branches.push(format!("{{ {path} {node} <{RDF}rest>+ ?s . FILTER (isBlank(?s)) ?s ?p ?o }}"));
            branches.push(format!(
                "{{ {path} {node} <{RDF}rest>+ ?cell . ?cell <{RDF}first> ?s . FILTER (isBlank(?s)) ?s ?p ?o }}"
            ));
        }
    }
    branches.join(" UNION ")
}
