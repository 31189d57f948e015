//! The second experiment: the log-factor of random patterns against the number of times that they are planted.

mod journal;
mod trial;

use super::figure::{self, Mark, Panel, Series};
use super::{Dimensions, Files};
use crate::base::error::Error;
use crate::base::observer::{Observer, Progress};
use crate::base::options::{REPEATS, SHARD, STEP};
use crate::base::parallel::{in_turn, locked};
use crate::report::output::{count, to_csv};
use crate::report::result::SCHEMA;
use journal::Journal;
use plotters::chart::SeriesLabelPosition;
use serde_json::json;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, OnceLock};
use trial::TrialResult;

const MOST_RUNS: u64 = 10_000_000;

/// The options of [`sweep`]. The defaults are the paper's.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SweepOptions {
    /// One panel of the figure for each.
    pub dimensions: Vec<Dimensions>,
    /// The most instances to plant.
    pub max_k: u64,
    /// From one number of instances to the next.
    pub step: u64,
    /// The runs for each number, each with a new graph and pattern.
    pub repeats: u64,
    /// Decides every random choice.
    pub seed: u64,
    /// `(i, n)`: do only part `i` of `n`. Parts 0 and `n` are the same.
    pub shard: Option<(u64, u64)>,
    /// Other folders whose saved rows need not be done again.
    pub merge: Vec<PathBuf>,
}

impl Default for SweepOptions {
    fn default() -> Self {
        let dimensions = vec![Dimensions::AIFB, Dimensions::MUTAG, Dimensions::DOGFOOD];
        Self { dimensions, max_k: 200, step: 1, repeats: 25, seed: 0, shard: None, merge: Vec::new() }
    }
}

impl SweepOptions {
    /// The number of each run of this shard, with its dimensions, `k` and repeat.
    fn runs(&self) -> Result<Vec<(u64, Dimensions, u64, u64)>, Error> {
        self.dimensions.iter().try_for_each(|dimensions| dimensions.check())?;
        let (shard, shards) = self.shard.unwrap_or((1, 1));
        if shards == 0 || shard > shards {
            return Err(Error::Options(format!("{} needs an I from 1 to N", SHARD.with("I/N"))));
        }
        let values = self.max_k.checked_div(self.step).map_or(0, |last| last.saturating_add(1));
        let total = values.saturating_mul(self.repeats).saturating_mul(self.dimensions.len() as u64);
        if !(1..=MOST_RUNS).contains(&total) {
            return Err(Error::Options(format!(
                "a sweep has from 1 to {MOST_RUNS} runs; {STEP} and {REPEATS} must be at least 1"
            )));
        }
        let run = |run: u64| {
            (
                run,
                self.dimensions[(run / self.repeats / values) as usize],
                run / self.repeats % values * self.step,
                run % self.repeats,
            )
        };
        Ok((0..total).filter(|run| (run + 1) % shards == shard % shards).map(run).collect())
    }
}

/// Does the runs that the folder's journals lack, and writes `sweep.json`, `sweep.csv` and `sweep.svg`; a shard's
/// files are called `sweep-I-of-N`. After an interrupt only the journal is written. Returns a line on the outcome.
///
/// # Errors
/// If the options are impossible, or the folder cannot be written or holds rows of another sweep.
pub fn sweep(options: &SweepOptions, folder: &Path, observer: &dyn Observer) -> Result<String, Error> {
    let runs = options.runs()?;
    let stem = options.shard.map_or_else(|| "sweep".to_owned(), |(shard, shards)| format!("sweep-{shard}-of-{shards}"));
    let files = Files::check(folder, &stem)?;
    let SweepOptions { dimensions, max_k, step, repeats, seed, .. } = options;
    let settings = json!({ "dimensions": dimensions, "max_k": max_k, "step": step, "repeats": repeats, "seed": seed });
    let header = json!({ "schema": SCHEMA, "settings": settings }).to_string();
    let mut rows = BTreeMap::new();
    for folder in options.merge.iter().map(PathBuf::as_path).chain([folder]) {
        journal::read_all(folder, &header, &mut rows)?;
    }
    rows.retain(|run, _| runs.binary_search_by_key(run, |run| run.0).is_ok());
    let missing: Vec<_> = runs.iter().filter(|run| !rows.contains_key(&run.0)).collect();

    let saved = Mutex::new((Journal::open(folder.join(format!("{stem}.jsonl")), &header)?, &mut rows));
    let run_and_save = |place: usize| -> Result<(), Error> {
        let (run, dimensions, k, repeat) = *missing[place];
        let row = trial::run(run, *seed, dimensions, k, repeat)?;
        let (journal, rows) = &mut *locked(&saved);
        journal.append(&row)?;
        rows.insert(run, row);
        let detail = format!("{} of {} runs", rows.len(), runs.len());
        let fraction = Some(rows.len() as f64 / runs.len() as f64);
        observer.progress(&Progress { stage: "Sweeping", fraction, detail: &detail });
        Ok(())
    };
    let failure: OnceLock<Error> = OnceLock::new();
    let goes_on = || failure.get().is_none() && !observer.interrupted();
    in_turn(usize::MAX, missing.len(), &goes_on, &|place| {
        if let Err(error) = run_and_save(place) {
            failure.get_or_init(|| error);
        }
    });
    if let Some(error) = failure.into_inner() {
        return Err(error);
    }
    drop(saved);
    let rows: Vec<TrialResult> = rows.into_values().collect();
    if rows.len() < runs.len() {
        return Ok(format!(
            "{} of {} runs are saved. The same command goes on from there.\n",
            count(rows.len() as u64),
            count(runs.len() as u64)
        ));
    }
    files.write(
        &json!({ "schema": SCHEMA, "experiment": "sweep", "settings": settings, "rows": rows }),
        &csv(&rows),
        &draw(dimensions, &rows),
    )?;
    let [all, new, positive] = [rows.len(), missing.len(), rows.iter().filter(|row| row.log_factor > 0.0).count()]
        .map(|number| count(number as u64));
    Ok(format!("{all} runs, {new} of them done now; {positive} have a positive log-factor.\n"))
}

fn csv(rows: &[TrialResult]) -> String {
    let header = [
        "run",
        "nodes",
        "triples",
        "relations",
        "k",
        "repeat",
        "pattern_triples",
        "pattern_variables",
        "instances",
        "complete",
        "log_factor",
        "pattern",
    ];
    let cells = |row: &TrialResult| {
        let Dimensions { nodes, triples, relations } = row.dimensions;
        let numbers = [
            row.run,
            nodes,
            triples,
            relations,
            row.k,
            row.repeat,
            row.pattern_triples,
            row.pattern_variables,
            row.instances,
        ];
        [
            &numbers.map(|number| number.to_string())[..],
            &[row.complete.to_string(), format!("{:.4}", row.log_factor), row.pattern.clone()],
        ]
        .concat()
    };
    to_csv(&header, rows.iter().map(cells))
}

fn draw(dimensions: &[Dimensions], rows: &[TrialResult]) -> String {
    let classes = [
        ("up to 9 instances", 0..10, figure::GREY, 1.0),
        ("10 to 49", 10..50, figure::GREEN, 2.0),
        ("50 to 99", 50..100, figure::BLUE, 2.0),
        ("100 to 149", 100..150, figure::ORANGE, 2.0),
        ("150 or more", 150..u64::MAX, figure::RED, 2.0),
    ];
    let panel = |(place, &size): (usize, &Dimensions)| {
        let series = classes.iter().map(|(name, range, colour, radius)| {
            let members = rows.iter().filter(|row| row.dimensions == size && range.contains(&row.instances));
            Series {
                name: (*name).to_owned(),
                colour: *colour,
                mark: Mark::Dot(*radius),
                points: members.map(|row| (row.k as f64, row.log_factor)).collect(),
            }
        });
        Panel {
            title: format!("n = {}, m = {}, r = {}", count(size.nodes), count(size.triples), count(size.relations)),
            axes: ["k, the number planted", "log-factor"],
            x_label: Box::new(figure::whole),
            legend: (place == 0).then_some(SeriesLabelPosition::UpperLeft),
            series: series.collect(),
        }
    };
    figure::draw(&dimensions.iter().enumerate().map(panel).collect::<Vec<_>>(), (1, dimensions.len()), (520, 480))
}
