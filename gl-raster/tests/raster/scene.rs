//! A renderer with buffers of its own.

use gl_raster::shader::{Code, Program, Shaders};
use gl_raster::state::{ColorMask, ColorOutput, Merge, PrimitiveState};
use gl_raster::system::{Settings, SimdLevel};
use gl_raster::*;
use std::sync::Arc;

#[derive(Clone, Copy, Debug, Default, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
pub struct Vertex {
    /// In clip space, under the default transform.
    pub position: [f32; 4],
    pub color: [f32; 4],
    /// For every texture unit, and as the normal.
    pub coordinates: [f32; 4],
}

pub struct Scene {
    pub renderer: Renderer,
    pub color: Image,
    pub depth_stencil: Image,
}

/// The fastest level, on the calling thread.
pub fn plain_settings() -> Settings {
    Settings { simd: SimdLevel::available().last().unwrap(), threads: 1, jit: true }
}

pub fn outputs(merge: Merge) -> [ColorOutput; limits::DRAW_BUFFERS] {
    [ColorOutput { merge, mask: ColorMask::ALL }; limits::DRAW_BUFFERS]
}

/// Four floats of each [`Vertex`], `offset` bytes into it.
pub fn layout(offset: i64) -> ArrayLayout {
    let stride = size_of::<Vertex>() as u32;
    ArrayLayout {
        offset,
        stride,
        scalar: Scalar::F32,
        components: 4,
        conversion: Conversion::Scaled,
        divisor: 0,
    }
}

/// A strip that covers the viewport.
pub fn square(z: f32, color: [f32; 4]) -> [Vertex; 4] {
    let corners = [[-1.0, -1.0], [1.0, -1.0], [-1.0, 1.0], [1.0, 1.0]];
    corners.map(|[x, y]| Vertex { position: [x, y, z, 1.0], color, ..Default::default() })
}

impl Scene {
    /// `size` is the width, the height and the number of samples.
    pub fn new(settings: Settings, format: Format, size: [u32; 3]) -> Self {
        Self::with_depth(settings, [format, Format::Depth24Stencil8], size)
    }

    pub fn with_depth(settings: Settings, formats: [Format; 2], size: [u32; 3]) -> Self {
        let [color, depth_stencil] = formats.map(|format| Image::new(format, size).unwrap());
        let mut scene = Self { renderer: Renderer::new(settings), color, depth_stencil };
        scene.renderer.set_primitive_state(scene.primitive_state());
        let color = Some(ClearColor::new([0.0; 4], ColorMask::ALL));
        scene.renderer.clear(Clear { area: Rect::EVERYTHING, color, depth: Some(1.0), stencil: None });
        scene
    }

    pub fn use_program(&mut self, vertex: Option<Code>, fragment: Code, uniforms: usize) {
        let program = Program { vertex, fragment: Some(fragment), uniforms, ..Default::default() };
        self.renderer.set_program(Some(&Arc::new(Shaders::new(program, plain_settings()))), false).unwrap();
    }

    pub fn primitive_state(&self) -> PrimitiveState {
        let [width, height, _] = self.color.size();
        PrimitiveState { viewport: Rect::new(0, 0, width as i32, height as i32), ..Default::default() }
    }

    pub fn draw(&mut self, topology: Topology, vertices: &[Vertex]) {
        self.draw_elements(topology, vertices, Elements::Range { first: 0, count: vertices.len() as u32 });
    }

    pub fn draw_elements(&mut self, topology: Topology, vertices: &[Vertex], elements: Elements) {
        self.draw_from(topology, Bytes::Borrowed(bytemuck::cast_slice(vertices)), elements, 1);
    }

    /// `bytes` hold vertices.
    pub fn draw_from(&mut self, topology: Topology, bytes: Bytes, elements: Elements, instances: u32) {
        let array = |attribute, offset| Array { attribute, bytes, layout: layout(offset) };
        let mut arrays =
            vec![array(Attribute::POSITION, 0), array(Attribute::COLOR, 16), array(Attribute::NORMAL, 32)];
        arrays.extend((0..limits::TEXTURE_UNITS).map(|unit| array(Attribute::tex_coord(unit), 32)));
        let current = &[[1.0; 4]; Attribute::COUNT];
        self.renderer
            .draw(&Geometry {
                topology,
                elements,
                runs: &[],
                instances,
                arrays: &arrays,
                current,
                patches: None,
            })
            .unwrap();
    }

    pub fn flush(&mut self) {
        let ([width, height, samples], at) =
            (self.color.size(), |image| Some(Attachment { image, layer: 0 }));
        let target = Target {
            size: [width, height],
            multisample: samples > 1,
            color_index: false,
            images: vec![&mut self.color, &mut self.depth_stencil],
            colors: vec![at(0)],
            depth: at(1),
            stencil: at(1),
        };
        self.renderer.flush(target).unwrap();
    }

    pub fn pixel(&self, x: u32, y: u32, sample: u32) -> [f32; 4] {
        let format = self.color.format();
        format.descriptor().decode(&self.color.row(y, sample)[x as usize * format.bytes()..])
    }

    /// Every sample's position and colour.
    pub fn samples(&self) -> impl Iterator<Item = ([u32; 3], [f32; 4])> {
        let [width, height, samples] = self.color.size();
        let places =
            (0..width * height * samples).map(move |n| [n % width, n / width % height, n / (width * height)]);
        places.map(|[x, y, sample]| ([x, y, sample], self.pixel(x, y, sample)))
    }
}
