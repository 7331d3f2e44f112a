//! Picks the face of a cube map that a direction points at (table 3.19).

use super::Lookup;
use crate::simd::{Count, F, I, Isa, M, Row, align_stack, simd};

#[derive(Clone, Copy)]
struct Face<S: Isa> {
    is_x: M<S>,
    is_y: M<S>,
    /// The sign bit of the major axis.
    sign: I<S>,
}

impl<S: Isa> Face<S> {
    /// A vector as the face sees it: along s, along t, and outwards.
    #[inline(always)]
    fn orient(self, [x, y, z]: [F<S>; 3]) -> [F<S>; 3] {
        let (x_out, y_out, z_out) = (self.signed(x), self.signed(y), self.signed(z));
        [
            x_out.replace(self.is_y, x).replace(self.is_x, -z_out),
            (-y).replace(self.is_y, z_out),
            z_out.replace(self.is_y, y_out).replace(self.is_x, x_out),
        ]
    }

    #[inline(always)]
    fn signed(self, value: F<S>) -> F<S> {
        (value.bits() ^ self.sign).as_float()
    }
}

#[inline(always)]
fn direction<S: Isa>(s: S, rows: &[Row; 4], vector: usize) -> [F<S>; 3] {
    [rows[0][vector].float(s), rows[1][vector].float(s), rows[2][vector].float(s)]
}

/// Replaces directions, and their gradients, by coordinates on the face.
#[simd]
pub fn project<S: Isa>(s: S, lookup: &mut Lookup, has_gradients: bool, faces: &mut Row, count: Count) {
    align_stack();
    for vector in count.vectors() {
        let [x, y, z] = direction(s, &lookup.coordinates, vector);
        let is_x = x.abs().ge(y.abs().max(z.abs()));
        let is_y = !is_x & y.abs().ge(z.abs());
        let face = Face { is_x, is_y, sign: z.replace(is_y, y).replace(is_x, x).bits() & i32::MIN };
        faces[vector] = (I::splat(s, 4).replace(is_y, 2).replace(is_x, 0) | face.sign.shift_down(31)).lanes();

        let on_face = face.orient([x, y, z]);
        let inverse = on_face[2].recip();
        let ratios = [on_face[0] * inverse, on_face[1] * inverse];
        for (row, ratio) in lookup.coordinates.iter_mut().zip(ratios) {
            row[vector] = (ratio * 0.5 + 0.5).lanes();
        }
        for gradient in lookup.gradients.iter_mut().filter(|_| has_gradients) {
            let change = face.orient(direction(s, gradient, vector));
            for axis in 0..2 {
                gradient[axis][vector] = ((change[axis] - ratios[axis] * change[2]) * inverse * 0.5).lanes();
            }
        }
    }
}
