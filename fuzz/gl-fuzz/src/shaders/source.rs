//! Writes valid GLSL from the fuzzer's choices. Each `%` in a form is followed by the kind of thing that goes there.

use crate::input::Input;
use gl_shader::ir::Stage;

const DEEPEST_EXPRESSION: usize = 3;
const DEEPEST_STATEMENT: usize = 3;

const DECLARATIONS: &str = "#version 120
    uniform float u[8] = float[](0.5, -3.25, 7.0, 0.0, 1.0, 100.0, -0.125, 2.0);
    uniform int n = 3, big = 2000000011;
    uniform bool flag = true;
    uniform sampler2D image;
    varying vec2 st;
    vec4 v; ivec3 k; bool b; float few[3], many[20];\n";

#[rustfmt::skip]
const FLOAT_LEAVES: &[&str] = &["v.x", "v.y", "v.z", "v.w", "st.s", "st.t", "u[1]", "u[6]", "0.0", "1.0", "2.5", "-0.3"];
#[rustfmt::skip]
const FLOATS: &[&str] = &[
    "(%f + %f)", "(%f + %f)", "(%f - %f)", "(%f * %f)", "(%f * %f + %f)", "(%f / %f)", "(- %f)", "abs(%f)", "sign(%f)",
    "floor(%f)", "ceil(%f)", "fract(%f)", "mod(%f, %f)", "min(%f, %f)", "max(%f, %f)", "clamp(%f, %f, %f)",
    "mix(%f, %f, %f)", "step(%f, %f)", "smoothstep(%f, %f, %f)", "sqrt(abs(%f))", "inversesqrt(abs(%f))", "exp2(%f)",
    "log2(abs(%f))", "pow(%f, %f)", "atan(%f, %f)", "dot(v.xyz, vec3(%f, %f, %f))", "float(%i)", "float(%b)",
    "(%b ? %f : %f)", "u[%x]", "few[%x]", "many[%x]", "v[%x]", "texture2D(image, vec2(%f, %f)).g",
    // Which NaN comes out of arithmetic is left open, and these would show its sign.
    "sin(max(%f, -1e9))", "cos(max(%f, -1e9))",
];
const FRAGMENT_FLOATS: &[&str] = &["dFdx(%f)", "dFdy(%f)", "texture2D(image, st * %f, %f).r"];

const INT_LEAVES: &[&str] = &["k.x", "k.y", "k.z", "n", "big", "0", "1", "4", "7"];
#[rustfmt::skip]
const INTS: &[&str] = &[
    "(%i + %i)", "(%i - %i)", "(%i * %i)", "(%i / %i)", "(- %i)", "int(%f)", "int(%b)", "(%b ? %i : %i)", "k[%x]",
];

const TRUTH_LEAVES: &[&str] =
    &["b", "flag", "(st.s < v.x)", "(k.x < 5)", "(k.y == n)", "(st.t > 0.5)", "(n > 3)"];
#[rustfmt::skip]
const TRUTHS: &[&str] = &[
    "(%f < %f)", "(%f >= %f)", "(%f != %f)", "(%i <= %i)", "(%i > %i)", "(%i == %i)", "(!%b)", "(%b && %b)",
    "(%b || %b)", "(%b ^^ %b)", "bool(%f)",
];

#[rustfmt::skip]
const ASSIGNMENTS: &[&str] = &[
    "v.x = %f;", "v.y += %f;", "v.z = %f;", "v.w -= %f;", "v = v.yzwx;", "k.x = %i;", "k.y += %i;", "k.z++;", "b = %b;",
    "few[%x] = %f;", "many[%x] = %f;", "v[%x] = %f;",
];

#[rustfmt::skip]
const LOOPS: &[&str] = &[
    "for (int i = 0; i < n; i++) { v.x += u[i] * many[i]; %l }",
    "for (int i = 0; i < 3; i++) { %l }",
    "for (float f = mod(max(%f, 0.0), 5.0); f > 0.0 && f < 6.0; f--) { %l }",
    "{ int i = 0; do { %l } while (++i < 4 && %b); k.z += i; }",
    "{ int i = 0; while (i++ < 40) { if (%b) break; %l } }",
];

struct Writer<'a, 'i> {
    input: &'a mut Input<'i>,
    stage: Stage,
    functions: Vec<String>,
    expression_depth: usize,
    statement_depth: usize,
    is_in_loop: bool,
}

pub fn shader(input: &mut Input, stage: Stage) -> String {
    let mut writer = Writer {
        input,
        stage,
        functions: Vec::new(),
        expression_depth: 0,
        statement_depth: 0,
        is_in_loop: false,
    };
    let body = writer.function();
    let main = match stage {
        Stage::Vertex => {
            "st = gl_Vertex.xy; v = gl_Vertex; k = ivec3(v.xyx * 9.0); BODY gl_Position = gl_Vertex; st += clamp(v.xy + v.zw, -1.0, 1.0);"
        }
        Stage::Fragment => {
            "v = vec4(st, gl_FragCoord.xy / 8.0); k = ivec3(gl_FragCoord.xyy); BODY gl_FragColor = v + vec4(k - k / 251 * 251, b);"
        }
        _ => unreachable!("these programs have two stages"),
    };
    format!("{DECLARATIONS}{}void main() {{ {} }}", writer.functions.concat(), main.replace("BODY", &body))
}

impl Writer<'_, '_> {
    fn fill(&mut self, form: &str) -> String {
        let mut parts = form.split('%');
        let mut text = parts.next().unwrap_or_default().to_owned();
        for part in parts {
            let (kind, rest) = part.split_at(1);
            text += &match kind {
                "f" if self.stage == Stage::Fragment && self.input.rarely(16) => {
                    self.expression(FLOAT_LEAVES, FRAGMENT_FLOATS)
                }
                "f" => self.expression(FLOAT_LEAVES, FLOATS),
                "i" => self.expression(INT_LEAVES, INTS),
                "b" => self.expression(TRUTH_LEAVES, TRUTHS),
                // A constant index would be refused when it is out of range.
                "x" => self.fill("%i + n - 3"),
                "s" => self.statements(),
                _ => {
                    let was_in_loop = std::mem::replace(&mut self.is_in_loop, true);
                    let body = self.statements();
                    self.is_in_loop = was_in_loop;
                    body
                }
            };
            text += rest;
        }
        text
    }

    fn expression(&mut self, leaves: &[&str], forms: &[&str]) -> String {
        if self.expression_depth == DEEPEST_EXPRESSION || self.input.below(5) < 2 {
            return self.input.pick(leaves).to_owned();
        }
        let form = self.input.pick(forms);
        self.expression_depth += 1;
        let text = self.fill(form);
        self.expression_depth -= 1;
        text
    }

    /// Defines one, and gives a call to it.
    fn function(&mut self) -> String {
        let was_in_loop = std::mem::take(&mut self.is_in_loop);
        let body = self.statements() + &self.statements();
        self.is_in_loop = was_in_loop;
        let name = format!("f{}", self.functions.len());
        self.functions.push(format!("void {name}() {{\n{body}}}\n"));
        format!("{name}();")
    }

    fn statements(&mut self) -> String {
        self.statement_depth += 1;
        let text = (0..=self.input.below(3)).map(|_| self.statement() + "\n").collect();
        self.statement_depth -= 1;
        text
    }

    fn statement(&mut self) -> String {
        let may_nest = self.statement_depth <= DEEPEST_STATEMENT;
        let form = match self.input.below(20) {
            8 | 9 if self.is_in_loop => self.input.pick(&["if (%b) break;", "if (%b) continue;"]),
            10 => "if (%b) return;",
            11 if self.stage == Stage::Fragment => "if (%b && k.x > k.y) discard;",
            12 | 13 if may_nest => "if (%b) {\n%s}",
            14 if may_nest => "if (%b) {\n%s} else {\n%s}",
            15..=17 if may_nest => self.input.pick(LOOPS),
            18 if may_nest => return self.function(),
            19 if self.input.rarely(200) => "while (k.x != k.y) v.w++;",
            _ => self.input.pick(ASSIGNMENTS),
        };
        self.fill(form)
    }
}
