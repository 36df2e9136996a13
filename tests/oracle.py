"""Random records and queries, and a plain evaluator that shares no code with the product.

Titles are made of a few words whose keys are written out here, position by position. Each query
carries the test that a record must pass to be a hit.
"""

import random
from functools import cache

from hypothesis import strategies as st

from indexer import Field, Record

WORDS = {
    "Acta": [{"acta"}],
    "Archiv": [{"archiv"}],
    "archive": [{"archive"}],
    "Bote": [{"bote"}],
    "Boten,": [{"boten"}],
    "Kunst": [{"kunst"}],
    "Kultur": [{"kultur"}],
    "Müller": [{"mueller", "muller"}],
    "Mu\u0308ller": [{"mueller", "muller"}],
    "Muller": [{"muller"}],
    "Straße": [{"strasse"}],
    "l'art": [{"lart", "l", "art"}],
    "art": [{"art"}],
    "Kunst-Bote": [{"kunst", "kunstbote"}, {"bote"}],
    "Мир": [{"мир", "mir"}],
    "1900": [{"1900"}],
    "a": [{"a"}],
}
KEYS = sorted({key for positions in WORDS.values() for keys in positions for key in keys})
WORD_FIELDS = {
    "tih": [("021A", "a"), ("027A", "a")],
    "tiz": [("021A", "d")],
    "tig": [("036L", "a")],
    "tib": [("021C", "a")],
    "vlo": [("033A", "p")],
}
WORD_FIELDS["tit"] = [place for key in ("tih", "tiz", "tig", "tib") for place in WORD_FIELDS[key]]
LANGUAGES = ["ger", "eng", "fre", "rus"]
YEARS = range(1985, 2005)


def corpus(seed, size):
    """Records with the ids r0, r1 and so on."""
    rng = random.Random(seed)
    return [random_record(rng, f"r{number}") for number in range(size)]


def random_record(rng, record_id):
    def text():
        return " ".join(rng.choices(list(WORDS), k=rng.randint(1, 4)))

    def some(most, tag, make):
        return [Field(tag, "", make()) for _ in range(rng.randint(0, most))]

    def years():
        first = rng.choice(YEARS)
        return (("a", str(first)), ("b", str(first + rng.randint(0, 6))))[: rng.randint(1, 2)]

    return Record(
        [
            Field("002@", "", (("0", rng.choice(["Abvz", "Obxz"])),)),
            Field("003@", "", (("0", record_id),)),
            *some(2, "010@", lambda: (("a", rng.choice(LANGUAGES)),)),
            *some(1, "011@", years),
            *some(2, "011B", years),
            Field("021A", "", (("a", text()), ("d", text()))[: rng.randint(1, 2)]),
            *some(1, "021C", lambda: (("a", text()),)),
            *some(1, "027A", lambda: (("a", text()),)),
            *some(1, "033A", lambda: (("p", text()),)),
            *some(2, "036L", lambda: (("a", text()),)),
        ]
    )


class Case(str):
    """A query's text, with `holds` to say whether a record is a hit."""

    def __new__(cls, text, holds):
        case = super().__new__(cls, text)
        case.holds = holds
        return case


def expected_ids(records, query):
    return {record.id for record in records if query.holds(record)}


@cache
def fits(mask, key):
    """Whether a key fits a mask, given as a tuple of characters, masks and classes."""
    if not mask:
        return not key
    head, rest = mask[0], mask[1:]
    if head in "?*":
        return any(fits(rest, key[cut:]) for cut in range(len(key) + 1))
    if head == "#" and fits(rest, key):
        return True
    if not key:
        return False
    accepted = head[1] <= key[0] <= head[3] if len(head) > 1 else head in ("!", "#", key[0])
    return accepted and fits(rest, key[1:])


@st.composite
def masks(draw, keys=KEYS):
    mask = list(draw(st.sampled_from(keys)))
    for _ in range(draw(st.integers(1, 3))):
        start = draw(st.integers(0, len(mask)))
        open_place = draw(st.sampled_from(["?", "?", "*", "!", "#", "[a-m]", "[0-8]"]))
        mask[start : start + draw(st.integers(0, 2))] = [open_place]
    return tuple(mask)


def has_phrase(record, key, slots):
    for tag, code in WORD_FIELDS[key]:
        for value in record.values(tag, code):
            positions = [keys for word in value.split() for keys in WORDS[word]]
            for start in range(len(positions) - len(slots) + 1):
                pairs = zip(slots, positions[start:], strict=False)
                if all(any(fits(slot, each) for each in keys) for slot, keys in pairs):
                    return True
    return False


@st.composite
def word_queries(draw):
    key = draw(st.sampled_from(list(WORD_FIELDS)))
    words = draw(st.lists(st.sampled_from(KEYS), min_size=1, max_size=3))
    slots = [tuple(word) for word in words]
    kind = draw(st.sampled_from(["words", "mask", "phrase", "truncated phrase"]))
    if kind == "mask":
        slots = [draw(masks())]
    if kind in ("words", "mask"):
        text = " ".join(map("".join, slots))
        return Case(f"{key} {text}", lambda r: all(has_phrase(r, key, [slot]) for slot in slots))
    text = f'"{" ".join(words)}"'
    if kind == "truncated phrase":
        slots[-1] = (*slots[-1][:2], "?")
        text = f'"{" ".join([*words[:-1], words[-1][:2]])}"?'
    return Case(f"{key} {text}", lambda r: has_phrase(r, key, slots))


@st.composite
def year_queries(draw):
    first, last = sorted(draw(st.lists(st.sampled_from(YEARS), min_size=2, max_size=2)))
    mask = draw(masks([str(first)]))
    text, years = draw(
        st.sampled_from(
            [
                (str(first), [first]),
                (f"{first}-{last}", range(first, last + 1)),
                (f"{first}-", range(first, 2020)),
                (f"-{last}", range(1980, last + 1)),
                ("".join(mask), [year for year in range(1980, 2020) if fits(mask, str(year))]),
            ]
        )
    )
    if text != "".join(mask) and draw(st.booleans()):
        return Case(f"jahr {text}", lambda r: any(appeared(r, year) for year in years))
    key, tag, codes = draw(st.sampled_from([("eja", "011B", "ab"), ("ejb", "011@", "a")]))
    return Case(f"{key} {text}", lambda r: any(int(y) in years for y in r.values(tag, codes)))


def appeared(record, year):
    first, last = record.first("011@", "a"), record.first("011@", "b")
    return first is not None and int(first) <= year <= int(last or year)


def language_query(code):
    return Case(f"spr {code.upper()}", lambda r: code in r.values("010@", "a"))


def combined(operator, a, b):
    tests = {
        "und": lambda r: a.holds(r) and b.holds(r),
        "oder": lambda r: a.holds(r) or b.holds(r),
        "nicht": lambda r: a.holds(r) and not b.holds(r),
        "oder nicht": lambda r: a.holds(r) or not b.holds(r),
    }
    return Case(f"({a}) {operator} ({b})", tests[operator])


def queries():
    leaves = word_queries() | word_queries() | year_queries()
    operators = st.sampled_from(["und", "oder", "nicht", "oder nicht"])
    return st.recursive(
        leaves | st.sampled_from(LANGUAGES).map(language_query),
        lambda inner: st.builds(combined, operators, inner, inner),
        max_leaves=5,
    )
