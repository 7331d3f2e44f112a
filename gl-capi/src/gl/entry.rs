//! What happens around every GL call: finding the context, containing panics, recording errors.

use super::debug::run_callback;
use crate::current::with_context;
use crate::platform::settings;
use gl_core::debug::print_once;
use gl_core::raster::system::StandardFloatMode;
use gl_core::{Context, GlError, GlResult};
use std::panic::{AssertUnwindSafe, catch_unwind};

/// A call that fails, or has no context, returns zero.
#[inline(always)]
pub fn enter<T: Default>(call: &'static str, body: impl FnOnce(&mut Context) -> GlResult<T>) -> T {
    let (mut body, mut result) = (Some(body), T::default());
    enter_shared(call, &mut |gl| body.take().map_or(Ok(()), |body| body(gl).map(|value| result = value)));
    result
}

/// For the window system's own work, which needs no context.
pub fn enter_if_current(call: &'static str, body: impl FnOnce(&mut Context) -> GlResult) {
    if with_context(|_| ()).is_some() {
        enter(call, body);
    }
}

/// One copy of this serves a thousand entry points.
#[inline(never)]
fn enter_shared(call: &'static str, body: &mut dyn FnMut(&mut Context) -> GlResult) {
    let (mode, mut is_listening) = (StandardFloatMode::enter(), false);
    let outcome = run(call, |gl| {
        let result = body(gl);
        is_listening = gl.debug.is_listening();
        if is_listening {
            // What there is to say of a primitive is said at its `glEnd`, not when a later call draws it.
            gl.draw_finished_primitives();
        }
        result
    });
    drop(mode);
    match outcome {
        Ok(()) if !is_listening => {}
        Err(false) => report_no_context(call),
        _ => run_callback(),
    }
}

/// For the vertex commands that only copy numbers, each of which gets its own copy of this.
#[inline(always)]
pub fn enter_without_arithmetic<T: Default>(
    call: &'static str,
    body: impl FnOnce(&mut Context) -> GlResult<T>,
) -> T {
    run(call, body).unwrap_or_else(|has_context| {
        if has_context {
            run_callback()
        } else {
            report_no_context(call)
        }
        T::default()
    })
}

/// On failure, says whether there was a context to record the error.
#[inline(always)]
fn run<T>(call: &'static str, body: impl FnOnce(&mut Context) -> GlResult<T>) -> Result<T, bool> {
    const PANICKED: GlError = GlError::invalid_operation("an internal fault in Tessera stopped this call");
    let result = with_context(|gl| {
        catch_unwind(AssertUnwindSafe(|| body(gl))).unwrap_or(Err(PANICKED)).map_err(|error| {
            gl.record_error(call, error);
            true
        })
    });
    result.unwrap_or(Err(false))
}

#[cold]
#[inline(never)]
fn report_no_context(call: &'static str) {
    if settings::diagnostics().prints {
        print_once(&format!(
            "error: {call} is ignored: this thread has no current context; make one current first"
        ));
    }
}

/// The body of every function that we export but do not implement.
#[inline]
pub fn missing<T: Default>(call: &'static str) -> T {
    report_missing(call);
    T::default()
}

#[cold]
#[inline(never)]
fn report_missing(call: &'static str) {
    enter(call, |_| -> GlResult {
        print_once(&format!("{call} is not implemented"));
        Err(GlError::invalid_operation("Tessera does not implement this function"))
    });
}
