//! What the user asks for, as it stands on the command line and then in the library's settings.

use std::fmt;
use std::ops::RangeInclusive;
use std::str::FromStr;

/// Frames are counted from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FrameRange {
    pub first: u64,
    pub last: u64,
}

impl FrameRange {
    pub fn numbers(self) -> RangeInclusive<u64> {
        self.first..=self.last
    }
}

impl FromStr for FrameRange {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let (first, last) = text.split_once('-').unwrap_or((text, text));
        match (first.parse(), last.parse()) {
            (Ok(first @ 1..), Ok(last)) if first <= last => Ok(Self { first, last }),
            _ => Err("expected a first and a last frame, counted from 1, such as 10-20"),
        }
    }
}

impl fmt::Display for FrameRange {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}-{}", self.first, self.last)
    }
}

/// From `X,Y`.
pub fn parse_pixel(text: &str) -> Result<[u32; 2], &'static str> {
    let coordinate = |text: &str| text.trim().parse::<u16>().ok().map(u32::from);
    let pixel = text.split_once(',').and_then(|(x, y)| Some([coordinate(x)?, coordinate(y)?]));
    pixel.ok_or("expected a pixel's column and row from the top left, such as 120,45")
}
