"""The rendered book, in headless Chromium. Set CHROMIUM if the browser is not on the PATH."""

import os
import shutil
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import unquote, urlparse

import pytest
import yaml
from playwright.sync_api import expect, sync_playwright

from .systems import ROOT

pytestmark = pytest.mark.browser

HTML = ROOT / "_build" / "html"
TOC = yaml.safe_load((ROOT / "_toc.yml").read_text())
PAGES = [TOC["root"], *(own["file"] for part in TOC["parts"] for own in part["chapters"])]
DESKTOP, PHONE = {"width": 1300, "height": 900}, {"width": 375, "height": 700}
expect.set_options(timeout=30_000)


class Quiet(SimpleHTTPRequestHandler):
    def log_message(self, *_):
        pass


@pytest.fixture(scope="module")
def site():
    assert HTML.is_dir(), "run `make book` first"
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(Quiet, directory=HTML)) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}"
        server.shutdown()


@pytest.fixture(scope="module")
def browser():
    names = os.environ.get("CHROMIUM", "chromium"), "chromium-browser", "google-chrome"
    path = next(filter(None, map(shutil.which, names)), None)
    assert path, "install Chromium, or set CHROMIUM"
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path)


@pytest.fixture
def page(browser, site):
    """A page that fails its test on an outside request, a missing file or a script error."""
    page, faults = browser.new_page(viewport=DESKTOP), []

    def refuse(route):
        faults.append(f"outside request: {route.request.url}")
        route.abort()

    page.route(lambda url: not url.startswith(site), refuse)
    page.on("response", lambda r: r.status >= 400 and faults.append(f"{r.status}: {r.url}"))
    page.on("pageerror", lambda error: faults.append(str(error)))
    yield page
    page.close()
    assert not faults


@pytest.mark.parametrize("name", PAGES)
def test_page(page, site, name):
    page.goto(f"{site}/{name}.html")
    expect(page.locator("article .math:not(:has(mjx-container))")).to_have_count(0)
    expect(page.locator("mjx-merror")).to_have_count(0)
    prose = " ".join(page.locator("article p").all_inner_texts())
    assert "$$" not in prose and "\\" not in prose

    images = "all => all.filter(i => !i.naturalWidth || !i.alt).map(i => i.outerHTML.slice(0, 99))"
    assert page.locator("article img").evaluate_all(images) == []
    for link in set(page.locator("a[href]").evaluate_all("all => all.map(a => a.href)")):
        if link.startswith(site):
            url = urlparse(link)
            target = HTML / unquote(url.path[1:])
            assert target.is_file() and target.stat().st_size, link
            assert not url.fragment or f'id="{url.fragment}"' in target.read_text("utf-8"), link

    for size in DESKTOP, PHONE:
        page.set_viewport_size(size)
        page.wait_for_function("document.documentElement.scrollWidth <= innerWidth", timeout=10_000)


def test_search(page, site):
    page.goto(f"{site}/index.html")
    page.locator(".search-button-field:visible").first.click()
    page.keyboard.type("bifurcation")
    page.keyboard.press("Enter")
    page.locator("#search-results a", has_text="chaotic inertia weight").first.click()
    expect(page.locator("article h1")).to_contain_text("3. The chaotic inertia weight")


def test_navigation_on_a_phone(page, site):
    page.set_viewport_size(PHONE)
    page.goto(f"{site}/book/index.html")
    page.locator(".primary-toggle:visible").first.click()
    page.locator(".bd-links a:visible", has_text="Replication report").click()
    expect(page.locator("article h1")).to_contain_text("12. Replication report")
    page.locator("a.right-next").click()
    expect(page.locator("article h1")).to_contain_text("13.")


def test_the_animation_plays_and_solutions_unfold(page, site):
    page.goto(f"{site}/notebooks/05_algorithm.html")
    page.get_by_role("button", name="Play", exact=True).click()
    expect(page.locator(".anim-slider")).not_to_have_value("0")
    solution = page.locator(".tag_solution .cell_input").first
    expect(solution).to_be_hidden()
    page.get_by_text("Show the solution").first.click()
    expect(solution).to_be_visible()


def test_the_book_offers_the_assignments_but_no_solutions():
    assert len(list(HTML.glob("_downloads/*/a?_*.ipynb"))) == 4
    for path in HTML.rglob("*"):
        if path.is_file():
            assert b"BEGIN SOLUTION" not in path.read_bytes(), path
