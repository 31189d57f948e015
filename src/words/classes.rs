//! A name for each class and group of a data model, and for what its properties lead to.

use super::lexicon::{Lexicon, qualifier};
use super::listed;
use super::names::{is_noun, without_preposition};
use crate::result::{Class, Mark};
use crate::term::{Prefixes, is_item_predicate};
use std::collections::{BTreeMap, BTreeSet};

pub(super) fn name_classes(classes: &mut [Class], lexicon: Lexicon<'_>, prefixes: &Prefixes) {
    let plain: Vec<String> = classes.iter().map(|class| plain_name(class, lexicon)).collect();
    let mut namesakes: BTreeMap<&String, Vec<&String>> = BTreeMap::new();
    for (class, name) in classes.iter().zip(&plain) {
        namesakes.entry(name).or_default().extend(&class.term);
    }
    let mut taken = BTreeSet::new();
    let mut names: BTreeMap<u64, String> = BTreeMap::new();
    for (class, plain) in classes.iter().zip(&plain) {
        let other = namesakes[plain].iter().find(|&&other| Some(other) != class.term.as_ref());
        let mut name = match (&class.term, other) {
            (Some(term), Some(other)) => format!("{plain} ({})", qualifier(term, other, prefixes)),
            (None, Some(_)) => format!("{plain} (no class)"),
            (_, None) => plain.clone(),
        };
        if taken.contains(&name)
            && let Some(property) = class.counts.properties.first().filter(|_| class.term.is_none())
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
                    (Some(_), Some(class)) => target.name = lexicon.phrase(class),
                    (None, Some(datatype)) => target.name = lexicon.name(datatype),
                    // A group that the result has left out keeps its name.
                    (_, None) => {}
                }
            }
        }
    }
}

fn plain_name(class: &Class, lexicon: Lexicon<'_>) -> String {
    let noun = |mark: &Mark| {
        if is_item_predicate(&mark.predicate) { "item".to_owned() } else { lexicon.noun(&mark.predicate) }
    };
    match (&class.term, &class.marks[..]) {
        (Some(term), _) => lexicon.phrase(term),
        _ if class.auxiliary => "list".to_owned(),
        (_, [mark]) if mark.incoming && lexicon.gives_class(&mark.predicate) => "class".to_owned(),
        (_, [mark]) if mark.incoming && is_noun(&noun(mark)) => without_preposition(&noun(mark)).to_owned(),
        (_, [mark]) if mark.incoming => format!("object of {}", noun(mark)),
        (_, []) => "other".to_owned(),
        (_, marks) => {
            let mut nouns: Vec<String> = marks.iter().map(noun).collect();
            nouns.dedup();
            format!("thing with {}", listed(&nouns))
        }
    }
}
