import re
from pathlib import Path

import pytest

from indexer import Profile, Record, web
from indexer.holdings import LOANS
from indexer.holdings.coverage.reasons import Reason
from indexer.locating import Outcome, online
from indexer.serial import Serial
from indexer.web.pages import facets, history, language, located, record, runs, search
from indexer.web.pages.german import GERMAN


@pytest.mark.parametrize(
    ("address", "accepted", "expected"),
    [
        ("/", "", "en"),
        ("/", "de-AT,de;q=0.9,en;q=0.8", "de"),
        ("/", "en-GB, de", "en"),
        ("/", "fr, de;q=0.1", "de"),
        ("/", "fr, de;q=0", "en"),
        ("/?lang=en", "de", "en"),
        ("/?lang=fr", "de", "de"),
    ],
)
def test_which_language(client, address, accepted, expected):
    response = client.get(address, headers={"Accept-Language": accepted})
    assert f'<html lang="{expected}">' in response.text
    assert response.headers["vary"] == "Accept-Language"


def test_everything_has_its_german():
    templates = Path(web.__file__).with_name("templates").iterdir()
    words = {w for path in templates for w in re.findall(r'_\("(.+?)"\)', path.read_text("utf-8"))}
    assert "Search" in words
    serial = Serial(Record([]))
    words.update(record.description(serial, language.Language("en")), record.reproductions(serial))
    for labels in (
        *(facets.HEADINGS, history.ROLES, search.ORDERS, runs.ANSWERS, LOANS),
        *(language.CARRIERS, language.KINDS, language.FREQUENCIES, Profile.load().keys.labels),
    ):
        words.update(labels.values())
    words.update(span.label for span in (facets.APPEARANCE, facets.REPRODUCTION))
    words.update(*language.UNITS.values(), record.ACTIONS.values())
    words.update(located.SERVICES.values(), online.ACCESS_CODES.values())
    words.update(set(online.ORIGIN_CODES.values()) - {"Aggregator", "DBIS", "EZB"})
    words.update(outcome.value for outcome in Outcome)
    words.update(reason.words for reason in Reason)
    assert words - set(GERMAN) == set()
