//! Where results go: standard output, or files that are tried before the work starts.

use super::overwrite;
use super::terminal::Terminal;
use motive::result::Report;
use motive::{Error, Format, Observer, OutputFile, Style};
use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::{Path, PathBuf};

#[derive(Clone, Copy, clap::ValueEnum)]
enum FormatName {
    Table,
    Json,
    #[value(alias = "tex")]
    Latex,
    Csv,
    Sparql,
    Dot,
    Html,
    Shacl,
    Mermaid,
    #[value(alias = "md")]
    Markdown,
    Concise,
    Github,
    Sarif,
}

impl From<FormatName> for Format {
    fn from(name: FormatName) -> Self {
        match name {
            FormatName::Table => Self::Table,
            FormatName::Json => Self::Json,
            FormatName::Latex => Self::Latex,
            FormatName::Csv => Self::Csv,
            FormatName::Sparql => Self::Sparql,
            FormatName::Dot => Self::Dot,
            FormatName::Html => Self::Html,
            FormatName::Shacl => Self::Shacl,
            FormatName::Mermaid => Self::Mermaid,
            FormatName::Markdown => Self::Markdown,
            FormatName::Concise => Self::Concise,
            FormatName::Github => Self::Github,
            FormatName::Sarif => Self::Sarif,
        }
    }
}

#[derive(clap::Args)]
#[command(next_help_heading = "Output")]
pub struct OutputFlags {
    /// The format [default: table, or by the extension of -o]
    #[arg(short, long, ignore_case = true)]
    format: Option<FormatName>,
    /// Write to this file, or with - to standard output; repeat it for several formats
    #[arg(short, long, value_name = "FILE")]
    output: Vec<PathBuf>,
    /// LaTeX: only the table, for \input
    #[arg(long)]
    fragment: bool,
    /// Show ?n1 and bare terms, with no names or labels
    #[arg(long)]
    plain: bool,
}

/// A file, or standard output.
pub struct Destination(Option<(PathBuf, OutputFile)>);

impl Destination {
    pub const STDOUT: Self = Self(None);

    fn open(path: &Path) -> Result<Self, Error> {
        Ok(if path == Path::new("-") { Self::STDOUT } else { Self(Some((path.to_owned(), OutputFile::check(path)?))) })
    }

    /// For a command with one output, always in one format. The first of the `extensions` is that format's.
    pub fn single(
        path: Option<&Path>,
        inputs: &[PathBuf],
        extensions: &[&str],
        terminal: &Terminal,
    ) -> Result<Self, Error> {
        let path = path.unwrap_or(Path::new("-"));
        overwrite::check(inputs, &[path.to_owned()])?;
        if path.extension().is_some_and(|given| extensions.iter().all(|known| !given.eq_ignore_ascii_case(known))) {
            terminal.warn(&format!(
                "the extension of {} has no effect: the output is .{}",
                path.display(),
                extensions[0]
            ));
        }
        Self::open(path)
    }

    pub fn write_with<T>(&self, content: impl FnOnce(&mut dyn Write) -> Result<T, Error>) -> Result<T, Error> {
        if let Some((_, file)) = &self.0 {
            return file.write_with(content);
        }
        let mut out = BufWriter::with_capacity(1 << 16, io::stdout().lock());
        let value = content(&mut out)?;
        out.flush().map(|()| value).map_err(write_error)
    }

    pub fn write(&self, bytes: impl AsRef<[u8]>) -> Result<(), Error> {
        self.write_with(|out| out.write_all(bytes.as_ref()).map_err(write_error))
    }
}

/// A file puts its own name in.
pub fn write_error(cause: io::Error) -> Error {
    Error::Write { file: "standard output".to_owned(), cause }
}

/// Checked destinations, each with its format.
pub struct Outputs {
    targets: Vec<(Destination, Format)>,
    style: Style,
}

impl OutputFlags {
    /// `others` are the files that the command writes besides these.
    pub fn check(
        &self,
        command: &str,
        inputs: &[PathBuf],
        others: &[PathBuf],
        terminal: &Terminal,
    ) -> Result<Outputs, Error> {
        let named = self.format.map(Format::from);
        let format_of = |path: &Path| {
            // With several files, -f is for those whose extension says nothing.
            let by_extension = Format::of_path(path).filter(|&format| {
                !matches!(format, Format::Shacl | Format::Mermaid | Format::Markdown | Format::Sarif)
                    || format.suits(command)
            });
            if self.output.len() > 1 { by_extension.or(named) } else { named.or(by_extension) }
        };
        let mut paths: Vec<PathBuf> = Vec::new();
        for path in &self.output {
            if !paths.contains(path) {
                paths.push(path.clone());
            }
        }
        if paths.is_empty() {
            paths.push("-".into());
        }
        overwrite::check(inputs, &[&paths, others].concat())?;

        let mut targets = Vec::new();
        for path in &paths {
            targets.push((Destination::open(path)?, format_of(path).unwrap_or(Format::Table)));
            if format_of(path).is_none() && path.extension().is_some() {
                terminal.warn(&format!(
                    "the extension of {} names no format, so it gets the table; -f chooses another",
                    path.display()
                ));
            }
        }
        if let Some(format) =
            named.into_iter().chain(targets.iter().map(|it| it.1)).find(|format| !format.suits(command))
        {
            let remedy = match (command, format) {
                ("check", _) => "choose table, concise, github, sarif, json, csv, html or shacl",
                ("schema", _) => "choose table, json, csv, html, dot, mermaid or shacl",
                ("diff", _) => "choose table, json, markdown, html or csv",
                (_, Format::Markdown) => "only diff has Markdown",
                (_, Format::Concise | Format::Github | Format::Sarif) => "only check has findings",
                (_, Format::Mermaid) => "only schema has a class diagram",
                _ => "only check and schema have shapes",
            };
            let name = format!("{format:?}").to_lowercase();
            return Err(Error::Options(format!("the result of {command} cannot be written as {name}: {remedy}")));
        }
        let is_written = |format: Format| targets.iter().any(|target| target.1 == format);
        if named.is_some_and(|format| !is_written(format)) {
            terminal.warn("-f has no effect: with several files, their extensions decide");
        }
        if self.fragment && !is_written(Format::Latex) {
            terminal.warn("--fragment has no effect: it is only for LaTeX");
        }
        if self.plain && targets.iter().all(|target| target.1 == Format::Json) {
            terminal.warn("--plain has no effect: JSON always has both the terms and their names");
        }
        let mut style = Style::default();
        (style.fragment, style.plain) = (self.fragment, self.plain);
        Ok(Outputs { targets, style })
    }
}

impl Outputs {
    pub fn formats(&self) -> impl Iterator<Item = Format> {
        self.targets.iter().map(|&(_, format)| format)
    }

    pub fn write_report(&self, report: &Report, terminal: &Terminal) -> Result<(), Error> {
        for warning in self.formats().flat_map(|format| format.warnings(report, self.style)) {
            terminal.warn(&warning);
        }
        self.write(terminal, |format, style| Ok(format.render(report, style)))
    }

    /// For `--shacl-core`.
    pub fn keep_to_shacl_core(&mut self, terminal: &Terminal) {
        self.style.shacl_core = true;
        if !self.formats().any(|format| format == Format::Shacl) {
            terminal.warn("--shacl-core has no effect: it is only for SHACL");
        }
    }

    /// For `--all`.
    pub fn show_all(&mut self, command: &str, terminal: &Terminal) {
        self.style.all = true;
        if command == "diff" {
            terminal.warn("--all has no effect on a saved diff, which has only the rows that it was made with");
        } else if command != "schema" || !self.formats().any(|format| format == Format::Table) {
            terminal.warn("--all has no effect: it is only for the table of a data model");
        }
    }

    /// Tries every destination even if one fails, since the result may have taken long.
    pub fn write(
        &self,
        terminal: &Terminal,
        render: impl Fn(Format, Style) -> Result<String, Error>,
    ) -> Result<(), Error> {
        terminal.clear();
        let write = |(destination, format): &(Destination, Format)| {
            let mut style = self.style;
            style.color = destination.0.is_none()
                && io::stdout().is_terminal()
                && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
            match destination.write(render(*format, style)?) {
                Err(Error::Write { cause, .. }) if cause.kind() == io::ErrorKind::BrokenPipe => Ok(()),
                written => written.map(|()| {
                    destination.0.iter().for_each(|(path, _)| terminal.tell(&format!("Wrote {}", path.display())))
                }),
            }
        };
        self.targets.iter().map(write).collect::<Vec<_>>().into_iter().collect()
    }
}
