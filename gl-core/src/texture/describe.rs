//! The textures of a draw, for a journal.

use super::dump::ImageViewer;
use super::{Place, Target, TextureObject};
use crate::Context;
use crate::consts::*;
use crate::debug::{EnumName, enum_name, numbers};
use gl_capture::{Fact, Level};
use gl_raster::Image;
use gl_raster::limits::IMAGE_UNITS;
use gl_raster::state::{MipFilter, Sampler};
use std::sync::Arc;

/// A preview takes every so many texels of a longer side.
const LONGEST_SIDE: u32 = 512;
/// For the previews of one frame.
const PREVIEW_BYTES: usize = 64 << 20;

/// The images of the textures that a journal has. Holding them makes a later write copy, and so differ.
#[derive(Default)]
pub(crate) struct TexturePreviews {
    images: Vec<Vec<Arc<Image>>>,
    bytes: usize,
}

impl TexturePreviews {
    /// The place of `object` as it now is among `textures`, to which it is added if it is new.
    pub fn place(&mut self, object: &TextureObject, textures: &mut Vec<gl_capture::Texture>) -> usize {
        let state = object.lock();
        let levels = || state.levels.iter().filter(|(_, level)| level.info.bytes() > 0);
        let is_same = |images: &Vec<Arc<Image>>| {
            images.iter().map(Arc::as_ptr).eq(levels().map(|(_, level)| Arc::as_ptr(&level.image)))
        };
        if let Some(place) = self.images.iter().position(is_same) {
            return place;
        }

        let mut previews = Vec::new();
        for (&Place { level: number, face }, level) in levels() {
            let sides = Vec::from_iter(level.info.size[..level.info.dimensions].iter().map(usize::to_string));
            let mut title =
                format!("level {number}: {}, {}", sides.join("x"), EnumName(level.info.format.name));
            if object.target == Target::Cube {
                title += &format!(", {}", EnumName(GL_TEXTURE_CUBE_MAP_POSITIVE_X + face as u32));
            }
            let (size, pixels) =
                if self.bytes < PREVIEW_BYTES { preview(&level.image) } else { Default::default() };
            self.bytes += pixels.len();
            previews.push(Level { title, size, pixels });
        }
        self.images.push(levels().map(|(_, level)| level.image.clone()).collect());
        textures.push(gl_capture::Texture { levels: previews });
        textures.len() - 1
    }
}

/// Laid out as a dump is.
fn preview(image: &Image) -> ([u32; 2], Vec<u8>) {
    let [width, height, layers] = image.size();
    let step = width.max(height).div_ceil(LONGEST_SIDE);
    let shown_layers = layers.min((8 * LONGEST_SIDE * step / height).max(1));
    let viewer = ImageViewer::new(image);
    let mut row = vec![[0; 4]; width as usize];
    let mut pixels = Vec::new();
    let rows = (0..height * shown_layers).rev().step_by(step as usize);
    let size = [width.div_ceil(step), rows.len() as u32];
    for number in rows {
        viewer.convert(image.row(number % height, number / height), &mut row);
        pixels.extend(row.iter().step_by(step as usize).flatten());
    }
    (size, pixels)
}

fn sampler_facts(sampler: &Sampler, axes: usize) -> Vec<Fact> {
    let between_levels = match sampler.mipmap {
        MipFilter::None => "",
        MipFilter::Nearest => "_MIPMAP_NEAREST",
        MipFilter::Linear => "_MIPMAP_LINEAR",
    };
    let wraps = Vec::from_iter(sampler.wrap[..axes].iter().map(|wrap| enum_name(*wrap)));
    let mut facts = vec![
        Fact::new("minifies by", enum_name(sampler.minify) + between_levels),
        Fact::new("magnifies by", enum_name(sampler.magnify)),
        Fact::new("wraps by", wraps.join(", ")),
    ];
    facts.extend(sampler.compare.map(|function| Fact::new("compares by", enum_name(function))));
    facts.extend((sampler.lod_bias != 0.0).then(|| Fact::new("bias", numbers([sampler.lod_bias]))));
    facts.extend(
        (sampler.max_anisotropy > 1.0).then(|| Fact::new("anisotropy", numbers([sampler.max_anisotropy]))),
    );
    facts
}

impl Context {
    /// A title, facts and the object for each unit that a draw samples.
    pub(crate) fn texture_facts(&self) -> Vec<(String, Vec<Fact>, Arc<TextureObject>)> {
        let describe = |unit: usize| {
            let object = self.sampled_texture(unit)?;
            let mut facts = vec![Fact::new("target", enum_name(object.target))];
            facts.push(match self.programs.sampler_name(unit) {
                Some(name) => Fact::new("sampler", name),
                None => Fact::new("environment", enum_name(self.texturing.units[unit].environment.mode)),
            });
            match self.texturing.snapshot(unit, object) {
                Ok((texture, _)) => {
                    facts.extend(sampler_facts(texture.sampler(), texture.mipmaps().shape.axes()))
                }
                Err(reason) => {
                    facts.push(Fact::new("incomplete", super::advice::incomplete_text(reason, object)))
                }
            }
            Some((format!("Unit {unit}: {}", self.texture_subject(object)), facts, object.clone()))
        };
        (0..IMAGE_UNITS).filter_map(describe).collect()
    }
}
