//! The kinds of rule. Each module opens with what its kind finds, and why that is wrong.

mod class;
mod count;
mod datatype;
mod deprecated;
mod encoding;
mod forked_list;
mod has;
mod ill_typed;
mod kind;
mod language;
mod local_outlier;
mod look_alike;
mod markup;
mod measures;
mod misfit;
mod misnomers;
mod order;
mod outlier;
mod path;
mod preferred_label;
mod prefixed_name;
mod ring;
mod spelling;
mod standard_term;
mod undefined;

pub(crate) use kind::Shapes;
pub(super) use kind::{Kind, Standing};

use super::scene::Scene;
use crate::result::Rule;
use crate::rule::Written;
use crate::term;

const FORMS: [&dyn Kind; 3] = [&has::Has, &count::Count, &path::Path];
const OTHERS: [&dyn Kind; 18] = [
    &ill_typed::IllTyped,
    &standard_term::StandardTerm,
    &prefixed_name::PrefixedName,
    &preferred_label::PreferredLabel,
    &forked_list::ForkedList,
    &encoding::Encoding,
    &markup::Markup,
    &look_alike::LookAlike,
    &deprecated::Deprecated,
    &datatype::Datatype,
    &language::Language,
    &class::Class,
    &undefined::Undefined,
    &outlier::Outlier,
    &local_outlier::LocalOutlier,
    &order::Order,
    &ring::Ring,
    &misfit::Misfit,
];

pub(super) fn of(rule: &Rule) -> Option<&'static dyn Kind> {
    FORMS.into_iter().chain(OTHERS).find(|kind| kind.name() == rule.kind)
}

/// Whether its condition and conclusion are paths.
pub(super) fn is_form(rule: &Rule) -> bool {
    FORMS.iter().any(|kind| kind.name() == rule.kind)
}

fn kind_of_form(form: &Written) -> &'static dyn Kind {
    match (form.premise(), form.count) {
        (Some(_), _) => &path::Path,
        (None, Some(_)) => &count::Count,
        (None, None) => &has::Has,
    }
}

/// The first step: all rules of a graph.
pub(super) fn learn(scene: &Scene<'_>) -> Vec<Rule> {
    let mut rules = super::forms::learn(scene);
    for rule in &mut rules {
        rule.kind = Written::of(rule).map_or("", |form| kind_of_form(&form).name()).to_owned();
    }
    for kind in OTHERS {
        rules.extend(kind.learn(scene).into_iter().map(|rule| Rule { kind: kind.name().to_owned(), ..rule }));
    }
    rules
}

/// Makes sure that a saved rule is one, and gives it the kind and the variables that motive would.
pub(crate) fn tidy(rule: &mut Rule) -> Result<(), String> {
    let id = rule.id;
    let place = |problem: String| format!("rule {id}: {problem}");
    if let Some(bad) = rule.named().find(|text| !term::is_variable(text) && !term::is_ntriples(text)) {
        return Err(place(format!("`{bad}` is no term of N-Triples")));
    }
    // A user may edit the paths of a rule, and an old result names no kinds.
    if rule.kind.is_empty() || !rule.conclusion.is_empty() || is_form(rule) {
        let form = Written::of(rule).map_err(place)?;
        (rule.condition, rule.conclusion) = form.triples();
        rule.kind = kind_of_form(&form).name().to_owned();
        return Ok(());
    }
    let kind = of(rule).ok_or_else(|| place(format!("this version of motive has no kind `{}`", rule.kind)))?;
    if kind.is_complete(rule) && !rule.terms.iter().any(|term| term::is_variable(term)) {
        Ok(())
    } else {
        Err(place(format!("its `if`, `terms` or `bounds` are not those of the kind `{}`", rule.kind)))
    }
}

/// A rule in SHACL, if that can say it.
pub(crate) fn shapes(rule: &Rule, has_subclasses: bool) -> Option<Shapes> {
    of(rule)?.shapes(rule, has_subclasses)
}
