//! Which classes have the same nodes, which lie within others, and which add nothing to those.

use super::kinds::{ClassId, Kinds};
use super::tuning::{ADDED_RATIO, ADDED_SHARE, MOST_SUBCLASSES};
use crate::graph::{Direction, Graph, NodeId};
use crate::result::Class;
use crate::ties::distinct;

pub(crate) const SUBCLASS_OF: &str = "<http://www.w3.org/2000/01/rdf-schema#subClassOf>";

pub(crate) struct Hierarchy<'a> {
    graph: &'a Graph,
    kinds: &'a Kinds<'a>,
    /// For each class, those that all its nodes have, itself among them.
    supersets: Vec<Vec<ClassId>>,
    /// For each class, whether some node of it has only generic classes.
    stands_alone: Vec<bool>,
}

/// The nodes that the declared subclasses of a class add to it.
pub(crate) enum Inherited {
    None,
    /// All nodes, its own too.
    Nodes(Vec<NodeId>),
    TooMany,
}

impl<'a> Hierarchy<'a> {
    pub fn new(graph: &'a Graph, kinds: &'a Kinds<'a>) -> Self {
        let count = kinds.extents().count();
        let mut supersets: Vec<Vec<ClassId>> = vec![Vec::new(); count];
        let mut stands_alone = vec![false; count];
        for classes in kinds.all().iter().map(|kind| kind.classes()) {
            let are_generic = classes.iter().all(|&class| kinds.extent(class).is_generic);
            for class in classes {
                let known = &mut supersets[class.0 as usize];
                if known.is_empty() {
                    known.extend(classes);
                } else {
                    known.retain(|other| classes.binary_search(other).is_ok());
                }
                stands_alone[class.0 as usize] |= are_generic;
            }
        }
        Self { graph, kinds, supersets, stands_alone }
    }

    fn supersets(&self, class: ClassId) -> impl DoubleEndedIterator<Item = ClassId> {
        self.supersets[class.0 as usize].iter().copied()
    }

    fn size(&self, class: ClassId) -> usize {
        self.kinds.extent(class).members.len()
    }

    /// The terms that are declared its superclasses, for `Out`, or its subclasses.
    fn declared(&self, term: Option<NodeId>, direction: Direction) -> impl Iterator<Item = NodeId> + use<'a> {
        let store = self.graph.store();
        let edges = term
            .zip(self.graph.find_relation(SUBCLASS_OF))
            .map(|(term, relation)| store.edges_with(term, direction, relation));
        edges.into_iter().flatten().map(|edge| edge.node)
    }

    /// Of the classes with the same nodes, the one that says the most.
    fn representative(&self, class: ClassId) -> ClassId {
        let equals = self.supersets(class).filter(|&other| self.size(other) == self.size(class));
        let vagueness = |&other: &ClassId| {
            let extent = self.kinds.extent(other);
            (extent.is_generic, self.declared(extent.term, Direction::In).count(), other)
        };
        equals.min_by_key(vagueness).unwrap_or(class)
    }

    fn parent(&self, class: ClassId) -> Option<ClassId> {
        let is_specific = |other: &ClassId| !self.kinds.extent(*other).is_generic;
        let wider = self.supersets(class).filter(is_specific).rfind(|&other| self.size(other) > self.size(class));
        let declared = self.declared(self.kinds.extent(class).term, Direction::Out);
        let declared = declared.filter_map(|term| self.kinds.class_of_term(term)).filter(is_specific);
        wider.into_iter().chain(declared).map(|other| self.representative(other)).find(|&other| other != class)
    }

    /// Fills in how the classes are related. They stand in the order of their ids, so a wider one has been seen to.
    pub fn arrange(&self, classes: &mut [Class]) {
        for (id, extent) in self.kinds.extents() {
            let place = id.0 as usize;
            classes[place].auxiliary |= extent.is_generic && !self.stands_alone[place];
            if self.representative(id) == id
                && let Some(parent) = self.parent(id)
            {
                let is_subset = self.supersets(id).any(|other| other == parent);
                let wider = &classes[parent.0 as usize];
                let (adds, home) =
                    (additions(&classes[place], wider, is_subset), wider.folded_into.unwrap_or(wider.id));
                classes[place].parent = Some(parent.number());
                if adds.is_empty() && parent < id {
                    classes[place].folded_into = Some(home);
                }
                classes[place].adds = adds;
            }
        }
        for (id, _) in self.kinds.extents().filter(|&(id, _)| self.representative(id) != id) {
            let equal = &classes[self.representative(id).0 as usize];
            classes[id.0 as usize].folded_into = Some(equal.folded_into.unwrap_or(equal.id));
        }
    }

    pub fn inherited(&self, class: ClassId) -> Inherited {
        let mut terms: Vec<NodeId> = self.kinds.extent(class).term.into_iter().collect();
        let mut done = 0;
        while let Some(&term) = terms.get(done) {
            done += 1;
            for subclass in self.declared(Some(term), Direction::In) {
                if terms.len() > MOST_SUBCLASSES {
                    return Inherited::TooMany;
                }
                if !terms.contains(&subclass) {
                    terms.push(subclass);
                }
            }
        }
        // A subclass can be blank, and so be no class here, but a validator still follows it.
        let store = self.graph.store();
        let mut nodes = Vec::new();
        for relation in self.graph.class_relations() {
            let edges = terms.iter().skip(1).flat_map(|&term| store.edges_with(term, Direction::In, relation));
            nodes.extend(edges.map(|edge| edge.node).filter(|&node| !self.kinds.of(node).classes().contains(&class)));
        }
        if nodes.is_empty() {
            return Inherited::None;
        }
        nodes.extend(&self.kinds.extent(class).members);
        Inherited::Nodes(distinct(nodes))
    }
}

/// The predicates that a class has far more often than the other nodes of its parent.
fn additions(class: &Class, parent: &Class, is_subset: bool) -> Vec<String> {
    let others = |of_parent: u64, own: u64| (if is_subset { of_parent - own } else { of_parent }) as f64;
    let mut added = Vec::new();
    for property in &class.counts.properties {
        let share = property.nodes as f64 / class.counts.nodes as f64;
        if share < ADDED_SHARE {
            break;
        }
        let holders = parent.property(&property.predicate).map_or(0, |property| property.nodes);
        if share >= ADDED_RATIO * others(holders, property.nodes) / others(parent.counts.nodes, class.counts.nodes) {
            added.push(property.predicate.clone());
        }
    }
    added
}
