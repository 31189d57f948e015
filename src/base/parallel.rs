//! Work on all threads, through one copy of rayon's machinery.
//!
//! Each use of a parallel iterator or of `rayon::join` is compiled anew for its closure, which adds up to much of the
//! build time. These functions pass the closure as a trait object instead. That costs one indirect call for each
//! piece, so they are for pieces that take microseconds or more.

use rayon::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuildError, ThreadPoolBuilder};
use std::cell::Cell;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};

/// The stack of each thread. Parsers recurse as deep as a file nests, and this is enough for all that is let through.
pub(crate) const STACK_BYTES: usize = 64 << 20;

thread_local! {
    static HAS_DEEP_STACK: Cell<bool> = const { Cell::new(false) };
}

/// A panic while the lock was held reaches the caller anyway, so the poison says nothing more.
pub(crate) fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// What a mutex holds, once no thread shares it.
pub(crate) fn unwrapped<T>(mutex: Mutex<T>) -> T {
    mutex.into_inner().unwrap_or_else(PoisonError::into_inner)
}

/// With 0, a thread for each core.
pub(crate) fn deep_pool(threads: usize) -> Result<ThreadPool, ThreadPoolBuildError> {
    let builder = ThreadPoolBuilder::new().num_threads(threads).stack_size(STACK_BYTES);
    builder.start_handler(|_| HAS_DEEP_STACK.set(true)).build()
}

/// Runs `work` on no more than `threads` threads. The allocator keeps memory for each thread that has had a part in
/// some work, so taking turns among many would bound nothing.
pub(crate) fn on_at_most<T: Send>(threads: usize, work: impl FnOnce() -> T + Send) -> T {
    on_pool(threads, threads < rayon::current_num_threads(), work)
}

/// The same, and with stacks that are deep enough for a parser, whatever thread calls it.
pub(crate) fn parse_on_at_most<T: Send>(threads: usize, work: impl FnOnce() -> T + Send) -> T {
    on_pool(threads, threads < rayon::current_num_threads() || !HAS_DEEP_STACK.get(), work)
}

fn on_pool<T: Send>(threads: usize, needs_own_pool: bool, work: impl FnOnce() -> T + Send) -> T {
    let (mut work, mut result) = (Some(work), None);
    run_on_pool(threads, needs_own_pool, &mut || result = work.take().map(|work| work()));
    result.expect("the work is run")
}

fn run_on_pool(threads: usize, needs_own_pool: bool, work: &mut (dyn FnMut() + Send)) {
    if !needs_own_pool {
        return work();
    }
    match deep_pool(threads.min(rayon::current_num_threads())) {
        Ok(pool) => pool.install(work),
        Err(_) => work(),
    }
}

/// Calls `work` with each of `0..count`.
pub(crate) fn for_each(count: usize, work: &(dyn Fn(usize) + Sync)) {
    (0..count).into_par_iter().with_max_len(1).for_each(work);
}

/// The `workers` call `work` with each of `0..count`, and begin those in their order, while `goes_on` says so. Whatever
/// is begun is finished, so the numbers that were worked on have no gap.
pub(crate) fn in_turn(
    workers: usize,
    count: usize,
    goes_on: &(dyn Fn() -> bool + Sync),
    work: &(dyn Fn(usize) + Sync),
) {
    let next = AtomicUsize::new(0);
    for_each(workers.min(rayon::current_num_threads()).min(count), &|_| {
        while goes_on() {
            let place = next.fetch_add(1, Ordering::Relaxed);
            if place >= count {
                break;
            }
            work(place);
        }
    });
}

/// A place for the result of each piece of work, which any thread may fill.
pub(crate) struct Results<T>(Vec<Mutex<Option<T>>>);

impl<T> Results<T> {
    pub fn new(count: usize) -> Self {
        let mut places = Vec::with_capacity(count);
        for _ in 0..count {
            places.push(Mutex::new(None));
        }
        Self(places)
    }

    pub fn set(&self, place: usize, result: T) {
        *locked(&self.0[place]) = Some(result);
    }

    /// Those that were set, in the order of their places.
    pub fn into_vec(self) -> Vec<T> {
        let mut results = Vec::with_capacity(self.0.len());
        for place in self.0 {
            if let Some(result) = unwrapped(place) {
                results.push(result);
            }
        }
        results
    }
}

/// The results of `work` for each of `0..count`, in that order.
pub(crate) fn map_range<T: Send>(count: usize, work: impl Fn(usize) -> T + Sync) -> Vec<T> {
    let results = Results::new(count);
    for_each(count, &|place| results.set(place, work(place)));
    results.into_vec()
}

/// The results of `work` for each item, in their order.
pub(crate) fn map<'a, I: Sync, T: Send>(items: &'a [I], work: impl Fn(&'a I) -> T + Sync) -> Vec<T> {
    map_range(items.len(), |place| work(&items[place]))
}

/// All that `work` gives for each of `0..count`, in that order. It is for very many small pieces, and hands them to the
/// threads in stretches.
pub(crate) fn flat_map_range<T: Send, Many: IntoIterator<Item = T>>(
    count: usize,
    work: impl Fn(usize) -> Many + Sync,
) -> Vec<T> {
    /// Enough that a stretch of slow pieces does not leave the other threads idle.
    const STRETCHES_PER_THREAD: usize = 256;
    let length = count.div_ceil(STRETCHES_PER_THREAD * rayon::current_num_threads()).max(1);
    let stretches = map_range(count.div_ceil(length), |stretch| {
        let mut results = Vec::new();
        for place in stretch * length..count.min((stretch + 1) * length) {
            results.extend(work(place));
        }
        results
    });
    concatenated(stretches)
}

fn concatenated<T>(stretches: Vec<Vec<T>>) -> Vec<T> {
    let mut all = Vec::with_capacity(stretches.iter().map(Vec::len).sum());
    for mut stretch in stretches {
        all.append(&mut stretch);
    }
    all
}

/// The same for each item.
pub(crate) fn flat_map<'a, I: Sync, T: Send, Many: IntoIterator<Item = T>>(
    items: &'a [I],
    work: impl Fn(&'a I) -> Many + Sync,
) -> Vec<T> {
    flat_map_range(items.len(), |place| work(&items[place]))
}

/// Lets `work` change each item.
pub(crate) fn change_each<I: Send>(items: &mut [I], work: impl Fn(&mut I) + Sync) {
    let items: Vec<Mutex<&mut I>> = items.iter_mut().map(Mutex::new).collect();
    for_each(items.len(), &|place| work(&mut locked(&items[place])));
}

/// The results of two pieces of work, which may run side by side.
pub(crate) fn join<A: Send, B: Send>(first: impl FnOnce() -> A + Send, second: impl FnOnce() -> B + Send) -> (A, B) {
    let (mut first, mut second) = (Some(first), Some(second));
    let (mut first_result, mut second_result) = (None, None);
    run_both(&mut || first_result = first.take().map(|work| work()), &mut || {
        second_result = second.take().map(|work| work())
    });
    first_result.zip(second_result).expect("rayon runs both")
}

fn run_both(first: &mut (dyn FnMut() + Send), second: &mut (dyn FnMut() + Send)) {
    rayon::join(first, second);
}
