//! Debug output and labels. Each pointer is as its GL call describes it.
#![allow(clippy::too_many_arguments, reason = "these are the commands' own arguments")]

use super::arguments::slice;
use crate::current::with_context;
use crate::platform::store;
use gl_core::base::require;
use gl_core::debug::{
    Filter, Kind, MAX_LABEL_LENGTH, MAX_MESSAGE_LENGTH, Message, ObjectKind, Severity, Source,
};
use gl_core::{Context, FromGl, GlError, GlResult};
use std::cell::Cell;
use std::ffi::{c_char, c_void};

thread_local! {
    static IN_CALLBACK: Cell<bool> = const { Cell::new(false) };
}

pub fn is_in_callback() -> bool {
    IN_CALLBACK.get()
}

/// Gives the callback the waiting messages. The context must not be borrowed.
///
/// What the callback's own calls report joins the same queue. Only one call's worth is delivered, and the rest
/// dropped, so that a callback which always raises an error comes to an end.
#[cold]
#[inline(never)]
pub fn run_callback() {
    type Function = unsafe extern "C" fn(u32, u32, u32, u32, i32, *const c_char, *const c_void);
    const ROUNDS: usize = 2;
    if IN_CALLBACK.replace(true) {
        return;
    }
    let waiting =
        || with_context(|gl| std::iter::from_fn(|| gl.debug.take_for_callback()).collect::<Vec<_>>());
    for (callback, mut message) in (0..ROUNDS).filter_map(|_| waiting()).flatten() {
        let length = message.text.len() as i32;
        message.text.push(0);
        let (source, kind, severity) =
            (message.source.to_gl(), message.kind.to_gl(), message.severity.to_gl());
        let [function, user_data] =
            [callback.function, callback.user_data].map(std::ptr::with_exposed_provenance::<c_void>);
        // SAFETY: the program gave this address, which is not null, as a `GLDEBUGPROC`.
        unsafe {
            let function = std::mem::transmute::<*const c_void, Function>(function);
            function(source, kind, message.id, severity, length, message.text.as_ptr().cast(), user_data);
        }
    }
    drop(waiting());
    IN_CALLBACK.set(false);
}

/// A negative `length` means a C string. The text must be shorter than `limit`.
unsafe fn read_text(text: *const c_char, length: i32, limit: usize, name: &'static str) -> GlResult<Vec<u8>> {
    let length = match usize::try_from(length) {
        Ok(length) => length,
        Err(_) if text.is_null() => 1,
        // SAFETY: the call gives a C string.
        Err(_) => unsafe { libc::strnlen(text, limit) },
    };
    let rule = match limit {
        MAX_LABEL_LENGTH => "must be less than GL_MAX_LABEL_LENGTH",
        _ => "must be less than GL_MAX_DEBUG_MESSAGE_LENGTH",
    };
    require(length < limit, GlError::invalid_value("length", length as f64, rule))?;
    // SAFETY: the call gives `length` characters.
    Ok(unsafe { slice(text.cast(), length, name) }?.to_vec())
}

/// `room` has space for `text` and a terminator.
unsafe fn write_text(room: *mut c_char, text: &[u8]) {
    // SAFETY: the caller's promise.
    unsafe {
        room.copy_from_nonoverlapping(text.as_ptr().cast(), text.len());
        room.add(text.len()).write(0);
    }
}

pub unsafe fn message_control(
    gl: &mut Context,
    source: Filter<Source>,
    kind: Filter<Kind>,
    severity: Filter<Severity>,
    count: usize,
    ids: *const u32,
    enabled: bool,
) -> GlResult {
    // SAFETY: the call gives `count` ids.
    gl.debug_message_control((source, kind, severity), unsafe { slice(ids, count, "ids") }?, enabled)
}

pub unsafe fn message_insert(
    gl: &mut Context,
    source: Source,
    kind: Kind,
    id: u32,
    severity: Severity,
    length: i32,
    text: *const c_char,
) -> GlResult {
    // SAFETY: the call's own text.
    let text = unsafe { read_text(text, length, MAX_MESSAGE_LENGTH, "buf") }?;
    gl.debug_message_insert(Message { source, kind, id, severity, text })
}

pub unsafe fn push_group(
    gl: &mut Context,
    source: Source,
    id: u32,
    length: i32,
    text: *const c_char,
) -> GlResult {
    // SAFETY: the call's own text.
    gl.push_debug_group(source, id, unsafe { read_text(text, length, MAX_MESSAGE_LENGTH, "message") }?)
}

pub unsafe fn get_message_log(
    gl: &mut Context,
    count: u32,
    size: i32,
    sources: *mut u32,
    kinds: *mut u32,
    ids: *mut u32,
    severities: *mut u32,
    lengths: *mut i32,
    texts: *mut c_char,
) -> GlResult<u32> {
    let size = if texts.is_null() { usize::MAX } else { usize::from_gl(size, "bufSize")? };
    let mut used = 0;
    for index in 0..count {
        let Some(Message { source, kind, id, severity, text }) = gl.debug.take_logged(size - used) else {
            return Ok(index);
        };
        let arrays = [sources, kinds, ids, severities, lengths.cast()];
        let values = [source.to_gl(), kind.to_gl(), id, severity.to_gl(), text.len() as u32 + 1];
        // SAFETY: each array that is given has room for `count` values, and the text was found to fit.
        unsafe {
            for (array, value) in arrays.into_iter().zip(values).filter(|(array, _)| !array.is_null()) {
                store(array.add(index as usize), value);
            }
            if !texts.is_null() {
                write_text(texts.add(used), &text);
            }
        }
        used += text.len() + 1;
    }
    Ok(count)
}

/// # Safety
/// As for [`read_text`]. A null pointer is the empty label.
unsafe fn read_label(text: *const c_char, length: i32) -> GlResult<Vec<u8>> {
    let length = if text.is_null() { 0 } else { length };
    // SAFETY: the caller's promise.
    unsafe { read_text(text, length, MAX_LABEL_LENGTH, "label") }
}

/// # Safety
/// `length` is null or has room for a number, and `room` is null or has `size` characters.
unsafe fn write_label(label: &[u8], size: usize, length: *mut i32, room: *mut c_char) {
    // With nowhere to put the label, the program is asking how long it is.
    let has_room = !room.is_null() && size > 0;
    let text = if has_room { &label[..label.len().min(size - 1)] } else { label };
    // SAFETY: the caller's promise.
    unsafe {
        store(length, text.len() as i32);
        if has_room {
            write_text(room, text);
        }
    }
}

pub unsafe fn object_label(
    gl: &mut Context,
    kind: ObjectKind,
    name: u32,
    length: i32,
    text: *const c_char,
) -> GlResult {
    // SAFETY: the call's own text.
    let text = unsafe { read_label(text, length) }?;
    gl.with_label(kind, name, &mut |label| label.clone_from(&text))
}

pub unsafe fn get_object_label(
    gl: &mut Context,
    kind: ObjectKind,
    name: u32,
    size: usize,
    length: *mut i32,
    room: *mut c_char,
) -> GlResult {
    // SAFETY: the call gives room for one length and `size` characters.
    gl.with_label(kind, name, &mut |label| unsafe { write_label(label, size, length, room) })
}

pub unsafe fn pointer_label(gl: &mut Context, sync: usize, length: i32, text: *const c_char) -> GlResult {
    // SAFETY: the call's own text.
    let text = unsafe { read_label(text, length) }?;
    gl.with_sync_label(sync, &mut |label| label.clone_from(&text))
}

pub unsafe fn get_pointer_label(
    gl: &mut Context,
    sync: usize,
    size: usize,
    length: *mut i32,
    room: *mut c_char,
) -> GlResult {
    // SAFETY: the call gives room for one length and `size` characters.
    gl.with_sync_label(sync, &mut |label| unsafe { write_label(label, size, length, room) })
}
