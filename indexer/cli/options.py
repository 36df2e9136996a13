"""Arguments and options that several commands have."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, TypeVar

import click

from indexer.cli.terminal import typed_text

_Function = TypeVar("_Function", bound=Callable[..., Any])
Decorator = Callable[[_Function], _Function]

COUNT = click.IntRange(0, 2**31 - 1)
POSITIVE = click.IntRange(1, 2**31 - 1)
SECONDS = click.FloatRange(0, 86_400, min_open=True)

index = click.option(
    "--index",
    "location",
    metavar="DIR|URL",
    type=click.Path(readable=False),
    required=True,
    envvar="ZETA_INDEX",
    show_envvar=True,
    help="The index: a folder, or the address of a Solr alias.",
)
profile = click.option(
    "--profile",
    type=click.Path(readable=False),
    metavar="FILE",
    help="A TOML file that extends the built-in field table.",
)
output = click.option(
    "--output",
    type=click.Path(dir_okay=False, readable=False, allow_dash=True),
    default="-",
    help="Write to this file, which appears only once it is whole.",
)
list_workers = click.option(
    "--workers",
    type=click.IntRange(1, 256),
    metavar="N",
    help="Worker processes.  [default: one for each core, if the list is long]",
)


def combined(*decorators: Decorator[Any]) -> Callable[[_Function], _Function]:
    def decorate(function: _Function) -> _Function:
        for decorator in reversed(decorators):
            function = decorator(function)
        return function

    return decorate


def format(*names: str, help: str = "The form of the output.") -> Callable[[_Function], _Function]:
    """``--format``, with the first name as its default."""
    choice = click.Choice(names, case_sensitive=False)
    metavar = "FORMAT" if len(names) > 3 else None
    help += f" One of {', '.join(names)}." if metavar else ""
    return click.option(
        "--format", type=choice, default=names[0], metavar=metavar, show_default=True, help=help
    )


def words(name: str, *, required: bool = True) -> Callable[[_Function], _Function]:
    """Any number of arguments as one text. For a `TextCommand`."""

    def join(context: click.Context, parameter: click.Parameter, parts: Sequence[str]) -> str:
        return typed_text(" ".join(parts))

    return click.argument(name, nargs=-1, required=required, callback=join)


class TextCommand(click.Command):
    """A command whose arguments may start with a hyphen, as in ``eja -1990``.

    Telling click to ignore unknown options would turn a mistyped ``--limt`` into a search word.
    """

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        valued = {
            name
            for parameter in self.params
            if isinstance(parameter, click.Option) and not parameter.is_flag
            for name in parameter.opts
        }
        declared = (each for each in self.get_params(ctx) if isinstance(each, click.Option))
        flags = {name for each in declared if each.is_flag for name in each.opts}
        options: list[str] = []
        text: list[str] = []
        rest = iter(args)
        for arg in rest:
            if arg == "--":
                text += rest
            elif arg in valued:
                if (value := next(rest, None)) is None:  # click knows what to say
                    return super().parse_args(ctx, [*options, arg])
                options += arg, value
            elif arg.startswith("--") or arg in flags:
                options.append(arg)
            else:
                text.append(arg)
        return super().parse_args(ctx, [*options, "--", *text])
