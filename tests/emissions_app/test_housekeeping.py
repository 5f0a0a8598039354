from datetime import timedelta

from django.core.files.storage import default_storage

from emissions_app import tasks
from inventory import uploads
from inventory.files import digest_of, encoded
from inventory.storage import load
from tests import plants
from tests.pictures import picture


def test_the_sweep_takes_only_old_files_that_nothing_names(world, monkeypatch, settings, tmp_path):
    settings.MEDIA_ROOT, logo = tmp_path, picture()
    data = plants.example("boiler-house") | {"dossier": {"logo": digest_of(logo)}}
    project = world.approved(data | {"files": {digest_of(logo): encoded(logo)}}).project
    needed = {path.name for path in (tmp_path / uploads.FOLDER).iterdir()}
    unused = [uploads.store(b"of a failed request"), uploads.add_upload(project, b"replaced since").file.name]
    tasks.keep_house()
    assert all(map(default_storage.exists, unused))

    monkeypatch.setattr(tasks, "GRACE", timedelta(0))
    tasks.keep_house()
    assert {path.name for path in (tmp_path / uploads.FOLDER).iterdir()} == needed
    assert list(uploads.with_files(project, load(project).document).files) == [digest_of(logo)]
