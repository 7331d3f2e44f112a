//! Sync objects (section 5.3 of OpenGL 3.3). A fence draws all that came before it, so it is signalled from the start.

use crate::base::require;
use crate::consts::*;
use crate::debug::Label;
use crate::{Context, GlError, GlResult, ToValues, Values};
use std::collections::BTreeMap;

#[derive(Default)]
pub struct Fences {
    pub(crate) labels: BTreeMap<usize, Label>,
    last: usize,
}

impl Context {
    pub fn fence_sync(&mut self, condition: u32, flags: u32) -> GlResult<*mut std::ffi::c_void> {
        const RULE: &str = "must be GL_SYNC_GPU_COMMANDS_COMPLETE";
        require(
            condition == GL_SYNC_GPU_COMMANDS_COMPLETE,
            GlError::invalid_enum("condition", condition, RULE),
        )?;
        require(flags == 0, GlError::invalid_value("flags", flags, "must be zero"))?;
        self.flush_rendering()?;
        let mut fences = self.shared.fences.lock();
        fences.last += 1;
        let handle = fences.last;
        fences.labels.insert(handle, Label::default());
        Ok(std::ptr::without_provenance_mut(handle))
    }

    pub fn is_sync(&mut self, sync: usize) -> GlResult<bool> {
        Ok(self.shared.fences.lock().labels.contains_key(&sync))
    }

    fn require_sync(&mut self, sync: usize) -> GlResult {
        require(self.is_sync(sync)?, GlError::invalid_value("sync", sync as f64, "must be a sync object"))
    }

    pub fn delete_sync(&mut self, sync: usize) -> GlResult {
        if sync != 0 {
            self.require_sync(sync)?;
            self.shared.fences.lock().labels.remove(&sync);
        }
        Ok(())
    }

    /// A failure has a result of its own, besides its error.
    pub fn client_wait_sync(&mut self, sync: usize, flags: u32, _timeout: u64) -> GlResult<u32> {
        let unknown = GlError::invalid_value("flags", flags, "may hold only GL_SYNC_FLUSH_COMMANDS_BIT");
        let checked = self.require_sync(sync).and(require(flags & !GL_SYNC_FLUSH_COMMANDS_BIT == 0, unknown));
        let Err(error) = checked else { return Ok(GL_ALREADY_SIGNALED) };
        self.record_error("glClientWaitSync", error);
        Ok(GL_WAIT_FAILED)
    }

    pub fn wait_sync(&mut self, sync: usize, flags: u32, timeout: u64) -> GlResult {
        self.require_sync(sync)?;
        require(flags == 0, GlError::invalid_value("flags", flags, "must be zero"))?;
        require(
            timeout == u64::MAX,
            GlError::invalid_value("timeout", timeout as f64, "must be GL_TIMEOUT_IGNORED"),
        )
    }

    pub fn get_sync(&mut self, sync: usize, name: u32) -> GlResult<Values> {
        self.require_sync(sync)?;
        let value = match name {
            GL_OBJECT_TYPE => GL_SYNC_FENCE,
            GL_SYNC_STATUS => GL_SIGNALED,
            GL_SYNC_CONDITION => GL_SYNC_GPU_COMMANDS_COMPLETE,
            GL_SYNC_FLAGS => 0,
            _ => return Err(GlError::invalid_enum("pname", name, "is not a parameter of a sync object")),
        };
        Ok(value.to_values())
    }
}
