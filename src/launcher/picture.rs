//! Pictures as PNG files, still or animated.

use crate::Result;
use gl_capture::Picture;
use png::{
    BitDepth, BlendOp, ColorType, Decoder, DecodingError, DisposeOp, Encoder, Reader, Transformations,
};
use std::io::Cursor;

/// No surface is larger.
const LONGEST_SIDE: u32 = 16384;

/// The error says what is wrong with the file.
type Decoded<T> = std::result::Result<T, String>;

fn damaged(error: DecodingError) -> String {
    match error {
        DecodingError::IoError(_) => "the PNG is damaged: it ends too soon".to_owned(),
        error => format!("the PNG is damaged: {error}"),
    }
}

fn open(file: &[u8]) -> Decoded<Reader<Cursor<&[u8]>>> {
    if file.starts_with(b"version https://git-lfs") {
        return Err("it is a Git LFS pointer; run git lfs pull".to_owned());
    }
    if !file.starts_with(b"\x89PNG") {
        return Err("it is not a PNG file".to_owned());
    }
    let mut decoder = Decoder::new(Cursor::new(file));
    decoder.set_transformations(Transformations::EXPAND);
    let reader = decoder.read_info().map_err(damaged)?;
    let (width, height) = reader.info().size();
    if width.max(height) > LONGEST_SIDE {
        return Err(format!("at {width}x{height} it is larger than any frame"));
    }
    Ok(reader)
}

/// The next image of any colour type and depth, as red, green, blue and alpha.
fn read_image(reader: &mut Reader<Cursor<&[u8]>>) -> Decoded<Vec<[u8; 4]>> {
    let mut bytes = vec![0; reader.output_buffer_size().ok_or("it is too large")?];
    let image = reader.next_frame(&mut bytes).map_err(damaged)?;
    bytes.truncate(image.buffer_size());
    if image.bit_depth == BitDepth::Sixteen {
        let narrow = |pair: &[u8; 2]| ((u32::from(u16::from_be_bytes(*pair)) + 128) / 257) as u8;
        bytes = bytes.as_chunks().0.iter().map(narrow).collect();
    }
    let widen = |samples: &[u8]| match *samples {
        [grey, alpha] => [grey, grey, grey, alpha],
        [red, green, blue] => [red, green, blue, u8::MAX],
        [red, green, blue, alpha] => [red, green, blue, alpha],
        _ => [samples[0], samples[0], samples[0], u8::MAX],
    };
    Ok(bytes.chunks(image.color_type.samples()).map(widen).collect())
}

fn without_alpha([red, green, blue, _]: [u8; 4]) -> [u8; 3] {
    [red, green, blue]
}

/// Leaves out the alpha, and all but the first image.
pub fn decode(file: &[u8]) -> Decoded<Picture> {
    let mut reader = open(file)?;
    let pixels = read_image(&mut reader)?.into_iter().map(without_alpha).collect();
    Ok(Picture { size: reader.info().size().into(), pixels })
}

/// The frames of an animated PNG, or the only one of a still.
pub struct Animation<'a> {
    reader: Reader<Cursor<&'a [u8]>>,
    canvas: Picture,
    frames_left: u32,
}

impl<'a> Animation<'a> {
    pub fn open(file: &'a [u8]) -> Decoded<Self> {
        let mut reader = open(file)?;
        let info = reader.info();
        let frames_left = info.animation_control.map_or(1, |control| control.num_frames);
        let size: [u32; 2] = info.size().into();
        let has_poster = info.animation_control.is_some() && info.frame_control.is_none();
        if has_poster {
            read_image(&mut reader)?;
        }
        let canvas = Picture { size, pixels: vec![[0; 3]; size[0] as usize * size[1] as usize] };
        Ok(Self { reader, canvas, frames_left })
    }

    /// An optimiser leaves in each frame only what has changed.
    fn compose(&mut self) -> Decoded<Picture> {
        let image = read_image(&mut self.reader)?;
        let [width, height] = self.canvas.size;
        let whole = png::FrameControl { width, height, ..Default::default() };
        let control = self.reader.info().frame_control.unwrap_or(whole);
        let place = |index: usize| {
            let x = index % control.width as usize + control.x_offset as usize;
            let y = index / control.width as usize + control.y_offset as usize;
            y * width as usize + x
        };

        let mut frame = self.canvas.clone();
        for (index, &pixel) in image.iter().enumerate() {
            let place = place(index);
            let below = self.canvas.pixels[place];
            let color =
                if control.blend_op == BlendOp::Over { over(pixel, below) } else { without_alpha(pixel) };
            frame.pixels[place] = color;
            self.canvas.pixels[place] = match control.dispose_op {
                DisposeOp::None => color,
                DisposeOp::Background => [0; 3],
                DisposeOp::Previous => below,
            };
        }
        Ok(frame)
    }
}

fn over(above: [u8; 4], below: [u8; 3]) -> [u8; 3] {
    let alpha = u32::from(above[3]);
    let mix = |channel: usize| u32::from(above[channel]) * alpha + u32::from(below[channel]) * (255 - alpha);
    [0, 1, 2].map(|channel| ((mix(channel) + 127) / 255) as u8)
}

impl Iterator for Animation<'_> {
    type Item = Decoded<Picture>;

    fn next(&mut self) -> Option<Self::Item> {
        self.frames_left = self.frames_left.checked_sub(1)?;
        Some(self.compose())
    }
}

fn cannot_encode(error: png::EncodingError) -> String {
    format!("cannot make a PNG: {error}")
}

pub fn encode_bytes([width, height]: [u32; 2], color: ColorType, bytes: &[u8]) -> Result<Vec<u8>> {
    let mut file = Vec::new();
    let mut encoder = Encoder::new(&mut file, width, height);
    encoder.set_color(color);
    encoder.write_header().and_then(|mut writer| writer.write_image_data(bytes)).map_err(cannot_encode)?;
    Ok(file)
}

pub fn encode(picture: &Picture) -> Result<Vec<u8>> {
    encode_bytes(picture.size, ColorType::Rgb, picture.pixels.as_flattened())
}

/// It loops, at `rate` frames to a second.
pub fn encode_animation(
    mut pictures: impl ExactSizeIterator<Item = Result<Picture>>,
    rate: f64,
) -> Result<Vec<u8>> {
    const DELAYS_TO_A_SECOND: u16 = 6000;
    let count = pictures.len() as u32;
    let first = pictures.next().ok_or("an animation needs a frame".to_owned())??;
    let size @ [width, height] = first.size;

    let mut file = Vec::new();
    let mut encoder = Encoder::new(&mut file, width, height);
    encoder.set_color(ColorType::Rgb);
    encoder.set_animated(count, 0).map_err(cannot_encode)?;
    let delay = (f64::from(DELAYS_TO_A_SECOND) / rate).round() as u16;
    encoder.set_frame_delay(delay, DELAYS_TO_A_SECOND).map_err(cannot_encode)?;
    let mut writer = encoder.write_header().map_err(cannot_encode)?;
    for picture in [Ok(first)].into_iter().chain(pictures) {
        let picture = picture?;
        if picture.size != size {
            let advice = "put %d in the name, for a file each, or choose one --window";
            return Err(format!("the frames differ in size, so they make no animation: {advice}").into());
        }
        writer.write_image_data(picture.pixels.as_flattened()).map_err(cannot_encode)?;
    }
    writer.finish().map_err(cannot_encode)?;
    Ok(file)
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
            assert_eq!(decode(&file), Ok(Picture { size: [2, 1], pixels: vec![[0; 3], [255; 3]] }));
        }
    }

    #[test]
    fn a_bad_file_is_refused_with_its_fault() {
        let file = png(ColorType::Rgb, BitDepth::Eight, &[7; 6]);
        assert!(decode(&file[..45]).unwrap_err().contains("damaged"));
        assert_eq!(decode(b"").unwrap_err(), "it is not a PNG file");
    }

    #[test]
    fn an_animation_comes_back_frame_by_frame() {
        let pictures = [1, 2, 3].map(|grey| Picture { size: [2, 1], pixels: vec![[grey; 3], [9; 3]] });
        let file = encode_animation(pictures.iter().cloned().map(Ok), 30.0).unwrap();
        assert_eq!(Vec::from_iter(Animation::open(&file).unwrap().map(|frame| frame.unwrap())), pictures);
    }

    #[test]
    fn an_optimised_animation_is_put_together() {
        let mut file = Vec::new();
        let mut encoder = Encoder::new(&mut file, 2, 1);
        encoder.set_color(ColorType::GrayscaleAlpha);
        encoder.set_animated(3, 0).unwrap();
        let mut writer = encoder.write_header().unwrap();
        writer.write_image_data(&[1, 255, 2, 255]).unwrap();
        writer.set_frame_dimension(1, 1).unwrap();
        writer.set_frame_position(1, 0).unwrap();
        writer.set_dispose_op(DisposeOp::Previous).unwrap();
        writer.write_image_data(&[3, 255]).unwrap();
        writer.set_blend_op(BlendOp::Over).unwrap();
        writer.write_image_data(&[4, 0]).unwrap();
        writer.finish().unwrap();

        let greys = Animation::open(&file).unwrap().map(|frame| frame.unwrap().pixels[1][0]);
        assert_eq!(Vec::from_iter(greys), [2, 3, 2]);
    }
}
