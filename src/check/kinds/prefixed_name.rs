//! A prefixed name left as an IRI, such as `<foaf:name>`. It parses, as an IRI of the scheme `foaf`, and matches nothing.

use super::kind::Kind;
use super::misnomers::{self, Misnomer};
use crate::check::context::Context;
use crate::check::standing::Standing;
use crate::check::violation::Examination;
use crate::result::Rule;
use crate::term::{Prefixes, excerpt};

/// Schemes of IRIs that are also in use as prefixes.
const SCHEMES: &str = "http https urn geo tag doi info data file mailto tel ftp did ark hdl isbn uuid about";
/// Prefixes that are well known, besides the built-in ones.
const ALSO_KNOWN: [(&str, &str); 3] = [
    ("dct", "http://purl.org/dc/terms/"),
    ("xs", "http://www.w3.org/2001/XMLSchema#"),
    ("skosxl", "http://www.w3.org/2008/05/skos-xl#"),
];

pub(super) struct PrefixedName;

impl Kind for PrefixedName {
    fn standing(&self) -> Standing {
        Standing::Standard
    }

    fn examine(&self, context: &Context<'_>, _rule: &Rule) -> Examination {
        let mut prefixes = Prefixes::built_in();
        let declared = context.graph.origin().prefixes.iter().map(|(name, iri)| (name.as_str(), iri.as_str()));
        for (name, namespace) in ALSO_KNOWN.into_iter().chain(declared) {
            prefixes.declare(name, namespace);
        }
        // `@prefix a: <a:>` makes `a` a scheme on purpose.
        prefixes.0.retain(|name, namespace| {
            !SCHEMES.split(' ').any(|scheme| scheme == name) && !namespace.starts_with(&format!("{name}:"))
        });
        misnomers::examine(context, &|iri| {
            let (prefix, name) = iri.split_once(':').filter(|(_, name)| !name.starts_with("//"))?;
            let namespace = prefixes.0.get(prefix)?;
            let text = format!("<{}> is a prefixed name, and no IRI", excerpt(iri, 80));
            Some(Misnomer { text, meant: Some(format!("{namespace}{name}")), group: prefix.to_owned() })
        })
    }
}
