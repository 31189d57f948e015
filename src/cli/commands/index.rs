use crate::cli::destination::Destination;
use crate::cli::source::Graphs;
use crate::cli::terminal::Terminal;
use motive::Error;
use std::io::IsTerminal;
use std::path::{Path, PathBuf};

const EXAMPLES: &str = "\
Examples:
  motive index dump/ --labels names.tsv -o dump.motive
  motive score dump.motive '?paper ex:author ?who . ?who ex:wrote ?paper'";

/// Save the loaded graph in a file that every command opens at once
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The file to write, or - for standard output
    #[arg(short, long, value_name = "FILE.motive")]
    output: PathBuf,
    #[command(flatten)]
    input: Graphs,
}

pub fn run(args: Args, terminal: &Terminal) -> Result<(), Error> {
    if args.output == Path::new("-") && std::io::stdout().is_terminal() {
        return Err(Error::Options("an index is no text; name a file with -o".to_owned()));
    }
    let source = args.input.source();
    let destination = Destination::single(Some(&args.output), &source.files(), &["motive"], terminal)?;
    let graph = source.load(terminal)?;
    destination.write_with(|out| graph.write_index(out, terminal))?;
    terminal.tell(&format!("Wrote {}", args.output.display()));
    Ok(())
}
