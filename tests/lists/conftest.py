import pytest

from indexer import Catalog
from indexer.holdings import Holding, as_record
from indexer.lists import TitleList
from tests.records import record


@pytest.fixture(scope="session")
def index(tmp_path_factory, fixtures):
    path = tmp_path_factory.mktemp("lists") / "index"
    Catalog.build(path, sorted(fixtures.glob("*.pica3")))
    return path


@pytest.fixture(scope="session")
def shore_titles():
    """A title change, a journal in two editions, and running and ceased ones in one edition."""

    def serial(id, title, type, zdb_id, issn, years, *links):
        facts = f"002@ $0{type}", f"006Z $0{zdb_id}", f"005A $0{issn}", f"011@ {years}"
        return record(id, title, *facts, *links)

    return [
        serial("1", "Schlickpost", "Abvz", "9920001-6", "9992-0018", "$a1950$b1979", "039E $bs$92"),
        serial("2", "Ebbe und Flut", "Abvz", "9920002-8", "9992-0026", "$a1980", "039E $bf$91"),
        serial("3", "Austernfischer", "Abvz", "9920003-x", "9992-0034", "$a1960", "039D $94"),
        serial("4", "Austernfischer", "Obvz", "9920004-1", "9992-0042", "$a1960", "039D $93"),
        serial("5", "Reusenzeitung", "Abvz", "9920005-3", "9992-0050", "$a1900$b1920"),
        serial("6", "Seagrass letters", "Obvz", "9920006-5", "9992-0069", "$a2000"),
        serial("7", "Kelp notes", "Obvz", "9920007-7", "9992-0077", "$a2000$b2005"),
    ]


@pytest.fixture(scope="session")
def shore(tmp_path_factory, shore_titles):
    runs = [
        ("1", "DE-X1", "1.1950 - 30.1979"),
        ("2", "DE-X1", "31.1980 - 45.1994,6"),
        ("3", "DE-X1", "1.1960 - 10.1969"),
        ("3", "DE-X2", "11.1970 - 20.1979"),
        ("5", "DE-X1", "1.1900 - 21.1920"),
        ("6", "DE-X1", ""),
    ]
    holdings = [
        as_record(Holding(f"h{number}", isil, statement=statement), title, "", "marc")
        for number, (title, isil, statement) in enumerate(runs)
    ]
    path = tmp_path_factory.mktemp("shore") / "index"
    Catalog.build(path, [*shore_titles, *holdings])
    return path


@pytest.fixture
def warnings():
    return []


@pytest.fixture
def listed(saved):
    return lambda content, **settings: TitleList.read(saved(content), **settings)
