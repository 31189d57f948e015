//! The paper: its codes, the matcher, scores, the two searches, summaries and experiments.
//!
//! The `matcher` finds the instances of a pattern, and `score` gives their length under the `code`. `search` proposes
//! patterns and ranks them by that score, and `summary` picks a set that compresses the graph together. A scored
//! pattern becomes a `row` of the result, with its `implication`s. `instances` lists its matches, and `experiment`
//! repeats the paper's.

pub(crate) mod code;
pub mod experiment;
pub mod for_tests;
pub(crate) mod implication;
pub(crate) mod instances;
pub(crate) mod matcher;
pub(crate) mod row;
pub(crate) mod score;
pub(crate) mod search;
pub(crate) mod summary;
