//! RGTC blocks (appendix C.1 of OpenGL 3.0): for each channel, two end points and sixteen indices of three bits.

const CHANNEL_BYTES: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rgtc {
    pub channels: usize,
    pub is_signed: bool,
}

impl Rgtc {
    pub fn block_bytes(self) -> usize {
        CHANNEL_BYTES * self.channels
    }

    /// A signed -128 means what -127 does.
    fn value(self, byte: u8) -> i32 {
        if self.is_signed { byte.cast_signed().max(-127).into() } else { byte.into() }
    }

    fn palette(self, [first, second]: [u8; 2]) -> [i32; 8] {
        let has_eight =
            if self.is_signed { first.cast_signed() > second.cast_signed() } else { first > second };
        let steps = if has_eight { 7 } else { 5 };
        let [least, greatest] = if self.is_signed { [-127, 127] } else { [0, 255] };
        let [first, second] = [first, second].map(|byte| self.value(byte));
        let mut palette = [first, second, 0, 0, 0, 0, least, greatest];
        for step in 1..steps {
            let sum = (steps - step) * first + step * second;
            palette[step as usize + 1] = (2 * sum + steps).div_euclid(2 * steps);
        }
        palette
    }

    pub fn decode(self, block: &[u8]) -> [[u8; 4]; 16] {
        let mut texels = [[0; 4]; 16];
        for (channel, bytes) in block.as_chunks::<CHANNEL_BYTES>().0.iter().enumerate() {
            let palette = self.palette([bytes[0], bytes[1]]);
            let indices = u64::from_le_bytes(*bytes) >> 16;
            for (place, texel) in texels.iter_mut().enumerate() {
                texel[channel] = palette[(indices >> (3 * place)) as usize % 8] as u8;
            }
        }
        texels
    }

    /// `mask` has a bit for each texel that lies inside the image.
    pub fn encode(self, texels: [[u8; 4]; 16], mask: u32, block: &mut [u8]) {
        for (channel, bytes) in block.as_chunks_mut::<CHANNEL_BYTES>().0.iter_mut().enumerate() {
            let values = texels.map(|texel| self.value(texel[channel]));
            let inside = (0..16).filter(|place| mask >> place & 1 != 0).map(|place| values[place]);
            let ends = [inside.clone().max(), inside.min()].map(|end| end.unwrap_or(0) as u8);
            let palette = self.palette(ends);
            let nearest = |value: &i32| {
                (0..8).min_by_key(|index| palette[*index as usize].abs_diff(*value)).unwrap_or(0)
            };
            let indices = values.iter().rev().fold(0u64, |indices, value| indices << 3 | nearest(value));
            *bytes = (indices << 16 | u64::from(u16::from_le_bytes(ends))).to_le_bytes();
        }
    }
}
