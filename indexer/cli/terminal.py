"""Standard output and error. Text from records, files and queries gets there only through here."""

from __future__ import annotations

import io
import json
import os
import re
import sys
import unicodedata
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

import click

from indexer.tables.cells import BIDI, CONTROL
from indexer.tables.cells import safe as safe

_UNSAFE_IN_JSON = re.compile(f"[{CONTROL}{BIDI}]")


def prepare() -> None:
    """A terminal gets its own encoding. Files and pipes get UTF-8, whatever the locale."""
    for name in ("stdin", "stdout", "stderr"):
        if getattr(sys, name) is None:  # The caller has closed it.
            setattr(sys, name, open(os.devnull, "r+"))  # noqa: PTH123, SIM115
        if isinstance(stream := getattr(sys, name), io.TextIOWrapper):
            stream.reconfigure(
                encoding=None if stream.isatty() else "utf-8",
                errors="surrogateescape" if name == "stdin" else "backslashreplace",
            )


def drain() -> None:
    """Write what is buffered, or drop it if that fails: Python would complain of it at exit."""
    for stream in (sys.stdout, sys.stderr):
        try:
            stream.flush()
        except OSError:
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def to_json(value: Any, *, indent: int | None = None) -> str:
    """JSON that is safe to look at and still has every character."""
    text = json.dumps(value, ensure_ascii=not _is_unicode(), indent=indent)
    return _UNSAFE_IN_JSON.sub(lambda match: f"\\u{ord(match[0]):04x}", text)


def say(*lines: str) -> None:
    """Results, to standard output."""
    sys.stdout.write("".join(f"{safe(line)}\n" for line in lines))


def say_json(value: Any, *, indent: int | None = None) -> None:
    sys.stdout.write(to_json(value, indent=indent) + "\n")


def heading(line: str) -> None:
    sys.stdout.write(styled(safe(line), bold=True) + "\n")


def note(*lines: str) -> None:
    """Messages, to standard error. A log that cannot be written is no reason to stop a job."""
    with suppress(OSError):
        sys.stdout.flush()  # Where both go to one place, they stay in order.
    with suppress(OSError):
        sys.stderr.write("".join(f"{safe(line)}\n" for line in lines))


def warn(message: str) -> None:
    note(f"warning: {message}")


def styled(text: str, **style: Any) -> str:
    """`text` in the style, if standard output shows styles."""
    wanted = not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"
    return click.style(text, **style) if text and wanted and sys.stdout.isatty() else text


def width(text: str) -> int:
    """The columns that `text` takes up.

    >>> width("東京"), width("Mu\\u0308nchen")
    (4, 7)
    """
    if text.isascii():
        return len(text)
    spacing = (char for char in text if unicodedata.category(char) not in ("Mn", "Me", "Cf"))
    return sum(2 if unicodedata.east_asian_width(char) in "WF" else 1 for char in spacing)


def padded(text: str, columns: int) -> str:
    return text + " " * (columns - width(text))


def aligned(rows: Sequence[tuple[str, str]]) -> list[str]:
    """Names and values in two columns."""
    columns = max((width(name) for name, _ in rows), default=0)
    return [f"{padded(name, columns)}  {value}".rstrip() for name, value in rows]


def counted(number: int, noun: str) -> str:
    """
    >>> counted(1, "hit"), counted(1200, "hit")
    ('1 hit', '1,200 hits')
    """
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def typed_text(text: str) -> str:
    """Recover text whose bytes did not fit the locale's encoding."""
    if not re.search("[\udc80-\udcff]", text):
        return text
    data = text.encode(errors="surrogateescape")
    try:
        return data.decode()
    except UnicodeDecodeError:
        return data.decode("cp1252", errors="replace")


def _is_unicode() -> bool:
    return (sys.stdout.encoding or "utf-8").lower().startswith("utf")
