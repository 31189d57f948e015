//! The third step: explains all violations by as few faults as it can.
//!
//! A triple that is wrong in itself is a fault, and explains the violations that follow from it. For the others,
//! `cover` chooses edits, and `naming` says which triples each of those gives reason to name.

mod cover;
mod likeness;
mod naming;
mod rewiring;

use super::evidence::{Evidence, Exception};
use super::scene::Scene;
use super::violation::{Gap, Repair, Role};
use crate::graph::{NodeId, TripleId};
use crate::result::Level;
use crate::sort::Arrange;
use foldhash::HashMap;
use std::collections::BTreeMap;

/// An accusation that is less plausible than this explains nothing else.
const CONVINCING: f64 = 0.5;

pub(super) struct Fault {
    /// The places of the exceptions that it explains. It is listed under the first.
    pub exceptions: Vec<usize>,
    pub missing: Option<Gap>,
    /// The keys of a triple to put in the place of the suspect. It overrules `missing`.
    pub correction: Option<Box<[String; 3]>>,
    pub suspect: Option<TripleId>,
    pub support: Support,
    /// These two are for the model to fill in.
    pub probability: f64,
    pub level: Level,
}

/// What speaks for or against the very triples that a fault names.
#[derive(Clone, Copy)]
pub(super) enum Support {
    Plain,
    /// The missing triple is the suspect with another end.
    Swap,
    /// Another triple is as likely as the suspect to be the wrong one.
    TossUp,
    /// Other rules speak for the suspect, and nothing is missing.
    Vouched,
    /// The suspect is a link that is one too many, and of those fits its ends worst, but not badly. These are the odds
    /// of its being false by that alone.
    Fitting {
        odds: f64,
    },
}

impl Fault {
    fn new(exceptions: Vec<usize>, missing: Option<Gap>, suspect: Option<TripleId>) -> Self {
        Self {
            exceptions,
            missing,
            correction: None,
            suspect,
            support: Support::Plain,
            probability: 0.0,
            level: Level::Unusual,
        }
    }
}

pub(super) fn faults(scene: &Scene<'_>, evidence: &Evidence) -> Vec<Fault> {
    let mut faults = accused(scene, evidence);
    let mut is_open: Vec<bool> = evidence.exceptions.iter().map(|it| it.violation.choices().is_some()).collect();
    take_consequences(scene, evidence, &mut faults, &mut is_open);
    faults.extend(cover::faults(scene, evidence, is_open));
    faults
}

/// One fault for each triple that some rule accuses.
fn accused(scene: &Scene<'_>, evidence: &Evidence) -> Vec<Fault> {
    let mut by_triple: BTreeMap<TripleId, Vec<usize>> = BTreeMap::new();
    for (place, exception) in evidence.exceptions.iter().enumerate() {
        if let Some(accusation) = exception.violation.accusation() {
            by_triple.entry(accusation.triple).or_default().push(place);
        }
    }
    let strength = |&place: &usize| {
        let Exception { standing, violation, .. } = &evidence.exceptions[place];
        standing.strength() * violation.plausibility
    };
    let is_new = |keys: &[String; 3]| {
        let Some(Gap { relation, ends: [Some(subject), Some(object)] }) = gap(scene, keys) else { return true };
        scene.store.exactly(subject, relation, object).is_empty()
    };
    let mut faults = Vec::new();
    for (triple, mut places) in by_triple {
        places.arrange_by(|a, b| strength(b).total_cmp(&strength(a)));
        let accusations = places.iter().filter_map(|&place| evidence.exceptions[place].violation.accusation());
        let correction = accusations.filter_map(|accusation| accusation.correction.clone()).find(|keys| is_new(keys));
        faults.push(Fault { correction, ..Fault::new(places, None, Some(triple)) });
    }
    faults
}

/// As far as the graph has its terms.
fn gap(scene: &Scene<'_>, [subject, predicate, object]: &[String; 3]) -> Option<Gap> {
    let relation = scene.graph.find_relation(predicate)?;
    Some(Gap { relation, ends: [subject, object].map(|key| scene.graph.find_node(key)) })
}

/// Adds to each fault the open exceptions that would go if its triple were put right.
fn take_consequences(scene: &Scene<'_>, evidence: &Evidence, faults: &mut [Fault], is_open: &mut [bool]) {
    let mut by_repair: HashMap<Repair, usize> = HashMap::default();
    // A value of which the graph says nothing else is there only through the triples that lead to it.
    let mut by_value: HashMap<NodeId, usize> = HashMap::default();
    for (place, fault) in faults.iter().enumerate() {
        let Some(triple) = fault.suspect else { continue };
        if evidence.exceptions[fault.exceptions[0]].violation.plausibility < CONVINCING {
            continue;
        }
        by_repair.insert(Repair::Remove(triple), place);
        if let Some(gap) = fault.correction.as_ref().and_then(|keys| gap(scene, keys)) {
            by_repair.extend(gap.repairs().map(|repair| (repair, place)));
        }
        let object = scene.store.triple(triple).object;
        if !scene.is_described(object) {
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
        let known = faults[cause].missing;
        faults[cause].missing =
            gaps.filter(|&gap| scene.is_possible(gap)).chain(known).max_by_key(|gap| gap.is_exact());
    }
}
