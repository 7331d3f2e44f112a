//! Calls GL by name. Every argument travels as a double, which holds any enum, size or address exactly.

use std::collections::BTreeMap;
use std::ffi::{CString, c_char};
use std::sync::LazyLock;

/// The name and the C type of each parameter.
pub type Parameters = &'static [(&'static str, &'static str)];
type Caller = unsafe fn(usize, &[f64]) -> f64;
type Row = (&'static str, Parameters, Caller);

#[allow(warnings, clippy::all, clippy::undocumented_unsafe_blocks, reason = "generated")]
pub mod registry {
    include!(concat!(env!("OUT_DIR"), "/registry.rs"));
}

unsafe extern "C" {
    fn OSMesaGetProcAddress(name: *const c_char) -> usize;
}

pub struct Command {
    pub name: &'static str,
    pub parameters: Parameters,
    caller: Caller,
    address: usize,
}

/// Those that the library implements.
pub static COMMANDS: LazyLock<BTreeMap<&str, Command>> = LazyLock::new(|| {
    let find = |&(name, parameters, caller): &Row| {
        // SAFETY: it takes a C string.
        let address = unsafe { OSMesaGetProcAddress(CString::new(name).ok()?.as_ptr()) };
        (address != 0).then_some((name, Command { name, parameters, caller, address }))
    };
    registry::TABLE.iter().filter_map(find).collect()
});

impl Command {
    /// # Safety
    /// Each pointer among `arguments` has the memory that the call describes.
    pub unsafe fn call(&self, arguments: &[f64]) -> f64 {
        assert_eq!(arguments.len(), self.parameters.len(), "{}", self.name);
        static TRACES: LazyLock<bool> = LazyLock::new(|| std::env::var_os("FUZZ_TRACE").is_some());
        if *TRACES {
            eprintln!("{}{arguments:?}", self.name);
        }
        // SAFETY: the caller was generated for this command's signature, and the caller's promise.
        unsafe { (self.caller)(self.address, arguments) }
    }
}

/// `gl!(glEnable(GL_FOG))`. The pointers must be as [`Command::call`] asks, which is the whole job of this crate.
macro_rules! gl {
    ($name:ident($($argument:expr),* $(,)?)) => {{
        let arguments = [$($argument as f64),*];
        // SAFETY: addresses come from `memory`, which sizes them for the calls that take them.
        unsafe { $crate::api::COMMANDS[stringify!($name)].call(&arguments) }
    }};
}
