//! Finds where the statements of Turtle and its kin end, without parsing them.
//!
//! A lenient oxttl lets an unclosed `"` or `<` run over line ends, and after an error it resumes in the middle of a
//! statement. So it is only ever given pieces that this has looked at.

use memchr::{memchr2, memchr3};

/// Why a piece of text ends.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Stop {
    /// After the dot of a statement.
    Dot,
    /// After a `{`, or a `}`.
    Open,
    Close,
    /// Before a term that its line does not close.
    Unclosed(&'static str),
    /// Before a long string that the text so far does not close.
    LongString,
    /// Before a bracket that is one too deep.
    TooDeep,
    EndOfText,
}

/// Where and why the piece at the start of `text` ends. `text` holds whole lines; `depth` counts open brackets.
pub(super) fn next_stop(text: &str, depth: &mut usize) -> (usize, Stop) {
    let bytes = text.as_bytes();
    let mut at = 0;
    while let Some(&byte) = bytes.get(at) {
        let rest = &bytes[at + 1..];
        at += 1 + match byte {
            b'#' => memchr2(b'\n', b'\r', rest).unwrap_or(rest.len()),
            b'\\' => 1,
            b'<' if rest.starts_with(b"<") => {
                return (at, Stop::Unclosed("quoted triples (RDF 1.2) are not supported"));
            }
            b'<' => match iri_length(rest) {
                Some(length) => length,
                None => return (at, Stop::Unclosed("this `<` is not closed by a `>`")),
            },
            b'"' | b'\'' if rest.starts_with(&[byte, byte]) => match long_string_length(&rest[2..], byte) {
                Some(length) => 2 + length,
                None => return (at, Stop::LongString),
            },
            b'"' | b'\'' => match string_length(rest, byte) {
                Some(length) => length,
                None => return (at, Stop::Unclosed("this quote is not closed on its line")),
            },
            b'[' | b'(' if *depth == super::MAX_DEPTH => return (at, Stop::TooDeep),
            b'[' | b'(' | b']' | b')' => {
                *depth = if matches!(byte, b'[' | b'(') { *depth + 1 } else { depth.saturating_sub(1) };
                0
            }
            b'{' => return (at + 1, Stop::Open),
            b'}' => return (at + 1, Stop::Close),
            // Any other dot may be inside a name or a number.
            b'.' if rest.first().is_none_or(|next| next.is_ascii_whitespace() || b"<#[(@{}".contains(next)) => {
                return (at + 1, Stop::Dot);
            }
            _ => 0,
        };
    }
    (text.len(), Stop::EndOfText)
}

/// The offset and description of the first term that a single line leaves open.
pub(super) fn first_unclosed(line: &str) -> Option<(usize, &'static str)> {
    match next_stop(line, &mut 0) {
        (offset, Stop::Unclosed(problem)) => Some((offset, problem)),
        _ => None,
    }
}

fn iri_length(bytes: &[u8]) -> Option<usize> {
    let end = memchr3(b'>', b'\n', b'\r', bytes).filter(|&end| bytes[end] == b'>')?;
    let reopens = memchr::memchr_iter(b'<', &bytes[..end]).any(|at| at > 0 && bytes[at - 1].is_ascii_whitespace());
    (!reopens).then_some(end + 1)
}

fn is_escaped(bytes: &[u8], at: usize) -> bool {
    bytes[..at].iter().rev().take_while(|&&byte| byte == b'\\').count() % 2 == 1
}

fn string_length(bytes: &[u8], quote: u8) -> Option<usize> {
    let end =
        memchr::memchr3_iter(quote, b'\n', b'\r', bytes).find(|&at| bytes[at] != quote || !is_escaped(bytes, at))?;
    (bytes[end] == quote).then_some(end + 1)
}

fn long_string_length(bytes: &[u8], quote: u8) -> Option<usize> {
    memchr::memchr_iter(quote, bytes)
        .find(|&at| bytes[at..].starts_with(&[quote; 3]) && !is_escaped(bytes, at))
        .map(|end| end + 3)
}
