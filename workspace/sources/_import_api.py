"""Importing tables and map files through the API."""

from dataclasses import asdict
from typing import Any

from django.utils.translation import gettext as _
from rest_framework import serializers

from accounts._late_locks import Outdated
from accounts.models import User
from inventory import services
from inventory._versions import Version
from inventory.differences import Difference, differences
from inventory.findings import Conflict
from inventory.geography.importing import ROLES, import_files
from inventory.importing._patching.losses import losses_among
from inventory.importing._patching.receptors import NAMESAKES
from inventory.importing._patching.sources import REPLACE
from inventory.importing.accounting import account_in_words
from inventory.store._patches import merged_patch
from inventory.store.storage import Stored
from inventory.store.stored_catalogue import catalogue_substances
from inventory.text_files import LARGEST_FILE_BYTES, require_size
from workspace.api.base import FindingSerializer, TextField
from workspace.sources.imports import MOST_FILES


class ImportSerializer(serializers.Serializer[Any]):
    file = serializers.ListField(
        child=serializers.FileField(), min_length=1, max_length=MOST_FILES, help_text="Once for each file."
    )
    role = serializers.ChoiceField(list(ROLES), default="", help_text="What the files show. A map file needs it.")
    answer = serializers.ListField(
        child=serializers.RegexField("^[^=]+=", max_length=1000),
        default=list,
        help_text="KEY=VALUE, once for each question.",
    )
    replace = serializers.BooleanField(default=False, help_text="Replace whole sources.")
    preview = serializers.BooleanField(default=False, help_text="Only tell what would change.")


class QuestionSerializer(serializers.Serializer[Any]):
    key, place, text, answer = (TextField() for _field in range(4))
    options = serializers.DictField(child=TextField())


class ChangeSerializer(serializers.Serializer[Any]):
    where, before, after = (TextField() for _field in range(3))


class ImportedSerializer(serializers.Serializer[Any]):
    imported = serializers.BooleanField()
    findings = FindingSerializer(many=True)
    questions = QuestionSerializer(many=True)
    remarks = serializers.ListField(child=TextField(), help_text="What was converted or left out.")
    changes = ChangeSerializer(many=True)
    lost = ChangeSerializer(many=True, help_text="Those of the changes that delete something.")


def import_into(stored: Stored, user: User, given: dict[str, Any]) -> dict[str, Any]:
    """The files are read without the project's lock, which is taken only to write."""
    files = [(file.name, file.read(LARGEST_FILE_BYTES + 1)) for file in given["file"]]
    for _name, content in files:
        require_size(content)
    answers = {NAMESAKES: "ask"} | dict(pair.split("=", 1) for pair in given["answer"])
    answers |= {REPLACE: "yes"} if given["replace"] else {}
    found = import_files(files, stored.document, catalogue_substances(), answers, given["role"])
    changes = differences(stored.document, found.document)
    if not given["preview"]:
        found.notes.require_clear()
        _write(stored, user, merged_patch(stored, found.document))
    return {
        "imported": not given["preview"],
        "findings": [*map(asdict, found.notes.findings)],
        "questions": [*map(asdict, found.notes.questions.values())],
        "remarks": [f"{title}: {line}" for title, lines in account_in_words(found.notes).items() for line in lines],
        "changes": [*map(_in_words, changes)],
        "lost": [*map(_in_words, losses_among(changes, stored.document))],
    }


def _write(stored: Stored, user: User, version: Version) -> None:
    try:
        with services._changing_as_read(stored, user):
            services._write_version(stored, version)
    except Outdated:
        message = _("The project has changed since you opened it. Open it again to see the changes.")
        raise Conflict.of("changed", message) from None


def _in_words(change: Difference) -> dict[str, str]:
    return {"where": change.where, "before": change.before, "after": change.after}
