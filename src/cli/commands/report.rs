use crate::cli::destination::OutputFlags;
use crate::cli::source::LabelFlags;
use crate::cli::terminal::Terminal;
use motive::Error;
use motive::result::Report;
use std::path::PathBuf;

const EXAMPLES: &str = "\
Examples:
  motive report result.json -o report.html
  motive report result.json -f dot | dot -Tpdf > motifs.pdf";

/// Write a saved result in another format, without the graph
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// What search, score, summarize or check wrote as JSON, or - for standard input
    #[arg(value_name = "RESULT.json")]
    result: PathBuf,
    #[command(flatten)]
    labels: LabelFlags,
    #[command(flatten)]
    output: OutputFlags,
}

pub fn run(args: Args, terminal: &Terminal) -> Result<(), Error> {
    let options = args.labels.options();
    let inputs = motive::input_files(&[&args.result], &options).unwrap_or_else(|_| vec![args.result.clone()]);
    let mut report = Report::read(&args.result)?;
    let outputs = args.output.check(&report.command, &inputs, &[], terminal)?;
    report.add_labels(&options, terminal)?;
    outputs.write_report(&report, terminal)
}
