//! What queued draws keep: their buffers' contents, their uniforms, and the order and identity of their primitives.

use crate::scene::{Scene, Vertex, layout, plain_settings, square};
use gl_raster::shader::{Code, Identity, Input, Instruction, Output, Unary, Value};
use gl_raster::state::*;
use gl_raster::system::Settings;
use gl_raster::*;
use proptest::prelude::*;
use std::sync::Arc;

/// A point in pixel `x` of a row of `width`.
fn point(x: usize, width: usize, red: f32) -> Vertex {
    Vertex {
        position: [(2 * x + 1) as f32 / width as f32 - 1.0, 0.0, 0.0, 1.0],
        color: [red; 4],
        ..Default::default()
    }
}

fn float_scene(width: u32, threads: usize) -> Scene {
    let mut scene = Scene::new(Settings { threads, ..plain_settings() }, Format::Rgba32F, [width, 1, 1]);
    scene.renderer.set_fragment_state(FragmentState { clamps_colors: false, ..Default::default() });
    scene
}

fn write(scene: &mut Scene, buffer: &Arc<Buffer>, start: usize, bytes: &[u8]) {
    let range = start..start + bytes.len();
    assert!(scene.renderer.before_write(buffer, range.clone()));
    buffer.write(range, |room| room.copy_from_slice(bytes));
}

proptest! {
    #![proptest_config(crate::seeded(200))]

    /// Each step rewrites one vertex and one index, and draws that vertex into a pixel of its own.
    #[test]
    fn queued_draws_do_not_see_later_writes(steps in prop::collection::vec((0usize..6, 0usize..5, any::<bool>()), 1..40)) {
        let mut scene = float_scene(steps.len() as u32, 1);
        let buffer = Arc::new(Buffer::zeroed(6 * size_of::<Vertex>() + 5).unwrap());
        let address = buffer.address();
        for (x, &(vertex, index, is_indexed)) in steps.iter().enumerate() {
            let offset = 6 * size_of::<Vertex>() + index;
            let red = x as f32 / 64.0;
            write(&mut scene, &buffer, vertex * size_of::<Vertex>(), bytemuck::bytes_of(&point(x, steps.len(), red)));
            write(&mut scene, &buffer, offset, &[vertex as u8]);
            let bytes = Bytes::Buffer(&buffer);
            let elements = match is_indexed {
                true => Elements::Indexed { bytes, offset, count: 1, scalar: Scalar::U8, base: 0 },
                false => Elements::Range { first: vertex as u32, count: 1 },
            };
            scene.draw_from(Topology::Points, bytes, elements, 1);
        }
        scene.flush();
        prop_assert!(scene.samples().all(|([x, ..], color)| color[0] == x as f32 / 64.0));
        prop_assert_eq!(buffer.address(), address);
    }
}

#[test]
fn filling_a_ring_copies_nothing() {
    // So large that a single copy of what was drawn would be refused.
    const PART: usize = 40 << 20;
    let mut scene = float_scene(1, 1);
    let buffer = Arc::new(Buffer::zeroed(2 * PART).unwrap());
    let count = (PART / size_of::<Vertex>()) as u32;
    scene.draw_from(Topology::Points, Bytes::Buffer(&buffer), Elements::Range { first: 0, count }, 1);
    assert!(scene.renderer.before_write(&buffer, PART..2 * PART));
    assert!(!scene.renderer.before_write(&buffer, 0..1));
}

fn outputs(output: fn(u8) -> Output, values: [Value; 4]) -> Vec<(Output, Value)> {
    (0..).map(output).zip(values).collect()
}

#[test]
fn only_a_uniform_that_fragments_read_starts_a_pass() {
    const X: usize = 3;
    const RED: usize = 700;
    let [zero, one] = [0.0, 1.0].map(Value::float);
    let vertex = Code {
        outputs: outputs(Output::Position, [Value::Uniform(X as u32), zero, zero, one]),
        ..Default::default()
    };
    let fragment =
        Code { outputs: outputs(Output::FragColor, [Value::Uniform(RED as u32); 4]), ..Default::default() };
    let mut scene = float_scene(30, 2);
    scene.use_program(Some(vertex), fragment, 1000);
    for x in 0..30 {
        scene.renderer.set_uniforms(X, &[point(x, 30, 0.0).position[0].to_bits()]);
        scene.renderer.set_uniforms(RED, &[((x / 10 + 1) as f32).to_bits()]);
        scene.draw(Topology::Points, &[Vertex::default()]);
    }
    scene.flush();
    assert_eq!(scene.renderer.statistics().passes, 3);
    assert!(scene.samples().all(|([x, ..], color)| color[0] == (x / 10 + 1) as f32));
}

#[test]
fn fragments_know_their_primitive_instance_layer_and_viewport() {
    const QUADS: usize = 4000;
    let registers = [0, 1, 2, 3].map(Value::Register);
    let identity = [Identity::Primitive, Identity::Instance, Identity::Layer, Identity::Viewport];
    let inputs = identity.map(Input::Identity).into_iter().zip(0..).collect();
    let convert = |register| Instruction::Unary(Unary::IntToFloat, register, Value::Register(register));
    let instructions = (0..4).map(convert).collect();
    let fragment = Code {
        inputs,
        instructions,
        outputs: outputs(Output::FragColor, registers),
        registers: 4,
        ..Default::default()
    };

    let position = (0..4).map(|component| Input::Attribute { attribute: Attribute::POSITION, component });
    let mut vertex = Code { inputs: position.zip(0..).collect(), registers: 4, ..Default::default() };
    vertex.outputs = outputs(Output::Position, registers);
    vertex.outputs.extend([(Output::Layer, Value::Constant(5)), (Output::Viewport, Value::Constant(2))]);

    let mut scene = float_scene(QUADS as u32, 3);
    scene.use_program(Some(vertex), fragment, 0);
    let corner = |n: usize| Vertex {
        position: [(n / 2 * 2) as f32 / QUADS as f32 - 1.0, [-1.0, 1.0][n % 2], 0.0, 1.0],
        ..Default::default()
    };
    let strip: Vec<_> = (0..2 * QUADS + 2).map(corner).collect();
    let elements = Elements::Range { first: 0, count: strip.len() as u32 };
    scene.draw_from(Topology::QuadStrip, Bytes::Borrowed(bytemuck::cast_slice(&strip)), elements, 3);
    scene.flush();
    assert_eq!(scene.samples().find(|([x, ..], color)| *color != [*x as f32, 2.0, 5.0, 2.0]), None);
}

#[test]
fn captured_primitives_come_in_order_from_all_workers() {
    const POINTS: usize = 16_000;
    let mut scene = float_scene(POINTS as u32, 4);
    let points: Vec<_> = (0..POINTS).map(|x| point(x, POINTS, 0.0)).collect();
    let colors = [square(0.0, [0.25; 4])[0], square(0.0, [0.75; 4])[0]];
    let arrays = [
        Array {
            attribute: Attribute::POSITION,
            bytes: Bytes::Borrowed(bytemuck::cast_slice(&points)),
            layout: layout(0),
        },
        Array {
            attribute: Attribute::COLOR,
            bytes: Bytes::Borrowed(bytemuck::cast_slice(&colors)),
            layout: ArrayLayout { divisor: 2, ..layout(16) },
        },
    ];
    let elements = Elements::Range { first: 0, count: POINTS as u32 };
    let current = &[[1.0; 4]; Attribute::COUNT];
    let geometry = Geometry {
        topology: Topology::Points,
        elements,
        runs: &[],
        instances: 3,
        arrays: &arrays,
        current,
        patches: None,
    };

    let mut captured = Vec::new();
    scene.renderer.capture(&geometry, false, &mut |primitive| {
        let Captured::Point(vertex) = primitive else { panic!("{primitive:?}") };
        captured.push((vertex.window[0] as usize, vertex.color[0]));
    });
    let expected = [0.25, 0.25, 0.75].into_iter().flat_map(|red| (0..POINTS).map(move |x| (x, red)));
    assert!(captured.into_iter().eq(expected));
}
