//! A few words on each motif of a list, starting with what sets it apart from the others.

use super::gist::{Gist, Reader};
use super::lexicon::{Lexicon, capitalised};
use super::listed;
use crate::result::Motif;
use crate::sort::Arrange;
use crate::term::{Prefixes, excerpt};

/// With the numbers before it, a title of this many characters still fits a terminal's line.
const LONGEST: usize = 70;
/// The kind of a record leaves at least half of that for its parts.
const LONGEST_KIND: usize = 32;

pub(super) fn titles(motifs: &[Motif], lexicon: Lexicon<'_>, prefixes: &Prefixes) -> Vec<String> {
    let gists: Vec<Gist> = motifs.iter().map(|motif| Reader::new(motif, lexicon, prefixes).gist()).collect();
    let mut titles: Vec<String> = Vec::new();
    for (gist, motif) in gists.iter().zip(motifs) {
        let mut title = capitalised(&title_of(gist, &gists, LONGEST));
        // Rows with the same words differ in their shape, of which the size is the part that is quick to say.
        if titles.contains(&title) {
            let size = format!(", in {} triples", motif.triples.len());
            title = capitalised(&title_of(gist, &gists, LONGEST - size.len())) + &size;
        }
        titles.push(cut(&title, LONGEST));
    }
    titles
}

impl Gist {
    /// What its title would open with if it stood alone.
    fn head(&self) -> Option<&str> {
        match self {
            Self::Phrase(_) => None,
            Self::Cycle { shape, .. } => Some(shape),
            Self::Record { kind, .. } => kind.as_deref(),
        }
    }

    fn parts(&self) -> &[String] {
        match self {
            Self::Phrase(_) => &[],
            Self::Cycle { parts, .. } | Self::Record { parts, .. } => parts,
        }
    }
}

/// If several rows have the same head, it goes last, and the parts that the fewest of them have go first.
fn title_of(gist: &Gist, all: &[Gist], room: usize) -> String {
    let alike: Vec<&Gist> = all.iter().filter(|other| other.head() == gist.head()).collect();
    let mut parts = gist.parts().to_vec();
    parts.arrange_by_key(|part| alike.iter().filter(|other| other.parts().contains(part)).count());

    let head = gist.head().map(|head| cut(head, LONGEST_KIND));
    let (before, after) = match (gist, head) {
        (Gist::Phrase(phrase), _) => return cut(phrase, room),
        (_, None) if parts.is_empty() => return "classes".to_owned(),
        (_, Some(head)) if parts.is_empty() => return format!("{head} and its other classes"),
        (_, None) => (String::new(), String::new()),
        (_, Some(head)) if alike.len() > 1 => (String::new(), format!(" ({head})")),
        (Gist::Cycle { .. }, Some(head)) => (format!("{head} of "), String::new()),
        (Gist::Record { .. }, Some(head)) => (format!("{head}: "), String::new()),
    };
    let room = room - before.chars().count() - after.chars().count();
    format!("{before}{}{after}", as_many_as_fit(&parts, room))
}

fn as_many_as_fit(parts: &[String], room: usize) -> String {
    const MORE: &str = " and more";
    let all = listed(parts);
    if all.chars().count() <= room || parts.len() == 1 {
        return cut(&all, room);
    }
    let room = room - MORE.len();
    let fitting = (1..parts.len()).rev().find(|&count| parts[..count].join(", ").chars().count() <= room);
    cut(&parts[..fitting.unwrap_or(1)].join(", "), room) + MORE
}

/// At most so many characters, the ellipsis among them.
fn cut(text: &str, limit: usize) -> String {
    let text = excerpt(text, usize::MAX);
    if text.chars().count() <= limit {
        return text;
    }
    text.chars().take(limit - 1).collect::<String>().trim_end().to_owned() + "…"
}
