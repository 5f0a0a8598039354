"""The API of projects. That of accounts, libraries and the review is beside their pages."""

from tests import plants
from tests.emissions_app.posts.cases import Api
from tests.emissions_app.posts.projects import PROJECT_FILE
from tests.emissions_app.posts.results import REASON, doubt_key, editions, over_the_limit, with_doubt
from tests.emissions_app.posts.scene import calculated, calculating, drafted, mill
from tests.emissions_app.posts.sources import PUMPS, TABLE, is_correction_waiting, with_correction_waiting

SOURCE = plants.source(2, {"0301": 1}, height_m=18.5)


def answers(scene):
    return {"answers": {doubt_key(scene.open("editor", "site")): REASON}}


CASES = {
    drafted: [
        Api("api-projects-list", {"newest_document.note": "Sent"}, body=mill(note="Sent")),
        Api("api-projects-import-file", {"newest_document.note": "From a file"}, file=PROJECT_FILE),
        Api("api-projects-import-into", {"source.height_m": 12.5, "document.sources.count": 3}, file=TABLE),
        Api("api-projects-copy", {"consultancy.projects.count": 2}),
        Api("api-projects-document", {"document.note": "Sent"}, method="patch", body={"note": "Sent"}),
        Api("api-projects-detail", {"project": None}, method="delete"),
        Api("api-sources-list", {"document.sources.1.height_m": 18.5}, body=SOURCE),
        Api("api-sources-detail", {"source.height_m": 18.5}, method="put", body=SOURCE),
        Api("api-sources-detail", {"document.sources": ()}, method="delete"),
        Api("api-calculations-list", {"project.calculations.count": 1}),
        Api(
            "api-methods-estimate",
            body={"method": "pumps", "inputs": PUMPS | {"count": 1.8, "hours_per_year": 1000}},
            shows="0.0358272",
        ),
    ],
    calculating: [
        Api("api-calculations-cancel", {lambda s: s.project.calculations.filter(status="waiting").count(): 0})
    ],
    calculated: [Api("api-dossiers-list", {editions: [("en", "docx")]}, body={"language": "en", "ending": "docx"})],
    with_doubt: [Api("api-audits-answers", {"document.answers.0.text": REASON}, body=answers)],
    over_the_limit: [Api("api-plans-plan", {"document.measures.0.chosen": True})],
    with_correction_waiting: [Api("api-projects-corrections", {is_correction_waiting: False})],
}
