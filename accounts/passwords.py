from django.contrib.auth.password_validation import MinimumLengthValidator
from django.utils.translation import gettext as _


class LongEnough(MinimumLengthValidator):
    """Django has no Georgian for its own message."""

    def get_error_message(self) -> str:
        return _("The password needs at least %(count)s characters.") % {"count": self.min_length}
