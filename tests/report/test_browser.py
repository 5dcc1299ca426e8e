"""The HTML and JupyterLab, in Chromium."""

import itertools
import subprocess

import nbformat
import pytest
from helpers import EXAMPLES, fixing, project, vmz
from jupyter_lab import COMMAND, menu, screenshot, started
from playwright.sync_api import expect

import anchorcalcs

OVERFLOWING = """() => [...document.querySelectorAll('.line math, figure > span, .table table')]
    .filter(e => e.getBoundingClientRect().right
        > e.closest('.body, td').getBoundingClientRect().right + 1)
    .map(e => e.closest('[id]').id)"""

COLLISIONS = """() => [...document.querySelectorAll('figure svg')].flatMap(svg => {
    const sheet = svg.getBoundingClientRect();
    const labels = [...svg.querySelectorAll('text')].filter(t => t.textContent);
    const boxes = labels.map(label => label.getBoundingClientRect()), slack = 1.5;
    const meet = (a, b) => Math.min(a.right, b.right) - Math.max(a.left, b.left) > slack
        && Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > slack;
    const cut = a => a.left < sheet.left - slack || a.right > sheet.right + slack
        || a.top < sheet.top - slack || a.bottom > sheet.bottom + slack;
    return labels.filter((_, i) => cut(boxes[i]) || boxes.slice(0, i).some(b => meet(boxes[i], b)))
        .map(label => svg.closest('[id]').id + ' ' + label.textContent);
})"""


@pytest.fixture
def offline(browser):
    """A page with the network off, and the addresses that it asked for."""
    context = browser.new_context(offline=True)
    page, requests = context.new_page(), []
    page.on("request", lambda request: requests.append(request.url))
    yield page, requests
    context.close()


def show(page, path):
    page.goto(path.as_uri())
    page.evaluate("document.fonts.ready")


@pytest.mark.parametrize(
    "name", ["plant-room", "crane-rail", "roof-frame", "canopy", "services", "warehouse"]
)
def test_a_report_asks_for_nothing_and_nothing_overflows(offline, example, name):
    page, requests = offline
    path = example(name) / "report.html"
    show(page, path)
    assert [url for url in requests if not url.startswith("data:")] == [path.as_uri()]
    assert page.evaluate("[...document.fonts].every(font => font.status == 'loaded')")
    assert page.evaluate(COLLISIONS) == []
    for media, width in (("screen", 1400), ("screen", 1060), ("screen", 768), ("print", 665)):
        page.emulate_media(media=media)
        page.set_viewport_size({"width": width, "height": 1000})
        assert page.evaluate(OVERFLOWING) == [], (media, width)
        assert page.evaluate("document.documentElement.scrollWidth") <= width


def test_a_symbol_leads_to_the_equation_that_gave_it(offline, example):
    page, _ = offline
    show(page, example("plant-room") / "report.html")
    page.locator("#f1 .step", has_text="Pull-out resistance").first.locator(".uses a").last.click()
    assert "Influence of the embedment depth" in page.locator(":target").inner_text()


def test_labels_never_collide(offline, tmp_path):
    layouts = [
        {},
        {"nx": 2, "sx": 60},
        {"nx": 3, "ny": 3, "sx": 62.5, "sy": 900},
        {"nx": 12, "ny": 2, "sx": 70, "sy": 60},
    ]
    edges = [
        {},
        {"left": 80, "bottom": 5000},
        dict.fromkeys(["left", "right", "top", "bottom"], 82.5),
    ]
    load = {"N": 5, "Vx": 2, "Vy": 2, "Mx": 0.2, "My": -0.1}
    fixings = []
    for layout, sides, margin in itertools.product(layouts, edges, (30, 900)):
        outline = {
            side: (layout.get(f"n{axis}", 1) - 1) * layout.get(f"s{axis}", 0) + margin
            for side, axis in (("width", "x"), ("length", "y"))
        }
        changes = vmz(layout=layout, edges=sides, fixture=outline | {"thickness": 8}, loads=[load])
        fixings.append(fixing(id=str(len(fixings)), **changes))
    anchorcalcs.write_report(project(*fixings), tmp_path, formats=["html"])
    show(offline[0], tmp_path / "report.html")
    assert offline[0].locator("figure svg").count() > 4 * len(fixings)
    assert offline[0].evaluate(COLLISIONS) == []
    assert offline[0].evaluate(OVERFLOWING) == []


def test_the_course_as_offline_pages(offline, cli, tmp_path):
    assert cli("learn", tmp_path, "--html")[0] == 0
    page, requests = offline
    show(page, tmp_path / "index.html")
    assert len([url for url in requests if not url.startswith("data:")]) == 1
    assert page.locator(".chapter").count() == len(list(tmp_path.glob("[01]*.html"))) == 13
    lessons = page.locator(".chapter").all()
    for lesson in lessons[:10] + lessons[11:]:  # The eleventh is a brief.
        assert lesson.locator("figure svg").count()
        assert "Shown for" in lesson.inner_text()
        assert "The answer is" in lesson.inner_text()
    assert page.evaluate(COLLISIONS) == page.evaluate(OVERFLOWING) == []


@pytest.fixture(scope="module")
def lab(browser, tmp_path_factory):
    folder = tmp_path_factory.mktemp("lab")
    for arguments in (["new", "."], ["learn", "."], ["template", "vmz_method_1"]):
        subprocess.run([*COMMAND, *arguments], cwd=folder, check=True, capture_output=True)
    with started(browser, folder, tmp_path_factory.mktemp("jupyter")) as running:
        yield running


def test_a_template_in_jupyterlab_and_its_export_menu(lab):
    page = lab.run("vmz_method_1.ipynb")
    page.locator(".anchorcalcs .step mjx-container").nth(100).scroll_into_view_if_needed()
    assert page.locator("mjx-merror").count() == 0
    menu(page, "File", "Save and Export Notebook As")
    items = page.locator(".lm-Menu-itemLabel", has_text="Anchorcalcs")
    items.first.wait_for()
    screenshot(page, "template")
    assert items.count() == 2
    with page.context.expect_event(
        "response", lambda r: "/nbconvert/anchorcalcs_pdf" in r.url
    ) as sent:
        items.last.click()
    assert (sent.value.status, sent.value.headers["content-type"][:15]) == (200, "application/pdf")


def test_a_lesson_in_jupyterlab_follows_its_slider(lab):
    page = lab.run("03-cone-spacing-and-edges.ipynb")
    view = page.locator(".widget-htmlmath")
    view.get_by_text("0.7326").last.wait_for()  # 5 kN / (7.8 kN × 0.875)
    handle = page.locator(".noUi-handle")
    handle.focus()
    for _ in range(2):
        handle.press("ArrowRight")
    view.get_by_text("0.6993").last.wait_for()  # at 100 mm
    view.locator("mjx-container").first.wait_for()
    view.scroll_into_view_if_needed()
    screenshot(page, "lesson")
    assert page.locator("mjx-merror").count() == 0


def test_an_own_check_in_a_cell_shows_its_working_and_its_yaml(lab):
    run, folder = lab.run, lab.folder
    cell = f"""from anchorcalcs import Calculation
Calculation({fixing(fixture={"thickness": 3}, loads=[{"N": 2.5}])!r}).try_check(
    "M_Ed = N_max * a  # Moment at the weld\\nM_Rd = b * t_fix**2 / 4 * f_y",
    name="plate", given=dict(a="35 mm", b="100 mm", f_y="235 MPa"),
    action="M_Ed", resistance="M_Rd",
)"""
    book = nbformat.read(folder / "designer.ipynb", as_version=4)
    book.cells = [nbformat.v4.new_code_cell(cell)]
    nbformat.write(book, folder / "own.ipynb")
    page = run("own.ipynb")
    output = page.locator(".jp-OutputArea")
    output.locator(".step mjx-container").first.wait_for()
    for words in ("Moment at the weld", "own_checks:", "1.655"):  # 87.5 over 52.875 N·m
        expect(output).to_contain_text(words)
    screenshot(page, "own-check")
    assert page.locator("mjx-merror").count() == 0


def test_an_unfolded_fixing_runs_in_jupyterlab(lab, cli):
    run, folder = lab.run, lab.folder
    assert cli("unfold", EXAMPLES / "plant-room.yaml", "F1", "-o", folder / "F1.ipynb")[0] == 0
    page = run("F1.ipynb")
    page.locator(".jp-OutputArea mjx-container").nth(10).scroll_into_view_if_needed()
    screenshot(page, "unfolded")
    assert page.locator("mjx-merror").count() == 0


def test_on_a_phone_no_word_of_the_summary_or_the_results_is_broken(offline, example):
    page, _ = offline
    show(page, example("roof-frame") / "report.html")
    page.set_viewport_size({"width": 400, "height": 800})
    broken = """() => [...document.querySelectorAll('#summary .table, .table:has(.bar)')]
    .flatMap(t => {
        const walker = document.createTreeWalker(t, NodeFilter.SHOW_TEXT), found = [];
        while (walker.nextNode()) for (const word of walker.currentNode.data.matchAll(/\\w+/g)) {
            const range = new Range();
            range.setStart(walker.currentNode, word.index);
            range.setEnd(walker.currentNode, word.index + word[0].length);
            const boxes = range.getClientRects();
            if (boxes.length > 1 || boxes[0]?.right > 400) found.push(word[0]);
        }
        return found;
    })"""
    assert page.evaluate(broken) == []
    assert page.evaluate("document.documentElement.scrollWidth") <= 400
