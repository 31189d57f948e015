use crate::cli::destination::Destination;
use crate::cli::signals;
use crate::cli::source::Sources;
use crate::cli::terminal::Terminal;
use motive::{Error, Observer, Sample, SampleOptions, Secret};
use std::path::{Path, PathBuf};
use std::time::Duration;

const EXAMPLES: &str = "\
Examples:
  motive sample dump.ttl.gz -o part.motive
  motive sample dump.nt.zst --about foaf:Person --triples 200000 -o people.nt
  motive sample https://example.org/sparql -o part.nt

For an endpoint, set MOTIVE_ENDPOINT_USER and MOTIVE_ENDPOINT_PASSWORD, or MOTIVE_ENDPOINT_TOKEN, if it needs them.";

/// Write a part of a dump or of a SPARQL endpoint that keeps its structure
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The file to write: an index if it ends in .motive, and else N-Triples; - for standard output
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// The most triples; a graph that is no larger comes out whole
    #[arg(long, value_name = "N", default_value_t = SampleOptions::default().triples)]
    triples: usize,
    /// Decides which records are taken
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// Start only from this class or predicate; repeatable
    #[arg(long, value_name = "TERM")]
    about: Vec<String>,
    /// Endpoints: the longest wait for one reply [default: 2m]
    #[arg(long, value_name = "DURATION", value_parser = motive::parse_duration)]
    timeout: Option<Duration>,
    /// Endpoints: for how long to try again after a failure, before writing what has come [default: 1m]
    #[arg(long, value_name = "DURATION", value_parser = motive::parse_duration)]
    retry_for: Option<Duration>,
    /// Endpoints: who asks, such as 'my-study (me@example.org)'; Wikidata wants that
    #[arg(long, value_name = "TEXT")]
    user_agent: Option<String>,
    #[command(flatten)]
    input: Sources,
}

pub fn run(args: Args, terminal: &Terminal) -> Result<(), Error> {
    let mut options = SampleOptions::default();
    options.triples = args.triples;
    options.seed = args.seed;
    options.about = args.about;
    options.timeout = args.timeout.unwrap_or(options.timeout);
    options.retry_for = args.retry_for.unwrap_or(options.retry_for);
    options.user_agent = args.user_agent;
    options.authorization = credentials();
    options.certificates = std::env::var_os("SSL_CERT_FILE").filter(|file| !file.is_empty()).map(PathBuf::from);
    let source = args.input.source();
    let extensions = ["nt", "motive", "ttl", "n3", "nq", "trig", "txt"];
    let destination = Destination::single(Some(&args.output), &source.files(), &extensions, terminal)?;
    // What has come from an endpoint is worth keeping, and half a pass over a dump is not.
    if source.paths.iter().any(|path| SampleOptions::is_endpoint(path)) {
        signals::begin_work();
    }
    let paths: Vec<&Path> = source.paths.iter().map(PathBuf::as_path).collect();
    let Sample { graph, failure, .. } = motive::sample_so_far(&paths, &source.options, &options, terminal)?;
    if args.output.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("motive")) {
        destination.write_with(|out| graph.write_index(out, &()))?;
    } else {
        destination.write_with(|out| graph.write_ntriples(out))?;
    }
    let (triples, file) = (graph.triple_count(), args.output.display());
    if let Some(error) = failure {
        terminal.warn(&format!("the {triples} triples that had come are in {file}, marked as cut short"));
        return Err(error);
    }
    terminal.tell(&format!("Wrote {triples} triples to {file}"));
    Ok(())
}

fn credentials() -> Option<Secret> {
    let variable = |name: &str| std::env::var(format!("MOTIVE_ENDPOINT_{name}")).ok().filter(|value| !value.is_empty());
    let basic = || Some(Secret::basic(variable("USER")?, variable("PASSWORD").unwrap_or_default()));
    variable("TOKEN").map(Secret::bearer).or_else(basic)
}
