//! Executing display lists.

use super::Node;
use crate::consts::*;
use crate::{Context, GlResult};

pub const MAX_NESTING: usize = 64;

/// A list that calls itself twice would make 2^64 calls before the nesting limit ended them all. So once one
/// outermost call has met the limit this often, lists that are already running are not entered again...
const REFUSALS_BEFORE_NO_RECURSION: u32 = 1 << 10;
/// ...and after this many refusals, no list is.
const REFUSALS_BEFORE_NO_CALLS: u32 = 1 << 17;

#[derive(Default)]
pub struct CallStack {
    running: Vec<u32>,
    refusals: u32,
}

impl CallStack {
    fn enter(&mut self, name: u32) -> bool {
        if self.running.is_empty() {
            self.refusals = 0;
        }
        let refused = self.running.len() == MAX_NESTING
            || self.refusals >= REFUSALS_BEFORE_NO_CALLS
            || (self.refusals >= REFUSALS_BEFORE_NO_RECURSION && self.running.contains(&name));
        match refused {
            true => self.refusals = self.refusals.saturating_add(1),
            false => self.running.push(name),
        }
        !refused
    }
}

gl_enum! {
    /// How `glCallLists` is given its offsets.
    pub enum NameFormat {
        I8 = GL_BYTE,
        U8 = GL_UNSIGNED_BYTE,
        I16 = GL_SHORT,
        U16 = GL_UNSIGNED_SHORT,
        I32 = GL_INT,
        U32 = GL_UNSIGNED_INT,
        F32 = GL_FLOAT,
        TwoBytes = GL_2_BYTES,
        ThreeBytes = GL_3_BYTES,
        FourBytes = GL_4_BYTES,
    }
}

impl NameFormat {
    pub fn bytes(self) -> usize {
        match self {
            Self::I8 | Self::U8 => 1,
            Self::I16 | Self::U16 | Self::TwoBytes => 2,
            Self::ThreeBytes => 3,
            Self::I32 | Self::U32 | Self::F32 | Self::FourBytes => 4,
        }
    }

    fn decode(self, bytes: &[u8]) -> u32 {
        use bytemuck::pod_read_unaligned as read;
        match self {
            Self::I8 => read::<i8>(bytes) as u32,
            Self::I16 => read::<i16>(bytes) as u32,
            Self::U16 => read::<u16>(bytes).into(),
            Self::I32 | Self::U32 => read(bytes),
            Self::F32 => read::<f32>(bytes) as i64 as u32,
            _ => bytes.iter().fold(0, |high, &byte| high << 8 | u32::from(byte)),
        }
    }
}

impl Context {
    pub fn list_base(&mut self, base: u32) -> GlResult {
        self.state.list_base = base;
        Ok(())
    }

    pub fn call_list(&mut self, name: u32) -> GlResult {
        let result = self.inner(move |gl| {
            gl.run_list(name);
            Ok(())
        });
        self.lists.forget_current_values();
        result
    }

    pub fn call_lists(&mut self, format: NameFormat, offsets: &[u8]) -> GlResult {
        if !self.is_compiling() {
            return self.run_lists(format, offsets);
        }
        let offsets = crate::base::try_copy(offsets)?;
        let result = self.inner(move |gl| gl.run_lists(format, &offsets));
        self.lists.forget_current_values();
        result
    }

    fn run_lists(&mut self, format: NameFormat, offsets: &[u8]) -> GlResult {
        let base = self.state.list_base;
        for offset in offsets.chunks_exact(format.bytes()) {
            self.run_list(base.wrapping_add(format.decode(offset)));
        }
        Ok(())
    }

    fn run_list(&mut self, name: u32) {
        let Some(nodes) = self.shared.lists.lock().nodes(name) else { return };
        if !self.lists.calls.enter(name) {
            return;
        }
        let note = |gl: &mut Self, result: GlResult| {
            result.unwrap_or_else(|error| gl.record_error("glCallList", error))
        };
        for node in nodes.iter() {
            let result = match node {
                Node::Command(command) => command(self),
                Node::Batch(batch) => batch.run(self),
                Node::Steps(steps) => {
                    for &step in steps {
                        let result = self.run_step(step);
                        note(self, result);
                    }
                    Ok(())
                }
            };
            note(self, result);
        }
        self.lists.calls.running.pop();
    }
}
