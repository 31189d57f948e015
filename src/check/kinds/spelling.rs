//! Finds, among some terms, the one that another term looks like.
//!
//! Two names are one edit apart only if dropping at most one letter from each makes them equal. So each known name is
//! filed under all those shortenings, and a search looks up its own.

use crate::term::{self, as_iri, local_name};
use foldhash::HashMap;

/// Shorter names are often one edit from another real word.
const SHORTEST: usize = 6;
/// Longer ones are compared for case and spacing only.
const LONGEST: usize = 60;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Difference {
    /// In case, spacing, `https`, `www` or a separator.
    Form,
    /// One letter more, less or other, or two in the other order.
    Spelling,
}

/// A term without what `Difference::Form` lets differ.
struct Folded {
    /// The namespace of an IRI, or what follows the text of a literal.
    context: String,
    name: String,
}

impl Folded {
    fn of(key: &str) -> Option<Self> {
        let (context, name) = match as_iri(key) {
            Some(iri) => {
                let iri = iri.trim_end_matches(['/', '#']);
                let name = local_name(iri);
                let namespace = &iri[..iri.len() - name.len()];
                let rest =
                    namespace.strip_prefix("https://").or(namespace.strip_prefix("http://")).unwrap_or(namespace);
                (rest.trim_start_matches("www.").trim_end_matches(['/', '#']), name)
            }
            None => term::split_literal(key).map(|(text, suffix)| (suffix, text))?,
        };
        Some(Self {
            context: context.to_lowercase(),
            name: name.split_whitespace().collect::<Vec<_>>().join(" ").to_lowercase(),
        })
    }

    /// The whole, and then each way to drop a letter.
    fn shortenings(&self) -> Vec<String> {
        let mut all = vec![format!("{} {}", self.context, self.name)];
        if (SHORTEST - 1..=LONGEST).contains(&self.name.chars().count()) {
            for (at, letter) in self.name.char_indices() {
                all.push(format!("{} {}{}", self.context, &self.name[..at], &self.name[at + letter.len_utf8()..]));
            }
        }
        all
    }

    fn difference(&self, known: &Self) -> Option<Difference> {
        if self.name == known.name {
            return Some(Difference::Form);
        }
        // Terms are often told apart by a number, a sign or a last letter, as in `address2`, `Kilo-GM` and `offsetX`.
        let signs = |name: &str| name.chars().filter(|c| !c.is_alphabetic()).collect::<String>();
        let stem = |name: &str| name.chars().rev().skip(1).collect::<String>();
        let is_code = known.name.contains(|c: char| c.is_ascii_digit());
        let is_series = is_code || signs(&self.name) != signs(&known.name) || stem(&self.name) == stem(&known.name);
        let is_near = known.name.chars().count() >= SHORTEST && strsim::osa_distance(&self.name, &known.name) == 1;
        if is_near && !is_series { Some(Difference::Spelling) } else { None }
    }
}

/// Keys, each with its number of uses.
pub(super) struct Spellings<'a> {
    known: Vec<(&'a str, usize)>,
    places: HashMap<String, Vec<usize>>,
}

/// A known term that another looks like.
pub(super) struct Resemblance<'a> {
    pub key: &'a str,
    pub uses: usize,
    pub difference: Difference,
}

impl<'a> Spellings<'a> {
    pub fn new(known: Vec<(&'a str, usize)>) -> Self {
        let mut places: HashMap<String, Vec<usize>> = HashMap::default();
        for (place, (key, _)) in known.iter().enumerate() {
            for shortening in Folded::of(key).iter().flat_map(Folded::shortenings) {
                places.entry(shortening).or_default().push(place);
            }
        }
        Self { known, places }
    }

    /// The nearest, and of those the most used.
    pub fn resembled_by(&self, key: &str) -> Option<Resemblance<'a>> {
        let own = Folded::of(key).filter(|_| !self.known.is_empty())?;
        let shortenings = own.shortenings();
        let places = shortenings.iter().filter_map(|shortening| self.places.get(shortening)).flatten();
        let resemblance = |&place: &usize| {
            let (other, uses) = self.known[place];
            let difference = own.difference(&Folded::of(other).filter(|_| other != key)?)?;
            Some(Resemblance { key: other, uses, difference })
        };
        places.filter_map(resemblance).max_by_key(|it| (it.difference == Difference::Form, it.uses))
    }
}
