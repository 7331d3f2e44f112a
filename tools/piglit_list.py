#!/usr/bin/env python3
"""Print, as a list for piglit_run.py, every piglit test of the versions and extensions that we advertise.

The headers in include/ say which extensions those are. For time, one family of generated tests is sampled,
and one slow test is left out.
"""

import ast
import gzip
import platform
import re
import shlex
from collections.abc import Iterator
from pathlib import Path
from xml.etree import ElementTree

PIGLIT = Path("/usr/lib") / f"{platform.machine()}-linux-gnu" / "piglit"
INCLUDE = Path(__file__).resolve().parent.parent / "include"
PROFILES = ("opengl", "shader", "glslparser")
# The groups that are not named for an extension.
VERSIONS = re.compile(
    r"!opengl ([123]\.\d|4\.[0-5])|!opengl es [23]\.\d|gl-3\.1|glsl-(1\.[1-5]0|3\.30|4\.[0-5]0).*|glsl-es-[13]\.\d0"
    r"|egl 1\.4|egl_khr_gl_image|glx|hiz|security|shaders|glslparsertest|fast_color_clear"
)


# Some 16,000 combinations of the types of vertex inputs.
SAMPLED, SAMPLE_STEP = "@vs_in@", 31

# Its invocations spin until others have stored, which takes minutes.
SLOW = "spec@arb_shader_image_load_store@shader-mem-barrier"

# The registry lacks these, and so the headers do.
UNREGISTERED = {"GL_EXT_frag_depth", "EGL_MESA_device_software"}


def advertised() -> set[str]:
    """The names of the extensions, such as GL_ARB_sync."""
    text = "".join(header.read_text() for header in INCLUDE.rglob("*.h"))
    return UNREGISTERED | set(re.findall(r"^#define ((?:GLX?|EGL)_[A-Z0-9]+_\w*[a-z]\w*) 1$", text, re.MULTILINE))


def tests() -> Iterator[tuple[str, list[str]]]:
    """Each name and command, but for the few that need an environment of their own."""
    for profile in PROFILES:
        with gzip.open(PIGLIT / "tests" / f"{profile}.xml.gz") as file:
            root = ElementTree.parse(file).getroot()
        for test in root:
            option = test.find("option[@name='command']")
            if option is not None and test.find("environment") is None:
                automatic = [] if test.attrib["type"].endswith("parser") else ["-auto"]
                words: list[str] = ast.literal_eval(option.attrib["value"])
                command = [f"tests/{word}" if word.startswith("spec/") else word for word in words]
                yield test.attrib["name"], command + automatic


def main() -> None:
    extensions = {name.lower().removeprefix("gl_") for name in advertised()}
    for number, (name, command) in enumerate(tests()):
        if name == SLOW or (SAMPLED in name and number % SAMPLE_STEP):
            continue
        group = name.removeprefix("spec@").split("@")[0]
        if (group in extensions or VERSIONS.fullmatch(group)) and (PIGLIT / "bin" / command[0]).exists():
            print(name, shlex.join(command), sep="\t")


if __name__ == "__main__":
    main()
