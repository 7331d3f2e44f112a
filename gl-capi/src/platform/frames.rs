//! Counts presented frames, and saves them for `tessera run`.
//!
//! The launcher names a private folder in `TESSERA_CAPTURE`. Each frame replaces `latest.ppm` there, until
//! the one that `TESSERA_CAPTURE_FRAME` numbers (by default, the first swap) becomes `final.ppm` and ends
//! the process.

use super::{settings, warn};
use gl_core::raster::Image;
use gl_core::raster::system::setting;
use gl_core::surface::Config;
use once_cell::race::OnceBox;
use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};

/// The red, green and blue of each colour index.
pub type Palette = Vec<[u8; 3]>;

static PRESENTED: AtomicU64 = AtomicU64::new(0);

struct Capture {
    folder: PathBuf,
    frame: Option<u64>,
}

pub fn count() -> u64 {
    PRESENTED.load(Ordering::Relaxed)
}

pub fn is_capturing() -> bool {
    capture().is_some()
}

/// Every drawable reports here what it shows. Without a palette, colour indices are saved as greys.
pub fn presented(image: &Image, config: Config, palette: impl FnOnce() -> Option<Palette>) {
    let number = PRESENTED.fetch_add(1, Ordering::Relaxed) + 1;
    if let Some(totals) = settings::diagnostics().totals {
        totals.frames.fetch_add(1, Ordering::Relaxed);
    }
    let Some(capture) = capture().filter(|_| !image.size().contains(&0)) else { return };
    let is_final = capture.frame.map_or(config.double_buffered, |wanted| number >= wanted);
    let greys = || (0..=u8::MAX).map(|grey| [grey; 3]).collect();
    let palette = config.is_color_index().then(|| palette().unwrap_or_else(greys));
    let partial = capture.folder.join(format!("{}-{number}.part", std::process::id()));
    let name = capture.folder.join(if is_final { "final.ppm" } else { "latest.ppm" });
    match write_ppm(&partial, image, palette.as_deref()).and_then(|()| std::fs::rename(&partial, &name)) {
        // SAFETY: flushing every stream and ending the process have no precondition. Exit handlers are
        // skipped because they might call GL, whose locks we hold.
        Ok(()) if is_final => unsafe {
            libc::fflush(std::ptr::null_mut());
            libc::_exit(0)
        },
        Ok(()) => {}
        Err(error) => warn(format_args!("cannot save frame {number} as {}: {error}", name.display())),
    }
}

fn capture() -> Option<&'static Capture> {
    static CAPTURE: OnceBox<Option<Capture>> = OnceBox::new();
    let read = || {
        let frame = setting("TESSERA_CAPTURE_FRAME", "a frame number", |text| text.parse().ok());
        Box::new(settings::path("TESSERA_CAPTURE").map(|folder| Capture { folder, frame }))
    };
    CAPTURE.get_or_init(read).as_ref()
}

fn write_ppm(path: &Path, image: &Image, palette: Option<&[[u8; 3]]>) -> std::io::Result<()> {
    let [width, height, _] = image.size();
    let mut file = BufWriter::with_capacity(1 << 16, File::create_new(path)?);
    write!(file, "P6\n{width} {height}\n255\n")?;
    for y in (0..height).rev() {
        for &[blue, green, red, _] in image.row(y, 0).as_chunks().0 {
            let indexed = palette.and_then(|palette| palette.get(usize::from(red)));
            file.write_all(indexed.unwrap_or(&[red, green, blue]))?;
        }
    }
    file.flush()
}
