import io
import shutil
import signal
import sys
from typing import NamedTuple

import pytest

from indexer import Catalog
from indexer.cli import main


class Outcome(NamedTuple):
    status: int
    out: str
    err: str


class _Stream(io.BytesIO):
    terminal = False

    def isatty(self):
        return self.terminal


@pytest.fixture(scope="session")
def built(tmp_path_factory, fixtures):
    path = tmp_path_factory.mktemp("cli") / "index"
    Catalog.build(path, sorted(fixtures.glob("*.pica3")))
    return path


@pytest.fixture(autouse=True)
def workplace(tmp_path, monkeypatch, built, fixtures):
    """A scratch folder with the fixtures, and an index of them that ZETA_INDEX names."""
    shutil.copytree(built, tmp_path / "index")
    shutil.copytree(fixtures, tmp_path / "fixtures")
    monkeypatch.chdir(tmp_path)
    for name in ("NO_COLOR", "ZETA_DEBUG", "PYTHONUNBUFFERED"):
        monkeypatch.delenv(name, raising=False)
    settings = {"ZETA_INDEX": "index", "TERM": "xterm", "COLUMNS": "80", "no_proxy": "127.0.0.1"}
    for name, value in (settings | {"XDG_STATE_HOME": str(tmp_path)}).items():
        monkeypatch.setenv(name, value)


@pytest.fixture
def zeta():
    """Runs the entry point in this process, which is many times faster than starting one.

    test_process.py has what needs a process of its own.
    """

    def run(*arguments, input="", terminal=False):
        raw = _Stream(input.encode()), _Stream(), _Stream()
        raw[1].terminal = terminal
        streams = [io.TextIOWrapper(each, "utf-8") for each in raw]
        handlers = {number: signal.getsignal(number) for number in signal.Signals}
        with pytest.MonkeyPatch.context() as patch:
            for name, stream in zip(("stdin", "stdout", "stderr"), streams, strict=True):
                patch.setattr(sys, name, stream)
            patch.setattr(sys, "argv", ["zeta", *map(str, arguments)])
            patch.setattr(sys, "unraisablehook", sys.unraisablehook)
            with pytest.raises(SystemExit) as exit:
                main()
        for number, handler in handlers.items():
            if signal.getsignal(number) != handler:
                signal.signal(number, handler)
        return Outcome(exit.value.code, *(each.getvalue().decode() for each in raw[1:]))

    return run


@pytest.fixture
def ids(zeta):
    return lambda *query: zeta("search", *query, "--all", "--format", "ids").out.split()
