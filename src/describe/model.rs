//! The result of `schema`.

use crate::about::About;
use crate::graph::{Direction, Graph};
use crate::parallel;
use crate::result::{Class, Incoming, Mark, Property, Report};
use crate::schema::{ClassId, Hierarchy, Inherited, Kinds, Lists, Profiler, triangles};
use crate::sort::Arrange;
use crate::term::to_ntriples;
use crate::{Error, Observer, Progress};
use foldhash::HashMap;

/// What [`schema`] shows.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct SchemaOptions {
    /// Classes and predicates, as in a pattern. If there are any, only what concerns them is kept.
    pub about: Vec<String>,
}

/// Counts the data model of a graph: each class, its properties, and what they lead to.
///
/// ```
/// use motive::{LoadOptions, SchemaOptions};
///
/// let graph = motive::load("data/library.nt", &LoadOptions::default(), &())?;
/// let classes = motive::schema(&graph, &SchemaOptions::default(), &())?.classes.unwrap_or_default();
/// assert_eq!((classes[0].name.as_str(), classes[0].counts.nodes), ("book", 400));
/// # Ok::<(), motive::Error>(())
/// ```
///
/// # Errors
/// If the graph is empty, or lacks a term of `about`.
pub fn schema(graph: &Graph, options: &SchemaOptions, observer: &dyn Observer) -> Result<Report, Error> {
    let started = std::time::Instant::now();
    graph.require_triples()?;
    let about = About::resolve(graph, &options.about)?;
    observer.progress(&Progress { stage: "Counting", fraction: None, detail: "" });
    let (mut report, kinds) = parallel::join(|| Report::new("schema", graph), || Kinds::new(graph));
    report.record("about", about.terms.clone());
    let class_predicates = graph.class_relations().into_iter().map(|relation| to_ntriples(graph.relation(relation)));
    report.record("class_predicates", class_predicates.collect::<Vec<_>>());

    let profiler = Profiler::new(graph, &kinds);
    let (classes, triangles) = parallel::join(|| classes(graph, &kinds, &profiler), || triangles(graph, &profiler));
    (report.classes, report.triangles) = (Some(classes), Some(triangles));
    // Names are given before narrowing, so that what is left out still has one.
    report.finish(graph, Vec::new(), started);
    if !about.is_empty() {
        narrow(&mut report, &about.terms);
    }
    Ok(report)
}

fn classes(graph: &Graph, kinds: &Kinds<'_>, profiler: &Profiler<'_>) -> Vec<Class> {
    let (hierarchy, lists) = (Hierarchy::new(graph, kinds), Lists::new(graph));
    let mut classes = parallel::map_range(kinds.extents().count(), |place| {
        let id = ClassId(place as u32);
        let extent = kinds.extent(id);
        let inherited = hierarchy.inherited(id);
        Class {
            id: id.number(),
            term: extent.term.map(|term| to_ntriples(graph.node(term))),
            counts: profiler.counts(&extent.members),
            incoming: profiler.incoming(&extent.members),
            auxiliary: extent.members.iter().all(|&node| lists.is_part(graph.store(), node)),
            subclasses: !matches!(inherited, Inherited::None),
            with_subclasses: if let Inherited::Nodes(nodes) = inherited { Some(profiler.counts(&nodes)) } else { None },
            ..Class::default()
        }
    });
    hierarchy.arrange(&mut classes);
    if classes.iter().any(|class| class.term.is_none()) {
        let holders = holders(graph);
        for group in classes.iter_mut().filter(|class| class.term.is_none()) {
            group.marks = marks(group, &holders);
        }
    }
    classes
}

/// How many nodes have each predicate.
fn holders(graph: &Graph) -> HashMap<String, u64> {
    let store = graph.store();
    let mut counts = vec![0; store.relation_count()];
    for run in store.nodes().flat_map(|node| store.runs(node, Direction::Out)) {
        counts[run[0].relation.0 as usize] += 1;
    }
    graph.relation_keys().map(to_ntriples).zip(counts).collect()
}

/// What leads to most nodes of a group from elsewhere names it best, the more so the more triples it has. Otherwise what
/// its nodes have does, or else what little leads to it.
fn marks(group: &Class, holders: &HashMap<String, u64>) -> Vec<Mark> {
    let nodes = group.counts.nodes;
    let mark = |predicate: &String, incoming: bool| Mark { predicate: predicate.clone(), incoming };
    let is_from_within =
        |incoming: &Incoming| group.property(&incoming.predicate).is_some_and(|own| 2 * own.triples > incoming.triples);
    let usual = group.incoming.iter().filter(|incoming| 2 * incoming.nodes >= nodes && !is_from_within(incoming));
    if let Some(best) = usual.max_by_key(|incoming| incoming.triples) {
        return vec![mark(&best.predicate, true)];
    }
    // A predicate is the better the more of the group has it, and the less of the rest.
    let merit = |property: &Property| (property.nodes as f64).powi(3) / holders[&property.predicate] as f64;
    let mut own: Vec<&Property> =
        group.counts.properties.iter().filter(|property| 4 * property.nodes >= nodes).collect();
    own.arrange_by(|a, b| merit(b).total_cmp(&merit(a)));
    match own[..] {
        [] => group.incoming.iter().take(1).map(|incoming| mark(&incoming.predicate, true)).collect(),
        // One is enough if it is nearly the group's alone, and nearly all have it.
        [best, ..] if merit(best) >= 0.8 * (nodes as f64).powi(2) => vec![mark(&best.predicate, false)],
        _ => own.iter().take(2).map(|property| mark(&property.predicate, false)).collect(),
    }
}

/// Keeps the named classes whole, and of the others the named predicates.
fn narrow(report: &mut Report, terms: &[String]) {
    let classes = report.classes.get_or_insert_default();
    let mut predicates: Vec<String> = Vec::new();
    classes.retain_mut(|class| {
        if class.term.as_ref().is_some_and(|term| terms.contains(term)) {
            class.folded_into = None;
            class.auxiliary = false;
            predicates.extend(class.counts.properties.iter().map(|property| property.predicate.clone()));
            return true;
        }
        for counts in [&mut class.counts].into_iter().chain(&mut class.with_subclasses) {
            counts.properties.retain(|property| terms.contains(&property.predicate));
            counts.items = None;
        }
        class.incoming.retain(|incoming| terms.contains(&incoming.predicate));
        !class.counts.properties.is_empty()
    });
    report.triangles.get_or_insert_default().retain(|triangle| {
        let has_named = triangle.triples.iter().any(|[_, predicate, _]| terms.contains(predicate));
        let from_start = triangle.triples.iter().filter(|[subject, ..]| subject == "?a");
        has_named || from_start.into_iter().all(|[_, predicate, _]| predicates.contains(predicate))
    });
}
