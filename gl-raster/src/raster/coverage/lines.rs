//! Sets up a line segment (section 3.4).

use super::CoverageShape;
use super::coverage_shape::Band;
use super::primitive::{Edge, Outline, Primitive, Setup, Variation, bounds};
use crate::raster::pass::Plan;
use crate::raster::record::{Linear, PIXEL};
use crate::resource::limits::{LINE_WIDTH, SUBPIXEL_BITS};

/// The segment is a true rectangle, and not a run of whole pixels.
fn is_rectangle(plan: &Plan) -> bool {
    plan.multisampling || plan.primitive.line.smooth
}

/// The pixels that an aliased segment steps through along its major axis.
struct Steps {
    axis: usize,
    is_forward: bool,
    first: i32,
    /// The first that is not drawn.
    end: i32,
}

impl Steps {
    /// The diamond-exit rule: a pixel is drawn when the segment leaves the diamond around its centre.
    #[inline(always)]
    fn new([from, to]: [[i32; 2]; 2]) -> Self {
        let axis = usize::from((to[1] - from[1]).abs() > (to[0] - from[0]).abs());
        let is_forward = to[axis] > from[axis];
        let [first, end] = [from, to].map(|point| {
            let off_center = point.map(|coordinate| (coordinate & (PIXEL - 1)) - PIXEL / 2);
            let is_in_diamond = off_center[0].abs() + off_center[1].abs() < PIXEL / 2;
            let step =
                if is_forward { i32::from(off_center[axis] > 0) } else { -i32::from(off_center[axis] < 0) };
            (point[axis] >> SUBPIXEL_BITS) + if is_in_diamond { 0 } else { step }
        });
        Self { axis, is_forward, first, end }
    }

    #[inline(always)]
    fn range(&self) -> [i32; 2] {
        if self.is_forward { [self.first, self.end] } else { [self.end + 1, self.first + 1] }
    }
}

/// How far a segment advances the stipple counter.
pub fn stipple_steps(plan: &Plan, [from, to]: [[i32; 2]; 2]) -> f32 {
    if is_rectangle(plan) {
        return libm::hypotf((to[0] - from[0]) as f32, (to[1] - from[1]) as f32) / PIXEL as f32;
    }
    let [low, high] = Steps::new([from, to]).range();
    (high - low).max(0) as f32
}

impl Setup<'_> {
    pub(super) fn line(self, primitive: &mut Primitive) -> Option<Outline> {
        let (from, to, state) = (self.position(0), self.position(1), &self.plan.primitive.line);
        let stipple = f32::from_bits(self.raw.extra);
        let direction = [to[0] - from[0], to[1] - from[1]];
        let ([dx, dy], pixel) = (direction.map(f64::from), f64::from(PIXEL));
        let squared = dx * dx + dy * dy;
        if squared == 0.0 {
            return None;
        }
        let mut gradient = [dx, dy].map(|along| along * pixel / squared);
        let width = state.width.min(LINE_WIDTH);

        let (area, slack, coverage_shape) = if is_rectangle(self.plan) {
            let (length, reach) = (squared.sqrt(), (width * 0.5 + 1.0) * PIXEL as f32);
            let band = Band {
                start: from.map(|coordinate| coordinate as f32 / PIXEL as f32),
                along: [dx, dy].map(|along| (along / length) as f32),
                length: (length / pixel) as f32,
                width,
                stipple: state.stipple.map(|pattern| (pattern, stipple)),
                fade: 1.0,
            };
            (bounds([from, to], reach as i32), (f64::from(reach) * length) as i64, CoverageShape::Band(band))
        } else {
            let (steps, width) = (Steps::new([from, to]), ((width + 0.5) as i32).max(1));
            let mut area = bounds([from, to], (width + 1) * PIXEL / 2);
            match steps.axis {
                0 => [area.left, area.right] = steps.range(),
                _ => [area.bottom, area.top] = steps.range(),
            }
            if width > 1 {
                // Each column of a wide line repeats one fragment.
                gradient = [0.0; 2];
                gradient[steps.axis] = pixel / f64::from(direction[steps.axis]);
            }
            let coverage_shape = state.stipple.map_or(CoverageShape::None, |pattern| {
                let sign = if steps.is_forward { 1.0 } else { -1.0 };
                let [per_x, per_y] = [0, 1].map(|axis| if axis == steps.axis { sign } else { 0.0 });
                let at_anchor = stipple + 0.5 - sign * (steps.first as f32 + 0.5);
                CoverageShape::Stipple { pattern, counter: Linear { at_anchor, per_x, per_y } }
            });
            (area, i64::from(direction[steps.axis].abs()) * i64::from(width * PIXEL / 2), coverage_shape)
        };

        let area = self.visible(area, self.plan.scissor)?;
        let edges = [
            Edge::new(from, direction, slack),
            Edge::new(from, direction.map(|along| -along), slack),
            Edge::default(),
        ];
        if (Outline { edges, area }).is_empty() {
            return None;
        }
        self.fit_planes(
            Variation { origin: from, gradients: [gradient, [0.0; 2]], depth_offset: 0.0 },
            primitive,
        );
        primitive.coverage_shape = coverage_shape;
        Some(Outline { edges, area })
    }
}
