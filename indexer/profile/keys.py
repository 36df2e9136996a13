"""The search keys of a profile, and which subfields feed them."""

from __future__ import annotations

import re
from collections.abc import Collection, Mapping, Sequence
from typing import Any, NamedTuple

from indexer.errors import ProfileError
from indexer.profile.giving_way import second_name
from indexer.profile.routines import ROUTINES
from indexer.record import Field, Record

DEFAULT_KEY = "all"

# Names that an index or the query language uses for itself.
_RESERVED = frozenset(
    {"id", "title", "record", "f", "und", "oder", "nicht", "and", "or", "not"},
)


class Key(NamedTuple):
    """A key type such as TIG. Its name is also the name of its field in the index."""

    name: str
    routine: str
    label: str = ""
    group: str = ""
    weight: int = 0
    aliases: tuple[str, ...] = ()
    everywhere: str = ""
    """Subfield codes that feed the key in whatever field they stand."""
    links: tuple[str, ...] = ()
    """The kinds of link whose IDNs and ZDB-IDs feed the key, instead of subfields."""
    holdings: bool = False
    """Whether it asks about a title's holdings. Such a key has no field among the title's."""
    preservation: bool = False
    """Whether archiving commitments and digitisation feed it, instead of subfields."""
    kind: bool = False
    """Whether `Serial.kind` feeds it, instead of subfields."""

    @property
    def is_derived(self) -> bool:
        return bool(self.links) or self.holdings or self.preservation or self.kind


class Span(NamedTuple):
    """A derived key: the years from the key `first` to the key `last`."""

    first: str
    last: str
    label: str = ""
    fields: tuple[str, ...] = ()
    """If uncertain years count: the fields of the index for the earliest and the latest year."""

    @property
    def bounds(self) -> tuple[str, ...]:
        """The two fields in which a query finds its start and its end."""
        return self.fields or (self.first, self.last)


class FieldKeys(NamedTuple):
    """What one field feeds: for each subfield code, its keys."""

    by_code: Mapping[str, tuple[Key, ...]]
    complement: str
    expansion: str


class KeyTable:
    """The keys, groups and spans of a profile, checked against each other."""

    def __init__(self, data: Mapping[str, Any], own: Collection[str] = ()) -> None:
        """`own` are the names that a user has defined."""
        self._own = own
        self.early_folding = "folding" not in data
        """Whether the index's keys may still tell kana, kanji and Persian forms apart."""
        self.keys = {name: _key(name, entry) for name, entry in data["keys"].items()}
        self.spans = {name: self._span(name, entry) for name, entry in data["spans"].items()}
        self.fields = {tag: self._field(tag, entry) for tag, entry in data["fields"].items()}
        self.unknown_field = self._field("", {})
        self._foreign_tags = tuple(tag for tag in self.fields if len(tag) == 3)
        self.link_keys = {kind: key.name for key in self.keys.values() for kind in key.links}
        self.preservation_keys = [key.name for key in self.keys.values() if key.preservation]
        self.kind_keys = [key.name for key in self.keys.values() if key.kind]
        self.sources: dict[str, list[tuple[str, str]]] = {name: [] for name in self.keys}
        """For each key, the tags and subfield codes that feed it."""
        for tag, entry in data["fields"].items():
            for name, codes in entry.get("keys", {}).items():
                self.sources[name] += [(tag, code) for code in codes]
        self.labels = {name: key.label for name, key in (self.keys | self.spans).items()}
        self._members: dict[str, tuple[Key, ...]] = {k.name: (k,) for k in self.keys.values()}
        self._add_groups(data["groups"])
        self._by_routine: dict[str, dict[str, list[str]]] = {name: {} for name in self._members}
        for name, keys in self._members.items():
            for key in keys:
                self._by_routine[name].setdefault(key.routine, []).append(key.name)
        self._aliases = {alias: key.name for key in self.keys.values() for alias in key.aliases}

    def resolve(self, typed: str) -> str | None:
        """The name of the key, group or span that was typed (``TIT/TIG``, ``sc``), if any."""
        group, slash, name = typed.lower().rpartition("/")
        name = self._aliases.get(name, name)
        if name not in self.labels:
            return None
        if slash and group != name and not (name in self.keys and self.keys[name].group == group):
            return None
        return name

    def built_in(self, name: str) -> str | None:
        """What the index calls the built-in key of this name, if it has that key.

        Code that means our key asks here, as the name itself may be that of a user's own.
        """
        name = second_name(name) if name in self._own else name
        return name if name in self.labels else None

    def members(self, name: str) -> tuple[Key, ...]:
        """The key types behind a resolved name; none for a span."""
        return self._members.get(name, ())

    def fields_by_routine(self, name: str) -> Mapping[str, list[str]]:
        """The names of the `members`."""
        return self._by_routine.get(name, {})

    def keyed_fields(self, record: Record) -> Sequence[Field]:
        """The fields that may give keys. Those kept from MARC or MAB2 need an entry for it."""
        if not (tags := self._foreign_tags):
            return record.own
        own = [field for field in record.own if field.tag not in tags]
        return own + [field for tag in tags for field in record.all(tag)]

    def _add_groups(self, groups: Mapping[str, Any]) -> None:
        implied: dict[str, Any] = {key.group: {} for key in self.keys.values() if key.group}
        for name, entry in (implied | dict(groups)).items():
            _check_entry(f"groups.{name}", name, entry, {"label": str, "members": list})
            if name in self.labels:
                raise ProfileError(f"groups.{name}: a key has the same name")
            members = [key for key in self.keys.values() if key.group == name]
            for member in entry.get("members", ()):
                if not isinstance(member, str) or member not in self._members:
                    raise ProfileError(f"groups.{name}: there is no key or group {member!r}")
                members += self._members[member]
            if not members:
                raise ProfileError(f"groups.{name}: no key belongs to it")
            self._members[name] = tuple(dict.fromkeys(members))
            self.labels[name] = entry.get("label", "")

    def _span(self, name: str, entry: Any) -> Span:
        types = {"first": str, "last": str, "label": str, "uncertain": bool}
        _check_entry(f"spans.{name}", name, entry, types)
        for end in ("first", "last"):
            key = self.keys.get(entry.get(end))
            if key is None or key.routine != "year":
                raise ProfileError(f"spans.{name}: {end} must name a year key")
        fields = (f"{name}_first", f"{name}_last") if entry.get("uncertain") else ()
        return Span(entry["first"], entry["last"], entry.get("label", ""), fields)

    def _field(self, tag: str, entry: Any) -> FieldKeys:
        if not isinstance(entry, dict):
            raise ProfileError(f"fields.{tag}: expected a table")
        feeds = entry.get("keys", {})
        roles = entry.get("complement", ""), entry.get("expansion", "")
        if not isinstance(feeds, dict) or not all(
            isinstance(codes, str) for codes in (*feeds.values(), *roles)
        ):
            raise ProfileError(f'fields.{tag}: give subfield codes as text: keys = {{ tih = "a" }}')
        everywhere = [(key.name, key.everywhere) for key in self.keys.values()]
        by_code: dict[str, tuple[Key, ...]] = {}
        for name, codes in (*feeds.items(), *everywhere):
            if name not in self.keys:
                known = ", ".join(self.keys)
                raise ProfileError(f"fields.{tag}: there is no key {name!r}; known are {known}")
            if codes and self.keys[name].is_derived:
                raise ProfileError(f"fields.{tag}: {name} is derived, and takes no subfields")
            for code in codes:
                by_code[code] = (*by_code.get(code, ()), self.keys[name])
        return FieldKeys(by_code, *roles)


def _key(name: str, entry: Any) -> Key:
    types = {"routine": str, "label": str, "group": str, "everywhere": str, "weight": int}
    lists = {"aliases": list, "links": list}
    flags = dict.fromkeys(("holdings", "preservation", "kind"), bool)
    _check_entry(f"keys.{name}", name, entry, types | lists | flags)
    if entry.get("routine") not in ROUTINES:
        raise ProfileError(f"keys.{name}: routine must be one of {', '.join(ROUTINES)}")
    if not 0 <= entry.get("weight", 0) <= 10:
        raise ProfileError(f"keys.{name}: weight must be from 0 to 10")
    return Key(name, **(entry | {each: tuple(map(str, entry.get(each, ()))) for each in lists}))


def _check_entry(where: str, name: str, entry: Any, types: Mapping[str, type]) -> None:
    if not re.fullmatch("[a-z][a-z0-9]*", name) or name in _RESERVED:
        raise ProfileError(
            f"{where}: the name is reserved, or is not lower-case letters and digits"
        )
    if not isinstance(entry, dict):
        raise ProfileError(f"{where}: expected a table")
    for setting, value in entry.items():
        if setting not in types:
            raise ProfileError(
                f"{where}: unknown setting {setting!r}; known are {', '.join(types)}"
            )
        if not isinstance(value, types[setting]):
            raise ProfileError(f"{where}: {setting} must be of type {types[setting].__name__}")
