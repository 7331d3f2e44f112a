//! Worker threads: started on first need, and started anew in a forked child.
//!
//! The caller offers its work to the workers, does it too, and then withdraws the offers that nobody took. So it
//! never waits for a worker that has not begun. The pool is our own because the usual ones set up process-wide state
//! on first use, which a `fork` can leave half made.

use super::{Mutex, Settings, StandardFloatMode, fork, signals, without_fork};
use std::any::Any;
use std::collections::VecDeque;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Condvar, PoisonError};
use std::time::Duration;

/// The last of a job is nearly done when the caller runs out, and sleeping would cost more than it has left.
const CALLER_PATIENCE: Duration = Duration::from_micros(300);
/// A flush offers its geometry and then its tiles, so a worker stays awake for the gap between them.
const WORKER_PATIENCE: Duration = Duration::from_micros(50);

/// A number of threads to share work between, of which the caller's is one.
#[derive(Clone, Copy, Debug)]
pub struct Workers {
    threads: usize,
}

impl Workers {
    pub fn new(threads: usize) -> Self {
        Self { threads: threads.max(1) }
    }

    pub fn of_process() -> Self {
        Self::new(Settings::of_process().threads)
    }

    pub fn threads(self) -> usize {
        self.threads
    }

    /// Calls `work` on each item, in no set order. Worth it from some tens of microseconds of work.
    pub fn for_each<I: Iterator + Send>(self, items: I, work: impl Fn(I::Item) + Sync) {
        let most = items.size_hint().1.unwrap_or(usize::MAX);
        let items = Mutex::new(items);
        self.run(most, &|_| {
            let next = || items.lock().next();
            std::iter::from_fn(next).for_each(&work);
        });
    }

    /// Calls `work` with 0 on this thread, and with other numbers on up to `most - 1` workers. There may be
    /// none, so any one call must be able to finish the job.
    pub(crate) fn run(self, most: usize, work: Work) {
        let _mode = StandardFloatMode::enter_without_denormals();
        match self.threads.min(most).saturating_sub(1) {
            0 => work(0),
            helpers => Pool::of_process().share(work, helpers, self.threads - 1),
        }
    }
}

type Work<'a> = &'a (dyn Fn(usize) + Sync);

/// One call's work, while workers may join in.
struct Task {
    /// Valid only while a worker counts in `running`.
    work: Work<'static>,
    /// Raised only under the pool's lock, as an offer is taken.
    running: AtomicUsize,
    panic: Mutex<Option<Box<dyn Any + Send>>>,
}

struct Offer {
    task: Arc<Task>,
    number: usize,
}

#[derive(Default)]
struct Pool {
    state: Mutex<PoolState>,
    /// The length of `state.offers`, for workers that are still awake.
    open_offers: AtomicUsize,
    offered: Condvar,
    finished: Condvar,
}

#[derive(Default)]
struct PoolState {
    offers: VecDeque<Offer>,
    /// Threads that were asked for, whether or not the system gave them.
    size: usize,
    sleeping_workers: usize,
    sleeping_callers: usize,
}

impl Pool {
    /// A child leaks its parent's pool, whose threads it does not have and whose lock it cannot trust.
    fn of_process() -> &'static Self {
        static POOL: Mutex<Option<(usize, &'static Pool)>> = Mutex::new(None);
        without_fork(|| {
            let mut known = POOL.lock();
            known.take_if(|(generation, _)| *generation != fork::generation());
            known.get_or_insert_with(|| (fork::generation(), Box::leak(Box::default()))).1
        })
    }

    /// Runs `work` here and on up to `helpers` workers, in a pool of at least `size`.
    fn share(&'static self, work: Work, helpers: usize, size: usize) {
        // SAFETY: a worker calls `work` only while it counts in `running`, and this function does not return or
        // unwind until no offer is left and that count is zero.
        let erased = unsafe { std::mem::transmute::<Work, Work<'static>>(work) };
        let task = Arc::new(Task { work: erased, running: AtomicUsize::new(0), panic: Mutex::new(None) });
        let outcome = catch_unwind(AssertUnwindSafe(|| {
            self.offer(&task, helpers, size);
            work(0);
        }));
        self.withdraw(&task);
        self.wait_for(&task);
        if let Some(panic) = outcome.err().or_else(|| task.panic.lock().take()) {
            resume_unwind(panic);
        }
    }

    fn offer(&'static self, task: &Arc<Task>, helpers: usize, size: usize) {
        let mut state = self.state.lock();
        state.offers.extend((1..=helpers).map(|number| Offer { task: task.clone(), number }));
        self.open_offers.store(state.offers.len(), Ordering::Relaxed);
        let missing = state.size..size;
        state.size = state.size.max(size);
        let sleepers = state.sleeping_workers.min(helpers);
        drop(state);

        (0..sleepers).for_each(|_| self.offered.notify_one());
        if !missing.is_empty() {
            signals::with_only_faults(|| self.start_workers(missing));
        }
    }

    /// Starts as many as the system allows.
    fn start_workers(&'static self, numbers: std::ops::Range<usize>) {
        for number in numbers {
            let builder = std::thread::Builder::new().name(format!("tessera-{number}"));
            if builder.spawn(|| self.serve()).is_err() {
                break;
            }
        }
    }

    fn withdraw(&self, task: &Arc<Task>) {
        let mut state = self.state.lock();
        state.offers.retain(|offer| !Arc::ptr_eq(&offer.task, task));
        self.open_offers.store(state.offers.len(), Ordering::Relaxed);
    }

    fn wait_for(&self, task: &Task) {
        let is_done = || task.running.load(Ordering::Acquire) == 0;
        if yield_until(CALLER_PATIENCE, is_done) {
            return;
        }
        let mut state = self.state.lock();
        state.sleeping_callers += 1;
        state = self.finished.wait_while(state, |_| !is_done()).unwrap_or_else(PoisonError::into_inner);
        state.sleeping_callers -= 1;
    }

    /// The life of a worker.
    fn serve(&self) {
        let _mode = StandardFloatMode::enter_without_denormals();
        loop {
            let Offer { task, number } = self.take_offer();
            if let Err(panic) = catch_unwind(AssertUnwindSafe(|| (task.work)(number))) {
                *task.panic.lock() = Some(panic);
            }
            task.running.fetch_sub(1, Ordering::Release);
            if self.state.lock().sleeping_callers > 0 {
                self.finished.notify_all();
            }
        }
    }

    fn take_offer(&self) -> Offer {
        yield_until(WORKER_PATIENCE, || self.open_offers.load(Ordering::Relaxed) > 0);
        let mut state = self.state.lock();
        loop {
            if let Some(offer) = state.offers.pop_front() {
                offer.task.running.fetch_add(1, Ordering::Relaxed);
                self.open_offers.store(state.offers.len(), Ordering::Relaxed);
                return offer;
            }
            state.sleeping_workers += 1;
            state = self.offered.wait(state).unwrap_or_else(PoisonError::into_inner);
            state.sleeping_workers -= 1;
        }
    }
}

/// Asks the kernel itself, since a preloaded library may have stopped the C library's clocks.
fn real_time() -> Duration {
    let mut now = libc::timespec { tv_sec: 0, tv_nsec: 0 };
    // SAFETY: the call writes one `timespec`.
    let failed = unsafe { libc::syscall(libc::SYS_clock_gettime, libc::CLOCK_MONOTONIC, &raw mut now) } != 0;
    assert!(!failed, "Linux has a monotonic clock");
    Duration::new(now.tv_sec as u64, now.tv_nsec as u32)
}

/// Gives the CPU to whoever wants it until `condition` holds, and says whether it came to within `patience`.
fn yield_until(patience: Duration, condition: impl Fn() -> bool) -> bool {
    let start = real_time();
    while !condition() && real_time() - start < patience {
        std::thread::yield_now();
    }
    condition()
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::sync::Barrier;

    #[test]
    fn callers_on_several_threads_each_get_every_item_done_once() {
        let count_visits = |threads| {
            for _ in 0..200 {
                let mut visits = [0; 50];
                Workers::new(threads).for_each(visits.iter_mut(), |count| *count += 1);
                assert_eq!(visits, [1; 50]);
            }
        };
        std::thread::scope(|scope| {
            for threads in 1..5 {
                scope.spawn(move || count_visits(threads));
            }
        });
    }

    #[test]
    fn a_workers_panic_reaches_the_caller_and_leaves_the_pool_usable() {
        for _ in 0..2 {
            let both_have_begun = Barrier::new(2);
            let work = |number| {
                both_have_begun.wait();
                assert_eq!(number, 0, "this is the panic that the test expects");
            };
            assert!(catch_unwind(|| Workers::new(2).run(2, &work)).is_err());
        }
    }
}
