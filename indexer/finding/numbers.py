"""Finding by ISSN, ZDB-ID or IDN, and what to make of a name that comes with the number."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from analyzers import number_key
from indexer.finding import costs
from indexer.finding.candidate import relation
from indexer.finding.citation import Citation
from indexer.finding.comparison import Comparison
from indexer.finding.finder import Finder
from indexer.finding.lookups import Lookup
from indexer.finding.ranking import Judged, in_order
from indexer.query.plan import Term, any_of


class Ranking(NamedTuple):
    ranked: list[Judged]
    disputed: bool = False
    """Whether the numbers and the name do not all mean one serial."""


class _Numbered(NamedTuple):
    judged: Judged
    numbers: set[str]
    """Those of the cited numbers that it has."""
    standing: Comparison


def by_number_or_name(finder: Finder, citation: Citation, issns: Sequence[str]) -> Ranking:
    """A number decides, unless the name is not that of its record, or fits another better."""
    numbered = _by_record_number(finder, citation, issns) or _by_issns(finder, issns)
    if not numbered:
        return _by_name_alone(finder, issns)
    hits = in_order(map(_with_number, numbered))
    agreeing = [
        each.numbers for each in numbered if each.judged.name.cost < costs.AGREES_WITH_NUMBER
    ]
    disputed = any(each.numbers.difference(*agreeing) for each in numbered)
    nearest = min(each.judged.name.cost for each in numbered)
    if nearest <= costs.CONFIRMS_NUMBER:
        return Ranking(hits, disputed)
    better = [each for each in finder.by_name() if each.name.cost < nearest - costs.CONFIRMS_NUMBER]
    others = [_against(each, "has another number") for each in better]
    return Ranking(in_order([*hits, *others]), disputed or bool(others))


def _by_name_alone(finder: Finder, issns: Sequence[str]) -> Ranking:
    """An ISSN that no record has speaks only against those that have others."""
    named = finder.by_name()
    if not issns or not named:
        return Ranking(named)
    if not named[0].candidate.serial.issns:  # then all else must fit
        return Ranking(
            named, disputed=named[0].name.cost > costs.CONFIRMS_NUMBER or bool(named[0].hints.notes)
        )
    return Ranking(in_order(_against(each, "has another number") for each in named), disputed=True)


def _by_record_number(finder: Finder, citation: Citation, issns: Sequence[str]) -> list[_Numbered]:
    """The record whose ZDB-ID is cited, or whose IDN the whole text is."""
    wanted = [("zdb", "ZDB-ID", citation.zdb_id), ("idn", "IDN", citation.record_id)]
    for name, label, number in wanted:
        key = number_key(number or "")
        if not key or (name == "idn" and citation.issns):
            continue
        where = any_of(Term(field, key) for field in finder.lookups.fields(name))
        if found := list(map(finder.judge, finder.fetch(Lookup(where, [])))):
            if name == "idn":  # then the text is no name
                found = [each._replace(name=Comparison(0)) for each in found]
            numbered = [_Numbered(each, {key}, Comparison(0, (label,))) for each in found]
            return numbered + _by_issns(finder, issns)
    return []


def _by_issns(finder: Finder, issns: Sequence[str]) -> list[_Numbered]:
    """The records that have one of these ISSNs or, failing that, link to one."""
    for field in finder.lookups.fields("iss", "vsn"):
        where = any_of(Term(field, issn) for issn in issns)
        if found := list(map(finder.judge, finder.fetch(Lookup(where, [])))):
            return [_standing(each, set(issns)) for each in found]
    return []


def _standing(judged: Judged, issns: set[str]) -> _Numbered:
    serial = judged.candidate.serial
    if own := issns.intersection(map(number_key, serial.issns)):
        return _Numbered(judged, own, Comparison(0, ("ISSN",)))
    for link in serial.links:
        if linked := issns & {number_key(link.issn)}:
            note = f"{relation(link.kind)} “ISSN {link.issn}”"
            cost = costs.OTHER_ISSN if link.kind == "parallel" else costs.ISSN_OF_LINKED_SERIAL
            return _Numbered(judged, linked, Comparison(cost, (note,)))
    others = issns.intersection(map(number_key, serial.other_issns))
    return _Numbered(judged, others, Comparison(costs.OTHER_ISSN, ("other ISSN of the record",)))


def _with_number(numbered: _Numbered) -> Judged:
    judged, _, standing = numbered
    judged = judged._replace(hints=Comparison(judged.hints.cost))  # they only choose the edition
    if judged.name.cost >= costs.OTHER_NAME:
        return judged._replace(
            name=standing.plus(costs.NUMBER_WITH_OTHER_TITLE, "has another title")
        )
    cost = standing.cost + judged.name.cost * costs.NAME_BESIDE_NUMBER
    notes = standing.notes + judged.name.notes
    return judged._replace(name=Comparison(cost, notes, doubtful=standing.cost > costs.OTHER_ISSN))


def _against(judged: Judged, note: str) -> Judged:
    name = judged.name._replace(notes=judged.name.notes or ("title",))
    return judged._replace(name=name.plus(costs.OTHER_NUMBER, note))
