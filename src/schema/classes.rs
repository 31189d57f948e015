//! Counts the classes of a graph, within limits.
//!
//! Where nodes have many classes, the whole model has about the square of the graph's size. A model that is too large
//! first has its lists of kinds cut to their commonest, and then loses its smallest classes. No count is ever estimated.

use super::hierarchy::Hierarchy;
use super::kinds::{ClassId, Kinds};
use super::profile::Profiler;
use super::roles::best_known;
use super::subclasses::{Inherited, inherited};
use super::tuning::{FREE_STEPS, MOST_ENTRIES, MOST_KINDS, STEPS_PER_TRIPLE};
use crate::base::observer::{Observer, Progress};
use crate::base::parallel::{self, Results, locked};
use crate::base::sort::Arrange;
use crate::base::term::to_ntriples;
use crate::rdf::graph::{Direction, Graph, NodeId};
use crate::report::result::{Class, LeftOut};
use std::ops::AddAssign;
use std::sync::Mutex;

#[derive(Clone, Copy, Default)]
struct Cost {
    /// The classes, properties, kinds and targets that the result gains.
    entries: usize,
    steps: usize,
}

impl AddAssign for Cost {
    fn add_assign(&mut self, more: Self) {
        self.entries += more.entries;
        self.steps += more.steps;
    }
}

struct Counted {
    id: ClassId,
    class: Class,
    steps: usize,
}

impl Counted {
    fn cost(&self) -> Cost {
        let lists = self.class.all_properties().map(|it| 1 + it.kinds.len() + it.targets.len() + it.list_items.len());
        Cost { entries: 1 + self.class.incoming.len() + lists.sum::<usize>(), steps: self.steps }
    }
}

fn total_cost(counted: &[Counted]) -> Cost {
    let mut cost = Cost::default();
    for class in counted {
        cost += class.cost();
    }
    cost
}

pub(crate) struct ClassCounter<'a> {
    pub graph: &'a Graph,
    pub kinds: &'a Kinds<'a>,
    pub profiler: &'a Profiler<'a>,
    pub observer: &'a dyn Observer,
}

impl ClassCounter<'_> {
    /// The classes and groups, the largest first. No limit is for the classes that are `wanted`, and every group is listed.
    pub fn count(&self, wanted: &[NodeId]) -> (Vec<Class>, LeftOut) {
        let (mut asked_for, mut groups, mut others) = (Vec::new(), Vec::new(), Vec::new());
        for (id, extent) in self.kinds.extents() {
            match extent.term {
                Some(term) if wanted.contains(&term) => asked_for.push(id),
                Some(_) => others.push(id),
                None => groups.push(id),
            }
        }
        let queue = [&groups[..], &others].concat();
        let mut counted = Vec::new();
        self.add_affordable(&mut counted, &queue, usize::MAX);
        if total_cost(&counted).entries > MOST_ENTRIES {
            for Counted { class, .. } in &mut counted {
                class.cut_lists(MOST_KINDS);
            }
            self.add_affordable(&mut counted, &queue, MOST_KINDS);
        }
        let unreached = &queue[counted.len()..];
        let late_groups = &groups[counted.len().min(groups.len())..];
        let unlisted = &unreached[late_groups.len()..];
        counted.extend(parallel::map(late_groups, |&id| self.class(id, MOST_KINDS)));
        counted.extend(parallel::map(&asked_for, |&id| self.class(id, usize::MAX)));
        counted.arrange_by_key(|it| it.id);

        let is_cut = counted.iter().flat_map(|it| it.class.all_properties()).any(|it| it.is_cut_at(MOST_KINDS));
        let left_out = LeftOut {
            classes: unlisted.len() as u64,
            largest: unlisted.first().map_or(0, |&id| self.kinds.extent(id).members.len() as u64),
            most_kinds: if is_cut { Some(MOST_KINDS as u64) } else { None },
        };
        let (ids, mut classes): (Vec<ClassId>, Vec<Class>) = counted.into_iter().map(|it| (it.id, it.class)).unzip();
        Hierarchy::new(self.graph, self.kinds, &ids).arrange(&mut classes);
        (classes, left_out)
    }

    fn is_too_much(&self, cost: Cost) -> bool {
        cost.entries > MOST_ENTRIES || cost.steps > FREE_STEPS + STEPS_PER_TRIPLE * self.graph.store().len()
    }

    /// Counts the next of `ids`, up to and with the one that passes a limit.
    ///
    /// The threads take them in order, and stop once those that are done have passed a limit. So they count all that
    /// are needed, and the few beyond are dropped: the result does not depend on which thread was quicker.
    fn add_affordable(&self, counted: &mut Vec<Counted>, ids: &[ClassId], most_kinds: usize) {
        let (first, mut cost) = (counted.len(), total_cost(counted));
        let (spent, done) = (Mutex::new(cost), Results::new(ids.len() - first));
        let goes_on = || !self.is_too_much(*locked(&spent)) && !self.observer.interrupted();
        parallel::in_turn(usize::MAX, ids.len() - first, &goes_on, &|turn| {
            let place = first + turn;
            let fraction = Some(place as f64 / ids.len() as f64);
            self.observer.progress(&Progress { stage: "Counting", fraction, detail: "classes" });
            let class = self.class(ids[place], most_kinds);
            *locked(&spent) += class.cost();
            done.set(turn, class);
        });

        for class in done.into_vec() {
            if self.is_too_much(cost) {
                break;
            }
            cost += class.cost();
            counted.push(class);
        }
    }

    fn class(&self, id: ClassId, most_kinds: usize) -> Counted {
        let (store, extent) = (self.graph.store(), self.kinds.extent(id));
        let (counts, own_steps) = self.profiler.counts(&extent.members, most_kinds);
        let (inherited, mut steps) = inherited(self.graph, self.kinds, id);
        let mut class = Class {
            id: id.number(),
            term: extent.term.map(|term| to_ntriples(self.graph.node(term))),
            examples: best_known(self.graph, &extent.members),
            counts,
            incoming: self.profiler.incoming(&extent.members),
            auxiliary: extent.members.iter().all(|&node| self.profiler.lists.is_part(store, node)),
            subclasses: !matches!(inherited, Inherited::None),
            ..Class::default()
        };
        steps += own_steps + extent.members.iter().map(|&node| store.runs(node, Direction::In).count()).sum::<usize>();
        if let Inherited::Nodes(nodes) = inherited {
            let (counts, more_steps) = self.profiler.counts(&nodes, most_kinds);
            class.with_subclasses = Some(counts);
            steps += more_steps;
        }
        Counted { id, class, steps }
    }
}
