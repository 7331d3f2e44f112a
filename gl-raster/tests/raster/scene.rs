//! A renderer with buffers of its own.

use gl_raster::state::{ColorMask, PrimitiveState};
use gl_raster::system::{Settings, SimdLevel};
use gl_raster::*;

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
    Settings { simd: SimdLevel::available().last().unwrap(), threads: 1 }
}

impl Scene {
    /// `size` is the width, the height and the number of samples.
    pub fn new(settings: Settings, format: Format, size: [u32; 3]) -> Self {
        let (color, depth_stencil) =
            (Image::new(format, size).unwrap(), Image::new(Format::Depth24Stencil8, size).unwrap());
        let mut scene = Self { renderer: Renderer::new(settings), color, depth_stencil };
        scene.renderer.set_primitive_state(scene.primitive_state());
        let color = Some(([0.0; 4], ColorMask::Rgba([true; 4])));
        scene.renderer.clear(Clear { area: Rect::EVERYTHING, color, depth: Some(1.0), stencil: None });
        scene
    }

    pub fn primitive_state(&self) -> PrimitiveState {
        let [width, height, _] = self.color.size();
        PrimitiveState { viewport: Rect::new(0, 0, width as i32, height as i32), ..Default::default() }
    }

    pub fn draw(&mut self, topology: Topology, vertices: &[Vertex]) {
        self.draw_elements(topology, vertices, Elements::Range { first: 0, count: vertices.len() as u32 });
    }

    pub fn draw_elements(&mut self, topology: Topology, vertices: &[Vertex], elements: Elements) {
        let array = |attribute, offset| Array {
            attribute,
            bytes: Bytes::Borrowed(bytemuck::cast_slice(vertices)),
            layout: ArrayLayout {
                offset,
                stride: size_of::<Vertex>() as u32,
                scalar: Scalar::F32,
                components: 4,
                normalized: false,
            },
        };
        let mut arrays =
            vec![array(Attribute::POSITION, 0), array(Attribute::COLOR, 16), array(Attribute::NORMAL, 32)];
        arrays.extend((0..limits::TEXTURE_UNITS).map(|unit| array(Attribute::tex_coord(unit), 32)));
        let current = &[[1.0; 4]; Attribute::COUNT];
        self.renderer.draw(&Geometry { topology, elements, runs: &[], arrays: &arrays, current }).unwrap();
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
        format.decode(&self.color.row(y, sample)[x as usize * format.bytes()..])
    }

    /// Every sample's position and colour.
    pub fn samples(&self) -> impl Iterator<Item = ([u32; 3], [f32; 4])> {
        let [width, height, samples] = self.color.size();
        let places =
            (0..width * height * samples).map(move |n| [n % width, n / width % height, n / (width * height)]);
        places.map(|[x, y, sample]| ([x, y, sample], self.pixel(x, y, sample)))
    }
}
