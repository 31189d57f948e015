//! Gathers a pool from a SPARQL endpoint, one bounded query at a time.

mod blanks;
mod fetcher;
mod http;
mod links;
mod rows;
mod session;

use super::SampleOptions;
use super::pool::{Pool, Print};
use super::terms::Terms;
use crate::graph::{Builder, Origin};
use crate::random::{RngExt, seeded};
use crate::sort::{Arrange, arranged_set};
use crate::term::{self, as_iri};
use crate::{Error, LoadOptions, Observer, Progress};
use fetcher::Fetcher;
use foldhash::HashSet;
use http::{Client, Failure};
use links::{links_of, spare_among};
use session::{Session, Slice, among};

/// The pool is filled to so many times the sample.
const POOL_FACTOR: usize = 2;
/// To spare the server and memory, it is also full once so many times the sample have come, spare triples included. A small
/// sample has room for ten full replies besides, since one hub can take a whole one.
const FETCHED_FACTOR: usize = 4;
const FETCHED_BESIDES: usize = 100_000;
/// Up to so many triples, the subjects are picked by a hash, for which the server must go through them all.
const MOST_HASHED: usize = 3_000_000;
/// Of a larger graph, they are read off at random places among the first so many, in windows of so many triples.
const MOST_SKIPPED: usize = 20_000_000;
const WINDOW: usize = 200;
/// The subjects of one window are alike, so it fills only one in so many parts of the pool. More windows would be fairer to
/// all classes, but a server may take seconds to skip to each.
const WINDOWS: usize = 40;
/// So that a window does not overshoot its part, one of its subjects is followed at a time for so many triples of the sample.
const TRIPLES_PER_WINDOW_START: usize = 1000;
/// After so many windows without a new subject, no more are read.
const BARREN_WINDOWS: usize = 20;
/// A slice is to hold the subjects of about so many triples, or of the sample if that is less.
const SLICE_TRIPLES: usize = 20_000;
/// So many records are followed at a time, and so many steps deep.
const STARTS_AT_A_TIME: usize = 100;
const DEPTH: usize = 3;
/// In a small sample fewer are, so that they do not fill the pool many times over.
const TRIPLES_PER_START: usize = 200;
/// So many classes, and as many predicates, are given a subject of their own.
const MOST_RARE: usize = 500;

struct Crawl<'a> {
    fetcher: Fetcher<'a>,
    options: &'a SampleOptions,
    observer: &'a dyn Observer,
    terms: Terms,
    starts: Vec<String>,
    rare: usize,
    described: HashSet<String>,
    /// The nodes of which it is known whether they are parts. To ask again about a class would count all its members again.
    placed: HashSet<String>,
    /// The nodes that the endpoint says only one other points at.
    parts: HashSet<String>,
    /// How many of the fetched triples are more than a sample takes of their subjects. They do not fill the pool.
    spare: usize,
    /// The size of the source, if it was quick to count.
    total: Option<usize>,
}

pub(super) fn gather(
    url: &str,
    load: &LoadOptions,
    options: &SampleOptions,
    observer: &dyn Observer,
) -> Result<Pool, Error> {
    let fetcher = Fetcher::new(Session::new(Client::new(url, options, observer)?));
    let terms = Terms::guess(load, &options.about);
    let mut crawl = Crawl {
        fetcher,
        options,
        observer,
        terms,
        starts: Vec::new(),
        rare: 0,
        described: HashSet::default(),
        placed: HashSet::default(),
        parts: HashSet::default(),
        spare: 0,
        total: None,
    };
    let outcome = crawl.run();
    let is_cut_short = outcome.is_err();
    let client = &crawl.fetcher.session.client;
    let error = match outcome {
        Err(Failure::Fatal(error)) => Some(error),
        Err(Failure::TooLarge(why)) => Some(client.error(&why, "Raise --timeout, or sample a dump of the graph.")),
        Err(Failure::Interrupted) if crawl.fetcher.triples.is_empty() => {
            Some(client.error("no triple had come before the interrupt", "Let it run for longer."))
        }
        Ok(()) if crawl.fetcher.triples.is_empty() && !options.about.is_empty() => Some(client.error(
            "it has no class or predicate that --about names",
            "Write the term as a full IRI, or declare it with --prefix.",
        )),
        Ok(()) if crawl.total == Some(0) => Some(client.error(
            "its default graph has no triples",
            "If they are in a named graph, add ?default-graph-uri=IRI to the URL.",
        )),
        Err(Failure::Interrupted) | Ok(()) => None,
    };
    match error {
        Some(error) => Err(error),
        None => Ok(crawl.into_pool(load, is_cut_short)),
    }
}

impl Crawl<'_> {
    fn run(&mut self) -> Result<(), Failure> {
        self.report();
        let most = MOST_SKIPPED.max(self.options.triples + 1);
        let counted = match self.fetcher.session.count("SELECT ?s WHERE { ?s ?p ?o }", most) {
            Err(Failure::TooLarge(_)) => self
                .fetcher
                .session
                .count("SELECT ?s WHERE { ?s ?p ?o }", self.options.triples + 1)
                .map(|count| (count, self.options.triples + 1)),
            other => other.map(|count| (count, most)),
        };
        let (count, most) = counted?;
        self.total = Some(count).filter(|&count| count < most);
        self.fetcher.wants_all = count <= self.options.triples && self.options.about.is_empty();
        if self.total.is_none_or(|total| total > MOST_HASHED) && !self.fetcher.wants_all {
            return self.by_windows(count);
        }
        if !self.fetcher.wants_all && self.options.about.is_empty() {
            self.rare_starts()?;
        }
        self.by_slices(count)
    }

    fn report(&self) {
        let wanted = self.total.filter(|_| self.fetcher.wants_all).unwrap_or(POOL_FACTOR * self.options.triples);
        let detail = format!("{} triples", self.fetcher.triples.len());
        let fraction = Some((self.filled() as f64 / wanted.max(1) as f64).min(1.0));
        self.observer.progress(&Progress { stage: "Sampling", fraction, detail: &detail });
    }

    fn filled(&self) -> usize {
        self.fetcher.triples.len() - self.spare
    }

    fn is_full(&self) -> bool {
        let has_enough = self.filled() >= POOL_FACTOR * self.options.triples;
        let has_too_much = self.fetcher.triples.len() >= FETCHED_FACTOR * self.options.triples + FETCHED_BESIDES;
        !self.fetcher.wants_all && (has_enough || has_too_much)
    }

    /// Binds `?s` to the subjects at which records may start.
    fn start_pattern(&self) -> String {
        let regular = |keys: &[String]| -> Vec<String> {
            keys.iter()
                .filter(|key| as_iri(key).is_some_and(|iri| oxrdf::NamedNodeRef::new(iri).is_ok()))
                .cloned()
                .collect()
        };
        if self.options.about.is_empty() {
            return "?s ?p ?o .".to_owned();
        }
        let (about, types) = (regular(&self.terms.about), regular(&self.terms.types));
        format!(
            "{{ {} }} UNION {{ {} }}",
            among("?p", &about, "?s ?p ?o ."),
            among("?p", &types, &among("?o", &about, "?s ?p ?o ."))
        )
    }

    fn by_slices(&mut self, total: usize) -> Result<(), Failure> {
        let size = if self.fetcher.wants_all { SLICE_TRIPLES } else { SLICE_TRIPLES.min(self.options.triples / 4 + 1) };
        let bits = if self.options.about.is_empty() { total.div_ceil(size).next_power_of_two().ilog2() } else { 0 };
        let mut open: Vec<Slice> = Slice::all(bits).rev().collect();
        if self.fetcher.wants_all {
            self.fetcher.sources(Slice::default())?;
        }
        while let Some(slice) = open.pop().filter(|_| !self.is_full()) {
            let filter = slice.filter(&format!("CONCAT(\"{}\", STR(?s))", self.options.seed));
            let Some(rows) =
                self.fetcher.attempt(&["s"], &format!("{} FILTER (isIRI(?s)) {filter}", self.start_pattern()))?
            else {
                open.extend(slice.halves().into_iter().flatten().rev());
                continue;
            };
            if !self.fetcher.wants_all && self.options.about.is_empty() {
                self.fetcher.sources(slice)?;
            }
            self.follow_all(rows.into_iter().flatten().collect())?;
        }
        Ok(())
    }

    /// An unsorted offset is one that every server allows.
    fn by_windows(&mut self, known: usize) -> Result<(), Failure> {
        let select = format!("SELECT ?s WHERE {{ {} }}", self.start_pattern());
        let mut reach =
            if self.options.about.is_empty() { known } else { self.fetcher.session.count(&select, MOST_SKIPPED)? };
        let (mut rng, mut barren) = (seeded(self.options.seed, 0), 0);
        while !self.is_full() && barren < BARREN_WINDOWS {
            let offset = rng.random_range(0..reach.max(1)) / WINDOW * WINDOW;
            let rows = match self.fetcher.session.some(&format!("{select} OFFSET {offset} LIMIT {WINDOW}"), &["s"]) {
                Err(Failure::TooLarge(_)) if offset > 0 => {
                    reach = offset / 2;
                    continue;
                }
                other => other?,
            };
            let known = self.starts.len();
            let subjects =
                rows.into_iter().flatten().filter(|key| as_iri(key).is_some() && !self.described.contains(key));
            let mut subjects = arranged_set(subjects);
            subjects.arrange_by_key(|key| Print::of(key, self.options.seed));
            self.follow_window(&subjects)?;
            barren = if self.starts.len() == known { barren + 1 } else { 0 };
        }
        Ok(())
    }

    fn follow_window(&mut self, subjects: &[String]) -> Result<(), Failure> {
        let goal = self.filled() + POOL_FACTOR * self.options.triples / WINDOWS;
        for some in subjects.chunks((self.options.triples / TRIPLES_PER_WINDOW_START).max(1)) {
            self.follow_all(some.to_vec())?;
            if self.filled() >= goal {
                break;
            }
        }
        Ok(())
    }

    /// One subject for each of the rarest classes and predicates. A server that cannot say which those are is not pressed.
    fn rare_starts(&mut self) -> Result<(), Failure> {
        let most = MOST_RARE.min(self.options.triples / 200);
        for (pattern, term) in [("?s a ?o", "?o"), ("?s ?p ?o", "?p")] {
            let query = format!(
                "SELECT (MIN(STR(?s)) AS ?first) (COUNT(*) AS ?n) WHERE {{ {pattern} FILTER (isIRI(?s)) }} GROUP BY {term} ORDER BY ?n {term} LIMIT {most}"
            );
            let rows = match self.fetcher.session.some(&query, &["first"]) {
                Err(Failure::TooLarge(_)) => continue,
                other => other?,
            };
            self.starts.extend(rows.iter().filter_map(|row| Some(format!("<{}>", term::split_literal(&row[0])?.0))));
        }
        self.rare = self.starts.len();
        self.follow(self.starts.clone(), DEPTH)
    }

    fn follow_all(&mut self, mut subjects: Vec<String>) -> Result<(), Failure> {
        subjects.arrange_by_key(|key| Print::of(key, self.options.seed));
        let (at_a_time, depth) = if self.fetcher.wants_all {
            (10 * STARTS_AT_A_TIME, 0)
        } else {
            ((self.options.triples / TRIPLES_PER_START).clamp(1, STARTS_AT_A_TIME), DEPTH)
        };
        for some in subjects.chunks(at_a_time) {
            if self.is_full() {
                break;
            }
            // One that another record has led to was not followed further.
            let new: Vec<String> = some.iter().filter(|key| !self.described.contains(*key)).cloned().collect();
            self.starts.extend_from_slice(&new);
            self.follow(new, depth)?;
        }
        Ok(())
    }

    /// Fetches some nodes, what they point at, and onward from those that only one of them points at.
    fn follow(&mut self, starts: Vec<String>, depth: usize) -> Result<(), Failure> {
        let mut members: HashSet<String> = starts.iter().cloned().collect();
        let mut nodes = starts;
        for level in 0..=depth {
            nodes.retain(|node| !self.described.contains(node));
            let known = self.fetcher.triples.len();
            self.fetcher.describe(&nodes)?;
            self.described.extend(nodes);
            if !self.fetcher.wants_all {
                self.spare += spare_among(&members, &self.fetcher.triples[known..], self.options.triples);
            }
            self.report();
            if level == depth {
                break;
            }

            let referrers = links_of(&members, &self.fetcher.triples[known..]);
            nodes = arranged_set(referrers.keys().cloned());
            let may_be_part = |node: &&String| referrers[*node].len() == 1 && !self.placed.contains(*node);
            let may_be_parts: Vec<String> = nodes.iter().filter(may_be_part).cloned().collect();
            self.placed.extend(nodes.iter().cloned());
            members = self.fetcher.parts_among(&may_be_parts)?;
            self.parts.extend(members.iter().cloned());
            // A full pool still gets the rest of its last records, within reason.
            if self.filled() > 2 * POOL_FACTOR * self.options.triples {
                break;
            }
        }
        Ok(())
    }

    fn into_pool(self, load: &LoadOptions, mut is_cut_short: bool) -> Pool {
        let (Self { fetcher, options, observer, terms, .. }, mut builder) = (&self, Builder::default());
        let mut ignored = 0;
        for row in &fetcher.triples {
            if terms.ignored.contains(&row[1]) {
                ignored += 1;
            } else {
                builder.add(&row[0], &row[1], &row[2]);
            }
        }
        let origin = Origin {
            source: fetcher.session.client.name.clone(),
            prefixes: load.prefixes.clone(),
            ignored,
            ..Origin::default()
        };
        let mut graph = builder.finish(origin);
        terms.record_types(load, &mut graph);
        if fetcher.wants_all && !is_cut_short {
            is_cut_short = !self.is_complete(graph.store().len() + ignored as usize);
        }
        if fetcher.has_cut_blanks {
            observer.warn("some chains of blank nodes are too deep to fetch in one query, and are cut off");
        }
        let print = |key: &str| Print::of(key, options.seed);
        let blanks = || graph.node_keys().filter(|key| term::is_blank(key));
        let named = self.described.iter().filter(|key| !fetcher.cut.contains(*key)).map(String::as_str);
        let whole = named.chain(blanks().filter(|_| !fetcher.has_cut_blanks)).map(print).collect();
        let others = graph.node_keys().filter(|key| as_iri(key).is_some() && !self.parts.contains(*key));
        let shared = others.map(print).collect();
        let mut starts: Vec<Print> = self.starts.iter().map(|key| print(key)).collect();
        if options.about.is_empty() {
            starts.extend(blanks().map(print));
            starts[self.rare..].sort_unstable();
        }
        let (is_all, statements) = (fetcher.wants_all && !is_cut_short, self.total.map(|total| total as u64));
        let (seed, rare, may_fill) = (options.seed, self.rare, options.about.is_empty());
        Pool { graph, seed, starts, rare, may_fill, whole, shared, is_all, statements, is_cut_short }
    }

    /// Whether as many triples have come as the server has. One that is in several of its graphs counts once.
    fn is_complete(&self, fetched: usize) -> bool {
        let distinct =
            || self.fetcher.session.count("SELECT DISTINCT ?s ?p ?o WHERE { ?s ?p ?o }", self.options.triples + 1).ok();
        let expected = if self.total == Some(fetched) { self.total } else { distinct().or(self.total) };
        if expected != Some(fetched) {
            self.observer.warn(&format!(
                "{fetched} triples have come, but the endpoint has {}, so the file is marked as cut short; a dump of the graph would be exact",
                expected.unwrap_or_default()
            ));
        }
        expected == Some(fetched)
    }
}
