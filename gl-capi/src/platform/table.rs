//! Process-wide tables of handles, which stay usable in a forked child.

use std::cell::UnsafeCell;
use std::collections::BTreeMap;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

/// A number that no other handle has had. Handles are never addresses, so a stale one is simply unknown.
pub fn new_handle() -> usize {
    static NEXT: AtomicUsize = AtomicUsize::new(0x1000);
    NEXT.fetch_add(16, Ordering::Relaxed)
}

/// Values leave as clones or by value, so none is dropped, and no server is awaited, under the lock.
pub struct Table<K, V>(UnsafeCell<BTreeMap<K, V>>);

// SAFETY: the map is reached only under `LOCK`.
unsafe impl<K: Send, V: Send> Sync for Table<K, V> {}

impl<K: Ord + Copy, V: Clone> Table<K, V> {
    pub const fn new() -> Self {
        Self(UnsafeCell::new(BTreeMap::new()))
    }

    pub fn get(&self, key: K) -> Option<V> {
        self.with(|map| map.get(&key).cloned())
    }

    /// Returns the value that it replaces.
    pub fn insert(&self, key: K, value: V) -> Option<V> {
        self.with(|map| map.insert(key, value))
    }

    /// Adds `value` unless another thread was first, and returns the one that the table holds.
    pub fn get_or_insert(&self, key: K, value: V) -> V {
        self.with(|map| map.entry(key).or_insert_with(|| value.clone()).clone())
    }

    pub fn remove(&self, key: K) -> Option<V> {
        self.with(|map| map.remove(&key))
    }

    pub fn entries(&self) -> Vec<(K, V)> {
        self.with(|map| map.iter().map(|(key, value)| (*key, value.clone())).collect())
    }

    pub fn remove_where(&self, doomed: impl Fn(K, &V) -> bool) {
        for (key, value) in self.entries() {
            if doomed(key, &value) {
                self.remove(key);
            }
        }
    }

    fn with<T>(&self, action: impl FnOnce(&mut BTreeMap<K, V>) -> T) -> T {
        static WATCHING_FORKS: AtomicBool = AtomicBool::new(false);
        if !WATCHING_FORKS.swap(true, Ordering::AcqRel) {
            // SAFETY: the handlers are never unloaded. Holding the lock across a fork leaves it free on both sides.
            unsafe { libc::pthread_atfork(Some(lock), Some(unlock), Some(unlock)) };
        }
        lock();
        // SAFETY: the lock is held, and the actions above neither unwind nor reach a table.
        let result = action(unsafe { &mut *self.0.get() });
        unlock();
        result
    }
}

static mut LOCK: libc::pthread_mutex_t = libc::PTHREAD_MUTEX_INITIALIZER;

extern "C" fn lock() {
    // SAFETY: the mutex is initialised and never moves.
    unsafe { libc::pthread_mutex_lock(&raw mut LOCK) };
}

extern "C" fn unlock() {
    // SAFETY: each call follows this thread's `lock`.
    unsafe { libc::pthread_mutex_unlock(&raw mut LOCK) };
}
