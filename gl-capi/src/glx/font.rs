//! `glXUseXFont` (section 3.3.11): the server draws each glyph into a bitmap, which becomes a display list.

use super::display::GlxDisplay;
use super::error::{Error, Request, Result, request};
use crate::current::{self, Api, with_context};
use crate::gl::exports as gl;
use crate::x11::xlib::Xid;
use gl_core::consts::*;
use x11rb::connection::Connection;
use x11rb::protocol::xproto::{
    Charinfo, ConnectionExt, CreateGCAux, GcontextWrapper, ImageFormat, ImageOrder, PixmapWrapper,
    QueryFontReply,
};
use x11rb::xcb_ffi::XCBConnection;

/// `None` for a character that the font lacks.
fn metrics(font: &QueryFontReply, code: u16) -> Option<Charinfo> {
    let columns = font.min_char_or_byte2..=font.max_char_or_byte2;
    let rows = u16::from(font.min_byte1)..=u16::from(font.max_byte1);
    let (row, column) = if font.max_byte1 == 0 { (0, code) } else { (code >> 8, code & 0xff) };
    if !rows.contains(&row) || !columns.contains(&column) {
        return None;
    }
    let index = usize::from(row - rows.start()) * columns.len() + usize::from(column - columns.start());
    if font.char_infos.is_empty() { Some(font.max_bounds) } else { font.char_infos.get(index).copied() }
}

fn size(glyph: &Charinfo) -> [u16; 2] {
    let width = i32::from(glyph.right_side_bearing) - i32::from(glyph.left_side_bearing);
    [width, i32::from(glyph.ascent) + i32::from(glyph.descent)].map(|side| side.max(0) as u16)
}

/// The glyph as `glBitmap` takes it: rows of whole bytes from the bottom, the leftmost pixel in the top bit.
fn draw_glyph(xcb: &XCBConnection, font: u32, code: u16, glyph: &Charinfo) -> Option<Vec<u8>> {
    let [width, height] = size(glyph);
    if width == 0 || height == 0 {
        return None;
    }
    let pixmap = PixmapWrapper::create_pixmap(xcb, 1, xcb.setup().roots.first()?.root, width, height).ok()?;
    let canvas = pixmap.pixmap();
    let pen =
        |ink| GcontextWrapper::create_gc(xcb, canvas, &CreateGCAux::new().font(font).foreground(ink)).ok();
    let whole = x11rb::protocol::xproto::Rectangle { x: 0, y: 0, width, height };
    xcb.poly_fill_rectangle(canvas, pen(0)?.gcontext(), &[whole]).ok()?;
    let [high, low] = code.to_be_bytes();
    let one_character = [1, 0, high, low];
    xcb.poly_text16(
        canvas,
        pen(1)?.gcontext(),
        glyph.left_side_bearing.wrapping_neg(),
        glyph.ascent,
        &one_character,
    )
    .ok()?;
    let image =
        xcb.get_image(ImageFormat::XY_PIXMAP, canvas, 0, 0, width, height, 1).ok()?.reply().ok()?.data;
    let lowest_first = xcb.setup().bitmap_format_bit_order == ImageOrder::LSB_FIRST;
    let rows = image.chunks((image.len() / usize::from(height)).max(1)).rev();
    let bytes = rows.flat_map(|row| row.iter().take(usize::from(width.div_ceil(8))));
    let bitmap: Vec<_> = bytes.map(|byte| if lowest_first { byte.reverse_bits() } else { *byte }).collect();
    (bitmap.len() == usize::from(width.div_ceil(8)) * usize::from(height)).then_some(bitmap)
}

fn compile_glyph(list: u32, glyph: Option<Charinfo>, bitmap: Option<Vec<u8>>) {
    // SAFETY: the bitmap holds the rows that its size describes, under the pixel store that `use_font` sets.
    unsafe {
        gl::glNewList(list, GL_COMPILE);
        if let Some(glyph) = glyph {
            let [width, height] = if bitmap.is_some() { size(&glyph).map(i32::from) } else { [0; 2] };
            let (x, y) = (-f32::from(glyph.left_side_bearing), f32::from(glyph.descent));
            let bits = bitmap.as_ref().map_or(std::ptr::null(), Vec::as_ptr);
            gl::glBitmap(width, height, x, y, glyph.character_width.into(), 0.0, bits);
        }
        gl::glEndList();
    }
}

fn use_font(glx: &GlxDisplay, font: u32, first: i32, count: i32, first_list: i32) -> Result {
    if with_context(|gl| gl.is_compiling()) != Some(false) {
        return Err(Error::GLX_CONTEXT_STATE);
    }
    let description =
        glx.connection.with(|xcb| xcb.query_font(font).ok()?.reply().ok()).ok_or(Error::FONT)?;
    // SAFETY: these calls take no pointer.
    unsafe {
        gl::glPushClientAttrib(GL_CLIENT_PIXEL_STORE_BIT);
        gl::glBindBuffer(GL_PIXEL_UNPACK_BUFFER, 0);
        gl::glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
        for name in [GL_UNPACK_LSB_FIRST, GL_UNPACK_ROW_LENGTH, GL_UNPACK_SKIP_ROWS, GL_UNPACK_SKIP_PIXELS] {
            gl::glPixelStorei(name, 0);
        }
    }
    // No font has more characters than sixteen bits can number.
    for offset in 0..count.min(1 << 16) {
        let code = u16::try_from(first.saturating_add(offset)).ok();
        let glyph = code.and_then(|code| metrics(&description, code));
        let bitmap = glx.connection.with(|xcb| draw_glyph(xcb, font, code?, &glyph?));
        compile_glyph(first_list.wrapping_add(offset) as u32, glyph, bitmap);
    }
    // SAFETY: it takes no pointer.
    unsafe { gl::glPopClientAttrib() };
    Ok(())
}

#[unsafe(no_mangle)]
pub extern "C" fn glXUseXFont(font: Xid, first: i32, count: i32, first_list: i32) {
    let display = current::names(Api::Glx).display as _;
    // SAFETY: closing a display releases its context, so this one is null or open.
    unsafe {
        request(display, Request::UseXFont, font, |glx| use_font(glx, font as u32, first, count, first_list))
    }
}
