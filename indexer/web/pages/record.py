"""The page of one record."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import zip_longest

from starlette.exceptions import HTTPException
from starlette.responses import Response

from indexer.catalog import Catalog
from indexer.formats import to_text
from indexer.holdings import LOANS, Holding, Libraries
from indexer.keys.document import ordered_keys
from indexer.locating.online import addresses
from indexer.query.tree import Query
from indexer.record import Record
from indexer.serial import Preservation, Serial
from indexer.web import limits
from indexer.web.pages import coins, history, holdings
from indexer.web.pages.holders import FEW
from indexer.web.pages.language import Language
from indexer.web.pages.readings import WINIBW
from indexer.web.pages.runs import ANSWERS
from indexer.web.pages.view import View

Rows = dict[str, list[str]]
"""Each label with its values. A row without any is not shown."""

ACTIONS = {
    "archived": "Kept for good",
    "archived-in-part": "Kept for good in part",
    "archiving-planned": "Archiving planned",
    "digitised": "Digitised",
    "digitising-planned": "Digitisation planned",
    "": "Note",
}
"""By `Preservation.action`."""

_MOST_RELATED = 50


def page(view: View, catalog: Catalog, own: Sequence[str]) -> Response:
    if (record := catalog.get(view.record_id)) is None:
        raise HTTPException(404, "there is no record with this id")
    serial, profile = Serial(record), catalog.profile
    listing = holdings.listing(view, serial, catalog, own)  # first, as it may be too much at once
    preserved = dict.fromkeys([*serial.preservation, *(listing.preservation if listing else ())])
    shown = Record(record.fields[: limits.MOST_FIELDS_ON_PAGE])
    related = [link for link in serial.links if link.title and link.kind not in history.ROLES]
    targets = [history.linked(link, catalog) for link in related[:_MOST_RELATED]]
    timeline = history.timeline(serial, catalog)
    stages = timeline.stages if timeline else []
    keys = {
        key: {value: view.url(q=Query.phrase(value, key=key), mode=WINIBW) for value in values}
        for key, values in ordered_keys(record, profile).items()
        if key not in profile.keys.kind_keys  # as nearly all titles are journals
    }
    return view.render(
        "record.html",
        serial=serial,
        coins=coins.context_object(serial, view.asked),
        addresses=addresses(serial),
        rows=description(serial, view.language),
        reproductions=reproductions(serial),
        preservation=preservation(preserved, catalog.libraries, view.language),
        related=list(zip_longest(related, targets)),
        history=timeline,
        has_relatives=any(targets) or any(stage.id and stage.role for stage in stages),
        holdings=listing,
        FEW=FEW,
        MOST_HOLDINGS=limits.MOST_HOLDINGS_ON_PAGE,
        ANSWERS=ANSWERS,
        LOANS=LOANS,
        found_under=keys,
        keys=profile.keys.labels,
        pica3=to_text(shown, "pica3", profile),
        pica=to_text(shown, "pica", profile),
        fields_shown=len(shown.fields),
    )


def description(serial: Serial, language: Language) -> Rows:
    def named(key: str, codes: list[str]) -> list[str]:
        return _in_one_line(language.name(key, code) for code in codes)

    return {
        "Responsibility": serial.responsibility,
        "Corporate body": serial.bodies,
        "Person": serial.persons,
        "Edition": serial.editions,
        "Place and publisher": serial.imprints,
        "Earlier place and publisher": serial.earlier_imprints,
        "Numbering": serial.numbering,
        "Other titles": serial.other_titles,
        "Work title": serial.work_titles,
        "Key title": serial.key_titles,
        "Abbreviated title": serial.abbreviated_titles,
        "Series": serial.series,
        "Notes": serial.notes,
        "Cumulative indexes": serial.cumulative_indexes,
        "Kind": named("efo", [serial.kind]),
        "DDC subject group": [language.name("dcz", code) for code in serial.subject_groups],
        "Language": named("spr", serial.languages),
        "Country of publication": named("lce", serial.countries),
        "Frequency": named("erf", serial.frequencies),
        "ISSN": serial.issns,
        "Other ISSNs": _in_one_line(serial.other_issns),
        "ZDB-ID": _in_one_line([serial.zdb_id]),
        "IDN": _in_one_line([serial.idn]),
    }


def reproductions(serial: Serial) -> Rows:
    reproduction = serial.reproduction
    return {
        "Years": _in_one_line(map(str, reproduction.years)),
        "Reproduction": reproduction.statements,
        "Note": reproduction.notes,
        "Place and publisher": reproduction.imprints,
        "Series": reproduction.series,
    }


def preservation(actions: Iterable[Preservation], libraries: Libraries, language: Language) -> Rows:
    rows: Rows = {label: [] for label in ACTIONS.values()}
    for each in actions:
        name = libraries.complete(Holding("", isil=each.library)).name
        parts = (
            "" if each.action else each.term,
            f"{name} ({each.library})" if name else each.library,
            each.statement,
            each.context,
            each.date and language.translate("recorded {}").format(each.date),
            each.until and language.translate("promised until {}").format(each.until),
            each.note,
        )
        line = " · ".join(filter(None, parts)) or language.translate("Library not named")
        rows[ACTIONS[each.action]].append(line)
    return rows


def _in_one_line(values: Iterable[str | None]) -> list[str]:
    line = ", ".join(dict.fromkeys(filter(None, values)))
    return [line] if line else []
