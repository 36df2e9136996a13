import pytest

from indexer.holdings import Holding
from indexer.holdings.ranges import Point, Range, coded_walls
from tests.holdings.coverage.asking import answers


@pytest.mark.parametrize(
    ("statement", "expected"),
    [
        ("3.1922 - 9.1928", "1921=no 1922=yes 1928=yes 1929=no v2=no v3=yes v9=yes v10=no"),
        ("3.1922-9.1928", "1925=yes v5=yes 1925v6=yes 1925v12=unknown 1940v5=unknown"),
        ("3.1922", "1922=yes 1923=no v3=yes v4=no"),
        ("3.1922 -", "2026=yes 2027=no v50=yes v900=unknown 2020v900=unknown"),
        ("1922 ff.", "1921=no 2000=yes v5=unknown 2000v5=yes"),
        ("1922 – 1925", "1924=yes"),
        ("1922-25", "1924=yes 1926=no"),
        ("3.1922/24(1926)", "1923=yes 1924=yes 1926=no"),
        ("1899/00", "1900=yes 1901=no"),
        ("[3.]1922[1923]", "1922=yes 1923=no v3=yes"),
        ("3.1922,4 - 9.1928,2", "1922=partly 1923=yes 1928=partly v3=partly v4=yes v9=partly"),
        ("3.1922,1 - 9.1928", "1922=yes"),
        ("3.1922,1-5,7-51/52; 4.1923", "1922=partly 1923=yes 1924=no v5=no"),
        ("3.1922,1500-1950", "1922=partly 1930=no"),
        ("3.1922 (H. 1-3)", "1922=partly"),
        ("3,2.1922 - 5,1.1924", "1922=partly 1923=yes v4=yes"),
        ("1922, Nr. 7 - 1925, Nr. 9", "1922=partly 1923=yes"),
        ("3.1922 - 5.1924 = Nr. 7-29", "1923=yes v7=no v4=yes"),
        ("3.1922=Nr. 7 - 5.1924=Nr. 29", "1923=yes"),
        ("1922. 1925 - 1927", "1922=yes 1923=no 1926=yes"),
        ("3.1921/22; 5.1923/24", "1921=yes 1922=partly 1923=partly 1924=yes v4=no"),
        ("3/4.1922", "v3=yes v4=yes v3/4=yes v4/5=partly"),
        ("Bd. 3 - 9", "v5=yes v10=no 1925=unknown"),
        ("3.1922 - 9", "1921=no 1922=yes 1925=unknown v8=yes"),
        ("1850.2001 - 1900.2002", "1870=no 2001=yes v1870=yes"),
        ("v.3(1922)-v.9(1928)", "1925=yes v9=yes"),
        ("v.3-9 (1922-1928)", "1925=yes v9=yes 1929=no"),
        ("1922 - 1925 [N=1923]", "1923=no 1924=yes"),
        ("1922 - 1925; damit Ersch. eingest.", "1925=yes 1926=no"),
        ("1922 - 1925; lückenhaft", "1923=partly"),
        ("Sonderheft Okt. 1922", "1922=partly 1923=no"),
        ("1928 - 1922", "1925=unknown"),
        ("Bestand erfragen", "1925=unknown v1=unknown 2027=no"),
        ("", "1925=unknown"),
        (
            "1.1920 - 8.1927; N.F. 1.1950 - 3.1952",
            "v2=yes v5=unknown 1924v5=yes 1951v5=unknown v9=no",
        ),
        ("1.1920 - 8.1927; 1.1950 - 3.1952", "v5=unknown 1930=no"),
        ("N.F. 1.1950 - 3.1952", "1951=yes v2=unknown 1951v2=yes"),
        ("5.1920 - N.F. 9.1952", "1930=yes v7=unknown"),
        ("Nur die letzten 3 Jahrgänge", "2022=no 2023=partly 2024=yes"),
        ("1996 - nicht die aktuellen 12 Monate", "2024=yes 2025=partly 2026=no"),
    ],
)
def test_statements(statement, expected):
    assert answers(expected, statement=statement) == expected


@pytest.mark.parametrize(
    ("statement", "gaps", "expected"),
    [
        ("1920 - 1929", "[N=1923-1924]", "1922=yes 1923=no 1924=no 1925=yes"),
        ("1920 - 1929", "[N=1923,1925]", "1923=no 1924=yes 1925=no"),
        ("1920 - 1929", "[N=1923/24]", "1923=partly 1924=partly"),
        ("1920 - 1929", "[N=1923/24;1924/25]", "1923=partly 1924=no 1925=partly"),
        ("1920 - 1929", "[N=4]", "1925=partly"),
        ("1920 - 1929", "[L]", "1925=partly 1930=no"),
        ("1920 - 1929", "einiges", "1925=partly"),
        ("1.1920 - 10.1929", "[N=4; L=6-7]", "1923=no 1924=yes 1925=partly v4=no v7=partly"),
        ("1.1920 - 10.1929", "[N=4.1923,2]", "1923=partly v4=partly v5=yes"),
        ("1.1920 - 10.1929", "[N=1923]", "v4=no v5=yes"),
        ("1.1920/21 - 9.1928/29", "[N=1;4-5]", "1920=no 1921=partly 1923=partly 1924=no 1926=yes"),
        ("1.1920 - 10.1935", "[N=4]", "1922=partly 1925=unknown v4=no v5=yes 1925v5=yes"),
        ("1.1920 - 10.1935", "[N=1925]", "v4=unknown 1926=yes"),
        ("1.1920 - 40.1929", "[N=7.1921]", "1921=partly 1922=yes 1921v7=no 1921v8=yes"),
        ("1.1920 - 3.1922; 5.1924", "[N=4]", "1921=yes 1923=no"),
        ("1.1920 - 10.1929 = Nr. 71-80", "[N=74]", "1925=partly v4=partly"),
        ("1.1920 - 10.1929", "[L=4]", "1923v5=partly 1924v4=partly 1925v5=yes"),
        ("5.1924 - 10.1929", "Desiderat: [N=1-4]", "1925=yes"),
        ("1.1920 - 3.1922; N.F. 1.1950 - 3.1952", "[N=2.1921]", "1921v2=no 1951v2=yes v2=unknown"),
    ],
)
def test_gaps(statement, gaps, expected):
    assert answers(expected, statement=statement, gaps=gaps) == expected


@pytest.mark.parametrize(
    ("parts", "expected"),
    [
        ({"comment": "1923 lückenhaft. - Tresor"}, "1922=yes 1923=partly"),
        ({"comment": "Bestand unvollständig"}, "1922=partly"),
        ({"comment": "ab 1923 lückenhaft"}, "1925=partly"),
        ({"comment": "Vermisst: 1923; 1925"}, "1923=no 1924=yes 1925=no"),
        ({"comment": "Ausgesondert"}, "1923=unknown"),
        ({"comment": "Mehr nicht vorh. - Letzte 5 Jg. im Lesesaal"}, "1923=yes"),
        ({"prefix": "2. Ex."}, "1923=yes"),
        ({"prefix": "- Beil. zu"}, "1923=partly v4=partly"),
        ({"prefix": "- Index zu"}, "1923=unknown v4=unknown 1930=no"),
        ({"prefix": "N.F."}, "1923=yes v4=unknown"),
        (
            {
                "periods": (Range(Point(year="1925"), open=True),),
                "coded": (Range(Point("1", "1920"), Point("10", "1929")),),
            },
            "1924=no 1925=yes v2=no",
        ),
    ],
)
def test_other_words_of_the_record(parts, expected):
    assert answers(expected, statement="1.1920 - 10.1929", **parts) == expected


@pytest.mark.parametrize(
    ("statement", "expected"),
    [
        ("", "1925=yes v5=yes"),
        ("1.1920 - 3.1922; 8.1927 - 10.1929", "1922=yes 1925=no v5=no"),
        ("1.1920 - 10.1929,3", "1929=partly v10=partly"),
        ("1.1920 - 10.1929/30", "1930=yes"),
        ("1.1920 = Nr. 8-10", "1920=yes 1925=unknown v5=unknown"),
        ("1.1920 - 12.1931", "1929=yes 1931=unknown 1931v12=unknown 1932=no"),
        ("1 - 10", "1925=yes"),
        ("1 - 3; 8 - 10", "1925=partly v5=no"),
        ("Teile von 1920 bis 1929", "1925=unknown 1935=unknown"),
    ],
)
def test_the_statement_corrects_the_coded_ranges(statement, expected):
    coded = (Range(Point("1", "1920"), Point("10", "1929")),)
    assert answers(expected, statement=statement, coded=coded) == expected


@pytest.mark.parametrize(
    ("statement", "walls", "expected"),
    [
        ("2000 -", "-001Y", "2024=yes 2025=partly 2026=no"),
        ("2000 -", "-003M", "2025=yes 2026=partly"),
        ("2000 -", "-200D", "2025=partly 2026=no"),
        ("2000 -", "-002V", "2022=yes 2025=unknown"),
        ("2000 - 2010", "-001Y", "2010=yes"),
        ("", "+005Y", "2020=no 2021=partly 2022=yes 2026=yes 2027=no"),
        ("", "+002I", "2020=no 2025=unknown 2026=partly"),
        ("", "-001Y", "2020=unknown 2026=no"),
        ("1.2000 -", "+005Y", "v2=unknown 2001v2=no"),
        ("2000 -", "+005Y -001Y", "2020=no 2023=yes 2025=partly 2026=no"),
    ],
)
def test_moving_walls(statement, walls, expected):
    assert answers(expected, statement=statement, walls=coded_walls([walls])) == expected


def test_no_question_has_no_answer():
    assert Holding("1", statement="1920 -").judged(1930).judged().covers == "unknown"


@pytest.mark.slow
@pytest.mark.parametrize(
    "piece", ["3.1922 - 9.1928,2; ", "1,", "(", "1 - ", "[N=1;", "1/", "9", " "]
)
def test_huge_texts_are_answered(piece):
    text = piece * 4_000
    holding = Holding("1", statement=text, gaps=text, comment=f"fehlt {text}", prefix=text)
    assert holding.judged(1950, 30).covers in ("no", "unknown")
