//! Texture combiners. Every texture environment is one of these.

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Combiner {
    pub rgb: Equation,
    pub alpha: Equation,
    pub constant: [f32; 4],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Equation {
    pub function: CombineFunc,
    /// Those that the function does not take are ignored.
    pub arguments: [Argument; 3],
    /// The result is multiplied by 2 to this power: 0, 1 or 2.
    pub scale_shift: u8,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CombineFunc {
    Replace,
    Modulate,
    Add,
    AddSigned,
    Interpolate,
    Subtract,
    Dot3Rgb,
    /// Replaces the alpha equation too.
    Dot3Rgba,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Argument {
    pub source: Source,
    pub operand: Operand,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    /// The texture of this unit, which must have one.
    Texture(u8),
    Constant,
    Primary,
    Previous,
}

/// In an alpha equation, the colour operands mean the same as the alpha ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operand {
    Color,
    OneMinusColor,
    Alpha,
    OneMinusAlpha,
}

impl Equation {
    /// The arguments that the function takes.
    pub fn used_arguments(&self) -> &[Argument] {
        &self.arguments[..match self.function {
            CombineFunc::Replace => 1,
            CombineFunc::Interpolate => 3,
            _ => 2,
        }]
    }
}
