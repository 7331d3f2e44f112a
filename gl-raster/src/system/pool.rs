//! Worker threads: started on first need, deaf to signals, and started anew in a forked child.

use super::{Settings, StandardFloatMode};
use parking_lot::Mutex;
use rayon::{ThreadPool, ThreadPoolBuilder};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicPtr, AtomicUsize, Ordering};
use std::time::{Duration, Instant};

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
    pub(crate) fn run(self, most: usize, work: &(dyn Fn(usize) + Sync)) {
        let work = &|number| {
            let _mode = StandardFloatMode::enter_without_denormals();
            work(number);
        };
        let helpers = self.threads.min(most).saturating_sub(1);
        let Some(pool) = (helpers > 0).then(|| pool(self.threads - 1)).flatten() else { return work(0) };
        let running = AtomicUsize::new(helpers);
        pool.in_place_scope(|scope| {
            for number in 1..=helpers {
                let running = &running;
                scope.spawn(move |_| {
                    work(number);
                    running.fetch_sub(1, Ordering::Release);
                });
            }
            work(0);
            // The last task is nearly done, and sleeping on the scope would cost more than it has left.
            let start = Instant::now();
            while running.load(Ordering::Acquire) > 0 && start.elapsed() < SPIN_LIMIT {
                std::thread::yield_now();
            }
        });
    }
}

const SPIN_LIMIT: Duration = Duration::from_micros(300);

/// Pools by their size. `None` records that no thread could be started.
type Pools = Mutex<Vec<(usize, Option<Arc<ThreadPool>>)>>;

/// Null until first use and after a fork. A child leaks its parent's, whose threads and lock it cannot trust.
static POOLS: AtomicPtr<Pools> = AtomicPtr::new(std::ptr::null_mut());

fn pool(size: usize) -> Option<Arc<ThreadPool>> {
    let mut pools = pools().lock();
    if !pools.iter().any(|(known, _)| *known == size) {
        pools.push((size, start(size)));
    }
    pools.iter().find(|(known, _)| *known == size)?.1.clone()
}

fn pools() -> &'static Pools {
    extern "C" fn forget_in_child() {
        POOLS.store(std::ptr::null_mut(), Ordering::Release);
    }
    static WATCHING_FORKS: AtomicBool = AtomicBool::new(false);
    if !WATCHING_FORKS.swap(true, Ordering::AcqRel) {
        // SAFETY: the handler only stores to an atomic, and the library is never unloaded.
        unsafe { libc::pthread_atfork(None, None, Some(forget_in_child)) };
    }
    if POOLS.load(Ordering::Acquire).is_null() {
        let fresh = Box::into_raw(Box::default());
        let _ = POOLS.compare_exchange(std::ptr::null_mut(), fresh, Ordering::AcqRel, Ordering::Acquire);
    }
    // SAFETY: it was just made non-null, only a fork's one thread resets it, and it is never freed.
    unsafe { &*POOLS.load(Ordering::Acquire) }
}

/// Starts `size` workers, or as many as the system allows.
fn start(size: usize) -> Option<Arc<ThreadPool>> {
    let sizes = std::iter::successors(Some(size), |size| (*size > 1).then_some(size / 2));
    let build = |size| {
        let builder = ThreadPoolBuilder::new().num_threads(size).thread_name(|n| format!("tessera-{n}"));
        builder.build().ok()
    };
    with_signals_blocked(|| sizes.filter_map(build).next()).map(Arc::new)
}

/// New threads inherit the mask, so there is no moment at which they could take the program's signals.
fn with_signals_blocked<T>(action: impl FnOnce() -> T) -> T {
    // SAFETY: a zeroed `sigset_t` is valid, and both calls get pointers to live locals.
    let previous = unsafe {
        let (mut all, mut previous) = std::mem::zeroed();
        libc::sigfillset(&mut all);
        libc::pthread_sigmask(libc::SIG_SETMASK, &all, &mut previous);
        previous
    };
    let result = action();
    // SAFETY: restores the mask that was read above.
    unsafe { libc::pthread_sigmask(libc::SIG_SETMASK, &previous, std::ptr::null_mut()) };
    result
}
