//! The buffers of a window, a pbuffer or a pixmap.
