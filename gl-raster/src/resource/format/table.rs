//! Every format. A row gives what the numbers mean, and then the fields with their bits, from the lowest up.

use super::{Channel, Descriptor, Numeric};

macro_rules! formats {
    ($($(#[$doc:meta])* $name:ident = $numeric:ident [$($channel:ident $bits:literal),*];)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Format {
            $($(#[$doc])* $name),*
        }

        impl Format {
            pub const ALL: &[Self] = &[$(Self::$name),*];

            #[inline]
            pub const fn descriptor(self) -> &'static Descriptor {
                static TABLE: [Descriptor; Format::ALL.len()] =
                    [$(Descriptor::new(Numeric::$numeric, &[$((Channel::$channel, $bits)),*])),*];
                &TABLE[self as usize]
            }
        }
    };
}

formats! {
    Alpha8               = Unorm [A 8];
    Luminance8           = Unorm [L 8];
    Intensity8           = Unorm [I 8];
    LuminanceAlpha8      = Unorm [L 8, A 8];
    R8                   = Unorm [R 8];
    Rg8                  = Unorm [R 8, G 8];
    /// Colours of eight bits are in the order that X servers show.
    Bgrx8                = Unorm [B 8, G 8, R 8, X 8];
    Bgra8                = Unorm [B 8, G 8, R 8, A 8];

    Luminance8Srgb       = Srgb [L 8];
    LuminanceAlpha8Srgb  = Srgb [L 8, A 8];
    Bgrx8Srgb            = Srgb [B 8, G 8, R 8, X 8];
    Bgra8Srgb            = Srgb [B 8, G 8, R 8, A 8];

    Alpha16              = Unorm [A 16];
    Luminance16          = Unorm [L 16];
    Intensity16          = Unorm [I 16];
    LuminanceAlpha16     = Unorm [L 16, A 16];
    R16                  = Unorm [R 16];
    Rg16                 = Unorm [R 16, G 16];
    Rgbx16               = Unorm [R 16, G 16, B 16, X 16];
    Rgba16               = Unorm [R 16, G 16, B 16, A 16];
    Rgb10A2              = Unorm [R 10, G 10, B 10, A 2];

    Alpha8Snorm          = Snorm [A 8];
    Luminance8Snorm      = Snorm [L 8];
    Intensity8Snorm      = Snorm [I 8];
    LuminanceAlpha8Snorm = Snorm [L 8, A 8];
    R8Snorm              = Snorm [R 8];
    Rg8Snorm             = Snorm [R 8, G 8];
    Rgbx8Snorm           = Snorm [R 8, G 8, B 8, X 8];
    Rgba8Snorm           = Snorm [R 8, G 8, B 8, A 8];

    Alpha16Snorm         = Snorm [A 16];
    Luminance16Snorm     = Snorm [L 16];
    Intensity16Snorm     = Snorm [I 16];
    LuminanceAlpha16Snorm = Snorm [L 16, A 16];
    R16Snorm             = Snorm [R 16];
    Rg16Snorm            = Snorm [R 16, G 16];
    Rgbx16Snorm          = Snorm [R 16, G 16, B 16, X 16];
    Rgba16Snorm          = Snorm [R 16, G 16, B 16, A 16];

    Alpha16F             = Float [A 16];
    Luminance16F         = Float [L 16];
    Intensity16F         = Float [I 16];
    LuminanceAlpha16F    = Float [L 16, A 16];
    R16F                 = Float [R 16];
    Rg16F                = Float [R 16, G 16];
    Rgbx16F              = Float [R 16, G 16, B 16, X 16];
    Rgba16F              = Float [R 16, G 16, B 16, A 16];

    Alpha32F             = Float [A 32];
    Luminance32F         = Float [L 32];
    Intensity32F         = Float [I 32];
    LuminanceAlpha32F    = Float [L 32, A 32];
    R32F                 = Float [R 32];
    Rg32F                = Float [R 32, G 32];
    Rgb32F               = Float [R 32, G 32, B 32];
    Rgba32F              = Float [R 32, G 32, B 32, A 32];

    Rg11B10F             = Float [R 11, G 11, B 10];
    Rgb9E5               = SharedExponent [R 9, G 9, B 9, E 5];

    R8Uint               = Uint [R 8];
    Rg8Uint              = Uint [R 8, G 8];
    Rgbx8Uint            = Uint [R 8, G 8, B 8, X 8];
    Rgba8Uint            = Uint [R 8, G 8, B 8, A 8];
    R16Uint              = Uint [R 16];
    Rg16Uint             = Uint [R 16, G 16];
    Rgbx16Uint           = Uint [R 16, G 16, B 16, X 16];
    Rgba16Uint           = Uint [R 16, G 16, B 16, A 16];
    R32Uint              = Uint [R 32];
    Rg32Uint             = Uint [R 32, G 32];
    Rgb32Uint            = Uint [R 32, G 32, B 32];
    Rgba32Uint           = Uint [R 32, G 32, B 32, A 32];
    Rgb10A2Uint          = Uint [R 10, G 10, B 10, A 2];

    R8Sint               = Sint [R 8];
    Rg8Sint              = Sint [R 8, G 8];
    Rgbx8Sint            = Sint [R 8, G 8, B 8, X 8];
    Rgba8Sint            = Sint [R 8, G 8, B 8, A 8];
    R16Sint              = Sint [R 16];
    Rg16Sint             = Sint [R 16, G 16];
    Rgbx16Sint           = Sint [R 16, G 16, B 16, X 16];
    Rgba16Sint           = Sint [R 16, G 16, B 16, A 16];
    R32Sint              = Sint [R 32];
    Rg32Sint             = Sint [R 32, G 32];
    Rgb32Sint            = Sint [R 32, G 32, B 32];
    Rgba32Sint           = Sint [R 32, G 32, B 32, A 32];
    Alpha8Uint           = Uint [A 8];
    Luminance8Uint       = Uint [L 8];
    Intensity8Uint       = Uint [I 8];
    LuminanceAlpha8Uint  = Uint [L 8, A 8];
    Alpha16Uint          = Uint [A 16];
    Luminance16Uint      = Uint [L 16];
    Intensity16Uint      = Uint [I 16];
    LuminanceAlpha16Uint = Uint [L 16, A 16];
    Alpha32Uint          = Uint [A 32];
    Luminance32Uint      = Uint [L 32];
    Intensity32Uint      = Uint [I 32];
    LuminanceAlpha32Uint = Uint [L 32, A 32];
    Alpha8Sint           = Sint [A 8];
    Luminance8Sint       = Sint [L 8];
    Intensity8Sint       = Sint [I 8];
    LuminanceAlpha8Sint  = Sint [L 8, A 8];
    Alpha16Sint          = Sint [A 16];
    Luminance16Sint      = Sint [L 16];
    Intensity16Sint      = Sint [I 16];
    LuminanceAlpha16Sint = Sint [L 16, A 16];
    Alpha32Sint          = Sint [A 32];
    Luminance32Sint      = Sint [L 32];
    Intensity32Sint      = Sint [I 32];
    LuminanceAlpha32Sint = Sint [L 32, A 32];

    Depth24Stencil8      = Unorm [S 8, D 24];
    Depth32F             = Float [D 32];
    Depth32FStencil8     = Float [D 32, S 8, X 24];
    /// These two sample the stencil values of the formats above.
    StencilOfDepth24     = Uint [R 8, X 24];
    StencilOfDepth32F    = Uint [X 32, R 8, X 24];
}

impl Format {
    #[inline]
    pub const fn bytes(self) -> usize {
        self.descriptor().bytes()
    }

    pub const fn is_srgb(self) -> bool {
        matches!(self.descriptor().numeric, Numeric::Srgb)
    }
}
