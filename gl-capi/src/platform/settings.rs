//! The `TESSERA_*` variables that ask for diagnostics.

use super::{frames, warn};
use gl_core::debug::{Options, Questions, Show, Totals};
use gl_core::raster::system::setting;
use std::os::fd::AsRawFd;
use std::path::{Path, PathBuf};

pub fn diagnostics() -> &'static Options {
    Options::configure(|| {
        let show = |text: &str| match text {
            "mip-levels" => Some(Show::MipLevels),
            "overdraw" => Some(Show::Overdraw),
            _ => None,
        };
        Options {
            prints: is_on("TESSERA_DEBUG"),
            message_file: path("TESSERA_MESSAGES"),
            observer: frames::observer(),
            questions: questions(),
            show: setting("TESSERA_SHOW", "mip-levels or overdraw", show),
            texture_folder: path("TESSERA_TEXTURES"),
            totals: path("TESSERA_TOTALS").and_then(|path| map_totals(&path)),
        }
    })
}

fn is_on(name: &str) -> bool {
    setting(name, "0 or 1", |text| ["0", "1"].contains(&text).then(|| text == "1")).unwrap_or(false)
}

/// The answers go out with the captured frames.
fn questions() -> Option<Questions> {
    path("TESSERA_CAPTURE")?;
    let why = setting("TESSERA_CAPTURE_WHY", "X,Y", |text| gl_capture::parse_pixel(text).ok());
    let inspects = is_on("TESSERA_CAPTURE_INSPECT");
    (why.is_some() || inspects).then_some(Questions { why, inspects })
}

/// A setting that names a file. A setuid program must not write where its caller says.
pub fn path(name: &str) -> Option<PathBuf> {
    // SAFETY: reading the auxiliary vector has no precondition.
    let is_privileged = unsafe { libc::getauxval(libc::AT_SECURE) } != 0;
    std::env::var_os(name).filter(|path| !path.is_empty() && !is_privileged).map(PathBuf::from)
}

/// The launcher's file is shared memory, so it sums every process and is right however they end.
fn map_totals(path: &Path) -> Option<&'static Totals> {
    const SIZE: usize = size_of::<Totals>();
    let file = std::fs::File::options().read(true).write(true).open(path).ok();
    let file = file.filter(|file| file.metadata().is_ok_and(|found| found.len() == SIZE as u64));
    // SAFETY: the mapping is aligned, as long as `Totals`, for which any bytes are valid, and never unmapped.
    let totals = file.and_then(|file| unsafe {
        let access = libc::PROT_READ | libc::PROT_WRITE;
        let address = libc::mmap(std::ptr::null_mut(), SIZE, access, libc::MAP_SHARED, file.as_raw_fd(), 0);
        (address != libc::MAP_FAILED).then(|| &*address.cast::<Totals>())
    });
    if totals.is_none() {
        warn(format_args!("TESSERA_TOTALS={path:?} is not the launcher's file; keeping no totals"));
    }
    totals
}
