use crate::cli::destination::OutputFlags;
use crate::cli::source::TwoVersions;
use crate::cli::terminal::Terminal;
use motive::{DiffOptions, Error, Observer};
use std::path::PathBuf;

const EXAMPLES: &str = "\
Examples:
  motive diff v1.ttl v2.ttl
  motive diff v1.ttl v2.ttl -o notes.md -o changes.html
  motive diff last.motive dump.nt.gz --max-loss 10
  motive diff v1.ttl v2.ttl --about ex:Book --all";

/// The exit status when more was lost than `--max-loss` allows.
const LOST_TOO_MUCH: u8 = 3;

/// Tell what changed between two versions of a graph, in a few rows
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// Every row, not just the largest twenty and a line for the rest
    #[arg(long)]
    all: bool,
    /// Only what concerns this class or predicate; repeatable
    #[arg(long, value_name = "TERM")]
    about: Vec<String>,
    /// Write kept.nt, removed.nt and added.nt to this folder
    #[arg(long, value_name = "DIR")]
    export: Option<PathBuf>,
    /// Exit with status 3 if a class or a predicate lost more than this share; a rename is no loss
    #[arg(long, value_name = "PERCENT", value_parser = percentage)]
    max_loss: Option<f64>,
    #[command(flatten)]
    output: OutputFlags,
    #[command(flatten)]
    input: TwoVersions,
}

fn percentage(text: &str) -> Result<f64, &'static str> {
    text.trim_end_matches('%').parse().map_err(|_| "give a percentage such as 10 or 2.5%")
}

/// Returns the exit status.
pub fn run(args: Args, terminal: &Terminal) -> Result<u8, Error> {
    let mut options = DiffOptions::default();
    options.all = args.all;
    options.about = args.about;
    options.export = args.export;
    options.max_loss = args.max_loss;
    options.check()?;
    let [old, new] = args.input.sources();
    let outputs = args.output.check("diff", &[old.files(), new.files()].concat(), &options.export_files(), terminal)?;
    let old = motive::load_all(&old.paths, &old.options, terminal)?;
    let new = motive::load_all(&new.paths, &new.options, terminal)?;
    let report = motive::diff(&old, &new, &options, terminal)?;
    outputs.write_report(&report, terminal)?;
    match report.diff.and_then(|diff| diff.losses).map_or(0, |losses| losses.len()) {
        0 => Ok(0),
        count => {
            terminal.warn(&format!("{count} of the classes and predicates lost more than --max-loss allows"));
            Ok(LOST_TOO_MUCH)
        }
    }
}
