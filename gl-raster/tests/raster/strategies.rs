//! Random textures and combiners.

use gl_raster::state::*;
use gl_raster::{Format, Image, Mipmaps, Shape, Texture, limits};
use proptest::array::{uniform3, uniform4};
use proptest::prelude::*;
use proptest::sample::select;
use std::sync::Arc;

pub fn color() -> impl Strategy<Value = [f32; 4]> + Clone {
    uniform4((0u8..=255).prop_map(|byte| f32::from(byte) / 255.0))
}

pub fn compare_func() -> impl Strategy<Value = CompareFunc> {
    use CompareFunc::*;
    select(&[Never, Less, Equal, LessEqual, Greater, NotEqual, GreaterEqual, Always][..])
}

fn mipmaps() -> impl Strategy<Value = Mipmaps> {
    use {Format::*, Shape::*};
    let formats = [
        Alpha8,
        Luminance8,
        Intensity8,
        LuminanceAlpha8,
        Bgrx8,
        Bgra8,
        Bgra8,
        Alpha16,
        Luminance16,
        Intensity16,
        LuminanceAlpha16,
        Rgbx16,
        Rgba16,
        Depth24Stencil8,
    ];
    let parts =
        (select(&[D1, D2, D2, D3, D4, Cube, Rectangle][..]), select(formats.to_vec()), uniform4(1u32..40));
    (parts, prop::bool::weighted(0.25), 1usize..8, any::<u64>()).prop_map(
        |((shape, format, sides), border, most_levels, mut seed)| {
            let format =
                if format == Depth24Stencil8 && matches!(shape, D3 | D4 | Cube) { Bgra8 } else { format };
            let size: [u32; 4] = std::array::from_fn(|axis| match shape {
                _ if axis >= shape.axes() => 1,
                Cube => sides[0],
                D3 | D4 => sides[axis] % 9 + 1,
                _ => sides[axis],
            });
            let border = border && shape != Rectangle;
            let levels = if shape == Rectangle {
                1
            } else {
                most_levels.min(size.iter().max().unwrap().ilog2() as usize + 1)
            };
            let images = (0..levels * shape.faces()).map(|index| {
                let side = |axis: usize| {
                    (size[axis] >> (index / shape.faces())).max(1)
                        + 2 * u32::from(border && axis < shape.axes())
                };
                let mut image = Image::new(format, [side(0), side(1), side(2) * side(3)]).unwrap();
                image.bytes_mut().fill_with(|| {
                    seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
                    (seed >> 56) as u8
                });
                Arc::new(image)
            });
            Mipmaps { shape, size, border, images: images.collect() }
        },
    )
}

/// A Catmull-Rom spline.
fn four_tap_weights() -> Arc<[f32; limits::FILTER4_SIZE]> {
    Arc::new(std::array::from_fn(|index| match index as f32 / 512.0 {
        x if x < 1.0 => (1.5 * x - 2.5) * x * x + 1.0,
        x => ((-0.5 * x + 2.5) * x - 4.0) * x + 2.0,
    }))
}

fn sampler() -> impl Strategy<Value = Sampler> {
    use {Filter::*, Wrap::*};
    let filter = || select(&[Nearest, Nearest, Linear, Linear, Linear, FourTap][..]);
    let wrap = uniform4(select(&[Repeat, MirroredRepeat, Clamp, ClampToEdge, ClampToBorder][..]));
    let filters = (filter(), filter(), select(&[MipFilter::None, MipFilter::Nearest, MipFilter::Linear][..]));
    let lod = (
        prop_oneof![Just([-1000.0, 1000.0]), (-1f32..2.0, 0f32..3.0).prop_map(|(a, b)| [a, a + b])],
        -2f32..2.0,
    );
    let depth = (
        prop::option::of(compare_func()),
        select(&[DepthMode::Luminance, DepthMode::Intensity, DepthMode::Alpha][..]),
    );
    (wrap, filters, lod, depth, color(), prop::bool::weighted(0.2), select(&[1.0f32, 1.0, 1.0, 4.0][..]))
        .prop_map(
            |(
                wrap,
                (magnify, minify, mipmap),
                (lod_range, lod_bias),
                (compare, depth_mode),
                border_color,
                srgb,
                max_anisotropy,
            )| Sampler {
                wrap,
                magnify,
                minify,
                mipmap: if minify == FourTap { MipFilter::None } else { mipmap },
                lod_range,
                lod_bias,
                max_anisotropy,
                border_color,
                srgb,
                compare,
                depth_mode,
                four_tap_weights: Some(four_tap_weights()),
            },
        )
}

pub fn texture() -> impl Strategy<Value = Arc<Texture>> {
    (mipmaps(), sampler()).prop_map(|(mipmaps, mut sampler)| {
        sampler.srgb &= mipmaps.images[0].format().channel_bits() == 8;
        for wrap in &mut sampler.wrap {
            if mipmaps.shape == Shape::Rectangle && matches!(wrap, Wrap::Repeat | Wrap::MirroredRepeat) {
                *wrap = Wrap::ClampToEdge;
            }
        }
        Arc::new(Texture::new(mipmaps, sampler))
    })
}

fn equation(functions: &'static [CombineFunc], units: u8) -> impl Strategy<Value = Equation> {
    let sources = [Source::Constant, Source::Primary, Source::Previous]
        .into_iter()
        .chain((0..2 * units).map(|n| Source::Texture(n / 2)));
    let operands =
        select(&[Operand::Color, Operand::OneMinusColor, Operand::Alpha, Operand::OneMinusAlpha][..]);
    let argument = (select(sources.collect::<Vec<_>>()), operands)
        .prop_map(|(source, operand)| Argument { source, operand });
    (select(functions), uniform3(argument), 0u8..3).prop_map(|(function, arguments, scale_shift)| Equation {
        function,
        arguments,
        scale_shift,
    })
}

/// Reads the textures of the first `units` units.
pub fn combiner(units: u8) -> impl Strategy<Value = Combiner> {
    use CombineFunc::*;
    const FUNCTIONS: [CombineFunc; 8] =
        [Replace, Modulate, Add, AddSigned, Interpolate, Subtract, Dot3Rgb, Dot3Rgba];
    (equation(&FUNCTIONS, units), equation(&FUNCTIONS[..6], units), color())
        .prop_map(|(rgb, alpha, constant)| Combiner { rgb, alpha, constant })
}

pub fn replace_with_texture() -> Combiner {
    let arguments = [Argument { source: Source::Texture(0), operand: Operand::Color }; 3];
    let equation = Equation { function: CombineFunc::Replace, arguments, scale_shift: 0 };
    Combiner { rgb: equation, alpha: equation, constant: [0.0; 4] }
}
