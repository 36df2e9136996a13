"""Of all delivered and stored lines with one id, which one counts?"""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

from indexer.holdings.shelf import ShelfLine
from indexer.jobs.report import Report
from indexer.jobs.steps.scratch import GONE, LineRow, Lines, ScratchLine, line_row
from indexer.jobs.steps.versions import Deletions, is_older


class Settling:
    """Leaves one line of each id, and tells the report what that does to the holdings."""

    def __init__(
        self, lines: Lines, report: Report, *, by_date: bool, deletions: Deletions
    ) -> None:
        """The later line wins. With `by_date` it does not if its date is older."""
        self._deletions = deletions
        self._lines, self._report, self._by_date = lines, report, by_date
        self._effects: Counter[str] = Counter()
        self.unchanged_attached: set[str] = set()
        """The ids of the lines that came with a title once more, just as the index has them."""

    def run(self) -> None:
        lines = self._lines
        # As if each line were alone with its id. `_count` mends that for those that are not.
        self._effects.update(added=lines.new_holdings(), deleted=lines.gone_holdings())
        losers: list[ScratchLine] = []
        completed: list[LineRow] = []
        for rivals in lines.rivals():
            winner, line = self._winner(rivals)
            losers += [each for each in rivals if each is not winner or line != winner.line]
            if line != winner.line:
                completed.append(line_row(line, winner.sequence))
            self._count(rivals, line)
        lines.remove(losers)
        lines.add(completed)
        if self._by_date:
            self._delete_among_attached()
        if self._deletions.day:
            self._date_deletions()
        lines.remove_gone_and_unlinked()
        self._report.holdings_changes += self._effects

    def _winner(self, rivals: Sequence[ScratchLine]) -> tuple[ScratchLine, ShelfLine]:
        """The one that counts, and its line. A deletion takes what it lacks from what it ends."""
        winner, line = rivals[0], rivals[0].line
        for rival in rivals[1:]:
            gives_way = self._deletions.give_way and line.is_deletion
            if self._by_date and not gives_way and is_older(rival.line.version, line.version):
                self._report.older += not line.came_with_title
                continue
            before, line = line, rival.line
            if not (line.idn or line.zdb_id) and winner.sequence != GONE:
                version = line.version or before.version
                line = line._replace(idn=before.idn, zdb_id=before.zdb_id, version=version)
            winner = rival
        return winner, line

    def _count(self, rivals: Sequence[ScratchLine], line: ShelfLine) -> None:
        self._effects["added"] -= sum(each.line.size for each in rivals if each.is_new)
        self._effects["deleted"] -= sum(each.line.size for each in rivals if each.sequence == GONE)
        stored = next((each.line for each in rivals if not each.is_new), None)
        if stored == line:
            if line.came_with_title:
                self.unchanged_attached.add(line.id)
            return
        old, new = stored.records() if stored else {}, line.records()
        moved = stored is not None and (stored.idn, stored.zdb_id) != (line.idn, line.zdb_id)
        self._effects.update(
            added=len(new.keys() - old),
            changed=sum(moved or old[each] != new[each] for each in old.keys() & new),
            deleted=len(old.keys() - new),
        )

    def _delete_among_attached(self) -> None:
        """A deletion without a title may mean a holding that came with its title.

        It then gets that title, and so stays on the shelf to hide the holding.
        """
        if not (deletions := {each.line.id: each for each in self._lines.unlinked()}):
            return
        linked = []
        for attached in self._lines.attached():
            for holding_id in deletions.keys() & attached.line.records():
                deletion = deletions.pop(holding_id)
                line = deletion.line._replace(idn=attached.line.idn)
                linked.append(line_row(line, deletion.sequence))
        self._lines.add(linked)
        self._effects["deleted"] += len(linked)

    def _date_deletions(self) -> None:
        """That of an unknown holding is kept too, on a shelf of its own id: a dump may bring it."""
        empty = self._lines.delivered_without_holdings()
        deletions = [each for each in empty if each.line.is_deletion]
        dated: dict[str, LineRow] = {}
        for each in sorted(deletions, key=lambda each: each.line.idn):  # one with a title is last
            line = each.line._replace(version=max(each.line.version, self._deletions.day))
            line = line if line.idn or line.zdb_id else line._replace(idn=line.id)
            dated[line.id] = line_row(line, each.sequence)
        self._lines.remove(deletions)
        self._lines.add(list(dated.values()))
