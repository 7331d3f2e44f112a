//! Sets the program and its uniforms. A change costs what it changes: only one that fragments read starts a pass.

use super::Renderer;
use crate::shader::{Machine, Output, ShaderState, Shaders};
use crate::simd::dispatch;
use crate::system::{OutOfMemory, StandardFloatMode};
use std::sync::Arc;

#[derive(Default)]
pub(super) struct CurrentProgram {
    pub state: Option<ShaderState>,
    prologue_is_due: bool,
    machine: Machine,
}

impl CurrentProgram {
    pub fn shaders(&self) -> Option<&Shaders> {
        self.state.as_ref().map(|state| &*state.shaders)
    }
}

impl Renderer {
    /// Every uniform starts as zero. With `two_sided`, back faces show a vertex shader's back colours.
    pub fn set_program(
        &mut self,
        shaders: Option<&Arc<Shaders>>,
        two_sided: bool,
    ) -> Result<(), OutOfMemory> {
        if self.program.state.take().is_some() || shaders.is_some() {
            self.note_new_state();
        }
        self.queue.uniforms.reset(shaders.map_or(0, |shaders| shaders.program.uniforms))?;
        self.program.state = shaders.map(|shaders| ShaderState { shaders: shaders.clone(), two_sided });
        self.program.prologue_is_due = shaders.is_some();
        Ok(())
    }

    /// Those past the program's last are ignored.
    pub fn set_uniforms(&mut self, first: usize, values: &[u32]) {
        let Some(state) = &self.program.state else { return };
        let dependents = state.shaders.dependents.iter().enumerate().skip(first);
        for ((index, dependents), value) in dependents.zip(values) {
            if self.queue.uniforms.set(index, *value) {
                self.program.prologue_is_due |= dependents.prologue;
                self.pass_is_current &= !dependents.fragments;
            }
        }
    }

    /// Brings the uniforms that follow from others up to date.
    #[inline]
    pub(super) fn finish_uniforms(&mut self) -> Result<(), OutOfMemory> {
        if self.program.prologue_is_due { self.run_prologue() } else { Ok(()) }
    }

    fn run_prologue(&mut self) -> Result<(), OutOfMemory> {
        let CurrentProgram { state: Some(state), prologue_is_due, machine } = &mut self.program else {
            return Ok(());
        };
        let _mode = StandardFloatMode::enter_without_denormals();
        let prologue = state.shaders.prologue();
        let uniforms = &mut self.queue.uniforms;
        dispatch!(self.settings.simd, s => machine.run_prologue(s, prologue, uniforms.current()))?;
        for &(output, value) in &prologue.code.outputs {
            let Output::Uniform(index) = output else { continue };
            if uniforms.set(index as usize, machine.lane(0, value, uniforms.current())) {
                self.pass_is_current &= !state.shaders.dependents[index as usize].fragments;
            }
        }
        *prologue_is_due = false;
        Ok(())
    }
}
