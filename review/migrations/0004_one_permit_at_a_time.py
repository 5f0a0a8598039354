"""No two of a plant's permits share a day. Django has no such constraint for SQLite, so each database gets its own.

SQLite drops a table's triggers when a migration rebuilds it: a later one that does so must create these again.
"""

import django.db.models.deletion
from django.db import migrations, models

# The plant's id is a range of one, since ranges need no extension that only a superuser could install.
POSTGRESQL = """
ALTER TABLE review_standing ADD CONSTRAINT one_permit_at_a_time EXCLUDE USING gist (
    int8range(plant_id, plant_id, '[]') WITH &&,
    daterange(
        COALESCE(valid_from, approved_on),
        GREATEST(COALESCE(valid_from, approved_on), LEAST(valid_until + 1, ends_on))
    ) WITH &&
) WHERE (approved_on IS NOT NULL)
"""
SQLITE = """
CREATE TRIGGER one_permit_at_a_time_{event} BEFORE {event} ON review_standing WHEN NEW.approved_on IS NOT NULL
BEGIN
    SELECT RAISE(ABORT, 'one_permit_at_a_time') FROM review_standing AS other
    WHERE other.plant_id = NEW.plant_id AND other.submission_id != NEW.submission_id AND other.approved_on IS NOT NULL
    AND MAX(COALESCE(other.valid_from, other.approved_on), COALESCE(NEW.valid_from, NEW.approved_on)) < MIN(
        COALESCE(date(other.valid_until, '+1 day'), '9999-12-31'), COALESCE(other.ends_on, '9999-12-31'),
        COALESCE(date(NEW.valid_until, '+1 day'), '9999-12-31'), COALESCE(NEW.ends_on, '9999-12-31')
    );
END
"""
EVENTS = ("insert", "update")


def add_constraint(_apps, editor):
    if editor.connection.vendor == "postgresql":
        editor.execute(POSTGRESQL)
    else:
        for event in EVENTS:
            editor.execute(SQLITE.format(event=event))


def remove_constraint(_apps, editor):
    if editor.connection.vendor == "postgresql":
        editor.execute("ALTER TABLE review_standing DROP CONSTRAINT one_permit_at_a_time")
    else:
        for event in EVENTS:
            editor.execute(f"DROP TRIGGER one_permit_at_a_time_{event}")


class Migration(migrations.Migration):
    dependencies = [("review", "0003_plants_of_stored_projects")]

    operations = [
        migrations.AlterField(
            model_name="standing",
            name="plant",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="standings", to="review.plant"
            ),
        ),
        migrations.RunPython(add_constraint, remove_constraint),
    ]
