"""How the process ends: with a message and an exit status, and never with a traceback."""

from __future__ import annotations

import os
import signal
import sys
from collections.abc import Callable
from typing import Any, NoReturn

import click

from indexer.cli import terminal
from indexer.errors import NightlyError, QueryError, UsageError, ZetaError

DONE, FLAWED, WRONG_CALL, FAILED = range(4)

_SIGNALS = [getattr(signal, n) for n in ("SIGINT", "SIGTERM", "SIGHUP") if hasattr(signal, n)]
_CARET_CONTEXT = 36  # characters of a long query on either side of the fault

_received: list[int] = []


def run(command: Callable[[], int]) -> NoReturn:
    _on_signals(_interrupt)
    sys.unraisablehook = _unraisable
    status = DONE
    try:
        try:
            status = command()
            _received.clear()  # For a server, a signal is the ordinary way to end.
            sys.stdout.flush()
        except BrokenPipeError:
            pass  # The reader has seen enough, as in `zeta search --all | head`.
        except Exception as error:
            if not _received:
                complain(error)
            status = status_of(error)
        terminal.drain()
        _on_signals(signal.SIG_DFL)
    except KeyboardInterrupt:
        _received.append(signal.SIGINT)
    if _received:
        _die(_received[0])
    sys.exit(status)


def status_of(error: BaseException) -> int:
    """The exit status as a shell sees it."""
    if _received or isinstance(error, KeyboardInterrupt):
        return 128 + (_received[0] if _received else signal.SIGINT)
    return WRONG_CALL if isinstance(error, UsageError | click.UsageError) else FAILED


def describe(error: BaseException) -> str:
    if isinstance(error, ZetaError):
        return str(error)
    if isinstance(error, click.ClickException):
        return error.format_message().replace("\n\t", " ")  # it lists choices one a line
    if isinstance(error, OSError) and error.strerror:
        return f"{error.filename or 'cannot write the output'}: {error.strerror}"
    if isinstance(error, KeyboardInterrupt):
        return "interrupted"
    if isinstance(error, MemoryError):
        return "out of memory"
    return f"internal error, {error!r}; ZETA_DEBUG=1 shows where"


def complain(error: Exception) -> None:
    if isinstance(error, click.exceptions.NoArgsIsHelpError):
        terminal.note(*error.format_message().splitlines())
        return
    if os.environ.get("ZETA_DEBUG"):
        import traceback

        terminal.note(*"".join(traceback.format_exception(error)).splitlines())
    faults = error.args if isinstance(error, NightlyError) else [describe(error)]
    terminal.note(*(f"zeta: {fault}" for fault in faults))
    if isinstance(error, QueryError) and error.query and error.position is not None:
        terminal.note(*_pointer(error.query, error.position))
    elif isinstance(error, click.UsageError) and error.ctx:
        terminal.note(f"Try '{error.ctx.command_path} --help'.")


def _pointer(query: str, position: int) -> tuple[str, str]:
    before, after = query[:position], query[position:]
    if len(query) > 2 * _CARET_CONTEXT:
        before = before if len(before) <= _CARET_CONTEXT else "..." + before[-_CARET_CONTEXT:]
        after = after if len(after) <= _CARET_CONTEXT else after[:_CARET_CONTEXT] + "..."
    return f"  {before}{after}", " " * (2 + terminal.width(terminal.safe(before))) + "^"


def _on_signals(handler: Callable[[int, object], None] | signal.Handlers) -> None:
    for number in _SIGNALS:
        if signal.getsignal(number) != signal.SIG_IGN:  # as under nohup
            signal.signal(number, handler)


def _interrupt(number: int, frame: object) -> None:
    """Unwind as for Ctrl-C, so that a job takes back what it has written."""
    _received.append(number)
    raise KeyboardInterrupt


def _unraisable(event: Any) -> None:
    """An interrupt that lands in a finaliser cannot unwind. The next job will clean up."""
    if _received and isinstance(event.exc_value, KeyboardInterrupt):
        _die(_received[0])
    sys.__unraisablehook__(event)


def _die(number: int) -> NoReturn:
    """End by the signal itself: only then does a calling script stop too.

    Status 3 would promise an unchanged index, and the signal may have come just after a commit.
    """
    _on_signals(signal.SIG_DFL)
    terminal.note(f"zeta: stopped by {signal.Signals(number).name}")
    if os.name == "posix":
        signal.raise_signal(number)
    os._exit(128 + number)
