//! Ctrl-C, SIGTERM and SIGHUP. The first lets a command write its best so far, and a second quits at once.

use motive::OutputFile;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// `timeout`, a shell and a scheduler may each pass on one signal. A copy that comes within this time is no second one.
const ECHO: Duration = Duration::from_millis(50);

/// How long a signal waits for work that is to answer within a second.
const BRIEF_WAIT: Duration = Duration::from_millis(800);

/// The first signal, and when it came.
static FIRST: OnceLock<(u8, Instant)> = OnceLock::new();
/// Whether there is a best so far that is worth waiting for.
static WORKING: AtomicBool = AtomicBool::new(false);

/// Whether it is worth only a brief wait.
static IS_BRIEF: AtomicBool = AtomicBool::new(false);

/// The exit status that a signal has called for.
pub fn status() -> Option<u8> {
    FIRST.get().map(|(signal, _)| 128 + signal)
}

/// From now on the first signal lets the command write what it has.
pub fn begin_work() {
    WORKING.store(true, Ordering::Relaxed);
}

/// The same, but if that takes more than a moment, the command ends without it.
pub fn begin_brief_work() {
    IS_BRIEF.store(true, Ordering::Relaxed);
    begin_work();
}

fn receive(signal: u8) {
    let (first, since) = *FIRST.get_or_init(|| (signal, Instant::now()));
    if !WORKING.load(Ordering::Relaxed) || first != signal || since.elapsed() > ECHO {
        quit(signal);
    }
    if IS_BRIEF.load(Ordering::Relaxed) {
        std::thread::spawn(move || {
            std::thread::sleep(BRIEF_WAIT);
            quit(signal);
        });
    }
}

fn quit(signal: u8) -> ! {
    OutputFile::abandon_all();
    std::process::exit((128 + signal).into())
}

/// Should this fail, a signal still ends the program, only without results.
#[cfg(unix)]
pub fn listen() {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM, SIGXFSZ};
    // By default a limit on file size kills the process, draft and all. With any handler, the write fails instead.
    let _ = signal_hook::flag::register(SIGXFSZ, std::sync::Arc::default());
    let wanted = [SIGINT, SIGTERM].into_iter().chain((!ignores_hangup()).then_some(SIGHUP));
    if let Ok(mut signals) = signal_hook::iterator::Signals::new(wanted) {
        std::thread::spawn(move || signals.forever().for_each(|signal| receive(signal as u8)));
    }
}

#[cfg(not(unix))]
pub fn listen() {
    let _ = ctrlc::set_handler(|| receive(2));
}

/// Whether this runs under `nohup`. Where the system does not say, the sign is that `nohup` takes the terminal away.
#[cfg(unix)]
fn ignores_hangup() -> bool {
    use std::io::IsTerminal;
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let ignored = status.lines().find_map(|line| u128::from_str_radix(line.strip_prefix("SigIgn:")?.trim(), 16).ok());
    ignored.map_or_else(|| !std::io::stderr().is_terminal(), |mask| mask & 1 == 1)
}
