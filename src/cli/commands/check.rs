use crate::cli::destination::OutputFlags;
use crate::cli::source::Graphs;
use crate::cli::terminal::Terminal;
use motive::result::Report;
use motive::{CheckOptions, Error, Observer};
use std::path::PathBuf;

const EXAMPLES: &str = "\
Examples:
  motive check graph.nt
  motive check graph.nt -o rules.json -o findings.html -o shapes.ttl
  motive check next.nt --rules rules.json --fail-above 0";

/// The exit status when there are more findings than `--fail-above` allows.
const TOO_MANY: u8 = 3;

/// Learn the rules that nearly all of the graph keeps, and list where they are broken
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// Findings to keep; a table shows the first few of each rule
    #[arg(long, value_name = "N", default_value_t = CheckOptions::default().top)]
    top: usize,
    /// The least share of its cases that must keep a rule [default: 0.85]
    #[arg(long, value_name = "P")]
    min_confidence: Option<f64>,
    /// The fewest cases that must keep a rule [default: 20]
    #[arg(long, value_name = "N")]
    min_support: Option<u64>,
    /// Decides the samples from which rules are proposed [default: 0]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// Learn nothing, and hold the graph to the rules of an earlier check of any graph
    #[arg(long, value_name = "RESULT.json")]
    rules: Option<PathBuf>,
    /// Exit with status 3 if there are more findings than this
    #[arg(long, value_name = "N")]
    fail_above: Option<u64>,
    /// SHACL: leave out the rules that need sh:sparql, which some validators refuse
    #[arg(long)]
    shacl_core: bool,
    #[command(flatten)]
    output: OutputFlags,
    #[command(flatten)]
    input: Graphs,
}

/// Returns the exit status.
pub fn run(args: Args, terminal: &Terminal) -> Result<u8, Error> {
    let mut options = CheckOptions::default();
    options.top = args.top;
    options.min_confidence = args.min_confidence.unwrap_or(options.min_confidence);
    options.min_support = args.min_support.unwrap_or(options.min_support);
    options.seed = args.seed.unwrap_or(options.seed);
    options.check()?;
    let source = args.input.source();
    let inputs: Vec<PathBuf> = source.files().into_iter().chain(args.rules.clone()).collect();
    let mut outputs = args.output.check("check", &inputs, &[], terminal)?;
    if args.shacl_core {
        outputs.keep_to_shacl_core(terminal);
    }
    if let Some(path) = &args.rules {
        if args.min_confidence.is_some() || args.min_support.is_some() || args.seed.is_some() {
            terminal.warn("--min-confidence, --min-support and --seed have no effect: with --rules nothing is learned");
        }
        options.rules = Some((path.display().to_string(), Report::read(path)?));
        options.check()?;
    }
    let report = motive::check(&source.load(terminal)?, &options, terminal)?;
    outputs.write_report(&report, terminal)?;
    let Some((found, allowed)) = report.total_findings.zip(args.fail_above).filter(|(found, allowed)| found > allowed)
    else {
        return Ok(0);
    };
    terminal.warn(&format!("the number of findings, {found}, is above the {allowed} that --fail-above allows"));
    Ok(TOO_MANY)
}
