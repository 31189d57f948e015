//! Opens saved results and lists of patterns, and checks them.

use crate::base::error::Error;
use crate::base::observer::Observer;
use crate::base::options::{LABELS, LANGUAGE};
use crate::base::term;
use crate::rdf::graph::labels_in;
use crate::rdf::input;
use crate::rdf::input::LoadOptions;
use crate::rdf::load::{names_nothing, read_glossaries};
use crate::rdf::pattern::{EarlierRow, Query};
use crate::report::result::{Report, SCHEMA};
use serde::Deserialize;
use std::path::Path;

/// Reads patterns from a file, or with `-` from standard input: one a line, whole queries, or the rows of a
/// saved result. The file may be
/// compressed and encoded as a graph file may. Blank lines and comments are passed over, and `PREFIX` lines hold for
/// the lines below.
///
/// # Errors
/// If the file cannot be read or decoded, or is JSON but no result with patterns.
pub fn read_patterns(path: impl AsRef<Path>, encoding: Option<&str>) -> Result<Vec<Query>, Error> {
    let (file, text) = (input::display_name(path.as_ref()), input::read_text(path.as_ref(), encoding)?);
    if !opens_like_json(&text) {
        return Ok(Query::all_in(&file, &text));
    }
    Report::parse(&file, &text)?.patterns(&file)
}

/// A pattern may open with a brace too, and even with a string, but no colon stands alone after that.
fn opens_like_json(text: &str) -> bool {
    let key_and_rest = text.trim_start().strip_prefix('{').and_then(|inner| inner.trim_start().strip_prefix('"'));
    let rest = key_and_rest.and_then(|text| text.split_once('"')).map_or("", |(_, rest)| rest);
    rest.trim_start().strip_prefix(':').is_some_and(|value| !value.starts_with(char::is_alphabetic))
}

impl Report {
    /// Opens a saved result, or with `-` reads one from standard input.
    ///
    /// # Errors
    /// If the file cannot be read, is no result of motive, or has a newer schema.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, Error> {
        let text = input::read_text(path.as_ref(), None)?;
        Self::parse(&path.as_ref().display().to_string(), &text)
    }

    /// Adds the labels in the files of `options.labels` to a saved result, and words it anew with them.
    ///
    /// # Errors
    /// If a file cannot be read, or has no labels.
    pub fn add_labels(&mut self, options: &LoadOptions, observer: &dyn Observer) -> Result<(), Error> {
        let glossaries = read_glossaries(options, observer)?;
        if glossaries.is_empty() {
            if options.language.is_some() {
                observer
                    .warn(&format!("{LANGUAGE} has no effect on the labels that a result has saved, only on {LABELS}"));
            }
            return Ok(());
        }
        let language = options.language.as_deref().unwrap_or("en").to_ascii_lowercase();
        let (sources, prefixes) = (Vec::from_iter(&glossaries), term::Prefixes(self.prefixes.clone()));
        for (path, glossary) in options.labels.iter().zip(&glossaries) {
            if labels_in(&[glossary], self.terms(), &prefixes, &language).is_empty() {
                observer.warn(&names_nothing(path, glossary, "result"));
            }
        }
        let labels = labels_in(&sources, self.terms(), &prefixes, &language);
        self.labels.extend(labels);
        self.put_into_words();
        Ok(())
    }

    /// Those of its motifs, which keep their titles and log-factors when they are scored anew. Errors call the result `name`.
    ///
    /// # Errors
    /// If it is not the result of a command that has motifs.
    pub fn patterns(&self, name: &str) -> Result<Vec<Query>, Error> {
        if !self.has_motifs() {
            let problem = format!("the result of {} has no motifs", crate::base::term::excerpt(&self.command, 40));
            return Err(Error::unusable(name, problem, "Give a result of search, score or summarize."));
        }
        let mut queries = Vec::new();
        for motif in &self.motifs {
            let mut query = Query::new(format!("{name}, motif {}", motif.rank), &motif.pattern);
            let (title, log_factor) = (motif.title.clone(), motif.log_factor);
            query.earlier = Some(EarlierRow { title, log_factor, null: self.null_model() });
            queries.push(query);
        }
        Ok(queries)
    }

    /// A result from its JSON. Errors call it `file`.
    ///
    /// # Errors
    /// If the text is no result of motive, or has a newer schema.
    pub fn parse(file: &str, text: &str) -> Result<Self, Error> {
        #[derive(Deserialize)]
        struct Head {
            schema: u64,
        }
        let refuse = |problem: String| {
            let remedy = "Give a file that search, score, summarize, schema, check or diff has saved as JSON.";
            Error::unusable(
                file,
                format!("not a result of motive: {}", crate::base::term::excerpt(&problem, 200)),
                remedy,
            )
        };
        let Head { schema } = serde_json::from_str(text).map_err(|error| refuse(error.to_string()))?;
        if schema > u64::from(SCHEMA) {
            let problem = format!("this result has schema {schema}, which is newer than this motive reads ({SCHEMA})");
            return Err(Error::unusable(file, problem, "Upgrade motive to open it."));
        }
        let mut report: Self = serde_json::from_str(text).map_err(|error| refuse(error.to_string()))?;
        if report.command == "diff" && report.diff.is_none() {
            // A part that is optional hides its faults, so it is read once more on its own.
            report.diff = Some(serde_json::from_str(text).map_err(|error| refuse(error.to_string()))?);
        }
        report.check().map_err(refuse)?;
        Ok(report)
    }

    /// Makes sure that what the formats write as syntax is what it claims to be, and fills in what can be derived.
    fn check(&mut self) -> Result<(), String> {
        let as_written = |pattern: &str| {
            let written = Query::new("", pattern).parse(&Default::default()).map_err(|error| error.problem)?;
            Ok::<Vec<_>, String>(
                written
                    .triples
                    .iter()
                    .map(|triple| triple.each_ref().map(|key| crate::base::term::to_ntriples(key)))
                    .collect(),
            )
        };
        let agreeing = |pattern: &str, triples: &[[String; 3]]| {
            let written = as_written(pattern)?;
            let listed =
                if triples.is_empty() { written.clone() } else { as_written(&crate::base::term::join(triples))? };
            let agree = written.len() == listed.len() && written.iter().all(|triple| listed.contains(triple));
            agree.then_some(listed).ok_or_else(|| "its `pattern` and its `triples` disagree".to_owned())
        };
        for motif in &mut self.motifs {
            let place = |problem: String| format!("motif {}: {problem}", motif.rank);
            motif.triples = agreeing(&motif.pattern, &motif.triples).map_err(place)?;
            motif.covered_triples = motif.instances.saturating_mul(motif.triples.len() as u64);
            let mut implied = motif.implications.iter().flat_map(|it| it.condition.iter().chain([&it.conclusion]));
            if implied.any(|triple| !motif.triples.contains(triple)) {
                return Err(place("an implication has a triple that the motif lacks".to_owned()));
            }
            for variant in motif.variants.iter_mut().flatten() {
                variant.triples = agreeing(&variant.pattern, &variant.triples).map_err(place)?;
            }
        }
        for triangle in self.triangles.iter_mut().flatten() {
            triangle.triples =
                agreeing(&triangle.pattern, &triangle.triples).map_err(|problem| format!("a triangle: {problem}"))?;
        }
        for class in self.classes.iter().flatten() {
            if let Some(bad) = class.terms().find(|text| !crate::base::term::is_ntriples(text)) {
                return Err(format!("class {}: `{bad}` is no term of N-Triples", class.id));
            }
        }
        let mut ids = foldhash::HashSet::default();
        for rule in self.rules.iter_mut().flatten() {
            crate::report::rule::tidy(rule)?;
            if !ids.insert(rule.id) {
                return Err(format!("two rules have the id {}", rule.id));
            }
        }
        // Deleting a rule is how one stops it being held to, and its findings go with it.
        if let Some(findings) = &mut self.findings {
            findings.retain(|finding| ids.contains(&finding.rule));
            let under_rules = self.rules.iter().flatten().fold(0, |sum: u64, rule| sum.saturating_add(rule.findings));
            self.total_findings = self.total_findings.map(|total| total.min(under_rules.max(findings.len() as u64)));
        }
        let bad_name = self.prefixes.keys().find(|name| !crate::base::term::Prefixes::is_valid_name(name));
        bad_name.map_or(Ok(()), |name| Err(format!("`{name}` cannot be a prefix")))
    }
}
