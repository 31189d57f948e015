//! One file for each command.

pub mod check;
pub mod completions;
pub mod diff;
pub mod experiment;
pub mod generate;
pub mod index;
pub mod instances;
pub mod man;
pub mod report;
pub mod sample;
pub mod schema;
pub mod score;
pub mod search;
pub mod stats;
pub mod summarize;

use motive::Query;

/// Patterns from the command line, which errors call `name`, with a number if there are several.
fn queries(name: &str, texts: &[String]) -> Vec<Query> {
    let name = |number: usize| if texts.len() > 1 { format!("{name} {number}") } else { name.to_owned() };
    (1..).zip(texts).map(|(number, text)| Query::new(name(number), text)).collect()
}
