//! The C ABI. It turns pointers into slices and numbers into enums, and holds no GL logic.

mod current;
mod gl;
