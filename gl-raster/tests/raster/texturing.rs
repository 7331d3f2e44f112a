//! Holds the pipeline to the reference sampler and combiner.

use crate::reference::{self, Color, Lookup};
use crate::scene::{Scene, Vertex, plain_settings};
use crate::strategies::{color, combiner, replace_with_texture, texture};
use gl_raster::format::Rounding;
use gl_raster::state::*;
use gl_raster::{Format, Image, Mipmaps, Shape, Texture, Topology, View};
use proptest::array::{uniform3, uniform4};
use proptest::prelude::*;
use std::array::from_fn;
use std::sync::Arc;

const SIDE: u32 = 16;
/// A triangle that covers the viewport, with its corners exactly on subpixels.
const CORNERS: [[f32; 2]; 3] = [[-1.0, -1.0], [3.0, -1.0], [-1.0, 3.0]];

/// Where a filter is not continuous, a fragment this close to the step may take either side.
const COORDINATE_SLACK: f64 = 2e-5;
const LOD_SLACK: f64 = 1e-3;

fn triangle() -> impl Strategy<Value = [Vertex; 3]> {
    let corner = (uniform3(-1f32..1.0), 0.5f32..1.5, prop::sample::select(&[0.5f32, 1.0, 2.0][..]), color());
    let zoom = prop::sample::select(&[0.1f32, 0.7, 2.0, 8.0][..]);
    (uniform3(corner), uniform4(-1f32..1.5), zoom, any::<bool>()).prop_map(
        |(corners, center, zoom, is_projective)| {
            from_fn(|number| {
                let ((offset, q, w, color), [x, y]) = (corners[number], CORNERS[number]);
                let coordinates = from_fn(|axis| {
                    if axis < 3 {
                        center[axis] + offset[axis] * zoom
                    } else if is_projective {
                        q
                    } else {
                        1.0
                    }
                });
                Vertex { position: [x * w, y * w, 0.0, w], color, coordinates }
            })
        },
    )
}

/// Equation 3.8, at a point of the window.
fn interpolate(triangle: &[Vertex; 3], [x, y]: [f64; 2], value: impl Fn(&Vertex) -> [f32; 4]) -> [f64; 4] {
    let [b, c] = [x, y].map(|coordinate| coordinate / f64::from(2 * SIDE));
    let weights: [f64; 3] =
        from_fn(|corner| [1.0 - b - c, b, c][corner] / f64::from(triangle[corner].position[3]));
    from_fn(|axis| {
        (0..3).map(|corner| weights[corner] * f64::from(value(&triangle[corner])[axis])).sum::<f64>()
            / weights.iter().sum::<f64>()
    })
}

fn lookup(triangle: &[Vertex; 3], shape: Shape, [x, y]: [f64; 2]) -> Lookup {
    const STEP: f64 = 1e-6;
    let coordinates = |point| {
        let at = interpolate(triangle, point, |vertex| vertex.coordinates);
        if matches!(shape, Shape::Cube | Shape::D4 | Shape::CubeArray | Shape::D2Array) {
            at
        } else {
            at.map(|coordinate| coordinate / at[3])
        }
    };
    let at = coordinates([x, y]);
    let gradients = [[x + STEP, y], [x, y + STEP]]
        .map(coordinates)
        .map(|moved| from_fn(|axis| (moved[axis] - at[axis]) / STEP));
    Lookup { at, gradients }
}

/// The exact sample, then those within the slack.
fn acceptable_samples(texture: &Texture, lookup: Lookup, bias: f64) -> impl Iterator<Item = Color> {
    let nudged = (0..32).map(move |signs: u32| {
        let sign = |bit: usize| f64::from(signs >> bit & 1) * 2.0 - 1.0;
        let at = from_fn(|axis| lookup.at[axis] + sign(axis) * COORDINATE_SLACK);
        reference::sample(texture, Lookup { at, ..lookup }, bias + sign(4) * LOD_SLACK)
    });
    std::iter::once(reference::sample(texture, lookup, bias)).chain(nudged)
}

/// Draws the triangle, and fails unless each pixel is within `tolerance` 255ths of some `expected` colour.
fn check<E: Iterator<Item = Color>>(
    scene: &mut Scene,
    triangle: &[Vertex; 3],
    tolerance: f64,
    expected: impl Fn([f64; 2]) -> E,
) {
    scene.draw(Topology::Triangles, triangle);
    scene.flush();
    for ([x, y, _], actual) in scene.samples() {
        let center = [x, y].map(|coordinate| f64::from(coordinate) + 0.5);
        let is_close =
            |color: Color| (0..4).all(|c| (color[c] - f64::from(actual[c])).abs() * 255.0 <= tolerance);
        assert!(
            expected(center).any(is_close),
            "({x}, {y}) is {actual:?}, not {:?}",
            expected(center).next()
        );
    }
}

fn scene_with(format: Format, textures: &[Arc<Texture>], bias: f32, combiners: &[Combiner]) -> Scene {
    let mut scene = Scene::new(plain_settings(), format, [SIDE, SIDE, 1]);
    textures
        .iter()
        .enumerate()
        .for_each(|(unit, texture)| scene.renderer.set_texture(unit, Some(texture), bias));
    let combiners = from_fn(|unit| combiners.get(unit).copied());
    scene.renderer.set_fragment_state(FragmentState {
        combiners,
        clamps_colors: format != Format::Rgba32F,
        ..Default::default()
    });
    scene
}

fn with_sampler(texture: &Texture, change: impl FnOnce(&mut Sampler)) -> Arc<Texture> {
    let mut sampler = texture.sampler().clone();
    change(&mut sampler);
    Arc::new(Texture::new(texture.view().clone(), sampler))
}

fn target_format() -> impl Strategy<Value = Format> {
    prop::sample::select(&[Format::Bgra8, Format::Bgra8, Format::Rgba16][..])
}

proptest! {
    #![proptest_config(crate::seeded(2000))]

    #[test]
    fn samples_are_within_one_step_of_the_reference(texture in texture(), mut triangle in triangle(), bias in -1f32..1.0, format in prop_oneof![target_format(), Just(Format::Rgba32F)]) {
        // The specification leaves anisotropic filtering open.
        let texture = with_sampler(&texture, |sampler| sampler.max_anisotropy = 1.0);
        let shape = texture.mipmaps().shape;
        for vertex in triangle.iter_mut().filter(|_| shape == Shape::Rectangle) {
            (0..2).for_each(|axis| vertex.coordinates[axis] *= texture.mipmaps().size[axis] as f32);
        }
        let mut scene = scene_with(format, std::slice::from_ref(&texture), bias, &[replace_with_texture()]);
        check(&mut scene, &triangle, 1.0, |point| {
            let samples = acceptable_samples(&texture, lookup(&triangle, shape, point), bias.into());
            samples.map(|color| reference::clamp(format.descriptor(), color))
        });
    }

    #[test]
    fn mirroring_once_is_within_one_step_of_the_reference(texture in texture(), triangle in triangle()) {
        let shape = texture.mipmaps().shape;
        prop_assume!(shape != Shape::Rectangle);
        let texture = with_sampler(&texture, |sampler| (sampler.max_anisotropy, sampler.wrap) = (1.0, [Wrap::MirrorClampToEdge; 4]));
        let mut scene = scene_with(Format::Rgba32F, std::slice::from_ref(&texture), 0.0, &[replace_with_texture()]);
        check(&mut scene, &triangle, 1.0, |point| {
            let samples = acceptable_samples(&texture, lookup(&triangle, shape, point), 0.0);
            samples.map(|color| reference::clamp(Format::Rgba32F.descriptor(), color))
        });
    }

    #[test]
    fn one_unit_is_within_two_steps_of_the_reference(texture in texture(), combiner in combiner(1), triangle in triangle(), format in target_format()) {
        let texture = with_sampler(&texture, |sampler| sampler.max_anisotropy = 1.0);
        let mut scene = scene_with(format, std::slice::from_ref(&texture), 0.0, &[combiner]);
        check(&mut scene, &triangle, 2.0, |point| {
            let primary = interpolate(&triangle, point, |vertex| vertex.color);
            let samples = acceptable_samples(&texture, lookup(&triangle, texture.mipmaps().shape, point), 0.0);
            samples.map(move |texel| reference::combine(&combiner, &[texel], primary, primary))
        });
    }

    #[test]
    fn units_chain_and_read_each_others_textures(texels in uniform3(color()), combiners in uniform3(combiner(3)), triangle in triangle()) {
        let textures = texels.map(|texel| plain_texture([1, 1], |_, _| texel, Sampler::default()));
        // A scale in a later unit would magnify the error of the earlier ones.
        let mut combiners = combiners;
        combiners[1..].iter_mut().for_each(|combiner| (combiner.rgb.scale_shift, combiner.alpha.scale_shift) = (0, 0));
        let mut scene = scene_with(Format::Bgra8, &textures, 0.0, &combiners);
        check(&mut scene, &triangle, 2.0, |point| {
            let (primary, texels) = (interpolate(&triangle, point, |vertex| vertex.color), texels.map(|texel| texel.map(f64::from)));
            std::iter::once(combiners.iter().fold(primary, |previous, combiner| reference::combine(combiner, &texels, primary, previous)))
        });
    }
}

/// `color` gives each texel from its level and its row.
fn plain_texture(
    [width, height]: [u32; 2],
    color: impl Fn(u32, u32) -> [f32; 4],
    sampler: Sampler,
) -> Arc<Texture> {
    let images = (0..=width.max(height).ilog2()).map(|level| {
        let mut image =
            Image::new(Format::Bgra8, [(width >> level).max(1), (height >> level).max(1), 1]).unwrap();
        for y in 0..image.size()[1] {
            let colors = vec![color(level, y); width as usize];
            Format::Bgra8.descriptor().pack_row(&colors, image.row_mut(y, 0), Rounding::Exact);
        }
        Arc::new(image)
    });
    let mipmaps =
        Mipmaps { shape: Shape::D2, size: [width, height, 1, 1], border: false, images: images.collect() };
    Arc::new(Texture::new(Arc::new(View::plain(mipmaps)), sampler))
}

#[test]
fn anisotropy_keeps_the_detail_across_a_stretched_footprint() {
    let stripes = |level: u32, y: u32| [if level == 0 { (y % 2) as f32 } else { 0.5 }; 4];
    // Eight texels to a pixel along s, and one along t.
    let triangle = CORNERS.map(|[x, y]| Vertex {
        position: [x, y, 0.0, 1.0],
        coordinates: [(x + 1.0) * 4.0, (y + 1.0) / 2.0, 0.0, 1.0],
        ..Default::default()
    });
    for (max_anisotropy, level) in [(1.0, 3), (2.0, 2), (8.0, 0), (16.0, 0)] {
        let texture = plain_texture(
            [SIDE; 2],
            stripes,
            Sampler { minify: Filter::Linear, max_anisotropy, ..Default::default() },
        );
        let mut scene = scene_with(Format::Bgra8, &[texture], 0.0, &[replace_with_texture()]);
        check(&mut scene, &triangle, 0.6, |[_, y]| std::iter::once(stripes(level, y as u32).map(f64::from)));
    }
}
