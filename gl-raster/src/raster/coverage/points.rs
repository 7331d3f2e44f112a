//! Sets up a point (section 3.3).

use super::CoverageShape;
use super::coverage_shape::Band;
use super::primitive::{Outline, Primitive, Setup, Variation, bounds};
use crate::raster::pass::Plan;
use crate::raster::record::PIXEL;
use crate::resource::Rect;
use crate::resource::limits::{POINT_SIZE, SUBPIXEL_BITS};

struct PointSize {
    diameter: f32,
    /// While multisampling, a point smaller than the threshold fades and does not shrink.
    fade: f32,
}

impl PointSize {
    fn of(plan: &Plan, derived: f32) -> Self {
        let state = &plan.primitive.point;

        let size = derived.min(state.size_range[1]).max(state.size_range[0]).clamp(0.0, POINT_SIZE);
        if plan.multisampling && size < state.fade_threshold {
            let share = size / state.fade_threshold;
            return Self { diameter: state.fade_threshold.min(POINT_SIZE), fade: share * share };
        }
        Self { diameter: size, fade: 1.0 }
    }
}

impl Setup<'_> {
    pub(super) fn point(self, primitive: &mut Primitive) -> Option<Outline> {
        let (state, center) = (&self.plan.primitive.point, self.position(0));
        let PointSize { mut diameter, fade } = PointSize::of(self.plan, f32::from_bits(self.raw.extra));
        let [x, y] = center.map(|coordinate| coordinate as f32 / PIXEL as f32);
        let is_round = self.plan.rounds_points();
        if !is_round && !self.plan.multisampling {
            diameter = if state.sprite.is_some() { diameter } else { libm::floorf(diameter + 0.5) }.max(1.0);
        }
        let radius = (diameter * (PIXEL / 2) as f32 + 0.5) as i32;

        let (area, coverage_shape) = if is_round {
            (
                bounds([center], radius + PIXEL),
                CoverageShape::Disc { center: [x, y], radius: diameter * 0.5, fade },
            )
        } else if self.plan.multisampling {
            let (start, along) = ([x - diameter * 0.5, y], [1.0, 0.0]);
            let band = Band { start, along, length: diameter, width: diameter, stipple: None, fade };
            (bounds([center], radius + PIXEL), CoverageShape::Band(band))
        } else {
            // A plain point on a pixel's edge belongs to the upper pixel; a sprite follows the fill rule.
            let tie = PIXEL / 2 - i32::from(state.sprite.is_some());
            let [[left, right], [bottom, top]] =
                center.map(|c| [c - radius, c + radius].map(|end| (end + tie) >> SUBPIXEL_BITS));
            (Rect { left, bottom, right, top }, CoverageShape::None)
        };

        let area = self.visible(area, self.plan.scissor)?;
        let upwards = if state.sprite.is_none_or(|sprite| sprite.origin_upper_left) { -1 } else { 1 };
        let step = f64::from(PIXEL) / f64::from(2 * radius.max(1));
        let variation = Variation {
            origin: [center[0] - radius, center[1] - radius * upwards],
            gradients: [[step, 0.0], [0.0, step * f64::from(upwards)]],
            depth_offset: 0.0,
        };
        self.fit_planes(variation, primitive);
        primitive.coverage_shape = coverage_shape;
        Some(Outline { edges: Default::default(), area })
    }
}
