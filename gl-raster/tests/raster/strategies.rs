//! Random textures and combiners.

use gl_raster::format::{Numeric, Rounding};
use gl_raster::state::*;
use gl_raster::{Format, Image, Mipmaps, Shape, Swizzle, Texture, View, limits};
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

/// Every format but those of integers.
pub fn filtered_format() -> impl Strategy<Value = Format> {
    select(Vec::from_iter(Format::ALL.iter().copied().filter(|format| !format.descriptor().is_integer())))
}

pub fn renderable_format() -> impl Strategy<Value = Format> {
    filtered_format().prop_filter("it holds colours, each with an exponent of its own", |format| {
        format.descriptor().depth.is_none() && format.descriptor().numeric != Numeric::SharedExponent
    })
}

/// Random bits, or for floats random numbers a little past `[0, 1]`, where depths stay.
pub fn noise(format: Format, size: [u32; 3], seed: &mut u64) -> Image {
    let mut next = || {
        *seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (*seed >> 56) as u8
    };
    let layout = format.descriptor();
    let mut image = Image::new(format, size).unwrap();
    if layout.is_float() {
        let (least, span) = if layout.depth.is_some() { (0.0, 1.0) } else { (-0.25, 1.5) };
        let mut color = || [(); 4].map(|()| least + span * f32::from(next()) / 255.0);
        let colors: Vec<_> = (0..size.iter().product()).map(|_| color()).collect();
        layout.pack_row(&colors, image.bytes_mut(), Rounding::Exact);
    } else {
        image.bytes_mut().fill_with(next);
    }
    image
}

pub fn noisy_mipmaps(
    shape: Shape,
    format: Format,
    size: [u32; 4],
    border: bool,
    levels: usize,
    mut seed: u64,
) -> Mipmaps {
    let mut mipmaps = Mipmaps { shape, size, border, images: Vec::new() };
    for index in 0..levels * shape.faces() {
        let image = noise(format, mipmaps.image_size(index / shape.faces()), &mut seed);
        mipmaps.images.push(Arc::new(image));
    }
    mipmaps
}

fn mipmaps() -> impl Strategy<Value = Mipmaps> {
    use Shape::*;
    let shape = select(&[D1, D2, D2, D2, D3, D4, Cube, Rectangle, D1Array, D2Array, CubeArray][..]);
    let common = select(&[Format::Bgra8, Format::Bgra8, Format::Luminance8, Format::Depth24Stencil8][..]);
    let parts = (shape, prop_oneof![1 => common, 2 => filtered_format()], uniform4(1u32..40));
    (parts, prop::bool::weighted(0.25), 1usize..8, any::<u64>()).prop_map(
        |((shape, format, sides), border, most_levels, seed)| {
            let has_no_depth = matches!(shape, D3 | D4 | Cube | CubeArray);
            let format =
                if format.descriptor().depth.is_some() && has_no_depth { Format::Bgra8 } else { format };
            let size: [u32; 4] = std::array::from_fn(|axis| match shape {
                CubeArray if axis == 2 => 6 * (sides[axis] % 3 + 1),
                D1Array | D2Array if axis == shape.axes() => sides[axis] % 3 + 1,
                _ if axis >= shape.axes() => 1,
                Cube | CubeArray => sides[0],
                D3 | D4 => sides[axis] % 9 + 1,
                _ => sides[axis],
            });
            let all_levels = size[..shape.axes()].iter().max().unwrap().ilog2() as usize + 1;
            let levels = if shape == Rectangle { 1 } else { most_levels.min(all_levels) };
            noisy_mipmaps(shape, format, size, border && shape != Rectangle, levels, seed)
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
    let compare = prop::option::of(compare_func());
    (wrap, filters, lod, compare, color(), select(&[1.0f32, 1.0, 1.0, 4.0][..])).prop_map(
        |(wrap, (magnify, minify, mipmap), (lod_range, lod_bias), compare, border_color, max_anisotropy)| {
            Sampler {
                wrap,
                magnify,
                minify,
                mipmap: if minify == FourTap { MipFilter::None } else { mipmap },
                lod_range,
                lod_bias,
                max_anisotropy,
                border_color,
                compare,
                four_tap_weights: Some(four_tap_weights()),
                ..Sampler::default()
            }
        },
    )
}

fn swizzle() -> impl Strategy<Value = [Swizzle; 4]> {
    use Swizzle::*;
    prop_oneof![3 => Just(Swizzle::IDENTITY), 1 => uniform4(select(&[Red, Green, Blue, Alpha, Zero, One][..]))]
}

pub fn texture() -> impl Strategy<Value = Arc<Texture>> {
    (mipmaps(), swizzle(), sampler()).prop_map(|(mipmaps, swizzle, mut sampler)| {
        for wrap in &mut sampler.wrap {
            if mipmaps.shape == Shape::Rectangle && matches!(wrap, Wrap::Repeat | Wrap::MirroredRepeat) {
                *wrap = Wrap::ClampToEdge;
            }
        }
        let format = mipmaps.images[0].format();
        Arc::new(Texture::new(Arc::new(View::new(mipmaps, format, swizzle)), sampler))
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
