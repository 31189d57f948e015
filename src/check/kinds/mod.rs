//! The kinds of rule. Each module opens with what its kind finds, and why that is wrong.

mod class;
mod count;
mod cycles;
mod datatype;
mod deprecated;
mod disjoint;
mod domain_and_range;
mod encoding;
mod forked_list;
mod format;
mod functional;
mod groups;
mod has;
mod ill_formed;
mod ill_typed;
mod kind;
mod language;
mod language_tag;
mod local_outlier;
mod look_alike;
mod markup;
mod measures;
mod misfit;
mod misnomers;
mod misspelt_label;
mod name;
mod namespace;
mod naming;
mod order;
mod outlier;
mod path;
mod placeholder;
mod preferred_label;
mod prefixed_name;
mod property_kind;
mod restriction;
mod ring;
mod self_reference;
mod sign;
mod skos_clash;
mod spelling;
mod standard_term;
mod undefined;
mod white_space;
mod wrong_sort;

pub(super) use kind::Kind;

use super::context::Context;
use super::forms::{self, Learned};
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
        RuleKind::IllFormed => &ill_formed::IllFormed,
        RuleKind::SkosClash => &skos_clash::SkosClash,
        RuleKind::Domain => &domain_and_range::DOMAIN,
        RuleKind::Range => &domain_and_range::RANGE,
        RuleKind::Disjoint => &disjoint::Disjoint,
        RuleKind::Functional => &functional::Functional,
        RuleKind::PropertyKind => &property_kind::PropertyKind,
        RuleKind::WrongSort => &wrong_sort::WrongSort,
        RuleKind::Restriction => &restriction::Restriction,
        RuleKind::SelfReference => &self_reference::SelfReference,
        RuleKind::WhiteSpace => &white_space::WhiteSpace,
        RuleKind::LanguageTag => &language_tag::LanguageTag,
        RuleKind::Placeholder => &placeholder::Placeholder,
        RuleKind::Namespace => &namespace::Namespace,
        RuleKind::Name => &name::Name,
        RuleKind::MisspeltLabel => &misspelt_label::MisspeltLabel,
        RuleKind::Format => &format::ValueFormat,
        RuleKind::Sign => &sign::Sign,
        RuleKind::Misfit => &misfit::Misfit,
    }
}

/// The first step: all rules of a graph, of the kinds that are wanted.
pub(super) fn learn(context: &Context<'_>, is_wanted: &dyn Fn(RuleKind) -> bool) -> Learned {
    let wants_forms = RuleKind::all().any(|kind| kind.is_form() && is_wanted(kind));
    let Learned { mut rules, left_out } = if wants_forms { forms::learn(context) } else { Learned::default() };
    rules.retain(|rule| RuleKind::of(rule).is_some_and(is_wanted));
    for kind in RuleKind::all().filter(|&kind| !kind.is_form() && is_wanted(kind)) {
        let learned = module(kind).learn(context);
        rules.extend(learned.into_iter().map(|rule| Rule { kind: kind.name().to_owned(), ..rule }));
    }
    Learned { rules, left_out }
}
