//! A shader's fetches, gathers, offsets and sizes.

use crate::reference::{self, Color};
use crate::scene::{Scene, plain_settings, square};
use crate::strategies::noisy_mipmaps;
use gl_raster::shader::{Code, Instruction, LevelOfDetail, LookupOperation, Output, Sample, Value};
use gl_raster::state::*;
use gl_raster::{Format, Shape, Texture, Topology, View};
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
    let sample = Sample { sampler: 0, operation, offset, coordinates: at.map(value), level_of_detail, to };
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
