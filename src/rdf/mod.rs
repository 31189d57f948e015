//! From bytes to the integer store, and the text of a pattern.
//!
//! `input` turns files into triples of terms, and `load` numbers those into a `graph`. `pattern` and `about` read what
//! a user types against that graph, and `locate` finds a triple's line again. `stats`, `ties` and `edge_list` count
//! what several commands need, and `describe` puts the graph's part into a result.

pub(crate) mod about;
pub(crate) mod describe;
pub(crate) mod edge_list;
pub(crate) mod graph;
pub(crate) mod input;
pub(crate) mod load;
pub(crate) mod locate;
pub(crate) mod pattern;
pub(crate) mod stats;
#[cfg(test)]
pub(crate) mod tests;
pub(crate) mod ties;
