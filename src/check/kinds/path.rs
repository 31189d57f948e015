//! A triple lacks the inverse, the parallel or the triangle that its like have: a book whose author did not write it.

use super::kind::{Kind, Shapes, Standing};
use crate::check::forms::{self, Form};
use crate::check::scene::Scene;
use crate::check::scope::VALUE;
use crate::check::violation::{Case, Examination, Gap, Need, Remedy, Violation};
use crate::graph::{Edge, NodeId};
use crate::result::Rule;
use crate::rule::{FOCUS, Step, Written};
use crate::shapes::{Object, Shape, shield};
use crate::sort::arranged_set;
use crate::term::is_variable;
use crate::words::{Phrasing, Wording, listed, with_article};

/// With more ways to finish a path than this, none is named.
const FEW: usize = 4;
/// The share of a violation that a triple with an unknown end accounts for.
const VAGUE: f32 = 0.5;

pub(super) struct Path;

impl Kind for Path {
    fn name(&self) -> &'static str {
        "path"
    }

    fn standing(&self) -> Standing {
        Standing::Learned { systematic: 0.0 }
    }

    fn examine(&self, scene: &Scene<'_>, rule: &Rule) -> Examination {
        let Some(form) = forms::numbered(scene, rule) else { return Examination::default() };
        forms::examine(scene, &form, &|broken, _| broken.iter().map(|&case| violation(scene, &form, case)).collect())
    }

    fn sentence(&self, rule: &Rule, phrasing: &Phrasing<'_>) -> String {
        let Ok(form) = Written::of(rule) else { return String::new() };
        forms::as_triples(rule, phrasing)
            .or_else(|| inherited(rule, &form, phrasing))
            .unwrap_or_else(|| conditional(rule, &form, phrasing))
    }

    fn complaint(&self, scene: &Scene<'_>, rule: &Rule, violation: &Violation) -> String {
        let (Ok(form), Some(other)) = (Written::of(rule), violation.case.other) else { return String::new() };
        let Some(premise) = form.premise() else { return String::new() };
        let [start, end] = [violation.case.node, other].map(|node| scene.name(node));
        let numbered = forms::numbered(scene, rule);
        let middle = numbered.as_ref().and_then(|form| forms::middle_of(scene, form.premise()?, violation.case));
        let middle = middle.map(|node| scene.name(node)).unwrap_or_default();
        scene.in_words(rule, &|phrasing| {
            let given = statements(&premise.steps, [&start, &middle, &middle, &end], phrasing);
            let wanted = statements(&form.then.steps, [&start, "something", "that thing", &end], phrasing);
            format!("{given}, but the graph does not say that {wanted}")
        })
    }

    fn shapes(&self, rule: &Rule, has_subclasses: bool) -> Option<Shapes> {
        let form = Written::of(rule).ok()?;
        let property = in_core(&form);
        let select = if property.is_none() { Some(query(rule, &form)) } else { None };
        Some(Shapes { select, ..forms::guarded(&form.when, property, has_subclasses) })
    }
}

fn violation(scene: &Scene<'_>, form: &Form, case: Case) -> Violation {
    let (node, first) = (Some(case.node), form.then.steps[0]);
    let (Some(&second), Some(end)) = (form.then.steps.get(1), case.other) else {
        let remedy = Remedy::add(Gap::along(first, node, case.other), 1.0);
        return forms::choices(scene, form, case, vec![remedy], Need::Other);
    };
    let mut remedies =
        completions(first.edges(scene.store, case.node), &|middle| Gap::along(second, middle, Some(end)));
    remedies.extend(completions(second.reverse().edges(scene.store, end), &|middle| Gap::along(first, node, middle)));
    if remedies.is_empty() {
        remedies.push(Remedy::add(Gap::along(first, node, None), VAGUE));
    }
    forms::choices(scene, form, case, remedies, Need::Path([first, second]))
}

/// The triples that would finish a path of which one step is there.
fn completions(edges: &[Edge], gap: &dyn Fn(Option<NodeId>) -> Gap) -> Vec<Remedy> {
    if edges.len() > FEW {
        return vec![Remedy::add(gap(None), VAGUE)];
    }
    edges.iter().map(|edge| Remedy::add(gap(Some(edge.node)), 1.0 / edges.len() as f32)).collect()
}

/// A path as clauses. The words are for its start, for its middle at the first and the second mention, and for its end.
fn statements(steps: &[Step<String>], [start, middle, again, end]: [&str; 4], phrasing: &Phrasing<'_>) -> String {
    let statement = |step: &Step<String>, from: &str, to: &str| {
        let (subject, object) = if step.is_inverse { (to, from) } else { (from, to) };
        phrasing.statement(subject, &step.relation, object)
    };
    match steps {
        [first, second] => format!("{} and {}", statement(first, start, middle), statement(second, again, end)),
        _ => statement(&steps[0], start, end),
    }
}

/// "A city's country is that of its province", where a node has a value that its neighbour has too.
fn inherited(rule: &Rule, form: &Written, phrasing: &Phrasing<'_>) -> Option<String> {
    let premise = form.premise()?;
    let (([direct], [first, second]) | ([first, second], [direct])) = (&premise.steps[..], &form.then.steps[..]) else {
        return None;
    };
    let class = form
        .guards()
        .next()
        .map_or(rule.classes.get(FOCUS).map(|class| phrasing.phrase(class)), |guard| phrasing.class(guard))?;
    if direct != second || direct.is_inverse || first.is_inverse || form.guards().count() > 1 {
        return None;
    }
    let (Wording::Noun(value), Wording::Noun(owner)) =
        (phrasing.wording(&direct.relation), phrasing.wording(&first.relation))
    else {
        return None;
    };
    let node = with_article(&class);
    Some(if premise.steps.len() == 1 {
        format!("{node}'s {value} is that of its {owner}")
    } else {
        format!("the {value} of {node}'s {owner} is its own too")
    })
}

/// "If a book has an author, then the author wrote the book".
fn conditional(rule: &Rule, form: &Written, phrasing: &Phrasing<'_>) -> String {
    let mut cast = Cast::new(rule, phrasing);
    let guards = rule.condition.len() - form.premise().map_or(0, |premise| premise.steps.len());
    let mut conditions = Vec::new();
    if form.when.last() == form.premise() {
        let own_class = rule.classes.get(FOCUS).map(|class| phrasing.phrase(class));
        for guard in form.guards().filter(|guard| own_class.is_none() || phrasing.class(guard) != own_class) {
            conditions.push(format!("{} {}", cast.mention(FOCUS), phrasing.clause(guard, None)));
        }
        conditions.extend(cast.statements(&rule.condition[guards..]));
    } else {
        conditions.extend(cast.statements(&rule.condition));
    }
    format!("if {}, then {}", listed(&conditions), listed(&cast.statements(&rule.conclusion)))
}

/// The variables of a sentence. One is called by its class if no other has that, and else by a letter.
struct Cast<'a> {
    rule: &'a Rule,
    phrasing: &'a Phrasing<'a>,
    mentioned: Vec<String>,
    lettered: Vec<String>,
}

impl<'a> Cast<'a> {
    fn new(rule: &'a Rule, phrasing: &'a Phrasing<'a>) -> Self {
        Self { rule, phrasing, mentioned: Vec::new(), lettered: Vec::new() }
    }

    fn statements(&mut self, triples: &[[String; 3]]) -> Vec<String> {
        let statement = |[subject, predicate, object]: &[String; 3]| {
            let (subject, object) = (self.mention(subject), self.mention(object));
            self.phrasing.statement(&subject, predicate, &object)
        };
        triples.iter().map(statement).collect()
    }

    /// Its class, or else what it is to another node.
    fn noun(&self, variable: &str) -> Option<String> {
        if let Some(class) = self.rule.classes.get(variable).filter(|class| self.phrasing.is_readable(class)) {
            return Some(self.phrasing.phrase(class));
        }
        let first = self.rule.triples().find(|triple| triple.iter().any(|term| term == variable));
        let [_, predicate, _] = first.filter(|[_, _, object]| object == variable)?;
        match self.phrasing.wording(predicate) {
            Wording::Noun(noun) if !noun.contains(['“', ':']) => Some(noun),
            _ => None,
        }
    }

    fn mention(&mut self, term: &str) -> String {
        if !is_variable(term) {
            return self.phrasing.phrase(term);
        }
        let is_new = !self.mentioned.iter().any(|known| known == term);
        self.mentioned.push(term.to_owned());
        let class = self.noun(term);
        let variables = arranged_set(self.rule.triples().flatten().filter(|term| is_variable(term)));
        let is_only = variables.into_iter().filter(|other| self.noun(other) == class).count() == 1;
        if let Some(class) = class.as_ref().filter(|_| is_only) {
            return if is_new { with_article(class) } else { format!("the {class}") };
        }
        if is_new {
            self.lettered.push(term.to_owned());
        }
        let place = self.lettered.iter().position(|known| known == term).unwrap_or(0);
        let letter = char::from(b'A' + (place % 26) as u8);
        let is_given = self.rule.condition.iter().flatten().any(|known| known == term);
        match class {
            Some(class) if is_new => format!("{} {letter}", with_article(&class)),
            None if is_new && !is_given => format!("some {letter}"),
            _ => letter.to_string(),
        }
    }
}

/// As a property shape, if SHACL Core can say it.
fn in_core(form: &Written) -> Option<Shape> {
    // The ends of the premise are among a predicate's values if adding them to those changes nothing.
    let [Step { relation, is_inverse: false }] = &form.then.steps[..] else { return None };
    let premise = form.premise().filter(|_| !form.ends_differ())?;
    let both = Shape::of("sh:alternativePath", Object::List(vec![forms::path(&premise.steps), Object::term(relation)]));
    Some(Shape::of("sh:path", Object::Nested(both)).with("sh:equals", Object::term(relation)))
}

/// Selects the exceptions.
fn query(rule: &Rule, form: &Written) -> String {
    let spell = |term: &String| match term.as_str() {
        FOCUS => "$this".to_owned(),
        VALUE => "?value".to_owned(),
        _ if is_variable(term) => term.clone(),
        _ => shield(term),
    };
    let group = |triples: &[[String; 3]]| {
        triples.iter().map(|it| it.each_ref().map(spell).join(" ") + " . ").collect::<String>()
    };
    let differ = if form.ends_differ() { "FILTER (!sameTerm($this, ?value)) " } else { "" };
    let (condition, conclusion) = (group(&rule.condition), group(&rule.conclusion));
    format!("SELECT DISTINCT $this ?value WHERE {{ {condition}{differ}FILTER NOT EXISTS {{ {conclusion}}} }}")
}
