//! Clocks that advance by frames, for `tessera run --clock`.
//!
//! This is preloaded in front of the C library. Time stands still until `libGL` says that a frame has ended, and then
//! moves on by one period of the rate in `TESSERA_CLOCK`. Sleeps and timeouts take their real time. [`pacing`] keeps a
//! program that waits for the clock from waiting for ever.
//!
//! Any of it may run in a signal handler or in the allocator's start-up, so it takes no lock and no memory.

pub mod pacing;

// A test program keeps its own clocks.
#[cfg(not(test))]
mod clocks;
#[cfg(not(test))]
mod system;
#[cfg(not(test))]
mod timeline;
#[cfg(not(test))]
mod waits;
