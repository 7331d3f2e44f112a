//! Which OpenGL a program gets.

mod version;

pub use version::Version;
