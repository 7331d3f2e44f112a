//! Counts presented frames, and saves them for `tessera run`.
//!
//! The launcher names a private folder in `TESSERA_CAPTURE`. Each frame replaces `latest.ppm` there, until
//! the one that `TESSERA_CAPTURE_FRAME` numbers (by default, the first swap) becomes `final.ppm` and ends
//! the process. Of the programs that a script runs, only the first to present a frame is captured.

use super::{settings, warn};
use gl_core::raster::Image;
use gl_core::raster::format::{Channel, Descriptor, Numeric, Rounding};
use gl_core::raster::system::setting;
use gl_core::surface::Config;
use once_cell::race::{OnceBool, OnceBox};
use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};

/// The red, green and blue of each colour index.
pub type Palette = Vec<[u8; 3]>;

const LATEST: &str = "latest.ppm";
const FINAL: &str = "final.ppm";

static PRESENTED: AtomicU64 = AtomicU64::new(0);

struct Capture {
    folder: PathBuf,
    frame: Option<u64>,
    /// This program is the one to be captured. The children that it forks inherit the answer.
    is_chosen: OnceBool,
    has_announced_context: AtomicBool,
}

impl Capture {
    /// The first process to make the link is chosen. The link holds its id, which lasts through an `exec`.
    fn claim(&self) -> bool {
        let link = self.folder.join("chosen");
        let own_id = PathBuf::from(std::process::id().to_string());
        let _ = std::os::unix::fs::symlink(&own_id, &link);
        let is_another = link.read_link().is_ok_and(|chosen| chosen != own_id);
        if is_another && !self.folder.join(FINAL).exists() {
            warn(format_args!("another program presented a frame first, so this one is not captured"));
        }
        !is_another
    }

    fn save(&self, partial: &Path, is_final: bool) -> std::io::Result<()> {
        if !is_final {
            return std::fs::rename(partial, self.folder.join(LATEST));
        }
        // A link fails where a rename would replace what a forked child or its parent has saved.
        let name = self.folder.join(FINAL);
        match std::fs::hard_link(partial, &name) {
            Err(_) if !name.exists() => std::fs::rename(partial, name),
            _ => Ok(()),
        }
    }
}

pub fn count() -> u64 {
    PRESENTED.load(Ordering::Relaxed)
}

pub fn is_capturing() -> bool {
    capture().is_some()
}

/// Tells the launcher that a frame is now to be expected.
pub fn context_bound() {
    if let Some(capture) = capture()
        && !capture.has_announced_context.swap(true, Ordering::Relaxed)
    {
        let _ = File::create(capture.folder.join("bound"));
    }
}

/// Every drawable reports here what it shows. Without a palette, colour indices are saved as greys.
pub fn presented(image: &Image, config: Config, palette: impl FnOnce() -> Option<Palette>) {
    let number = PRESENTED.fetch_add(1, Ordering::Relaxed) + 1;
    if let Some(totals) = settings::diagnostics().totals {
        totals.frames.fetch_add(1, Ordering::Relaxed);
    }
    let Some(capture) = capture() else { return };
    if image.size().contains(&0) || !capture.is_chosen.get_or_init(|| capture.claim()) {
        return;
    }
    let is_final = capture.frame.map_or(config.double_buffered, |wanted| number >= wanted);
    let greys = || (0..=u8::MAX).map(|grey| [grey; 3]).collect();
    let palette = config.is_color_index().then(|| palette().unwrap_or_else(greys));
    let partial = capture.folder.join(format!("{}-{number}.part", std::process::id()));
    match write_ppm(&partial, image, palette.as_deref()).and_then(|()| capture.save(&partial, is_final)) {
        // SAFETY: flushing every stream and ending the process have no precondition. Exit handlers are
        // skipped because they might call GL, whose locks we hold.
        Ok(()) if is_final => unsafe {
            libc::fflush(std::ptr::null_mut());
            libc::_exit(0)
        },
        Ok(()) => {}
        Err(error) => {
            warn(format_args!("cannot save frame {number} in {}: {error}", capture.folder.display()))
        }
    }
}

fn capture() -> Option<&'static Capture> {
    static CAPTURE: OnceBox<Option<Capture>> = OnceBox::new();
    let read = || {
        let frame = setting("TESSERA_CAPTURE_FRAME", "a frame number", |text| text.parse().ok());
        Box::new(settings::path("TESSERA_CAPTURE").map(|folder| Capture {
            folder,
            frame,
            is_chosen: OnceBool::new(),
            has_announced_context: AtomicBool::new(false),
        }))
    };
    CAPTURE.get_or_init(read).as_ref()
}

fn write_ppm(path: &Path, image: &Image, palette: Option<&[[u8; 3]]>) -> std::io::Result<()> {
    let [width, height, _] = image.size();
    let mut file = BufWriter::with_capacity(1 << 16, File::create_new(path)?);
    write!(file, "P6\n{width} {height}\n255\n")?;
    const RGB: Descriptor =
        Descriptor::new(Numeric::Unorm, &[(Channel::R, 8), (Channel::G, 8), (Channel::B, 8)]);
    let layout = image.format().descriptor().without_srgb();
    let mut pixels = vec![[0; 3]; width as usize];
    for y in (0..height).rev() {
        layout.convert_row(image.row(y, 0), &RGB, pixels.as_flattened_mut(), Rounding::Exact);
        for pixel in &mut pixels {
            *pixel = *palette.and_then(|palette| palette.get(usize::from(pixel[0]))).unwrap_or(pixel);
        }
        file.write_all(pixels.as_flattened())?;
    }
    file.flush()
}
