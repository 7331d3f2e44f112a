"""OpenGL on the CPU. Call `use()` before anything imports a GL library."""

from tessera_gl._loading import TooLateError, use
from tessera_gl._reading import read_frame
from tessera_gl.golden import Golden

__all__ = ["Golden", "TooLateError", "read_frame", "use"]
