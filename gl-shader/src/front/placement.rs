//! What a layout says of where a variable is: its location, its binding, and its place in transform feedback.

use super::layout::Key;
use super::stage_layout::settle;
use crate::Stage;
use crate::front::extensions::Extension;
use crate::front::layout::Layout;
use crate::front::qualifiers::Qualifiers;
use crate::front::{Checked, Parser, Position};
use crate::ir::{Decoration, Scalar, Storage, Type};
use crate::limits::{
    COUNTER_BUFFERS, COUNTERS, FEEDBACK_BUFFERS, FEEDBACK_COMPONENTS, IMAGES, SUBROUTINE_LOCATIONS,
    UNIFORM_LOCATIONS, VERTEX_STREAMS,
};
use gl_raster::limits::IMAGE_UNITS;

const WORD: usize = size_of::<u32>();

/// What a location holds.
const COMPONENTS: usize = 4;

pub const FEEDBACK_KEYS: [Key; 3] = [Key::FeedbackBuffer, Key::FeedbackOffset, Key::FeedbackStride];

/// In bytes, in a buffer of transform feedback.
pub fn feedback_alignment(ty: &Type) -> usize {
    if ty.holds(&[Scalar::Double]) { 2 * WORD } else { WORD }
}

fn elements(ty: &Type) -> usize {
    ty.size() / ty.innermost().size().max(1)
}

impl Parser {
    /// Checks the layout of a variable outside any block. `ty` is what it has for one vertex.
    pub fn decorate(
        &mut self,
        qualifiers: &Qualifiers,
        storage: Storage,
        ty: &Type,
        at: Position,
    ) -> Checked<Decoration> {
        let layout = qualifiers.layout;
        let only = |keys: &[Key]| layout.allow(keys, at, "the variable");
        let mut decoration = qualifiers.decoration;
        match (storage, self.unit.stage) {
            (Storage::Uniform, _) => return self.decorate_uniform(qualifiers, ty, at),
            (Storage::Input, Stage::Vertex) => only(&[Key::Location, Key::Component])?,
            (Storage::Output, Stage::Fragment) => {
                only(&[Key::Location, Key::Component, Key::Index])?;
                at.require(
                    layout.has(Key::Location) || !layout.has(Key::Index),
                    "`index` goes with a location",
                )?;
                layout.below(Key::Index, 2, at)?;
            }
            (Storage::Input | Storage::Output, _) => {
                only(&self.varying_keys(storage))?;
                self.decorate_varying(&mut decoration, layout, storage, ty, at)?;
            }
            _ => only(&[])?,
        }
        if layout.has(Key::Location) {
            let extension = if self.is_varying(storage) {
                Extension::SeparateShaders
            } else {
                Extension::ExplicitLocation
            };
            self.require_extension(extension, at, "a location here")?;
        }
        at.require(
            layout.has(Key::Location) || !layout.has(Key::Component),
            "`component` goes with a location",
        )?;
        decoration.component = component(layout, ty, at)?;
        Ok(decoration)
    }

    pub fn varying_keys(&self, storage: Storage) -> Vec<Key> {
        let mut keys = vec![Key::Location, Key::Component];
        if storage == Storage::Output {
            keys.extend(FEEDBACK_KEYS);
            keys.extend((self.unit.stage == Stage::Geometry).then_some(Key::Stream));
        }
        keys
    }

    pub fn decorate_varying(
        &mut self,
        decoration: &mut Decoration,
        layout: Layout,
        storage: Storage,
        ty: &Type,
        at: Position,
    ) -> Checked {
        if storage == Storage::Input {
            return Ok(());
        }
        decoration.stream = layout.below(Key::Stream, VERTEX_STREAMS, at)?.unwrap_or(self.defaults.stream);
        let buffer = self.feedback_buffer(layout, at)?;
        if let Some(offset) = layout.get(Key::FeedbackOffset) {
            at.require(
                offset.is_multiple_of(feedback_alignment(ty)),
                "`xfb_offset` is not aligned to the type",
            )?;
            at.require(!ty.is_unsized(), "`xfb_offset` needs an array with a length")?;
            decoration.capture = Some([buffer, offset]);
        }
        Ok(())
    }

    /// Notes any stride that `layout` gives the buffer.
    pub fn feedback_buffer(&mut self, layout: Layout, at: Position) -> Checked<usize> {
        let buffer =
            layout.below(Key::FeedbackBuffer, FEEDBACK_BUFFERS, at)?.unwrap_or(self.defaults.feedback_buffer);
        let stride = layout.below(Key::FeedbackStride, FEEDBACK_COMPONENTS * WORD + 1, at)?;
        at.require(stride.unwrap_or(0).is_multiple_of(WORD), "`xfb_stride` must be a multiple of 4")?;
        settle(&mut self.unit.layout.feedback_strides[buffer], stride, at, "the buffer's stride")?;
        Ok(buffer)
    }

    fn decorate_uniform(&mut self, qualifiers: &Qualifiers, ty: &Type, at: Position) -> Checked<Decoration> {
        let layout = qualifiers.layout;
        let mut decoration = qualifiers.decoration;
        let (keys, bindings): (&[Key], _) = match ty.innermost() {
            Type::Sampler(_) => (&[Key::Location, Key::Binding], IMAGE_UNITS),
            Type::Image(_) => (&[Key::Location, Key::Binding, Key::Format], IMAGES),
            Type::AtomicCounter => (&[Key::Binding, Key::Offset], COUNTER_BUFFERS),
            _ => (&[Key::Location], 0),
        };
        layout.allow(keys, at, "the variable")?;
        if layout.has(Key::Location) {
            self.require_extension(Extension::UniformLocations, at, "the location of a uniform")?;
            layout.below(
                Key::Location,
                if qualifiers.is_subroutine { SUBROUTINE_LOCATIONS } else { UNIFORM_LOCATIONS },
                at,
            )?;
        }
        // The counters of an array share one binding.
        let others = if *ty.innermost() == Type::AtomicCounter { 0 } else { elements(ty).saturating_sub(1) };
        decoration.binding = layout.below(Key::Binding, bindings.saturating_sub(others), at)?;
        match ty.innermost() {
            Type::Image(kind) => decoration.format = self.image_format(qualifiers, kind.scalar, at)?,
            Type::AtomicCounter => decoration.offset = self.place_counters(layout, elements(ty), at)?,
            _ => {}
        }
        Ok(decoration)
    }

    fn image_format(
        &self,
        qualifiers: &Qualifiers,
        scalar: Scalar,
        at: Position,
    ) -> Checked<Option<&'static str>> {
        let Decoration { is_read_only, is_write_only, .. } = qualifiers.decoration;
        let is_es = self.dialect.is_es();
        let Some((format, holds)) = qualifiers.layout.format() else {
            return at.require(is_write_only && !is_es, "the image needs a format").map(|()| None);
        };
        at.require(holds == scalar, "the format does not hold the image's kind of number")?;
        let has_one_direction = is_read_only || is_write_only || format.starts_with("r32");
        at.require(has_one_direction || !is_es, "an image of this format must be `readonly` or `writeonly`")?;
        Ok(Some(format))
    }

    /// Gives the offset of the first of `count`. With none, it only sets where the next go.
    pub fn place_counters(&mut self, layout: Layout, count: usize, at: Position) -> Checked<usize> {
        let Some(binding) = layout.below(Key::Binding, COUNTER_BUFFERS, at)? else {
            return at.fault("an atomic counter needs a binding");
        };
        let next = &mut self.defaults.counter_offsets[binding];
        let offset = layout.get(Key::Offset).unwrap_or(*next);
        *next = offset + count * WORD;
        at.require(offset.is_multiple_of(WORD), "a counter's offset must be a multiple of 4")?;
        at.require(*next <= COUNTERS * WORD, "the counter lies past `gl_MaxAtomicCounterBufferSize`")?;
        Ok(offset)
    }
}

pub fn component(layout: Layout, ty: &Type, at: Position) -> Checked<usize> {
    let Some(first) = layout.get(Key::Component) else { return Ok(0) };
    let element = ty.innermost();
    at.require(matches!(element, Type::Vector(..)), "`component` is for numbers and vectors")?;
    let fits = first + element.size() <= COMPONENTS && first.is_multiple_of(element.width());
    at.require(fits, "the variable does not fit in its location from this component on")?;
    Ok(first)
}
