//! A result in the graph's own words: names for variables, and titles. All of it follows from the result alone.

mod lexicon;
mod names;
mod outline;
mod title;

pub(crate) use lexicon::{Lexicon, is_datatype};
pub(crate) use names::{is_name, main_class};
pub(crate) use outline::Outline;

use crate::result::Report;

impl Report {
    /// Gives every variable a name and every motif a title.
    pub(crate) fn put_into_words(&mut self) {
        let lexicon = Lexicon(&self.labels);
        for motif in &mut self.motifs {
            let names = names::names(motif, lexicon);
            motif.title = title::title(motif, lexicon);
            for (variable, values) in &mut motif.variables {
                values.name = names.get(variable).cloned().unwrap_or_default();
            }
        }
    }
}

/// `a, b and c`.
pub(crate) fn listed(items: &[String]) -> String {
    match items {
        [rest @ .., last] if !rest.is_empty() => format!("{} and {last}", rest.join(", ")),
        _ => items.concat(),
    }
}
