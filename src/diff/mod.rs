//! What changed between two versions of a graph. docs/diff.md describes the steps, and `run.rs` takes them.

mod blanks;
mod changed;
mod counts;
mod exceptions;
mod export;
mod grouping;
mod main_class;
mod moves;
mod overlap;
mod pairing;
mod records;
mod renames;
mod replacements;
mod rows;
mod run;
mod steps;
mod tuning;
mod values;
mod versions;

pub(crate) use pairing::Pairing;
pub use run::{DiffOptions, diff};
