"""SRU as other people's clients see it."""

import subprocess

import pytest
import sruthi

from tests.web.serving import PATIENCE, address_of, program

pytestmark = [
    pytest.mark.parametrize("version", ["1.1", "1.2"]),
    pytest.mark.filterwarnings("ignore::DeprecationWarning:sruthi"),
]


def test_sruthi_pages_through_all_hits(client, version):
    reader = sruthi.Client(f"{address_of(client)}/sru", 2, "oai_dc", version)
    records = reader.searchretrieve("ver=möwen sortby eje")
    assert (records.count, records.sru_version) == (3, version)
    assert [record["date"] for record in records] == ["1898-1932", "1933-1989", "1990-"]
    with pytest.raises(sruthi.SruError, match=r"diagnostic/1/16, sgn, Unsupported index"):
        reader.searchretrieve("sgn=1")


def test_sruthi_reads_explain(client, version):
    told = sruthi.explain(f"{address_of(client)}/sru", sru_version=version)
    assert told.server == {"host": "127.0.0.1", "port": client.base_url.port, "database": "sru"}
    assert (told.index["dnb"]["eje"], told.index["dnb"]["ejl"]) == ("First year", "Last year")
    assert {"MARC21-xml", "PicaPlus-xml", "oai_dc"} <= set(told.schema)
    assert told.config["maximumRecords"] == 100


@pytest.mark.slow
@pytest.mark.parametrize("binding", ["get", "post", "soap"])
def test_yaz_client(client, tmp_path, version, binding):
    commands = {
        f"sru {binding} {version}\nopen {address_of(client)}/sru\nquerytype cql": "Connecting...OK",
        "explain": "<database>sru</database>",
        "find ver=möwen sortby eje": "Number of hits: 3",
        "schema MARC21-xml\nshow 1": '<controlfield tag="001">81000061X<',
        "schema PicaPlus-xml\nshow 2": "pos=2 schema=PicaPlus-xml",
        "schema oai_dc\nshow 3": "<dc:title>Coastal research letters",
        "scan tst=mitteilungen": "mitteilungen: 2\nmitteilungen a: 1",
        "find sgn=1": "info:srw/diagnostic/1/16",
    }
    done = subprocess.run(
        [program("yaz-client")],
        input="\n".join([*commands, "quit\n"]),
        capture_output=True,
        encoding="utf-8",
        cwd=tmp_path,
        env={"HOME": str(tmp_path)},
        timeout=PATIENCE,
    )
    assert [told for told in commands.values() if told not in done.stdout] == [], done.stdout
