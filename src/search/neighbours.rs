//! Climbs from the first row until no pattern that is one added or dropped triple away beats it.
//!
//! Refining every neighbour would take too long, so they are sifted in steps that cost ever more. A sample of the row's
//! instances shows which triples can be added at all, and a probe how many instances each neighbour can have. Those
//! with enough take over the row's instances, which gives a score that refining can lift only by what the changed triple
//! leaves to choose. The climb moves to a neighbour that is better as it is, and at the top refines all that still could be.

use super::additions::additions;
use super::context::Context;
use super::finalists::{Finalist, Request, Treatment};
use super::findings::Spent;
use super::guided::{most_instances, steering_budget, steering_score};
use super::plain::plainer;
use super::scored::Scored;
use super::tuning::neighbours::{CHOICE_BITS, LEAST_GAIN, NO_CHOICE_BITS, PROBED_CANDIDATES};
use crate::graph::{Direction, Store};
use crate::matcher::{Budget, Instances, Parent, fewest_candidates};
use crate::pattern::{Child, Node, Pattern, Predicate};
use crate::score::{Scorer, Scorers, in_order};
use crate::sort::Arrange;
use foldhash::HashSet;

/// What came of a climb.
#[derive(Default)]
pub(super) struct Climbed {
    /// The patterns that were refined and may be listed, best first.
    pub finalists: Vec<Finalist>,
    /// Whether it is known that no neighbour beats the best of them.
    pub is_complete: bool,
    pub spent: Spent,
}

pub(super) fn climb(context: &Context<'_>, scorers: &Scorers<'_>, start: &Pattern) -> Climbed {
    let mut climb = Climb { context, scorers, refined: HashSet::default(), climbed: Climbed::default() };
    if context.is_large() || context.must_stop() {
        return climb.climbed;
    }
    context.show_stage("Checking");
    let mut position = Position::picked(context, &mut scorers.lend(), start);
    let mut best: Option<Position> = None;
    while !context.must_stop() {
        let hopefuls = climb.hopefuls(&position);
        if let Some(better) = surely_better(&position, &hopefuls) {
            position = position.child(context, &mut scorers.lend(), &better.child);
            continue;
        }
        let patterns = hopefuls.iter().map(|hopeful| &hopeful.child.pattern);
        let refined = climb.refine([&position.scored.pattern].into_iter().chain(patterns));
        best = best.into_iter().chain(refined).min_by(|a, b| a.scored.order(&b.scored));
        match &best {
            Some(best) if !position.stands_for(&best.scored) => position = best.clone(),
            _ => {
                climb.climbed.is_complete = !context.must_stop();
                break;
            }
        }
    }
    climb.climbed.finalists.arrange_by(|a, b| a.scored.order(&b.scored));
    climb.climbed
}

/// A pattern with some choice of its instances, and their score.
#[derive(Clone)]
struct Position {
    scored: Scored,
    instances: Instances,
}

impl Position {
    fn picked(context: &Context<'_>, scorer: &mut Scorer<'_>, pattern: &Pattern) -> Self {
        scorer.pick(pattern, &steering_budget(context, scorer));
        Self::weighed(scorer, pattern)
    }

    fn child(&self, context: &Context<'_>, scorer: &mut Scorer<'_>, child: &Child) -> Self {
        scorer.pick_after(self.as_parent(), child, &steering_budget(context, scorer));
        Self::weighed(scorer, &child.pattern)
    }

    fn weighed(scorer: &mut Scorer<'_>, pattern: &Pattern) -> Self {
        let scored = Scored { pattern: pattern.clone(), log_factor: scorer.weigh(pattern).log_factor };
        Self { scored, instances: scorer.instances().clone() }
    }

    fn as_parent(&self) -> Parent<'_> {
        Parent { pattern: &self.scored.pattern, instances: &self.instances }
    }

    /// The score that a neighbour must be able to reach.
    fn to_beat(&self) -> f64 {
        self.scored.log_factor + LEAST_GAIN * self.scored.log_factor.abs()
    }

    /// Whether what was learned of the neighbours here also holds for a refined pattern.
    fn stands_for(&self, refined: &Scored) -> bool {
        let difference = (refined.log_factor - self.scored.log_factor).abs();
        refined.pattern == self.scored.pattern && difference <= LEAST_GAIN * refined.log_factor.abs()
    }
}

/// A neighbour, and the most bits that the change can bring to one instance.
struct Neighbour {
    child: Child,
    most_saving: f64,
}

/// A neighbour that refining might lift above its parent, with the score that it has before.
struct Hopeful {
    child: Child,
    log_factor: f64,
}

/// The best that gains enough as it is, even after paying for its relation variables.
fn surely_better<'h>(position: &Position, hopefuls: &'h [Hopeful]) -> Option<&'h Hopeful> {
    let steering = |hopeful: &Hopeful| steering_score(&hopeful.child.pattern, hopeful.log_factor);
    let least = steering_score(&position.scored.pattern, position.to_beat());
    let better = hopefuls.iter().filter(|hopeful| hopeful.log_factor > position.to_beat() && steering(hopeful) > least);
    better.max_by(|a, b| steering(a).total_cmp(&steering(b)))
}

struct Climb<'a, 's> {
    context: &'a Context<'a>,
    scorers: &'a Scorers<'s>,
    refined: HashSet<Pattern>,
    climbed: Climbed,
}

impl Climb<'_, '_> {
    /// The neighbours that may be listed, could have enough instances, and have not been refined.
    fn neighbours(&self, position: &Position) -> Vec<Neighbour> {
        let Parent { pattern, instances } = position.as_parent();
        let saving = position.scored.log_factor / instances.len().max(1) as f64;
        let mut neighbours = Vec::new();
        for &link in pattern.links() {
            let child = pattern.child_without(|other| other == link);
            neighbours.extend(child.map(|child| Neighbour { child, most_saving: CHOICE_BITS }));
        }
        for addition in additions(self.context, self.scorers.base(), position.as_parent()) {
            let most_saving = addition.most_saving;
            if addition.most_instances * (saving + most_saving) > position.to_beat() {
                neighbours.extend(pattern.child_with(&[addition.link]).map(|child| Neighbour { child, most_saving }));
            }
        }
        let mut seen = self.refined.clone();
        neighbours.retain(|Neighbour { child, .. }| {
            self.context.allows(&child.pattern)
                && self.context.lists(&child.pattern)
                && seen.insert(child.pattern.clone())
        });
        neighbours
    }

    fn hopefuls(&mut self, position: &Position) -> Vec<Hopeful> {
        let neighbours = self.neighbours(position);
        let scored = in_order(&neighbours, self.scorers.store(), |neighbour| self.score(position, neighbour));
        self.climbed.spent.run.patterns_scored += scored.len() as u64;
        let is_hopeful = |(_, ceiling): &(Hopeful, f64)| *ceiling > position.to_beat();
        scored.into_iter().filter(is_hopeful).map(|(hopeful, _)| hopeful).collect()
    }

    /// Also the most that refining is expected to make of it. `None` if it has too few instances, or is not plain.
    fn score(&self, position: &Position, Neighbour { child, most_saving }: &Neighbour) -> Option<(Hopeful, f64)> {
        if self.context.must_stop() {
            return None;
        }
        let mut scorer = self.scorers.lend();
        let budget = steering_budget(self.context, &scorer);
        let saving = position.scored.log_factor / position.instances.len().max(1) as f64 + most_saving;
        let thinning = fewest_candidates(&child.pattern, scorer.store()) / PROBED_CANDIDATES;
        if thinning > 1 {
            scorer.pick(&child.pattern, &Budget { thinning, ..budget });
            if most_instances(scorer.instances().len(), thinning) * saving < position.to_beat() {
                return None;
            }
        }
        scorer.pick_after(position.as_parent(), child, &budget);
        if plainer(self.context, &child.pattern, scorer.instances()).is_some() {
            return None;
        }
        let log_factor = scorer.weigh(&child.pattern).log_factor;
        let lift = if adds_a_choice(child, scorer.store()) { CHOICE_BITS } else { NO_CHOICE_BITS };
        Some((Hopeful { child: child.clone(), log_factor }, log_factor + lift * scorer.instances().len() as f64))
    }

    /// Refines those that are new, and returns the best of them that may be listed.
    fn refine<'p>(&mut self, patterns: impl Iterator<Item = &'p Pattern>) -> Option<Position> {
        let patterns: Vec<&Pattern> = patterns.filter(|&pattern| self.refined.insert(pattern.clone())).collect();
        let refined = in_order(&patterns, self.scorers.store(), |pattern| {
            if self.context.must_stop() {
                return None;
            }
            let request = Request::new(pattern, Treatment::Plainest);
            let (finalist, instances) =
                Finalist::with_instances(self.context, &mut self.scorers.lend(), &request, true);
            if finalist.may_be_listed(self.context) { Some((finalist, instances)) } else { None }
        });
        let mut positions = Vec::new();
        for (finalist, instances) in refined {
            positions.push(Position { scored: finalist.scored.clone(), instances });
            self.refined.insert(finalist.scored.pattern.clone());
            self.climbed.finalists.push(finalist);
        }
        positions.into_iter().min_by(|a, b| a.scored.order(&b.scored))
    }
}

/// Whether an instance may have several triples to choose from for the link that is new.
fn adds_a_choice(child: &Child, store: &Store) -> bool {
    let Some(place) = child.origins.iter().position(Option::is_none) else { return false };
    let links = child.pattern.links();
    let Predicate::Constant(relation) = links[place].predicate else { return true };
    let is_new =
        |end: Node| matches!(end, Node::Variable(_)) && links.iter().filter(|link| link.touches(end)).count() == 1;
    match links[place].ends().map(is_new) {
        [false, true] => store.fan_out(relation, Direction::Out) > 1.0,
        [true, false] => store.fan_out(relation, Direction::In) > 1.0,
        _ => false,
    }
}
