//! A piece of state, with the earlier values of it that queued draws refer to.

use crate::system::OutOfMemory;

#[derive(Default)]
pub struct History<T> {
    past: Vec<T>,
    current: T,
    /// `current` is also the last of `past`.
    is_recorded: bool,
}

impl<T: Clone + PartialEq> History<T> {
    pub fn current(&self) -> &T {
        &self.current
    }

    /// Says whether that changed it.
    pub fn set(&mut self, value: T) -> bool {
        let differs = value != self.current;
        if differs {
            (self.current, self.is_recorded) = (value, false);
        }
        differs
    }

    pub fn reserve(&mut self) -> Result<(), OutOfMemory> {
        Ok(self.past.try_reserve(1)?)
    }

    /// An index that gives the current value until the past is forgotten.
    pub fn record(&mut self) -> usize {
        if !std::mem::replace(&mut self.is_recorded, true) {
            self.past.push(self.current.clone());
        }
        self.past.len() - 1
    }

    pub fn forget_past(&mut self) {
        self.past.clear();
        self.is_recorded = false;
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.past[..])
    }
}

impl<T> std::ops::Index<usize> for History<T> {
    type Output = T;

    fn index(&self, index: usize) -> &T {
        &self.past[index]
    }
}
