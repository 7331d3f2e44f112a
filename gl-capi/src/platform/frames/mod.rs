//! Follows a program's frames, to save them for `tessera run` and to advance its clock.
//!
//! A frame is what a window and its subwindows show, or what another surface does. For a program that has drawn to
//! no surface, it is what the program reads back from a framebuffer object.

mod capture;
mod clock;
mod shot;
mod stream;
mod windows;

pub use shot::{Palette, Presented};
pub use windows::{Member, WindowTree};

use super::settings;
use capture::Capture;
use clock::Clock;
use gl_capture::Journal;
use gl_core::debug::{Destination, Observer, ReadBack};
use gl_core::raster::Image;
use gl_core::raster::system::{Mutex, without_fork};
use gl_core::surface::Config;
use once_cell::race::OnceBox;
use shot::Shot;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use windows::{View, Windows};

static PRESENTED: AtomicU64 = AtomicU64::new(0);

/// There is one only under the launcher, with a picture to take or a clock to advance.
struct Watch {
    capture: Option<Capture>,
    clock: Option<Clock>,
    windows: Mutex<Windows>,
    has_drawn_to_surface: AtomicBool,
    has_drawn_to_framebuffer: AtomicBool,
    /// Both are since the last read-back.
    has_drawn_again: AtomicBool,
    has_presented_again: AtomicBool,
}

fn watch() -> Option<&'static Watch> {
    static WATCH: OnceBox<Option<Watch>> = OnceBox::new();
    WATCH.get_or_init(|| Box::new(Watch::new())).as_ref()
}

pub fn observer() -> Option<&'static dyn Observer> {
    watch().map(|watch| watch as _)
}

/// How often any surface has been presented.
pub fn count() -> u64 {
    PRESENTED.load(Ordering::Relaxed)
}

/// Tells the launcher that a frame is now to be expected.
pub fn context_bound() {
    if let Some(capture) = watch().and_then(|watch| watch.capture.as_ref()) {
        capture.announce_context();
    }
}

/// A surface has been made for an X window.
pub fn window_added(id: u32) {
    if let Some(watch) = watch() {
        watch.with_windows(|windows| windows.add(id));
    }
}

pub fn window_removed(id: u32) {
    if let Some(watch) = watch() {
        watch.with_windows(|windows| windows.remove(id));
    }
}

/// Where the top left corner of `window` is in the frames that hold it.
pub fn origin_of(window: &dyn WindowTree) -> [i32; 2] {
    let Some(watch) = watch() else { return [0; 2] };
    let family = watch.family_of(window);
    watch.with_windows(|windows| windows.origin(window.id(), &family))
}

/// Every drawable reports here what it shows. This ends the process after the last frame that was asked for.
pub fn presented(presented: Presented, window: Option<&dyn WindowTree>) {
    PRESENTED.fetch_add(1, Ordering::Relaxed);
    if let Some(totals) = settings::diagnostics().totals {
        totals.frames.fetch_add(1, Ordering::Relaxed);
    }
    let Some(watch) = watch() else { return };
    if presented.image.size().contains(&0) {
        return;
    }
    watch.has_presented_again.store(true, Ordering::Relaxed);
    let capture = watch.capture.as_ref().filter(|capture| capture.takes_this_program());
    let shot = Arc::new(if capture.is_some() { Shot::of(&presented) } else { Shot::blind(&presented) });

    let Some(window) = window else {
        let is_wanted = capture.is_none_or(Capture::takes_any_surface);
        return watch.show(View::alone(shot), capture, is_wanted);
    };
    let family = watch.family_of(window);
    let is_wanted = capture.is_none_or(|capture| capture.takes_window(&family[0], || window.title()));
    for view in watch.with_windows(|windows| windows.present(window.id(), shot, &family)) {
        watch.show(view, capture, is_wanted);
    }
}

/// For a surface that has no colormap and is in no window.
pub fn presented_off_screen(image: &Image, config: Config, journal: Option<&Journal>) {
    presented(Presented { image, config, journal, palette: &|| None }, None);
}

impl Watch {
    fn new() -> Option<Self> {
        let capture = Capture::from_settings();
        let clock = Clock::find();
        (capture.is_some() || clock.is_some()).then(|| Self {
            capture,
            clock,
            windows: Mutex::new(Windows::default()),
            has_drawn_to_surface: AtomicBool::new(false),
            has_drawn_to_framebuffer: AtomicBool::new(false),
            has_drawn_again: AtomicBool::new(false),
            has_presented_again: AtomicBool::new(false),
        })
    }

    /// `action` must not talk to the X server, whose connection another thread may hold.
    fn with_windows<T>(&self, action: impl FnOnce(&mut Windows) -> T) -> T {
        without_fork(|| action(&mut self.windows.lock()))
    }

    fn family_of(&self, window: &dyn WindowTree) -> Vec<Member> {
        window.family(&self.with_windows(|windows| windows.ids()))
    }

    /// Its surfaces have then only been cleared, and a picture of one would test nothing.
    fn is_off_screen(&self) -> bool {
        self.has_drawn_to_framebuffer.load(Ordering::Relaxed)
            && !self.has_drawn_to_surface.load(Ordering::Relaxed)
    }

    fn show(&self, view: View, capture: Option<&Capture>, is_wanted: bool) {
        if !is_wanted {
            return;
        }
        if let Some(capture) = capture {
            capture.save_view(&view, self.is_off_screen());
        }
        if view.ends_frame {
            self.clock.iter().for_each(Clock::end_frame);
        }
    }
}

impl Observer for Watch {
    fn drew(&self, destination: Destination) {
        let flag = match destination {
            Destination::Surface => &self.has_drawn_to_surface,
            Destination::FramebufferObject => {
                self.has_drawn_again.store(true, Ordering::Relaxed);
                &self.has_drawn_to_framebuffer
            }
        };
        if !flag.swap(true, Ordering::Relaxed)
            && let Some(capture) = &self.capture
        {
            capture.announce_drawing(self.is_off_screen());
        }
    }

    fn read_back(&self, colors: ReadBack) -> bool {
        if !self.is_off_screen() {
            return false;
        }
        let is_new = self.has_drawn_again.swap(false, Ordering::Relaxed);
        if let Some(capture) = &self.capture {
            capture.save_read_back(&colors, is_new);
        }
        // A program that also swaps an empty window has had its tick.
        if is_new && !self.has_presented_again.swap(false, Ordering::Relaxed) {
            self.clock.iter().for_each(Clock::end_frame);
        }
        is_new
    }

    fn is_near_wanted_frame(&self) -> bool {
        // A subwindow that is drawn once is part of every later frame.
        self.capture.as_ref().is_some_and(Capture::is_near_wanted_frame)
            || self.with_windows(|windows| windows.ids().len() > 1)
    }
}
