"""Questions and their answers in one line."""

import re
from datetime import date

from indexer.holdings import Holding

TODAY = date(2026, 6, 15)

_question = re.compile(r"([0-9]{4}(?:-[0-9-]+)?)?(?:v([^#]+))?(?:#(.+))?").fullmatch


def judged(holding, question):
    """`question` is like ``1930``, ``v5``, ``1930v5#2`` for an issue, or ``1930-03`` for a date."""
    when, volume, issue = _question(question).groups()
    year, day = (None, when) if "-" in (when or "") else (when and int(when), None)
    return holding.judged(year, volume, TODAY, issue=issue, date=day)


def answers(asked, **parts):
    """`asked` is like ``1930=yes v5=no``; gives the same with the holding's answers."""
    holding = Holding("1", **parts)
    questions = [each.partition("=")[0] for each in asked.split()]
    return " ".join(f"{question}={judged(holding, question).covers}" for question in questions)
