"""For the browser's server. The real hasher spends half a second on each sign-in, and test_upgrade.py tries it."""

from emissions_app.settings import *  # noqa: F403

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
