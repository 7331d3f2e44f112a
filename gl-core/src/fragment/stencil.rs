//! The stencil test (section 4.1.5), with `EXT_stencil_two_side`.

use crate::base::{Face, StateGroup};
use crate::consts::*;
use crate::{Context, GlError, GlResult, ToValues, Values};
use gl_raster::state::{CompareFunc, StencilFace, StencilOp};

gl_enum!(impl StencilOp {
    Keep = GL_KEEP,
    Zero = GL_ZERO,
    Replace = GL_REPLACE,
    Increment = GL_INCR,
    Decrement = GL_DECR,
    Invert = GL_INVERT,
    IncrementWrap = GL_INCR_WRAP,
    DecrementWrap = GL_DECR_WRAP,
});

state_group! {
    pub struct StencilRule {
        function: CompareFunc = CompareFunc::Always => get GL_STENCIL_FUNC,
        reference: u8 = 0 => get GL_STENCIL_REF,
        value_mask: u32 = u32::MAX => get GL_STENCIL_VALUE_MASK,
        write_mask: u32 = u32::MAX => get GL_STENCIL_WRITEMASK,
        on_fail: StencilOp = StencilOp::Keep => get GL_STENCIL_FAIL,
        on_depth_fail: StencilOp = StencilOp::Keep => get GL_STENCIL_PASS_DEPTH_FAIL,
        on_pass: StencilOp = StencilOp::Keep => get GL_STENCIL_PASS_DEPTH_PASS,
    }
}

const FRONT: usize = 0;
const BACK: usize = 1;
/// `EXT_stencil_two_side` keeps a rule for back faces apart from that of OpenGL 2.0.
const TWO_SIDE_BACK: usize = 2;

state_group! {
    pub struct StencilBuffer {
        enabled: bool = false => enable GL_STENCIL_TEST,
        two_sided: bool = false => enable GL_STENCIL_TEST_TWO_SIDE_EXT if Compatibility,
        active_face: Face = Face::Front => get GL_ACTIVE_STENCIL_FACE_EXT,
        clear_value: i32 = 0 => get GL_STENCIL_CLEAR_VALUE,
        rules: [StencilRule; 3] = Default::default(),
    }
}

impl StencilBuffer {
    pub fn test(&self) -> Option<[StencilFace; 2]> {
        let back = if self.two_sided { TWO_SIDE_BACK } else { BACK };
        self.enabled.then(|| {
            [&self.rules[FRONT], &self.rules[back]].map(|rule| StencilFace {
                function: rule.function,
                reference: rule.reference,
                value_mask: rule.value_mask as u8,
                write_mask: rule.write_mask as u8,
                on_fail: rule.on_fail,
                on_depth_fail: rule.on_depth_fail,
                on_pass: rule.on_pass,
            })
        })
    }

    pub fn query_rule(&self, name: u32) -> Option<Values> {
        let back = &self.rules[BACK];
        Some(match name {
            GL_STENCIL_BACK_FUNC => back.function.to_values(),
            GL_STENCIL_BACK_REF => back.reference.to_values(),
            GL_STENCIL_BACK_VALUE_MASK => back.value_mask.to_values(),
            GL_STENCIL_BACK_WRITEMASK => back.write_mask.to_values(),
            GL_STENCIL_BACK_FAIL => back.on_fail.to_values(),
            GL_STENCIL_BACK_PASS_DEPTH_FAIL => back.on_depth_fail.to_values(),
            GL_STENCIL_BACK_PASS_DEPTH_PASS => back.on_pass.to_values(),
            _ => return self.rules[self.active_rules().start].query(name),
        })
    }

    /// The rules that a call with no face argument sets.
    fn active_rules(&self) -> std::ops::Range<usize> {
        if self.active_face == Face::Back { TWO_SIDE_BACK..TWO_SIDE_BACK + 1 } else { FRONT..BACK + 1 }
    }
}

impl Context {
    fn edit_stencil(&mut self, face: Option<Face>, edit: impl Fn(&mut StencilRule)) -> GlResult {
        let rules = face.map_or(self.state.stencil.active_rules(), Face::sides);
        self.state.stencil.rules[rules].iter_mut().for_each(edit);
        Ok(())
    }

    pub fn stencil_func(&mut self, function: CompareFunc, reference: i32, mask: u32) -> GlResult {
        self.edit_stencil(None, set_function(function, reference, mask))
    }

    pub fn stencil_func_separate(
        &mut self,
        face: Face,
        function: CompareFunc,
        reference: i32,
        mask: u32,
    ) -> GlResult {
        self.edit_stencil(Some(face), set_function(function, reference, mask))
    }

    pub fn stencil_op(&mut self, fail: StencilOp, depth_fail: StencilOp, pass: StencilOp) -> GlResult {
        self.edit_stencil(None, set_operations([fail, depth_fail, pass]))
    }

    pub fn stencil_op_separate(
        &mut self,
        face: Face,
        fail: StencilOp,
        depth_fail: StencilOp,
        pass: StencilOp,
    ) -> GlResult {
        self.edit_stencil(Some(face), set_operations([fail, depth_fail, pass]))
    }

    pub fn stencil_mask(&mut self, mask: u32) -> GlResult {
        self.edit_stencil(None, |rule| rule.write_mask = mask)
    }

    pub fn stencil_mask_separate(&mut self, face: Face, mask: u32) -> GlResult {
        self.edit_stencil(Some(face), |rule| rule.write_mask = mask)
    }

    pub fn active_stencil_face(&mut self, face: Face) -> GlResult {
        if face == Face::Both {
            return Err(GlError::invalid_enum("face", face.to_gl(), "must be GL_FRONT or GL_BACK"));
        }
        self.state.stencil.active_face = face;
        Ok(())
    }

    pub fn clear_stencil(&mut self, value: i32) -> GlResult {
        self.state.stencil.clear_value = value;
        Ok(())
    }

    /// The front mask, which clears and pixel rectangles use.
    pub fn stencil_write_mask(&self) -> u8 {
        self.state.stencil.rules[FRONT].write_mask as u8
    }
}

fn set_function(function: CompareFunc, reference: i32, mask: u32) -> impl Fn(&mut StencilRule) {
    let reference = reference.clamp(0, u8::MAX.into()) as u8;
    move |rule| (rule.function, rule.reference, rule.value_mask) = (function, reference, mask)
}

fn set_operations(operations: [StencilOp; 3]) -> impl Fn(&mut StencilRule) {
    move |rule| [rule.on_fail, rule.on_depth_fail, rule.on_pass] = operations
}
