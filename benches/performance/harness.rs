//! Runs and times processes, and keeps the list of floors that were missed.

use anyhow::{Context, Result, bail, ensure};
use serde_json::Value;
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::{ChildStdin, Command, Stdio};
use std::time::Instant;

pub const MOTIVE: &str = env!("CARGO_BIN_EXE_motive");
/// The paper's.
pub const GRAPHS: [&str; 3] = ["aifb", "mutag", "dogfood"];

pub struct Bench {
    data: PathBuf,
    scratch: tempfile::TempDir,
    /// In the quick form there are fewer seeds.
    is_quick: bool,
    pub missed: Vec<String>,
}

/// What a figure is held to. Higher is better.
#[derive(Clone, Copy)]
pub struct Target {
    /// It has been reached, and a lower figure fails the run.
    pub floor: f64,
    /// It is only printed.
    pub goal: f64,
}

pub struct Measured {
    pub seconds: f64,
    /// Of all threads, in the program and in the system.
    pub cpu_seconds: f64,
    /// The peak resident size.
    pub bytes: f64,
    pub output: String,
}

impl Measured {
    pub fn json(&self) -> Result<Value> {
        Ok(serde_json::from_str(&self.output)?)
    }

    /// A number of the result, by its JSON pointer.
    pub fn number(&self, pointer: &str) -> Result<f64> {
        self.json()?
            .pointer(pointer)
            .and_then(Value::as_f64)
            .with_context(|| format!("the result has no number at {pointer}"))
    }

    pub fn motifs(&self) -> Result<Vec<Value>> {
        Ok(serde_json::from_value(self.json()?["motifs"].take())?)
    }

    pub fn top(&self) -> Result<f64> {
        self.number("/motifs/0/log_factor")
    }
}

impl Bench {
    pub fn new(is_quick: bool) -> Result<Self> {
        let data =
            std::env::var_os("MOTIVE_DATA").context("set MOTIVE_DATA; docs/development.md says what it holds")?;
        Ok(Self { data: data.into(), scratch: tempfile::tempdir()?, is_quick, missed: Vec::new() })
    }

    pub fn scratch(&self, name: &str) -> String {
        self.scratch.path().join(name).display().to_string()
    }

    /// A graph of the reference data as plain N-Triples.
    pub fn graph(&self, name: &str) -> Result<String> {
        let (packed, plain) = (self.data.join(format!("data/{name}.nt.gz")), self.scratch(&format!("{name}.nt")));
        if Path::new(&plain).exists() {
            return Ok(plain);
        } else if packed.exists() {
            io::copy(&mut flate2::read::MultiGzDecoder::new(File::open(packed)?), &mut File::create(&plain)?)?;
        } else {
            let table = self.data.join(format!("data/{name}.tsv.gz")).display().to_string();
            let rows = self.motive(&["instances", &table, "?s ?p ?o", "--all"])?.output;
            fs::write(&plain, rows.lines().skip(1).map(|row| row.replace('\t', " ") + " .\n").collect::<String>())?;
        }
        Ok(plain)
    }

    /// Any file of the reference data.
    pub fn data(&self, name: &str) -> PathBuf {
        self.data.join("data").join(name)
    }

    /// A script of the reference data.
    pub fn tool(&self, name: &str) -> String {
        self.data.join("tools").join(name).display().to_string()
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

    pub fn run(&self, program: &Path, arguments: &[&str]) -> Result<Measured> {
        self.run_fed(program, arguments, |_| Ok(()))
    }

    /// Runs a program under GNU time, which knows what it has used, while `feed` writes its standard input.
    pub fn run_fed(
        &self,
        program: &Path,
        arguments: &[&str],
        feed: impl FnOnce(ChildStdin) -> Result<()>,
    ) -> Result<Measured> {
        let (usage, started) = (self.scratch("usage"), Instant::now());
        let mut command = Command::new("time");
        command.args(["-f", "%M %U %S", "-o", &usage]).arg(program).args(arguments);
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut child = command.spawn().context("GNU time is needed")?;
        let fed = feed(child.stdin.take().context("no pipe")?);
        let output = child.wait_with_output()?;
        let seconds = started.elapsed().as_secs_f64();
        ensure!(output.status.success(), "{arguments:?} failed: {}", String::from_utf8_lossy(&output.stderr));
        fed?;
        let used = fs::read_to_string(usage)?.split_whitespace().map(str::parse).collect::<Result<Vec<f64>, _>>()?;
        let [kibibytes, user, system] = used[..] else { bail!("GNU time is needed") };
        let output = String::from_utf8(output.stdout)?;
        Ok(Measured { seconds, cpu_seconds: user + system, bytes: 1024.0 * kibibytes, output })
    }

    pub fn motive(&self, arguments: &[&str]) -> Result<Measured> {
        self.run(Path::new(MOTIVE), arguments)
    }

    /// A floor.
    pub fn require(&mut self, met: bool, floor: String) {
        if !met {
            self.missed.push(floor);
        }
    }

    /// Holds a figure to its floor, and returns the cells for that and for its goal.
    pub fn hold(&mut self, what: &str, figure: f64, Target { floor, goal }: Target) -> String {
        self.require(figure >= floor, format!("{what} is at least {floor}"));
        format!("{floor} | {goal}{}", if figure >= goal { "" } else { ", not reached" })
    }

    /// How many of its seeds a section tries.
    pub fn seeds(&self, all: u32) -> u32 {
        if self.is_quick { 1 } else { all }
    }

    pub fn say(&self, line: &str) -> Result<()> {
        Ok(writeln!(io::stdout(), "{line}")?)
    }

    /// Starts a table whose headings are separated by `|`.
    pub fn table(&self, headings: &str) -> Result<()> {
        self.say(&format!("| {headings} |\n| --- |{}", " ---: |".repeat(headings.matches('|').count())))
    }
}

/// The terms of a line of N-Triples, as motive writes it.
pub fn terms(line: &str) -> Option<[&str; 3]> {
    let (subject, rest) = line.split_once(' ')?;
    let (predicate, object) = rest.split_once(' ')?;
    Some([subject, predicate, object.trim_end().strip_suffix('.')?.trim_end()])
}

/// The lowest and the highest.
pub fn range(values: impl IntoIterator<Item = f64>) -> (f64, f64) {
    values.into_iter().fold((f64::MAX, f64::MIN), |(low, high), value| (low.min(value), high.max(value)))
}

/// The run that took the median time.
pub fn median(mut runs: Vec<Measured>) -> Measured {
    runs.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
    runs.swap_remove(runs.len() / 2)
}
