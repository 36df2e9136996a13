"""The field table as data: the TOML files beside this module, and a user's additions to them."""

from __future__ import annotations

import os
import sys
from collections.abc import Mapping
from functools import cache, cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from indexer.errors import ProfileError
from indexer.profile import giving_way
from indexer.profile.keys import KeyTable

if TYPE_CHECKING:
    from indexer.profile.fields import FieldTable
    from indexer.profile.mab import MabTable
    from indexer.profile.marc import MarcTable


class Profile:
    """The rules for reading and indexing records.

    `data` is the built-in profile with `extension` merged in. Both are plain JSON values, so an
    index can keep them. Each table is compiled on first use: a search needs only `keys`.
    """

    def __init__(self, data: Mapping[str, Any], extension: Mapping[str, Any]) -> None:
        self.data = data
        self.extension = extension

    def __reduce__(self) -> tuple[Any, ...]:
        return Profile, (self.data, self.extension)

    @classmethod
    def load(cls, path: str | os.PathLike[str] | None = None) -> Profile:
        """The built-in profile, extended by the TOML file at `path`."""
        if path is None:
            return _built_in()
        extension = _read(Path(path))
        try:
            return cls.extended(extension)
        except ProfileError as error:
            raise ProfileError(f"{path}: {error}") from None

    @classmethod
    def extended(cls, extension: Mapping[str, Any]) -> Profile:
        """The built-in profile with `extension` merged in, and every table checked."""
        return cls._merged(extension, giving_way.defined_by(extension, _built_in().data))

    def renewed(self) -> Profile:
        """Today's built-in profile with the same extension, meaning what it means here."""
        if not self.extension:  # each job and each /health asks, and compiling takes its time
            return _built_in()
        return self._merged(self.extension, giving_way.kept_in(self.data, self.extension))

    def followed_by(self, given: Profile | None) -> Profile:
        """The profile for an index's next rebuild. The same file again keeps its meaning too."""
        if given is None or (given.extension and given.extension == self.extension):
            return self.renewed()
        return given

    @classmethod
    def _merged(cls, extension: Mapping[str, Any], own: giving_way.Own) -> Profile:
        base = giving_way.given_way(_built_in().data, extension, own)
        for section in extension:
            if section not in base:
                raise ProfileError(f"unknown section [{section}]; known are {', '.join(base)}")
        profile = cls(_merge(base, extension), extension)
        for name, table in vars(cls).items():
            if isinstance(table, cached_property):
                getattr(profile, name)
        return profile

    @cached_property
    def keys(self) -> KeyTable:
        return KeyTable(self.data, giving_way.kept_in(self.data, self.extension).names)

    @cached_property
    def fields(self) -> FieldTable:
        from indexer.profile.fields import FieldTable

        spelt = self.extension.get("fields", {}).items()
        return FieldTable(self.data, {tag for tag, entry in spelt if "pica3" in entry})

    @cached_property
    def marc(self) -> MarcTable:
        from indexer.profile.marc import MarcTable

        return MarcTable(self.data, self.extension.get("marc", {}).get("fields", ()))

    @cached_property
    def mab(self) -> MabTable:
        from indexer.profile.mab import MabTable

        return MabTable(self.data)


@cache
def _built_in() -> Profile:
    data: dict[str, Any] = {}
    for path in sorted(Path(__file__).parent.glob("*.toml")):
        data = _merge(data, _read(path))
    return Profile(data, {})


def _read(path: Path) -> dict[str, Any]:
    if sys.version_info >= (3, 11):
        import tomllib
    else:
        import tomli as tomllib
    try:
        return tomllib.loads(path.read_text(encoding="utf-8-sig"))
    except OSError as error:
        raise ProfileError(f"{path}: {error.strerror}") from None
    except (UnicodeDecodeError, tomllib.TOMLDecodeError) as error:
        raise ProfileError(f"{path}: not a UTF-8 TOML file: {error}") from None


def _merge(
    base: Mapping[str, Any], extension: Mapping[str, Any], where: str = ""
) -> dict[str, Any]:
    """Tables merge entry by entry; any other value replaces the one before."""
    merged = dict(base)
    for name, value in extension.items():
        if isinstance(base.get(name), dict):
            if not isinstance(value, dict):
                raise ProfileError(f"{where}{name}: expected a table")
            value = _merge(base[name], value, f"{where}{name}.")
        merged[name] = value
    return merged
