//! The names of a share group's display lists, and their priorities (`SGIX_list_priority`).

use super::Node;
use crate::base::{clamp_unit, require};
use crate::consts::*;
use crate::debug::Label;
use crate::{Context, GlError, GlResult, Parameter, Params, ToValues, Values};
use std::collections::BTreeMap;
use std::sync::Arc;

/// An entry covers a range of names, so that generating a billion empty lists takes no time.
#[derive(Default)]
pub struct ListTable(BTreeMap<u64, Entry>);

const INITIAL_PRIORITY: f32 = 1.0;

#[derive(Clone)]
struct Entry {
    /// The first name after the range.
    end: u64,
    nodes: Option<Arc<Vec<Node>>>,
    priority: f32,
    label: Label,
}

impl Entry {
    fn empty(end: u64) -> Self {
        Self { end, nodes: None, priority: INITIAL_PRIORITY, label: Label::default() }
    }
}

impl ListTable {
    fn entry(&self, name: u32) -> Option<&Entry> {
        let name = u64::from(name);
        let containing = || self.0.range(..name).next_back().map(|(_, entry)| entry);
        self.0.get(&name).or_else(containing).filter(|entry| name < entry.end)
    }

    pub(super) fn nodes(&self, name: u32) -> Option<Arc<Vec<Node>>> {
        self.0.get(&name.into())?.nodes.clone()
    }

    /// Makes sure that no entry covers both `name` and the name before it.
    fn split_at(&mut self, name: u64) {
        if let Some((_, entry)) = self.0.range_mut(..name).next_back().filter(|(_, entry)| entry.end > name) {
            let upper = entry.clone();
            entry.end = name;
            self.0.insert(name, upper);
        }
    }

    /// The entry for `name` alone, which is made if there is none.
    fn isolate(&mut self, name: u32) -> &mut Entry {
        let name = u64::from(name);
        self.split_at(name);
        self.split_at(name + 1);
        self.0.entry(name).or_insert(Entry::empty(name + 1))
    }

    pub(crate) fn label(&mut self, name: u32) -> Option<&mut Label> {
        self.entry(name).is_some().then(|| &mut self.isolate(name).label)
    }

    pub(super) fn define(&mut self, name: u32, nodes: Vec<Node>) {
        self.isolate(name).nodes = Some(Arc::new(nodes));
    }

    fn generate(&mut self, count: u64) -> Option<u32> {
        const END: u64 = 1 << 32;
        let after_all = self.0.last_key_value().map_or(1, |(_, entry)| entry.end);
        let ends = std::iter::once(1).chain(self.0.values().map(|entry| entry.end));
        let mut gaps = std::iter::once((after_all, END)).chain(ends.zip(self.0.keys().copied()));
        let (first, _) = gaps.find(|(start, end)| start + count <= *end)?;
        drop(gaps);
        self.0.insert(first, Entry::empty(first + count));
        Some(first as u32)
    }

    fn delete(&mut self, first: u64, end: u64) {
        self.split_at(first);
        self.split_at(end);
        self.0.extract_if(first..end, |_, _| true).for_each(drop);
    }
}

gl_enum! {
    pub enum ListParameter {
        Priority = GL_LIST_PRIORITY_SGIX,
    }
}

impl Parameter for ListParameter {
    fn count(&self) -> usize {
        1
    }
}

fn require_nonzero(name: u32) -> GlResult {
    require(name != 0, GlError::invalid_value("list", 0, "must not be zero"))
}

impl Context {
    /// Gives the first name, or zero when there is no room.
    pub fn gen_lists(&mut self, count: usize) -> GlResult<u32> {
        Ok(if count == 0 { 0 } else { self.shared.lists.lock().generate(count as u64).unwrap_or(0) })
    }

    pub fn delete_lists(&mut self, first: u32, count: usize) -> GlResult {
        self.shared.lists.lock().delete(first.into(), u64::from(first) + count as u64);
        Ok(())
    }

    pub fn is_list(&mut self, name: u32) -> GlResult<bool> {
        Ok(self.shared.lists.lock().entry(name).is_some())
    }

    /// Every list is always in the one kind of memory that there is, so its priority is only kept.
    pub fn list_parameter(&mut self, name: u32, _: ListParameter, value: Params) -> GlResult {
        require_nonzero(name)?;
        let mut lists = self.shared.lists.lock();
        if lists.entry(name).is_some() {
            lists.isolate(name).priority = clamp_unit(value.color()[0].into()) as f32;
        }
        Ok(())
    }

    pub fn get_list_parameter(&mut self, name: u32, _: ListParameter) -> GlResult<Values> {
        require_nonzero(name)?;
        let priority = self.shared.lists.lock().entry(name).map_or(INITIAL_PRIORITY, |entry| entry.priority);
        Ok(priority.to_values().normalized())
    }
}
