//! The lock that the whole library uses.

use std::sync::{MutexGuard, PoisonError};

/// The standard mutex, without poisoning: a panic stops one GL call, and the next must find its objects usable.
///
/// All of its state is in itself and in the kernel. Locks that park threads in a process-wide table can find that
/// table locked in a forked child.
#[derive(Debug, Default)]
pub struct Mutex<T>(std::sync::Mutex<T>);

impl<T> Mutex<T> {
    pub const fn new(value: T) -> Self {
        Self(std::sync::Mutex::new(value))
    }

    #[inline]
    pub fn lock(&self) -> MutexGuard<'_, T> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn get_mut(&mut self) -> &mut T {
        self.0.get_mut().unwrap_or_else(PoisonError::into_inner)
    }
}
