"""Many plants together."""

from review.town.models import TownFile, TownRun
from tests.emissions_app.posts.cases import Form
from tests.emissions_app.posts.review import submitted
from tests.review.town.plants import finished_town


def with_towns(scene):
    submitted(scene)
    scene.keys["town_id"] = finished_town(scene.world).pk
    TownFile.objects.all().delete()


def still_running(scene):
    TownRun.objects.get().blocks.update(status="waiting")
    return scene.open("reviewer", "town")


def added(_scene):
    return list(TownRun.objects.values_list("added__enterprise", flat=True))


CASES = {
    with_towns: [
        Form("towns", {added: [None, "Mill"]}, by="reviewer", on="town-around", lands="town"),
        Form("town-file", {lambda _scene: TownFile.objects.count(): 1}, by="reviewer", on="town", lands="town"),
        Form("cancel-town", on=still_running, shows="The calculation was cancelled."),
    ]
}
