//! Process-wide tables of handles, which stay usable in a forked child.

use gl_core::raster::system::{Mutex, without_fork};
use std::collections::BTreeMap;
use std::sync::atomic::{AtomicUsize, Ordering};

/// A number that no other handle has had. Handles are never addresses, so a stale one is simply unknown.
pub fn new_handle() -> usize {
    static NEXT: AtomicUsize = AtomicUsize::new(0x1000);
    NEXT.fetch_add(16, Ordering::Relaxed)
}

/// Values leave as clones or by value, so none is dropped, and no server is awaited, under the lock.
pub struct Table<K, V>(Mutex<BTreeMap<K, V>>);

impl<K: Ord + Copy, V: Clone> Table<K, V> {
    pub const fn new() -> Self {
        Self(Mutex::new(BTreeMap::new()))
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
        without_fork(|| action(&mut self.0.lock()))
    }
}
