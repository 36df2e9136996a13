"""The command ``zeta``. Each subcommand is a module in `commands`, loaded when it is called."""

from __future__ import annotations

import os
import sys
from importlib import import_module
from typing import NoReturn

import click

from indexer.cli import ending, terminal

COMMANDS = (
    *("nightly", "index", "sync", "update", "delete", "harvest", "reindex"),
    *("rollback", "backup", "restore", "check", "info"),
    *("search", "find", "locate", "match", "holdings", "collection"),
    *("scan", "show", "shell", "serve"),
    *("keys", "validate", "convert", "export"),
)


class _LazyGroup(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        command: click.Command = getattr(import_module(f"{__name__}.commands.{cmd_name}"), cmd_name)
        return command

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        if args[0] not in COMMANDS and not ctx.resilient_parsing:
            from difflib import get_close_matches

            mend = "".join(f" Did you mean {n!r}?" for n in get_close_matches(args[0], COMMANDS, 1))
            ctx.fail(f"No such command {args[0]!r}.{mend}")
        return super().resolve_command(ctx, args)


@click.group(
    cls=_LazyGroup,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(package_name="zeta-index", message="zeta %(version)s")
def zeta() -> None:
    """Index and search records of the German union catalogue of serials (ZDB).

    \b
    zeta index titles.dat.xz --index zdb
    zeta search 'tit arbeiter und eja 1987' --index zdb

    Exit status: 0 done; 1 done, but with rejected records or validation errors; 2 wrong call or
    query; 3 failed, and the index is as it was.
    """


def main() -> NoReturn:
    # NumPy would start a thread for each core, for linear algebra that is never asked for.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    terminal.prepare()
    ending.run(_dispatch)


def _dispatch() -> int:
    """In place of `zeta.main`, which has its own ideas of exit statuses."""
    if "_ZETA_COMPLETE" in os.environ:
        zeta.main(prog_name="zeta")
    try:
        with zeta.make_context("zeta", sys.argv[1:]) as context:
            return zeta.invoke(context) or ending.DONE
    except click.exceptions.Exit as exit:
        return exit.exit_code
