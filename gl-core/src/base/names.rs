//! A name space of objects.

use super::{GlError, GlResult};
use std::collections::BTreeMap;

/// A name can be reserved before it has an object. Zero is never given out.
pub struct Names<T>(BTreeMap<u32, Option<T>>);

impl<T> Default for Names<T> {
    fn default() -> Self {
        Self(BTreeMap::new())
    }
}

impl<T> Names<T> {
    pub fn get(&self, name: u32) -> Option<&T> {
        self.0.get(&name)?.as_ref()
    }

    pub fn get_or_insert_with(&mut self, name: u32, create: impl FnOnce() -> T) -> &mut T {
        self.0.entry(name).or_default().get_or_insert_with(create)
    }

    pub fn is_reserved(&self, name: u32) -> bool {
        self.0.contains_key(&name)
    }

    /// Takes the object out, and leaves its name reserved.
    pub fn take(&mut self, name: u32) -> Option<T> {
        self.0.get_mut(&name)?.take()
    }

    pub fn remove(&mut self, name: u32) -> Option<T> {
        self.0.remove(&name)?
    }

    /// Fills `names` with unused names, and reserves them.
    pub fn generate(&mut self, names: &mut [u32]) -> GlResult {
        let highest = self.0.last_key_value().map_or(0, |(name, _)| *name);
        let mut candidates = (highest..=u32::MAX).chain(1..highest);
        for name in names {
            *name = candidates
                .find(|&name| name != 0 && !self.is_reserved(name))
                .ok_or(GlError::OUT_OF_MEMORY)?;
            self.0.insert(*name, None);
        }
        Ok(())
    }
}
