"""What is typed or pasted into a grid is what is stored."""

import pytest
from playwright.sync_api import expect

from tests import plants
from tests.browser.test_grid import paste
from tests.browser.test_nothing_lost import import_data, stored
from tests.browser.test_workbench import cell, settled, type_into

pytestmark = pytest.mark.slow
ORIGIN = {"name": "Invented", "utm": {"zone": 38, "easting": 484000, "northing": 4618000}}


def grid_of(sign_in, count, address="sheets/sources/", **fields):
    """Its poll comes only when the test calls `poll`."""
    page = sign_in("editor", "en")
    page.set_viewport_size({"width": 1280, "height": 800})
    page.add_init_script("window.polls = []; window.setInterval = (poll) => polls.push(poll)")
    sources = (plants.source(n, {"0301": n}, at=(30, 10 * n), name=f"Old {n}") for n in range(1, count + 1))
    project = import_data(page, plants.plant(*sources) | fields)
    page.goto(project + address)
    return page, project


def poll(page):
    with page.expect_response("**/rows/*"):
        page.evaluate("polls.forEach((poll) => poll())")


def colleague_at(sign_in, page):
    other = sign_in("administrator", "en")
    other.goto(page.url)
    return other


def saved(page, project, field):
    settled(page)
    return [source.get(field) for source in stored(page, project)["sources"]]


def press(page, *keys):
    for key in keys:
        page.keyboard.press(key)


def clear_row(page, y, sheet="sources"):
    cell(page, 0, y, sheet).click()
    press(page, "Shift+End", "Delete", "Home")


def test_no_character_is_lost_at_the_edges_of_a_long_sheet(sign_in):
    page, project = grid_of(sign_in, 230)
    cell(page, 6, 12).click()
    for n, key in enumerate(["Enter"] * 6 + ["ArrowDown"] * 2):
        page.keyboard.type(f"-12{n}", delay=25)
        press(page, key)
    press(page, "Control+ArrowDown", "Home", "ArrowRight")
    page.keyboard.type("ქვაბი 1", delay=25)
    page.mouse.wheel(0, -20_000)
    press(page, "2", "Tab", "1", "5", "ArrowRight", "Shift+Tab", "F2", "ArrowLeft", "0", "Enter")
    assert saved(page, project, "temperature_c")[12:20] == [-120 - n for n in range(8)]
    last = stored(page, project)["sources"][-1]
    assert (last["name"], last["height_m"]) == ("ქვაბი 12", 105)
    press(page, "Control+ArrowUp", *["Control+z"] * 4)
    assert len(saved(page, project, "name")) == 230


def test_an_open_cell_is_saved_when_the_page_is_left(sign_in):
    page, project = grid_of(sign_in, 2)
    cell(page, 2, 0).click()
    page.keyboard.type("21")
    settled(page, "typing")
    page.evaluate("document.activeElement.dispatchEvent(new FocusEvent('blur'))")  # As when the window loses the focus.
    page.keyboard.type("3")
    page.reload()
    expect(cell(page, 2, 0)).to_have_text("213")
    cell(page, 2, 1).click()
    page.keyboard.type("45")
    page.click(".tabs a[href$='/units/']")
    page.wait_for_url("**/units/")
    assert saved(page, project, "height_m") == [213, 45]


def test_a_cell_that_is_open_when_its_save_is_answered_is_not_sent_again(sign_in):
    page, project = grid_of(sign_in, 1)
    sent = []
    page.on("request", lambda request: request.method == "POST" and sent.append(request))
    cell(page, 2, 0).click()
    for typed, last_key, height in (("12,5", "Escape", "12.5"), ("13,5", "Enter", "7")):
        sent.clear()
        page.keyboard.type(typed)
        press(page, "Tab", "Shift+Tab", "7")  # The server answers with a point in place of the comma.
        settled(page, "typing")
        saves = len(sent)
        poll(page)
        assert len(sent) == saves
        press(page, last_key)
        assert saved(page, project, "height_m") == [float(height)]
        expect(cell(page, 2, 0)).to_have_text(height)


def test_a_colleagues_rows_never_move_under_the_cursor(sign_in):
    page, project = grid_of(sign_in, 3)
    other = colleague_at(sign_in, page)
    cell(page, 2, 1).click()
    clear_row(other, 0)
    settled(other)
    poll(page)
    expect(cell(page, 0, 0)).to_have_text("გ-2")
    page.keyboard.type("22\n")
    assert saved(page, project, "height_m") == [22, 10]

    cell(page, 0, 2).click()
    page.keyboard.type("4")
    paste(other, cell(other, 0, 3), "4\tTheirs")
    settled(other)
    poll(page)
    expect(cell(page, 1, 3)).to_have_text("Theirs")
    press(page, "Tab", *"Mine", "Enter")
    names = dict(zip(saved(page, project, "name"), saved(page, project, "number"), strict=True))
    assert names["Theirs"] == "გ-4" != names["Mine"]
    expect(page.locator("[data-remarks]")).to_contain_text(f"has become {names['Mine']}")

    cell(page, 2, 1).click()
    type_into(other, 2, 2, "50")
    settled(other)
    page.keyboard.type("40\n")
    expect(page.locator("[data-conflicts] li")).to_have_text(
        "გ-3 Old 3 › Height, m: 50, saved by administrator. You typed 40."
    )


FROM_EXCEL = """<style>td {color: red}</style><table>
<tr><td rowspan=2>1</td><td rowspan=2>501</td><td>301</td><td rowspan=2>5</td><td></td>
<td style='mso-ignore:colspan' colspan=2>"Cyclone<br>
  12"<comment>A note</comment></td><td>90</td></tr>
<tr><td>337</td><td>2</td><td>Bag"</td><td>3</td><td>80</td></tr>
<tr style='display:none'><td></td><td></td><td></td></tr></table>"""
COPY = """html => {
    const write = (event) => [event.clipboardData.setData("text/html", html), event.preventDefault()];
    addEventListener("copy", write, { once: true });
    document.execCommand("copy");
}"""


def test_a_pasted_range_keeps_its_rows_and_quotes(sign_in):
    page, project = grid_of(sign_in, 3)
    names = ['ქვაბი ,,Buderus"', '"Kiln"', 'Vent 12" pipe']
    paste(page, cell(page, 1, 0), "".join(f"{name}\t{i + 1}\n" for i, name in enumerate(names)))
    assert (saved(page, project, "name"), saved(page, project, "height_m")) == (names, [1, 2, 3])

    page.goto(f"{project}sheets/releases/")
    cell(page, 0, 0, "releases").click()
    page.evaluate(COPY, FROM_EXCEL)
    press(page, "Control+v")
    first, _second, third = (units[0].get("releases") for units in saved(page, project, "units"))
    found = [(r["substance"], r.get("g_s"), r["cleaning"]["device"], r["cleaning"]["design_percent"]) for r in first]
    assert found == [("0301", 5, '"Cyclone\n12"', 90), ("0337", None, 'Bag"', 80)]
    assert third[0]["g_s"] == 3


@pytest.mark.parametrize("is_saved_between", [False, True])
def test_a_cleared_row_starts_a_new_source_and_undo_brings_the_old_one_back(sign_in, is_saved_between):
    school = {"name": "School", "x": 300, "y": 0, "ground_m": 12}
    page, project = grid_of(sign_in, 2, "map/", receptors=[school])
    before = stored(page, project)
    for sheet, hidden in (("sources", "units"), ("receptors", "ground_m")):
        state = page.locator(f"#grid-{sheet} .state")
        clear_row(page, 0, sheet)
        if is_saved_between:
            expect(state).to_have_text("All is saved")
        page.keyboard.type("1\n")
        expect(state).to_have_text("All is saved")
        parts = stored(page, project)[sheet]
        assert (len(parts), parts[0].get(hidden) or None) == (len(before[sheet]), None)
        press(page, "Control+z", "Control+z")
        expect(state).to_have_text("All is saved")
        assert stored(page, project) == before


def test_undo_in_degrees_restores_the_metres(sign_in):
    page, project = grid_of(sign_in, 3, "map/?positions=degrees", enterprise=ORIGIN)
    before = saved(page, project, "geometry")
    for y, text in enumerate(("44.81", "41.72°N 44.81°E", "44.82")):
        type_into(page, 7, y, text)
    expect(page.locator("#grid-sources .state")).to_have_text("All is saved")
    assert not any(place in before for place in saved(page, project, "geometry"))
    press(page, *["Control+z"] * 3)
    expect(page.locator("#grid-sources .state")).to_have_text("All is saved")
    assert saved(page, project, "geometry") == before

    page.click("[data-map=plant]")
    pin = page.locator(".map-pin:not(.is-receptor)").first
    for change in ("drag", "delete"):
        if change == "drag":
            pin.drag_to(page.locator("#site-map"), target_position={"x": 300, "y": 300}, steps=5)
        else:
            pin.click()
            page.click("[data-map=remove]")
        page.click("[data-map=undo]")
        expect(page.locator("[data-map=undo]")).to_be_disabled()
        assert saved(page, project, "geometry") == before
