//! A name for each class and group of a data model, and for what its properties lead to.

use super::lexicon::{Lexicon, qualifier};
use super::listed;
use super::names::{is_noun, without_preposition};
use crate::base::term::{Prefixes, RDF, RDFS_MEMBER, is_item_predicate};
use crate::report::result::{Class, Mark};
use foldhash::{HashMap, HashSet};

/// Two roles are not joined if together they have more characters.
const LONGEST_NAME: usize = 40;

pub(super) fn name_classes(classes: &mut [Class], lexicon: Lexicon<'_>, prefixes: &Prefixes) {
    let plain: Vec<String> = classes.iter().map(|class| plain_name(class, lexicon)).collect();
    let mut namesakes: HashMap<&String, Vec<&String>> = HashMap::default();
    for (class, name) in classes.iter().zip(&plain) {
        namesakes.entry(name).or_default().extend(&class.term);
    }
    let mut taken: HashSet<String> = HashSet::default();
    let mut names: HashMap<u64, String> = HashMap::default();
    for (class, plain) in classes.iter().zip(&plain) {
        let other = namesakes[plain].iter().find(|&&other| Some(other) != class.term.as_ref());
        let mut name = match (&class.term, other) {
            (Some(term), Some(other)) => format!("{plain} ({})", qualifier(term, other, prefixes)),
            (None, Some(_)) => format!("{plain} (no class)"),
            (_, None) => plain.clone(),
        };
        if taken.contains(&name)
            && class.term.is_none()
            && let Some(property) = class.counts.properties.first().filter(|it| it.nodes > class.counts.nodes / 2)
        {
            name = format!("{plain} with {}", lexicon.noun(&property.predicate));
        }
        let stem = name.clone();
        for number in 2.. {
            if taken.insert(name.clone()) {
                break;
            }
            name = format!("{stem} ({number})");
        }
        names.insert(class.id, name);
    }

    for class in classes {
        class.name = names[&class.id].clone();
        let counts = [&mut class.counts].into_iter().chain(&mut class.with_subclasses);
        for property in counts.flat_map(|counts| counts.properties.iter_mut().chain(&mut counts.items)) {
            for target in property.targets.iter_mut().chain(&mut property.list_items) {
                match (target.class, &target.term) {
                    (Some(id), _) if names.contains_key(&id) => target.name = names[&id].clone(),
                    (Some(_), Some(class)) => target.name = lexicon.whole_phrase(class),
                    (None, Some(datatype)) => target.name = lexicon.name(datatype),
                    // A group that the result has left out keeps its name.
                    (_, None) => {}
                }
            }
        }
    }
}

fn plain_name(class: &Class, lexicon: Lexicon<'_>) -> String {
    if let Some(term) = &class.term {
        return lexicon.whole_phrase(term);
    }
    if class.auxiliary {
        return "list".to_owned();
    }
    let nouns = |incoming: bool| {
        let marks = class.marks.iter().filter(|mark| mark.incoming == incoming);
        let mut nouns: Vec<String> = marks.map(|mark| noun(mark, lexicon)).collect();
        nouns.dedup();
        nouns
    };
    let (roles, mut qualities) = (nouns(true), nouns(false));
    if qualities.is_empty() {
        return role_name(&roles);
    }
    // `country of citizenship with …` would claim that role for all, and only some may have it.
    let noun = roles.first().filter(|role| is_noun(role)).map(|role| head_and_rest(without_preposition(role)).0);
    if noun.is_some() || listed(&qualities).chars().count() > LONGEST_NAME {
        qualities.truncate(1);
    }
    format!("{} with {}", noun.unwrap_or("thing"), listed(&qualities))
}

fn noun(mark: &Mark, lexicon: Lexicon<'_>) -> String {
    if mark.predicate == RDFS_MEMBER || mark.predicate == format!("<{RDF}first>") || is_item_predicate(&mark.predicate)
    {
        "item".to_owned()
    } else if mark.incoming && lexicon.gives_class(&mark.predicate) {
        "class".to_owned()
    } else {
        lexicon.noun(&mark.predicate)
    }
}

/// For the objects of some predicates: `author`, `place of birth or death`, or `object of part of`.
fn role_name(roles: &[String]) -> String {
    let nouns: Vec<&str> = roles.iter().filter(|role| is_noun(role)).map(|role| without_preposition(role)).collect();
    match nouns[..] {
        [] => roles.first().map_or("other".to_owned(), |role| format!("object of {role}")),
        [only] => only.to_owned(),
        [first, second, ..] => {
            let name = match (head_and_rest(first), head_and_rest(second)) {
                ((head, Some(_)), (other, Some(rest))) if head == other => format!("{first} or {rest}"),
                _ => format!("{first} or {second}"),
            };
            if name.chars().count() <= LONGEST_NAME { name } else { first.to_owned() }
        }
    }
}

/// `place of birth` is a `place`.
fn head_and_rest(phrase: &str) -> (&str, Option<&str>) {
    phrase.split_once(" of ").map_or((phrase, None), |(head, rest)| (head, Some(rest)))
}
