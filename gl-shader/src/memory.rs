//! Stops the compiler before memory runs out.
//!
//! Its allocations are too many to be fallible. So each step claims the most that its tokens or operations can cost
//! in all the steps after it, and the system is asked for that much whenever the claims have doubled.

use gl_raster::system::has_room_for;
use std::cell::Cell;

pub const OUT_OF_MEMORY: &str = "there is not enough memory";

/// For each byte of source: its copy, and its line and column.
pub const PER_SOURCE_BYTE: usize = 32;
/// For each token: itself, its copies in the preprocessor, and its part of the tree.
pub const PER_TOKEN: usize = 256;
/// For each scalar of a constant expression: its node while it is computed, and its value.
pub const PER_FOLDED_SCALAR: usize = 128;
/// For each scalar of a uniform: its value and its location.
pub const PER_UNIFORM_SCALAR: usize = 32;
/// For each scalar operation: its node, its step, its instruction and the tables that find them.
pub const PER_OPERATION: usize = 384;

#[derive(Clone, Copy)]
struct Ledger {
    claimed: usize,
    granted: usize,
}

thread_local! {
    static LEDGER: Cell<Ledger> = const { Cell::new(Ledger { claimed: 0, granted: 0 }) };
}

/// Comes before each compilation and each link.
pub fn start() {
    LEDGER.set(Ledger { claimed: 0, granted: 0 });
}

pub fn claimed() -> usize {
    LEDGER.get().claimed
}

/// The error is a cause for the log.
pub fn claim(bytes: usize) -> Result<(), String> {
    /// Small shaders ask the system only once.
    const LEAST_GRANT: usize = 1 << 20;
    let mut ledger = LEDGER.get();
    ledger.claimed += bytes;
    if ledger.claimed > ledger.granted {
        ledger.granted = LEAST_GRANT.max(2 * ledger.claimed);
        if !has_room_for(ledger.granted) {
            return Err(OUT_OF_MEMORY.to_owned());
        }
    }
    LEDGER.set(ledger);
    Ok(())
}
