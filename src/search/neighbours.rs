//! Climbs from the first row until no pattern that is one added or dropped triple away beats it.
//!
//! Refining every neighbour would take too long, so they are sifted in steps that cost ever more. A sample of the row's
//! instances shows which triples can be added at all. Each neighbour that could have enough instances takes over the
//! row's refined ones, which gives a score that refining it can lift only by what the changed triple leaves to choose.
//! Those that could still win are refined.

use super::additions::additions;
use super::context::Context;
use super::finalists::{Batch, Finalist, Request, Treatment};
use super::findings::Spent;
use super::guided::steering_budget;
use super::plain::plainer;
use super::scored::Scored;
use super::tuning::neighbours::{BATCH, CHOICE_BITS, LEAST_GAIN, NO_CHOICE_BITS, SUPPORT_MARGIN};
use crate::graph::{Direction, Store};
use crate::matcher::Parent;
use crate::pattern::{Child, Pattern, Predicate};
use crate::score::{Scorers, in_order};
use crate::sort::Arrange;
use foldhash::HashSet;

/// The neighbours that were refined on the way up from `first`. Notes in `spent` whether the climb reached its end.
pub(super) fn climb(
    context: &Context<'_>,
    scorers: &Scorers<'_>,
    first: &Finalist,
    spent: &mut Spent,
) -> Vec<Finalist> {
    context.show_stage("Checking");
    let mut refined: Vec<Finalist> = Vec::new();
    let mut tried: HashSet<Pattern> = HashSet::from_iter([first.scored.pattern.clone()]);
    let mut summit: Option<usize> = None;
    loop {
        let row = summit.map_or(first, |place| &refined[place]);
        let Some(instances) = row.instances.as_ref().filter(|_| !context.must_stop()) else {
            spent.run.neighbours_complete = Some(false);
            return refined;
        };
        let parent = Parent { pattern: &row.scored.pattern, instances };
        let score = row.scored.log_factor;
        let mut hopefuls = hopefuls(context, scorers, parent, score, spent);
        hopefuls.retain(|hopeful| !tried.contains(&hopeful.pattern));

        let earlier = refined.len();
        let mut better = None;
        for batch in hopefuls.chunks(BATCH) {
            tried.extend(batch.iter().map(|hopeful| hopeful.pattern.clone()));
            let requests: Vec<Request> =
                batch.iter().map(|hopeful| Request::new(&hopeful.pattern, Treatment::Plainest)).collect();
            let finalists = Batch { requests: &requests, is_first: false, needs_covers: true }.refine(context, scorers);
            refined.extend(finalists.into_iter().filter(|finalist| finalist.may_be_listed(context)));
            refined[earlier..].arrange_by(|a, b| a.scored.order(&b.scored));
            if refined.get(earlier).is_some_and(|best| best.scored.log_factor > score) {
                better = Some(earlier);
                break;
            }
        }
        if better.is_none() {
            spent.run.neighbours_complete = Some(!context.must_stop());
            return refined;
        }
        summit = better;
    }
}

/// The neighbours that refining might lift above `score`, each with the most that it is expected to reach. Best first.
fn hopefuls(
    context: &Context<'_>,
    scorers: &Scorers<'_>,
    parent: Parent<'_>,
    score: f64,
    spent: &mut Spent,
) -> Vec<Scored> {
    let store = scorers.store();
    let least = (1.0 + LEAST_GAIN) * score;
    let saving = score / parent.instances.len().max(1) as f64;
    let mut children: Vec<Child> = Vec::new();
    for &link in parent.pattern.links() {
        children.extend(parent.pattern.child_without(|other| other == link));
    }
    for addition in additions(context, scorers.base(), parent) {
        let most_instances = (SUPPORT_MARGIN * addition.support).min(1.0) * parent.instances.len() as f64;
        if most_instances * (saving + addition.most_saving) > least {
            children.extend(parent.pattern.child_with(&[addition.link]));
        }
    }
    let mut seen = HashSet::default();
    children.retain(|child| {
        context.allows(&child.pattern) && context.lists(&child.pattern) && seen.insert(child.pattern.clone())
    });
    spent.run.patterns_scored += children.len() as u64;

    let mut hopefuls = in_order(&children, store, |child| {
        if context.must_stop() {
            return None;
        }
        let mut scorer = scorers.lend();
        let budget = steering_budget(context, &scorer);
        scorer.pick_after(parent, child, &budget);
        if plainer(context, &child.pattern, scorer.instances()).is_some() {
            return None;
        }
        let lift = if adds_a_choice(child, store) { CHOICE_BITS } else { NO_CHOICE_BITS };
        let log_factor = scorer.weigh(&child.pattern).log_factor + lift * scorer.instances().len() as f64;
        if log_factor > least { Some(Scored { pattern: child.pattern.clone(), log_factor }) } else { None }
    });
    hopefuls.arrange_by(Scored::order);
    hopefuls
}

/// Whether an instance may have several triples to choose from for the link that is new.
fn adds_a_choice(child: &Child, store: &Store) -> bool {
    let Some(place) = child.origins.iter().position(Option::is_none) else { return false };
    let link = child.pattern.links()[place];
    let Predicate::Constant(relation) = link.predicate else { return true };
    let is_new = |end| child.pattern.links().iter().filter(|other| other.touches(end)).count() == 1;
    match link.ends().map(|end| matches!(end, crate::pattern::Node::Variable(_)) && is_new(end)) {
        [false, true] => store.fan_out(relation, Direction::Out) > 1.0,
        [true, false] => store.fan_out(relation, Direction::In) > 1.0,
        _ => false,
    }
}
