"""From the register to a town's map and its files."""

import io
import json

import pytest
import shapely
from django.db.models import QuerySet
from django.urls import reverse
from openpyxl import load_workbook
from pypdf import PdfReader

from dispersion import jobs
from inventory.models import CatalogueSubstance
from review.checking import _permitted_factors
from review.models import Origin, Permit, Submission
from review.town.models import TownRun
from tests.earth import degrees_at
from tests.pages import words
from tests.reference import Reference
from tests.review.office import BATUMI, RUSTAVI, mill
from tests.review.test_paper import enter, shown

AREA = {"west": 44.95, "south": 41.52, "east": 45.05, "north": 41.58}


@pytest.fixture(autouse=True)
def coarse_map(monkeypatch):
    monkeypatch.setattr("review.town._work.CELLS_ACROSS", 21)
    monkeypatch.setattr("review.town._work.WORK_IN_BLOCK", 300)


def started(office, who="reviewer", **given):
    answer = office[who].post(reverse("towns"), AREA | given)
    assert answer.status_code == 302, words(answer)
    return TownRun.objects.last()


def calculated(office, who="reviewer", **given):
    run = started(office, who, **given)
    office.queue.work()
    return run


def stronger(data, g_s):
    data["sources"][0]["units"][0]["releases"][0]["g_s"] = g_s
    return data


def file_of(office, run, ending):
    address = reverse("town-file", args=[run.pk, ending])
    assert office["reviewer"].get(address).status_code == 404
    office["reviewer"].post(address)
    office.queue.work()
    return office["reviewer"].get(address).content


@pytest.mark.slow
def test_plants_that_each_comply_exceed_the_limit_together(office):
    """One mill gives 0.39 of the installation's limit at its receptor, 300 m to the east."""
    CatalogueSubstance.objects.filter(code="0301").update(mpc_once_mg_m3=0.15)
    strict = mill() | {"substances": [{"code": "0301", "mpc_once_mg_m3": 0.15}]}
    one = Reference(strict).worst("0301", 300, 0, step_deg=1)
    first = office.permit(name="=First", code="1" * 9)
    office.permit(name="Second", code="2" * 9)
    office.permit(name="Far", code="3" * 9, east=9000)
    office.permit(name="Nowhere", code="4" * 9, origin=None)
    renewal = office.filed(stronger(mill(2028, name="=First", code="1" * 9), 0.6))
    assert renewal.standing.plant == first.standing.plant
    assert 2 * one < 1 < 3.4 * one
    assert "can be calculated: 2." in words(office["reviewer"].get(reverse("towns"), AREA))

    run = calculated(office)
    assert run.blocks.filter(kind="grid").count() > 1
    said = words(office["reviewer"].get(reverse("town", args=[run.pk])))
    assert "stay within the limit at every settlement" in said
    assert "NowhereIts position is not given, or is outside Georgia." in said
    assert "Far" not in said

    run = calculated(office, added=renewal.pk)
    page = office["reviewer"].get(reverse("town", args=[run.pk]))
    assert "exceed the limit at 2 of 3 settlements and receptors: 0301." in words(page)
    assert "approving it would cause: 2. Excesses that it would end: 0." in words(page)
    x, y = page.context["map"]["worst"][0]
    clicked = office["reviewer"].get(reverse("town-place", args=[run.pk]), {"criterion": "0301", "x": x, "y": y})
    assert f"the total is {3.4 * one:.2f} MPC" in words(clicked)
    assert f"under review it is {2 * one:.2f} MPC" in words(clicked)
    assert f"=First{2.4 * one:.2f}70.6Second{one:.2f}29.4" in words(clicked).replace(" ", "")
    field = office["reviewer"].get(reverse("town-field", args=[run.pk]), {"criterion": "0301"}).json()
    grid = field["grid"]
    cell = (grid["x_min"] + 13 * grid["step_m"] - x + 300, grid["y_min"] + 8 * grid["step_m"] - y)
    assert field["field"][8][13] == pytest.approx(3.4 * Reference(strict).worst("0301", *cell, step_deg=1), rel=0.01)

    rows = list(load_workbook(io.BytesIO(file_of(office, run, "xlsx")))["Places over the limit"].iter_rows(min_row=5))
    assert [cell.value for cell in rows[0][5:7]] == pytest.approx([2 * one, 3.4 * one], abs=0.006)
    assert {cell.data_type for row in rows for cell in row} <= {"s", "n"}
    features = json.loads(file_of(office, run, "geojson"))["features"]
    receptor = next(f for f in features if f["properties"].get("listed_by") == "Second")
    assert receptor["geometry"]["coordinates"] == pytest.approx(degrees_at(RUSTAVI, 300, 0), abs=1e-6)
    assert receptor["properties"]["share_0301"] == pytest.approx(3.4 * one, rel=0.01)
    over = [f["geometry"] for f in features if f["properties"]["kind"] == "band" and f["properties"]["over_limit"]]
    over = shapely.union_all([shapely.geometry.shape(band) for band in over])
    assert [over.contains(shapely.Point(degrees_at(RUSTAVI, east, 0))) for east in (200, 600)] == [True, False]


@pytest.mark.slow
@pytest.mark.either_database
def test_the_pdf_has_the_verdict_and_the_map(office):
    office.permit()
    pages = PdfReader(io.BytesIO(file_of(office, calculated(office), "pdf"))).pages
    printed = " ".join(" ".join(page.extract_text() for page in pages).split())
    for expected in ("stay within the limit", "This calculation is advisory", "UTM 38T 500000 4600000", "Its norms"):
        assert expected in printed
    assert printed.count("0301 Nitrogen dioxide") == 2  # in the table, and under its map


def test_cancel_stops_every_block_and_a_second_click_starts_nothing(office):
    office.permit()
    run = started(office)
    assert started(office) == run
    jobs.take_turn()
    jobs.take_turn()
    assert 10 < TownRun.objects.get().state.percent < 100
    office["reviewer"].post(reverse("cancel-town", args=[run.pk]))
    office.queue.work()
    assert run.blocks.filter(status="done").count() == 1
    assert "The calculation was cancelled." in words(office["reviewer"].get(reverse("town", args=[run.pk])))


def test_what_is_not_counted_is_said_before_the_calculation(office, monkeypatch):
    office.permit()
    row = "Kiln;999999999;38T 501000 4600900;12/1;01.03.2026;28.02.2031;301;0,5;4,1"
    enter(office, shown(office, [row]))
    assert "KilnZDG has none of its sources." in words(office["reviewer"].get(reverse("towns"), AREA))
    regional = words(office["adjara"].post(reverse("towns"), AREA))
    assert "outside your jurisdiction, and are left out: 2." in regional
    assert "This area has no plant in force" in regional
    assert "Kiln" not in regional
    monkeypatch.setattr("review.town._gathering.MOST_PLANTS", 0)
    for given, message in (
        ({}, "Too many plants to calculate together"),
        ({"north": "41,5"}, "This edge must be greater than 41.52."),
        ({"west": 4495}, "Enter degrees between 35 and 52."),
        ({"added": Submission.objects.first().pk}, "not under review in this area"),
    ):
        assert message in words(office["reviewer"].post(reverse("towns"), AREA | given))
    assert not TownRun.objects.exists()


def test_a_dossier_made_elsewhere_counts_at_the_totals_that_it_was_permitted(office):
    """Alone it fails, so ZDG would reduce it. The authority permitted 4 g/s of the 5 that its source lists."""
    submission = office.filed(stronger(mill(), 5))
    assert _permitted_factors(submission)["გ-1", "0301"] < 0.5
    Origin.objects.create(submission=submission, is_paper=True, checked_file="dossier")
    QuerySet(Permit).update(g_s=4)
    assert _permitted_factors(Submission.objects.get()) == {("გ-1", "0301"): 0.8}


def test_a_first_plant_in_an_empty_area_and_one_with_nothing_to_disperse(office):
    data = mill(origin=BATUMI) | {"substances": [{"code": "9002", "name": "No limit"}], "receptors": []}
    data["sources"][0]["units"][0]["releases"][0]["substance"] = "9002"
    coast = {"west": 41.66, "south": 41.63, "east": 41.68, "north": 41.65}
    for submission, area, expected in (
        (office.filed(mill(code="2" * 9)), AREA, "Excesses that approving it would cause: 0."),
        (office.filed(data), coast, "so they are not calculated: 9002."),
    ):
        run = calculated(office, added=submission.pk, **area)
        assert expected in words(office["reviewer"].get(reverse("town", args=[run.pk])))
        assert file_of(office, run, "xlsx")
