//! `tessera info`: asks the library itself, through a context that needs no display.

use crate::Result;
use crate::library::Library;
use crate::scratch::Scratch;
use std::ffi::{CStr, CString, c_char, c_void};
use std::io::Write;
use std::os::unix::ffi::OsStrExt;

const GL_UNSIGNED_BYTE: u32 = 0x1401;
const GL_RGBA: u32 = 0x1908;
const GL_RENDERER: u32 = 0x1f01;
const GL_VERSION: u32 = 0x1f02;
const GL_EXTENSIONS: u32 = 0x1f03;

/// # Safety
/// `library` is open, and `F` is the type of its function `name`.
unsafe fn function<F>(library: *mut c_void, name: &CStr) -> Result<F> {
    // SAFETY: the caller's promise.
    let address = unsafe { libc::dlsym(library, name.as_ptr()) };
    if address.is_null() {
        return Err(format!("the library lacks {name:?}: install Tessera again").into());
    }
    // SAFETY: the caller's promise.
    Ok(unsafe { std::mem::transmute_copy(&address) })
}

/// # Safety
/// `pointer` is null or a C string.
unsafe fn text(pointer: *const c_char) -> String {
    if pointer.is_null() {
        return String::new();
    }
    // SAFETY: the caller's promise.
    unsafe { CStr::from_ptr(pointer) }.to_string_lossy().into()
}

pub fn print() -> Result {
    let scratch = Scratch::new()?;
    let file = Library::find(scratch.path())?.file();
    let path = CString::new(file.as_os_str().as_bytes()).unwrap_or_default();
    let mut pixel = [0_u8; 4];
    // SAFETY: the signatures are those of our headers, and the context is destroyed while its pixel lives.
    let (version, simd, threads, shaders, [renderer, gl_version, extensions]) = unsafe {
        let library = libc::dlopen(path.as_ptr(), libc::RTLD_NOW);
        if library.is_null() {
            return Err(format!("cannot load the library: {}", text(libc::dlerror())).into());
        }
        let create: extern "C" fn(u32, usize) -> usize = function(library, c"OSMesaCreateContext")?;
        let bind: extern "C" fn(usize, *mut u8, u32, i32, i32) -> u8 =
            function(library, c"OSMesaMakeCurrent")?;
        let destroy: extern "C" fn(usize) = function(library, c"OSMesaDestroyContext")?;
        let get_string: extern "C" fn(u32) -> *const c_char = function(library, c"glGetString")?;
        let version: extern "C" fn() -> *const c_char = function(library, c"tessera_version")?;
        let simd: extern "C" fn() -> *const c_char = function(library, c"tessera_simd_level")?;
        let threads: extern "C" fn() -> u32 = function(library, c"tessera_thread_count")?;
        let reason_to_interpret: extern "C" fn() -> *const c_char =
            function(library, c"tessera_reason_to_interpret")?;
        let reason = reason_to_interpret();
        let shaders = if reason.is_null() {
            "machine code".to_owned()
        } else {
            format!("interpreted ({})", text(reason))
        };
        let context = create(GL_RGBA, 0);
        bind(context, pixel.as_mut_ptr(), GL_UNSIGNED_BYTE, 1, 1);
        let strings = [GL_RENDERER, GL_VERSION, GL_EXTENSIONS].map(|name| text(get_string(name)));
        destroy(context);
        (text(version()), text(simd()), threads(), shaders, strings)
    };
    let library = file.canonicalize().unwrap_or(file);
    let extensions: String = extensions.split_whitespace().map(|name| format!("  {name}\n")).collect();
    // A reader that stops early, such as `head`, is no failure.
    let _ = write!(
        std::io::stdout(),
        "Tessera {version}\nLibrary:    {}\nRenderer:   {renderer}\nOpenGL:     {gl_version}\nSIMD level: {simd}\n\
         Threads:    {threads}\nShaders:    {shaders}\nExtensions:\n{extensions}",
        library.display()
    );
    Ok(())
}
