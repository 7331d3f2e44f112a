//! Sixteen consecutive texels in memory, to a vector for each of their words and back.

use super::Words;
use crate::simd::{I, Isa, LANES, transpose, untranspose};

/// Evaluates `$body` with the size of a texel as the constant `$name`.
macro_rules! with_texel_bytes {
    ($bytes:expr, $name:ident => $body:expr) => {
        with_texel_bytes!(@sizes $bytes, $name, $body, 1 2 3 4 6 8 12 16)
    };
    (@sizes $bytes:expr, $name:ident, $body:expr, $($size:literal)*) => {
        match $bytes {
            $($size => {
                const $name: usize = $size;
                $body
            })*
            _ => unreachable!("no descriptor has another size"),
        }
    };
}
pub(crate) use with_texel_bytes;

/// Reads the texels at the start of `memory`.
#[inline(always)]
pub fn load_texels<S: Isa, const BYTES: usize>(s: S, memory: &[u8]) -> Words<S> {
    let memory = &memory[..LANES * BYTES];
    let vectors: &[[u8; 4 * LANES]] = memory.as_chunks().0;
    let texels: &[[u8; BYTES]] = memory.as_chunks().0;
    match BYTES {
        1 | 2 => {
            let mut words = [0u32; LANES];
            for (word, texel) in words.iter_mut().zip(texels) {
                *word = if BYTES == 1 {
                    texel[0].into()
                } else {
                    u16::from_le_bytes([texel[0], texel[1]]).into()
                };
            }
            [I::load(s, &words); 4]
        }
        4 => [I::load(s, &vectors[0]); 4],
        8 => {
            let [first, second] = I::load(s, &vectors[0]).unzip(I::load(s, &vectors[1]));
            [first, second, first, second]
        }
        _ => transpose(s, |lane| {
            let mut padded = [0; 16];
            padded[..BYTES].copy_from_slice(&texels[lane]);
            padded
        }),
    }
}

/// Undoes [`load_texels`].
#[inline(always)]
pub fn store_texels<S: Isa, const BYTES: usize>(words: Words<S>, memory: &mut [u8]) {
    let memory = &mut memory[..LANES * BYTES];
    match BYTES {
        1..=3 => {
            for (texel, word) in memory.as_chunks_mut::<BYTES>().0.iter_mut().zip(words[0].lanes().0) {
                texel.copy_from_slice(&word.to_le_bytes()[..BYTES]);
            }
        }
        4 => memory.copy_from_slice(&words[0].bytes()),
        8 => {
            for (half, texels) in memory.as_chunks_mut().0.iter_mut().zip(words[0].zip::<1>(words[1])) {
                *half = texels.bytes();
            }
        }
        _ => untranspose(words, |lane, texel| {
            memory[lane * BYTES..][..BYTES].copy_from_slice(&bytemuck::bytes_of(&texel)[..BYTES]);
        }),
    }
}
