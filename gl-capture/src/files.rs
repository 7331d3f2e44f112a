//! The names in the folder that `TESSERA_CAPTURE` gives.

/// Each frame replaces it.
pub const LATEST: &str = "latest.ppm";
/// The last frame that was asked for.
pub const FINAL: &str = "final.ppm";
/// A folder with the same files, for what the program reads back from framebuffer objects.
pub const READ_BACK: &str = "read";
/// A line for each window that has shown a frame.
pub const WINDOWS: &str = "windows";

/// These are empty. A context has been made current.
pub const BOUND: &str = "bound";
/// A program has drawn to framebuffer objects, and has done no more than clear any surface.
pub const OFF_SCREEN: &str = "off-screen";
/// So has the one whose frames are in this folder.
pub const BLANK: &str = "blank";

/// One of a run of frames.
pub fn numbered(frame: u64) -> String {
    format!("{frame}.ppm")
}
