//! Whole primitives of a display list, packed for the renderer.

use super::Step;
use crate::base::Vector;
use crate::draw::{Arrays, Draw, float_layout};
use crate::vertex::Assembler;
use crate::{Context, GlResult};
use gl_raster::{Array, ArrayLayout, Attribute, Bytes, Elements, Scalar, Topology};
use std::collections::HashMap;
use std::sync::Arc;

pub struct Batch {
    topology: Topology,
    columns: Vec<(Attribute, ArrayLayout)>,
    vertices: Arc<Vec<u8>>,
    /// Of `u32`, when enough vertices repeat to be worth transforming only once.
    indices: Option<Arc<Vec<u8>>>,
    count: u32,
    runs: Vec<u32>,
}

impl Batch {
    /// Also gives the steps that set each column that turned out to hold a single value.
    pub fn new(source: &Assembler) -> (Self, Vec<Step>) {
        let rows = || source.cells.chunks_exact(source.width());
        let (mut kept, mut shared) = (Vec::new(), Vec::new());
        for (column, (slot, size)) in source.columns().enumerate() {
            let first = source.cells[column];
            if column > 0 && rows().all(|row| row[column].map(f32::to_bits) == first.map(f32::to_bits)) {
                shared.push(Step::Set(slot, Vector::shortest(first)));
            } else if let Some(attribute) = slot.attribute() {
                kept.push((column, attribute, size));
            }
        }

        let stride = kept.iter().map(|&(.., size)| usize::from(size)).sum();
        let mut packed = Vec::with_capacity(source.count() * stride * 4);
        for row in rows() {
            for &(column, _, size) in &kept {
                packed.extend_from_slice(bytemuck::cast_slice(&row[column][..size.into()]));
            }
        }
        let (vertices, indices) = match weld(&packed, stride * 4) {
            Some((distinct, indices)) => (distinct, Some(Arc::new(indices))),
            None => (packed, None),
        };

        let (mut columns, mut offset) = (Vec::new(), 0);
        for (_, attribute, size) in kept {
            columns.push((attribute, float_layout(offset, stride, size)));
            offset += usize::from(size);
        }
        let (topology, count, runs) = (source.topology, source.count() as u32, source.runs.clone());
        (Self { topology, columns, vertices: Arc::new(vertices), indices, count, runs }, shared)
    }

    pub fn draw(&self, gl: &mut Context) -> GlResult {
        let (bytes, count) = (Bytes::Shared(&self.vertices), self.count);
        let mut arrays = Arrays::new();
        arrays.extend(self.columns.iter().map(|&(attribute, layout)| Array { attribute, bytes, layout }));
        let elements = match &self.indices {
            Some(indices) => {
                Elements::Indexed { bytes: Bytes::Shared(indices), offset: 0, count, scalar: Scalar::U32 }
            }
            None => Elements::Range { first: 0, count },
        };
        gl.direct(|gl| gl.draw(Draw { topology: self.topology, elements, runs: &self.runs, arrays: &arrays }))
    }
}

/// The distinct vertices in the order of their first use, and an index for each of the given ones.
fn weld(vertices: &[u8], stride: usize) -> Option<(Vec<u8>, Vec<u8>)> {
    /// Fewer than this fit the lanes of one pass anyway.
    const FEWEST: usize = 32;
    let count = vertices.len() / stride;
    if count < FEWEST {
        return None;
    }
    let mut seen = HashMap::with_capacity(count);
    let (mut distinct, mut indices) = (Vec::new(), Vec::with_capacity(count * 4));
    for vertex in vertices.chunks_exact(stride) {
        let next = seen.len() as u32;
        let index = *seen.entry(vertex).or_insert_with(|| {
            distinct.extend_from_slice(vertex);
            next
        });
        indices.extend(index.to_ne_bytes());
    }
    (seen.len() * 4 <= count * 3).then_some((distinct, indices))
}
