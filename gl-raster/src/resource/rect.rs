//! Rectangles of pixels.

/// The pixels with `left <= x < right` and `bottom <= y < top`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Rect {
    pub left: i32,
    pub bottom: i32,
    pub right: i32,
    pub top: i32,
}

impl Rect {
    pub const EVERYTHING: Self = Self { left: i32::MIN, bottom: i32::MIN, right: i32::MAX, top: i32::MAX };

    #[inline]
    pub fn new(x: i32, y: i32, width: i32, height: i32) -> Self {
        Self { left: x, bottom: y, right: x.saturating_add(width), top: y.saturating_add(height) }
    }

    #[inline]
    pub fn intersect(self, other: Self) -> Self {
        Self {
            left: self.left.max(other.left),
            bottom: self.bottom.max(other.bottom),
            right: self.right.min(other.right),
            top: self.top.min(other.top),
        }
    }

    /// The blocks of 4 by 4 pixels that it touches.
    #[inline]
    pub(crate) fn in_blocks(self) -> Self {
        Self {
            left: self.left >> 2,
            bottom: self.bottom >> 2,
            right: (self.right + 3) >> 2,
            top: (self.top + 3) >> 2,
        }
    }

    /// The same pixels, counted from the corner of `outer`, which contains them.
    #[inline]
    pub(crate) fn relative_to(self, outer: Self) -> Self {
        let (x, y) = (outer.left, outer.bottom);
        Self { left: self.left - x, bottom: self.bottom - y, right: self.right - x, top: self.top - y }
    }

    #[inline]
    pub fn is_empty(self) -> bool {
        self.left >= self.right || self.bottom >= self.top
    }

    #[inline]
    pub fn contains(self, other: Self) -> bool {
        self.intersect(other) == other
    }

    #[inline]
    pub fn width(self) -> u32 {
        self.right.saturating_sub(self.left).max(0) as u32
    }

    #[inline]
    pub fn height(self) -> u32 {
        self.top.saturating_sub(self.bottom).max(0) as u32
    }
}
