"""`pytest --tessera`, and the fixture `tessera_golden`."""

import hashlib
import re

import pytest

from tessera_gl import Golden, TooLateError, use

LONGEST_STEM = 120


def pytest_addoption(parser: pytest.Parser) -> None:
    group = parser.getgroup("tessera")
    group.addoption("--tessera", action="store_true", help="draw with Tessera, on the CPU")
    group.addoption("--tessera-update", action="store_true", help="write golden pictures instead of comparing")


@pytest.hookimpl(tryfirst=True)
def pytest_load_initial_conftests(early_config: pytest.Config) -> None:
    """This runs before any `conftest.py` can import a GL library, in each worker of `pytest -n` too."""
    if early_config.known_args_namespace.tessera:
        try:
            use()
        except TooLateError as error:
            raise pytest.UsageError(f"--tessera: another plugin has loaded OpenGL. {error}") from error


@pytest.fixture
def tessera_golden(request: pytest.FixtureRequest) -> Golden:
    """This test's golden pictures, in `golden/MODULE/` beside its file."""
    _, _, test = request.node.nodeid.partition("::")
    folder = request.path.parent / "golden" / request.path.stem
    return Golden(folder, _file_stem(test), update=request.config.getoption("tessera_update"))


def _file_stem(test: str) -> str:
    """Tests whose names differ only in what a file's name cannot hold still get a file each."""
    plain = test.replace("::", ".")
    stem = re.sub(r"[^\w.\[\]=+-]", "_", plain, flags=re.ASCII)[:LONGEST_STEM]
    return stem if stem == plain else f"{stem}-{hashlib.sha256(test.encode()).hexdigest()[:8]}"
