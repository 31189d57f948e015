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
