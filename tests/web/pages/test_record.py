import pytest

from tests.records import record
from tests.web.reading import page, sru, texts

STAGES = "//ol[@class='timeline']/li"


def row(tree, label):
    return texts(tree, f"//dd[preceding-sibling::dt[1] = '{label}']")


def test_both_scripts_and_cumulative_indexes(client):
    tree = page(client, "/records/810000520")
    assert texts(tree, "//div[@class='titles']/*") == [
        *("Deltio nēsiōtikēs archaiologias", "Δελτίο νησιωτικής αρχαιολογίας")
    ]
    assert row(tree, "Cumulative indexes") == ["Heuretērio 1/10.1960/69", "Ευρετήριο 1/10.1960/69"]
    assert row(tree, "Language") + row(tree, "Frequency") == ["Greek", "yearly"]


def test_reproductions_and_the_pica_views(client):
    tree = page(client, "/records/810000350")
    assert row(tree, "Years") == ["2011, 2008–2013, 2017–2018"]
    assert "Heidelberger historische Bestände" in row(tree, "Series")
    pica3, pica = texts(tree, "//pre")
    assert "4119 Faustsammlung der HAAB Weimar" in pica3
    assert "036L/09 $aFaustsammlung der HAAB Weimar" in pica


def test_each_key_that_it_is_found_under_finds_it(client):
    links = texts(page(client, "/records/810000512"), "//dd[@class='chips']/a/@href")
    assert len(links) > 20
    for link in links:
        assert "/records/810000512" in texts(page(client, link), "//h2/a/@href"), link


def test_the_timeline_follows_links_from_record_to_record(client):
    tree = page(client, "/records/810000636")
    assert texts(tree, f"{STAGES}/span") == ["1898–1932", "1933–1989", "1990–"]
    assert texts(tree, f"{STAGES}//@href") == ["/records/81000061X", "/records/810000628"]
    assert texts(tree, f"{STAGES}[@aria-current]//span[@class='role']") == ["This title"]
    starts = [float(x.rstrip("%")) for x in texts(tree, f"{STAGES}//rect/@x")]
    assert 0 == starts[0] < starts[1] < starts[2] < 100


@pytest.mark.slow
@pytest.mark.parametrize(
    ("years", "shown"),
    [("$a1976$b197X", "1976–197X"), ("$a1921$bXXXX", "1921–?"), ("$a19XX", "19XX–")],
)
def test_uncertain_years_are_the_same_everywhere(client_of, years, shown):
    client = client_of(record("1", "Bote", f"011@ {years}", "039E $bs$YKurier$H2000-"))
    tree = page(client, "/records/1")
    assert texts(tree, f"//p[@class='facts'] | {STAGES}[1]/span") == [shown, shown]
    start, length = (
        float(x.rstrip("%")) for x in texts(tree, f"{STAGES}[1]//@*[contains(., '%')]")[:2]
    )
    assert (start + length > 99) == shown.endswith("–")
    assert texts(page(client, q="bote"), "//p[@class='facts']") == [shown]
    dublin_core = sru(client, query="bote", recordSchema="oai_dc")
    assert texts(dublin_core, "//dc:date") == [shown.replace("–", "-")]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("link", "shown", "leads_to"),
    [
        ("$92$YAlt", "Predecessor Kurier", ["/records/2"]),
        ("$012-x$aVorg.$YAlt", "Predecessor · Vorg. Kurier", ["/records/2"]),
        ("$9404$012-X$YAlt", "Predecessor Kurier", ["/records/2"]),
        ("$9404$7Tb1$012-X$aVerein$YAlt$H1900-1910", "Predecessor Alt 1900–1910", []),
        ("$YVorg. ---> Alt", "Predecessor · Vorg. Alt", []),
    ],
    ids=["IDN", "ZDB-ID", "unknown IDN", "a body's number", "text"],
)
def test_links_lead_to_the_records_that_are_here(client_of, link, shown, leads_to):
    client = client_of(
        record("1", "Bote", f"039E $bf{link}", f"039D {link}"), record("2", "Kurier", "006Z $012-X")
    )
    tree = page(client, "/records/1")
    assert texts(tree, f"{STAGES}[1]") == [shown]
    assert texts(tree, f"{STAGES}//@href") == leads_to
    assert texts(tree, "//section[h2='Related titles']//@href") == leads_to


def test_a_history_that_runs_in_a_circle_or_on_and_on_ends(client_of):
    circle = [record(f"c{n}", f"Kreis {n}", f"039E $bs$9c{(n + 1) % 3}") for n in range(3)]
    chain = [record(f"k{n}", f"Kette {n}", f"039E $bs$9k{n + 1}") for n in range(50)]
    client = client_of(*circle, *chain)
    assert texts(page(client, "/records/c1"), f"{STAGES}//bdi") == ["Kreis 1", "Kreis 2", "Kreis 0"]
    assert len(texts(page(client, "/records/k0"), STAGES)) == 21


def test_a_missing_record_or_page_is_told_in_the_visitors_language(client):
    for address in ("/records/1", "/nothing"):
        response = client.get(address, headers={"Accept": "text/html", "Accept-Language": "de"})
        assert response.status_code == 404
        assert "Nicht in diesem Katalog" in response.text
        assert '<p lang="en"' not in response.text


@pytest.mark.slow
def test_real_records_have_a_page(client_of, shared):
    client = client_of(shared / "data/pica/zdb-10.dat", shared / "data/marc/lc-multiscript.mrc")
    hits = client.get("/api/search?q=?&limit=100").json()["hits"]
    assert len(hits) > 10
    for hit in hits:
        shown = texts(page(client, f"/records/{hit['id']}"), "//div[@class='titles']/*")
        assert shown == [" ".join(t.split()) for t in (hit["title"], hit["original_title"]) if t]
