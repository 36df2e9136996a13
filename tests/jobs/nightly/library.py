"""A library that follows a publisher, and a watch that no commit takes anything back."""

import shutil

import pytest

from indexer import Catalog, NightlyError
from indexer.engines import open_engine
from indexer.holdings.shelf import lines_of
from indexer.jobs.steps.versions import version_of
from indexer.record import unpack
from tests.jobs.nightly.publisher import answers


class Library:
    def __init__(self, folder, publisher):
        self.folder, self.publisher = folder, publisher
        self.config, self.index = folder / "zdb.toml", folder / "zdb"
        self._reached = {}

    def follows(self, *sources, top=""):
        text = self.publisher.configuration(*sources, top=top)
        self.config.write_text(text.replace('index = "zdb"', f'index = "{self.index}"'))

    def night(self, **settings):
        return Catalog.nightly(self.config, **settings)

    def failing_night(self, match=None, **settings):
        """The names of the steps that failed, by their first word; and the report."""
        with pytest.raises(NightlyError, match=match) as raised:
            self.night(**settings)
        report = raised.value.report
        return [step.name.split()[0] for step in report.steps if step.failed], report

    def assert_is_current(self, **options):
        shutil.rmtree(self.folder / "fresh", ignore_errors=True)
        assert answers(self.index) == self.publisher.true_answers(self.folder / "fresh", **options)

    def info(self):
        with Catalog.open(self.index) as catalog:
            return catalog.info()

    def downloaded(self):
        return sorted(path.name for path in self.folder.glob("zdb.downloads/*/*"))

    def assert_nothing_went_back(self):
        """Each record must be in a state that it had no earlier than the one that was seen last."""
        snapshot = open_engine(self.index).snapshot()
        titles = [unpack(each.record) for each in snapshot.records()]
        lines = [line for shelf in snapshot.shelves() for line in lines_of(shelf.content)]
        found = {
            "titles": {record.id: version_of(record) for record in titles},
            "holdings": {line.id: line.version for line in lines if not line.is_deletion},
        }
        for kind, records in self.publisher.history.items():
            for id, versions in records.items():
                states = [None, *(None if own.status == "d" else own.stamp for own in versions)]
                state, reached = found[kind].get(id), self._reached.get((kind, id), 0)
                assert state in states[reached:], (
                    f"{id} went back from {states[reached]} to {state}"
                )
                self._reached[kind, id] = states.index(state, reached)
