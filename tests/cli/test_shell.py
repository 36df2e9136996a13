import re

import pytest


@pytest.fixture
def shell(zeta):
    return lambda *lines: zeta("shell", input="".join(f"{line}\n" for line in lines))


def test_sets_combine(shell):
    status, out, err = shell("f idn 8100006?", "F spr eng und idn 8100006?", "f s1 nicht s2", "r")
    assert (status, err) == (0, "")
    assert [line.split(maxsplit=2) for line in out.splitlines()[-3:]] == [
        ["s1", "3", "idn 8100006?"],
        ["s2", "1", "spr eng und idn 8100006?"],
        ["s3", "2", "s1 nicht s2"],
    ]


def test_s_shows_a_hit_of_any_set(shell):
    out = shell("sort year", "f idn 8100006?", "s 3", "f idn 810000512", "s s1 2 p").out
    assert re.findall(r"(?m)^(?:0100 |003@ \$0)\w+", out) == ["0100 810000636", "003@ $0810000628"]


def test_w_pages_through_hits_and_scans(shell, zeta, ids):
    out = shell("f idn ?", "w", "w").out
    assert re.findall(r"(?m)^ *\d+  (\w+)", out) == ids("idn ?")[:30]
    assert shell("sc tih b", "w").out == zeta("scan", "tih", "b", "--limit", 40).out


def test_facet_keys_history_and_help(shell):
    out = shell("f idn 8100006?", "facet spr", "keys", "help", "history", "q", "f never").out
    assert "        3  ger\n        1  eng\n" in out
    assert re.search("(?m)^tig +Series", out)
    assert "f s1 nicht s2" in out
    assert out.endswith("   4  help\n   5  history\n")


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        (["f tit (a"], "\n  tit (a\n      ^\n"),
        (["f s1"], "there is no set s1"),
        (["s s4"], "there is no set s4"),
        (["s 1"], "no hits yet"),
        (["f idn 8100006?", "s 4"], "there is no hit 4: s1 has 3 hits"),
        (["f idn 8100006?", "s 0"], "there is no hit 0"),
        (["f idn 8100006?", "w"], "there is no more"),
        (["s x"], "say 's 3'"),
        (["sc"], "name a key"),
        (["sort up"], "sort by one of"),
        (["zeitung"], "'zeitung' is no command"),
    ],
)
def test_a_mistake_does_not_end_the_shell(shell, lines, message):
    status, out, err = shell(*lines, "f idn 810000512")
    assert (status, message in err) == (2, True)
    assert out.endswith("1 hit for: idn 810000512\n")
