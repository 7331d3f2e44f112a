//! `libGL.so.1`. Every export is defined in `gl-capi`; this crate links them into one shared library.
#![allow(non_snake_case, reason = "the crate's name is the library's file name")]

use gl_capi as _;
