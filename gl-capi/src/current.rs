//! The calling thread's current context.

use crate::gl::debug::is_in_callback;
use crate::gl::entry::enter_if_current;
use crate::platform::{ContextHandle, contain, frames, settings};
use gl_core::Context;
use gl_core::surface::Surface;
use std::cell::Cell;
use std::ffi::c_void;
use std::ptr::null_mut;
use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering};

thread_local! {
    /// Null while there is none, and while a call has borrowed it.
    static CONTEXT: Cell<*mut Context> = const { Cell::new(null_mut()) };
    /// From `Box::into_raw`, or null. It has no destructor, which `exit` would run before the program's own
    /// exit handlers have made their last GL calls.
    static BINDING: Cell<*mut Binding> = const { Cell::new(null_mut()) };
    static ENDING: Cell<bool> = const { Cell::new(false) };
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Api {
    #[default]
    Glx,
    Egl,
    OsMesa,
}

/// The handles by which the program knows what is current.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Names {
    pub api: Api,
    pub display: usize,
    pub context: usize,
    pub draw: usize,
    pub read: usize,
}

/// It keeps the context and the surfaces alive, whoever destroys their handles.
pub struct Binding {
    pub names: Names,
    pub context: Arc<ContextHandle>,
    /// The draw and the read surface.
    pub surfaces: Option<[Arc<Surface>; 2]>,
    /// Lives as long as the binding, so a weak reference tells other threads whether that still stands.
    pub holder: Arc<Holder>,
}

/// The thread that has a binding.
#[derive(PartialEq, Eq)]
pub struct Holder(libc::pthread_t);

impl Binding {
    pub fn new(names: Names, context: Arc<ContextHandle>, surfaces: Option<[Arc<Surface>; 2]>) -> Self {
        // SAFETY: the call has no precondition.
        let thread = unsafe { libc::pthread_self() };
        Self { names, context, surfaces, holder: Arc::new(Holder(thread)) }
    }
}

/// The context is current on another thread, or this thread is inside a GL call.
pub struct Busy;

/// Runs `action`, which must not unwind, on the current context if there is one.
#[inline(always)]
pub fn with_context<T>(action: impl FnOnce(&mut Context) -> T) -> Option<T> {
    // `action` stays outside `LocalKey::with`, which is not inlined when its closure is large.
    // SAFETY: this thread owns its current context, and taking the pointer keeps the borrow unique.
    let context = unsafe { CONTEXT.replace(null_mut()).as_mut() }?;
    let result = action(context);
    CONTEXT.set(context);
    Some(result)
}

/// What `api` has made current on this thread: all zero if nothing.
pub fn names(api: Api) -> Names {
    inspect(|binding| binding.names).filter(|names| names.api == api).unwrap_or_default()
}

pub fn context() -> Option<Arc<ContextHandle>> {
    inspect(|binding| binding.context.clone())
}

pub fn draw_surface() -> Option<Arc<Surface>> {
    inspect(|binding| binding.surfaces.as_ref().map(|[draw, _]| draw.clone())).flatten()
}

/// The thread or the process is ending, so memory that the program lent us may be gone.
pub fn is_ending() -> bool {
    ENDING.get()
}

pub fn flush() {
    enter_if_current("glFlush", Context::flush);
}

pub fn finish() {
    enter_if_current("glFinish", Context::finish);
}

/// Lets later GL calls see what the window system has drawn to the current surface.
pub fn wait_for_native_drawing() {
    flush();
    if let Some(surface) = draw_surface() {
        let mut buffers = surface.lock();
        buffers.finish();
        // Without memory for the front buffer there is nothing to keep in step; the next draw reports it.
        let _ = buffers.reload_front();
    }
}

/// Swaps a surface whose drawing has been flushed.
pub fn swap(surface: &Surface) {
    let swapped = surface.lock().swap();
    enter_if_current("SwapBuffers", |gl| {
        if surface.config().double_buffered {
            gl.restart_overdraw();
        }
        Ok(swapped?)
    });
}

/// Fails while this thread is inside a GL call or its callback.
pub fn check_idle() -> Result<(), Busy> {
    let is_borrowed = !BINDING.get().is_null() && CONTEXT.get().is_null();
    if is_in_callback() || is_borrowed { Err(Busy) } else { Ok(()) }
}

/// Flushes the current context and puts `next` in its place. On failure nothing changes.
pub fn make_current(next: Option<Binding>) -> Result<(), Busy> {
    check_idle()?;
    let stays = |next: &Binding| inspect(|now| Arc::ptr_eq(&now.context, &next.context)) == Some(true);
    let keeps_context = next.as_ref().is_some_and(stays);
    let gl = match &next {
        Some(_) if keeps_context => CONTEXT.get(),
        Some(next) => next.context.claim().ok_or(Busy)?,
        None => null_mut(),
    };
    flush();
    let addresses =
        |binding: &Binding| binding.surfaces.as_ref().map(|both| both.each_ref().map(Arc::as_ptr));
    let unchanged = keeps_context && inspect(addresses) == next.as_ref().map(addresses);
    if !keeps_context {
        bind_surfaces(None);
    }
    let surfaces = next.as_ref().and_then(|next| next.surfaces.clone());
    let next = next.map_or(null_mut(), |next| Box::into_raw(Box::new(next)));
    let previous = BINDING.replace(next);
    CONTEXT.set(gl);
    release_when_the_thread_ends();
    frames::context_bound();
    if !unchanged {
        bind_surfaces(surfaces);
    }
    if !previous.is_null() {
        // SAFETY: it came from `Box::into_raw` above, and has just left its only slot.
        let previous = unsafe { Box::from_raw(previous) };
        if !keeps_context {
            // SAFETY: this thread had claimed it, and `CONTEXT` no longer points at it.
            unsafe { previous.context.release() };
        }
    }
    Ok(())
}

/// `look` must not change what is current.
fn inspect<T>(look: impl FnOnce(&Binding) -> T) -> Option<T> {
    // SAFETY: only this thread's `make_current` frees the binding.
    unsafe { BINDING.get().as_ref() }.map(look)
}

fn bind_surfaces(surfaces: Option<[Arc<Surface>; 2]>) {
    enter_if_current("MakeCurrent", |gl| {
        let Some([draw, read]) = surfaces else { return gl.bind_surfaces(None, None) };
        let size = draw.fresh_size();
        if !Arc::ptr_eq(&draw, &read) {
            read.lock().follow_drawable();
        }

        gl.bind_surfaces(Some(draw), Some(read))?;
        // An OSMesa surface has no size until its memory is bound.
        if size != [0; 2] {
            gl.set_initial_viewport(size);
        }
        Ok(())
    });
}

fn release_when_the_thread_ends() {
    extern "C" fn at_thread_end(_: *mut c_void) {
        ENDING.set(true);
        contain(|| drop(make_current(None)));
    }
    /// A program that draws off screen and exits may never have flushed its picture.
    extern "C" fn at_exit() {
        ENDING.set(true);
        flush();
    }
    const NO_KEY: u32 = u32::MAX;
    static KEY: AtomicU32 = AtomicU32::new(NO_KEY);
    if ENDING.get() {
        return;
    }
    // SAFETY: the handlers are never unloaded, and a key is used only after it has been created.
    unsafe {
        let mut key = NO_KEY;
        if KEY.load(Ordering::Acquire) == NO_KEY
            && libc::pthread_key_create(&mut key, Some(at_thread_end)) == 0
        {
            if KEY.compare_exchange(NO_KEY, key, Ordering::AcqRel, Ordering::Acquire).is_err() {
                libc::pthread_key_delete(key);
            } else if settings::diagnostics().wants_last_flush() {
                libc::atexit(at_exit);
            }
        }
        key = KEY.load(Ordering::Acquire);
        if key != NO_KEY {
            libc::pthread_setspecific(key, BINDING.get().cast());
        }
    }
}
