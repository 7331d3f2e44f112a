//! Drawing to every format, against the reference.

use crate::reference;
use crate::scene::{Scene, plain_settings, square};
use crate::strategies::{noise, renderable_format};
use gl_raster::format::{Descriptor, Numeric};
use gl_raster::state::*;
use gl_raster::{Format, Topology, limits};
use proptest::array::uniform4;
use proptest::prelude::*;
use proptest::sample::select;

fn rule() -> impl Strategy<Value = BlendRule> {
    use BlendEquation::*;
    use BlendFactor::*;
    let factor = || select(&[Zero, One, SrcAlpha, OneMinusSrcAlpha, DstColor, DstAlpha, ConstantColor][..]);
    (select(&[Add, Add, Subtract, ReverseSubtract, Min, Max][..]), factor(), factor())
        .prop_map(|(equation, source, destination)| BlendRule { equation, source, destination })
}

/// A little over half of the format's step at `value`.
fn tolerance(layout: &Descriptor, value: f64) -> f64 {
    let bits = layout
        .components
        .iter()
        .filter_map(|component| component.field())
        .map(|field| field.bits)
        .min()
        .unwrap();
    let step = match (layout.numeric, bits) {
        (Numeric::Float, 32) => 0.0,
        (Numeric::Float, 16) => value.abs() / 1024.0,
        (Numeric::Float, _) => value.abs() / 32.0,
        (Numeric::Srgb, _) => 2.3 / 255.0,
        (Numeric::Snorm, _) => 2.0 / (2f64.powi(bits.into()) - 2.0),
        _ => 1.0 / (2f64.powi(bits.into()) - 1.0),
    };
    0.55 * step + 2e-6
}

proptest! {
    #![proptest_config(crate::seeded(600))]

    #[test]
    fn masked_blending_is_within_half_a_step_in_every_format(
        format in renderable_format(),
        size in (1u32..80, 1u32..7),
        source in uniform4(-0.5f32..1.5),
        constant in uniform4(-0.5f32..1.5),
        rule in rule(),
        mask in uniform4(prop::bool::weighted(0.8)),
        encodes_srgb: bool,
        mut seed: u64,
    ) {
        let mut scene = Scene::new(plain_settings(), format, [size.0, size.1, 1]);
        scene.flush();
        scene.color = noise(format, scene.color.size(), &mut seed);
        let before = scene.color.try_clone().unwrap();

        let merge = Merge::Blend(Blend { rgb: rule, alpha: rule, constant });
        let outputs = [ColorOutput { merge, mask: ColorMask::Rgba(mask) }; limits::DRAW_BUFFERS];
        scene.renderer.set_vertex_state(VertexState { keeps_color_range: true, ..Default::default() });
        scene.renderer.set_fragment_state(FragmentState { outputs, encodes_srgb, clamps_colors: false, ..Default::default() });
        scene.draw(Topology::TriangleStrip, &square(0.0, source));
        scene.flush();

        let layout = &if encodes_srgb { *format.descriptor() } else { format.descriptor().without_srgb() };
        let [source, constant] = [source, constant].map(|color| reference::clamp(layout, color.map(f64::from)));
        for start in (0..size.0 * size.1).map(|pixel| pixel as usize * format.bytes()) {
            let [old, new] = [&before, &scene.color].map(|image| reference::decode(layout, &image.bytes()[start..]));
            let blended = reference::clamp(layout, reference::blend(rule, source, old, constant));
            for c in (0..4).filter(|c| layout.written_field(*c).is_some()) {
                let holds_negatives = format != Format::Rg11B10F;
                let expected = if !mask[c] { old[c] } else if holds_negatives { blended[c] } else { blended[c].max(0.0) };
                prop_assert!((new[c] - expected).abs() <= tolerance(layout, expected), "{:?}, not {} in {}", new, expected, c);
            }
        }
    }
}

#[test]
fn a_float_depth_buffer_keeps_each_primitives_own_depth() {
    // The small target has small triangles, which are set up another way.
    for side in [20, 150] {
        let mut scene =
            Scene::with_depth(plain_settings(), [Format::Bgra8, Format::Depth32F], [side, side, 1]);
        let depth = Some(DepthTest { function: CompareFunc::Less, write: true });
        scene.renderer.set_fragment_state(FragmentState { depth, ..Default::default() });
        for (depth, red) in [(2e-12, 0.0), (1e-12, 1.0), (1.5e-12, 0.0)] {
            scene
                .renderer
                .set_primitive_state(PrimitiveState { depth_range: [depth; 2], ..scene.primitive_state() });
            scene.draw(Topology::TriangleStrip, &square(0.0, [red; 4]));
        }
        scene.flush();
        assert!(scene.samples().all(|(_, color)| color == [1.0; 4]));
        assert_eq!(Format::Depth32F.descriptor().decode(scene.depth_stencil.row(7, 0))[0], 1e-12);
    }
}
