from tests.records import record
from tests.web.reading import page, texts

ENTRIES = "//ul[contains(@class, 'entries')]/li"


def test_titles_are_listed_as_written_and_where_they_file(client_of):
    client = client_of(
        record("1", "Der @Bär", "036L $aKatalog$bArchiv"),
        record("2", "021A $aBericht$dJahresheft$eVerein"),
        record("3", "Bericht"),
    )
    tree = page(client, "/browse")
    assert texts(tree, ENTRIES) == [
        *("Der Bär", "Bericht 2 titles", "Bericht / Verein", "Katalog", "Katalog / Archiv")
    ]
    one, two = texts(tree, f"{ENTRIES}/a/@href")[:2]
    assert (one, texts(page(client, two), "//h1")) == ("/records/1", ["2 titles"])
    assert texts(page(client, "/browse?from=Z"), ENTRIES) == ["No titles follow."]


def test_paging_there_and_back_leaves_nothing_out(client):
    def walk(address, direction):
        tree = page(client, address)
        onward = texts(tree, f"//a[@rel='{direction}']/@href")
        return [(address, texts(tree, ENTRIES)), *(walk(onward[0], direction) if onward else [])]

    there = walk("/browse", "next")
    back = walk(there[-1][0], "prev")
    assert len(there) > 2
    assert [entries for _, entries in there] == [entries for _, entries in back[::-1]]
    listed = client.get("/api/scan?limit=100").json()["entries"]
    assert sum(len(entries) for _, entries in there) == len(listed)
