import re

import pytest
from playwright.sync_api import expect

from catalog.checker.examples import COMPARISONS
from catalog.checker.links import link
from tests.cases import PASTES
from tests.catalog.checker.texts import GREEK, SYNTAX_ERROR, WRONG_ENTRY, YANG

pytestmark = pytest.mark.slow


def test_typing_previews_and_an_error_leads_to_its_place(page):
    page.goto("/check/")
    page.get_by_label("Matrix", exact=True).fill(SYNTAX_ERROR)
    page.get_by_role("button", name="Go to the place").click()
    selected = "t => t.value.slice(t.selectionStart, t.selectionEnd)"
    assert page.locator("#text").evaluate(selected) in ("+", "/")
    page.locator("#text").fill(YANG)
    expect(page.locator(".sheet mjx-mtable")).to_be_visible()
    page.locator("#text").press("Control+Enter")
    expect(page.locator(".verdict h2")).to_contain_text("A solution")
    page.reload()
    expect(page.locator("#text")).to_have_value(YANG)
    page.get_by_role("link", name="yang", exact=True).click()
    expect(page).to_have_url(re.compile("/atlas/yang/$"))


def test_a_file_fills_the_text_and_a_guess_is_overridden(page):
    page.goto("/check/")
    file = {"name": "r.txt", "mimeType": "text/plain", "buffer": GREEK.encode("utf-16")}
    page.locator("input[type=file]").set_input_files(file)
    expect(page.locator("#text")).to_have_value(GREEK)
    page.locator("select[name=spectral]").select_option("none")
    page.get_by_role("button", name="Check").click()
    expect(page.locator(".verdict h2")).to_contain_text("Not a solution")
    expect(page).to_have_url(re.compile("spectral=none"))


def test_a_numeric_match_leads_to_its_class(page):
    text = "[[1.7320508,0,0,0],[0,1,0,0],[0,1.1547005,1,0],[0,0,0,1.7320508]]"
    page.goto(link("checker", {"text": text}))
    expect(page.get_by_text("This match is numeric")).to_be_visible()
    page.get_by_role("link", name="full-9", exact=True).click()
    expect(page).to_have_url(re.compile("/atlas/full-9/"))


def test_a_repair_and_then_a_search_take_a_click_each(page):
    page.goto(link("checker", {"text": WRONG_ENTRY}))
    expect(page.locator(".residual svg")).to_be_visible()
    page.get_by_role("link", name="Apply and check").first.click()
    expect(page.locator(".verdict h2")).to_contain_text("A solution")
    page.goto(link("checker", {"text": PASTES["hietarinta-H1.2-braid"]["text"]}))
    page.get_by_role("button", name="Search from").click()
    expect(page).to_have_url(re.compile(r"/searches/\d+/"))


def test_without_javascript(browser, site):
    page = browser.new_page(base_url=site.url, java_script_enabled=False)
    page.goto("/compare/")
    page.get_by_label("Matrix A").fill(YANG)
    page.get_by_label("Matrix B").fill(GREEK)
    page.get_by_role("button", name="Compare").click(timeout=90_000)
    assert "Equivalent" in page.locator(".verdict h2").inner_text()
    assert not page.get_by_role("button", name="Copy the link").is_visible()


def test_results_are_typeset_and_fit_a_phone(page):
    names = ("zamolodchikov-fateev", "wrong-sin-for-sinh-matlab", "temperley-lieb-operator")
    addresses = [link("checker", {"text": PASTES[name]["text"]}) for name in names]
    addresses.append(link("compare", dict(zip("ab", COMPARISONS[0][1:], strict=True))))
    page.set_viewport_size({"width": 375, "height": 800})
    for address in addresses:
        page.goto(address)
        page.wait_for_selector("body[data-fitted]")
        assert page.locator("#result mjx-container").count() >= 2
        assert page.locator("mjx-merror").count() == 0
        assert page.evaluate("document.documentElement.scrollWidth") == 375
