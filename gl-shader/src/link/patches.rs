//! What a tessellation shader reads lies in memory, since any invocation may index any vertex.

use super::matching::{Meeting, implied_type};
use crate::back::Built;
use crate::ir::{Stage, Storage, Unit, Variable};
use crate::limits::PATCH_COMPONENTS;
use gl_raster::limits::VARYING_FLOATS;
use gl_raster::patch_header;
use gl_raster::shader::{Output, Varying};
use std::collections::HashMap;
use std::ops::Range;

/// A patch has its own words, and then those of each vertex.
#[derive(Default)]
pub struct PatchLayout {
    /// By the names of the later stage's inputs, and of the earlier's outputs: words of the patch, or of a vertex.
    inputs: HashMap<String, Range<usize>>,
    outputs: HashMap<String, Range<usize>>,
    pub patch_words: usize,
    pub vertex_words: usize,
    /// Those that count against the limits: of a vertex, and of the patch.
    counted: [usize; 2],
}

impl PatchLayout {
    /// `header` is the number of words that come first.
    pub fn new(meeting: &Meeting, header: usize) -> Built<Self> {
        let mut layout = Self { patch_words: header, ..Self::default() };
        // A control shader can read its outputs back, so it needs room for all.
        if let Some(control) = meeting.producer.filter(|stage| stage.unit.stage == Stage::Control) {
            for output in control
                .globals
                .values()
                .filter(|variable| variable.storage == Storage::Output && variable.is_used)
            {
                let readers = meeting
                    .pairs
                    .iter()
                    .filter(|(_, source)| source.is_some_and(|source| source.name == output.name));
                let least = readers.map(|(input, _)| input.vertex_type(Stage::Evaluation).size()).max();
                let words = layout.allot(output, &control.unit, least.unwrap_or(0));
                layout.outputs.insert(output.name.clone(), words);
            }
        }
        for (consumer, &(input, output)) in meeting.consumer.iter().cycle().zip(&meeting.pairs) {
            if output.is_none() && meeting.is_one_program && !input.is_built_in() {
                return Err(format!("varying `{}` is not declared in the stage before", input.plain_name()));
            }
            let known = output.and_then(|output| layout.outputs.get(&output.name)).cloned();
            let words = known.unwrap_or_else(|| layout.allot(input, &consumer.unit, 0));
            layout.outputs.extend(output.map(|output| (output.name.clone(), words.clone())));
            layout.inputs.insert(input.name.clone(), words);
        }
        if layout.counted[0] > VARYING_FLOATS || layout.counted[1] > PATCH_COMPONENTS {
            return Err(format!(
                "a patch has more than {VARYING_FLOATS} components for a vertex, or {PATCH_COMPONENTS} of its own"
            ));
        }
        Ok(layout)
    }

    fn allot(&mut self, variable: &Variable, unit: &Unit, least: usize) -> Range<usize> {
        let is_patch = variable.decoration.is_patch;
        let size = variable.vertex_type(unit.stage).size().max(least);
        if !variable.is_built_in() {
            self.counted[usize::from(is_patch)] += implied_type(variable, unit).size();
        }
        let end = if is_patch { &mut self.patch_words } else { &mut self.vertex_words };
        *end += size;
        *end - size..*end
    }

    /// The first word of a variable of either stage, counted from the start of the patch.
    pub fn start(&self, variable: &Variable) -> Option<usize> {
        let words = if variable.storage == Storage::Input { &self.inputs } else { &self.outputs };
        match &*variable.name {
            "gl_TessLevelOuter" => Some(patch_header::OUTER_LEVELS),
            "gl_TessLevelInner" => Some(patch_header::INNER_LEVELS),
            name => {
                Some(words.get(name)?.start + if variable.decoration.is_patch { 0 } else { self.patch_words })
            }
        }
    }

    /// Where one scalar of a vertex shader's output goes.
    pub fn read_as(&self, name: &str, scalar: usize) -> Option<Output> {
        Some(Output::Varying(Varying::User(self.outputs.get(name)?.clone().nth(scalar)? as u16)))
    }
}
