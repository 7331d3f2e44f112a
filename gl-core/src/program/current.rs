//! The program in use, and keeping the renderer in step with it.

use super::built_in::BuiltIn;
use super::executable::Executable;
use super::objects::Objects;
use crate::consts::*;
use crate::{Context, GlResult};
use gl_raster::system::Mutex;
use std::sync::Arc;
use std::sync::atomic::Ordering;

state_group! {
    pub struct VertexProgram {
        point_size: bool = false => enable GL_VERTEX_PROGRAM_POINT_SIZE,
        two_sided: bool = false => enable GL_VERTEX_PROGRAM_TWO_SIDE,
    }
}

/// Keeps a deleted program's name alive.
struct InUse {
    name: u32,
    executable: Arc<Executable>,
    objects: Arc<Mutex<Objects>>,
}

impl Drop for InUse {
    fn drop(&mut self) {
        self.objects.lock().release(self.name);
    }
}

#[derive(Default)]
pub struct Programs {
    current: Option<InUse>,
    /// The current program's uniforms at `revision`, with the built-in ones filled in.
    values: Vec<f32>,
    revision: Option<u64>,
    /// The renderer has another program or other values.
    is_stale: bool,
}

impl Programs {
    pub fn current_name(&self) -> u32 {
        self.current.as_ref().map_or(0, |current| current.name)
    }

    pub fn has_vertex_shader(&self) -> bool {
        self.executable().is_some_and(|executable| executable.shaders.program().vertex.is_some())
    }

    #[inline]
    pub fn reads_materials(&self) -> bool {
        self.executable().is_some_and(|executable| executable.built_ins.iter().any(BuiltIn::is_material))
    }

    pub(super) fn executable(&self) -> Option<&Executable> {
        self.current.as_ref().map(|current| &*current.executable)
    }
}

impl Context {
    pub fn use_program(&mut self, name: u32) -> GlResult {
        let mut current = None;
        if name != 0 {
            let mut objects = self.objects();
            let executable = objects.executable(name)?;
            if self.programs.executable().is_some_and(|old| std::ptr::eq(old, &*executable)) {
                return Ok(());
            }
            objects.object(name)?.users += 1;
            current = Some(InUse { name, executable, objects: self.shared.programs.0.clone() });
        } else {
            self.set_shader_textures(Default::default());
        }
        let programs = &mut self.programs;
        programs.is_stale |= current.is_some() || programs.current.is_some();
        (programs.current, programs.revision) = (current, None);
        Ok(())
    }

    /// Takes up changes to the uniforms. It fails if the program cannot draw with them.
    #[inline]
    pub(crate) fn refresh_program(&mut self) -> GlResult {
        let Programs { current: Some(current), values, revision, is_stale } = &mut self.programs else {
            return Ok(());
        };
        let latest = Some(current.executable.revision.load(Ordering::Acquire));
        if *revision != latest {
            values.clone_from(&current.executable.values.lock());
            let textures = current.executable.textures(values)?;
            (*revision, *is_stale) = (latest, true);
            self.set_shader_textures(textures);
        }
        Ok(())
    }

    /// Follows [`Self::refresh_program`]. Matrices cost the most to derive, so they wait until `state_changed`.
    #[inline]
    pub(crate) fn sync_program(&mut self, state_changed: bool) -> GlResult {
        if self.programs.current.is_none() && !self.programs.is_stale {
            return Ok(());
        }
        let (mut values, mut is_stale) = (std::mem::take(&mut self.programs.values), self.programs.is_stale);
        let derives_matrices = state_changed || is_stale;
        for built_in in self.programs.executable().iter().flat_map(|executable| &executable.built_ins) {
            if derives_matrices || !built_in.is_matrix() {
                is_stale |= built_in.fill(self, &mut values);
            }
        }
        let programs = &mut self.programs;
        (programs.values, programs.is_stale) = (values, is_stale | self.state.vertex_program.take_changed());
        if programs.is_stale {
            let shaders = programs.executable().map(|executable| &executable.shaders);
            self.renderer.set_shaders(shaders, &programs.values, self.state.vertex_program.two_sided)?;
            programs.is_stale = false;
        }
        Ok(())
    }
}
