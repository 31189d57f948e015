//! Heavy pieces of work on a store, shared among threads.

use crate::graph::Store;
use rayon::prelude::*;
use std::sync::atomic::{AtomicUsize, Ordering};

/// A piece may need scratch space in proportion to the store. Together the pieces in hand work on at most this many
/// triples, though never on fewer than two copies, so that more cores do not need more memory than the graph.
const MOST_TRIPLES_IN_HAND: usize = 200_000_000;

fn most_workers(store: &Store) -> usize {
    (MOST_TRIPLES_IN_HAND / store.len().max(1)).max(2)
}

/// Runs `work` on no more threads than may have a piece in hand. The allocator keeps memory for each thread that has
/// had one, so taking turns among many would undo the bound.
pub(crate) fn on_few_threads<T: Send>(store: &Store, work: impl FnOnce() -> T + Send) -> T {
    let few = rayon::ThreadPoolBuilder::new().num_threads(most_workers(store));
    match (most_workers(store) < rayon::current_num_threads()).then(|| few.build()) {
        Some(Ok(pool)) => pool.install(work),
        _ => work(),
    }
}

/// Maps `items`, and starts on them in their order: the long ones should come first, or those that matter most.
pub(crate) fn in_order<I: Sync, T: Send>(items: &[I], store: &Store, work: impl Fn(&I) -> T + Sync) -> Vec<T> {
    let workers = most_workers(store).min(rayon::current_num_threads()).min(items.len());
    let next = AtomicUsize::new(0);
    let take_all = |_| {
        let places = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
        places.map_while(|place| Some((place, work(items.get(place)?)))).collect::<Vec<_>>()
    };
    let mut done: Vec<(usize, T)> = (0..workers).into_par_iter().with_max_len(1).flat_map_iter(take_all).collect();
    done.sort_unstable_by_key(|&(place, _)| place);
    done.into_iter().map(|(_, result)| result).collect()
}
