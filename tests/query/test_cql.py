import pytest
from hypothesis import given
from hypothesis import strategies as st

from indexer import Catalog, Query, QueryError
from indexer.query.languages.cql import parse_cql, parse_scan_clause, parse_sorted_cql
from indexer.query.languages.cql_tokens import CqlError


@pytest.mark.parametrize(
    ("cql", "winibw"),
    [
        ("zeitung", "all zeitung"),
        ("freie arbeiter zeitung", "all freie arbeiter zeitung"),
        ("WOE=zeitung", "all zeitung"),
        ("cql.serverChoice = zeitung", "all zeitung"),
        ("dnb.tit=kunst AND dc.title=kultur", "tit kunst und tit kultur"),
        ('tit="kunst und kultur"', 'tit "kunst und kultur"'),
        ("tit=freie arbeiter", "tit freie arbeiter"),
        ('tit=bote "am rhein"', 'tit bote und tit "am rhein"'),
        ("tit adj freie arbeiter", 'tit "freie arbeiter"'),
        ('tit all "a b"', "tit a und tit b"),
        ('tit cql.any "a b"', "tit a oder tit b"),
        ('tit == "freie arbeiter"', 'tst "freie arbeiter"'),
        ('tst="freie arb*"', 'tst "freie arb"?'),
        ("spr <> ger", "nicht spr ger"),
        ("a or b and c", "(all a oder all b) und all c"),
        ("a or (b and c)", "all a oder all b und all c"),
        ("a not b not c", "all a nicht all b nicht all c"),
        ("tit=m?ller*", "tit m!ller?"),
        (r'tit="was\?"', 'tit "was?"'),
        (r'tit="a\\" and b', "tit a\\ und all b"),
        ("tit =/unmasked was?", 'tit "was?"'),
        ("tit=c#", 'tit "c#"'),
        ("tit=and", 'tit "and"'),
        ('a and "or"', 'all a und all "or"'),
        ("zdbid=2422012-7", "zdb 2422012-7"),
        ("ver=a and vort=b and koe=c", "vlg a und vlo b und kor c"),
        ("eje=1904 and ejl=1933", "ejb 1904 und eje 1933"),
        ("zeta.eje=1933", "eje 1933"),
        ("eje<1900", "ejb 0000-1899"),
        ("eje<=1900", "ejb 0000-1900"),
        ("ejl>1900", "eje 1901-9999"),
        ("eja>=1900", "eja 1900-9999"),
        ('eja within "1980 1990"', "eja 1980-1990"),
        ("eje>9999", "nicht all ?"),
        ("cql.allRecords=1 not spr=ger", "nicht spr ger"),
        ('>x="info:srw/cql-context-set/1/dc-v1.1" x.title=a', "tit a"),
        ('(>"info:srw/cql-context-set/1/dc-v1.1" title=a) and tit=b', "tit a und tit b"),
    ],
)
def test_meaning(cql, winibw):
    assert str(parse_cql(cql)) == winibw


@pytest.mark.parametrize(
    ("cql", "diagnostic", "position"),
    [
        ("", 10, 0),
        ("tit=", 10, 4),
        ("a and", 10, 5),
        ("and a", 10, 0),
        ("tit=a spr=ger", 10, 9),
        ("tit=a/b", 10, 5),
        pytest.param("x" * 10_001, 12, 10_000, id="long"),
        ("(a", 13, 0),
        ("a)", 13, 1),
        pytest.param("(" * 2000, 13, 50, id="deep"),
        ('tit="a', 14, 4),
        ("bath.title=a", 15, 0),
        ('>x="urn:other" a', 15, 3),
        ("a and sgn=1", 16, 6),
        ("tit near a", 19, 4),
        ("tit =/stem a", 20, 6),
        ("tit > a", 22, 4),
        ("koe == a", 22, 4),
        ('tit=""', 27, 4),
        ('tit="^a"', 31, 4),
        ("eje > soon", 36, 6),
        pytest.param("a" + " and a or a" * 200, 38, 558, id="alternating"),
        ("a prox b", 39, 2),
        ("a and/rel.x=1 b", 46, 6),
        ("a sortby spr", 88, 9),
        ("a sortby tit/sort.missingLow", 82, 13),
        ("a sortby tit eje", 84, 13),
    ],
)
def test_refusals_have_their_diagnostic_and_place(cql, diagnostic, position):
    with pytest.raises(CqlError) as caught:
        parse_sorted_cql(cql)
    assert (caught.value.diagnostic, caught.value.position) == (diagnostic, position)
    assert caught.value.mend


@pytest.mark.parametrize(
    ("clause", "sort"),
    [
        ("", None),
        ("sortby tit", "title"),
        ("sortBy dc.title/sort.descending", "-title"),
        ("sortby dnb.eje/sort.ascending", "year"),
        ("sortby eje/descending", "-year"),
    ],
)
def test_sortby(clause, sort):
    query, order = parse_sorted_cql(f"tit=a {clause}")
    assert (str(query), order) == ("tit a", sort)


def test_an_order_is_never_dropped_silently():
    with pytest.raises(QueryError, match="holds no order at position 3"):
        Query.cql("a sortby tit")


def test_scan_clauses():
    keys = ["all", "tit", "tst"]
    assert parse_scan_clause('tit == "freie arb*"', keys) == ("tst", "freie arb")
    assert parse_scan_clause('tit=""', keys) == ("tit", "")
    for clause in ("tit=a and b", "tit<a", "zeta.none=a"):
        with pytest.raises(CqlError):
            parse_scan_clause(clause, keys)


@pytest.fixture(scope="module")
def catalog(fixtures, tmp_path_factory):
    folder = tmp_path_factory.mktemp("cql") / "index"
    Catalog.build(folder, [fixtures / "title-history.pica3"])
    with Catalog.open(folder) as catalog:
        yield catalog


def test_first_and_last_year_are_the_other_way_round(catalog):
    found = catalog.search(Query.cql("eje=1933 and ejl=1989"))
    assert [hit.id for hit in found.hits] == ["810000628"]


PARTS = 'tit eje tst zeta.x a 1990 and or not prox sortby any within = == < <> ( ) / " * ? \\ ^ > ü'


@given(st.lists(st.sampled_from(PARTS.split()), max_size=9), st.sampled_from(["", " "]))
def test_any_text_is_searched_or_refused_with_a_place(catalog, parts, glue):
    text = glue.join(parts)
    try:
        outcome = catalog.search(parse_cql(text)).total
    except QueryError as error:
        outcome = error.position
    assert 0 <= outcome <= max(len(text), len(catalog))
