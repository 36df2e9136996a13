"""From a record to its keys: the one place where the profile meets the analyzers."""

from __future__ import annotations

from typing import NamedTuple

from analyzers import phrase_keys, sort_key
from analyzers.words import append_words
from indexer.keys.derived import derived_keys, first_year
from indexer.keys.titles import TITLE_FIELDS, title_keys, title_rank
from indexer.profile import Profile
from indexer.profile.keys import FieldKeys, KeyTable
from indexer.profile.routines import VALUE_ROUTINES, variants_field
from indexer.record import Record, pack
from indexer.serial.display import join_title, title_fields
from indexer.serial.text import without_markup

ANALYSIS_VERSION = 3
"""Raise it whenever a record would get other keys, so that indexes say a reindex is due."""

# Fields of the index that are no search keys. Keys have no underscore, so none can clash.
ID = "id"


class Document(NamedTuple):
    """All that an engine needs to know of a record."""

    id: str
    title: str
    record: str
    """The whole record, packed."""
    order: bytes
    """Sorts by title, then id."""
    year: int
    """The first year, or 0."""
    rank: int
    """From 0 to 255. Of hits with equal scores the lower may come first: see `title_rank`."""
    keys: dict[str, list[str]]
    """For each field of the index its keys, which may repeat."""
    positions: dict[str, list[int]]
    """For each word field, the position of each of its keys."""


def index_fields(profile: Profile) -> dict[str, bool]:
    """All fields of an index, each with whether it has positions. Those that do come first."""
    keys = [key for key in profile.keys.keys.values() if not key.holdings]
    words = [key.name for key in keys if key.routine == "words"]
    others = [key.name for key in keys if key.routine != "words"]
    others += [variants_field(key.name) for key in keys if key.routine == "phrase"]
    others += [field for span in profile.keys.spans.values() for field in span.fields]
    others += [ID, *TITLE_FIELDS]
    return dict.fromkeys(words, True) | dict.fromkeys(others, False)


def make_document(record: Record, profile: Profile) -> Document:
    keys, positions = _analyse(record, profile.keys)
    fields = title_fields(record)
    title = join_title(fields)
    record_id = record.id
    keys[ID] = [record_id]
    keys |= title_keys(record, fields)
    order = sort_key(*[" ".join(field.values("laer")) for field in fields]) + record_id.encode()
    year, rank = first_year(record), title_rank(fields, keys)
    return Document(record_id, title, pack(record), order, year, rank, keys, positions)


def record_keys(record: Record, profile: Profile) -> dict[str, set[str]]:
    """The search keys that a record is found under."""
    return {name: set(keys) for name, keys in ordered_keys(record, profile).items()}


def ordered_keys(record: Record, profile: Profile) -> dict[str, list[str]]:
    """As `record_keys`, with the key types in the profile's order and the keys in the text's."""
    keys, _ = _analyse(record, profile.keys)
    found = {
        name: keys.get(name, []) + keys.get(variants_field(name), []) for name in profile.keys.keys
    }
    return {name: list(dict.fromkeys(values)) for name, values in found.items() if values}


def _analyse(record: Record, table: KeyTable) -> tuple[dict[str, list[str]], dict[str, list[int]]]:
    keys: dict[str, list[str]] = {}
    positions: dict[str, list[int]] = {}
    rules_of, unknown = table.fields.get, table.unknown_field
    for tag, _, subfields in table.keyed_fields(record):
        by_code, complement, expansion = rules = rules_of(tag, unknown)
        for code, value in subfields:
            if code not in by_code:
                continue
            if code == expansion:
                value = without_markup(value)
            for key in by_code[code]:
                name, routine = key[0], key[1]
                if routine in VALUE_ROUTINES:
                    if text := VALUE_ROUTINES[routine](value):
                        keys.setdefault(name, []).append(text)
                elif routine == "words":
                    append_words(value, keys.setdefault(name, []), positions.setdefault(name, []))
                else:
                    _add_phrase(keys, name, value)
        if complement and complement in dict(subfields):
            _add_completed_titles(keys, rules, subfields)
    keys |= derived_keys(record, table)
    return keys, positions


def _add_phrase(keys: dict[str, list[str]], name: str, *texts: str) -> None:
    spellings = phrase_keys(*texts)
    if spellings:
        keys.setdefault(name, []).append(spellings[0])
    if len(spellings) > 1:
        keys.setdefault(variants_field(name), []).extend(spellings[1:])


def _add_completed_titles(
    keys: dict[str, list[str]], rules: FieldKeys, subfields: tuple[tuple[str, str], ...]
) -> None:
    title, names = "", list[str]()
    for code, value in subfields:
        if code == rules.complement:
            for name in names:
                _add_phrase(keys, name, title, value)
        elif phrases := [k.name for k in rules.by_code.get(code, ()) if k.routine == "phrase"]:
            title, names = value, phrases
