//! HDT, the binary format of the paper's data.

use super::sink::{STRICT_HELP, Sink, ill_formed};
use super::stream::Stream;
use crate::Error;
use crate::term::{self, Suffix};
use ::hdt::containers::ControlInfo;
use ::hdt::triples::TriplesBitmap;
use ::hdt::{IdKind, four_sect_dict::FourSectDict};
use std::io::{self, BufRead, BufReader, Read};
use std::panic::{AssertUnwindSafe, catch_unwind};

pub(super) fn read(stream: Stream<'_>, sink: &mut Sink<'_>) -> Result<(), Error> {
    let file = sink.file.clone();
    let corrupt = |cause: &dyn std::fmt::Display| {
        let problem = format!(
            "the HDT file is truncated, corrupt or of an unsupported kind ({})",
            term::excerpt(&cause.to_string(), 200)
        );
        Error::unusable(&file, problem, "Download or convert it again.")
    };
    let mut reader = BufReader::new(stream);
    // The crate trusts what passes its checksums, and indexes with it.
    let outcome = catch_unwind(AssertUnwindSafe(|| {
        let (dictionary, triples) = read_sections(&mut reader).map_err(|error| corrupt(&error))?;
        let mut known: [(usize, String); 3] = Default::default();
        for ids in &triples {
            for ((known, id), kind) in
                known.iter_mut().zip(ids).zip(IdKind::KINDS).filter(|((known, id), _)| known.0 != *id)
            {
                *known = (id, key(&dictionary.id_to_string(id, kind).map_err(|error| corrupt(&error))?));
                if let Some(problem) = sink.options.strict.then(|| ill_formed(&known.1)).flatten() {
                    return Err(Error::unusable(&file, problem, STRICT_HELP));
                }
            }
            sink.add_keys(known.each_ref().map(|(_, key)| key.as_str()))?;
        }
        Ok(())
    }));
    outcome.unwrap_or_else(|_| Err(corrupt(&"its indexes are inconsistent")))?;
    // An archive around it has its checksum at the very end.
    io::copy(&mut reader, &mut io::sink()).map(drop).map_err(|cause| reader.get_ref().failure(cause))
}

/// Passes over the header: it only describes the data set, has no checksum, and makes the crate panic if it is damaged.
fn read_sections(reader: &mut impl BufRead) -> Result<(FourSectDict, TriplesBitmap), Box<dyn std::error::Error>> {
    ControlInfo::read(reader)?;
    let length = ControlInfo::read(reader)?.get("length").ok_or("its header has no length")?.parse()?;
    io::copy(&mut reader.by_ref().take(length), &mut io::sink())?;
    let dictionary = FourSectDict::read(reader)?;
    let triples = TriplesBitmap::read_sect(reader)?;
    Ok((dictionary.validate()?, triples))
}

/// HDT keeps terms as keys do, but for the brackets of IRIs.
fn key(text: &str) -> String {
    let Some((value, suffix)) = term::split_literal(text) else {
        return if term::is_blank(text) { text.to_owned() } else { format!("<{text}>") };
    };
    let datatype = suffix.strip_prefix("^^").map(|iri| Suffix::Datatype(term::as_iri(iri).unwrap_or(iri)));
    let mut key = String::new();
    term::push_literal(
        &mut key,
        value,
        datatype.or(suffix.strip_prefix('@').map(Suffix::Language)).unwrap_or(Suffix::None),
    );
    key
}
