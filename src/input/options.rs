//! The options of loading.

use super::InputFormat;
use crate::result::Settings;

/// How to read a graph.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct LoadOptions {
    /// Overrules the extension and the content.
    pub format: Option<InputFormat>,
    /// A WHATWG label such as `latin1`, for text that has no byte-order mark and is not UTF-8.
    pub encoding: Option<String>,
    /// Refuse ill-formed IRIs and language tags.
    pub strict: bool,
    /// Skip and count statements that have a syntax error.
    pub skip_invalid: bool,
    /// Leave out triples with these predicates: IRIs or prefixed names.
    pub ignore_predicates: Vec<String>,
    /// Prefix names and their namespaces, which overrule those of the file.
    pub prefixes: Vec<(String, String)>,
    /// Whether a table's first row is a header. By default only an obvious one is.
    pub header: Option<bool>,
    /// What separates a table's cells, an ASCII character. By default whichever of tab, comma and semicolon fits.
    pub delimiter: Option<char>,
    /// Which columns of a table hold what. By default the header says, or else they are head, relation and tail.
    pub columns: Option<Columns>,
    /// Addresses of remote JSON-LD contexts, and files that hold copies of them.
    pub contexts: Vec<(String, std::path::PathBuf)>,
}

impl LoadOptions {
    pub(super) fn settings(&self) -> Settings {
        let entries = [
            ("input_format", self.format.map(InputFormat::name).into()),
            ("encoding", self.encoding.clone().into()),
            ("strict", self.strict.into()),
            ("skip_invalid", self.skip_invalid.into()),
            ("ignore_predicates", self.ignore_predicates.clone().into()),
            ("header", self.header.into()),
            ("delimiter", self.delimiter.map(String::from).into()),
            ("columns", self.columns.map(|columns| columns.to_string()).into()),
        ];
        let contexts: Vec<String> =
            self.contexts.iter().map(|(url, file)| format!("{url}={}", file.display())).collect();
        let contexts = (!contexts.is_empty()).then(|| ("contexts", contexts.into()));
        entries.into_iter().chain(contexts).map(|(name, value)| (name.to_owned(), value)).collect()
    }
}

/// The roles of a table's columns, parsed from a list such as `head,tail,relation`. `skip` passes over a column.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Columns {
    /// The columns of the head, the relation and the tail.
    pub(super) places: [usize; 3],
    pub(super) count: usize,
}

const ROLES: [&str; 3] = ["head", "relation", "tail"];

impl Columns {
    pub(super) const USUAL: Self = Self { places: [0, 1, 2], count: 3 };
}

impl std::str::FromStr for Columns {
    type Err = crate::Error;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let names: Vec<&str> = text.split(',').map(str::trim).collect();
        let places = ROLES.map(|role| names.iter().position(|&name| name == role));
        match places {
            [Some(head), Some(relation), Some(tail)] if names.iter().filter(|&&name| name != "skip").count() == 3 => {
                Ok(Self { places: [head, relation, tail], count: names.len() })
            }
            _ => Err(crate::Error::Options(
                "name head, relation and tail once each, and any other column `skip`".to_owned(),
            )),
        }
    }
}

impl std::fmt::Display for Columns {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let role =
            |column: usize| self.places.iter().position(|&place| place == column).map_or("skip", |role| ROLES[role]);
        f.write_str(&(0..self.count).map(role).collect::<Vec<_>>().join(","))
    }
}
