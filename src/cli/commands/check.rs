use crate::cli::destination::OutputFlags;
use crate::cli::source::{OptionalGraphs, Source};
use crate::cli::terminal::Terminal;
use motive::result::{Level, Report};
use motive::{CheckOptions, Config, Error, Inputs, LoadOptions, Observer, PathPattern};
use std::path::{Path, PathBuf};
use std::sync::Arc;

const EXAMPLES: &str = "\
Examples:
  motive check graph.nt
  motive check graph.nt -o rules.json -o findings.html -o shapes.ttl
  motive check next.nt --since last.nt --fail-above 0 -f github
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
    /// Only the terms of this namespace, and the blank nodes that they own; repeatable
    #[arg(long, value_name = "NAMESPACE")]
    only: Vec<String>,
    /// A vocabulary that is read for its definitions, and not judged; repeatable
    #[arg(long, value_name = "GRAPH")]
    reference: Vec<PathBuf>,
    /// Only what the change from this earlier version broke or made worse
    #[arg(long, value_name = "OLD")]
    since: Option<PathBuf>,
    /// The settings and suppressions [default: the nearest motive.toml]
    #[arg(long, value_name = "FILE")]
    config: Option<PathBuf>,
    /// Use no motive.toml
    #[arg(long, conflicts_with = "config")]
    no_config: bool,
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
    input: OptionalGraphs,
}

impl Args {
    fn options(&self) -> CheckOptions {
        let mut options = CheckOptions::default();
        options.top = self.top;
        options.min_confidence = self.min_confidence.unwrap_or(options.min_confidence);
        options.min_support = self.min_support.unwrap_or(options.min_support);
        options.seed = self.seed.unwrap_or(options.seed);
        options.level = self.level.map(|level| match level {
            LevelName::Error => Level::Error,
            LevelName::Likely => Level::Likely,
            LevelName::Unusual => Level::Unusual,
        });
        options.ungrouped = self.ungrouped;
        options.about = self.about.clone();
        options.only = self.only.clone();
        options
    }

    fn config_file(&self) -> Option<PathBuf> {
        if self.no_config { None } else { self.config.clone().or_else(Config::nearest) }
    }

    /// If the settings name the inputs, the earlier version may be a whole checkout.
    fn earlier_source(&self, old: &Path, new: &Source, config: &Config) -> Source {
        let in_checkout = if self.input.graph.is_empty() { config.inputs_in(old) } else { None };
        let mut options = new.options.clone();
        options.exclude.extend(new.options.exclude.iter().map(|pattern| pattern.below(old)));
        Source { paths: in_checkout.unwrap_or_else(|| vec![old.to_owned()]), options }
    }

    /// The flags on how to read the graph are not for these.
    fn reference_sources(&self, new: &Source, config: &Config) -> Vec<Source> {
        let mut options = LoadOptions::default();
        options.contexts = new.options.contexts.clone();
        options.base = new.options.base.clone();
        let paths = if self.reference.is_empty() { &config.references } else { &self.reference };
        paths.iter().map(|path| Source { paths: vec![path.clone()], options: options.clone() }).collect()
    }

    fn read_results(&self, options: &mut CheckOptions, terminal: &Terminal) -> Result<(), Error> {
        if let Some(path) = &self.rules {
            if self.min_confidence.is_some() || self.min_support.is_some() || self.seed.is_some() {
                terminal
                    .warn("--min-confidence, --min-support and --seed have no effect: with --rules nothing is learned");
            }
            options.rules = Some((path.display().to_string(), Report::read(path)?));
        }
        if let Some(path) = &self.baseline {
            options.baseline = Some((path.display().to_string(), Report::read(path)?));
        }
        options.check()
    }
}

/// Returns the exit status.
pub fn run(args: Args, terminal: &Terminal) -> Result<u8, Error> {
    let config_file = args.config_file();
    let config = config_file.as_ref().map(Config::read).transpose()?.unwrap_or_default();
    if args.input.graph.is_empty() && config.inputs.is_empty() {
        return Err(Error::Options("no graph is named: give a <GRAPH>, or list `inputs` in a motive.toml".to_owned()));
    }
    let (mut source, mut options) = (args.input.source(&config.inputs), args.options());
    config.apply(&mut source.options, &mut options);
    options.check()?;

    let references = args.reference_sources(&source, &config);
    // A reference that lies in the graph's folder is still no part of it.
    let holds_an_input = |path: &&PathBuf| source.paths.iter().any(|input| input.starts_with(path));
    let of_references = references.iter().flat_map(|reference| &reference.paths).filter(|path| !holds_an_input(path));
    let passed_over: Vec<PathPattern> = of_references.map(|path| PathPattern::exactly(path)).collect();
    source.options.exclude.extend(passed_over);
    let earlier = args.since.as_ref().map(|old| args.earlier_source(old, &source, &config));
    let sources = || [&source].into_iter().chain(&earlier).chain(&references);
    if sources().flat_map(|source| &source.paths).filter(|path| path.as_os_str() == "-").count() > 1
        && sources().count() > 1
    {
        return Err(Error::Options("only one graph can come from standard input".to_owned()));
    }
    let others = [&args.rules, &args.baseline, &config_file].into_iter().flatten().cloned();
    let inputs: Vec<PathBuf> = sources().flat_map(Source::files).chain(others).collect();
    let mut outputs = args.output.check("check", &inputs, &[], terminal)?;
    if args.shacl_core {
        outputs.keep_to_shacl_core(terminal);
    }
    args.read_results(&mut options, terminal)?;
    if let Some(path) = &config_file {
        terminal.note(&format!("using the settings in {}", path.display()));
    }

    options.since = earlier.map(|old| old.load_ahead(terminal).map(Arc::new)).transpose()?;
    options.references = references.iter().map(|it| it.load_ahead(terminal).map(Arc::new)).collect::<Result<_, _>>()?;
    options.inputs = Some(Inputs::new(source.paths.clone(), source.options.clone()));
    let mut report = motive::check(&source.load(terminal)?, &options, terminal)?;
    if let Some(path) = &config_file {
        report.settings.insert("config".to_owned(), path.display().to_string().into());
    }
    outputs.write_report(&report, terminal)?;

    let allowed = args.fail_above.or(config.fail_above);
    let Some((found, allowed)) = report.total_findings.zip(allowed).filter(|(found, allowed)| found > allowed) else {
        return Ok(0);
    };
    terminal.warn(&format!("the number of findings, {found}, is above the {allowed} that --fail-above allows"));
    Ok(TOO_MANY)
}
