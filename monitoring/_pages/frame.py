"""What every page of a year shares."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import wraps
from typing import Any, Concatenate, ParamSpec

from django.forms import model_to_dict
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse

from accounts._late_locks import Outdated, held_to_write, is_unlocked
from accounts.access import user_of
from accounts.models import User
from monitoring._agreed import spans_of
from monitoring._years import _refuse_step, locked_year
from monitoring.models import PlantYear

Rest = ParamSpec("Rest")


def year_for(request: HttpRequest, plant_year_id: int) -> PlantYear:
    return get_object_or_404(PlantYear.objects.for_user(request.user).select_related("project"), pk=plant_year_id)


@contextmanager
def _locked_as_read(plant_year: PlantYear, user: User) -> Iterator[None]:
    with locked_year(plant_year, user) as present:
        if model_to_dict(present) != model_to_dict(plant_year):
            raise Outdated
        yield


def year_page(view: Callable[Concatenate[HttpRequest, PlantYear, Rest], HttpResponse]) -> Callable[..., HttpResponse]:
    """Hands the view its year. Anything but reading needs one of its keepers, and holds the year's lock."""

    @wraps(view)
    def with_year(request: HttpRequest, plant_year_id: int, *args: Rest.args, **kwargs: Rest.kwargs) -> HttpResponse:
        plant_year = year_for(request, plant_year_id)
        if request.method in ("GET", "HEAD"):
            return view(request, plant_year, *args, **kwargs)
        if is_unlocked(request):
            if not plant_year.is_kept_by(user_of(request)):
                raise _refuse_step()
            with held_to_write(request, lambda: _locked_as_read(plant_year, user_of(request))):
                return view(request, plant_year, *args, **kwargs)
        with locked_year(plant_year, user_of(request)) as present:
            return view(request, present, *args, **kwargs)

    return with_year


def address_of(plant_year: PlantYear, period: int | None = None) -> str:
    """Without a period, the tab of the whole year."""
    return f"{reverse('plant-year', args=[plant_year.pk])}?period={period or 'year'}"


def name_of(plant_year: PlantYear) -> str:
    """From the agreed document, since a seller may not see what the buyer has made of the project."""
    spans = spans_of(plant_year)
    return (spans[-1].buyer or spans[-1].version.enterprise) if spans else ""


def show(request: HttpRequest, plant_year: PlantYear, template: str, **context: Any) -> HttpResponse:
    is_keeper = plant_year.is_kept_by(user_of(request))
    shared = {
        "plant_year": plant_year,
        "name": name_of(plant_year),
        "is_keeper": is_keeper,
        # A form that was sent after someone closed the year still shows what was typed.
        "may_type": is_keeper and (not plant_year.is_closed or request.method == "POST"),
    }
    return render(request, template, shared | context)
