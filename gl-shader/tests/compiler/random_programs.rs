//! Random programs, drawn by the rasterizer, give each pixel what a plain interpreter gives it. They use
//! small whole numbers, so the two agree exactly, and they branch on the pixel's position, so lanes diverge.

use crate::fragment;
use gl_raster::shader::Shaders;
use gl_raster::state::{ColorMask, PrimitiveState};
use gl_raster::system::{Settings, SimdLevel};
use gl_raster::*;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use std::sync::Arc;

const SIDE: u32 = 8;
const MODULUS: usize = 61;
/// Scalars, a uniform among them, then a short array and one long enough to be kept in memory.
const SCALARS: usize = 4;
const ARRAYS: [usize; 2] = [3, 20];
const UNIFORM: usize = 5;

#[derive(Clone, Debug)]
enum Number {
    Literal(usize),
    Uniform,
    Scalar(usize),
    Element(usize, Box<Number>),
    MultiplyAdd(Box<[Number; 3]>),
    /// The third if the first is less than the second, and otherwise the fourth.
    Choice(Box<[Number; 4]>),
    /// Stores in a scalar, and gives the value.
    Store(usize, Box<Number>),
}

#[derive(Clone, Debug)]
enum Statement {
    Set(usize, Number),
    SetElement(usize, Number, Number),
    Swap(usize, usize),
    If([Number; 2], [Vec<Statement>; 2]),
    /// Up to four turns.
    Loop(Number, Vec<Statement>),
    Call(Vec<Statement>),
    Jump(Jump),
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Jump {
    Break,
    Continue,
    Return,
}

fn number() -> impl Strategy<Value = Number> + Clone {
    let leaf = prop_oneof![2 => (0..MODULUS).prop_map(Number::Literal), 1 => Just(Number::Uniform), 6 => (0..SCALARS).prop_map(Number::Scalar)];
    leaf.prop_recursive(2, 6, 3, |inner| {
        prop_oneof![
            2 => (0..ARRAYS.len(), inner.clone()).prop_map(|(array, index)| Number::Element(array, index.into())),
            4 => prop::array::uniform(inner.clone()).prop_map(|parts| Number::MultiplyAdd(Box::new(parts))),
            1 => prop::array::uniform(inner.clone()).prop_map(|parts| Number::Choice(Box::new(parts))),
            1 => (0..SCALARS, inner).prop_map(|(scalar, value)| Number::Store(scalar, value.into())),
        ]
    })
    .boxed()
}

fn statements() -> impl Strategy<Value = Vec<Statement>> {
    let jump =
        || prop::sample::select(&[Jump::Break, Jump::Continue, Jump::Return][..]).prop_map(Statement::Jump);
    let leaf = prop_oneof![
        8 => (0..SCALARS, number()).prop_map(|(scalar, value)| Statement::Set(scalar, value)),
        2 => (0..ARRAYS.len(), number(), number()).prop_map(|(array, index, value)| Statement::SetElement(array, index, value)),
        2 => (0..SCALARS, 0..SCALARS).prop_map(|(a, b)| Statement::Swap(a, b)),
        3 => ([number(), number()], jump()).prop_map(|(test, jump)| Statement::If(test, [vec![jump], Vec::new()])),
        1 => jump(),
    ];
    let tree = leaf.prop_recursive(4, 200, 4, |inner| {
        let list = prop::collection::vec(inner, 0..5);
        prop_oneof![
            3 => ([number(), number()], [list.clone(), list.clone()]).prop_map(|(test, sides)| Statement::If(test, sides)),
            3 => (number(), list.clone()).prop_map(|(turns, body)| Statement::Loop(turns, body)),
            1 => list.prop_map(Statement::Call),
        ]
    });
    prop::collection::vec(tree, 1..6)
}

impl Number {
    fn source(&self) -> String {
        match self {
            Self::Literal(value) => format!("{value}.0"),
            Self::Uniform => "u".to_owned(),
            Self::Scalar(scalar) => format!("s[{scalar}]"),
            // A constant expression would be refused when it is out of range.
            Self::Element(array, index) => format!("a{array}[int({} + 0.0 * u) / 2 - 1]", index.source()),
            Self::MultiplyAdd(parts) => {
                let [a, b, c] = parts.each_ref().map(Self::source);
                format!("mod({a} * {b} + {c}, {MODULUS}.0)")
            }
            Self::Choice(parts) => {
                let [a, b, c, d] = parts.each_ref().map(Self::source);
                format!("({a} < {b} ? {c} : {d})")
            }
            Self::Store(scalar, value) => format!("(s[{scalar}] = {})", value.source()),
        }
    }
}

/// Appends the functions that it needs to `functions`.
fn source(statements: &[Statement], in_loop: bool, functions: &mut Vec<String>) -> String {
    let line = |statement: &Statement| match statement {
        Statement::Set(scalar, value) => format!("s[{scalar}] = {};\n", value.source()),
        Statement::SetElement(array, index, value) => {
            format!("{} = {};\n", Number::Element(*array, index.clone().into()).source(), value.source())
        }
        Statement::Swap(a, b) => format!("swap(s[{a}], s[{b}]);\n"),
        Statement::If([a, b], sides) => {
            let [taken, otherwise] = sides.each_ref().map(|side| source(side, in_loop, functions));
            format!("if ({} < {}) {{\n{taken}}} else {{\n{otherwise}}}\n", a.source(), b.source())
        }
        Statement::Loop(turns, body) => {
            format!(
                "for (float i = mod({}, 5.0); i > 0.0; i--) {{\n{}}}\n",
                turns.source(),
                source(body, true, functions)
            )
        }
        Statement::Call(body) => {
            let body = source(body, false, functions);
            functions.push(format!("void f{}() {{\n{body}}}\n", functions.len()));
            format!("f{}();\n", functions.len() - 1)
        }
        Statement::Jump(jump) if in_loop || *jump == Jump::Return => format!("{jump:?};\n").to_lowercase(),
        Statement::Jump(_) => String::new(),
    };
    statements.iter().map(line).collect()
}

struct Interpreter {
    scalars: [usize; SCALARS],
    arrays: [Vec<usize>; 2],
}

impl Interpreter {
    fn position(&mut self, array: usize, index: &Number) -> usize {
        (self.number(index) / 2).saturating_sub(1).min(ARRAYS[array] - 1)
    }

    fn number(&mut self, number: &Number) -> usize {
        match number {
            Number::Literal(value) => *value,
            Number::Uniform => UNIFORM,
            Number::Scalar(scalar) => self.scalars[*scalar],
            Number::Element(array, index) => {
                let position = self.position(*array, index);
                self.arrays[*array][position]
            }
            Number::MultiplyAdd(parts) => {
                (self.number(&parts[0]) * self.number(&parts[1]) + self.number(&parts[2])) % MODULUS
            }
            Number::Choice(parts) => {
                let is_less = self.number(&parts[0]) < self.number(&parts[1]);
                self.number(&parts[if is_less { 2 } else { 3 }])
            }
            Number::Store(scalar, value) => {
                self.scalars[*scalar] = self.number(value);
                self.scalars[*scalar]
            }
        }
    }

    fn run(&mut self, statements: &[Statement], in_loop: bool) -> Result<(), Jump> {
        for statement in statements {
            match statement {
                Statement::Set(scalar, value) => self.scalars[*scalar] = self.number(value),
                Statement::SetElement(array, index, value) => {
                    let position = self.position(*array, index);
                    self.arrays[*array][position] = self.number(value);
                }
                Statement::Swap(a, b) => self.scalars.swap(*a, *b),
                Statement::If([a, b], sides) => {
                    let side = usize::from(self.number(a) >= self.number(b));
                    self.run(&sides[side], in_loop)?;
                }
                Statement::Loop(turns, body) => {
                    for _ in 0..self.number(turns) % 5 {
                        match self.run(body, true) {
                            Err(Jump::Break) => break,
                            Err(Jump::Return) => return Err(Jump::Return),
                            _ => {}
                        }
                    }
                }
                Statement::Call(body) => _ = self.run(body, false),
                Statement::Jump(jump) if in_loop || *jump == Jump::Return => return Err(*jump),
                Statement::Jump(_) => {}
            }
        }
        Ok(())
    }
}

fn draw(source: &str, simd: SimdLevel) -> Image {
    let linked = fragment(source).unwrap_or_else(|log| panic!("{log}{source}"));
    let settings = Settings { simd, threads: 1, jit: true };
    let mut renderer = Renderer::new(settings);
    renderer.set_primitive_state(PrimitiveState {
        viewport: Rect::new(0, 0, SIDE as i32, SIDE as i32),
        ..Default::default()
    });
    let color = Some(ClearColor::new([1.0; 4], ColorMask::ALL));
    renderer.clear(Clear { area: Rect::EVERYTHING, color, depth: None, stencil: None });
    renderer.set_program(Some(&Arc::new(Shaders::new(linked.pipeline.program, settings))), false).unwrap();
    renderer.set_uniforms(0, &linked.values);
    let corners = [-1, -1, 3, -1, -1, 3].map(i8::cast_unsigned);
    let layout = ArrayLayout {
        offset: 0,
        stride: 2,
        scalar: Scalar::I8,
        components: 2,
        conversion: gl_raster::Conversion::Scaled,
        divisor: 0,
    };
    let geometry = Geometry {
        topology: Topology::Triangles,
        elements: Elements::Range { first: 0, count: 3 },
        runs: &[],
        instances: 1,
        arrays: &[Array { attribute: Attribute::POSITION, bytes: Bytes::Borrowed(&corners), layout }],
        current: &[[1.0; 4]; Attribute::COUNT],
        patches: None,
    };
    renderer.draw(&geometry).unwrap();
    let mut image = Image::new(Format::Bgra8, [SIDE, SIDE, 1]).unwrap();
    let colors = vec![Some(Attachment { image: 0, layer: 0 })];
    let target = Target {
        size: [SIDE; 2],
        multisample: false,
        color_index: false,
        images: vec![&mut image],
        colors,
        depth: None,
        stencil: None,
    };
    renderer.flush(target).unwrap();
    image
}

/// Magnifying each result's last bits makes them show in eight. The sum holds one architecture to another.
#[test]
fn every_built_in_function_gives_the_same_bits_at_every_simd_level() {
    let calls = "a+b a*b a/b radians(a) sin(a) cos(a) tan(a) asin(b) acos(b) atan(a) atan(a,b) pow(abs(a),b) exp(b)
        log(abs(a)) exp2(a) log2(abs(a)) sqrt(abs(a)) inversesqrt(abs(a)) sign(a)*b floor(a)*b ceil(a)*b fract(a)
        mod(a,b) min(a,b) max(a,b) clamp(a,-b,b) mix(a,b,b) step(a,b)*b smoothstep(-a,a,b) normalize(a) length(a)*b
        dot(a,b)*b reflect(a,b) refract(a,b,0.3) faceforward(a,b,a) dFdx(a*b) dFdy(a*b) fwidth(a*b) noise4(a)";
    let mut checksum = 0u32;
    for call in calls.split_whitespace() {
        let text = format!(
            "void main() {{
                vec4 a = gl_FragCoord.xyxy * vec4(1.37, -0.71, 0.113, 0.59) + gl_FragCoord.yxyx * 0.31;
                vec4 b = fract(a * 7.31) * 1.9 - 0.95;
                vec4 result = {call};
                gl_FragColor = fract(result * exp2(18.0 - floor(log2(abs(result)))));
            }}"
        );
        let image = draw(&text, SimdLevel::Baseline);
        assert!(image.bytes().iter().any(|byte| !matches!(byte, 0 | 255)), "{call} shows nothing");
        for level in SimdLevel::available().skip(1) {
            assert!(draw(&text, level).bytes() == image.bytes(), "{call} differs at {level:?}");
        }
        checksum =
            image.bytes().iter().fold(checksum, |sum, &byte| sum.wrapping_mul(31).wrapping_add(byte.into()));
    }
    assert_eq!(checksum, 3_308_980_540);
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn every_pixel_gets_what_an_interpreter_gives(program in statements()) {
        let (mut functions, [short, long]) = (Vec::new(), ARRAYS);
        let body = source(&[Statement::Call(program.clone())], false, &mut functions);
        let text = format!(
            "#version 120
            uniform float u = {UNIFORM}; vec4 s; float a0[{short}], a1[{long}];
            void swap(inout float a, inout float b) {{ float t = a; a = b; b = t; }}
            {}
            void main() {{
                s.xyz = floor(gl_FragCoord.xyx) * vec3(7, 8, 1);
                {body}
                gl_FragColor = s / 255.0;
            }}",
            functions.concat(),
        );
        let image = draw(&text, SimdLevel::Baseline);
        for level in SimdLevel::available().skip(1) {
            prop_assert!(draw(&text, level).bytes() == image.bytes(), "{:?} differs in\n{}", level, text);
        }
        for (x, y) in (0..SIDE * SIDE).map(|n| ((n % SIDE) as usize, n / SIDE)) {
            let scalars = [7 * x, 8 * y as usize, x, 0];
            let mut interpreter = Interpreter { scalars, arrays: ARRAYS.map(|length| vec![0; length]) };
            _ = interpreter.run(&program, false);
            let drawn = image.format().descriptor().decode(&image.row(y, 0)[4 * x..]).map(|value| (value * 255.0).round() as usize);
            prop_assert_eq!(drawn, interpreter.scalars, "at ({}, {}) of\n{}", x, y, text);
        }
    }
}
