//! Holding a picture against the expected one.

use crate::picture::Picture;
use crate::{Failure, Result, say};
use std::io::ErrorKind;
use std::path::Path;

const ACTUAL: &str = "actual.png";
const DIFFERENCE: &str = "diff.png";

pub fn load(path: &Path) -> Result<Picture> {
    let file = std::fs::read(path).map_err(|error| match error.kind() {
        ErrorKind::NotFound => "it does not exist; make it with --update".to_owned(),
        _ => error.to_string(),
    });
    let picture = file.and_then(|file| Picture::from_png(&file));
    Ok(picture.map_err(|reason| format!("cannot read {}: {reason}", path.display()))?)
}

/// Removes the pictures that an earlier failure left beside `path`, but for `spared`.
pub fn remove_differences(path: &Path, spared: Option<&Path>) {
    for file in [ACTUAL, DIFFERENCE].map(|extension| path.with_extension(extension)) {
        if spared != Some(&file) {
            let _ = std::fs::remove_file(file);
        }
    }
}

/// On a difference, leaves the actual picture and one of the difference beside `path`.
pub fn check(actual: &Picture, expected: &Picture, path: &Path, tolerance: u8) -> Result {
    let Some((mut message, difference)) = compare(actual, expected, tolerance) else {
        say(format_args!("the picture matches {}", path.display()));
        return Ok(());
    };
    for (picture, extension) in [(Some(actual), ACTUAL), (difference.as_ref(), DIFFERENCE)] {
        let file = path.with_extension(extension);
        match picture.map(|picture| picture.save(&file)) {
            Some(Ok(())) => message += &format!("\n  wrote {}", file.display()),
            Some(Err(failure)) => message += &format!("\n  {}", failure.message),
            None => {}
        }
    }
    Err(Failure { message: format!("the picture is not {}: {message}", path.display()), status: 1 })
}

/// What differs, if anything; and for pictures of one size, those pixels in red over the rest in dim grey.
fn compare(actual: &Picture, expected: &Picture, tolerance: u8) -> Option<(String, Option<Picture>)> {
    let ([width, height], [expected_width, expected_height]) = (actual.size, expected.size);
    if actual.size != expected.size {
        return Some((format!("its size is {width}x{height}, not {expected_width}x{expected_height}"), None));
    }
    let distance = |(a, b): (&[u8; 3], &[u8; 3])| (0..3).map(|at| a[at].abs_diff(b[at])).max().unwrap_or(0);
    let distances: Vec<_> = actual.pixels.iter().zip(&expected.pixels).map(distance).collect();
    let wrong = || (0..distances.len()).filter(|&at| distances[at] > tolerance);
    let place = |at: usize| (at % width as usize, at / width as usize);
    let worst = wrong().rev().max_by_key(|&at| distances[at])?;
    let columns = || wrong().map(|at| place(at).0);
    let (left, right, top, bottom) =
        (columns().min()?, columns().max()?, place(wrong().next()?).1, place(wrong().next_back()?).1);
    let message = format!(
        "{} of {} pixels differ by more than {tolerance}, within x {left} to {right} and y {top} to {bottom} from the \
         top left\n  the most is {} at {:?}: {:?} instead of {:?}",
        wrong().count(),
        distances.len(),
        distances[worst],
        place(worst),
        actual.pixels[worst],
        expected.pixels[worst],
    );
    let mark = |(pixel, &distance): (&[u8; 3], &u8)| {
        if distance > tolerance { [255, 0, 0] } else { [pixel.iter().map(|channel| channel / 8).sum(); 3] }
    };
    Some((
        message,
        Some(Picture {
            size: actual.size,
            pixels: expected.pixels.iter().zip(&distances).map(mark).collect(),
        }),
    ))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn differences_beyond_the_tolerance_are_counted_and_placed() {
        let expected = Picture { size: [3, 2], pixels: vec![[80; 3]; 6] };
        let mut actual = expected.clone();
        (actual.pixels[0][0], actual.pixels[2][1], actual.pixels[4][2]) = (82, 77, 90);
        let (message, difference) = compare(&actual, &expected, 2).unwrap();
        assert!(message.starts_with("2 of 6 pixels differ by more than 2, within x 1 to 2 and y 0 to 1"));
        assert!(message.contains("the most is 10 at (1, 1)"));
        assert_eq!(difference.unwrap().pixels[..3], [[30; 3], [30; 3], [255, 0, 0]]);
        assert_eq!(compare(&actual, &expected, 10), None);
    }
}
