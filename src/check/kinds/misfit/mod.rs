//! In a graph without classes, a link that does not fit its ends: a film with a place of birth.
//!
//! No example of an error is needed. The graph's own links are corrupted, and a classifier learns to tell them from the
//! corruptions by a few *clues*, each of which is counted as if the link itself were not there. A link that looks like
//! a corruption is a misfit.

mod clues;
mod network;
mod peers;
mod probes;
mod roles;
mod trees;
mod ways;

use super::kind::{Kind, Standing};
use crate::check::scene::Scene;
use crate::check::violation::{Examination, Violation};
use crate::observer::Progress;
use crate::random::seeded;
use crate::result::Rule;
use crate::schema::Step;
use crate::words::Phrasing;
use clues::Detective;
use network::{Network, Probe};
use trees::Forest;

/// With fewer links there is too little to learn from.
const LEAST_LINKS: usize = 1000;
/// A graph in which this share of the linked nodes has a class is left to the rules on classes.
const CLASSED: f64 = 0.1;
/// The most links, and as many corruptions, that the classifier learns from. Twice as many gain less than 0.01 in
/// precision.
const MOST_EXAMPLES: usize = 60_000;
/// So many corruptions test it.
const TESTS: usize = 8000;
/// The rule holds only if a link beats a shuffled one this often. In a random graph that is one half.
const SEPARATION: f64 = 0.6;
/// At most this share of the links is listed.
const MOST_LISTED: f64 = 0.06;
/// The shares of the corruptions, from the worst on, among which false links are counted.
const TAILS: [f64; 3] = [0.1, 0.25, 0.5];
/// The least share of false links that is assumed, so that the misfits of a sound graph still have an order.
const LEAST_ERROR_RATE: f64 = 1e-5;
/// What was only learned is never certain.
const SUREST: f64 = 0.95;
/// So many links are scored at a time, which bounds the memory for their clues.
const BATCH: usize = 1 << 19;

pub(super) struct Misfit;

impl Kind for Misfit {
    fn name(&self) -> &'static str {
        "misfit"
    }

    fn standing(&self) -> Standing {
        Standing::Fixed(SUREST)
    }

    fn learn(&self, scene: &Scene<'_>) -> Vec<Rule> {
        let nodes = scene.store.nodes().filter(|&node| scene.is_described(node));
        let (all, classed) =
            nodes.fold((0, 0), |(all, classed), node| (all + 1, classed + scene.classes(node).take(1).count()));
        if classed as f64 >= CLASSED * f64::from(all) || scene.observer.interrupted() {
            return Vec::new();
        }
        vec![Rule::default()]
    }

    fn examine(&self, scene: &Scene<'_>, _rule: &Rule) -> Examination {
        let network = Network::new(scene.graph);
        if network.triples.len() < LEAST_LINKS {
            return Examination::default();
        }
        scene.observer.progress(&Progress { stage: "Checking", fraction: None, detail: "how links fit their ends" });
        // The seed is fixed, so that a saved rule finds the same again.
        let mut rng = seeded(0, 0);
        let stride = network.triples.len().div_ceil(MOST_EXAMPLES).max(2);
        let every = |first: usize| -> Vec<Probe> {
            network.triples.iter().skip(first).step_by(stride).map(|&id| network.probe(id)).collect()
        };
        let (counted, sound) = (every(0), every(1));
        let detective = Detective::new(&network, &counted, &probes::corruptions(&network, counted.len(), &mut rng));
        let corrupt = probes::corruptions(&network, sound.len(), &mut rng);
        let forest = Forest::grow(&detective.clues(&sound), &detective.clues(&corrupt));

        let scores = |probes: &[Probe]| forest.scores(&detective.clues(probes));
        let own: Vec<f32> = network
            .triples
            .chunks(BATCH)
            .flat_map(|ids| scores(&Vec::from_iter(ids.iter().map(|&id| network.probe(id)))))
            .collect();
        let mut ranked = own.clone();
        ranked.sort_unstable_by(f32::total_cmp);
        if separation(&ranked, &scores(&probes::shuffles(&network, TESTS, &mut rng))) < SEPARATION {
            return Examination::default();
        }
        let error_rate = error_rate(&ranked, scores(&probes::corruptions(&network, TESTS, &mut rng)));

        let least = ranked[((1.0 - MOST_LISTED) * ranked.len() as f64) as usize].max(0.0);
        let mut violations = Vec::new();
        for (&id, &score) in network.triples.iter().zip(&own).filter(|&(_, &score)| score > least) {
            // The odds are those of a corruption against any link of the graph, false ones included.
            let chance = error_rate * f64::from(score).exp();
            let violation = Violation::of(scene.link(id), String::new()).weighed(chance.min(1.0));
            violations.push(violation.surprising(f64::from(score) / std::f64::consts::LN_2));
        }
        Examination::new(own.len(), violations)
    }

    fn sentence(&self, _rule: &Rule, _phrasing: &Phrasing<'_>) -> String {
        "every link fits the other links of its two ends".to_owned()
    }

    fn complaint(&self, scene: &Scene<'_>, _rule: &Rule, violation: &Violation) -> String {
        let Some(link) = violation.accusation().map(|accusation| scene.link(accusation.triple)) else {
            return String::new();
        };
        let (relation, forward) = (scene.quoted(link.relation), Step { relation: link.relation, is_inverse: false });
        let [subject, object] = [link.subject, link.object].map(|node| scene.name(node));
        let oddest = [(link.subject, forward, &subject), (link.object, forward.reverse(), &object)]
            .into_iter()
            .filter_map(|(node, step, name)| Some((roles::oddity(scene, node, step)?, step, name)))
            .min_by(|(a, ..), (b, ..)| a.share.total_cmp(&b.share));
        if let Some((oddity, step, name)) = oddest {
            let role = |step: Step| {
                format!("the {} of {}", if step.is_inverse { "object" } else { "subject" }, scene.quoted(step.relation))
            };
            return format!("{name} is {}, and hardly anything that is so is {}", role(oddity.step), role(step));
        }
        if let Some(step) = ways::absent_companion(scene, link) {
            let way = if step.is_inverse { "back" } else { "beside it" };
            return format!(
                "Most {relation} links have {} {way}, but that from {subject} to {object} has not",
                scene.quoted(step.relation)
            );
        }
        if ways::are_strangers(scene, link) {
            return format!(
                "{subject} and {object} have no neighbour in common, and little else speaks for {relation} between them"
            );
        }
        format!("{subject} is unlike the others that have {object} as their {relation}")
    }
}

/// The chance that a link scores lower than a shuffled one. `ranked` ascends.
fn separation(ranked: &[f32], shuffled: &[f32]) -> f64 {
    let beaten =
        |&score: &f32| ranked.partition_point(|&own| own < score) + ranked.partition_point(|&own| own <= score);
    shuffled.iter().map(beaten).sum::<usize>() as f64 / (2 * ranked.len() * shuffled.len().max(1)) as f64
}

/// The share of the links that are false, at least. If a tenth of the corruptions score above some mark, so do a tenth of
/// the false links, and true ones only add to those.
fn error_rate(ranked: &[f32], mut corrupt: Vec<f32>) -> f64 {
    corrupt.sort_unstable_by(|a, b| b.total_cmp(a));
    let rate = |tail: f64| {
        let mark = corrupt.get((tail * corrupt.len() as f64) as usize).copied().unwrap_or(f32::MAX);
        let above = (ranked.len() - ranked.partition_point(|&own| own < mark)) as f64;
        (above - 2.0 * above.sqrt()) / (tail * ranked.len() as f64)
    };
    TAILS.map(rate).into_iter().fold(1.0, f64::min).max(LEAST_ERROR_RATE)
}
