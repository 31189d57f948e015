//! Text to triples of terms. No graph is needed yet, so the terms may be new.

use super::lexer::{Lexer, SYNTAX_HELP, Token};
use super::{MAX_PATTERN_TRIPLES, first_unreachable};
use crate::error::SyntaxError;
use crate::term::{self, Prefixes, Suffix, XSD, distinctions, is_variable};

/// A pattern as text, and where the text came from.
///
/// The syntax is SPARQL's: `?paper ex:author ?who . ?who ex:wrote ?paper`.
#[derive(Clone, Debug)]
pub struct Query {
    text: String,
    file: String,
    lines_before: u64,
    /// Declarations from earlier lines of the file.
    prefixes: std::sync::Arc<Prefixes>,
}

/// A valid pattern whose terms are still text: keys, or variables with their `?`.
pub(crate) struct Written {
    pub triples: Vec<[String; 3]>,
    /// Where each term stands in the text.
    pub offsets: Vec<[usize; 3]>,
}

impl Query {
    /// A pattern that errors call by `name`.
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        Self { text: text.into(), file: name.into(), lines_before: 0, prefixes: Default::default() }
    }

    /// Patterns that errors call `name`, with a number if there are several.
    pub fn numbered(name: &str, texts: &[String]) -> Vec<Self> {
        let name = |number: usize| if texts.len() > 1 { format!("{name} {number}") } else { name.to_owned() };
        (1..).zip(texts).map(|(number, text)| Self::new(name(number), text)).collect()
    }

    /// One pattern for each line of a file, but for blank lines, comments and lines that only declare prefixes.
    pub(crate) fn from_lines(file: &str, text: &str) -> Vec<Self> {
        let mut prefixes = std::sync::Arc::<Prefixes>::default();
        let mut queries = Vec::new();
        for (lines_before, line) in (0..).zip(text.replace("\r\n", "\n").split(['\n', '\r'])) {
            let mut declared = Prefixes::default();
            let only_declares = Parser::new(line, &mut declared)
                .and_then(|mut parser| parser.prologue().map(|()| parser.token == Token::End))
                .unwrap_or(false);
            if !declared.0.is_empty() {
                std::sync::Arc::make_mut(&mut prefixes).0.extend(declared.0);
            }
            if !only_declares {
                queries.push(Self {
                    text: line.to_owned(),
                    file: file.to_owned(),
                    lines_before,
                    prefixes: prefixes.clone(),
                });
            }
        }
        queries
    }

    pub(crate) fn parse(&self, known: &Prefixes) -> Result<Written, SyntaxError> {
        let mut prefixes = known.clone();
        prefixes.0.extend(self.prefixes.0.clone());
        let written = Parser::new(&self.text, &mut prefixes).and_then(Parser::pattern);
        written.map_err(|error| error.within(&self.file, self.lines_before))
    }

    pub(crate) fn error(&self, offset: usize, problem: impl AsRef<str>, remedy: impl Into<String>) -> SyntaxError {
        SyntaxError::at(&self.text, offset, problem, remedy).within(&self.file, self.lines_before)
    }
}

struct Parser<'a> {
    text: &'a str,
    lexer: Lexer<'a>,
    token: Token<'a>,
    offset: usize,
    prefixes: &'a mut Prefixes,
}

type Parsed<T> = Result<T, SyntaxError>;

impl<'a> Parser<'a> {
    fn new(text: &'a str, prefixes: &'a mut Prefixes) -> Parsed<Self> {
        let mut lexer = Lexer::new(text);
        let (token, offset) = lexer.next()?;
        Ok(Self { text, lexer, token, offset, prefixes })
    }

    fn advance(&mut self) -> Parsed<Token<'a>> {
        let (next, offset) = self.lexer.next()?;
        self.offset = offset;
        Ok(std::mem::replace(&mut self.token, next))
    }

    fn sees(&self, wanted: &str) -> bool {
        matches!(self.token, Token::Symbol(text) | Token::Word(text) if text.eq_ignore_ascii_case(wanted))
    }

    fn accept(&mut self, wanted: &str) -> Parsed<bool> {
        if self.sees(wanted) { self.advance().map(|_| true) } else { Ok(false) }
    }

    fn expect(&mut self, wanted: &str) -> Parsed<()> {
        if self.accept(wanted)? { Ok(()) } else { Err(self.expected(self.offset, &format!("`{wanted}`"))) }
    }

    fn expected(&self, offset: usize, what: &str) -> SyntaxError {
        SyntaxError::at(self.text, offset, format!("expected {what}"), SYNTAX_HELP)
    }

    fn prologue(&mut self) -> Parsed<()> {
        while self.sees("prefix") || self.token == Token::Tag("prefix".to_owned()) {
            self.advance()?;
            let offset = self.offset;
            match (self.advance()?, self.advance()?) {
                (Token::Prefixed(name, local), Token::Term(key)) if local.is_empty() && key.starts_with('<') => {
                    self.prefixes.declare(name, &key[1..key.len() - 1]);
                }
                _ => return Err(self.expected(offset, "`name: <IRI>` after PREFIX")),
            }
            self.accept(".")?;
        }
        Ok(())
    }

    fn pattern(mut self) -> Parsed<Written> {
        self.prologue()?;
        if self.accept("select")? {
            while matches!(self.token, Token::Variable(_)) || self.sees("*") || self.sees("distinct") {
                self.advance()?;
            }
        }
        self.accept("where")?;
        let braced = self.accept("{")?;
        let mut written = Written { triples: Vec::new(), offsets: Vec::new() };
        loop {
            self.statement(&mut written)?;
            if !self.accept(".")? || self.token == Token::End || self.sees("}") || self.sees("filter") {
                break;
            }
        }
        while self.sees("filter") {
            self.filter(&written)?;
        }
        if braced {
            self.expect("}")?;
        }
        if self.token != Token::End {
            return Err(self.expected(self.offset, "`.` or the end of the pattern"));
        }
        self.validate(&written)?;
        Ok(written)
    }

    /// A subject with its predicates and objects.
    fn statement(&mut self, written: &mut Written) -> Parsed<()> {
        let subject = (self.offset, self.term("a subject")?);
        loop {
            let offset = self.offset;
            let predicate = if self.token == Token::Word("a") {
                self.advance().map(|_| term::RDF_TYPE.to_owned())?
            } else {
                self.term("a predicate")?
            };
            if !predicate.starts_with(['<', '?']) {
                return Err(self.expected(offset, "an IRI or a variable as the predicate"));
            }
            loop {
                let offsets = [subject.0, offset, self.offset];
                let triple = [subject.1.clone(), predicate.clone(), self.term("an object")?];
                if !written.triples.contains(&triple) {
                    if written.triples.len() == MAX_PATTERN_TRIPLES {
                        let problem =
                            format!("the pattern has more than {MAX_PATTERN_TRIPLES} triples, which is the limit");
                        return Err(SyntaxError::at(self.text, offsets[2], problem, "Score it in parts."));
                    }
                    written.triples.push(triple);
                    written.offsets.push(offsets);
                }
                if !self.accept(",")? {
                    break;
                }
            }
            if !self.accept(";")? || self.token == Token::End || self.sees(".") || self.sees("}") {
                return Ok(());
            }
        }
    }

    fn term(&mut self, role: &str) -> Parsed<String> {
        let offset = self.offset;
        let literal = |text: &str, suffix: Suffix<'_>| {
            let mut key = String::new();
            term::push_literal(&mut key, text, suffix);
            key
        };
        Ok(match self.advance()? {
            Token::Variable(text) | Token::Term(text) => text,
            Token::Prefixed(name, local) => self.expand(offset, name, &local)?,
            Token::Number(digits, kind) => literal(digits, Suffix::Datatype(&format!("{XSD}{kind}"))),
            Token::Word(word @ ("true" | "false")) => literal(word, Suffix::Datatype(&format!("{XSD}boolean"))),
            Token::Text(text) => {
                if let Token::Tag(tag) = self.token.clone() {
                    self.advance()?;
                    literal(&text, Suffix::Language(&tag))
                } else if self.accept("^^")? {
                    literal(&text, Suffix::Datatype(&self.datatype()?))
                } else {
                    literal(&text, Suffix::None)
                }
            }
            _ => {
                return Err(
                    self.expected(offset, &format!("{role}: a ?variable, <IRI>, prefix:name, \"literal\" or _:label"))
                );
            }
        })
    }

    fn datatype(&mut self) -> Parsed<String> {
        let offset = self.offset;
        let key = match self.advance()? {
            Token::Term(key) => key,
            Token::Prefixed(name, local) => self.expand(offset, name, &local)?,
            _ => String::new(),
        };
        term::as_iri(&key).map(str::to_owned).ok_or_else(|| self.expected(offset, "an IRI as the datatype"))
    }

    fn expand(&self, offset: usize, name: &str, local: &str) -> Parsed<String> {
        self.prefixes.0.get(name).map(|namespace| format!("<{namespace}{local}>")).ok_or_else(|| {
            let name = term::excerpt(name, 40);
            let remedy =
                format!("Declare it with --prefix {name}=IRI or a PREFIX line; `motive stats` lists the graph's.");
            SyntaxError::at(self.text, offset, format!("unknown prefix `{name}:`"), remedy)
        })
    }

    /// Passes over a filter that only repeats the rules of a match, as those in motive's own SPARQL output do.
    fn filter(&mut self, written: &Written) -> Parsed<()> {
        let offset = self.offset;
        let mut pairs = || {
            self.expect("filter")?;
            self.expect("(")?;
            let mut pairs = Vec::new();
            while pairs.is_empty() || self.accept("||")? {
                ["!", "sameTerm", "("].into_iter().try_for_each(|word| self.expect(word))?;
                let first = self.term("a term")?;
                self.expect(",")?;
                pairs.push([first, self.term("a term")?]);
                self.expect(")")?;
            }
            self.expect(")").map(|()| pairs)
        };
        if pairs().is_ok_and(|pairs| distinctions(&written.triples).contains(&pairs)) {
            return Ok(());
        }
        let remedy = "Leave it out. Node variables always have different values.";
        Err(SyntaxError::at(self.text, offset, "a pattern cannot have this FILTER", remedy))
    }

    fn validate(&self, Written { triples, offsets }: &Written) -> Parsed<()> {
        for ([_, predicate, _], offsets) in triples.iter().zip(offsets) {
            if is_variable(predicate) && triples.iter().any(|[s, _, o]| s == predicate || o == predicate) {
                let problem = format!("{predicate} is used both as a node and as a predicate");
                return Err(SyntaxError::at(self.text, offsets[1], problem, "Give the two uses different names."));
            }
        }
        first_unreachable(triples, |[subject, _, object]| [subject, object]).map_or(Ok(()), |apart| {
            let problem =
                "the pattern is not connected: no chain of shared nodes leads from its first triple to this one";
            Err(SyntaxError::at(
                self.text,
                offsets[apart][0],
                problem,
                "Join the parts with a node, or score them apart.",
            ))
        })
    }
}
