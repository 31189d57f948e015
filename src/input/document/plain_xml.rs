//! Writes a parsed XML document again in the plain form that oxrdfxml reads rightly: no DTD, entity, comment or CDATA,
//! each text in one piece, and everything that an element inherits spelled out on it.

use super::guard::{Scanner, Xml};
use oxiri::Iri;
use roxmltree::{Document, NS_XML_URI, Node};
use std::borrow::Cow;

pub(super) const RDF: &str = "http://www.w3.org/1999/02/22-rdf-syntax-ns#";
const ITS: &str = "http://www.w3.org/2005/11/its";
/// Control characters pass through the XML parser shifted to here, in the last plane of private use.
const SHIFT: u32 = 0x10_ff00;

/// Hides from the XML parser what careless writers leave unescaped in literals: control characters, which it would
/// refuse, and a CR that is no part of the file's own line ends, which it would take for one.
pub(super) fn hide_controls(text: &str) -> Cow<'_, str> {
    let own_end =
        text.find(['\r', '\n']).map_or("\r", |at| if text[at..].starts_with("\r\n") { "\r\n" } else { &text[at..=at] });
    let is_control = |code: u32| code < 0x20 && !matches!(code, 0x09 | 0x0a | 0x0d);
    if !text.bytes().any(|byte| is_control(byte.into()) || byte == b'\r') && !text.contains("&#") {
        return Cow::Borrowed(text);
    }
    let (mut hidden, mut done, mut scanner, mut depth) = (String::new(), 0, Xml::default(), 0);
    for (at, byte) in text.bytes().enumerate() {
        let is_content = depth > 0 && matches!(scanner, Xml::Text) || matches!(scanner, Xml::Attribute(_));
        let found = match byte {
            b'\r' => {
                (!text[at..].starts_with(own_end) && is_content && matches!(scanner, Xml::Text)).then_some((0x0d, 1))
            }
            b'&' if is_content => reference(&text[at..]).filter(|&(code, _)| is_control(code)),
            _ => is_control(byte.into()).then_some((byte.into(), 1)),
        };
        if let Some((code, length)) = found {
            hidden.push_str(&text[done..at]);
            hidden.extend(char::from_u32(SHIFT + code));
            done = at + length;
        }
        depth += scanner.step(&text.as_bytes()[..=at]).unwrap_or(0);
    }
    Cow::Owned(hidden + &text[done..])
}

/// The code and the length of the character reference at the start of `text`.
fn reference(text: &str) -> Option<(u32, usize)> {
    let rest = text.strip_prefix("&#")?;
    let digits = &rest[..rest.bytes().take(8).position(|byte| byte == b';')?];
    let code = digits.strip_prefix('x').map_or_else(|| digits.parse(), |digits| u32::from_str_radix(digits, 16));
    Some((code.ok()?, digits.len() + "&#;".len()))
}

pub(super) struct PlainXml {
    pub text: String,
    /// Where each node starts, here and in the source.
    starts: Vec<(usize, usize)>,
}

/// What an element passes on to its children.
#[derive(Clone, Copy)]
struct Inherited<'a> {
    base: &'a Iri<String>,
    direction: Option<&'a str>,
    in_literal: bool,
}

impl PlainXml {
    pub fn new(document: &Document<'_>) -> Self {
        let mut plain = Self { text: String::new(), starts: Vec::new() };
        let base = Iri::parse_unchecked(crate::term::BASE.to_owned());
        plain.element(document.root_element(), Inherited { base: &base, direction: None, in_literal: false });
        plain
    }

    /// Where in the source the node starts that was the last to start before `offset`.
    pub fn source_of(&self, offset: usize) -> usize {
        self.starts[self.starts.partition_point(|start| start.0 < offset).saturating_sub(1)].1
    }

    fn escaped(&mut self, text: &str) {
        for c in text.chars() {
            match c {
                '<' => self.text.push_str("&lt;"),
                '>' => self.text.push_str("&gt;"),
                '&' => self.text.push_str("&amp;"),
                '"' => self.text.push_str("&quot;"),
                _ => self.text.push(
                    u32::from(c).checked_sub(SHIFT).filter(|&code| code < 0x20).and_then(char::from_u32).unwrap_or(c),
                ),
            }
        }
    }

    fn attribute(&mut self, name: &str, value: &str) {
        self.text.extend([" ", name, "=\""]);
        self.escaped(value);
        self.text.push('"');
    }

    fn element(&mut self, node: Node<'_, '_>, above: Inherited<'_>) {
        let source = node.document().input_text();
        let name = source[node.range().start + 1..]
            .split(|c: char| c.is_ascii_whitespace() || matches!(c, '/' | '>'))
            .next()
            .unwrap_or("");
        self.starts.push((self.text.len(), node.range().start));
        self.text.extend(["<", name]);
        let inherited = || node.parent().into_iter().flat_map(|parent| parent.namespaces());
        if !node.namespaces().eq(inherited()) {
            for namespace in node.namespaces().filter(|&own| !inherited().any(|other| other == own)) {
                self.attribute(
                    &namespace.name().map_or("xmlns".to_owned(), |name| format!("xmlns:{name}")),
                    namespace.uri(),
                );
            }
        }

        let own_base = node.attribute((NS_XML_URI, "base")).map(|base| above.base.resolve_unchecked(base));
        let own_direction = node.attribute((ITS, "dir"));
        let mut here = Inherited {
            base: own_base.as_ref().unwrap_or(above.base),
            direction: own_direction.or(above.direction),
            ..above
        };
        for attribute in node.attributes() {
            let prefix = attribute.namespace().map(|uri| if uri == NS_XML_URI { "xml" } else { prefix_of(node, uri) });
            let qualified = |local: &str| prefix.map_or_else(|| local.to_owned(), |prefix| format!("{prefix}:{local}"));
            let (name, value) = (qualified(attribute.name()), attribute.value());
            match (attribute.namespace().filter(|_| !above.in_literal), attribute.name(), value) {
                (Some(NS_XML_URI), "base", _) => self.attribute(&name, here.base.as_str()),
                (Some(RDF), "parseType", "Resource" | "Collection") => self.attribute(&name, value),
                (Some(RDF), "parseType", "Triple") => {
                    self.attribute(&name, value);
                    // Without a version the statement would be dropped.
                    if !node.has_attribute((RDF, "version")) {
                        self.attribute(&qualified("version"), "1.2");
                    }
                }
                // Every other type means a literal.
                (Some(RDF), "parseType", _) if node.children().any(|child| child.is_element() || child.is_text()) => {
                    self.attribute(&name, "Literal");
                    here.in_literal = true;
                }
                (Some(RDF), "parseType", _) => self.attribute(&qualified("datatype"), &format!("{RDF}XMLLiteral")),
                _ => self.attribute(&name, value),
            }
        }
        if let Some(direction) = above.direction.filter(|_| own_direction.is_none() && !here.in_literal) {
            self.attribute(&format!("{}:dir", prefix_of(node, ITS)), direction);
        }
        self.text.push('>');
        for child in node.children() {
            if child.is_element() {
                self.element(child, here);
            } else if child.is_text() {
                self.starts.push((self.text.len(), child.range().start));
                self.escaped(child.text().unwrap_or(""));
            }
        }
        self.text.extend(["</", name, ">"]);
    }
}

/// An attribute cannot use the default namespace, so it needs a name.
fn prefix_of<'a>(node: Node<'a, '_>, uri: &str) -> &'a str {
    node.namespaces().filter(|namespace| namespace.uri() == uri).find_map(|namespace| namespace.name()).unwrap_or("")
}
