//! Keeps a little memory free.
//!
//! Large allocations are fallible, but the small ones around them, such as the nodes of a table, end the process if
//! they fail. So whatever a program can pile up says what it takes, and is refused while there is still room.

use super::{GlError, GlResult, require};
use gl_raster::system::has_room_for;
use std::cell::Cell;

/// The system is asked once for this much, so that small objects cost only an addition.
const CHECK_EVERY: usize = 512 << 10;
/// More than the bookkeeping of any one object, or any one command of a list.
const OVERHEAD: usize = 512;

thread_local! {
    static UNCHECKED: Cell<usize> = const { Cell::new(0) };
}

/// Comes before `bytes` are allocated in a way that cannot fail.
#[inline]
pub fn make_room(bytes: usize) -> GlResult {
    account(bytes, bytes)
}

/// Follows a fallible allocation of `bytes`, which must be given back if this fails.
#[inline]
pub fn keep_room(bytes: usize) -> GlResult {
    account(bytes, 0)
}

#[inline]
fn account(bytes: usize, yet_to_allocate: usize) -> GlResult {
    UNCHECKED.set(UNCHECKED.get().saturating_add(bytes).saturating_add(OVERHEAD));
    if UNCHECKED.get() >= CHECK_EVERY {
        require(has_room_for(yet_to_allocate), GlError::OUT_OF_MEMORY)?;
        UNCHECKED.set(0);
    }
    Ok(())
}
