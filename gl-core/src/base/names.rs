//! A name space of objects.

use super::{GlError, GlResult};
use crate::debug::Label;
use std::collections::BTreeMap;

/// A name can be reserved before it has an object. Zero is never given out.
pub struct Names<T> {
    objects: BTreeMap<u32, Option<T>>,
    labels: BTreeMap<u32, Label>,
}

impl<T> Default for Names<T> {
    fn default() -> Self {
        Self { objects: BTreeMap::new(), labels: BTreeMap::new() }
    }
}

impl<T> Names<T> {
    pub fn get(&self, name: u32) -> Option<&T> {
        self.objects.get(&name)?.as_ref()
    }

    pub fn get_mut(&mut self, name: u32) -> Option<&mut T> {
        self.objects.get_mut(&name)?.as_mut()
    }

    pub fn get_or_insert_with(&mut self, name: u32, create: impl FnOnce() -> T) -> &mut T {
        self.objects.entry(name).or_default().get_or_insert_with(create)
    }

    /// The object to bind, which is made if this is the name's first use.
    pub fn share(&mut self, name: u32, create: impl FnOnce() -> T) -> GlResult<T>
    where
        T: Clone,
    {
        match self.get(name) {
            Some(object) => Ok(object.clone()),
            None => super::make_room(0).map(|()| self.get_or_insert_with(name, create).clone()),
        }
    }

    pub fn values_mut(&mut self) -> impl Iterator<Item = &mut T> {
        self.objects.values_mut().flatten()
    }

    /// Like [`Self::generate`], and each name gets its object at once.
    pub fn create(&mut self, names: &mut [u32], create: impl Fn(u32) -> T) -> GlResult {
        self.generate(names)?;
        for &name in names.iter() {
            super::make_room(0)?;
            self.get_or_insert_with(name, || create(name));
        }
        Ok(())
    }

    pub fn is_reserved(&self, name: u32) -> bool {
        self.objects.contains_key(&name)
    }

    /// Takes the object out, and leaves its name reserved.
    pub fn take(&mut self, name: u32) -> Option<T> {
        self.objects.get_mut(&name)?.take()
    }

    pub fn remove(&mut self, name: u32) -> Option<T> {
        self.labels.remove(&name);
        self.objects.remove(&name)?
    }

    /// `name` must be reserved.
    pub fn label(&mut self, name: u32) -> &mut Label {
        self.labels.entry(name).or_default()
    }

    /// `None` unless `name` has an object.
    pub fn object_label(&mut self, name: u32) -> Option<&mut Label> {
        self.get(name).is_some().then(|| self.label(name))
    }

    /// Fills `names` with unused names, and reserves them.
    pub fn generate(&mut self, names: &mut [u32]) -> GlResult {
        super::make_room(names.len().saturating_mul(4 * size_of::<(u32, Option<T>)>()))?;
        let highest = self.objects.last_key_value().map_or(0, |(name, _)| *name);
        let mut candidates = (highest..=u32::MAX).chain(1..highest);
        for name in names {
            *name = candidates
                .find(|&name| name != 0 && !self.is_reserved(name))
                .ok_or(GlError::OUT_OF_MEMORY)?;
            self.objects.insert(*name, None);
        }
        Ok(())
    }
}
