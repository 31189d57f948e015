//! The third step: explains all violations by as few faults as it can.
//!
//! A triple that is wrong in itself is a fault, and explains the violations that follow from it. For the others,
//! `cover` chooses edits, and `naming` says which triples each of those gives reason to name.

mod cover;
mod fault;
mod likeness;
mod naming;
mod rewiring;

pub(super) use fault::{Fault, Support};

use super::context::Context;
use super::evidence::{Evidence, Exception};
use super::gap::{Gap, SUBJECT_END};
use super::violation::{Repair, Role};
use crate::base::sort::{Arrange, grouped};
use crate::rdf::graph::{NodeId, TripleId};
use foldhash::HashMap;

/// An accusation that is less plausible than this explains nothing else.
const CONVINCING: f64 = 0.5;

pub(super) fn faults(context: &Context<'_>, evidence: &Evidence) -> Vec<Fault> {
    let (by_class, mut faults): (Vec<Fault>, Vec<Fault>) =
        accused(context, evidence).into_iter().partition(|fault| classed_node(evidence, fault).is_some());
    let mut is_open: Vec<bool> = evidence.exceptions.iter().map(|it| it.violation.choices().is_some()).collect();
    take_consequences(context, evidence, &mut faults, &mut is_open);
    faults.extend(cover::faults(context, evidence, is_open));
    add_unless_explained(context, evidence, &mut faults, by_class);
    faults
}

/// The node whose class is all that speaks against the triple of a fault.
fn classed_node(evidence: &Evidence, fault: &Fault) -> Option<NodeId> {
    let nodes = fault.exceptions.iter().map(|&place| evidence.exceptions[place].violation.accusation()?.by_class_of);
    nodes.collect::<Option<Vec<NodeId>>>()?.first().copied()
}

/// One wrong class puts all triples of its node outside their domains and ranges. So such a triple is a fault of its own
/// only if no other doubts that class, or the triple itself.
fn add_unless_explained(context: &Context<'_>, evidence: &Evidence, faults: &mut Vec<Fault>, by_class: Vec<Fault>) {
    let mut by_suspect: HashMap<TripleId, usize> = HashMap::default();
    let mut by_reclassed: HashMap<NodeId, usize> = HashMap::default();
    let is_serious =
        |fault: &Fault| fault.exceptions.iter().any(|&it| !evidence.exceptions[it].violation.is_expected());
    for (place, fault) in faults.iter().enumerate().filter(|(_, fault)| is_serious(fault)) {
        by_suspect.extend(fault.suspect.map(|triple| (triple, place)));
        let edits = fault.suspect.map(|triple| Gap::of(context.store, triple)).into_iter().chain(fault.missing);
        let of_classes = edits.filter(|gap| context.class_relations.contains(&gap.relation));
        by_reclassed.extend(of_classes.filter_map(|gap| Some((gap.ends[SUBJECT_END]?, place))));
    }
    for fault in by_class {
        let same_triple = fault.suspect.and_then(|triple| by_suspect.get(&triple));
        match same_triple.or_else(|| by_reclassed.get(&classed_node(evidence, &fault)?)) {
            Some(&place) => faults[place].exceptions.extend(fault.exceptions),
            None => faults.push(fault),
        }
    }
}

/// One fault for each triple that some rule accuses.
fn accused(context: &Context<'_>, evidence: &Evidence) -> Vec<Fault> {
    let mut by_triple: Vec<(TripleId, usize)> = Vec::new();
    for (place, exception) in evidence.exceptions.iter().enumerate() {
        if let Some(accusation) = exception.violation.accusation() {
            by_triple.push((accusation.triple, place));
        }
    }
    let strength = |&place: &usize| {
        let Exception { standing, violation, .. } = &evidence.exceptions[place];
        standing.strength() * violation.plausibility
    };
    let is_new = |keys: &[String; 3]| {
        let Some(Gap { relation, ends: [Some(subject), Some(object)] }) = gap(context, keys) else { return true };
        context.store.exactly(subject, relation, object).is_empty()
    };
    let mut faults = Vec::new();
    for (triple, mut places) in grouped(by_triple) {
        places.arrange_by(|a, b| strength(b).total_cmp(&strength(a)));
        let accusations = places.iter().filter_map(|&place| evidence.exceptions[place].violation.accusation());
        let correction = accusations.filter_map(|accusation| accusation.correction.clone()).find(|keys| is_new(keys));
        faults.push(Fault { correction, ..Fault::new(places, None, Some(triple)) });
    }
    faults
}

/// As far as the graph has its terms.
fn gap(context: &Context<'_>, [subject, predicate, object]: &[String; 3]) -> Option<Gap> {
    let relation = context.graph.find_relation(predicate)?;
    Some(Gap { relation, ends: [subject, object].map(|key| context.graph.find_node(key)) })
}

/// Adds to each fault the open exceptions that would go if its triple were put right.
fn take_consequences(context: &Context<'_>, evidence: &Evidence, faults: &mut [Fault], is_open: &mut [bool]) {
    let mut by_repair: HashMap<Repair, usize> = HashMap::default();
    // A value of which the graph says nothing else is there only through the triples that lead to it.
    let mut by_value: HashMap<NodeId, usize> = HashMap::default();
    for (place, fault) in faults.iter().enumerate() {
        let Some(triple) = fault.suspect else { continue };
        if evidence.exceptions[fault.exceptions[0]].violation.plausibility < CONVINCING {
            continue;
        }
        by_repair.insert(Repair::Remove(triple), place);
        if let Some(gap) = fault.correction.as_ref().and_then(|keys| gap(context, keys)) {
            by_repair.extend(Repair::by_adding(gap).map(|repair| (repair, place)));
        }
        let object = context.store.triple(triple).object;
        if !context.is_described(object) {
            by_value.entry(object).or_insert(place);
        }
    }
    for (place, exception) in evidence.exceptions.iter().enumerate() {
        let violation = &exception.violation;
        let is_renamed = |fault: &&usize| faults[**fault].correction.is_some();
        let by_remedy = violation.remedies().iter().find_map(|remedy| match remedy.role {
            Role::Offender | Role::Premise => by_repair.get(&remedy.repair),
            Role::Guard | Role::Bystander => by_repair.get(&remedy.repair).filter(is_renamed),
        });
        let cause = by_remedy.or_else(|| by_value.get(&violation.case.node)).filter(|_| is_open[place]);
        let Some(&cause) = cause else { continue };
        is_open[place] = false;
        faults[cause].exceptions.push(place);
        let gaps = violation.remedies().iter().filter_map(|remedy| match remedy.repair {
            Repair::Add(gap) => Some(gap),
            Repair::Remove(_) => None,
        });
        // A term that is only there through a wrong triple needs no triples of its own. A numbered one, though, is
        // seldom misspelt, and may have lost the class that was all its description.
        let is_about_wrong_term = |gap: &Gap| {
            let wrong = gap.ends.iter().flatten().find(|end| by_value.get(end) == Some(&cause));
            let is_numbered =
                |node: NodeId| context.graph.node(node).trim_end_matches('>').ends_with(|c: char| c.is_ascii_digit());
            wrong.is_some_and(|&node| !(is_numbered(node) && context.class_relations.contains(&gap.relation)))
        };
        // What would only follow from the wrong triple is no way to mend it.
        let suspect = faults[cause].suspect.map(|triple| context.store.triple(triple));
        let is_near = |gap: &Gap| {
            suspect.is_some_and(|it| it.relation == gap.relation || gap.ends[SUBJECT_END] == Some(it.object))
        };
        let gaps = gaps.filter(|gap| context.is_possible(*gap) && is_near(gap) && !is_about_wrong_term(gap));
        faults[cause].missing = gaps.chain(faults[cause].missing).max_by_key(|gap| gap.is_exact());
    }
}
