//! Gathers a pool from files, in a few passes.
//!
//! The first pass takes the subjects that come first by their hash. Each later one fetches what the records so far point
//! at, and counts who else points there. A node that only one other points at is a *part* of that one's record, and is
//! followed further. So a record is as deep as the graph makes it.

use super::SampleOptions;
use super::pass::{Goal, Pass, Want, locked};
use super::pool::{Pool, Print};
use super::records::{Record, Records, Referrers};
use super::survey::Survey;
use super::terms::Terms;
use crate::input::{self, Parsed};
use crate::{Error, LoadOptions, Observer, Progress, term};
use foldhash::{HashMap, HashSet};
use std::path::Path;
use std::sync::Mutex;

/// The pool holds so many times the sample, since much of it turns out to be parts of other records, or shared nodes of
/// which only the class and the label are taken. If doubled, so is the memory.
const POOL_FACTOR: f64 = 2.5;
const LEAST_POOL: usize = 20_000;
/// One subject keeps at most this share of the sample, but at least so many triples.
const SHARE_OF_ONE: usize = 200;
const LEAST_OF_ONE: usize = 50;
/// The passes for parts that have names, and for those that are blank nodes.
const PASSES: usize = 4;
const BLANK_PASSES: usize = 8;
/// For every so many triples of the sample, one subject of a rare class or relation is fetched.
const TRIPLES_PER_RARE: usize = 100;

/// Numbers the passes, and lets only the first warn.
struct Reporter<'a> {
    observer: &'a dyn Observer,
    pass: usize,
}

impl Observer for Reporter<'_> {
    fn progress(&self, progress: &Progress<'_>) {
        let detail = format!("pass {}, {}", self.pass, progress.detail);
        self.observer.progress(&Progress { stage: "Sampling", fraction: progress.fraction, detail: &detail });
    }

    fn warn(&self, message: &str) {
        if self.pass == 1 {
            self.observer.warn(message);
        }
    }
}

struct Dump<'a> {
    sources: &'a [&'a Path],
    load: &'a LoadOptions,
    options: &'a SampleOptions,
    reporter: Reporter<'a>,
    terms: Terms,
    records: Mutex<Records>,
}

pub(super) fn gather(
    sources: &[&Path],
    load: &LoadOptions,
    options: &SampleOptions,
    observer: &dyn Observer,
) -> Result<Pool, Error> {
    let (reporter, terms) = (Reporter { observer, pass: 0 }, Terms::guess(load, &options.about));
    let mut dump = Dump { sources, load, options, reporter, terms, records: new_records(options) };
    let is_pipe = sources
        .iter()
        .any(|source| *source == Path::new("-") || source.metadata().is_ok_and(|it| !it.is_file() && !it.is_dir()));
    let (survey, rest) = dump.first_pass(is_pipe)?;
    let (seed, has_topic) = (options.seed, !options.about.is_empty());

    let is_all = !locked(&dump.records).is_cut && !has_topic;
    let mut starts = Vec::new();
    if !has_topic {
        let share = options.triples as f64 / survey.statements.max(1) as f64;
        starts = survey.rare_subjects(share, options.triples / TRIPLES_PER_RARE);
    }
    let rare = starts.len();
    let mut hashed = Vec::new();
    let Records { by_subject, limit, .. } =
        &mut *dump.records.get_mut().unwrap_or_else(std::sync::PoisonError::into_inner);
    for (&print, record) in by_subject.iter_mut() {
        // Only some triples of a subject may have shown that it is on the topic, and a blank node may only be followed.
        record.is_described = !has_topic && print.0 <= *limit;
        if print.0 <= *limit && (!has_topic || record.rank == print.0) {
            hashed.push(print);
        }
    }
    hashed.sort_unstable();
    starts.extend(hashed);

    if is_pipe && !is_all {
        observer.warn(
            "a pipe can be read only once, so the sample has single subjects and their blank nodes, without the parts, \
             classes and labels that they point at, and without room for rare classes; give a file for those",
        );
    } else if !is_all {
        dump.follow(&starts, rare)?;
    }

    let mut records = dump.records.into_inner().unwrap_or_else(std::sync::PoisonError::into_inner);
    let marked = |is_so: &dyn Fn(&Record) -> bool| {
        records.by_subject.iter().filter(|(_, it)| is_so(it)).map(|(&print, _)| print).collect()
    };
    let whole: HashSet<Print> = marked(&|record| record.is_described && !record.is_trimmed);
    let shared: HashSet<Print> = marked(&|record| record.referrers == Referrers::Several);
    let hashed = starts.split_off(rare);
    starts.extend(
        hashed.into_iter().filter(|&start| start.0 <= records.limit && (has_topic || !is_part(&records, start, seed))),
    );
    let triples = records.take_triples();
    drop(records);
    let mut graph = rest.with_triples(triples).into_graph();
    dump.terms.record_types(load, &mut graph);
    Ok(Pool {
        graph,
        seed,
        starts,
        rare,
        may_fill: !has_topic,
        whole,
        shared,
        is_all,
        statements: Some(survey.statements),
        is_cut_short: false,
    })
}

fn new_records(options: &SampleOptions) -> Mutex<Records> {
    let most = ((POOL_FACTOR * options.triples as f64) as usize).max(LEAST_POOL);
    Mutex::new(Records::new(most, (options.triples / SHARE_OF_ONE).max(LEAST_OF_ONE)))
}

/// Whether a node belongs to the record of the only one that points at it. One that points back is its equal.
fn is_part(records: &Records, node: Print, seed: u64) -> bool {
    let Some(Record { referrers: Referrers::One(owner), statements, .. }) = records.by_subject.get(&node) else {
        return false;
    };
    !statements.iter().any(|statement| Print::of(&statement.object, seed) == *owner)
}

impl Dump<'_> {
    fn pass(&mut self, goal: Goal<'_>) -> Result<Parsed, Error> {
        self.reporter.pass += 1;
        let pass = Pass { seed: self.options.seed, terms: &self.terms, records: &self.records, goal };
        let rest = input::stream(self.sources, self.load, &self.reporter, &|batch| pass.take(batch))?;
        locked(&self.records).tidy();
        Ok(rest)
    }

    /// It is made again if an option names a term by a prefix that only the dump declares.
    fn first_pass(&mut self, is_pipe: bool) -> Result<(Survey, Parsed), Error> {
        loop {
            let survey = Mutex::new(Survey::default());
            let rest = self.pass(Goal::Starts(&survey))?;
            let survey = survey.into_inner().unwrap_or_else(std::sync::PoisonError::into_inner);
            let mut vocabulary = survey.vocabulary().finish(rest.origin().clone());
            self.terms.record_types(self.load, &mut vocabulary);
            if survey.statements == 0
                || !self.terms.confirm(&vocabulary, self.load, &self.options.about, &self.reporter)?
            {
                return Ok((survey, rest));
            }
            if is_pipe {
                let problem = "an option names a term by a prefix that is only known once the pipe has been read";
                return Err(Error::unusable(
                    &rest.origin().source,
                    problem,
                    "Write the term as a full IRI, or declare it with --prefix.",
                ));
            }
            self.records = new_records(self.options);
        }
    }

    fn follow(&mut self, starts: &[Print], rare: usize) -> Result<(), Error> {
        for pass in 2..=BLANK_PASSES {
            let wanted = self.wanted(starts, rare, pass > PASSES);
            if wanted.is_empty() {
                break;
            }
            for (&print, want) in &wanted {
                let mut records = locked(&self.records);
                let record =
                    records.by_subject.entry(print).or_insert_with(|| Record { rank: want.rank, ..Record::default() });
                record.rank = record.rank.min(want.rank);
            }
            self.pass(Goal::Nodes(&wanted))?;
            let mut records = locked(&self.records);
            for print in wanted.keys() {
                if let Some(record) = records.by_subject.get_mut(print) {
                    (record.is_described, record.is_placed) = (true, true);
                }
            }
        }
        Ok(())
    }

    /// Walks the records from their starts, drops what none of them reaches, and says what the next pass is to fetch.
    fn wanted(&self, starts: &[Print], rare: usize, only_blanks: bool) -> HashMap<Print, Want> {
        let (mut records, seed) = (locked(&self.records), self.options.seed);
        let (mut wanted, mut ranks, mut followed) =
            (HashMap::default(), HashMap::<Print, u64>::default(), HashSet::default());
        let is_skipped = |place: usize, start: Print| {
            place >= rare && self.options.about.is_empty() && is_part(&records, start, seed)
        };
        for (place, &start) in starts.iter().enumerate().filter(|&(place, &start)| !is_skipped(place, start)) {
            let rank = if place < rare { 0 } else { start.0 };
            if rank > records.limit {
                break;
            }
            let mut open = vec![(start, Reached::Start)];
            while let Some((node, reached)) = open.pop() {
                ranks.entry(node).or_insert(rank);
                let record = records.by_subject.get(&node);
                if !record.is_some_and(|record| record.is_placed) && (!only_blanks || reached == Reached::Blank) {
                    let triples = !record.is_some_and(|record| record.is_described);
                    wanted.entry(node).or_insert(Want { rank, triples, is_member: reached != Reached::Named });
                }
                let is_member = |record: &&Record| {
                    reached != Reached::Named || record.is_placed && record.referrers != Referrers::Several
                };
                let Some(record) = record.filter(is_member).filter(|_| followed.insert(node)) else { continue };
                for object in record.statements.iter().map(|it| &*it.object).filter(|object| !term::is_literal(object))
                {
                    open.push((
                        Print::of(object, seed),
                        if term::is_blank(object) { Reached::Blank } else { Reached::Named },
                    ));
                }
            }
        }
        // A part that no start reaches stays known as a part, without its triples.
        for (print, record) in &mut records.by_subject {
            match ranks.get(print) {
                Some(&rank) => record.rank = rank,
                None if self.reporter.pass > 1 && !ranks.is_empty() => {
                    *record = Record { rank: record.rank, referrers: record.referrers, ..Record::default() };
                }
                None => {}
            }
        }
        records.tidy();
        wanted
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Reached {
    Start,
    Named,
    Blank,
}
