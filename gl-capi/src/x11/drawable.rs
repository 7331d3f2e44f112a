//! An X window or pixmap as the place where a surface is shown.

use super::segment::Segment;
use super::tree::XWindow;
use super::{Connection, Visual, VisualKind};
use crate::platform::frames::{self, Palette, Presented};
use gl_capture::Journal;
use gl_core::raster::{Format, Image, OutOfMemory, RowLayout};
use gl_core::surface::{Config, Drawable, Surface};
use std::any::Any;
use std::sync::Arc;
use x11rb::connection::Connection as _;
use x11rb::protocol::shm::ConnectionExt as _;
use x11rb::protocol::xproto::{ConnectionExt as _, CreateGCAux, ImageFormat};
use x11rb::xcb_ffi::XCBConnection;

/// Every server takes a request with this much data.
const BAND_BYTES: usize = 256_000;

/// Why no surface can be made for an X resource.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mismatch {
    NoSuchDrawable,
    WrongVisual,
}

impl Mismatch {
    /// Each API has its own errors for these.
    pub fn choose<E>(self, no_such_drawable: E, wrong_visual: E) -> E {
        if self == Self::NoSuchDrawable { no_such_drawable } else { wrong_visual }
    }
}

pub struct XDrawable {
    connection: Arc<Connection>,
    /// The process that has been using `connection` for this drawable.
    process: u32,
    id: u32,
    is_pixmap: bool,
    graphics_context: u32,
    visual: Visual,
    config: Config,
    /// The last that the server gave, which stands once the drawable is destroyed.
    size: [u32; 2],
    /// A window holds nothing worth reading before we have drawn to it.
    has_contents: bool,
    /// Segments that the server may not have read yet. Any reply shows that it has.
    in_flight: Vec<u32>,
}

impl XDrawable {
    pub fn window(connection: &Arc<Connection>, id: u32, config: Config) -> Result<Arc<Surface>, Mismatch> {
        let attributes = connection.with(|xcb| xcb.get_window_attributes(id).ok()?.reply().ok());
        let visual = attributes.ok_or(Mismatch::NoSuchDrawable)?.visual;
        Self::surface(connection, id, config, false, |candidate| candidate.id == visual)
    }

    /// A pixmap has a depth but no visual, so it takes the first that fits.
    pub fn pixmap(connection: &Arc<Connection>, id: u32, config: Config) -> Result<Arc<Surface>, Mismatch> {
        let depth = connection.pixmap_depth(id).ok_or(Mismatch::NoSuchDrawable)?;
        Self::surface(connection, id, config, true, |candidate| candidate.depth == depth)
    }

    fn surface(
        connection: &Arc<Connection>,
        id: u32,
        config: Config,
        is_pixmap: bool,
        fits: impl Fn(&Visual) -> bool,
    ) -> Result<Arc<Surface>, Mismatch> {
        let suits = |visual: &&Visual| {
            fits(visual) && (visual.kind == VisualKind::Indexed) == config.is_color_index()
        };
        let visual = *connection.visuals.iter().flatten().find(suits).ok_or(Mismatch::WrongVisual)?;
        let drawable = Self {
            connection: connection.clone(),
            process: std::process::id(),
            id,
            is_pixmap,
            graphics_context: new_graphics_context(connection, id).ok_or(Mismatch::NoSuchDrawable)?,
            visual,
            config,
            size: [0; 2],
            has_contents: is_pixmap,
            in_flight: Vec::new(),
        };
        if !is_pixmap {
            frames::window_added(id);
        }
        Ok(Surface::new(config, Box::new(drawable)))
    }

    /// Two processes on one connection confuse each other's replies, so a forked child opens its own.
    fn follow_fork(&mut self) {
        if self.process != std::process::id() {
            (self.connection, self.process) = (self.connection.reopen(), std::process::id());
            self.graphics_context = new_graphics_context(&self.connection, self.id).unwrap_or(0);
            self.in_flight.clear();
        }
    }

    fn put_shared(&self, xcb: &XCBConnection, segment: u32, [width, height]: [u16; 2]) -> Option<()> {
        let (id, context, depth, format) =
            (self.id, self.graphics_context, self.visual.depth, ImageFormat::Z_PIXMAP);
        let request = xcb.shm_put_image(
            id,
            context,
            width,
            height,
            0,
            0,
            width,
            height,
            0,
            0,
            depth,
            format.into(),
            false,
            segment,
            0,
        );
        request.ok().map(|request| request.ignore_error())
    }

    fn put_through_socket(
        &self,
        xcb: &XCBConnection,
        image: &Image,
        [width, height]: [u16; 2],
    ) -> Option<()> {
        let pitch = self.visual.pitch(width.into());
        let band_rows = (BAND_BYTES / pitch).clamp(1, height.into());
        let mut band = vec![0; band_rows * pitch];
        for top in (0..height).step_by(band_rows) {
            let rows = (height - top).min(band_rows as u16);
            let band = &mut band[..usize::from(rows) * pitch];
            for (y, row) in (0..height - top).rev().zip(band.chunks_mut(pitch)) {
                self.visual.encode_row(image.row(y.into(), 0), image.format().descriptor().has_alpha(), row);
            }
            let (context, depth) = (self.graphics_context, self.visual.depth);
            let request = xcb.put_image(
                ImageFormat::Z_PIXMAP,
                self.id,
                context,
                width,
                rows,
                0,
                top as i16,
                0,
                depth,
                band,
            );
            request.ok()?.ignore_error();
        }
        Some(())
    }

    fn as_window(&self) -> Option<XWindow<'_>> {
        (!self.is_pixmap).then(|| XWindow { connection: &self.connection, id: self.id, size: self.size })
    }

    fn palette(&self) -> Option<Palette> {
        self.connection.with(|xcb| {
            let colormap = xcb.get_window_attributes(self.id).ok()?.reply().ok()?.colormap;
            let colors = xcb.query_colors(colormap, &Vec::from_iter(0..256)).ok()?.reply().ok()?.colors;
            Some(
                colors
                    .iter()
                    .map(|color| [color.red, color.green, color.blue].map(|c| (c >> 8) as u8))
                    .collect(),
            )
        })
    }
}

fn new_graphics_context(connection: &Connection, id: u32) -> Option<u32> {
    connection.with(|xcb| {
        let context = xcb.generate_id().ok()?;
        xcb.create_gc(context, id, &CreateGCAux::new().graphics_exposures(0)).ok()?.ignore_error();
        Some(context)
    })
}

fn segment_of(image: &Image) -> Option<u32> {
    (image.external_memory()? as &dyn Any)
        .downcast_ref::<Segment>()
        .filter(|segment| segment.is_shared())
        .map(|segment| segment.id)
}

/// Surfaces are never larger than X's sixteen bits.
fn x_size(image: &Image) -> [u16; 2] {
    [0, 1].map(|axis| image.size()[axis] as u16)
}

impl Drawable for XDrawable {
    fn size(&mut self) -> [u32; 2] {
        self.follow_fork();
        if let Some(geometry) = self.connection.geometry(self.id) {
            self.size = [geometry.width.into(), geometry.height.into()];
        }
        self.in_flight.clear();
        self.size
    }

    fn allocate(&mut self, format: Format, size @ [width, height]: [u32; 2]) -> Result<Image, OutOfMemory> {
        self.follow_fork();
        let layout = RowLayout { pitch: self.visual.pitch(width), top_down: true };
        let share = || {
            let segment = Segment::new(&self.connection, layout.pitch * height as usize)?;
            Image::external(format, size, layout, Box::new(segment))
        };
        let shared = self.visual.is_bgra(format.descriptor().has_alpha()).then(share).flatten();
        shared.map_or_else(|| Image::new(format, [width, height, 1]), Ok)
    }

    fn load(&mut self, image: &mut Image) {
        self.follow_fork();
        let [width, height] = x_size(image);
        let fetch = |xcb: &XCBConnection| {
            xcb.get_image(ImageFormat::Z_PIXMAP, self.id, 0, 0, width, height, !0).ok()?.reply().ok()
        };
        if self.has_contents
            && width > 0
            && let Some(reply) = self.connection.with(fetch)
        {
            for (y, row) in (0..height).rev().zip(reply.data.chunks(self.visual.pitch(width.into()))) {
                self.visual.decode_row(row, image.row_mut(y.into(), 0));
            }
        }
    }

    fn present(&mut self, image: &Image, journal: Option<&Journal>) {
        self.follow_fork();
        let (size, segment) = (x_size(image), segment_of(image));
        if size.contains(&0) {
            return;
        }
        self.connection.with(|xcb| {
            match segment {
                Some(segment) => self.put_shared(xcb, segment, size),
                None => self.put_through_socket(xcb, image, size),
            }?;
            xcb.flush().ok()
        });
        self.in_flight.extend(segment);
        self.has_contents = true;
        let presented = Presented { image, config: self.config, journal, palette: &|| self.palette() };
        frames::presented(presented, self.as_window().as_ref().map(|window| window as _));
    }

    fn origin_in_frame(&mut self) -> [i32; 2] {
        self.follow_fork();
        self.as_window().map_or([0; 2], |window| frames::origin_of(&window))
    }

    fn reclaim(&mut self, image: &Image) {
        if segment_of(image).is_some_and(|segment| self.in_flight.contains(&segment)) {
            self.finish();
        }
    }

    fn finish(&mut self) {
        self.follow_fork();
        self.connection.sync();
        self.in_flight.clear();
    }
}

impl Drop for XDrawable {
    fn drop(&mut self) {
        if !self.is_pixmap {
            frames::window_removed(self.id);
        }
        if self.process != std::process::id() {
            return;
        }
        self.connection.with(|xcb| {
            xcb.free_gc(self.graphics_context).ok()?.ignore_error();
            xcb.flush().ok()
        });
    }
}
