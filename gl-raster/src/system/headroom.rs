//! Asking whether memory could be had, before allocations that end the process if they fail.

/// Kept free for the small allocations around the large ones, such as the nodes of a table.
const HEADROOM: usize = 4 << 20;

pub fn has_room_for(bytes: usize) -> bool {
    // Never touched, so it costs address space and no pages.
    let mut probe = Vec::<u8>::new();
    let is_granted = probe.try_reserve_exact(HEADROOM.saturating_add(bytes)).is_ok();
    std::hint::black_box(probe);
    is_granted
}
