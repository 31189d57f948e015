//! Standard error: the progress bar and warnings.

use indicatif::{ProgressBar, ProgressStyle};
use motive::{Observer, Progress};
use std::io::{self, IsTerminal, Write};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

/// Work that ends sooner shows no bar.
const PATIENCE: Duration = Duration::from_millis(200);
const BAR_LENGTH: u64 = 1000;

pub struct Terminal {
    quiet: bool,
    /// Whether a person is watching standard error.
    attended: bool,
    started: Instant,
    bar: Mutex<Option<ProgressBar>>,
}

impl Terminal {
    pub fn new(quiet: bool) -> Self {
        Self { quiet, attended: !quiet && io::stderr().is_terminal(), started: Instant::now(), bar: Mutex::default() }
    }

    fn bar(&self) -> MutexGuard<'_, Option<ProgressBar>> {
        self.bar.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn clear(&self) {
        self.bar().take().inspect(|bar| bar.finish_and_clear());
    }

    /// A remark for a person, which a script would not want.
    pub fn tell(&self, message: &str) {
        if self.attended {
            self.line(message);
        }
    }

    fn line(&self, text: &str) {
        let write = || drop(writeln!(io::stderr(), "{text}"));
        self.bar().as_ref().map_or_else(write, |bar| bar.suspend(write));
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        self.clear();
    }
}

impl Observer for Terminal {
    fn progress(&self, progress: &Progress<'_>) {
        if !self.attended || self.started.elapsed() < PATIENCE {
            return;
        }
        let mut bar = self.bar();
        let bar = bar.get_or_insert_with(|| {
            let bar = ProgressBar::new(BAR_LENGTH).with_elapsed(self.started.elapsed());
            bar.enable_steady_tick(Duration::from_millis(100));
            bar
        });
        if bar.prefix() != progress.stage {
            let gauge = if progress.fraction.is_some() { "[{bar:20}]" } else { "{spinner}" };
            let style =
                ProgressStyle::with_template(&format!("{{prefix:>9.bold}} {gauge} {{elapsed:>3}} {{wide_msg}}"));
            bar.set_style(style.expect("the template is valid").progress_chars("=> "));
            bar.set_prefix(progress.stage);
        }
        bar.set_position((progress.fraction.unwrap_or(0.0) * BAR_LENGTH as f64) as u64);
        bar.set_message(
            if self.interrupted() { "finishing; Ctrl-C again quits at once" } else { progress.detail }.to_owned(),
        );
    }

    fn warn(&self, message: &str) {
        if !self.quiet {
            self.line(&format!("warning: {message}"));
        }
    }

    fn note(&self, message: &str) {
        if !self.quiet {
            self.line(&format!("note: {message}"));
        }
    }

    fn interrupted(&self) -> bool {
        super::signals::status().is_some()
    }
}
