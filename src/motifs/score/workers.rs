//! Heavy pieces of work on a store, shared among threads.

use super::tuning::{LEAST_SHARED_PIECES, LEAST_WORKERS, MOST_TRIPLES_IN_HAND, SHARING_THREADS};
use crate::base::parallel::{Results, locked};
use crate::rdf::graph::Store;
use std::sync::Mutex;

/// How many pieces may be in hand, if each has the scratch space for scoring `triples` triples.
fn most_workers(triples: usize) -> usize {
    (MOST_TRIPLES_IN_HAND / triples.max(1)).max(LEAST_WORKERS)
}

/// Runs `work` on no more threads than may have a piece in hand.
pub(crate) fn on_few_threads<T: Send>(triples: usize, work: impl FnOnce() -> T + Send) -> T {
    crate::base::parallel::on_at_most(most_workers(triples), work)
}

/// Like `on_few_threads`, for work that only goes through `in_order` to have a piece in hand. So there may be more threads
/// than pieces: they share the matching and the tally of each, and search samples.
pub(crate) fn on_sharing_threads<T: Send>(triples: usize, work: impl FnOnce() -> T + Send) -> T {
    crate::base::parallel::on_at_most(most_workers(triples).max(SHARING_THREADS), work)
}

/// Works on `items`, and starts on them in their order: the long ones should come first, or those that matter most.
/// Returns the results in that order, without those of the items that `work` passed over.
pub(crate) fn in_order<I: Sync, T: Send>(items: &[I], store: &Store, work: impl Fn(&I) -> Option<T> + Sync) -> Vec<T> {
    let results = Results::new(items.len());
    let workers = most_workers(store.len()).max(LEAST_SHARED_PIECES);
    crate::base::parallel::in_turn(workers, items.len(), &|| true, &|place| {
        if let Some(result) = work(&items[place]) {
            results.set(place, result);
        }
    });
    results.into_vec()
}

/// Like `in_order`, for work that changes its item.
pub(crate) fn each_in_order<I: Send, T: Send>(
    items: &mut [I],
    store: &Store,
    work: impl Fn(&mut I) -> Option<T> + Sync,
) -> Vec<T> {
    let items: Vec<Mutex<&mut I>> = items.iter_mut().map(Mutex::new).collect();
    in_order(&items, store, |item| work(&mut locked(item)))
}
