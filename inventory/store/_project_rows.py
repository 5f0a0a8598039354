"""A project's rows, read with SQL that Django writes only once.

Nearly every request reads a whole project, and a save reads it four times. Writing those queries takes Django longer
than the database needs to answer them.
"""

from functools import cache
from typing import Any

from django.db import connection

from accounts.models import Owned


def _rows_of_project(model: type[Owned], project_id: int, names: tuple[str, ...]) -> list[dict[str, Any]]:
    """The same as the model's `values(*names)` for this project."""
    query, sql, columns = _select(model, names)
    with connection.cursor() as cursor:
        cursor.execute(sql, [project_id])
        rows = cursor.fetchall()
    compiler = query.get_compiler(connection=connection)
    converted = compiler.apply_converters(rows, compiler.get_converters(columns))
    return [dict(zip(names, row, strict=True)) for row in converted]


@cache
def _select(model: type[Owned], names: tuple[str, ...]) -> tuple[Any, str, list[Any]]:
    any_project = 1  # The id is the query's only parameter.
    query = model.objects.filter(model._of_project(any_project)).values(*names).query
    compiler = query.get_compiler(connection=connection)
    sql, _parameters = compiler.as_sql()
    return query, sql, [column for column, _sql, _alias in compiler.select]
