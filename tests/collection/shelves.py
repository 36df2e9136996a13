"""Titles and holdings written briefly, and a plain count to compare a list with."""

import random
from dataclasses import replace
from datetime import date
from itertools import count

from indexer import Record
from indexer.holdings import Holding, as_record
from tests.holdings import world
from tests.records import record

OWNER = "DE-X1"
THIS_YEAR = date.today().year
LIBRARIES = [*((f"DE-X{n}", f"X {n}") for n in range(1, 7)), ("ZDB-1-ABC", "ZDB-1-ABC")]
_numbers = count(1)


def title(id="1", *lines, name="Bote", type="Abxz", years="$a1900"):
    return record(id, name, f"002@ $0{type}", f"006Z $0{id}-0", f"011@ {years}", *lines)


def held(isil, statement="", title="1", **more):
    holding = Holding(f"h{next(_numbers)}", isil, statement=statement, notation="zdb", **more)
    return as_record(holding, title, "", "marc")


def random_records(seed, titles=6):
    rng = random.Random(seed)
    for id in map(str, range(1, titles + 1)):
        fields = list(title(id, years=rng.choice(["$a1900", "$a1900", "$a1900$b2021"])))
        for number in range(rng.choice([2, 6, 12])):
            isil, sigel = rng.choice(LIBRARIES)
            shelf = replace(world.shelf(rng, f"{id}h{number}"), isil=isil, sigel=sigel)
            if rng.random() < 0.5:
                yield shelf.as_marc(id)
            else:
                fields += shelf.as_924() if int(id) % 2 else shelf.as_copy()
        yield Record(fields)


def listed(text):
    """The years of a cell."""
    ends = [part.split("-") for part in text.split(", ") if part]
    return {year for own in ends for year in range(int(own[0]), int(own[-1]) + 1)}


def plain_count(catalog, id, owner, copies=1, is_among=lambda holding: True):
    """The owner's years, the number of others and the last-copy years, from `holdings` alone."""
    others, years, last = set(), set(), set()
    for year in range(1899, THIS_YEAR + 2):
        keepers = set()
        for each in catalog.holdings(id, year):
            if any(map(each.is_at, owner)):
                years |= {year} if each.covers in ("yes", "partly") else set()
            elif each.isil and not each.isil.startswith("ZDB-") and is_among(each):
                others.add(each.isil)
                if each.covers == "yes" and not (each.wall and each.wall.only_last):
                    keepers.add(each.isil)
        last |= {year} if year in years and len(keepers) < copies else set()
    return years, len(others), last
