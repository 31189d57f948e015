//! A table for one column of a two-column paper.
//!
//! A float cannot break across pages, so its height is estimated here. Long patterns are cut as far as that makes the
//! rows fit one float, and if they still do not, further floats continue the first.

use super::text::{as_set, number, roman, typewriter};
use crate::base::sort::arranged_set;
use crate::base::term::{RDF_TYPE, is_variable};
use crate::report::output::columns::Column;
use crate::report::output::view::{View, count, plural};
use crate::report::result::Motif;
use crate::report::words::{Outline, listed};

/// The characters after which a pattern is cut. The first with which all rows fit one float is taken.
const PATTERN_LENGTHS: [usize; 3] = [280, 190, 110];
const LONGEST_TERM: usize = 48;
const LONGEST_LABEL: usize = 40;
/// A title may break within a longer word.
const LONGEST_WORD: usize = 14;
/// A count with more characters is written with a power of ten.
const LONGEST_COUNT: usize = 11;

/// Sizes in points, for the smallest common page: the standard article, with columns of 229 by 550.
mod size {
    pub const COLUMN: f64 = 229.0;
    /// What the caption and the headings leave.
    pub const ROWS: f64 = 450.0;
    pub const EM: f64 = 8.0;
    pub const PADDING: f64 = 3.0;
    pub const LINE: f64 = 8.0;
    /// The widths of a character allow for the ragged ends of lines.
    pub const TEXT_CHARACTER: f64 = 4.1;
    pub const CODE_CHARACTER: f64 = 4.2;
    pub const BETWEEN_ROWS: f64 = 3.5;
}

/// A motif or the heading of a block.
#[derive(Clone)]
struct Entry {
    latex: String,
    height: f64,
    /// The prefixes that it uses, each with its namespace, and notes.
    footnotes: Vec<Footnote>,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Footnote {
    Note(String),
    Prefix { name: String, namespace: String },
}

struct Layout {
    columns: Vec<Column>,
    /// The width of the rank and the numbers together, and of the rank alone.
    number_ems: f64,
    rank_ems: f64,
}

pub(super) fn tables(views: &[View<'_>]) -> String {
    let layout = Layout::new(views);
    let mut attempts: Vec<Vec<Vec<Entry>>> = PATTERN_LENGTHS.iter().map(|&most| layout.floats(views, most)).collect();
    let chosen = attempts.iter().position(|floats| floats.len() == 1).unwrap_or(PATTERN_LENGTHS.len() / 2);
    let floats = attempts.swap_remove(chosen);
    (1..).zip(&floats).map(|(part, entries)| layout.float(views, part, entries)).collect()
}

impl Layout {
    fn new(views: &[View<'_>]) -> Self {
        let mut columns = Column::of_all(views);
        columns.retain(|column| !matches!(column, Column::Covers | Column::Instances));
        let motifs = || views.iter().flat_map(|view| view.report.motifs.iter().map(move |motif| (view, motif)));
        let width = |column: &Column| {
            let cells = motifs().map(|(view, motif)| ems(&short_number(&column.cell(view, motif))));
            cells.fold(ems(&heading(*column).replace('-', ".")), f64::max)
        };
        let rank_ems = motifs().map(|(_, motif)| ems(&motif.rank.to_string())).fold(1.0, f64::max);
        Self { number_ems: rank_ems + columns.iter().map(width).sum::<f64>(), columns, rank_ems }
    }

    /// The entries of each float, with patterns of about `most` characters.
    fn floats(&self, views: &[View<'_>], most: usize) -> Vec<Vec<Entry>> {
        let mut floats: Vec<Vec<Entry>> = Vec::new();
        let mut current: Vec<Entry> = Vec::new();
        for view in views {
            let heading = self.block_heading(view);
            if view.report.motifs.is_empty() {
                current.push(heading.clone());
            }
            for (place, motif) in view.report.motifs.iter().enumerate() {
                let row = self.row(view, motif, most);
                let with_heading = vec![heading.clone(), row.clone()];
                let added = if place == 0 { with_heading.clone() } else { vec![row] };
                if !current.is_empty() && height(&[&current[..], &added].concat()) > size::ROWS {
                    floats.push(std::mem::replace(&mut current, with_heading));
                } else {
                    current.extend(added);
                }
            }
        }
        floats.push(current);
        floats
    }

    fn block_heading(&self, view: &View<'_>) -> Entry {
        let graph = &view.report.graph;
        let sizes = format!("{}, {}", plural(graph.triples, "triple"), plural(graph.nodes, "node"));
        let name = graph.short_name();
        let latex = format!(
            "\\midrule\n\\multicolumn{{{}}}{{@{{}}p{{\\linewidth}}@{{}}}}{{\\raggedright\\textbf{{{}}} ({sizes})}} \\\\[2pt]",
            self.columns.len() + 2,
            roman(&name, LONGEST_WORD),
        );
        let lines = lines_of(&format!("{name} ({sizes})"), size::TEXT_CHARACTER, size::COLUMN);
        let notes = view.caveats().into_iter().map(|note| Footnote::Note(format!("{name}: {note}")));
        Entry { latex, height: lines * size::LINE + 2.0 * size::BETWEEN_ROWS, footnotes: notes.collect() }
    }

    fn row(&self, view: &View<'_>, motif: &Motif, most: usize) -> Entry {
        let title = view.title_of(motif).unwrap_or_default();
        let numbers: Vec<String> =
            self.columns.iter().map(|column| number(&short_number(&column.cell(view, motif)))).collect();
        let (pattern, shown) = cut_pattern(view, motif, most);
        let left_out = (motif.triples.len() - shown.len()) as u64;
        let rest = if left_out > 0 { format!(" … and {}", plural(left_out, "more triple")) } else { String::new() };
        let latex = format!(
            "{} & \\raggedright {} & {} \\tabularnewline\n & \\multicolumn{{{}}}{{p{{{}}}@{{}}}}{{\\raggedright\\texttt{{{}}}\\textit{{{}}}}} \\\\ \\addlinespace[2pt]",
            motif.rank,
            roman(&title, LONGEST_WORD),
            numbers.join(" & "),
            self.columns.len() + 1,
            format_args!("\\dimexpr\\linewidth-{:.1}em-2\\tabcolsep\\relax", self.rank_ems),
            typewriter(&pattern),
            roman(&rest, LONGEST_WORD),
        );
        let title_width = size::COLUMN - self.number_ems * size::EM - self.paddings() as f64 * size::PADDING;
        let code_width = size::COLUMN - (self.rank_ems + 1.0) * size::EM;
        let height = lines_of(&title, size::TEXT_CHARACTER, title_width) * size::LINE
            + lines_of(&(pattern + &rest), size::CODE_CHARACTER, code_width) * size::LINE
            + size::BETWEEN_ROWS;
        let terms = shown.into_iter().flatten().filter(|&term| term != RDF_TYPE);
        let prefixes = view.prefixes.used_by(terms).into_iter();
        Entry {
            latex,
            height,
            footnotes: prefixes.map(|(name, namespace)| Footnote::Prefix { name, namespace }).collect(),
        }
    }

    /// Two between each column and the next.
    fn paddings(&self) -> usize {
        2 * (self.columns.len() + 1)
    }

    fn float(&self, views: &[View<'_>], part: usize, entries: &[Entry]) -> String {
        let continued = if part > 1 { format!("-{part}") } else { String::new() };
        let caption = if part > 1 { format!("{}, continued.", subject(views)) } else { self.caption(views) };
        let title_width =
            format!("\\dimexpr\\linewidth-{:.1}em-{}\\tabcolsep\\relax", self.number_ems, self.paddings());
        let headings: Vec<&str> = self.columns.iter().map(|&column| heading(column)).collect();
        let mut lines = vec![
            "\\begin{table}[tp]".to_owned(),
            format!("\\caption{{{}}}", roman(&caption, LONGEST_WORD)),
            format!("\\label{{tab:{}{continued}}}", label(views)),
            format!("\\smallskip\\scriptsize\\frenchspacing\\setlength{{\\tabcolsep}}{{{}pt}}", size::PADDING),
            format!("\\begin{{tabular}}{{@{{}}r p{{{title_width}}} {}@{{}}}}", "r".repeat(self.columns.len())),
            "\\toprule".to_owned(),
            format!("\\# & motif & {} \\\\", headings.join(" & ")),
        ];
        lines.extend(entries.iter().map(|entry| entry.latex.clone()));
        lines.extend(["\\bottomrule".to_owned(), "\\end{tabular}\\par\\smallskip".to_owned()]);
        lines.push("\\raggedright".to_owned());
        for footnote in footnotes(entries) {
            lines.push(match footnote {
                Footnote::Note(note) => format!("{}\\par", roman(note, LONGEST_WORD)),
                Footnote::Prefix { name, namespace } => {
                    format!("\\texttt{{{}}}\\par", typewriter(&format!("{name}: {namespace}")))
                }
            });
        }
        lines.join("\n") + "\n\\end{table}\n"
    }

    fn caption(&self, views: &[View<'_>]) -> String {
        let nulls = arranged_set(views.iter().map(|view| view.report.null_model()));
        let mut caption = format!(
            "{}. The log-factor is the number of bits saved against the null model ({}).",
            subject(views),
            nulls.join(" or ")
        );
        for meaning in self.columns.iter().filter_map(|column| column.meaning()) {
            caption += &format!(" {meaning}");
        }
        caption
    }
}

fn heading(column: Column) -> &'static str {
    match column {
        Column::Frequency => "freq.",
        Column::FoundIn => "found",
        _ => column.heading(),
    }
}

/// What the table is of.
fn subject(views: &[View<'_>]) -> String {
    match views {
        [only] => only.page_title(),
        [_, _] | [_, _, _] => {
            let names: Vec<String> = views.iter().map(|view| view.report.graph.short_name()).collect();
            format!("Motifs of {}", listed(&names))
        }
        _ => format!("Motifs from {} results", count(views.len() as u64)),
    }
}

/// The command and the graphs' names, such as `search-aifb`, so that the tables of one paper differ.
fn label(views: &[View<'_>]) -> String {
    let mut label = views.first().map_or(String::new(), |view| view.report.command.clone());
    for view in views {
        label += &format!("-{}", view.report.graph.short_name().split('.').next().unwrap_or_default());
    }
    label.chars().filter(|&c| c.is_ascii_alphanumeric() || c == '-').take(LONGEST_LABEL).collect()
}

/// As many whole triples as fit into `most` characters, each subject once; and those triples.
fn cut_pattern<'m>(view: &View<'_>, motif: &'m Motif, most: usize) -> (String, Vec<&'m [String; 3]>) {
    let spell = |term: &String| match term {
        _ if is_variable(term) => view.spelled(motif, term),
        _ => view.glossed(term, LONGEST_TERM),
    };
    let mut text = String::new();
    let mut shown: Vec<&[String; 3]> = Vec::new();
    for triple @ [subject, predicate, object] in Outline::new(&motif.triples).in_order() {
        let verb = if predicate == RDF_TYPE { "a".to_owned() } else { spell(predicate) };
        let added = match shown.last() {
            Some([previous, _, _]) if previous == subject => format!("; {verb} {}", spell(object)),
            Some(_) => format!(". {} {verb} {}", spell(subject), spell(object)),
            None => format!("{} {verb} {}", spell(subject), spell(object)),
        };
        // One last triple is no longer than saying that it is left out.
        let is_last = shown.len() + 1 == motif.triples.len();
        if !shown.is_empty() && !is_last && text.chars().count() + added.chars().count() > most {
            break;
        }
        text += &added;
        shown.push(triple);
    }
    (text, shown)
}

/// A long count is rounded down to two digits and a power of ten.
fn short_number(cell: &str) -> String {
    let digits: String = cell.chars().filter(char::is_ascii_digit).collect();
    if cell.chars().count() <= LONGEST_COUNT || cell.contains('.') {
        return cell.to_owned();
    }
    format!("≥{}.{}e{}", &digits[..1], &digits[1..2], digits.len() - 1)
}

/// The width of a number or a heading, with a little to spare.
fn ems(text: &str) -> f64 {
    let width = |c: char| match c {
        ',' | '.' => 0.3,
        '≥' | '-' => 0.8,
        _ => 0.5,
    };
    text.chars().map(width).sum::<f64>() + 0.1
}

fn footnotes(entries: &[Entry]) -> Vec<&Footnote> {
    arranged_set(entries.iter().flat_map(|entry| &entry.footnotes))
}

fn height(entries: &[Entry]) -> f64 {
    let footnote_lines = footnotes(entries).into_iter().map(|footnote| match footnote {
        Footnote::Note(note) => lines_of(note, size::TEXT_CHARACTER, size::COLUMN),
        Footnote::Prefix { name, namespace } => {
            lines_of(&format!("{name}: {namespace}"), size::CODE_CHARACTER, size::COLUMN)
        }
    });
    entries.iter().map(|entry| entry.height).sum::<f64>() + footnote_lines.sum::<f64>() * size::LINE
}

fn lines_of(text: &str, character: f64, width: f64) -> f64 {
    (as_set(text).chars().count() as f64 * character / width).ceil().max(1.0)
}
