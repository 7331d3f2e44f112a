#![no_main]

extern crate gl_capi;

// libFuzzer's panic hook aborts, so a panic is a finding even though the library would catch it.
libfuzzer_sys::fuzz_target!(|data: &[u8]| gl_fuzz::shaders::run(data));
