//! The stencil and depth tests (sections 4.1.5 and 4.1.6).

use super::{Canvas, Plane, TileBuffer};
use crate::compare::Comparison;
use crate::simd::{I, Isa, Lanes, M};
use crate::state::{CompareFunc, FragmentState, StencilFace, StencilOp};

#[derive(Clone, Copy)]
pub struct DepthRule {
    pub plane: Plane,
    comparison: Comparison,
    writes: bool,
    /// A fragment beyond the stored depth always fails.
    pub prefers_near: bool,
}

impl DepthRule {
    /// The `lanes` that pass, which are also written.
    #[inline(always)]
    pub fn apply<S: Isa>(&self, stored: &mut Lanes, depth: I<S>, lanes: M<S>) -> M<S> {
        let old = stored.int(depth.isa());
        let passed = self.comparison.passes(depth, old.shift_down(8)) & lanes;
        if self.writes {
            *stored = old.replace(passed, depth << 8 | old & 0xff).lanes();
        }
        passed
    }
}

/// The tests that a pass runs on this target.
#[derive(Clone, Copy, Default)]
pub struct Tests {
    pub depth: Option<DepthRule>,
    pub stencil: Option<(Plane, [StencilFace; 2])>,
}

impl Tests {
    pub fn new(state: &FragmentState, canvas: &Canvas) -> Self {
        let depth = state.depth.zip(canvas.depth);
        Self {
            depth: depth.map(|(test, plane)| DepthRule {
                plane,
                comparison: Comparison::new(test.function),
                writes: test.write,
                prefers_near: matches!(
                    test.function,
                    CompareFunc::Less | CompareFunc::LessEqual | CompareFunc::Equal
                ),
            }),
            stencil: canvas.stencil.zip(state.stencil),
        }
    }

    /// A test without effects that rejects only what these would, even once earlier fragments have written.
    pub fn preview(self, state: &FragmentState) -> Self {
        use CompareFunc::{Always, NotEqual};
        let is_one_way =
            state.depth.is_some_and(|test| !test.write || !matches!(test.function, NotEqual | Always));
        let depth = self.depth.filter(|_| is_one_way && self.stencil.is_none());
        Self { depth: depth.map(|rule| DepthRule { writes: false, ..rule }), stencil: None }
    }

    pub fn may_raise_depths(&self) -> bool {
        self.depth.is_some_and(|rule| rule.writes && !rule.prefers_near)
    }

    pub fn open<S: Isa>(&self, s: S, canvas: &Canvas, buffer: &mut TileBuffer) {
        if let Some(rule) = self.depth {
            buffer.open(s, canvas, rule.plane, rule.writes);
        }
        if let Some((plane, _)) = self.stencil {
            buffer.open(s, canvas, plane, true);
        }
    }

    /// Tests and updates one sample of a block, and returns the `lanes` that pass.
    #[inline(always)]
    pub fn apply<S: Isa>(
        &self,
        buffer: &mut TileBuffer,
        (block, sample): (u8, usize),
        depth: I<S>,
        is_back: bool,
        lanes: u16,
    ) -> u16 {
        let (s, block) = (depth.isa(), usize::from(block));
        let mut passed_stencil = lanes;
        if let Some((plane, faces)) = &self.stencil {
            let (face, stored) =
                (&faces[usize::from(is_back)], buffer.words(plane + sample)[0][block].int(s));
            let reference = I::splat(s, (face.reference & face.value_mask).into());
            passed_stencil &=
                Comparison::new(face.function).passes(reference, stored & i32::from(face.value_mask)).bits();
        }
        let passed = match &self.depth {
            Some(rule) => rule
                .apply(
                    &mut buffer.words(rule.plane + sample)[0][block],
                    depth,
                    M::from_bits(s, passed_stencil),
                )
                .bits(),
            None => passed_stencil,
        };
        if let Some((plane, faces)) = &self.stencil {
            let (face, stored) = (&faces[usize::from(is_back)], &mut buffer.words(plane + sample)[0][block]);
            let outcomes = [
                (face.on_fail, lanes & !passed_stencil),
                (face.on_depth_fail, passed_stencil & !passed),
                (face.on_pass, passed),
            ];
            for (operation, lanes) in
                outcomes.into_iter().filter(|(operation, _)| *operation != StencilOp::Keep)
            {
                let (old, mask) = (stored.int(s), i32::from(face.write_mask));
                let new = old & !mask | update(operation, old & 0xff, face.reference) & mask;
                *stored = old.replace(M::from_bits(s, lanes), new).lanes();
            }
        }
        passed
    }
}

#[inline(always)]
fn update<S: Isa>(operation: StencilOp, value: I<S>, reference: u8) -> I<S> {
    match operation {
        StencilOp::Keep => value,
        StencilOp::Zero => value.constant(0),
        StencilOp::Replace => value.constant(reference.into()),
        StencilOp::Increment => (value + 1).min(255),
        StencilOp::Decrement => (value - 1).max(0),
        StencilOp::Invert => !value,
        StencilOp::IncrementWrap => value + 1,
        StencilOp::DecrementWrap => value - 1,
    }
}
