//! The pixel maps (table 3.3).

use super::{ClientMemory, Rgba, WritableMemory};
use crate::base::{clamp_unit, require};
use crate::consts::*;
use crate::{Context, FromGl, GlError, GlResult, ToValues, Values};

pub const MAX_ENTRIES: usize = 65536;

gl_enum! {
    pub enum MapName {
        Index = GL_PIXEL_MAP_I_TO_I,
        Stencil = GL_PIXEL_MAP_S_TO_S,
        IndexToRed = GL_PIXEL_MAP_I_TO_R,
        IndexToGreen = GL_PIXEL_MAP_I_TO_G,
        IndexToBlue = GL_PIXEL_MAP_I_TO_B,
        IndexToAlpha = GL_PIXEL_MAP_I_TO_A,
        Red = GL_PIXEL_MAP_R_TO_R,
        Green = GL_PIXEL_MAP_G_TO_G,
        Blue = GL_PIXEL_MAP_B_TO_B,
        Alpha = GL_PIXEL_MAP_A_TO_A,
    }
}

impl MapName {
    fn holds_indices(self) -> bool {
        matches!(self, Self::Index | Self::Stencil)
    }

    fn takes_indices(self) -> bool {
        (self as usize) < Self::Red as usize
    }
}

/// A C type in which a map's entries are given and returned.
pub trait MapEntry: bytemuck::Pod + Into<f64> {
    /// The value that stands for a colour component of 1.
    const ONE: f64;
    fn nearest(value: f64) -> Self;
}

macro_rules! map_entries {
    ($($entry:ty: $one:expr, $rounding:literal;)*) => {$(
        impl MapEntry for $entry {
            const ONE: f64 = $one as f64;
            fn nearest(value: f64) -> Self {
                (value + $rounding) as Self
            }
        }
    )*};
}
map_entries! {
    f32: 1, 0.0;
    u16: u16::MAX, 0.5;
    u32: u32::MAX, 0.5;
}

pub struct Maps([Vec<f32>; 10]);

impl Default for Maps {
    fn default() -> Self {
        Self(std::array::from_fn(|_| vec![0.0]))
    }
}

/// The entry of a table of `length` that a component selects.
pub fn nearest_entry(component: f32, length: usize) -> usize {
    (clamp_unit(component.into()) * (length - 1) as f64 + 0.5) as usize
}

impl Maps {
    pub fn map_index(&self, name: MapName, index: f64) -> f32 {
        let map = &self.0[name as usize];
        map[libm::floor(index) as i64 as usize & (map.len() - 1)]
    }

    pub fn color_of_index(&self, index: f64) -> Rgba {
        use MapName::*;
        [IndexToRed, IndexToGreen, IndexToBlue, IndexToAlpha].map(|name| self.map_index(name, index))
    }

    pub fn map_color(&self, color: Rgba) -> Rgba {
        [0, 1, 2, 3].map(|component| {
            let map = &self.0[MapName::Red as usize + component];
            map[nearest_entry(color[component], map.len())]
        })
    }

    pub fn query_size(&self, name: u32) -> Option<Values> {
        Some(self.0.get(name.checked_sub(GL_PIXEL_MAP_I_TO_I_SIZE)? as usize)?.len().to_values())
    }
}

impl Context {
    pub fn pixel_map<T: MapEntry>(&mut self, map: u32, size: i32, values: &dyn ClientMemory) -> GlResult {
        let loaded = self.read_map::<T>(map, size, values);
        self.listed(move |gl| {
            let (name, entries) = loaded.clone()?;
            gl.pixels.maps.0[name as usize] = entries;
            Ok(())
        })
    }

    fn read_map<T: MapEntry>(
        &mut self,
        map: u32,
        size: i32,
        values: &dyn ClientMemory,
    ) -> GlResult<(MapName, Vec<f32>)> {
        let (name, count) = (MapName::from_gl(map, "map")?, usize::from_gl(size, "mapsize")?);
        let wrong_size = |rule| GlError::invalid_value("mapsize", size, rule);
        require((1..=MAX_ENTRIES).contains(&count), wrong_size("must be from 1 to GL_MAX_PIXEL_MAP_TABLE"))?;
        require(!name.takes_indices() || count.is_power_of_two(), wrong_size("must be a power of two"))?;
        let entry = |bytes: &[u8]| {
            let value: f64 = bytemuck::pod_read_unaligned::<T>(bytes).into();
            (if name.holds_indices() { value } else { clamp_unit(value / T::ONE) }) as f32
        };
        self.read_client(values, 0..count * size_of::<T>(), size_of::<T>(), |_, bytes| {
            let bytes = bytes.ok_or(GlError::invalid_value("values", 0, "must not be a null pointer"))?;
            Ok((name, bytes.chunks_exact(size_of::<T>()).map(entry).collect()))
        })
    }

    pub fn get_pixel_map<T: MapEntry>(&mut self, name: MapName, values: &mut dyn WritableMemory) -> GlResult {
        let map = self.pixels.maps.0[name as usize].clone();
        let scale = if name.holds_indices() { 1.0 } else { T::ONE };
        self.write_client(values, 0..map.len() * size_of::<T>(), size_of::<T>(), |bytes| {
            for (bytes, entry) in bytes.chunks_exact_mut(size_of::<T>()).zip(map) {
                bytes.copy_from_slice(bytemuck::bytes_of(&T::nearest(f64::from(entry) * scale)));
            }
        })
    }
}
