//! The library's end of `tessera run --clock`. The clocks themselves are in `gl-clock`.

pub struct Clock(extern "C" fn());

impl Clock {
    /// `None` unless the launcher has preloaded it.
    pub fn find() -> Option<Self> {
        std::env::var_os("TESSERA_CLOCK")?;
        // SAFETY: the name ends in a zero byte. The function has this type, and a preload is never unloaded.
        unsafe {
            let address = libc::dlsym(libc::RTLD_DEFAULT, c"tessera_clock_end_frame".as_ptr());
            std::mem::transmute::<*mut libc::c_void, Option<extern "C" fn()>>(address).map(Self)
        }
    }

    pub fn end_frame(&self) {
        (self.0)();
    }
}
