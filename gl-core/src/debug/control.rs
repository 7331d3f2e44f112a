//! Which messages are enabled (`KHR_debug`, section 5.5.4).

use super::{Kind, Message, Severity, Source};
use crate::base::require;
use crate::consts::GL_DONT_CARE;
use crate::{FromGl, GlError, GlResult};
use std::collections::BTreeMap;

const SOURCES: usize = Source::Other as usize + 1;
const KINDS: usize = Kind::Other as usize + 1;

/// One class of messages, or `GL_DONT_CARE` for all.
#[derive(Clone, Copy)]
pub struct Filter<T>(Option<T>);

impl<T: FromGl<u32>> FromGl<u32> for Filter<T> {
    fn from_gl(raw: u32, argument: &'static str) -> GlResult<Self> {
        (raw != GL_DONT_CARE).then(|| T::from_gl(raw, argument)).transpose().map(Self)
    }
}

/// For one source and type, a bit for each enabled severity.
#[derive(Clone)]
struct Severities {
    by_default: u8,
    by_id: BTreeMap<u32, u8>,
}

#[derive(Clone)]
pub(super) struct Controls(Vec<Severities>);

impl Default for Controls {
    fn default() -> Self {
        let all_but_low = Severities { by_default: !(1 << Severity::Low as u8), by_id: BTreeMap::new() };
        Self(vec![all_but_low; SOURCES * KINDS])
    }
}

impl Controls {
    pub fn allows(&self, message: &Message) -> bool {
        let class = &self.0[message.source as usize * KINDS + message.kind as usize];
        class.by_id.get(&message.id).unwrap_or(&class.by_default) & 1 << message.severity as u8 != 0
    }

    pub fn set(
        &mut self,
        (Filter(source), Filter(kind), Filter(severity)): (Filter<Source>, Filter<Kind>, Filter<Severity>),
        ids: &[u32],
        enabled: bool,
    ) -> GlResult {
        const RULE: &str = "ids need one source, one type, and GL_DONT_CARE for the severity";
        let names_one_class = source.is_some() && kind.is_some() && severity.is_none();
        require(
            ids.is_empty() || names_one_class,
            GlError::invalid_operation(RULE).of("count", ids.len() as f64),
        )?;
        // The messages of a push and of its pop share their ids.
        let is_of_groups = !ids.is_empty() && matches!(kind, Some(Kind::PushGroup | Kind::PopGroup));
        let is_named = |number: usize| match kind {
            _ if is_of_groups => number == Kind::PushGroup as usize || number == Kind::PopGroup as usize,
            Some(kind) => number == kind as usize,
            None => true,
        };
        let bits = severity.map_or(u8::MAX, |severity| 1 << severity as u8);
        let change = |mask: &mut u8| *mask = if enabled { *mask | bits } else { *mask & !bits };
        for (index, class) in self.0.iter_mut().enumerate() {
            if source.is_some_and(|source| source as usize != index / KINDS) || !is_named(index % KINDS) {
                continue;
            }
            if ids.is_empty() {
                class.by_id.values_mut().chain([&mut class.by_default]).for_each(change);
            }
            ids.iter().for_each(|&id| change(class.by_id.entry(id).or_default()));
        }
        Ok(())
    }
}
