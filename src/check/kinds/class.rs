//! A link to a node of another class than its property leads to: a birthplace that is a person. Either the link or the
//! class is wrong.

use super::kind::{Kind, Standing};
use crate::check::scene::{Link, Scene};
use crate::check::scope::Preference;
use crate::check::violation::{Blame, Case, Choices, EXPECTED, Gap, Need, Remedy, Role};
use crate::check::violation::{Examination, Violation};
use crate::check::worth::Tally;
use crate::graph::{Direction, NodeId};
use crate::result::Rule;
use crate::rule::Scope;
use crate::schema::ClassId;
use crate::ties::distinct;
use crate::words::{allowed_classes, with_article};
use foldhash::HashMap;

/// Many links to another class mostly mean that the property is wider than it seems.
const SYSTEMATIC: f64 = 0.1;
/// A rule allows at most so many classes.
const MOST_CLASSES: usize = 4;
/// Each has at least this share of the links that the earlier ones do not.
const USUAL: f64 = 0.03;
/// The share of a violation that a further class for the node accounts for. It has a class already, after all.
const RECLASSING: f32 = 0.5;
/// So many members of another class, if they are half of it, show that the class is allowed too.
const HABIT: usize = 3;

pub(super) struct Class;

impl Kind for Class {
    fn standing(&self) -> Standing {
        Standing::Learned { systematic: SYSTEMATIC }
    }

    fn learn(&self, scene: &Scene<'_>) -> Vec<Rule> {
        let classed = scene.store.nodes().filter(|&node| is_classed(scene, node)).count();
        scene.learn_by_scope(Preference::Whole, &|link| is_classed(scene, link.object), &|links| {
            let mut rest: Vec<NodeId> =
                links.iter().map(|link| link.object).filter(|&node| is_classed(scene, node)).collect();
            let (cases, mut classes) = (rest.len(), Vec::new());
            while let Some((class, count)) = commonest_class(scene, &rest) {
                if classes.len() == MOST_CLASSES || (count as f64) < USUAL * cases as f64 || count < HABIT {
                    break;
                }
                classes.push(class);
                rest.retain(|&node| !scene.kinds.of(node).classes().contains(&class));
            }
            // It must say more than that most nodes have these classes anyway.
            let members: usize = classes.iter().map(|&class| scene.kinds.extent(class).members.len()).sum();
            let cost = classes.len() as f64 * (scene.store.node_count() as f64).log2();
            let tally = Tally::of(cases, rest.len());
            if !tally.meets(scene.options) || tally.saving(members as f64 / classed as f64) <= cost {
                return None;
            }
            Some(Rule { terms: classes.into_iter().map(|class| scene.class_term(class)).collect(), ..Rule::default() })
        })
    }

    fn examine(&self, scene: &Scene<'_>, rule: &Rule) -> Examination {
        let terms = rule.terms.iter().filter_map(|term| scene.vocabulary.find_node(term));
        let allowed: Vec<ClassId> = terms.filter_map(|term| scene.kinds.class_of_term(term)).collect();
        let mut links = scene.in_scope(rule);
        links.retain(|link| is_classed(scene, link.object));
        let cases = links.len();
        links.retain(|link| !scene.kinds.of(link.object).classes().iter().any(|class| allowed.contains(class)));

        let mut strays: HashMap<ClassId, usize> = HashMap::default();
        for class in
            distinct(links.iter().map(|link| link.object).collect()).into_iter().flat_map(|node| scene.classes(node))
        {
            *strays.entry(class).or_default() += 1;
        }
        let is_habit =
            |class: ClassId| strays[&class] >= HABIT && 2 * strays[&class] >= scene.kinds.extent(class).members.len();
        let violations = links.iter().map(|&link| {
            let is_expected = scene.classes(link.object).any(is_habit);
            violation(scene, link, &allowed).weighed(if is_expected { EXPECTED } else { 1.0 })
        });
        Examination::new(cases, violations.collect())
    }

    fn complaint(&self, scene: &Scene<'_>, rule: &Rule, violation: &Violation) -> String {
        let (node, Some(value)) = (violation.case.node, violation.case.other) else { return String::new() };
        let own = scene.classes(value).last().map(|class| scene.short(&scene.class_term(class))).unwrap_or_default();
        scene.in_words(rule, &|phrasing| {
            let relation = Scope::of(rule).map_or("", |scope| scope.relation);
            let given = phrasing.statement(&scene.name(node), relation, &scene.name(value));
            format!("{given}, but that is {} and not {}", with_article(&own), allowed_classes(rule, phrasing))
        })
    }
}

fn is_classed(scene: &Scene<'_>, node: NodeId) -> bool {
    scene.classes(node).next().is_some()
}

/// With its count. Of two as common, the narrower.
fn commonest_class(scene: &Scene<'_>, nodes: &[NodeId]) -> Option<(ClassId, usize)> {
    let mut counts: HashMap<ClassId, usize> = HashMap::default();
    for class in nodes.iter().flat_map(|&node| scene.classes(node)) {
        *counts.entry(class).or_default() += 1;
    }
    counts.into_iter().max_by_key(|&(class, count)| (count, class))
}

fn violation(scene: &Scene<'_>, link: Link, allowed: &[ClassId]) -> Violation {
    let mut remedies = vec![Remedy::remove(link.id, 1.0, Role::Offender)];
    for &relation in &scene.class_relations {
        let classes = scene.store.edges_with(link.object, Direction::Out, relation);
        if !classes.is_empty() {
            for class in allowed.iter().map(|&class| scene.kinds.extent(class).term) {
                remedies.push(Remedy::add(Gap { relation, ends: [Some(link.object), class] }, RECLASSING));
            }
        }
    }
    // It is the link that is in doubt, so no class of the value is offered as missing unless the cover prefers that.
    let rival = scene
        .store
        .edges(link.object, Direction::Out)
        .iter()
        .find(|edge| scene.class_relations.contains(&edge.relation));
    let blame = Blame::Open(Choices { remedies, need: Need::Other, rival: rival.map(|edge| edge.triple) });
    Violation {
        case: Case { node: link.subject, other: Some(link.object) },
        blame,
        plausibility: 1.0,
        text: String::new(),
    }
}
