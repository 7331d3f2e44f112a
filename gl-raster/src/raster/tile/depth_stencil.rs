//! The stencil and depth tests (sections 4.1.5 and 4.1.6).

use super::{Canvas, Plane, TileBuffer};
use crate::resource::pixel_history::{Test, TestKind};
use crate::resource::state::{CompareFunc, FragmentState, StencilFace, StencilOp};
use crate::resource::{Comparison, DepthKind};
use crate::simd::{I, Isa, Lanes, M};

#[derive(Clone, Copy)]
pub struct DepthRule {
    pub plane: Plane,
    pub kind: DepthKind,
    comparison: Comparison,
    writes: bool,
    /// A fragment beyond the stored depth always fails.
    pub prefers_near: bool,
}

impl DepthRule {
    /// For a loop that takes the kind, which is the rule's own, as a constant.
    #[inline(always)]
    pub fn as_kind(self, kind: DepthKind) -> Self {
        Self { kind, ..self }
    }

    /// The `lanes` whose `key` passes, which are also written.
    #[inline(always)]
    pub fn apply<S: Isa>(&self, stored: &mut Lanes, key: I<S>, lanes: M<S>) -> M<S> {
        let old = stored.int(key.isa());
        let passed = self.comparison.passes(key, self.kind.stored_key(old)) & lanes;
        if self.writes {
            *stored = old.replace(passed, self.kind.with_key(old, key)).lanes();
        }
        passed
    }
}

#[derive(Clone, Copy)]
pub struct StencilRule {
    plane: Plane,
    /// The word of a texel whose low byte is the stencil value.
    word: usize,
    faces: [StencilFace; 2],
}

/// The tests that a pass runs on this target.
#[derive(Clone, Copy, Default)]
pub struct Tests {
    pub depth: Option<DepthRule>,
    pub stencil: Option<StencilRule>,
}

impl Tests {
    pub fn new(state: &FragmentState, canvas: &Canvas) -> Self {
        use CompareFunc::{Equal, Less, LessEqual};
        let depth = state.depth.zip(canvas.depth).map(|(test, plane)| DepthRule {
            plane,
            kind: canvas.kind.depth,
            comparison: Comparison::new(test.function),
            writes: test.write,
            prefers_near: matches!(test.function, Less | LessEqual | Equal),
        });
        let stencil = state.stencil.zip(canvas.stencil).and_then(|(faces, plane)| {
            let word = canvas.formats[plane].descriptor().stencil?.word();
            Some(StencilRule { plane, word, faces })
        });
        Self { depth, stencil }
    }

    /// A test without effects that rejects only what these would, even once earlier fragments have written.
    pub fn preview(self, state: &FragmentState) -> Self {
        use CompareFunc::{Always, NotEqual};
        let is_one_way =
            state.depth.is_some_and(|test| !test.write || !matches!(test.function, NotEqual | Always));
        if !is_one_way || self.stencil.is_some() {
            return Self::default();
        }
        Self { depth: self.depth.map(|rule| DepthRule { writes: false, ..rule }), stencil: None }
    }

    pub fn may_raise_depths(&self) -> bool {
        self.depth.is_some_and(|rule| rule.writes && !rule.prefers_near)
    }

    pub fn open<S: Isa>(&self, s: S, canvas: &Canvas, buffer: &mut TileBuffer) {
        if let Some(rule) = self.depth {
            buffer.open(s, canvas, rule.plane, rule.writes);
        }
        if let Some(rule) = self.stencil {
            buffer.open(s, canvas, rule.plane, true);
        }
    }

    /// Tests and updates one sample of a block, and returns the `lanes` that pass.
    #[inline(always)]
    pub fn apply<S: Isa>(
        &self,
        buffer: &mut TileBuffer,
        (block, sample): (u8, usize),
        depth_key: I<S>,
        is_back: bool,
        lanes: u16,
    ) -> u16 {
        let s = depth_key.isa();
        let block = usize::from(block);

        let mut passed_stencil = lanes;
        if let Some(rule) = &self.stencil {
            let stored = buffer.words(rule.plane + sample)[rule.word][block].int(s);
            passed_stencil &= test_stencil(&rule.faces[usize::from(is_back)], stored);
        }

        let mut passed = passed_stencil;
        if let Some(rule) = &self.depth {
            let stored = &mut buffer.words(rule.plane + sample)[0][block];
            passed = rule.apply(stored, depth_key, M::from_bits(s, passed_stencil)).bits();
        }

        if let Some(rule) = &self.stencil {
            let face = &rule.faces[usize::from(is_back)];
            let stored = &mut buffer.words(rule.plane + sample)[rule.word][block];
            update_stencil(s, face, face.on_fail, lanes & !passed_stencil, stored);
            update_stencil(s, face, face.on_depth_fail, passed_stencil & !passed, stored);
            update_stencil(s, face, face.on_pass, passed, stored);
        }
        passed
    }

    /// What [`Self::apply`] would compare in one lane, as far as the first test that fails.
    pub fn explain<S: Isa>(
        &self,
        state: &FragmentState,
        buffer: &mut TileBuffer,
        (block, sample): (u8, usize),
        depth_key: I<S>,
        is_back: bool,
        lane: usize,
    ) -> Vec<Test> {
        let s = depth_key.isa();
        let block = usize::from(block);
        let mut tests = Vec::new();
        if let Some(rule) = &self.stencil {
            let face = &rule.faces[usize::from(is_back)];
            let stored = buffer.words(rule.plane + sample)[rule.word][block];
            tests.push(Test {
                kind: TestKind::Stencil { mask: face.value_mask },
                left: face.reference.into(),
                function: face.function,
                right: (stored.0[lane] as u8).into(),
                passed: test_stencil(face, stored.int(s)) >> lane & 1 != 0,
            });
        }
        if let Some((rule, test)) = self.depth.zip(state.depth)
            && tests.iter().all(|test| test.passed)
        {
            let stored_key = rule.kind.stored_key(buffer.words(rule.plane + sample)[0][block].int(s));
            let depth = |key| f32::from_bits(rule.kind.depth(key).lanes().0[lane]);
            tests.push(Test {
                kind: TestKind::Depth,
                left: depth(depth_key),
                function: test.function,
                right: depth(stored_key),
                passed: rule.comparison.passes(depth_key, stored_key).bits() >> lane & 1 != 0,
            });
        }
        tests
    }
}

#[inline(always)]
fn test_stencil<S: Isa>(face: &StencilFace, stored: I<S>) -> u16 {
    let reference = stored.constant((face.reference & face.value_mask).into());
    Comparison::new(face.function).passes(reference, stored & i32::from(face.value_mask)).bits()
}

#[inline(always)]
fn update_stencil<S: Isa>(s: S, face: &StencilFace, operation: StencilOp, lanes: u16, stored: &mut Lanes) {
    let old = stored.int(s);
    let value = old & 0xff;
    let new = match operation {
        StencilOp::Keep => return,
        StencilOp::Zero => value.constant(0),
        StencilOp::Replace => value.constant(face.reference.into()),
        StencilOp::Increment => (value + 1).min(255),
        StencilOp::Decrement => (value - 1).max(0),
        StencilOp::Invert => !value,
        StencilOp::IncrementWrap => value + 1,
        StencilOp::DecrementWrap => value - 1,
    };
    let mask = i32::from(face.write_mask);
    *stored = old.replace(M::from_bits(s, lanes), old & !mask | new & mask).lanes();
}
