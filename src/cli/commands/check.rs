use crate::cli::destination::OutputFlags;
use crate::cli::source::Graphs;
use crate::cli::terminal::Terminal;
use motive::result::{Level, Report};
use motive::{CheckOptions, Error, Observer};
use std::path::PathBuf;

const EXAMPLES: &str = "\
Examples:
  motive check graph.nt
  motive check graph.nt -o rules.json -o findings.html -o shapes.ttl
  motive check next.nt --baseline accepted.json --fail-above 0
  motive check next.nt --rules rules.json --fail-above 0";

/// The exit status when there are more findings than `--fail-above` allows.
const TOO_MANY: u8 = 3;

#[derive(Clone, Copy, clap::ValueEnum)]
enum LevelName {
    /// It breaks a standard
    Error,
    /// It is more probably an error than not
    Likely,
    /// It is an exception, but probably a sound one
    Unusual,
}

/// Find errors: what breaks a standard, or a rule that nearly all of the graph keeps
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// Findings to keep; a table shows the first few of each rule
    #[arg(long, value_name = "N", default_value_t = CheckOptions::default().top)]
    top: usize,
    /// The weakest findings to keep [default: likely, and with --rules unusual]
    #[arg(long, value_name = "LEVEL")]
    level: Option<LevelName>,
    /// A finding for each triple, where one fault of values or names repeats
    #[arg(long)]
    ungrouped: bool,
    /// Only what concerns this class or predicate; repeatable
    #[arg(long, value_name = "TERM")]
    about: Vec<String>,
    /// Leave out, and do not count, the findings that this earlier check has
    #[arg(long, value_name = "RESULT.json")]
    baseline: Option<PathBuf>,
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
    options.level = args.level.map(|level| match level {
        LevelName::Error => Level::Error,
        LevelName::Likely => Level::Likely,
        LevelName::Unusual => Level::Unusual,
    });
    options.ungrouped = args.ungrouped;
    options.about = args.about;
    options.check()?;
    let source = args.input.source();
    let inputs: Vec<PathBuf> =
        source.files().into_iter().chain(args.rules.clone()).chain(args.baseline.clone()).collect();
    let mut outputs = args.output.check("check", &inputs, &[], terminal)?;
    if args.shacl_core {
        outputs.keep_to_shacl_core(terminal);
    }
    if let Some(path) = &args.rules {
        if args.min_confidence.is_some() || args.min_support.is_some() || args.seed.is_some() {
            terminal.warn("--min-confidence, --min-support and --seed have no effect: with --rules nothing is learned");
        }
        options.rules = Some((path.display().to_string(), Report::read(path)?));
    }
    if let Some(path) = &args.baseline {
        options.baseline = Some((path.display().to_string(), Report::read(path)?));
    }
    options.check()?;
    let report = motive::check(&source.load(terminal)?, &options, terminal)?;
    outputs.write_report(&report, terminal)?;
    let Some((found, allowed)) = report.total_findings.zip(args.fail_above).filter(|(found, allowed)| found > allowed)
    else {
        return Ok(0);
    };
    terminal.warn(&format!("the number of findings, {found}, is above the {allowed} that --fail-above allows"));
    Ok(TOO_MANY)
}
