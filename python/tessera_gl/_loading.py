"""Puts Tessera in the place of the system's GL, for this process."""

import ctypes
import ctypes.util
import functools
import os
import re
from pathlib import Path

FOLDER = Path(__file__).resolve().parent / "lib"
CORE = "libGL.so.1"
GL_LIBRARY = re.compile(r"/lib(GL|GLX|OpenGL|EGL|GLESv2|OSMesa)(-\w+)?\.so[.\d]*$")


class TooLateError(RuntimeError):
    """Another GL library was loaded before `use()` was called."""


def use() -> None:
    """Make this process draw with Tessera. A second call does nothing.

    Raises `TooLateError` if another GL library has been loaded.
    """
    library()


@functools.cache
def library() -> ctypes.CDLL:
    """Tessera's functions, loaded under every name that a client may ask for."""
    process = ctypes.CDLL(None)
    # Under `tessera run` a copy is already in front of every other GL.
    if hasattr(process, "tessera_version"):
        _guide_clients(Path(os.environ.get("LD_LIBRARY_PATH", "").split(":")[0]))
        return process
    _refuse_other_gl()
    core = ctypes.CDLL(str(FOLDER / CORE), ctypes.RTLD_GLOBAL)
    # The loader gives a library that it already has to whoever asks for its SONAME.
    for file in sorted(FOLDER.glob("lib*.so*")):
        ctypes.CDLL(str(file))
    _guide_clients(FOLDER)
    return core


def _refuse_other_gl() -> None:
    for line in Path("/proc/self/maps").read_text(errors="replace").splitlines():
        file = line.split(maxsplit=5)[-1]
        if GL_LIBRARY.search(file) and Path(file).parent != FOLDER:
            raise TooLateError(
                f"tessera_gl.use() came too late: {file} is already loaded. "
                "Call it before importing anything that uses OpenGL, or run the program with `tessera run`."
            )


def _guide_clients(folder: Path) -> None:
    """Some clients look for GL in the system's cache, or choose a window system that is not there."""
    find_in_system = ctypes.util.find_library

    def find_library(name: str) -> str | None:
        file = f"lib{name}.so"
        is_ours = GL_LIBRARY.search(f"/{file}") and (folder / file).exists()
        return file if is_ours else find_in_system(name)

    ctypes.util.find_library = find_library
    if not os.environ.get("DISPLAY") and not os.environ.get("WAYLAND_DISPLAY"):
        os.environ.setdefault("MUJOCO_GL", os.environ.get("PYOPENGL_PLATFORM", "egl"))
