//! Selection (section 5.2).

use super::render_mode::{Mode, Results};
use crate::base::{clamp_unit, require};
use crate::{Context, ErrorCode, GlError, GlResult};

#[derive(Default)]
pub struct Selection {
    pub results: Results,
    pub names: Vec<u32>,
    /// The least and greatest depth that has been hit under the present names.
    depths: Option<[u32; 2]>,
    records: usize,
}

impl Selection {
    pub const MAX_NAMES: usize = 128;

    pub fn hit(&mut self, depth: f32) {
        let depth = libm::round(clamp_unit(depth.into()) * f64::from(u32::MAX)) as u32;
        let [near, far] = self.depths.unwrap_or([depth; 2]);
        self.depths = Some([near.min(depth), far.max(depth)]);
    }

    /// The name stack, for a change that ends the record of the hits so far.
    fn edit_names(&mut self) -> &mut Vec<u32> {
        if let Some([near, far]) = self.depths.take() {
            self.results
                .write([self.names.len() as u32, near, far].into_iter().chain(self.names.iter().copied()));
            self.records += 1;
        }
        &mut self.names
    }

    /// Gives the number of records.
    pub fn finish(&mut self) -> usize {
        self.edit_names().clear();
        std::mem::take(&mut self.records)
    }
}

impl Context {
    pub fn select_buffer(&mut self, size: usize, address: usize) -> GlResult {
        require(self.render_mode.mode != Mode::Select, GlError::invalid_operation("selection is under way"))?;
        self.render_mode.selection.results = Results::new(address, size)?;
        Ok(())
    }

    /// Name commands are ignored outside selection mode.
    fn when_selecting(&mut self, command: impl FnOnce(&mut Selection) -> GlResult) -> GlResult {
        if self.render_mode.mode == Mode::Select { command(&mut self.render_mode.selection) } else { Ok(()) }
    }

    pub fn init_names(&mut self) -> GlResult {
        self.when_selecting(|selection| {
            selection.edit_names().clear();
            Ok(())
        })
    }

    pub fn push_name(&mut self, name: u32) -> GlResult {
        self.when_selecting(|selection| {
            let full = GlError::new(ErrorCode::StackOverflow, "the name stack is full");
            require(selection.names.len() < Selection::MAX_NAMES, full)?;
            selection.edit_names().push(name);
            Ok(())
        })
    }

    pub fn pop_name(&mut self) -> GlResult {
        self.when_selecting(|selection| {
            let empty = GlError::new(ErrorCode::StackUnderflow, "the name stack is empty");
            require(!selection.names.is_empty(), empty)?;
            selection.edit_names().pop();
            Ok(())
        })
    }

    pub fn load_name(&mut self, name: u32) -> GlResult {
        self.when_selecting(|selection| {
            let top = selection.names.len().checked_sub(1);
            let top = top.ok_or(GlError::invalid_operation("the name stack is empty"))?;
            selection.edit_names()[top] = name;
            Ok(())
        })
    }
}
