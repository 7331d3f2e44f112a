//! Decoding, sampling, combining and blending as the specification writes them: one fragment at a time, in doubles.

use gl_raster::format::{Component, Descriptor, Field, Numeric};
use gl_raster::state::*;
use gl_raster::{Shape, Texture};
use std::array::from_fn;

pub type Color = [f64; 4];

/// A fragment's coordinates after division by q, and their derivatives along x and y.
#[derive(Clone, Copy, Debug)]
pub struct Lookup {
    pub at: [f64; 4],
    pub gradients: [[f64; 4]; 2],
}

fn bits(texel: &[u8], field: Field) -> u64 {
    let bit = |index: usize| u64::from(texel[index / 8] >> (index % 8) & 1);
    (0..usize::from(field.bits)).map(|index| bit(usize::from(field.start) + index) << index).sum()
}

/// Sections 2.1.2 to 2.1.4 of OpenGL 3.0. Finite numbers only.
fn float(code: u64, width: u8) -> f64 {
    let (exponent_bits, mantissa_bits) = match width {
        32 => (8, 23),
        16 => (5, 10),
        _ => (5, i32::from(width) - 5),
    };
    let mantissa = (code % (1 << mantissa_bits)) as f64 / 2f64.powi(mantissa_bits);
    let exponent = ((code >> mantissa_bits) % (1 << exponent_bits)) as i32;
    let sign = if code >> (exponent_bits + mantissa_bits) == 1 { -1.0 } else { 1.0 };
    let bias = (1 << (exponent_bits - 1)) - 1;
    sign * if exponent == 0 {
        mantissa * 2f64.powi(1 - bias)
    } else {
        (1.0 + mantissa) * 2f64.powi(exponent - bias)
    }
}

/// The texel at the start of `texel`. An integer gives its value.
pub fn decode(layout: &Descriptor, texel: &[u8]) -> Color {
    from_fn(|index| {
        let field = match layout.components[index] {
            Component::Stored(field) => field,
            Component::Zero => return 0.0,
            Component::One => return 1.0,
        };
        let code = bits(texel, field) as f64;
        let codes = 2f64.powi(field.bits.into());
        let signed = if code < codes / 2.0 { code } else { code - codes };
        match layout.numeric {
            Numeric::Srgb if index < 3 => decode_srgb(code / (codes - 1.0)),
            Numeric::Unorm | Numeric::Srgb => code / (codes - 1.0),
            Numeric::Snorm => (signed / (codes / 2.0 - 1.0)).max(-1.0),
            Numeric::Float => float(code as u64, field.bits),
            Numeric::SharedExponent => {
                code * 2f64.powi(bits(texel, layout.exponent.unwrap()) as i32 - 15 - 9)
            }
            Numeric::Uint | Numeric::Scaled => code,
            Numeric::Sint => signed,
        }
    })
}

/// To the range that a format holds.
pub fn clamp(layout: &Descriptor, color: Color) -> Color {
    color.map(|component| match layout.numeric {
        Numeric::Unorm | Numeric::Srgb => component.clamp(0.0, 1.0),
        Numeric::Snorm => component.clamp(-1.0, 1.0),
        _ => component,
    })
}

/// Table 3.19: the face, and the coordinates on it.
fn cube_face([x, y, z, _]: [f64; 4], face: Option<usize>) -> (usize, [f64; 4]) {
    let axis = if x.abs() >= y.abs().max(z.abs()) {
        0
    } else if y.abs() >= z.abs() {
        1
    } else {
        2
    };
    let face = face.unwrap_or(2 * axis + usize::from([x, y, z][axis] < 0.0));
    let (sc, tc, major) = [(-z, -y, x), (z, -y, x), (x, z, y), (x, -z, y), (x, -y, z), (-x, -y, z)][face];
    (face, [(sc / major.abs() + 1.0) / 2.0, (tc / major.abs() + 1.0) / 2.0, 0.0, 0.0])
}

/// `lod_offset` is added to the level of detail, as the unit's bias is.
pub fn sample(texture: &Texture, Lookup { mut at, mut gradients }: Lookup, lod_offset: f64) -> Color {
    let (mipmaps, sampler, mut face) = (texture.mipmaps(), texture.sampler(), 0);
    let layers = f64::from(mipmaps.layers() / if mipmaps.shape.is_cube() { 6 } else { 1 });
    let layer =
        mipmaps.shape.layer_coordinate().map_or(0.0, |axis| (at[axis] + 0.5).floor().min(layers - 1.0))
            as usize;
    if mipmaps.shape.is_cube() {
        const STEP: f64 = 1e-6;
        let direction = at;
        (face, at) = cube_face(direction, None);
        gradients = gradients.map(|gradient| {
            let moved = cube_face(from_fn(|axis| direction[axis] + STEP * gradient[axis]), Some(face)).1;
            from_fn(|axis| (moved[axis] - at[axis]) / STEP)
        });
    }
    let scale =
        |axis: usize| if mipmaps.shape == Shape::Rectangle { 1.0 } else { f64::from(mipmaps.size[axis]) };
    let length = |gradient: [f64; 4]| {
        (0..mipmaps.shape.axes()).map(|axis| (gradient[axis] * scale(axis)).powi(2)).sum::<f64>().sqrt()
    };
    let rho = length(gradients[0]).max(length(gradients[1]));
    let lambda = (rho.log2() + f64::from(sampler.lod_bias) + lod_offset)
        .clamp(sampler.lod_range[0].into(), sampler.lod_range[1].into());

    let switches_late = matches!(
        (sampler.magnify, sampler.minify, sampler.mipmap),
        (Filter::Linear, Filter::Nearest, MipFilter::Nearest | MipFilter::Linear)
            | (Filter::FourTap, Filter::Nearest | Filter::Linear, MipFilter::Nearest)
    );
    let last = (mipmaps.images.len() / mipmaps.shape.faces() - 1) as f64;
    let place = if mipmaps.shape == Shape::CubeArray { [0, 6 * layer + face] } else { [face, layer] };
    let level = |level: f64, how| filter(texture, level.min(last) as usize, place, how, at);
    match sampler.mipmap {
        _ if lambda <= if switches_late { 0.5 } else { 0.0 } => level(0.0, sampler.magnify),
        MipFilter::None => level(0.0, sampler.minify),
        MipFilter::Nearest => level((lambda + 0.5).ceil() - 1.0, sampler.minify),
        MipFilter::Linear => {
            let (lower, upper) =
                (level(lambda.floor(), sampler.minify), level(lambda.floor() + 1.0, sampler.minify));
            from_fn(|c| (1.0 - lambda.fract()) * lower[c] + lambda.fract() * upper[c])
        }
    }
}

/// Sections 3.8.7 and 3.8.8: texel indices along one axis of `n` texels, with their weights.
fn taps(sampler: &Sampler, wrap: Wrap, how: Filter, s: f64, n: i64) -> Vec<(i64, f64)> {
    let half = 0.5 / n as f64;
    let u = n as f64
        * match wrap {
            Wrap::Repeat => s - s.floor(),
            Wrap::MirroredRepeat => {
                if s.floor() % 2.0 == 0.0 {
                    s - s.floor()
                } else {
                    1.0 - (s - s.floor())
                }
            }
            Wrap::Clamp => s.clamp(0.0, 1.0),
            Wrap::ClampToEdge => s.clamp(half, 1.0 - half),
            Wrap::MirrorClampToEdge => s.abs().clamp(half, 1.0 - half),
            Wrap::ClampToBorder => s.clamp(-half, 1.0 + half),
        };
    let (first, alpha) = ((u - 0.5).floor() as i64, (u - 0.5) - (u - 0.5).floor());
    let weight = |distance: f64| {
        let (table, place) = (sampler.four_tap_weights.as_ref().unwrap(), distance * 512.0);
        f64::from(table[place as usize]) * (1.0 - place.fract())
            + f64::from(table[place.ceil() as usize]) * place.fract()
    };
    let taps = match how {
        Filter::Nearest if wrap == Wrap::Clamp => vec![((u as i64).min(n - 1), 1.0)],
        Filter::Nearest => vec![(u.floor() as i64, 1.0)],
        Filter::Linear => vec![(first, 1.0 - alpha), (first + 1, alpha)],
        Filter::FourTap => (-1..3).map(|step| (first + step, weight((step as f64 - alpha).abs()))).collect(),
    };
    let wrapped = |index: i64| match wrap {
        Wrap::Repeat => index.rem_euclid(n),
        Wrap::MirroredRepeat => index.rem_euclid(2 * n).min((-1 - index).rem_euclid(2 * n)),
        Wrap::ClampToEdge => index.clamp(0, n - 1),
        Wrap::MirrorClampToEdge => index.max(-1 - index).min(n - 1),
        Wrap::Clamp | Wrap::ClampToBorder => index,
    };
    taps.into_iter().map(|(index, weight)| (wrapped(index), weight)).collect()
}

fn filter(texture: &Texture, level: usize, [face, layer]: [usize; 2], how: Filter, at: [f64; 4]) -> Color {
    let (mipmaps, sampler) = (texture.mipmaps(), texture.sampler());
    let (image, border) = (&mipmaps.images[level * mipmaps.shape.faces() + face], i64::from(mipmaps.border));
    // Each is an offset into the image, or `None` for the border colour, and a weight.
    let mut texels = vec![(Some(layer as i64), 1.0)];
    for axis in (0..mipmaps.shape.axes()).rev() {
        let n = i64::from((mipmaps.size[axis] >> level).max(1));
        let s = if mipmaps.shape == Shape::Rectangle { at[axis] / n as f64 } else { at[axis] };
        let (taps, side) = (taps(sampler, sampler.wrap[axis], how, s, n), n + 2 * border);
        let extend = |(offset, weight): (Option<i64>, f64), (index, share): (i64, f64)| {
            (
                offset
                    .filter(|_| (0..side).contains(&(index + border)))
                    .map(|offset| offset * side + index + border),
                weight * share,
            )
        };
        texels =
            texels.into_iter().flat_map(|texel| taps.iter().map(move |tap| extend(texel, *tap))).collect();
    }
    let layout = texture.view().format().descriptor();
    let border_texel = layout.without_srgb().encode(sampler.border_color);
    let reference = at[if mipmaps.shape == Shape::D2Array { 3 } else { 2 }];
    let value = |offset: Option<i64>| {
        let color = match offset {
            Some(offset) => decode(layout, &image.bytes()[offset as usize * layout.bytes()..]),
            // A float format's border colour is not rounded to the format.
            None if layout.is_float() && layout.depth.is_none() => {
                let first_like = |component| layout.components.iter().position(|other| *other == component);
                layout.components.map(|component| match (component, first_like(component)) {
                    (Component::Stored(_), Some(index)) => sampler.border_color[index].into(),
                    _ => (component == Component::One).into(),
                })
            }
            None => decode(&layout.without_srgb(), bytemuck::cast_slice(&border_texel)),
        };
        sampler.compare.map_or(color, |function| compare(layout, function, reference, color[0]))
    };
    let sum = texels.into_iter().fold([0.0; 4], |sum: Color, (offset, weight)| {
        let color = value(offset);
        from_fn(|c| sum[c] + weight * color[c])
    });
    let [red, green, blue, alpha] = clamp(layout, sum);
    let alpha = if layout.components[3] == Component::One { 1.0 } else { alpha };
    texture.view().swizzle().map(|source| [red, green, blue, alpha, 0.0, 1.0][source as usize])
}

/// Equation 3.26.
fn decode_srgb(c: f64) -> f64 {
    if c <= 0.04045 { c / 12.92 } else { ((c + 0.055) / 1.055).powf(2.4) }
}

/// Section 3.8.14.
fn compare(layout: &Descriptor, function: CompareFunc, reference: f64, depth: f64) -> Color {
    let order = clamp(layout, [reference; 4])[0].partial_cmp(&depth).unwrap();
    let result = f64::from(function as u8 >> (order as i8 + 1) & 1);
    [result, result, result, 1.0]
}

/// Tables 4.1 and 4.2, for a rule that serves colour and alpha alike.
pub fn blend(rule: BlendRule, source: Color, destination: Color, constant: Color) -> Color {
    from_fn(|c| {
        let factor = |factor| match factor {
            BlendFactor::Zero => 0.0,
            BlendFactor::One => 1.0,
            BlendFactor::SrcColor => source[c],
            BlendFactor::OneMinusSrcColor => 1.0 - source[c],
            BlendFactor::SrcAlpha => source[3],
            BlendFactor::OneMinusSrcAlpha => 1.0 - source[3],
            BlendFactor::DstColor => destination[c],
            BlendFactor::OneMinusDstColor => 1.0 - destination[c],
            BlendFactor::DstAlpha => destination[3],
            BlendFactor::OneMinusDstAlpha => 1.0 - destination[3],
            BlendFactor::ConstantColor => constant[c],
            BlendFactor::OneMinusConstantColor => 1.0 - constant[c],
            BlendFactor::ConstantAlpha => constant[3],
            BlendFactor::OneMinusConstantAlpha => 1.0 - constant[3],
            BlendFactor::SrcAlphaSaturate if c == 3 => 1.0,
            BlendFactor::SrcAlphaSaturate => source[3].min(1.0 - destination[3]),
            BlendFactor::Src1Color
            | BlendFactor::OneMinusSrc1Color
            | BlendFactor::Src1Alpha
            | BlendFactor::OneMinusSrc1Alpha => {
                unreachable!("fixed function gives no second colour")
            }
        };
        let [from, to] = [source[c] * factor(rule.source), destination[c] * factor(rule.destination)];
        match rule.equation {
            BlendEquation::Add => from + to,
            BlendEquation::Subtract => from - to,
            BlendEquation::ReverseSubtract => to - from,
            BlendEquation::Min => source[c].min(destination[c]),
            BlendEquation::Max => source[c].max(destination[c]),
        }
    })
}

/// Tables 3.24 to 3.26.
pub fn combine(combiner: &Combiner, textures: &[Color], primary: Color, previous: Color) -> Color {
    let argument = |equation: &Equation, number: usize, c: usize| {
        let color = match equation.arguments[number].source {
            Source::Texture(unit) => textures[usize::from(unit)].map(|component| component.clamp(0.0, 1.0)),
            Source::Constant => combiner.constant.map(f64::from),
            Source::Primary => primary,
            Source::Previous => previous,
        };
        match equation.arguments[number].operand {
            Operand::Color => color[c],
            Operand::OneMinusColor => 1.0 - color[c],
            Operand::Alpha => color[3],
            Operand::OneMinusAlpha => 1.0 - color[3],
        }
    };
    from_fn(|c| {
        let equation = if c < 3 || combiner.rgb.function == CombineFunc::Dot3Rgba {
            &combiner.rgb
        } else {
            &combiner.alpha
        };
        let [a, b, share] = from_fn(|number| argument(equation, number, c));
        let result = match equation.function {
            CombineFunc::Replace => a,
            CombineFunc::Modulate => a * b,
            CombineFunc::Add => a + b,
            CombineFunc::AddSigned => a + b - 0.5,
            CombineFunc::Interpolate => a * share + b * (1.0 - share),
            CombineFunc::Subtract => a - b,
            CombineFunc::Dot3Rgb | CombineFunc::Dot3Rgba => {
                4.0 * (0..3)
                    .map(|c| (argument(equation, 0, c) - 0.5) * (argument(equation, 1, c) - 0.5))
                    .sum::<f64>()
            }
        };
        (result * f64::from(1 << equation.scale_shift)).clamp(0.0, 1.0)
    })
}
