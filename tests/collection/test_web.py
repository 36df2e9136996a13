"""The list over HTTP."""

import pytest

from indexer.web import create_app, schemas
from indexer.web.lanes import Lanes
from tests.collection.shelves import OWNER, held, title
from tests.web.serving import served


@pytest.fixture
def ask(catalog_of, monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    records = [each for id in "123" for each in (title(id), held(OWNER, "1950 - 1951", id))]
    with (
        catalog_of(*records, held("DE-X2", "1950", "2")) as catalog,
        served(create_app(catalog)) as client,
    ):
        yield lambda **params: client.get("/api/collection", params={"library": OWNER, **params})


def test_a_page_waits_its_turn(ask, monkeypatch):
    turns, expensive = [], Lanes.expensive
    monkeypatch.setattr(Lanes, "expensive", lambda *given: turns.append(1) or expensive(*given))
    answer = ask(offset=1, limit=1, among="DE-X2").json()
    assert schemas.Collection.model_validate(answer).model_dump() == answer
    assert [(row["id"], row["last_copy_years"]) for row in answer["rows"]] == [("2", "1951")]
    assert (answer["total"], turns) == (3, [1])
    assert ask(q="idn 2", copies=2).json()["rows"][0]["last_copy_years"] == "1950-1951"


def test_what_is_refused(ask):
    for wrong in (
        *({"library": name} for name in ("DE-Xl", "", "\0", '"?', [OWNER] * 100, [])),
        *({"among": "Nord"}, {"copies": 0}, {"limit": 101}, {"q": "tit ("}),
    ):
        assert ask(**wrong).status_code == 400, wrong
