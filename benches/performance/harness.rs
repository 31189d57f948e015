//! Runs and times processes, and keeps the list of targets that were missed.

use anyhow::{Context, Result, ensure};
use serde_json::Value;
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

pub const GRAPHS: [&str; 3] = ["aifb", "mutag", "dogfood"];

pub struct Bench {
    data: PathBuf,
    scratch: tempfile::TempDir,
    pub missed: Vec<String>,
}

pub struct Measured {
    pub seconds: f64,
    /// The peak resident size.
    pub bytes: f64,
    pub output: String,
}

impl Measured {
    pub fn json(&self) -> Result<Value> {
        Ok(serde_json::from_str(&self.output)?)
    }

    /// A number of the result, by its JSON pointer. One that is not there counts as 0.
    pub fn number(&self, pointer: &str) -> Result<f64> {
        Ok(self.json()?.pointer(pointer).and_then(Value::as_f64).unwrap_or(0.0))
    }

    pub fn top(&self) -> Result<f64> {
        self.number("/motifs/0/log_factor")
    }
}

impl Bench {
    pub fn new() -> Result<Self> {
        let data =
            std::env::var_os("MOTIVE_DATA").context("set MOTIVE_DATA; docs/development.md says what it holds")?;
        Ok(Self { data: data.into(), scratch: tempfile::tempdir()?, missed: Vec::new() })
    }

    pub fn scratch(&self, name: &str) -> String {
        self.scratch.path().join(name).display().to_string()
    }

    /// One of the paper's graphs as plain N-Triples.
    pub fn graph(&self, name: &str) -> Result<String> {
        let (packed, plain) = (self.data.join(format!("data/{name}.nt.gz")), self.scratch(&format!("{name}.nt")));
        if !Path::new(&plain).exists() {
            let file = File::open(&packed).with_context(|| format!("cannot open {}", packed.display()))?;
            io::copy(&mut flate2::read::MultiGzDecoder::new(file), &mut File::create(&plain)?)?;
        }
        Ok(plain)
    }

    /// The published patterns of a graph, best first.
    pub fn published(&self, name: &str) -> Result<Vec<String>> {
        let text = fs::read_to_string(self.data.join("expected/published.jsonl"))?;
        let rows = text.lines().map(serde_json::from_str).collect::<Result<Vec<Value>, _>>()?;
        Ok(rows
            .iter()
            .filter(|row| row["dataset"] == name)
            .filter_map(|row| Some(row["pattern"].as_str()?.to_owned()))
            .collect())
    }

    /// Runs a program under GNU time, which knows its peak memory.
    pub fn run(&self, program: &Path, arguments: &[&str]) -> Result<Measured> {
        let (memory, started) = (self.scratch("memory"), Instant::now());
        let mut command = Command::new("time");
        let output = command
            .args(["-f", "%M", "-o", &memory])
            .arg(program)
            .args(arguments)
            .output()
            .context("GNU time is needed")?;
        let seconds = started.elapsed().as_secs_f64();
        ensure!(output.status.success(), "{arguments:?} failed: {}", String::from_utf8_lossy(&output.stderr));
        let kibibytes: f64 = fs::read_to_string(memory)?.trim().parse()?;
        Ok(Measured { seconds, bytes: 1024.0 * kibibytes, output: String::from_utf8(output.stdout)? })
    }

    pub fn motive(&self, arguments: &[&str]) -> Result<Measured> {
        self.run(Path::new(env!("CARGO_BIN_EXE_motive")), arguments)
    }

    pub fn require(&mut self, met: bool, target: String) {
        self.missed.extend((!met).then_some(target));
    }

    pub fn say(&self, line: &str) -> Result<()> {
        Ok(writeln!(io::stdout(), "{line}")?)
    }

    /// Starts a table whose headings are separated by `|`.
    pub fn table(&self, headings: &str) -> Result<()> {
        self.say(&format!("| {headings} |\n| --- |{}", " ---: |".repeat(headings.matches('|').count())))
    }
}

/// The run that took the median time.
pub fn median(mut runs: Vec<Measured>) -> Measured {
    runs.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
    runs.swap_remove(runs.len() / 2)
}
