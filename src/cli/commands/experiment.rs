use crate::cli::destination::Destination;
use crate::cli::flags::{AnnealFlags, choice};
use crate::cli::source::Graphs;
use crate::cli::terminal::Terminal;
use motive::experiment::{self, Dimensions, PlantedOptions, SweepOptions};
use motive::{Error, Observer, Query, Strategy, Style};
use std::path::PathBuf;

#[derive(clap::Subcommand)]
pub enum Command {
    Planted(Planted),
    Sweep(Sweep),
    Real(Box<Real>),
}

#[derive(clap::Args)]
struct Folder {
    /// The folder for the JSON, the CSV and the figure
    #[arg(short, long, value_name = "DIR", default_value = "results")]
    output: PathBuf,
}

/// Plant a pattern in random graphs, and search for it
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  motive experiment planted\n  motive experiment planted --strategy paper --hint -o hinted"
)]
pub struct Planted {
    #[command(flatten)]
    folder: Folder,
    /// Nodes of each graph
    #[arg(long, value_name = "N", default_value_t = Dimensions::MUTAG.nodes)]
    nodes: u64,
    /// Triples of each graph, before planting
    #[arg(long, value_name = "M", default_value_t = Dimensions::MUTAG.triples)]
    triples: u64,
    /// Relations of each graph
    #[arg(long, value_name = "R", default_value_t = Dimensions::MUTAG.relations)]
    relations: u64,
    /// Instances in the middle graph; the others get none and twice as many
    #[arg(long, value_name = "K", default_value_t = PlantedOptions::default().instances, value_parser = clap::value_parser!(u64).range(1..))]
    instances: u64,
    /// What to plant [default: a random triangle]
    #[arg(long, value_name = "PATTERN")]
    plant: Option<String>,
    /// Start the search at the planted pattern, as the paper's program does
    #[arg(long)]
    hint: bool,
    /// Motifs of the middle graph to score on all three
    #[arg(long, value_name = "N", default_value_t = PlantedOptions::default().search.top)]
    top: usize,
    /// How to search
    #[arg(long, default_value = "guided", value_parser = choice::<Strategy>())]
    strategy: Strategy,
    #[command(flatten)]
    anneal: AnnealFlags,
}

const SWEEP_EXAMPLES: &str = "\
Examples:
  motive experiment sweep --step 10 --repeats 5
  motive experiment sweep --shard 1/2; motive experiment sweep --shard 2/2; motive experiment sweep";

/// Score random patterns against the number of times that they are planted; a stopped run goes on where it was
#[derive(clap::Args)]
#[command(after_help = SWEEP_EXAMPLES)]
pub struct Sweep {
    #[command(flatten)]
    folder: Folder,
    /// The sizes of the graphs: aifb, mutag, dogfood or NODESxTRIPLESxRELATIONS
    #[arg(long, value_name = "LIST", value_delimiter = ',', default_value = "aifb,mutag,dogfood", value_parser = dimensions)]
    dimensions: Vec<Dimensions>,
    /// The most instances to plant
    #[arg(long, value_name = "K", default_value_t = SweepOptions::default().max_k)]
    max_k: u64,
    /// From one number of instances to the next
    #[arg(long, value_name = "N", default_value_t = SweepOptions::default().step)]
    step: u64,
    /// Runs for each number of instances
    #[arg(long, value_name = "N", default_value_t = SweepOptions::default().repeats)]
    repeats: u64,
    /// Decides every random choice
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// Do only part I of N; a run without --shard then combines the parts in its folder
    #[arg(long, value_name = "I/N", value_parser = shard)]
    shard: Option<(u64, u64)>,
    /// Also take the rows that are saved in this folder; repeatable
    #[arg(long, value_name = "DIR")]
    merge: Vec<PathBuf>,
}

/// Run the paper's search on a graph, and rank by log-factor and by frequency
#[derive(clap::Args)]
#[command(after_help = "Example:\n  motive experiment real aifb.complete.hdt -o aifb")]
pub struct Real {
    #[command(flatten)]
    folder: Folder,
    /// Rows of each ranking
    #[arg(long, value_name = "N", default_value_t = 100)]
    top: usize,
    /// How to search
    #[arg(long, default_value = "paper", value_parser = choice::<Strategy>())]
    strategy: Strategy,
    /// LaTeX: only the tables, for \input
    #[arg(long)]
    fragment: bool,
    #[command(flatten)]
    anneal: AnnealFlags,
    #[command(flatten)]
    input: Graphs,
}

pub fn run(command: Command, terminal: &Terminal) -> Result<(), Error> {
    let (outcome, folder) = match command {
        Command::Planted(args) => {
            let mut options = PlantedOptions::default();
            options.dimensions = Dimensions { nodes: args.nodes, triples: args.triples, relations: args.relations };
            options.instances = args.instances;
            options.pattern = args.plant.map(|pattern| Query::new("--plant", pattern));
            options.hint = args.hint;
            let mut search = args.anneal.options(args.strategy, args.top)?;
            search.keep_variants = options.search.keep_variants;
            options.search = search;
            crate::cli::signals::begin_work();
            (experiment::planted(&options, &args.folder.output, terminal)?, args.folder)
        }
        Command::Sweep(args) => {
            let mut options = SweepOptions::default();
            options.dimensions = args.dimensions;
            options.max_k = args.max_k;
            options.step = args.step;
            options.repeats = args.repeats;
            options.seed = args.seed;
            options.shard = args.shard;
            options.merge = args.merge;
            crate::cli::signals::begin_work();
            (experiment::sweep(&options, &args.folder.output, terminal)?, args.folder)
        }
        Command::Real(args) => {
            let options = args.anneal.options(args.strategy, args.top)?;
            let mut style = Style::default();
            style.fragment = args.fragment;
            let source = args.input.source();
            motive::check_overwrites(&source.files(), &experiment::real_files(&args.folder.output))?;
            (experiment::real(&source.load(terminal)?, &options, style, &args.folder.output, terminal)?, args.folder)
        }
    };
    terminal.clear();
    let caveat =
        if terminal.interrupted() { "The experiment was interrupted, so this is not its whole outcome.\n" } else { "" };
    Destination::STDOUT.write(format!("{outcome}{caveat}The files are in {}.\n", folder.output.display()))
}

fn dimensions(text: &str) -> Result<Dimensions, &'static str> {
    let numbers: Result<Vec<u64>, _> = text.split('x').map(str::parse).collect();
    match (text.to_ascii_lowercase().as_str(), numbers.as_deref()) {
        ("aifb", _) => Ok(Dimensions::AIFB),
        ("mutag", _) => Ok(Dimensions::MUTAG),
        ("dogfood", _) => Ok(Dimensions::DOGFOOD),
        (_, Ok(&[nodes, triples, relations])) => Ok(Dimensions { nodes, triples, relations }),
        _ => Err("give aifb, mutag, dogfood, or sizes such as 1000x3000x10"),
    }
}

fn shard(text: &str) -> Result<(u64, u64), &'static str> {
    let numbers = text.split_once('/').and_then(|(shard, shards)| shard.parse().ok().zip(shards.parse().ok()));
    numbers.ok_or("write it as I/N, such as 2/8")
}
