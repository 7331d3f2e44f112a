//! What happens around every GL call: finding the context, containing panics, recording errors.

use crate::current::with_context;
use gl_core::raster::system::StandardFloatMode;
use gl_core::{Context, GlError, GlResult};
use std::io::Write;
use std::panic::{AssertUnwindSafe, catch_unwind};

/// A call that fails, or has no context, returns zero.
#[inline(always)]
pub fn enter<T: Default>(call: &'static str, body: impl FnOnce(&mut Context) -> GlResult<T>) -> T {
    let (mut body, mut result) = (Some(body), T::default());
    enter_shared(call, &mut |gl| body.take().map_or(Ok(()), |body| body(gl).map(|value| result = value)));
    result
}

/// One copy of this serves a thousand entry points.
#[inline(never)]
fn enter_shared(call: &'static str, body: &mut dyn FnMut(&mut Context) -> GlResult) {
    let _mode = StandardFloatMode::enter();
    enter_without_arithmetic(call, body);
}

/// For the vertex commands that only copy numbers, each of which gets its own copy of this.
#[inline(always)]
pub fn enter_without_arithmetic<T: Default>(
    call: &'static str,
    body: impl FnOnce(&mut Context) -> GlResult<T>,
) -> T {
    const PANICKED: GlError = GlError::invalid_operation("an internal fault in Tessera stopped this call");
    let result = with_context(|gl| {
        catch_unwind(AssertUnwindSafe(|| body(gl))).unwrap_or(Err(PANICKED)).unwrap_or_else(|error| {
            gl.record_error(call, error);
            T::default()
        })
    });
    result.unwrap_or_default()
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
    static REPORTED: parking_lot::Mutex<Vec<&str>> = parking_lot::Mutex::new(Vec::new());
    enter(call, |_| -> GlResult {
        // `try_lock`, because a forked child may find it held for ever.
        if let Some(mut reported) = REPORTED.try_lock().filter(|reported| !reported.contains(&call)) {
            reported.push(call);
            let _ = writeln!(std::io::stderr(), "tessera: {call} is not implemented");
        }
        Err(GlError::invalid_operation("Tessera does not implement this function"))
    });
}
