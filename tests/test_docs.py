"""The examples in the README and the docs, run page by page in a scratch folder.

``pycon`` blocks are doctests. In ``console`` blocks each ``$`` line runs in a shell and must print
what follows it. A block with ``title="NAME"`` is written to that file. ``...`` matches anything.
"""

import doctest
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from indexer import Catalog
from tests.conftest import ROOT

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
DEMO = ROOT / "scripts" / "demo"
BLOCK = re.compile(r'^```(\w*)(?: title="(.+?)")?\n(.*?)^```$', re.M | re.S)
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


@pytest.fixture
def scratch(page, tmp_path, fixtures, monkeypatch):
    shutil.copytree(fixtures, tmp_path / "fixtures")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("ZETA_INDEX", "demo-index")
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)
    inputs = sorted(Path("fixtures").glob("*.pica3"))
    if page.name == "README.md":  # it goes on from scripts/demo
        inputs += map(Path, re.findall(r"fixtures/holdings/[\w.-]+", DEMO.read_text("utf-8")))
    Catalog.build("demo-index", inputs)


def run_console(block):
    for example in re.split(r"^\$ ", block, flags=re.M)[1:]:
        command, expected = re.split(r"(?<!\\)\n", example, maxsplit=1)
        done = subprocess.run(
            command, shell=True, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, encoding="utf-8"
        )
        if not doctest.OutputChecker().check_output(
            expected.replace("\n...", "..."), done.stdout, FLAGS
        ):
            yield f"$ {command}\nprinted\n{done.stdout}instead of\n{expected}"


def run_pycon(block, names):
    test, failures = doctest.DocTestParser().get_doctest(block, names, "page", None, 0), []
    doctest.DocTestRunner(optionflags=FLAGS, verbose=False).run(test, None, failures.append, False)
    names.update(test.globs)
    return failures


@pytest.mark.slow
@pytest.mark.usefixtures("scratch")
@pytest.mark.parametrize(
    "page",
    [page for page in PAGES if re.search("```(console|pycon)", page.read_text("utf-8"))],
    ids=lambda page: page.name,
)
def test_examples(page):
    failures, names = [], {}
    for language, title, block in BLOCK.findall(page.read_text("utf-8")):
        if title:
            Path(title).write_text(block, encoding="utf-8")
        elif language == "console":
            failures += run_console(block)
        elif language == "pycon":
            failures += run_pycon(block, names)
    assert not failures, "\n".join(failures)


def test_links_lead_somewhere():
    links = [
        page.parent / target
        for page in PAGES
        for target in re.findall(r"\]\((?!https?:|#)([^)#]+)", prose(page))
    ]
    assert [link for link in links if not link.exists()] == []
    assert set(PAGES[1:]) <= set(links)


def prose(page):
    return BLOCK.sub("", page.read_text("utf-8"))


def anchors(page):
    """As GitHub makes them of the headings."""
    headings = re.findall(r"^#+ (.+)", prose(page), re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_anchors_name_a_heading():
    broken = [
        f"{page.name}: {target}#{anchor}"
        for page in PAGES
        for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#([^)]+)\)", prose(page))
        if anchor not in anchors(page.parent / target if target else page)
    ]
    assert broken == []
