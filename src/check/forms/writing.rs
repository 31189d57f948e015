//! What the sentences and shapes of forms have in common.

use crate::check::kinds::Shapes;
use crate::result::Rule;
use crate::rule::{Chain, End, Step, Written};
use crate::shapes::{Object, Shape};
use crate::term::{self, RDF_TYPE, Value, XSD, datatype_of};
use crate::words::{Phrasing, listed};

/// The rule as triples, if some term of it has no name that reads as English.
pub(in crate::check) fn as_triples(rule: &Rule, phrasing: &Phrasing<'_>) -> Option<String> {
    if rule.triples().all(|[_, predicate, _]| phrasing.is_readable(predicate)) {
        return None;
    }
    let [condition, conclusion] = [&rule.condition, &rule.conclusion].map(|triples| {
        let lines = triples.iter().map(|triple| triple.each_ref().map(|term| phrasing.short(term)).join(" ") + " .");
        lines.collect::<Vec<_>>().join(" ")
    });
    let exactly = rule.exactly.map(|count| format!("exactly {count} of ")).unwrap_or_default();
    Some(format!("IF {condition} THEN {exactly}{conclusion}"))
}

/// The nodes that meet some conditions: `every city that has a river`, or `whatever has a year`.
fn subject_of(when: &[&Chain<String, String>], phrasing: &Phrasing<'_>) -> Option<String> {
    let class = phrasing.class(when.first()?);
    let rest = &when[usize::from(class.is_some())..];
    let rest = listed(&rest.iter().map(|chain| phrasing.clause(chain, None)).collect::<Vec<_>>());
    Some(match class {
        Some(class) if rest.is_empty() => format!("every {class}"),
        Some(class) => format!("every {class} that {rest}"),
        None => format!("whatever {rest}"),
    })
}

/// That the nodes of a rule's condition do what `then` says.
pub(in crate::check) fn node_sentence(form: &Written, then: &str, phrasing: &Phrasing<'_>) -> String {
    let subject = subject_of(&Vec::from_iter(&form.when), phrasing).unwrap_or_default();
    let needs_also = subject.starts_with("whatever") && form.count.is_none() && !then.starts_with("is ");
    format!("{subject} {}{then}", if needs_also { "also " } else { "" })
}

/// The shapes that hold the nodes of a condition to a property shape, or with none only target them.
pub(in crate::check) fn guarded(when: &[Chain<String, String>], then: Option<Shape>, has_subclasses: bool) -> Shapes {
    let (target, is_exact) = target(&when[0], has_subclasses);
    let Some(then) = then else { return Shapes { node: target, property: None, select: None } };
    let guards = when.iter().filter(|chain| chain.end != End::Shared);
    let unmet = guards.skip(usize::from(is_exact && when[0].end != End::Shared));
    let mut options: Vec<Shape> =
        unmet.map(|guard| Shape::of("sh:not", Object::Nested(property(guard, None)))).collect();
    if options.is_empty() {
        return Shapes { node: target, property: Some(then), select: None };
    }
    options.push(then);
    Shapes { node: target.and(Shape::any_of(options)), property: None, select: None }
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

pub(in crate::check) fn path(steps: &[Step<String>]) -> Object {
    match steps {
        [Step { relation, is_inverse: false }] => Object::term(relation),
        [Step { relation, is_inverse: true }] => Object::inverse_path(relation),
        _ => Object::List(steps.chunks(1).map(path).collect()),
    }
}

pub(in crate::check) fn property(chain: &Chain<String, String>, count: Option<u32>) -> Shape {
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
