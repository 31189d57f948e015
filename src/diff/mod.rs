//! What changed between two versions of a graph. docs/diff.md describes the steps, and `run.rs` takes them.

mod blanks;
mod changed;
mod counts;
mod exceptions;
mod export;
mod grouping;
mod moves;
mod overlap;
mod records;
mod renames;
mod replacements;
mod rows;
mod run;
mod tuning;
mod values;
mod versions;

pub use run::{DiffOptions, diff};
