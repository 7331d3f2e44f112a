//! Whole primitives of a display list, packed for the renderer.

use super::Step;
use crate::base::Vector;
use crate::draw::{Arrays, Draw, float_layout};
use crate::vertex::{Assembler, Slot};
use crate::{Context, GlResult};
use gl_raster::{Array, ArrayLayout, Attribute, Bytes, Elements, Scalar, Topology};
use std::collections::HashMap;
use std::sync::Arc;

pub struct Batch {
    topology: Topology,
    columns: Vec<(Attribute, ArrayLayout)>,
    vertices: Arc<gl_raster::Buffer>,
    /// Of `u32`, when enough vertices repeat to be worth transforming only once.
    indices: Option<Arc<gl_raster::Buffer>>,
    count: u32,
    runs: Vec<u32>,
    /// How many vertices lie between its first `glBegin` and `glEnd`. `None` if other commands gave the vertices.
    first_primitive: Option<u32>,
}

impl Batch {
    /// The packed vertices, the welded ones, and the table that finds repeats.
    pub fn bytes_to_build(vertices: usize, columns: usize) -> usize {
        vertices * (3 * columns + 4) * size_of::<[f32; 4]>()
    }

    /// Also gives the value of each column that turned out to hold only one.
    pub fn new(source: &Assembler, first_primitive: Option<u32>) -> (Self, Vec<(Slot, [f32; 4])>) {
        let rows = || source.cells.chunks_exact(source.width());
        let (mut kept, mut shared) = (Vec::new(), Vec::new());
        for (column, (slot, size)) in source.columns().enumerate() {
            let first = source.cells[column];
            if column > 0 && rows().all(|row| row[column].map(f32::to_bits) == first.map(f32::to_bits)) {
                shared.push((slot, first));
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
            Some((distinct, indices)) => (distinct, Some(Arc::new(indices.into()))),
            None => (packed, None),
        };

        let (mut columns, mut offset) = (Vec::new(), 0);
        for (_, attribute, size) in kept {
            columns.push((attribute, float_layout(offset, stride, size)));
            offset += usize::from(size);
        }
        let (topology, count, runs) = (source.topology, source.count() as u32, source.runs.clone());
        (
            Self {
                topology,
                columns,
                vertices: Arc::new(vertices.into()),
                indices,
                count,
                runs,
                first_primitive,
            },
            shared,
        )
    }

    /// Does what its commands would do one by one. Inside another primitive, the first `glBegin` fails, the
    /// vertices after it join that primitive, and the `glEnd` ends it.
    pub fn run(&self, gl: &mut Context) -> GlResult {
        let Err(refusal) = gl.require_outside_begin_end() else { return gl.direct(|gl| self.draw(gl)) };
        if let Some(count) = self.first_primitive {
            for element in 0..count {
                self.give_vertex(gl, element)?;
            }
            gl.run_end()?;
            if count < self.count {
                let other_runs = self.runs.get(1..).unwrap_or_default();
                gl.direct(|gl| self.draw_from(gl, count, other_runs))?;
            }
        }
        Err(refusal)
    }

    fn give_vertex(&self, gl: &mut Context, element: u32) -> GlResult {
        let index = match &self.indices {
            Some(indices) => u32::from_ne_bytes(indices.bytes().as_chunks().0[element as usize]),
            None => element,
        };
        // The position is the first column, and must come last.
        for &(attribute, layout) in self.columns.iter().rev() {
            let start = layout.offset as usize + index as usize * layout.stride as usize;
            let floats = self.vertices.bytes()[start..].as_chunks().0.iter().take(layout.components.into());
            let mut vector = Vector { value: Vector::DEFAULT, size: layout.components };
            for (component, bytes) in vector.value.iter_mut().zip(floats) {
                *component = f32::from_ne_bytes(*bytes);
            }
            let is_position = attribute == Attribute::POSITION;
            gl.run_step(if is_position {
                Step::Vertex(vector)
            } else {
                Step::Set(Slot::of(attribute), vector)
            })?;
        }
        Ok(())
    }

    /// No primitive may be open or waiting.
    pub fn draw(&self, gl: &mut Context) -> GlResult {
        self.draw_from(gl, 0, &self.runs)
    }

    fn draw_from(&self, gl: &mut Context, first: u32, runs: &[u32]) -> GlResult {
        let bytes = Bytes::Buffer(&self.vertices);
        let count = self.count - first;
        let mut arrays = Arrays::new();
        arrays.extend(self.columns.iter().map(|&(attribute, layout)| Array { attribute, bytes, layout }));
        let elements = match &self.indices {
            Some(indices) => Elements::Indexed {
                base: 0,
                bytes: Bytes::Buffer(indices),
                offset: first as usize * size_of::<u32>(),
                count,
                scalar: Scalar::U32,
            },
            None => Elements::Range { first, count },
        };
        gl.draw(Draw { topology: self.topology, elements, runs, instances: 1, arrays: &arrays })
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
