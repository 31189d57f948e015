//! Measures whole processes against motive's targets, and prints Markdown tables. See docs/performance.md.
//!
//!     MOTIVE_DATA=folder cargo bench --features oxigraph [-- SECTION...]

mod engine;
mod errors;
mod harness;
mod loading;
mod quality;
mod relations;
mod sampling;
mod scale;
mod shapes;

use anyhow::{Result, bail, ensure};
use harness::Bench;

type Section = fn(&mut Bench) -> Result<()>;

const SECTIONS: [(&str, Section); 23] = [
    ("list", quality::lists),
    ("relations", relations::run),
    ("summary", quality::summaries),
    ("deadline", quality::deadlines),
    ("threads", quality::threads),
    ("shapes", shapes::run),
    ("schema", loading::schema),
    ("recall", errors::recall),
    ("misfits", errors::misfits),
    ("fixes", errors::fixes),
    ("check", errors::speed),
    ("formats", loading::formats),
    ("turtle", loading::turtle),
    ("sample", sampling::motifs),
    ("sampling", sampling::speed),
    ("index", loading::index),
    ("oxigraph", engine::against_oxigraph),
    ("scale", scale::run),
    ("planted", scale::planted),
    ("paper", engine::paper_search),
    ("sweep", scale::sweep),
    ("pruning", engine::pruning),
    (ONLY_BY_NAME, sampling::billion),
];
/// This section takes half an hour and much temporary space.
const ONLY_BY_NAME: &str = "billion";

fn main() -> Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).filter(|argument| argument != "--bench").collect();
    if let Some((engine::AS_OXIGRAPH, files)) = arguments.split_first().map(|(first, rest)| (first.as_str(), rest)) {
        return engine::be_oxigraph(files);
    }
    if let Some(unknown) = arguments.iter().find(|argument| SECTIONS.iter().all(|(name, _)| name != argument)) {
        bail!("there is no section {unknown}; there are {}", SECTIONS.map(|(name, _)| name).join(", "));
    }
    let mut bench = Bench::new()?;
    for (name, section) in SECTIONS {
        let is_named = arguments.iter().any(|argument| argument == name);
        if is_named || arguments.is_empty() && name != ONLY_BY_NAME {
            bench.say(&format!("\n## {name}\n"))?;
            section(&mut bench)?;
        }
    }
    ensure!(bench.missed.is_empty(), "targets missed:\n{}", bench.missed.join("\n"));
    Ok(())
}
