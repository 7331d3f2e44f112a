//! The polynomial maps that evaluators use.

use crate::base::{Vector, require};
use crate::consts::*;
use crate::{Context, FromGl, GlError, GlResult, Values};
use glam::Vec4;
use std::sync::Arc;

/// In the order of their constants.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quantity {
    Color,
    Index,
    Normal,
    Texture1,
    Texture2,
    Texture3,
    Texture4,
    Vertex3,
    Vertex4,
}

/// Each quantity with its initial value.
const QUANTITIES: [(Quantity, &[f32]); 9] = [
    (Quantity::Color, &[1.0; 4]),
    (Quantity::Index, &[1.0]),
    (Quantity::Normal, &[0.0, 0.0, 1.0]),
    (Quantity::Texture1, &[0.0]),
    (Quantity::Texture2, &[0.0; 2]),
    (Quantity::Texture3, &[0.0; 3]),
    (Quantity::Texture4, &Vector::DEFAULT),
    (Quantity::Vertex3, &[0.0; 3]),
    (Quantity::Vertex4, &Vector::DEFAULT),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct MapTarget {
    pub quantity: Quantity,
    pub is_surface: bool,
}

impl MapTarget {
    pub const COUNT: usize = 2 * QUANTITIES.len();

    pub fn of(constant: u32) -> Option<Self> {
        let is_surface = constant >= GL_MAP2_COLOR_4;
        let offset = constant.wrapping_sub(if is_surface { GL_MAP2_COLOR_4 } else { GL_MAP1_COLOR_4 });
        QUANTITIES.get(offset as usize).map(|&(quantity, _)| Self { quantity, is_surface })
    }

    pub fn index(self) -> usize {
        usize::from(self.is_surface) * QUANTITIES.len() + self.quantity as usize
    }
}

impl FromGl<u32> for MapTarget {
    fn from_gl(raw: u32, argument: &'static str) -> GlResult<Self> {
        Self::of(raw).ok_or(GlError::invalid_enum(argument, raw, "must name an evaluator's map"))
    }
}

/// One parameter of a map, as `glMap1` and `glMap2` are given it.
#[derive(Clone, Copy, Debug)]
pub struct Axis {
    pub domain: [f32; 2],
    pub stride: i32,
    pub order: i32,
}

/// A curve is a surface of order 1 in v.
pub struct Map {
    components: usize,
    domains: [[f32; 2]; 2],
    orders: [usize; 2],
    /// With v varying faster.
    points: Vec<Vec4>,
}

impl Map {
    pub const MAX_ORDER: usize = 32;

    /// `axes` has one axis for a curve and two for a surface. `read` gives the caller's number at an index.
    pub fn new(target: MapTarget, axes: &[Axis], read: impl Fn(usize) -> GlResult<f32>) -> GlResult<Self> {
        let rule = "must be a GL_MAP1 target for glMap1, and a GL_MAP2 one for glMap2";
        require(target.is_surface == (axes.len() == 2), GlError::new(crate::ErrorCode::InvalidEnum, rule))?;
        let components = QUANTITIES[target.quantity as usize].1.len();
        let (mut domains, mut orders, mut strides) = ([[0.0, 1.0]; 2], [1; 2], [0; 2]);
        for (index, &Axis { domain, stride, order }) in axes.iter().enumerate() {
            let bad_order = GlError::invalid_value("order", order, "must be from 1 to GL_MAX_EVAL_ORDER");
            let bad_stride = GlError::invalid_value("stride", stride, "must be at least the size of a point");
            require(domain[0] != domain[1], GlError::invalid_value("u2", domain[1], "must differ from u1"))?;
            require((1..=Self::MAX_ORDER as i32).contains(&order), bad_order)?;
            require(stride >= components as i32, bad_stride)?;
            (domains[index], orders[index], strides[index]) = (domain, order as usize, stride as usize);
        }
        let mut points = vec![Vec4::ZERO; orders[0] * orders[1]];
        for (index, point) in points.iter_mut().enumerate() {
            let start = index / orders[1] * strides[0] + index % orders[1] * strides[1];
            for component in 0..components {
                point[component] = read(start + component)?;
            }
        }
        Ok(Self { components, domains, orders, points })
    }

    fn constant(value: &[f32]) -> Self {
        let mut point = Vec4::ZERO;
        point.as_mut()[..value.len()].copy_from_slice(value);
        Self { components: value.len(), domains: [[0.0, 1.0]; 2], orders: [1; 2], points: vec![point] }
    }

    /// The value, and its derivatives along u and v.
    pub(super) fn evaluate(&self, at: [f32; 2]) -> [Vec4; 3] {
        let [u, v] = [0, 1].map(|axis| Basis::new(self.orders[axis], self.domains[axis], at[axis]));
        let mut sums = [Vec4::ZERO; 3];
        for (i, row) in self.points.chunks_exact(self.orders[1]).enumerate() {
            let weigh =
                |weights: &[f32]| row.iter().zip(weights).map(|(point, weight)| *point * *weight).sum();
            let (value, slope): (Vec4, Vec4) = (weigh(&v.values), weigh(&v.slopes));
            sums =
                [sums[0] + value * u.values[i], sums[1] + value * u.slopes[i], sums[2] + slope * u.values[i]];
        }
        sums
    }

    pub(super) fn vector(&self, evaluated: Vec4) -> Vector {
        let mut value = Vector::DEFAULT;
        value[..self.components].copy_from_slice(&evaluated.as_ref()[..self.components]);
        Vector { value, size: self.components as u8 }
    }
}

/// The Bernstein polynomials of one order at one place, and their derivatives.
struct Basis {
    values: [f32; Map::MAX_ORDER],
    slopes: [f32; Map::MAX_ORDER],
}

impl Basis {
    fn new(order: usize, [start, end]: [f32; 2], at: f32) -> Self {
        let t = (at - start) / (end - start);
        let mut basis = Self { values: [0.0; Map::MAX_ORDER], slopes: [0.0; Map::MAX_ORDER] };
        basis.values[0] = 1.0;
        for degree in 1..order {
            let scale = degree as f32 / (end - start);
            let mut previous = 0.0;
            for (value, slope) in basis.values[..=degree].iter_mut().zip(&mut basis.slopes) {
                *slope = (previous - *value) * scale;
                (*value, previous) = (t * previous + (1.0 - t) * *value, *value);
            }
        }
        basis
    }
}

/// Display lists share these.
pub struct Maps([Arc<Map>; MapTarget::COUNT]);

impl Default for Maps {
    fn default() -> Self {
        Self(std::array::from_fn(|index| Arc::new(Map::constant(QUANTITIES[index % QUANTITIES.len()].1))))
    }
}

impl Maps {
    pub(super) fn get(&self, target: MapTarget) -> &Map {
        &self.0[target.index()]
    }
}

impl Context {
    /// Compiles or runs `glMap1` or `glMap2`. [`Map::new`] describes the arguments.
    pub fn define_map(
        &mut self,
        target: u32,
        axes: &[Axis],
        read: impl Fn(usize) -> GlResult<f32>,
    ) -> GlResult {
        let target = MapTarget::from_gl(target, "target");
        let map = target.and_then(|target| Map::new(target, axes, read)).map(Arc::new);
        self.listed(move |gl| {
            let map = map.clone()?;
            let rule = "the active texture unit must be GL_TEXTURE0";
            require(gl.active_texture_unit() == 0, GlError::invalid_operation(rule))?;
            gl.maps.0[target?.index()] = map;
            Ok(())
        })
    }

    pub fn get_map(&mut self, target: MapTarget, query: u32) -> GlResult<Values> {
        let (map, axes) = (self.maps.get(target), if target.is_surface { 2 } else { 1 });
        let components = |point: &Vec4| point.to_array().into_iter().take(map.components);
        Ok(match query {
            GL_ORDER => Values::new(map.orders[..axes].iter().map(|&order| order as f64)),
            GL_DOMAIN => Values::new(map.domains[..axes].concat()),
            GL_COEFF => Values::new(map.points.iter().flat_map(components)),
            _ => {
                return Err(GlError::invalid_enum("query", query, "must be GL_ORDER, GL_DOMAIN or GL_COEFF"));
            }
        })
    }
}
