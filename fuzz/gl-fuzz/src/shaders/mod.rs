//! Draws with random programs, interpreted and as machine code at every SIMD level. All must give the same bits.

mod source;

use crate::input::{Input, fill_with_noise};
use gl_raster::shader::Shaders;
use gl_raster::state::{Filter, FragmentState, MipFilter, PrimitiveState, Sampler};
use gl_raster::system::{Settings, SimdLevel};
use gl_raster::*;
use gl_shader::Linked;
use gl_shader::ir::Stage;
use std::sync::Arc;

/// Neither is a whole number of blocks, so that batches are ragged.
const SIZE: [u32; 2] = [27, 13];

pub fn run(data: &[u8]) {
    let input = &mut Input(data);
    let sources = [Stage::Fragment, Stage::Vertex].map(|stage| (stage, source::shader(input, stage)));
    let units = sources.each_ref().map(|(stage, source)| {
        let compiled = gl_shader::compile(*stage, source.as_bytes(), &Default::default());
        compiled.unit.unwrap_or_else(|| panic!("{}{source}", compiled.log))
    });
    let linked = match gl_shader::link(&units.each_ref(), &Default::default()) {
        Ok(linked) => linked,
        Err(log) => return assert!(log.contains("more than"), "{log}"),
    };

    let expected = draw(&linked, Settings { simd: SimdLevel::Baseline, threads: 1, jit: false });
    for simd in SimdLevel::available().skip(1) {
        for jit in [false, true] {
            let settings = Settings { simd, threads: 1, jit };
            assert!(
                draw(&linked, settings) == expected,
                "{settings:?} differs for\n{}\n{}",
                sources[0].1,
                sources[1].1
            );
        }
    }
}

fn noisy_texture() -> Arc<Texture> {
    const LEVELS: u32 = 5;
    let level = |level: u32| {
        let side = 1 << (LEVELS - 1 - level);
        let mut image = Image::new(Format::Bgra8, [side, side, 1]).unwrap();
        fill_with_noise(image.bytes_mut(), level as u8);
        Arc::new(image)
    };
    let side = 1 << (LEVELS - 1);
    let images = (0..LEVELS).map(level).collect();
    let mipmaps = Mipmaps { shape: Shape::D2, size: [side, side, 1, 1], border: false, images };
    let sampler = Sampler { minify: Filter::Linear, mipmap: MipFilter::Linear, ..Default::default() };
    Arc::new(Texture::new(Arc::new(View::plain(mipmaps)), sampler))
}

/// The words of the picture, with one NaN for all, and whether a loop was cut short.
fn draw(linked: &Linked, settings: Settings) -> (Vec<u32>, u64) {
    let mut renderer = Renderer::new(settings);
    let viewport = Rect::new(0, 0, SIZE[0].cast_signed(), SIZE[1].cast_signed());
    renderer.set_primitive_state(PrimitiveState { viewport, ..Default::default() });
    renderer.set_fragment_state(FragmentState { clamps_colors: false, ..Default::default() });
    renderer
        .set_program(Some(&Arc::new(Shaders::new(linked.pipeline.program.clone(), settings))), false)
        .unwrap();
    renderer.set_uniforms(0, &linked.values);
    renderer.set_sampler(0, Some(&noisy_texture()), 0.0);

    let strip = [-127, -127, -127, 127, -20, -127, 31, 127, 127, -127, 127, 127].map(i8::cast_unsigned);
    let layout = ArrayLayout {
        offset: 0,
        stride: 2,
        scalar: Scalar::I8,
        components: 2,
        conversion: gl_raster::Conversion::Normalized,
        divisor: 0,
    };
    let geometry = Geometry {
        topology: Topology::TriangleStrip,
        elements: Elements::Range { first: 0, count: 6 },
        runs: &[],
        instances: 1,
        arrays: &[Array { attribute: Attribute::POSITION, bytes: Bytes::Borrowed(&strip), layout }],
        current: &[[1.0; 4]; Attribute::COUNT],
        patches: None,
    };
    renderer.draw(&geometry).unwrap();

    let mut image = Image::new(Format::Rgba32F, [SIZE[0], SIZE[1], 1]).unwrap();
    let colors = vec![Some(Attachment { image: 0, layer: 0 })];
    let images = vec![&mut image];
    let target = Target {
        size: SIZE,
        multisample: false,
        color_index: false,
        images,
        colors,
        depth: None,
        stencil: None,
    };
    renderer.flush(target).unwrap();

    let floats = image.bytes().as_chunks().0.iter().map(|bytes| f32::from_ne_bytes(*bytes));
    let words = floats.map(|float| if float.is_nan() { f32::NAN } else { float }.to_bits()).collect();
    (words, renderer.statistics().endless_loops)
}
