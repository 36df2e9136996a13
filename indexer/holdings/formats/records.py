"""Which holdings are in this record, and which title do they belong to?"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator
from typing import Literal

from indexer.holdings.formats import embedded, marc, pica
from indexer.holdings.formats.texts import hashed
from indexer.holdings.holding import Holding
from indexer.record import Field, Record, pack


def sources(record: Record) -> list[Record]:
    """One small record for each holding in a holdings record, or in a title."""
    if _packed(record):
        return [record]
    return [source for source, _ in _embedded(record)] if _may_have_some(record) else []


def read(source: Record, *, brief: bool = False) -> Holding:
    """The holding in one of the `sources` of a record.

    A `brief` one is quicker, and may lack all that `holding_keys` does not need but its id.
    """
    if text := _packed(source):
        return marc.read(source, text, brief=brief)
    if fields := source.all(embedded.TAG):
        return embedded.read(source.first(pica.NUMBER, "0") or "", fields[0], source)
    return pica.read(source)


def link(record: Record) -> tuple[str, str]:
    """The IDN and the ZDB-ID of the title that a holdings record names; empty where absent."""
    return marc.link(text) if (text := _packed(record)) else pica.link(record)


def is_deletion(record: Record) -> bool:
    """Whether a holdings record says that its holding is gone."""
    return marc.status(_packed(record)) == "d"


def only(record: Record, keep: Callable[[Holding], bool]) -> Record:
    """A title without the holdings in it that are not to be kept."""
    if not _may_have_some(record):
        return record
    kept = {at for source, where in _embedded(record) if keep(read(source)) for at in where}
    return Record(
        field for at, field in enumerate(record.fields) if at in kept or not _is_holding(field)
    )


def as_record(holding: Holding, idn: str, zdb_id: str, family: Literal["marc", "pica"]) -> Record:
    """A holdings record that names its title, and that reads back as this holding."""
    return {"marc": marc.write, "pica": pica.write}[family](holding, idn, zdb_id)


def _packed(record: Record) -> str:
    """The text of a MARC holdings record; empty for all others."""
    if len(record.own) > 1 and "LDR" not in (record.own[0][0], record.own[1][0]):
        return ""
    text = pack(record)
    return text if marc.status(text) else ""


def _may_have_some(record: Record) -> bool:
    """Quick, and without unpacking what a title has kept of MARC."""
    late = [field[0] for field in record.own if field[0] >= "2"]
    return any(map(pica.is_copy_field, late)) or bool(record.all(embedded.TAG))


def _is_holding(field: Field) -> bool:
    if field.tag == embedded.TAG:
        return embedded.is_holding(field)
    return pica.is_copy_field(field.tag) or pica.is_local_field(field.tag)


def _embedded(record: Record) -> Iterator[tuple[Record, list[int]]]:
    """Each source, which always has a number, and the positions of the fields it stands for."""
    fields = record.fields
    title = record.first("003@", "0") or record.first("006Z", "0") or "".join(pica.link(record))
    title = title or hashed(field for field in fields if not _is_holding(field))
    seen: Counter[str] = Counter()

    def numbered(own: list[Field]) -> Record:
        if not (Record(own).first(pica.NUMBER, "0") or "").strip():
            number = hashed((field._replace(occurrence="") for field in own), title)
            seen[number] += 1
            number += f"-{seen[number]}" if seen[number] > 1 else ""
            copy = next((field.occurrence for field in own if field.tag[0] == "2"), "01")
            own.insert(own[0].tag == pica.LIBRARY, Field(pica.NUMBER, copy, (("0", number),)))
        return Record(own)

    for at, field in enumerate(fields):
        if field.tag == embedded.TAG and embedded.is_holding(field):
            yield numbered([field]), [at]
    for local, own in pica.copies(fields):
        library = [at for at in local[:1] if fields[at].tag == pica.LIBRARY]
        yield numbered([fields[at] for at in library + own]), local + own
