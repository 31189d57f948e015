//! What the unit tests share, and tests that span the whole library.

mod plain_scorer;
mod scores;
mod sorting;
pub mod strategies;
