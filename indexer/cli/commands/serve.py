"""``zeta serve``"""

from __future__ import annotations

from importlib.util import find_spec

import click

from indexer import ZetaError
from indexer.cli import ending, options

_EXTRA = ("fastapi", "jinja2", "uvicorn")
_MOST_WORKERS = 4


@click.command()
@options.index
@click.option(
    "--host",
    default="127.0.0.1",
    metavar="ADDRESS",
    show_default=True,
    help="The address to listen on.",
)
@click.option(
    "--port",
    type=click.IntRange(0, 65535),
    default=8000,
    metavar="N",
    help="The port to listen on.  [default: 8000]",
)
@click.option(
    "--cors", multiple=True, metavar="ORIGIN", help="Let pages from this origin call the API."
)
@click.option(
    "--workers",
    type=click.IntRange(1, 256),
    metavar="N",
    help=f"Server processes.  [default: one for each core, at most {_MOST_WORKERS}]",
)
@click.option(
    "--library",
    "libraries",
    multiple=True,
    metavar="ISIL",
    help="Your library, by ISIL or Sigel: listed first, and the default of /openurl. "
    "Repeat it for licences and branches.",
)
def serve(
    location: str,
    host: str,
    port: int,
    cors: tuple[str, ...],
    workers: int | None,
    libraries: tuple[str, ...],
) -> int:
    """Serve the search page, the JSON API, SRU, OpenURL and reconciliation.

    The server only reads, and picks up rebuilds and updates by itself. While the index is damaged
    it answers with status 503.
    """
    if missing := [name for name in _EXTRA if find_spec(name) is None]:
        raise ZetaError(
            f"serving needs {', '.join(missing)}: install zeta-index with its extra [serve], "
            "in a checkout by: pip install '.[serve]'"
        )
    from indexer.jobs.steps.workers import cores
    from indexer.web.server import serve as run_server

    workers = workers or min(cores(), _MOST_WORKERS)
    run_server(location, host=host, port=port, cors=cors, workers=workers, library=libraries)
    return ending.DONE
