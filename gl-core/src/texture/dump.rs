//! `--dump-textures`: keeps a folder for each texture, with a PAM file for each image. The launcher makes PNGs of them.

use super::{Place, Target, TextureObject};
use crate::Context;
use crate::debug::{Options, print_once};
use gl_raster::Image;
use gl_raster::format::Channel::{A, B, G, R};
use gl_raster::format::{Descriptor, Numeric, Rounding};
use std::fs::File;
use std::io::{BufWriter, ErrorKind, Result, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// Textures wait for a flush, so that an atlas is not written once for each glyph; but only so many are kept alive.
const MAX_WAITING: usize = 64;
const FACES: [&str; 6] =
    ["-positive-x", "-negative-x", "-positive-y", "-negative-y", "-positive-z", "-negative-z"];

impl Context {
    /// No texture may be locked.
    #[inline]
    pub(crate) fn note_for_dump(&mut self, object: &Arc<TextureObject>) {
        if Options::of_process().texture_folder.is_none() {
            return;
        }
        let is_it = |other: &Arc<TextureObject>| Arc::ptr_eq(other, object);
        let is_renderbuffer =
            self.shared.framebuffers.renderbuffers.lock().get(object.name).is_some_and(is_it);
        if !is_renderbuffer && !self.debug.textures_to_dump.iter().any(is_it) {
            if self.debug.textures_to_dump.len() == MAX_WAITING {
                self.dump_changed_textures();
            }
            self.debug.textures_to_dump.push(object.clone());
        }
    }

    pub(crate) fn dump_changed_textures(&mut self) {
        let Some(root) = &Options::of_process().texture_folder else { return };
        for object in self.debug.textures_to_dump.drain(..) {
            if let Err(error) = dump(&object, root) {
                print_once(&format!("cannot dump textures in {}: {error}", root.display()));
            }
        }
    }
}

fn dump(object: &TextureObject, root: &Path) -> Result<()> {
    let mut state = object.lock();
    let folder = state.dump_folder.clone().map_or_else(|| new_folder(root, object.name), Ok)?;
    state.dump_folder = Some(folder.clone());
    for (&Place { level, face }, stored) in state.levels.iter().filter(|(_, level)| level.info.bytes() > 0) {
        let face = if object.target == Target::Cube { FACES[face] } else { "" };
        let partial = folder.join("partial");
        write_pam(&partial, &stored.image)?;
        std::fs::rename(partial, folder.join(format!("level-{level}{face}.pam")))?;
    }
    Ok(())
}

/// Later textures with the same name, in any context or process, get `.2`, `.3` and so on.
fn new_folder(root: &Path, name: u32) -> Result<PathBuf> {
    let mut folder = root.join(format!("texture-{name}"));
    let mut number = 1u64;
    loop {
        match std::fs::create_dir(&folder) {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => number += 1,
            result => return result.map(|()| folder),
        }
        folder.set_extension(number.to_string());
    }
}

/// The red, green and blue of each texel.
fn integers(layout: &Descriptor, texels: &[u8]) -> impl Iterator<Item = [f32; 3]> {
    let mut words = vec![[0.0; 4]; texels.len() / layout.bytes()];
    layout.unpack_row(texels, &mut words);
    let is_signed = layout.numeric == Numeric::Sint;
    let number =
        move |word: f32| if is_signed { word.to_bits().cast_signed() as f32 } else { word.to_bits() as f32 };
    words.into_iter().map(move |[red, green, blue, _]| [red, green, blue].map(number))
}

/// From the least integer of an image to the greatest, with 0 and 1 always inside.
fn integer_range(image: &Image) -> [f32; 2] {
    let [_, height, layers] = image.size();
    let rows = (0..height * layers).map(|row| image.row(row % height, row / height));
    let numbers = rows.flat_map(|texels| integers(image.format().descriptor(), texels)).flatten();
    numbers.fold([0.0, 1.0], |[least, greatest], number| [number.min(least), number.max(greatest)])
}

/// Integers have no white, so `range` is stretched from black to white. Their alpha is no opacity, and is left out.
fn integers_as_colors(layout: &Descriptor, texels: &[u8], [least, greatest]: [f32; 2]) -> Vec<[f32; 4]> {
    let colors =
        integers(layout, texels).map(|numbers| numbers.map(|number| (number - least) / (greatest - least)));
    colors.map(|[red, green, blue]| [red, green, blue, 1.0]).collect()
}

/// Turns the rows of an image of any format into bytes to look at.
pub(crate) struct ImageViewer {
    layout: Descriptor,
    integer_range: Option<[f32; 2]>,
}

impl ImageViewer {
    pub fn new(image: &Image) -> Self {
        let layout = image.format().descriptor().without_srgb();
        Self { layout, integer_range: layout.is_integer().then(|| integer_range(image)) }
    }

    pub fn convert(&self, texels: &[u8], pixels: &mut [[u8; 4]]) {
        const RGBA: Descriptor = Descriptor::new(Numeric::Unorm, &[(R, 8), (G, 8), (B, 8), (A, 8)]);
        let bytes = pixels.as_flattened_mut();
        match self.integer_range {
            Some(range) => {
                RGBA.pack_row(&integers_as_colors(&self.layout, texels, range), bytes, Rounding::Quick)
            }
            None => self.layout.convert_row(texels, &RGBA, bytes, Rounding::Quick),
        }
    }
}

/// As on the screen, t runs upwards. So do the slices, layers and samples of an image.
fn write_pam(path: &Path, image: &Image) -> Result<()> {
    let [width, height, layers] = image.size();
    let mut pixels = vec![[0; 4]; width as usize];
    let mut file = BufWriter::new(File::create(path)?);
    write!(
        file,
        "P7\nWIDTH {width}\nHEIGHT {}\nDEPTH 4\nMAXVAL 255\nTUPLTYPE RGB_ALPHA\nENDHDR\n",
        height * layers
    )?;
    let viewer = ImageViewer::new(image);
    for row in (0..height * layers).rev() {
        viewer.convert(image.row(row % height, row / height), &mut pixels);
        file.write_all(pixels.as_flattened())?;
    }
    file.flush()
}
