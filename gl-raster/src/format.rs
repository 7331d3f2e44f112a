//! The layouts in which texels are stored.

/// Channels are unsigned, normalised and in the machine's byte order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Alpha8,
    Luminance8,
    Intensity8,
    LuminanceAlpha8,
    /// Blue, green, red and a byte that is ignored and may hold anything.
    Bgrx8,
    Bgra8,
    Alpha16,
    Luminance16,
    Intensity16,
    LuminanceAlpha16,
    Rgbx16,
    Rgba16,
    /// One word: depth in the upper 24 bits, stencil in the lower 8.
    Depth24Stencil8,
}

/// Where one of red, green, blue and alpha comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Swizzle {
    Stored(u8),
    Zero,
    One,
}

/// The largest stored depth.
pub const DEPTH_MAX: u32 = (1 << 24) - 1;

const ALPHA: [Swizzle; 4] = [Swizzle::Zero, Swizzle::Zero, Swizzle::Zero, Swizzle::Stored(0)];
const INTENSITY: [Swizzle; 4] = [Swizzle::Stored(0); 4];
const LUMINANCE: [Swizzle; 4] = stored([0, 0, 0], Swizzle::One);
const LUMINANCE_ALPHA: [Swizzle; 4] = stored([0, 0, 0], Swizzle::Stored(1));

const fn stored([red, green, blue]: [u8; 3], alpha: Swizzle) -> [Swizzle; 4] {
    [Swizzle::Stored(red), Swizzle::Stored(green), Swizzle::Stored(blue), alpha]
}

impl Format {
    /// Bytes in a texel, bits in a channel, and the swizzle.
    const fn describe(self) -> (usize, u32, [Swizzle; 4]) {
        match self {
            Self::Alpha8 => (1, 8, ALPHA),
            Self::Luminance8 => (1, 8, LUMINANCE),
            Self::Intensity8 => (1, 8, INTENSITY),
            Self::LuminanceAlpha8 => (2, 8, LUMINANCE_ALPHA),
            Self::Bgrx8 => (4, 8, stored([2, 1, 0], Swizzle::One)),
            Self::Bgra8 => (4, 8, stored([2, 1, 0], Swizzle::Stored(3))),
            Self::Alpha16 => (2, 16, ALPHA),
            Self::Luminance16 => (2, 16, LUMINANCE),
            Self::Intensity16 => (2, 16, INTENSITY),
            Self::LuminanceAlpha16 => (4, 16, LUMINANCE_ALPHA),
            Self::Rgbx16 => (8, 16, stored([0, 1, 2], Swizzle::One)),
            Self::Rgba16 => (8, 16, stored([0, 1, 2], Swizzle::Stored(3))),
            Self::Depth24Stencil8 => (4, 24, LUMINANCE),
        }
    }

    pub const fn bytes(self) -> usize {
        self.describe().0
    }

    pub const fn channel_bits(self) -> u32 {
        self.describe().1
    }

    /// How the stored channels become red, green, blue and alpha (table 3.20).
    pub const fn swizzle(self) -> [Swizzle; 4] {
        self.describe().2
    }

    /// The texel at the start of `bytes`, as the sampler sees it. Depth reads as luminance.
    #[inline]
    pub fn decode(self, bytes: &[u8]) -> [f32; 4] {
        self.swizzle().map(|source| match source {
            Swizzle::Zero => 0.0,
            Swizzle::One => 1.0,
            Swizzle::Stored(channel) => {
                let at = channel as usize;
                match self.channel_bits() {
                    8 => f32::from(bytes[at]) / 255.0,
                    16 => f32::from(u16::from_ne_bytes([bytes[2 * at], bytes[2 * at + 1]])) / 65535.0,
                    _ => (bytemuck::pod_read_unaligned::<u32>(&bytes[..4]) >> 8) as f32 / DEPTH_MAX as f32,
                }
            }
        })
    }

    /// Stores `color`, clamped, at the start of `bytes`. Luminance, intensity and depth take its red; the
    /// stencil value stays.
    #[inline]
    pub fn encode(self, color: [f32; 4], bytes: &mut [u8]) {
        // Backwards, so that red is the last to write a channel that several components share.
        for (source, value) in self.swizzle().into_iter().zip(color).rev() {
            let Swizzle::Stored(channel) = source else { continue };
            let (at, value) = (channel as usize, value.clamp(0.0, 1.0));
            match self.channel_bits() {
                8 => bytes[at] = (value * 255.0 + 0.5) as u8,
                16 => bytes[2 * at..][..2].copy_from_slice(&((value * 65535.0 + 0.5) as u16).to_ne_bytes()),
                _ => {
                    let stencil = bytemuck::pod_read_unaligned::<u32>(&bytes[..4]) & 0xff;
                    bytes[..4].copy_from_slice(&(quantize_depth(value.into()) << 8 | stencil).to_ne_bytes());
                }
            }
        }
    }
}

/// The stored value nearest to a depth in `[0, 1]`.
#[inline]
pub fn quantize_depth(depth: f64) -> u32 {
    (depth.clamp(0.0, 1.0) * f64::from(DEPTH_MAX) + 0.5) as u32
}
