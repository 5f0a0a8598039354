"""The type of a text that may be translated when it is shown."""

from typing import TYPE_CHECKING

from django.utils.functional import Promise

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise as Label
else:
    Label = str | Promise  # django_stubs_ext would import the database layer, a tenth of a second in every command.

__all__ = ["Label"]
