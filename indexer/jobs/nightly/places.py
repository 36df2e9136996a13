"""The paths and addresses in a configuration, with what the environment adds to them.

``${NAME}`` stands for a variable of the environment. In an address its value is taken for a
secret, so messages and the index have the address as it was written.
"""

from __future__ import annotations

import os
import re
from dataclasses import replace
from pathlib import Path
from urllib.parse import unquote

from indexer.engines import is_url
from indexer.jobs.nightly.toml_table import ConfigTable
from indexer.network.addresses import without_token
from indexer.network.session import Address

Place = Path | Address

_VARIABLE = re.compile(r"\$\{(\w+)\}")
_CREDENTIALS = re.compile(r"(?<=://)([^/:]*?)(?::([^/]*))?@(?=[^/@]*(?:/|\Z))")


def expanded(table: ConfigTable, key: str, text: str | None = None) -> str:
    """The value of `key`, or this part of it, with the values of its variables."""

    def value(found: re.Match[str]) -> str:
        if not os.environ.get(found[1]):
            raise table.fault(key, f"the environment has no variable {found[1]}, or it is empty")
        return os.environ[found[1]]

    return _VARIABLE.sub(value, table.text(key) if text is None else text)


def path_in(table: ConfigTable, key: str) -> Path:
    text = expanded(table, key)
    if "://" in text or "\0" in text:
        raise table.fault(key, f"{key!r} must be a path")
    return table.path.parent / os.path.expanduser(text)  # noqa: PTH111 (which does not raise)


def file_in(table: ConfigTable, key: str) -> Place:
    """A path or an address. The query of a file's address is a signature or a key: a secret."""
    if "://" not in expanded(table, key):
        return path_in(table, key)
    address = address_in(table, key)
    query = address.url.query.decode(), *address.url.params.values()
    shown = address.shown.partition("?")[0]
    return replace(address, shown=shown, secrets=(*address.secrets, *query))


def address_in(table: ConfigTable, key: str) -> Address:
    """Credentials come from the keys ``user`` and ``password``, or else from the address."""
    written = table.text(key)
    credentials = _CREDENTIALS.search(written)
    written = _CREDENTIALS.sub("", written, 1)
    text = expanded(table, key, written)
    if not (is_url(text) and (address := Address.parse(text))):
        raise table.fault(key, f"{key!r} is no valid http:// or https:// address")
    if credentials:
        user, password = (expanded(table, key, unquote(part)) for part in credentials.groups(""))
        address = replace(address, auth=(user, password))
    if "user" in table.values or "password" in table.values:
        password = expanded(table, "password") if "password" in table.values else ""
        address = replace(address, auth=(expanded(table, "user"), password))
    if secrets := [os.environ[name] for name in _VARIABLE.findall(written)]:
        shown = without_token(written)
        shown = shown if _VARIABLE.search(shown) else address.shown
        address = replace(address, shown=shown, secrets=(*address.secrets, *secrets))
    return address


def name_of(place: Place) -> str:
    return place.name if isinstance(place, Path) else place.url.path.rpartition("/")[2]


def shown(place: Place) -> str:
    return str(place) if isinstance(place, Path) else place.shown
