use rand::SeedableRng;
use serde_json::Value;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};

pub const MOTIVE: &str = env!("CARGO_BIN_EXE_motive");
pub const EXAMPLE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/data/library.nt");
pub const PAIR: &str = "?book ex:author ?who . ?who ex:wrote ?book";

/// A folder that commands run in.
pub struct Dir(tempfile::TempDir);

#[derive(Debug)]
pub struct Run {
    pub status: Option<i32>,
    pub out: String,
    pub err: String,
}

impl From<Output> for Run {
    fn from(output: Output) -> Self {
        let text = |bytes: Vec<u8>| String::from_utf8_lossy(&bytes).into_owned();
        Self { status: output.status.code(), out: text(output.stdout), err: text(output.stderr) }
    }
}

impl Run {
    #[track_caller]
    pub fn ok(self) -> Self {
        assert_eq!(self.status, Some(0), "{}{}", self.err, self.out);
        self
    }

    /// For a run that prints its result all the same.
    #[track_caller]
    pub fn stops(self, status: i32, parts: &[&str]) {
        assert_eq!(self.status, Some(status), "{}", self.err);
        assert_has(&self.err, parts);
    }

    #[track_caller]
    pub fn fails(self, status: i32, parts: &[&str]) {
        assert_eq!(self.status, Some(status), "{}", self.err);
        assert!(self.out.is_empty(), "{}", self.out);
        assert_has(&self.err, parts);
    }

    #[track_caller]
    pub fn json(self) -> Value {
        serde_json::from_str(&self.ok().out).unwrap()
    }
}

#[track_caller]
pub fn assert_has(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "no `{part}` in:\n{text}");
    }
}

impl Dir {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write<'a>(&self, name: &'a str, content: impl AsRef<[u8]>) -> &'a str {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), content).unwrap();
        name
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn read_json(&self, name: &str) -> Value {
        serde_json::from_str(&self.read(name)).unwrap()
    }

    pub fn command(&self, program: &str, arguments: &[&str]) -> Command {
        let mut command = Command::new(program);
        command
            .current_dir(self.0.path())
            .args(arguments)
            // Huge pages pay on large graphs. On these, clearing them takes longer than the work.
            .env("MIMALLOC_ALLOW_THP", "0")
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        command
    }

    pub fn program(&self, program: &str, arguments: &[&str]) -> Run {
        self.command(program, arguments).output().unwrap_or_else(|error| panic!("cannot run {program}: {error}")).into()
    }

    /// Runs motive. The clock that guards matching is set far off, so that a busy machine cannot change a result.
    pub fn run(&self, arguments: &[&str]) -> Run {
        let matches = matches!(arguments, ["search" | "score" | "summarize" | "instances", ..] | [_, "real", ..]);
        let guard =
            if matches && !arguments.contains(&"--match-timeout") { &["--match-timeout", "10m"][..] } else { &[] };
        self.program(MOTIVE, &[arguments, guard].concat())
    }

    pub fn pipe(&self, input: &[u8], arguments: &[&str]) -> Run {
        let mut child = self.command(MOTIVE, arguments).spawn().unwrap();
        let _ = child.stdin.take().unwrap().write_all(input);
        child.wait_with_output().unwrap().into()
    }

    /// The result of a command, asked for as JSON.
    #[track_caller]
    pub fn json(&self, arguments: &[&str]) -> Value {
        self.run(&[arguments, &["-f", "json"]].concat()).json()
    }

    /// What `stats` says of the graph in a new file.
    #[track_caller]
    pub fn graph(&self, name: &str, content: impl AsRef<[u8]>, flags: &[&str]) -> Value {
        self.json(&[&["stats", self.write(name, content)], flags].concat())["graph"].take()
    }
}

pub type Rng = rand::rngs::Xoshiro256PlusPlus;

pub fn seeded(seed: u64) -> Rng {
    Rng::seed_from_u64(seed)
}

/// Arguments that have no spaces, as one string.
pub fn words(line: &str) -> Vec<&str> {
    line.split_whitespace().map(|word| if word == "EXAMPLE" { EXAMPLE } else { word }).collect()
}

pub fn motifs(result: &Value) -> &[Value] {
    result["motifs"].as_array().unwrap()
}

/// A term of the namespace `ex:`.
pub fn ex(name: &str) -> String {
    format!("<http://example.org/{name}>")
}

pub fn list<'a>(result: &'a Value, field: &str) -> &'a [Value] {
    result[field].as_array().unwrap()
}

pub fn number(value: &Value) -> f64 {
    value.as_f64().unwrap_or_else(|| panic!("{value} is no number"))
}

pub fn text(value: &Value) -> &str {
    value.as_str().unwrap()
}

/// The numbers of a row that must not depend on how its pattern was written.
pub fn numbers(motif: &Value) -> Vec<&Value> {
    ["log_factor", "frequency", "frequency_exact", "instances", "complete", "bits"]
        .iter()
        .map(|field| &motif[field])
        .collect()
}

/// The triples of a motif's instances, as lines of N-Triples, from their SPARQL results TSV.
pub fn ground(motif: &Value, tsv: &str) -> Vec<String> {
    let mut rows = tsv.lines().map(|line| line.split('\t').collect::<Vec<_>>());
    let names = rows.next().unwrap();
    let ground_row = |row: Vec<&str>| {
        let term = |term: &Value| {
            names.iter().position(|name| term == name).map_or(text(term), |column| row[column]).to_owned()
        };
        let line = |triple: &Value| triple.as_array().unwrap().iter().map(term).collect::<Vec<_>>().join(" ") + " .";
        motif["triples"].as_array().unwrap().iter().map(line).collect::<Vec<_>>()
    };
    rows.flat_map(ground_row).collect()
}

pub fn data(name: &str) -> String {
    let path =
        Path::new(&std::env::var_os("MOTIVE_DATA").expect("set MOTIVE_DATA; see docs/development.md")).join(name);
    path.canonicalize().unwrap_or_else(|error| panic!("{}: {error}", path.display())).display().to_string()
}

pub fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

pub fn gunzip(path: &str) -> String {
    std::io::read_to_string(flate2::read::GzDecoder::new(std::fs::File::open(path).unwrap())).unwrap()
}

/// The same bytes from each compressor.
pub fn archives(bytes: &[u8]) -> [(&'static str, Vec<u8>); 4] {
    let mut bzip2 = bzip2::write::BzEncoder::new(Vec::new(), bzip2::Compression::fast());
    bzip2.write_all(bytes).unwrap();
    let mut zstd = zstd::Encoder::new(Vec::new(), 1).unwrap();
    zstd.include_checksum(true).unwrap();
    zstd.write_all(bytes).unwrap();
    [
        ("gz", gzip(bytes)),
        ("bz2", bzip2.finish().unwrap()),
        ("xz", liblzma::encode_all(bytes, 0).unwrap()),
        ("zst", zstd.finish().unwrap()),
    ]
}

pub fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    "\u{feff}".encode_utf16().chain(text.encode_utf16()).flat_map(to_bytes).collect()
}

/// Terms that would be syntax somewhere: in HTML, TeX, DOT, CSV, SPARQL or a terminal.
pub const HOSTILE: [&str; 12] = [
    r#""&amp;</script><img src=x onerror=alert(1)>""#,
    r#""\\input{x} $ & # % _ ^ ~ } { !` [""#,
    r#""\u001B[31mred\u0007\u202E\nline\ttab""#,
    r#""a;=1+1,@SUM(A1)""#,
    r#""\\u0022 } \\N \" ]; x -> y""#,
    r#""Ångström çà ñ ő ß Ж 漢字 😀"@sv"#,
    r#""x"@en_us"#,
    r#""1"^^<http://example.org/bad\u0020type>"#,
    r"<http://example.org/a\u0020b#c#%z\u0022\u007B\u005C>",
    "<http://example.org/é_~$&%20#x>",
    "<http://example.org/it's;=cmd>",
    "_:b1",
];

/// Writes a graph with those terms, some as labels too, and `hostile.json`, the result of scoring a pattern with each.
pub fn hostile_result(dir: &Dir) -> Value {
    let triples = HOSTILE
        .iter()
        .flat_map(|term| (0..3).map(move |i| format!("<http://example.org/s{i}> <http://example.org/p> {term} .\n")));
    let labelled = ["p", "s0", "s1", "s2"].into_iter().zip([HOSTILE[0], HOSTILE[1], HOSTILE[2], HOSTILE[4]]);
    let labels =
        labelled.map(|(name, label)| format!("<http://example.org/{name}> <http://schema.org/name> {label} .\n"));
    dir.write("a&b_{c}.nt", triples.chain(labels).collect::<String>());
    dir.write("hostile.txt", HOSTILE.map(|term| format!("?s ex:p {term} ; ?p ?o\n")).concat());
    dir.run(&words("score a&b_{c}.nt --patterns hostile.txt -o hostile.json")).ok();
    dir.read_json("hostile.json")
}

/// A file as users have stored them. These are never rewritten.
pub fn released(name: &str) -> String {
    format!("{}/tests/it/released/{name}", env!("CARGO_MANIFEST_DIR"))
}

/// A port on loopback that nothing listens on.
pub fn free_port() -> u16 {
    std::net::TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap().port()
}

/// A server of the test's own, which ends with it.
pub struct Daemon(std::process::Child);

impl Daemon {
    /// Waits until it listens on a port.
    pub fn start(command: &mut Command, port: u16) -> Self {
        let quiet = std::process::Stdio::null;
        let mut daemon =
            Self(command.stdin(quiet()).stdout(quiet()).stderr(quiet()).spawn().expect("the server is installed"));
        wait_until("the server listens", || {
            assert_eq!(daemon.0.try_wait().unwrap(), None, "{command:?}");
            std::net::TcpStream::connect(("127.0.0.1", port)).is_ok()
        });
        daemon
    }
}

impl Drop for Daemon {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

#[track_caller]
pub fn wait_until(what: &str, mut is_so: impl FnMut() -> bool) {
    for _ in 0..3000 {
        if is_so() {
            return;
        }
        std::thread::sleep(std::time::Duration::from_millis(100));
    }
    panic!("waited in vain until {what}");
}
