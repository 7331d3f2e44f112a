//! Which pixels primitives cover.

use crate::scene::{Scene, Vertex, outputs, plain_settings};
use gl_raster::shader::{Code, Input};
use gl_raster::state::*;
use gl_raster::{Bytes, Elements, Format, Scalar, Topology};
use proptest::prelude::*;

/// Each fragment adds one step to every channel.
fn counting_scene(size: [u32; 3]) -> Scene {
    let mut scene = Scene::new(plain_settings(), Format::Bgra8, size);
    let rule =
        BlendRule { equation: BlendEquation::Add, source: BlendFactor::One, destination: BlendFactor::One };
    let merge = Merge::Blend(Blend { rgb: rule, alpha: rule, constant: [0.0; 4] });
    scene.renderer.set_fragment_state(FragmentState { outputs: outputs(merge), ..Default::default() });
    scene
}

fn at(x: f32, y: f32, w: f32) -> Vertex {
    Vertex { position: [x * w, y * w, 0.0, w], color: [1.0 / 255.0; 4], ..Default::default() }
}

fn counts(scene: &mut Scene) -> Vec<([u32; 3], u32)> {
    scene.flush();
    scene.samples().map(|(place, color)| (place, (color[0] * 255.0).round() as u32)).collect()
}

fn assert_each_once(scene: &mut Scene) {
    assert_eq!(counts(scene).into_iter().find(|(_, count)| *count != 1), None);
}

proptest! {
    #![proptest_config(crate::seeded(48))]

    /// `snap` puts many corners exactly on pixel centres, and a large `reach` forces clipping.
    #[test]
    fn a_mesh_covers_each_sample_exactly_once(
        (width, height) in (1u32..200, 1u32..200),
        samples in prop::sample::select(vec![1, 4]),
        cells in 1u32..60,
        reach in prop::sample::select(vec![1.6f32, 3.0, 700.0]),
        snap: bool,
        jitter in prop::collection::vec((-0.2f32..0.2, -0.2f32..0.2, 0.5f32..4.0, any::<bool>()), 97),
    ) {
        let snap = snap && cells * 4 < width.min(height);
        let coordinate = |cell: f32, pixels: u32| {
            let (ndc, half) = (reach * (2.0 * cell / cells as f32 - 1.0), pixels as f32 / 2.0);
            if snap { (((ndc + 1.0) * half).floor() + 0.5) / half - 1.0 } else { ndc }
        };
        let shake = |number: u32| jitter[number as usize % jitter.len()];
        let vertices: Vec<_> = (0..(cells + 1).pow(2)).map(|number| {
            let ((dx, dy, w, _), scale) = (shake(number), if cells == 1 { 0.5 } else { 1.0 });
            let (x, y) = ((number % (cells + 1)) as f32 + dx * scale, (number / (cells + 1)) as f32 + dy * scale);
            at(coordinate(x, width), coordinate(y, height), if snap { 1.0 } else { w })
        }).collect();
        let indices: Vec<u32> = (0..cells * cells).flat_map(|cell| {
            let low = cell / cells * (cells + 1) + cell % cells;
            let [a, b, c, d] = [low, low + 1, low + cells + 2, low + cells + 1];
            if shake(cell).3 { [a, b, c, a, d, c] } else { [a, b, d, b, c, d] }
        }).collect();

        let mut scene = counting_scene([width, height, samples]);
        let (bytes, count) = (Bytes::Borrowed(bytemuck::cast_slice(&indices)), indices.len() as u32);
        scene.draw_elements(Topology::Triangles, &vertices, Elements::Indexed { bytes, offset: 0, count, scalar: Scalar::U32, base: 0 });
        assert_each_once(&mut scene);
    }

    #[test]
    fn a_line_strip_draws_each_column_once(ys in prop::collection::vec(-0.04f32..0.04, 9), backwards: bool) {
        let mut vertices: Vec<_> = ys.iter().enumerate().map(|(n, y)| at(n as f32 / 4.0 - 1.0, *y, 1.0)).collect();
        if backwards {
            vertices.reverse();
        }
        let mut scene = counting_scene([150, 150, 1]);
        scene.draw(Topology::LineStrip, &vertices);
        let mut columns = [0; 150];
        counts(&mut scene).into_iter().for_each(|([x, _, _], count)| columns[x as usize] += count);
        prop_assert_eq!(columns, [1; 150]);
    }
}

#[test]
fn fans_strips_and_polygons_stay_whole_across_chunks() {
    const STEPS: usize = 20_000;
    let rim = |step: usize| {
        let angle = std::f32::consts::TAU * (step % STEPS) as f32 / STEPS as f32;
        at(60.0 * angle.cos(), 60.0 * angle.sin(), 1.0)
    };
    let fan: Vec<_> = [at(0.1, 0.2, 1.0)].into_iter().chain((0..=STEPS).map(rim)).collect();
    let strip: Vec<_> =
        (0..=2 * STEPS + 1).map(|n| at((n / 2) as f32 / 1e4 - 1.0, [-1.0, 1.0][n % 2], 1.0)).collect();
    let cases = [
        (Topology::TriangleFan, &fan),
        (Topology::Polygon, &fan),
        (Topology::TriangleStrip, &strip),
        (Topology::QuadStrip, &strip),
    ];
    for (topology, vertices) in cases {
        let mut scene = counting_scene([70, 70, 1]);
        scene.draw(topology, vertices);
        assert_each_once(&mut scene);
    }
}

#[test]
fn vertices_that_are_not_finite_draw_nothing() {
    for bad in [f32::NAN, f32::INFINITY, f32::NEG_INFINITY] {
        let mut scene = counting_scene([70, 70, 1]);
        scene.draw(Topology::Triangles, &[at(-1.0, -1.0, 1.0), at(1.0, -1.0, 1.0), at(0.0, bad, 1.0)]);
        scene.draw(Topology::Lines, &[at(0.0, 0.0, 1.0), at(bad, 0.0, 1.0)]);
        scene.draw(Topology::Points, &[at(0.0, 0.0, bad)]);
        assert!(counts(&mut scene).iter().all(|(_, count)| *count == 0));
    }
}

/// A vertex at a place in quarter pixels of a target of 256, where ties at pixel centres are common.
fn at_quarters([x, y]: [i32; 2]) -> Vertex {
    at(x as f32 / 512.0 - 1.0, y as f32 / 512.0 - 1.0, 1.0)
}

/// The counts in a window of 20 by 20 pixels.
fn window_counts(topology: Topology, points: &[[i32; 2]], state: impl Fn(&mut PrimitiveState)) -> Vec<u32> {
    let mut scene = counting_scene([256, 256, 1]);
    let mut primitive = scene.primitive_state();
    state(&mut primitive);
    scene.renderer.set_primitive_state(primitive);
    scene.draw(topology, &Vec::from_iter(points.iter().copied().map(at_quarters)));
    scene.flush();
    (0..400).map(|n| (scene.pixel(118 + n % 20, 118 + n / 20, 0)[0] * 255.0).round() as u32).collect()
}

// Small primitives are set up sixteen at a time in 16-bit lanes, and others one at a time in scalars.
proptest! {
    #![proptest_config(crate::seeded(400))]

    /// The long triangle has the same two edges at its first corner, and covers the same near that corner.
    #[test]
    fn small_and_large_triangles_follow_one_fill_rule(
        corner in prop::array::uniform2(500..524),
        directions in prop::array::uniform2(prop::array::uniform2(-3..=3)),
    ) {
        let [[ax, ay], [bx, by]]: [[i32; 2]; 2] = directions;
        prop_assume!(ax * by != ay * bx);
        let triangle = |length: i32| {
            let [b, c] = directions.map(|[x, y]| [corner[0] + x * length, corner[1] + y * length]);
            window_counts(Topology::Triangles, &[corner, b, c], |_| {})
        };
        // Pixels beyond the small triangle's third edge are left out.
        let is_near = |n: i32| {
            let [x, y] = [4 * (118 + n % 20) + 2 - corner[0], 4 * (118 + n / 20) + 2 - corner[1]];
            f64::from((x * by - y * bx) + (ax * y - ay * x)) / f64::from(ax * by - ay * bx) < 39.0
        };
        for (n, (small, large)) in (0..).zip(triangle(40).into_iter().zip(triangle(400))) {
            prop_assert!(small == large || !is_near(n), "pixel {}", n);
        }
    }

    /// A stipple that draws everything sends a line the scalar way.
    #[test]
    fn small_and_large_lines_follow_one_diamond_exit_rule(
        ends in prop::array::uniform2(prop::array::uniform2(480..544)),
        width in 1..5,
    ) {
        let [small, large] = [None, Some(LineStipple { pattern: u16::MAX, factor: 1 })].map(|stipple| {
            window_counts(Topology::Lines, &ends, |state| state.line = LineState { width: width as f32, smooth: false, stipple })
        });
        prop_assert_eq!(small, large);
    }

    /// A shader that reads a point's coordinates sends it the scalar way.
    #[test]
    fn points_set_up_together_have_the_pixels_and_depths_of_single_ones(
        places in prop::collection::vec((prop::array::uniform2(0..600), -1f32..1.0), 40),
        size in prop_oneof![0.1f32..9.0, (1..18).prop_map(|halves| halves as f32 / 2.0)],
        is_sprite: bool,
    ) {
        let vertices = Vec::from_iter(places.iter().map(|&(place, z)| {
            let [x, y] = place.map(|quarters| quarters as f32 / 256.0 - 1.0);
            Vertex { position: [x, y, z, 1.0], ..Default::default() }
        }));
        let [together, singly] = [vec![], vec![(Input::PointCoord(0), 0)]].map(|inputs| {
            let mut scene = Scene::new(plain_settings(), Format::Bgra8, [128, 128, 1]);
            let mut state = scene.primitive_state();
            state.point.size = size;
            state.point.sprite = is_sprite.then_some(Sprite { replaced_coordinates: 0, origin_upper_left: true });
            scene.renderer.set_primitive_state(state);
            let depth = Some(DepthTest { function: CompareFunc::Less, write: true });
            scene.renderer.set_fragment_state(FragmentState { depth, ..Default::default() });
            scene.use_program(None, Code { inputs, registers: 1, ..Default::default() }, 0);
            scene.draw(Topology::Points, &vertices);
            scene.flush();
            scene.depth_stencil.bytes().to_vec()
        });
        prop_assert!(together.iter().any(|byte| ![0, 255].contains(byte)));
        prop_assert!(together == singly);
    }
}
