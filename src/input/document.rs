//! RDF/XML and JSON-LD. Neither can be resumed after an error, so `--skip-invalid` does not apply.

use super::guard::{self, Json, Xml, read_document};
use super::sink::{STRICT_HELP, Sink};
use super::stream::Stream;
use crate::term::{BASE, ill_formed, push_key, terms};
use crate::{Error, SyntaxError};
use oxjsonld::{JsonLdErrorCode, JsonLdParser};
use oxrdf::Triple;
use oxrdfxml::RdfXmlParser;

const HELP: &str = "Mend it. --skip-invalid cannot skip a part of this format.";

pub(super) fn read_xml(stream: Stream<'_>, sink: &mut Sink<'_>) -> Result<(), Error> {
    let (mut text, closed) = read_document::<Xml>(stream)?;
    // XML takes a file's CRLF for LF inside literals too, and the parser does not. In a file whose own lines end in LF,
    // a CRLF is a literal's that its writer failed to escape.
    if text.split_once('\n').is_some_and(|(line, _)| line.ends_with('\r')) {
        text = text.replace("\r\n", "\n");
    }
    guard::check_entities(&text).map_err(|error| error.within(&sink.file, 0))?;
    // OWL/XML shares its extensions with RDF/XML, and a lenient parser would make nonsense of it.
    if let Some(root) = root_element(&text).filter(|&root| text[root..].starts_with("<Ontology"))
        && ["<Declaration", "<Prefix ", "ontologyIRI="].iter().any(|sign| text.contains(sign))
    {
        let error =
            SyntaxError::at(&text, root, "this is OWL/XML, which is no RDF syntax", "Save it as RDF/XML or Turtle.");
        return Err(error.within(&sink.file, 0).into());
    }
    adapt_prolog(&mut text);
    sink.blanks.note_written(&text, "nodeID");
    let parser = if sink.options.strict { RdfXmlParser::new() } else { RdfXmlParser::new().lenient() };
    let mut parser = parser.with_base_iri(BASE).expect("the base is a valid IRI").for_slice(&text);
    let mut first = true;
    while let Some(triple) = parser.next() {
        let triple = triple.map_err(|error| {
            let end = parser.buffer_position() as usize;
            let tag = text.as_bytes()[..end.min(text.len())].iter().rposition(|&byte| byte == b'<');
            SyntaxError::at(&text, tag.unwrap_or(0), error.to_string(), HELP).within(&sink.file, 0)
        })?;
        if std::mem::take(&mut first) {
            parser.prefixes().for_each(|(name, namespace)| sink.declare_prefix(name, namespace));
        }
        sink.add(triple.as_ref())?;
    }
    if closed {
        return Ok(());
    }
    let problem = "the file ends before its elements are closed";
    Err(SyntaxError::at(&text, text.trim_end().len(), problem, "It is probably truncated; get it again.")
        .within(&sink.file, 0)
        .into())
}

fn root_element(text: &str) -> Option<usize> {
    text.match_indices('<').map(|(at, _)| at).find(|&at| !text[at + 1..].starts_with(['!', '?']))
}

/// Rewrites, at the same length, two things that XML allows and the parser refuses.
fn adapt_prolog(text: &mut String) {
    // The text is UTF-8 by now, whatever it declares.
    if let Some(end) = text.starts_with("<?xml").then(|| text.find("?>")).flatten()
        && let Some(start) = text[..end].find("encoding")
    {
        let blank: String = text[start..end].bytes().map(|byte| if byte == b'\n' { '\n' } else { ' ' }).collect();
        text.replace_range(start..end, &blank);
    }
    let entities: Vec<usize> = text.match_indices("<!ENTITY").map(|(at, _)| at).collect();
    let root = root_element(text);
    for start in entities.into_iter().take_while(|&at| root.is_none_or(|root| at < root)) {
        let end = text[start + 1..].find(['>', '<']).map_or(start, |length| start + 1 + length);
        if !text[start..end].contains('"') {
            let double_quoted = text[start..end].replace('\'', "\"");
            text.replace_range(start..end, &double_quoted);
        }
    }
}

pub(super) fn read_json(stream: Stream<'_>, sink: &mut Sink<'_>) -> Result<(), Error> {
    let (text, _) = read_document::<Json>(stream)?;
    if text.trim().is_empty() {
        return Ok(());
    }
    if text.contains('"') && !text.contains("\"@") {
        let problem = "this JSON has no @context, @id or other keyword, so it is not JSON-LD";
        return Err(Error::unusable(&sink.file, problem, "Give a graph; `motive report` opens saved results."));
    }
    sink.blanks.note_written(&text, "_:");
    // A strict JSON-LD parser drops ill-formed terms without a word, so this one is lenient and they are checked here.
    let mut parser =
        JsonLdParser::new().lenient().with_base_iri(BASE).expect("the base is a valid IRI").for_slice(&text);
    let (mut first, mut unmapped) = (true, None);
    while let Some(quad) = parser.next() {
        let triple = Triple::from(quad.map_err(|error| {
            let (offset, remedy) = match error.code() {
                Some(JsonLdErrorCode::LoadingRemoteContextFailed | JsonLdErrorCode::LoadingDocumentFailed) => {
                    (text.find("\"@context\""), "motive never uses the network. Put the context in the file.")
                }
                _ => (None, HELP),
            };
            match error.location().map(|location| location.start.offset as usize).or(offset) {
                Some(offset) => SyntaxError::at(&text, offset, error.to_string(), remedy).within(&sink.file, 0).into(),
                None => Error::unusable(&sink.file, crate::term::excerpt(&error.to_string(), 300), remedy),
            }
        })?);
        if std::mem::take(&mut first) {
            let mut prefixes: Vec<_> = parser.prefixes().collect();
            prefixes.sort_unstable();
            prefixes.into_iter().for_each(|(name, namespace)| sink.declare_prefix(name, namespace));
        }
        for term in terms(triple.as_ref()).into_iter().filter(|_| sink.options.strict) {
            let mut key = String::new();
            push_key(&mut key, term);
            ill_formed(&key).map_or(Ok(()), |problem| Err(Error::unusable(&sink.file, problem, STRICT_HELP)))?;
        }
        if !triple.predicate.as_str().contains(':') {
            unmapped.get_or_insert_with(|| crate::term::excerpt(triple.predicate.as_str(), 60));
        }
        sink.add(triple.as_ref())?;
    }
    if let Some(key) = unmapped {
        sink.warn(&format!("keys that the context does not map, such as \"{key}\", were kept as predicates; --ignore-predicate drops one"));
    }
    Ok(())
}
