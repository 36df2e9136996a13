"""A user's own definitions go on meaning what they meant, whatever is built in later.

An entry of a user's profile either changes a built-in one, and is merged with it, or defines
something of the user's own. Where that has a name which we have taken since, ours gives way:
a key goes by another name, and a field loses what would change the user's.
"""

from __future__ import annotations

from collections.abc import Collection, Mapping
from typing import Any, NamedTuple

from indexer.profile import first_release

Data = Mapping[str, Any]

_PREFIX = "zeta"
_NAMED = ("keys", "groups", "spans")
_SYNTAX = ("marks", "unmarked", "final", "rak")


class Own(NamedTuple):
    """What a user has defined, rather than changed."""

    names: frozenset[str] = frozenset()
    """Of keys, index types, spans and aliases."""
    spellings: frozenset[str] = frozenset()
    """The fields whose PICA3 marks are all the user's."""
    fields: frozenset[str] = frozenset()
    """Those of them of which all else is the user's too."""


def second_name(name: str) -> str:
    """What a built-in key is called where a user's own has its name.

    >>> second_name("sigel")
    'zetasigel'
    """
    return _PREFIX + name


def defined_by(extension: Data, built_in: Data) -> Own:
    """A file does not say which release it was written for, so a whole definition is its own."""
    ours, theirs = _kinds(built_in), _kinds(extension)
    names = {
        name
        for name, kind in theirs.items()
        if kind != ours.get(name) or _is_defined(name, kind, extension)
    }
    fields = {
        tag
        for tag, entry in _entries(extension, "fields").items()
        if entry.get("pica3") and entry.keys() & {"label", "marks"}
    }
    return _since_the_first_release(names, fields, fields)


def kept_in(data: Data, extension: Data) -> Own:
    """An index's profile shows what the user meant: nothing was merged into what is their own."""
    if not extension:
        return Own()
    stored = _entries(data, "fields")
    names = {
        name
        for name, kind in _kinds(extension).items()
        if kind == "aliases" or _definition(name, kind, data) == _definition(name, kind, extension)
    }
    spellings = {
        tag
        for tag, entry in _entries(extension, "fields").items()
        if entry.get("pica3") and all(stored[tag].get(each) == entry.get(each) for each in _SYNTAX)
    }
    fields = {tag for tag in spellings if stored[tag] == extension["fields"][tag]}
    return _since_the_first_release(names, spellings, fields)


def given_way(built_in: Data, extension: Data, own: Own) -> Data:
    """The built-in profile, ready for `extension` to be merged in."""
    names = {name: second_name(name) for name in own.names}
    theirs = _entries(extension, "fields")
    fields = {
        tag: _field(tag, entry, theirs.get(tag, {}), own)
        for tag, entry in built_in["fields"].items()
    }
    return {
        **built_in,
        **{section: _renamed(built_in[section], names) for section in _NAMED},
        "fields": {tag: _with_names(entry, names) for tag, entry in fields.items()},
        "mab": _mab(built_in["mab"], extension),
    }


def _since_the_first_release(names: set[str], spellings: set[str], fields: set[str]) -> Own:
    return Own(
        frozenset(names - first_release.KEYS),
        frozenset(spellings - first_release.FIELDS),
        frozenset(fields - first_release.FIELDS),
    )


def _kinds(profile: Data) -> dict[str, str]:
    """Each name that a query can use, with the section that it is from, or ``aliases``."""
    keys = _entries(profile, "keys").values()
    kinds = {key["group"]: "groups" for key in keys if isinstance(key.get("group"), str)}
    kinds |= {name: section for section in _NAMED for name in _entries(profile, section)}
    lists = [key["aliases"] for key in keys if isinstance(key.get("aliases"), list)]
    return kinds | {str(alias): "aliases" for aliases in lists for alias in aliases}


def _is_defined(name: str, kind: str, extension: Data) -> bool:
    """Whether the entry would have done without a built-in one."""
    entry, sources = _definition(name, kind, extension)
    if kind == "keys":
        return "routine" in entry and bool(sources or entry.keys() & {"everywhere", "links"})
    if kind == "groups":
        return name in _entries(extension, kind) and bool(sources or entry.get("members"))
    return kind == "aliases" or {"first", "last"} <= entry.keys()


def _definition(name: str, kind: str, profile: Data) -> tuple[Data, set[str]]:
    """A name's entry, and the fields that feed the key or the keys that belong to the group."""
    if kind == "groups":
        keys = _entries(profile, "keys")
        sources = {key for key, entry in keys.items() if entry.get("group") == name}
    else:
        fields = _entries(profile, "fields")
        sources = {tag for tag, entry in fields.items() if _table(entry, "keys").get(name)}
    return _entries(profile, kind).get(name, {}), sources


def _field(tag: str, ours: Data, theirs: Data, own: Own) -> Data:
    if tag in own.fields and theirs["pica3"] != ours.get("pica3"):  # another field altogether
        return {}
    if tag in own.spellings:
        return {setting: value for setting, value in ours.items() if setting not in _SYNTAX}
    taken = _table(theirs, "marks").values()
    marks = {code: shape for code, shape in _table(ours, "marks").items() if shape not in taken}
    return {**ours, "marks": marks} if "marks" in ours else ours


def _renamed(section: Data, names: Mapping[str, str]) -> Data:
    return {names.get(name, name): _with_names(entry, names) for name, entry in section.items()}


def _with_names(entry: Data, names: Mapping[str, str]) -> Data:
    """An entry, with the second names of the keys that it refers to."""
    changed = dict(entry)
    for setting in entry.keys() & {"group", "first", "last"}:
        changed[setting] = names.get(entry[setting], entry[setting])
    for setting in entry.keys() & {"members", "aliases"}:
        changed[setting] = [names.get(name, name) for name in entry[setting]]
    if "keys" in entry:
        changed["keys"] = {names.get(name, name): codes for name, codes in entry["keys"].items()}
    return changed


def _mab(ours: Data, extension: Data) -> Data:
    """Without the later rules for the MAB2 fields that the user has whole rules for."""
    theirs = _entries(_table(extension, "mab"), "fields")
    taken = [name for names, rule in theirs.items() if "pica" in rule for name in names.split()]
    taken = [name for name in taken if name[:3] not in first_release.MAB_TAGS]
    fields = {_without(names, taken): rule for names, rule in ours["fields"].items()}
    return {**ours, "fields": {names: rule for names, rule in fields.items() if names}}


def _without(names: str, taken: Collection[str]) -> str:
    """
    >>> _without("710 711a 711b 902", ["711", "902s"])
    '710 902'
    """
    return " ".join(name for name in names.split() if not name.startswith(tuple(taken)))


def _table(data: Data, name: str) -> Data:
    """What is malformed is left for the tables to refuse, which name the entry."""
    return data[name] if isinstance(data.get(name), dict) else {}


def _entries(data: Data, section: str) -> dict[str, Data]:
    return {name: each for name, each in _table(data, section).items() if isinstance(each, dict)}
