//! The rules of a check as SHACL shapes, one for each. A shape reports just the nodes at which its rule has exceptions.

use super::view::{View, plural};
use crate::result::Rule;
use crate::rule::{Chain, End, FOCUS, Step, Written};
use crate::shapes::{Document, Object, Shape, is_writable, may_hide_subclasses, shield};
use crate::term::{self, RDF_TYPE, Value, XSD, datatype_of, is_variable};

/// With `core_only`, what needs `sh:sparql` is left out.
pub(super) fn render(view: &View<'_>, core_only: bool) -> String {
    let mut document = Document::new(view.report, "rules", &view.report.graph.name());
    if core_only && let Some(note) = left_out(view) {
        document.note(&note);
    }
    for rule in view.rules() {
        let Some(shapes) = shapes(view, rule) else { continue };
        if core_only && shapes.needs_sparql() {
            continue;
        }
        let name = format!("<urn:motive:rule{}>", rule.id);
        let about = Shape::of("a", Object::keyword("sh:NodeShape"))
            .with("rdfs:comment", Object::text(&view.statement(rule)))
            .with("<urn:motive:support>", Object::keyword(rule.support))
            .with("<urn:motive:exceptions>", Object::keyword(rule.exceptions))
            .with("<urn:motive:confidence>", Object::keyword(format!("{:.6}", rule.confidence)));
        if !rule.triples().flatten().all(|term| is_variable(term) || is_writable(term)) {
            document.remark("This rule has a term that SHACL cannot name, so its shape is empty.");
            document.add(&name, &about.with("sh:deactivated", Object::keyword("true")));
        } else if let Some(property) = shapes.property {
            let property_name = format!("<urn:motive:rule{}-property>", rule.id);
            document.add(&name, &about.and(shapes.node).with("sh:property", Object::term(&property_name)));
            document.add(&property_name, &Shape::of("a", Object::keyword("sh:PropertyShape")).and(property));
        } else {
            document.add(&name, &about.and(shapes.node));
        }
    }
    document.finish()
}

/// Says how many rules SHACL Core cannot hold, if there are any.
pub(super) fn left_out(view: &View<'_>) -> Option<String> {
    let count = view.rules().iter().filter(|rule| shapes(view, rule).is_some_and(|it| it.needs_sparql())).count();
    if count == 0 {
        return None;
    }
    Some(format!(
        "--shacl-core left out {} of {}, for want of sh:sparql.",
        count,
        plural(view.rules().len() as u64, "rule")
    ))
}

struct Shapes {
    node: Shape,
    property: Option<Shape>,
}

impl Shapes {
    fn needs_sparql(&self) -> bool {
        self.node.has("sh:sparql")
    }
}

fn shapes(view: &View<'_>, rule: &Rule) -> Option<Shapes> {
    let form = Written::of(rule).ok()?;
    let message = Shape::of("sh:message", Object::message(&view.statement(rule)));
    let (target, is_exact) = target(&form.when[0], rule.subclasses || may_hide_subclasses(view.report));
    let unmet = form.guards().skip(usize::from(is_exact && form.when[0].end != End::Shared));
    let mut unmet: Vec<Shape> = unmet.map(|guard| Shape::of("sh:not", Object::Nested(property(guard, None)))).collect();
    Some(match conclusion(&form) {
        Some(then) if unmet.is_empty() => Shapes { node: target, property: Some(then.and(message)) },
        Some(then) => {
            unmet.push(then);
            Shapes { node: target.and(message).and(Shape::any_of(unmet)), property: None }
        }
        None => {
            let select = message.with("sh:select", Object::Text(query(rule, &form)));
            Shapes { node: target.with("sh:sparql", Object::Nested(select)), property: None }
        }
    })
}

/// The nodes to look at, and whether they all meet the first condition.
fn target(first: &Chain<String, String>, has_subclasses: bool) -> (Shape, bool) {
    match (&first.steps[..], &first.end) {
        ([Step { relation, is_inverse: false }], End::Term(class))
            if relation == RDF_TYPE && !has_subclasses && !term::is_literal(class) =>
        {
            (Shape::of("sh:targetClass", Object::term(class)), true)
        }
        (steps, end) => {
            let side = if steps[0].is_inverse { "sh:targetObjectsOf" } else { "sh:targetSubjectsOf" };
            (Shape::of(side, Object::term(&steps[0].relation)), *end == End::Any)
        }
    }
}

fn path(steps: &[Step<String>]) -> Object {
    match steps {
        [Step { relation, is_inverse: false }] => Object::term(relation),
        [Step { relation, is_inverse: true }] => Object::inverse_path(relation),
        _ => Object::List(steps.chunks(1).map(path).collect()),
    }
}

fn property(chain: &Chain<String, String>, count: Option<u32>) -> Shape {
    let constraint = match (&chain.end, count) {
        (End::Term(value), _) => has_value(value),
        (_, Some(count)) => {
            Shape::of("sh:minCount", Object::keyword(count)).with("sh:maxCount", Object::keyword(count))
        }
        (_, None) => Shape::of("sh:minCount", Object::keyword(1)),
    };
    Shape::of("sh:path", path(&chain.steps)).and(constraint)
}

fn has_value(value: &str) -> Shape {
    let one_of = |terms: &[&str]| Shape::of("sh:in", Object::List(terms.iter().copied().map(Object::term).collect()));
    let is_value = match datatype_of(value) {
        // Some validators hold `"a"` and `"a"^^xsd:string` apart, as RDF 1.0 did.
        _ if value.ends_with('"') => one_of(&[value, &format!("{value}^^<{XSD}string>")]),
        // Some respell the data's numbers and dates, but not those of the shapes. So they are compared by value too.
        Some(datatype) if Value::of(value).magnitude().is_some() => {
            let equal = Shape::of("sh:datatype", Object::term(datatype))
                .with("sh:minInclusive", Object::term(value))
                .with("sh:maxInclusive", Object::term(value));
            Shape::any_of(vec![one_of(&[value]), equal])
        }
        Some(datatype) if datatype.ends_with("#boolean>") && value.starts_with("\"1\"") => {
            one_of(&[value, &format!("\"true\"^^{datatype}")])
        }
        Some(datatype) if datatype.ends_with("#boolean>") && value.starts_with("\"0\"") => {
            one_of(&[value, &format!("\"false\"^^{datatype}")])
        }
        _ => return Shape::of("sh:hasValue", Object::term(value)),
    };
    Shape::of("sh:qualifiedValueShape", Object::Nested(is_value)).with("sh:qualifiedMinCount", Object::keyword(1))
}

/// As a property shape, if SHACL Core can say it.
fn conclusion(form: &Written) -> Option<Shape> {
    let Some(premise) = form.premise() else { return Some(property(&form.then, form.count)) };
    // The ends of the premise are among a predicate's values if adding them to those changes nothing.
    let [Step { relation, is_inverse: false }] = &form.then.steps[..] else { return None };
    if form.ends_differ() {
        return None;
    }
    let both = Shape::of("sh:alternativePath", Object::List(vec![path(&premise.steps), Object::term(relation)]));
    Some(Shape::of("sh:path", Object::Nested(both)).with("sh:equals", Object::term(relation)))
}

/// Selects the exceptions of a rule on pairs.
fn query(rule: &Rule, form: &Written) -> String {
    let spell = |term: &String| match term.as_str() {
        FOCUS => "$this".to_owned(),
        "?n2" => "?value".to_owned(),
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
