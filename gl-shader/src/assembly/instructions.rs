//! The instructions of an assembly program.

use super::{Checked, Translator};
use crate::ir::Stage;

/// Each with the one stage that has it, if the other lacks it; a `v` for each vector that it takes, or an `s` for each
/// scalar; and its result from the operands `a`, `b` and `c`.
#[rustfmt::skip]
const ARITHMETIC: [(&str, Option<Stage>, &str, &str); 30] = [
    ("ABS", None, "v", "abs(a)"),
    ("ADD", None, "vv", "a + b"),
    ("DP3", None, "vv", "dot(a.xyz, b.xyz)"),
    ("DP4", None, "vv", "dot(a, b)"),
    ("DPH", None, "vv", "dot(a.xyz, b.xyz) + b.w"),
    ("DST", None, "vv", "1, a.y * b.y, a.z, b.w"),
    ("EX2", None, "s", "exp2(a.x)"),
    ("FLR", None, "v", "floor(a)"),
    ("FRC", None, "v", "fract(a)"),
    ("LG2", None, "s", "log2(a.x)"),
    ("LIT", None, "v", "1, max(a.x, 0.), a.x <= 0. ? 0. : a.w == 0. ? 1. : pow(max(a.y, 0.), clamp(a.w, -128., 128.)), 1"),
    ("MAD", None, "vvv", "a * b + c"),
    ("MAX", None, "vv", "max(a, b)"),
    ("MIN", None, "vv", "min(a, b)"),
    ("MOV", None, "v", "a"),
    ("MUL", None, "vv", "a * b"),
    ("POW", None, "ss", "b.x == 0. ? 1. : pow(a.x, b.x)"),
    ("RCP", None, "s", "1. / a.x"),
    ("RSQ", None, "s", "inversesqrt(abs(a.x))"),
    ("SGE", None, "vv", "greaterThanEqual(a, b)"),
    ("SLT", None, "vv", "lessThan(a, b)"),
    ("SUB", None, "vv", "a - b"),
    ("XPD", None, "vv", "cross(a.xyz, b.xyz), 1"),
    ("EXP", Some(Stage::Vertex), "s", "exp2(floor(a.x)), fract(a.x), exp2(a.x), 1"),
    ("LOG", Some(Stage::Vertex), "s", "c.x = floor(c.y = log2(abs(a.x))), abs(a.x) / exp2(c.x), c.y, 1"),
    ("CMP", Some(Stage::Fragment), "vvv", "mix(c, b, lessThan(a, vec4(0)))"),
    ("COS", Some(Stage::Fragment), "s", "cos(a.x)"),
    ("LRP", Some(Stage::Fragment), "vvv", "mix(c, b, a)"),
    ("SCS", Some(Stage::Fragment), "s", "cos(a.x), sin(a.x), 0, 1"),
    ("SIN", Some(Stage::Fragment), "s", "sin(a.x)"),
];

const LOOKUPS: [&str; 3] = ["TEX", "TXP", "TXB"];

/// Each texture target, with the shape of its sampler and the coordinates that it takes.
const TARGETS: [(&str, &str, &str); 5] = [
    ("1D", "1D", "x"),
    ("2D", "2D", "xy"),
    ("3D", "3D", "xyz"),
    ("CUBE", "Cube", "xyz"),
    ("RECT", "2DRect", "xy"),
];

impl Translator<'_> {
    /// Without its suffix, and whether that asks for a clamp.
    fn plain_opcode<'w>(&self, word: &'w str) -> (&'w str, bool) {
        word.strip_suffix("_SAT")
            .filter(|plain| !self.is_vertex() && *plain != "KIL")
            .map_or((word, false), |plain| (plain, true))
    }

    pub(super) fn is_opcode(&self, word: &str) -> bool {
        let (word, _) = self.plain_opcode(word);
        let is_special =
            if self.is_vertex() { word == "ARL" } else { word == "KIL" || LOOKUPS.contains(&word) };
        is_special
            || word == "SWZ"
            || ARITHMETIC.iter().any(|row| row.0 == word && row.1.is_none_or(|stage| stage == self.stage))
    }

    /// The components that `letters` name, as GLSL has them.
    fn components(&self, letters: &str) -> Option<String> {
        let sets = if self.is_vertex() { &["xyzw"][..] } else { &["xyzw", "rgba"] };
        sets.iter().find_map(|set| {
            letters.chars().map(|letter| set.find(letter).map(|place| &"xyzw"[place..=place])).collect()
        })
    }

    /// Reads any dot and the letters after it.
    fn suffix(&mut self, is_valid: impl Fn(&str) -> bool) -> Checked<String> {
        let has_letters = self.tokens.accept(".");
        let letters = if has_letters { self.components(self.tokens.peek()) } else { Some("xyzw".to_owned()) };
        let Some(letters) = letters.filter(|letters| is_valid(letters)) else {
            return self.tokens.fault("expected other components here");
        };
        if has_letters {
            self.tokens.advance();
        }
        Ok(letters)
    }

    /// Reads it into the variable `name`.
    fn operand(&mut self, name: char, is_scalar: bool) -> Checked {
        let sign = if self.tokens.sign() { "-" } else { "" };
        let register = self.source_register()?;
        let swizzle = self.suffix(|letters| letters.len() == 1 || letters.len() == 4 && !is_scalar)?;
        self.body += &format!("{name} = vec4({sign}({register}).{swizzle});");
        Ok(())
    }

    pub(super) fn instruction(&mut self) -> Checked {
        self.tokens
            .require(self.is_opcode(self.tokens.peek()), "expected an instruction, a declaration or `END`")?;
        let word = self.tokens.advance();
        let (opcode, clamps) = self.plain_opcode(word);
        self.counts.instructions += 1;
        self.counts.lookups += usize::from(opcode == "KIL" || LOOKUPS.contains(&opcode));
        let statement = match opcode {
            "KIL" => {
                self.operand('a', false).map(|()| "if (any(lessThan(a, vec4(0)))) discard;".to_owned())?
            }
            "ARL" => {
                let address = self.address()?;
                self.tokens.expect(",")?;
                self.operand('a', true).map(|()| format!("{address} = int(floor(a.x));"))?
            }
            _ => {
                let register = self.destination_register()?;
                let is_mask = |letters: &str| {
                    !letters.is_empty()
                        && "xyzw".chars().filter(|letter| letters.contains(*letter)).eq(letters.chars())
                };
                let mask = self.suffix(is_mask)?;
                let value = format!("vec4({})", self.value(opcode)?);
                format!(
                    "{register}.{mask} = {}.{mask};",
                    if clamps { format!("clamp({value}, 0., 1.)") } else { value }
                )
            }
        };
        self.body += &statement;
        Ok(())
    }

    /// Reads from the comma after the destination on.
    fn value(&mut self, opcode: &str) -> Checked<String> {
        let Some(&(.., operands, value)) = ARITHMETIC.iter().find(|row| row.0 == opcode) else {
            self.tokens.expect(",")?;
            return if opcode == "SWZ" { self.extended_swizzle() } else { self.lookup(opcode) };
        };
        for (name, kind) in ['a', 'b', 'c'].into_iter().zip(operands.chars()) {
            self.tokens.expect(",")?;
            self.operand(name, kind == 's')?;
        }
        Ok(value.to_owned())
    }

    fn extended_swizzle(&mut self) -> Checked<String> {
        let register = self.source_register()?;
        self.body += &format!("a = {register};");
        let (mut components, mut letters) = (Vec::new(), String::new());
        for _ in 0..4 {
            self.tokens.expect(",")?;
            let sign = if self.tokens.sign() { "-" } else { "" };
            let word = self.tokens.peek();
            if word == "0" || word == "1" {
                components.push(format!("{sign}{word}."));
            } else {
                letters += word;
                let Some(all) = self.components(&letters).filter(|_| word.len() == 1) else {
                    return self.tokens.fault("expected a component, 0 or 1");
                };
                components.push(format!("{sign}a.{}", &all[all.len() - 1..]));
            }
            self.tokens.advance();
        }
        Ok(components.join(", "))
    }

    fn lookup(&mut self, opcode: &str) -> Checked<String> {
        self.operand('a', false)?;
        [",", "texture"].into_iter().try_for_each(|word| self.tokens.expect(word))?;
        let unit = self.tokens.optional_index(crate::limits::STAGE_SAMPLERS)?;
        self.tokens.expect(",")?;
        let compared = self
            .tokens
            .peek()
            .strip_prefix("SHADOW")
            .filter(|_| self.options.contains("ARB_fragment_program_shadow"));
        let found = TARGETS.into_iter().find(|target| target.0 == compared.unwrap_or(self.tokens.peek()));
        let Some((_, shape, axes)) = found.filter(|(.., axes)| compared.is_none() || axes.len() < 3) else {
            return self.tokens.fault("expected a texture target");
        };
        let (function, sampler, axes) = if compared.is_some() {
            ("shadow", format!("{shape}Shadow"), "xyz")
        } else {
            ("texture", shape.to_owned(), axes)
        };
        let is_alike = *self.samplers.entry(unit).or_insert(sampler.clone()) == sampler;
        self.tokens.require(is_alike, "the unit is already read as another target")?;
        self.tokens.advance();
        let rest = match (opcode, shape) {
            ("TXP", _) if shape != "Cube" => " / a.w",
            ("TXB", _) if shape != "2DRect" => ", a.w",
            _ => "",
        };
        Ok(format!("{function}{shape}(unit{unit}, a.{axes}{rest})"))
    }
}
