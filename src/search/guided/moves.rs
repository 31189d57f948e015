//! The moves from one pattern: additions in order of their estimated gain, and random edits.

use super::survey::{Addition, NEW_NODE, NEW_PREDICATE, survey};
use crate::graph::{NodeId, RelationId};
use crate::pattern::{Link, Node, Pattern, Predicate};
use crate::random::{IndexedRandom, Rng, RngExt};
use crate::score::Scorer;
use crate::search::{Context, Scored};

const MOST_ADDITIONS: usize = 48;
const MOST_DRAWS: usize = 24;
/// The chance of taking each addition in turn, from the most promising down.
const GREED: f64 = 0.35;
/// An addition that this share of the instances can take loses next to none of them.
const NEARLY_ALL: f64 = 0.9;

pub(super) struct Moves {
    /// Most promising first.
    additions: Vec<Addition>,
    /// The values of some instances.
    sample: Vec<Vec<u32>>,
    /// Whether `add_all` is still to be tried.
    fresh: bool,
}

impl Moves {
    /// The scorer must hold the instances of `current`.
    pub fn new(context: &Context<'_>, scorer: &Scorer<'_>, current: &Scored, rng: &mut Rng, work: &mut u64) -> Self {
        let (store, instances) = (scorer.store(), scorer.instances());
        let size = (instances.len() / 64).clamp(12, 40).min(instances.len());
        let stride = instances.len() / size.max(1);
        let rows: Vec<usize> = (0..size).map(|part| part * stride + rng.random_range(0..stride)).collect();
        let mut additions =
            survey(store, &current.pattern, instances, &rows, !context.scope.fixed_predicates, rng, work);
        // Instances that cannot take an addition are lost, and their part of the score with them.
        let each = current.log_factor.max(0.0) / instances.len().max(1) as f64;
        let promise = |addition: &Addition| addition.support * (each + addition.saving.max(0.1));
        additions.sort_by(|a, b| promise(b).total_cmp(&promise(a)));
        additions.truncate(MOST_ADDITIONS);
        Self { additions, sample: rows.iter().map(|&row| instances.values(row).to_vec()).collect(), fresh: true }
    }

    /// A neighbour of `pattern` that is allowed and `wanted`.
    pub fn propose(
        &mut self,
        context: &Context<'_>,
        pattern: &Pattern,
        wanted: impl Fn(&Pattern) -> bool,
        rng: &mut Rng,
    ) -> Option<Pattern> {
        (0..MOST_DRAWS).find_map(|_| {
            self.draw(context, pattern, rng).filter(|next| next != pattern && context.allows(next) && wanted(next))
        })
    }

    fn draw(&mut self, context: &Context<'_>, pattern: &Pattern, rng: &mut Rng) -> Option<Pattern> {
        let most = context.scope.max_triples;
        if std::mem::take(&mut self.fresh) && rng.random_bool(0.5) {
            return self.add_all(pattern, most);
        }
        let instance = self.sample.choose(rng);
        let link = *pattern.links().choose(rng)?;
        let node = link.ends()[rng.random_range(0..2)];
        match rng.random_range(0..20) {
            0..10 => self.add(pattern, most, rng),
            10..12 => self.add(pattern, pattern.len().min(most), rng),
            12..15 => pattern.without(|other| other == link),
            15 => largest_part_without(pattern, node),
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

    /// All gainful additions with a fixed predicate that nearly every instance can take, as far as they fit.
    fn add_all(&self, pattern: &Pattern, most: usize) -> Option<Pattern> {
        let (mut links, mut taken): (Vec<Link>, Vec<Link>) = (pattern.links().to_vec(), Vec::new());
        for (fresh, addition) in (100..).zip(&self.additions) {
            let is_new = addition.links.iter().all(|link| link.predicate != NEW_PREDICATE && !taken.contains(link));
            if is_new
                && addition.support >= NEARLY_ALL
                && addition.saving > 0.0
                && links.len() + addition.links.len() <= most
            {
                let rename = |node: Node| if node == NEW_NODE { Node::Variable(fresh) } else { node };
                links.extend(addition.links.iter().map(|&link| Link {
                    subject: rename(link.subject),
                    object: rename(link.object),
                    ..link
                }));
                taken.extend(&addition.links);
            }
        }
        Pattern::new(links)
    }
}

/// Drops a node, and with it whatever hung from it.
fn largest_part_without(pattern: &Pattern, node: Node) -> Option<Pattern> {
    let mut parts: Vec<Vec<Link>> = Vec::new();
    for &link in pattern.links().iter().filter(|link| !link.touches(node)) {
        let joins =
            |part: &mut Vec<Link>| part.iter().any(|other| other.touches(link.subject) || other.touches(link.object));
        let merged = parts.extract_if(.., joins).flatten().chain([link]).collect();
        parts.push(merged);
    }
    Pattern::new(parts.into_iter().max_by_key(Vec::len)?)
}
