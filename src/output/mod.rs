//! Formats for results. Each renders from the result alone, and keeps the graph's text from being taken for its syntax.

mod cell;
mod check;
mod csv;
mod dot;
mod html;
mod latex;
mod records;
mod shacl;
mod sparql;
mod stats;
mod table;
mod view;

pub(crate) use self::csv::to_csv;
pub(crate) use table::columns;
pub(crate) use view::{bits, count, percent};

use crate::result::Report;
use std::path::Path;
use view::View;

/// A way to write a result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Text for a terminal.
    Table,
    /// The result itself, which can be read back.
    Json,
    /// A table like the paper's.
    Latex,
    /// One row for each motif.
    Csv,
    /// One query for each motif.
    Sparql,
    /// A Graphviz drawing.
    Dot,
    /// One page with drawings, which needs no other file.
    Html,
    /// The rules of a check as SHACL shapes, in Turtle.
    Shacl,
}

/// Details of rendering that only some formats heed.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Style {
    /// LaTeX: only the table, for `\input`.
    pub fragment: bool,
    /// Table: bold and dim text by ANSI codes.
    pub color: bool,
    /// Show `?n1` and bare terms, with no names, titles or labels. JSON keeps them.
    pub plain: bool,
}

impl Format {
    /// The format that the extension of a file stands for, in any letter case.
    pub fn of_path(path: &Path) -> Option<Self> {
        Some(match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "txt" => Self::Table,
            "json" => Self::Json,
            "tex" => Self::Latex,
            "csv" => Self::Csv,
            "rq" | "sparql" => Self::Sparql,
            "dot" | "gv" => Self::Dot,
            "html" | "htm" => Self::Html,
            "ttl" | "shacl" => Self::Shacl,
            _ => return None,
        })
    }

    /// Whether this format can show the result of a command, such as `search` or `check`.
    pub fn suits(self, command: &str) -> bool {
        match self {
            Self::Table | Self::Json | Self::Csv | Self::Html => true,
            Self::Latex | Self::Sparql | Self::Dot => command != "check",
            Self::Shacl => command == "check",
        }
    }

    /// The whole text of a result in this format. Where that does not [suit](Self::suits) it, the table.
    pub fn render(self, report: &Report, style: Style) -> String {
        let is_papers = self == Self::Latex && report.settings.get("strategy").is_some_and(|name| name == "paper");
        let shown = view::prepared(report, style.plain || is_papers);
        let view = View::new(&shown, style.plain || is_papers);
        let is_check = report.command == "check";
        match if self.suits(&report.command) { self } else { Self::Table } {
            Self::Json => to_json(report),
            Self::Table if is_check => check::table(&view, table::Paint(style.color)),
            Self::Csv if is_check => check::csv(&view),
            Self::Html if is_check => html::findings(&view),
            Self::Shacl => shacl::render(&view),
            Self::Table => table::render(&view, table::Paint(style.color)),
            Self::Latex => latex::render(&view, style.fragment),
            Self::Csv => csv::render(&view),
            Self::Sparql => sparql::render(&view),
            Self::Dot => dot::render(&view),
            Self::Html => html::render(&view),
        }
    }
}

pub(crate) fn to_json(value: &impl serde::Serialize) -> String {
    serde_json::to_string_pretty(value).expect("results hold only strings, numbers and maps with string keys") + "\n"
}
