use crate::cli::destination::{Destination, write_error};
use crate::cli::flags::MatchFlags;
use crate::cli::source::OneGraph;
use crate::cli::terminal::Terminal;
use motive::{Error, Listing, Observer, Query};
use std::path::PathBuf;

const EXAMPLES: &str = "\
Examples:
  motive instances graph.nt '?paper ex:author ?who . ?who ex:wrote ?paper' | head
  motive instances graph.nt '?a ?p ?b . ?b ?q ?a' --all -o matches.tsv";

/// Print the instances behind a pattern's score, as SPARQL results TSV
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(flatten)]
    input: OneGraph,
    /// The pattern, written as in SPARQL
    #[arg(help_heading = None)]
    pattern: String,
    /// Print every match, overlapping or not; only a budget that you give limits them
    #[arg(long, help_heading = None)]
    all: bool,
    /// Write to this file
    #[arg(short, long, value_name = "FILE", help_heading = None)]
    output: Option<PathBuf>,
    #[command(flatten)]
    matching: MatchFlags,
}

pub fn run(args: Args, terminal: &Terminal) -> Result<(), Error> {
    let source = args.input.source();
    let destination = Destination::single(args.output.as_deref(), &source.files(), &["tsv", "txt"], terminal)?;
    if !source.options.labels.is_empty() || source.options.language.is_some() {
        terminal.warn("--labels and --language have no effect: instances are printed as terms");
    }
    let graph = source.load(terminal)?;
    terminal.clear();
    let (pattern, listing) =
        (Query::new("pattern", args.pattern), if args.all { Listing::AllMatches } else { Listing::Instances });
    let whole = destination.write_with(|out| {
        let whole = motive::write_instances(&graph, &pattern, listing, &args.matching.options(), terminal, out)?;
        // Half a list must not replace a file.
        if !whole && terminal.interrupted() {
            Err(write_error(std::io::ErrorKind::Interrupted.into()))
        } else {
            Ok(whole)
        }
    })?;
    if !whole {
        terminal.warn("the budget ran out, so the list is not complete; raise --match-steps or --match-timeout");
    }
    Ok(())
}
