//! Tests of the binary and the public library, one module for each topic.
//!
//! The ignored tests need outside programs or the folder in `MOTIVE_DATA`; docs/development.md lists them.
#![allow(clippy::unwrap_used, reason = "a failed unwrap is a failed test")]

mod batches;
mod broken_input;
mod check;
mod collections;
mod consumers;
mod declarations;
mod diff;
mod diff_blanks;
mod documents;
#[cfg(feature = "endpoint")]
mod endpoint_faults;
#[cfg(feature = "endpoint")]
mod endpoints;
mod experiments;
mod faults;
mod findings;
mod formats;
mod gate;
mod hdt;
mod hunches;
mod implication_counts;
mod implications;
mod index;
mod lanes;
mod layers;
mod locations;
mod mock_server;
mod mutations;
mod neighbours;
mod output;
mod papers;
mod plain_scorer;
mod promises;
mod promises_fourth;
mod promises_third;
mod reference;
mod relations;
mod repository;
mod rules;
mod sample;
mod schema;
mod score;
mod search;
#[cfg(unix)]
mod signals;
mod slips;
#[cfg(target_os = "linux")]
mod slurm;
mod small_graphs;
mod small_motifs;
#[cfg(feature = "oxigraph")]
mod sparql_engine;
mod summary;
mod support;
mod tables;
mod true_lengths;
mod usage;
mod validators;
mod vocabularies;
mod w3c;
mod words;
