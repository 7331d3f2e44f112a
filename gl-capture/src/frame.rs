//! A frame's file: a PPM picture, and after its pixels its number and the journal of each surface in it.

use crate::Journal;
use serde::{Deserialize, Serialize};
use std::io::Write;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Picture {
    pub size: [u32; 2],
    /// Red, green and blue, in rows from the top.
    pub pixels: Vec<[u8; 3]>,
}

impl Picture {
    /// From the top left.
    pub fn pixel(&self, [x, y]: [u32; 2]) -> Option<[u8; 3]> {
        let [width, height] = self.size;
        (x < width && y < height).then(|| self.pixels[y as usize * width as usize + x as usize])
    }
}

/// Where a surface lies in a frame, from the top left.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Placement {
    pub origin: [i32; 2],
    /// The left, top, right and bottom of what shows of it.
    pub visible: [i32; 4],
}

impl Placement {
    pub fn whole(size: [u32; 2]) -> Self {
        Self { origin: [0; 2], visible: [0, 0, size[0].cast_signed(), size[1].cast_signed()] }
    }

    pub fn shows(&self, pixel: [u32; 2]) -> bool {
        let [x, y] = pixel.map(u32::cast_signed);
        let [left, top, right, bottom] = self.visible;
        (left..right).contains(&x) && (top..bottom).contains(&y)
    }
}

/// One surface of a frame.
pub struct Part {
    pub placement: Placement,
    pub journal: Journal,
}

impl Part {
    /// What follows a frame's pixels, given [`Journal::encode`].
    pub fn encode(placement: Placement, journal: &[u8]) -> Vec<u8> {
        let mut bytes = postcard::to_allocvec(&placement).expect("a vector takes any length");
        bytes.extend_from_slice(journal);
        bytes
    }
}

pub struct Frame {
    pub number: u64,
    pub picture: Picture,
    /// From the bottom one up. None unless a journal was asked for.
    pub parts: Vec<Part>,
}

impl Frame {
    /// `parts` are from [`Part::encode`], one after another.
    pub fn write(number: u64, picture: &Picture, parts: &[u8], file: &mut impl Write) -> std::io::Result<()> {
        let [width, height] = picture.size;
        file.write_all(format!("P6\n{width} {height}\n255\n").as_bytes())?;
        file.write_all(picture.pixels.as_flattened())?;
        file.write_all(&number.to_le_bytes())?;
        file.write_all(parts)
    }

    pub fn decode(file: &[u8]) -> Option<Self> {
        let [b"P6", size, b"255", body] = Vec::from_iter(file.splitn(4, |&byte| byte == b'\n'))[..] else {
            return None;
        };
        let (width, height) = str::from_utf8(size).ok()?.split_once(' ')?;
        let size: [u32; 2] = [width.parse().ok()?, height.parse().ok()?];
        let (pixels, rest) = body.split_at_checked(3 * size[0] as usize * size[1] as usize)?;
        let picture = Picture { size, pixels: pixels.as_chunks().0.to_vec() };
        let (number, mut rest) = rest.split_first_chunk()?;

        let mut parts = Vec::new();
        while !rest.is_empty() {
            let ((placement, journal), after) = postcard::take_from_bytes(rest).ok()?;
            parts.push(Part { placement, journal });
            rest = after;
        }
        Some(Self { number: u64::from_le_bytes(*number), picture, parts })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_frame_comes_back_with_its_journals_and_a_cut_one_not_at_all() {
        let picture = Picture { size: [2, 1], pixels: vec![[b'\n'; 3], [7; 3]] };
        let journal = Journal { omitted: 3, ..Default::default() };
        let part = Part::encode(Placement::whole(picture.size), &journal.encode());
        let mut file = Vec::new();
        Frame::write(7, &picture, &part.repeat(2), &mut file).unwrap();

        let frame = Frame::decode(&file).unwrap();
        assert_eq!((frame.number, frame.picture), (7, picture));
        assert_eq!(Vec::from_iter(frame.parts.iter().map(|part| part.journal.omitted)), [3, 3]);
        assert!(Frame::decode(&file[..file.len() - 1]).is_none());
    }
}
