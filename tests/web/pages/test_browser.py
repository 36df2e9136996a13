"""The pages in headless Chromium, mounted under a prefix."""

import re

import pytest
from playwright.sync_api import expect, sync_playwright
from starlette.applications import Starlette
from starlette.routing import Mount

from indexer import Catalog
from indexer.web import create_app
from tests.web.holdings import holding, title_with
from tests.web.serving import PATIENCE, address_of, program, served

pytestmark = pytest.mark.slow

FLAGS = [
    *("--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"),
    *("--disable-background-networking", "--disable-component-update"),
]
WIDE = "font-family: monospace !important; letter-spacing: .2em !important"
"""Wider than any real font, whichever are installed."""


@pytest.fixture(scope="module")
def browser():
    path = program("chromium")
    expect.set_options(timeout=PATIENCE * 1000)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=FLAGS)


@pytest.fixture(scope="module")
def home(tmp_path_factory, fixtures):
    index = tmp_path_factory.mktemp("browser") / "index"
    holdings = (
        holding(
            f"h{n}", f"DE-X{n}", f"{1900 + n % 100} - 2000", gaps="[N=1999]", shelf_mark="Z" * 60
        )
        for n in range(500)
    )
    held = title_with("held", "Deichbote", *holdings)
    Catalog.build(index, [*sorted(fixtures.glob("*.pica3")), *held])
    with served(Starlette(routes=[Mount("/zdb", create_app(index))])) as client:
        yield f"{address_of(client)}/zdb/"


@pytest.fixture
def visit(browser, home):
    """Opens a page. The test fails if that logs an error or asks for anything from elsewhere."""
    faults, contexts = [], []

    def open_page(address, locale="en", **options):
        contexts.append(browser.new_context(locale=locale, **options))
        page = contexts[-1].new_page()
        page.on("request", lambda r: r.url.startswith(home) or faults.append(r.url))
        page.on("console", lambda m: m.type != "error" or faults.append(m.text))
        page.on("pageerror", lambda error: faults.append(error))
        page.goto(home + address)
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert faults == []


def tab_to(page, target):
    for _ in range(60):
        page.keyboard.press("Tab")
        if target.evaluate("element => element === document.activeElement"):
            assert target.evaluate("element => getComputedStyle(element).outlineStyle") == "solid"
            return
    pytest.fail(f"the Tab key does not reach {target}")


def test_from_completion_to_a_predecessor_by_keyboard_alone(visit):
    page = visit("")
    expect(page.get_by_role("combobox")).to_be_focused()
    page.keyboard.type("küstenw")
    expect(page.get_by_role("option")).to_have_text([re.compile("^Die Küstenwarte")])
    page.keyboard.press("ArrowDown")
    expect(page.get_by_role("option", selected=True)).to_have_count(1)
    with page.expect_navigation():
        page.keyboard.press("Enter")
    for name in ("Die Küstenwarte", "Mitteilungen / Verein"):
        tab_to(page, page.get_by_role("link", name=name))
        with page.expect_navigation():
            page.keyboard.press("Enter")
        expect(page.get_by_role("heading", level=1)).to_contain_text(name)
    tab_to(page, page.get_by_text("PICA3"))
    page.keyboard.press("Enter")
    expect(page.get_by_text("4203 Index 1/25")).to_be_visible()


def test_completions_can_be_dismissed_passed_over_and_clicked(visit):
    page = visit("")
    box, options = page.get_by_role("combobox"), page.get_by_role("option")
    box.fill("jahrb")
    expect(options).to_have_count(2)
    box.press("Escape")
    expect(options).to_have_count(0)
    expect(box).to_have_value("jahrb")
    box.fill("jahrbuch")
    expect(options).to_have_count(2)
    with page.expect_navigation():
        box.press("Enter")
    expect(page.get_by_role("heading", level=1)).to_have_text("2 titles")
    box.fill("jahrbuch ö")
    options.click()
    expect(page.locator(".hits h2")).to_have_text(["Jahrbuch Ökologie"])


def test_searching_and_narrowing_need_no_script(visit):
    page = visit("", java_script_enabled=False)
    page.get_by_role("searchbox").fill("arbeiter")
    page.get_by_role("button", name="Search").click()
    page.get_by_label("From").fill("2000")
    page.get_by_label("From").press("Enter")
    expect(page.locator(".hits h2")).to_have_text([re.compile("^Der Jüdische Arbeiter")])


def test_500_holdings_on_a_phone_need_no_script(visit):
    page = visit("records/held", java_script_enabled=False, viewport={"width": 320, "height": 640})
    libraries = page.locator(".libraries > li")
    expect(libraries).to_have_count(500)
    libraries.nth(300).scroll_into_view_if_needed()
    scale, run = page.locator(".scale svg"), libraries.nth(300).get_by_role("img")
    expect(scale).to_be_in_viewport()
    assert [scale.bounding_box()[k] - run.bounding_box()[k] for k in ("x", "width")] == [0, 0]
    page.get_by_label("Year", exact=True).fill("1901")
    page.get_by_label("Year", exact=True).press("Enter")
    expect(libraries).to_have_count(10)
    expect(libraries.first).to_be_in_viewport()


def test_a_pasted_reference_leads_to_a_shelf_mark(visit):
    page = visit("", java_script_enabled=False)
    page.get_by_label("Search the catalogue").fill("Deichbote 2 (1901), S. 1-9")
    page.get_by_role("button", name="Search").click()
    expect(page.get_by_text("Shelf mark").first).to_be_in_viewport()
    page.get_by_role("link", name="All holdings").click()
    expect(page.locator(".libraries > li")).to_have_count(10)
    page.get_by_label("Year", exact=True).fill("1900")
    page.get_by_label("Service").select_option("For a copy")
    page.get_by_role("button", name="Apply").click()
    expect(page.locator(".libraries > li")).to_have_count(5)


def test_the_language_is_the_browsers_until_another_is_chosen(visit):
    page = visit("?q=jahrbuch", locale="de-DE")
    heading = page.get_by_role("heading", level=1)
    expect(heading).to_have_text("2 Titel")
    page.get_by_role("link", name="English").click()
    expect(heading).to_have_text("2 titles")
    page.get_by_role("link", name="Jahrbuch Ökologie").click()
    expect(page.get_by_text("Cumulative indexes")).to_be_visible()
    page.get_by_role("combobox").fill("wassaja")
    page.get_by_role("button", name="Search").click()
    expect(heading).to_have_text("1 title")


@pytest.mark.parametrize(
    ("id", "direction"), [("810000539", "rtl"), ("810000547", "rtl"), ("810000512", "ltr")]
)
def test_the_original_script_stands_beside_the_romanisation(visit, home, id, direction):
    page = visit(f"records/{id}")
    romanised, original = page.locator("h1"), page.locator(".original")
    expect(original).to_have_css("direction", direction)
    left, right = romanised.bounding_box(), original.bounding_box()
    assert right["x"] >= left["x"] + left["width"]
    page.goto(f"{home}?q=idn {id}")
    expect(page.locator(".original bdi")).to_have_css("direction", direction)


@pytest.mark.parametrize(
    ("locale", "font"), [("de", ""), ("de", WIDE), ("en", WIDE)], ids=["de", "de-wide", "en-wide"]
)
def test_on_a_phone(visit, home, locale, font):
    page = visit("?q=eja 1900-", locale, viewport={"width": 320, "height": 640})
    expect(page.locator(".hits h2").first).to_be_in_viewport()
    expect(page.locator(".histogram")).to_be_hidden()
    page.locator(".facets > summary").click()
    expect(page.locator(".histogram")).to_be_visible()
    for address in (
        "",
        "?q=eja 1900-",
        "?q=xyz",
        "browse",
        "records/810000350",
        "records/810000628",
        "records/held?year=1901",
        "?q=&page=2&lnd=de",
        "records/810000636",
        "?q=Deichbote 2 (1901), S. 1-9",
        "locate?q=Jahrbuch",
        "openurl?title=Deichbote&date=1901",
    ):
        page.goto(home + address)
        page.evaluate("document.querySelectorAll('details').forEach(each => each.open = true)")
        page.evaluate("rules => document.styleSheets[0].insertRule(`* {${rules}}`)", font)
        assert page.evaluate("document.documentElement.scrollWidth") <= 320, address
