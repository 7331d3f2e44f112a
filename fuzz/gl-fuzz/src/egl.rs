//! A current context of OpenGL ES or of the core profile, for one input, and the EGL images made in it.

use crate::context::SIZE;

const NONE: i32 = 0x3038;
const PLATFORM_SURFACELESS: u32 = 0x31dd;
const OPENGL_ES_API: u32 = 0x30a0;
const OPENGL_API: u32 = 0x30a2;
const STENCIL_SIZE: i32 = 0x3026;
const HEIGHT: i32 = 0x3056;
const WIDTH: i32 = 0x3057;
const MAJOR_VERSION: i32 = 0x3098;
const MINOR_VERSION: i32 = 0x30fb;
/// The targets of a 2D texture, a 3D one, a cube face and a renderbuffer.
pub const IMAGE_TARGETS: [u32; 4] = [0x30b1, 0x30b2, 0x30b3, 0x30b9];

unsafe extern "C" {
    fn eglGetPlatformDisplay(platform: u32, native: usize, list: usize) -> usize;
    fn eglInitialize(display: usize, major: usize, minor: usize) -> u32;
    fn eglBindAPI(api: u32) -> u32;
    fn eglChooseConfig(
        display: usize,
        list: *const i32,
        configs: *mut usize,
        room: i32,
        count: *mut i32,
    ) -> u32;
    fn eglCreateContext(display: usize, config: usize, share: usize, list: *const i32) -> usize;
    fn eglCreatePbufferSurface(display: usize, config: usize, list: *const i32) -> usize;
    fn eglMakeCurrent(display: usize, draw: usize, read: usize, context: usize) -> u32;
    fn eglGetCurrentDisplay() -> usize;
    fn eglGetCurrentContext() -> usize;
    fn eglCreateImage(display: usize, context: usize, target: u32, buffer: usize, list: usize) -> usize;
    fn eglDestroyImage(display: usize, image: usize) -> u32;
    fn eglDestroySurface(display: usize, surface: usize) -> u32;
    fn eglDestroyContext(display: usize, context: usize) -> u32;
}

pub struct EglContext {
    display: usize,
    context: usize,
    surface: usize,
}

impl EglContext {
    pub fn new(is_es: bool) -> Self {
        let mut config = 0;
        let mut count = 0;
        let version = [MAJOR_VERSION, 3, MINOR_VERSION, if is_es { 0 } else { 3 }, NONE];
        // SAFETY: each list ends, and each other pointer is null or to a local.
        unsafe {
            let display = eglGetPlatformDisplay(PLATFORM_SURFACELESS, 0, 0);
            eglInitialize(display, 0, 0);
            eglBindAPI(if is_es { OPENGL_ES_API } else { OPENGL_API });
            eglChooseConfig(display, [STENCIL_SIZE, 8, NONE].as_ptr(), &mut config, 1, &mut count);
            let context = eglCreateContext(display, config, 0, version.as_ptr());
            let surface =
                eglCreatePbufferSurface(display, config, [WIDTH, SIZE[0], HEIGHT, SIZE[1], NONE].as_ptr());
            assert_eq!(eglMakeCurrent(display, surface, surface, context), 1);
            Self { display, context, surface }
        }
    }
}

impl Drop for EglContext {
    fn drop(&mut self) {
        // SAFETY: no call takes a pointer.
        unsafe {
            eglMakeCurrent(self.display, 0, 0, 0);
            eglDestroySurface(self.display, self.surface);
            eglDestroyContext(self.display, self.context);
        }
    }
}

/// Gives `bind` an image of an object of the current context, or zero if there can be none.
pub fn with_image(target: u32, name: usize, bind: impl FnOnce(usize)) {
    // SAFETY: the only pointer is a null list.
    unsafe {
        let display = eglGetCurrentDisplay();
        let image = eglCreateImage(display, eglGetCurrentContext(), target, name, 0);
        bind(image);
        eglDestroyImage(display, image);
    }
}
