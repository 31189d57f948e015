use crate::cli::destination::{Destination, write_error};
use crate::cli::terminal::Terminal;
use motive::experiment::{Dimensions, RandomGraph};
use motive::{Error, Observer, Query};
use std::path::PathBuf;

const EXAMPLES: &str = "\
Example:
  motive generate --nodes 5000 --triples 15000 --relations 10 \\
    --plant '?a ex:knows ?b . ?b ex:knows ?c . ?c :r0 ?a' --instances 100 | motive search -";

/// Write a random graph as N-Triples
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// Nodes, named :n0, :n1, ...
    #[arg(long, value_name = "N")]
    nodes: u64,
    /// Triples, each between its own ordered pair of different nodes
    #[arg(long, value_name = "M")]
    triples: u64,
    /// Relations, named :r0, :r1, ...
    #[arg(long, value_name = "R")]
    relations: u64,
    /// Add instances of this pattern, which may use new IRIs
    #[arg(long, value_name = "PATTERN", requires = "instances")]
    plant: Option<String>,
    /// How many instances to add
    #[arg(long, value_name = "K", requires = "plant")]
    instances: Option<u64>,
    /// Decides every random choice
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// Write to this file
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

pub fn run(args: Args, terminal: &Terminal) -> Result<(), Error> {
    let destination =
        Destination::single(args.output.as_deref(), &[], &["nt", "ttl", "n3", "nq", "trig", "txt"], terminal)?;
    let mut graph = RandomGraph::new(
        Dimensions { nodes: args.nodes, triples: args.triples, relations: args.relations },
        args.seed,
    )?;
    if let Some((pattern, wanted)) = args.plant.zip(args.instances) {
        let whole = graph.plant(&Query::new("--plant", pattern), wanted)?;
        if whole < wanted {
            terminal.warn(&format!("only {whole} of the {wanted} instances have all their triples to themselves; use more nodes or variables"));
        }
    }
    destination.write_with(|out| graph.write(out).map_err(write_error))
}
