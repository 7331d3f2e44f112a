//! A shader's fetches, gathers, offsets and sizes.

use crate::reference::{self, Color};
use crate::scene::{Scene, plain_settings, square};
use crate::strategies::noisy_mipmaps;
use gl_raster::shader::{
    Binary, Code, Input, Instruction, LevelOfDetail, LookupOperation, Output, Sample, Value,
};
use gl_raster::state::*;
use gl_raster::{Format, Shape, Swizzle, Texture, Topology, View};
use proptest::array::{uniform2, uniform3};
use proptest::prelude::*;
use proptest::sample::select;
use std::sync::Arc;

const SIZE: [u32; 4] = [8, 4, 3, 1];

fn array(format: Format) -> Arc<Texture> {
    let view = View::plain(noisy_mipmaps(Shape::D2Array, format, SIZE, false, 3, 1));
    let sampler = Sampler { magnify: Filter::Nearest, mipmap: MipFilter::Nearest, ..Default::default() };
    Arc::new(Texture::new(Arc::new(view), sampler))
}

fn texel(texture: &Texture, level: usize, [x, y, layer]: [u32; 3]) -> Color {
    let format = texture.view().format();
    reference::decode(
        format.descriptor(),
        &texture.mipmaps().images[level].row(y, layer)[x as usize * format.bytes()..],
    )
}

fn look_up(
    texture: &Arc<Texture>,
    operation: LookupOperation,
    at: [f32; 3],
    level: f32,
    offset: [i8; 3],
) -> [f32; 4] {
    let takes_integers = matches!(operation, LookupOperation::Fetch | LookupOperation::Size);
    let value = |number: f32| {
        if takes_integers { Value::Constant((number as i32).cast_unsigned()) } else { Value::float(number) }
    };
    let level_of_detail = LevelOfDetail::Explicit(value(level));
    let to = [0, 1, 2, 3].map(Some);
    let sample = Sample {
        sampler: 0,
        operation,
        offset,
        coordinates: [at[0], at[1], at[2], 0.0, 0.0].map(value),
        level_of_detail,
        to,
    };
    let outputs = (0..4).map(|c| (Output::FragColor(c), Value::Register(c.into()))).collect();
    let code = Code {
        instructions: vec![Instruction::Sample(Box::new(sample))],
        outputs,
        registers: 4,
        ..Default::default()
    };

    let mut scene = Scene::new(plain_settings(), Format::Rgba32F, [1, 1, 1]);
    scene.renderer.set_fragment_state(FragmentState { clamps_colors: false, ..Default::default() });
    scene.use_program(None, code, 0);
    scene.renderer.set_sampler(0, Some(texture), 0.0);
    scene.draw(Topology::TriangleStrip, &square(0.0, [0.0; 4]));
    scene.flush();
    scene.pixel(0, 0, 0)
}

/// An integer comes as its bits.
fn assert_close(format: Format, actual: [f32; 4], expected: Color) {
    let actual = actual.map(|component| match format.descriptor().numeric {
        gl_raster::format::Numeric::Uint => component.to_bits().into(),
        gl_raster::format::Numeric::Sint => component.to_bits().cast_signed().into(),
        _ => f64::from(component),
    });
    assert!(
        (0..4).all(|c| (actual[c] - expected[c]).abs() < 1e-4),
        "{format:?}: {actual:?}, not {expected:?}"
    );
}

#[test]
fn a_fetch_gives_one_texel_of_any_format_and_zeros_outside() {
    for &format in Format::ALL {
        let texture = array(format);
        let fetch = |at, level| look_up(&texture, LookupOperation::Fetch, at, level, [1, -1, 0]);
        assert_close(format, fetch([2.0, 2.0, 2.0], 1.0), texel(&texture, 1, [3, 1, 2]));
        for (at, level) in
            [([3.0, 2.0, 0.0], 1.0), ([0.0, 0.0, 0.0], 0.0), ([0.0, 1.0, 3.0], 0.0), ([-1.0, 1.0, 0.0], 3.0)]
        {
            assert_eq!(fetch(at, level), [0.0; 4]);
        }
    }
}

#[test]
fn an_offset_counts_texels_of_the_level_that_is_read_and_then_wraps() {
    for &format in Format::ALL {
        let texture = array(format);
        let sampled = look_up(&texture, LookupOperation::Filter, [0.6, 0.3, 1.2], 1.0, [3, 1, 0]);
        assert_close(format, sampled, texel(&texture, 1, [1, 1, 1]));
    }
}

#[test]
fn a_gather_goes_anticlockwise_from_the_upper_left() {
    for &format in Format::ALL {
        let texture = array(format);
        for component in 0..4 {
            let gathered =
                look_up(&texture, LookupOperation::Gather(component), [0.5, 0.5, 2.0], 0.0, [1, 0, 0]);
            let expected = [[4, 2], [5, 2], [5, 1], [4, 1]]
                .map(|[x, y]| texel(&texture, 0, [x, y, 2])[usize::from(component)]);
            assert_close(format, gathered, expected);
        }
    }
}

#[test]
fn sides_shrink_with_the_level_and_layers_do_not() {
    let size = |level| look_up(&array(Format::R8), LookupOperation::Size, [0.0; 3], level, [0; 3]);
    assert_eq!(size(0.0).map(f32::to_bits)[..3], [8, 4, 3]);
    assert_eq!(size(2.0).map(f32::to_bits)[..3], [2, 1, 3]);
}

/// The bits of every pixel, each sampled at `scale` times its position plus `origin`, and at an r of s times t. Only
/// the first `components` are looked up.
fn stretch(texture: Texture, scale: [f32; 2], origin: [f32; 2], components: u16) -> Vec<[u32; 4]> {
    let mut instructions = Vec::new();
    for axis in 0..2 {
        let register = axis as u16;
        let with = |number| [Value::Register(register), Value::float(number)];
        instructions.push(Instruction::Binary(Binary::Multiply, register, with(scale[axis])));
        instructions.push(Instruction::Binary(Binary::Add, register, with(origin[axis])));
    }
    instructions.push(Instruction::Binary(Binary::Multiply, 2, [0, 1].map(Value::Register)));
    instructions.push(Instruction::Sample(Box::new(Sample {
        sampler: 0,
        operation: LookupOperation::Filter,
        offset: [0; 3],
        coordinates: [
            Value::Register(0),
            Value::Register(1),
            Value::Register(2),
            Value::float(0.0),
            Value::float(0.0),
        ],
        level_of_detail: LevelOfDetail::Implicit,
        to: [0, 1, 2, 3].map(|register| (register < components).then_some(register)),
    })));
    let inputs = vec![(Input::FragCoord(0), 0), (Input::FragCoord(1), 1)];
    let outputs = (0..4).map(|c| (Output::FragColor(c), Value::Register(c.into()))).collect();

    let mut scene = Scene::new(plain_settings(), Format::Rgba32F, [18, 18, 1]);
    scene.renderer.set_fragment_state(FragmentState { clamps_colors: false, ..Default::default() });
    scene.use_program(None, Code { instructions, inputs, outputs, registers: 4, ..Default::default() }, 0);
    scene.renderer.set_sampler(0, Some(&Arc::new(texture)), 0.0);
    scene.draw(Topology::TriangleStrip, &square(0.0, [0.0; 4]));
    scene.flush();
    scene.samples().map(|(_, color)| color.map(f32::to_bits)).collect()
}

proptest! {
    #![proptest_config(crate::seeded(400))]

    #[test]
    fn a_plain_image_gives_the_bits_of_the_general_path(
        format in select(&[Format::Bgra8, Format::Bgrx8][..]),
        filter in select(&[Filter::Nearest, Filter::Linear][..]),
        wrap in select(&[Wrap::Repeat, Wrap::ClampToEdge][..]),
        [width, height] in uniform2(1u32..24),
        texels_per_pixel in uniform2(prop_oneof![4 => Just(1.0), 1 => Just(-1.0), 2 => -3f32..3.0, 1 => Just(f32::NAN)]),
        origin in uniform2(prop_oneof![Just(0.0), -1f32..1.0]),
        seed: u64,
    ) {
        let scale = [texels_per_pixel[0] / width as f32, texels_per_pixel[1] / height as f32];
        let picture = |swizzle| {
            let mipmaps = noisy_mipmaps(Shape::D2, format, [width, height, 1, 1], false, 1, seed);
            let sampler = Sampler { magnify: filter, minify: filter, mipmap: MipFilter::None, wrap: [wrap; 4], ..Default::default() };
            stretch(Texture::new(Arc::new(View::new(mipmaps, format, swizzle)), sampler), scale, origin, 4)
        };
        // Only the general path swizzles.
        let mut general = picture([Swizzle::Green, Swizzle::Red, Swizzle::Blue, Swizzle::Alpha]);
        general.iter_mut().for_each(|color| color.swap(0, 1));
        prop_assert_eq!(picture(Swizzle::IDENTITY), general);
    }

    #[test]
    fn a_plain_volume_gives_the_bits_of_the_general_path(
        format in select(&[Format::R16, Format::R16F, Format::R32F][..]),
        wrap in select(&[Wrap::Repeat, Wrap::ClampToEdge][..]),
        [width, height, depth] in uniform3(1u32..12),
        scale in uniform2(prop_oneof![-0.3f32..0.3, -0.04f32..0.04]),
        origin in uniform2(prop_oneof![Just(0.0), -1f32..1.0]),
        infinite_texel in prop::option::of(0usize..1000),
        seed: u64,
    ) {
        let reds = |components| {
            let mut mipmaps = noisy_mipmaps(Shape::D3, format, [width, height, depth, 1], false, 1, seed);
            if let (Some(texel), Format::R32F) = (infinite_texel, format) {
                let start = 4 * (texel % (width * height * depth) as usize);
                let image = Arc::get_mut(&mut mipmaps.images[0]).unwrap();
                image.bytes_mut()[start..][..4].copy_from_slice(&f32::INFINITY.to_le_bytes());
            }
            let view = View::plain(mipmaps);
            let sampler = Sampler { minify: Filter::Linear, mipmap: MipFilter::None, wrap: [wrap; 4], ..Default::default() };
            let picture = stretch(Texture::new(Arc::new(view), sampler), scale, origin, components);
            Vec::from_iter(picture.into_iter().map(|[red, ..]| red))
        };
        // Only the general path gives more than red.
        prop_assert_eq!(reds(1), reds(4));
    }
}
