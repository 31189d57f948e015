//! The `motive` command.

mod cli;

use std::io::{self, Write};
use std::process::ExitCode;

/// Matching and scoring ask for large buffers again and again, which the system's allocator maps afresh each time.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    let error = match cli::run() {
        Ok(status) => return ExitCode::from(cli::signal_status().unwrap_or(status)),
        Err(error) => error,
    };
    let status = match error.downcast_ref::<motive::Error>() {
        Some(motive::Error::Write { cause, .. }) if cause.kind() == io::ErrorKind::BrokenPipe => {
            return ExitCode::SUCCESS;
        }
        Some(motive::Error::Write { cause, .. }) if cause.kind() == io::ErrorKind::Interrupted => {
            return ExitCode::from(cli::signal_status().unwrap_or(1));
        }
        Some(motive::Error::Options(_)) => 2,
        _ => 1,
    };
    // There is nowhere left to say that standard error failed.
    let _ = writeln!(io::stderr(), "error: {error:#}");
    ExitCode::from(status)
}
