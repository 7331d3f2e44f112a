//! OSMesa: drawing into the program's memory, which is brought up to date by `glFlush` and `glFinish`.

mod buffer;
mod context;
mod depth;

use crate::current::{self, Api, Binding, Names};
use crate::platform::ContextRequest;
use crate::platform::attributes::Attributes;
use crate::platform::{MAX_SIZE, contain, refusal, store};
use buffer::UserBuffer;
use context::{CONTEXTS, OsMesaContext};
use gl_core::GlError;
use gl_core::consts::GL_RGBA;
use gl_core::fragment::{ClampedColors, Clamping};
use std::ffi::{c_char, c_void};

include!(concat!(env!("OUT_DIR"), "/osmesa.rs"));

const ROW_LENGTH: i32 = 0x10;
const Y_UP: i32 = 0x11;
const WIDTH: i32 = 0x20;
const HEIGHT: i32 = 0x21;
const FORMAT: i32 = 0x22;
const TYPE: i32 = 0x23;
const MAX_WIDTH: i32 = 0x24;
const MAX_HEIGHT: i32 = 0x25;
const DEPTH_BITS: i32 = 0x30;
const STENCIL_BITS: i32 = 0x31;
const ACCUM_BITS: i32 = 0x32;
const PROFILE: i32 = 0x33;
const CORE_PROFILE: i32 = 0x34;
const COMPAT_PROFILE: i32 = 0x35;
const MAJOR_VERSION: i32 = 0x36;
const MINOR_VERSION: i32 = 0x37;

fn raise(call: &'static str, error: GlError) {
    crate::gl::entry::enter::<()>(call, |_| Err(error));
}

fn make_current(handle: usize, address: usize, component_type: u32, size: [i32; 2]) -> Option<()> {
    if handle == 0 && address == 0 {
        return if OSMesaGetCurrentContext() == 0 { Some(()) } else { current::make_current(None).ok() };
    }
    let context = CONTEXTS
        .get(handle)
        .filter(|_| address != 0 && size.iter().all(|side| (1..=MAX_SIZE).contains(side)))?;
    let size = size.map(i32::cast_unsigned);
    let buffer = UserBuffer { address, component_type, size, ..context.buffer()? };
    buffer::layout(buffer.format, component_type)?;
    if OSMesaGetCurrentContext() == handle {
        current::check_idle().ok()?;
    } else {
        let names = Names { api: Api::OsMesa, context: handle, ..Names::default() };
        let surfaces = Some([context.surface(), context.surface()]);
        current::make_current(Some(Binding::new(names, context.gl.clone(), surfaces))).ok()?;
    }
    context.bind(buffer)?;
    current::with_context(|gl| gl.set_initial_viewport(size))
}

#[unsafe(no_mangle)]
pub extern "C" fn OSMesaCreateContext(format: u32, share: usize) -> usize {
    OSMesaCreateContextExt(format, 24, 8, 0, share)
}

#[unsafe(no_mangle)]
pub extern "C" fn OSMesaCreateContextExt(
    format: u32,
    depth_bits: i32,
    stencil_bits: i32,
    accum_bits: i32,
    share: usize,
) -> usize {
    let bits = [depth_bits, stencil_bits, accum_bits];
    contain(|| OsMesaContext::create(format, bits, ContextRequest::default(), share)).unwrap_or(0)
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn OSMesaCreateContextAttribs(list: *const i32, share: usize) -> usize {
    // SAFETY: the caller's list.
    let wanted = unsafe { Attributes::read(list, 0) };
    let value = |name, default| wanted.get(name).unwrap_or(default);
    let [depth, stencil, accum] = [DEPTH_BITS, STENCIL_BITS, ACCUM_BITS].map(|name| value(name, 0));
    let is_known = |name| matches!(name, FORMAT | DEPTH_BITS..=PROFILE | MAJOR_VERSION | MINOR_VERSION);
    if !wanted.has_only(is_known) || depth.min(stencil).min(accum) < 0 {
        return 0;
    }
    if refusal::check_version(value(MAJOR_VERSION, 1), value(MINOR_VERSION, 0)).is_err() {
        return 0;
    }
    let is_core = match value(PROFILE, COMPAT_PROFILE) {
        COMPAT_PROFILE => false,
        CORE_PROFILE if gl_core::api::Version::highest() >= gl_core::api::Version::new(3, 2) => true,
        _ => {
            refusal::explain_lack(format_args!("a core profile"));
            return 0;
        }
    };
    let format = value(FORMAT, GL_RGBA as i32) as u32;
    let request = ContextRequest { is_core, ..ContextRequest::default() };
    contain(|| OsMesaContext::create(format, [depth, stencil, accum], request, share)).unwrap_or(0)
}

#[unsafe(no_mangle)]
pub extern "C" fn OSMesaDestroyContext(context: usize) {
    contain(|| {
        // Programs often free their memory first, so nothing more may be written to it.
        CONTEXTS.remove(context)?.with_drawable(|drawable| drawable.buffer.address = 0);
        (OSMesaGetCurrentContext() == context).then(|| current::make_current(None).ok())
    });
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn OSMesaMakeCurrent(
    context: usize,
    buffer: *mut c_void,
    component_type: u32,
    width: i32,
    height: i32,
) -> u8 {
    contain(|| make_current(context, buffer as usize, component_type, [width, height])).is_some().into()
}

#[unsafe(no_mangle)]
pub extern "C" fn OSMesaGetCurrentContext() -> usize {
    current::names(Api::OsMesa).context
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn OSMesaPixelStore(name: i32, value: i32) {
    const CALL: &str = "OSMesaPixelStore";
    match name {
        ROW_LENGTH if value < 0 => {
            raise(CALL, GlError::invalid_value("value", value, "must not be negative"))
        }
        ROW_LENGTH | Y_UP => drop(contain(|| {
            OsMesaContext::current()?.with_drawable(|drawable| match name {
                ROW_LENGTH => drawable.buffer.row_length = value as u32,
                _ => drawable.buffer.y_up = value != 0,
            })
        })),
        _ => raise(
            CALL,
            GlError::invalid_enum("pname", name as u32, "must be OSMESA_ROW_LENGTH or OSMESA_Y_UP"),
        ),
    }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn OSMesaGetIntegerv(name: i32, value: *mut i32) {
    let buffer = contain(|| OsMesaContext::current()?.buffer());
    let found = match name {
        MAX_WIDTH | MAX_HEIGHT => Some(MAX_SIZE as u32),
        WIDTH | HEIGHT => buffer.map(|buffer| buffer.size[usize::from(name == HEIGHT)]),
        FORMAT => buffer.map(|buffer| buffer.format),
        TYPE => buffer.map(|buffer| buffer.component_type),
        ROW_LENGTH => buffer.map(|buffer| buffer.row_length),
        Y_UP => buffer.map(|buffer| buffer.y_up.into()),
        _ => {
            return raise(
                "OSMesaGetIntegerv",
                GlError::invalid_enum("pname", name as u32, "is not an OSMesa variable"),
            );
        }
    };
    // SAFETY: the caller's pointer.
    unsafe { store(value, found.unwrap_or(0) as i32) };
}

/// Answers one of the two buffer queries with the address and a detail that `describe` gives.
///
/// # Safety
/// Each pointer is null or may be written.
unsafe fn describe_buffer(
    handle: usize,
    numbers: [*mut i32; 3],
    address: *mut *mut c_void,
    describe: impl FnOnce(&OsMesaContext) -> Option<(usize, usize)>,
) -> u8 {
    let found = contain(|| {
        let context = CONTEXTS.get(handle)?;
        let (address, detail) = describe(&context).filter(|found| found.0 != 0)?;
        let [width, height] = context.surface().size();
        Some((address, [width as i32, height as i32, detail as i32]))
    });
    let (found_address, values) = found.unwrap_or_default();
    // SAFETY: the caller's promise.
    unsafe {
        store(address, found_address as *mut c_void);
        numbers.into_iter().zip(values).for_each(|(pointer, value)| store(pointer, value));
    }
    found.is_some().into()
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn OSMesaGetColorBuffer(
    context: usize,
    width: *mut i32,
    height: *mut i32,
    format: *mut i32,
    buffer: *mut *mut c_void,
) -> u8 {
    let describe =
        |context: &OsMesaContext| context.buffer().map(|buffer| (buffer.address, buffer.format as usize));
    // SAFETY: the caller's pointers.
    unsafe { describe_buffer(context, [width, height, format], buffer, describe) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn OSMesaGetDepthBuffer(
    context: usize,
    width: *mut i32,
    height: *mut i32,
    value_bytes: *mut i32,
    buffer: *mut *mut c_void,
) -> u8 {
    // SAFETY: the caller's pointers.
    unsafe { describe_buffer(context, [width, height, value_bytes], buffer, OsMesaContext::depth_buffer) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn OSMesaGetProcAddress(name: *const c_char) -> *const c_void {
    // SAFETY: the caller's string.
    unsafe { crate::proc_address(name) }
}

/// Whether fragments' colours are clamped even in a float buffer.
#[unsafe(no_mangle)]
pub extern "C" fn OSMesaColorClamp(enable: u8) {
    let clamping = if enable == 0 { Clamping::FixedOnly } else { Clamping::Always };
    crate::gl::entry::enter("OSMesaColorClamp", |gl| {
        gl.direct(|gl| gl.clamp_color(ClampedColors::Fragment, clamping))
    });
}

/// A request for one of Gallium's filters, which the API lets an implementation ignore.
#[unsafe(no_mangle)]
pub extern "C" fn OSMesaPostprocess(_context: usize, _filter: *const c_char, _value: u32) {}
