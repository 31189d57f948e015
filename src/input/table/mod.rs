//! Triple tables: rows of head, relation and tail.

mod cells;
mod layout;

pub(super) use cells::bare_key;

use super::blocks::{Blocks, into_text, split_lines};
use super::sink::{SKIP_HELP, Sink};
use super::stream::Stream;
use crate::term::{ill_formed, is_literal};
use crate::{Error, SyntaxError};
use cells::{Cell, as_term, split};
use layout::{Layout, shows_quoting};
use std::collections::VecDeque;

/// How many lines are at hand: to infer the layout, and to close a quoted cell that has line breaks.
const LOOKAHEAD: usize = 2000;

/// Whether a line is three N-Triples terms with a delimiter between them and no dot after them.
pub(super) fn is_row_of_terms(line: &str) -> bool {
    ['\t', ',', ';'].into_iter().any(|delimiter| {
        split(line, delimiter)
            .is_ok_and(|cells| cells.len() == 3 && cells.iter().all(|cell| as_term(cell.raw).is_some()))
    })
}

pub(super) fn read(stream: Stream<'_>, sink: &mut Sink<'_>) -> Result<(), Error> {
    let mut blocks = Blocks::new(stream);
    let mut lines: VecDeque<(u64, String)> = VecDeque::new();
    let mut reader: Option<Reader> = None;
    loop {
        while lines.len() < LOOKAHEAD
            && let Some(block) = blocks.next().transpose()?
        {
            let text = into_text(block.bytes).map_err(|error| error.within(&sink.file, block.lines_before))?;
            let numbered = (block.lines_before..).zip(split_lines(&text));
            lines.extend(
                numbered
                    .skip_while(|(_, line)| reader.is_none() && is_blank(line))
                    .map(|(n, line)| (n, line.to_owned())),
            );
        }
        let reader = match &mut reader {
            Some(reader) => reader,
            None if lines.is_empty() => return Ok(()),
            None => {
                let filled = lines.iter().filter(|(_, line)| !is_blank(line)).take(LOOKAHEAD);
                let sample: Vec<(u64, &str)> = filled.map(|(before, line)| (*before, line.as_str())).collect();
                reader.insert(Reader { layout: layout::infer(&sample, sink)?, took_literal: false })
            }
        };
        let Some((before, mut row)) = lines.pop_front() else { return Ok(()) };
        if is_blank(&row) || reader.layout.header.as_ref() == Some(&row) && reader.layout.preamble == 0 {
            continue;
        }
        if reader.layout.preamble > 0 {
            reader.layout.preamble -= 1;
            continue;
        }
        let mut parsed = reader.row(&row, sink.options.strict);
        if parsed.is_err() && reader.complete(&mut row, &mut lines) {
            parsed = reader.row(&row, sink.options.strict);
        }
        match parsed {
            Ok(keys) => sink.add_keys(keys.each_ref().map(String::as_str))?,
            Err((offset, problem)) => {
                sink.reject(|| SyntaxError::at(&row, offset, problem, SKIP_HELP).within("", before))?
            }
        }
    }
}

fn is_blank(line: &str) -> bool {
    line.chars().all(|c| c.is_whitespace() || matches!(c, ',' | ';' | '"' | '\u{feff}'))
}

struct Reader {
    layout: Layout,
    /// Whether a tail in plain quotes has been read as a literal.
    took_literal: bool,
}

impl Reader {
    /// Joins the lines of a quoted cell that has line breaks, unless one of them is a row in its own right.
    fn complete(&self, row: &mut String, lines: &mut VecDeque<(u64, String)>) -> bool {
        const MOST_LINES: usize = 200;
        let cells = |text: &str| split(text, self.layout.delimiter).map(|cells| cells.len());
        if cells(row).is_ok() {
            return false;
        }
        let mut joined = row.clone();
        for (taken, (_, line)) in lines.iter().enumerate().take(MOST_LINES) {
            let closes_at_once = taken == 0 && line.contains('"');
            if !closes_at_once && cells(line) == Ok(self.layout.columns.count) {
                break;
            }
            joined.extend(["\n", line]);
            if line.contains('"')
                && let Ok(count) = cells(&joined)
            {
                // Two rows that each have a stray quote look just like one cell with a line break.
                if count != self.layout.columns.count
                    || (cells(line) == Ok(count) && line.ends_with('"') && !line.contains(' '))
                {
                    break;
                }
                *row = joined;
                lines.drain(..=taken);
                return true;
            }
        }
        false
    }

    /// The keys of a row, or the offset and description of its mistake.
    fn row(&mut self, row: &str, strict: bool) -> Result<[String; 3], (usize, String)> {
        let Layout { delimiter, columns, .. } = self.layout;
        let cells = split(row, delimiter).map_err(|offset| (offset, "this quote is not closed".to_owned()))?;
        if cells.len() > columns.count || columns.places.iter().any(|&place| place >= cells.len()) {
            let offset = cells.get(columns.count).map_or(row.len(), |extra| extra.offset);
            return Err((offset, format!("expected {} columns, found {}", columns.count, cells.len())));
        }
        if !self.layout.quotes_cells && shows_quoting(&cells, columns) {
            if self.took_literal {
                return Err((0, "the quotes are ambiguous: this row quotes cells as a spreadsheet does, but earlier rows quote literals".to_owned()));
            }
            self.layout.quotes_cells = true;
        }
        let [head, relation, tail] = columns.places.map(|place| &cells[place]);
        let in_ntriples = relation.raw.starts_with('<') && as_term(&tail.text).is_none();
        let is_plain_literal = tail.quoted && !self.layout.quotes_cells && (delimiter == '\t' || in_ntriples);
        self.took_literal |= is_plain_literal;
        let key = |cell: &Cell<'_>, text: &str| {
            let key = as_term(text).map_or_else(|| bare_key(text), std::borrow::Cow::into_owned);
            let problem = if text.is_empty() {
                Some("this cell is empty".to_owned())
            } else {
                strict.then(|| ill_formed(&key)).flatten()
            };
            problem.map_or(Ok(key), |problem| Err((cell.offset, problem)))
        };
        let keys = [
            key(head, &head.text)?,
            key(relation, &relation.text)?,
            key(tail, if is_plain_literal { tail.raw } else { &tail.text })?,
        ];
        if is_literal(&keys[0]) || crate::term::is_triple(&keys[0]) {
            Err((head.offset, "a head cannot be a literal or a triple term".to_owned()))
        } else if !keys[1].starts_with('<') {
            Err((relation.offset, "a relation cannot be a literal or a blank node".to_owned()))
        } else {
            Ok(keys)
        }
    }
}
