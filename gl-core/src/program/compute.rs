//! Dispatches work groups (chapter 19 of OpenGL 4.5).

use crate::arrays::BufferTarget;
use crate::base::require;
use crate::debug::Command;
use crate::{Context, GlError, GlResult};
use gl_shader::limits::WORK_GROUPS;

fn exist(groups: [u32; 3]) -> bool {
    groups.iter().all(|count| *count as usize <= WORK_GROUPS)
}

impl Context {
    pub fn dispatch_compute(&mut self, groups: [u32; 3]) -> GlResult {
        self.select_for_dispatch()?;
        const RULE: &str = "a number of groups is over GL_MAX_COMPUTE_WORK_GROUP_COUNT";
        require(exist(groups), GlError::new(crate::ErrorCode::InvalidValue, RULE))?;
        if groups.contains(&0) || self.queries.forbids_drawing() {
            return Ok(());
        }
        // The shader may sample what is still to be drawn.
        self.flush_rendering()?;
        self.programs.call.work_groups = groups;
        self.with_storage(|gl| {
            gl.load_program()?;
            gl.sync_for_dispatch();
            let endless_loops = gl.renderer.statistics().endless_loops;
            gl.renderer.dispatch(groups)?;
            if gl.renderer.statistics().endless_loops != endless_loops {
                gl.report_endless_loop();
            }
            if gl.debug.is_listening() {
                gl.explain_textures();
                gl.add_to_journal(Command::Dispatch(groups))?;
            }
            Ok(())
        })
    }

    /// Too many groups make no error here, and run nothing.
    pub fn dispatch_compute_indirect(&mut self, offset: usize) -> GlResult {
        require(
            !self.is_compiling(),
            GlError::invalid_operation("a display list cannot hold an indirect dispatch"),
        )?;
        let groups = self.indirect_words(BufferTarget::DispatchIndirect, offset)?;
        self.dispatch_compute(if exist(groups) { groups } else { [0; 3] })
    }
}
