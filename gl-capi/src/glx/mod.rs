//! GLX 1.4, wholly in the client: the server needs no GLX extension. Sections are those of its specification.

mod choose;
mod configs;
mod contexts;
mod display;
mod drawables;
mod error;
mod font;
mod queries;
mod renderer;
mod swap;

#[allow(unused, non_upper_case_globals, reason = "generated")]
mod consts {
    include!(concat!(env!("OUT_DIR"), "/glx_consts.rs"));
}

include!(concat!(env!("OUT_DIR"), "/glx.rs"));
