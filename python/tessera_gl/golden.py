"""Holds pictures against golden ones, by the rules of `tessera run --expect`."""

import functools
import os
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from PIL import Image, ImageChops

from tessera_gl._reading import read_frame


@dataclass(frozen=True)
class Golden:
    """The golden pictures `folder/stem.png` and `folder/stem-NAME.png`. With `update`, checks write them."""

    folder: Path
    stem: str
    update: bool = False

    def check(self, picture: Any = None, *, name: str | None = None, tolerance: int = 0, max_pixels: int = 0) -> None:
        """Raise `AssertionError` if more than `max_pixels` pixels differ by more than `tolerance` of 255.

        `picture` is a Pillow image, or an array of rows from the top, of bytes or of floats from 0 to 1. By default
        it is the current frame. Alpha is ignored.
        """
        __tracebackhide__ = True
        actual = read_frame() if picture is None else _to_image(picture)
        path = self.folder / (f"{self.stem}.png" if name is None else f"{self.stem}-{name}.png")
        actual_path = path.with_suffix(".actual.png")
        difference_path = path.with_suffix(".diff.png")
        actual_path.unlink(missing_ok=True)
        difference_path.unlink(missing_ok=True)
        if self.update:
            _save(actual, path)
            return
        if not path.exists():
            raise AssertionError(f"{path} does not exist; make it with --tessera-update")

        with Image.open(path) as file:
            expected = _to_image(file)
        if actual.size != expected.size:
            fault = f"its size is {actual.width}x{actual.height}, not {expected.width}x{expected.height}"
            raise AssertionError(f"the picture is not {path}: {fault}{_leave(actual, actual_path)}")
        distances = functools.reduce(ImageChops.lighter, ImageChops.difference(actual, expected).split())
        count = sum(distances.histogram()[tolerance + 1 :])
        if count <= max_pixels:
            return

        wrong = distances.point(lambda distance: 255 * (distance > tolerance))
        difference = expected.convert("L").point(lambda grey: grey * 3 // 8).convert("RGB")
        difference.paste((255, 0, 0), mask=wrong)
        fault = f"{count} of {actual.width * actual.height} pixels differ by more than {tolerance}"
        left = _leave(actual, actual_path) + _leave(difference, difference_path)
        raise AssertionError(f"the picture is not {path}: {fault}, within {wrong.getbbox()} from the top left{left}")


def _to_image(picture: Any) -> Image.Image:
    if isinstance(picture, Image.Image):
        if not picture.mode.startswith("I"):
            return picture.convert("RGB")
        # Pillow would clamp a grey of 16 bits.
        return picture.convert("I").point(lambda grey: grey * (1 / 257) + 0.5).convert("RGB")
    kind = getattr(picture, "__array_interface__", {}).get("typestr", "")[1:]
    if kind.startswith("f"):
        picture = (picture.clip(0, 1) * 255).round().astype("uint8")
    elif kind != "u1":
        raise TypeError("a picture is a Pillow image, or an array of uint8 or of floats")
    return Image.fromarray(picture).convert("RGB")


def _save(image: Image.Image, path: Path) -> None:
    """A reader in another process sees the old picture or the new one, never a part."""
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_suffix(f".{os.getpid()}.part")
    try:
        image.save(partial, "PNG")
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)


def _leave(image: Image.Image, path: Path) -> str:
    """The difference is what the user must hear of, so a failure to write is only added to it."""
    try:
        _save(image, path)
    except OSError as error:
        return f"\n  cannot write {path}: {error}"
    return f"\n  wrote {path}"
