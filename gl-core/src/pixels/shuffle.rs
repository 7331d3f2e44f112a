//! The conversions that only move bytes.

use super::codec::{Codec, ColorPacking};
use super::coding::{Coding, DEPTH_BITS, STENCIL_BITS, reported_swizzle};
use super::encoding::{Aspect, LUMINANCE, PixelType};
use super::rows::Layout;
use gl_raster::Format;
use gl_raster::Swizzle::{self, One, Stored, Zero};
use gl_raster::convert::ByteShuffle;

#[derive(Clone, Copy, Debug)]
pub enum Shuffle {
    Copy,
    /// Copies these bits of each word.
    Masked(u32),
    Reordered(ByteShuffle),
}

/// For each byte of a pixel, the component that it holds, or `None` if it is ignored.
type ByteOrder = [Option<usize>; 4];

fn client_order(codec: &Codec) -> Option<ByteOrder> {
    let little_endian = cfg!(target_endian = "little") != codec.swap_bytes;
    let backwards = match codec.encoding.kind {
        PixelType::U8 => false,
        PixelType::Packed8888 => little_endian,
        PixelType::Reversed8888 => !little_endian,
        _ => return None,
    };
    let components = codec.encoding.format.components();
    Some([0, 1, 2, 3].map(|byte| components.get(if backwards { 3 - byte } else { byte }).copied()))
}

/// The bytes that give red, green, blue and alpha.
fn sources(coding: &Coding) -> Option<[Swizzle; 4]> {
    match coding {
        Coding::Stored(format) => (format.channel_bits() == 8).then(|| format.swizzle()),
        Coding::Reported(format) => (format.channel_bits() == 8).then(|| reported_swizzle(*format)),
        Coding::Client(codec) => {
            let mut swizzle = [Zero, Zero, Zero, One];
            for (byte, component) in (0..).zip(client_order(codec)?) {
                match component {
                    Some(LUMINANCE) => swizzle[..3].fill(Stored(byte)),
                    Some(component) => swizzle[component] = Stored(byte),
                    None => {}
                }
            }
            Some(swizzle)
        }
    }
}

fn destinations(coding: &Coding) -> Option<ByteOrder> {
    match coding {
        Coding::Stored(format) | Coding::Reported(format) => (format.channel_bits() == 8).then(|| {
            [0, 1, 2, 3].map(|byte| format.swizzle().iter().position(|&source| source == Stored(byte)))
        }),
        Coding::Client(codec) => {
            let order = client_order(codec)?;
            let only_moves = match codec.packing {
                ColorPacking::Plain => true,
                ColorPacking::SumLuminance => !order.contains(&Some(LUMINANCE)),
                ColorPacking::Counts => false,
            };
            only_moves.then(|| order.map(|component| component.map(|component| component % LUMINANCE)))
        }
    }
}

fn is_depth_stencil_word(coding: &Coding) -> bool {
    match coding {
        Coding::Stored(format) | Coding::Reported(format) => *format == Format::Depth24Stencil8,
        Coding::Client(codec) => codec.encoding.kind == PixelType::Packed248 && !codec.swap_bytes,
    }
}

impl Shuffle {
    pub fn between(source: &Layout, destination: &Layout) -> Option<Self> {
        if is_depth_stencil_word(&source.coding) && is_depth_stencil_word(&destination.coding) {
            let bits = |aspect: Aspect| {
                u32::from(aspect.has_depth()) * DEPTH_BITS + u32::from(aspect.has_stencil()) * STENCIL_BITS
            };
            return Some(Self::Masked(bits(source.aspect) & bits(destination.aspect)));
        }
        if source.aspect != Aspect::Color {
            return None;
        }
        let sources = sources(&source.coding)?;
        let wanted =
            destinations(&destination.coding)?.map(|component| component.map(|index| sources[index]));
        let [from, to] = [source, destination].map(|layout| layout.coding.pixel_bits() / 8);
        let in_place = |(byte, pick): (u8, &Option<Swizzle>)| pick.is_none_or(|pick| pick == Stored(byte));
        if from == to && (0..).zip(&wanted).all(in_place) {
            return Some(Self::Copy);
        }
        let order = wanted.map(|pick| if let Some(Stored(byte)) = pick { Some(byte) } else { None });
        (!wanted.contains(&Some(Zero))).then(|| Self::Reordered(ByteShuffle::new(from, &order[..to])))
    }

    pub fn apply(&self, source: &[u8], destination: &mut [u8]) {
        match self {
            Self::Copy => destination.copy_from_slice(source),
            Self::Masked(mask) => {
                for (from, to) in source.as_chunks().0.iter().zip(destination.as_chunks_mut().0) {
                    *to = (u32::from_ne_bytes(*from) & mask | u32::from_ne_bytes(*to) & !mask).to_ne_bytes();
                }
            }
            Self::Reordered(shuffle) => shuffle.apply(source, destination),
        }
    }
}
