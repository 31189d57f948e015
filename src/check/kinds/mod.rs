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

pub(super) use kind::Kind;

use super::context::Context;
use super::forms;
use crate::result::Rule;
use crate::rule::RuleKind;

pub(super) fn of(rule: &Rule) -> Option<&'static dyn Kind> {
    RuleKind::of(rule).map(module)
}

fn module(kind: RuleKind) -> &'static dyn Kind {
    match kind {
        RuleKind::Has => &has::Has,
        RuleKind::Count => &count::Count,
        RuleKind::Path => &path::Path,
        RuleKind::IllTyped => &ill_typed::IllTyped,
        RuleKind::StandardTerm => &standard_term::StandardTerm,
        RuleKind::PrefixedName => &prefixed_name::PrefixedName,
        RuleKind::PreferredLabel => &preferred_label::PreferredLabel,
        RuleKind::ForkedList => &forked_list::ForkedList,
        RuleKind::Encoding => &encoding::Encoding,
        RuleKind::Markup => &markup::Markup,
        RuleKind::LookAlike => &look_alike::LookAlike,
        RuleKind::Deprecated => &deprecated::Deprecated,
        RuleKind::Datatype => &datatype::Datatype,
        RuleKind::Language => &language::Language,
        RuleKind::Class => &class::Class,
        RuleKind::Undefined => &undefined::Undefined,
        RuleKind::Outlier => &outlier::Outlier,
        RuleKind::LocalOutlier => &local_outlier::LocalOutlier,
        RuleKind::Order => &order::Order,
        RuleKind::Ring => &ring::Ring,
        RuleKind::Misfit => &misfit::Misfit,
    }
}

/// The first step: all rules of a graph.
pub(super) fn learn(context: &Context<'_>) -> Vec<Rule> {
    let mut rules = forms::learn(context);
    for kind in RuleKind::all().filter(|kind| !kind.is_form()) {
        let learned = module(kind).learn(context);
        rules.extend(learned.into_iter().map(|rule| Rule { kind: kind.name().to_owned(), ..rule }));
    }
    rules
}
