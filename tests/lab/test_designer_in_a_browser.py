"""The designer as `anchorcalcs lab` opens it, in Chromium at 1366 by 768."""

import shutil

import nbformat
import pytest
from helpers import EXAMPLES
from jupyter_lab import screenshot, started
from playwright.sync_api import expect
from pypdf import PdfReader

import anchorcalcs

STARTER = (EXAMPLES / "starter.yaml").read_text(encoding="utf-8")


class Window:
    """What a user sees and does. It can hold back what the browser sends, as if all were busy."""

    def __init__(self, page):
        self.page, self.root = page, page.locator(".designer")
        self.verdict, self.fixings = self.root.locator(".verdict"), self.root.locator("> nav")
        self.slips, self.notices = self.root.locator(".slips"), self.root.locator(".notices")
        self._held = None

    def relay(self, socket):
        self._server = socket.connect_to_server()
        socket.on_message(
            lambda sent: self._server.send(sent) if self._held is None else self._held.append(sent)
        )

    def hold(self):
        self._held = []

    def release(self):
        held, self._held = self._held, None
        for sent in held:
            self._server.send(sent)

    def settled(self):
        expect(self.root).to_have_attribute("aria-busy", "false")

    def press(self, name):
        self.root.get_by_role("button", name=name, exact=True).first.click()

    def tab(self, name):
        self.root.get_by_role("tab", name=name, exact=True).click()

    def field(self, label):
        return self.root.get_by_label(label, exact=True).locator("visible=true").last

    def fault(self, label):
        return self.field(label).locator("xpath=following-sibling::span")

    def fill(self, tab, typed):
        self.tab(tab)
        for label, text in typed.items():
            if self.field(label).evaluate("field => field.matches('select')"):
                self.field(label).select_option(text)
            else:
                self.field(label).fill(text)
            self.settled()

    def choose(self, name):
        self.fixings.get_by_role("button", name=name).click()
        self.settled()

    def save(self):
        self.press("Save project")
        expect(self.notices).to_contain_text("Saved project.yaml")


@pytest.fixture(scope="module")
def lab(browser, tmp_path_factory):
    folder = tmp_path_factory.mktemp("designer")
    with started(browser, folder, tmp_path_factory.mktemp("jupyter")) as running:
        yield running


@pytest.fixture
def path(lab):
    for draft in lab.folder.glob(".*.draft"):
        draft.unlink()
    shutil.copytree(EXAMPLES / "anchors", lab.folder / "anchors", dirs_exist_ok=True)
    (lab.folder / "project.yaml").write_text(STARTER, encoding="utf-8")
    return lab.folder / "project.yaml"


@pytest.fixture
def opened(lab, path):
    errors = []

    def open_it():
        window = Window(page := lab.context.new_page())
        page.on("pageerror", errors.append)
        page.route_web_socket("**/designer/socket", window.relay)
        lab.open(page=page)
        window.settled()
        return window

    yield open_it
    for page in lab.context.pages:
        page.close()
    assert errors == []


def rewrite(path, old, new):
    before = path.read_text(encoding="utf-8")
    assert old in before
    path.write_text(before.replace(old, new), encoding="utf-8")


def assert_shows_what_is_saved(window, path):
    window.settled()
    for result in anchorcalcs.check(path).fixings:
        button = window.fixings.get_by_role("button", name=result.id)
        expect(button).to_contain_text(f"{result.verdict.upper()} {result.utilisation:.3f}")


def test_it_opens_on_the_designer_and_the_result_stays_in_view(opened):
    window = opened()
    assert window.page.url.split("?")[0].endswith("/designer")
    for tab in ("Anchor", "Loads", "Other", "Project", "Geometry"):
        window.tab(tab)
        for field in window.root.locator(".form :is(input, select, textarea):visible").all():
            field.focus()
            expect(field).to_be_in_viewport()
        for part in (window.verdict, window.root.locator(".drawing"), window.root.locator(".bars")):
            expect(part).to_be_in_viewport(ratio=0.99)
    expect(window.root.locator(".notes")).to_contain_text("To confirm", ignore_case=True)
    screenshot(window.page, "designer-starter")


def test_a_days_work(opened, path):
    """Two fixings from nothing, each way of going wrong, and the report."""
    path.write_text("# Made in the designer\n", encoding="utf-8")
    window = opened()
    expect(window.slips).to_contain_text("There is no fixing yet")
    window.fill("Project", {"Name": "Hall", "Date": "2026-02-30"})
    expect(window.fault("Date")).to_contain_text("no day of the calendar")
    window.fill("Project", {"Date": "2026-02-27"})

    window.press("Add")
    window.settled()
    anchor = {"Product": "dynabolt", "Size": "M12", "Cracked concrete": "false"}
    window.fill("Anchor", {"Title": "Bracket"} | anchor)
    window.fill("Loads", {"N of case 1": "+10"})
    expect(window.verdict).to_contain_text("FAIL")
    window.fill("Loads", {"N of case 1": "ten", "Vx of case 1": "1"})
    expect(window.field("N of case 1")).to_have_attribute("aria-invalid", "true")
    expect(window.verdict).to_be_empty()
    window.fill("Loads", {"N of case 1": "6"})
    screenshot(window.page, "day-first")

    (table := path.with_name("loads.csv")).write_text("Case,N\nWind,20\n", encoding="utf-8")
    window.press("Add")
    window.settled()
    anchor = {"Data file": "anchors/through-bolt.yaml", "Size": "M12", "Cracked concrete": "false"}
    window.fill("Anchor", {"Title": "Post"} | anchor)
    plate = {"Plate's thickness (mm)": "12", "Plate along x (mm)": "300"}
    layout = {"Anchors along x": "2", "Spacing along x (mm)": "200", "Plate along y (mm)": "100"}
    window.fill("Geometry", plate | layout)
    window.fill("Loads", {"From the file": "loads.csv"})
    expect(window.verdict).to_contain_text("PASS")
    expect(window.verdict).to_contain_text("NOT FOR DESIGN")
    window.save()
    assert_shows_what_is_saved(window, path)

    # Each kind of file changes on disk.
    data = path.with_name("anchors") / "through-bolt.yaml"
    for file, old, new in (
        (table, "Wind,20", "Wind,90"),
        (data, "gamma_inst: 1.0", "gamma_inst: 9.0"),
        (path, "file: loads.csv", "file: gone.csv"),
    ):
        before = file.read_bytes()
        rewrite(file, old, new)
        expect(window.verdict).not_to_contain_text("PASS")
        file.write_bytes(before)
        expect(window.verdict).to_contain_text("PASS")

    # The same value is changed here and on disk.
    window.fill("Geometry", {"Plate's thickness (mm)": "10"})
    rewrite(path, "thickness: 12", "thickness: 14")
    expect(window.notices).to_contain_text("F2.fixture.thickness")
    expect(window.fixings).not_to_contain_text("PASS")
    window.press("Save project")
    expect(window.notices).to_contain_text("left as it is")
    assert "thickness: 14" in path.read_text(encoding="utf-8")
    window.press("Keep my values")
    expect(window.field("Plate's thickness (mm)")).to_have_value("10")

    # Typing goes on while the program is busy, and then another fixing is chosen.
    window.settled()
    window.hold()
    window.field("Left edge (mm)").press_sequentially("1250")
    expect(window.root).to_contain_class("stale")
    window.field("Top edge (mm)").press_sequentially("900")
    window.fixings.get_by_role("button", name="F1").click()
    window.page.keyboard.type("77")
    window.release()
    expect(window.field("Left edge (mm)")).to_have_value("")
    window.choose("F2")
    expect(window.field("Left edge (mm)")).to_have_value("1250")

    # 10 kN × 45 mm against 90 × 10² / 4 × 235 N·mm, and then with twice the arm.
    window.tab("Checks")
    window.press("Add a check")
    steps = "M_Ed = N_max * a\nM_Rd = b * t_fix**2 / 4 * f_y"
    given = "a = 45 mm\nb = 90 mm\nf_y = 235 MPa"
    window.fill("Checks", {"Given": given, "Steps": steps, "Action": "M_Ed", "Resistance": "M_R"})
    expect(window.fault("Resistance")).to_contain_text("M_R")
    window.fill("Checks", {"Resistance": "M_Rd"})
    expect(window.verdict).to_contain_text("0.851")
    window.fill("Checks", {"Given": given.replace("45", "90")})
    expect(window.verdict).to_contain_text("1.702")
    window.press("Find mends")
    mend = window.root.locator(".offers p", has_text="Make the fixture 14 mm thick")
    expect(mend).to_contain_text("own checks stay as they are")
    screenshot(window.page, "day-mend")
    mend.get_by_role("button").click()
    expect(window.verdict).to_contain_text("0.868")

    window.tab("Comments")
    window.press("Add a comment")
    window.fill("Comments", {"Fixing": "F2", "Comment": "See drawing #12", "Status": "closed"})
    window.fill("Comments", {"Response": "Done"})

    # The tab is closed with all that unsaved.
    asked = []
    window.page.on("dialog", lambda dialog: (asked.append(dialog.type), dialog.accept()))
    with window.page.expect_event("close"):
        window.page.close(run_before_unload=True)
    assert asked == ["beforeunload"]
    window = opened()
    window.press("Take them back")
    window.choose("F2")
    expect(window.verdict).to_contain_text("0.868")

    window.press("Write the report")
    with window.page.expect_download() as download:
        window.press("report.pdf")
    assert_shows_what_is_saved(window, path)
    screenshot(window.page, "day-done")
    summary = " ".join(PdfReader(download.value.path()).pages[0].extract_text().split())
    assert all(words in summary for words in ("Hall", "Bracket", "Wind", "0.868"))
    saved = anchorcalcs.load_project(path)
    assert [(f.edges.left, f.edges.top) for f in saved.fixings] == [(None, None), (1250, 900)]
    assert saved.review[0].comment == "See drawing #12"
    assert "# Made in the designer" in path.read_text(encoding="utf-8")
    assert not list(path.parent.glob(".*.draft"))


def test_cases_are_pasted_and_an_anchor_is_chosen(opened, path):
    window = opened()
    window.press("Copy")
    window.settled()
    window.fill("Loads", {"Paste from a spreadsheet": "Case\tN [kN]\tVy\nWind\t4\t1\nSnow\t70\t0"})
    window.press("Take what is pasted")
    expect(window.verdict).to_contain_text("Snow")
    expect(window.verdict).to_contain_text("FAIL")
    window.fill("Loads", {"N of case 2": "12"})
    window.press("Choose an anchor")
    window.press("Use")
    window.field("Working of").select_option(label="Concrete cone")
    window.root.locator(".step math").first.wait_for()
    screenshot(window.page, "designer-loads")
    window.save()
    assert_shows_what_is_saved(window, path)


def test_another_depth_is_offered_under_the_same_departure(opened, path):
    window = opened()
    anchor = {"Data file": "anchors/bonded-rod.yaml", "Size": "M16", "Depth (mm)": "100"}
    window.fill("Anchor", anchor | {"Member's thickness (mm)": "400"})
    gap = {"Gap or bed under it (mm)": "20", "Filled with grout": "true"}
    window.fill("Geometry", {"Left edge (mm)": "300"} | gap)
    window.fill("Loads", {"N of case 1": "100", "Vx of case 1": "-0.5"})
    window.fill("Other", {"Why a lever arm may be near an edge": "The shear is small."})
    expect(window.verdict).to_contain_text("FAIL")
    window.press("Choose an anchor")
    offer = window.root.locator(".offers p", has_text="M16")
    expect(offer).to_contain_text("rests on the departure")
    offer.get_by_role("button").click()
    expect(window.verdict).to_contain_text("PASS")
    window.save()
    assert_shows_what_is_saved(window, path)


def test_a_slip_in_the_file_is_mended_in_the_form(opened, path):
    rewrite(path, "title: Base plate", "colour: red\n    quantity: many")
    window = opened()
    expect(window.fault("How many such fixings")).not_to_be_empty()
    screenshot(window.page, "designer-slips")
    window.press("Remove it")
    window.fill("Anchor", {"How many such fixings": "3"})
    expect(window.verdict).to_contain_text("PASS")
    path.write_text("fixings: [", encoding="utf-8")
    expect(window.notices).to_contain_text("Mend the file")
    expect(window.verdict).to_be_empty()
    window.press("Replace it with this form's project")
    assert_shows_what_is_saved(window, path)
    assert anchorcalcs.load_project(path).fixings[0].quantity == 3


def test_the_picture_in_the_manual(opened, path):
    shutil.copytree(EXAMPLES, path.parent, dirs_exist_ok=True)
    shutil.copy(EXAMPLES / "plant-room.yaml", path)
    window = opened()
    window.fill("Geometry", {})
    assert_shows_what_is_saved(window, path)
    screenshot(window.page, "designer")


def test_in_a_notebook_whose_kernel_is_busy(lab, path, opened):
    book = nbformat.read(lab.folder / "designer.ipynb", as_version=4)
    waiting = "import os, time\nwhile os.path.exists('wait'):\n    time.sleep(0.05)"
    book.cells.append(nbformat.v4.new_code_cell(waiting))
    nbformat.write(book, lab.folder / "busy.ipynb")
    window = Window(page := lab.run("busy.ipynb"))
    window.settled()
    (flag := lab.folder / "wait").touch()
    page.locator(".jp-CodeCell .cm-content").last.press("Control+Enter")
    page.get_by_text("| Busy").wait_for()
    window.tab("Geometry")
    window.field("Top edge (mm)").press_sequentially("1250")
    window.field("Spacing along y (mm)").clear()
    window.field("Spacing along y (mm)").press_sequentially("165")
    flag.unlink()
    window.save()
    screenshot(page, "designer-notebook")
    (saved,) = anchorcalcs.load_project(path).fixings
    assert (saved.edges.top, saved.layout.sy) == (1250, 165)
    assert_shows_what_is_saved(window, path)


def test_a_profile_in_us_units_is_redrawn_as_it_changes(opened, path):
    shutil.copy(EXAMPLES / "warehouse.yaml", path)
    window = opened()
    window.tab("Geometry")
    plan = window.root.locator("figure svg").first
    before = plan.inner_html()
    window.fill("Geometry", {"Profile on the plate": "W6x25"})
    assert plan.inner_html() != before
    screenshot(window.page, "designer-profile")
    window.save()
    assert "W6x25" in path.read_text(encoding="utf-8")
    assert_shows_what_is_saved(window, path)
