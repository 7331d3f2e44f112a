"""The installed wheel. Each test has a process of its own, since a GL library cannot be unloaded."""

import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from PIL import Image
from tessera_gl import Golden

pytest_plugins = ["pytester"]

TESSERA = Path(sys.executable).with_name("tessera")
CONTEXT = "import moderngl; gl = moderngl.create_context(standalone=True, backend='egl')"


@pytest.fixture(autouse=True)
def no_display(monkeypatch):
    for name in ("DISPLAY", "WAYLAND_DISPLAY", "LD_PRELOAD", "LD_LIBRARY_PATH"):
        monkeypatch.delenv(name, raising=False)


def run(*command):
    return subprocess.run(command, check=False, text=True, stdout=subprocess.PIPE, stderr=subprocess.STDOUT).stdout


def python(source):
    return run(sys.executable, "-c", source)


def test_use_makes_a_client_draw_with_tessera():
    assert "Tessera" in python(f"import tessera_gl as t; t.use(); t.use(); {CONTEXT}; print(gl.info['GL_RENDERER'])")


def test_every_name_opens_tessera():
    names = ["libGL.so", "libEGL.so", "libEGL.so.1", "libOSMesa.so", "libOSMesa.so.6", "libOpenGL.so.0", "libGLESv2.so"]
    opens = f"[ctypes.CDLL(name).tessera_version for name in {names} + [ctypes.util.find_library('OSMesa')]]"
    assert python(f"import ctypes.util, tessera_gl; tessera_gl.use(); print(len({opens}))") == "8\n"


def test_a_late_call_names_the_library_that_came_first():
    said = python("import ctypes, tessera_gl; ctypes.CDLL('libEGL.so.1'); tessera_gl.use()")
    assert "TooLateError" in said
    assert "libEGL.so" in said


def test_the_command_runs_a_program_that_calls_use_too():
    source = f"import tessera_gl; tessera_gl.use(); {CONTEXT}; print(gl.info['GL_RENDERER'])"
    assert "Tessera" in run(TESSERA, "run", "--headless", sys.executable, "-c", source)


def test_the_plugin_updates_and_checks_frames_in_workers(pytester, monkeypatch):
    pytester.makeconftest(CONTEXT)
    pytester.makepyfile(
        test_frames="""
        import os, pytest
        from conftest import gl

        @pytest.mark.parametrize("label", ["a/b", "a:b", "plain"])
        def test_frame(label, tessera_golden):
            assert "Tessera" in gl.info["GL_RENDERER"]
            target = gl.simple_framebuffer((3, 2))
            target.use()
            target.clear(0, 0, 1)
            target.clear(float(os.environ["RED"]), 0, 0, viewport=(0, 0, 3, 1))
            tessera_golden.check()
        """
    )
    monkeypatch.setenv("RED", "1")
    pytester.runpytest_subprocess("--tessera").stdout.fnmatch_lines(["*make it with --tessera-update"])
    pytester.runpytest_subprocess("--tessera", "--tessera-update", "-n2").assert_outcomes(passed=3)
    pytester.runpytest_subprocess("--tessera", "-n2").assert_outcomes(passed=3)
    folder = pytester.path / "golden" / "test_frames"
    assert len(os.listdir(folder)) == 3
    assert np.array(Image.open(folder / "test_frame[plain].png"))[:, 0].tolist() == [[0, 0, 255], [255, 0, 0]]
    monkeypatch.setenv("RED", "0.5")
    pytester.runpytest_subprocess("--tessera", "-n2").assert_outcomes(failed=3)


@pytest.mark.parametrize(
    ("setup", "fault"),
    [("pass", "no current context"), (f"{CONTEXT}; f = gl.simple_framebuffer((4, 4), samples=4); f.use()", "resolved")],
)
def test_a_frame_that_cannot_be_read_is_no_blank_picture(setup, fault):
    assert fault in python(f"import tessera_gl; tessera_gl.use(); {setup}; tessera_gl.read_frame()")


def test_arrays_are_held_to_the_tolerance_and_the_count(tmp_path):
    picture = np.full((2, 3, 4), 51, np.uint8)
    Golden(tmp_path, "a", update=True).check(picture)
    golden = Golden(tmp_path, "a")
    golden.check(np.full((2, 3, 3), 0.2))
    picture[1, 2, 1] = 54
    with pytest.raises(AssertionError, match="1 of 6 pixels differ by more than 2"):
        golden.check(picture, tolerance=2)
    assert Image.open(tmp_path / "a.diff.png").getpixel((2, 1)) == (255, 0, 0)
    golden.check(picture, tolerance=3)
    golden.check(picture, max_pixels=1)
    assert os.listdir(tmp_path) == ["a.png"]
    with pytest.raises(AssertionError, match="its size is 3x1"):
        golden.check(picture[:1])
    with pytest.raises(TypeError):
        golden.check(picture.astype(np.int32))


def test_a_golden_picture_may_have_sixteen_bits(tmp_path):
    Image.fromarray(np.full((1, 1), 51 * 257, np.uint16)).save(tmp_path / "a.png")
    Golden(tmp_path, "a").check(np.full((1, 1), 51, np.uint8))
