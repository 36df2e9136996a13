"""``zeta shell``"""

from __future__ import annotations

import os
import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import click

from indexer import Catalog, ZetaError
from indexer.cli import ending, options, terminal
from indexer.cli.dialogue import Dialogue

_LINES_REMEMBERED = 1000


@click.command()
@options.index
def shell(location: str) -> int:
    """Search interactively, as in WinIBW.

    \b
    f tit arbeiter     find; the hits become the set s1
    f s1 nicht s2      find with earlier sets
    s 3                show the third hit
    sc tst arbeiter    scan
    help               the other commands
    """
    with Catalog.open(location) as catalog:
        dialogue = Dialogue(catalog)
        if not sys.stdin.isatty():
            return _run_script(dialogue)
        terminal.say(f"{terminal.counted(len(catalog), 'title')}. 'help' lists the commands.")
        with _history():
            _converse(dialogue)
    return ending.DONE


def _run_script(dialogue: Dialogue) -> int:
    status = ending.DONE
    for line in sys.stdin:
        if line.strip():
            status = max(status, _answer(dialogue, line.removeprefix("\ufeff")))
        if dialogue.ended:
            break
    return status


def _converse(dialogue: Dialogue) -> None:
    """Here Ctrl-C ends only the line or the search."""
    signal.signal(signal.SIGINT, _cancel)
    while not dialogue.ended:
        try:
            _answer(dialogue, input("zeta> "))
        except _Cancelled:
            terminal.say("")
        except EOFError:
            terminal.say("")
            return


def _answer(dialogue: Dialogue, line: str) -> int:
    try:
        dialogue.answer(terminal.typed_text(line))
    except ZetaError as error:
        ending.complain(error)
        return ending.status_of(error)
    sys.stdout.flush()
    return ending.DONE


class _Cancelled(KeyboardInterrupt):
    """Ctrl-C, as opposed to a signal that ends the process."""


def _cancel(number: int, frame: object) -> None:
    raise _Cancelled


@contextmanager
def _history() -> Iterator[None]:
    """Line editing, with the lines of earlier runs. Neither is worth failing for."""
    try:
        import readline

        state = os.environ.get("XDG_STATE_HOME") or Path.home() / ".local" / "state"
    except (ImportError, RuntimeError):
        yield
        return
    file = Path(state, "zeta", "history")
    readline.set_history_length(_LINES_REMEMBERED)
    with suppress(OSError):
        readline.read_history_file(file)
    try:
        yield
    finally:
        with suppress(OSError):
            file.parent.mkdir(parents=True, exist_ok=True)
            readline.write_history_file(file)
