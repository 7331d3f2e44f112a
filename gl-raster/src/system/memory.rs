//! Allocations that may fail.

/// The system refused an allocation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct OutOfMemory;

impl From<std::collections::TryReserveError> for OutOfMemory {
    fn from(_: std::collections::TryReserveError) -> Self {
        Self
    }
}

/// Made in place, as some are too large for a small stack.
pub fn zeroed<T: bytemuck::Zeroable>() -> Result<Box<T>, OutOfMemory> {
    bytemuck::try_zeroed_box().map_err(|()| OutOfMemory)
}

/// Lengthens `items` with zeros to at least `length`. It never shrinks, so that reuse costs no clearing.
pub fn grow<T: bytemuck::Zeroable + Clone>(items: &mut Vec<T>, length: usize) -> Result<(), OutOfMemory> {
    grow_with(items, length, T::zeroed)
}

/// The same with what `make` gives.
pub fn grow_with<T>(items: &mut Vec<T>, length: usize, make: impl FnMut() -> T) -> Result<(), OutOfMemory> {
    if length > items.len() {
        items.try_reserve(length - items.len())?;
        items.resize_with(length, make);
    }
    Ok(())
}
