//! What the first rows of a table say about it: delimiter, title, header and columns.

use super::cells::{Cell, as_term, split};
use crate::input::sink::Sink;
use crate::input::{Columns, LoadOptions};
use crate::term::excerpt;
use crate::{Error, SyntaxError};
use foldhash::HashSet;

const DELIMITERS: [char; 3] = ['\t', ',', ';'];
const MOST_TITLE_LINES: usize = 5;

/// Header words for the head, the relation and the tail, in lower case and without spaces or punctuation.
const HEADER_WORDS: [&[&str]; 3] = [
    &["head", "h", "subject", "subj", "s", "source", "src", "from", "start", "e1", "entity1", "node1"],
    &[
        "relation",
        "predicate",
        "relationship",
        "property",
        "rel",
        "r",
        "pred",
        "p",
        "edge",
        "label",
        "type",
        "metaedge",
    ],
    &["tail", "t", "object", "obj", "o", "target", "dst", "to", "end", "value", "e2", "entity2", "node2"],
];

pub(super) struct Layout {
    pub delimiter: char,
    pub columns: Columns,
    /// How many of the first rows are no data.
    pub preamble: usize,
    pub header: Option<String>,
    /// Whether quotes come from a spreadsheet, so that `"a"` is the bare cell `a` and no literal.
    pub quotes_cells: bool,
}

/// `sample` holds the first lines that are not blank, each with the number of lines before it.
pub(super) fn infer(sample: &[(u64, &str)], sink: &Sink<'_>) -> Result<Layout, Error> {
    let options = sink.options;
    let fail = |row: usize, problem: &str, remedy: &str| {
        Err(SyntaxError::at(sample[row].1, 0, problem, remedy).within(&sink.file, sample[row].0).into())
    };
    // Excel's own way to name the delimiter.
    let declared = sample[0].1.strip_prefix("sep=").and_then(|rest| rest.parse::<char>().ok());
    let delimiter = match options.delimiter.or(declared).map_or_else(|| choose_delimiter(sample), Ok) {
        Ok(delimiter) => delimiter,
        Err((problem, remedy)) => return fail(0, problem, remedy),
    };
    let rows: Vec<Vec<Cell<'_>>> = sample.iter().map(|(_, line)| split(line, delimiter).unwrap_or_default()).collect();
    let (preamble, named) = find_header(&rows, sample, options);
    let preamble = preamble.max(usize::from(declared.is_some()));
    let has_header = named.is_some();
    for (row, (before, line)) in sample[..preamble].iter().enumerate().skip(usize::from(declared.is_some())) {
        let kind = if has_header && row + 1 == preamble { "the header" } else { "a title" };
        sink.warn(&format!(
            "line {} is taken as {kind}: {} (--header no reads it as data)",
            before + 1,
            excerpt(line.replace('\t', " ").trim(), 80)
        ));
    }

    let data = &rows[preamble..];
    let columns = options.columns.or(named.flatten()).or_else(|| filled_columns(data)).unwrap_or(Columns::USUAL);
    if options.columns.is_none() && columns != Columns::USUAL {
        sink.warn(&format!("the columns are read as {columns} (--columns overrules that)"));
    } else if options.columns.is_none() && named.flatten().is_none() {
        if 2 * data.iter().filter(|row| row.len() > 3).count() > data.len() {
            let problem =
                "the rows have more than three columns, and no header says which hold head, relation and tail";
            return fail(preamble, problem, "Name them, for example with --columns head,relation,tail,skip.");
        }
        if relation_is_elsewhere(data) {
            let problem =
                "the columns are ambiguous: the second has many values and the third few, as if it held the relation";
            return fail(
                preamble,
                problem,
                "Pass --columns head,tail,relation, or --columns head,relation,tail if that is right.",
            );
        }
    }
    let quotes_cells = data.iter().any(|row| shows_quoting(row, columns));
    Ok(Layout {
        delimiter,
        columns,
        preamble,
        header: has_header.then(|| sample[preamble - 1].1.to_owned()),
        quotes_cells,
    })
}

/// The columns that are not empty throughout, if they are three.
fn filled_columns(rows: &[Vec<Cell<'_>>]) -> Option<Columns> {
    let count = rows.iter().map(Vec::len).max()?;
    let filled =
        (0..count).filter(|&column| rows.iter().any(|row| row.get(column).is_some_and(|cell| !cell.raw.is_empty())));
    Some(Columns { places: filled.take(4).collect::<Vec<_>>().try_into().ok()?, count })
}

/// Whether a row has quotes that cannot be a literal's.
pub(super) fn shows_quoting(row: &[Cell<'_>], columns: Columns) -> bool {
    row.iter()
        .enumerate()
        .any(|(column, cell)| cell.quoted && (column != columns.places[2] || as_term(cell.raw).is_none()))
}

fn choose_delimiter(sample: &[(u64, &str)]) -> Result<char, (&'static str, &'static str)> {
    let rows_where = |delimiter: char, fits: fn(usize) -> bool| {
        sample.iter().filter(|(_, line)| split(line, delimiter).is_ok_and(|cells| fits(cells.len()))).count()
    };
    let [tabs, commas, semicolons] = DELIMITERS
        .map(|delimiter| (rows_where(delimiter, |cells| cells >= 3), rows_where(delimiter, |cells| cells == 3)));
    if tabs.0 > 0 && tabs.0 >= commas.0.max(semicolons.0) {
        Ok('\t')
    } else if commas != semicolons {
        Ok(if commas > semicolons { ',' } else { ';' })
    } else if commas.0 > 0 {
        Err((
            "the columns are ambiguous: commas and semicolons both split the rows",
            "Pass --delimiter comma or --delimiter semicolon.",
        ))
    } else {
        let problem = "this is no RDF syntax that motive knows, and no table with three columns split by tabs, commas or semicolons";
        Err((
            problem,
            "Name its syntax with --input-format, or a table's separator with --delimiter (such as `space`).",
        ))
    }
}

/// The number of rows before the data, and for a header the columns that it names, if it names all three.
fn find_header(
    rows: &[Vec<Cell<'_>>],
    sample: &[(u64, &str)],
    options: &LoadOptions,
) -> (usize, Option<Option<Columns>>) {
    if options.header == Some(false) {
        return (0, None);
    }
    let is_comment = |row: usize| sample[row].1.starts_with("# ");
    let short =
        (0..rows.len()).take_while(|&row| is_comment(row) || (row < MOST_TITLE_LINES && rows[row].len() < 3)).count();
    let Some(first) = rows.get(short).filter(|row| row.len() >= 3) else { return (0, None) };
    let words: Vec<String> = first.iter().map(|cell| header_word(&cell.text)).collect();
    let place = |role: &[&str]| role.iter().find_map(|word| words.iter().position(|cell| cell == word));
    let columns = match HEADER_WORDS.map(place) {
        [Some(head), Some(relation), Some(tail)] => {
            Some(Columns { places: [head, relation, tail], count: first.len() })
        }
        _ => None,
    };
    let below = &rows[short + 1..];
    let is_term = |cell: &Cell<'_>| cell.text.starts_with('<');
    let relation_recurs = below
        .iter()
        .any(|row| row.get(1).is_some_and(|cell| cell.text == first[1].text) && row[0].text != first[0].text);
    let stands_out = HEADER_WORDS[1][..4].contains(&words[1].as_str())
        || (!first.iter().any(is_term) && below.iter().all(|row| row.get(1).is_none_or(is_term)));
    if options.header == Some(true)
        || (!relation_recurs && !first.iter().any(is_term) && (columns.is_some() || (stands_out && !below.is_empty())))
    {
        return (short + 1, Some(columns));
    }
    // Without a header below it, a row of two cells is more likely a broken triple than a title.
    ((0..short).take_while(|&row| is_comment(row) || rows[row].len() == 1).count(), None)
}

fn header_word(cell: &str) -> String {
    let word: String = cell.chars().filter(|c| c.is_alphanumeric()).take(40).collect::<String>().to_lowercase();
    let stem =
        ["id", "name", "entity", "node", "type", "label", "uri"].iter().find_map(|suffix| word.strip_suffix(suffix));
    stem.filter(|stem| stem.len() > 2).unwrap_or(&word).to_owned()
}

/// Several link-prediction data sets list head, tail, relation.
fn relation_is_elsewhere(rows: &[Vec<Cell<'_>>]) -> bool {
    let values =
        |column: usize| rows.iter().filter_map(|row| Some(row.get(column)?.text.as_ref())).collect::<HashSet<&str>>();
    let [first, second, third] = [0, 1, 2].map(values);
    let shared = |other: &HashSet<&str>| first.intersection(other).count();
    let links_heads = 2 * shared(&second) > second.len() && shared(&third) == 0 && second.len() > third.len();
    (second.len() >= 3 && links_heads) || (second.len() > (4 * third.len()).max(20) && 4 * second.len() > rows.len())
}
