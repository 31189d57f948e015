//! Code lengths in bits: pure arithmetic on histograms.

mod edge_list;
mod gamma;
mod histogram;
mod integers;
mod motif;
mod null;
mod pitman_yor;

pub(crate) use edge_list::Degrees;
pub(crate) use gamma::{log_factorial, log2, rough_log2};
pub(crate) use histogram::{Bin, Changes, histogram};
pub(crate) use motif::{Shape, dimensions_bits, instances_bits, pattern_bits, set_bits, variable_bits};
pub use null::NullModel;
pub(crate) use null::{degrees_null_bits, degrees_template_bits, half_relation_bits, overhead_bits};
pub(crate) use pitman_yor::{TunedCode, reuse_saving};

#[cfg(test)]
mod tests;
