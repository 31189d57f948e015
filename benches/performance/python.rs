//! The Python module. Its own script measures it, since that must happen inside the interpreter.

use crate::harness::{Bench, MOTIVE};
use anyhow::{Context, Result};
use std::process::Command;

pub fn run(bench: &mut Bench) -> Result<()> {
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/python/benches/speed.py");
    let status = Command::new("python3").args([script, MOTIVE]).status().context("python3 is needed")?;
    bench.require(status.success(), "the Python module is installed, and within its limits".to_owned());
    Ok(())
}
