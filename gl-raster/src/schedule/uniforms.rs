//! The current program's uniforms, with the earlier values that queued draws refer to.
//!
//! A draw refers to a list of pages. A change copies only the pages that it touches, and that list.

use crate::shader::{PAGE_WORDS, Page, Uniforms};
use crate::system::OutOfMemory;
use std::ops::Range;

/// The uniforms at one draw.
#[derive(Clone, Default)]
pub struct UniformVersion(Range<usize>);

#[derive(Default)]
pub struct UniformHistory {
    current: Vec<Page>,
    /// For each current page, where the pool has it.
    places: Vec<Option<u32>>,
    /// A version that is equal to `current`.
    recorded: Option<UniformVersion>,
    pool: Vec<Page>,
    /// The pages of each version in turn.
    lists: Vec<u32>,
}

impl UniformHistory {
    /// Starts again with `words` zeros.
    pub fn reset(&mut self, words: usize) -> Result<(), OutOfMemory> {
        let pages = words.div_ceil(PAGE_WORDS);
        self.current.clear();
        self.places.clear();
        self.recorded = None;
        self.current.try_reserve(pages)?;
        self.places.try_reserve(pages)?;
        self.current.resize(pages, [0; PAGE_WORDS]);
        self.places.resize(pages, None);
        Ok(())
    }

    pub fn current(&self) -> &[u32] {
        self.current.as_flattened()
    }

    /// Says whether that changed it.
    #[inline]
    pub fn set(&mut self, index: usize, value: u32) -> bool {
        let stored = &mut self.current.as_flattened_mut()[index];
        let differs = *stored != value;
        if differs {
            *stored = value;
            self.places[index / PAGE_WORDS] = None;
            self.recorded = None;
        }
        differs
    }

    /// A version that gives the current values until the past is forgotten.
    #[inline]
    pub fn record(&mut self) -> Result<UniformVersion, OutOfMemory> {
        if let Some(version) = &self.recorded {
            return Ok(version.clone());
        }
        self.pool.try_reserve(self.current.len())?;
        self.lists.try_reserve(self.current.len())?;
        let start = self.lists.len();
        for (page, place) in self.current.iter().zip(&mut self.places) {
            let place = place.get_or_insert_with(|| {
                self.pool.push(*page);
                self.pool.len() as u32 - 1
            });
            self.lists.push(*place);
        }
        Ok(self.recorded.insert(UniformVersion(start..self.lists.len())).clone())
    }

    pub fn get(&self, version: &UniformVersion) -> Uniforms<'_> {
        let pages = &self.lists[version.0.clone()];
        let first = pages.first().map_or(0, |place| *place as usize);
        if pages.iter().zip(first..).all(|(place, next)| *place as usize == next) {
            Uniforms::Flat(self.pool[first..][..pages.len()].as_flattened())
        } else {
            Uniforms::Paged { pool: &self.pool, pages }
        }
    }

    pub fn forget_past(&mut self) {
        self.pool.clear();
        self.lists.clear();
        self.places.fill(None);
        self.recorded = None;
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.pool[..]) + size_of_val(&self.lists[..])
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::shader::UniformCache;

    #[test]
    fn a_change_copies_one_page_and_earlier_versions_keep_their_values() {
        let mut history = UniformHistory::default();
        history.reset(100 * PAGE_WORDS).unwrap();
        let mut versions = vec![(history.record().unwrap(), history.current().to_vec())];
        for step in 1..50 {
            let pages = history.pool.len();
            history.set(step * 977 % (100 * PAGE_WORDS), step as u32);
            versions.push((history.record().unwrap(), history.current().to_vec()));
            assert_eq!(history.pool.len(), pages + 1);
        }
        let mut cache = UniformCache::default();
        for (version, expected) in versions.iter().chain(versions.iter().rev().step_by(3)) {
            cache.reserve(history.get(version)).unwrap();
            assert_eq!(cache.load(history.get(version)), expected);
        }
    }
}
