//! The same calls give the same bits at every SIMD level, thread count and batching.

use crate::scene::{Scene, Vertex, outputs};
use crate::strategies::{color, combiner, compare_func, renderable_format, texture};
use gl_raster::state::*;
use gl_raster::system::{Settings, SimdLevel};
use gl_raster::{Attribute, Format, Texture, Topology};
use glam::Vec4;
use proptest::array::{uniform2, uniform4};
use proptest::option;
use proptest::prelude::*;
use proptest::sample::select;
use std::sync::Arc;

#[derive(Clone, Debug)]
struct Draw {
    topology: Topology,
    vertices: Vec<Vertex>,
    textures: [Arc<Texture>; 2],
    fragment: FragmentState,
    is_lit: bool,
    is_smooth: bool,
    mode: PolygonMode,
    size: f32,
}

fn number() -> impl Strategy<Value = f32> {
    prop_oneof![200 => -1.3f32..1.3, 1 => select(&[f32::NAN, f32::INFINITY, -1e30, 1e-42][..])]
}

fn vertices() -> impl Strategy<Value = Vec<Vertex>> {
    let vertex =
        (uniform4(number()), color(), uniform4(number())).prop_map(|([x, y, z, w], color, coordinates)| {
            Vertex { position: [x, y, z, 1.0 + w], color, coordinates }
        });
    prop::collection::vec(vertex, 0..24)
}

fn fragment_state() -> impl Strategy<Value = FragmentState> {
    use BlendFactor::*;
    let factor = || {
        select(
            &[Zero, One, SrcAlpha, OneMinusSrcAlpha, DstColor, DstAlpha, ConstantColor, SrcAlphaSaturate][..],
        )
    };
    let blend = (factor(), factor(), color()).prop_map(|(source, destination, constant)| {
        let rule = BlendRule { equation: BlendEquation::Add, source, destination };
        Merge::Blend(Blend { rgb: rule, alpha: rule, constant })
    });
    let merge = prop_oneof![Just(Merge::Replace), blend, Just(Merge::Logic(LogicOp::Xor))];
    let depth = option::of(
        (compare_func(), any::<bool>()).prop_map(|(function, write)| DepthTest { function, write }),
    );
    let alpha = option::weighted(
        0.3,
        (compare_func(), 0f32..1.0).prop_map(|(function, reference)| AlphaTest { function, reference }),
    );
    let fog = option::of(color().prop_map(|color| Fog { curve: FogCurve::Exp2 { density: 0.8 }, color }));
    (uniform2(option::of(combiner(2))), merge, depth, alpha, fog, option::weighted(0.3, compare_func()))
        .prop_map(|(first_combiners, merge, depth, alpha_test, fog, stencil)| FragmentState {
            combiners: std::array::from_fn(|unit| *first_combiners.get(unit)?),
            stencil: stencil.map(|function| {
                let (on_fail, on_depth_fail, on_pass) =
                    (StencilOp::Increment, StencilOp::Invert, StencilOp::DecrementWrap);
                [StencilFace {
                    function,
                    reference: 1,
                    value_mask: 3,
                    write_mask: 0xff,
                    on_fail,
                    on_depth_fail,
                    on_pass,
                }; 2]
            }),
            outputs: outputs(merge),
            encodes_srgb: true,
            clamps_colors: fog.is_none() || depth.is_none(),
            depth,
            alpha_test,
            fog,
            ..Default::default()
        })
}

fn draw() -> impl Strategy<Value = Draw> {
    use {PolygonMode::*, Topology::*};
    let topology = select(&[Points, LineLoop, Triangles, Triangles, TriangleStrip, Quads, Polygon][..]);
    let style =
        (any::<bool>(), prop::bool::weighted(0.2), select(&[Fill, Fill, Fill, Line, Point][..]), 0.5f32..9.0);
    (topology, vertices(), uniform2(texture()), fragment_state(), style).prop_map(
        |(topology, vertices, textures, fragment, (is_lit, is_smooth, mode, size))| Draw {
            topology,
            vertices,
            textures,
            fragment,
            is_lit,
            is_smooth,
            mode,
            size,
        },
    )
}

fn depth_format() -> impl Strategy<Value = Format> {
    select(
        &[Format::Depth24Stencil8, Format::Depth24Stencil8, Format::Depth32F, Format::Depth32FStencil8][..],
    )
}

/// Every NaN counts as the same.
fn has_same_colors(a: &Scene, b: &Scene) -> bool {
    let is_same = |(a, b): (f32, f32)| a.to_bits() == b.to_bits() || a.is_nan() && b.is_nan();
    a.color.bytes() == b.color.bytes()
        || a.samples().zip(b.samples()).all(|((_, a), (_, b))| a.into_iter().zip(b).all(is_same))
}

fn lighting() -> Lighting {
    let (constant, own) =
        (|value| MaterialValue::Constant(Vec4::splat(value)), MaterialValue::PerVertex(Attribute::COLOR));
    let material = Material {
        emission: constant(0.1),
        ambient: own,
        diffuse: own,
        specular: constant(0.6),
        shininess: constant(12.5),
        color_indexes: own,
    };
    let light = Light {
        ambient: Vec4::splat(0.1),
        diffuse: Vec4::ONE,
        specular: Vec4::ONE,
        position: Vec4::new(1.0, 2.0, 3.0, 1.0),
        spot_direction: -glam::Vec3::ONE,
        spot_exponent: 2.5,
        spot_cutoff: 70.0,
        attenuation: [1.0, 0.1, 0.01],
    };
    Lighting {
        lights: vec![light],
        materials: [material; 2],
        scene_ambient: Vec4::ZERO,
        local_viewer: true,
        two_sided: true,
        separate_specular: false,
    }
}

fn render(
    draws: &[Draw],
    (formats, samples): ([Format; 2], u32),
    settings: Settings,
    flushes_each: bool,
) -> Scene {
    let mut scene = Scene::with_depth(settings, formats, [210, 140, samples]);
    for draw in draws {
        let mut primitive = scene.primitive_state();
        (primitive.point.size, primitive.line.width, primitive.polygon.modes) =
            (draw.size, draw.size, [draw.mode; 2]);
        (primitive.point.smooth, primitive.line.smooth, primitive.polygon.smooth) =
            (draw.is_smooth, draw.is_smooth, draw.is_smooth);
        scene.renderer.set_primitive_state(primitive);
        scene
            .renderer
            .set_vertex_state(VertexState { lighting: draw.is_lit.then(lighting), ..Default::default() });
        scene.renderer.set_fragment_state(draw.fragment.clone());
        draw.textures
            .iter()
            .enumerate()
            .for_each(|(unit, texture)| scene.renderer.set_texture(unit, Some(texture), 0.0));
        if flushes_each && draw.topology == Topology::Triangles {
            for triangle in draw.vertices.chunks(3) {
                scene.draw(draw.topology, triangle);
                scene.flush();
            }
        } else {
            scene.draw(draw.topology, &draw.vertices);
        }
    }
    scene.flush();
    scene
}

proptest! {
    #![proptest_config(crate::seeded(100))]

    #[test]
    fn pictures_are_the_same_at_every_level_thread_count_and_batching(
        draws in prop::collection::vec(draw(), 6),
        formats in (prop_oneof![Just(Format::Bgra8), renderable_format()], depth_format()),
        samples in select(&[1, 1, 1, 4][..]),
    ) {
        let target = (formats.into(), samples);
        let expected = render(&draws, target, Settings { simd: SimdLevel::Baseline, threads: 1, jit: false }, false);
        for (simd, threads) in SimdLevel::available().zip([2, 5, 3]) {
            let actual = render(&draws, target, Settings { simd, threads, jit: true }, threads != 5);
            prop_assert!(has_same_colors(&actual, &expected), "colour differs at {:?}", simd);
            prop_assert!(actual.depth_stencil.bytes() == expected.depth_stencil.bytes(), "depth differs at {:?}", simd);
        }
    }
}

proptest! {
    #![proptest_config(crate::seeded(20))]

    /// A flush forgets the coarse depth, so flushing after each triangle draws without it.
    #[test]
    fn coarse_depth_rejects_only_what_the_fine_test_would(
        corners in prop::collection::vec((uniform4(-1f32..1.0), color()), 240),
        functions in prop::collection::vec(select(&[CompareFunc::Less, CompareFunc::LessEqual, CompareFunc::Less, CompareFunc::Always][..]), 4),
        depth_format in depth_format(),
    ) {
        let vertex = |([x, y, z, _], color): &([f32; 4], [f32; 4])| Vertex { position: [2.0 * x, 2.0 * y, *z, 1.0], color: *color, ..Default::default() };
        let vertices: Vec<_> = corners.iter().map(vertex).collect();
        let [together, apart] = [60, 3].map(|flushed| {
            let mut scene = Scene::with_depth(crate::scene::plain_settings(), [Format::Bgra8, depth_format], [210, 140, 1]);
            for (vertices, function) in vertices.chunks(60).zip(&functions) {
                let depth = Some(DepthTest { function: *function, write: true });
                scene.renderer.set_fragment_state(FragmentState { depth, ..Default::default() });
                for vertices in vertices.chunks(flushed) {
                    scene.draw(Topology::Triangles, vertices);
                    if flushed == 3 {
                        scene.flush();
                    }
                }
            }
            scene.flush();
            scene
        });
        prop_assert!(together.color.bytes() == apart.color.bytes());
    }
}
