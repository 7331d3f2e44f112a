//! The conversions that only move bytes.

use super::client_format::{Aspect, PixelType};
use super::coding::Coding;
use super::rows::Layout;
use gl_raster::Format;
use gl_raster::format::{ByteShuffle, Component, Descriptor, Field};

#[derive(Clone, Copy, Debug)]
pub enum Shuffle {
    Copy,
    Masked(BitMask),
    Reordered(ByteShuffle),
}

/// Some of the bits of each texel.
#[derive(Clone, Copy, Debug)]
pub struct BitMask {
    words: [u32; 4],
    texel_bytes: usize,
}

impl BitMask {
    pub fn new(layout: &Descriptor, words: [u32; 4]) -> Self {
        Self { words, texel_bytes: layout.bytes() }
    }

    /// Of a depth format: all of the depth or none, and these bits of the stencil value.
    pub fn of_depth_stencil(layout: &Descriptor, has_depth: bool, stencil_bits: u8) -> Self {
        let mut words = [0; 4];
        if has_depth && let Some(field) = layout.depth {
            words = field.mask();
        }
        if let Some(field) = layout.stencil {
            words[field.word()] |= u32::from(stencil_bits) << field.shift();
        }
        Self::new(layout, words)
    }

    /// Copies those bits of a row of texels, which are whole words.
    pub fn copy(&self, source: &[u8], destination: &mut [u8]) {
        let copy_word = |(from, to): (&[u8; 4], &mut [u8; 4]), mask: u32| {
            *to = (u32::from_ne_bytes(*from) & mask | u32::from_ne_bytes(*to) & !mask).to_ne_bytes();
        };
        let words = source.as_chunks().0.iter().zip(destination.as_chunks_mut().0);
        match self.words[..self.texel_bytes / 4] {
            [mask] => words.for_each(|pair| copy_word(pair, mask)),
            ref masks => words.zip(masks.iter().cycle()).for_each(|(pair, mask)| copy_word(pair, *mask)),
        }
    }
}

/// The layout of depths and stencil values, if it is that of a stored format.
fn depth_stencil_layout(coding: &Coding) -> Option<Descriptor> {
    let format = match coding {
        Coding::Stored(layout) => return layout.depth.map(|_| *layout),
        Coding::Client(client) if client.swap_bytes => return None,
        Coding::Client(client) => {
            (client.client_format.kind == PixelType::Packed248).then_some(Format::Depth24Stencil8)
        }
    };
    format.map(|format| *format.descriptor())
}

/// For each byte of a texel of `to`, what it takes from `from`, or `None` if it is unused.
fn byte_sources(from: &Descriptor, to: &Descriptor) -> [Option<Component>; 4] {
    [0, 8, 16, 24].map(|start| {
        let component =
            to.components.iter().position(|own| *own == Component::Stored(Field { start, bits: 8 }))?;
        Some(from.components[component])
    })
}

impl Shuffle {
    pub fn between(source: &Layout, destination: &Layout) -> Option<Self> {
        if source.aspect == Aspect::Color {
            let from = source.coding.facing(&destination.coding).layout()?;
            return Self::between_colors(&from, &destination.coding.facing(&source.coding).layout()?);
        }
        let layout = depth_stencil_layout(&source.coding)?;
        if depth_stencil_layout(&destination.coding)? != layout {
            return None;
        }
        let has_depth = source.aspect.has_depth() && destination.aspect.has_depth();
        let has_stencil = source.aspect.has_stencil() && destination.aspect.has_stencil();
        Some(Self::Masked(BitMask::of_depth_stencil(
            &layout,
            has_depth,
            if has_stencil { u8::MAX } else { 0 },
        )))
    }

    fn between_colors(from: &Descriptor, to: &Descriptor) -> Option<Self> {
        if from == to {
            return Some(Self::Copy);
        }
        if !from.has_unorm_bytes() || !to.has_unorm_bytes() {
            return None;
        }
        let sources = byte_sources(from, to);
        if sources.contains(&Some(Component::Zero)) {
            return None;
        }
        let order = sources.map(|source| Some(source?.field()?.start / 8));
        let is_in_place = (0..4).all(|byte| sources[byte].is_none() || order[byte] == Some(byte as u8));
        if is_in_place && from.bytes() == to.bytes() {
            return Some(Self::Copy);
        }
        Some(Self::Reordered(ByteShuffle::new(from.bytes(), &order[..to.bytes()])))
    }

    pub fn apply(&self, source: &[u8], destination: &mut [u8]) {
        match self {
            Self::Copy => destination.copy_from_slice(source),
            Self::Masked(mask) => mask.copy(source, destination),
            Self::Reordered(shuffle) => shuffle.apply(source, destination),
        }
    }
}
