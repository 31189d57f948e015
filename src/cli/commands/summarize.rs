use crate::cli::destination::OutputFlags;
use crate::cli::flags::ScopeFlags;
use crate::cli::source::Graphs;
use crate::cli::terminal::Terminal;
use motive::{Error, SummaryOptions};
use std::path::PathBuf;

const EXAMPLES: &str = "\
Examples:
  motive summarize graph.nt --fixed-predicates -o schema.html
  motive summarize graph.nt --max-motifs 10 --export parts/";

/// Find a small set of motifs that compress the graph together
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The most motifs in the set
    #[arg(long, value_name = "N", default_value_t = SummaryOptions::default().max_motifs)]
    max_motifs: usize,
    /// Write each motif's instances (motif-01.tsv, ...), patterns.txt and residual.nt into this folder
    #[arg(long, value_name = "DIR")]
    export: Option<PathBuf>,
    #[command(flatten)]
    scope: ScopeFlags,
    #[command(flatten)]
    output: OutputFlags,
    #[command(flatten)]
    input: Graphs,
}

pub fn run(args: Args, terminal: &Terminal) -> Result<(), Error> {
    let mut options = SummaryOptions::default();
    options.max_motifs = args.max_motifs;
    options.export = args.export;
    options.scope = args.scope.scope(options.scope)?;
    options.check()?;
    let source = args.input.source();
    let outputs = args.output.check("summarize", &source.files(), &options.export_files(), terminal)?;
    let graph = source.load(terminal)?;
    outputs.write_report(&motive::summarize(&graph, &options, terminal)?, terminal)
}
