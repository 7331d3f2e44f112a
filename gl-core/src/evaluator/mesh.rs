//! Evaluating maps on a grid.

use crate::base::{Vector, require};
use crate::consts::*;
use crate::{Context, GlError, GlResult};
use gl_raster::Topology;
use gl_raster::state::PolygonMode;

/// The last point is exactly the end of the domain, so that neighbouring patches meet.
fn grid_point(index: i32, segments: i32, [start, end]: [f32; 2]) -> f32 {
    if index == segments { end } else { index as f32 * ((end - start) / segments as f32) + start }
}

fn check_segments(argument: &'static str, segments: i32) -> GlResult {
    require(segments > 0, GlError::invalid_value(argument, segments, "must be positive"))
}

impl Context {
    pub fn map_grid_1(&mut self, segments: i32, u1: f32, u2: f32) -> GlResult {
        check_segments("un", segments)?;
        (self.state.evaluation.curve_segments, self.state.evaluation.curve_domain) = (segments, [u1, u2]);
        Ok(())
    }

    pub fn map_grid_2(&mut self, un: i32, u1: f32, u2: f32, vn: i32, v1: f32, v2: f32) -> GlResult {
        check_segments("un", un)?;
        check_segments("vn", vn)?;
        self.state.evaluation.surface_segments = [un, vn];
        self.state.evaluation.surface_domain = [[u1, u2], [v1, v2]];
        Ok(())
    }

    pub fn eval_point_1(&mut self, i: i32) -> GlResult {
        let grid = &self.state.evaluation;
        self.eval_coord(Vector::new([grid_point(i, grid.curve_segments, grid.curve_domain)]))
    }

    pub fn eval_point_2(&mut self, i: i32, j: i32) -> GlResult {
        let ([un, vn], [u, v]) =
            (self.state.evaluation.surface_segments, self.state.evaluation.surface_domain);
        self.eval_coord(Vector::new([grid_point(i, un, u), grid_point(j, vn, v)]))
    }

    pub fn eval_mesh_1(&mut self, mode: PolygonMode, first: i32, last: i32) -> GlResult {
        let topology = match mode {
            PolygonMode::Point => Topology::Points,
            PolygonMode::Line => Topology::LineStrip,
            PolygonMode::Fill => {
                return Err(GlError::invalid_enum("mode", GL_FILL, "must be GL_POINT or GL_LINE"));
            }
        };
        self.primitive(topology, |gl| (first..=last).try_for_each(|i| gl.eval_point_1(i)))
    }

    pub fn eval_mesh_2(&mut self, mode: PolygonMode, i1: i32, i2: i32, j1: i32, j2: i32) -> GlResult {
        let row = |j| (i1..=i2).map(move |i| (i, j));
        match mode {
            PolygonMode::Point => self.eval_points(Topology::Points, (j1..=j2).flat_map(row)),
            PolygonMode::Line => {
                (j1..=j2).try_for_each(|j| self.eval_points(Topology::LineStrip, row(j)))?;
                (i1..=i2).try_for_each(|i| self.eval_points(Topology::LineStrip, (j1..=j2).map(|j| (i, j))))
            }
            PolygonMode::Fill => (j1..j2).try_for_each(|j| {
                self.eval_points(Topology::QuadStrip, row(j).flat_map(|(i, j)| [(i, j), (i, j + 1)]))
            }),
        }
    }

    fn eval_points(&mut self, topology: Topology, mut points: impl Iterator<Item = (i32, i32)>) -> GlResult {
        self.primitive(topology, |gl| points.try_for_each(|(i, j)| gl.eval_point_2(i, j)))
    }
}
