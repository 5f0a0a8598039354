from datetime import UTC, datetime

import pytest

from tests.review.office import Office


@pytest.fixture
def today_is(monkeypatch, settings):
    """Sets the date. The clock goes on ticking from noon in Tbilisi, so that what happens later is later."""
    settings.SESSION_COOKIE_AGE = 100 * 365 * 86400

    def set_date(day):
        shift = datetime.fromisoformat(f"{day}T08:00+00:00") - datetime.now(UTC)

        class Shifted(datetime):
            @classmethod
            def now(cls, tz=None):
                return datetime.now(tz) + shift

        monkeypatch.setattr("django.utils.timezone.datetime", Shifted)

    set_date("2027-03-10")
    return set_date


@pytest.fixture
def office(db, queue, today_is):
    """It is 10 March 2027."""
    return Office(queue)
