//! The form of a rule, over terms or over their numbers.

use crate::base::sort::arranged_set;
use crate::base::term::{self, is_variable};
use crate::report::result::Rule;

/// The variable of the node that a rule is about.
pub(crate) const FOCUS: &str = "?n1";

/// Along a relation, or against it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Step<R> {
    pub relation: R,
    pub is_inverse: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum End<N> {
    Any,
    Term(N),
    /// The one node at which both a condition and the conclusion end.
    Shared,
}

/// One or two steps from the focus. With `End::Any` there is one.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Chain<R, N> {
    pub steps: Vec<Step<R>>,
    pub end: End<N>,
}

/// A case is a node that has all of `when`. If a chain has a shared end, it is such a node together with that end.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Form<R, N> {
    pub when: Vec<Chain<R, N>>,
    pub then: Chain<R, N>,
    /// The exact number of ends that the conclusion must have, and not just one or more.
    pub count: Option<u32>,
}

impl<R, N> Form<R, N> {
    /// The condition that ends where the conclusion does.
    pub fn premise(&self) -> Option<&Chain<R, N>> {
        self.when.iter().find(|chain| matches!(chain.end, End::Shared))
    }

    /// The conditions on the focus alone.
    pub fn guards(&self) -> impl Iterator<Item = &Chain<R, N>> {
        self.when.iter().filter(|chain| !matches!(chain.end, End::Shared))
    }

    pub fn chains(&self) -> impl Iterator<Item = &Chain<R, N>> {
        self.when.iter().chain([&self.then])
    }

    /// A path of two steps may lead back to the focus, which is then no case.
    pub fn ends_differ(&self) -> bool {
        self.premise().is_some_and(|premise| premise.steps.len() > 1)
    }

    pub fn map<S, M>(&self, relation: impl Fn(&R) -> S, node: impl Fn(&N) -> M) -> Form<S, M> {
        let chain = |chain: &Chain<R, N>| Chain {
            steps: chain
                .steps
                .iter()
                .map(|it| Step { relation: relation(&it.relation), is_inverse: it.is_inverse })
                .collect(),
            end: match &chain.end {
                End::Any => End::Any,
                End::Term(term) => End::Term(node(term)),
                End::Shared => End::Shared,
            },
        };
        Form { when: self.when.iter().map(chain).collect(), then: chain(&self.then), count: self.count }
    }
}

/// Over N-Triples terms.
pub(crate) type Written = Form<String, String>;
type Triples = Vec<[String; 3]>;

impl Written {
    /// Its condition and its conclusion as triples. A shared end is `?n2`.
    pub fn triples(&self) -> (Triples, Triples) {
        let mut last = if self.premise().is_some() { 2 } else { 1 };
        let mut write = |chain: &Chain<String, String>| {
            let (mut from, mut triples) = (FOCUS.to_owned(), Vec::new());
            for (place, step) in (1..).zip(&chain.steps) {
                let to = match &chain.end {
                    End::Term(term) if place == chain.steps.len() => term.clone(),
                    End::Shared if place == chain.steps.len() => "?n2".to_owned(),
                    _ => {
                        last += 1;
                        format!("?n{last}")
                    }
                };
                let mut triple = [std::mem::replace(&mut from, to.clone()), step.relation.clone(), to];
                if step.is_inverse {
                    triple.reverse();
                }
                triples.push(triple);
            }
            triples
        };
        (self.when.iter().flat_map(&mut write).collect(), write(&self.then))
    }

    /// The form of a saved rule, or what keeps it from having one.
    pub fn of(rule: &Rule) -> Result<Self, String> {
        const SHAPE: &str = "it is not made of paths of one or two triples that start at ?n1";
        let terms = || rule.condition.iter().chain(&rule.conclusion).flatten();
        if let Some(bad) = terms().find(|text| !is_variable(text) && !term::is_ntriples(text)) {
            return Err(format!("`{bad}` is no term of N-Triples"));
        }
        let (mut when, then) = chains(&rule.condition).zip(chains(&rule.conclusion)).ok_or(SHAPE)?;
        let [mut then] = <[_; 1]>::try_from(then).map_err(|_| "its conclusion is not one path")?;
        if let Some(premise) = when.iter_mut().find(|(chain, end)| chain.end == End::Any && *end == then.1) {
            (premise.0.end, then.0.end) = (End::Shared, End::Shared);
        }
        let form = Self { when: when.into_iter().map(|it| it.0).collect(), then: then.0, count: rule.exactly };
        let (condition, conclusion) = form.triples();
        let written = condition.iter().chain(&conclusion).flatten();
        let is_sound = !form.when.is_empty()
            && form.chains().all(|chain| chain.steps.len() <= if chain.end == End::Any { 1 } else { 2 })
            && (form.then.steps.len() == 1 || form.premise().is_some_and(|premise| premise.steps.len() == 1))
            && form.count.is_none_or(|count| count > 0 && form.then.end == End::Any)
            && variables(written) == variables(terms());
        is_sound.then_some(form).ok_or_else(|| SHAPE.to_owned())
    }
}

fn variables<'a>(terms: impl Iterator<Item = &'a String>) -> usize {
    arranged_set(terms.filter(|term| is_variable(term))).len()
}

/// Each with its last term.
fn chains(triples: &[[String; 3]]) -> Option<Vec<(Chain<String, String>, &String)>> {
    let mut chains: Vec<(Chain<String, String>, &String)> = Vec::new();
    for [subject, predicate, object] in triples {
        term::as_iri(predicate)?;
        let (mut steps, from) = match subject == FOCUS || object == FOCUS {
            true => (Vec::new(), FOCUS),
            false => chains.pop().map(|(chain, end)| (chain.steps, end.as_str()))?,
        };
        let (is_inverse, to) = if subject == from { (false, object) } else { (true, subject) };
        let leads_on = is_variable(from) && (subject == from || object == from) && to != from;
        if !leads_on {
            return None;
        }
        steps.push(Step { relation: predicate.clone(), is_inverse });
        chains.push((Chain { steps, end: if is_variable(to) { End::Any } else { End::Term(to.clone()) } }, to));
    }
    Some(chains)
}
