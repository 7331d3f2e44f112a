//! Pictures, and the files that hold them.

use crate::Result;
use png::{BitDepth, ColorType, Decoder, DecodingError, Encoder, Transformations};
use std::io::Cursor;
use std::path::Path;

/// No surface is larger.
const LONGEST_SIDE: u32 = 16384;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Picture {
    pub size: [u32; 2],
    /// Red, green and blue, in rows from the top.
    pub pixels: Vec<[u8; 3]>,
}

impl Picture {
    /// Reads what the library writes.
    pub fn from_ppm(file: &[u8]) -> Option<Self> {
        let [b"P6", size, b"255", pixels] = Vec::from_iter(file.splitn(4, |&byte| byte == b'\n'))[..] else {
            return None;
        };
        let (width, height) = str::from_utf8(size).ok()?.split_once(' ')?;
        let picture =
            Self { size: [width.parse().ok()?, height.parse().ok()?], pixels: pixels.as_chunks().0.to_vec() };
        (picture.pixels.len() == picture.size[0] as usize * picture.size[1] as usize).then_some(picture)
    }

    /// Reads a PNG of any colour type and depth, leaving out its alpha. The error says what is wrong with it.
    pub fn from_png(file: &[u8]) -> std::result::Result<Self, String> {
        if !file.starts_with(b"\x89PNG") {
            let is_pointer = file.starts_with(b"version https://git-lfs");
            return Err(if is_pointer {
                "it is a Git LFS pointer; run git lfs pull"
            } else {
                "it is not a PNG file"
            }
            .into());
        }
        let damaged = |error| match error {
            DecodingError::IoError(_) => "the PNG is damaged: it ends too soon".to_owned(),
            error => format!("the PNG is damaged: {error}"),
        };
        let mut decoder = Decoder::new(Cursor::new(file));
        decoder.set_transformations(Transformations::EXPAND);
        let mut reader = decoder.read_info().map_err(damaged)?;
        let (width, height) = reader.info().size();
        let length = reader.output_buffer_size().filter(|_| width.max(height) <= LONGEST_SIDE);
        let mut bytes = vec![0; length.ok_or(format!("at {width}x{height} it is larger than any frame"))?];
        let frame = reader.next_frame(&mut bytes).map_err(damaged)?;
        bytes.truncate(frame.buffer_size());
        if frame.bit_depth == BitDepth::Sixteen {
            let narrow = |sample: &[u8; 2]| ((u32::from(u16::from_be_bytes(*sample)) + 128) / 257) as u8;
            bytes = bytes.as_chunks().0.iter().map(narrow).collect();
        }
        let color = |samples: &[u8]| samples.first_chunk().copied().unwrap_or([samples[0]; 3]);
        Ok(Self {
            size: [frame.width, frame.height],
            pixels: bytes.chunks(frame.color_type.samples()).map(color).collect(),
        })
    }

    /// A file that is there already is replaced whole or not at all.
    pub fn save(&self, path: &Path) -> Result {
        let write = || -> std::io::Result<()> {
            let mut file = Vec::new();
            let mut encoder = Encoder::new(&mut file, self.size[0], self.size[1]);
            encoder.set_color(ColorType::Rgb);
            encoder.write_header()?.write_image_data(self.pixels.as_flattened())?;
            if !path.is_file() {
                return std::fs::write(path, file);
            }
            let path = path.canonicalize()?;
            let partial = path.with_extension(format!("{}.part", std::process::id()));
            let written = std::fs::write(&partial, file).and_then(|()| std::fs::rename(&partial, &path));
            written.inspect_err(|_| drop(std::fs::remove_file(&partial)))
        };
        Ok(write().map_err(|error| format!("cannot write {}: {error}", path.display()))?)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn png(color: ColorType, depth: BitDepth, row: &[u8]) -> Vec<u8> {
        let mut file = Vec::new();
        let mut encoder = Encoder::new(&mut file, 2, 1);
        encoder.set_color(color);
        encoder.set_depth(depth);
        if color == ColorType::Indexed {
            encoder.set_palette(&[255, 255, 255, 0, 0, 0][..]);
        }
        encoder.write_header().unwrap().write_image_data(row).unwrap();
        file
    }

    #[test]
    fn every_kind_of_png_gives_the_same_pixels() {
        for file in [
            png(ColorType::Grayscale, BitDepth::One, &[0b0100_0000]),
            png(ColorType::GrayscaleAlpha, BitDepth::Eight, &[0, 9, 255, 9]),
            png(ColorType::Grayscale, BitDepth::Sixteen, &[0, 100, 255, 200]),
            png(ColorType::Indexed, BitDepth::Four, &[0x10]),
            png(ColorType::Rgba, BitDepth::Eight, &[0, 0, 0, 1, 255, 255, 255, 2]),
        ] {
            assert_eq!(
                Picture::from_png(&file),
                Ok(Picture { size: [2, 1], pixels: vec![[0; 3], [255; 3]] })
            );
        }
    }

    #[test]
    fn a_bad_file_is_refused_with_its_fault() {
        let file = png(ColorType::Rgb, BitDepth::Eight, &[7; 6]);
        assert!(Picture::from_png(&file[..45]).unwrap_err().contains("damaged"));
        assert_eq!(Picture::from_png(b"").unwrap_err(), "it is not a PNG file");
    }
}
