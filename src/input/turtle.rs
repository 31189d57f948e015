//! Turtle, TriG and N3, one statement at a time, so that a bad statement is skipped whole and alone.
//!
//! Runs of lines that are plain triples skip the parser, and are read in parallel.

use super::blocks::{split_lines, too_deep, too_long};
use super::lines::statement;
use super::masks::{Masked, unmask};
use super::runs::Runs;
use super::sink::{SKIP_HELP, Sink};
use super::splitter::{Splitter, Stop};
use super::stream::Stream;
use super::{InputFormat, MAX_TERM_BYTES};
use crate::error::line_breaks;
use crate::graph::Builder;
use crate::sort::Arrange;
use crate::term::{BASE, split_literal, to_ntriples};
use crate::{Error, SyntaxError};
use oxrdf::{NamedOrBlankNode, Term, Triple};
use oxttl::n3::{LowLevelN3Parser, N3Quad, N3Term};
use oxttl::trig::LowLevelTriGParser;
use oxttl::turtle::LowLevelTurtleParser;
use oxttl::{N3Parser, TriGParser, TurtleParser, TurtleSyntaxError};

pub(super) fn read(stream: Stream<'_>, format: InputFormat, sink: &mut Sink<'_>) -> Result<(), Error> {
    let parser = Parser::new(format, sink.options.strict, &format!("@base <{BASE}> .\n"));
    let mut reader = Reader {
        sink,
        format,
        parser,
        pending: Vec::new(),
        failed: false,
        in_graph: false,
        is_between: true,
        splitter: Splitter::default(),
    };
    let (mut runs, is_strict) = (Runs::new(stream), reader.sink.options.strict);
    let lane = |line: &str, _: &mut [String; 3], builder: &mut Builder| !is_strict && add_plain(line, builder);
    // A long string can span runs; then the line that it starts on is kept, and `start` is where it begins.
    let (mut text, mut start, mut lines_before) = (String::new(), 0, 0);
    while let Some(run) = runs.next(&lane)? {
        if start == text.len() && reader.is_between {
            (text, start, lines_before) = (run.text, 0, run.lines_before);
            if let Some(triples) = run.triples {
                reader.sink.add_run(triples)?;
                start = text.len();
            }
        } else {
            text.push_str(&run.text);
        }
        let is_last = runs.is_over(&lane);
        let window = Window { text: &text, lines_before };
        let done = reader.read(window, start, is_last)?;
        if is_last {
            reader.end(window)?;
        } else if text.len() - done > MAX_TERM_BYTES {
            return Err(too_long(&text, done, "literal").within(&reader.sink.file, lines_before).into());
        }
        // The last line with anything on it stays too, for an error at the end of the file to point at.
        let kept = text[..done].trim_end().rfind(['\n', '\r']).map_or(0, |end| end + 1);
        let kept = if done - kept > MAX_TERM_BYTES { done } else { kept };
        lines_before += line_breaks(&text.as_bytes()[..kept]);
        text.drain(..kept);
        start = done - kept;
    }
    Ok(())
}

/// Adds the triple of a line that means the same as in N-Triples, whatever the base is.
fn add_plain(line: &str, builder: &mut Builder) -> bool {
    let is_absolute = |iri: &str| {
        let scheme = iri.bytes().take_while(|byte| byte.is_ascii_alphanumeric() || b"+-.".contains(byte)).count();
        iri.starts_with(|c: char| c.is_ascii_alphabetic()) && iri[scheme..].starts_with(':')
    };
    let is_plain = |key: &str| match key.split_at(1) {
        ("<", iri) => is_absolute(iri),
        ("_", label) => label[1..].bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_'),
        ("\"", _) => split_literal(key).and_then(|(_, suffix)| suffix.strip_prefix("^^<")).is_none_or(is_absolute),
        _ => false,
    };
    let Some(keys) = statement(line, false).filter(|keys| keys.iter().all(|key| is_plain(key))) else { return false };
    builder.add(&keys[0], &keys[1], &keys[2]);
    true
}

/// The lines at hand.
#[derive(Clone, Copy)]
struct Window<'a> {
    text: &'a str,
    lines_before: u64,
}

struct Reader<'a, 'b> {
    sink: &'a mut Sink<'b>,
    format: InputFormat,
    parser: Parser,
    /// The triples of the statement so far, and whether it has had an error.
    pending: Vec<Triple>,
    failed: bool,
    in_graph: bool,
    /// Whether nothing but comments has come since the last statement ended.
    is_between: bool,
    splitter: Splitter,
}

impl Reader<'_, '_> {
    /// Reads from `at` on, and returns how far it came.
    fn read(&mut self, window: Window<'_>, mut at: usize, is_last: bool) -> Result<usize, Error> {
        let text = window.text;
        loop {
            let (length, stop) = self.splitter.next_stop(&text[at..]);
            let (piece, end) = (&text[at..at + length], at + length);
            if !self.failed {
                self.sink.blanks.note_written(piece, "_:");
                if let Err((offset, problem)) = self.feed(piece) {
                    self.fail(window, at + offset, &problem)?;
                }
            }
            at = end;
            let is_idle = |line: &str| matches!(line.trim_ascii_start().bytes().next(), None | Some(b'#'));
            self.is_between =
                stop == Stop::Dot || (self.is_between && stop == Stop::EndOfText && split_lines(piece).all(is_idle));
            let fatal = |error: SyntaxError| Err(error.within(&self.sink.file, window.lines_before).into());
            match stop {
                Stop::EndOfText => return Ok(at),
                Stop::LongString if !is_last => return Ok(at),
                Stop::TooDeep => return fatal(too_deep(text, at)),
                Stop::Open if self.format == InputFormat::N3 => {
                    let remedy = "Remove the formulas and rules; only plain triples make a graph.";
                    return fatal(SyntaxError::at(text, at - 1, "N3 formulas are not supported", remedy));
                }
                Stop::Dot => self.close_statement()?,
                Stop::Open | Stop::Close => {
                    self.in_graph = self.format == InputFormat::TriG && stop == Stop::Open;
                    self.close_statement()?;
                }
                Stop::Unclosed(_) | Stop::LongString => {
                    self.fail(
                        window,
                        at,
                        if let Stop::Unclosed(problem) = stop { problem } else { "this long string is never closed" },
                    )?;
                    let line = text[at..].split(['\n', '\r']).next().unwrap_or("");
                    at += line.len();
                    let uncommented = line.rsplit_once(" #").map_or(line, |(before, _)| before);
                    if [line, uncommented].iter().any(|line| line.trim_end().ends_with('.')) {
                        self.close_statement()?;
                    }
                }
            }
        }
    }

    fn feed(&mut self, piece: &str) -> Result<(), Mistake> {
        if self.splitter.oddities.is_empty() || self.sink.options.strict {
            return self.parser.feed(piece, &mut self.pending);
        }
        let masked = Masked::new(piece, &self.splitter.oddities);
        let fed = self.parser.feed(&masked.text, &mut self.pending);
        fed.map_err(|(offset, problem)| (masked.original(offset), problem))
    }

    fn fail(&mut self, window: Window<'_>, offset: usize, problem: &str) -> Result<(), Error> {
        if std::mem::replace(&mut self.failed, true) {
            return Ok(());
        }
        self.sink.reject(|| SyntaxError::at(window.text, offset, problem, SKIP_HELP).within("", window.lines_before))
    }

    fn close_statement(&mut self) -> Result<(), Error> {
        self.splitter.depth = 0;
        if !std::mem::take(&mut self.failed) {
            return self.pending.drain(..).try_for_each(|mut triple| {
                unmask(&mut triple);
                self.sink.add(triple.as_ref())
            });
        }
        self.pending.clear();
        let (base, prefixes) = self.parser.context();
        let iri = |iri: &str| to_ntriples(&format!("<{iri}>"));
        let mut prologue = format!("@base {} .\n", iri(&base));
        prologue.extend(prefixes.iter().map(|(name, namespace)| format!("@prefix {name}: {} .\n", iri(namespace))));
        prologue.push_str(if self.in_graph { "{\n" } else { "" });
        self.parser = Parser::new(self.format, self.sink.options.strict, &prologue);
        Ok(())
    }

    fn end(&mut self, window: Window<'_>) -> Result<(), Error> {
        let (_, mut prefixes) = self.parser.context();
        prefixes.arrange_by(Ord::cmp);
        prefixes.iter().for_each(|(name, namespace)| self.sink.declare_prefix(name, namespace));
        if !self.failed && self.parser.end(&mut self.pending).is_err() {
            self.fail(window, window.text.trim_end().len(), "the file ends in the middle of a statement")?;
        }
        self.close_statement()
    }
}

enum Syntax {
    Turtle(LowLevelTurtleParser),
    TriG(LowLevelTriGParser),
    N3(LowLevelN3Parser),
}

/// Runs the same code on whichever of oxttl's parsers is there; they have no trait in common.
macro_rules! on_any {
    ($syntax:expr, $parser:ident => $body:expr) => {
        match $syntax {
            Syntax::Turtle($parser) => $body,
            Syntax::TriG($parser) => $body,
            Syntax::N3($parser) => $body,
        }
    };
}

struct Parser {
    syntax: Syntax,
    bytes_fed: usize,
}

/// An offset in the piece that was fed, and what is wrong there.
type Mistake = (usize, String);

impl Parser {
    /// `prologue` holds declarations that have been parsed before.
    fn new(format: InputFormat, strict: bool, prologue: &str) -> Self {
        macro_rules! build {
            ($parser:ident) => {
                if strict { $parser::new() } else { $parser::new().lenient() }.low_level()
            };
        }
        let syntax = match format {
            InputFormat::N3 => Syntax::N3(build!(N3Parser)),
            InputFormat::TriG => Syntax::TriG(build!(TriGParser)),
            _ => Syntax::Turtle(build!(TurtleParser)),
        };
        let mut parser = Self { syntax, bytes_fed: 0 };
        // Should a declaration fail now, the statements that use it will report that.
        let _ = parser.feed(prologue, &mut Vec::new());
        parser
    }

    /// `piece` must end between two tokens. The line end that is added makes the parser take its last token at once.
    fn feed(&mut self, piece: &str, triples: &mut Vec<Triple>) -> Result<(), Mistake> {
        for text in [piece, "\n\n"] {
            on_any!(&mut self.syntax, parser => parser.extend_from_slice(text.as_bytes()));
        }
        let before = self.bytes_fed;
        self.bytes_fed += piece.len() + 2;
        self.drain(triples)
            .map_err(|(offset, problem)| (offset.saturating_sub(before).min(piece.len().saturating_sub(1)), problem))
    }

    fn end(&mut self, triples: &mut Vec<Triple>) -> Result<(), Mistake> {
        on_any!(&mut self.syntax, parser => parser.end());
        self.drain(triples)
    }

    fn drain(&mut self, triples: &mut Vec<Triple>) -> Result<(), Mistake> {
        let mistake = |error: TurtleSyntaxError| (error.location().start.offset as usize, error.message().to_owned());
        loop {
            let next = match &mut self.syntax {
                Syntax::Turtle(parser) => parser.parse_next().map(|next| next.map(Some)),
                Syntax::TriG(parser) => parser.parse_next().map(|next| next.map(|quad| Some(quad.into()))),
                Syntax::N3(parser) => parser.parse_next().map(|next| next.map(rdf_triple)),
            };
            let Some(next) = next else { return Ok(()) };
            let not_rdf = || {
                (self.bytes_fed, "this N3 statement is not RDF: it has a variable, or a term out of place".to_owned())
            };
            triples.push(next.map_err(mistake)?.ok_or_else(not_rdf)?);
        }
    }

    /// The base and the prefixes.
    fn context(&self) -> (String, Vec<(String, String)>) {
        on_any!(&self.syntax, parser => {
            let prefixes = parser.prefixes().map(|(name, namespace)| (name.to_owned(), namespace.to_owned()));
            (parser.base_iri().unwrap_or(BASE).to_owned(), prefixes.collect())
        })
    }
}

fn rdf_triple(quad: N3Quad) -> Option<Triple> {
    let [subject, predicate, object] = [quad.subject, quad.predicate, quad.object].map(|term| match term {
        N3Term::NamedNode(node) => Some(Term::from(node)),
        N3Term::BlankNode(node) => Some(node.into()),
        N3Term::Literal(literal) => Some(literal.into()),
        N3Term::Triple(triple) => Some(Term::Triple(triple)),
        N3Term::Variable(_) => None,
    });
    Some(Triple::new(NamedOrBlankNode::try_from(subject?).ok()?, oxrdf::NamedNode::try_from(predicate?).ok()?, object?))
}
