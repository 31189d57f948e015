//! The moves from one pattern: whole records, additions in order of their estimated gain, and random edits.

use super::grow::{Sampled, grow};
use super::survey::{Addition, NEW_NODE, NEW_PREDICATE, Sharing, survey};
use crate::bitset::BitSet;
use crate::graph::{NodeId, RelationId};
use crate::matcher::Instances;
use crate::pattern::{Link, Node, Pattern, Predicate};
use crate::random::{IndexedRandom, Rng, RngExt, SliceRandom};
use crate::score::Scorer;
use crate::search::{Context, Scored};

const MOST_ADDITIONS: usize = 48;
const MOST_DRAWS: usize = 24;
/// The chance of taking each addition in turn, from the most promising down.
const GREED: f64 = 0.35;
/// The instances that are grown, and how many of them are surveyed: fewer for a large pattern.
const GROWN: usize = 64;
const SURVEYED_TRIPLES: usize = 300;

pub(crate) struct Moves {
    /// Most promising first.
    additions: Vec<Addition>,
    /// The values of some instances.
    sample: Vec<Vec<u32>>,
    /// Patterns that are likely to be better, which are tried first.
    grown: Vec<Pattern>,
}

impl Moves {
    /// The scorer must hold the instances of `current`.
    pub fn new(
        context: &Context<'_>,
        scorer: &Scorer<'_>,
        current: &Scored,
        grows: bool,
        rng: &mut Rng,
        work: &mut u64,
    ) -> Self {
        let (store, instances) = (scorer.store(), scorer.instances());
        let (pattern, size) = (&current.pattern, (instances.len() / 48).clamp(12, GROWN).min(instances.len()));
        let mut rows: Vec<usize> = (0..size)
            .map(|part| rng.random_range(part * instances.len() / size..(part + 1) * instances.len() / size))
            .collect();
        rows.shuffle(rng);
        // Instances that cannot take an addition are lost, and their part of the score with them.
        let each = current.log_factor.max(0.0) / instances.len().max(1) as f64;
        let (used, sharing) = (&BitSet::of(store.len(), instances.covered()), &Sharing::new(pattern, instances, &rows));
        let mut sampled =
            Sampled { store, pattern, instances, rows: &rows, used, sharing, saving: each, price: scorer.price() };
        *work += (instances.covered().len() / 4 + store.len() / 1024) as u64;
        let grown = if grows { grow(context, &sampled, rng, work) } else { Vec::new() };
        let grown = narrowed(context, pattern, instances, &rows).chain(grown).collect();
        sampled.rows = &rows[..(instances.len() / 64).min(SURVEYED_TRIPLES / pattern.len()).clamp(12, 40).min(size)];
        let mut additions = survey(&sampled, !context.fixed_predicates, rng, work);
        let promise = |addition: &Addition| addition.support * (each + addition.saving.max(0.1));
        additions.sort_by(|a, b| promise(b).total_cmp(&promise(a)));
        additions.truncate(MOST_ADDITIONS);
        Self { additions, sample: sampled.rows.iter().map(|&row| instances.values(row).to_vec()).collect(), grown }
    }

    /// A neighbour of `pattern` that is allowed and `wanted`.
    pub fn propose(
        &self,
        context: &Context<'_>,
        pattern: &Pattern,
        wanted: impl Fn(&Pattern) -> bool,
        rng: &mut Rng,
    ) -> Option<Pattern> {
        let fits = |next: &Pattern| next != pattern && context.allows(next) && wanted(next);
        let grown = self.grown.iter().find(|next| rng.random_bool(0.5) && fits(next)).cloned();
        grown.or_else(|| (0..MOST_DRAWS).find_map(|_| self.draw(context, pattern, rng).filter(fits)))
    }

    fn draw(&self, context: &Context<'_>, pattern: &Pattern, rng: &mut Rng) -> Option<Pattern> {
        let most = context.scope.max_triples;
        let instance = self.sample.choose(rng);
        let link = *pattern.links().choose(rng)?;
        let node = link.ends()[rng.random_range(0..2)];
        match rng.random_range(0..20) {
            0..10 => self.add(pattern, most, rng),
            10..12 => self.add(pattern, pattern.len().min(most), rng),
            12..15 => pattern.without(|other| other == link),
            15 => pattern.largest_part(|link| !link.touches(node)),
            16 => match node {
                Node::Constant(_) => pattern.replace_node(node, NEW_NODE),
                Node::Variable(_) => {
                    let value: NodeId = pattern.node_in(node, instance?);
                    let is_common =
                        4 * self.sample.iter().filter(|other| pattern.node_in(node, other) == value).count()
                            >= self.sample.len();
                    pattern.replace_node(node, Node::Constant((is_common && context.may_name(value)).then_some(value)?))
                }
            },
            17 => {
                // Two relation variables that are equal in an instance become one.
                let (other, instance) = (pattern.links().choose(rng)?.predicate, instance?);
                let equal = pattern.relation_in(other, instance) == pattern.relation_in(link.predicate, instance);
                pattern.replace_predicate(
                    link.predicate,
                    Some(other).filter(|other| equal && matches!(other, Predicate::Variable(_)))?,
                )
            }
            _ => match link.predicate {
                Predicate::Variable(_) => {
                    let value: RelationId = pattern.relation_in(link.predicate, instance?);
                    pattern.replace_predicate(link.predicate, Predicate::Constant(value))
                }
                Predicate::Constant(_) if context.fixed_predicates => None,
                Predicate::Constant(_) => {
                    let freed =
                        |&other: &Link| if other == link { Link { predicate: NEW_PREDICATE, ..link } } else { other };
                    Pattern::new(pattern.links().iter().map(freed).collect())
                }
            },
        }
    }

    /// One of the more promising additions. Old links make room for it, until there are no more than `most`.
    fn add(&self, pattern: &Pattern, most: usize, rng: &mut Rng) -> Option<Pattern> {
        let addition = self.additions.iter().find(|_| rng.random_bool(GREED)).or_else(|| self.additions.choose(rng))?;
        let mut links = pattern.links().to_vec();
        while links.len() + addition.links.len() > most {
            // Most often a leaf goes, since cycles are where most bits are saved.
            let is_leaf = |link: Link| {
                link.ends()
                    .iter()
                    .any(|&end| links.iter().chain(&addition.links).filter(|other| other.touches(end)).count() == 1)
            };
            let leaves: Vec<usize> = (0..links.len()).filter(|&i| is_leaf(links[i])).collect();
            let leaf = leaves.choose(rng).copied().filter(|_| rng.random_bool(0.7));
            links.swap_remove(leaf.or_else(|| (!links.is_empty()).then(|| rng.random_range(0..links.len())))?);
        }
        links.extend(&addition.links);
        Pattern::new(links)
    }
}

/// For each variable that mostly has one value, the pattern with that constant.
fn narrowed(
    context: &Context<'_>,
    pattern: &Pattern,
    instances: &Instances,
    rows: &[usize],
) -> impl Iterator<Item = Pattern> {
    // In a long pattern, a variable with few values often marks a choice between parts that all instances have.
    let share = if pattern.len() >= 6 { 0.3 } else { 0.9 };
    let narrow = |column: usize| {
        let values = || rows.iter().map(|&row| instances.values(row)[column]);
        let usual = values()
            .take(6)
            .find(|&value| values().filter(|&other| other == value).count() as f64 >= share * rows.len() as f64)?;
        match (column as u8).checked_sub(pattern.node_variables()) {
            Some(variable) => {
                pattern.replace_predicate(Predicate::Variable(variable), Predicate::Constant(RelationId(usual)))
            }
            None => pattern.replace_node(
                Node::Variable(column as u8),
                Node::Constant(context.may_name(NodeId(usual)).then_some(NodeId(usual))?),
            ),
        }
    };
    (0..pattern.width()).filter_map(narrow).collect::<Vec<_>>().into_iter()
}
