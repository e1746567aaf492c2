"""Searches in Chromium, against the real site and its worker."""

import json
import re

import pytest
from playwright.sync_api import expect

from tests.cases import PAPER

pytestmark = pytest.mark.slow

URL = "/api/v1/searches/"


def markers(page, trace):
    """The numbers of the vertices that a trace of the plot holds."""
    script = "(plot, name) => plot.data.find((trace) => trace.name === name).customdata"
    return page.locator("#plot").evaluate(script, trace)


def click_marker(page, trace):
    """Click the first marker of a trace with the mouse, and give its vertex's number."""
    script = """(plot, name) => {
        const { x, y } = plot.data.find((trace) => trace.name === name);
        const { xaxis, yaxis } = plot._fullLayout;
        return { x: xaxis._offset + xaxis.l2p(x[0]), y: yaxis._offset + yaxis.l2p(y[0]) };
    }"""
    plot, number = page.locator("#plot"), markers(page, trace)[0]
    position = plot.evaluate(script, trace)
    plot.hover(position=position)
    expect(page.locator(".hovertext")).to_be_visible()
    plot.click(position=position)
    return number


def expect_status(page, status):
    expect(page.locator("#status")).to_have_attribute("data-status", status)


def test_from_an_entry_through_a_search_and_back_into_the_atlas(page):
    page.goto("/atlas/H12/")
    expect(page.locator("main mjx-mtable").first).to_be_visible()

    page.get_by_role("navigation", name="Site").get_by_role("link", name="Check").click()
    page.get_by_label("Matrix", exact=True).fill(PAPER["H12"]["latex"])
    page.get_by_role("button", name="Check", exact=True).click()
    expect(page.locator(".verdict h2")).to_contain_text("A solution")

    page.get_by_role("navigation", name="Site").get_by_role("link", name="Search").click()
    page.get_by_label("Seed", exact=True).select_option("H12")
    page.get_by_role("button", name="Launch").click()
    expect_status(page, "complete")
    search_page = page.url

    number = click_marker(page, "finalised")
    panel = page.locator("#vertex")
    expect(panel.locator("h3")).to_contain_text(f"Vertex {number}")
    expect(panel.locator("mjx-mtable").first).to_be_visible()
    expect(panel).to_contain_text("Made by the step")
    expect(page).to_have_url(f"{search_page}?vertex={number}")
    expect(page.locator("mjx-merror")).to_have_count(0)

    page.locator(".family a.match").last.click()
    expect(page).to_have_url(re.compile("/atlas/[^/]+/$"))
    path = re.search("/searches/.*", search_page)[0]
    expect(page.locator(f'a[href^="{path}?vertex="]').first).to_be_visible()


def test_the_graph_grows_as_open_branches_run_again_by_keyboard(page, site):
    order = {"seed": "H12", "limits": {"n_term": 1, "n_diff": 1}}
    partial = site.finished(site.request(URL, order)[1]["id"])
    page.goto(partial["url"])
    expect(page.locator("[data-count=open]")).to_have_text(str(partial["open_vertices"]))
    for state in ("branched", "stopped", "temp_stopped", "finalised"):
        page.locator(f"#legend [value={state}]").press("Space")
    assert markers(page, "finalised") == []

    page.locator("#table summary").press("Enter")
    expect(page.locator("#table tbody tr")).to_have_count(partial["open_vertices"])
    page.locator("#table tbody a").first.press("Enter")
    expect(page.locator("#vertex")).to_be_focused()
    expect(page.locator("#vertex")).to_contain_text("Why it is open")

    for name in ("n_term", "n_diff"):
        page.locator(f"#all-{name}").fill("200")
    page.locator("#all-n_diff").press("Enter")
    expect_status(page, "complete")
    complete = site.finished(partial["id"])
    assert complete["vertices"] > partial["vertices"]
    expect(page.locator("#plot .point")).to_have_count(complete["vertices"] + 1)  # and the ring


def binary_tree(size, live):
    """Vertices as the API gives them; every leaf but one is stopped."""
    for number in range(size):
        children = [[n, "a case"] for n in (2 * number + 1, 2 * number + 2) if n < size]
        state = "branched" if children else "finalised" if number == live else "stopped"
        parent = (number - 1) // 2 if number else None
        fields = {"stage": 3, "label": "a case", "method": "product", "children": children}
        yield {"number": number, "state": state, "parent": parent} | fields


def test_five_thousand_vertices_fold_unfold_and_show_the_path_to_a_link(page, site):
    search = site.finished(site.request(URL, {"seed": "H02"})[1]["id"])
    graph = site.request(f"{URL}{search['id']}/graph/")[1]
    graph["vertices"] = list(binary_tree(5000, live=4095))
    page.route("**/graph/*", lambda route: route.fulfill(body=json.dumps(graph)))
    page.route("**/vertices/*/", lambda route: route.fulfill(body="A vertex."))

    page.goto(f"{search['url']}?vertex=4095")
    expect(page.locator("#fold")).to_be_checked()
    expect(page.locator("#plot .point")).to_have_count(13 + 12 + 1)  # path, siblings, ring
    path = "(plot) => plot.data.find((trace) => trace.name === 'path').y"
    assert page.locator("#plot").evaluate(path) == [*range(13), None]

    number = click_marker(page, "folded")
    expect(page).to_have_url(re.compile(f"vertex={number}$"))
    assert number in markers(page, "branched")

    page.locator("#fold").uncheck()
    expect(page.locator("#plot .point")).to_have_count(5000 + 1)
