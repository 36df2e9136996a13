"""A table of a configuration file, whose faults are told with their lines."""

from __future__ import annotations

import re
import sys
from collections.abc import Iterator, Mapping, Sequence
from difflib import get_close_matches
from pathlib import Path
from typing import Any, TypeVar

from indexer.errors import UsageError

if sys.version_info >= (3, 11):
    import tomllib
else:
    import tomli as tomllib

_Value = TypeVar("_Value")

_HEADER = re.compile(r"""\s*\[\[?\s*["']?([^]"'\s]*)""")
_KINDS = {str: "text in quotes", int: "a whole number", bool: "true or false", list: "a list"}


class ConfigTable:
    def __init__(
        self, path: Path, values: Mapping[str, Any], lines: Sequence[tuple[int, str]]
    ) -> None:
        """`lines` are the table's own, with their numbers."""
        self.path, self.values, self._lines = path, values, lines

    @classmethod
    def read(cls, path: Path) -> ConfigTable:
        try:
            text = path.read_text(encoding="utf-8-sig")
            return cls(path, tomllib.loads(text), list(enumerate(text.split("\n"), 1)))
        except OSError as error:
            raise UsageError(f"cannot read the configuration {path}: {error.strerror}") from None
        except UnicodeDecodeError:
            raise UsageError(f"{path} is no text in UTF-8") from None
        except (ValueError, RecursionError) as error:
            raise UsageError(f"{path} is not valid TOML: {error}") from None

    def fault(self, key: str | None, reason: str) -> UsageError:
        """At the line of `key`, or else at the table's first."""
        names_key = re.compile(rf"""(?:^|[\[{{,])\s*["']?{re.escape(key or "")}["']?\s*[]=.]""")
        own = (n for n, line in self._lines if key and names_key.search(line.partition("#")[0]))
        return UsageError(f"{self.path}, line {next(own, self._lines[0][0])}: {reason}")

    def refuse_unknown(self, known: Sequence[str], known_at_top: Sequence[str] = ()) -> None:
        for key in (key for key in self.values if key not in known):
            if key in known_at_top:
                raise self.fault(key, f"{key!r} belongs at the top, before the first [[...]]")
            likely = get_close_matches(key.lower(), known, 1)
            mend = f"did you mean {likely[0]!r}?" if likely else f"there are {', '.join(known)}"
            raise self.fault(key, f"unknown key {key!r}; {mend}")

    def get(self, key: str, kind: type[_Value]) -> _Value | None:
        value = self.values.get(key)
        if value is None or type(value) is kind:
            return value
        raise self.fault(key, f"{key!r} must be {_KINDS[kind]}")

    def text(self, key: str) -> str:
        """One that must be there."""
        if not (text := self.get(key, str)):
            raise self.fault(key, f"{key!r} is missing or empty")
        return text

    def number(self, key: str, least: int) -> int | None:
        number = self.get(key, int)
        if number is not None and number < least:
            raise self.fault(key, f"{key!r} must be at least {least}")
        return number

    def tables(self, key: str) -> Iterator[ConfigTable]:
        """Those that are headed ``[[key]]``."""
        listed = self.values.get(key, [])
        if not (isinstance(listed, list) and all(isinstance(each, dict) for each in listed)):
            raise self.fault(key, f"write [[{key}]], with two brackets, above each of its tables")
        sections = self._sections(key)
        for place, values in enumerate(listed):
            lines = sections[place] if len(sections) == len(listed) else self._lines
            yield ConfigTable(self.path, values, lines)

    def _sections(self, key: str) -> list[list[tuple[int, str]]]:
        sections: list[list[tuple[int, str]]] = []
        is_inside = False
        for number, line in self._lines:
            if (header := _HEADER.match(line)) and (is_inside := header[1] == key):
                sections.append([])
            if is_inside:
                sections[-1].append((number, line))
        return sections
