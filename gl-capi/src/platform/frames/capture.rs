//! Chooses the frames that the launcher has asked for, and ends the process after the last.
//!
//! | Setting | Value |
//! | --- | --- |
//! | `TESSERA_CAPTURE` | The launcher's private folder: see [`files`] |
//! | `TESSERA_CAPTURE_FRAME` | `N` or `A-B`. By default, the first swap |
//! | `TESSERA_CAPTURE_WINDOW` | A window's number, or part of its title. By default, all count |

use super::stream::{Role, Stream};
use super::windows::{Member, View};
use crate::platform::{Table, settings};
use gl_capture::{FrameRange, Part, Placement, files};
use gl_core::debug::ReadBack;
use gl_core::raster::system::setting;
use std::fs::File;
use std::io::Write;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};

pub struct Capture {
    surfaces: Stream,
    read_backs: Stream,
    wanted: Option<FrameRange>,
    window_choice: Option<String>,
    /// Whether each window that has presented is taken.
    windows: Table<u32, bool>,
    window_count: AtomicU64,
    /// In pixels, of the read-back that stands for the latest frame.
    read_area: AtomicU64,
    has_announced_context: AtomicBool,
}

impl Capture {
    pub fn from_settings() -> Option<Self> {
        let wanted = setting("TESSERA_CAPTURE_FRAME", "a frame number", |text| text.parse().ok());
        let folder = settings::path("TESSERA_CAPTURE")?;
        Some(Self {
            read_backs: Stream::new(folder.join(files::READ_BACK)),
            surfaces: Stream::new(folder),
            wanted,
            window_choice: std::env::var("TESSERA_CAPTURE_WINDOW").ok().filter(|choice| !choice.is_empty()),
            windows: Table::new(),
            window_count: AtomicU64::new(0),
            read_area: AtomicU64::new(0),
            has_announced_context: AtomicBool::new(false),
        })
    }

    fn mark(&self, name: &str, is_so: bool) {
        let file = self.surfaces.folder.join(name);
        let _ = if is_so { File::create(file).map(drop) } else { std::fs::remove_file(file) };
    }

    pub fn announce_context(&self) {
        if !self.has_announced_context.swap(true, Ordering::Relaxed) {
            self.mark(files::BOUND, true);
        }
    }

    /// Follows the first drawing to a surface, and the first to a framebuffer object.
    pub fn announce_drawing(&self, is_off_screen: bool) {
        self.mark(files::OFF_SCREEN, is_off_screen);
        if self.surfaces.is_chosen() {
            self.mark(files::BLANK, is_off_screen);
        }
    }

    pub fn takes_this_program(&self) -> bool {
        self.surfaces.claim()
    }

    pub fn takes_any_surface(&self) -> bool {
        self.window_choice.is_none()
    }

    /// Windows are numbered as they first present, so hidden ones that toolkits only try take no number.
    pub fn takes_window(&self, window: &Member, title: impl FnOnce() -> String) -> bool {
        if let Some(is_taken) = self.windows.get(window.id) {
            return is_taken;
        }
        let number = self.window_count.fetch_add(1, Ordering::Relaxed) + 1;
        let title = title();
        let [width, height] = window.size;
        let line = format!("{number}: {width}x{height} {title:?}\n");
        let list = File::options().append(true).create(true).open(self.surfaces.folder.join(files::WINDOWS));
        let _ = list.and_then(|mut list| list.write_all(line.as_bytes()));

        let is_taken = self.window_choice.as_ref().is_none_or(|choice| match choice.parse::<u64>() {
            Ok(chosen) => chosen == number,
            Err(_) => title.contains(choice),
        });
        self.windows.get_or_insert(window.id, is_taken)
    }

    pub fn is_near_wanted_frame(&self) -> bool {
        let frames = self.surfaces.frames().max(self.read_backs.frames());
        self.wanted.is_none_or(|wanted| frames + 2 >= wanted.last)
    }

    fn is_in_run(&self, number: u64) -> bool {
        self.wanted.is_some_and(|wanted| wanted.numbers().contains(&number))
    }

    /// With `is_blank` the program goes on, since it may yet read back what it drew.
    pub fn save_view(&self, view: &View, is_blank: bool) {
        let number = self.surfaces.count(view.ends_frame);
        let is_last = self.wanted.map_or(view.has_swap(), |wanted| number >= wanted.last);
        let role = Role {
            is_in_run: view.ends_frame && self.is_in_run(number),
            is_final: view.ends_frame && is_last,
            replaces: false,
        };
        self.mark(files::BLANK, is_blank);
        let is_saved = self.surfaces.save(number, &view.picture(), &view.encoded_parts(), role);
        if is_saved && role.is_final && !is_blank {
            // SAFETY: flushing every stream and ending the process have no precondition. Exit handlers are
            // skipped because they might call GL, whose locks we hold.
            unsafe {
                libc::fflush(std::ptr::null_mut());
                libc::_exit(0)
            }
        }
    }

    /// Of several reads with no drawing between them, the largest is the frame. None ends the process, which may be
    /// preparing what it will show in a window.
    pub fn save_read_back(&self, colors: &ReadBack, is_new: bool) {
        let area = u64::from(colors.size[0]) * u64::from(colors.size[1]);
        if !is_new && area <= self.read_area.load(Ordering::Relaxed) || !self.read_backs.claim() {
            return;
        }
        self.read_area.store(area, Ordering::Relaxed);
        self.read_backs.count(is_new);
        let number = self.read_backs.frames();
        if self.wanted.is_some_and(|wanted| number > wanted.last) {
            return;
        }
        let Some(picture) = (colors.picture)() else { return };
        let part =
            colors.journal.map(|journal| Part::encode(Placement::whole(picture.size), &journal.encode()));
        let role = Role {
            is_in_run: self.is_in_run(number),
            is_final: self.wanted.is_some_and(|wanted| number == wanted.last),
            replaces: !is_new,
        };
        self.read_backs.save(number, &picture, &part.unwrap_or_default(), role);
    }
}
