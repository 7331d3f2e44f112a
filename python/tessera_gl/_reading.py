"""Reads what the current context has drawn."""

import contextlib
import ctypes
from collections.abc import Iterator

from PIL import Image

from tessera_gl._loading import library

GL_VERSION = 0x1F02
GL_VIEWPORT = 0x0BA2
GL_RGBA = 0x1908
GL_UNSIGNED_BYTE = 0x1401
GL_PIXEL_PACK_BUFFER = 0x88EB
GL_PIXEL_PACK_BUFFER_BINDING = 0x88ED
GL_PACK_ROW_LENGTH = 0x0D02
GL_PACK_SKIP_ROWS = 0x0D03
GL_PACK_SKIP_PIXELS = 0x0D04
GL_PACK_ALIGNMENT = 0x0D05


def read_frame() -> Image.Image:
    """The viewport of the current read framebuffer, top row first. The context's state is left as it was."""
    gl = library()
    get_string = gl["glGetString"]
    get_string.restype = ctypes.c_char_p
    version = get_string(GL_VERSION)
    if version is None:
        raise RuntimeError("there is no frame to read: this thread has no current context")
    x, y, width, height = _integers(gl, GL_VIEWPORT, 4)
    if width == 0 or height == 0:
        raise RuntimeError("there is no frame to read: the viewport is empty")

    # A read that fails writes nothing. Asking glGetError would take an error from the program.
    with _tight_packing(gl, is_es2=version.startswith(b"OpenGL ES 2")):
        pixels, again = (_read(gl, x, y, width, height, filler) for filler in (b"\x00", b"\xff"))
    if pixels != again:
        raise RuntimeError(
            "cannot read the viewport: it must lie in a complete framebuffer of colours, "
            "and a multisampled framebuffer object must be resolved first"
        )
    image = Image.frombytes("RGBA", (width, height), pixels)
    return image.transpose(Image.Transpose.FLIP_TOP_BOTTOM).convert("RGB")


def _read(gl: ctypes.CDLL, x: int, y: int, width: int, height: int, filler: bytes) -> bytes:
    length = 4 * width * height
    pixels = ctypes.create_string_buffer(filler * length, length)
    gl.glReadPixels(x, y, width, height, GL_RGBA, GL_UNSIGNED_BYTE, pixels)
    return pixels.raw


def _integers(gl: ctypes.CDLL, name: int, count: int = 1) -> list[int]:
    values = (ctypes.c_int * count)()
    gl.glGetIntegerv(name, values)
    return list(values)


@contextlib.contextmanager
def _tight_packing(gl: ctypes.CDLL, *, is_es2: bool) -> Iterator[None]:
    wanted = {GL_PACK_ALIGNMENT: 1}
    buffer = 0
    if not is_es2:
        wanted |= {GL_PACK_ROW_LENGTH: 0, GL_PACK_SKIP_ROWS: 0, GL_PACK_SKIP_PIXELS: 0}
        [buffer] = _integers(gl, GL_PIXEL_PACK_BUFFER_BINDING)
    saved = {name: _integers(gl, name)[0] for name in wanted}

    def apply(settings: dict[int, int], binding: int) -> None:
        for name, value in settings.items():
            gl.glPixelStorei(name, value)
        if buffer:
            gl.glBindBuffer(GL_PIXEL_PACK_BUFFER, binding)

    apply(wanted, 0)
    try:
        yield
    finally:
        apply(saved, buffer)
