"""Reading all that a holding says about what it has."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple, TypeGuard

from indexer.holdings.coverage import gaps as gap_lists
from indexer.holdings.coverage import notations
from indexer.holdings.coverage.gaps import Gap, gaps_of
from indexer.holdings.coverage.notations import Ambiguous, NotUnderstood, Piece
from indexer.holdings.coverage.notations.remarks import without_remarks
from indexer.holdings.coverage.notes import Ended, Finding, Unclear, findings
from indexer.holdings.coverage.phrases import speaks_of_circumstance
from indexer.holdings.coverage.reasons import Limit, Reason
from indexer.holdings.coverage.runs import Run, coded_run
from indexer.holdings.coverage.words import CAPTION, INDEX, SUPPLEMENT, is_issue_caption, series_in
from indexer.holdings.coverage.years import ALWAYS, DOUBTFUL, UNKNOWN, years
from indexer.holdings.ranges import NOWHERE, Caveat, Entry, Notation, Point, Range, Wall
from indexer.query.held import FIRST_YEAR

_CAPTION_ALONE = re.compile(rf"^(?:N\. ?F\.)?\W{{0,3}}{CAPTION}\W*$", re.IGNORECASE)
_is_index = re.compile(rf"\b{INDEX}\b", re.IGNORECASE).search
_is_supplement = re.compile(rf"^\s*-|\bzu\s*$|\b{SUPPLEMENT}\b|\berg\.", re.IGNORECASE).search
_leads_into_statement = re.compile(r"\b(?:ab|bis|seit|vor|nach|from|to)\W*$", re.IGNORECASE).search


class Extent(NamedTuple):
    """The fields of a `Holding` that say what it has."""

    prefix: str
    statement: str
    gaps: str
    comment: str
    coded: tuple[Range, ...]
    periods: tuple[Range, ...] = ()
    walls: tuple[Wall, ...] = ()
    notation: Notation = ""
    entries: tuple[Entry, ...] = ()
    caveats: tuple[Caveat, ...] = ()


@dataclass
class Evidence:
    """An `Extent`, read. The `pieces` add up; the `coded` runs say the same a second time."""

    pieces: list[Piece] = field(default_factory=list)
    coded: list[Run] = field(default_factory=list)
    periods: list[Run] = field(default_factory=list)
    gaps: list[Gap] = field(default_factory=list)
    walls: list[Wall] = field(default_factory=list)
    worded_walls: list[Wall] = field(default_factory=list)
    """Those from notes, whose years may be calendar years."""
    ends: list[Ended] = field(default_factory=list)
    limits: list[Limit] = field(default_factory=list)
    mentioned: int = 0
    """The years of which, going by the notes alone, something may be held."""
    failure: Reason | None = None
    """Why the statement could not be read."""
    is_new_series: bool = False
    counts_issues: bool = False
    has_extras: bool = False
    """Whether there is a supplement or an index."""


def evidence_of(extent: Extent) -> Evidence:
    evidence = Evidence(walls=list(extent.walls))
    if any(entry.unit == "basic" for entry in extent.entries):
        for entry in extent.entries:
            _add_entry(evidence, entry, extent.notation)
    else:
        evidence.coded = [coded_run(given) for given in extent.coded]
        _add_statement(evidence, extent.statement, extent.notation)
    if evidence.pieces or evidence.coded:
        evidence.periods = [coded_run(_from_the_start(given)) for given in extent.periods]
    else:
        evidence.coded = [coded_run(given) for given in extent.periods]
    if extent.prefix:
        _add_prefix(evidence, extent.prefix)
    if extent.gaps:
        _add_findings(evidence, _gaps_in(extent.gaps, extent.notation))
    if extent.comment:
        _add_findings(evidence, findings(extent.comment, extent.notation))
    for caveat in extent.caveats:
        _add_caveat(evidence, caveat)
    units = {own.unit for own in extent.entries} | {own.unit for own in evidence.pieces}
    evidence.has_extras |= bool(units - {"basic"})
    evidence.counts_issues |= any(piece.counts_issues for piece in evidence.pieces)
    if not evidence.counts_issues and any(gap.counts_issues for gap in evidence.gaps):
        _place_lacking_issues(evidence)
    return evidence


def _place_lacking_issues(evidence: Evidence) -> None:
    """Where the run counts volumes, a lacking ``no.3`` is not volume 3."""
    lacking = [gap for gap in evidence.gaps if gap.counts_issues]
    evidence.gaps = [gap for gap in evidence.gaps if not gap.counts_issues]
    for gap in lacking:
        evidence.limits.append(Limit(DOUBTFUL.only_in(gap.run.held | gap.run.unsure)))


def _from_the_start(period: Range) -> Range:
    """A period may have only an end."""
    return period._replace(start=Point(year=str(FIRST_YEAR))) if period.start == NOWHERE else period


def _add_entry(evidence: Evidence, entry: Entry, notation: Notation) -> None:
    """Supplements and indexes say nothing about the volumes themselves."""
    if entry.unit != "basic":
        return
    known = len(evidence.pieces)
    if isinstance(entry.held, str):
        _add_statement(evidence, entry.held.rstrip(",; "), notation)  # these lead to the next
    else:
        evidence.pieces.append(Piece(entry.held, coded_run(entry.held)))
    own = evidence.pieces[known:]
    if not entry.published:
        del evidence.pieces[known:]
        evidence.gaps += gaps_of(own, missing=True, unpublished=True)
    elif entry.note:
        scope = 0 if own else ALWAYS
        for piece in own:
            scope |= piece.run.held | piece.run.unsure
        _add_findings(evidence, findings(entry.note, notation), scope)


def _add_statement(evidence: Evidence, statement: str, notation: Notation) -> None:
    coded_years = 0
    for run in evidence.coded:
        coded_years |= run.held
    try:
        text, remarks = without_remarks(statement)
        evidence.pieces += notations.read(text, notation, coded_years) if text else ()
    except NotUnderstood as error:
        is_ambiguous = isinstance(error, Ambiguous)
        evidence.failure = Reason.AMBIGUOUS if is_ambiguous else Reason.NOT_UNDERSTOOD
        return
    for remark in remarks:
        found = findings(remark, notation, is_statement=not text)
        if any(isinstance(each, Unclear) for each in found):
            evidence.failure = Reason.NOT_UNDERSTOOD
        evidence.walls += [each for each in found if _is_exact_wall(each, remark)]
        _add_findings(evidence, tuple(each for each in found if not _is_exact_wall(each, remark)))


def _is_exact_wall(finding: Finding, remark: str) -> TypeGuard[Wall]:
    """A link resolver's wall moves with the day."""
    return isinstance(finding, Wall) and "(s)" in remark


def _add_prefix(evidence: Evidence, prefix: str) -> None:
    evidence.is_new_series = bool(series_in(prefix))
    evidence.counts_issues = any(map(is_issue_caption, prefix.replace(".", " ").split()))
    evidence.has_extras = bool(_is_index(prefix) or _is_supplement(prefix))
    if _is_index(prefix):
        evidence.limits.append(Limit(UNKNOWN, unknown=Reason.INDEX))
    elif _is_supplement(prefix):
        evidence.limits.append(Limit(DOUBTFUL, partly=Reason.SUPPLEMENT))
    elif _leads_into_statement(prefix):
        evidence.failure = Reason.NOT_UNDERSTOOD
    else:
        _add_findings(evidence, findings(_CAPTION_ALONE.sub("", prefix)))


@lru_cache(8192)
def _gaps_in(text: str, notation: Notation) -> tuple[Finding, ...]:
    """The field for gaps may also have a bare list, or words. Nothing in it is harmless."""
    if (mark := gap_lists.has_marks(text)) and not text[: mark.start()].strip("[( "):
        return tuple(gap_lists.marked(text))
    if pieces := gap_lists.named(text, notation):
        return tuple(gaps_of(pieces, missing=True))
    return findings(text, notation) or (
        () if speaks_of_circumstance(text.lower()) else (Unclear(),)
    )


def _add_findings(evidence: Evidence, found: tuple[Finding, ...], scope: int = ALWAYS) -> None:
    """What names no volumes of its own applies to the years in `scope`."""
    for finding in found:
        if isinstance(finding, Wall):
            evidence.worded_walls.append(finding)
        elif isinstance(finding, Ended):
            evidence.ends.append(finding)
        elif isinstance(finding, Unclear):
            evidence.limits.append(Limit(UNKNOWN.only_in(scope), unknown=Reason.NOTE))
            if finding.years:
                evidence.mentioned |= years(min(finding.years), max(finding.years))
        elif isinstance(finding, Gap):
            evidence.gaps.append(finding)
            if not finding.wanted:  # what is incomplete is there, whatever the run says
                evidence.mentioned |= finding.run.partial if finding.missing else finding.run.held
        else:
            evidence.limits.append(Limit((UNKNOWN if finding.missing else DOUBTFUL).only_in(scope)))


def _add_caveat(evidence: Evidence, caveat: Caveat) -> None:
    if caveat == "incomplete":
        evidence.limits.append(Limit(DOUBTFUL))
    elif caveat == "not received":
        evidence.ends.append(Ended())
    elif caveat == "unread":
        evidence.failure = Reason.NOT_UNDERSTOOD
    else:
        evidence.limits.append(Limit(UNKNOWN, unknown=Reason.NOT_KEPT))
