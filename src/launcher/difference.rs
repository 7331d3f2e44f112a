//! How one picture differs from another.

use gl_capture::Picture;
use serde::Serialize;

/// Places are from the top left.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
pub struct Difference {
    pub pixels: usize,
    /// Left, top, right and bottom, all inside.
    pub bounds: [u32; 4],
    pub worst: Worst,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
pub struct Worst {
    pub place: [u32; 2],
    pub distance: u8,
    pub actual: [u8; 3],
    pub expected: [u8; 3],
}

fn distance(first: [u8; 3], second: [u8; 3]) -> u8 {
    first.into_iter().zip(second).map(|(first, second)| first.abs_diff(second)).max().unwrap_or(0)
}

impl Difference {
    /// For pictures of one size. `None` if every channel is within `tolerance`.
    pub fn between(actual: &Picture, expected: &Picture, tolerance: u8) -> Option<Self> {
        let width = actual.size[0];
        let mut found: Option<Self> = None;
        for (index, (&actual, &expected)) in (0..).zip(actual.pixels.iter().zip(&expected.pixels)) {
            let distance = distance(actual, expected);
            if distance <= tolerance {
                continue;
            }
            let place @ [x, y] = [index % width, index / width];
            let pixel = Worst { place, distance, actual, expected };
            let found = found.get_or_insert(Self { pixels: 0, bounds: [x, y, x, y], worst: pixel });
            let [left, top, right, _] = found.bounds;
            found.pixels += 1;
            found.bounds = [left.min(x), top, right.max(x), y];
            if distance > found.worst.distance {
                found.worst = pixel;
            }
        }
        found
    }

    pub fn describe(&self, all_pixels: usize, tolerance: u8) -> String {
        let Self { pixels, bounds: [left, top, right, bottom], worst } = *self;
        let Worst { place: [x, y], distance, actual, expected } = worst;
        format!(
            "{pixels} of {all_pixels} pixels differ by more than {tolerance}, within x {left} to {right} and y {top} to \
             {bottom} from the top left\n  the most is {distance} at ({x}, {y}): {actual:?} instead of {expected:?}"
        )
    }
}

/// The pixels that differ in red, over the rest in dim grey.
pub fn draw(actual: &Picture, expected: &Picture, tolerance: u8) -> Picture {
    let mark = |(&actual, &expected): (&[u8; 3], &[u8; 3])| {
        let grey = expected.iter().map(|channel| channel / 8).sum();
        if distance(actual, expected) > tolerance { [255, 0, 0] } else { [grey; 3] }
    };
    Picture { size: actual.size, pixels: actual.pixels.iter().zip(&expected.pixels).map(mark).collect() }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn differences_beyond_the_tolerance_are_counted_and_placed() {
        let expected = Picture { size: [3, 2], pixels: vec![[80; 3]; 6] };
        let mut actual = expected.clone();
        actual.pixels[0][0] = 82;
        actual.pixels[2][1] = 77;
        actual.pixels[4][2] = 90;
        let message = Difference::between(&actual, &expected, 2).unwrap().describe(6, 2);
        assert!(message.starts_with("2 of 6 pixels differ by more than 2, within x 1 to 2 and y 0 to 1"));
        assert!(message.contains("the most is 10 at (1, 1)"));
        assert_eq!(draw(&actual, &expected, 2).pixels[..3], [[30; 3], [30; 3], [255, 0, 0]]);
        assert_eq!(Difference::between(&actual, &expected, 10), None);
    }
}
