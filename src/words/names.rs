//! A name for each variable, from what it holds.

use super::lexicon::{Lexicon, capitalised, is_datatype, words};
use super::outline::Outline;
use crate::result::Motif;
use crate::term::{self, is_name_char, is_variable};
use std::collections::BTreeMap;

const MOST_WORDS: usize = 4;

/// Whether `?name` reads back as one variable.
pub(crate) fn is_name(name: &str) -> bool {
    !name.is_empty() && name.chars().all(is_letter)
}

fn is_letter(c: char) -> bool {
    c.is_alphanumeric() && is_name_char(c)
}

/// The commonest specific class of a variable's values, if at least half of them have it.
pub(crate) fn main_class<'a>(motif: &'a Motif, variable: &str, lexicon: Lexicon<'_>) -> Option<&'a String> {
    let values = motif.variables.get(variable)?;
    let holds_literals = values.commonest.first().is_some_and(|value| term::is_literal(&value.term));
    let counted = values.kinds.iter().filter(|kind| kind.count >= motif.instances.div_ceil(2) && !holds_literals);
    let stated = motif.triples.iter().filter(|[s, p, o]| s == variable && lexicon.gives_class(p) && !is_variable(o));
    let mut classes = counted.map(|kind| &kind.term).chain(stated.map(|triple| &triple[2]));
    classes.find(|class| !term::is_generic_class(class) && !is_datatype(class) && !term::is_blank(class))
}

/// The words for a node variable, best first. Later ones tell it from another that has the same first. There are none
/// if any would mislead.
fn descriptions(motif: &Motif, outline: &Outline<'_>, variable: &str, lexicon: Lexicon<'_>) -> Vec<String> {
    let class = main_class(motif, variable, lexicon).map(|class| lexicon.phrase(class));
    let leading = outline.in_order().find(|[s, p, o]| o == variable && s != variable && !is_variable(p));
    let Some([owner, relation, _]) = leading else {
        let values = motif.variables.get(variable).and_then(|values| values.commonest.first());
        let is_value = values.is_some_and(|value| term::is_literal(&value.term));
        return Vec::from_iter(class.or(is_value.then(|| "value".to_owned())));
    };
    let noun = if lexicon.gives_class(relation) { "class".to_owned() } else { lexicon.noun(relation) };
    let of_owner = main_class(motif, owner, lexicon).map(|owner| {
        let owner = lexicon.phrase(owner);
        format!("{} {noun}", &owner[owner.rmatch_indices(' ').nth(1).map_or(0, |(at, _)| at + 1)..])
    });
    match class {
        Some(class) => [class].into_iter().chain(is_noun(&noun).then_some(noun)).collect(),
        None if has_other_roles(motif, variable, relation, of_owner.is_some()) => Vec::new(),
        None => [noun].into_iter().chain(of_owner).collect(),
    }
}

/// Whether a variable is more than the object of `relation`. A part of a record is still that if it has values of its own.
fn has_other_roles(motif: &Motif, variable: &str, relation: &str, is_part_of_record: bool) -> bool {
    let is_object_of_another = motif.triples.iter().any(|[_, p, o]| o == variable && p != relation);
    let is_subject = motif.triples.iter().any(|[subject, _, _]| subject == variable);
    is_object_of_another || (is_subject && !is_part_of_record)
}

/// Gives a name to each variable that has no words: `item` if it is the only one, and otherwise a letter.
fn name_neutrally(choices: &mut [(&String, Vec<String>)]) {
    // Without `n` and `p`, which unnamed variables have.
    const LETTERS: &str = "abcdefghijklmoqrstuvwxyz";
    let wordless: Vec<&mut Vec<String>> =
        choices.iter_mut().map(|(_, names)| names).filter(|names| names.is_empty()).collect();
    let is_alone = wordless.len() == 1;
    for (names, letter) in wordless.into_iter().zip(LETTERS.chars().cycle()) {
        names.push(if is_alone { "item".to_owned() } else { letter.to_string() });
    }
}

/// Phrases such as `identified by` and `part of` name no thing.
pub(super) fn is_noun(phrase: &str) -> bool {
    const PREPOSITIONS: [&str; 13] =
        ["by", "of", "to", "in", "at", "on", "for", "from", "with", "about", "into", "through", "within"];
    !PREPOSITIONS.contains(&phrase.rsplit(' ').next().unwrap_or(""))
}

/// Without the preposition that it opens with: `in mountains` leads to mountains.
pub(super) fn without_preposition(phrase: &str) -> &str {
    match phrase.split_once(' ') {
        Some((first, rest)) if !is_noun(first) => rest,
        _ => phrase,
    }
}

fn camel_case(phrase: &str) -> String {
    let words = words(phrase);
    let words = words.iter().take(if words.len() > MOST_WORDS { MOST_WORDS - 1 } else { MOST_WORDS }).enumerate();
    let joined: String =
        words.map(|(place, word)| if place == 0 { word.to_lowercase() } else { capitalised(word) }).collect();
    let name: String = joined.chars().filter(|&c| is_letter(c)).take(40).collect();
    // Only an unnamed variable may look like `?n1` or `?p1`.
    match name.trim_end_matches(|c: char| c.is_ascii_digit()) {
        _ if !name.starts_with(char::is_alphabetic) => format!("item{name}"),
        "n" | "p" => capitalised(&name),
        _ => name,
    }
}

/// Distinct names, by variable.
pub(super) fn names(motif: &Motif, lexicon: Lexicon<'_>) -> BTreeMap<String, String> {
    let outline = Outline::new(&motif.triples);
    let mut choices: Vec<(&String, Vec<String>)> = Vec::new();
    for (place, variable) in outline.in_order().flat_map(|triple| triple.iter().enumerate()) {
        if is_variable(variable) && choices.iter().all(|known| known.0 != variable) {
            let phrases =
                if place == 1 { vec!["relation".to_owned()] } else { descriptions(motif, &outline, variable, lexicon) };
            choices.push((variable, phrases.iter().map(|phrase| camel_case(phrase)).collect()));
        }
    }
    name_neutrally(&mut choices);
    let is_unique = |name: &&String| choices.iter().filter(|other| other.1.contains(name)).count() == 1;
    let is_first_only_here = |name: &String| choices.iter().filter(|other| other.1[0] == *name).count() == 1;
    let chosen = choices.iter().map(|(_, names)| match is_first_only_here(&names[0]) {
        true => &names[0],
        false => names.iter().find(is_unique).unwrap_or(&names[0]),
    });
    let chosen: Vec<&String> = chosen.collect();

    let mut names: BTreeMap<String, String> = BTreeMap::new();
    for ((variable, _), &stem) in choices.iter().zip(&chosen) {
        let joint = if stem.ends_with(|c: char| c.is_ascii_digit()) { "v" } else { "" };
        let mut numbered = (1..).map(|number| format!("{stem}{joint}{number}"));
        let name = match chosen.iter().filter(|&&other| other == stem).count() {
            1 => Some(stem.clone()),
            _ => numbered.find(|name| !chosen.contains(&name) && !names.values().any(|known| known == name)),
        };
        names.insert((*variable).clone(), name.unwrap_or_default());
    }
    names
}
