from scripts.bench import cited, references
from tests.records import record


def test_the_shares_of_a_list(catalog_of, tmp_path, capsys):
    titles = ["Journal of tidal chemistry", "Kelp", "The kelp", "Sports medicine", "Sports media"]
    records = [record(str(n), title, f"006Z $0{n}-0") for n, title in enumerate(titles)]
    names = "J. Tidal Chem.\t0-0\nKelp\t2-0\nSports Medic.\t3-0\nSports media\t4-0\n"
    (tmp_path / "abbr-coast.tsv").write_text(names)
    with catalog_of(*records) as catalog:
        shares = cited.accuracy(catalog, tmp_path)["mean of abbr"]
        cited.speed(catalog, cited.some_titles(catalog), tmp_path)
    assert (shares.first, shares.sure, shares.sure_and_right) == (0.75, 0.75, 1)
    assert (shares.sure_when_removed, shares.plain) == (0, 0.25)
    assert "Find the lists abbr-*" in capsys.readouterr().out


def test_the_shares_of_references(catalog_of, tmp_path, capsys):
    titles = ["Journal of tidal chemistry", "Kelp", "Wrack"]
    records = [record(str(n), title, f"006Z $0{n}-0") for n, title in enumerate(titles)]
    (tmp_path / "tagged.tsv").write_text(
        "Doe J (1990) On mud. J Tidal Chem 7:1-9\t0-0\t1990\t7\n"
        "Doe J (1990) On mud. Kelp 7:1-9\t2-0\t1990\t8\n"
    )
    (tmp_path / "untagged.tsv").write_text("Doe J (1990) On mud. Wrack 7:1-9\t2-0\t\t\n")
    (tmp_path / "books.txt").write_text("Doe J (1990) Kelp. Hull: Ebb\nKelp 7 (1990)\n")
    (lists := tmp_path / "lists").mkdir()
    (lists / "abbr-coast.tsv").write_text("J. Tidal Chem.\t0-0\n")
    with catalog_of(*records) as catalog:
        assert references.accuracy(catalog, tmp_path)["mean", "all"] == (0.75, 1, 0.75, 0.5)
        assert references.sure_of_books(catalog, tmp_path) == 0.5
        references.report(catalog, tmp_path, lists)
    assert "Find a whole reference" in capsys.readouterr().out
