//! Chooses the format of each output, and warns of options that have no effect on any.

use crate::{Choice, Error, Format, Observer, Style};
use std::path::{Path, PathBuf};

/// Where a result is to go, and how.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct OutputOptions {
    /// Files, or `-` for standard output. With none it is that.
    pub paths: Vec<PathBuf>,
    /// For one file it overrules the extension. With several, it is for those whose extension says nothing.
    pub format: Option<Format>,
    /// The details of rendering.
    pub style: Style,
}

impl OutputOptions {
    /// Each path once, with its format, for the result of a command such as `search`.
    ///
    /// # Errors
    /// If a format cannot show that result.
    pub fn targets(&self, command: &str, observer: &dyn Observer) -> Result<Vec<(PathBuf, Format)>, Error> {
        let mut targets: Vec<(PathBuf, Format)> = Vec::new();
        let standard_output = [PathBuf::from("-")];
        for path in if self.paths.is_empty() { &standard_output[..] } else { &self.paths } {
            if targets.iter().any(|(known, _)| known == path) {
                continue;
            }
            let format = self.format_of(path, command);
            if format.is_none() && path.extension().is_some() {
                observer.warn(&format!(
                    "the extension of {} names no format, so it gets the table; -f chooses another",
                    path.display()
                ));
            }
            targets.push((path.clone(), format.unwrap_or(Format::Table)));
        }
        let formats: Vec<Format> = targets.iter().map(|&(_, format)| format).collect();
        if let Some(&format) = self.format.iter().chain(&formats).find(|format| !format.suits(command)) {
            let remedy = match (command, format) {
                ("check", _) => "choose table, concise, github, sarif, json, csv, html or shacl",
                ("schema", _) => "choose table, json, csv, html, dot, mermaid or shacl",
                ("diff", _) => "choose table, json, markdown, html or csv",
                (_, Format::Markdown) => "only diff has Markdown",
                (_, Format::Concise | Format::Github | Format::Sarif) => "only check has findings",
                (_, Format::Mermaid) => "only schema has a class diagram",
                _ => "only check and schema have shapes",
            };
            let name = format.word();
            return Err(Error::Options(format!("the result of {command} cannot be written as {name}: {remedy}")));
        }
        self.warn_of_idle(command, &formats, observer);
        Ok(targets)
    }

    fn format_of(&self, path: &Path, command: &str) -> Option<Format> {
        let by_extension = Format::of_path(path).filter(|&format| {
            !matches!(format, Format::Shacl | Format::Mermaid | Format::Markdown | Format::Sarif)
                || format.suits(command)
        });
        if self.paths.len() > 1 { by_extension.or(self.format) } else { self.format.or(by_extension) }
    }

    fn warn_of_idle(&self, command: &str, formats: &[Format], observer: &dyn Observer) {
        if self.format.is_some_and(|format| !formats.contains(&format)) {
            observer.warn("-f has no effect: with several files, their extensions decide");
        }
        if self.style.fragment && !formats.contains(&Format::Latex) {
            observer.warn("--fragment has no effect: it is only for LaTeX");
        }
        if self.style.plain && formats.iter().all(|&format| format == Format::Json) {
            observer.warn("--plain has no effect: JSON always has both the terms and their names");
        }
        if self.style.shacl_core && !formats.contains(&Format::Shacl) {
            observer.warn("--shacl-core has no effect: it is only for SHACL");
        }
        if self.style.all && command == "diff" {
            observer.warn("--all has no effect on a saved diff, which has only the rows that it was made with");
        } else if self.style.all && (command != "schema" || !formats.contains(&Format::Table)) {
            observer.warn("--all has no effect: it is only for the table of a data model");
        }
    }
}
