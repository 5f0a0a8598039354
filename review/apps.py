from django.apps import AppConfig
from django.db.models.signals import pre_delete


class Review(AppConfig):
    name = "review"

    def ready(self) -> None:
        from review.copies._deleting import keep_agreed_copy
        from review.copies.models import FiledCopy
        from review.town import models  # noqa: F401  Django finds only the models of review/models.py by itself.

        pre_delete.connect(keep_agreed_copy, FiledCopy)
