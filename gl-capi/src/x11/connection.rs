//! The program's connection to an X server, which it may close while we still hold surfaces on it.

use super::Visual;
use super::xlib::{Display, XErrorEvent, XVisualInfo, Xid, Xlib};
use crate::platform::{Table, contain};
use once_cell::race::OnceBox;
use std::ffi::{CStr, CString, c_int};
use std::sync::atomic::AtomicBool;
use std::sync::{Arc, RwLock};
use x11rb::connection::Connection as _;
use x11rb::protocol::xproto::{ConnectionExt, GetGeometryReply};
use x11rb::xcb_ffi::XCBConnection;

/// By the address of their `Display`.
static CONNECTIONS: Table<usize, Arc<Connection>> = Table::new();

pub struct Connection {
    display: usize,
    xlib: &'static Xlib,
    /// `None` once the display is closed.
    xcb: RwLock<Option<XCBConnection>>,
    /// The server's.
    name: CString,
    /// A forked child's own connection, which has nothing to do with the `Display`.
    is_reopened: bool,
    before_closing: OnceBox<fn(usize)>,
    /// For each screen, those that we can draw to. The default one comes first.
    pub visuals: Vec<Vec<Visual>>,
    pub default_screen: usize,
    /// The server cannot share memory with us, so there is no use in asking again.
    pub(super) refuses_segments: AtomicBool,
}

impl Connection {
    /// # Safety
    /// `display` is null or an open display.
    pub unsafe fn of(display: *mut Display) -> Option<Arc<Self>> {
        if display.is_null() {
            return None;
        }
        CONNECTIONS.get(display as usize).or_else(|| {
            let xlib = Xlib::get()?;
            // SAFETY: an open display has a name.
            let name = unsafe { CStr::from_ptr((xlib.XDisplayString)(display)) }.to_owned();
            // SAFETY: the display is open, and `closed` drops our use of its XCB connection before Xlib ends it.
            let (xcb, default_screen) = unsafe {
                let xcb = match xlib.XGetXCBConnection {
                    Some(shared) => XCBConnection::from_raw_xcb_connection(shared(display), false).ok()?,
                    None => XCBConnection::connect(Some(&name)).ok()?.0,
                };
                (xlib.XESetCloseDisplay)(display, *(xlib.XAddExtension)(display).as_ref()?, closed);
                (xcb, (xlib.XDefaultScreen)(display) as usize)
            };
            let connection = Self {
                display: display as usize,
                xlib,
                visuals: xcb
                    .setup()
                    .roots
                    .iter()
                    .map(|screen| Visual::of_screen(xcb.setup(), screen))
                    .collect(),
                xcb: RwLock::new(Some(xcb)),
                name,
                is_reopened: false,
                before_closing: OnceBox::new(),
                default_screen,
                refuses_segments: AtomicBool::new(false),
            };
            Some(CONNECTIONS.get_or_insert(display as usize, Arc::new(connection)))
        })
    }

    /// A new connection to the same server, for drawables only. It is closed if this one is, or if it fails.
    pub fn reopen(&self) -> Arc<Self> {
        let is_open = self.xcb.try_read().is_ok_and(|xcb| xcb.is_some());
        let xcb = is_open.then(|| XCBConnection::connect(Some(&self.name)).ok()).flatten();
        Arc::new(Self {
            xcb: RwLock::new(xcb.map(|(xcb, _)| xcb)),
            name: self.name.clone(),
            is_reopened: true,
            before_closing: OnceBox::new(),
            visuals: Vec::new(),
            refuses_segments: AtomicBool::new(false),
            ..*self
        })
    }

    /// The address of the `Display`.
    pub fn display(&self) -> usize {
        self.display
    }

    /// Has `XCloseDisplay` call `handler` with the display's address, while requests still work.
    pub fn before_closing(&self, handler: fn(usize)) {
        let _ = self.before_closing.set(Box::new(handler));
    }

    /// Runs `requests`, which must not call this again, unless the display is closed.
    pub fn with<T>(&self, requests: impl FnOnce(&XCBConnection) -> Option<T>) -> Option<T> {
        let xcb = self.xcb.read().ok()?;
        let xcb = xcb.as_ref()?;
        if self.is_reopened || self.xlib.XGetXCBConnection.is_some() {
            return requests(xcb);
        }
        // The connection is our own, so a round trip on each keeps our requests in order with the program's.
        // SAFETY: the display is open while we hold its connection.
        unsafe { (self.xlib.XSync)(self.display as _, 0) };
        let result = requests(xcb);
        let _ = xcb.get_input_focus().map(|cookie| cookie.reply());
        result
    }

    /// Returns once the server has carried out every request so far.
    pub fn sync(&self) {
        self.with(|xcb| xcb.get_input_focus().ok()?.reply().ok());
    }

    /// `None` if there is no such window or pixmap.
    pub fn geometry(&self, drawable: u32) -> Option<GetGeometryReply> {
        self.with(|xcb| xcb.get_geometry(drawable).ok()?.reply().ok())
    }

    pub fn is_window(&self, id: u32) -> bool {
        self.with(|xcb| xcb.get_window_attributes(id).ok()?.reply().ok()).is_some()
    }

    /// `None` if there is no such pixmap.
    pub fn pixmap_depth(&self, id: u32) -> Option<u8> {
        let geometry = self.geometry(id)?;
        (!self.is_window(id)).then_some(geometry.depth)
    }

    pub fn new_id(&self) -> Option<u32> {
        self.with(|xcb| xcb.generate_id().ok())
    }

    /// Xlib's description of a visual, for the program to `XFree`.
    pub fn visual_info(&self, screen: usize, visual: u32) -> *mut XVisualInfo {
        const BY_ID_AND_SCREEN: std::ffi::c_long = 0b11;
        let wanted = XVisualInfo { visualid: visual.into(), screen: screen as c_int, ..Default::default() };
        // SAFETY: the display is open inside `with`, and both pointers are to live locals.
        let find =
            || unsafe { (self.xlib.XGetVisualInfo)(self.display as _, BY_ID_AND_SCREEN, &wanted, &mut 0) };
        self.with(|_| Some(find())).unwrap_or_default()
    }

    /// Calls the program's error handler as if the server had refused a request. The handler may do anything,
    /// so no lock may be held.
    ///
    /// # Safety
    /// The display is open.
    pub unsafe fn report_error(&self, error_code: u8, [request_code, minor_code]: [u8; 2], resource: Xid) {
        let display = self.display as *mut Display;
        // SAFETY: the caller's promise.
        unsafe {
            // Toolkits trap errors by serial number, so the error needs a request of its own.
            (self.xlib.XNoOp)(display);
            let serial = (self.xlib.XNextRequest)(display) - 1;
            let mut event =
                XErrorEvent { kind: 0, display, resource, serial, error_code, request_code, minor_code };
            if let Some(handler) = self.xlib.error_handler() {
                handler(display, &mut event);
            }
        }
    }
}

extern "C" fn closed(display: *mut Display, _extension: *mut c_int) -> c_int {
    contain(|| {
        if let Some(connection) = CONNECTIONS.remove(display as usize) {
            if let Some(handler) = connection.before_closing.get() {
                handler(connection.display);
            }
            if let Ok(mut xcb) = connection.xcb.write() {
                *xcb = None;
            }
        }
    });
    0
}
