use crate::cli::destination::OutputFlags;
use crate::cli::source::LabelFlags;
use crate::cli::terminal::Terminal;
use motive::result::Report;
use motive::{Error, Inputs, Style};
use std::path::PathBuf;

const EXAMPLES: &str = "\
Examples:
  motive report result.json -o report.html
  motive report result.json -f dot | dot -Tpdf > motifs.pdf";

/// Write a saved result in another format, without the graph
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// What search, score, summarize, schema, check or diff wrote as JSON, or - for standard input
    #[arg(value_name = "RESULT.json")]
    result: PathBuf,
    /// SHACL: leave out the rules that need sh:sparql, which some validators refuse
    #[arg(long)]
    shacl_core: bool,
    /// Table of a data model: show every class and property
    #[arg(long)]
    all: bool,
    #[command(flatten)]
    labels: LabelFlags,
    #[command(flatten)]
    output: OutputFlags,
}

pub fn run(args: Args, terminal: &Terminal) -> Result<(), Error> {
    let options = args.labels.options();
    let inputs = Inputs::new(vec![args.result.clone()], options.clone()).files();
    let mut report = Report::read(&args.result)?;
    let mut style = Style::default();
    (style.shacl_core, style.all) = (args.shacl_core, args.all);
    let outputs = args.output.check_with(style, &report.command, &inputs, &[], terminal)?;
    report.add_labels(&options, terminal)?;
    outputs.write_report(&report, terminal)
}
